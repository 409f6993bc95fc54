//! Registers with operators, and the operations that follow from theirs.

use std::ops::{Add, BitAnd, BitOr, Div, Mul, Neg, Not, Sub};

use super::register::{Register, forward};
use super::{Float, WIDEST};

/// The numbers that a kernel works on. Every public operation but `mul_add` and `inverse_root` gives the same bits on every instruction set.
#[derive(Clone, Copy)]
pub struct Lanes<R>(pub(crate) R);

/// One truth value for each lane.
#[derive(Clone, Copy)]
pub struct Mask<R: Register>(R::Mask);

/// Lanes, or one number for all of them.
pub trait Operand<R> {
    /// The lanes.
    fn register(self) -> R;
}

impl<R: Register> Operand<R> for Lanes<R> {
    forward! { fn register(self) -> R = self.0; }
}

impl<R: Register> Operand<R> for f64 {
    forward! { fn register(self) -> R = R::splat(R::Number::from_f64(self)); }
}

macro_rules! operators {
    ($($operator:ident::$name:ident),*) => {$(
        impl<R: Register, Other: Operand<R>> $operator<Other> for Lanes<R> {
            type Output = Self;

            forward! { fn $name(self, other: Other) -> Self = Self(self.0.$name(other.register()).in_step()); }
        }
    )*};
}

operators!(Add::add, Sub::sub, Mul::mul, Div::div);

impl<R: Register> Neg for Lanes<R> {
    type Output = Self;

    // The compiler knows this form, and folds it into a multiply-add.
    forward! { fn neg(self) -> Self = Self(Self::of(-0.0).0.sub(self.0)); }
}

impl<R: Register> BitAnd for Mask<R> {
    type Output = Self;

    forward! { fn bitand(self, other: Self) -> Self = Self(R::both(self.0, other.0)); }
}

impl<R: Register> BitOr for Mask<R> {
    type Output = Self;

    forward! { fn bitor(self, other: Self) -> Self = Self(R::either(self.0, other.0)); }
}

impl<R: Register> Not for Mask<R> {
    type Output = Self;

    forward! { fn not(self) -> Self = Self(R::opposite(self.0)); }
}

impl<R: Register> Mask<R> {
    forward! {
        /// `yes` where it holds, and `no` elsewhere.
        pub fn select(self, yes: impl Operand<R>, no: impl Operand<R>) -> Lanes<R> =
            Lanes(R::select(self.0, yes.register(), no.register()));
        /// 1 where it holds and 0 elsewhere, which is how a table keeps a truth value.
        pub fn flag(self) -> Lanes<R> = self.select(1.0, 0.0);
        pub(crate) fn everywhere(self) -> bool = R::everywhere(self.0);
        pub(crate) fn anywhere(self) -> bool = !R::everywhere(R::opposite(self.0));
        pub(crate) fn failures(self) -> u64 = R::bits(R::opposite(self.0));
    }
}

impl<R: Register> Lanes<R> {
    /// The bits of a number's fraction.
    pub(crate) const FRACTION: u32 = if R::Number::IS_SINGLE { 23 } else { 52 };
    /// The place of its sign.
    pub(crate) const SIGN: u32 = 8 * size_of::<R::Number>() as u32 - 1;
    /// The exponent's bits in 1.
    pub(crate) const BIAS: u64 = if R::Number::IS_SINGLE { 127 } else { 1023 };
    /// Adding this to a far smaller number rounds it to a whole one, and leaves that in the low bits of the sum.
    pub(crate) const ROUNDER: f64 = 1.5 * (1u64 << Self::FRACTION) as f64;

    forward! {
        pub(crate) fn of(value: f64) -> Self = Self(value.register());
        pub(crate) fn splat(value: R::Number) -> Self = Self(R::splat(value));
        pub(crate) fn of_bits(bits: u64) -> Self = Self::splat(R::Number::with_bits(bits));
        pub(crate) fn by_type(single: f64, double: f64) -> Self = Self::of(if R::Number::IS_SINGLE { single } else { double });

        /// `self * factor + term`, fused where the instruction set can.
        pub fn mul_add(self, factor: impl Operand<R>, term: impl Operand<R>) -> Self =
            Self(self.0.mul_add(factor.register(), term.register()).in_step());
        /// The magnitude.
        pub fn abs(self) -> Self = self.and_bits(Self::of_bits((1 << Self::SIGN) - 1));
        pub(crate) fn near_root(self) -> Self = Self(if R::has_quick_divider() { self.0.sqrt() } else { self.0.sqrt_nearly() });
        pub(crate) fn over(self, divisor: Self) -> Self = if R::has_quick_divider() { self / divisor } else { Self(self.0.div_nearly(divisor.0)) };
        /// The square root, for a loop that has too little other work to hide the divider behind.
        pub fn root(self) -> Self = Self(self.0.sqrt_shared());
        /// `self / divisor`, likewise.
        pub fn divide(self, divisor: Self) -> Self = if R::has_quick_divider() { self / divisor } else { Self(self.0.div_shared(divisor.0)) };
        /// 1/x within 10⁻⁷, for a normal positive x that is not huge.
        pub fn rough_inverse(self) -> Self = self.nearer_inverse(Self(self.0.inverse_estimate()));
        pub(super) fn nearer_inverse(self, inverse: Self) -> Self = (-self).mul_add(inverse, 1.0).mul_add(inverse, inverse);
        /// 1/√x within 1.1 ε, for a finite x other than zero.
        pub fn inverse_root(self) -> Self = Self(self.0.inverse_root());
        /// Rounds down.
        pub fn floor(self) -> Self = Self(self.0.floor());
        /// Rounds up.
        pub fn ceil(self) -> Self = Self(self.0.ceil());
        /// The lesser. A NaN gives way to the other number, and a tie goes to `self`.
        pub fn min(self, other: Self) -> Self = self.equals(self).select(other.lesser(self), other);
        /// The greater, likewise.
        pub fn max(self, other: Self) -> Self = self.equals(self).select(other.greater(self), other);
        /// `self < other`
        pub fn less(self, other: impl Operand<R>) -> Mask<R> = Mask(self.0.less(other.register()));
        /// `self <= other`
        pub fn at_most(self, other: impl Operand<R>) -> Mask<R> = Mask(self.0.at_most(other.register()));
        /// `self == other`
        pub fn equals(self, other: impl Operand<R>) -> Mask<R> = Mask(self.0.equals(other.register()));
        /// The truth value that a [`Mask::flag`] keeps.
        pub fn is_set(self) -> Mask<R> = self.above(0.0);
        /// At least 1/|x| for a normal x, and at most 9/8 of that unless x is huge. Mirroring the bits draws a chord of 1/x
        /// across each binade, and a chord lies above a convex curve.
        pub fn inverse_bound(self) -> Self = Self::of_bits((2 * Self::BIAS) << Self::FRACTION)
            .sub_bits(self.abs().lesser(Self::of_bits((2 * Self::BIAS - 1) << Self::FRACTION)));

        pub(crate) fn above(self, other: impl Operand<R>) -> Mask<R> = Mask(other.register().less(self.0));
        pub(crate) fn at_least(self, other: impl Operand<R>) -> Mask<R> = Mask(other.register().at_most(self.0));
        /// `if self < other { self } else { other }`
        pub fn lesser(self, other: impl Operand<R>) -> Self = Self(self.0.lesser(other.register()));
        /// `if self > other { self } else { other }`
        pub fn greater(self, other: impl Operand<R>) -> Self = Self(self.0.greater(other.register()));
        pub(crate) fn capped(self, limit: f64) -> Self = Self(self.0.capped(limit.register()));
        pub(crate) fn scaled(self, exponent: Self) -> Self = Self(self.0.scaled(exponent.0));
        /// Negated where `other` has its sign set.
        pub(crate) fn signed_by(self, other: Self) -> Self = self.xor_bits(other.and_bits(Self::of(-0.0)));
        pub(crate) fn and_bits(self, other: Self) -> Self = Self(self.0.and_bits(other.0));
        pub(crate) fn xor_bits(self, other: Self) -> Self = Self(self.0.xor_bits(other.0));
        pub(crate) fn add_bits(self, other: Self) -> Self = Self(self.0.add_bits(other.0));
        pub(crate) fn sub_bits(self, other: Self) -> Self = Self(self.0.sub_bits(other.0));
        pub(crate) fn shift_left(self, count: u32) -> Self = Self(self.0.shift_left(count));
        pub(crate) fn shift_right(self, count: u32) -> Self = Self(self.0.shift_right(count));
    }

    /// Whether each double is over 2⁻⁴¹ from 0 and ±1, given that none passes those by as much. In 6 + 2⁻⁴⁰ + x, whose unit is 2⁻⁵⁰, a number
    /// that near has no bit from 2⁻³⁹ to 2⁻¹. Too many `f32` are near for the test to pay.
    #[cfg_attr(not(unoptimised), inline(always))]
    fn is_far_from_whole(self) -> bool {
        const MOVE: f64 = 6.0 + 1.0 / (1u64 << 40) as f64;
        !R::Number::IS_SINGLE
            && Mask::<R>((self + MOVE).0.shares_bits(Self::of_bits((1 << 50) - (1 << 11)).0)).everywhere()
    }

    /// A chain's wave, as ±1 where its magnitude is at least `peak`. That is within a few hundred ε of 1, and the wave passes 1 by no more.
    #[cfg_attr(not(any(unoptimised, debug_assertions)), inline(always))]
    pub fn peak(self, peak: Self) -> Self {
        if self.is_far_from_whole() { self } else { self.peak_or(peak, self) }
    }

    /// The same, and zero unless the magnitude is above `noise`, which is as small.
    #[cfg_attr(not(any(unoptimised, debug_assertions)), inline(always))]
    pub fn snap(self, noise: Self, peak: Self) -> Self {
        if self.is_far_from_whole() {
            self
        } else {
            self.peak_or(peak, self.abs().above(noise).select(self, 0.0))
        }
    }

    #[cfg_attr(not(any(unoptimised, debug_assertions)), inline(always))]
    fn peak_or(self, peak: Self, other: Self) -> Self {
        // The fixed point in the order keeps the compiler from doing this on both sides of the test.
        Self(peak.at_most(self.abs()).select(Self::of(1.0).signed_by(self), other).0.in_step())
    }

    /// `self / divisor`, to the bit and without the divider. `inverse` is the rounded 1/`divisor` where that lies within 2^±100,
    /// or 2^±24 in `f32`, and NaN elsewhere.
    ///
    /// The product q is under an ulp from the quotient before it is rounded. So where the quotient is near a tie, q is one of
    /// its two neighbours, and Markstein's theorem says that one step on the exact remainder rounds correctly. Elsewhere that step's
    /// error of a few ε² cannot matter. A result above `least` keeps the remainder from underflow, and overflow gives NaN.
    #[cfg_attr(not(unoptimised), inline(always))]
    pub fn quotient(self, divisor: Self, inverse: Self) -> Self {
        if R::FUSES {
            let (near, least): (Self, Self) = (self * inverse, Self::by_type(1e-21, 1e-240));
            let quotient: Self = (-near).mul_add(divisor, self).mul_add(inverse, near);
            if least.at_most(quotient.abs()).everywhere() {
                return quotient;
            }
        }
        self / divisor
    }

    /// The number in each lane, then zeros.
    #[cfg_attr(not(unoptimised), inline(always))]
    pub(crate) fn numbers(self) -> [R::Number; WIDEST] {
        let mut lanes: [R::Number; WIDEST] = [Default::default(); WIDEST];
        // SAFETY: no register has more lanes than that.
        unsafe { self.0.store(lanes.as_mut_ptr()) };
        lanes
    }

    /// The polynomial with any number of coefficients, lowest first.
    #[cfg_attr(not(unoptimised), inline(always))]
    pub(crate) fn series(self, coefficients: &[f64]) -> Self {
        let mut value: Self = Self::of(coefficients[coefficients.len() - 1]);
        for &coefficient in coefficients[..coefficients.len() - 1].iter().rev() {
            value = value.mul_add(self, coefficient);
        }
        value
    }

    /// `self·other` as a sum of two numbers, exactly.
    #[cfg_attr(not(unoptimised), inline(always))]
    pub(crate) fn exact_product(self, other: Self) -> [Self; 2] {
        let high: Self = self * other;
        [high, self.mul_add(other, -high)]
    }

    /// `self + other` likewise, where `self` is the larger or is zero.
    #[cfg_attr(not(unoptimised), inline(always))]
    pub(crate) fn ordered_sum(self, other: Self) -> [Self; 2] {
        let high: Self = self + other;
        [high, (self - high) + other]
    }

    /// `self + other` likewise, in any order (Knuth).
    #[cfg_attr(not(unoptimised), inline(always))]
    pub(crate) fn exact_sum(self, other: Self) -> [Self; 2] {
        let high: Self = self + other;
        let taken: Self = high - self;
        [high, (self - (high - taken)) + (other - taken)]
    }

    /// The polynomial with these coefficients, lowest first, by Horner's rule.
    #[cfg_attr(not(unoptimised), inline(always))]
    pub(crate) fn polynomial<const N: usize>(self, coefficients: [f64; N]) -> Self {
        let mut value: Self = Self::of(coefficients[N - 1]);
        for power in (0..N - 1).rev() {
            value = value.mul_add(self, coefficients[power]);
        }
        value
    }

    /// The polynomial that was fitted for this type.
    #[cfg_attr(not(unoptimised), inline(always))]
    pub(crate) fn fit<const S: usize, const D: usize>(self, (single, double): ([f64; S], [f64; D])) -> Self {
        if R::Number::IS_SINGLE { self.polynomial(single) } else { self.polynomial(double) }
    }
}
