//! How the command fails.

use std::fmt::Display;
use std::io::{self, ErrorKind, Write};
use std::process::ExitCode;

use mcr::GridError;
use mcr::formula::FormulaError;

pub type Outcome<T = ()> = Result<T, Failure>;

pub enum Failure {
    /// The input is at fault. The status is 2.
    Input(String),
    /// The work could not be done. The status is 1.
    Work(String),
    /// Whoever read the output wants no more.
    ClosedPipe,
}

impl Failure {
    pub fn input(message: impl Display) -> Self {
        Self::Input(message.to_string())
    }

    pub fn work(message: impl Display) -> Self {
        Self::Work(message.to_string())
    }

    pub fn report(self) -> ExitCode {
        let (message, status): (String, u8) = match self {
            Self::Input(message) => (message, 2),
            Self::Work(message) => (message, 1),
            Self::ClosedPipe => return ExitCode::SUCCESS,
        };
        // There is nowhere to report that this failed too.
        let _ = writeln!(io::stderr(), "error: {message}");
        ExitCode::from(status)
    }
}

/// Says what the user may not have meant, and goes on.
pub fn warn(message: impl Display) {
    let _ = writeln!(io::stderr(), "warning: {message}");
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        if error.kind() == ErrorKind::BrokenPipe {
            Self::ClosedPipe
        } else {
            Self::Work(format!("cannot write the output: {error}"))
        }
    }
}

impl From<FormulaError> for Failure {
    fn from(error: FormulaError) -> Self {
        if matches!(error, FormulaError::Undecided { .. }) { Self::work(error) } else { Self::input(error) }
    }
}

impl From<GridError> for Failure {
    fn from(error: GridError) -> Self {
        Self::input(error)
    }
}
