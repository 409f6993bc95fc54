//! Sine and cosine for |x| ≤ [`REACH`].
//!
//! The polynomials are Chebyshev fits, within ε/8 of the function on their intervals.

use std::f64::consts::{FRAC_1_PI, FRAC_2_PI, PI};

use fearless_simd::{Select, Simd, SimdBase, SimdFloat, f64x8, mask64x8, u64x8};

use super::{ROUNDER, polynomial};

/// Up to here the rounding of x/π moves the reduced argument past its interval by under 10⁻⁶,
/// which the fits allow for.
pub(super) const REACH: f64 = 1e9;

/// π as a sum of three doubles. All are positive, so that reducing −0 gives −0.
const PI_PARTS: [f64; 3] = [PI, 1.224646799147353e-16, 2.165713347843828e-32];

/// (sin r)/r in r², for |r| ≤ π/2.
const SIN_HALF_TURN: [f64; 9] = [
    1.0,
    -0.16666666666666666,
    0.008333333333333316,
    -0.00019841269841254955,
    2.755731921915843e-6,
    -2.5052107616384595e-8,
    1.6058977272815506e-10,
    -7.643969031052769e-13,
    2.731428986122616e-15,
];

/// (sin r)/r in r², for |r| ≤ π/4.
const SIN_QUARTER_TURN: [f64; 7] = [
    1.0,
    -0.16666666666666666,
    0.008333333333330946,
    -0.0001984126983675497,
    2.755731610068303e-6,
    -2.5051131455427946e-8,
    1.591810123027412e-10,
];

/// cos r in r², for |r| ≤ π/4.
const COS_QUARTER_TURN: [f64; 8] = [
    1.0,
    -0.5,
    0.041666666666666664,
    -0.0013888888888887395,
    2.4801587298763433e-5,
    -2.7557317270560326e-7,
    2.0876146024689747e-9,
    -1.1382614868556325e-11,
];

/// x − count·unit·π, where `unit` is 1 or ½.
///
/// For |x| ≥ 1 both x and count·unit·`PI` are multiples of 2⁻⁵², and their difference is below 2, so the
/// first step is exact. The others round relative to the result, which keeps it accurate near the
/// zeros of the function.
#[inline(always)]
fn reduce<S: Simd>(x: f64x8<S>, count: f64x8<S>, unit: f64) -> f64x8<S> {
    let mut rest: f64x8<S> = x;
    for part in PI_PARTS {
        rest = count.mul_add(-unit * part, rest);
    }
    rest
}

/// Negates the lanes in which bit `bit` of `bits` is set.
#[inline(always)]
fn negate_by<S: Simd>(x: f64x8<S>, bits: u64x8<S>, bit: u32) -> f64x8<S> {
    f64x8::from_bits(x.to_bits() ^ ((bits >> bit) << 63))
}

/// The r with sin r = sin x, from sin(r + kπ) = (−1)ᵏ sin r.
#[inline(always)]
pub(super) fn reduce_for_sin<S: Simd>(x: f64x8<S>) -> f64x8<S> {
    let shifted: f64x8<S> = x.mul_add(FRAC_1_PI, ROUNDER);
    negate_by(reduce(x, shifted - ROUNDER, 1.0), shifted.to_bits(), 0)
}

/// The r with sin r = cos x, from cos(r + (k − ½)π) = (−1)ᵏ sin r.
#[inline(always)]
pub(super) fn reduce_for_cos<S: Simd>(x: f64x8<S>) -> f64x8<S> {
    let shifted: f64x8<S> = x.mul_add(FRAC_1_PI, 0.5) + ROUNDER;
    negate_by(reduce(x, shifted - ROUNDER - 0.5, 1.0), shifted.to_bits(), 0)
}

/// sin r for |r| ≤ π/2.
#[inline(always)]
pub(super) fn sin<S: Simd>(r: f64x8<S>) -> f64x8<S> {
    r * polynomial(r * r, SIN_HALF_TURN)
}

/// The r of x = r + kπ/2, and a double with k in its low bits.
#[inline(always)]
pub(super) fn reduce_for_both<S: Simd>(x: f64x8<S>) -> [f64x8<S>; 2] {
    let shifted: f64x8<S> = x.mul_add(FRAC_2_PI, ROUNDER);
    [reduce(x, shifted - ROUNDER, 0.5), shifted]
}

/// The sine and cosine of r + kπ/2. An odd k swaps them; bit 1 of k negates the sine, and bit 1 of k + 1
/// the cosine.
#[inline(always)]
pub(super) fn sin_cos<S: Simd>([r, shifted]: [f64x8<S>; 2]) -> [f64x8<S>; 2] {
    let square: f64x8<S> = r * r;
    let sine: f64x8<S> = r * polynomial(square, SIN_QUARTER_TURN);
    let cosine: f64x8<S> = polynomial(square, COS_QUARTER_TURN);
    let quarter: u64x8<S> = shifted.to_bits();
    let even: mask64x8<S> = (quarter & 1).simd_eq(0);
    [negate_by(even.select(sine, cosine), quarter, 1), negate_by(even.select(cosine, sine), quarter + 1, 1)]
}
