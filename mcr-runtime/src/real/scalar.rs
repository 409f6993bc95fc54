//! `Real` as a number: conversions, operators, functions and text.

use std::borrow::Borrow;
use std::cmp::Ordering;
use std::fmt;
use std::iter::{Product, Sum};
use std::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Sub, SubAssign};
use std::str::FromStr;

use mcr_core::program::Comparison;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Zero};
use rug::{Integer, Rational};

use super::node::{Builtin, Variadic};
use super::{Real, RealError};
use crate::number::big::{integer, rational};
use crate::number::{BigFloat, Definition, Dyadic, Internals, Interval, NumberError, Scalar};

/// The largest power of ten or of two in a number's text or exponent that is multiplied out at once.
const LARGEST_EAGER_POWER: u32 = 10_000;

impl Real {
    /// π.
    pub fn pi() -> Self {
        Self::many(Variadic::Plain(Builtin::Pi), Vec::new())
    }

    /// Euler's number.
    pub fn e() -> Self {
        Self::from(1).exp()
    }

    /// `mantissa`·`base`^`exponent`
    fn scaled(mantissa: Integer, base: u32, exponent: i64) -> Self {
        match i32::try_from(exponent) {
            Ok(power) if power.unsigned_abs() <= LARGEST_EAGER_POWER => {
                Self::rational(rug::ops::Pow::pow(Rational::from(base), power) * mantissa)
            }
            _ => Self::rational(mantissa.into()) * Self::from(base).power(&exponent.into()),
        }
    }
}

/// `whole`, if a double surely holds it.
#[inline]
fn small(whole: &BigInt) -> Option<f64> {
    i64::try_from(whole)
        .ok()
        .filter(|whole| whole.unsigned_abs() >> f64::MANTISSA_DIGITS == 0)
        .map(|whole| whole as f64)
}

macro_rules! conversions {
    ($($($type:ty),* => |$value:ident| $real:expr;)*) => {$($(
        impl From<$type> for Real {
            #[inline]
            fn from($value: $type) -> Self {
                $real
            }
        }
    )*)*};
}

conversions! {
    f64 => |value| Self::double(value);
    f32, i8, i16, i32, u8, u16, u32 => |value| Self::double(value.into());
    i64, i128, isize, u64, u128, usize => |value| i32::try_from(value).map_or_else(|_| Self::rational(value.into()), Self::from);
    BigInt, BigRational, Dyadic, BigFloat => |value| Self::from(&value);
    &BigInt => |value| small(value).map_or_else(|| Self::rational(integer(value).into()), Self::double);
    &BigRational => |value| match small(value.numer()).zip(small(value.denom())) {
        Some((above, below)) if below != 0.0 => Self::fraction(above, below, Interval::from(above) / Interval::from(below)),
        _ => Self::rational(rational(value)),
    };
    &Dyadic => |value| Self::scaled(integer(value.mantissa()), 2, value.exponent());
    &BigFloat => |value| value.0.to_integer_exp().map_or_else(|| f64::NAN.into(), |(mantissa, exponent)| Self::scaled(mantissa, 2, exponent.into()));
    &Real => |value| value.clone();
}

/// Reads a decimal such as `-1.25e-3`, or a fraction of two, such as `1/3`, exactly.
impl FromStr for Real {
    type Err = NumberError;

    fn from_str(text: &str) -> Result<Self, NumberError> {
        let decimal = |text: &str| -> Option<Self> {
            let (digits, exponent): (&str, &str) =
                text.trim().split_once(['e', 'E']).unwrap_or((text.trim(), "0"));
            let (whole, fraction): (&str, &str) = digits.split_once('.').unwrap_or((digits, ""));
            let unsigned: String = format!("{}{fraction}", whole.strip_prefix(['+', '-']).unwrap_or(whole));
            let size: Integer =
                unsigned.bytes().all(|digit| digit.is_ascii_digit()).then(|| unsigned.parse().ok())??;
            let exponent: i64 = exponent.parse::<i64>().ok()?.checked_sub(fraction.len() as i64)?;
            Some(Self::scaled(if whole.starts_with('-') { -size } else { size }, 10, exponent))
        };
        let value: Option<Self> = match text.split_once('/') {
            Some((above, below)) => decimal(above)
                .zip(decimal(below).filter(|below| !below.is_zero()))
                .map(|(above, below)| above / below),
            None => decimal(text),
        };
        value.ok_or_else(|| NumberError::syntax(text, "a decimal, or a fraction such as `1/3`"))
    }
}

/// [`digits`](Real::digits), with the formatter's precision or else 20. On an error it writes `undecided` or `undefined`.
impl fmt::Display for Real {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text: String = match self.digits(f.precision().unwrap_or(20)) {
            Ok(text) => text,
            Err(RealError::Undecided { .. } | RealError::PrecisionLimit | RealError::OutOfRange) => {
                return f.write_str("undecided");
            }
            Err(_) => return f.write_str("undefined"),
        };
        f.pad_integral(!text.starts_with('-'), "", text.trim_start_matches('-'))
    }
}

/// What is known without an evaluation.
impl fmt::Debug for Real {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Real({:?} in {:?})", self.class(), self.interval())
    }
}

/// What an operator of `Real` takes on its right: a `Real` or a reference to one, an `f64`, or an integer that fits `i64`.
pub trait Term: Into<Real> {}

macro_rules! terms {
    ($($type:ty),*) => {
        $(impl Term for $type {})*
    };
}

terms!(Real, &Real, f64, i8, i16, i32, i64, u8, u16, u32);

macro_rules! operators {
    ($($op:ident $build:ident $operator:ident::$method:ident $assign:ident::$assign_method:ident),*) => {$(
        fn $build(a: Real, b: Real) -> Real {
            Real::binary(Builtin::$op, a, b)
        }

        operators!(@one [T: Term] Real, T, $build $operator::$method);
        operators!(@one [T: Term] &Real, T, $build $operator::$method);
        operators!(@one [] f64, Real, $build $operator::$method);
        operators!(@one [] f64, &Real, $build $operator::$method);
        operators!(@one [] i64, Real, $build $operator::$method);
        operators!(@one [] i64, &Real, $build $operator::$method);

        impl<T: Term> $assign<T> for Real {
            #[inline]
            fn $assign_method(&mut self, other: T) {
                *self = $build(self.clone(), other.into());
            }
        }
    )*};
    (@one [$($generics:tt)*] $left:ty, $right:ty, $build:ident $operator:ident::$method:ident) => {
        impl<$($generics)*> $operator<$right> for $left {
            type Output = Real;

            #[inline]
            fn $method(self, other: $right) -> Real {
                $build(self.into(), other.into())
            }
        }
    };
}

operators!(
    Sum sum Add::add AddAssign::add_assign, Difference difference Sub::sub SubAssign::sub_assign,
    Product product Mul::mul MulAssign::mul_assign, Quotient quotient Div::div DivAssign::div_assign
);

impl Neg for Real {
    type Output = Real;

    fn neg(self) -> Real {
        -&self
    }
}

impl Neg for &Real {
    type Output = Real;

    fn neg(self) -> Real {
        Real::unary(Builtin::Negation, self)
    }
}

macro_rules! folds {
    ($($trait:ident::$method:ident $neutral:literal),*) => {$(
        /// One node, however many terms it has.
        impl<T: Borrow<Real>> $trait<T> for Real {
            fn $method<I: Iterator<Item = T>>(terms: I) -> Self {
                let terms: Vec<Real> = terms.map(|term| term.borrow().clone()).collect();
                if terms.is_empty() { $neutral.into() } else { Self::many(Variadic::Plain(Builtin::$trait), terms) }
            }
        }
    )*};
}

folds!(Sum::sum 0, Product::product 1);

impl Zero for Real {
    fn zero() -> Self {
        0.into()
    }

    /// False if that is undecided.
    fn is_zero(&self) -> bool {
        Real::sign(self).is_ok_and(|sign| sign.is_zero())
    }
}

impl One for Real {
    fn one() -> Self {
        1.into()
    }
}

/// Zero.
impl Default for Real {
    fn default() -> Self {
        Self::zero()
    }
}

impl<T: Term + Clone> PartialEq<T> for Real {
    fn eq(&self, other: &T) -> bool {
        self.partial_cmp(other) == Some(Ordering::Equal)
    }
}

impl<T: Term + Clone> PartialOrd<T> for Real {
    fn partial_cmp(&self, other: &T) -> Option<Ordering> {
        self.try_cmp(&other.clone().into()).ok()
    }
}

impl Internals for Real {
    const IS_EXACT: bool = true;

    fn call<D: Definition<N>, const N: usize>(_: D, arguments: [&Self; N]) -> Self {
        D::in_others(arguments).unwrap_or_else(|| Self::of_call(D::FUNCTION, &arguments))
    }

    /// An operand that is undefined compares as NaN does.
    fn decide(a: &Self, comparison: Comparison, b: &Self) -> Option<bool> {
        match a.try_cmp(b) {
            Err(RealError::Undecided { .. } | RealError::PrecisionLimit | RealError::OutOfRange) => None,
            order => Some(comparison.holds_of(order.ok())),
        }
    }

    fn either(_: &Self, _: &Self) -> Self {
        Self::many(Variadic::Plain(Builtin::OpenBranch), Vec::new())
    }

    fn rust_constant(_: &Self, value: f64) -> Self {
        value.into()
    }

    fn squared(a: &Self) -> Self {
        a.powi(2)
    }

    fn fused(a: &Self, b: &Self, c: &Self) -> Self {
        a * b + c
    }

    fn remainder(a: &Self, b: &Self) -> Self {
        crate::number::internals::enclose_remainder(a, b)
    }

    fn nearest_whole(a: &Self, ties_to_even: bool) -> Self {
        let (down, up): (Self, Self) = ((a - 0.5).ceil(), (a + 0.5).floor());
        // They differ only at a tie. One of them is then even, and their mean is the number itself.
        let mean: Self = (&down + &up) / 2;
        if ties_to_even {
            &down + (&up - &down) * (&down - 2 * (&down / 2).floor())
        } else {
            &mean + Scalar::sign(&mean) * (up - down) / 2
        }
    }

    fn sign_bit(a: &Self) -> Self {
        let sign: Self = Scalar::sign(a);
        &sign + 1 - sign.abs()
    }
}

impl Scalar for Real {
    fn recip(&self) -> Self {
        1 / self
    }

    fn lift(&self, value: f64) -> Self {
        value.into()
    }

    fn pi(&self) -> Self {
        Self::pi()
    }

    /// NaN where [`to_f64`](Real::to_f64) gives an error.
    fn approximate(&self) -> f64 {
        self.to_f64().unwrap_or(f64::NAN)
    }

    fn compare(&self, other: impl Borrow<Self>) -> Option<Ordering> {
        self.try_cmp(other.borrow()).ok()
    }

    fn powi(&self, exponent: i32) -> Self {
        Self::unary(Builtin::Power(exponent), self)
    }

    fn powf(&self, exponent: impl Borrow<Self>) -> Self {
        self.power(exponent.borrow())
    }

    fn root(&self, degree: u32) -> Self {
        self.radical(degree, true)
    }
}
