//! Inverse circular functions. Each kernel is n·π/4 plus a multiple of an odd series. The complex forms are Kahan's, since those of `num-complex`
//! cancel for small and for large arguments.

use std::f64::consts::{FRAC_PI_4, SQRT_2};

use mcr_core::function::named::{Acos, Atan2, Atanh};
use num_complex::Complex64 as Z;

use super::forms::{beside, is_moderate, is_modest, on_reals, turned};
use super::roots::roots_of_one_less_and_more;
use crate::enclosure::endpoint::widened;
use crate::enclosure::monotonic::{Domain, EVERYWHERE};
use crate::enclosure::{Enclosure, Endpoint};
use crate::simd::{Lanes, Mask, Register};

define! {
    Asin [x] {
        float = x.asin();
        lanes = (arc(reduce(x)).signed_by(x), x.abs().at_most(1.0));
        complex = {
            let [less, more] = roots_of_one_less_and_more(x);
            Z::new(x.re.atan2((less * more).re), libm::asinh((less.conj() * more).im))
        };
        bound(round) = beside(Self, pxfm::f_asin, x, round);
        big(to) = to.of(x.asin_ref());
        interval = x.within(Domain(-1.0, 1.0, true)).rising(Self);
    }

    Acos [x] {
        float = x.acos();
        lanes = (acos(x), x.abs().at_most(1.0));
        complex = {
            let [less, more] = roots_of_one_less_and_more(x);
            Z::new(2.0 * less.re.atan2(more.re), libm::asinh((more.conj() * less).im))
        };
        bound(round) = beside(Self, pxfm::f_acos, x, round);
        big(to) = to.of(x.acos_ref());
        interval = x.within(Domain(-1.0, 1.0, true)).falling(Self);
    }

    Atan [x] {
        float = x.atan();
        lanes = (angle(x, Lanes::of(1.0)).signed_by(x), is_modest(x.abs()));
        complex = turned(Atanh, x);
        bound(round) = beside(Self, pxfm::f_atan, x, round);
        big(to) = to.of(x.atan_ref());
        interval = x.within(EVERYWHERE).rising(Self);
    }

    Atan2 [y, x] {
        float = y.atan2(x);
        lanes = (angle(y, x).signed_by(y), is_moderate(x.abs() + y.abs()));
        complex = on_reals(Self, [y, x]);
        bound(round) = if y == 0.0 && x > 0.0 { 0.0 } else { widened(pxfm::f_atan2(y, x), round) };
        big(to) = to.of(y.atan2_ref(x));
        interval = angles(y, x);
    }
}

/// A box that does not cross the cut along the negative x axis has its extreme angles at its corners.
fn angles<E: Endpoint>(y: &Enclosure<E>, x: &Enclosure<E>) -> Enclosure<E> {
    if let Some(undefined) = y.lacks_operand(x) {
        return undefined;
    }
    if y.lower < 0.0 && y.upper >= 0.0 && x.lower < 0.0 {
        let pi: E = if y.precision >= x.precision { y } else { x }.constant(-1.0).rising(Acos).upper;
        return y.joint(x, -pi.clone(), pi).continuous_if(false);
    }
    let angles: Enclosure<E> = y.over_corners(x, Atan2, |y, x| *y != 0.0 || *x != 0.0);
    angles.continuous_if(!(y.holds(0.0) && x.holds(0.0)))
}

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
fn angle<R: Register>(y: Lanes<R>, x: Lanes<R>) -> Lanes<R> {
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

/// π/2 − asin x
#[cfg_attr(not(unoptimised), inline(always))]
fn acos<R: Register>(x: Lanes<R>) -> Lanes<R> {
    let ([n, multiple, square], sign) = (reduce(x), Lanes::of(-1.0).signed_by(x));
    arc([n.mul_add(sign, 2.0), multiple * sign, square])
}
