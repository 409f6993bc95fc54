use std::error::Error;
use std::fmt;

/// Why a formula has no sign.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SignError {
    /// An operand is NaN.
    #[non_exhaustive]
    NotANumber {
        /// The operand, as it was written.
        operand: String,
    },
    /// An operand is infinite.
    #[non_exhaustive]
    Infinite {
        /// The operand, as it was written.
        operand: String,
    },
    /// A divisor, or the base of a negative power, is exactly zero.
    #[non_exhaustive]
    ZeroDivisor {
        /// That part of the formula.
        operand: String,
    },
    /// The argument of a square root is negative.
    #[non_exhaustive]
    NegativeRadicand {
        /// That part of the formula.
        operand: String,
    },
}

impl fmt::Display for SignError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NotANumber { operand } => write!(f, "`{operand}` is NaN"),
            Self::Infinite { operand } => write!(f, "`{operand}` is infinite"),
            Self::ZeroDivisor { operand } => write!(f, "the divisor `{operand}` is zero"),
            Self::NegativeRadicand { operand } => write!(f, "the radicand `{operand}` is negative"),
        }
    }
}

impl Error for SignError {}
