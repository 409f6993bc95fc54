use std::borrow::Borrow;
use std::cmp::Ordering;
use std::fmt;
use std::ops::{AddAssign, DivAssign, MulAssign, Neg, SubAssign};
use std::str::FromStr;

use mcr_core::program::Comparison;
use num_rational::BigRational;
use rug::Float;
use rug::float::{Constant, Round};
use rug::ops::Pow;

use super::{PLAIN_BITS, decimal};
use crate::enclosure::powers::{Power, WholeRoot};
use crate::enclosure::{Rounded, Target};
use crate::number::{Definition, Internals, NumberError, Scalar};

/// A binary float with its own precision. Every operation is correctly rounded to nearest.
///
/// A result has the larger precision of its operands, and a plain number does not count as one. A value made
/// with `from` has 64 bits. The functions are those of [`Scalar`].
///
/// ```
/// use mcr::{BigFloat, Scalar};
///
/// assert!(BigFloat::new(2, 200).sqrt().to_string().starts_with("1.41421356237309504880168872420969807"));
/// ```
///
/// # Panics
///
/// A function that takes a precision panics if it is 0.
#[derive(PartialEq, PartialOrd)]
pub struct BigFloat(pub(crate) Float);

impl BigFloat {
    /// `value`, rounded to `bits` bits.
    pub fn new(value: impl Into<BigFloat>, bits: u32) -> Self {
        value.into().with_precision(bits)
    }

    /// The fraction `value`, rounded to `bits` bits.
    pub fn from_rational(value: &BigRational, bits: u32) -> Self {
        Self(Float::with_val(bits, super::rational(value)))
    }

    /// The decimal `text`, such as `0.1`, `-2e-400` or `inf`, rounded to `bits` bits.
    ///
    /// # Errors
    ///
    /// If it is no decimal.
    pub fn parse(text: &str, bits: u32) -> Result<Self, NumberError> {
        parse(text, bits, Round::Nearest)
            .map(Self)
            .ok_or_else(|| NumberError::syntax(text, "a decimal number"))
    }

    /// The bits of its mantissa.
    pub fn precision(&self) -> u32 {
        self.0.prec()
    }

    /// The same number, rounded to `bits` bits.
    #[must_use]
    pub fn with_precision(mut self, bits: u32) -> Self {
        self.0.set_prec(bits);
        self
    }

    /// Whether it is NaN.
    pub fn is_nan(&self) -> bool {
        self.0.is_nan()
    }

    /// Whether it is neither NaN nor infinite.
    pub fn is_finite(&self) -> bool {
        self.0.is_finite()
    }

    /// `function` to nearest, at the highest precision among `arguments`.
    pub(crate) fn rounding<const N: usize>(function: impl Rounded<N>, arguments: [&Self; N]) -> Self {
        let bits: u32 = arguments.iter().map(|argument| argument.precision()).fold(0, u32::max);
        Self(function.big(arguments.map(|argument| &argument.0), Target { bits, round: Round::Nearest }))
    }
}

/// MPFR would skip spaces inside a number, and so read `1 2` as 12.
pub(super) fn parse(text: &str, bits: u32, round: Round) -> Option<Float> {
    let text: &str = Some(text.trim()).filter(|text| !text.contains(char::is_whitespace))?;
    Some(Float::with_val_round(bits, Float::parse(text).ok()?, round).0)
}

/// Enough bits for the digits of the decimal `text`, and at least those of a plain number.
pub(super) fn bits_for(text: &str) -> u32 {
    let digits: usize =
        text.split(['e', 'E']).next().unwrap_or(text).bytes().filter(u8::is_ascii_digit).count();
    ((digits as f64 * std::f64::consts::LOG2_10).ceil() as u32).saturating_add(1).max(PLAIN_BITS)
}

impl Clone for BigFloat {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }

    fn clone_from(&mut self, source: &Self) {
        self.0.clone_from(&source.0);
    }
}

macro_rules! assign_forms {
    ($($trait:ident::$method:ident),*) => {$(
        impl $trait<&BigFloat> for BigFloat {
            fn $method(&mut self, other: &BigFloat) {
                if other.precision() > self.precision() {
                    self.0.set_prec(other.precision());
                }
                self.0.$method(&other.0);
            }
        }
    )*};
}

assign_forms!(AddAssign::add_assign, SubAssign::sub_assign, MulAssign::mul_assign, DivAssign::div_assign);

/// MPFR takes a plain number exactly, and rounds once to the precision that the float has.
macro_rules! with_plain_numbers {
    ($($plain:ident),*) => {$(
        with_plain_numbers!(@each $plain: Add::add AddAssign::add_assign, Sub::sub SubAssign::sub_assign, Mul::mul MulAssign::mul_assign, Div::div DivAssign::div_assign);
    )*};
    (@each $plain:ident: $($operator:ident::$method:ident $assign:ident::$assign_method:ident),*) => {$(
        plain_forms!(
            BigFloat, $plain, $operator::$method $assign::$assign_method,
            |this, plain| this.0.$assign_method(plain),
            |plain, this| BigFloat(std::ops::$operator::$method(plain, this.0))
        );
    )*};
}

with_plain_numbers!(f64, i64);
operator_forms!(BigFloat, [], Add::add AddAssign::add_assign, Sub::sub SubAssign::sub_assign, Mul::mul MulAssign::mul_assign, Div::div DivAssign::div_assign);
ring_traits!(BigFloat, |value| value.0.is_zero());

impl Neg for BigFloat {
    type Output = Self;

    fn neg(self) -> Self {
        Self(-self.0)
    }
}

macro_rules! plain_numbers {
    ($($plain:ty),*) => {$(
        impl From<$plain> for BigFloat {
            fn from(value: $plain) -> Self {
                Self(Float::with_val(PLAIN_BITS, value))
            }
        }

        impl PartialEq<$plain> for BigFloat {
            fn eq(&self, other: &$plain) -> bool {
                self.0 == *other
            }
        }

        impl PartialOrd<$plain> for BigFloat {
            fn partial_cmp(&self, other: &$plain) -> Option<Ordering> {
                self.0.partial_cmp(other)
            }
        }
    )*};
}

plain_numbers!(f64, i32, i64);

impl From<Float> for BigFloat {
    fn from(value: Float) -> Self {
        Self(value)
    }
}

impl From<BigFloat> for Float {
    fn from(value: BigFloat) -> Self {
        value.0
    }
}

impl AsRef<Float> for BigFloat {
    fn as_ref(&self) -> &Float {
        &self.0
    }
}

/// Reads a decimal with as many bits as its digits need, and at least 64.
impl FromStr for BigFloat {
    type Err = NumberError;

    fn from_str(text: &str) -> Result<Self, NumberError> {
        Self::parse(text, bits_for(text))
    }
}

/// Decimal, with the formatter's precision in significant digits, or else enough to identify the number.
impl fmt::Display for BigFloat {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text: String = decimal(&self.0, f.precision(), Round::Nearest);
        f.pad_integral(!text.starts_with('-'), "", text.trim_start_matches('-'))
    }
}

impl fmt::Debug for BigFloat {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self} ({} bits)", self.precision())
    }
}

impl Internals for BigFloat {
    fn call<D: Definition<N>, const N: usize>(_: D, arguments: [&Self; N]) -> Self {
        D::big_float(arguments)
    }

    fn decide(a: &Self, comparison: Comparison, b: &Self) -> Option<bool> {
        Some(comparison.holds_of(a.partial_cmp(b)))
    }

    fn either(a: &Self, _: &Self) -> Self {
        a.lift(f64::NAN)
    }

    fn bits(a: &Self) -> u32 {
        a.precision()
    }

    fn rust_constant(like: &Self, value: f64) -> Self {
        like.lift(value)
    }

    fn squared(a: &Self) -> Self {
        Self(a.0.clone().square())
    }

    fn fused(a: &Self, b: &Self, c: &Self) -> Self {
        Self(Float::with_val(
            a.precision().max(b.precision()).max(c.precision()),
            a.0.mul_add_ref(&b.0, &c.0),
        ))
    }

    fn remainder(a: &Self, b: &Self) -> Self {
        Self(Float::with_val(a.precision().max(b.precision()), &a.0 % &b.0))
    }

    fn nearest_whole(a: &Self, ties_to_even: bool) -> Self {
        Self(if ties_to_even { a.0.clone().round_even() } else { a.0.clone().round() })
    }

    fn sign_bit(a: &Self) -> Self {
        Self(a.0.clone().signum())
    }
}

impl Scalar for BigFloat {
    fn lift(&self, value: f64) -> Self {
        Self(Float::with_val(self.precision(), value))
    }

    fn pi(&self) -> Self {
        Self(Float::with_val(self.precision(), Constant::Pi))
    }

    fn approximate(&self) -> f64 {
        self.0.to_f64()
    }

    fn compare(&self, other: impl Borrow<Self>) -> Option<Ordering> {
        self.partial_cmp(other.borrow())
    }

    fn recip(&self) -> Self {
        Self(self.0.clone().recip())
    }

    fn powi(&self, exponent: i32) -> Self {
        Self(self.0.clone().pow(exponent))
    }

    fn root(&self, degree: u32) -> Self {
        Self::rounding(WholeRoot(degree), [self])
    }

    fn powf(&self, exponent: impl Borrow<Self>) -> Self {
        Self::rounding(Power, [self, exponent.borrow()])
    }
}
