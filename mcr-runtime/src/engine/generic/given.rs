//! The Rust values that a program reads.

use num_bigint::BigInt;
use num_complex::Complex;
use num_rational::BigRational;
use num_traits::ToPrimitive;

use super::kinds::{Kind, NotReal, OnlyReal};
use crate::number::complex::UNDEFINED;

#[cfg(feature = "mpfr")]
use crate::number::{BigFloat, BigInterval};
use crate::number::{Dyadic, Interval};

/// A number, exactly as it was given.
#[derive(Clone, Debug)]
#[allow(missing_docs, reason = "each holds the type of its name")]
pub enum Given {
    Rational(BigRational),
    /// A float, and the epsilon of its type.
    Float(f64, f64),
    Pi,
    Complex(Complex<f64>),
    Interval(Interval),
    #[cfg(feature = "mpfr")]
    BigFloat(BigFloat),
    #[cfg(feature = "mpfr")]
    BigInterval(BigInterval),
}

impl Given {
    /// Reads `operand` for a grid of `T`.
    pub fn read<T, O: Operand<T> + ?Sized>(operand: &O) -> Self {
        operand.given()
    }

    /// Reads a condition.
    pub fn flag(flag: &bool) -> Self {
        Self::whole(i64::from(*flag))
    }

    pub(super) fn whole(value: i64) -> Self {
        Self::Rational(BigRational::from_integer(value.into()))
    }

    /// It as a number of a complex grid.
    pub fn as_complex(&self) -> Complex<f64> {
        match self {
            Self::Rational(value) => value.to_f64().map_or(UNDEFINED, Complex::from),
            Self::Float(value, _) => value.into(),
            Self::Pi => std::f64::consts::PI.into(),
            Self::Complex(value) => *value,
            _ => UNDEFINED,
        }
    }

    /// Whether it is surely a real number, as the algebra behind a fast program takes every parameter to be.
    pub(super) fn is_real(&self) -> bool {
        match self {
            Self::Rational(_) | Self::Pi => true,
            Self::Float(value, _) => value.is_finite(),
            Self::Complex(_) => false,
            Self::Interval(value) => value.is_continuous() && !value.is_empty(),
            #[cfg(feature = "mpfr")]
            Self::BigFloat(value) => value.is_finite(),
            #[cfg(feature = "mpfr")]
            Self::BigInterval(value) => value.is_continuous() && !value.is_empty(),
        }
    }

    /// The relative error with which it may stand for the number that was meant.
    pub(super) fn epsilon(&self) -> f64 {
        match self {
            Self::Rational(_) | Self::Pi => 0.0,
            Self::Float(_, epsilon) => *epsilon,
            Self::Complex(_) | Self::Interval(_) => f64::EPSILON,
            #[cfg(feature = "mpfr")]
            Self::BigFloat(value) => (1.0 - f64::from(value.precision())).exp2(),
            #[cfg(feature = "mpfr")]
            Self::BigInterval(value) => (1.0 - f64::from(value.precision())).exp2(),
        }
    }
}

/// A Rust value that the formula of a grid of `T` can read.
#[diagnostic::on_unimplemented(
    message = "a grid of `{T}` cannot read `{Self}` as a number",
    label = "not a number of this grid",
    note = "a formula reads integers, floats, fractions and the grid's own type"
)]
pub trait Operand<T> {
    /// Whether its type is complex.
    type Kind: Kind;

    /// The number.
    fn given(&self) -> Given;
}

macro_rules! operands {
    ($([$($generics:tt)*] $grid:ty: $($operand:ty),+ => |$value:ident| $given:expr $(, $kind:ty)?;)*) => {
        $(operands!(@each [$($generics)*] $grid, $value, $given, ($($kind)?), $($operand),+);)*
    };
    (@each $generics:tt $grid:ty, $value:ident, $given:expr, $kind:tt, $($operand:ty),+) => {
        $(operands!(@one $generics $grid, $value, $given, $kind, $operand);)+
    };
    (@one $generics:tt $grid:ty, $value:ident, $given:expr, (), $operand:ty) => {
        operands!(@one $generics $grid, $value, $given, (OnlyReal), $operand);
    };
    (@one [$($generics:tt)*] $grid:ty, $value:ident, $given:expr, ($kind:ty), $operand:ty) => {
        #[diagnostic::do_not_recommend]
        impl<$($generics)*> Operand<$grid> for $operand {
            type Kind = $kind;

            fn given(&self) -> Given {
                let $value: &Self = self;
                $given
            }
        }
    };
}

operands! {
    [T] T: i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize => |value| Given::Rational(BigInt::from(*value).into());
    [T] T: bool => |value| Given::flag(value);
    [T] T: BigInt => |value| Given::Rational(value.clone().into());
    [T] T: BigRational => |value| Given::Rational(value.clone());
    [T] T: Dyadic => |value| Given::Rational(value.into());
    [T] T: f64 => |value| Given::Float(*value, f64::EPSILON);
    [T] T: f32 => |value| Given::Float((*value).into(), f32::EPSILON.into());
    [T, O: Operand<T> + ?Sized] T: &O, &mut O => |value| O::given(value), O::Kind;
    [] Complex<f64>: Complex<f64> => |value| Given::Complex(*value), NotReal;
    [] Interval: Interval => |value| Given::Interval(*value);
}

#[cfg(feature = "mpfr")]
operands! {
    [] BigFloat: BigFloat => |value| Given::BigFloat(value.clone());
    [] BigInterval: BigFloat => |value| Given::BigFloat(value.clone());
    [] BigInterval: Interval => |value| Given::Interval(*value);
    [] BigInterval: BigInterval => |value| Given::BigInterval(value.clone());
}
