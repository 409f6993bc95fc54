//! The beta function of doubles, whose three gamma functions may each be far out of range.

use std::f64::consts::PI;

use super::{fits, is_pole};
use crate::function::ring::{Field, Ring, Scaled};

/// Past this, Γ is taken from Stirling's series.
const FAR: f64 = 160.0;

pub(super) fn float(a: f64, b: f64) -> f64 {
    let ([small, large], [sum, lost]): ([f64; 2], [f64; 2]) = ([a.min(b), a.max(b)], exact_sum(a, b));
    match (small, large) {
        _ if sum.is_nan() || is_pole(a) || is_pole(b) => f64::NAN,
        _ if dwarfs(-small, large) => reflected(large, small),
        (..-1e5, _) => f64::NAN,
        (1.0, other) | (other, 1.0) => other.recip(),
        // B(n, n) is about 4⁻ⁿ.
        (600.0.., _) => 0.0,
        (_, f64::INFINITY) => {
            if small > 0.0 {
                0.0
            } else {
                pxfm::f_tgamma(small) * large
            }
        }
        _ if dwarfs(large, small) || large > 1e5 && large > 8.0 * small.abs() => {
            gamma(small, 0.0).times(&quotient(large, small)).to_f64()
        }
        _ if is_pole(sum) && lost == 0.0 => 0.0,
        _ => gamma(a, 0.0).times(&gamma(b, 0.0)).divided(&gamma(sum, lost)).to_f64(),
    }
}

/// a + b, and what its rounding loses. Taking the larger term first keeps that from overflowing.
fn exact_sum(a: f64, b: f64) -> [f64; 2] {
    let sum: f64 = a + b;
    [sum, if a.abs() < b.abs() { (b - sum) + a } else { (a - sum) + b }]
}

/// sin π(x + `low`), for a `low` under an ulp.
fn sinpi([x, low]: [f64; 2]) -> f64 {
    let (sine, cosine): (f64, f64) = pxfm::f_sincospi(x);
    sine + PI * low * cosine
}

/// Whether `quotient` is accurate. Its exponent is about b²/2x.
fn dwarfs(x: f64, b: f64) -> bool {
    x > FAR && b.abs() < 600f64.min(x / 8.0) && b * b < 4.0 * x
}

/// For a large negative b = −x, where Γ(b)/Γ(a + b) = (1 − a/x)·Γ(x − a)/Γ(x)·sin π(a + b)/sin πb.
fn reflected(a: f64, b: f64) -> f64 {
    let turns: f64 = b % 2.0;
    let factor: f64 = sinpi(exact_sum(a, turns)) / pxfm::f_sinpi(turns) * (1.0 + a / b);
    gamma(a, 0.0).by(factor).divided(&quotient(-b, -a)).to_f64()
}

/// Γ(x)·(e/x)^(x − ½)
fn stirling(x: f64) -> f64 {
    fits::STIRLING.iter().rev().fold(0.0, |sum, coefficient| sum / x + coefficient)
}

/// `base` to the power of `exponent`. With base = 2ᵏ·m, the power of m is taken in pieces that stay in range.
fn power(base: f64, exponent: f64) -> Scaled {
    let (fraction, twos): (f64, i32) = libm::frexp(base);
    let (pieces, whole): (f64, f64) = ((exponent / 1000.0).trunc(), exponent.round());
    let piece: Scaled = pxfm::f_pow(fraction, 1000f64.copysign(pieces)).into();
    let rest: Scaled = Scaled::new(pxfm::f_pow(fraction, whole - 1000.0 * pieces), twos * whole as i32);
    (0..pieces.abs() as i32)
        .fold(rest.by(pxfm::f_pow(base, exponent - whole)), |power, _| power.times(&piece))
}

/// Γ(x + `low`), for |x| < 10⁶ and a `low` under an ulp.
fn gamma(x: f64, low: f64) -> Scaled {
    if x < 0.0 && (x < -FAR || low != 0.0) {
        return Scaled::from(-PI).divided(&gamma(-x, -low).by(x + low).by(sinpi([x, low])));
    }
    let value: Scaled = match x.abs() {
        ..1e-20 => Scaled::from(1.0).over_number(x),
        ..=FAR => pxfm::f_tgamma(x).into(),
        _ => power(x, x - 0.5).times(&Scaled::exp(0.5 - x)).by(stirling(x)),
    };
    if low == 0.0 {
        value
    } else {
        value.plus(&value.by(low / x * (x * pxfm::f_digamma(x.max(1e-20))).max(-1.0)))
    }
}

/// Γ(x)/Γ(x + b) for a large x and |b| < x/8. By Stirling's series it is x⁻ᵇ·exp(b − (x + b − ½)·ln(1 + t)) with t = b/x, where x·(t − ln(1 + t)) is a series.
fn quotient(x: f64, b: f64) -> Scaled {
    let t: f64 = b / x;
    let series: f64 = (2..22).rev().fold(0.0, |sum, power| 1.0 / f64::from(power) - t * sum);
    power(x, -b).times(&Scaled::exp(b * t * series - (b - 0.5) * t.ln_1p())).by(stirling(x) / stirling(x + b))
}
