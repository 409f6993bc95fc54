//! Powers and roots.

use super::enclosure::{larger, smaller};
use super::functions::{EVERYWHERE, NOT_NEGATIVE};
use super::{Binary, Enclosure, Endpoint, Round, Unary};

impl<E: Endpoint> Enclosure<E> {
    pub(crate) fn sqrt(&self) -> Self {
        self.root(2)
    }

    pub(crate) fn cbrt(&self) -> Self {
        self.root(3)
    }

    pub(crate) fn root(&self, degree: u32) -> Self {
        match degree {
            0 => Self::undefined(self.precision),
            _ => self
                .within(if degree % 2 == 1 { EVERYWHERE } else { NOT_NEGATIVE })
                .rising(Unary::Root(degree)),
        }
    }

    /// The hull of `operation` over these pairs of bounds.
    pub(super) fn over_corners(
        &self,
        other: &Self,
        operation: Binary,
        keep: impl Fn(&E, &E) -> bool,
    ) -> Self {
        let precision: E::Precision = self.precision.max(other.precision);
        let (mut lower, mut upper): (E, E) = (E::of(f64::INFINITY), E::of(f64::NEG_INFINITY));
        for x in [&self.lower, &self.upper].into_iter().take(if self.is_point() { 1 } else { 2 }) {
            for y in [&other.lower, &other.upper]
                .into_iter()
                .take(if other.is_point() { 1 } else { 2 })
                .filter(|y| keep(x, y))
            {
                // The limits wanted are those of +0.
                let [x, y] = [x, y].map(|bound| if *bound == 0.0 { E::of(0.0) } else { bound.clone() });
                lower = smaller(lower, x.binary(operation, &y, precision, Round::Down));
                upper = larger(upper, x.binary(operation, &y, precision, Round::Up));
            }
        }
        self.joint(other, lower, upper)
    }

    /// xʸ is monotonic in each of x > 0 and y, so its extremes are at the corners, or are the limits there.
    pub(crate) fn pow(&self, exponent: &Self) -> Self {
        let base: Self = self.within(NOT_NEGATIVE);
        if let Some(undefined) = base.lacks_operand(exponent) {
            return undefined;
        }
        let power: Self = match (base.upper == 0.0, exponent.upper > 0.0) {
            (true, true) => base.joint(exponent, E::of(0.0), E::of(0.0)),
            (true, false) => Self::undefined(self.precision.max(exponent.precision)),
            (false, _) => base.over_corners(exponent, Binary::Pow, |_, _| true),
        };
        power.continuous_if(base.lower > 0.0 || exponent.lower > 0.0)
    }

    pub(crate) fn powi(&self, exponent: i32) -> Self {
        let whole: E = E::of(exponent.into());
        self.whole_power(&Self {
            lower: whole.clone(),
            upper: whole,
            continuous: 1,
            precision: self.precision,
        })
    }

    /// The power by one whole number. The negative part mirrors the positive one.
    fn whole_power(&self, exponent: &Self) -> Self {
        if let Some(undefined) = self.lacks_operand(exponent) {
            return undefined;
        }
        if exponent.lower == 0.0 {
            return self.joint(exponent, E::of(1.0), E::of(1.0));
        }
        let is_even: bool = exponent.lower.is_even();
        let (positive, mirrored): (Self, Self) = (self.pow(exponent), self.clone().neg().pow(exponent));
        let power: Self = positive.hull(&if is_even { mirrored } else { mirrored.neg() });
        Self {
            continuous: self.continuous
                & exponent.continuous
                & u64::from(exponent.lower > 0.0 || !self.holds(0.0)),
            ..power
        }
    }

    /// The power as a real function: that of IEEE 1788, with whole powers of any base.
    pub(crate) fn powf(&self, exponent: &Self) -> Self {
        let wholes: Self = exponent.whole_part();
        if self.lower > 0.0 || wholes.is_empty() {
            return self.pow(exponent);
        }
        if exponent.is_point() {
            return self.whole_power(exponent);
        }
        let of_negatives: Self = if wholes.is_point() {
            self.whole_power(&wholes)
        } else {
            // The exponent may be odd or even, and may be the 0 of 0⁰ = 1.
            let size: Self = self.clone().neg().pow(&wholes);
            let both_signs: Self = size.hull(&size.clone().neg());
            if wholes.holds(0.0) { both_signs.hull(&self.constant(1.0)) } else { both_signs }
        };
        let power: Self = self.pow(exponent);
        Self { continuous: power.continuous, ..power.hull(&of_negatives) }
    }
}
