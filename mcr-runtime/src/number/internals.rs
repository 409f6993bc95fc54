//! What generated code needs of each [`Scalar`] beyond its public functions. It also seals that trait.

use std::cmp::Ordering;

use mcr_core::program::Comparison;

use super::{Definition, Scalar};

/// A point, and room for the values, the Jacobian and the Hessians there.
pub type Buffers<'a, T> = (&'a [T], &'a mut [T], &'a mut [T], &'a mut [T]);

/// No function takes `self`, so none shows up among a number's methods.
pub trait Internals: Sized {
    /// Whether no operation rounds.
    const IS_EXACT: bool = false;

    /// This type's form of `function`.
    fn call<D: Definition<N>, const N: usize>(function: D, arguments: [&Self; N]) -> Self;

    /// Whether `comparison` holds, if that is certain.
    fn decide(a: &Self, comparison: Comparison, b: &Self) -> Option<bool>;

    /// The value of a branch that is left open.
    fn either(a: &Self, b: &Self) -> Self;

    /// Whether it is an interval that leaves out points where a float would be NaN.
    #[inline]
    fn may_be_undefined(_: &Self) -> bool {
        false
    }

    /// Its precision, if the type has several.
    #[inline]
    fn bits(_: &Self) -> u32 {
        0
    }

    /// Whether it is a float of the machine with all of its digits, so that a quotient of it has them too.
    #[inline]
    fn is_normal_float(_: &Self) -> bool {
        false
    }

    /// The nearest `f32`, if this is a float of the machine. The other types follow the real function, which has no such rounding.
    #[inline]
    fn narrowed(_: &Self) -> Option<Self> {
        None
    }

    /// The same buffers, if this is `f64`.
    #[inline]
    fn as_f64(_: Buffers<'_, Self>) -> Option<Buffers<'_, f64>> {
        None
    }

    /// The same buffers, if this is `f32`.
    #[inline]
    fn as_f32(_: Buffers<'_, Self>) -> Option<Buffers<'_, f32>> {
        None
    }

    /// Whether a negative power is that of the reciprocal, which derivatives then share.
    const INVERTS_FIRST: bool = false;

    /// A constant of a Rust function. To an interval, an infinite one is any number past the largest double.
    fn rust_constant(like: &Self, value: f64) -> Self;

    /// Zeros, at the precision of `like`.
    fn zeros<const M: usize, const N: usize>(like: &Self) -> [[Self; N]; M] {
        std::array::from_fn(|_| std::array::from_fn(|_| Self::rust_constant(like, 0.0)))
    }

    /// a·a, which an interval knows not to be negative.
    fn squared(a: &Self) -> Self;

    /// a·b + c.
    fn fused(a: &Self, b: &Self, c: &Self) -> Self;

    /// Rust's `%`.
    fn remainder(a: &Self, b: &Self) -> Self;

    /// The nearest whole number, with ties to even or away from zero.
    fn nearest_whole(a: &Self, ties_to_even: bool) -> Self;

    /// Rust's `signum`.
    fn sign_bit(a: &Self) -> Self;
}

macro_rules! impl_for_float {
    ($($float:ident $form:ident $same:ident),*) => {$(
        impl Internals for $float {
            const INVERTS_FIRST: bool = true;

            #[inline(always)]
            fn call<D: Definition<N>, const N: usize>(_: D, arguments: [&Self; N]) -> Self {
                D::$form(arguments)
            }

            #[inline(always)]
            fn zeros<const M: usize, const N: usize>(_: &Self) -> [[Self; N]; M] {
                [[0.0; N]; M]
            }

            #[inline]
            fn $same(buffers: Buffers<'_, Self>) -> Option<Buffers<'_, Self>> {
                Some(buffers)
            }

            #[inline]
            fn decide(a: &Self, comparison: Comparison, b: &Self) -> Option<bool> {
                Some(match comparison {
                    Comparison::Less => a < b,
                    Comparison::AtMost => a <= b,
                    Comparison::Equal => a == b,
                })
            }

            impl_for_float!(@each
                either(_a, _b) $float::NAN,
                squared(a) a * a,
                fused(a, b, c) a.mul_add(*b, *c),
                remainder(a, b) a % b,
                sign_bit(a) a.signum()
            );

            #[inline]
            fn narrowed(a: &Self) -> Option<Self> {
                Some((*a as f32).into())
            }

            #[inline]
            fn is_normal_float(a: &Self) -> bool {
                a.is_normal()
            }

            #[inline]
            fn rust_constant(_: &Self, value: f64) -> Self {
                value as $float
            }

            #[inline]
            fn nearest_whole(a: &Self, ties_to_even: bool) -> Self {
                if ties_to_even { a.round_ties_even() } else { a.round() }
            }
        }
    )*};
    (@each $($name:ident($($operand:ident),*) $value:expr),*) => {$(
        #[inline]
        fn $name($($operand: &Self),*) -> Self {
            $value
        }
    )*};
}

impl_for_float!(f32 single as_f32, f64 double as_f64);

/// Rust's `%` on intervals. It jumps where the quotient passes a whole number other than zero.
pub(crate) fn enclose_remainder<T: Scalar>(a: &T, b: &T) -> T {
    let (quotient, zero): (T, T) = (a.clone() / b, a.lift(0.0));
    let whole: T = quotient.max(&zero).floor() + quotient.min(&zero).ceil();
    a.clone() - whole * b
}

/// The nearest whole number on intervals, under either rule for ties.
pub(crate) fn enclose_nearest_whole<T: Scalar>(a: &T) -> T {
    let (down, up): (T, T) = ((a.clone() - a.lift(0.5)).ceil(), (a.clone() + a.lift(0.5)).floor());
    if T::decide(&down, Comparison::Equal, &up) == Some(true) { up } else { T::either(&down, &up) }
}

/// Rust's `signum` on intervals, where zero may have either sign.
pub(crate) fn enclose_sign_bit<T: Scalar>(a: &T) -> T {
    match a.compare(a.lift(0.0)) {
        Some(Ordering::Less | Ordering::Greater) => a.sign(),
        _ => T::either(&a.lift(-1.0), &a.lift(1.0)),
    }
}
