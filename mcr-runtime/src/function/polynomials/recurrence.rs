//! The recurrences, each in the form yₖ₊₁ = (lead·yₖ − back·yₖ₋₁)/divisor.
//!
//! Where neighbours are nearly equal, that loses n² ε. Reinsch's form steps their difference instead: dₖ₊₁ = (lead·yₖ + back·dₖ)/divisor, whose lead has the
//! distance from that place as a factor. It serves Legendre's and Chebyshev's polynomials near 1, and Laguerre's everywhere.

use crate::function::ring::{Field, Ring};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Family {
    Legendre,
    Chebyshev,
    Hermite,
    Gegenbauer,
    Laguerre,
}

/// A negative degree stands for the polynomial 0.
#[derive(Clone, Copy)]
pub(super) struct Polynomial {
    pub(super) family: Family,
    pub(super) degree: i32,
    /// Whether it takes Reinsch's form.
    pub(super) by_differences: bool,
}

impl Polynomial {
    /// That of order `n`, if there is one.
    #[inline(always)]
    pub(super) fn of(family: Family, n: i32) -> Option<Self> {
        let degree: i32 = match family {
            Family::Legendre => n.max(-n - 1),
            Family::Chebyshev => n.abs(),
            Family::Hermite if n < 0 => return None,
            Family::Hermite | Family::Gegenbauer | Family::Laguerre => n,
        };
        Some(Self { family, degree, by_differences: family == Family::Laguerre })
    }

    /// The numerator of step `k`, and its divisor. `carry` is dₖ or yₖ₋₁, and `x` is less 1 if the form needs that.
    #[inline(always)]
    fn step<T: Ring>(self, k: f64, a: &T, x: &T, [value, carry]: [&T; 2]) -> (T, f64) {
        let (lead, back, divisor): (T, T, f64) = match self.family {
            Family::Legendre => (x.by(2.0 * k + 1.0), x.number(k), k + 1.0),
            Family::Chebyshev => (x.by(k.min(1.0) + 1.0), x.number(k.min(1.0)), 1.0),
            Family::Hermite => (x.by(2.0), x.number(2.0 * k), 1.0),
            Family::Gegenbauer => (x.times(&a.shifted(k).by(2.0)), a.by(2.0).shifted(k - 1.0), k + 1.0),
            Family::Laguerre => (x.by(-1.0), a.shifted(k), k + 1.0),
        };
        let (first, second): (T, T) = (lead.times(value), back.times(carry));
        (if self.by_differences { first.plus(&second) } else { first.minus(&second) }, divisor)
    }

    /// Its value times `seed`, for the parameter `a`.
    #[inline(always)]
    pub(super) fn at<T: Field>(self, a: &T, x: &T, seed: T) -> T {
        let x: T =
            if self.by_differences && self.family != Family::Laguerre { x.shifted(-1.0) } else { x.clone() };
        let mut carry: T = if self.by_differences { seed.clone() } else { x.number(0.0) };
        let mut value: T = if self.degree < 0 { x.number(0.0) } else { seed };
        for k in 0..self.degree {
            let (next, divisor): (T, f64) = self.step(k.into(), a, &x, [&value, &carry]);
            let next: T = if divisor == 1.0 { next } else { next.over_number(divisor) };
            (value, carry) = if self.by_differences { (value.plus(&next), next) } else { (next, value) };
        }
        value
    }

    /// The same as a numerator and a denominator, for an exact type.
    pub(super) fn undivided<T: Ring>(self, a: &T, x: &T) -> [T; 2] {
        let [mut value, mut carry, mut below] =
            [self.degree >= 0, self.by_differences, true].map(|is_one| x.number(is_one.into()));
        for k in 0..self.degree {
            let (next, divisor): (T, f64) = self.step(k.into(), a, x, [&value, &carry]);
            (value, below) = (value.by(divisor), below.by(divisor));
            (value, carry) = if self.by_differences { (value.plus(&next), next) } else { (next, value) };
        }
        [value, below]
    }
}

/// The associated Legendre function is a seed times Gegenbauer's polynomial of degree n − |m| and parameter |m| + ½. Returns those three.
///
/// With s = `side` = √(1 − x²), the seed is (−s)ᵐ·(2m − 1)!!. A negative order also takes (−1)ᵐ·(n − |m|)!/(n + |m|)!.
#[inline(always)]
pub(super) fn associated_parts<T: Field>(n: i32, m: i32, side: &T) -> (T, Polynomial, T) {
    let (n, mut seed): (i32, T) = (n.max(-n - 1), side.number(1.0));
    // The largest factors come first, so that an overflow or an underflow on the way shows in the end.
    for k in (1..=m.abs().min(n)).rev().map(f64::from) {
        seed = match m < 0 {
            true => {
                seed.times(&side.by(2.0 * k - 1.0)).over_number((f64::from(n) + k) * (f64::from(n) - k + 1.0))
            }
            false => seed.times(&side.by(1.0 - 2.0 * k)),
        };
    }
    (
        seed,
        Polynomial { family: Family::Gegenbauer, degree: n - m.abs(), by_differences: false },
        side.number(f64::from(m.abs()) + 0.5),
    )
}

/// Its seed and its value.
#[inline(always)]
pub(super) fn associated<T: Field>(n: i32, m: i32, x: &T, side: &T) -> [T; 2] {
    let (seed, polynomial, a) = associated_parts(n, m, side);
    [seed.clone(), polynomial.at(&a, x, seed)]
}
