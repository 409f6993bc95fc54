use std::error::Error;
use std::fmt;

use mcr_symbolic::syntax::text::TextError;

use crate::GridError;

/// The characters of a line that an error shows on either side of its place.
const CONTEXT: usize = 60;

/// Why a formula cannot be read or used. Its message names the cause.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the fields are what the variant's message shows")]
pub enum FormulaError {
    /// A fault at a line and a column of a text, both from 1. The excerpt is that line, and carets under the fault.
    #[non_exhaustive]
    Text { line: usize, column: usize, reason: String, excerpt: String, hint: String },
    /// An argument does not fit: a name, a size or a type.
    #[non_exhaustive]
    Input { reason: String },
    /// The work or its result would pass a stated limit.
    #[non_exhaustive]
    PastLimit { reason: String },
    /// The axes of a task give no grid.
    Grid(GridError),
    /// The equations of a system contradict one another, for almost all values of the variables.
    #[non_exhaustive]
    Inconsistent,
    /// A system has no unique solution, since its matrix has this rank for almost all values of the variables.
    #[non_exhaustive]
    Singular { rank: usize, columns: usize },
    /// A formula is neither zero by a known identity, nor could it be shown not to be.
    #[non_exhaustive]
    Undecided { formula: String },
    /// The code of one case panicked, or divided by zero.
    #[non_exhaustive]
    Branch { case: String, reason: String },
}

impl FormulaError {
    pub(crate) fn input(reason: impl Into<String>) -> Self {
        Self::Input { reason: reason.into() }
    }

    pub(crate) fn in_text(text: &str, TextError { span, message, hint }: TextError) -> Self {
        let (before, after): (&str, &str) = text.split_at(span.start);
        let line: usize = 1 + before.matches(['\n', '\r']).count() - before.matches("\r\n").count();
        let before: &str =
            before.rsplit(['\n', '\r']).next().unwrap_or_default().trim_start_matches('\u{feff}');
        let after: &str = after.split(['\n', '\r']).next().unwrap_or_default();
        let column: usize = before.chars().count() + 1;
        let skipped: usize = (column - 1).saturating_sub(CONTEXT);
        let marked: usize =
            after.char_indices().take_while(|&(at, _)| at < span.len()).count().clamp(1, CONTEXT);
        let cut = |is_cut: bool| if is_cut { "…" } else { "" };
        let shown: String =
            before.chars().skip(skipped).chain(after.chars().take(marked + CONTEXT)).map(printable).collect();
        let excerpt: String = format!(
            "{}{shown}{}\n{}{}",
            cut(skipped > 0),
            cut(after.chars().nth(marked + CONTEXT).is_some()),
            " ".repeat(column - 1 - skipped + usize::from(skipped > 0)),
            "^".repeat(marked)
        );
        Self::Text { line, column, reason: shortened(&message), excerpt, hint: shortened(&hint) }
    }
}

/// A user's text must not steer a terminal.
fn printable(character: char) -> char {
    match character {
        _ if character.is_whitespace() => ' ',
        '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => '\u{fffd}',
        _ if character.is_control() => '\u{fffd}',
        _ => character,
    }
}

/// `text` fit for a message, which a very long name would drown.
pub(crate) fn shortened(text: &str) -> String {
    const MOST: usize = 400;
    text.chars().take(MOST).map(printable).chain(text.chars().nth(MOST).map(|_| '…')).collect()
}

impl From<GridError> for FormulaError {
    fn from(error: GridError) -> Self {
        Self::Grid(error)
    }
}

impl fmt::Display for FormulaError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Text { line, column, reason, excerpt, hint } => {
                writeln!(f, "line {line}, column {column}: {reason}")?;
                excerpt.lines().try_for_each(|shown| writeln!(f, "  | {shown}"))?;
                write!(f, "help: {hint}")
            }
            Self::Input { reason } | Self::PastLimit { reason } => f.write_str(reason),
            Self::Grid(error) => error.fmt(f),
            Self::Branch { case, reason } => write!(f, "the computation failed {case}: {reason}"),
            Self::Inconsistent => f.write_str(
                "the system has no solution for almost all values: its equations contradict one another",
            ),
            Self::Singular { rank, columns } => {
                write!(f, "the system is singular: its matrix has rank {rank} and {columns} columns")
            }
            Self::Undecided { formula } => {
                write!(
                    f,
                    "it is undecided whether `{formula}` is identically zero; simplify it, or put a variable in its place"
                )
            }
        }
    }
}

impl Error for FormulaError {}
