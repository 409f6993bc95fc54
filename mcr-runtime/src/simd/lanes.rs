use std::ops::{Add, BitAnd, BitOr, Div, Mul, Neg, Not, Sub};

use fearless_simd::{ExtractToken, Select, Simd, SimdBase, SimdFloat, SimdMask};

use super::WIDTH;
use crate::number::Float;

/// The arithmetic that a stage of a loop plan is written in. Every operation but `mul_add` gives
/// the bits of its scalar namesake.
pub trait Lanes:
    Copy + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> + Div<Output = Self> + Neg<Output = Self>
{
    /// One truth value for each lane.
    type Mask: Copy + BitAnd<Output = Self::Mask> + BitOr<Output = Self::Mask> + Not<Output = Self::Mask>;

    /// `self * factor + term`, fused where the instruction set can.
    fn mul_add(self, factor: Self, term: Self) -> Self;
    /// The magnitude.
    fn abs(self) -> Self;
    /// The square root.
    fn sqrt(self) -> Self;
    /// Rounds down.
    fn floor(self) -> Self;
    /// Rounds up.
    fn ceil(self) -> Self;
    /// `self < other`
    fn less(self, other: Self) -> Self::Mask;
    /// `self <= other`
    fn at_most(self, other: Self) -> Self::Mask;
    /// `self == other`
    fn equals(self, other: Self) -> Self::Mask;
    /// `yes` where `mask` holds, and `no` elsewhere.
    fn select(mask: Self::Mask, yes: Self, no: Self) -> Self;
    /// 1 where `mask` holds and 0 elsewhere, which is how a table keeps a truth value.
    fn flag(mask: Self::Mask) -> Self;
    /// The truth value that a [`flag`](Self::flag) keeps.
    fn is_set(self) -> Self::Mask;
}

/// [`WIDTH`] lanes of `F` on the instruction set `S`.
#[derive(Clone, Copy)]
pub struct Wide<F: Float, S: Simd>(F::Vector<S>);

/// Functions of one expression. Forced inlining would make an unoptimised build copy hundreds of
/// instructions for each use of one.
macro_rules! forward {
    ($($visibility:vis fn $name:ident $arguments:tt -> $output:ty = $body:expr;)*) => {$(
        #[cfg_attr(unoptimised, inline)]
        #[cfg_attr(not(unoptimised), inline(always))]
        $visibility fn $name $arguments -> $output {
            $body
        }
    )*};
}

impl<F: Float, S: Simd> Wide<F, S> {
    forward! {
        pub(crate) fn splat(simd: S, value: F) -> Self = Self(F::Vector::splat(simd, value));
        pub(crate) fn load(simd: S, lanes: [F; WIDTH]) -> Self = Self(F::Vector::load_array(simd, lanes));
        pub(crate) fn lanes(self) -> [F; WIDTH] = self.0.to_array();
        pub(crate) fn holds_everywhere(mask: <Self as Lanes>::Mask) -> bool = mask.all_true();
        pub(crate) fn failures(mask: <Self as Lanes>::Mask) -> u64 = !mask.to_bitmask();
    }
}

macro_rules! impl_operators {
    ($($operator:ident::$name:ident($($other:ident)?),)*) => {$(
        impl<F: Float, S: Simd> $operator for Wide<F, S> {
            type Output = Self;

            forward! { fn $name(self $(, $other: Self)?) -> Self = Self(self.0.$name($($other.0)?)); }
        }
    )*};
}

impl_operators!(Add::add(other), Sub::sub(other), Mul::mul(other), Div::div(other), Neg::neg(),);

impl<F: Float, S: Simd> Lanes for Wide<F, S> {
    type Mask = <F::Vector<S> as SimdBase<S>>::Mask;

    forward! {
        fn mul_add(self, factor: Self, term: Self) -> Self = Self(self.0.mul_add(factor.0, term.0));
        fn abs(self) -> Self = Self(self.0.abs());
        fn sqrt(self) -> Self = Self(self.0.sqrt());
        fn floor(self) -> Self = Self(self.0.floor());
        fn ceil(self) -> Self = Self(self.0.ceil());
        fn less(self, other: Self) -> Self::Mask = self.0.simd_lt(other.0);
        fn at_most(self, other: Self) -> Self::Mask = self.0.simd_le(other.0);
        fn equals(self, other: Self) -> Self::Mask = self.0.simd_eq(other.0);
        fn select(mask: Self::Mask, yes: Self, no: Self) -> Self = Self(mask.select(yes.0, no.0));
        fn flag(mask: Self::Mask) -> Self =
            Self::select(mask, Self::splat(mask.token(), F::from_f64(1.0)), Self::splat(mask.token(), F::zeroed()));
        fn is_set(self) -> Self::Mask = self.0.simd_gt(F::zeroed());
    }
}
