//! The complex forms: Stirling's series, after a shift away from the origin or a reflection.

use std::f64::consts::{PI, TAU};

use num_complex::Complex64 as Z;

use super::polygamma::BERNOULLI;
use crate::function::half_turns::complex_waves;
use crate::function::logarithm::complex_ln1p;
use crate::number::complex::quotient;

/// From this real part, or this far from the real axis, the series is within ε.
const FAR: f64 = 10.0;

fn is_far(z: Z) -> bool {
    !(z.re < FAR && z.im.abs() < FAR)
}

/// Σ B₂ₖ/(`divisor`(2k)·z²ᵏ⁻²)
fn series(z: Z, divisor: fn(f64) -> f64) -> Z {
    let inverse: Z = quotient(Z::ONE, z);
    let term =
        |(place, (above, below)): (usize, &(f64, f64))| above / (below * divisor(2.0 * (place + 1) as f64));
    BERNOULLI.iter().enumerate().rev().fold(Z::ZERO, |sum, entry| sum * inverse * inverse + term(entry))
}

/// What Stirling's series adds to his formula for ln Γ.
fn correction(z: Z) -> Z {
    quotient(series(z, |even| even * (even - 1.0)), z)
}

/// The branch that is continuous off the negative axis, with Hare's count of the turns of a reflection.
pub(super) fn ln_gamma(z: Z) -> Z {
    match z {
        Z { re: 0.0.., im: 0.0 } => super::ln_gamma(z.re).into(),
        Z { re, im: 0.0 } => Z::new(pxfm::f_lgamma(re), PI * re.floor()),
        _ if is_far(z) => (z - 0.5) * z.ln() - z + 0.5 * TAU.ln() + correction(z),
        Z { re: ..0.0, .. } => {
            let turns: f64 = TAU.copysign(z.im) * (0.5 * z.re + 0.25).floor();
            let sine: Z = complex_waves(z)[0];
            // At a quarter turn the count and the logarithm must take one side of the cut.
            let sine: Z = if sine.im == 0.0 { Z::new(sine.re, 0f64.copysign(z.im)) } else { sine };
            Z::new(PI.ln(), turns) - sine.ln() - ln_gamma(1.0 - z)
        }
        _ => ln_gamma(z + 1.0) - z.ln(),
    }
}

pub(super) fn gamma(z: Z) -> Z {
    match z {
        Z { re, im: 0.0 } => pxfm::f_tgamma(re).into(),
        Z { re: -10.0.., .. } if !is_far(z) => quotient(gamma(z + 1.0), z),
        _ => ln_gamma(z).exp(),
    }
}

pub(super) fn digamma(z: Z) -> Z {
    match z {
        Z { re, im: 0.0 } => pxfm::f_digamma(re).into(),
        _ if is_far(z) => z.ln() - quotient(0.5 + quotient(series(z, |even| even), z), z),
        Z { re: ..0.0, .. } => {
            let [sine, cosine] = complex_waves(z);
            digamma(1.0 - z) - PI * quotient(cosine, sine)
        }
        _ => digamma(z + 1.0) - quotient(Z::ONE, z),
    }
}

pub(super) fn beta(a: Z, b: Z) -> Z {
    if a.im == 0.0 && b.im == 0.0 {
        return super::beta::float(a.re, b.re).into();
    }
    let (large, small): (Z, Z) = if a.norm() < b.norm() { (b, a) } else { (a, b) };
    let sum: Z = a + b;
    // In Stirling's series the large terms of the two logarithms cancel exactly, unless the cut lies between them.
    let by_series: bool = is_far(large)
        && is_far(sum)
        && small.norm() < 0.5 * large.norm()
        && (large.re > 0.0 || large.im * sum.im > 0.0);
    let ratio: Z = match by_series {
        true => {
            small - small * large.ln() - (sum - 0.5) * complex_ln1p(quotient(small, large))
                + correction(large)
                - correction(sum)
        }
        false => ln_gamma(large) - ln_gamma(sum),
    };
    (ln_gamma(small) + ratio).exp()
}
