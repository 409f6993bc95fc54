//! The circular functions. Their kernels are odd and even to the bit.

use std::f64::consts::{FRAC_1_PI, FRAC_2_PI, FRAC_PI_2, PI};

use mcr_core::function::named::{Acos, Cos, Sin, Tan, Tanh};
use num_complex::Complex64 as Z;

use super::forms::beside;
use crate::enclosure::circular::Turn::{self, Passes, Pole, Reaches};
use crate::enclosure::{Enclosure, Endpoint};
use crate::number::complex::quotient;
use crate::simd::{Float, Lanes, Mask, Register};

define! {
    Sin [x] {
        float = x.sin();
        lanes = sin(x, None);
        complex = x.sin();
        bound(round) = beside(Self, pxfm::f_sin, x, round);
        big(to) = to.of(x.sin_ref());
        interval = x.circular(Self, SINE).clamped(-1.0, 1.0);
    }

    Cos [x] {
        float = x.cos();
        lanes = cos(x, None);
        complex = x.cos();
        bound(round) = beside(Self, pxfm::f_cos, x, round);
        big(to) = to.of(x.cos_ref());
        interval = x.circular(Self, COSINE).clamped(-1.0, 1.0);
    }

    Tan [x] {
        float = x.tan();
        lanes = { let [sine, cosine] = sin_cos(x); (sine / cosine, reaches(x)) };
        complex = -Z::I * Tanh::complex([&(Z::I * x)]);
        // A pole is then a zero divisor.
        exact = x.sin() / x.cos();
        bound(round) = beside(Self, pxfm::f_tan, x, round);
        big(to) = to.of(x.tan_ref());
        interval = x.circular(Self, [Passes, Pole, Passes, Pole]);
    }

    Cot [x] {
        float = x.tan().recip();
        complex = quotient(Z::ONE, Tan::complex([&x]));
        exact = x.cos() / x.sin();
        bound(round) = beside(Self, pxfm::f_cot, x, round);
        big(to) = to.of(x.cot_ref());
        interval = x.circular(Self, [Pole, Passes, Pole, Passes]);
    }

    Sec [x] {
        float = x.cos().recip();
        // Far from the real axis one exponential is all of the sine and cosine, and they would overflow.
        complex = if x.im.abs() > 20.0 { 2.0 * (Z::I * x * x.im.signum()).exp() } else { quotient(Z::ONE, x.cos()) };
        exact = x.cos().recip();
        bound(round) = beside(Self, pxfm::f_sec, x, round);
        big(to) = to.of(x.sec_ref());
        interval = x.circular(Self, [Reaches(1.0), Pole, Reaches(-1.0), Pole]);
    }

    Csc [x] {
        float = x.sin().recip();
        complex = if x.im.abs() > 20.0 { -2.0 * Z::I * x.im.signum() * (Z::I * x * x.im.signum()).exp() } else { quotient(Z::ONE, x.sin()) };
        exact = x.sin().recip();
        bound(round) = beside(Self, pxfm::f_csc, x, round);
        big(to) = to.of(x.csc_ref());
        interval = x.circular(Self, [Pole, Reaches(1.0), Pole, Reaches(-1.0)]);
    }
}

/// The sine and the cosine of `x`.
pub(super) fn enclose_waves<E: Endpoint>(x: &Enclosure<E>) -> [Enclosure<E>; 2] {
    [x.circular(Sin, SINE).clamped(-1.0, 1.0), x.circular(Cos, COSINE).clamped(-1.0, 1.0)]
}

const SINE: [Turn; 4] = [Passes, Reaches(1.0), Passes, Reaches(-1.0)];
const COSINE: [Turn; 4] = [Reaches(1.0), Passes, Reaches(-1.0), Passes];

/// π, at the precision of `like`.
pub(super) fn enclose_pi<E: Endpoint>(like: &Enclosure<E>) -> Enclosure<E> {
    like.constant(-1.0).falling(Acos)
}

/// π as a sum of three numbers, in each type. Those of a double are all positive, so that the reduction keeps the sign of a zero.
const PI_PARTS: [(f64, f64); 3] = [
    (PI, PI),
    (-8.742277657347586e-8, 1.224646799147353e-16),
    (-3.4302490200117637e-15, 2.165713347843828e-32),
];

/// (sin r − r)/r³ in r², for |r| ≤ π/2.
const SIN_TAIL: ([f64; 5], [f64; 8]) = (
    [-0.166666672, 0.00833335053, -0.000198431429, 2.7636072e-6, -2.53297241e-8],
    [
        -0.16666666666666666,
        0.008333333333333207,
        -0.00019841269841212544,
        2.7557319211593313e-6,
        -2.5052106906369854e-8,
        1.6058941195050361e-10,
        -7.643026017010077e-13,
        2.7215013349235447e-15,
    ],
);

/// (sin r)/r in r², for |r| ≤ π/4.
const SIN_QUARTER_TURN: ([f64; 4], [f64; 7]) = (
    [1.0, -0.166666523, 0.00833201967, -0.000194967593],
    [
        1.0,
        -0.16666666666666666,
        0.008333333333330946,
        -0.0001984126983675497,
        2.755731610068303e-6,
        -2.5051131455427946e-8,
        1.591810123027412e-10,
    ],
);

/// cos r in r², for |r| ≤ π/4.
const COS_QUARTER_TURN: ([f64; 5], [f64; 8]) = (
    [1.0, -0.5, 0.0416666418, -0.00138871337, 2.44127204e-5],
    [
        1.0,
        -0.5,
        0.041666666666666664,
        -0.0013888888888887395,
        2.4801587298763433e-5,
        -2.7557317270560326e-7,
        2.0876146024689747e-9,
        -1.1382614868556325e-11,
    ],
);

/// Up to here the rounding of x/π moves the reduced argument past its interval by under 10⁻⁶, or 0.016 in `f32`, which the fits
/// allow for.
#[cfg_attr(not(unoptimised), inline(always))]
pub(super) fn reaches<R: Register>(x: Lanes<R>) -> Mask<R> {
    x.abs().at_most(Lanes::by_type(1e5, 1e9))
}

/// x − count·unit·π, where `unit` is 1 or ½.
///
/// For x ≥ 1 both x and count·unit·`PI` are multiples of ε, and their difference is below 2, so the
/// first step is exact. The others round relative to the result, which keeps it accurate near the
/// zeros of the function.
#[cfg_attr(not(unoptimised), inline(always))]
pub(super) fn reduce<R: Register>(x: Lanes<R>, count: Lanes<R>, unit: f64) -> Lanes<R> {
    let mut rest: Lanes<R> = x;
    for (single, double) in PI_PARTS {
        rest = count.mul_add(Lanes::by_type(-unit * single, -unit * double), rest);
    }
    rest
}

#[cfg_attr(not(unoptimised), inline(always))]
pub(super) fn is_slight<R: Register>(low: Lanes<R>) -> Mask<R> {
    low.abs().at_most(Lanes::by_type(0.004, 1e-6))
}

/// 1/π. That of a double is too large by 2⁻⁴² of itself, which spares a test of the argument's size: past 2⁴⁴ the count is always wrong,
/// and [`signed_sine`] sees that. Up to 10⁹ it is wrong for one argument in 10⁴ or fewer.
#[cfg_attr(not(unoptimised), inline(always))]
fn half_turns_a_radian<R: Register>() -> Lanes<R> {
    Lanes::by_type(FRAC_1_PI, FRAC_1_PI * (1.0 + 1.0 / (1u64 << 42) as f64))
}

/// sin r, negated where the lowest bit of `shifted` is set, and where r, which was reduced from `x`, is within the fit's range.
///
/// The fit is about ε/2 too high at the peak, which outweighs the roundings there. So capping it at 1 gives 1 at the float nearest to each peak.
#[cfg_attr(not(unoptimised), inline(always))]
pub(super) fn signed_sine<R: Register>(x: Lanes<R>, r: Lanes<R>, shifted: Lanes<R>) -> (Lanes<R>, Mask<R>) {
    const FARTHEST: f64 = FRAC_PI_2 + 1e-6;
    let (signed, square): (Lanes<R>, Lanes<R>) = (r.xor_bits(shifted.shift_left(Lanes::<R>::SIGN)), r * r);
    // The cube of either zero is +0, so the last term is −0 and leaves the sign alone.
    let sine: Lanes<R> = signed.mul_add(square, 0.0).mul_add(square.fit(SIN_TAIL), signed);
    (sine.capped(1.0), if R::Number::IS_SINGLE { reaches(x) } else { square.at_most(FARTHEST * FARTHEST) })
}

/// sin(x + `low`), from sin(r + kπ) = (−1)ᵏ sin r, and where that holds. The fit allows for a `low` that is [slight](is_slight).
#[cfg_attr(not(unoptimised), inline(always))]
pub(super) fn sin<R: Register>(x: Lanes<R>, low: Option<Lanes<R>>) -> (Lanes<R>, Mask<R>) {
    let shifted: Lanes<R> = x.mul_add(half_turns_a_radian(), Lanes::<R>::ROUNDER);
    let mut r: Lanes<R> = reduce(x, shifted - Lanes::<R>::ROUNDER, 1.0);
    if R::Number::IS_SINGLE {
        r = x.equals(0.0).select(x, r);
    }
    signed_sine(x, if let Some(low) = low { r + low } else { r }, shifted)
}

/// The same for the cosine, from cos(r + (k − ½)π) = (−1)ᵏ sin r.
#[cfg_attr(not(unoptimised), inline(always))]
pub(super) fn cos<R: Register>(x: Lanes<R>, low: Option<Lanes<R>>) -> (Lanes<R>, Mask<R>) {
    let shifted: Lanes<R> = x.abs().mul_add(half_turns_a_radian(), 0.5) + Lanes::<R>::ROUNDER;
    let r: Lanes<R> = reduce(x.abs(), shifted - Lanes::<R>::ROUNDER - 0.5, 1.0);
    signed_sine(x, if let Some(low) = low { r + low.signed_by(x) } else { r }, shifted)
}

/// The sine and cosine of r + kπ/2. An odd k swaps them; bit 1 of k negates the sine, and bit 1 of k + 1
/// the cosine.
#[cfg_attr(not(unoptimised), inline(always))]
pub(super) fn sin_cos<R: Register>(x: Lanes<R>) -> [Lanes<R>; 2] {
    let shifted: Lanes<R> = x.abs().mul_add(FRAC_2_PI, Lanes::<R>::ROUNDER);
    let r: Lanes<R> = reduce(x.abs(), shifted - Lanes::<R>::ROUNDER, 0.5);
    let square: Lanes<R> = r * r;
    let (sine, cosine): (Lanes<R>, Lanes<R>) =
        (r * square.fit(SIN_QUARTER_TURN), square.fit(COS_QUARTER_TURN));
    let (first_bit, second_bit): (Lanes<R>, Lanes<R>) =
        (shifted.shift_left(Lanes::<R>::SIGN), shifted.shift_left(Lanes::<R>::SIGN - 1));
    let is_even: Mask<R> = first_bit.xor_bits(Lanes::of(1.0)).above(0.0);
    [
        is_even.select(sine, cosine).signed_by(second_bit.xor_bits(x)),
        is_even.select(cosine, sine).signed_by(second_bit.xor_bits(first_bit)),
    ]
}
