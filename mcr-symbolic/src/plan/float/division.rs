//! Divides by a hoisted value through its inverse, with the bits of a true division.

use std::collections::HashMap;

use super::proof::StandIn;
use super::{Dataflow, Instruction, ValueId};

impl Dataflow {
    /// `roots`, with each division at every point by a value that lacks some dimension as a product or a [`Instruction::Quotient`].
    pub(super) fn with_hoisted_inverses(&mut self, roots: &[ValueId]) -> Vec<ValueId> {
        let full: super::Level = self.full_level();
        let mut replaced: HashMap<ValueId, ValueId> = HashMap::new();
        let wanted: Vec<ValueId> = self
            .stand_ins
            .values()
            .map(|&(StandIn::Near(value) | StandIn::Rest(value))| value)
            .chain(roots.iter().copied())
            .collect();
        for old in self.values().reachable_through(&wanted, |value| self.level(value) == full) {
            let Some(instruction) = self.instruction(old).filter(|_| self.level(old) == full) else {
                continue;
            };
            let operands: Vec<ValueId> =
                self.operands(old).iter().map(|operand| *replaced.get(operand).unwrap_or(operand)).collect();
            let new: ValueId = match (instruction, &operands[..]) {
                (Instruction::Div, &[dividend, divisor]) if self.level(divisor) != full => {
                    self.by_inverse(dividend, divisor)
                }
                (Instruction::Add | Instruction::Sub, &[a, b]) => self
                    .shifted_multiple(instruction, a, b)
                    .unwrap_or_else(|| self.apply(instruction, &operands)),
                _ => self.apply(instruction, &operands),
            };
            replaced.insert(old, new);
        }
        let new = |old: ValueId| *replaced.get(&old).unwrap_or(&old);
        for (value, stand_in) in self.stand_ins.clone() {
            self.stand_ins.insert(
                new(value),
                match stand_in {
                    StandIn::Near(other) => StandIn::Near(new(other)),
                    StandIn::Rest(other) => StandIn::Rest(new(other)),
                },
            );
        }
        roots.iter().copied().map(new).collect()
    }

    /// A sum such as 2u − 1 as one multiply-add. Its product is exact, or overflows by far more than the literal can take back.
    fn shifted_multiple(
        &mut self,
        instruction: Instruction,
        product: ValueId,
        term: ValueId,
    ) -> Option<ValueId> {
        let term: f64 = self.as_number(term).filter(|term| term.abs() < 1e20)?;
        let &[a, b] = self.operands(product) else { return None };
        let is_whole_scale = |factor: ValueId| {
            self.as_power_of_two(factor).is_some_and(|power| (1.0..1e20).contains(&power.abs()))
        };
        let is_exact: bool =
            self.instruction(product) == Some(Instruction::Mul) && (is_whole_scale(a) || is_whole_scale(b));
        let term: ValueId = self.number(if instruction == Instruction::Sub { -term } else { term });
        is_exact.then(|| self.mul_add(a, b, term))
    }

    fn by_inverse(&mut self, dividend: ValueId, divisor: ValueId) -> ValueId {
        let most: f64 = self.by_type(2f64.powi(24), 2f64.powi(100));
        if let Some(power) =
            self.as_power_of_two(divisor).filter(|power| (most.recip()..most).contains(&power.abs()))
        {
            let inverse: ValueId = self.number(power.recip());
            return self.mul(dividend, inverse);
        }
        let (inverse, nan): (ValueId, ValueId) = (self.reciprocal(divisor), self.number(f64::NAN));
        let (not_large, not_small): (ValueId, ValueId) =
            (self.is_within(divisor, most), self.is_within(inverse, most));
        let is_moderate: ValueId = self.and(not_large, not_small);
        let inverse: ValueId = self.select(is_moderate, inverse, nan);
        self.apply(Instruction::Quotient, &[dividend, divisor, inverse])
    }
}
