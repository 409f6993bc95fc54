//! The public interval of doubles.

pub(crate) mod decimal;
pub(crate) mod interface;

use std::fmt;
use std::str::FromStr;

use interface::interval_interface;
use num_rational::BigRational;
use num_traits::ToPrimitive;

use super::NumberError;
use crate::enclosure::Enclosure;

/// A closed set of real numbers between two doubles, which may be empty or unbounded.
///
/// Each operation encloses its true result for every number in its operands at which it is defined.
/// `+ - * /` and `sqrt` give the tightest such interval, and other functions are within 4 ulps of it on each
/// side. The functions are those of [`Scalar`](super::Scalar). None changes the rounding mode.
///
/// `==` compares sets. There is no `<`, since it could not say "perhaps": use
/// [`compare`](super::Scalar::compare).
///
/// ```
/// use mcr::{Interval, Scalar};
///
/// let sines = Interval::new(1.0, 2.0)?.sin();
/// assert!(sines.lower() > 0.84 && sines.upper() == 1.0);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy)]
pub struct Interval(pub(crate) Enclosure<f64>);

impl Interval {
    /// No number.
    pub const EMPTY: Self =
        Self(Enclosure { lower: f64::INFINITY, upper: f64::NEG_INFINITY, continuous: 1, precision: () });

    /// Every real number.
    pub const ENTIRE: Self =
        Self(Enclosure { lower: f64::NEG_INFINITY, upper: f64::INFINITY, continuous: 1, precision: () });

    /// The numbers from `lower` to `upper`. An infinite bound leaves that side open.
    ///
    /// # Errors
    ///
    /// If a bound is NaN, they are out of order, or both are one infinity.
    pub fn new(lower: f64, upper: f64) -> Result<Self, NumberError> {
        Enclosure::checked(lower, upper, ()).map(Self)
    }

    /// The lower bound, which is +∞ for the empty interval.
    #[inline]
    pub fn lower(&self) -> f64 {
        self.0.lower
    }

    /// The upper bound, which is −∞ for the empty interval.
    #[inline]
    pub fn upper(&self) -> f64 {
        self.0.upper
    }

    /// Whether `value` is a real number within the bounds.
    pub fn contains(&self, value: f64) -> bool {
        self.0.contains(&value)
    }

    /// The distance between the bounds, rounded up. It is NaN for the empty interval.
    pub fn width(&self) -> f64 {
        self.0.width()
    }

    /// A finite number within the bounds, near their middle. It is NaN for the empty interval.
    pub fn midpoint(&self) -> f64 {
        match (self.0.lower, self.0.upper) {
            _ if self.is_empty() => f64::NAN,
            (f64::NEG_INFINITY, f64::INFINITY) => 0.0,
            (lower, upper) => f64::midpoint(lower, upper).clamp(f64::MIN, f64::MAX),
        }
    }
}

interval_interface!(Interval, interval, |value| value.midpoint(), |_| f64::MANTISSA_DIGITS);
operator_forms!(Interval, [f64, i64], Add::add AddAssign::add_assign, Sub::sub SubAssign::sub_assign, Mul::mul MulAssign::mul_assign, Div::div DivAssign::div_assign);

/// The one number `value`. NaN and the infinities are no real numbers, and give the empty interval.
impl From<f64> for Interval {
    #[inline]
    fn from(value: f64) -> Self {
        Self(Enclosure::point(value, ()))
    }
}

impl From<i32> for Interval {
    #[inline]
    fn from(value: i32) -> Self {
        f64::from(value).into()
    }
}

/// The tightest interval around `value`.
impl From<i64> for Interval {
    #[inline]
    fn from(value: i64) -> Self {
        Self::around(value as f64, (value as f64 as i128).cmp(&value.into()))
    }
}

/// The tightest interval around `value`.
impl From<&BigRational> for Interval {
    fn from(value: &BigRational) -> Self {
        let nearest: f64 = value.to_f64().unwrap_or(f64::NAN).clamp(f64::MIN, f64::MAX);
        BigRational::from_float(nearest).map_or(Self::EMPTY, |exact| Self::around(nearest, exact.cmp(value)))
    }
}

impl Interval {
    #[inline]
    fn beside(&self, plain: impl Into<Self>) -> Self {
        plain.into()
    }

    /// The tightest interval around a number, from its nearest double and how that compares with it.
    #[inline]
    fn around(nearest: f64, order: std::cmp::Ordering) -> Self {
        let lower: f64 = if order.is_gt() { nearest.next_down() } else { nearest };
        let upper: f64 = if order.is_lt() { nearest.next_up() } else { nearest };
        Self(Enclosure { lower, upper, continuous: 1, precision: () })
    }
}

/// Reads a decimal such as `0.1`, `[0.1, 2e3]`, `[1, inf]`, `[empty]` or `[entire]`, rounding outward.
impl FromStr for Interval {
    type Err = NumberError;

    fn from_str(text: &str) -> Result<Self, NumberError> {
        let Some([lower, upper]) = interface::bound_texts(text)? else { return Ok(Self::EMPTY) };
        match (decimal::enclose(lower), decimal::enclose(upper)) {
            (Some([lower, _]), Some([_, upper])) => Self::new(lower, upper),
            _ => Err(NumberError::syntax(text, interface::EXPECTED)),
        }
    }
}

/// Decimal bounds, rounded outward to the formatter's precision in significant digits, or else to 17.
impl fmt::Display for Interval {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let digits: usize = f.precision().unwrap_or(17).max(1);
        self.0.write(f, |bound, round| decimal::directed(*bound, digits, round))
    }
}

/// The shortest decimals that identify the bounds as doubles.
impl fmt::Debug for Interval {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.write(f, |bound, _| format!("{bound:?}"))
    }
}
