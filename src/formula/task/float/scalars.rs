//! The values of a plan one at a time, rounded as a macro's scalar code rounds them. This gives the constants, the axes and the smallest grids.

use mcr_runtime::engine::float::GridFloat;
use mcr_runtime::number::{Supplied, call};
use mcr_symbolic::graph::Comparison;
use mcr_symbolic::plan::float::{Dataflow, Fact, Instruction, Value, ValueId};

use crate::Scalar;
use crate::formula::function::Registered;

/// What a plan reads beside its axes.
pub(super) struct Inputs {
    pub(super) readings: Vec<Supplied>,
    pub(super) functions: Vec<Registered>,
}

impl Inputs {
    /// The `wanted` values of `flow` by their index, where a truth value is 1 or 0.
    pub(super) fn constants<F: GridFloat + Scalar>(
        &self,
        flow: &Dataflow,
        wanted: &[ValueId],
        fact: impl Fn(Fact) -> F,
    ) -> Vec<F> {
        let mut values: Vec<F> = Vec::new();
        self.evaluate(flow, wanted.iter().copied(), &mut values, |leaf| {
            if let Value::Fact(which) = leaf { fact(*which) } else { F::zeroed() }
        });
        values
    }

    /// Adds the `wanted` values to `values`. `leaf` gives those that depend on the grid.
    pub(super) fn evaluate<F: GridFloat + Scalar>(
        &self,
        flow: &Dataflow,
        wanted: impl Iterator<Item = ValueId>,
        values: &mut Vec<F>,
        leaf: impl Fn(&Value) -> F,
    ) {
        let mut arguments: Vec<F> = Vec::new();
        for value in wanted {
            let own: F = match &flow[value] {
                Value::Number(bits) => F::from_f64(f64::from_bits(*bits)),
                Value::Parameter(index) | Value::Flag(index) => F::from_f64(self.readings[*index].value),
                Value::Apply(instruction, operands) => {
                    arguments.clear();
                    arguments.extend(operands.iter().map(|operand| values[operand.index()]));
                    self.apply(*instruction, &mut arguments)
                }
                Value::Always => F::from_f64(1.0),
                other @ (Value::Fact(_) | Value::Point(..) | Value::Steps(_)) => leaf(other),
            };
            values.resize(values.len().max(value.index() + 1), F::zeroed());
            values[value.index()] = own;
        }
    }

    /// One instruction on scalars, as the macro writes it.
    #[allow(clippy::op_ref, reason = "`Scalar` takes its right operands by reference")]
    pub(super) fn apply<F: GridFloat + Scalar>(&self, instruction: Instruction, operands: &mut Vec<F>) -> F {
        let [a, b, c] = [0, 1, 2].map(|place: usize| operands[place.min(operands.len() - 1)]);
        let (flag, holds) = (|truth: bool| F::from_f64(truth.into()), |flag: F| flag.to_f64() > 0.0);
        match instruction {
            Instruction::Add => a + &b,
            Instruction::Sub => a - &b,
            Instruction::Mul | Instruction::And => a * &b,
            Instruction::Div | Instruction::Quotient => a / &b,
            Instruction::Neg => -a,
            Instruction::MulAdd => a * &b + &c,
            Instruction::Fused => a.fused(b, c),
            Instruction::Abs => Scalar::abs(&a),
            Instruction::Sqrt => Scalar::sqrt(&a),
            Instruction::Floor => Scalar::floor(&a),
            Instruction::Ceil => Scalar::ceil(&a),
            Instruction::Compare(Comparison::Less) => flag(a < b),
            Instruction::Compare(Comparison::AtMost) => flag(a <= b),
            Instruction::Compare(Comparison::Equal) => flag(a == b),
            Instruction::Or => flag(holds(a) || holds(b)),
            Instruction::Not => flag(!holds(a)),
            Instruction::Select => [c, b][usize::from(holds(a))],
            Instruction::Min if b < a => b,
            Instruction::Max if a < b => b,
            Instruction::Min | Instruction::Max => [a, b][usize::from(a.to_f64().is_nan())],
            Instruction::InverseRoot => flag(true) / &Scalar::sqrt(&a),
            Instruction::InverseBound | Instruction::RoughInverse => flag(true) / &Scalar::abs(&a),
            Instruction::Snap | Instruction::Peak | Instruction::Vector(_) => {
                unreachable!("these run only on lanes")
            }
            Instruction::Call(function) => call(function, [&a, &b, &c]),
            Instruction::Power => Scalar::powf(&a, b),
            Instruction::User(index) if holds(operands.remove(0)) => self.functions[index].call(operands),
            Instruction::User(_) => F::zeroed(),
        }
    }
}
