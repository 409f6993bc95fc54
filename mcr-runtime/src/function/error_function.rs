//! The error function.

#[cfg(feature = "mpfr")]
use {crate::enclosure::Target, rug::Float};

use super::exponential::exp_within_reach;
use super::forms::{beside, in_doubles};
use super::tabled;
use crate::enclosure::monotonic::EVERYWHERE;
use crate::simd::{Lanes, Mask, Register};

define! {
    Erf [x] {
        float = in_doubles(libm::erf, x);
        lanes = (erf(x.abs()).signed_by(x), x.equals(x));
        complex = super::normal::faddeeva::erf(x);
        bound(round) = beside(Self, pxfm::f_erf, x, round);
        big(to) = big_erf(x, to);
        interval = x.within(EVERYWHERE).rising(Self).clamped(-1.0, 1.0);
    }
}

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
fn erf<R: Register>(x: Lanes<R>) -> Lanes<R> {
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

/// MPFR's own aborts where a partial sum of its alternating series cancels by 1,000 bits, as 1 − x²/3 does at √3. So a long
/// argument takes the series 2x·exp(−x²)/√π·Σ(2x²)ⁿ/(2n + 1)!!, whose terms are positive. No partial sum is near zero for
/// |x| ≤ 1, and MPFR sums nothing once the result rounds like ±1.
#[cfg(feature = "mpfr")]
pub(super) fn big_erf(x: &Float, Target { bits, round }: Target) -> Float {
    let size: f64 = x.to_f64().abs();
    if x.prec() <= 800 || !(size > 1.0 && size * size < 0.7 * f64::from(bits) + 8.0) {
        return Float::with_val_round(bits, x.erf_ref(), round).0;
    }
    // Fewer than 2²⁸ terms of a few roundings each lose at most 32 bits.
    let attempt = |work: u32| -> Option<Float> {
        let square: Float = Float::with_val(work, x.square_ref());
        let (mut term, mut sum, mut n): (Float, Float, u32) = (Float::with_val(work, x), Float::new(work), 0);
        // From n = 2x² on each term is under half of the one before, so the rest is under twice the next.
        while f64::from(n) < 2.0 * size * size + 1.0
            || term.get_exp() > sum.get_exp().map(|top| top - work as i32)
        {
            sum += &term;
            n += 1;
            term = term * &square * 2u32 / (2 * n + 1);
        }
        let value: Float =
            sum * (-square).exp() * 2u32 / Float::with_val(work, rug::float::Constant::Pi).sqrt();
        let error: Float = value.clone() >> (work - 32);
        let [one, other] =
            [value.clone() - &error, value + error].map(|end| Float::with_val_round(bits, end, round).0);
        (one == other).then_some(one)
    };
    (6..26)
        .find_map(|doublings| attempt(bits + (1 << doublings)))
        .unwrap_or_else(|| Float::with_val(bits, f64::NAN))
}
