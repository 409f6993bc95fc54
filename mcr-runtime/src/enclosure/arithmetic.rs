//! The four operations. With x = [a, b] and y = [c, d], by the signs of each (P ≥ 0, N ≤ 0, M both):
//!
//! ```text
//!   x·y   y: P        M                            N           x/y   y > 0        y < 0
//!   x: P  [ac, bd]    [bc, bd]                     [bc, ad]    x: P  [a/d, b/c]   [b/d, a/c]
//!      M  [ad, bd]    [min(ad, bc), max(ac, bd)]   [bc, ac]       M  [a/c, b/c]   [b/d, a/d]
//!      N  [ad, bc]    [ad, ac]                     [bd, ac]       N  [a/c, b/d]   [b/c, a/d]
//! ```
//!
//! Once an operand of exactly zero is set aside, no entry is 0·∞ or ∞/∞.

use super::{Arithmetic, Enclosure, Endpoint, Round, Rounded};
use super::{larger, smaller};

#[derive(Clone, Copy)]
enum Signs {
    Zero,
    Positive,
    Mixed,
    Negative,
}

impl<E: Endpoint> Enclosure<E> {
    #[inline]
    fn signs(&self) -> Signs {
        match (self.lower >= 0.0, self.upper <= 0.0) {
            (true, true) => Signs::Zero,
            (true, false) => Signs::Positive,
            (false, false) => Signs::Mixed,
            (false, true) => Signs::Negative,
        }
    }

    /// `operation` on one pair of bounds for the lower bound, and on another for the upper.
    #[inline(always)]
    pub(crate) fn between(
        &self,
        other: &Self,
        operation: impl Rounded<2>,
        lower: (&E, &E),
        upper: (&E, &E),
    ) -> Self {
        let precision: E::Precision = self.precision.max(other.precision);
        self.joint(
            other,
            E::apply(operation, [lower.0, lower.1], precision, Round::Down),
            E::apply(operation, [upper.0, upper.1], precision, Round::Up),
        )
    }

    #[inline]
    pub(crate) fn neg(self) -> Self {
        Self { lower: -self.upper, upper: -self.lower, ..self }
    }

    #[inline]
    pub(crate) fn add(&self, other: &Self) -> Self {
        self.lacks_operand(other).unwrap_or_else(|| {
            self.between(other, Arithmetic::Add, (&self.lower, &other.lower), (&self.upper, &other.upper))
        })
    }

    #[inline]
    pub(crate) fn sub(&self, other: &Self) -> Self {
        self.lacks_operand(other).unwrap_or_else(|| {
            self.between(other, Arithmetic::Sub, (&self.lower, &other.upper), (&self.upper, &other.lower))
        })
    }

    #[inline]
    pub(crate) fn mul(&self, other: &Self) -> Self {
        use Signs::{Mixed, Negative, Positive, Zero};
        if let Some(undefined) = self.lacks_operand(other) {
            return undefined;
        }
        let (a, b, c, d): (&E, &E, &E, &E) = (&self.lower, &self.upper, &other.lower, &other.upper);
        let (lower, upper): ((&E, &E), (&E, &E)) = match (self.signs(), other.signs()) {
            (Zero, _) | (_, Zero) => return self.joint(other, E::of(0.0), E::of(0.0)),
            (Mixed, Mixed) => return self.mixed_product(other),
            (Positive, Positive) => ((a, c), (b, d)),
            (Positive, Mixed) => ((b, c), (b, d)),
            (Positive, Negative) => ((b, c), (a, d)),
            (Mixed, Positive) => ((a, d), (b, d)),
            (Mixed, Negative) => ((b, c), (a, c)),
            (Negative, Positive) => ((a, d), (b, c)),
            (Negative, Mixed) => ((a, d), (a, c)),
            (Negative, Negative) => ((b, d), (a, c)),
        };
        self.between(other, Arithmetic::Mul, lower, upper)
    }

    fn mixed_product(&self, other: &Self) -> Self {
        let (a, b, c, d): (&E, &E, &E, &E) = (&self.lower, &self.upper, &other.lower, &other.upper);
        self.between(other, Arithmetic::Mul, (a, d), (a, c)).hull(&self.between(
            other,
            Arithmetic::Mul,
            (b, c),
            (b, d),
        ))
    }

    #[inline]
    pub(crate) fn div(&self, other: &Self) -> Self {
        use Signs::{Mixed, Negative, Positive, Zero};
        if let Some(undefined) = self.lacks_operand(other) {
            return undefined;
        }
        if other.holds(0.0) {
            return self.over_zero(other).continuous_if(false);
        }
        let (a, b, c, d): (&E, &E, &E, &E) = (&self.lower, &self.upper, &other.lower, &other.upper);
        let (lower, upper): ((&E, &E), (&E, &E)) = match (self.signs(), *c > 0.0) {
            (Positive | Zero, true) => ((a, d), (b, c)),
            (Positive | Zero, false) => ((b, d), (a, c)),
            (Mixed, true) => ((a, c), (b, c)),
            (Mixed, false) => ((b, d), (a, d)),
            (Negative, true) => ((a, c), (b, d)),
            (Negative, false) => ((b, c), (a, d)),
        };
        self.between(other, Arithmetic::Div, lower, upper)
    }

    /// The quotient by an interval that holds zero. It is a half-line if both keep to one side.
    #[cold]
    fn over_zero(&self, other: &Self) -> Self {
        use Signs::{Mixed, Negative, Positive, Zero};
        let precision: E::Precision = self.precision.max(other.precision);
        let from = |a: &E, b: &E| {
            self.joint(other, E::apply(Arithmetic::Div, [a, b], precision, Round::Down), E::of(f64::INFINITY))
        };
        let up_to = |a: &E, b: &E| {
            self.joint(
                other,
                E::of(f64::NEG_INFINITY),
                E::apply(Arithmetic::Div, [a, b], precision, Round::Up),
            )
        };
        match (self.signs(), other.signs()) {
            (_, Zero) => Self::undefined(precision),
            (Zero, _) => self.joint(other, E::of(0.0), E::of(0.0)),
            (Mixed, _) | (_, Mixed) => self.joint(other, E::of(f64::NEG_INFINITY), E::of(f64::INFINITY)),
            (Positive, Positive) => from(&self.lower, &other.upper),
            (Positive, Negative) => up_to(&self.lower, &other.lower),
            (Negative, Positive) => up_to(&self.upper, &other.upper),
            (Negative, Negative) => from(&self.upper, &other.lower),
        }
    }

    pub(crate) fn recip(&self) -> Self {
        self.constant(1.0).div(self)
    }

    pub(crate) fn abs(&self) -> Self {
        match self.signs() {
            Signs::Zero | Signs::Positive => self.clone(),
            Signs::Negative => self.clone().neg(),
            Signs::Mixed => self.with(E::of(0.0), larger(-self.lower.clone(), self.upper.clone())),
        }
    }

    pub(crate) fn min(&self, other: &Self) -> Self {
        let (lower, upper): (&E, &E) =
            (smaller(&self.lower, &other.lower), smaller(&self.upper, &other.upper));
        self.lacks_operand(other).unwrap_or_else(|| self.joint(other, lower.clone(), upper.clone()))
    }

    pub(crate) fn max(&self, other: &Self) -> Self {
        self.clone().neg().min(&other.clone().neg()).neg()
    }
}
