//! The derivatives yₙ of erfcx, for which yₙ₊₁ = 2x·yₙ + 2n·yₙ₋₁ and y₁ = 2x·y₀ − 2/√π.
//!
//! Their signs alternate, so that recurrence cancels for a positive x. There the ratios rₙ = −yₙ/yₙ₋₁ = 2n/(2x + rₙ₊₁) are taken downward instead. Each yₙ is monotonic.

use std::f64::consts::FRAC_2_SQRT_PI;

use mcr_core::function::LARGEST_DERIVATIVE;
use mcr_core::function::named::Erfcx;
use num_complex::Complex64 as Z;

use super::faddeeva;
use crate::enclosure::monotonic::INFINITY;
use crate::enclosure::{Enclosure, Endpoint};
use crate::function::circular::enclose_pi;
use crate::function::order;
use crate::function::ring::{Field, Ring};

define! {
    ErfcxDerivative [n, x] {
        float = order::derivative(n, x, float);
        complex = order::complex_derivative(n, x, complex);
        enclosure = order::enclosed(n, LARGEST_DERIVATIVE, x, image);
    }
}

fn float(n: i32, x: f64) -> f64 {
    derivative(n, (&x, x), [super::scaled_erfc(x), FRAC_2_SQRT_PI], (0.0, 53))
}

fn complex(n: i32, z: Z) -> Z {
    // Far from the origin the ratios settle quickly in every direction, but for where exp(z²) counts.
    let clearance: f64 = if z.re < 0.0 { -(z * z).re } else { z.norm_sqr() };
    let real: f64 = if clearance > f64::from(50 + 8 * n) { z.norm() } else { z.re };
    derivative(n, (&z, real), [faddeeva::erfcx(z), FRAC_2_SQRT_PI.into()], (Z::ZERO, 53))
}

fn image<E: Endpoint>(n: i32, x: &Enclosure<E>) -> Enclosure<E> {
    if n < 0 {
        return Enclosure::undefined(x.precision);
    }
    let slope: Enclosure<E> = enclose_pi(x).root(2).recip().by(2.0);
    x.between_ends(|x| {
        derivative(
            n,
            (x, x.lower.nearest_double()),
            [x.falling(Erfcx), slope.clone()],
            (x.spanning(0.0, INFINITY), E::bits(x.precision)),
        )
    })
}

/// yₙ at an x of about this `real` part, from y₀ and 2/√π. The error of a `guess` at a far ratio r_k shrinks by exp(−x·√(8k)) or faster.
fn derivative<T: Field>(n: i32, (x, real): (&T, f64), [value, slope]: [T; 2], (guess, bits): (T, u32)) -> T {
    let twice: T = x.by(2.0);
    // Upward it loses about exp(x·√(8n)), which a high precision can spare.
    if real.is_nan()
        || real * f64::from(8 * n).sqrt() < f64::from(bits.saturating_sub(53)) / 16.0 + 1.0
        || n == 0
    {
        let step = |[lower, own]: [T; 2], order: i32| {
            [own.clone(), twice.times(&own).plus(&lower.by(f64::from(2 * order)))]
        };
        let [own, _] = (1..=n).fold([value.clone(), twice.times(&value).minus(&slope)], step);
        return own;
    }
    let lost: f64 = 0.25 * f64::from(bits + 8);
    let top: i32 = (f64::from(n).sqrt() + lost / real + lost.sqrt()).powi(2) as i32 + 2;
    let (mut ratio, mut product): (T, T) = (guess, value);
    for order in (1..=top).rev() {
        ratio = x.number(f64::from(2 * order)).divided(&twice.plus(&ratio));
        if order <= n {
            product = product.times(&ratio).by(-1.0);
        }
    }
    product
}
