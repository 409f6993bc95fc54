//! The gamma function and its kin. `ln_gamma` of a real number is ln |Γ|.

mod beta;
mod complex;
mod fits;
mod images;
mod lanes;
mod polygamma;

use mcr_core::function::named::Factorial;

use super::forms::{beside, in_doubles};
use crate::enclosure::endpoint::widened;
use crate::simd::{Float, Lanes, Register};

define! {
    Gamma [x] {
        float = in_doubles(pxfm::f_tgamma, x);
        lanes = lanes::gamma(x);
        complex = complex::gamma(x);
        bound(round) = if x >= 1.0 && x.fract() == 0.0 { Factorial.bound([&(x - 1.0)], round) } else { widened(pxfm::f_tgamma(x), round) };
        big(to) = to.of(x.gamma_ref());
        interval = images::gamma(x);
    }

    LnGamma [x] {
        float = in_doubles(ln_gamma, x);
        lanes = lanes::ln_gamma(x);
        complex = complex::ln_gamma(x);
        bound(round) = match x {
            2.0 => 0.0,
            HUGE.. => widened(widened(ln_gamma(x), round), round),
            _ => beside(Self, ln_gamma, x, round),
        };
        big(to) = { let mut value: rug::Float = rug::Float::with_val(to.bits.max(x.prec()), x); value.ln_abs_gamma_round(to.round); to.of(value) };
        interval = images::ln_gamma(x);
    }

    Digamma [x] {
        float = in_doubles(pxfm::f_digamma, x);
        lanes = lanes::digamma(x);
        complex = complex::digamma(x);
        bound(round) = widened(pxfm::f_digamma(x), round);
        big(to) = to.of(x.digamma_ref());
        interval = images::digamma(x);
    }

    Beta [a, b] {
        float = in_doubles(|a| beta::float(a, b.to_f64()), a);
        lanes = lanes::beta(a, b);
        complex = complex::beta(a, b);
        enclosure = images::beta(a, b);
    }
}

/// From here on, `pxfm` may overflow on the way, and ln Γ is x·(ln x − 1).
const HUGE: f64 = 1e290;

fn ln_gamma(x: f64) -> f64 {
    if x >= HUGE { x * (pxfm::f_log(x) - 1.0) } else { pxfm::f_lgamma(x) }
}

/// Whether Γ has a pole at `x`.
fn is_pole(x: f64) -> bool {
    x <= 0.0 && x.fract() == 0.0
}
