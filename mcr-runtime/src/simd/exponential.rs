//! Exponentials and hyperbolic functions.
//!
//! The polynomials are Chebyshev fits, within ε/8 of the function on their intervals.

use std::f64::consts::{LN_2, LOG2_E};

use fearless_simd::{Select, Simd, SimdBase, SimdFloat, f64x8, mask64x8, u64x8};

use super::{ROUNDER, polynomial, tail};

/// eˣ is a normal double for |x| up to here.
pub(super) const REACH: f64 = 708.0;

/// eˣ rounds to zero below here.
pub(super) const VANISHES: f64 = -746.0;

/// ln 2 − `LN_2`.
pub(super) const LN_2_LOW: f64 = 2.3190468138462996e-17;

/// eʳ for |r| ≤ (ln 2)/2.
const EXP: [f64; 12] = [
    1.0,
    1.0,
    0.5000000000000001,
    0.16666666666666669,
    0.04166666666662413,
    0.008333333333330062,
    0.0013888888917213717,
    0.00019841269863053618,
    2.4801521295954376e-5,
    2.7557268459997064e-6,
    2.7620088445409746e-7,
    2.510038549551032e-8,
];

/// (eʳ − 1 − r)/r² there.
const EXPM1_TAIL: [f64; 11] = [
    0.5,
    0.16666666666666677,
    0.04166666666666668,
    0.008333333333321471,
    0.0013888888888877468,
    0.0001984126988645188,
    2.4801587340527503e-5,
    2.755724393393442e-6,
    2.7557259313265326e-7,
    2.510911978640946e-8,
    2.091945964323636e-9,
];

/// (cosh r − 1)/r² in r² there.
const COSH_TAIL: [f64; 5] = [
    0.5000000000000012,
    0.041666666666519026,
    0.001388888894620332,
    2.4801490687584906e-5,
    2.7631039955757133e-7,
];

/// (sinh r − r)/r³ in r² there.
const SINH_TAIL: [f64; 5] = [
    0.16666666666666677,
    0.00833333333332145,
    0.000198412698865295,
    2.7557243842726282e-6,
    2.510915403423426e-8,
];

/// The r and the 2ᵏ of e^(x + low) = 2ᵏ eʳ, for |x| ≤ [`REACH`] and `low` within a few ulps of x.
#[inline(always)]
pub(super) fn reduce<S: Simd>(x: f64x8<S>, low: Option<f64x8<S>>) -> [f64x8<S>; 2] {
    const BIASED: f64 = ROUNDER + 1023.0;
    let shifted: f64x8<S> = x.mul_add(LOG2_E, BIASED);
    let count: f64x8<S> = shifted - BIASED;
    let high: f64x8<S> = count.mul_add(-LN_2, x);
    let r: f64x8<S> = match low {
        Some(low) => high + count.mul_add(-LN_2_LOW, low),
        None => count.mul_add(-LN_2_LOW, high),
    };
    [r, f64x8::from_bits(shifted.to_bits() << 52)]
}

/// The same, and two zeros below [`VANISHES`].
#[inline(always)]
pub(super) fn reduce_or_vanish<S: Simd>(x: f64x8<S>, low: Option<f64x8<S>>) -> [f64x8<S>; 2] {
    let [r, scale] = reduce(x, low);
    let (vanishes, zero): (mask64x8<S>, f64x8<S>) = (x.simd_lt(VANISHES), f64x8::splat(x.simd, 0.0));
    [vanishes.select(zero, r), vanishes.select(zero, scale)]
}

/// `scale`·eʳ
#[inline(always)]
pub(super) fn exp<S: Simd>([r, scale]: [f64x8<S>; 2]) -> f64x8<S> {
    polynomial(r, EXP) * scale
}

/// `scale`·eʳ − 1, within 2 ε. It cancels most for 2e^−0.35 − 1 = 0.41, where eʳ − 1 is off by 0.3 ε.
#[inline(always)]
pub(super) fn expm1<S: Simd>([r, scale]: [f64x8<S>; 2]) -> f64x8<S> {
    (r * r).mul_add(tail(r, EXPM1_TAIL), r).mul_add(scale, scale - 1.0)
}

/// The hyperbolic sine and cosine of r + ln `scale`, by the addition theorem, for a scale of 1 or more. They are within
/// 2 ε, and the sine cancels most where [`expm1`] does.
#[inline(always)]
pub(super) fn sinh_cosh<S: Simd>([r, scale]: [f64x8<S>; 2]) -> [f64x8<S>; 2] {
    let half_inverse: f64x8<S> = f64x8::from_bits(u64x8::splat(r.simd, 2045 << 52) - scale.to_bits());
    let (sinh, cosh): (f64x8<S>, f64x8<S>) =
        (scale.mul_sub(0.5, half_inverse), scale.mul_add(0.5, half_inverse));
    let square: f64x8<S> = r * r;
    let (odd, even): (f64x8<S>, f64x8<S>) =
        ((r * square).mul_add(polynomial(square, SINH_TAIL), r), square * polynomial(square, COSH_TAIL));
    [sinh + cosh.mul_add(odd, sinh * even), cosh + sinh.mul_add(odd, cosh * even)]
}

/// tanh x = t/(t + 2) with t = e²ˣ − 1, from the parts of 2x ≥ 0. Its two roundings add ε to the error of t.
#[inline(always)]
pub(super) fn tanh<S: Simd>(parts: [f64x8<S>; 2]) -> f64x8<S> {
    let t: f64x8<S> = expm1(parts);
    t / (t + 2.0)
}
