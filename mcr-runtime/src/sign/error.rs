use std::error::Error;
use std::fmt;

use super::Sign;

/// Why a formula has no sign, or a system no answer, though its tests are exact.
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
    /// Another function is outside its domain.
    #[non_exhaustive]
    Undefined {
        /// That part of the formula.
        operand: String,
    },
    /// A transcendental part is within 2^−`bits` of a value on which the sign hangs, and may equal it.
    #[non_exhaustive]
    Undecided {
        /// The bound that was reached.
        bits: u64,
    },
    /// The sign needs more precision or a wider range of exponents than `Real` has.
    #[non_exhaustive]
    PastLimit {
        /// Which.
        reason: String,
    },
}

impl fmt::Display for SignError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NotANumber { operand } => write!(f, "`{operand}` is NaN"),
            Self::Undefined { operand } => write!(f, "`{operand}` is undefined"),
            Self::Undecided { bits } => write!(f, "it is undecided at 2^-{bits}"),
            Self::PastLimit { reason } => f.write_str(reason),
            Self::Infinite { operand } => write!(f, "`{operand}` is infinite"),
            Self::ZeroDivisor { operand } => write!(f, "the divisor `{operand}` is zero"),
            Self::NegativeRadicand { operand } => write!(f, "the radicand `{operand}` is negative"),
        }
    }
}

impl Error for SignError {}

#[track_caller]
pub(super) fn expect(result: Result<Sign, SignError>) -> Sign {
    match result {
        Ok(sign) => sign,
        Err(error) => panic!("the formula has no sign: {error}"),
    }
}
