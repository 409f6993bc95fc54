//! Writes the argument of an exponential or a wave as a sum of parts, each on fewer dimensions.
//!
//! Terms that lack some axis need no more than grouping. A term in all axes must have a short sum
//! chain along the chain's axis: the index there is cut into blocks and offsets, and the term is its
//! value at the start of the block plus the chain's steps over the offset.

use super::Blocks;
use crate::chains::{Chains, Loop};
use crate::graph::{AxisSet, ChainKind, Graph, Node, NodeId, Operator};
use crate::simplify::{Atoms, Simplifier};

/// With more parts than this, their product costs more than a vector function.
const PARTS: usize = 3;

/// The terms and factors of an argument that are looked at.
const TERM_STEPS: usize = 256;

/// An argument of higher degree than this is not expanded in search of terms.
const EXPANDED_DEGREE: u64 = 4;

/// A summand of an argument, with the constant factors around it multiplied in.
#[derive(Clone, Copy, Debug)]
pub(super) struct Term {
    pub(super) node: NodeId,
    /// What is left without those factors.
    pub(super) core: NodeId,
    /// The roundings that the core passes through, in the argument and in its part together.
    pub(super) roundings: u32,
}

/// Terms that are added into one table.
#[derive(Clone, Debug)]
pub(super) struct Group {
    pub(super) sum: NodeId,
    pub(super) terms: Vec<Term>,
    axes: AxisSet,
}

#[derive(Clone, Debug)]
pub(super) struct Split {
    /// Groups that lack some axis.
    pub(super) groups: Vec<Group>,
    /// The other terms, and the components after the first of their sum chain.
    pub(super) chained: Option<(Group, Vec<NodeId>)>,
    /// Whether the terms are those of the argument as it was written.
    pub(super) as_written: bool,
}

impl Split {
    pub(super) fn blocks(&self) -> Blocks {
        match self.chained.as_ref().map(|(_, steps)| steps.len()) {
            None => Blocks::Whole,
            Some(1) => Blocks::Linear,
            Some(_) => Blocks::Quadratic,
        }
    }
}

pub(super) struct Splitter<'a> {
    pub(super) graph: &'a mut Graph,
    pub(super) all_axes: AxisSet,
    pub(super) chain_axis: usize,
    /// The axes of a power's base, which the table of each part will depend on too.
    pub(super) context: AxisSet,
}

/// The terms of `argument` in two or three groups, each of which lacks one of its axes.
pub(crate) fn separable_terms(graph: &mut Graph, argument: NodeId) -> Option<Vec<NodeId>> {
    let mut splitter: Splitter<'_> =
        Splitter { all_axes: graph.axes(argument), graph, chain_axis: 0, context: 0 };
    let terms: Vec<Term> = splitter.terms(argument)?;
    let groups: Vec<Group> = splitter.group(&terms).filter(|groups| (2..=PARTS).contains(&groups.len()))?;
    Some(groups.into_iter().map(|group| group.sum).collect())
}

impl Splitter<'_> {
    pub(super) fn split(&mut self, argument: NodeId) -> Option<Split> {
        if self.context >> self.chain_axis & 1 == 1 {
            return None;
        }
        self.split_terms(argument).or_else(|| {
            self.graph.degree(argument, self.chain_axis).filter(|&degree| degree <= EXPANDED_DEGREE)?;
            let expanded: NodeId = Simplifier::brief(Atoms::Keep).simplify(self.graph, argument);
            Some(Split { as_written: false, ..self.split_terms(expanded)? })
        })
    }

    fn split_terms(&mut self, argument: NodeId) -> Option<Split> {
        let terms: Vec<Term> = self.terms(argument)?;
        if let Some(groups) = self.group(&terms).filter(|groups| (2..=PARTS).contains(&groups.len())) {
            return Some(Split { groups, chained: None, as_written: true });
        }
        // A chain of length two has a table over blocks and offsets, which pays only if no other axis multiplies it.
        let longest: usize = if self.all_axes.count_ones() == 1 { 2 } else { 1 };
        let (chained, others): (Vec<Term>, Vec<Term>) = terms
            .into_iter()
            .partition(|term| self.steps(term.node).is_some_and(|steps| steps.len() <= longest));
        let groups: Vec<Group> = self.group(&others).filter(|groups| groups.len() + 2 <= PARTS)?;
        let chained: Group = chained.into_iter().fold(None, |group, term| Some(self.join(group, term)))?;
        let steps: Vec<NodeId> =
            self.steps(chained.sum).filter(|steps| (1..=longest).contains(&steps.len()))?;
        Some(Split { groups, chained: Some((chained, steps)), as_written: true })
    }

    /// The summands of `argument`, found through sums, signs and constant factors.
    fn terms(&mut self, argument: NodeId) -> Option<Vec<Term>> {
        /// An operation around a term, and its constant operand.
        type Wrapper = (Operator, Option<NodeId>);
        let mut terms: Vec<Term> = Vec::new();
        let mut pending: Vec<(NodeId, Vec<Wrapper>, u32)> = vec![(argument, Vec::new(), 0)];
        for _ in 0..TERM_STEPS {
            let Some((core, wrappers, roundings)) = pending.pop() else { return Some(terms) };
            let wrapped = |wrapper: Wrapper| -> Vec<Wrapper> { [&wrappers[..], &[wrapper]].concat() };
            let is_constant = |node: NodeId| -> bool { self.graph.axes(node) == 0 };
            match (self.graph.operator(core).filter(|_| !is_constant(core)), self.graph.operands(core)) {
                (Some(operator @ (Operator::Add | Operator::Sub)), &[a, b]) => {
                    let second: Vec<Wrapper> = if operator == Operator::Sub {
                        wrapped((Operator::Neg, None))
                    } else {
                        wrappers.clone()
                    };
                    pending.extend([(b, second, roundings + 1), (a, wrappers, roundings + 1)]);
                }
                (Some(Operator::Neg), &[a]) => pending.push((a, wrapped((Operator::Neg, None)), roundings)),
                (Some(operator @ (Operator::Mul | Operator::Div)), &[a, constant])
                | (Some(operator @ Operator::Mul), &[constant, a])
                    if is_constant(constant) =>
                {
                    let is_power_of_two: bool = self.graph.as_number(constant).is_some_and(|factor| {
                        [factor.numer(), factor.denom()]
                            .iter()
                            .all(|part| part.magnitude().count_ones() == 1 && part.bits() <= 8)
                    });
                    pending.push((
                        a,
                        wrapped((operator, Some(constant))),
                        roundings + if is_power_of_two { 0 } else { 2 },
                    ));
                }
                _ => {
                    let node: NodeId = wrappers.iter().rev().fold(core, |node, &(operator, constant)| {
                        self.graph
                            .apply(operator, &[node].into_iter().chain(constant).collect::<Vec<NodeId>>())
                    });
                    // A literal term is folded exactly, so the plain loop's rounding of each literal is its own.
                    let unshared: usize =
                        if self.graph.as_number(core).is_some() { wrappers.len() + 1 } else { 0 };
                    terms.push(Term { node, core, roundings: roundings + unshared as u32 });
                }
            }
        }
        None
    }

    /// Puts each term in the first group that still lacks an axis with it. Fails on a term in all axes.
    fn group(&mut self, terms: &[Term]) -> Option<Vec<Group>> {
        let mut groups: Vec<Group> = Vec::new();
        for &term in terms {
            let axes: AxisSet = self.graph.axes(term.node) | self.context;
            if axes == self.all_axes {
                return None;
            }
            match groups.iter().position(|group| group.axes | axes != self.all_axes) {
                Some(index) => groups[index] = self.join(Some(groups[index].clone()), term),
                None => groups.push(self.join(None, term)),
            }
        }
        Some(groups)
    }

    fn join(&mut self, group: Option<Group>, term: Term) -> Group {
        let axes: AxisSet = self.graph.axes(term.node);
        let Some(mut group) = group else { return Group { sum: term.node, terms: vec![term], axes } };
        group.terms.push(term);
        for term in &mut group.terms {
            term.roundings += 1;
        }
        Group {
            sum: self.graph.apply(Operator::Add, &[group.sum, term.node]),
            terms: group.terms,
            axes: group.axes | axes,
        }
    }

    /// The components after the first of the sum chain of `node` along the chain's axis, if it has one.
    fn steps(&mut self, node: NodeId) -> Option<Vec<NodeId>> {
        // The degree spares building a chain that would be too long.
        if self.graph.degree(node, self.chain_axis).filter(|&degree| degree <= 2)? == 0 {
            return Some(Vec::new());
        }
        let axis: usize = self.chain_axis;
        let along: Loop = Loop {
            axis,
            start: self.graph.intern(Node::Start(axis)),
            step: self.graph.intern(Node::Step(axis)),
        };
        let chain: NodeId =
            Chains::new(self.graph, vec![along], false, Simplifier::brief(Atoms::Keep)).construct(node);
        match self.graph.operator(chain) {
            Some(Operator::Chain { kind: ChainKind::Sum, .. }) => {
                Some(self.graph.operands(chain)[1..].to_vec())
            }
            _ => None,
        }
    }
}
