//! The numbers that a predicate reads.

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
        fn read(number: &Self) -> (f64, super::Whole);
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

/// The operand as a double. For a `Whole` that is NaN, on which the first two stages abstain.
#[inline(always)]
pub fn read<N: ExactOperand + ?Sized>(number: &N) -> (f64, Whole) {
    N::read(number)
}

macro_rules! operands {
    ($([$($generics:tt)*] $($type:ty),* => |$number:ident| $value:expr;)*) => {$(
        operands!(@each [$($generics)*] |$number| $value; $($type,)*);
    )*};
    (@each $generics:tt |$number:ident| $value:expr;) => {};
    (@each [$($generics:tt)*] |$number:ident| $value:expr; $type:ty, $($rest:ty,)*) => {
        #[diagnostic::do_not_recommend]
        impl<$($generics)*> ExactOperand for $type {}

        impl<$($generics)*> sealed::Sealed for $type {
            #[inline(always)]
            fn read($number: &Self) -> (f64, Whole) {
                $value
            }
        }

        operands!(@each [$($generics)*] |$number| $value; $($rest,)*);
    };
}

operands! {
    [] f64 => |number| (*number, None);
    [] f32, i8, i16, i32, u8, u16, u32 => |number| (f64::from(*number), None);
    [] i64, isize => |number| whole(*number < 0, number.unsigned_abs() as u128);
    [] i128 => |number| whole(*number < 0, number.unsigned_abs());
    [] u64, usize => |number| whole(false, *number as u128);
    [] u128 => |number| whole(false, *number);
    [N: ExactOperand + ?Sized] &N, &mut N => |number| N::read(number);
}

#[cfg(feature = "mpfr")]
operands! {
    [] Real, num_bigint::BigInt, num_rational::BigRational => |number| real(number.into());
}

/// One that is a double takes the fast stages.
#[cfg(feature = "mpfr")]
fn real(value: Real) -> (f64, Whole) {
    match value.interval() {
        exact if exact.is_continuous() && exact.lower() == exact.upper() => (exact.lower(), None),
        _ => (f64::NAN, Some(Large::Real(value))),
    }
}

#[inline(always)]
fn whole(is_negative: bool, size: u128) -> (f64, Whole) {
    match size >> f64::MANTISSA_DIGITS {
        0 => (if is_negative { -(size as i64) } else { size as i64 } as f64, None),
        _ => (f64::NAN, Some(Large::Integer(is_negative, size))),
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
