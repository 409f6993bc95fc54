//! Big floats that carry a bound on their error, so that a chain's result can be checked at each point.
//!
//! The bounds are doubles, in units of u = 2⁻ʷ for the working precision w, which is also the most that a rounding
//! changes a value by, relatively. They overflow or become NaN for what they cannot bound, and that is doubt.

use std::marker::PhantomData;

use mcr_core::function::Function;
use mcr_core::program::Op;
use rug::float::Round;
use rug::{Assign, Float};

use super::big::PLAIN_GUARD;
use super::real::{Directly, RealNumber};
use super::short;
use crate::enclosure::Enclosure;
use crate::engine::generic::calculator::{Calculator, rotate_by_parts};
use crate::engine::generic::{Arithmetic, Given};
use crate::grid::Axis;
use crate::number::BigInterval;
use crate::number::Fault;

/// No size or error is taken as less than this, so the bounds never underflow.
const LEAST: f64 = 1e-150;

/// Covers the rounding of the bounds themselves, which is 2⁻⁵³ for each of far fewer than 2⁴⁰ operations.
const SAFETY: f64 = 1.001;

/// A result may be off by this many units of 2⁻ᵖ times its magnitude: 16 ε, of the 64 ε promised.
const ALLOWED: f64 = 32.0;

/// A float within `error`·u of the true value. Both are at most `size` in magnitude.
pub struct Ball {
    pub(super) middle: Float,
    size: f64,
    error: f64,
}

impl Clone for Ball {
    fn clone(&self) -> Self {
        Self { middle: self.middle.clone(), ..*self }
    }

    #[inline]
    fn clone_from(&mut self, source: &Self) {
        short::copy(&mut self.middle, &source.middle);
        (self.size, self.error) = (source.size, source.error);
    }
}

impl Ball {
    /// An interval of `bits` bits that holds the true value.
    pub(super) fn enclosure(&self, bits: u32) -> BigInterval {
        let radius: Float = Float::with_val(53, self.error * SAFETY) >> self.middle.prec();
        let lower: Float = Float::with_val_round(bits, &self.middle - &radius, Round::Down).0;
        let upper: Float = Float::with_val_round(bits, &self.middle + &radius, Round::Up).0;
        BigInterval(Enclosure::checked(lower, upper, bits).unwrap_or_else(|_| Enclosure::undefined(bits)))
    }
}

/// A type that a ball can be written to.
pub trait FromBall: RealNumber + Into<BigInterval> {
    /// The one float that it is, if it is surely one.
    fn as_float(&self) -> Option<&Float>;
    fn assign(&mut self, ball: &Ball, bits: u32);
}

/// The arithmetic of balls, for a grid of `T`.
pub struct Balls<T> {
    bits: u32,
    working: u32,
    /// At least u, and normal.
    unit: f64,
    /// The error that is allowed for a result of magnitude 1.
    allowed: f64,
    number: PhantomData<T>,
}

impl<T> Balls<T> {
    /// MPFR pays by the limb, and is fastest just short of a whole number of them.
    pub(super) fn new(bits: u32, guard: u32) -> Self {
        let working: u32 = (bits + guard + 1).next_multiple_of(64) - 1;
        let (unit, allowed): (f64, f64) =
            ((-f64::from(working)).exp2().max(LEAST), ALLOWED / SAFETY * f64::from(working - bits).exp2());
        Self { bits, working, unit, allowed, number: PhantomData }
    }

    fn intervals(&self) -> Directly<BigInterval> {
        Directly::new(self.working, self.working)
    }

    fn around(&self, interval: BigInterval) -> Ball {
        let middle: Float = Float::with_val(self.working, &interval.midpoint().0);
        if !(interval.is_continuous() && interval.is_bounded()) {
            return Ball { middle, size: f64::INFINITY, error: f64::INFINITY };
        }
        let distances = [(&interval.0.upper, &middle), (&middle, &interval.0.lower)]
            .map(|(a, b)| Float::with_val_round(53, a - b, Round::Up).0 << self.working);
        let least: f64 = if distances.iter().all(Float::is_zero) { 0.0 } else { LEAST };
        self.measured(middle, distances.iter().map(Float::to_f64).fold(least, f64::max))
    }

    fn measured(&self, middle: Float, error: f64) -> Ball {
        Ball { size: (middle.to_f64().abs() + error * self.unit).max(LEAST), middle, error }
    }

    /// The size and the error of `a` ⊙ `b`, for all but a quotient.
    #[inline(always)]
    fn bounds(operation: Arithmetic, a: &Ball, b: &Ball) -> (f64, f64) {
        if operation == Arithmetic::Mul {
            // Comparisons, unlike `max`, keep a NaN.
            let size: f64 = if a.size * b.size < LEAST { LEAST } else { a.size * b.size };
            (size, a.size * b.error + b.size * a.error + size)
        } else {
            (a.size + b.size, a.error + b.error + a.size + b.size)
        }
    }

    /// With m the least magnitude of b, the quotient moves by at most (e_a + |a|·e_b/m)/m.
    fn quotient(&self, a: &Ball, b: &Ball) -> Ball {
        let least: f64 = b.middle.to_f64().abs() / SAFETY - b.error * self.unit * SAFETY;
        let inverse: f64 = if least > LEAST && least < LEAST.recip() { least.recip() } else { f64::INFINITY };
        let size: f64 = a.size * inverse + LEAST;
        Ball {
            middle: Float::with_val(self.working, &a.middle / &b.middle),
            size,
            error: (a.error + size * b.error) * inverse + size,
        }
    }
}

impl<T: FromBall> Calculator for Balls<T> {
    type Number = T;
    type Value = Ball;

    const ROUNDS_CHAINS: bool = true;

    fn given(&self, given: &Given) -> Ball {
        self.around(self.intervals().given(given))
    }

    fn import(&self, number: &T) -> Ball {
        match number.as_float().filter(|float| float.is_finite()) {
            Some(float) => {
                let (middle, rounding) = Float::with_val_round(self.working, float, Round::Nearest);
                self.measured(middle, if rounding.is_eq() { 0.0 } else { float.to_f64().abs().max(LEAST) })
            }
            None => self.around(number.clone().into()),
        }
    }

    /// Each point is within a few roundings of the plain arithmetic of start + index·step.
    fn start(&self, axis: &Axis<T>, index: usize) -> Ball {
        let Ball { middle, error, .. } = self.import(&axis.point(index));
        let scatter: f64 =
            16.0 * axis.line.reach() * (f64::from(self.working) - f64::from(self.bits + PLAIN_GUARD)).exp2();
        self.measured(middle, error + scatter)
    }

    #[inline(always)]
    fn update(&self, operation: Arithmetic, target: &mut Ball, by: &Ball) {
        if operation == Arithmetic::Div {
            *target = self.quotient(target, by);
            return;
        }
        (target.size, target.error) = Self::bounds(operation, target, by);
        match operation {
            Arithmetic::Add => target.middle += &by.middle,
            Arithmetic::Sub => target.middle -= &by.middle,
            _ => target.middle *= &by.middle,
        }
    }

    #[inline(always)]
    fn combine(&self, operation: Arithmetic, target: &mut Ball, a: &Ball, b: &Ball) {
        (target.size, target.error) = Self::bounds(operation, a, b);
        match operation {
            Arithmetic::Add => target.middle.assign(&a.middle + &b.middle),
            Arithmetic::Sub => target.middle.assign(&a.middle - &b.middle),
            Arithmetic::Mul => short::multiply(&mut target.middle, &a.middle, &b.middle),
            Arithmetic::Div => *target = self.quotient(a, b),
        }
    }

    fn call(&self, op: Op, operands @ [a, ..]: [&Ball; 3]) -> Ball {
        let is_known = |ball: &Ball| ball.error < f64::INFINITY;
        match op {
            _ if !operands.into_iter().all(is_known) => {
                self.measured(Float::new(self.working), f64::INFINITY)
            }
            // Their slope is at most 1, which spares the seeds of a wave the interval's several calls.
            Op::Call(function @ (Function::Sin | Function::Cos)) => {
                let middle: Float =
                    if function == Function::Sin { a.middle.clone().sin() } else { a.middle.clone().cos() };
                let rounding: f64 = middle.to_f64().abs().max(LEAST);
                self.measured(middle, a.error + rounding)
            }
            _ => {
                let own: Vec<BigInterval> = operands[..op.arity().unwrap_or(1)]
                    .iter()
                    .map(|ball| ball.enclosure(self.working))
                    .collect();
                self.around(
                    self.intervals().call(op, std::array::from_fn(|place| &own[place.min(own.len() - 1)])),
                )
            }
        }
    }

    fn truth(&self, condition: &Ball) -> Option<bool> {
        (condition.error < f64::INFINITY).then(|| !condition.middle.is_zero())
    }

    /// Bounds for each part would grow by |sin| + |cos| a step. So a pair has one bound, on its distance from
    /// the true point of the unit circle, which a rotation does not stretch.
    fn pair(&self, [sine, cosine]: &mut [Ball; 2]) {
        let error: f64 = sine.error.hypot(cosine.error);
        (sine.error, cosine.error) = (error, error);
    }

    /// A complex product rounds by under √5·u of its modulus.
    fn rotate(&self, phasor: &mut [Ball; 2], by: &[Ball; 2], spare: &mut [Ball; 2]) {
        let (own, step): (f64, f64) = (phasor[0].error, by[0].error);
        let error: f64 =
            own + step + own * step * self.unit + 3.0 * (1.0 + own * self.unit) * (1.0 + step * self.unit);
        rotate_by_parts(self, phasor, by, spare);
        for part in phasor {
            (part.size, part.error) = (1.0 + error * self.unit, error);
        }
    }

    fn number(&self, _: &Ball) -> Result<T, Fault> {
        Err(Fault::Doubt)
    }

    #[inline(always)]
    fn export(&self, value: &Ball, scale: f64, out: &mut T) -> Result<(), Fault> {
        // The magnitude is at least 2^(exponent − 1).
        let own = || {
            value
                .middle
                .get_exp()
                .filter(|exponent| exponent.abs() < 1000)
                .map_or(0.0, |exponent| f64::from_bits(((exponent + 1022) as u64) << 52))
        };
        if value.error < f64::INFINITY
            && (value.error <= self.allowed * scale || value.error <= self.allowed * own())
        {
            out.assign(value, self.bits);
            Ok(())
        } else {
            Err(Fault::Doubt)
        }
    }

    fn approximate(&self, value: &Ball) -> [f64; 2] {
        [value.middle.to_f64(), 0.0]
    }
}
