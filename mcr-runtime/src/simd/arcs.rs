//! Inverse circular functions. Each is n·π/4 plus a multiple of an odd series, whose fit is within ε/5.

use std::f64::consts::{FRAC_PI_4, SQRT_2};

use fearless_simd::{Select, Simd, SimdBase, SimdFloat, f64x8, mask64x8};

use super::tail;

/// π/4 − `FRAC_PI_4`.
const FRAC_PI_4_LOW: f64 = 3.061616997868383e-17;

/// (atan t − t)/t³ in t², for |t| ≤ √2 − 1.
const ATAN_TAIL: [f64; 10] = [
    -0.33333333333330933,
    0.1999999999923197,
    -0.14285714204964794,
    0.11111106990551754,
    -0.0909078921629917,
    0.0769015285041261,
    -0.06641777304777535,
    0.05695638101884819,
    -0.04367247327868243,
    0.021351419424081385,
];

/// (asin s − s)/s³ in s², for |s| ≤ ½.
const ASIN_TAIL: [f64; 12] = [
    0.16666666666665764,
    0.07500000000270568,
    0.04464285687473202,
    0.030381957456406233,
    0.022371794289366545,
    0.017359205204102907,
    0.013889800167169349,
    0.012141232064215855,
    0.006641762760427377,
    0.019233731868803866,
    -0.015784975397546384,
    0.031624922287797036,
];

/// The n and t of atan2(|y|, x) = n·π/4 + atan t. Three roundings are in t, which costs most at π/8 = π/4 − π/8.
#[inline(always)]
pub(super) fn reduce_for_atan2<S: Simd>(y: f64x8<S>, x: f64x8<S>) -> [f64x8<S>; 2] {
    let number = |value: f64| f64x8::splat(x.simd, value);
    let (least, most): (f64x8<S>, f64x8<S>) = (x.abs().min(y.abs()), x.abs().max(y.abs()));
    let n: f64x8<S> = least.simd_gt(most * (SQRT_2 - 1.0)).select(number(1.0), number(0.0));
    // With n = 1 this is the tangent of the angle less π/4.
    let t: f64x8<S> = -n.mul_sub(most, least) / n.mul_add(least, most);
    let (is_steep, is_left): (mask64x8<S>, mask64x8<S>) = (y.abs().simd_gt(x.abs()), x.simd_lt(0.0));
    let n: f64x8<S> = is_steep.select(number(2.0) - n, n);
    [is_left.select(number(4.0) - n, n), (is_steep ^ is_left).select(-t, t)]
}

/// n·π/4 + atan t
#[inline(always)]
pub(super) fn atan<S: Simd>([n, t]: [f64x8<S>; 2]) -> f64x8<S> {
    let square: f64x8<S> = t * t;
    n.mul_add(FRAC_PI_4, t + (t * square).mul_add(tail(square, ATAN_TAIL), n * FRAC_PI_4_LOW))
}

/// The n, the multiple m·s and the s² of asin |x| = n·π/4 + m·asin s. Past ½ it is π/2 − 2 asin √((1 − |x|)/2), whose radicand
/// is exact.
#[inline(always)]
pub(super) fn reduce_for_asin<S: Simd>(x: f64x8<S>) -> [f64x8<S>; 3] {
    let (is_near, radicand): (mask64x8<S>, f64x8<S>) = (x.abs().simd_le(0.5), x.abs().mul_add(-0.5, 0.5));
    [
        is_near.select(f64x8::splat(x.simd, 0.0), f64x8::splat(x.simd, 2.0)),
        is_near.select(x.abs(), radicand.sqrt() * -2.0),
        is_near.select(x * x, radicand),
    ]
}

/// The same for acos x = π/2 − asin x.
#[inline(always)]
pub(super) fn reduce_for_acos<S: Simd>(x: f64x8<S>) -> [f64x8<S>; 3] {
    let ([n, multiple, square], sign) = (reduce_for_asin(x), f64x8::splat(x.simd, 1.0).copysign(-x));
    [n.mul_add(sign, 2.0), multiple * sign, square]
}

/// n·π/4 + m·asin s. The large terms are summed first, which is exact where they cancel.
#[inline(always)]
pub(super) fn asin<S: Simd>([n, multiple, square]: [f64x8<S>; 3]) -> f64x8<S> {
    n.mul_add(FRAC_PI_4, multiple) + (multiple * square).mul_add(tail(square, ASIN_TAIL), n * FRAC_PI_4_LOW)
}
