//! Intervals with the set semantics of IEEE 1788, over any type of bound.
//!
//! [`Enclosure`] has the case analysis of each operation once, for doubles and for MPFR's floats alike. A function brings only its [`Rounded`] values,
//! and picks the shape that it has: `monotonic`, `circular` or its own.

mod arithmetic;
mod branches;
pub(crate) mod circular;
pub(crate) mod endpoint;
pub(crate) mod monotonic;
pub(crate) mod powers;
mod rounding;

use std::cmp::Ordering;
use std::fmt;

pub use endpoint::Arithmetic;
#[cfg(feature = "mpfr")]
pub(crate) use endpoint::Target;
pub(crate) use endpoint::{Endpoint, Round, Rounded};

use crate::error::NumberError;

/// The reals from `lower` to `upper`. The empty set is +∞ to −∞, and otherwise `lower` < +∞ and `upper` > −∞.
#[derive(Clone, Copy)]
pub(crate) struct Enclosure<E: Endpoint> {
    pub(crate) lower: E,
    pub(crate) upper: E,
    /// Whether every operation so far was defined and continuous on all of its operands. It is 1 or 0, in
    /// a whole word: the padding after a `bool` is copied in pieces that stall the next load.
    pub(crate) continuous: u64,
    pub(crate) precision: E::Precision,
}

pub(crate) fn smaller<E: PartialOrd>(a: E, b: E) -> E {
    if b < a { b } else { a }
}

pub(crate) fn larger<E: PartialOrd>(a: E, b: E) -> E {
    if b > a { b } else { a }
}

impl<E: Endpoint> Enclosure<E> {
    pub(crate) fn checked(lower: E, upper: E, precision: E::Precision) -> Result<Self, NumberError> {
        if lower <= upper && lower < f64::INFINITY && upper > f64::NEG_INFINITY {
            let (lower, upper): (E, E) =
                (lower.rounded(precision, Round::Down), upper.rounded(precision, Round::Up));
            Ok(Self { lower, upper, continuous: 1, precision })
        } else {
            Err(NumberError::Bounds)
        }
    }

    /// An interval from its stored parts, which may be the empty one.
    #[cfg(feature = "serde")]
    pub(crate) fn restored(
        lower: E,
        upper: E,
        continuous: bool,
        precision: E::Precision,
    ) -> Result<Self, NumberError> {
        let is_empty: bool = lower == f64::INFINITY && upper == f64::NEG_INFINITY;
        Ok(Self {
            continuous: continuous.into(),
            ..if is_empty { Self::undefined(precision) } else { Self::checked(lower, upper, precision)? }
        })
    }

    #[inline]
    pub(crate) fn point(value: E, precision: E::Precision) -> Self {
        Self::checked(value.clone(), value, precision).unwrap_or_else(|_| Self::undefined(precision))
    }

    /// The result of an operation that is defined nowhere on its operands.
    pub(crate) fn undefined(precision: E::Precision) -> Self {
        let [lower, upper] =
            [f64::INFINITY, f64::NEG_INFINITY].map(|bound| E::of(bound).rounded(precision, Round::Up));
        Self { lower, upper, continuous: 0, precision }
    }

    pub(crate) fn constant(&self, value: f64) -> Self {
        Self::point(E::of(value), self.precision)
    }

    /// These bounds, with this interval's history.
    #[inline]
    pub(crate) fn with(&self, lower: E, upper: E) -> Self {
        let precision: E::Precision = self.precision;
        Self {
            lower: lower.rounded(precision, Round::Down),
            upper: upper.rounded(precision, Round::Up),
            continuous: self.continuous,
            precision,
        }
    }

    pub(crate) fn spanning(&self, lower: f64, upper: f64) -> Self {
        self.with(E::of(lower), E::of(upper))
    }

    /// These bounds, with the history of both.
    #[inline]
    pub(crate) fn joint(&self, other: &Self, lower: E, upper: E) -> Self {
        let precision: E::Precision = self.precision.max(other.precision);
        let (lower, upper): (E, E) =
            (lower.rounded(precision, Round::Down), upper.rounded(precision, Round::Up));
        Self { lower, upper, continuous: self.continuous & other.continuous, precision }
    }

    #[inline]
    pub(crate) fn continuous_if(mut self, holds: bool) -> Self {
        self.continuous &= u64::from(holds);
        self
    }

    #[inline]
    pub(crate) fn is_empty(&self) -> bool {
        self.lower > self.upper
    }

    pub(crate) fn is_point(&self) -> bool {
        self.lower == self.upper
    }

    /// The undefined result, if either operand is empty.
    #[inline]
    pub(crate) fn lacks_operand(&self, other: &Self) -> Option<Self> {
        (self.is_empty() | other.is_empty()).then(|| Self::undefined(self.precision.max(other.precision)))
    }

    pub(crate) fn contains(&self, value: &E) -> bool {
        self.lower <= *value && *value <= self.upper && *value < f64::INFINITY && *value > f64::NEG_INFINITY
    }

    #[inline]
    pub(crate) fn holds(&self, value: f64) -> bool {
        self.lower <= value && self.upper >= value
    }

    pub(crate) fn width(&self) -> E {
        if self.is_empty() {
            E::of(f64::NAN)
        } else {
            E::apply(Arithmetic::Sub, [&self.upper, &self.lower], self.precision, Round::Up)
        }
    }

    pub(crate) fn hull(&self, other: &Self) -> Self {
        self.joint(
            other,
            smaller(&self.lower, &other.lower).clone(),
            larger(&self.upper, &other.upper).clone(),
        )
    }

    pub(crate) fn intersection(&self, other: &Self) -> Self {
        match (larger(&self.lower, &other.lower), smaller(&self.upper, &other.upper)) {
            (lower, upper) if lower <= upper => self.joint(other, lower.clone(), upper.clone()),
            _ => self.joint(other, E::of(f64::INFINITY), E::of(f64::NEG_INFINITY)),
        }
    }

    pub(crate) fn compare(&self, other: &Self) -> Option<Ordering> {
        match () {
            () if self.is_empty() || other.is_empty() => None,
            () if self.upper < other.lower => Some(Ordering::Less),
            () if self.lower > other.upper => Some(Ordering::Greater),
            () => (self.is_point() && other.is_point()).then_some(Ordering::Equal),
        }
    }

    pub(crate) fn write(
        &self,
        f: &mut fmt::Formatter<'_>,
        bound: impl Fn(&E, Round) -> String,
    ) -> fmt::Result {
        let text: String = if self.is_empty() {
            "[empty]".into()
        } else {
            format!("[{}, {}]", bound(&self.lower, Round::Down), bound(&self.upper, Round::Up))
        };
        // `pad` would cut the text to the precision, and this does not.
        f.pad_integral(true, "", &text)
    }
}
