//! The order of evaluation.
//!
//! Nodes of the source keep their order, and each node of a derivative follows as soon as its operands are known. So
//! a sum of many terms finishes with one term before it starts the next, and few values are alive at a time.

use std::collections::{BTreeMap, BTreeSet};

use super::loops::Carried;
use super::{External, LoopId, Nesting, Routine};
use crate::graph::{NodeId, Operator};

/// One statement of the code.
#[derive(Clone, Debug)]
pub enum Action {
    /// Evaluates a node.
    Node(NodeId),
    /// Runs a loop.
    Loop {
        /// Which loop.
        id: LoopId,
        /// The host's iterator.
        source: NodeId,
        /// The index of each number that is needed, with its `Carried` node, its first value and its next.
        carried: Vec<(usize, [NodeId; 3])>,
        /// One round.
        body: Vec<Action>,
    },
}

struct Scheduler<'a> {
    routine: &'a Routine,
    /// The needed nodes of each nesting, in the order to try.
    members: BTreeMap<Nesting, Vec<NodeId>>,
    /// The needed numbers of each loop.
    carried: BTreeMap<LoopId, BTreeSet<usize>>,
    is_done: Vec<bool>,
    has_run: BTreeSet<LoopId>,
}

impl Routine {
    /// The steps that evaluate `roots` and run every effect.
    pub fn schedule(&mut self, roots: &[NodeId]) -> Vec<Action> {
        self.learn();
        let count: usize = self.graph.nodes().count();
        let mut scheduler: Scheduler<'_> = Scheduler {
            routine: self,
            members: BTreeMap::new(),
            carried: BTreeMap::new(),
            is_done: vec![false; count],
            has_run: BTreeSet::new(),
        };
        let mut turns: Vec<usize> = vec![0; count];
        // The last power of each base. A back end gets the next one from it by a division.
        let mut powers: BTreeMap<NodeId, NodeId> = BTreeMap::new();
        for node in self.needed(&[roots, &self.effects].concat()) {
            let is_power: bool =
                self.graph.operator(node) == Some(Operator::Pow) && self.graph.whole_exponent(node).is_none();
            let above: Option<NodeId> =
                is_power.then(|| powers.insert(self.graph.operands(node)[0], node)).flatten();
            let after_operands =
                self.graph.operands(node).iter().chain(&above).map(|operand| turns[operand.index()]).max();
            turns[node.index()] = if node.index() < self.written.unwrap_or(count) {
                node.index()
            } else {
                after_operands.unwrap_or(0)
            };
            scheduler.members.entry(self.nesting(node)).or_default().push(node);
            if let Some(&(External::Carried(id, index) | External::Result(id, index))) =
                self.as_external(node)
            {
                scheduler.carried.entry(id).or_default().insert(index);
            }
        }
        scheduler.members.values_mut().for_each(|nodes| nodes.sort_by_key(|node| turns[node.index()]));
        scheduler.steps(None)
    }

    /// The operands of `node`, and for a kink the condition that turns it.
    fn read_by(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        self.graph.operands(node).iter().copied().chain(self.turned(node))
    }

    /// `roots` and all that they need, through loops too, oldest first.
    pub(super) fn needed(&self, roots: &[NodeId]) -> BTreeSet<NodeId> {
        let mut found: BTreeSet<NodeId> = BTreeSet::new();
        let mut pending: Vec<NodeId> = roots.to_vec();
        while let Some(node) = pending.pop() {
            if !found.insert(node) {
                continue;
            }
            match self.as_external(node) {
                Some(&(External::Carried(id, index) | External::Result(id, index))) => {
                    let Carried { current, initial, next, .. } = self.loops[id].carried[index];
                    pending.extend(
                        [current, initial, next, self.loops[id].source].iter().chain(&self.loops[id].effects),
                    );
                }
                _ => pending.extend(self.read_by(node)),
            }
        }
        found
    }
}

impl Scheduler<'_> {
    /// It recurses on the nesting of loops only.
    fn steps(&mut self, nesting: Nesting) -> Vec<Action> {
        let mut steps: Vec<Action> = Vec::new();
        let members: Vec<NodeId> = self.members.get(&nesting).cloned().unwrap_or_default();
        let mut pending: Vec<(NodeId, bool)> = members.into_iter().rev().map(|node| (node, false)).collect();
        while let Some((node, is_ready)) = pending.pop() {
            let waiting_loop: Option<LoopId> = match self.routine.as_external(node) {
                Some(&External::Result(id, _)) => Some(id),
                _ => None,
            };
            if self.is_done[node.index()] {
                continue;
            } else if !is_ready {
                let first: Vec<NodeId> = match waiting_loop {
                    Some(id) if self.has_run.contains(&id) => Vec::new(),
                    Some(id) => self.read_from_outside(id),
                    None => self.routine.read_by(node).collect(),
                };
                pending.push((node, true));
                pending.extend(first.into_iter().rev().map(|operand| (operand, false)));
                continue;
            }
            if let Some(id) = waiting_loop.filter(|&id| self.has_run.insert(id)) {
                let carried: Vec<(usize, [NodeId; 3])> = self.carried_by(id);
                steps.push(Action::Loop {
                    id,
                    source: self.routine.loops[id].source,
                    carried,
                    body: self.steps(Some(id)),
                });
            }
            self.is_done[node.index()] = true;
            steps.push(Action::Node(node));
        }
        steps
    }

    fn carried_by(&self, id: LoopId) -> Vec<(usize, [NodeId; 3])> {
        let nodes = |&index: &usize| {
            let Carried { current, initial, next, .. } = self.routine.loops[id].carried[index];
            (index, [current, initial, next])
        };
        self.carried[&id].iter().map(nodes).collect()
    }

    /// What must be known before a loop starts.
    fn read_from_outside(&self, id: LoopId) -> Vec<NodeId> {
        let mut reads: Vec<NodeId> = vec![self.routine.loops[id].source];
        reads.extend(self.carried_by(id).into_iter().flat_map(|(_, [_, initial, next])| [initial, next]));
        for &node in self.members.get(&Some(id)).into_iter().flatten() {
            match self.routine.as_external(node) {
                Some(External::Result(..)) => {}
                _ => reads.extend(self.routine.read_by(node)),
            }
        }
        let inner = self
            .carried
            .keys()
            .filter(|&&inner| self.routine.nesting(self.routine.loops[inner].source) == Some(id));
        reads.extend(inner.flat_map(|&inner| self.read_from_outside(inner)));
        reads.retain(|&node| self.routine.nesting(node) < Some(id));
        reads
    }
}
