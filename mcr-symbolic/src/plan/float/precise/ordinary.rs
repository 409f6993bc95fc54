//! Calls of the ordinary vector functions within a variant in two floats. The second float is only what the arguments' second floats add.
//!
//! Such a call's error is all in the sum, so its distance counts that [`WEIGHT`] times.

use super::Twofold;
use crate::graph::{Function, Operator, Sensitivity};
use crate::plan::float::bounds::Bounded;
use crate::plan::float::{Dataflow, Instruction, ValueId, VectorCall};
use crate::syntax::NumberType;

/// More than the gain, by enough for the terms of second order and for the plain loop's own error.
const WEIGHT: f64 = 112.0;

/// The vector logarithm and angle end in one sum with a small term. They err by this many ε of the value, and this many more.
pub const SUM_ERRORS: (f64, f64) = (0.5, 0.75);

/// The vector power errs by this many ε of its value, and by this many more for each unit of its logarithm.
pub const POWER_PARTS: (f64, f64) = (1.0, 0.001);

impl Dataflow {
    /// `operator` at each point by its ordinary vector function, if it has one that serves.
    pub(super) fn ordinary_call(&mut self, operator: Operator, operands: &[Twofold]) -> Option<Twofold> {
        let level = operands.iter().fold(0, |level, operand| level | self.level(operand.high.value));
        (level == self.full_level() && self.number_type == NumberType::F64).then_some(())?;
        Some(match (operator, operands) {
            (Operator::Call(Function::Exp), &[x]) => {
                let high: Bounded = self.in_one_float(Function::Exp, operands);
                Twofold { high, low: x.low.map(|low| self.mul(high.value, low)) }
            }
            (Operator::Call(Function::Ln), &[x]) => {
                let (high, slope): (Bounded, ValueId) =
                    (self.in_one_float(Function::Ln, operands), self.rough_inverse(x.high.value));
                let fits: Option<ValueId> = x.low.map(|_| self.has_normal_squares(x.high.value));
                Twofold {
                    high: Bounded { sure: self.all([high.sure, fits]), ..high },
                    low: x.low.map(|low| self.mul(slope, low)),
                }
            }
            (Operator::Call(Function::Atan2), &[y, x]) => {
                let high: Bounded = self.in_one_float(Function::Atan2, operands);
                self.turned(Twofold { high, low: None }, y, x)
            }
            (Operator::Pow, &[base, exponent]) if self.level(base.high.value) == 0 => {
                self.ordinary_power(base, exponent)
            }
            _ => return None,
        })
    }

    fn in_one_float(&mut self, function: Function, arguments: &[Twofold]) -> Bounded {
        let (values, highs): (Vec<ValueId>, Vec<Bounded>) =
            arguments.iter().map(|argument| (argument.high.value, argument.high)).unzip();
        let value: ValueId = self.apply(Instruction::Vector(VectorCall::Of(function)), &values);
        let (relative, absolute): (f64, Option<ValueId>) = match function.row().vector_error {
            Some(error) if function == Function::Exp => (error, None),
            _ => (SUM_ERRORS.0, Some(self.number(WEIGHT * SUM_ERRORS.1))),
        };
        let high: Bounded = self.bound_call(value, function.row().sensitivity, &highs, WEIGHT * relative);
        Bounded { absolute: self.sum(high.absolute, absolute), ..high }
    }

    /// The second floats move bʸ by l_y·ln b + y·l_b/b of itself. That is NaN unless b > 0, which puts the point in doubt.
    fn ordinary_power(&mut self, base: Twofold, exponent: Twofold) -> Twofold {
        let (b, y): (ValueId, ValueId) = (base.high.value, exponent.high.value);
        let (value, rate): (ValueId, ValueId) = (
            self.apply(Instruction::Vector(VectorCall::Power), &[b, y]),
            self.apply(Instruction::Call(Function::Ln), &[b]),
        );
        let steepness: ValueId = self.abs(rate);
        let absolute: Option<ValueId> = self
            .distance(Bounded { relative: exponent.high.relative + WEIGHT * POWER_PARTS.1, ..exponent.high })
            .map(|distance| self.mul(distance, steepness));
        let natural: Bounded = Bounded { relative: 0.0, absolute, ..exponent.high };
        let high: Bounded =
            self.bound_call(value, Sensitivity::Exponential, &[natural], WEIGHT * POWER_PARTS.0);
        let of_base: Option<ValueId> = base.low.map(|low| self.div(low, b));
        let shares: [Option<ValueId>; 2] =
            [(exponent.low, rate), (of_base, y)].map(|(low, slope)| Some(self.mul(low?, slope)));
        let share: Option<ValueId> = self.sum(shares[0], shares[1]);
        Twofold { high: self.bound_base(high, base.high, y), low: share.map(|share| self.mul(value, share)) }
    }
}
