//! The forms on big floats that MPFR lacks.

use mcr_core::function::named::{Erf, Erfc, Exp};
use rug::Float;
use rug::float::{Constant, Round};

use crate::enclosure::{Enclosure, Target};
use crate::function::circular::enclose_pi;
use crate::function::error_function::big_erf;
use crate::function::narrowing::{around, narrowed};
use crate::function::ring::{Field, Ring};

/// Where MPFR would subtract its own `erf`, ours takes that place.
pub(super) fn erfc(x: &Float, to: Target) -> Float {
    let square: f64 = x.to_f64().powi(2);
    if x.prec() <= 800 || !(square > 1.0 && square < 0.7 * f64::from(to.bits.max(x.prec())) + 8.0) {
        return to.of(x.erfc_ref());
    }
    narrowed(to, |bits| around(x, bits + (1.5 * square) as u32).rising(Erf).neg().shifted(1.0))
}

/// For a large x, the series Σ(−1)ᵏ(2k − 1)!!/(2x²)ᵏ over x√π, whose error lies between 0 and the first term that is left out.
pub(super) fn erfcx(x: &Float, to: Target) -> Float {
    narrowed(to, |bits| {
        let point: Enclosure<Float> = around(x, bits);
        let square: Enclosure<Float> = point.mul(&point);
        if *x < f64::from(bits).sqrt() + 2.0 {
            return point.falling(Erfc).mul(&square.rising(Exp));
        }
        let (mut term, mut sum, mut odd): (Enclosure<Float>, Enclosure<Float>, f64) =
            (point.constant(1.0), point.constant(0.0), 1.0);
        while term.abs().upper << bits > 1 {
            (sum, term, odd) = (sum.add(&term), term.by(-0.5 * odd).divided(&square), odd + 2.0);
        }
        sum.add(&term.hull(&term.constant(0.0))).div(&point).div(&enclose_pi(&point).root(2))
    })
}

/// Newton's method from the doubles' guess, then a bracket that directed roundings confirm. In the tail it solves for ln erfc, which is concave and so converges.
pub(super) fn erfinv(x: &Float, to: Target) -> Float {
    if x.is_zero() || x.is_nan() || *x.as_abs() >= 1 {
        return to
            .of(Float::with_val(2, if x.is_zero() { 0.0 } else { x.clone().atanh().to_f64() }).copysign(x));
    }
    narrowed(to, |bits| {
        let work: u32 = bits.max(x.prec()) + 16;
        let (size, nearest): (Float, Target) =
            (Float::with_val(work, &*x.as_abs()), Target { bits: work, round: Round::Nearest });
        let (rest, half_root): (Float, Float) =
            (1u32 - size.clone(), Float::with_val(work, Constant::Pi).sqrt() >> 1);
        let is_tail: bool = size > 0.5;
        let mut y: Float = if is_tail { (-rest.clone().ln()).sqrt() } else { size.clone() * &half_root };
        for _ in 0..64 {
            let step: Float = match is_tail {
                true => (erfc(&y, nearest) / &rest).ln() * erfcx(&y, nearest),
                false => (&size - big_erf(&y, nearest)) * y.clone().square().exp(),
            } * &half_root;
            y += &step;
            if step.abs() << (work - 8) <= y {
                break;
            }
        }
        let margin: Float = y.clone() >> (work - 12);
        let bracket: Enclosure<Float> = around(&y, work).with(y.clone() - &margin, y + margin);
        let [below, above] =
            bracket.ends().map(|end| if is_tail { end.falling(Erfc).neg() } else { end.rising(Erf) });
        let wanted: Float = if is_tail { -rest } else { size };
        match below.upper <= wanted && wanted <= above.lower {
            true if *x < 0 => bracket.neg(),
            true => bracket,
            false => bracket.unknown(),
        }
    })
}
