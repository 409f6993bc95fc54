//! Rules for functions of sum chains.

use super::{Chains, Condition, Shape, Wave};
use crate::graph::{ChainKind, ChainRule, Family, Function, NodeId, Operator, Ratio};
use crate::limits::CHAIN_LENGTH;

impl Chains<'_> {
    pub(super) fn call(&mut self, function: Function, argument: NodeId) -> Option<NodeId> {
        let axis: usize = self.main_axis(argument)?;
        match (function.chain(), self.shape(argument)) {
            (ChainRule::None, _) => None,
            // f(Φ·Ψ) = f(Φ)^Ψ keeps the delay.
            (ChainRule::Product, Shape::Scaled(chain, factor)) => {
                let chain: NodeId = self.call(function, chain)?;
                self.power(chain, factor)
            }
            (ChainRule::Product, _) => {
                let components: Vec<NodeId> = self.sum_components(argument)?;
                let components: Vec<NodeId> = self.call_each(function, &components);
                Some(self.chain(axis, ChainKind::Product, components))
            }
            (ChainRule::Wave(family, ratio), _) => {
                let components: Vec<NodeId> = self.sum_components(argument)?;
                let sines: Vec<NodeId> = self.call_each(Function::of_wave(family, Ratio::Sine)?, &components);
                let cosines: Vec<NodeId> =
                    self.call_each(Function::of_wave(family, Ratio::Cosine)?, &components);
                Some(self.wave(axis, Wave { family, ratio, sines, cosines }))
            }
            (ChainRule::HalfTurns(ratio), _) => {
                let components: Vec<NodeId> = self.sum_components(argument)?;
                let [sines, cosines] =
                    [Function::Sinpi, Function::Cospi].map(|wave| self.call_each(wave, &components));
                Some(self.wave(axis, Wave { family: Family::Circular, ratio, sines, cosines }))
            }
            (ChainRule::Mixed, _) => self.factorial(axis, argument),
        }
    }

    fn call_each(&mut self, function: Function, components: &[NodeId]) -> Vec<NodeId> {
        components.iter().map(|&component| self.apply(Operator::Call(function), &[component])).collect()
    }

    /// With n = {a, +, d}, the next factorial is this one times (n + 1)…(n + d), or for negative d
    /// divided by n(n − 1)…(n + d + 1).
    fn factorial(&mut self, axis: usize, argument: NodeId) -> Option<NodeId> {
        let &[first, step] = &self.sum_components(argument)?[..] else { return None };
        let step: i64 =
            self.graph.as_integer(step).filter(|step| step.unsigned_abs() < CHAIN_LENGTH as u64)?;
        if !self.is_natural(argument) {
            if self.graph.as_number(first).is_some() && !self.is_natural(first) {
                return None;
            }
            self.require(Condition::Natural(argument));
        }
        let one: NodeId = self.graph.integer(1);
        let mut ratio: NodeId = one;
        for offset in if step > 0 { 1..=step } else { step + 1..=0 } {
            let offset: NodeId = self.graph.integer(offset);
            let factor: NodeId = self.add(argument, offset);
            ratio = self.mul(ratio, factor);
        }
        if step < 0 {
            ratio = self.apply(Operator::Div, &[one, ratio]);
        }
        let first: NodeId = self.apply(Operator::Call(Function::Factorial), &[first]);
        Some(self.chain(axis, ChainKind::Product, vec![first, ratio]))
    }
}
