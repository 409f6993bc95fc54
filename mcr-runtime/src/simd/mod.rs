//! Lanes, run-time dispatch and vector functions.

mod dispatch;
mod exponential;
pub mod functions;
mod lanes;
pub mod ramp;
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

/// The polynomial with these coefficients, lowest first, by Horner's rule.
#[inline(always)]
fn polynomial<S: Simd, const N: usize>(x: f64x8<S>, coefficients: [f64; N]) -> f64x8<S> {
    let mut value: f64x8<S> = f64x8::splat(x.simd, coefficients[N - 1]);
    for power in (0..N - 1).rev() {
        value = value.mul_add(x, coefficients[power]);
    }
    value
}
