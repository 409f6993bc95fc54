//! Reverse mode, and edge pushing (Gower and Mello) for second derivatives.
//!
//! Both eliminate nodes from the last to the first. With S the slopes of the node v being eliminated, a its adjoint
//! and W the symmetric matrix of second derivatives by the nodes that are left:
//!
//! ```text
//!   adjoints += a·S        W += S·W[v, ·] + its transpose + W[v, v]·S·Sᵀ + a·(v's own second derivatives)
//! ```

use std::collections::BTreeMap;

use super::{External, Nesting, Routine};
use crate::derivative::Term;
use crate::derivative::rules::{Curvature, Slope};
use crate::graph::{Node, NodeId};

/// The code for a derivative would pass its budget.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TooLarge;

/// A derivative of one result that is not zero by structure.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Entry<const ORDER: usize> {
    /// Which result.
    pub output: usize,
    /// By which variables.
    pub inputs: [usize; ORDER],
    /// Its value.
    pub node: NodeId,
}

/// The derivatives of a node by the leaves of its nesting.
#[derive(Clone, Default)]
pub(super) struct Local {
    pub(super) slopes: Vec<Slope>,
    pub(super) curvatures: Vec<Curvature>,
}

/// The guard and the late factor of some terms.
type Part = (Option<NodeId>, NodeId);

/// Each part costs a product at every steep node that it passes.
const MOST_PARTS: usize = 4;

/// Orders every leaf before every other node.
type Rank = (bool, NodeId);

/// What has reached a node. Sums are taken when all their terms are in, and then in the order of the source, so
/// that each term can be added as soon as it is known.
#[derive(Default)]
struct Row {
    adjoint: Vec<Term>,
    /// Its entries of W, with nodes of no higher rank.
    pairs: BTreeMap<Rank, Vec<Term>>,
}

impl Routine {
    /// The Jacobian.
    ///
    /// # Errors
    ///
    /// If it takes more than `budget` products.
    pub fn first_derivatives(&mut self, budget: usize) -> Result<Vec<Entry<1>>, TooLarge> {
        self.entries(budget, |local| local.slopes.into_iter().map(|(input, term)| ([input], term)).collect())
    }

    /// One triangle of each result's Hessian.
    ///
    /// # Errors
    ///
    /// If it takes more than `budget` products.
    pub fn second_derivatives(&mut self, budget: usize) -> Result<Vec<Entry<2>>, TooLarge> {
        self.entries(budget, |local| {
            local.curvatures.into_iter().map(|(a, b, term)| ([a, b], term)).collect()
        })
    }

    fn entries<const ORDER: usize>(
        &mut self,
        budget: usize,
        terms: impl Fn(Local) -> Vec<([NodeId; ORDER], Term)>,
    ) -> Result<Vec<Entry<ORDER>>, TooLarge> {
        self.written.get_or_insert(self.graph.nodes().count());
        self.budget = budget;
        let mut entries: Vec<Entry<ORDER>> = Vec::new();
        for output in 0..self.outputs.len() {
            for (inputs, term) in terms(self.sweep(self.outputs[output], None, ORDER == 2)?) {
                // The variables are the first nodes.
                entries.push(Entry {
                    output,
                    inputs: inputs.map(NodeId::index),
                    node: self.graph.settle(Some(term)),
                });
            }
        }
        Ok(entries)
    }

    pub(super) fn spend(&mut self, work: usize) -> Result<(), TooLarge> {
        self.budget = self.budget.checked_sub(work).ok_or(TooLarge)?;
        Ok(())
    }

    /// The derivatives of `root` by the variables, or in a loop by what it carries and what it reads from outside.
    pub(super) fn sweep(&mut self, root: NodeId, nesting: Nesting, second: bool) -> Result<Local, TooLarge> {
        let mut rows: BTreeMap<Rank, Row> = BTreeMap::new();
        if self.varies(root) {
            rows.entry(self.rank(root, nesting)).or_default().adjoint.push(Term::ONE);
        }
        let mut local: Local = Local::default();
        while let Some(((is_inner, node), row)) = rows.pop_last() {
            let is_steep: bool = is_inner && self.facts[node.index()].is_steep;
            let mut adjoints: Vec<Term> = self.totals(row.adjoint, is_steep);
            let totals = |((_, other), terms): (Rank, Vec<Term>)| {
                self.totals(terms, is_steep).into_iter().map(move |term| (other, term))
            };
            let mut pairs: Vec<Slope> = row.pairs.into_iter().flat_map(totals).collect();
            if !is_inner {
                local.slopes.extend(adjoints.into_iter().map(|adjoint| (node, adjoint)));
                local.curvatures.extend(pairs.into_iter().map(|(other, term)| (node, other, term)));
                continue;
            }
            let slopes: Vec<Slope> = self.slopes(node)?;
            self.spend(slopes.len() * (1 + pairs.len()))?;
            // A late factor that passes a fork costs a product on each path, which is worth it only against underflow.
            if slopes.len() > 1 && !is_steep {
                adjoints
                    .iter_mut()
                    .chain(pairs.iter_mut().map(|(_, term)| term))
                    .for_each(|term| *term = self.graph.gathered(*term));
            }
            let mut created: Vec<Curvature> = self.pushed(node, &slopes, &pairs)?;
            for adjoint in adjoints {
                for &(operand, slope) in &slopes {
                    let term: Term = self.graph.times(adjoint, slope);
                    rows.entry(self.rank(operand, nesting)).or_default().adjoint.push(term);
                }
                if second {
                    created.extend(self.curvatures(node, adjoint)?);
                }
            }
            for (a, b, term) in created {
                let [a, b] = [a, b].map(|end| self.rank(end, nesting));
                rows.entry(a.max(b)).or_default().pairs.entry(a.min(b)).or_default().push(term);
            }
        }
        local.slopes.reverse();
        local.curvatures.reverse();
        Ok(local)
    }

    /// The sum of `terms`. At a steep node it comes in a few parts, one for each late factor, which a sum would multiply in.
    fn totals(&mut self, terms: Vec<Term>, is_steep: bool) -> Vec<Term> {
        let mut parts: Vec<(Option<Part>, Option<Term>)> = Vec::new();
        for term in terms.into_iter().rev() {
            let key: Option<Part> = term.late.map(|late| (term.guard, late)).filter(|_| is_steep);
            let key: Option<Part> =
                key.filter(|_| parts.len() < MOST_PARTS || parts.iter().any(|part| part.0 == key));
            match parts.iter_mut().find(|part| part.0 == key) {
                Some((_, sum)) => *sum = self.graph.plus(*sum, term),
                None => parts.push((key, Some(term))),
            }
        }
        parts.into_iter().filter_map(|(_, sum)| sum).collect()
    }

    /// What the entries of W in the row of `node` become.
    fn pushed(
        &mut self,
        node: NodeId,
        slopes: &[Slope],
        pairs: &[Slope],
    ) -> Result<Vec<Curvature>, TooLarge> {
        let mut entries: Vec<Curvature> = Vec::new();
        for &(other, weight) in pairs {
            for (place, &(operand, slope)) in slopes.iter().enumerate() {
                let term: Term = self.graph.times(weight, slope);
                if other != node {
                    entries.push(self.with_transpose(operand, other, term));
                    continue;
                }
                self.spend(place)?;
                entries.push((operand, operand, self.graph.times(term, slope)));
                for &(earlier, earlier_slope) in &slopes[..place] {
                    let mixed: Term = self.graph.times(term, earlier_slope);
                    entries.push(self.with_transpose(operand, earlier, mixed));
                }
            }
        }
        Ok(entries)
    }

    /// An entry and its mirror image, which on the diagonal are in one place.
    pub(super) fn with_transpose(&mut self, a: NodeId, b: NodeId, term: Term) -> Curvature {
        (a, b, if a == b { self.graph.scaled(term, 2.0) } else { term })
    }

    fn rank(&self, node: NodeId, nesting: Nesting) -> Rank {
        let is_leaf: bool = self.nesting(node) < nesting
            || matches!(self.graph[node], Node::Parameter(_))
            || matches!(self.as_external(node), Some(External::Carried(..)));
        (!is_leaf, node)
    }
}
