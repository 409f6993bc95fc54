//! Logarithms, and the inverse hyperbolic functions as logarithms.

use std::f64::consts::{FRAC_1_SQRT_2, LN_2};

use fearless_simd::{Simd, SimdBase, SimdFloat, f64x8, u64x8};

use super::exponential::LN_2_LOW;
use super::{ROUNDER, polynomial, tail};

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

/// (2 atanh s − 2s − 2s³/3)/s⁵ in s² there. The fit moves the whole by under 2⁻⁶⁶ of itself.
const ATANH_FAR_TAIL: [f64; 7] = [
    0.40000000000001906,
    0.2857142857024147,
    0.22222222497754018,
    0.18181786102977845,
    0.15386684638522616,
    0.13258374813804,
    0.13182913188445197,
];

/// ⅔ as a sum of two doubles.
const TWO_THIRDS: [f64; 2] = [2.0 / 3.0, 3.700743415417188e-17];

/// The k that puts a normal positive x/2ᵏ between √½ and √2, and k + 1023 in the place of an exponent's bits.
#[inline(always)]
fn exponent<S: Simd>(x: f64x8<S>) -> (f64x8<S>, u64x8<S>) {
    let biased: u64x8<S> = (x.to_bits() + (1f64.to_bits() - FRAC_1_SQRT_2.to_bits())) >> 52;
    (f64x8::from_bits(biased + ROUNDER.to_bits()) - (ROUNDER + 1023.0), biased << 52)
}

/// That k, and the f of x = 2ᵏ(1 + f).
#[inline(always)]
fn split<S: Simd>(x: f64x8<S>) -> [f64x8<S>; 2] {
    let (count, bits) = exponent(x);
    [count, f64x8::from_bits(x.to_bits() + 1f64.to_bits() - bits) - 1.0]
}

/// Those, and s = f/(2 + f).
#[inline(always)]
pub(super) fn reduce<S: Simd>(x: f64x8<S>) -> [f64x8<S>; 3] {
    let [count, f] = split(x);
    [count, f, f / (f + 2.0)]
}

/// The same of 1 + x, for −1 < x < 2¹⁰²². Here f rounds once, unless k = 0, which adds ε/2 to the error of [`ln`].
#[inline(always)]
pub(super) fn reduce_1p<S: Simd>(x: f64x8<S>) -> [f64x8<S>; 3] {
    let (count, bits) = exponent(x + 1.0);
    let inverse: f64x8<S> = f64x8::from_bits(u64x8::splat(x.simd, 2046 << 52) - bits);
    let f: f64x8<S> = x.mul_add(inverse, inverse - 1.0);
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

/// e^(asinh x) − 1 within 2 ε, for x ≥ 0 whose square is finite.
#[inline(always)]
pub(super) fn asinh_excess<S: Simd>(x: f64x8<S>) -> f64x8<S> {
    x.mul_add(x / (x.mul_add(x, 1.0).sqrt() + 1.0), x)
}

/// e^(acosh x) − 1 within 1.5 ε, for x ≥ 1 whose square is finite.
#[inline(always)]
pub(super) fn acosh_excess<S: Simd>(x: f64x8<S>) -> f64x8<S> {
    x.mul_sub(x, 1.0).sqrt() + (x - 1.0)
}

/// A bound on |ln x|, from |ln(1 + f)| ≤ 1.2|f|.
#[inline(always)]
pub(super) fn ln_size<S: Simd>(x: f64x8<S>) -> f64x8<S> {
    let [count, f] = split(x);
    count.abs().mul_add(LN_2, f.abs() * 1.2)
}

/// ln x as a sum of two doubles, within 2⁻⁶³ of its size, for normal positive x. That is enough for a power whose
/// logarithm reaches 708 to lose under ε/2.
///
/// It sums 2 atanh s as [`ln`] does. The first two terms are kept in two doubles each, and the rest is under 2⁻¹² of the
/// whole. What s lacks counts times the slope, 2(1 + s² + s⁴ + …).
#[inline(always)]
pub(super) fn ln_in_two_parts<S: Simd>(x: f64x8<S>) -> [f64x8<S>; 2] {
    let [count, f] = split(x);
    let inverse: f64x8<S> = f64x8::splat(x.simd, 1.0) / (f + 2.0);
    let s: f64x8<S> = f * inverse;
    let twice: f64x8<S> = s + s;
    // f − 2s is exact, since the two are within a factor of 2.
    let lacking: f64x8<S> = s.mul_sub(f, f - twice) * (inverse * -2.0);
    let [square, square_low] = product(s, s);
    let [cube, cube_low] = product(s, square);
    let [factor, factor_low] =
        sum(f64x8::splat(x.simd, TWO_THIRDS[0]), square * tail(square, ATANH_FAR_TAIL));
    let [second, second_low] = product(cube, factor);
    let [whole, whole_low] = product(count, f64x8::splat(x.simd, LN_2));
    let [atanh, atanh_low] = sum(twice, second);
    let [high, high_low] = sum(whole, atanh);
    let from_second: f64x8<S> =
        s.mul_add(square_low, cube_low).mul_add(factor, cube.mul_add(factor_low + TWO_THIRDS[1], second_low));
    let from_first: f64x8<S> = lacking.mul_add(square.mul_add(square, square), lacking);
    [high, (from_first + count.mul_add(LN_2_LOW, whole_low)) + (from_second + atanh_low) + high_low]
}

/// a + b exactly, where a is the larger or is zero.
#[inline(always)]
fn sum<S: Simd>(a: f64x8<S>, b: f64x8<S>) -> [f64x8<S>; 2] {
    let high: f64x8<S> = a + b;
    [high, (a - high) + b]
}

/// a·b exactly.
#[inline(always)]
pub(super) fn product<S: Simd>(a: f64x8<S>, b: f64x8<S>) -> [f64x8<S>; 2] {
    let high: f64x8<S> = a * b;
    [high, a.mul_sub(b, high)]
}
