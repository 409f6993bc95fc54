//! Enclosures. Between its poles ψ rises, so ln |Γ| is convex.

use mcr_core::function::named::{Digamma, Exp, Floor, Gamma, LnGamma};

use crate::enclosure::monotonic::INFINITY;
use crate::enclosure::{Enclosure, Endpoint};
use crate::function::order::holds_whole;

/// Just under the least ln Γ of a positive number.
const LEAST: f64 = -0.12148629053585;

/// The image of an interval that is empty or holds a pole.
pub(super) fn at_a_pole<E: Endpoint>(x: &Enclosure<E>) -> Option<Enclosure<E>> {
    let has_pole: bool = x.lower <= 0.0 && holds_whole(&x.clone().clamped(-INFINITY, 0.0));
    match x.is_empty() || has_pole && x.is_point() {
        true => Some(Enclosure::undefined(x.precision)),
        false => has_pole.then(|| x.unknown()),
    }
}

pub(super) fn digamma<E: Endpoint>(x: &Enclosure<E>) -> Enclosure<E> {
    at_a_pole(x).unwrap_or_else(|| x.rising(Digamma))
}

/// Where ln |Γ| may turn within `x`, an interval whose lower bound is under its minimum: that of its tangent at the lower end.
fn dip<E: Endpoint>(x: &Enclosure<E>) -> Option<Enclosure<E>> {
    if x.is_point() || !x.rising(Digamma).holds(0.0) {
        return None;
    }
    let [first, _] = x.ends();
    let tangent: Enclosure<E> = first.rising(LnGamma).add(&first.rising(Digamma).mul(&x.sub(&first)));
    Some(if x.lower > 0.0 { tangent.max(&x.constant(LEAST)) } else { tangent })
}

/// `ends`, lowered to the lower bound of `dip`.
fn lowered<E: Endpoint>(ends: Enclosure<E>, dip: Option<Enclosure<E>>) -> Enclosure<E> {
    match dip {
        Some(dip) if dip.lower < ends.lower => ends.with(dip.lower, ends.upper.clone()),
        _ => ends,
    }
}

pub(super) fn ln_gamma<E: Endpoint>(x: &Enclosure<E>) -> Enclosure<E> {
    at_a_pole(x).unwrap_or_else(|| lowered(x.between_ends(|end| end.rising(LnGamma)), dip(x)))
}

pub(super) fn gamma<E: Endpoint>(x: &Enclosure<E>) -> Enclosure<E> {
    at_a_pole(x).unwrap_or_else(|| {
        let size: Enclosure<E> =
            lowered(x.between_ends(|end| end.rising(Gamma).abs()), dip(x).map(|dip| dip.rising(Exp)));
        if is_negative(x) { size.neg() } else { size }
    })
}

/// Whether Γ is negative on an interval with no pole.
fn is_negative<E: Endpoint>(x: &Enclosure<E>) -> bool {
    x.lower < 0.0 && !x.rising(Floor).lower.is_even()
}

/// It falls in both arguments where they are positive. Large ones go through logarithms.
pub(super) fn beta<E: Endpoint>(a: &Enclosure<E>, b: &Enclosure<E>) -> Enclosure<E> {
    let at = |a: &Enclosure<E>, b: &Enclosure<E>| {
        let sum: Enclosure<E> = a.add(b);
        let is_in_range = |x: &Enclosure<E>| x.abs().upper < 170.0;
        if [a, b, &sum].into_iter().all(is_in_range)
            || [a, b, &sum].into_iter().any(|x| at_a_pole(x).is_some())
        {
            let zero = || gamma(a).mul(&gamma(b)).mul(&sum.constant(0.0));
            return if sum.is_point() && at_a_pole(&sum).is_some() {
                zero()
            } else {
                gamma(a).div(&gamma(&sum)).mul(&gamma(b))
            };
        }
        let size: Enclosure<E> = ln_gamma(a).add(&ln_gamma(b)).sub(&ln_gamma(&sum)).rising(Exp);
        if is_negative(a) ^ is_negative(b) ^ is_negative(&sum) { size.neg() } else { size }
    };
    if let Some(undefined) = a.lacks_operand(b) {
        return undefined;
    }
    if a.lower > 0.0 && b.lower > 0.0 && !(a.is_point() && b.is_point()) {
        let ([a_first, a_last], [b_first, b_last]) = (a.ends(), b.ends());
        return at(&a_first, &b_first).hull(&at(&a_last, &b_last));
    }
    at(a, b)
}
