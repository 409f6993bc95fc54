//! Ways to write a formula with chains.

use std::collections::HashMap;

use crate::chains::{Chains, Loop};
use crate::graph::{AxisSet, ChainRule, Family, Function, Graph, Node, NodeId, Operator};
use crate::plan::float::separable_terms;
use crate::simplify::{Atoms, Simplifier};
use crate::syntax::{Spacing, Task};

/// The factors of a product that are regrouped.
const FACTORS: usize = 16;

/// Loops in `order`, which start at the corner of a tile. A literal step of an exact axis stays a number, which
/// keeps the components short and lets a factorial have its chain.
fn loops(task: &mut Task, order: &[usize]) -> Vec<Loop> {
    let each = |&axis: &usize| -> Loop {
        let step: NodeId = match task.axes[axis].spacing {
            Spacing::Step(step) if task.number_type.is_exact() && task.graph.as_number(step).is_some() => {
                step
            }
            _ => task.graph.intern(Node::Step(axis)),
        };
        Loop { axis, start: task.graph.intern(Node::Start(axis)), step }
    };
    order.iter().map(each).collect()
}

/// The paper's chain expressions of the whole formula.
pub(super) fn whole_chains(task: &mut Task, formula: &[NodeId], order: &[usize], delay: bool) -> Vec<NodeId> {
    let loops: Vec<Loop> = loops(task, order);
    let mut chains: Chains<'_> = Chains::new(&mut task.graph, loops, delay, Simplifier::new(Atoms::Keep));
    formula.iter().map(|&root| chains.construct(root)).collect()
}

/// The formula with a chain for each exponential and circular function of a polynomial, and no others.
pub(super) fn call_chains(task: &mut Task, formula: &[NodeId], order: &[usize], delay: bool) -> Vec<NodeId> {
    let loops: Vec<Loop> = loops(task, order);
    let graph: &mut Graph = &mut task.graph;
    let calls: Vec<NodeId> =
        graph.nodes().reachable(formula).into_iter().filter(|&node| has_call_chain(graph, node)).collect();
    let mut chains: Chains<'_> = Chains::new(graph, loops, delay, Simplifier::new(Atoms::Keep));
    let built: HashMap<NodeId, NodeId> =
        calls.into_iter().map(|call| (call, chains.construct(call))).collect();
    graph.rewrite(formula, |_, old, new| built.get(&old).copied().unwrap_or(new))
}

fn has_call_chain(graph: &Graph, node: NodeId) -> bool {
    let has_rule: bool = match (graph.operator(node), graph.operands(node)) {
        (Some(Operator::Pow), &[_, exponent]) => graph.axes(exponent) != 0,
        (Some(Operator::Call(function)), _) => {
            matches!(function.chain(), ChainRule::Product | ChainRule::Wave(Family::Circular, _))
        }
        _ => false,
    };
    let is_polynomial =
        |&operand: &NodeId| (0..u8::BITS as usize).all(|axis| graph.degree(operand, axis).is_some());
    has_rule && graph.axes(node) != 0 && graph.operands(node).iter().all(is_polynomial)
}

/// The formula with each exponential and wave of a sum split by its addition theorem, and each product
/// regrouped, so that as much as possible depends on fewer axes.
pub(super) fn separated(graph: &mut Graph, formula: &[NodeId]) -> Vec<NodeId> {
    let split: Vec<NodeId> = graph.rewrite(formula, |graph, _, node| split_call(graph, node).unwrap_or(node));
    graph.rewrite(&split, |graph, _, node| regrouped(graph, node))
}

fn split_call(graph: &mut Graph, node: NodeId) -> Option<NodeId> {
    let (operator, operands): (Operator, Vec<NodeId>) =
        (graph.operator(node)?, graph.operands(node).to_vec());
    let argument: NodeId = *operands.last().filter(|&&argument| graph.axes(argument) != 0)?;
    let call = |graph: &mut Graph, function: Function, argument: NodeId| {
        graph.apply(Operator::Call(function), &[argument])
    };
    match operator {
        Operator::Call(function @ (Function::Sinh | Function::Cosh)) => {
            let negated: NodeId = graph.apply(Operator::Neg, &[argument]);
            let halves: [NodeId; 2] = [argument, negated].map(|exponent| {
                let exponential: NodeId = call(graph, Function::Exp, exponent);
                split_call(graph, exponential).unwrap_or(exponential)
            });
            let sum: NodeId =
                graph.apply(if function == Function::Sinh { Operator::Sub } else { Operator::Add }, &halves);
            let two: NodeId = graph.integer(2);
            Some(graph.apply(Operator::Div, &[sum, two]))
        }
        Operator::Call(function @ (Function::Sin | Function::Cos)) => {
            let terms: Vec<NodeId> = separable_terms(graph, argument)?;
            let phasors: Vec<[NodeId; 2]> = terms
                .into_iter()
                .map(|term| [Function::Sin, Function::Cos].map(|each| call(graph, each, term)))
                .collect();
            let [sine, cosine] = phasors.into_iter().reduce(|[s, c], [by_s, by_c]| {
                let [sc, cs, cc, ss] = [[s, by_c], [c, by_s], [c, by_c], [s, by_s]]
                    .map(|pair| graph.apply(Operator::Mul, &pair));
                [graph.apply(Operator::Add, &[sc, cs]), graph.apply(Operator::Sub, &[cc, ss])]
            })?;
            Some(if function == Function::Sin { sine } else { cosine })
        }
        // A power of a base that is not positive is undefined on some term, which puts its points in doubt.
        Operator::Call(Function::Exp | Function::Exp2) | Operator::Pow
            if operands[..operands.len() - 1].iter().all(|&base| graph.axes(base) == 0) =>
        {
            let terms: Vec<NodeId> = separable_terms(graph, argument)?;
            let factors: Vec<NodeId> = terms
                .into_iter()
                .map(|term| graph.apply(operator, &[&operands[..operands.len() - 1], &[term]].concat()))
                .collect();
            product(graph, factors)
        }
        _ => None,
    }
}

fn product(graph: &mut Graph, factors: Vec<NodeId>) -> Option<NodeId> {
    factors.into_iter().reduce(|a, b| graph.apply(Operator::Mul, &[a, b]))
}

/// A product with its factors on the same axes multiplied first, and its constants with the first of those.
fn regrouped(graph: &mut Graph, node: NodeId) -> NodeId {
    let (mut factors, mut pending): (Vec<NodeId>, Vec<NodeId>) = (Vec::new(), vec![node]);
    while let Some(factor) = pending.pop() {
        let is_open: bool = graph.axes(factor).count_ones() > 1 && factors.len() + pending.len() < FACTORS;
        match (graph.operator(factor), graph.operands(factor)) {
            (Some(Operator::Mul), &[a, b]) if is_open => pending.extend([b, a]),
            (Some(Operator::Div), &[a, b]) if is_open && graph.axes(b) != graph.axes(factor) => {
                let one: NodeId = graph.integer(1);
                factors.push(graph.apply(Operator::Div, &[one, b]));
                pending.push(a);
            }
            _ => factors.push(factor),
        }
    }
    let key = |graph: &Graph, factor: NodeId| -> (u32, AxisSet) {
        (graph.axes(factor).count_ones(), graph.axes(factor))
    };
    factors.sort_by_key(|&factor| key(graph, factor));
    let groups: Vec<Vec<NodeId>> =
        factors.chunk_by(|&a, &b| key(graph, a) == key(graph, b)).map(<[NodeId]>::to_vec).collect();
    let groups: Vec<NodeId> = groups.into_iter().filter_map(|group| product(graph, group)).collect();
    product(graph, groups).unwrap_or(node)
}
