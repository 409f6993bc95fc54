//! The operations that an instruction set must have.

use super::{Float, Lanes};

/// Functions of one expression. Forced inlining would make an unoptimised build copy hundreds of
/// instructions for each use of one. With debug assertions the user's crate may be such a build, even if this one is not.
macro_rules! forward {
    ($($(#[$doc:meta])* $visibility:vis fn $name:ident $arguments:tt -> $output:ty = $body:expr;)*) => {$(
        $(#[$doc])*
        #[cfg_attr(any(unoptimised, debug_assertions), inline)]
        #[cfg_attr(not(any(unoptimised, debug_assertions)), inline(always))]
        $visibility fn $name $arguments -> $output {
            $body
        }
    )*};
}
pub(crate) use forward;

/// Some floats side by side. Arithmetic gives the bits of its scalar namesake.
///
/// Its types have no public name, so only `dispatch` can choose one, and that checks the processor first.
#[allow(missing_docs, reason = "the others are the operations of their names")]
pub trait Register: Copy {
    type Number: Float;
    /// One truth value for each lane.
    type Mask: Copy;
    const LEN: usize;
    /// Whether `mul_add` rounds only once.
    const FUSES: bool;
    const IS_PAIR: bool = false;
    /// Whether `look_up` is one instruction.
    const LOOKS_UP: bool = false;

    fn splat(value: Self::Number) -> Self;
    /// # Safety
    ///
    /// `LEN` numbers must be readable there.
    unsafe fn load(address: *const Self::Number) -> Self;
    /// # Safety
    ///
    /// `LEN` numbers must be writable there.
    unsafe fn store(self, address: *mut Self::Number);
    /// The same, at a point that the compiler keeps in order with all others. Left alone, it finishes one register's chain of operations before
    /// it starts the next, and the processor cannot look far enough ahead to overlap them.
    #[inline(always)]
    fn in_step(self) -> Self {
        self
    }
    fn reversed(self) -> Self;
    /// The lanes of both by turns.
    fn zip(self, other: Self) -> [Self; 2];
    /// The entries that the lowest four bits of each lane choose.
    fn look_up(self, table: &[Self::Number; 16]) -> Self;

    fn add(self, other: Self) -> Self;
    fn sub(self, other: Self) -> Self;
    fn mul(self, other: Self) -> Self;
    fn div(self, other: Self) -> Self;
    fn mul_add(self, factor: Self, term: Self) -> Self;
    fn sqrt(self) -> Self;
    /// Whether the divider is to be preferred to the ways around it below, where it can work beside the multipliers.
    #[inline(always)]
    fn has_quick_divider() -> bool {
        false
    }
    /// 1/x within 2⁻¹², for a normal positive x that is not huge. Each step of Newton's method squares an error that starts at 1/8.
    #[inline(always)]
    fn inverse_estimate(self) -> Self {
        let x: Lanes<Self> = Lanes(self);
        x.nearer_inverse(x.nearer_inverse(x.inverse_bound())).0
    }
    /// `div` and `sqrt` without the divider, where there is a faster way to the same bits.
    #[inline(always)]
    fn div_aside(self, other: Self) -> Self {
        self.div(other)
    }
    #[inline(always)]
    fn sqrt_aside(self) -> Self {
        self.sqrt()
    }
    /// `div` and `sqrt` with half of the lanes aside, so that the divider and the multipliers work at once.
    #[inline(always)]
    fn div_shared(self, other: Self) -> Self {
        self.div(other)
    }
    #[inline(always)]
    fn sqrt_shared(self) -> Self {
        self.sqrt()
    }
    /// `div` and `sqrt` to within little more than their rounding, for a normal divisor that is not huge and a root that is normal or zero. A long
    /// kernel cannot hide the divider's latency. The sign of a zero quotient may be lost.
    #[inline(always)]
    fn div_nearly(self, other: Self) -> Self {
        self.div(other)
    }
    #[inline(always)]
    fn sqrt_nearly(self) -> Self {
        self.sqrt()
    }
    /// 1/√x within 1.1 ε, for a finite x other than zero. It is exact for a power of 4.
    #[inline(always)]
    fn inverse_root(self) -> Self {
        Self::splat(Self::Number::from_f64(1.0)).div(self.sqrt())
    }
    fn floor(self) -> Self;
    fn ceil(self) -> Self;
    /// `if self < other { self } else { other }`
    fn lesser(self, other: Self) -> Self;
    /// `if self > other { self } else { other }`
    fn greater(self, other: Self) -> Self;
    /// The nearest number within ±`limit`. A NaN may be lost.
    #[inline(always)]
    fn capped(self, limit: Self) -> Self {
        self.lesser(limit).greater(Self::splat(Self::Number::from_f64(0.0)).sub(limit))
    }
    /// `self` times 2 to the floor of `exponent`, rounded once. Only a register that `LOOKS_UP` has it.
    #[inline(always)]
    fn scaled(self, _exponent: Self) -> Self {
        unreachable!("the caller looked at `LOOKS_UP`")
    }

    // These take each lane's bits as a whole number, which wraps.
    fn and_bits(self, other: Self) -> Self;
    fn xor_bits(self, other: Self) -> Self;
    fn add_bits(self, other: Self) -> Self;
    fn sub_bits(self, other: Self) -> Self;
    fn shift_left(self, count: u32) -> Self;
    fn shift_right(self, count: u32) -> Self;

    fn less(self, other: Self) -> Self::Mask;
    fn at_most(self, other: Self) -> Self::Mask;
    fn equals(self, other: Self) -> Self::Mask;
    /// Where the two have a set bit in common. `other` has none outside its fraction.
    #[inline(always)]
    fn shares_bits(self, other: Self) -> Self::Mask {
        Self::splat(Self::Number::from_f64(0.0)).less(self.and_bits(other))
    }
    fn select(mask: Self::Mask, yes: Self, no: Self) -> Self;
    fn both(first: Self::Mask, second: Self::Mask) -> Self::Mask;
    fn either(first: Self::Mask, second: Self::Mask) -> Self::Mask;
    fn opposite(mask: Self::Mask) -> Self::Mask;
    fn everywhere(mask: Self::Mask) -> bool;
    /// A bit for each lane, with the first in the lowest.
    fn bits(mask: Self::Mask) -> u64;
}

/// One lane. The compiler joins several into the target's baseline vectors.
#[derive(Clone, Copy)]
pub(crate) struct Single<F>(F);

impl<F: Float> Single<F> {
    forward! {
        fn by_bits(self, other: Self, combine: fn(u64, u64) -> u64) -> Self =
            Self(F::with_bits(combine(self.0.bits(), other.0.bits())));
    }
}

impl<F: Float> Register for Single<F> {
    type Number = F;
    type Mask = bool;
    const LEN: usize = 1;
    const FUSES: bool = cfg!(any(target_arch = "aarch64", target_feature = "fma"));

    #[inline(always)]
    unsafe fn load(address: *const F) -> Self {
        // SAFETY: by this function's contract.
        Self(unsafe { *address })
    }

    #[inline(always)]
    unsafe fn store(self, address: *mut F) {
        // SAFETY: by this function's contract.
        unsafe { *address = self.0 };
    }

    forward! {
        fn splat(value: F) -> Self = Self(value);
        fn reversed(self) -> Self = self;
        fn zip(self, other: Self) -> [Self; 2] = [self, other];
        fn look_up(self, table: &[F; 16]) -> Self = Self(table[self.0.bits() as usize % 16]);
        fn add(self, other: Self) -> Self = Self(self.0.plus(other.0));
        fn sub(self, other: Self) -> Self = Self(self.0.minus(other.0));
        fn mul(self, other: Self) -> Self = Self(self.0.times(other.0));
        fn div(self, other: Self) -> Self = Self(self.0.over(other.0));
        fn mul_add(self, factor: Self, term: Self) -> Self =
            if Self::FUSES { Self(self.0.fused(factor.0, term.0)) } else { self.mul(factor).add(term) };
        fn sqrt(self) -> Self = Self(F::from_f64(self.0.to_f64().sqrt()));
        fn floor(self) -> Self = Self(F::from_f64(self.0.to_f64().floor()));
        fn ceil(self) -> Self = Self(F::from_f64(self.0.to_f64().ceil()));
        fn lesser(self, other: Self) -> Self = Self::select(self.less(other), self, other);
        fn greater(self, other: Self) -> Self = Self::select(other.less(self), self, other);
        fn and_bits(self, other: Self) -> Self = self.by_bits(other, |a, b| a & b);
        fn xor_bits(self, other: Self) -> Self = self.by_bits(other, |a, b| a ^ b);
        fn add_bits(self, other: Self) -> Self = self.by_bits(other, u64::wrapping_add);
        fn sub_bits(self, other: Self) -> Self = self.by_bits(other, u64::wrapping_sub);
        fn shift_left(self, count: u32) -> Self = Self(F::with_bits(self.0.bits() << count));
        fn shift_right(self, count: u32) -> Self = Self(F::with_bits(self.0.bits() >> count));
        fn less(self, other: Self) -> bool = self.0 < other.0;
        fn at_most(self, other: Self) -> bool = self.0 <= other.0;
        fn equals(self, other: Self) -> bool = self.0 == other.0;
        fn select(mask: bool, yes: Self, no: Self) -> Self = if mask { yes } else { no };
        fn both(first: bool, second: bool) -> bool = first & second;
        fn either(first: bool, second: bool) -> bool = first | second;
        fn opposite(mask: bool) -> bool = !mask;
        fn everywhere(mask: bool) -> bool = mask;
        fn bits(mask: bool) -> u64 = mask as u64;
    }
}

/// Two registers as one. They give the processor independent streams of work.
#[derive(Clone, Copy)]
pub struct Pair<R>(R, R);

macro_rules! on_both {
    ($($name:ident($($other:ident),*),)*) => {
        forward! {$(
            fn $name(self $(, $other: Self)*) -> Self = Pair(self.0.$name($($other.0),*), self.1.$name($($other.1),*));
        )*}
    };
}

impl<R: Register> Register for Pair<R> {
    type Number = R::Number;
    type Mask = (R::Mask, R::Mask);
    const LEN: usize = 2 * R::LEN;
    const FUSES: bool = R::FUSES;
    const IS_PAIR: bool = true;
    const LOOKS_UP: bool = R::LOOKS_UP;

    #[inline(always)]
    unsafe fn load(address: *const R::Number) -> Self {
        // SAFETY: by this function's contract, both halves are readable.
        unsafe { Pair(R::load(address), R::load(address.add(R::LEN))) }
    }

    #[inline(always)]
    unsafe fn store(self, address: *mut R::Number) {
        // SAFETY: by this function's contract, both halves are writable.
        unsafe {
            self.0.store(address);
            self.1.store(address.add(R::LEN));
        }
    }

    on_both! {
        in_step(), inverse_estimate(), div_nearly(other), sqrt_nearly(), inverse_root(), add(other), sub(other), mul(other),
        div(other), mul_add(factor, term), sqrt(), floor(), ceil(), lesser(other), greater(other),
        capped(limit), scaled(exponent), and_bits(other), xor_bits(other), add_bits(other), sub_bits(other),
    }

    forward! {
        fn splat(value: R::Number) -> Self = Pair(R::splat(value), R::splat(value));
        fn has_quick_divider() -> bool = R::has_quick_divider();
        fn div_shared(self, other: Self) -> Self = Pair(self.0.div_shared(other.0), if R::IS_PAIR { self.1.div_shared(other.1) } else { self.1.div_aside(other.1) });
        fn sqrt_shared(self) -> Self = Pair(self.0.sqrt_shared(), if R::IS_PAIR { self.1.sqrt_shared() } else { self.1.sqrt_aside() });
        fn reversed(self) -> Self = Pair(self.1.reversed(), self.0.reversed());
        fn zip(self, other: Self) -> [Self; 2] = {
            let ([first, second], [third, fourth]) = (self.0.zip(other.0), self.1.zip(other.1));
            [Pair(first, second), Pair(third, fourth)]
        };
        fn look_up(self, table: &[R::Number; 16]) -> Self = Pair(self.0.look_up(table), self.1.look_up(table));
        fn shift_left(self, count: u32) -> Self = Pair(self.0.shift_left(count), self.1.shift_left(count));
        fn shift_right(self, count: u32) -> Self = Pair(self.0.shift_right(count), self.1.shift_right(count));
        fn less(self, other: Self) -> Self::Mask = (self.0.less(other.0), self.1.less(other.1));
        fn at_most(self, other: Self) -> Self::Mask = (self.0.at_most(other.0), self.1.at_most(other.1));
        fn equals(self, other: Self) -> Self::Mask = (self.0.equals(other.0), self.1.equals(other.1));
        fn shares_bits(self, other: Self) -> Self::Mask = (self.0.shares_bits(other.0), self.1.shares_bits(other.1));
        fn select(mask: Self::Mask, yes: Self, no: Self) -> Self =
            Pair(R::select(mask.0, yes.0, no.0), R::select(mask.1, yes.1, no.1));
        fn both(first: Self::Mask, second: Self::Mask) -> Self::Mask =
            (R::both(first.0, second.0), R::both(first.1, second.1));
        fn either(first: Self::Mask, second: Self::Mask) -> Self::Mask =
            (R::either(first.0, second.0), R::either(first.1, second.1));
        fn opposite(mask: Self::Mask) -> Self::Mask = (R::opposite(mask.0), R::opposite(mask.1));
        fn everywhere(mask: Self::Mask) -> bool = R::everywhere(R::both(mask.0, mask.1));
        fn bits(mask: Self::Mask) -> u64 = R::bits(mask.0) | R::bits(mask.1) << R::LEN;
    }
}
