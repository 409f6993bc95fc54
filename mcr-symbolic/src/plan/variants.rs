//! Builds the variants of a formula, and chooses the axis that their chains run along.

use std::collections::HashMap;

use super::bounds::{Bounded, SMALL};
use super::demand::{Demand, demands, is_product_of_powers};
use super::exact::At;
use super::schedule::schedule;
use super::split::{Split, Splitter};
use super::tuner::{Policy, Tuner};
use super::{BUDGET, Blocks, Fact, Method, Program, ValueId, Variant, cost};
use crate::graph::{AxisSet, ChainRule, Graph, NodeId, Operator};
use crate::limits::TUNED_OPERATIONS;
use crate::syntax::Task;

/// The methods for exponentials and for waves, fastest first.
const LADDER: [(Method, Method); 4] = [
    (Method::QuickChain, Method::QuickChain),
    (Method::QuickChain, Method::CorrectedChain),
    (Method::CorrectedChain, Method::CorrectedChain),
    (Method::Vector, Method::Vector),
];

/// The shares of the budget that each quick chain's drift may take, tried in turn.
const ALLOWANCES: [f64; 5] = [0.875, 0.75, 0.5, CAUTIOUS, 0.125];

/// When the rest of the budget must cover errors that vary over the grid, no more than this is allowed.
const CAUTIOUS: f64 = 0.25;

/// A program, the plain loop's results in it, and the variants.
pub(super) type Lowered = (Program, Vec<ValueId>, Vec<Variant>);

/// The variants of `formula` along the task's innermost axis, or else along the cheapest.
pub(super) fn best(task: &mut Task, formula: &[NodeId]) -> Lowered {
    let last: usize = task.axes.len() - 1;
    if let Some(&innermost) = task.order.as_ref().and_then(|order| order.last()) {
        return along(task, formula, innermost);
    }
    let mut best: Lowered = along(task, formula, last);
    for axis in (0..last).rev() {
        if cost::calls_at_each_point(&best) {
            let other: Lowered = along(task, formula, axis);
            if cost::of_best_variant(&other) < cost::of_best_variant(&best) {
                best = other;
            }
        }
    }
    best
}

fn along(task: &mut Task, formula: &[NodeId], chain_axis: usize) -> Lowered {
    let mut program: Program = Program::new(task.number_type, task.axes.len(), chain_axis);
    let plain: Vec<ValueId> =
        formula.iter().map(|&root| program.exact(&task.graph, root, At::Point)).collect();
    if program.values().count() > TUNED_OPERATIONS {
        return (program, plain, Vec::new());
    }
    let splits: HashMap<NodeId, Split> = splits(task, formula, chain_axis);
    let budget: f64 =
        task.tolerance.map_or(BUDGET, |tolerance| tolerance.min(SMALL) / program.epsilon() * BUDGET / 64.0);
    let mut builder: Builder<'_> = Builder {
        graph: &task.graph,
        formula,
        demands: demands(&task.graph, formula),
        splits,
        program,
        budget,
    };
    let mut variants: Vec<Variant> = Vec::new();
    for (exponentials, waves) in LADDER {
        let variant: Option<Variant> =
            ALLOWANCES.into_iter().find_map(|share| builder.variant(exponentials, waves, share));
        let is_new = |variant: &Variant| variants.iter().all(|earlier| earlier.results != variant.results);
        variants.extend(variant.filter(is_new));
    }
    if variants.is_empty() {
        variants.extend(builder.variant(Method::Scalar, Method::Scalar, 0.0));
    }
    let program: Program = builder.program;
    variants.retain(|variant| cost::beats_plain_loop(&program, variant));
    (program, plain, variants)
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
            (Operator::Call(function), &[argument]) if function.row().chain != ChainRule::None => {
                (argument, 0)
            }
            _ => return None,
        };
        Some((node, Splitter { graph, all_axes, chain_axis, context }.split(argument)?))
    };
    nodes.into_iter().filter_map(split).collect()
}

struct Builder<'a> {
    graph: &'a Graph,
    formula: &'a [NodeId],
    demands: HashMap<NodeId, Demand>,
    splits: HashMap<NodeId, Split>,
    program: Program,
    budget: f64,
}

impl Builder<'_> {
    /// The variant with these methods, unless its bound is past the budget whatever the axes are.
    fn variant(&mut self, exponentials: Method, waves: Method, share: f64) -> Option<Variant> {
        let mut tuner: Tuner<'_> = Tuner {
            graph: self.graph,
            program: &mut self.program,
            demands: &self.demands,
            splits: &self.splits,
            policy: Policy { exponentials, waves, allowance: share * self.budget },
            conditions: Vec::new(),
            methods: Vec::new(),
            blocks: Blocks::Whole,
            loosest: 0.0,
        };
        let results: Vec<Bounded> = tuner.lower(self.formula);
        let Tuner { mut conditions, methods, blocks, loosest, .. } = tuner;
        let is_quick: bool = methods.iter().any(|&(_, method)| method == Method::QuickChain);
        let varies = |result: &Bounded| result.absolute.is_some_and(|error| self.program.level(error) != 0);
        let crowds =
            |result: &Bounded| is_quick && result.absolute.is_some() && result.relative > 0.5 * self.budget;
        if loosest >= self.budget
            || results.iter().any(|result| crowds(result) || (is_quick && share > CAUTIOUS && varies(result)))
        {
            return None;
        }
        let mut checks: Vec<Option<ValueId>> = Vec::new();
        for (component, &result) in results.iter().enumerate() {
            for check in
                [result.sure, self.is_within_budget(component, result), self.is_short_of_overflow(result)]
            {
                let is_constant: bool = check.is_some_and(|check| self.program.level(check) == 0);
                if is_constant { &mut conditions } else { &mut checks }.push(check);
            }
        }
        let results: Vec<ValueId> = results.iter().map(|result| result.value).collect();
        let (condition, sure): (Option<ValueId>, Option<ValueId>) =
            (self.program.all(conditions), self.program.all(checks));
        Some(Variant {
            schedule: schedule(&self.program, &results, sure),
            condition,
            results,
            sure,
            methods,
            blocks,
        })
    }

    /// The relative part of the bound uses up its share of the budget, and the absolute part must fit in
    /// the rest. Both the point's own magnitude and the sampled one are at most the largest |f|.
    fn is_within_budget(&mut self, component: usize, result: Bounded) -> Option<ValueId> {
        let program: &mut Program = &mut self.program;
        let needed: ValueId = program.scaled(result.absolute?, (self.budget - result.relative).recip());
        let (own, sampled): (ValueId, ValueId) =
            (program.abs(result.value), program.fact(Fact::Scale(component)));
        let (by_own, by_sample): (ValueId, ValueId) =
            (program.at_most(needed, own), program.at_most(needed, sampled));
        Some(if is_product_of_powers(self.graph, self.formula[component]) {
            by_own
        } else if program.level(needed) == program.level(own) {
            program.or(by_own, by_sample)
        } else {
            by_sample
        })
    }

    /// Near the largest float, a small distance can be the difference between finite and infinite.
    fn is_short_of_overflow(&mut self, result: Bounded) -> Option<ValueId> {
        let program: &mut Program = &mut self.program;
        let size: ValueId = program.magnitude(result);
        if result.is_exact()
            || result.overflows_alike
            || program.as_number(size).is_some_and(|size| size <= program.huge())
        {
            return None;
        }
        let limit: ValueId = program.number(program.huge());
        let is_huge: ValueId = program.less(limit, size);
        Some(program.not(is_huge))
    }
}
