//! The scalar forms. Orders 0 and 1 are `pxfm`'s, and the others follow by recurrences, each in its stable direction.

use super::{Kind, start};
use crate::function::order::parity;
use crate::function::ring::{Field, Ring, Scaled};

/// Past this, I has overflowed and K has vanished at every order within the limit.
const FAR: f64 = 1e5;

pub(super) fn bessel(kind: Kind, n: i32, x: f64) -> f64 {
    let flips: bool = (n < 0 && kind.oscillates()) != (x.is_sign_negative() && kind.is_regular());
    let size: f64 =
        if x.is_nan() || x < 0.0 && !kind.is_regular() { f64::NAN } else { positive(kind, n.abs(), x.abs()) };
    if flips { parity(n) * size } else { size }
}

/// For n ≥ 0 and x ≥ 0.
pub(super) fn positive(kind: Kind, n: i32, x: f64) -> f64 {
    match (kind, n) {
        (Kind::J, 0) => pxfm::f_j0(x),
        (Kind::J, 1) => pxfm::f_j1(x),
        (Kind::J, _) => {
            let middle: i32 = n.min(x as i32);
            let seed: f64 = if middle == 0 {
                pxfm::f_j0(x)
            } else {
                upward(kind, (1, middle), &x, [pxfm::f_j0(x), pxfm::f_j1(x)])
            };
            if middle == n { seed } else { ratio(kind, (middle, n), x).by(seed).to_f64() }
        }
        (Kind::Y, 0) => pxfm::f_y0(x),
        (Kind::Y, 1) => pxfm::f_y1(x),
        (Kind::Y, _) => libm::yn(n, x),
        (Kind::I, 0) => pxfm::f_i0(x),
        (Kind::I, 1) => pxfm::f_i1(x),
        (Kind::K, 0) => pxfm::f_k0(x),
        (Kind::K, 1) => pxfm::f_k1(x),
        _ if x == 0.0 || x > FAR => {
            if (x == 0.0) == (kind == Kind::I) {
                0.0
            } else {
                f64::INFINITY
            }
        }
        (Kind::I, _) => Scaled::exp(x).by(pxfm::f_i0e(x)).times(&ratio(kind, (0, n), x)).to_f64(),
        // Near zero K₁ is 1/x, which may overflow.
        (Kind::K, _) if x < 1e-200 => f64::INFINITY,
        (Kind::K, _) => {
            upward(kind, (1, n), &Scaled::from(x), [pxfm::f_k0e(x), pxfm::f_k1e(x)].map(Scaled::from))
                .times(&Scaled::exp(-x))
                .to_f64()
        }
    }
}

/// The function of order `n` over that of the order `lower`.
fn ratio(kind: Kind, (lower, n): (i32, i32), x: f64) -> Scaled {
    let far: f64 = ratios(kind, (n, start(kind, n, x, 53)), &x, 0.0, 0).1;
    ratios(kind, (lower, n), &Scaled::from(x), far.into(), n).0
}

/// The function of order `to`, from those of the orders `from` − 1 and `from`. Cₖ₊₁ = (2k/x)·Cₖ − Cₖ₋₁, with a plus for K.
pub(super) fn upward<T: Field>(kind: Kind, (from, to): (i32, i32), x: &T, pair: [T; 2]) -> T {
    let step = |[lower, own]: [T; 2], order: i32| {
        let scaled: T = own.by(f64::from(2 * order)).divided(x);
        [own, if kind == Kind::K { scaled.plus(&lower) } else { scaled.minus(&lower) }]
    };
    let [_, last] = (from..to).fold(pair, step);
    last
}

/// Takes the ratios rₖ = Cₖ/Cₖ₋₁ = x/(2k − x·rₖ₊₁), with a plus for I, from k = `top` down to `bottom` + 1, given the one `above`. Returns the product of
/// those up to order `n`, and the last.
pub(super) fn ratios<T: Field>(kind: Kind, (bottom, top): (i32, i32), x: &T, above: T, n: i32) -> (T, T) {
    (bottom + 1..=top).rev().fold((x.number(1.0), above), |(product, above), order| {
        let (twice, back): (T, T) = (x.number(f64::from(2 * order)), x.times(&above));
        let own: T = x.divided(&if kind == Kind::I { twice.plus(&back) } else { twice.minus(&back) });
        (if order <= n { product.times(&own) } else { product }, own)
    })
}
