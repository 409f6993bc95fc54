//! Functions of doubles whose value is the sum of two doubles. The precise variant writes all others in terms of these and the logarithm.
//!
//! Each takes a sixteenth of its period or its binade from a table in two parts, and sums a short Taylor series. The linear term is
//! kept exactly and the rest is under 2⁻⁶ of the result, which leaves an error below ε/100, or ε/24 for a wave.

use std::f64::consts::{FRAC_PI_2, LN_2, LOG2_E, PI};

use super::exponential;
use crate::simd::Float;
use crate::simd::{Lanes, Mask, Register};

/// Past this, the low part of an exponential would underflow.
pub(crate) const EXP_REACH: f64 = 700.0;

/// Past this, the count of sixteenths is too far from the quotient.
pub(crate) const WAVE_REACH: f64 = 1e12;

/// π − `PI`
const PI_LOW: f64 = 1.2246467991473532e-16;

/// 2^(k/16)
#[allow(clippy::approx_constant, reason = "a table")]
pub(super) const POWERS: [[f64; 16]; 2] = [
    [
        1.0,
        1.0442737824274138,
        1.0905077326652577,
        1.1387886347566916,
        1.189207115002721,
        1.241857812073484,
        1.2968395546510096,
        1.3542555469368927,
        1.4142135623730951,
        1.4768261459394993,
        1.5422108254079407,
        1.6104903319492543,
        1.681792830507429,
        1.7562521603732995,
        1.8340080864093424,
        1.9152065613971474,
    ],
    [
        0.0,
        8.551889705537965e-17,
        -3.046782079812471e-17,
        8.912812676025408e-17,
        3.982015231465646e-17,
        4.658027591836937e-17,
        2.5382502794888315e-17,
        7.70094837980299e-17,
        -9.667293313452913e-17,
        -3.483994556892796e-17,
        7.949834809697621e-17,
        2.4707192569797888e-17,
        8.199010020581497e-17,
        2.960140695448873e-17,
        3.283107224245627e-17,
        -1.0619946056195963e-16,
    ],
];

/// sin(kπ/16)
#[allow(clippy::approx_constant, reason = "a table")]
const SINES: [[f64; 16]; 2] = [
    [
        0.0,
        0.19509032201612828,
        0.3826834323650898,
        0.5555702330196022,
        0.7071067811865476,
        0.8314696123025452,
        0.9238795325112867,
        0.9807852804032304,
        1.0,
        0.9807852804032304,
        0.9238795325112867,
        0.8314696123025452,
        0.7071067811865476,
        0.5555702330196022,
        0.3826834323650898,
        0.19509032201612828,
    ],
    [
        0.0,
        -7.991079068461731e-18,
        -1.0050772696461588e-17,
        4.709410940561677e-17,
        -4.833646656726457e-17,
        1.4073856984728024e-18,
        1.7645047084336677e-17,
        1.8546939997825006e-17,
        0.0,
        1.8546939997825006e-17,
        1.7645047084336677e-17,
        1.4073856984728024e-18,
        -4.833646656726457e-17,
        4.709410940561677e-17,
        -1.0050772696461588e-17,
        -7.991079068461731e-18,
    ],
];

/// cos(kπ/16)
#[allow(clippy::approx_constant, reason = "a table")]
const COSINES: [[f64; 16]; 2] = [
    [
        1.0,
        0.9807852804032304,
        0.9238795325112867,
        0.8314696123025452,
        0.7071067811865476,
        0.5555702330196022,
        0.3826834323650898,
        0.19509032201612828,
        0.0,
        -0.19509032201612828,
        -0.3826834323650898,
        -0.5555702330196022,
        -0.7071067811865476,
        -0.8314696123025452,
        -0.9238795325112867,
        -0.9807852804032304,
    ],
    [
        0.0,
        1.8546939997825006e-17,
        1.7645047084336677e-17,
        1.4073856984728024e-18,
        -4.833646656726457e-17,
        4.709410940561677e-17,
        -1.0050772696461588e-17,
        -7.991079068461731e-18,
        0.0,
        7.991079068461731e-18,
        1.0050772696461588e-17,
        -4.709410940561677e-17,
        4.833646656726457e-17,
        -1.4073856984728024e-18,
        -1.7645047084336677e-17,
        -1.8546939997825006e-17,
    ],
];

/// atan(k/16)
const ARCS: [[f64; 16]; 2] = [
    [
        0.0,
        0.06241880999595735,
        0.12435499454676144,
        0.18534794999569476,
        0.24497866312686414,
        0.3028848683749714,
        0.35877067027057225,
        0.4124104415973873,
        0.4636476090008061,
        0.5123894603107377,
        0.5585993153435624,
        0.6022873461349642,
        0.6435011087932844,
        0.6823165548747481,
        0.7188299996216245,
        0.7531512809621944,
    ],
    [
        0.0,
        -1.5490756308295046e-18,
        -3.1253241424539383e-18,
        4.180692268843079e-18,
        1.0698755618734451e-17,
        -1.1010827903001369e-17,
        -2.4623815582638635e-17,
        -1.587652227770689e-17,
        2.2698777452961687e-17,
        -2.5462781472855804e-17,
        -5.4556305485916264e-18,
        2.950430737228402e-17,
        1.5834785051444286e-17,
        6.943223671560008e-18,
        -2.1478388444456983e-17,
        -2.4256934659182068e-17,
    ],
];

/// (eʳ − 1 − r)/r², by Taylor.
pub(super) const EXP_TAIL: [f64; 6] =
    [1.0 / 2.0, 1.0 / 6.0, 1.0 / 24.0, 1.0 / 120.0, 1.0 / 720.0, 1.0 / 5040.0];

/// The entry that the low bits of `index` choose.
#[cfg_attr(not(unoptimised), inline(always))]
pub(super) fn look_up<R: Register>(table: &[f64; 16], index: Lanes<R>) -> Lanes<R> {
    assert!(!R::Number::IS_SINGLE);
    Lanes(index.0.look_up(bytemuck::cast_ref(table)))
}

/// The same in two parts.
#[cfg_attr(not(unoptimised), inline(always))]
pub(super) fn entry<R: Register>(table: &[[f64; 16]; 2], index: Lanes<R>) -> [Lanes<R>; 2] {
    [look_up(&table[0], index), look_up(&table[1], index)]
}

/// x/ln 2 to the nearest sixteenth. The first result has that and `bias` in its low bits, counted in sixteenths, and the second is the number.
#[cfg_attr(not(unoptimised), inline(always))]
pub(super) fn sixteenths<R: Register>(x: Lanes<R>, bias: f64) -> [Lanes<R>; 2] {
    let rounder: f64 = Lanes::<R>::ROUNDER / 16.0 + bias;
    let shifted: Lanes<R> = x.mul_add(LOG2_E, rounder);
    [shifted, shifted - rounder]
}

/// `term` + `factor`·`r` in two parts, where `term` is zero or within a factor of 2 of the sum.
#[cfg_attr(not(unoptimised), inline(always))]
pub(super) fn linear<R: Register>(term: Lanes<R>, factor: Lanes<R>, r: Lanes<R>) -> [Lanes<R>; 2] {
    let high: Lanes<R> = factor.mul_add(r, term);
    [high, factor.mul_add(r, term - high)]
}

#[cfg_attr(not(unoptimised), inline(always))]
pub(super) fn exp<R: Register>(x: Lanes<R>) -> ([Lanes<R>; 2], Mask<R>) {
    let [shifted, count] = sixteenths(x, 1023.0);
    // The first is exact, and the second is below 2⁻⁴⁵.
    let (r, r_low): (Lanes<R>, Lanes<R>) = (count.mul_add(-LN_2, x), count * -exponential::LN_2_LOW);
    let whole: Lanes<R> = r + r_low;
    let series: Lanes<R> = whole.polynomial(EXP_TAIL);
    let [power, power_low] = entry(&POWERS, shifted);
    let [high, lost] = linear(power, power, r);
    let [high, low] = high.ordered_sum(
        power.mul_add((whole * whole).mul_add(series, r_low), power_low.mul_add(r, power_low) + lost),
    );
    let scale: Lanes<R> = shifted.shift_right(4).shift_left(52);
    let ([high, low], within) = ([high * scale, low * scale], x.abs().at_most(EXP_REACH));
    if within.everywhere() {
        return ([high, low], within);
    }
    let vanishes: Mask<R> = exponential::vanishes(x);
    ([vanishes.select(0.0, high), vanishes.select(0.0, low)], within | vanishes)
}

/// sin(x + `x_low` + `lead`·π/16), by the addition theorem, for |`x_low`| ≤ 2⁻¹⁰. Two parts of π leave an error of 2⁻¹⁰⁵·|x| in the argument.
#[cfg_attr(not(unoptimised), inline(always))]
pub(super) fn wave<R: Register>(x: Lanes<R>, x_low: Lanes<R>, lead: f64) -> ([Lanes<R>; 2], Mask<R>) {
    let biased: f64 = Lanes::<R>::ROUNDER + lead;
    let shifted: Lanes<R> = x.mul_add(16.0 / PI, biased);
    let count: Lanes<R> = shifted - biased;
    let [r, r_low] = count.mul_add(-PI / 16.0, x).exact_sum(count.mul_add(-PI_LOW / 16.0, x_low));
    let square: Lanes<R> = r * r;
    let odd: Lanes<R> = r
        * square
        * square.polynomial([-1.0 / 6.0, 1.0 / 120.0, -1.0 / 5040.0, 1.0 / 362_880.0, -1.0 / 39_916_800.0]);
    let even: Lanes<R> = square
        * square.polynomial([-1.0 / 2.0, 1.0 / 24.0, -1.0 / 720.0, 1.0 / 40_320.0, -1.0 / 3_628_800.0]);
    let ([sine, sine_low], [cosine, cosine_low]) = (entry(&SINES, shifted), entry(&COSINES, shifted));
    let [high, lost] = linear(sine, cosine, r);
    let small: Lanes<R> = (-sine).mul_add(r, cosine).mul_add(r_low, cosine_low.mul_add(r, sine_low) + lost);
    let [high, low] = high.ordered_sum(sine.mul_add(even, cosine.mul_add(odd, small)));
    let sign: Lanes<R> = shifted.shift_left(59);
    ([high.signed_by(sign), low.signed_by(sign)], x.abs().at_most(WAVE_REACH))
}

/// With a ≤ m the two magnitudes and c = k/16 near a/m, atan(a/m) = atan c + atan((a − c·m)/(m + c·a)). The numerator is exact, since k is
/// rounded a little low and so is 0 unless a > m/32.
#[cfg_attr(not(unoptimised), inline(always))]
pub(super) fn atan2<R: Register>(y: Lanes<R>, x: Lanes<R>) -> ([Lanes<R>; 2], Mask<R>) {
    let (across, along): (Lanes<R>, Lanes<R>) = (y.abs(), x.abs());
    let (least, most): (Lanes<R>, Lanes<R>) = (across.lesser(along), across.greater(along));
    let rough: Lanes<R> = Lanes(most.0.inverse_estimate());
    let shifted: Lanes<R> = (least * rough).mul_add(16.0, -0.001).lesser(15.0) + Lanes::<R>::ROUNDER;
    let c: Lanes<R> = (shifted - Lanes::<R>::ROUNDER) * (1.0 / 16.0);
    let (numerator, [divisor, divisor_low]) = ((-c).mul_add(most, least), linear(most, c, least));
    let inverse: Lanes<R> = Lanes::of(1.0).over(divisor);
    let u: Lanes<R> = numerator * inverse;
    let u_low: Lanes<R> = (-u).mul_add(divisor_low, (-u).mul_add(divisor, numerator)) * inverse;
    let square: Lanes<R> = u * u;
    let series: Lanes<R> = square.polynomial([-1.0 / 3.0, 1.0 / 5.0, -1.0 / 7.0, 1.0 / 9.0, -1.0 / 11.0]);
    let [arc, arc_low] = entry(&ARCS, shifted);
    let [angle, lost] = arc.ordered_sum(u);
    let rest: Lanes<R> = square.mul_add(u.mul_add(series, -u_low), u_low + arc_low + lost);
    // The octant: the result is `quarters`·π/2 ± the angle.
    let is_steep: Mask<R> = across.above(along);
    let quarters: Lanes<R> = is_steep.select(1.0, x.less(0.0).select(2.0, 0.0));
    let sign: Lanes<R> = is_steep.select(-1.0, 1.0);
    let sign: Lanes<R> = x.less(0.0).select(-sign, sign);
    let [high, lost] = (quarters * FRAC_PI_2).ordered_sum(angle * sign);
    let [high, low] = high.ordered_sum(rest.mul_add(sign, quarters.mul_add(PI_LOW / 2.0, lost)));
    ([high.signed_by(y), low.signed_by(y)], super::forms::is_moderate(across + along))
}
