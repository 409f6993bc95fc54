//! Correct rounding. If the ends of a narrow interval round apart, the number is compared with the tie between them.

use std::cmp::Ordering;

use num_bigint::BigInt;
use rug::float::Round;
use rug::{Float, Rational};

use super::query::Goal;
use super::{Evaluator, PRECISION_LIMIT, Real, RealError};
use crate::number::Sign;
use crate::number::big::big_int;
use crate::number::interval::decimal::written;
use crate::number::{BigInterval, Scalar};

/// Bits beyond those that are shown. The ends then round to one result or to neighbours.
const SPARE_BITS: i64 = 24;

impl Evaluator {
    /// The largest whole number that is not above `value`.
    pub fn to_floor(&mut self, value: &Real) -> Result<BigInt, RealError> {
        let interval: BigInterval = self.meet(&value.floor(), Goal::Absolute(1))?;
        // A whole number can be short to write and still too long to hold.
        let fits: bool = interval.0.lower.get_exp().is_none_or(|bits| bits <= PRECISION_LIMIT as i32);
        interval
            .0
            .lower
            .to_integer_round(Round::Up)
            .filter(|_| fits)
            .map(|(whole, _)| big_int(&whole))
            .ok_or(RealError::PrecisionLimit)
    }

    /// The nearest double, with ties to even. It is infinite past the largest, as far as MPFR's range goes.
    pub fn to_f64(&mut self, value: &Real) -> Result<f64, RealError> {
        let [lower, upper] = value.0.bounds;
        if value.0.is_defined && lower == upper {
            return Ok(lower);
        }
        let interval: BigInterval = match self.meet(value, Goal::Relative(53 + SPARE_BITS)) {
            // A number whose sign is open, or which is too small for MPFR, may still surely round to zero.
            Err(error @ (RealError::Undecided { .. } | RealError::OutOfRange)) => {
                let is_tiny = |interval: &BigInterval| {
                    interval.0.lower.to_f64() == 0.0 && interval.0.upper.to_f64() == 0.0
                };
                return self
                    .meet(value, Goal::Absolute(1_080))
                    .ok()
                    .filter(is_tiny)
                    .map(|_| if value.0.known_sign() == Some(Sign::Negative) { -0.0 } else { 0.0 })
                    .ok_or(error);
            }
            interval => interval?,
        };
        let [below, above] = [&interval.0.lower, &interval.0.upper].map(Float::to_f64);
        if below == above {
            return Ok(below);
        }
        // Rounding treats infinity as 2¹⁰²⁴.
        let exact = |double: f64| {
            Rational::from_f64(double)
                .unwrap_or_else(|| (Rational::from(1) << 1024u32) * double.signum() as i32)
        };
        let tie: Real = Real::rational((exact(below) + exact(above)) / 2);
        self.nearer(value, &tie, [below, above], below.to_bits() % 2 == 0)
    }

    /// The nearest decimal of `count` significant digits, with ties to even, and without trailing zeros. A count of 0 is 1.
    pub fn digits(&mut self, value: &Real, count: usize) -> Result<String, RealError> {
        let bits: f64 = count.max(1) as f64 * std::f64::consts::LOG2_10;
        if bits > f64::from(PRECISION_LIMIT) {
            return Err(RealError::PrecisionLimit);
        }
        let interval: BigInterval = self.meet(value, Goal::Relative(bits as i64 + SPARE_BITS))?;
        let [(below, is_below_even), (above, is_above_even)] =
            [&interval.0.lower, &interval.0.upper].map(|end| {
                let (is_negative, digits, exponent) = end.to_sign_string_exp(10, Some(count.max(1)));
                (
                    written(is_negative, &digits, i64::from(exponent.unwrap_or(0)) - 1),
                    digits.ends_with(['0', '2', '4', '6', '8']),
                )
            });
        if below == above {
            return Ok(below);
        }
        let [first, second] =
            [&below, &above].map(|text| text.parse::<Real>().map_err(|_| RealError::OutOfRange));
        // Between 9 and 10 both ends show an odd digit, and the one further from zero is the even one.
        let prefers_below: bool = if interval.0.upper < 0 { !is_above_even } else { is_below_even };
        self.nearer(value, &((first? + second?) / 2), [below, above], prefers_below)
    }

    fn nearer<T>(
        &mut self,
        value: &Real,
        tie: &Real,
        [below, above]: [T; 2],
        is_below_even: bool,
    ) -> Result<T, RealError> {
        Ok(match self.try_cmp(value, tie)? {
            Ordering::Less => below,
            Ordering::Equal if is_below_even => below,
            _ => above,
        })
    }
}
