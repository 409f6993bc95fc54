//! The numbers that a predicate reads.

use std::convert::Infallible;

use num_traits::float::FloatCore;

use super::SignError;
#[cfg(feature = "mpfr")]
use crate::real::Real;

/// A Rust number whose value an exact sign can use: `f64`, `f32`, an integer, or a reference to one. With the feature
/// `mpfr` it may also be a `Real`, a `BigInt` or a `BigRational`.
///
/// This trait is sealed.
#[diagnostic::on_unimplemented(
    message = "an exact sign cannot read `{Self}` as a number",
    label = "not a number",
    note = "it reads `f64`, `f32`, the integer types and references to them; `BigInt`, `BigRational` and `Real` need the feature `mpfr`"
)]
pub trait ExactOperand: sealed::Sealed {}

mod sealed {
    pub trait Sealed {
        type Large: Into<super::Large>;

        fn read(number: &Self) -> (f64, Option<Self::Large>);
    }
}

/// An operand that a double may not hold.
pub type Whole = Option<Large>;

/// Its value.
#[derive(Clone, Debug)]
pub enum Large {
    /// Whether it is negative, and its size.
    Integer(bool, u128),
    /// Any number.
    #[cfg(feature = "mpfr")]
    Real(Real),
}

impl From<Infallible> for Large {
    fn from(never: Infallible) -> Self {
        match never {}
    }
}

impl From<(bool, u128)> for Large {
    fn from((is_negative, size): (bool, u128)) -> Self {
        Self::Integer(is_negative, size)
    }
}

#[cfg(feature = "mpfr")]
impl From<Real> for Large {
    fn from(value: Real) -> Self {
        Self::Real(value)
    }
}

/// The operand as a double. If none holds it, that is NaN, on which the first two stages abstain, and its value is beside it.
/// That has a type of its own for each operand, so that a call on plain numbers has nothing to drop.
#[inline(always)]
pub fn read<N: ExactOperand<Large = L> + ?Sized, L>(number: &N) -> (f64, Option<L>) {
    N::read(number)
}

/// The second part of what [`read`] gives, in the type that all operands share.
#[inline(always)]
pub fn whole<L: Into<Large>>(large: Option<L>) -> Whole {
    large.map(Into::into)
}

macro_rules! operands {
    ($([$($generics:tt)*] $($type:ty),* => |$number:ident| -> $large:ty { $value:expr })*) => {$(
        operands!(@each [$($generics)*] |$number| $large, $value; $($type,)*);
    )*};
    (@each $generics:tt |$number:ident| $large:ty, $value:expr;) => {};
    (@each [$($generics:tt)*] |$number:ident| $large:ty, $value:expr; $type:ty, $($rest:ty,)*) => {
        #[diagnostic::do_not_recommend]
        impl<$($generics)*> ExactOperand for $type {}

        impl<$($generics)*> sealed::Sealed for $type {
            type Large = $large;

            #[inline(always)]
            fn read($number: &Self) -> (f64, Option<$large>) {
                $value
            }
        }

        operands!(@each [$($generics)*] |$number| $large, $value; $($rest,)*);
    };
}

operands! {
    [] f64 => |number| -> Infallible { (*number, None) }
    [] f32, i8, i16, i32, u8, u16, u32 => |number| -> Infallible { (f64::from(*number), None) }
    [] i64, isize => |number| -> (bool, u128) { integer(*number < 0, number.unsigned_abs() as u128) }
    [] i128 => |number| -> (bool, u128) { integer(*number < 0, number.unsigned_abs()) }
    [] u64, usize => |number| -> (bool, u128) { integer(false, *number as u128) }
    [] u128 => |number| -> (bool, u128) { integer(false, *number) }
    [N: ExactOperand + ?Sized] &N, &mut N => |number| -> N::Large { N::read(number) }
}

#[cfg(feature = "mpfr")]
operands! {
    [] Real, num_bigint::BigInt, num_rational::BigRational => |number| -> Real { real(number.into()) }
}

/// One that is a double takes the fast stages.
#[cfg(feature = "mpfr")]
fn real(value: Real) -> (f64, Option<Real>) {
    match value.interval() {
        exact if exact.is_continuous() && exact.lower() == exact.upper() => (exact.lower(), None),
        _ => (f64::NAN, Some(value)),
    }
}

#[inline(always)]
pub(super) fn integer(is_negative: bool, size: u128) -> (f64, Option<(bool, u128)>) {
    match size >> f64::MANTISSA_DIGITS {
        0 => (if is_negative { -(size as i64) } else { size as i64 } as f64, None),
        _ => (f64::NAN, Some((is_negative, size))),
    }
}

/// The operands of one call.
#[derive(Clone, Copy)]
pub(super) struct Operands<'a> {
    pub(super) doubles: &'a [f64],
    pub(super) wholes: &'a [Whole],
}

impl<'a> Operands<'a> {
    pub(super) fn finite(names: &[&str], doubles: &'a [f64], wholes: &'a [Whole]) -> Result<Self, SignError> {
        let is_fault = |&index: &usize| !doubles[index].is_finite() && wholes[index].is_none();
        match (0..doubles.len()).find(is_fault).map(|index| (doubles[index], names[index].into())) {
            Some((number, operand)) if number.is_nan() => Err(SignError::NotANumber { operand }),
            Some((_, operand)) => Err(SignError::Infinite { operand }),
            None => Ok(Self { doubles, wholes }),
        }
    }

    /// Whether a finite operand is negative, and its size as m·2ᵉ. `None` for a `Real`.
    pub(super) fn parts(&self, index: usize) -> Option<(bool, u128, i64)> {
        let (mantissa, exponent, sign) = FloatCore::integer_decode(self.doubles[index]);
        match self.wholes[index] {
            None => Some((sign < 0, mantissa.into(), exponent.into())),
            Some(Large::Integer(is_negative, size)) => Some((is_negative, size, 0)),
            #[cfg(feature = "mpfr")]
            Some(Large::Real(_)) => None,
        }
    }
}
