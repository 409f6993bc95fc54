//! The cube root and the error function.

use super::exponential::exp_within_reach;
use super::tabled;
use crate::number::Float;
use crate::simd::{Lanes, Mask, Register};

/// (erf x)/x − 1 in x², for |x| ≤ 1.
const ERF_NEAR: ([f64; 7], [f64; 12]) = (
    [0.128379166, -0.37612626, 0.112835817, -0.0268535912, 0.00518783648, -0.000800551439, 7.83764553e-5],
    [
        0.12837916709551256,
        -0.3761263890318347,
        0.11283791670943219,
        -0.026866170643026575,
        0.005223977605729029,
        -0.000854832591965114,
        0.0001205529346521502,
        -1.4924712509522804e-5,
        1.6447154868122808e-6,
        -1.6206608356867929e-7,
        1.3712628814674872e-8,
        -7.783072047256754e-10,
    ],
);

/// ln(1 − erf x) in x − 1, from 1 to where 1 − erf x is below ε/8. The fit is weighted by that, and moves erf x by under ε/4.
const ERF_FAR: ([f64; 7], [f64; 17]) = (
    [-1.84960556, -2.63896322, -0.843164206, -0.0413036309, 0.0095375888, -0.00155496865, 0.000112670459],
    [
        -1.8496055099332485,
        -2.638967514234704,
        -0.8431072563633932,
        -0.04156109794209602,
        0.01003382430108561,
        -0.00197789574980711,
        0.000237294615491178,
        2.635530845524621e-5,
        -2.7310868055162914e-5,
        9.823822604580557e-6,
        -2.2830832282260823e-6,
        3.1438765718151103e-7,
        1.4590579574348803e-10,
        -1.1446398113534963e-8,
        2.71336970630196e-9,
        -3.045893513660941e-10,
        1.4316786132413597e-11,
    ],
);

/// erf x for x ≥ 0. The exponential is at most 0.16, which shrinks its errors as much. Neighbours on a grid mostly lie in
/// the same range, and then the other is left out.
#[cfg_attr(not(unoptimised), inline(always))]
pub(super) fn erf<R: Register>(x: Lanes<R>) -> Lanes<R> {
    let (is_near, end): (Mask<R>, Lanes<R>) = (x.at_most(1.0), Lanes::by_type(4.1, 6.0));
    let mut value: Lanes<R> = x;
    if !(!is_near).everywhere() {
        value = x.mul_add((x * x).fit(ERF_NEAR), x);
    }
    if !is_near.everywhere() {
        let far: Lanes<R> = match const { tabled::suits::<R>() } {
            true => tabled::far_erf(x.lesser(end)),
            false => Lanes::of(1.0) - exp_within_reach((x.lesser(end) - 1.0).fit(ERF_FAR)),
        };
        value = is_near.select(value, far);
    }
    value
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
pub(super) fn cbrt<R: Register>(x: Lanes<R>) -> Lanes<R> {
    let r: Lanes<R> = inverse_cbrt(x);
    let rough: Lanes<R> = x * r * r;
    let e: Lanes<R> = (-rough).mul_add(r, 1.0);
    let near: Lanes<R> = (rough * e).mul_add(e.polynomial([2.0 / 3.0, 5.0 / 9.0, 40.0 / 81.0]), rough);
    let [square, square_low] = near.exact_product(near);
    square_low.mul_add(near, square.mul_add(near, -x)).mul_add(r * r * (-1.0 / 3.0), near)
}
