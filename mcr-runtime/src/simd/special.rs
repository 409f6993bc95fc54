//! The cube root and the error function.

use fearless_simd::{Select, Simd, SimdBase, SimdFloat, f64x8};

use super::{ROUNDER, exponential, polynomial, tail};

/// (erf x)/x − 1 in x², for |x| ≤ 1.
const ERF_NEAR: [f64; 12] = [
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
];

/// ln(1 − erf x) in x − 1, for x from 1 to 6. The fit is weighted by 1 − erf x, and moves erf x by under ε/4.
const ERF_FAR: [f64; 17] = [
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
];

/// The parts of the exponential that is 1 − erf |x| from 1 on. Past 6 that is below ε/8.
#[inline(always)]
pub(super) fn reduce_for_erf<S: Simd>(x: f64x8<S>) -> [f64x8<S>; 2] {
    exponential::reduce(tail(x.abs().min(6.0) - 1.0, ERF_FAR), None)
}

/// erf |x|. The exponential is at most 0.16, which shrinks its errors as much.
#[inline(always)]
pub(super) fn erf<S: Simd>(x: f64x8<S>, parts: [f64x8<S>; 2]) -> f64x8<S> {
    let size: f64x8<S> = x.abs();
    size.simd_le(1.0).select(
        size.mul_add(tail(x * x, ERF_NEAR), size),
        f64x8::splat(x.simd, 1.0) - exponential::exp(parts),
    )
}

/// An r with |1 − x·r³| < 6·10⁻⁵, for normal positive x.
///
/// A double's bits are nearly linear in its logarithm, which gives an r with e = 1 − x·r³ below 0.11. The true one is
/// r·(1 − e)^(−1/3), and three terms of that series follow.
#[inline(always)]
pub(super) fn inverse_cbrt<S: Simd>(x: f64x8<S>) -> f64x8<S> {
    /// 4/3 of the upper word of 1, less what centres the error.
    const OFFSET: f64 = (1364.0 - 0.0662) * (1 << 20) as f64;
    let upper: f64x8<S> = f64x8::from_bits((x.to_bits() >> 32) + ROUNDER.to_bits()) - ROUNDER;
    let r: f64x8<S> = f64x8::from_bits(upper.mul_add(-1.0 / 3.0, OFFSET + ROUNDER).to_bits() << 32);
    let e: f64x8<S> = (-x * r).mul_add(r * r, 1.0);
    (r * e).mul_add(polynomial(e, [1.0 / 3.0, 2.0 / 9.0, 14.0 / 81.0]), r)
}

/// The cube root is x·r²·(1 − e)^(−2/3). Since e is taken from the rounded x·r², it undoes two thirds of that rounding.
#[inline(always)]
pub(super) fn cbrt<S: Simd>(x: f64x8<S>, r: f64x8<S>) -> f64x8<S> {
    let near: f64x8<S> = x * r * r;
    let e: f64x8<S> = (-near).mul_add(r, 1.0);
    (near * e).mul_add(polynomial(e, [2.0 / 3.0, 5.0 / 9.0, 40.0 / 81.0]), near)
}
