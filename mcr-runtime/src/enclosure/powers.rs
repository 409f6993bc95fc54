//! Powers and roots.

use mcr_core::function::named::{Ceil, Floor};
#[cfg(feature = "mpfr")]
use rug::{Float, ops::Pow};

#[cfg(feature = "mpfr")]
use super::Target;
use super::endpoint::{outward, widened};
use super::monotonic::{EVERYWHERE, NOT_NEGATIVE};
use super::{Enclosure, Endpoint, Round, Rounded, larger, rounding, smaller};

/// The power of a base that is not negative.
#[derive(Clone, Copy)]
pub(crate) struct Power;

/// The root of this positive degree.
#[derive(Clone, Copy)]
pub(crate) struct WholeRoot(pub(crate) u32);

impl Rounded<1> for WholeRoot {
    fn bound(self, [&x]: [&f64; 1], round: Round) -> f64 {
        let Self(degree) = self;
        match degree {
            _ if degree == 1 || x == 0.0 || x.abs() == 1.0 || x.is_infinite() => x,
            2 => rounding::sqrt(x, round),
            3 => outward(pxfm::f_cbrt(x), 1, round),
            // With 1/n = e + lost, the root is xᵉ·(1 + lost·ln x). That is within an ulp of xᵉ, which can be two of
            // the result's, and one rounding.
            _ => {
                let (degree, exponent): (f64, f64) = (degree.into(), f64::from(degree).recip());
                let (size, lost): (f64, f64) =
                    (pxfm::f_pow(x.abs(), exponent), (-exponent).mul_add(degree, 1.0) * exponent);
                outward((size + size * (lost * pxfm::f_log(x.abs()))).copysign(x), 3, round)
            }
        }
    }

    #[cfg(feature = "mpfr")]
    fn big(self, [x]: [&Float; 1], to: Target) -> Float {
        if self.0 == 2 { to.of(x.sqrt_ref()) } else { to.of(x.root_ref(self.0)) }
    }
}

impl Rounded<2> for Power {
    fn bound(self, [&base, &exponent]: [&f64; 2], round: Round) -> f64 {
        if base == 0.0 || base == 1.0 || exponent == 0.0 || base.is_infinite() || exponent.is_infinite() {
            // Each is 0, 1 or ∞.
            return base.powf(exponent);
        }
        let by_products =
            |count: f64| (1..count as u32).fold(base, |power, _| rounding::mul(power, base, round));
        if exponent == 1.0 || exponent == 2.0 {
            return by_products(exponent);
        }
        let bound: f64 = widened(pxfm::f_pow(base, exponent), round);
        if !(3.0..=64.0).contains(&exponent) || exponent.fract() != 0.0 {
            return bound;
        }
        // Products are looser as a rule, but exact when the power is.
        if round == Round::Up { bound.min(by_products(exponent)) } else { bound.max(by_products(exponent)) }
    }

    #[cfg(feature = "mpfr")]
    fn big(self, [base, exponent]: [&Float; 2], to: Target) -> Float {
        to.of(base.pow(exponent))
    }
}

impl<E: Endpoint> Enclosure<E> {
    /// The least interval with the same whole numbers.
    pub(crate) fn whole_part(&self) -> Self {
        let (least, most): (E, E) = (self.rising(Ceil).lower, self.rising(Floor).upper);
        if least <= most { self.with(least, most) } else { Self::undefined(self.precision) }
    }

    pub(crate) fn root(&self, degree: u32) -> Self {
        match degree {
            0 => Self::undefined(self.precision),
            _ => {
                self.within(if degree % 2 == 1 { EVERYWHERE } else { NOT_NEGATIVE }).rising(WholeRoot(degree))
            }
        }
    }

    /// The hull of `operation` over these pairs of bounds.
    pub(crate) fn over_corners(
        &self,
        other: &Self,
        operation: impl Rounded<2>,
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
                lower = smaller(lower, E::apply(operation, [&x, &y], precision, Round::Down));
                upper = larger(upper, E::apply(operation, [&x, &y], precision, Round::Up));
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
            (false, _) => base.over_corners(exponent, Power, |_, _| true),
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
