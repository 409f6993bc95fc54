//! Grids of big floats and big intervals.

use rug::Float;

use super::ball::{Ball, Balls, FromBall};
use super::real::{Directly, RealNumber};
use crate::engine::generic::Given;
use crate::engine::generic::calculator::GridNumber;
use crate::number::{BigFloat, BigInterval, Scalar};

/// The plain arithmetic, and the points of an axis, have this many bits more than the results.
pub(super) const PLAIN_GUARD: u32 = 64;

impl RealNumber for BigFloat {
    fn of(given: &Given, bits: u32) -> Self {
        match given {
            Given::Rational(value) => Self::from_rational(value, bits),
            Given::Float(value, _) => Self::new(*value, bits),
            Given::Pi => Self(Float::new(bits)).pi(),
            Given::BigFloat(value) => Self::new(value, bits),
            _ => Self::new(f64::NAN, bits),
        }
    }

    fn narrowed(self, bits: u32) -> Self {
        self.with_precision(bits)
    }

    fn is_bounded(&self) -> bool {
        self.is_finite()
    }
}

impl RealNumber for BigInterval {
    fn spread(&self) -> f64 {
        self.width().approximate()
    }
    fn of(given: &Given, bits: u32) -> Self {
        match given {
            Given::Rational(value) => return Self::from_rational(value, bits),
            Given::Pi => return Self::from(0).with_precision(bits).pi(),
            Given::Float(value, _) => Self::from(*value),
            Given::Interval(value) => Self::from(*value),
            Given::BigFloat(value) => Self::from(value.clone()),
            Given::BigInterval(value) => value.clone(),
            Given::Complex(_) => Self::from(f64::NAN),
        }
        .with_precision(bits)
    }

    fn narrowed(self, bits: u32) -> Self {
        self.with_precision(bits)
    }

    fn is_bounded(&self) -> bool {
        self.0.is_bounded()
    }
}

impl FromBall for BigFloat {
    fn as_float(&self) -> Option<&Float> {
        Some(&self.0)
    }
    #[inline]
    fn assign(&mut self, ball: &Ball, bits: u32) {
        if self.0.prec() != bits {
            self.0.set_prec(bits);
        }
        super::short::copy(&mut self.0, &ball.middle);
    }
}

impl FromBall for BigInterval {
    fn as_float(&self) -> Option<&Float> {
        None
    }
    fn assign(&mut self, ball: &Ball, bits: u32) {
        *self = ball.enclosure(bits);
    }
}

macro_rules! big_grids {
    ($($number:ty),*) => {$(
        impl GridNumber for $number {
            type Fast = Balls<Self>;
            type Plain = Directly<Self>;

            fn epsilon(bits: u32) -> f64 {
                (1.0 - f64::from(bits + PLAIN_GUARD)).exp2().max(f64::MIN_POSITIVE)
            }

            fn whole_bits(bits: u32) -> Option<u64> {
                Some((bits + PLAIN_GUARD).into())
            }

            fn fast(bits: u32, guard: u32, _: bool) -> Balls<Self> {
                Balls::new(bits, guard)
            }

            fn plain(bits: u32) -> Directly<Self> {
                Directly::new(bits, bits + PLAIN_GUARD)
            }
        }
    )*};
}

big_grids!(BigFloat, BigInterval);
