//! The bounds of intervals: doubles, and MPFR's floats.
//!
//! The functions of doubles are `pxfm`'s, which states an error of about half an ulp for each. One ulp outward covers any error under a whole one.
//! MPFR rounds every function correctly in either direction.

use std::ops::Neg;

#[cfg(feature = "mpfr")]
use rug::Float;

use super::rounding;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Round {
    Down,
    Up,
}

/// The precision of a big float, and how to round to it.
#[cfg(feature = "mpfr")]
#[derive(Clone, Copy)]
pub(crate) struct Target {
    pub(crate) bits: u32,
    pub(crate) round: rug::float::Round,
}

/// A function of `N` bounds, within its domain or at an end of it, with the limits that C gives it at zero and infinity.
pub(crate) trait Rounded<const N: usize>: Copy {
    /// A double on this side of its value.
    fn bound(self, arguments: [&f64; N], round: Round) -> f64;

    #[cfg(feature = "mpfr")]
    fn big(self, arguments: [&Float; N], to: Target) -> Float;
}

/// The bound of an interval: a float with infinities, whose functions round in a chosen direction.
pub(crate) trait Endpoint: Clone + PartialOrd + PartialOrd<f64> + Neg<Output = Self> {
    type Precision: Copy + Ord;

    /// Exactly `value`.
    fn of(value: f64) -> Self;
    fn nearest_double(&self) -> f64;
    fn bits(precision: Self::Precision) -> u32;
    /// Whether this whole number is even.
    fn is_even(&self) -> bool;
    fn rounded(self, precision: Self::Precision, round: Round) -> Self;
    fn apply<const N: usize>(
        function: impl Rounded<N>,
        arguments: [&Self; N],
        precision: Self::Precision,
        round: Round,
    ) -> Self;
    /// Whether the sine and the cosine are negative.
    fn circular_signs(&self) -> (bool, bool);
}

/// One of the four operations.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arithmetic {
    Add,
    Sub,
    Mul,
    Div,
}

impl Rounded<2> for Arithmetic {
    #[inline(always)]
    fn bound(self, [&a, &b]: [&f64; 2], round: Round) -> f64 {
        match self {
            Self::Add => rounding::add(a, b, round),
            Self::Sub => rounding::add(a, -b, round),
            Self::Mul => rounding::mul(a, b, round),
            Self::Div => rounding::div(a, b, round),
        }
    }

    #[cfg(feature = "mpfr")]
    fn big(self, [a, b]: [&Float; 2], to: Target) -> Float {
        match self {
            Self::Add => to.of(a + b),
            Self::Sub => to.of(a - b),
            Self::Mul => to.of(a * b),
            Self::Div => to.of(a / b),
        }
    }
}

pub(crate) fn outward(value: f64, ulps: usize, round: Round) -> f64 {
    (0..ulps).fold(value, |value, _| if round == Round::Up { value.next_up() } else { value.next_down() })
}

/// One ulp outward, for a result whose true value has its sign, zero included.
pub(crate) fn widened(value: f64, round: Round) -> f64 {
    let crosses_zero: bool = value == 0.0 && value.is_sign_negative() == (round == Round::Up);
    if crosses_zero { value } else { outward(value, 1, round) }
}

impl Endpoint for f64 {
    type Precision = ();

    #[inline(always)]
    fn of(value: f64) -> f64 {
        value
    }

    fn nearest_double(&self) -> f64 {
        *self
    }

    fn bits((): ()) -> u32 {
        f64::MANTISSA_DIGITS
    }

    fn is_even(&self) -> bool {
        self % 2.0 == 0.0
    }

    #[inline(always)]
    fn rounded(self, (): (), _: Round) -> f64 {
        self
    }

    #[inline(always)]
    fn apply<const N: usize>(function: impl Rounded<N>, arguments: [&f64; N], (): (), round: Round) -> f64 {
        function.bound(arguments, round)
    }

    fn circular_signs(&self) -> (bool, bool) {
        (pxfm::f_sin(*self) < 0.0, pxfm::f_cos(*self) < 0.0)
    }
}

#[cfg(feature = "mpfr")]
impl From<Round> for rug::float::Round {
    fn from(round: Round) -> Self {
        if round == Round::Up { Self::Up } else { Self::Down }
    }
}

#[cfg(feature = "mpfr")]
impl Target {
    pub(crate) fn of<T>(self, value: T) -> Float
    where
        Float: rug::ops::AssignRound<T, Round = rug::float::Round, Ordering = std::cmp::Ordering>,
    {
        Float::with_val_round(self.bits, value, self.round).0
    }
}

#[cfg(feature = "mpfr")]
impl Endpoint for Float {
    type Precision = u32;

    fn of(value: f64) -> Self {
        Float::with_val(f64::MANTISSA_DIGITS, value)
    }

    fn nearest_double(&self) -> f64 {
        self.to_f64()
    }

    fn bits(precision: u32) -> u32 {
        precision
    }

    fn is_even(&self) -> bool {
        (self.clone() >> 1u32).is_integer()
    }

    fn rounded(mut self, bits: u32, round: Round) -> Self {
        if self.prec() != bits {
            self.set_prec_round(bits, round.into());
        }
        self
    }

    fn apply<const N: usize>(
        function: impl Rounded<N>,
        arguments: [&Self; N],
        bits: u32,
        round: Round,
    ) -> Self {
        function.big(arguments, Target { bits, round: round.into() })
    }

    fn circular_signs(&self) -> (bool, bool) {
        let mut pair: (Float, Float) = (Float::new(2), Float::new(2));
        rug::Assign::assign(&mut pair, self.sin_cos_ref());
        (pair.0 < 0, pair.1 < 0)
    }
}
