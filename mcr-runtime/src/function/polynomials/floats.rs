//! Doubles and lanes. A result that is not a normal number is worked out again with an unbounded exponent, so that an overflow has its sign and an
//! underflow on the way does no harm.

use mcr_core::function::LARGEST_ORDER;

use super::recurrence::{self, Family, Polynomial};
use crate::enclosure::{Round, Rounded};
use crate::function::forms::is_normal;
use crate::function::order::{self, parity};
use crate::function::ring::Scaled;
use crate::simd::{Lanes, Mask, Register};

/// From this size of x, Legendre's and Chebyshev's polynomials take Reinsch's form.
const NEAR_ONE: f64 = 0.5;

/// Below this parameter, the recurrence of Laguerre's polynomials cancels.
const LEAST_STABLE: f64 = -0.75;

impl Family {
    /// Whether its polynomials are even or odd, and so are taken at |x|.
    fn is_symmetric(self) -> bool {
        self != Self::Laguerre
    }

    fn has_two_forms(self) -> bool {
        matches!(self, Self::Legendre | Self::Chebyshev)
    }
}

fn is_usual(value: f64) -> bool {
    (f64::MIN_POSITIVE..=f64::MIN_POSITIVE.recip()).contains(&value.abs())
}

pub(super) fn scalar(family: Family, n: f64, a: f64, x: f64) -> f64 {
    let polynomial: Option<Polynomial> =
        order::whole(n, LARGEST_ORDER).and_then(|n| Polynomial::of(family, n));
    let Some(mut polynomial) = polynomial.filter(|_| !x.is_nan() && !a.is_nan()) else { return f64::NAN };
    if family == Family::Laguerre && a < LEAST_STABLE && x.is_finite() {
        let [lower, upper] = [Round::Down, Round::Up].map(|round| polynomial.bound([&a, &x], round));
        return if upper <= lower.next_up().next_up() { lower.midpoint(upper) } else { f64::NAN };
    }
    let size: f64 = if family.is_symmetric() { x.abs() } else { x };
    polynomial.by_differences |= family.has_two_forms() && size >= NEAR_ONE;
    let value: f64 = Some(polynomial.at(&a, &size, 1.0))
        .filter(|&value| is_usual(value))
        .unwrap_or_else(|| polynomial.at(&Scaled::from(a), &size.into(), 1.0.into()).to_f64());
    let value: f64 =
        if x.is_infinite() && polynomial.degree > 0 && value != 0.0 { value * f64::INFINITY } else { value };
    if family.is_symmetric() && x.is_sign_negative() { parity(polynomial.degree) * value } else { value }
}

#[cfg_attr(not(unoptimised), inline(always))]
pub(super) fn on_lanes<R: Register>(
    family: Family,
    n: Lanes<R>,
    a: Lanes<R>,
    x: Lanes<R>,
) -> (Lanes<R>, Mask<R>) {
    let size: Lanes<R> = if family.is_symmetric() { x.abs() } else { x };
    let least: f64 = if family == Family::Laguerre { LEAST_STABLE } else { f64::NEG_INFINITY };
    let (mut left, mut value): (Mask<R>, Lanes<R>) =
        (order::are_whole(n, LARGEST_ORDER) & x.equals(x) & a.at_least(least), Lanes::of(f64::NAN));
    while let Some((n, lanes)) = order::next(n, &mut left) {
        let Some(polynomial) = Polynomial::of(family, n) else { continue };
        let is_near: Mask<R> = size.at_least(if family.has_two_forms() { NEAR_ONE } else { f64::NAN });
        let mut own: Lanes<R> = x;
        if (lanes & !is_near).anywhere() {
            own = polynomial.at(&a, &size, Lanes::of(1.0));
        }
        if family.has_two_forms() && (lanes & is_near).anywhere() {
            own = is_near
                .select(Polynomial { by_differences: true, ..polynomial }.at(&a, &size, Lanes::of(1.0)), own);
        }
        value = lanes.select(
            if family.is_symmetric() && polynomial.degree % 2 != 0 { own.signed_by(x) } else { own },
            value,
        );
    }
    (value, is_normal(value.abs()))
}

pub(super) fn associated(n: f64, m: f64, x: f64) -> f64 {
    let side: f64 = ((1.0 - x) * (1.0 + x)).sqrt();
    match [n, m].map(|order| order::whole(order, LARGEST_ORDER)) {
        [_, Some(0)] => scalar(Family::Legendre, n, n, x),
        [Some(n), Some(m)] if side >= 0.0 => match recurrence::associated(n, m, &x, &side) {
            [seed, value] if is_usual(seed) && is_usual(value) => value,
            _ => recurrence::associated(n, m, &Scaled::from(x), &side.into())[1].to_f64(),
        },
        _ => f64::NAN,
    }
}

#[cfg_attr(not(unoptimised), inline(always))]
pub(super) fn associated_on_lanes<R: Register>(n: Lanes<R>, m: Lanes<R>, x: Lanes<R>) -> (Lanes<R>, Mask<R>) {
    let (mut value, side): (Lanes<R>, Lanes<R>) = (Lanes::of(f64::NAN), ((-x + 1.0) * (x + 1.0)).root());
    if m.equals(0.0).anywhere() {
        value = m.equals(0.0).select(on_lanes(Family::Legendre, n, n, x).0, value);
    }
    let mut left: Mask<R> = order::are_whole(n, LARGEST_ORDER)
        & order::are_whole(m, LARGEST_ORDER)
        & !m.equals(0.0)
        & side.at_least(0.0);
    while let Some((n, mut of_degree)) = order::next(n, &mut left) {
        while let Some((m, lanes)) = order::next(m, &mut of_degree) {
            let [seed, own] = recurrence::associated(n, m, &x, &side);
            value = (lanes & is_normal(seed.abs())).select(own, value);
        }
    }
    (value, is_normal(value.abs()))
}
