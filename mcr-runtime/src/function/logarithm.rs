//! Logarithms.

use std::f64::consts::{FRAC_1_SQRT_2, LN_2, LN_10, LOG2_E, LOG10_2, LOG10_E};

use num_complex::Complex64 as Z;

use super::exponential::ln_2_low;
use super::forms::{beside, is_modest, is_normal};
use super::tabled;
use crate::enclosure::monotonic::{Domain, INFINITY, POSITIVE};
use crate::number::complex::ln_of;
use crate::simd::{Lanes, Register};

define! {
    Ln [x] {
        float = x.ln();
        lanes = (ln(x), is_normal(x));
        complex = ln_of(x);
        bound(round) = beside(Self, pxfm::f_log, x, round);
        big(to) = to.of(x.ln_ref());
        interval = x.within(POSITIVE).rising(Self);
    }

    Log2 [x] {
        float = x.log2();
        lanes = (log2(x), is_normal(x));
        complex = ln_of(x) / LN_2;
        bound(round) = beside(Self, pxfm::f_log2, x, round);
        big(to) = to.of(x.log2_ref());
        interval = x.within(POSITIVE).rising(Self);
    }

    Log10 [x] {
        float = x.log10();
        lanes = (log10(x), is_normal(x));
        complex = ln_of(x) / LN_10;
        bound(round) = beside(Self, pxfm::f_log10, x, round);
        big(to) = to.of(x.log10_ref());
        interval = x.within(POSITIVE).rising(Self);
    }

    Ln1p [x] {
        float = x.ln_1p();
        lanes = (ln1p(x).abs().signed_by(x), x.above(-1.0) & is_modest(x));
        complex = complex_ln1p(x);
        bound(round) = beside(Self, pxfm::f_log1p, x, round);
        big(to) = to.of(x.ln_1p_ref());
        interval = x.within(Domain(-1.0, INFINITY, false)).rising(Self);
    }
}

/// |1 + z|² − 1 = x(2 + x) + y², which keeps its digits near zero.
pub(super) fn complex_ln1p(z: Z) -> Z {
    if z.norm() > 0.5 {
        ln_of(Z::new(1.0 + z.re, z.im))
    } else {
        Z::new(0.5 * (z.re * (2.0 + z.re) + z.im * z.im).ln_1p(), z.im.atan2(1.0 + z.re))
    }
}

/// (2 atanh s − 2s)/s³ in s², for |s| ≤ 3 − 2√2.
const ATANH_TAIL: ([f64; 3], [f64; 7]) = (
    [0.666667759, 0.399775833, 0.298707992],
    [
        0.666666666666667,
        0.39999999999899444,
        0.2857142862600327,
        0.22222211130259878,
        0.18182889455674947,
        0.15331710618210773,
        0.14616585424888623,
    ],
);

/// (2 atanh s − 2s − 2s³/3)/s⁵ in s² there. The fit moves the whole by under 2⁻¹³ ε of itself.
const ATANH_FAR_TAIL: ([f64; 3], [f64; 7]) = (
    [0.400001526, 0.285470992, 0.234192789],
    [
        0.40000000000001906,
        0.2857142857024147,
        0.22222222497754018,
        0.18181786102977845,
        0.15386684638522616,
        0.13258374813804,
        0.13182913188445197,
    ],
);

/// The k that puts a normal positive x/2ᵏ between `least` and twice that, then 2ᵏ, and the bits that both were cut from.
#[cfg_attr(not(unoptimised), inline(always))]
pub(super) fn exponent<R: Register>(x: Lanes<R>, least: f64) -> [Lanes<R>; 3] {
    let moved: Lanes<R> = x.add_bits(Lanes::of(1.0).sub_bits(Lanes::of(least)));
    let (biased, rounder): (Lanes<R>, f64) = (moved.shift_right(Lanes::<R>::FRACTION), Lanes::<R>::ROUNDER);
    [
        biased.add_bits(Lanes::of(rounder)) - (rounder + Lanes::<R>::BIAS as f64),
        biased.shift_left(Lanes::<R>::FRACTION),
        moved,
    ]
}

/// The k and the f of x = 2ᵏ(1 + f), where 1 + f lies between √½ and √2.
#[cfg_attr(not(unoptimised), inline(always))]
fn split<R: Register>(x: Lanes<R>) -> [Lanes<R>; 2] {
    let [count, scale, _] = exponent(x, FRAC_1_SQRT_2);
    [count, x.add_bits(Lanes::of(1.0)).sub_bits(scale) - 1.0]
}

/// `term` + ln(1 + f) − f.
///
/// With s = f/(2 + f), ln(1 + f) = 2 atanh s = f − s·(f − s²·tail), since 2s = f − s·f. The rounding of s then touches only a
/// small term.
#[cfg_attr(not(unoptimised), inline(always))]
fn beyond_linear<R: Register>(f: Lanes<R>, term: Lanes<R>) -> Lanes<R> {
    let s: Lanes<R> = f.over(f + 2.0);
    let square: Lanes<R> = s * s;
    s.mul_add(square.fit(ATANH_TAIL).mul_add(square, -f), term)
}

/// For a normal positive x.
#[cfg_attr(not(unoptimised), inline(always))]
pub(super) fn ln<R: Register>(x: Lanes<R>) -> Lanes<R> {
    joined(split(x))
}

/// k·ln 2 + ln(1 + f)
#[cfg_attr(not(unoptimised), inline(always))]
fn joined<R: Register>([count, f]: [Lanes<R>; 2]) -> Lanes<R> {
    count.mul_add(LN_2, f + beyond_linear(f, count * ln_2_low()))
}

/// Exact at the powers of two, where f is zero.
#[cfg_attr(not(unoptimised), inline(always))]
fn log2<R: Register>(x: Lanes<R>) -> Lanes<R> {
    let [count, f] = split(x);
    beyond_linear(f, f).mul_add(LOG2_E, count)
}

/// The part that is rounded before the last sum is at most 0.16, so a whole result comes out exactly.
#[cfg_attr(not(unoptimised), inline(always))]
fn log10<R: Register>(x: Lanes<R>) -> Lanes<R> {
    let [count, f] = split(x);
    let low: Lanes<R> = count * Lanes::by_type(-1.432098883924482e-8, -2.8037281277851704e-18);
    count.mul_add(LOG10_2, beyond_linear(f, f).mul_add(LOG10_E, low))
}

/// ln(1 + x), for x > −1 whose square is finite. Here f rounds once, unless k = 0, which adds ε/2 to the error of `ln`.
#[cfg_attr(not(unoptimised), inline(always))]
pub(super) fn ln1p<R: Register>(x: Lanes<R>) -> Lanes<R> {
    let [count, scale, _] = exponent(x + 1.0, FRAC_1_SQRT_2);
    let inverse: Lanes<R> = Lanes::of_bits((2 * Lanes::<R>::BIAS) << Lanes::<R>::FRACTION).sub_bits(scale);
    joined([count, x.mul_add(inverse, inverse - 1.0)])
}

/// ln x as a sum of two numbers, within 2⁻¹¹ ε of its size, for normal positive x. That is enough for a power whose
/// logarithm reaches 708 to lose under ε/2.
///
/// It sums 2 atanh s as `ln` does. The first two terms are kept in two numbers each, and the rest is under 2⁻¹² of the
/// whole. What s lacks counts times the slope, 2(1 + s² + s⁴ + …).
#[cfg_attr(not(unoptimised), inline(always))]
pub(super) fn ln_in_two_parts<R: Register>(x: Lanes<R>) -> [Lanes<R>; 2] {
    if const { tabled::suits::<R>() } {
        return tabled::ln(x);
    }
    let [count, f] = split(x);
    let inverse: Lanes<R> = Lanes::of(1.0).over(f + 2.0);
    let s: Lanes<R> = f * inverse;
    let twice: Lanes<R> = s + s;
    // f − 2s is exact, since the two are within a factor of 2.
    let lacking: Lanes<R> = s.mul_add(f, twice - f) * (inverse * -2.0);
    let [square, square_low] = s.exact_product(s);
    let [cube, cube_low] = s.exact_product(square);
    let [factor, factor_low] = Lanes::of(2.0 / 3.0).ordered_sum(square * square.fit(ATANH_FAR_TAIL));
    let factor_low: Lanes<R> = factor_low + Lanes::by_type(-1.9868215517249155e-8, 3.700743415417188e-17);
    let [second, second_low] = cube.exact_product(factor);
    let [whole, whole_low] = count.exact_product(Lanes::of(LN_2));
    let [atanh, atanh_low] = twice.ordered_sum(second);
    let [high, high_low] = whole.ordered_sum(atanh);
    let from_second: Lanes<R> =
        s.mul_add(square_low, cube_low).mul_add(factor, cube.mul_add(factor_low, second_low));
    let from_first: Lanes<R> = lacking.mul_add(square.mul_add(square, square), lacking);
    [high, (from_first + count.mul_add(ln_2_low(), whole_low)) + (from_second + atanh_low) + high_low]
}
