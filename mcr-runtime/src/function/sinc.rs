//! (sin x)/x and its derivatives sₙ.
//!
//! Differentiating x·s₀ = sin x gives x·sₙ + n·sₙ₋₁ = sin⁽ⁿ⁾x. That is stable upward for n ≤ |x|, and downward for n > |x|, where it has no quotient by x.
//! As sₙ is the integral of tⁿ·cos(xt + nπ/2) over 0 ≤ t ≤ 1, it lies within 1/(n + 1) and within 2/|x|.

use mcr_core::function::LARGEST_DERIVATIVE;
use num_complex::Complex64 as Z;

use super::circular::{enclose_waves, sin};
use super::forms::in_doubles;
use super::order;
use super::ring::{Field, Ring};
use crate::enclosure::{Enclosure, Endpoint};
use crate::simd::{Lanes, Register};

define! {
    Sinc [x] {
        float = in_doubles(|x| if x == 0.0 { 1.0 } else if x.is_infinite() { 0.0 } else { x.sin() / x }, x);
        lanes = { let (sine, within) = sin(x, None); (x.equals(0.0).select(1.0, sine / x), within) };
        complex = complex(0, x);
        enclosure = image(0, x).max(&x.abs().mul(&x.abs()).over_number(-6.0).shifted(1.0)).clamped(-0.2173, 1.0);
    }

    SincDerivative [n, x] {
        float = order::derivative(n, x, float);
        complex = order::complex_derivative(n, x, complex);
        enclosure = order::enclosed(n, LARGEST_DERIVATIVE, x, image);
    }
}

fn float(n: i32, x: f64) -> f64 {
    if x.is_infinite() { 0.0 } else { derivative(n, (&x, x.abs()), x.sin_cos().into(), (0.0, 53)) }
}

fn complex(n: i32, z: Z) -> Z {
    derivative(n, (&z, z.norm()), [z.sin(), z.cos()], (Z::ZERO, 53))
}

/// sₙ at an x of about this `size`, from its sine and cosine. A `guess` at a far higher derivative has shrunk by `bits` bits when it arrives.
fn derivative<T: Field>(n: i32, (x, size): (&T, f64), waves: [T; 2], (guess, bits): (T, u32)) -> T {
    let wave = |order: i32| waves[order as usize % 2].by(order::parity(order / 2));
    if size > f64::from(n) || size.is_nan() {
        return (1..=n)
            .fold(wave(0).divided(x), |lower, order| wave(order).minus(&lower.by(order.into())).divided(x));
    }
    // The extra bits keep an odd derivative accurate near zero.
    let (mut top, mut shrunk): (i32, f64) = (n + 2, 0.0);
    while shrunk < f64::from(bits + 8) {
        top += 1;
        shrunk += (f64::from(top) / size).log2();
    }
    (n + 1..=top)
        .rev()
        .fold(guess, |higher, order| wave(order).minus(&x.times(&higher)).over_number(order.into()))
}

fn image<E: Endpoint>(n: i32, x: &Enclosure<E>) -> Enclosure<E> {
    if n < 0 || x.is_empty() {
        return Enclosure::undefined(x.precision);
    }
    let at = |x: &Enclosure<E>| {
        derivative(
            n,
            (x, x.upper.nearest_double().abs()),
            enclose_waves(x),
            (x.spanning(-1.0, 1.0), E::bits(x.precision)),
        )
    };
    let most = |order: i32| {
        let near: Enclosure<E> = x.constant(1.0).over_number((order + 1).into());
        if x.holds(0.0) { near } else { near.min(&x.abs().recip().by(if order == 0 { 1.0 } else { 2.0 })) }
    };
    x.near_chord(at, || most(n + 2)).no_larger_than(&most(n))
}
