//! Nodes of the graph as a straight-line program.

use std::collections::HashMap;

use mcr_core::program::{Op, Place, Program};
use num_rational::BigRational;

use crate::graph::{Graph, Node, NodeId, Operator};

/// A program that grows, and the place of each node in it.
pub struct Lowering<C: Clone + 'static> {
    /// The program.
    pub program: Program<C>,
    places: HashMap<NodeId, Place>,
    form: fn(&BigRational) -> C,
}

/// The operation of `node`, which is no label and no chain of waves. `constant` gives that of a number.
pub(crate) fn op_of(node: &Node, constant: impl FnOnce(&BigRational) -> Op) -> Op {
    match *node {
        Node::Number(ref value) => constant(value),
        Node::Always => Op::One,
        Node::Pi => Op::Pi,
        Node::Unit => Op::Unit,
        Node::Axis(axis) => Op::Point(axis as u8),
        Node::Start(axis) => Op::Start(axis as u8),
        Node::Step(axis) => Op::Stride(axis as u8),
        Node::Parameter(index) | Node::Flag(index) => Op::Parameter(index as u32),
        Node::Apply(operator, _) => match operator {
            Operator::Add => Op::Add,
            Operator::Sub => Op::Sub,
            Operator::Mul => Op::Mul,
            Operator::Div => Op::Div,
            Operator::Neg => Op::Neg,
            Operator::Pow => Op::Pow,
            Operator::Call(function) => Op::Call(function),
            Operator::User(index) => Op::User(index as u32),
            Operator::Compare(comparison) => Op::Compare(comparison),
            Operator::And => Op::And,
            Operator::Or => Op::Or,
            Operator::Not => Op::Not,
            Operator::Select => Op::Select,
            Operator::Chain { axis, kind } => Op::Chain(axis as u8, kind),
            Operator::Veil { .. } | Operator::Wave { .. } | Operator::Delayed { .. } => {
                unreachable!("these are no single step")
            }
        },
    }
}

impl<C: Clone> Lowering<C> {
    /// An empty one, whose constants will have this `form`.
    pub fn new(form: fn(&BigRational) -> C) -> Self {
        Self { program: Program::default(), places: HashMap::new(), form }
    }

    /// A step for each node that `roots` rest on, as it is written. They are its results.
    pub fn of(graph: &Graph, roots: &[NodeId], form: fn(&BigRational) -> C) -> Self {
        let mut lowering: Self = Self::new(form);
        for node in graph.nodes().reachable(roots) {
            lowering.push(graph, node, graph.operands(node));
        }
        lowering.with_results(roots)
    }

    pub(crate) fn with_results(mut self, roots: &[NodeId]) -> Self {
        self.program.results = roots.iter().map(|&root| self.place(root)).collect();
        self
    }

    /// Frees the places of the nodes, once nothing more will be added.
    pub fn forget_nodes(&mut self) {
        self.places = HashMap::new();
    }

    /// The step that holds `node`.
    pub fn place(&self, node: NodeId) -> Place {
        self.places[&node]
    }

    /// Makes `node` the result of `op` on `operands`.
    pub fn define(&mut self, node: NodeId, op: Op, operands: &[NodeId]) {
        let operands: Vec<Place> = operands.iter().map(|&operand| self.place(operand)).collect();
        self.places.insert(node, self.program.push(op, &operands));
    }

    pub(crate) fn push(&mut self, graph: &Graph, node: NodeId, operands: &[NodeId]) {
        let op: Op = op_of(&graph[node], |value| self.program.constant((self.form)(value)));
        self.define(node, op, operands);
    }

    /// Adds what `roots` still lack, and returns their places. A label is its body, and a whole power is multiplied out.
    pub fn add(&mut self, graph: &Graph, roots: &[NodeId]) -> Vec<Place> {
        for node in graph.nodes().reachable_through(roots, |node| !self.places.contains_key(&node)) {
            let operands: &[NodeId] = graph.operands(node);
            match graph.whole_exponent(node) {
                _ if self.places.contains_key(&node) => {}
                _ if graph.is_label(node) => drop(self.places.insert(node, self.place(operands[0]))),
                Some(power) => self.define(node, Op::WholePower(power as i32), &operands[..1]),
                None => self.push(graph, node, operands),
            }
        }
        roots.iter().map(|&root| self.place(root)).collect()
    }
}
