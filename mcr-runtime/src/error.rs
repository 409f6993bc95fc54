use std::error::Error;
use std::fmt;

/// Why a number cannot be made.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum NumberError {
    /// The text is no number of the type.
    #[non_exhaustive]
    Syntax {
        /// The text.
        text: String,
        /// What the type reads.
        expected: &'static str,
    },
    /// The value is NaN or infinite, and the type has neither.
    NotFinite,
    /// The bounds of an interval are NaN, out of order, or both at one infinity.
    Bounds,
}

impl NumberError {
    pub(crate) fn syntax(text: &str, expected: &'static str) -> Self {
        Self::Syntax { text: text.into(), expected }
    }
}

impl fmt::Display for NumberError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Syntax { text, expected } => write!(f, "cannot read {text:?} as {expected}"),
            Self::NotFinite => f.write_str("the number is not finite"),
            Self::Bounds => f.write_str("the bounds of an interval must be in order, and hold a real number"),
        }
    }
}

impl Error for NumberError {}
