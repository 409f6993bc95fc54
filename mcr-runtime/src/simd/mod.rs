//! Lanes, run-time dispatch and vector functions. The kernels of those need a fused multiply-add.

mod apply;
mod arcs;
mod dispatch;
mod exponential;
pub mod functions;
mod lanes;
mod logarithm;
pub mod ramp;
mod special;
mod trigonometric;

pub use dispatch::{InstructionSet, Vectorised};
pub use functions::VectorFunction;
pub use lanes::{Lanes, Wide};

use fearless_simd::{Simd, SimdBase, SimdFloat, f64x8};

/// The lanes that a loop handles at once. Eight doubles are two AVX2 registers, which gives the
/// processor two independent streams of work.
pub const WIDTH: usize = 8;

/// Adding this to a double below 2⁵¹ rounds it to a whole number, and leaves that number in the low
/// bits of the sum.
const ROUNDER: f64 = 1.5 * (1u64 << 52) as f64;

/// Asks for the memory at `address` to be cached, where the target has a stable way to: in the first level if `NEAR`, or else
/// in the second.
#[inline(always)]
pub(crate) fn fetch<const NEAR: bool, T>(address: *const T) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: every x86-64 processor has these instructions, which are hints and are valid for any address.
    unsafe {
        use std::arch::x86_64::{_MM_HINT_T0, _MM_HINT_T1, _mm_prefetch};
        if NEAR {
            _mm_prefetch::<_MM_HINT_T0>(address.cast())
        } else {
            _mm_prefetch::<_MM_HINT_T1>(address.cast())
        }
    }
    let _ = address;
}

/// The polynomial with these coefficients, lowest first, by Horner's rule.
#[inline(always)]
fn polynomial<S: Simd, const N: usize>(x: f64x8<S>, coefficients: [f64; N]) -> f64x8<S> {
    let mut value: f64x8<S> = f64x8::splat(x.simd, coefficients[N - 1]);
    for power in (0..N - 1).rev() {
        value = value.mul_add(x, coefficients[power]);
    }
    value
}

/// The same for a series whose roundings count little. Its even and odd terms are summed side by side, in half the time.
#[inline(always)]
fn tail<S: Simd, const N: usize>(x: f64x8<S>, coefficients: [f64; N]) -> f64x8<S> {
    let square: f64x8<S> = x * x;
    let (mut highest, mut next): (f64x8<S>, f64x8<S>) =
        (f64x8::splat(x.simd, coefficients[N - 1]), f64x8::splat(x.simd, coefficients[N - 2]));
    for power in (0..N - 2).rev() {
        (highest, next) = (next, highest.mul_add(square, coefficients[power]));
    }
    highest.mul_add(x, next)
}
