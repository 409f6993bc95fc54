//! The reciprocal hyperbolic functions, the logistic function and its integral. Each is written in e^−|x|, which cannot overflow.

use mcr_core::function::named::{Cosh, Exp, Ln1p, Sinh, Tanh};
use num_complex::Complex64 as Z;

use super::exponential::{SATURATED, exp, expm1, reach};
use super::forms::{in_doubles, is_normal};
use super::hyperbolic::{complex_tanh, sinh_cosh};
use super::logarithm::{complex_ln1p, ln1p};
use super::ring::Ring;
use crate::enclosure::monotonic::INFINITY;
use crate::enclosure::{Enclosure, Endpoint};
use crate::number::complex::quotient;
use crate::simd::{Lanes, Register};

/// Past this, one exponential is all of sinh and cosh.
const FAR: f64 = 20.0;

define! {
    Coth [x] {
        float = in_doubles(|x| x.tanh().recip(), x);
        lanes = ((Lanes::of(2.0) / expm1((x + x).abs().lesser(SATURATED)) + 1.0).signed_by(x), is_normal(x.abs()));
        complex = quotient(Z::ONE, complex_tanh(x));
        exact = x.tanh().recip();
        enclosure = x.rising(Tanh).clamped(-1.0, 1.0).recip();
    }

    Sech [x] {
        float = in_doubles(sech, x);
        lanes = { let (small, within) = exp(-x.abs()); ((small + small).over(small.mul_add(small, 1.0)), within & x.abs().at_most(reach())) };
        complex = if x.re.abs() > FAR { 2.0 * (-x * x.re.signum()).exp() } else { quotient(Z::ONE, x.cosh()) };
        enclosure = x.abs().rising(Cosh).clamped(1.0, INFINITY).recip();
    }

    Csch [x] {
        float = in_doubles(|x| if x.abs() > FAR { sech(x).copysign(x) } else { x.sinh().recip() }, x);
        lanes = ((Lanes::of(1.0) / sinh_cosh(x.abs())[0]).signed_by(x), x.abs().at_most(reach()));
        complex = if x.re.abs() > FAR { 2.0 * x.re.signum() * (-x * x.re.signum()).exp() } else { quotient(Z::ONE, x.sinh()) };
        exact = x.sinh().recip();
        enclosure = x.rising(Sinh).recip();
    }

    Logistic [x] {
        float = in_doubles(|x| { let small: f64 = (-x.abs()).exp(); (if x < 0.0 { small } else { 1.0 }) / (1.0 + small) }, x);
        lanes = { let (small, within) = exp(-x.abs()); (x.less(0.0).select(small, 1.0) / (small + 1.0), within) };
        complex = if x.re < 0.0 { quotient(x.exp(), 1.0 + x.exp()) } else { quotient(Z::ONE, 1.0 + (-x).exp()) };
        enclosure = x.by(-1.0).rising(Exp).shifted(1.0).recip();
    }

    Softplus [x] {
        float = in_doubles(|x| x.max(0.0) + (-x.abs()).exp().ln_1p(), x);
        lanes = { let (small, within) = exp(-x.abs()); (x.greater(0.0) + ln1p(small), within) };
        complex = complex_softplus(x);
        enclosure = x.between_ends(softplus);
    }
}

fn sech(x: f64) -> f64 {
    let small: f64 = (-x.abs()).exp();
    2.0 * small / (1.0 + small * small)
}

fn softplus<E: Endpoint>(x: &Enclosure<E>) -> Enclosure<E> {
    x.max(&x.constant(0.0)).add(&x.abs().neg().rising(Exp).rising(Ln1p))
}

/// The principal logarithm of 1 + eᶻ.
fn complex_softplus(z: Z) -> Z {
    if z.re > SATURATED { Z::new(z.re, z.im.sin().atan2(z.im.cos())) } else { complex_ln1p(z.exp()) }
}
