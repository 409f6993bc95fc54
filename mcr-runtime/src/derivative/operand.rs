//! The arithmetic of generated code. It is plain calls on references, which the compiler checks fastest.

use std::ops::Not;

use mcr_core::program::Comparison;

use super::Slopes;
use crate::number::Scalar;
use crate::number::internals::{Buffers, Internals};

/// A condition, which on intervals may hold at some points and not at others.
#[derive(Clone, Copy, Debug)]
pub struct Truth {
    /// Whether it may hold somewhere.
    pub possible: bool,
    /// Whether it holds everywhere.
    pub certain: bool,
}

impl Truth {
    /// A condition that is decided.
    #[inline]
    pub fn of(holds: bool) -> Self {
        Self { possible: holds, certain: holds }
    }

    /// Both.
    #[inline]
    pub fn and(self, other: Self) -> Self {
        Self { possible: self.possible & other.possible, certain: self.certain & other.certain }
    }

    /// Either.
    #[inline]
    pub fn or(self, other: Self) -> Self {
        Self { possible: self.possible | other.possible, certain: self.certain | other.certain }
    }
}

impl Not for Truth {
    type Output = Self;

    #[inline]
    fn not(self) -> Self {
        Self { possible: !self.certain, certain: !self.possible }
    }
}

/// Gives `$macro` each operation that is no function of the table.
macro_rules! with_operations {
    ($macro:ident) => {
        $macro! {
            neg(a) square(a) sech_squared(a) round(a) round_ties_even(a) signum(a) narrow(a)
            add(a, b) sub(a, b) mul(a, b) div(a, b) rem(a, b) powf(a, b) min(a, b) max(a, b) mul_add(a, b, c)
        }
    };
}

pub(super) use with_operations;

macro_rules! declare {
    ($($name:ident($($operand:ident),*))*) => {
        $(fn $name($($operand: &Self),*) -> Self;)*
    };
}

/// A number that a differentiated function can run on.
#[allow(missing_docs, reason = "each is the operation of its name")]
pub trait Operand: Clone {
    with_operations!(declare);

    fn powi(a: &Self, exponent: i32) -> Self;
    fn call<D: Slopes<N>, const N: usize>(function: D, arguments: [&Self; N]) -> Self;
    fn compare(a: &Self, comparison: Comparison, b: &Self) -> Truth;

    /// `value`, at the precision of `like`.
    fn constant(like: &Self, value: f64) -> Self;

    /// Its precision, if the type has several.
    fn precision(a: &Self) -> u32;

    /// The value of a branch that is left open.
    fn hull(a: &Self, b: &Self) -> Self;

    /// Any number at all.
    #[inline]
    fn unknown(like: &Self) -> Self {
        Self::hull(&Self::constant(like, f64::NEG_INFINITY), &Self::constant(like, f64::INFINITY))
    }

    /// The same buffers, if this is `f64`.
    #[inline]
    fn on_f64(_: Buffers<'_, Self>) -> Option<Buffers<'_, f64>> {
        None
    }

    /// The same buffers, if this is `f32`.
    #[inline]
    fn on_f32(_: Buffers<'_, Self>) -> Option<Buffers<'_, f32>> {
        None
    }

    /// Zeros, at the precision of `like`.
    #[inline]
    fn zero_matrix<const M: usize, const N: usize>(like: &Self) -> [[Self; N]; M] {
        std::array::from_fn(|_| std::array::from_fn(|_| Self::constant(like, 0.0)))
    }

    /// aᵇ, given `above` = aᵇ⁺¹.
    #[inline]
    fn power_below(a: &Self, b: &Self, _above: &Self) -> Self {
        Self::powf(a, b)
    }

    #[inline]
    fn select(condition: Truth, yes: &Self, no: &Self) -> Self {
        match (condition.certain, condition.possible) {
            (true, _) => yes.clone(),
            (_, false) => no.clone(),
            _ => Self::hull(yes, no),
        }
    }
}

macro_rules! forward {
    ($($name:ident($($operand:ident),*) $value:expr,)*) => {$(
        #[inline]
        fn $name($($operand: &Self),*) -> Self {
            $value
        }
    )*};
}

/// Where one argument of Rust's `min` or `max` is NaN, the result is the other.
#[inline]
fn or_the_other<T: Scalar>(result: T, a: &T, b: &T) -> T {
    [(a, b), (b, a)].into_iter().fold(result, |result, (one, other)| {
        if T::may_be_undefined(one) { T::either(&result, other) } else { result }
    })
}

impl<T: Scalar> Operand for T {
    #[inline(always)]
    fn call<D: Slopes<N>, const N: usize>(function: D, arguments: [&Self; N]) -> Self {
        Internals::call(function, arguments)
    }

    forward! {
        add(a, b) a.clone() + b,
        sub(a, b) a.clone() - b,
        mul(a, b) a.clone() * b,
        div(a, b) a.clone() / b,
        rem(a, b) Internals::remainder(a, b),
        powf(a, b) Scalar::powf(a, b),
        min(a, b) or_the_other(Scalar::min(a, b), a, b),
        max(a, b) or_the_other(Scalar::max(a, b), a, b),
        neg(a) -a.clone(),
        square(a) Internals::squared(a),
        sech_squared(a) Internals::squared(&a.cosh()).recip(),
        round(a) Internals::nearest_whole(a, false),
        round_ties_even(a) Internals::nearest_whole(a, true),
        signum(a) Internals::sign_bit(a),
        narrow(a) Internals::narrowed(a).unwrap_or_else(|| a.clone()),
        mul_add(a, b, c) Internals::fused(a, b, c),
        hull(a, b) Internals::either(a, b),
    }

    #[inline]
    fn powi(a: &Self, exponent: i32) -> Self {
        if T::INVERTS_FIRST && exponent < 0 {
            Scalar::powi(&a.recip(), -exponent)
        } else {
            Scalar::powi(a, exponent)
        }
    }

    #[inline]
    fn on_f64(buffers: Buffers<'_, Self>) -> Option<Buffers<'_, f64>> {
        T::as_f64(buffers)
    }

    #[inline]
    fn on_f32(buffers: Buffers<'_, Self>) -> Option<Buffers<'_, f32>> {
        T::as_f32(buffers)
    }

    #[inline(always)]
    fn zero_matrix<const M: usize, const N: usize>(like: &Self) -> [[Self; N]; M] {
        Internals::zeros(like)
    }

    #[inline]
    fn compare(a: &Self, comparison: Comparison, b: &Self) -> Truth {
        Internals::decide(a, comparison, b).map_or(Truth { possible: true, certain: false }, Truth::of)
    }

    #[inline]
    fn constant(like: &Self, value: f64) -> Self {
        Internals::rust_constant(like, value)
    }

    #[inline]
    fn precision(a: &Self) -> u32 {
        Internals::bits(a)
    }

    #[inline]
    fn power_below(a: &Self, b: &Self, above: &Self) -> Self {
        if Internals::is_normal_float(above) { above.clone() / a } else { Scalar::powf(a, b) }
    }
}
