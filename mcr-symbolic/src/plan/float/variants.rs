//! Builds the variants of a formula, and chooses the axis that their chains run along.

use std::collections::{HashMap, HashSet};

use super::bounds::{Bounded, SMALL};
use super::checks::Finisher;
use super::demand::{Demand, demands, never_negative};
use super::exact::At;
use super::split::{Split, Splitter};
use super::symmetry::{Likeness, mirror};
use super::tuner::{Policy, Tuner};
use super::{Blocks, Dataflow, Mirror, Pass, Technique, ValueId, Variant, budget_of_each, cost};
use crate::graph::{AxisSet, ChainRule, Graph, NodeId, Operator};
use crate::limits::TUNED_OPERATIONS;
use crate::syntax::{Pairs, Task};

/// The techniques for exponentials and for waves, fastest first.
const LADDER: [(Technique, Technique); 4] = [
    (Technique::QuickChain, Technique::QuickChain),
    (Technique::QuickChain, Technique::CorrectedChain),
    (Technique::CorrectedChain, Technique::CorrectedChain),
    (Technique::Vector, Technique::Vector),
];

/// The shares of the budget that each quick chain's drift may take, tried in turn.
const ALLOWANCES: [f64; 5] = [0.875, 0.75, 0.5, CAUTIOUS, 0.125];

/// When the rest of the budget must cover errors that vary over the grid, no more than this is allowed.
const CAUTIOUS: f64 = 0.25;

/// Below this budget no call can be replaced, so the plan has the plain loop's bits.
pub(super) const LEAST_BUDGET: f64 = 2.0;

/// A dataflow, the plain loop's results in it and then any condition on them, and the variants.
pub(super) type Lowered = (Dataflow, Vec<ValueId>, Vec<Variant>);

/// The variants of `formula` along the task's innermost axis, or else along the cheapest.
pub(super) fn best(task: &mut Task, formula: &[NodeId], precise_cost: f64) -> Lowered {
    let last: usize = task.axes.len() - 1;
    if let Some(&innermost) = task.order.as_ref().and_then(|order| order.last()) {
        return along(task, formula, innermost, precise_cost);
    }
    let mut best: Lowered = along(task, formula, last, precise_cost);
    for axis in (0..last).rev() {
        if cost::calls_at_each_point(&best) {
            let other: Lowered = along(task, formula, axis, precise_cost);
            if cost::of_best_variant(&other) < cost::of_best_variant(&best) {
                best = other;
            }
        }
    }
    best
}

fn along(task: &mut Task, formula: &[NodeId], chain_axis: usize, precise_cost: f64) -> Lowered {
    let mut flow: Dataflow = Dataflow::new(task.number_type, task.axes.len(), chain_axis);
    let plain: Vec<ValueId> = formula
        .iter()
        .copied()
        .chain(task.holds())
        .map(|root| flow.exact(&task.graph, root, At::Point))
        .collect();
    if flow.values().count() > TUNED_OPERATIONS {
        return (flow, plain, Vec::new());
    }
    let (pairs, mut variants): (Option<Pairs>, Vec<Variant>) = (task.pairs.clone(), Vec::new());
    let shortcut = pairs
        .as_ref()
        .and_then(|pairs| pairs.shortcut.as_deref())
        .filter(|_| budget_of_each(task, &flow) >= LEAST_BUDGET);
    if let Some((condition, formula, pairs)) = shortcut {
        let condition: Option<ValueId> = Some(flow.exact(&task.graph, *condition, At::Point));
        variants = ladder(task, (formula, Some(pairs)), (&mut flow, &plain), precise_cost);
        variants.iter_mut().for_each(|variant| variant.condition = flow.all([variant.condition, condition]));
    }
    variants.extend(ladder(task, (formula, pairs.as_ref()), (&mut flow, &plain), precise_cost));
    (flow, plain, variants)
}

/// The variants of one form of a formula, fastest first.
fn ladder(
    task: &mut Task,
    (formula, pairs): (&[NodeId], Option<&Pairs>),
    (flow, plain): (&mut Dataflow, &[ValueId]),
    precise_cost: f64,
) -> Vec<Variant> {
    let splits: HashMap<NodeId, Split> = splits(task, formula, flow.chain_axis);
    let budget: f64 = budget_of_each(task, flow);
    let mut builder: Builder<'_> = Builder {
        graph: &task.graph,
        formula,
        pairs,
        demands: demands(&task.graph, formula),
        never_negative: never_negative(&task.graph, formula),
        splits,
        plain,
        flow,
        budget,
    };
    let mut variants: Vec<Variant> = Vec::new();
    // The last resort keeps the magnified calls and replaces the others. It is left out where the precise variant costs less.
    let cautious: Option<(Technique, Technique, bool)> = Some((Technique::Vector, Technique::Vector, true));
    let ladder = LADDER.map(|(exponentials, waves)| (exponentials, waves, false)).into_iter().chain(cautious);
    for (exponentials, waves, is_cautious) in ladder.filter(|_| budget >= LEAST_BUDGET) {
        let variant: Option<Variant> = ALLOWANCES.into_iter().find_map(|share| {
            builder.variant(Policy { exponentials, waves, allowance: share * budget, is_cautious })
        });
        let is_new = |variant: &Variant| variants.iter().all(|earlier| earlier.results != variant.results);
        let pays =
            |variant: &Variant| !is_cautious || cost::of_each_point(builder.flow, variant) < precise_cost;
        variants.extend(variant.filter(is_new).filter(pays));
    }
    if variants.is_empty() {
        variants.extend(builder.variant(Policy {
            exponentials: Technique::Scalar,
            waves: Technique::Scalar,
            allowance: 0.0,
            is_cautious: true,
        }));
    }
    variants.retain(|variant| cost::beats_plain_loop(builder.flow, variant));
    variants
}

/// The split of the argument of each exponential and wave that depends on every axis.
fn splits(task: &mut Task, formula: &[NodeId], chain_axis: usize) -> HashMap<NodeId, Split> {
    let all_axes: AxisSet = task.all_axes();
    let graph: &mut Graph = &mut task.graph;
    let nodes: Vec<NodeId> = graph.nodes().reachable(formula);
    let split = |node: NodeId| -> Option<(NodeId, Split)> {
        let (argument, context): (NodeId, AxisSet) = match (graph.operator(node)?, graph.operands(node)) {
            _ if graph.axes(node) != all_axes => return None,
            (Operator::Pow, &[base, exponent]) if graph.axes(exponent) != 0 => (exponent, graph.axes(base)),
            (Operator::Call(function), &[argument]) if function.chain() != ChainRule::None => (argument, 0),
            _ => return None,
        };
        Some((node, Splitter { graph, all_axes, chain_axis, context }.split(argument)?))
    };
    nodes.into_iter().filter_map(split).collect()
}

struct Builder<'a> {
    graph: &'a Graph,
    formula: &'a [NodeId],
    pairs: Option<&'a Pairs>,
    demands: HashMap<NodeId, Demand>,
    splits: HashMap<NodeId, Split>,
    never_negative: HashSet<NodeId>,
    plain: &'a [ValueId],
    flow: &'a mut Dataflow,
    budget: f64,
}

impl Builder<'_> {
    /// The variant with these techniques, unless its bound is past the budget whatever the axes are.
    fn variant(&mut self, policy: Policy) -> Option<Variant> {
        let mut tuner: Tuner<'_> = Tuner {
            graph: self.graph,
            flow: self.flow,
            demands: &self.demands,
            splits: &self.splits,
            never_negative: &self.never_negative,
            pairs: self.pairs,
            policy,
            conditions: Vec::new(),
            techniques: Vec::new(),
            blocks: Blocks::Whole,
            loosest: 0.0,
        };
        let lowered: HashMap<NodeId, Bounded> = tuner.lower(self.formula);
        let mut results: Vec<Bounded> = self.formula.iter().map(|root| lowered[root]).collect();
        let Tuner { conditions, techniques, blocks, loosest, .. } = tuner;
        let is_quick: bool = techniques.iter().any(|&(_, technique)| technique == Technique::QuickChain);
        let varies = |result: &Bounded| result.absolute.is_some_and(|error| self.flow.level(error) != 0);
        let crowds = |result: &Bounded| result.absolute.is_some() && result.relative > 0.5 * self.budget;
        let is_too_quick = |result: &Bounded| {
            crowds(result) || (policy.allowance > CAUTIOUS * self.budget && varies(result))
        };
        if loosest * self.flow.epsilon() > SMALL
            || is_quick && (loosest >= self.budget || results.iter().any(is_too_quick))
        {
            return None;
        }
        let products = self.pairs.iter().flat_map(|pairs| &pairs.products).zip(results.chunks(2));
        let distances: Vec<Option<ValueId>> = products
            .map(|(product, parts)| {
                self.flow.distance_of_product(
                    product.as_ref().filter(|_| parts.iter().any(|part| part.absolute.is_some()))?,
                    &lowered,
                )
            })
            .collect();
        let holds: Option<ValueId> =
            self.pairs.and_then(|pairs| Some(self.flow.without_bounds(self.graph, pairs.holds?, lowered)));
        results[0].sure = self.flow.all([results[0].sure, holds]);
        let finisher: Finisher<'_> = Finisher {
            graph: self.graph,
            formula: self.formula,
            pairs: self.pairs,
            distances,
            flow: self.flow,
            budget: self.budget,
        };
        let mut variant: Variant =
            Variant { techniques, blocks, ..finisher.variant(&results, Vec::new(), conditions) };
        let keeps_zeros: bool = self.pairs.is_none() || self.budget < LEAST_BUDGET;
        let likeness: Likeness = if keeps_zeros && results.iter().all(Bounded::is_exact) {
            Likeness::Bits
        } else {
            Likeness::Number
        };
        variant.mirrors = self.mirrors(&variant, likeness);
        Some(variant)
    }

    /// The plain loop's symmetries, but for those that `variant` keeps by itself at no greater cost.
    fn mirrors(&self, variant: &Variant, likeness: Likeness) -> Vec<Mirror> {
        let flow: &Dataflow = self.flow;
        // A sine that shares a pass with its cosine has other bits than one alone, which the forms do not show.
        let has_pair: bool = variant
            .schedule
            .stages
            .iter()
            .flat_map(|stage| &stage.passes)
            .any(|pass| matches!(pass, Pass::Pair(_, _)));
        let is_kept = |own: &Mirror| {
            !has_pair
                && mirror(flow, &variant.results, own.axis, likeness) == Some(*own)
                && mirror(flow, variant.sure.as_slice(), own.axis, likeness).is_some()
        };
        let (optional, mut mirrors): (Vec<Mirror>, Vec<Mirror>) =
            (0..flow.rank).filter_map(|axis| mirror(flow, self.plain, axis, likeness)).partition(is_kept);
        // Outer axes first, since their images are long runs.
        for next in optional {
            mirrors.extend(cost::outweighs_a_copy(flow, variant, mirrors.len()).then_some(next));
        }
        mirrors.sort_by_key(|mirror| mirror.axis);
        mirrors
    }
}
