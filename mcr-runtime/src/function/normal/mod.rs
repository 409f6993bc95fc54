//! The tails of the normal distribution, and the inverse of the error function.

#[cfg(feature = "mpfr")]
mod big;
mod derivative;
pub(super) mod faddeeva;
mod fits;

use std::f64::consts::{FRAC_1_SQRT_2, FRAC_2_SQRT_PI};

use mcr_core::function::named::Erfc;

use super::exponential::exp;
use super::forms::{beside, in_doubles, on_reals};
use super::logarithm::ln;
use super::piecewise;
use super::ring::Ring;
use crate::enclosure::endpoint::widened;
use crate::enclosure::monotonic::{Domain, INFINITY};
use crate::simd::{Lanes, Mask, Register};

define! {
    Erfc [x] {
        float = in_doubles(pxfm::f_erfc, x);
        lanes = tail(x, x.abs(), 1.0);
        complex = faddeeva::erfc(x);
        bound(round) = beside(Self, pxfm::f_erfc, x, round);
        big(to) = big::erfc(x, to);
        interval = x.falling(Self).clamped(0.0, 2.0);
    }

    Erfcx [x] {
        float = in_doubles(scaled_erfc, x);
        lanes = erfcx(x);
        complex = faddeeva::erfcx(x);
        bound(round) = if x < -26.0 { widened(widened(scaled_erfc(x), round), round) } else { beside(Self, scaled_erfc, x, round) };
        big(to) = big::erfcx(x, to);
        interval = x.falling(Self).clamped(0.0, INFINITY);
    }

    Erfinv [x] {
        float = in_doubles(pxfm::f_erfinv, x);
        lanes = (x * inverse(x), x.abs().less(1.0));
        complex = on_reals(Self, [x]);
        bound(round) = beside(Self, pxfm::f_erfinv, x, round);
        big(to) = big::erfinv(x, to);
        interval = x.within(Domain(-1.0, 1.0, false)).rising(Self);
    }

    NormalCdf [x] {
        float = in_doubles(normal_cdf, x);
        lanes = tail(-x, x.abs() * FRAC_1_SQRT_2, 0.5);
        complex = 0.5 * faddeeva::erfc(-FRAC_1_SQRT_2 * x);
        enclosure = x.div(&x.constant(2.0).root(2).neg()).falling(Erfc).by(0.5).clamped(0.0, 1.0);
    }
}

/// `pxfm` overflows on the way at both ends. There one term is enough, which errs by under an ulp.
fn scaled_erfc(x: f64) -> f64 {
    match x {
        1e10.. => 0.5 * FRAC_2_SQRT_PI / x,
        ..-26.63 => f64::INFINITY,
        ..-26.0 => {
            let bell: f64 = pxfm::f_exp(x * x);
            2.0 * (bell + bell * x.mul_add(x, -x * x))
        }
        _ => pxfm::f_erfcx(x),
    }
}

/// In the tail, the rounding of x/√2 would cost x² ε, so the slope makes up for it.
fn normal_cdf(x: f64) -> f64 {
    const LOW: f64 = -4.833646656726457e-17;
    let x: f64 = -x.clamp(-40.0, 40.0);
    let high: f64 = x * FRAC_1_SQRT_2;
    let low: f64 = x.mul_add(FRAC_1_SQRT_2, -high) + x * LOW;
    0.5 * (pxfm::f_erfc(high) - low * FRAC_2_SQRT_PI * (-high * high).exp())
}

/// erfcx x for x ≥ 0.
#[cfg_attr(not(unoptimised), inline(always))]
fn scaled_tail<R: Register>(x: Lanes<R>) -> Lanes<R> {
    let is_far: Mask<R> = x.above(5.0);
    let near: Lanes<R> = piecewise::at(fits::SCALED_TAIL, x, !is_far);
    if !is_far.anywhere() {
        return near;
    }
    let inverse: Lanes<R> = Lanes::of(1.0) / x;
    is_far.select(inverse * (inverse * inverse).polynomial(fits::FAR_TAIL), near)
}

/// exp(`factor`·x²) for a power of two, with the square in two parts. Past |x| = 40 it has vanished or overflowed.
#[cfg_attr(not(unoptimised), inline(always))]
fn bell<R: Register>(x: Lanes<R>, factor: f64) -> (Lanes<R>, Mask<R>) {
    let size: Lanes<R> = x.abs().lesser(40.0);
    let [high, low] = size.exact_product(size * factor);
    let (value, within) = exp(high);
    (value.mul_add(low, value), within & x.equals(x))
}

/// `share`·erfc(x·√`share`), for the `size` of that argument.
#[cfg_attr(not(unoptimised), inline(always))]
fn tail<R: Register>(x: Lanes<R>, size: Lanes<R>, share: f64) -> (Lanes<R>, Mask<R>) {
    let (bell, within) = bell(x, -share);
    let small: Lanes<R> = scaled_tail(size) * (bell * share);
    (x.less(0.0).select(Lanes::of(2.0 * share) - small, small), within)
}

#[cfg_attr(not(unoptimised), inline(always))]
fn erfcx<R: Register>(x: Lanes<R>) -> (Lanes<R>, Mask<R>) {
    let (value, is_negative): (Lanes<R>, Mask<R>) = (scaled_tail(x.abs()), x.less(0.0));
    if !is_negative.anywhere() {
        return (value, x.at_most(1e300));
    }
    (is_negative.select(bell(x, 1.0).0.mul_add(2.0, -value), value), x.at_least(-26.0) & x.at_most(1e300))
}

/// (erfinv x)/x, in the variables that Giles found to make it nearly linear.
#[cfg_attr(not(unoptimised), inline(always))]
fn inverse<R: Register>(x: Lanes<R>) -> Lanes<R> {
    let w: Lanes<R> = -ln((-x).mul_add(x, 1.0));
    let is_far: Mask<R> = w.above(6.25);
    let near: Lanes<R> = piecewise::at(fits::INVERSE, w, !is_far);
    if is_far.anywhere() {
        is_far.select(piecewise::at(fits::FAR_INVERSE, w.root(), is_far), near)
    } else {
        near
    }
}
