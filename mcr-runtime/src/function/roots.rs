//! Roots, and the length of a vector.

use mcr_core::function::named::Hypot;
use num_complex::Complex64 as Z;
use num_rational::BigRational;

use super::exponential::power;
use super::forms::{is_moderate, is_normal, on_reals};
use super::logarithm::ln_in_two_parts;
use crate::enclosure::endpoint::widened;
use crate::enclosure::{Enclosure, Endpoint};
use crate::number::{Scalar, fraction};
use crate::simd::{Float, Lanes, Mask, Register};

define! {
    Sqrt [x] {
        float = x.sqrt();
        complex = complex_sqrt(x);
        fraction(most_bits) = fraction::root(x, &whole(2), most_bits);
        composed = x.root(2);
    }

    Cbrt [x] {
        float = x.cbrt();
        lanes = (cbrt(x.abs()).signed_by(x), is_moderate(x.abs()));
        complex = on_reals(Self, [x]);
        fraction(most_bits) = fraction::root(x, &whole(3), most_bits);
        composed = x.root(3);
    }

    Root [x, degree] {
        float = float_root(x, degree);
        lanes = root_on_lanes(x, degree);
        complex = on_reals(Self, [x, degree]);
        fraction(most_bits) = fraction::root(x, degree, most_bits);
        composed = root(x, degree);
    }

    Hypot [x, y] {
        float = x.hypot(y);
        complex = on_reals(Self, [x, y]);
        fraction(most_bits) = fraction::root(&(x * x + y * y), &whole(2), most_bits);
        exact = (x.powi(2) + y.powi(2)).sqrt();
        bound(round) = if x == 0.0 || y == 0.0 { x + y } else { widened(pxfm::f_hypot(x, y), round) };
        big(to) = to.of(x.hypot_ref(y));
        interval = lengths(&x.abs(), &y.abs());
    }
}

fn whole(value: i32) -> BigRational {
    BigRational::from_integer(value.into())
}

fn lengths<E: Endpoint>(x: &Enclosure<E>, y: &Enclosure<E>) -> Enclosure<E> {
    x.lacks_operand(y).unwrap_or_else(|| x.between(y, Hypot, (&x.lower, &y.lower), (&x.upper, &y.upper)))
}

/// The root from its larger part, which does not cancel. The sign of a zero picks the side of the cut.
pub(super) fn complex_sqrt(z: Z) -> Z {
    let scale: f64 = crate::number::complex::safe_scale(z);
    let larger: f64 = (0.5 * (z * scale).norm() + 0.5 * (z.re * scale).abs()).sqrt() / scale.sqrt();
    match (larger == 0.0, z.re >= 0.0) {
        (true, _) => Z::new(0.0, z.im),
        (_, true) => Z::new(larger, z.im / (2.0 * larger)),
        (_, false) => Z::new(z.im.abs() / (2.0 * larger), larger.copysign(z.im)),
    }
}

/// √(1 − z) and √(1 + z), with the signs of zeros kept.
pub(super) fn roots_of_one_less_and_more(z: Z) -> [Z; 2] {
    [Z::new(1.0 - z.re, -z.im), Z::new(1.0 + z.re, z.im)].map(complex_sqrt)
}

/// The real `degree`-th root. A negative number has one only when `degree` is odd.
fn float_root<F: Float>(x: F, degree: F) -> F {
    let (x, degree): (f64, f64) = (x.to_f64(), degree.to_f64());
    let is_odd: bool = degree.abs() % 2.0 == 1.0;
    if degree == 0.0 || x.is_nan() || (x < 0.0 && !is_odd) {
        return F::from_f64(f64::NAN);
    }
    let exponent: f64 = degree.recip();
    let mut size: f64 = x.abs().powf(exponent);
    if size.is_normal() && exponent.is_normal() {
        // 1/degree = exponent + lost, and x^lost = 1 + lost·ln x to first order.
        let lost: f64 = (-exponent).mul_add(degree, 1.0) * exponent;
        size += size * (lost * x.abs().ln());
    }
    F::from_f64(if is_odd { size.copysign(x) } else { size })
}

/// The general form has the sign s of x, times √(s^degree·s). That root is 1 where x > 0 or the degree is odd,
/// and is undefined for any other negative x.
fn root<T: Scalar>(x: &T, degree: &T) -> T {
    let whole: f64 = degree.approximate();
    if whole.fract() == 0.0 && whole.abs() <= f64::from(u32::MAX) && *degree == degree.lift(whole) {
        let mut root: T = x.root(whole.abs() as u32);
        // The zero carries an interval degree's continuity. In an exact real, one more sum would spoil the root bound.
        if !T::IS_EXACT {
            root += degree.lift(0.0) * degree;
        }
        return if whole < 0.0 { root.recip() } else { root };
    }
    let sign: T = x.sign();
    (sign.powf(degree) * &sign).sqrt() * sign * x.abs().powf(degree.recip())
}

#[cfg_attr(not(unoptimised), inline(always))]
fn root_on_lanes<R: Register>(x: Lanes<R>, degree: Lanes<R>) -> (Lanes<R>, Mask<R>) {
    let ([high, low], inverse) = (ln_in_two_parts(x.abs()), Lanes::of(1.0) / degree);
    // 1/degree = inverse·(1 + lost), and the logarithm takes up that factor.
    let lost: Lanes<R> = (-inverse).mul_add(degree, 1.0);
    let (size, within) = power(inverse, [high, high.mul_add(lost, low)]);
    let is_odd: Mask<R> = (degree * 0.5 - (degree * 0.5).floor()).equals(0.5);
    (size.signed_by(x), within & (is_normal(x.abs()) & is_moderate(degree.abs()) & (x.above(0.0) | is_odd)))
}

/// An r with |1 − x·r³| < 6·10⁻⁵, for normal positive x.
///
/// A float's bits are nearly linear in its logarithm, which gives an r with e = 1 − x·r³ below 0.11. The true one is
/// r·(1 − e)^(−1/3), and three terms of that series follow.
#[cfg_attr(not(unoptimised), inline(always))]
fn inverse_cbrt<R: Register>(x: Lanes<R>) -> Lanes<R> {
    let (dropped, rounder): (u32, f64) = (if R::Number::IS_SINGLE { 10 } else { 32 }, Lanes::<R>::ROUNDER);
    // 4/3 of the upper bits of 1, less what centres the error.
    let offset: f64 =
        (Lanes::<R>::BIAS as f64 * 4.0 / 3.0 - 0.0662) * (1 << (Lanes::<R>::FRACTION - dropped)) as f64;
    let upper: Lanes<R> = x.shift_right(dropped).add_bits(Lanes::of(rounder)) - rounder;
    let r: Lanes<R> = upper.mul_add(-1.0 / 3.0, offset + rounder).shift_left(dropped);
    let e: Lanes<R> = (-x * r).mul_add(r * r, 1.0);
    (r * e).mul_add(e.polynomial([1.0 / 3.0, 2.0 / 9.0, 14.0 / 81.0]), r)
}

/// The cube root is x·r²·(1 − e)^(−2/3). A step of Newton's method on the exact residual follows, so that a perfect cube has its root.
#[cfg_attr(not(unoptimised), inline(always))]
fn cbrt<R: Register>(x: Lanes<R>) -> Lanes<R> {
    let r: Lanes<R> = inverse_cbrt(x);
    let rough: Lanes<R> = x * r * r;
    let e: Lanes<R> = (-rough).mul_add(r, 1.0);
    let near: Lanes<R> = (rough * e).mul_add(e.polynomial([2.0 / 3.0, 5.0 / 9.0, 40.0 / 81.0]), rough);
    let [square, square_low] = near.exact_product(near);
    square_low.mul_add(near, square.mul_add(near, -x)).mul_add(r * r * (-1.0 / 3.0), near)
}
