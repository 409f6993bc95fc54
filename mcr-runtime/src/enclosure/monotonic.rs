//! Functions that are monotonic on their domains.

use super::{Enclosure, Endpoint, Round, Rounded, larger, smaller};

pub(crate) const INFINITY: f64 = f64::INFINITY;

/// The ends of a domain, and whether they belong to it.
#[derive(Clone, Copy)]
pub(crate) struct Domain(pub(crate) f64, pub(crate) f64, pub(crate) bool);

pub(crate) const EVERYWHERE: Domain = Domain(-INFINITY, INFINITY, true);
pub(crate) const NOT_NEGATIVE: Domain = Domain(0.0, INFINITY, true);
pub(crate) const POSITIVE: Domain = Domain(0.0, INFINITY, false);

impl<E: Endpoint> Enclosure<E> {
    /// The closure of the part that lies in a domain. It is continuous only if that is all of it.
    pub(crate) fn within(&self, Domain(low, high, closed): Domain) -> Self {
        let is_outside: bool = if closed {
            self.upper < low || self.lower > high
        } else {
            self.upper <= low || self.lower >= high
        };
        if self.is_empty() || is_outside {
            return Self::undefined(self.precision);
        }
        let touches: bool =
            (low.is_finite() && self.lower == low) || (high.is_finite() && self.upper == high);
        self.clone()
            .clamped(low, high)
            .continuous_if(self.lower >= low && self.upper <= high && (closed || !touches))
    }

    pub(crate) fn clamped(self, low: f64, high: f64) -> Self {
        if self.is_empty() || (self.lower >= low && self.upper <= high) {
            return self;
        }
        self.with(larger(self.lower.clone(), E::of(low)), smaller(self.upper.clone(), E::of(high)))
    }

    /// `function` from its value at `least` to that at `most`.
    pub(crate) fn image(&self, function: impl Rounded<1>, least: &E, most: &E) -> Self {
        if self.is_empty() {
            return Self::undefined(self.precision);
        }
        self.with(
            E::apply(function, [least], self.precision, Round::Down),
            E::apply(function, [most], self.precision, Round::Up),
        )
    }

    pub(crate) fn rising(&self, function: impl Rounded<1>) -> Self {
        self.image(function, &self.lower, &self.upper)
    }

    pub(crate) fn falling(&self, function: impl Rounded<1>) -> Self {
        self.image(function, &self.upper, &self.lower)
    }

    /// Each bound as an interval. An infinite one stands for all numbers past the other bound and the largest double.
    pub(crate) fn ends(&self) -> [Self; 2] {
        let (lower, upper): (&E, &E) = (&self.lower, &self.upper);
        let first: E =
            if *lower == -INFINITY { smaller(upper.clone(), E::of(f64::MIN)) } else { lower.clone() };
        let last: E = if *upper == INFINITY { larger(lower.clone(), E::of(f64::MAX)) } else { upper.clone() };
        [self.with(lower.clone(), first), self.with(last, upper.clone())]
    }

    /// The hull of `function` at both ends, which is its image if it is monotonic.
    pub(crate) fn between_ends(&self, function: impl Fn(&Self) -> Self) -> Self {
        if self.is_empty() {
            return self.clone();
        }
        let [first, last] = self.ends();
        if self.is_point() { function(&first) } else { function(&first).hull(&function(&last)) }
    }

    /// The image of a `function` whose second derivative lies within ±`curvature`, and so stays within curvature·width²/8 of its chord.
    pub(crate) fn near_chord(
        &self,
        function: impl Fn(&Self) -> Self,
        curvature: impl FnOnce() -> Self,
    ) -> Self {
        if self.is_point() || self.is_empty() {
            return self.between_ends(function);
        }
        if !self.is_bounded() {
            return self.spanning(-INFINITY, INFINITY);
        }
        let width: Self = self.with(E::of(0.0), self.width());
        self.between_ends(function)
            .add(&width.mul(&width).mul(&curvature()).mul(&self.spanning(-0.125, 0.125)))
    }

    /// The part within ±`size`.
    pub(crate) fn no_larger_than(&self, size: &Self) -> Self {
        self.intersection(&self.with(-size.upper.clone(), size.upper.clone()))
    }

    /// Any number, from a function that may be undefined somewhere.
    pub(crate) fn unknown(&self) -> Self {
        self.spanning(-INFINITY, INFINITY).continuous_if(false)
    }

    /// A step function is continuous on an interval exactly when it is constant there.
    pub(crate) fn stepped(self) -> Self {
        let is_constant: bool = self.is_point();
        self.continuous_if(is_constant)
    }
}
