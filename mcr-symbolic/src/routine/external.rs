//! The nodes that the graph's own operators cannot say, and their derivatives.

use super::sweeps::TooLarge;
use super::{LoopId, Routine};
use crate::derivative::rules::{self, Curvature, Slope};
use crate::derivative::{Field, Term};
use crate::graph::{Comparison, Function, NodeId, Operator};

/// How far a product is taken apart in search of constant factors.
const FACTORS_SEARCHED: usize = 16;

/// A node with a meaning of its own. A *piece* is the number that the front end gave to some host code.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum External {
    /// A piece that runs only where its first operand may hold. It reads the other operands.
    Host(usize, HostKind),
    /// An operation of the host's floats.
    Intrinsic(Intrinsic),
    /// A piece that calls another routine, with the operands of a `Host`, among them these arguments.
    Call(usize, Vec<NodeId>),
    /// One result of a call, or its derivative by the arguments at these places. The operands are the call and
    /// the index of the result.
    Returned(Vec<usize>),
    /// The host's item in this round of a loop.
    Item(LoopId),
    /// A condition that holds in every round. As a guard, it keeps host code inside the loop.
    Inside(LoopId),
    /// A number or a host object that a loop carries, at the start of a round.
    Carried(LoopId, usize),
    /// The same after the last round. The operands are all that the loop reads from outside.
    Result(LoopId, usize),
}

/// What a piece of host code gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum HostKind {
    /// Any value, for other pieces to read.
    Object,
    /// A number.
    Number,
    /// A condition.
    Flag,
    /// The index of a call's result.
    Index,
    /// Nothing. It runs only where its guard is certain.
    Effect,
}

/// A float operation that the formula language lacks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Intrinsic {
    /// a·b + c, rounded once.
    MulAdd,
    /// The remainder, with the sign of the dividend.
    Remainder,
    /// The nearest whole number, with ties away from zero.
    Round,
    /// The same, with ties to even.
    RoundTiesEven,
    /// ±1 by the sign bit.
    Signum,
    /// The nearest `f32`, where the numbers are doubles. Its slope is 1.
    Narrow,
    /// Any number at all. Only intervals read it.
    Unknown,
}

impl Routine {
    /// The derivatives of `node` by the nodes that it is made from.
    pub(super) fn slopes(&mut self, node: NodeId) -> Result<Vec<Slope>, TooLarge> {
        self.learn();
        let operands: Vec<NodeId> = self.graph.operands(node).to_vec();
        let slopes: Vec<Slope> = match self.as_external(node) {
            None => {
                let varies = |operand: NodeId| self.facts[operand.index()].varies;
                let slopes: Vec<Slope> =
                    rules::slopes(&mut self.graph, node, Field::Real, &varies).unwrap_or_default();
                return Ok(slopes
                    .into_iter()
                    .map(|(by, term)| (by, self.unless_pinned(node, &[by], term)))
                    .collect());
            }
            Some(External::Intrinsic(Intrinsic::MulAdd)) => {
                let [a, b] = [0, 1].map(|place| self.graph.term(operands[place]));
                vec![(operands[0], b), (operands[1], a), (operands[2], Term::ONE)]
            }
            Some(External::Intrinsic(Intrinsic::Narrow)) => vec![(operands[0], Term::ONE)],
            Some(External::Intrinsic(Intrinsic::Remainder)) => {
                // a = q·b + v for a whole q.
                let multiple: NodeId = self.graph.apply(Operator::Sub, &[operands[0], node]);
                let quotient: NodeId = self.graph.apply(Operator::Div, &[multiple, operands[1]]);
                let whole: NodeId = self.external(External::Intrinsic(Intrinsic::Round), &[quotient]);
                vec![(operands[0], Term::ONE), (operands[1], self.graph.term(whole).negated())]
            }
            Some(External::Returned(_)) => {
                let arguments: Vec<(usize, NodeId)> = self.varying_arguments(operands[0]);
                let by = |(place, argument): (usize, NodeId)| (argument, self.returned(&[place], &operands));
                arguments.into_iter().map(by).collect()
            }
            Some(&External::Result(id, index)) => self.loop_slopes(id, index)?,
            Some(_) => Vec::new(),
        };
        Ok(slopes.into_iter().filter(|&(operand, _)| self.varies(operand)).collect())
    }

    /// The second derivatives of `node` by those nodes, times `adjoint`.
    pub(super) fn curvatures(&mut self, node: NodeId, adjoint: Term) -> Result<Vec<Curvature>, TooLarge> {
        self.learn();
        let operands: Vec<NodeId> = self.graph.operands(node).to_vec();
        let entries: Vec<Curvature> = match self.as_external(node) {
            None => {
                let entries: Vec<Curvature> = rules::curvatures(&mut self.graph, node, adjoint, &|operand| {
                    self.facts[operand.index()].varies
                });
                return Ok(entries
                    .into_iter()
                    .map(|(a, b, term)| (a, b, self.unless_pinned(node, &[a, b], term)))
                    .collect());
            }
            Some(External::Intrinsic(Intrinsic::MulAdd)) => {
                let product: NodeId = self.graph.apply(Operator::Mul, &operands[..2]);
                return self.curvatures(product, adjoint);
            }
            Some(External::Returned(_)) => {
                let arguments: Vec<(usize, NodeId)> = self.varying_arguments(operands[0]);
                self.spend(arguments.len().pow(2))?;
                let mut entries: Vec<Curvature> = Vec::new();
                for (count, &(row, a)) in arguments.iter().enumerate() {
                    for &(column, b) in &arguments[..=count] {
                        let term: Term = self.returned(&[row, column], &operands);
                        // One node in two places gets both of their mixed entries.
                        entries.push((
                            a,
                            b,
                            if a == b && row != column { self.graph.scaled(term, 2.0) } else { term },
                        ));
                    }
                }
                entries
            }
            Some(&External::Result(id, index)) => self.loop_curvatures(id, index)?,
            Some(_) => Vec::new(),
        };
        Ok(entries.into_iter().map(|(a, b, term)| (a, b, self.graph.times(adjoint, term))).collect())
    }

    /// A root has an infinite slope at 0. But where a constant factor of its argument is 0, as t in √(k·t) may be, the
    /// argument cannot move, so `term` is zero by structure if it is `by` that argument.
    fn unless_pinned(&mut self, node: NodeId, by: &[NodeId], mut term: Term) -> Term {
        let is_root: bool = match self.graph.operator(node) {
            Some(Operator::Pow) => self.graph.whole_exponent(node).is_none(),
            operator => matches!(operator, Some(Operator::Call(Function::Sqrt | Function::Cbrt))),
        };
        let mut factors: Vec<NodeId> = self
            .graph
            .operands(node)
            .iter()
            .copied()
            .take(1)
            .filter(|argument| is_root && by.contains(argument))
            .collect();
        for _ in 0..FACTORS_SEARCHED {
            let Some(factor) = factors.pop() else { break };
            match self.graph.operator(factor) {
                _ if self.graph.as_number(factor).is_some() => {}
                _ if !self.varies(factor) => {
                    let zero: NodeId = self.graph.integer(0);
                    let is_zero: NodeId = self.graph.compare(factor, Comparison::Equal, zero);
                    let moves: Term = Term::only_where(self.graph.not(is_zero));
                    term = self.graph.times(term, moves);
                }
                Some(Operator::Mul | Operator::Neg) => factors.extend(self.graph.operands(factor)),
                Some(Operator::Div) => factors.push(self.graph.operands(factor)[0]),
                _ => {}
            }
        }
        term
    }

    /// The numbers that `call` passes.
    pub(super) fn arguments(&self, call: NodeId) -> &[NodeId] {
        match self.as_external(call) {
            Some(External::Call(_, arguments)) => arguments,
            _ => &[],
        }
    }

    fn varying_arguments(&self, call: NodeId) -> Vec<(usize, NodeId)> {
        let varies = |(_, argument): &(usize, NodeId)| self.facts[argument.index()].varies;
        self.arguments(call).iter().copied().enumerate().filter(varies).collect()
    }

    fn returned(&mut self, places: &[usize], operands: &[NodeId]) -> Term {
        let node: NodeId = self.external(External::Returned(places.to_vec()), operands);
        self.graph.term(node)
    }
}
