//! Makes a variant of bounded results, with the checks that keep the promises.

use super::bounds::Bounded;
use super::demand::is_product_of_powers;
use super::{Blocks, Dataflow, Fact, Schedule, ValueId, Variant};
use crate::graph::{Graph, NodeId};
use crate::syntax::Pairs;

pub(super) struct Finisher<'a> {
    pub(super) graph: &'a Graph,
    pub(super) formula: &'a [NodeId],
    pub(super) pairs: Option<&'a Pairs>,
    /// For each complex number that has one, a bound on its distance beside its own modulus.
    pub(super) distances: Vec<Option<ValueId>>,
    pub(super) flow: &'a mut Dataflow,
    pub(super) budget: f64,
}

impl Finisher<'_> {
    /// The variant that gives `results` where `conditions` hold of the grid, and that stores `errors` where it checks.
    pub(super) fn variant(
        mut self,
        results: &[Bounded],
        errors: Vec<ValueId>,
        mut conditions: Vec<Option<ValueId>>,
    ) -> Variant {
        let (mut fits, mut checks): (Vec<Option<ValueId>>, Vec<Option<ValueId>>) = (Vec::new(), Vec::new());
        for (component, &result) in results.iter().enumerate() {
            let own: [Option<ValueId>; 2] = match self.distances.get(component / 2) {
                Some(&Some(distance)) => {
                    [Some(self.flow.is_within(distance, std::f64::consts::SQRT_2 * self.budget)), None]
                }
                _ => [self.is_within_scale(component, results), self.is_within_own_value(component, results)],
            };
            for (place, check) in
                own.into_iter().chain([result.sure, self.is_short_of_overflow(result)]).enumerate()
            {
                match check.is_some_and(|check| self.flow.level(check) == 0) {
                    true if place < own.len() => fits.push(check),
                    true => conditions.push(check),
                    false => checks.push(check),
                }
            }
        }
        let roots: Vec<ValueId> =
            results.iter().map(|result| result.value).chain(errors).chain(self.flow.all(checks)).collect();
        let has_check: bool = roots.last().is_some_and(|&last| self.flow.is_truth(last));
        let mut values: Vec<ValueId> = self.flow.with_hoisted_inverses(&roots);
        let sure: Option<ValueId> = values.pop_if(|_| has_check);
        let errors: Vec<ValueId> = values.split_off(results.len());
        Variant {
            schedule: Schedule::of(self.flow, &values, &errors, sure),
            condition: self.flow.all(conditions),
            fits: self.flow.all(fits),
            results: values,
            errors,
            sure,
            techniques: Vec::new(),
            blocks: Blocks::Whole,
            mirrors: Vec::new(),
        }
    }

    /// The `size` of `component`, or the greater of those of a complex number's parts, which is at most that of its modulus.
    fn of_number(&mut self, component: usize, size: impl Fn(&mut Dataflow, usize) -> ValueId) -> ValueId {
        if self.pairs.is_none() {
            return size(self.flow, component);
        }
        let [re, im] = [component & !1, component | 1].map(|part| size(self.flow, part));
        self.flow.max(re, im)
    }

    /// The first promise. Both the point's own magnitude and the scale may stand for M, and so may any mean of the two. The relative part of the
    /// bound takes its share of the budget from the first, and the absolute part must fit in the rest.
    fn is_within_scale(&mut self, component: usize, results: &[Bounded]) -> Option<ValueId> {
        let (flow, result): (&mut Dataflow, Bounded) = (self.flow, results[component]);
        let is_crowded: bool =
            result.relative >= if result.absolute.is_some() { 0.75 * self.budget } else { self.budget };
        let (absolute, relative): (ValueId, f64) =
            if is_crowded { (flow.distance(result)?, 0.0) } else { (result.absolute?, result.relative) };
        let needed: ValueId = flow.scaled(absolute, (self.budget - relative).recip());
        let own: ValueId = self.of_number(component, |flow, part| flow.abs(results[part].value));
        let scale: ValueId = self.of_number(component, |flow, part| flow.fact(Fact::Scale(part)));
        let flow: &mut Dataflow = self.flow;
        let (by_own, by_scale): (ValueId, ValueId) = (flow.at_most(needed, own), flow.at_most(needed, scale));
        Some(if flow.level(needed) == flow.level(own) { flow.or(by_own, by_scale) } else { by_scale })
    }

    /// The second promise, for the formulas that it is about.
    fn is_within_own_value(&mut self, component: usize, results: &[Bounded]) -> Option<ValueId> {
        let result: Bounded = results[component];
        let is_relative = || {
            self.pairs.map_or_else(
                || is_product_of_powers(self.graph, self.formula[component]),
                |pairs| pairs.relative[component / 2],
            )
        };
        if (result.absolute.is_none() && result.relative < self.budget) || !is_relative() {
            return None;
        }
        let own: ValueId = self.of_number(component, |flow, part| flow.abs(results[part].value));
        let flow: &mut Dataflow = self.flow;
        // The relative error of one part says nothing of that of the number.
        let looseness: ValueId =
            if self.pairs.is_some() { flow.number(1.0) } else { flow.fact(Fact::Looseness(component)) };
        let relative: ValueId = flow.number(result.relative);
        let allowed: ValueId = flow.scaled(looseness, self.budget);
        let fits: ValueId = flow.at_most(relative, allowed);
        let Some(absolute) = result.absolute else { return Some(fits) };
        let left: ValueId = flow.sub(allowed, relative);
        let room: ValueId = flow.mul(own, left);
        Some(flow.at_most(absolute, room))
    }

    /// Near the largest float, a small distance can be the difference between finite and infinite.
    fn is_short_of_overflow(&mut self, result: Bounded) -> Option<ValueId> {
        let flow: &mut Dataflow = self.flow;
        let size: ValueId = flow.magnitude(result);
        if result.is_exact()
            || result.overflows_alike
            || flow.as_number(size).is_some_and(|size| size <= flow.huge())
        {
            return None;
        }
        let limit: ValueId = flow.number(flow.huge());
        let is_huge: ValueId = flow.less(limit, size);
        Some(flow.not(is_huge))
    }
}
