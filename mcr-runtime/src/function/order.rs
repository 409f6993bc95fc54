//! An argument that must be a whole number within a limit.

use std::cmp::Ordering;

use mcr_core::function::LARGEST_DERIVATIVE;
use mcr_core::function::named::{Ceil, Floor};
use num_complex::Complex64 as Z;

use super::forms::in_doubles;
use crate::enclosure::{Enclosure, Endpoint};
use crate::number::Scalar;
use crate::number::complex::UNDEFINED;
use crate::simd::{Float, Lanes, Mask, Register};

/// `n`, if it is an order.
pub(super) fn whole(n: f64, limit: i32) -> Option<i32> {
    Some(n as i32).filter(|&order| f64::from(order) == n && order.unsigned_abs() <= limit.unsigned_abs())
}

/// The same for a complex `n`.
pub(super) fn of_complex(n: Z, limit: i32) -> Option<i32> {
    whole(n.re, limit).filter(|_| n.im == 0.0)
}

/// `value` at `x`, if `n` counts derivatives.
pub(super) fn derivative<F: Float>(n: F, x: F, value: fn(i32, f64) -> f64) -> F {
    let count: Option<i32> = whole(n.to_f64(), LARGEST_DERIVATIVE).filter(|&n| n >= 0);
    in_doubles(|x| count.map_or(f64::NAN, |n| value(n, x)), x)
}

/// The same in complex numbers.
pub(super) fn complex_derivative(n: Z, z: Z, value: fn(i32, Z) -> Z) -> Z {
    of_complex(n, LARGEST_DERIVATIVE).filter(|&n| n >= 0).map_or(UNDEFINED, |n| value(n, z))
}

/// −1 to the power of `order`.
pub(super) fn parity(order: i32) -> f64 {
    if order % 2 == 0 { 1.0 } else { -1.0 }
}

/// Whether `x` holds a whole number.
pub(super) fn holds_whole<E: Endpoint>(x: &Enclosure<E>) -> bool {
    !x.is_empty() && x.rising(Ceil).lower <= x.rising(Floor).upper
}

/// `image` of the order `n` and of `x`, with the history and the precision of both. Past the limit, nothing is known.
pub(super) fn enclosed<E: Endpoint>(
    n: &Enclosure<E>,
    limit: i32,
    x: &Enclosure<E>,
    image: impl FnOnce(i32, &Enclosure<E>) -> Enclosure<E>,
) -> Enclosure<E> {
    let (nearest, x): (f64, Enclosure<E>) =
        (n.lower.nearest_double(), x.joint(n, x.lower.clone(), x.upper.clone()));
    match whole(nearest, limit).filter(|_| n.is_point() && n.lower == nearest) {
        _ if x.is_empty() || !holds_whole(n) => Enclosure::undefined(x.precision),
        Some(order) => image(order, &x).continuous_if(x.continuous == 1),
        None => x.unknown(),
    }
}

/// The same for an exact real.
pub(super) fn exactly<T: Scalar>(n: &T, limit: i32, value: impl FnOnce(i32) -> T) -> T {
    let nearest: f64 = n.approximate().round();
    match (whole(nearest, limit), n.compare(n.lift(nearest))) {
        (Some(order), Some(Ordering::Equal)) => value(order),
        (_, Some(Ordering::Less | Ordering::Greater)) => n.lift(f64::NAN),
        _ => T::either(n, n),
    }
}

/// Takes the lanes of one order out of those that are `left`. Mostly all have the same.
#[cfg_attr(not(unoptimised), inline(always))]
pub(super) fn next<R: Register>(n: Lanes<R>, left: &mut Mask<R>) -> Option<(i32, Mask<R>)> {
    let lanes: u64 = (!*left).failures();
    if lanes == 0 {
        return None;
    }
    let order: f64 = n.numbers()[lanes.trailing_zeros() as usize].to_f64();
    let own: Mask<R> = *left & n.equals(order);
    *left = *left & !own;
    Some((order as i32, own))
}

/// The lanes of `n` that are orders.
#[cfg_attr(not(unoptimised), inline(always))]
pub(super) fn are_whole<R: Register>(n: Lanes<R>, limit: i32) -> Mask<R> {
    n.floor().equals(n) & n.abs().at_most(f64::from(limit))
}
