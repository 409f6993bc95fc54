//! Inverse circular functions. Each is n·π/4 plus a multiple of an odd series.

use std::f64::consts::{FRAC_PI_4, SQRT_2};

use crate::simd::{Lanes, Mask, Register};

/// (atan t − t)/t³ in t², for |t| ≤ √2 − 1.
const ATAN_TAIL: ([f64; 4], [f64; 10]) = (
    [-0.333329558, 0.199779421, -0.138799861, 0.0806067437],
    [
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
    ],
);

/// (asin s − s)/s³ in s², for |s| ≤ ½.
const ASIN_TAIL: ([f64; 5], [f64; 12]) = (
    [0.166667536, 0.0749525353, 0.0454757735, 0.0241536126, 0.0422090478],
    [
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
    ],
);

/// What π/4 loses when it is rounded.
#[cfg_attr(not(unoptimised), inline(always))]
fn quarter_low<R: Register>() -> Lanes<R> {
    Lanes::by_type(-2.1855694143368964e-8, 3.061616997868383e-17)
}

/// atan2(|y|, x), as n·π/4 + atan t. Three roundings are in t, which costs most at π/8 = π/4 − π/8.
#[cfg_attr(not(unoptimised), inline(always))]
pub(super) fn angle<R: Register>(y: Lanes<R>, x: Lanes<R>) -> Lanes<R> {
    let (least, most): (Lanes<R>, Lanes<R>) = (x.abs().lesser(y.abs()), x.abs().greater(y.abs()));
    let n: Lanes<R> = least.above(most * (SQRT_2 - 1.0)).flag();
    // With n = 1 this is the tangent of the angle less π/4.
    let t: Lanes<R> = (-n).mul_add(most, least).over(n.mul_add(least, most));
    let (is_steep, is_left): (Mask<R>, Mask<R>) = (y.abs().above(x.abs()), x.less(0.0));
    let (n, t): (Lanes<R>, Lanes<R>) = (is_steep.select(Lanes::of(2.0) - n, n), is_steep.select(-t, t));
    let (n, t): (Lanes<R>, Lanes<R>) = (is_left.select(Lanes::of(4.0) - n, n), is_left.select(-t, t));
    let square: Lanes<R> = t * t;
    n.mul_add(FRAC_PI_4, t + (t * square).mul_add(square.fit(ATAN_TAIL), n * quarter_low()))
}

/// The n, the multiple m·s and the s² of asin |x| = n·π/4 + m·asin s. Past ½ it is π/2 − 2 asin √((1 − |x|)/2), whose radicand
/// is exact.
#[cfg_attr(not(unoptimised), inline(always))]
fn reduce<R: Register>(x: Lanes<R>) -> [Lanes<R>; 3] {
    let (is_near, radicand): (Mask<R>, Lanes<R>) = (x.abs().at_most(0.5), x.abs().mul_add(-0.5, 0.5));
    [
        is_near.select(0.0, 2.0),
        is_near.select(x.abs(), radicand.near_root() * -2.0),
        is_near.select(x * x, radicand),
    ]
}

/// n·π/4 + m·asin s. The large terms are summed first, which is exact where they cancel.
#[cfg_attr(not(unoptimised), inline(always))]
fn arc<R: Register>([n, multiple, square]: [Lanes<R>; 3]) -> Lanes<R> {
    n.mul_add(FRAC_PI_4, multiple) + (multiple * square).mul_add(square.fit(ASIN_TAIL), n * quarter_low())
}

#[cfg_attr(not(unoptimised), inline(always))]
pub(super) fn asin<R: Register>(x: Lanes<R>) -> Lanes<R> {
    arc(reduce(x)).signed_by(x)
}

/// π/2 − asin x
#[cfg_attr(not(unoptimised), inline(always))]
pub(super) fn acos<R: Register>(x: Lanes<R>) -> Lanes<R> {
    let ([n, multiple, square], sign) = (reduce(x), Lanes::of(-1.0).signed_by(x));
    arc([n.mul_add(sign, 2.0), multiple * sign, square])
}
