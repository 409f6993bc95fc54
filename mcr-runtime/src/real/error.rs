use std::error::Error;
use std::fmt;

use super::PRECISION_LIMIT;

/// Why a question about a `Real` has no answer.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RealError {
    /// A divisor is exactly zero.
    ZeroDivisor,
    /// An even root is taken of a negative number.
    NegativeRadicand,
    /// An operation is outside its domain, or the number was made from NaN or infinity.
    #[non_exhaustive]
    Undefined {
        /// Which.
        operation: String,
    },
    /// Some part is within 2^−`bits` of a value on which the answer hangs, such as zero, and may equal it.
    #[non_exhaustive]
    Undecided {
        /// The bound that was reached.
        bits: u64,
    },
    /// The answer needs numbers of more than 2²⁴ bits.
    PrecisionLimit,
    /// Some part is too large or too small for MPFR, whose binary exponents reach about ±10⁹.
    OutOfRange,
    /// A polynomial has too few real roots, or is zero.
    #[non_exhaustive]
    NoSuchRoot {
        /// How many distinct ones it has, or `None` if it is zero.
        roots: Option<usize>,
    },
}

impl fmt::Display for RealError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::ZeroDivisor => f.write_str("a divisor is zero"),
            Self::NegativeRadicand => f.write_str("a radicand is negative"),
            Self::Undefined { operation } => write!(f, "`{operation}` is undefined here"),
            Self::Undecided { bits } => {
                write!(f, "undecided: a part is within 2^-{bits} of a value on which the answer hangs")
            }
            Self::PrecisionLimit => {
                write!(f, "the answer is past the limit of {PRECISION_LIMIT} bits of precision")
            }
            Self::OutOfRange => f.write_str("a part is past MPFR's range of exponents"),
            Self::NoSuchRoot { roots: Some(roots) } => {
                write!(f, "the polynomial has only {roots} distinct real roots")
            }
            Self::NoSuchRoot { roots: None } => f.write_str("the polynomial is zero"),
        }
    }
}

impl Error for RealError {}
