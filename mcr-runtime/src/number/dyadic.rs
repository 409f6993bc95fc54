use std::cmp::Ordering;
use std::fmt;
use std::ops::{AddAssign, MulAssign, Neg, SubAssign};
use std::str::FromStr;

use num_bigint::{BigInt, Sign};
use num_rational::BigRational;
use num_traits::float::FloatCore;
use num_traits::{One, Pow, Signed, ToPrimitive, Zero};

use super::NumberError;

/// A number m·2ᵉ with whole m and e. Its `+`, `-` and `*` are exact.
///
/// The mantissa is kept odd, so trailing zeros never make it grow. It holds every finite float, through
/// `try_from`. It prints, and is read, as `3*2^-2`, or as a whole number.
///
/// ```
/// let (big, tiny) = (mcr::Dyadic::try_from(1e300)?, mcr::Dyadic::new(3, -2000));
/// assert_eq!(&big + &tiny - &big, tiny);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Panics
///
/// An operation panics if the exponent would leave `i64`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Dyadic {
    /// Odd, or zero with the exponent zero.
    mantissa: BigInt,
    exponent: i64,
}

fn shifted(exponent: i64, by: i128) -> i64 {
    i64::try_from(i128::from(exponent) + by).expect("the exponent of a Dyadic left the range of i64")
}

impl Dyadic {
    /// `mantissa`·2^`exponent`
    pub fn new(mantissa: impl Into<BigInt>, exponent: i64) -> Self {
        let mut value: Self = Self { mantissa: mantissa.into(), exponent };
        value.drop_trailing_zeros();
        value
    }

    /// The mantissa, which is odd or zero.
    pub fn mantissa(&self) -> &BigInt {
        &self.mantissa
    }

    /// The exponent, which is 0 for zero.
    pub fn exponent(&self) -> i64 {
        self.exponent
    }

    /// The magnitude.
    #[must_use]
    pub fn abs(&self) -> Self {
        Self { mantissa: self.mantissa.abs(), exponent: self.exponent }
    }

    /// The nearest double, with ties to even. It is infinite past the largest.
    pub fn approximate(&self) -> f64 {
        let size: f64 = match self.top_bit() {
            1025.. => f64::INFINITY,
            ..-1074 => 0.0,
            _ => return BigRational::from(self).to_f64().unwrap_or(f64::NAN),
        };
        if self.mantissa.is_negative() { -size } else { size }
    }

    /// The least t with |`self`| < 2ᵗ, unless it is zero.
    fn top_bit(&self) -> i128 {
        i128::from(self.exponent) + i128::from(self.mantissa.bits())
    }

    #[inline]
    fn beside(&self, plain: impl Into<Self>) -> Self {
        plain.into()
    }

    fn drop_trailing_zeros(&mut self) {
        match self.mantissa.trailing_zeros() {
            None => self.exponent = 0,
            Some(0) => {}
            Some(zeros) => {
                self.mantissa >>= zeros;
                self.exponent = shifted(self.exponent, zeros.into());
            }
        }
    }

    /// Brings both to the smaller exponent, and combines their mantissas.
    fn combine(&mut self, other: &Self, operate: fn(&mut BigInt, &BigInt)) {
        if other.is_zero() {
            return;
        }
        if self.is_zero() || self.exponent > other.exponent {
            self.mantissa <<= self.exponent.abs_diff(other.exponent);
            self.exponent = other.exponent;
        }
        match self.exponent.abs_diff(other.exponent) {
            0 => operate(&mut self.mantissa, &other.mantissa),
            gap => operate(&mut self.mantissa, &(&other.mantissa << gap)),
        }
        self.drop_trailing_zeros();
    }
}

impl AddAssign<&Dyadic> for Dyadic {
    fn add_assign(&mut self, other: &Dyadic) {
        self.combine(other, |a, b| *a += b);
    }
}

impl SubAssign<&Dyadic> for Dyadic {
    fn sub_assign(&mut self, other: &Dyadic) {
        self.combine(other, |a, b| *a -= b);
    }
}

impl MulAssign<&Dyadic> for Dyadic {
    fn mul_assign(&mut self, other: &Dyadic) {
        self.mantissa *= &other.mantissa;
        self.exponent =
            if self.mantissa.is_zero() { 0 } else { shifted(self.exponent, other.exponent.into()) };
    }
}

impl Neg for Dyadic {
    type Output = Dyadic;

    fn neg(self) -> Dyadic {
        Self { mantissa: -self.mantissa, ..self }
    }
}

impl Pow<u32> for &Dyadic {
    type Output = Dyadic;

    fn pow(self, power: u32) -> Dyadic {
        Dyadic::new(
            Pow::pow(&self.mantissa, power),
            shifted(0, i128::from(self.exponent) * i128::from(power)),
        )
    }
}

operator_forms!(Dyadic, [i64], Add::add AddAssign::add_assign, Sub::sub SubAssign::sub_assign, Mul::mul MulAssign::mul_assign);
ring_traits!(Dyadic, |value| value.mantissa.is_zero());

impl Ord for Dyadic {
    fn cmp(&self, other: &Self) -> Ordering {
        let signs: (Sign, Sign) = (self.mantissa.sign(), other.mantissa.sign());
        // Numbers of different sizes are told apart without a shift, which could be enormous.
        match (signs.0.cmp(&signs.1), self.top_bit().cmp(&other.top_bit())) {
            (Ordering::Equal, Ordering::Equal) => (self - other).mantissa.sign().cmp(&Sign::NoSign),
            (Ordering::Equal, sizes) if signs.0 == Sign::Minus => sizes.reverse(),
            (Ordering::Equal, sizes) => sizes,
            (signs, _) => signs,
        }
    }
}

impl PartialOrd for Dyadic {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

macro_rules! conversions {
    ($($whole:ty),*; $($float:ty),*) => {
        $(impl From<$whole> for Dyadic {
            fn from(value: $whole) -> Self {
                Self::new(value, 0)
            }
        })*

        $(impl TryFrom<$float> for Dyadic {
            type Error = NumberError;

            fn try_from(value: $float) -> Result<Self, NumberError> {
                let (mantissa, exponent, sign) = FloatCore::integer_decode(value);
                value.is_finite().then(|| Self::new(BigInt::from(mantissa) * sign, exponent.into())).ok_or(NumberError::NotFinite)
            }
        })*
    };
}

conversions!(i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize, BigInt; f32, f64);

impl From<&Dyadic> for BigRational {
    fn from(value: &Dyadic) -> Self {
        match value.exponent {
            0.. => Self::from_integer(&value.mantissa << value.exponent),
            // An odd number shares no factor with a power of two.
            _ => Self::new_raw(value.mantissa.clone(), BigInt::one() << value.exponent.unsigned_abs()),
        }
    }
}

impl fmt::Display for Dyadic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.exponent {
            0..=64 => (&self.mantissa << self.exponent).fmt(f),
            exponent => f.pad_integral(
                !self.mantissa.is_negative(),
                "",
                &format!("{}*2^{exponent}", self.mantissa.magnitude()),
            ),
        }
    }
}

impl FromStr for Dyadic {
    type Err = NumberError;

    fn from_str(text: &str) -> Result<Self, NumberError> {
        let (mantissa, exponent) = text.split_once("*2^").unwrap_or((text, "0"));
        match (mantissa.trim().parse::<BigInt>(), exponent.trim().parse::<i64>()) {
            (Ok(mantissa), Ok(exponent))
                if exponent.checked_add_unsigned(mantissa.trailing_zeros().unwrap_or(0)).is_some() =>
            {
                Ok(Self::new(mantissa, exponent))
            }
            _ => Err(NumberError::syntax(text, "a whole number, or one like `3*2^-2`")),
        }
    }
}
