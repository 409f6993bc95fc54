//! The forms on big floats. MPFR has J and Y.

use mcr_core::function::named::{Digamma, Exp, Ln};
use rug::Float;

use super::floats::{ratios, upward};
use super::{Kind, start};
use crate::enclosure::{Enclosure, Target};
use crate::function::circular::enclose_pi;
use crate::function::narrowing::{around, narrowed};
use crate::function::ring::{Field, Ring};

type Range = Enclosure<Float>;

/// Past this, I overflows and K underflows even a big float.
const FAR: f64 = 1e9;

/// For n ≥ 0 and x ≥ 0.
pub(super) fn bessel(kind: Kind, n: i32, x: &Float, to: Target) -> Float {
    match kind {
        // Here MPFR may sum a power series of x bits. A step of the recurrence widens a range by under two bits.
        Kind::J | Kind::Y if n > 1 && *x > n.max(1000) && *x < 2 * n * n => narrowed(to, |bits| {
            let x: Range = around(x, bits + 2 * n.unsigned_abs());
            upward(kind, (1, n), &x, [0, 1].map(|order| first_orders(kind, order, &x)))
        }),
        Kind::J => to.of(x.jn_ref(n)),
        Kind::Y => to.of(x.yn_ref(n)),
        Kind::I if x.is_zero() => to.of(i32::from(n == 0)),
        Kind::K if x.is_zero() => to.of(f64::INFINITY),
        _ if *x > FAR => to.of(Float::with_val(53, if kind == Kind::I { FAR } else { -FAR }).exp_ref()),
        _ => narrowed(to, |bits| modified(kind, n, x, bits)),
    }
}

/// J or Y of order 0 or 1, on a range past 1,000, where its slope is under 1.
fn first_orders(kind: Kind, n: i32, x: &Range) -> Range {
    let value: Float = if kind == Kind::J { x.lower.clone().jn(n) } else { x.lower.clone().yn(n) };
    let rounding: Range = around(&(Float::with_val(2, 1) >> x.lower.prec()), x.precision);
    around(&value, x.precision).add(&x.sub(x).abs().add(&rounding).mul(&x.spanning(-1.0, 1.0)))
}

/// The orders 0 and 1 are tied by the Wronskian, I₀K₁ + I₁K₀ = 1/x.
fn modified(kind: Kind, n: i32, x: &Float, bits: u32) -> Range {
    let size: f64 = x.to_f64();
    let is_near: bool = size < 0.4 * f64::from(bits) + 8.0;
    // The series of K₀ cancels by a factor of exp(2x).
    let x: Range = around(x, bits + if is_near { (3.0 * size) as u32 } else { 0 });
    let top: i32 = if kind == Kind::I { n.max(1) } else { 1 };
    let (product, first_ratio) =
        ratios(Kind::I, (0, start(Kind::I, top, size, x.precision)), &x, x.spanning(0.0, 1.0), n.min(top));
    let [i, k, next_k]: [Range; 3] = if is_near {
        let [i, k] = series(&x);
        [i.clone(), k.clone(), x.mul(&i).recip().sub(&first_ratio.mul(&k))]
    } else {
        let [k, next_k] = [0.0, 1.0].map(|order| asymptotic(order, &x));
        [x.mul(&next_k.add(&first_ratio.mul(&k))).recip(), k, next_k]
    };
    match (kind, n) {
        (Kind::I, _) => i.mul(&product),
        (_, 0) => k,
        _ => upward(kind, (1, n), &x, [k, next_k]),
    }
}

/// I₀ = Σtₖ and K₀ = Σtₖ·(ψ(k + 1) − ln(x/2)), with tₖ = (x/2)²ᵏ/k!². From k = x on, a term is under half of the one before, even with ψ's growth.
fn series(x: &Range) -> [Range; 2] {
    let quarter: Range = x.mul(x).by(0.25);
    let (mut term, mut harmonic, mut sums): (Range, Range, [Range; 2]) =
        (x.constant(1.0), x.constant(0.0), [0.0; 2].map(|zero| x.constant(zero)));
    let mut count: f64 = 0.0;
    while x.upper >= count || term.upper.clone() << x.precision > 1 {
        sums = [sums[0].add(&term), sums[1].add(&term.mul(&harmonic))];
        count += 1.0;
        (term, harmonic) =
            (term.mul(&quarter).over_number(count * count), harmonic.add(&x.constant(count).recip()));
    }
    let rest: Range = term.mul(&x.spanning(0.0, 2.0));
    let (i, weighted): (Range, Range) = (sums[0].add(&rest), sums[1].add(&rest.mul(&harmonic)));
    let factor: Range = x.constant(1.0).rising(Digamma).sub(&x.by(0.5).rising(Ln));
    [i.clone(), i.mul(&factor).add(&weighted)]
}

/// K of order 0 or 1 by Hankel's series, whose error lies between 0 and the first term that is left out. Its terms fall to about exp(−2x).
fn asymptotic(order: f64, x: &Range) -> Range {
    let (mut term, mut sum, mut count): (Range, Range, f64) = (x.constant(1.0), x.constant(0.0), 0.0);
    while term.abs().upper << x.precision > 1 && x.lower > 0.5 * count {
        count += 1.0;
        (sum, term) =
            (sum.add(&term), term.by(4.0 * order - (2.0 * count - 1.0).powi(2)).div(&x.by(8.0 * count)));
    }
    sum.add(&term.hull(&x.constant(0.0)))
        .mul(&enclose_pi(x).div(&x.by(2.0)).root(2))
        .mul(&x.clone().neg().rising(Exp))
}
