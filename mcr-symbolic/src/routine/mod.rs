//! The body of a host's function as a graph, and the code for its derivatives.
//!
//! A front end runs the body once on symbols. What the graph's own operators cannot say becomes an [`External`]:
//! the host's code, calls of other routines, and loops whose length is known only at run time. Then:
//!
//! 1. `sweeps` builds first derivatives in reverse mode, and second ones by pushing edges.
//! 2. `loops` differentiates a loop by carrying more values through it.
//! 3. `sparsity` finds the entries that are zero by structure.
//! 4. `schedule` orders the nodes that some results need, for a back end.

mod external;
mod loops;
mod schedule;
mod sparsity;
mod sweeps;

use std::collections::HashMap;

pub use external::{External, HostKind, Intrinsic};
pub use loops::LoopId;
pub use schedule::Action;
pub use sparsity::{Pattern, Sparsity};
pub use sweeps::{Entry, TooLarge};

use crate::derivative::kinks;
use crate::derivative::rules::is_steep;
use crate::graph::{Graph, Node, NodeId, Operator};
use loops::Loop;

/// A function of `Parameter(0)`, `Parameter(1)` and so on.
#[derive(Clone)]
pub struct Routine {
    /// Holds every node.
    pub graph: Graph,
    /// The variables.
    pub inputs: Vec<NodeId>,
    /// The results.
    pub outputs: Vec<NodeId>,
    externals: Vec<External>,
    external_ids: HashMap<External, usize>,
    /// Host code that runs for its own sake, outside every loop.
    effects: Vec<NodeId>,
    loops: Vec<Loop>,
    /// The loops whose bodies are being built, innermost last.
    open: Vec<LoopId>,
    facts: Vec<Facts>,
    /// The count of nodes before the first derivative.
    written: Option<usize>,
    /// The work that is left for the derivative being built.
    budget: usize,
}

#[derive(Clone, Copy)]
struct Facts {
    varies: bool,
    is_steep: bool,
    nesting: Nesting,
}

/// The innermost loop that a node changes with. An inner loop has a larger id than those around it.
type Nesting = Option<LoopId>;

impl Routine {
    /// A routine with this many variables and no results yet.
    pub fn new(inputs: usize) -> Self {
        let mut graph: Graph = Graph::of_doubles();
        let inputs: Vec<NodeId> = (0..inputs).map(|index| graph.intern(Node::Parameter(index))).collect();
        Self {
            graph,
            inputs,
            outputs: Vec::new(),
            externals: Vec::new(),
            external_ids: HashMap::new(),
            effects: Vec::new(),
            loops: Vec::new(),
            open: Vec::new(),
            facts: Vec::new(),
            written: None,
            budget: 0,
        }
    }

    /// The node of `external` on `operands`.
    pub fn external(&mut self, external: External, operands: &[NodeId]) -> NodeId {
        let index: usize = *self.external_ids.entry(external.clone()).or_insert(self.externals.len());
        if index == self.externals.len() {
            self.externals.push(external);
        }
        self.graph.apply(Operator::User(index), operands)
    }

    /// What `node` is, if the graph's own operators do not say.
    pub fn as_external(&self, node: NodeId) -> Option<&External> {
        match self.graph.operator(node)? {
            Operator::User(index) => Some(&self.externals[index]),
            _ => None,
        }
    }

    /// Makes the host code `node` run, in the innermost open loop, though no result needs it.
    pub fn add_effect(&mut self, node: NodeId) {
        match self.open.last() {
            Some(&id) => self.loops[id].effects.push(node),
            None => self.effects.push(node),
        }
    }

    /// Whether `guard` holds wherever its nesting is reached.
    pub fn is_certain(&self, guard: NodeId) -> bool {
        self.graph.as_truth(guard) == Some(true)
            || matches!(self.as_external(guard), Some(External::Inside(_)))
    }

    /// Whether `node` depends on a variable or on a number that a loop carries. Host code does neither.
    pub fn varies(&mut self, node: NodeId) -> bool {
        self.learn();
        self.facts[node.index()].varies
    }

    /// Gives it its results, once its body is whole.
    pub fn finish(&mut self, outputs: Vec<NodeId>) {
        self.learn();
        let nodes: Vec<NodeId> = self.needed(&outputs).into_iter().collect();
        let is_sign =
            |node: &NodeId| self.as_external(*node) == Some(&External::Intrinsic(Intrinsic::Signum));
        let signs: Vec<NodeId> = nodes.iter().copied().filter(is_sign).collect();
        kinks::agree(&mut self.graph, &nodes, &signs, &|node| self.facts[node.index()].varies);
        self.outputs = outputs;
    }

    /// Where the kink `node` takes its other side at a tie, if anywhere.
    pub fn turned(&self, node: NodeId) -> Option<NodeId> {
        self.graph.turned_kinks.get(&node).copied()
    }

    /// Works out the facts of the nodes that are new.
    fn learn(&mut self) {
        for node in self.graph.nodes().since(self.facts.len()) {
            let operands = || self.graph.operands(node).iter().map(|operand| self.facts[operand.index()]);
            let inherited: Facts = Facts {
                // Intervals may leave even a comparison of constants open, so host code cannot follow it.
                varies: operands().any(|facts| facts.varies)
                    || matches!(self.graph.operator(node), Some(Operator::Compare(_))),
                is_steep: is_steep(&self.graph, node, operands().any(|facts| facts.is_steep)),
                nesting: operands().map(|facts| facts.nesting).max().flatten(),
            };
            self.facts.push(match self.as_external(node) {
                Some(External::Host(..)) => Facts { varies: false, ..inherited },
                Some(&(External::Item(id) | External::Inside(id))) => {
                    Facts { varies: false, nesting: Some(id), ..inherited }
                }
                Some(&External::Carried(id, index)) => {
                    Facts { varies: !self.is_hosted(id, index), nesting: Some(id), ..inherited }
                }
                Some(&External::Result(id, index)) => {
                    Facts { varies: !self.is_hosted(id, index), ..inherited }
                }
                _ if matches!(self.graph[node], Node::Parameter(_)) => {
                    Facts { varies: true, nesting: None, ..inherited }
                }
                _ => inherited,
            });
        }
    }

    /// The nesting of a node that [`learn`](Self::learn) has seen.
    fn nesting(&self, node: NodeId) -> Nesting {
        self.facts[node.index()].nesting
    }
}
