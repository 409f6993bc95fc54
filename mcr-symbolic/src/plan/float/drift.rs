//! Bounds, for a whole grid, how far the sum of an argument's parts is from the plain loop's argument.
//!
//! Both stand for one real polynomial in the axes, on the line start + index·step. So their distance is
//! at most the sum of their rounding errors, which a running error analysis of the largest magnitudes
//! bounds. A value that both read from one table counts as exact.

use std::collections::HashMap;

use super::exact::At;
use super::split::{Group, Split};
use super::{Dataflow, Fact, Instruction, Value, ValueId};
use crate::graph::{Function, Graph};

/// Bounds on a magnitude, and on an error in units of ε. Both are constants of the grid.
#[derive(Clone, Copy)]
pub(super) struct Estimate {
    pub(super) size: ValueId,
    pub(super) error: Option<ValueId>,
}

impl Dataflow {
    /// The size of all parts of `split` together, and their drift from the argument.
    pub(super) fn drift(&mut self, graph: &Graph, split: &Split) -> Option<Estimate> {
        if !split.as_written {
            return None;
        }
        let mut pieces: Vec<Estimate> = Vec::new();
        for group in &split.groups {
            self.drift_of_terms(graph, group, false, &mut pieces)?;
        }
        if let Some((group, steps)) = &split.chained {
            self.drift_of_terms(graph, group, true, &mut pieces)?;
            for part in self.chain_steps(graph, steps) {
                pieces.push(self.estimate(part)?);
            }
        }
        pieces
            .into_iter()
            .reduce(|a, b| Estimate { size: self.plus(a.size, b.size), error: self.sum(a.error, b.error) })
    }

    /// The plain loop and the seed evaluate a `chained` term at different points, so there its own
    /// error counts twice. Elsewhere they share its value.
    fn drift_of_terms(
        &mut self,
        graph: &Graph,
        group: &Group,
        chained: bool,
        pieces: &mut Vec<Estimate>,
    ) -> Option<()> {
        for term in &group.terms {
            let (whole, core): (ValueId, ValueId) =
                (self.exact(graph, term.node, At::Point), self.exact(graph, term.core, At::Point));
            let core_estimate: Estimate = self.estimate(core)?;
            let core_estimate: Estimate =
                Estimate { error: core_estimate.error.filter(|_| chained), ..core_estimate };
            // The factors around the core round too, but `roundings` counts those.
            let scaled: Estimate =
                self.estimate_from(whole, HashMap::from([(core, core_estimate)]), false)?;
            let own: Option<ValueId> =
                scaled.error.map(|error| self.scaled(error, if chained { 2.0 } else { 1.0 }));
            let rounding: ValueId = self.scaled(scaled.size, 0.5 * f64::from(term.roundings));
            pieces.push(Estimate { size: scaled.size, error: self.sum(own, Some(rounding)) });
        }
        Some(())
    }

    /// The size of `root`, and its distance from the same arithmetic on real numbers.
    pub(super) fn estimate(&mut self, root: ValueId) -> Option<Estimate> {
        self.estimate_from(root, HashMap::new(), true)
    }

    /// Without `rounds`, the only errors are those of constants, of what is `known` and of underflow.
    fn estimate_from(
        &mut self,
        root: ValueId,
        mut known: HashMap<ValueId, Estimate>,
        rounds: bool,
    ) -> Option<Estimate> {
        use Instruction::{Add, Div, Mul, Neg, Sub};
        let is_arithmetic =
            |value: ValueId| matches!(self.instruction(value), Some(Add | Sub | Mul | Div | Neg));
        for value in self
            .values()
            .reachable_through(&[root], |value| is_arithmetic(value) && !known.contains_key(&value))
        {
            if known.contains_key(&value) {
                continue;
            }
            let operands: Vec<ValueId> = self.operands(value).to_vec();
            let part = |place: usize| -> Estimate { known[&operands[place]] };
            let mut estimate: Estimate = match self.instruction(value) {
                Some(Neg) => part(0),
                Some(Add | Sub) => Estimate {
                    size: self.plus(part(0).size, part(1).size),
                    error: self.sum(part(0).error, part(1).error),
                },
                Some(Mul) => self.exact_product(part(0), part(1)),
                Some(Div) if self.level(operands[1]) == 0 => {
                    let inverse: Estimate = self.estimate_inverse(operands[1], part(1));
                    self.exact_product(part(0), inverse)
                }
                Some(Div) => return None,
                _ => self.estimate_leaf(value)?,
            };
            if self.level(value) == 0 {
                estimate.size = self.abs(value);
            }
            if matches!(self.instruction(value), Some(Add | Sub | Mul | Div)) {
                let underflows: Option<ValueId> = Some(self.number(2.0 * self.tiny()));
                estimate = match rounds || self.level(value) == 0 {
                    true => self.rounded_once(estimate),
                    false => Estimate { error: self.sum(estimate.error, underflows), ..estimate },
                };
            }
            known.insert(value, estimate);
        }
        known.get(&root).copied()
    }

    fn estimate_leaf(&mut self, value: ValueId) -> Option<Estimate> {
        Some(match self[value] {
            Value::Point(axis, _) => {
                let scatter: ValueId = self.fact(Fact::Scatter(axis));
                let error: Option<ValueId> =
                    (axis == self.chain_axis).then(|| self.scaled(scatter, self.epsilon().recip()));
                Estimate { size: self.fact(Fact::Reach(axis)), error }
            }
            Value::Steps(digit) if digit == self.digits()[2] => {
                Estimate { size: self.fact(Fact::BlockSteps), error: None }
            }
            Value::Steps(_) => {
                let size: ValueId = self.fact(Fact::AxisSteps);
                self.rounded_once(Estimate { size, error: None })
            }
            Value::Number(_) if !self.rounded_literals.contains(&value) => {
                Estimate { size: self.abs(value), error: None }
            }
            Value::Number(_) | Value::Fact(_) => {
                let size: ValueId = self.abs(value);
                self.rounded_once(Estimate { size, error: None })
            }
            _ if self.level(value) == 0 => Estimate { size: self.abs(value), error: None },
            Value::Apply(Instruction::Call(Function::Sin | Function::Cos | Function::Tanh), _) => {
                Estimate { size: self.number(1.0), error: None }
            }
            _ => return None,
        })
    }

    /// 1/d moves by e/(|d|·(|d| − εe)), which is infinite if the error could reach zero.
    fn estimate_inverse(&mut self, divisor: ValueId, estimate: Estimate) -> Estimate {
        let magnitude: ValueId = self.abs(divisor);
        let size: ValueId = self.reciprocal(magnitude);
        let error: Option<ValueId> = estimate.error.map(|error| {
            let (shift, zero): (ValueId, ValueId) = (self.scaled(error, self.epsilon()), self.number(0.0));
            let least: ValueId = self.sub(magnitude, shift);
            let least: ValueId = self.max(least, zero);
            let relative: ValueId = self.div(error, least);
            self.mul(relative, size)
        });
        Estimate { size, error }
    }

    fn exact_product(&mut self, a: Estimate, b: Estimate) -> Estimate {
        Estimate {
            size: self.times(a.size, b.size),
            error: self.product_error((a.size, a.error), (b.size, b.error)),
        }
    }

    /// Adds half an ulp, or the rounding of a subnormal.
    fn rounded_once(&mut self, estimate: Estimate) -> Estimate {
        let (half, tiny): (ValueId, ValueId) = (self.scaled(estimate.size, 0.5), self.number(self.tiny()));
        let rounding: ValueId = self.plus(half, tiny);
        Estimate { error: self.sum(estimate.error, Some(rounding)), ..estimate }
    }
}
