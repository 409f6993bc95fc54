//! Exponentials.

use std::f64::consts::{LN_2, LOG2_E};

use num_complex::Complex64 as Z;
use num_rational::BigRational;

use super::forms::beside;
use super::tabled;
use crate::enclosure::endpoint::widened;
use crate::enclosure::monotonic::{EVERYWHERE, INFINITY};
use crate::number::fraction;
use crate::simd::{Lanes, Mask, Register};

define! {
    Exp [x] {
        float = x.exp();
        lanes = exp(x);
        complex = if x.im == 0.0 { x.re.exp().into() } else { x.exp() };
        bound(round) = beside(Self, pxfm::f_exp, x, round);
        big(to) = to.of(x.exp_ref());
        interval = x.within(EVERYWHERE).rising(Self).clamped(0.0, INFINITY);
    }

    Exp2 [x] {
        float = x.exp2();
        complex = Z::from_polar(x.re.exp2(), x.im * LN_2);
        fraction(most_bits) = fraction::power(&BigRational::from_integer(2.into()), x, most_bits);
        exact = x.lift(2.0).powf(x);
        bound(round) = if x.abs() <= 1000.0 && x == x.floor() { pxfm::f_exp2(x) } else { widened(pxfm::f_exp2(x), round) };
        big(to) = to.of(x.exp2_ref());
        interval = x.within(EVERYWHERE).rising(Self).clamped(0.0, INFINITY);
    }

    Expm1 [x] {
        float = x.exp_m1();
        lanes = (expm1(x).abs().signed_by(x), x.at_most(reach()));
        // eˣ cos y − 1 = (eˣ − 1) cos y − 2 sin²(y/2)
        complex = Z::new(x.re.exp_m1() * x.im.cos() - 2.0 * (0.5 * x.im).sin().powi(2), x.re.exp() * x.im.sin());
        bound(round) = beside(Self, pxfm::f_expm1, x, round);
        big(to) = to.of(x.exp_m1_ref());
        interval = x.within(EVERYWHERE).rising(Self).clamped(-1.0, INFINITY);
    }
}

/// eʳ for |r| ≤ (ln 2)/2.
const EXP: ([f64; 7], [f64; 12]) = (
    [1.0, 1.0, 0.49999994, 0.166665211, 0.0416682623, 0.00836867373, 0.0013821054],
    [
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
    ],
);

/// (eʳ − 1 − r)/r² there.
const EXPM1_TAIL: ([f64; 5], [f64; 11]) = (
    [0.49999997, 0.166665435, 0.0416675024, 0.00836653728, 0.00138645421],
    [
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
    ],
);

/// Past this exponent, 1 is lost beside the exponential or it beside 1.
pub(super) const SATURATED: f64 = 40.0;

/// ln 2 − `LN_2`
pub(super) const LN_2_LOW: f64 = 2.3190468138462996e-17;

/// eˣ is normal for |x| up to here.
#[cfg_attr(not(unoptimised), inline(always))]
pub(super) fn reach<R: Register>() -> Lanes<R> {
    Lanes::by_type(87.0, 708.0)
}

/// Whether eˣ rounds to zero.
#[cfg_attr(not(unoptimised), inline(always))]
pub(super) fn vanishes<R: Register>(x: Lanes<R>) -> Mask<R> {
    x.less(Lanes::by_type(-104.5, -746.0))
}

/// What ln 2 loses when it is rounded.
#[cfg_attr(not(unoptimised), inline(always))]
pub(super) fn ln_2_low<R: Register>() -> Lanes<R> {
    Lanes::by_type(-1.9046542121259336e-9, LN_2_LOW)
}

/// The k of x = k·ln 2 + r, then x less the leading part of k·ln 2, which is exact, and 2ᵏ.
#[cfg_attr(not(unoptimised), inline(always))]
fn split<R: Register>(x: Lanes<R>) -> [Lanes<R>; 3] {
    let biased: f64 = Lanes::<R>::ROUNDER + Lanes::<R>::BIAS as f64;
    let shifted: Lanes<R> = x.mul_add(LOG2_E, biased);
    let count: Lanes<R> = shifted - biased;
    [count, count.mul_add(-LN_2, x), shifted.shift_left(Lanes::<R>::FRACTION)]
}

/// The r and the 2ᵏ of eˣ = 2ᵏ eʳ, for x within [`reach`].
#[cfg_attr(not(unoptimised), inline(always))]
pub(super) fn reduce<R: Register>(x: Lanes<R>) -> [Lanes<R>; 2] {
    let [count, high, scale] = split(x);
    [count.mul_add(-ln_2_low(), high), scale]
}

/// eˣ, and where that is right.
#[cfg_attr(not(unoptimised), inline(always))]
pub(super) fn exp<R: Register>(x: Lanes<R>) -> (Lanes<R>, Mask<R>) {
    if const { tabled::suits::<R>() } { tabled::exp(x) } else { or_vanished(x, exp_within_reach(x)) }
}

/// eˣ for x within [`reach`].
#[cfg_attr(not(unoptimised), inline(always))]
pub(super) fn exp_within_reach<R: Register>(x: Lanes<R>) -> Lanes<R> {
    let [r, scale] = reduce(x);
    r.fit(EXP) * scale
}

/// `value`, which is eˣ within [`reach`], or else zero, and where that is right.
#[cfg_attr(not(unoptimised), inline(always))]
pub(super) fn or_vanished<R: Register>(x: Lanes<R>, value: Lanes<R>) -> (Lanes<R>, Mask<R>) {
    let within: Mask<R> = x.abs().at_most(reach());
    if within.everywhere() {
        return (value, within);
    }
    (vanishes(x).select(0.0, value), within | vanishes(x))
}

/// bʸ, from ln b as a sum of two numbers.
///
/// Only the last sum rounds by as much as half an ulp. The others are under 0.07, and together err by under a fifth of ε. So a power
/// that is a float comes out exactly.
#[cfg_attr(not(unoptimised), inline(always))]
pub(super) fn power<R: Register>(y: Lanes<R>, [high, low]: [Lanes<R>; 2]) -> (Lanes<R>, Mask<R>) {
    if const { tabled::suits::<R>() } {
        return tabled::power(y, [high, low]);
    }
    let [exponent, lost] = y.exact_product(high);
    let [count, leading, scale] = split(exponent);
    let [r, r_low] = leading.ordered_sum(count.mul_add(-ln_2_low(), y.mul_add(low, lost)));
    let [linear, linear_low] = Lanes::of(1.0).ordered_sum(r);
    let rest: Lanes<R> = (r * r).mul_add(r.fit(EXPM1_TAIL), r_low.mul_add(linear, linear_low));
    or_vanished(exponent, (linear + rest) * scale)
}

/// eˣ − 1, within 2 ε. It cancels most for 2e^−0.35 − 1 = 0.41, where eʳ − 1 is off by 0.3 ε.
#[cfg_attr(not(unoptimised), inline(always))]
pub(super) fn expm1<R: Register>(x: Lanes<R>) -> Lanes<R> {
    let [r, scale] = reduce(x.greater(-SATURATED));
    (r * r).mul_add(r.fit(EXPM1_TAIL), r).mul_add(scale, scale - 1.0)
}
