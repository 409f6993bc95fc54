//! Multidimensional chains of recurrences, after Kislenkov, Mitrofanov and Zima (ISSAC 1998).
//!
//! Each axis variable becomes the chain {start, +, step}, and each operator then merges the chains
//! of its operands where a rule applies. An expression's *main axis* is the innermost that it depends
//! on. To a chain along an axis, whatever has an outer main axis is a constant. Chains are nodes of
//! the formula graph, so equal chains are one node.

mod arithmetic;
mod cost;
mod functions;
mod order;
mod powers;
mod shift;

use std::collections::HashMap;

pub use cost::Cost;
pub use order::{Scheme, scheme};

use crate::graph::{ChainKind, Family, Graph, Names, Node, NodeId, Operator, Ratio, print};
use crate::limits::CHAIN_STEPS;
use crate::simplify::Simplifier;

/// What must hold at every point for chains to equal their formula.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Condition {
    /// The node is above zero.
    Positive(NodeId),
    /// The node is not zero.
    NotZero(NodeId),
    /// The node is whole and not negative.
    Natural(NodeId),
}

impl Condition {
    /// It, for people.
    pub fn describe(self, graph: &Graph, names: &Names) -> String {
        let (node, claim): (NodeId, &str) = match self {
            Self::Positive(node) => (node, "> 0"),
            Self::NotZero(node) => (node, "!= 0"),
            Self::Natural(node) => (node, "is whole and not negative"),
        };
        format!("{} {claim}", print(graph, names, node))
    }
}

/// An axis that chains run along.
#[derive(Clone, Copy, Debug)]
pub struct Loop {
    /// Its index in the task.
    pub axis: usize,
    /// Its first point.
    pub start: NodeId,
    /// Its step.
    pub step: NodeId,
}

/// Builds, evaluates and shifts chains for one order of loops.
pub struct Chains<'a> {
    graph: &'a mut Graph,
    simplifier: Simplifier,
    /// Outermost first. An axis that is not here is a constant.
    loops: Vec<Loop>,
    delay: bool,
    steps_left: usize,
    conditions: Vec<Condition>,
}

/// The top of an expression, as the rules see it.
#[derive(Clone)]
enum Shape {
    Sum(Vec<NodeId>),
    Product(Vec<NodeId>),
    Wave(Wave),
    /// A chain and its delayed factor.
    Scaled(NodeId, NodeId),
    /// A product chain and its delayed exponent.
    Raised(NodeId, NodeId),
    Other,
}

#[derive(Clone)]
struct Wave {
    family: Family,
    ratio: Ratio,
    sines: Vec<NodeId>,
    cosines: Vec<NodeId>,
}

impl<'a> Chains<'a> {
    /// Chains along `loops`, outermost first. With `delay`, no rule copies an outer chain into each
    /// component of an inner one unless that lets a further rule apply.
    pub fn new(graph: &'a mut Graph, loops: Vec<Loop>, delay: bool, simplifier: Simplifier) -> Self {
        Self { graph, simplifier, loops, delay, steps_left: CHAIN_STEPS, conditions: Vec::new() }
    }

    /// The graph that holds the chains.
    pub fn graph(&self) -> &Graph {
        self.graph
    }

    /// What the chains built so far rest on.
    pub fn conditions(&self) -> &[Condition] {
        &self.conditions
    }

    /// The chain expression of the formula `root`.
    pub fn construct(&mut self, root: NodeId) -> NodeId {
        let mut built: HashMap<NodeId, NodeId> = HashMap::new();
        for node in self.graph.nodes().reachable_through(&[root], |node| self.rank(node).is_some()) {
            let chain: NodeId = match (self.graph[node].clone(), self.rank(node)) {
                (Node::Axis(axis), Some(rank)) => {
                    let Loop { start, step, .. } = self.loops[rank];
                    let components: Vec<NodeId> =
                        [start, step].map(|part| self.simplifier.simplify(self.graph, part)).into();
                    self.chain(axis, ChainKind::Sum, components)
                }
                (Node::Apply(operator, operands), Some(_)) => self
                    .apply(operator, &operands.iter().map(|operand| built[operand]).collect::<Vec<NodeId>>()),
                _ => self.simplifier.simplify(self.graph, node),
            };
            built.insert(node, chain);
        }
        built[&root]
    }

    /// `operator` on chain expressions, merged by whichever rule applies.
    fn apply(&mut self, operator: Operator, operands: &[NodeId]) -> NodeId {
        let merged: Option<NodeId> = match (operator, operands) {
            (Operator::Chain { axis, kind }, _) => Some(self.chain(axis, kind, operands.to_vec())),
            _ if operands.iter().all(|&operand| self.rank(operand).is_none()) => {
                let node: NodeId = self.graph.apply(operator, operands);
                Some(self.simplifier.simplify(self.graph, node))
            }
            _ if !self.spend() => None,
            (Operator::Add | Operator::Mul, &[a, b]) => Some(self.gather(operator, a, b)),
            (Operator::Sub, &[a, b]) => self.subtract(a, b),
            (Operator::Neg, &[a]) => self.negated(a),
            (Operator::Div, &[a, b]) => self.divide(a, b),
            (Operator::Pow | Operator::Delayed { power: true, .. }, &[a, b]) => self.power(a, b),
            (Operator::Delayed { .. }, &[a, b]) => Some(self.mul(a, b)),
            (Operator::Call(function), &[a]) => self.call(function, a),
            _ => None,
        };
        merged.unwrap_or_else(|| self.graph.apply(operator, operands))
    }

    fn add(&mut self, a: NodeId, b: NodeId) -> NodeId {
        self.apply(Operator::Add, &[a, b])
    }

    fn mul(&mut self, a: NodeId, b: NodeId) -> NodeId {
        self.apply(Operator::Mul, &[a, b])
    }

    fn spend(&mut self) -> bool {
        self.steps_left = self.steps_left.saturating_sub(1);
        self.steps_left > 0
    }

    /// The place of the main axis of `node` among the loops. `None`, for a constant, sorts first.
    fn rank(&self, node: NodeId) -> Option<usize> {
        self.loops.iter().rposition(|each| self.graph.axes(node) >> each.axis & 1 == 1)
    }

    fn main_axis(&self, node: NodeId) -> Option<usize> {
        self.rank(node).map(|rank| self.loops[rank].axis)
    }

    fn shape(&self, node: NodeId) -> Shape {
        let operands: &[NodeId] = self.graph.operands(node);
        match self.graph.operator(node) {
            Some(Operator::Chain { kind: ChainKind::Sum, .. }) => Shape::Sum(operands.to_vec()),
            Some(Operator::Chain { kind: ChainKind::Product, .. }) => Shape::Product(operands.to_vec()),
            Some(Operator::Wave { family, ratio, .. }) => {
                let (sines, cosines) = operands.split_at(operands.len() / 2);
                Shape::Wave(Wave { family, ratio, sines: sines.to_vec(), cosines: cosines.to_vec() })
            }
            Some(Operator::Delayed { power: false, .. }) => Shape::Scaled(operands[0], operands[1]),
            Some(Operator::Delayed { power: true, .. }) => Shape::Raised(operands[0], operands[1]),
            _ => Shape::Other,
        }
    }

    /// The chain with these components, in its shortest form.
    fn chain(&mut self, axis: usize, kind: ChainKind, mut components: Vec<NodeId>) -> NodeId {
        let operator: Operator = Operator::Chain { axis, kind };
        if let Some(tail) = components.pop_if(|tail| self.graph.operator(*tail) == Some(operator)) {
            components.extend(self.graph.operands(tail));
        }
        let neutral: NodeId = self.graph.integer(i64::from(kind == ChainKind::Product));
        while components.len() > 1 && components.last() == Some(&neutral) {
            components.pop();
        }
        if components.len() == 1 { components[0] } else { self.graph.apply(operator, &components) }
    }

    fn wave(&mut self, axis: usize, Wave { family, ratio, sines, cosines }: Wave) -> NodeId {
        self.graph.apply(Operator::Wave { axis, family, ratio }, &[sines, cosines].concat())
    }

    fn require(&mut self, condition: Condition) {
        if !self.conditions.contains(&condition) {
            self.conditions.push(condition);
        }
    }
}
