//! The hyperbolic functions and their inverses.
//!
//! `std`'s `asinh` overflows near the largest double, its `atanh` loses digits near −1, and its `acosh` near 1. `libm`'s `acosh` gives a number below −1.

use mcr_core::function::named::Asin;
use num_complex::Complex64 as Z;

use super::exponential::{SATURATED, expm1, reach, reduce};
use super::forms::{beside, in_doubles, is_modest, turned};
use super::logarithm::{complex_ln1p, ln1p};
use super::roots::complex_sqrt;
use crate::enclosure::monotonic::{Domain, EVERYWHERE, INFINITY};
use crate::number::complex::quotient;
use crate::simd::{Lanes, Register};

define! {
    Sinh [x] {
        float = x.sinh();
        lanes = (sinh_cosh(x.abs())[0].signed_by(x), x.abs().at_most(reach()));
        complex = x.sinh();
        bound(round) = beside(Self, pxfm::f_sinh, x, round);
        big(to) = to.of(x.sinh_ref());
        interval = x.within(EVERYWHERE).rising(Self);
    }

    Cosh [x] {
        float = x.cosh();
        lanes = (sinh_cosh(x.abs())[1], x.abs().at_most(reach()));
        complex = x.cosh();
        bound(round) = beside(Self, pxfm::f_cosh, x, round);
        big(to) = to.of(x.cosh_ref());
        interval = x.abs().rising(Self).clamped(1.0, INFINITY);
    }

    Tanh [x] {
        float = x.tanh();
        lanes = (tanh(x.abs()).signed_by(x), x.equals(x));
        complex = complex_tanh(x);
        bound(round) = beside(Self, pxfm::f_tanh, x, round);
        big(to) = to.of(x.tanh_ref());
        interval = x.within(EVERYWHERE).rising(Self).clamped(-1.0, 1.0);
    }

    Asinh [x] {
        float = in_doubles(libm::asinh, x);
        lanes = (asinh(x.abs()).signed_by(x), is_modest(x.abs()));
        complex = turned(Asin, x);
        bound(round) = beside(Self, pxfm::f_asinh, x, round);
        big(to) = to.of(x.asinh_ref());
        interval = x.within(EVERYWHERE).rising(Self);
    }

    Acosh [x] {
        float = in_doubles(|x| if x >= 1.0 { libm::acosh(x) } else { f64::NAN }, x);
        lanes = (acosh(x), x.at_least(1.0) & is_modest(x));
        // Kahan's formula.
        complex = {
            let [below, above] = [-1.0, 1.0].map(|one| complex_sqrt(Z::new(x.re + one, x.im)));
            Z::new(libm::asinh((below.conj() * above).re), 2.0 * below.im.atan2(above.re))
        };
        bound(round) = beside(Self, pxfm::f_acosh, x, round);
        big(to) = to.of(x.acosh_ref());
        interval = x.within(Domain(1.0, INFINITY, true)).rising(Self).clamped(0.0, INFINITY);
    }

    Atanh [x] {
        float = in_doubles(libm::atanh, x);
        lanes = (atanh(x.abs()).signed_by(x), x.abs().less(1.0));
        complex = 0.5 * (complex_ln1p(x) - complex_ln1p(-x));
        bound(round) = beside(Self, pxfm::f_atanh, x, round);
        big(to) = to.of(x.atanh_ref());
        interval = x.within(Domain(-1.0, 1.0, false)).rising(Self);
    }
}

/// (cosh r − 1)/r² in r² there.
const COSH_TAIL: ([f64; 3], [f64; 5]) = (
    [0.5, 0.0416664593, 0.00139354251],
    [
        0.5000000000000012,
        0.041666666666519026,
        0.001388888894620332,
        2.4801490687584906e-5,
        2.7631039955757133e-7,
    ],
);

/// (sinh r − r)/r³ in r² there.
const SINH_TAIL: ([f64; 2], [f64; 5]) = (
    [0.166665435, 0.00836654101],
    [
        0.16666666666666677,
        0.00833333333332145,
        0.000198412698865295,
        2.7557243842726282e-6,
        2.510915403423426e-8,
    ],
);

/// tanh, which is ±1 to rounding long before its numerator and denominator overflow.
pub(super) fn complex_tanh(z: Z) -> Z {
    if z.re.abs() > 20.0 {
        return Z::new(z.re.signum(), 2.0 * (2.0 * z.im).sin() * (-2.0 * z.re.abs()).exp());
    }
    quotient(z.sinh(), z.cosh())
}

/// The hyperbolic sine and cosine of x ≥ 0, by the addition theorem. They are within 2 ε, and the sine cancels most where
/// [`expm1`] does.
#[cfg_attr(not(unoptimised), inline(always))]
pub(super) fn sinh_cosh<R: Register>(x: Lanes<R>) -> [Lanes<R>; 2] {
    let [r, scale] = reduce(x);
    let half_inverse: Lanes<R> =
        Lanes::of_bits((2 * Lanes::<R>::BIAS - 1) << Lanes::<R>::FRACTION).sub_bits(scale);
    let (sinh, cosh): (Lanes<R>, Lanes<R>) =
        (scale.mul_add(0.5, -half_inverse), scale.mul_add(0.5, half_inverse));
    let square: Lanes<R> = r * r;
    let (odd, even): (Lanes<R>, Lanes<R>) =
        ((r * square).mul_add(square.fit(SINH_TAIL), r), square * square.fit(COSH_TAIL));
    [sinh + cosh.mul_add(odd, sinh * even), cosh + sinh.mul_add(odd, cosh * even)]
}

/// tanh x = t/(t + 2) with t = e²ˣ − 1, for x ≥ 0. Its two roundings add ε to the error of t.
#[cfg_attr(not(unoptimised), inline(always))]
fn tanh<R: Register>(x: Lanes<R>) -> Lanes<R> {
    let t: Lanes<R> = expm1((x + x).lesser(SATURATED));
    t.over(t + 2.0)
}

/// For x ≥ 0 whose square is finite. The logarithm's argument is within 2 ε.
#[cfg_attr(not(unoptimised), inline(always))]
fn asinh<R: Register>(x: Lanes<R>) -> Lanes<R> {
    ln1p(x.mul_add(x.over(x.mul_add(x, 1.0).near_root() + 1.0), x))
}

/// For x ≥ 1 whose square is finite. The logarithm's argument is within 1.5 ε.
#[cfg_attr(not(unoptimised), inline(always))]
fn acosh<R: Register>(x: Lanes<R>) -> Lanes<R> {
    ln1p(x.mul_add(x, -1.0).near_root() + (x - 1.0))
}

/// For 0 ≤ x < 1.
#[cfg_attr(not(unoptimised), inline(always))]
fn atanh<R: Register>(x: Lanes<R>) -> Lanes<R> {
    ln1p(x.over(x.mul_add(-0.5, 0.5))) * 0.5
}
