//! Exact real numbers, after Core 2 (Yu, Yap, Du, Pion and Brönnimann, 2010).
//!
//! A [`Real`] is a `node` of a shared graph. `build` makes one, with its class, an interval of doubles and what the
//! signs of its operands tell. A question that those leave open goes to an [`Evaluator`]. Its `query` lays the graph
//! out `flat`, with equal parts merged, and makes passes over it with intervals of rising precision (`enclose`). Where
//! an interval cannot tell a number from an integer, `exact` arithmetic or a root `bound` does.

mod bound;
mod build;
mod enclose;
mod error;
mod evaluator;
mod exact;
mod extension;
mod flat;
mod node;
mod polynomial;
mod query;
mod rounding;
mod scalar;

use std::cmp::Ordering;
use std::sync::Arc;

pub use error::RealError;
pub use evaluator::{Evaluator, ZeroAssertion};
pub use extension::{Filter, Operation, Operator, RootBound};
use num_bigint::BigInt;

use crate::number::Sign;
use crate::number::{BigFloat, BigInterval, Interval};

/// The most bits of any number that an evaluation works with.
const PRECISION_LIMIT: u32 = 1 << 24;

/// An exact real number: a formula that is evaluated only as far as a question about it needs.
///
/// Arithmetic and the functions of [`Scalar`](crate::number::Scalar) never fail, and take constant time. A number that
/// is undefined, such as 1/0, gives an error when it is asked about. A clone shares the graph and its caches.
///
/// Within the precision limit, every question about an algebraic number has a sure answer. One about a transcendental number has too, unless the
/// number is exactly at the edge in question, as sin π is at zero. That is [`RealError::Undecided`]. The methods here use
/// the default [`Evaluator`].
///
/// `==` and `<` treat a comparison that is undecided or undefined as they treat NaN: every one but `!=` is false. Use
/// [`try_cmp`](Self::try_cmp) to tell.
///
/// ```
/// use mcr::{Real, Scalar, Sign};
///
/// let root = Real::from(2).sqrt();
/// assert_eq!(Real::sign(&(&root * &root - 2))?, Sign::Zero);
/// assert_eq!(root.digits(21)?, "1.4142135623730950488");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Real(Arc<node::Node>);

/// What a number is known to be, from how it was made. Each class holds those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Class {
    /// A whole number.
    Integer,
    /// A whole number times a power of two.
    Dyadic,
    /// A fraction.
    Rational,
    /// A root of a polynomial with whole coefficients.
    Algebraic,
    /// Any real number.
    Transcendental,
}

impl Real {
    /// Its class.
    pub fn class(&self) -> Class {
        self.0.class
    }

    /// The interval of doubles that was worked out when it was made. That is continuous if the number is surely defined.
    pub fn interval(&self) -> Interval {
        self.0.interval()
    }

    /// Its sign.
    ///
    /// # Errors
    ///
    /// If it is undefined, undecided, or past a limit. So it is for each of the methods below.
    #[inline]
    pub fn sign(&self) -> Result<Sign, RealError> {
        self.0.known_sign().map_or_else(|| Evaluator::new().sign(self), Ok)
    }

    /// How it compares with `other`.
    pub fn try_cmp(&self, other: &Self) -> Result<Ordering, RealError> {
        Evaluator::new().try_cmp(self, other)
    }

    /// The largest whole number that is not above it.
    pub fn to_floor(&self) -> Result<BigInt, RealError> {
        Evaluator::new().to_floor(self)
    }

    /// The nearest double, with ties to even. It is infinite past the largest, as far as MPFR's range goes.
    pub fn to_f64(&self) -> Result<f64, RealError> {
        Evaluator::new().to_f64(self)
    }

    /// Its nearest decimal of `count` significant digits, with ties to even, and without trailing zeros.
    pub fn digits(&self, count: usize) -> Result<String, RealError> {
        Evaluator::new().digits(self, count)
    }

    /// A float within 2^−`bits` of it.
    pub fn absolute(&self, bits: i32) -> Result<BigFloat, RealError> {
        Evaluator::new().absolute(self, bits)
    }

    /// A float within 2^−`bits` of it, relative to its size.
    pub fn relative(&self, bits: u32) -> Result<BigFloat, RealError> {
        Evaluator::new().relative(self, bits)
    }

    /// An interval around it that is no wider than 2^−`bits`.
    pub fn enclosure(&self, bits: i32) -> Result<BigInterval, RealError> {
        Evaluator::new().enclosure(self, bits)
    }
}
