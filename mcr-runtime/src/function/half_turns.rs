//! sin πx and cos πx, which are exact at the multiples of ½.

use std::f64::consts::PI;

use num_complex::Complex64 as Z;

use super::order::holds_whole;
use super::ring::Ring;
use crate::enclosure::endpoint::widened;
use crate::enclosure::{Enclosure, Endpoint, Round, Rounded};
use crate::function::forms::in_doubles;
use crate::simd::{Lanes, Mask, Register};

define! {
    Sinpi [x] {
        float = in_doubles(pxfm::f_sinpi, x);
        lanes = sinpi(x);
        complex = complex_waves(x)[0];
        bound(round) = bound(pxfm::f_sinpi, x, round);
        big(to) = to.of(x.sin_pi_ref());
        interval = image(Self, x, 0.5);
    }

    Cospi [x] {
        float = in_doubles(|x| pxfm::f_cospi(x) + 0.0, x);
        lanes = cospi(x);
        complex = complex_waves(x)[1];
        bound(round) = bound(pxfm::f_cospi, x, round);
        big(to) = to.of(x.cos_pi_ref());
        interval = image(Self, x, 0.0);
    }
}

/// ((sin πr)/r − π)/r² in r², for |r| ≤ ½.
#[rustfmt::skip]
const TAIL: [f64; 8] = [
    -5.16771278004997, 2.55016403987734, -0.5992645293203435, 0.08214588659676154, -0.0073704307197400174, 0.0004663008747334139,
    -2.1906203454074582e-5, 7.725763588340914e-7,
];

/// Both functions.
pub(super) fn complex_waves(z: Z) -> [Z; 2] {
    let ((sine, cosine), height): ((f64, f64), f64) = (pxfm::f_sincospi(z.re), PI * z.im);
    [
        Z::new(sine * height.cosh(), cosine * height.sinh()),
        Z::new(cosine * height.cosh(), -sine * height.sinh()),
    ]
}

fn bound(nearest: fn(f64) -> f64, x: f64, round: Round) -> f64 {
    if x % 0.5 == 0.0 { nearest(x) } else { widened(nearest(x), round) }
}

/// The image of a wave that has a crest at `crest`.
fn image<E: Endpoint>(wave: impl Rounded<1>, x: &Enclosure<E>, crest: f64) -> Enclosure<E> {
    if !x.is_empty() && !x.is_bounded() {
        return x.spanning(-1.0, 1.0);
    }
    let meets = |place: f64| !x.is_point() && holds_whole(&x.shifted(-place).by(0.5));
    let extremes = [(crest, 1.0), (crest + 1.0, -1.0)].into_iter().filter(|&(place, _)| meets(place));
    extremes
        .fold(x.between_ends(|end| end.rising(wave)), |range, (_, extreme)| range.hull(&x.constant(extreme)))
        .clamped(-1.0, 1.0)
}

/// For x = k + r ≥ 0 with |r| ≤ ½, it is the sine of πr or of π(½ − |r|), negated for an odd k. A zero comes out as +0.
#[cfg_attr(not(unoptimised), inline(always))]
fn wave<R: Register>(x: Lanes<R>, is_cosine: bool) -> (Lanes<R>, Mask<R>) {
    let shifted: Lanes<R> = x + Lanes::<R>::ROUNDER;
    let rest: Lanes<R> = x - (shifted - Lanes::<R>::ROUNDER);
    let r: Lanes<R> = if is_cosine { Lanes::of(0.5) - rest.abs() } else { rest };
    let square: Lanes<R> = r * r;
    let sine: Lanes<R> = r.mul_add(PI, r * square.mul_add(square.polynomial(TAIL), 1.2246467991473532e-16));
    let sine: Lanes<R> = square.equals(0.25).select(r + r, sine.capped(1.0));
    (sine.xor_bits(shifted.shift_left(Lanes::<R>::SIGN)) + 0.0, x.at_most(1e15))
}

#[cfg_attr(not(unoptimised), inline(always))]
pub(super) fn sinpi<R: Register>(x: Lanes<R>) -> (Lanes<R>, Mask<R>) {
    let (value, within) = wave(x.abs(), false);
    (value.signed_by(x), within)
}

#[cfg_attr(not(unoptimised), inline(always))]
pub(super) fn cospi<R: Register>(x: Lanes<R>) -> (Lanes<R>, Mask<R>) {
    wave(x.abs(), true)
}
