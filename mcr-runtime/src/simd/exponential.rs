//! Exponentials and the logarithm, on hardware with a fused multiply-add.
//!
//! The polynomials are Chebyshev fits, within ε/8 of the function on their intervals.

use std::f64::consts::{FRAC_1_SQRT_2, LN_2, LOG2_E};

use fearless_simd::{Select, Simd, SimdBase, SimdFloat, f64x8, mask64x8, u64x8};

use super::{ROUNDER, polynomial};

/// eˣ is a normal double for |x| up to here.
pub(super) const REACH: f64 = 708.0;

/// eˣ rounds to zero below here.
pub(super) const VANISHES: f64 = -746.0;

/// ln 2 − `LN_2`.
const LN_2_LOW: f64 = 2.3190468138462996e-17;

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

/// (2 atanh s − 2s)/s³ in s², for |s| ≤ 3 − 2√2.
const ATANH_TAIL: [f64; 7] = [
    0.666666666666667,
    0.39999999999899444,
    0.2857142862600327,
    0.22222211130259878,
    0.18182889455674947,
    0.15331710618210773,
    0.14616585424888623,
];

/// The r and the 2ᵏ of e^(x + low) = 2ᵏ eʳ, for |x| ≤ [`REACH`] and `low` within a few ulps of x. Below
/// [`VANISHES`] both are zero.
#[inline(always)]
pub(super) fn reduce_for_exp<S: Simd>(x: f64x8<S>, low: Option<f64x8<S>>) -> [f64x8<S>; 2] {
    const BIASED: f64 = ROUNDER + 1023.0;
    let shifted: f64x8<S> = x.mul_add(LOG2_E, BIASED);
    let count: f64x8<S> = shifted - BIASED;
    let high: f64x8<S> = count.mul_add(-LN_2, x);
    let r: f64x8<S> = match low {
        Some(low) => high + count.mul_add(-LN_2_LOW, low),
        None => count.mul_add(-LN_2_LOW, high),
    };
    let (vanishes, zero): (mask64x8<S>, f64x8<S>) = (x.simd_lt(VANISHES), f64x8::splat(x.simd, 0.0));
    [vanishes.select(zero, r), vanishes.select(zero, f64x8::from_bits(shifted.to_bits() << 52))]
}

/// `scale`·eʳ
#[inline(always)]
pub(super) fn exp<S: Simd>([r, scale]: [f64x8<S>; 2]) -> f64x8<S> {
    polynomial(r, EXP) * scale
}

/// The k, f and s = f/(2 + f) of a normal positive x = 2ᵏ(1 + f), with 1 + f between √½ and √2.
#[inline(always)]
pub(super) fn reduce_for_ln<S: Simd>(x: f64x8<S>) -> [f64x8<S>; 3] {
    let biased: u64x8<S> = (x.to_bits() + (1f64.to_bits() - FRAC_1_SQRT_2.to_bits())) >> 52;
    let count: f64x8<S> = f64x8::from_bits(biased + ROUNDER.to_bits()) - (ROUNDER + 1023.0);
    let f: f64x8<S> = f64x8::from_bits(x.to_bits() + 1f64.to_bits() - (biased << 52)) - 1.0;
    [count, f, f / (f + 2.0)]
}

/// ln(1 + f) = 2 atanh s = f − s·(f − s²·tail), since 2s = f − s·f. The rounding of s then touches only a
/// small term.
#[inline(always)]
pub(super) fn ln<S: Simd>([count, f, s]: [f64x8<S>; 3]) -> f64x8<S> {
    let square: f64x8<S> = s * s;
    let small: f64x8<S> = s.mul_add(polynomial(square, ATANH_TAIL).mul_sub(square, f), count * LN_2_LOW);
    count.mul_add(LN_2, f + small)
}

/// ln x as a sum of two doubles, within 2⁻⁶² of its size, for normal positive x. That is enough for
/// a power whose logarithm reaches [`REACH`] to lose under ε.
///
/// It sums 2 atanh s as [`ln`] does. The first two terms are kept in two doubles each, and the rest is
/// under 2⁻¹² of the whole.
#[inline(always)]
pub(super) fn ln_in_two_parts(x: f64) -> [f64; 2] {
    let count: i64 = (x.to_bits() as i64 - FRAC_1_SQRT_2.to_bits() as i64) >> 52;
    let f: f64 = f64::from_bits((x.to_bits() as i64 - (count << 52)) as u64) - 1.0;
    let s: [f64; 2] = quotient([f, 0.0], sum([2.0, 0.0], [f, 0.0]));
    let square: [f64; 2] = product(s, s);
    let rest: f64 = (2..13).rev().fold(0.0, |rest, n: u32| (rest + 1.0 / f64::from(2 * n + 1)) * square[0]);
    let tail: [f64; 2] = sum(quotient([1.0, 0.0], [3.0, 0.0]), [rest, 0.0]);
    let atanh: [f64; 2] = sum(s, product(product(s, square), tail));
    sum(product([count as f64, 0.0], [LN_2, LN_2_LOW]), [2.0 * atanh[0], 2.0 * atanh[1]])
}

#[inline(always)]
fn sum(a: [f64; 2], b: [f64; 2]) -> [f64; 2] {
    let high: f64 = a[0] + b[0];
    let from_b: f64 = high - a[0];
    [high, (a[0] - (high - from_b)) + (b[0] - from_b) + a[1] + b[1]]
}

#[inline(always)]
fn product(a: [f64; 2], b: [f64; 2]) -> [f64; 2] {
    let high: f64 = a[0] * b[0];
    [high, a[0].mul_add(b[0], -high) + a[0] * b[1] + a[1] * b[0]]
}

#[inline(always)]
fn quotient(a: [f64; 2], b: [f64; 2]) -> [f64; 2] {
    let high: f64 = a[0] / b[0];
    [high, ((-high).mul_add(b[0], a[0]) + a[1] - high * b[1]) / b[0]]
}
