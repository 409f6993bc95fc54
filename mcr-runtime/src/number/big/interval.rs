use std::fmt;
use std::str::FromStr;

use num_rational::BigRational;
use rug::Float;
use rug::float::Round;

use super::{BigFloat, PLAIN_BITS, decimal, float};
use crate::enclosure::{Enclosure, Endpoint};
use crate::number::interval::interface::{EXPECTED, bound_texts, interval_interface};
use crate::number::{Interval, NumberError};

/// An [`Interval`] whose bounds have their own precision. Every function gives the tightest result.
///
/// A result has the larger precision of its operands, and a plain number is enclosed at the other operand's.
///
/// ```
/// let tenth = mcr::BigInterval::parse("0.1", 200)?;
/// assert!(!tenth.contains(0.1) && (tenth * 10).contains(1));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Panics
///
/// A function that takes a precision panics if it is 0.
#[derive(Clone)]
pub struct BigInterval(pub(crate) Enclosure<Float>);

impl BigInterval {
    /// The numbers from `lower` to `upper`, rounded outward to `bits` bits.
    ///
    /// # Errors
    ///
    /// If a bound is NaN, they are out of order, or both are one infinity.
    pub fn new(
        lower: impl Into<BigFloat>,
        upper: impl Into<BigFloat>,
        bits: u32,
    ) -> Result<Self, NumberError> {
        Enclosure::checked(lower.into().0, upper.into().0, bits).map(Self)
    }

    /// The tightest interval of `bits` bits around the fraction `value`.
    pub fn from_rational(value: &BigRational, bits: u32) -> Self {
        let exact: rug::Rational = super::rational(value);
        let [lower, upper] =
            [Round::Down, Round::Up].map(|round| Float::with_val_round(bits, &exact, round).0);
        Self(Enclosure { lower, upper, continuous: 1, precision: bits })
    }

    /// Reads a decimal such as `0.1`, `[0.1, 2e3]`, `[1, inf]`, `[empty]` or `[entire]`, rounding outward to
    /// `bits` bits.
    ///
    /// # Errors
    ///
    /// If it is none of these, or its bounds are out of order.
    pub fn parse(text: &str, bits: u32) -> Result<Self, NumberError> {
        let Some([lower, upper]) = bound_texts(text)? else {
            return Ok(Self::from(Interval::EMPTY).with_precision(bits));
        };
        match (float::parse(lower, bits, Round::Down), float::parse(upper, bits, Round::Up)) {
            (Some(lower), Some(upper)) => Self::new(lower, upper, bits),
            _ => Err(NumberError::syntax(text, EXPECTED)),
        }
    }

    /// The bits of each bound.
    pub fn precision(&self) -> u32 {
        self.0.precision
    }

    /// The same interval, rounded outward to `bits` bits.
    #[must_use]
    pub fn with_precision(self, bits: u32) -> Self {
        use crate::enclosure::Round::{Down, Up};
        let Enclosure { lower, upper, continuous, .. } = self.0;
        Self(Enclosure {
            lower: lower.rounded(bits, Down),
            upper: upper.rounded(bits, Up),
            continuous,
            precision: bits,
        })
    }

    /// The lower bound, which is +∞ for the empty interval.
    pub fn lower(&self) -> BigFloat {
        BigFloat(self.0.lower.clone())
    }

    /// The upper bound, which is −∞ for the empty interval.
    pub fn upper(&self) -> BigFloat {
        BigFloat(self.0.upper.clone())
    }

    /// Whether `value` is a real number within the bounds.
    pub fn contains(&self, value: impl Into<BigFloat>) -> bool {
        self.0.contains(&value.into().0)
    }

    /// The distance between the bounds, rounded up. It is NaN for the empty interval.
    pub fn width(&self) -> BigFloat {
        BigFloat(self.0.width())
    }

    /// A finite number within the bounds, near their middle if both are finite. It is NaN for the empty interval.
    pub fn midpoint(&self) -> BigFloat {
        let Enclosure { lower, upper, precision, .. } = &self.0;
        BigFloat(match (lower.is_finite(), upper.is_finite()) {
            _ if self.is_empty() => Float::with_val(*precision, f64::NAN),
            (true, true) => ((lower.clone() >> 1u32) + (upper.clone() >> 1u32)).clamp(lower, upper),
            (true, false) => lower.clone(),
            (false, true) => upper.clone(),
            (false, false) => Float::new(*precision),
        })
    }

    fn beside(&self, plain: impl Into<BigFloat>) -> Self {
        Self(Enclosure::point(plain.into().0, self.precision()))
    }
}

interval_interface!(BigInterval, big_interval, |value| value.midpoint().0.to_f64(), BigInterval::precision);
operator_forms!(BigInterval, [f64, i64], Add::add AddAssign::add_assign, Sub::sub SubAssign::sub_assign, Mul::mul MulAssign::mul_assign, Div::div DivAssign::div_assign);

macro_rules! from_one_number {
    ($($number:ty),*) => {$(
        /// The one number `value`, with its precision. NaN and the infinities give the empty interval.
        impl From<$number> for BigInterval {
            fn from(value: $number) -> Self {
                let BigFloat(value) = value.into();
                let bits: u32 = value.prec();
                Self(Enclosure::point(value, bits))
            }
        }
    )*};
}

from_one_number!(f64, i32, i64, Float, BigFloat);

impl From<&BigFloat> for BigFloat {
    fn from(value: &BigFloat) -> Self {
        value.clone()
    }
}

impl From<Interval> for BigInterval {
    fn from(Interval(value): Interval) -> Self {
        let [lower, upper] = [value.lower, value.upper].map(|bound| Float::with_val(PLAIN_BITS, bound));
        Self(Enclosure { lower, upper, continuous: value.continuous, precision: PLAIN_BITS })
    }
}

/// The tightest interval of doubles around it.
impl From<&BigInterval> for Interval {
    fn from(BigInterval(value): &BigInterval) -> Self {
        let (lower, upper): (f64, f64) =
            (value.lower.to_f64_round(Round::Down), value.upper.to_f64_round(Round::Up));
        Self(Enclosure { lower, upper, continuous: value.continuous, precision: () })
    }
}

/// The lower and the upper bound.
impl From<BigInterval> for (Float, Float) {
    fn from(BigInterval(value): BigInterval) -> Self {
        (value.lower, value.upper)
    }
}

/// As [`BigInterval::parse`], with as many bits as the digits need, and at least 64.
impl FromStr for BigInterval {
    type Err = NumberError;

    fn from_str(text: &str) -> Result<Self, NumberError> {
        Self::parse(text, text.split(',').map(float::bits_for).fold(PLAIN_BITS, u32::max))
    }
}

/// Decimal bounds, rounded outward to the formatter's precision in significant digits, or else to about theirs.
impl fmt::Display for BigInterval {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let digits: Option<usize> = f.precision();
        self.0.write(f, |bound, round| decimal(bound, digits, round.into()))
    }
}

impl fmt::Debug for BigInterval {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self} ({} bits)", self.precision())
    }
}
