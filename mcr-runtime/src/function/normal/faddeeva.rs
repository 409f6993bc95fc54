//! erfcx, erfc and erf of a complex number.
//!
//! For Re z ≥ 0, erfcx z = (z/π)·∫exp(−t²)/(z² + t²) dt. The trapezoidal rule with the step h errs by exp(−π²/h²), but for the poles at ±iz, whose residues
//! are added (Chiarella and Reichel). Of the rule on multiples of h and that on the midpoints, the one that keeps further from those poles is taken.

use std::f64::consts::{FRAC_2_SQRT_PI, PI};

use num_complex::Complex64 as Z;

use crate::number::complex::quotient;

const STEP: f64 = 0.5;

/// exp(−t²) is below 10⁻²⁰ past this many steps.
const STEPS: u8 = 14;

pub(super) fn erfcx(z: Z) -> Z {
    if z.im == 0.0 {
        return super::scaled_erfc(z.re).into();
    }
    if z.re < 0.0 {
        return 2.0 * bell(z, 1.0) - erfcx(-z);
    }
    if z.l1_norm() > 1e9 {
        return quotient((1.0 / PI.sqrt()).into(), z);
    }
    let takes_midpoints: bool = !(0.25..0.75).contains(&(z.im.abs() / STEP).fract());
    let term = |count: u8| {
        let t: f64 = STEP * (f64::from(count) + if takes_midpoints { 0.5 } else { 0.0 });
        (if t == 0.0 { 1.0 } else { 2.0 }) * (-t * t).exp()
            / (Z::new(z.re, z.im + t) * Z::new(z.re, z.im - t))
    };
    let sum: Z = (0..STEPS).rev().map(term).sum::<Z>() * z * (STEP / PI);
    if z.re >= PI / STEP {
        return sum;
    }
    let turn: Z = (2.0 * PI / STEP * Z::new(z.re, z.im % STEP)).exp();
    sum + quotient(2.0 * bell(z, 1.0), if takes_midpoints { 1.0 + turn } else { 1.0 - turn })
}

pub(super) fn erfc(z: Z) -> Z {
    match z {
        Z { re, im: 0.0 } => pxfm::f_erfc(re).into(),
        Z { re: ..0.0, .. } => 2.0 - erfc(-z),
        _ => erfcx(z) * bell(z, -1.0),
    }
}

/// Near zero, where 1 − erfc z cancels, it is the sum of (2/√π)·z·(−z²)ᵏ/(k!·(2k + 1)).
pub(in crate::function) fn erf(z: Z) -> Z {
    match z {
        Z { re, im: 0.0 } => libm::erf(re).into(),
        _ if z.norm() < 1.0 => {
            (0..20)
                .rev()
                .map(f64::from)
                .fold(Z::ZERO, |sum, k| (2.0 * k + 1.0).recip() - sum * z * z / (k + 1.0))
                * z
                * FRAC_2_SQRT_PI
        }
        Z { re: ..0.0, .. } => erfc(-z) - 1.0,
        _ => 1.0 - erfc(z),
    }
}

/// exp(`sign`·z²)
fn bell(z: Z, sign: f64) -> Z {
    (sign * Z::new((z.re - z.im) * (z.re + z.im), 2.0 * z.re * z.im)).exp()
}
