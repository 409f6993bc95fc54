//! The kernels. A negative argument is reflected by Γ(x)·Γ(−x) = −π/(x·sin πx). Where that cancels, the lane takes the scalar form.

use std::f64::consts::PI;

use super::fits;
use crate::function::exponential::power;
use crate::function::forms::{is_moderate, is_normal};
use crate::function::half_turns::{cospi, sinpi};
use crate::function::logarithm::{ln, ln_in_two_parts};
use crate::function::piecewise;
use crate::simd::{Lanes, Mask, Register};

/// Up to here a factorial is a double, and a product gives it exactly.
const MULTIPLIED: f64 = 23.5;

/// From here ln Γ and ψ take Stirling's series.
const FAR: f64 = 8.0;

/// The positive zero of ψ, in two parts.
const ZERO: [f64; 2] = [1.4616321449683622, 9.549995429965697e-17];

#[cfg_attr(not(unoptimised), inline(always))]
pub(super) fn gamma<R: Register>(x: Lanes<R>) -> (Lanes<R>, Mask<R>) {
    let (size, mut value): (Lanes<R>, Lanes<R>) = (x.abs(), x);
    let is_near: Mask<R> = size.at_most(MULTIPLIED);
    if is_near.anywhere() {
        value = by_products(is_near.select(x, 2.0));
    }
    if !is_near.everywhere() {
        let [high, low] = ln_in_two_parts(size);
        let mut far: Lanes<R> =
            power(size - 0.5, [high - 1.0, low]).0 * Lanes::of(1.0).over(size).polynomial(fits::STIRLING);
        if x.less(0.0).anywhere() {
            far = x.less(0.0).select(Lanes::of(-PI) / (x * sinpi(x).0 * far), far);
        }
        value = is_near.select(value, far);
    }
    (value, size.at_most(170.0) & is_normal(value.abs()))
}

/// Γ(2 + f) for |f| ≤ ½, times the factors between that argument and `x`, or over them.
#[cfg_attr(not(unoptimised), inline(always))]
fn by_products<R: Register>(x: Lanes<R>) -> Lanes<R> {
    let mut count: Lanes<R> = x + Lanes::<R>::ROUNDER - Lanes::<R>::ROUNDER;
    let f: Lanes<R> = x - count;
    let (mut above, mut below): (Lanes<R>, Lanes<R>) =
        (Lanes::of(1.0), f.mul_add(f.polynomial(fits::INVERSE), 1.0));
    let (mut factor, last): (Lanes<R>, Lanes<R>) = (x - 1.0, f + 1.5);
    // These factors are exact. Two at a time halve the tests while all lanes need both.
    while factor.above(last + 1.0).everywhere() {
        above = above * factor * (factor - 1.0);
        factor = factor - 2.0;
    }
    while factor.above(last).anywhere() {
        above = factor.above(last).select(above * factor, above);
        factor = factor - 1.0;
    }
    while count.less(2.0).anywhere() {
        below = count.less(2.0).select(below * (f + count), below);
        count = count + 1.0;
    }
    above / below
}

#[cfg_attr(not(unoptimised), inline(always))]
pub(super) fn ln_gamma<R: Register>(x: Lanes<R>) -> (Lanes<R>, Mask<R>) {
    let size: Lanes<R> = x.abs();
    let (is_small, is_far): (Mask<R>, Mask<R>) = (size.less(0.5), size.above(FAR));
    // A small argument takes ln Γ(1 + x) − ln x.
    let zeros: Lanes<R> = (size - 1.0) * is_small.select(size, size - 2.0);
    let mut value: Lanes<R> =
        piecewise::at(fits::LN_GAMMA, is_small.select(size + 1.0, size), !is_far).mul_add(zeros, 0.0);
    if (is_small | is_far).anywhere() {
        let logarithm: Lanes<R> = ln(size);
        value = is_small.select(value - logarithm, value);
        if is_far.anywhere() {
            let inverse: Lanes<R> = Lanes::of(1.0).over(size);
            let rest: Lanes<R> =
                inverse.mul_add((inverse * inverse).polynomial(fits::LN_STIRLING), 0.4189385332046727);
            value = is_far.select((size - 0.5).mul_add(logarithm - 1.0, rest), value);
        }
    }
    let is_negative: Mask<R> = x.less(0.0);
    if !is_negative.anywhere() {
        return (value, is_moderate(size));
    }
    let (sine, within) = sinpi(size);
    let divisor: Lanes<R> = (size * sine * std::f64::consts::FRAC_1_PI).abs();
    let reflected: Lanes<R> = -ln(divisor) - value;
    let is_sure: Mask<R> =
        within & is_normal(divisor) & reflected.abs().at_least(value.abs().mul_add(0.5, 0.25));
    (is_negative.select(reflected, value), is_moderate(size) & (is_sure | !is_negative))
}

#[cfg_attr(not(unoptimised), inline(always))]
pub(super) fn digamma<R: Register>(x: Lanes<R>) -> (Lanes<R>, Mask<R>) {
    let size: Lanes<R> = x.abs();
    let (is_far, inverse): (Mask<R>, Lanes<R>) = (size.above(FAR), Lanes::of(1.0) / size);
    let mut value: Lanes<R> =
        piecewise::at(fits::DIGAMMA, size, !is_far) * (size - ZERO[0] - ZERO[1]) * inverse;
    if is_far.anywhere() {
        let rest: Lanes<R> = inverse.mul_add((inverse * inverse).polynomial(fits::FAR_DIGAMMA), -0.5);
        value = is_far.select(inverse.mul_add(rest, ln(size)), value);
    }
    let is_negative: Mask<R> = x.less(0.0);
    if !is_negative.anywhere() {
        return (value, is_moderate(size));
    }
    let (sine, within) = sinpi(size);
    let reflected: Lanes<R> = (cospi(size).0 / sine).mul_add(PI, value + inverse);
    let is_sure: Mask<R> =
        within & is_normal(reflected.abs()) & reflected.abs().at_least((value.abs() + inverse) * 0.25);
    (is_negative.select(reflected, value), is_moderate(size) & (is_sure | !is_negative))
}

/// For positive arguments. What their sum s loses counts times ψ(s), which is within 0.12/(1 + s) of ln(s + ½) − 1/s.
#[cfg_attr(not(unoptimised), inline(always))]
pub(super) fn beta<R: Register>(a: Lanes<R>, b: Lanes<R>) -> (Lanes<R>, Mask<R>) {
    let [sum, lost] = a.exact_sum(b);
    let (mut gammas, mut within): ([Lanes<R>; 3], Mask<R>) = ([a, b, sum], is_moderate(a) & is_moderate(b));
    // The count is hidden, or the compiler would write the kernel out three times.
    for value in &mut gammas[..std::hint::black_box(3)] {
        let (own, is_within) = gamma(*value);
        (*value, within) = (own, within & is_within);
    }
    let value: Lanes<R> = gammas[0] / gammas[2] * gammas[1];
    let value: Lanes<R> = (lost * (Lanes::of(1.0) / sum - ln(sum + 0.5))).mul_add(value, value);
    (value, within & is_normal(value) & !(a.equals(1.0) | b.equals(1.0)))
}
