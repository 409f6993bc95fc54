//! What one step along an axis costs.

use std::collections::{HashMap, HashSet};

use super::{Chains, Shape};
use crate::graph::{Family, NodeId, Operator};

/// The multiplications and additions that step one component of a wave chain.
const WAVE_STEP: u64 = 6;

/// Operations for one step along one axis.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Cost {
    /// The paper's cost index: those that shift the expression and give its value.
    pub index: u64,
    /// The paper's l: those that shift its longest chains. It does not depend on the order of the axes.
    pub length: u64,
    /// The cost index when equal chains and subchains are run once.
    pub shared: u64,
}

/// One step of work, by what makes two steps the same.
#[derive(PartialEq, Eq, Hash)]
enum Work {
    Node(NodeId),
    Subchain(Option<Operator>, Vec<NodeId>),
    Subwave(Family, Vec<NodeId>, Vec<NodeId>),
}

impl Chains<'_> {
    /// The cost of the expressions `roots` along `axis`.
    pub fn cost(&self, roots: &[NodeId], axis: usize) -> Cost {
        let mut costs: HashMap<NodeId, Cost> = HashMap::new();
        let mut done: HashSet<Work> = HashSet::new();
        let mut shared: u64 = 0;
        for node in self.graph.nodes().reachable_through(roots, |node| self.depends(node, axis)) {
            if !self.depends(node, axis) {
                costs.insert(node, Cost::default());
                continue;
            }
            let parts: Vec<Cost> = self.graph.operands(node).iter().map(|operand| costs[operand]).collect();
            let work: Vec<(Work, u64)> = self.own_work(node, axis);
            let own: u64 = work.iter().map(|(_, operations)| operations).sum();
            shared += work
                .into_iter()
                .filter_map(|(work, operations)| done.insert(work).then_some(operations))
                .sum::<u64>();
            let length: u64 = match self.shape(node) {
                Shape::Sum(_) | Shape::Product(_) | Shape::Wave(_) => {
                    own.saturating_add(parts.iter().map(|part| part.length).max().unwrap_or(0))
                }
                _ => total(&parts).length,
            };
            costs.insert(node, Cost { index: own.saturating_add(total(&parts).index), length, shared: 0 });
        }
        Cost { shared, ..total(&roots.iter().map(|root| costs[root]).collect::<Vec<Cost>>()) }
    }

    /// What `node` itself does in the loop over `axis`.
    fn own_work(&self, node: NodeId, axis: usize) -> Vec<(Work, u64)> {
        let operator: Option<Operator> = self.graph.operator(node);
        if let Some(Operator::Delayed { axis: delay_axis, .. }) = operator {
            let chain: NodeId = self.graph.operands(node)[0];
            let copies: usize = if matches!(self.shape(chain), Shape::Wave(_)) {
                2
            } else {
                self.graph.operands(chain).len()
            };
            return if delay_axis == axis { vec![(Work::Node(node), copies as u64)] } else { Vec::new() };
        }
        match self.shape(node) {
            _ if self.main_axis(node) != Some(axis) => Vec::new(),
            Shape::Sum(parts) | Shape::Product(parts) => (0..parts.len() - 1)
                .map(|from| (Work::Subchain(operator, parts[from..].to_vec()), 1))
                .collect(),
            Shape::Wave(wave) => (0..wave.sines.len() - 1)
                .map(|from| {
                    Work::Subwave(wave.family, wave.sines[from..].to_vec(), wave.cosines[from..].to_vec())
                })
                .map(|work| (work, WAVE_STEP))
                .collect(),
            _ => vec![(Work::Node(node), 1)],
        }
    }
}

fn total(costs: &[Cost]) -> Cost {
    costs.iter().fold(Cost::default(), |sum, cost| Cost {
        index: sum.index.saturating_add(cost.index),
        length: sum.length.saturating_add(cost.length),
        shared: 0,
    })
}
