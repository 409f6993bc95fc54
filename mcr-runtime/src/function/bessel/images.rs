//! Enclosures.
//!
//! Iₙ rises and Kₙ falls on the positive numbers. Jₙ and Yₙ rise up to x = n. Further on, they and their derivatives of order k lie within the modulus
//! √(J² + Y²) of order n + k, which falls as x grows (Nicholson) and rises with the order.

use super::floats::{positive, ratios, upward};
use super::{Kind, start};
use crate::enclosure::endpoint::widened;
use crate::enclosure::monotonic::{Domain, INFINITY, POSITIVE};
use crate::enclosure::{Enclosure, Endpoint, Round, Rounded};
use crate::function::order::parity;
use crate::function::ring::Ring;

pub(super) fn bessel<E: Endpoint>(kind: Kind, n: i32, x: &Enclosure<E>) -> Enclosure<E> {
    let value: Enclosure<E> = match kind.is_regular() {
        false => of_positive(kind, n.abs(), &x.within(POSITIVE)),
        true if x.lower >= 0.0 => of_positive(kind, n.abs(), x),
        true => {
            let left: Enclosure<E> =
                of_positive(kind, n.abs(), &x.clone().clamped(-INFINITY, 0.0).neg()).by(parity(n));
            if x.upper > 0.0 {
                left.hull(&of_positive(kind, n.abs(), &x.clone().clamped(0.0, INFINITY)))
            } else {
                left
            }
        }
    };
    if n < 0 && kind.oscillates() { value.by(parity(n)) } else { value }
}

fn of_positive<E: Endpoint>(kind: Kind, n: i32, x: &Enclosure<E>) -> Enclosure<E> {
    let (function, turn): (OfOrder, f64) =
        (OfOrder(kind, n), f64::from(n).max(if kind == Kind::Y { 2.0 } else { 0.0 }));
    if kind == Kind::K {
        return x.falling(function);
    }
    if kind == Kind::I || x.is_empty() || x.is_point() || x.upper <= turn {
        return x.rising(function);
    }
    let waves: Enclosure<E> = x.within(Domain(turn, INFINITY, true));
    let modulus = |order: i32| {
        let [first, _] = waves.ends();
        let [j, y] = [Kind::J, Kind::Y].map(|kind| first.rising(OfOrder(kind, order)).abs());
        let size: Enclosure<E> = j.mul(&j).add(&y.mul(&y)).root(2);
        if kind == Kind::J { size.min(&x.constant(1.0)) } else { size }
    };
    let waves: Enclosure<E> =
        waves.near_chord(|end| end.rising(function), || modulus(n + 2)).no_larger_than(&modulus(n));
    let waves: Enclosure<E> = x.with(waves.lower, waves.upper);
    if x.lower < turn { waves.hull(&x.clone().clamped(0.0, turn).rising(function)) } else { waves }
}

/// A function of an order n ≥ 0, for x ≥ 0.
#[derive(Clone, Copy)]
pub(super) struct OfOrder(Kind, i32);

impl Rounded<1> for OfOrder {
    fn bound(self, [&x]: [&f64; 1], round: Round) -> f64 {
        let (Self(kind, n), sign): (Self, f64) = (self, if round == Round::Up { 1.0 } else { -1.0 });
        let seed = |n: i32| Enclosure::point(x, ()).rising(Self(kind, n));
        match kind {
            _ if x == 0.0 && kind.is_regular() => f64::from(n == 0),
            _ if n <= 1 || x == 0.0 || x == INFINITY => widened(positive(kind, n, x), round),
            // Each step rounds three times and cancels nothing. An error in one ratio of I moves their product by less than itself.
            Kind::I | Kind::K => {
                let steps: i32 = if kind == Kind::I { n + start(kind, n, x.min(1e5), 53) } else { n };
                let value: f64 = positive(kind, n, x);
                widened(value * (1.0 + sign * f64::from(2 * steps + 6) * f64::EPSILON), round)
            }
            Kind::J | Kind::Y => {
                let point: Enclosure<f64> = Enclosure::point(x, ());
                let middle: i32 = if kind == Kind::J { n.min(x.min(1e9) as i32) } else { n };
                let mut value: Enclosure<f64> =
                    if middle == 0 { seed(0) } else { upward(kind, (1, middle), &point, [seed(0), seed(1)]) };
                if middle < n {
                    // From an order above x on, each ratio lies between 0 and 1.
                    value = value.mul(
                        &ratios(kind, (middle, start(kind, n, x, 53)), &point, point.spanning(0.0, 1.0), n).0,
                    );
                }
                let value: Enclosure<f64> = if kind == Kind::J { value.clamped(-1.0, 1.0) } else { value };
                if round == Round::Up { value.upper } else { value.lower }
            }
        }
    }

    #[cfg(feature = "mpfr")]
    fn big(self, [x]: [&rug::Float; 1], to: crate::enclosure::Target) -> rug::Float {
        super::big::bessel(self.0, self.1, x, to)
    }
}
