//! Questions and rewrites that visit a whole formula, without recursion.

use std::collections::HashMap;

use super::{Graph, Node, NodeId, Operator};
use crate::limits::UNVEILED_LENGTH;

impl Graph {
    /// The degree of `root` in `axis` as it is written, if it is a polynomial in that.
    pub fn degree(&self, root: NodeId, axis: usize) -> Option<u64> {
        let varies = |node: NodeId| self.axes(node) >> axis & 1 == 1;
        let mut degrees: HashMap<NodeId, u64> = HashMap::new();
        for node in self.nodes().reachable_through(&[root], varies) {
            let of = |place: usize| degrees[&self.operands(node)[place]];
            let degree: u64 = match self.operator(node) {
                _ if !varies(node) => 0,
                None => 1,
                Some(Operator::Add | Operator::Sub) => of(0).max(of(1)),
                Some(Operator::Mul) => of(0).saturating_add(of(1)),
                Some(Operator::Neg) => of(0),
                Some(Operator::Div) if of(1) == 0 => of(0),
                _ => of(0)
                    .saturating_mul(self.whole_exponent(node)?.try_into().ok().filter(|&power| power > 0)?),
            };
            degrees.insert(node, degree);
        }
        Some(degrees[&root])
    }

    /// Rebuilds `roots` from the bottom up. `replace` gets each node, and the same operator on the replaced operands.
    pub fn rewrite(
        &mut self,
        roots: &[NodeId],
        mut replace: impl FnMut(&mut Graph, NodeId, NodeId) -> NodeId,
    ) -> Vec<NodeId> {
        let mut replaced: HashMap<NodeId, NodeId> = HashMap::new();
        for old in self.nodes().reachable(roots) {
            let operands: Vec<NodeId> = self.operands(old).iter().map(|operand| replaced[operand]).collect();
            let new: NodeId = self.operator(old).map_or(old, |operator| self.apply(operator, &operands));
            replaced.insert(old, replace(self, old, new));
        }
        roots.iter().map(|root| replaced[root]).collect()
    }

    /// `roots`, with each node that `replacement` knows replaced. A label whose body changes is dropped, since its name
    /// stands for the old one.
    pub fn substitute(
        &mut self,
        roots: &[NodeId],
        replacement: impl Fn(&Node) -> Option<NodeId>,
    ) -> Vec<NodeId> {
        self.rewrite(roots, |graph, old, new| {
            let kept: NodeId = if new != old && graph.is_label(new) { graph.operands(new)[0] } else { new };
            replacement(&graph[old]).unwrap_or(kept)
        })
    }

    /// `root` with the labels of `family` replaced by their bodies, to `depth` levels or to all. Other labels stay closed.
    /// `None` if the result is longer than the limit.
    pub fn unveil(&mut self, mut root: NodeId, family: u32, depth: Option<usize>) -> Option<NodeId> {
        for _ in 0..depth.unwrap_or(1) {
            let is_own = |graph: &Self, node: NodeId| matches!(graph.operator(node), Some(Operator::Veil { family: own, .. }) if own == family);
            let enters = |graph: &Self, node: NodeId| {
                !graph.is_label(node) || (depth.is_none() && is_own(graph, node))
            };
            let mut opened: HashMap<NodeId, NodeId> = HashMap::new();
            for node in self.nodes().reachable_through(&[root], |node| enters(self, node)) {
                let operands: Vec<NodeId> = self
                    .operands(node)
                    .iter()
                    .map(|operand| if enters(self, node) { opened[operand] } else { *operand })
                    .collect();
                let new: NodeId = match self.operator(node) {
                    _ if is_own(self, node) => operands[0],
                    operator => operator.map_or(node, |operator| self.apply(operator, &operands)),
                };
                opened.insert(node, Some(new).filter(|&new| self.length(new) <= UNVEILED_LENGTH)?);
            }
            if opened[&root] == root {
                break;
            }
            root = opened[&root];
        }
        Some(root)
    }

    /// `root`, with `operands` for its blanks.
    pub fn fill_blanks(&mut self, root: NodeId, operands: &[NodeId]) -> NodeId {
        self.substitute(&[root], |node| match node {
            Node::Parameter(index) => operands.get(usize::MAX - index).copied(),
            _ => None,
        })[0]
    }

    /// Gives the next function of the host its partial derivatives, which are formulas in blanks.
    pub fn add_user_slopes(&mut self, slopes: Vec<NodeId>) {
        self.user_slopes.push(slopes);
    }

    /// The derivative of the call `node` of a host's function by its argument at `place`, if that is known.
    pub(crate) fn user_slope(&mut self, node: NodeId, place: usize) -> Option<NodeId> {
        let Node::Apply(Operator::User(function), operands) = self[node].clone() else { return None };
        let slope: NodeId = *self.user_slopes.get(function)?.get(place)?;
        // Calls within the derivative are made only where this one is.
        let guarded: NodeId = self.rewrite(&[slope], |graph, _, new| match graph[new].clone() {
            Node::Apply(inner @ Operator::User(_), mut arguments) => {
                arguments[0] = graph.and(operands[0], arguments[0]);
                graph.apply(inner, &arguments)
            }
            _ => new,
        })[0];
        Some(self.fill_blanks(guarded, &operands[1..]))
    }

    /// A new graph that knows the same derivatives of the host's functions, and nothing else.
    pub fn with_same_functions(&self) -> Self {
        let mut fresh: Self = Self::default();
        let mut copies: HashMap<NodeId, NodeId> = HashMap::new();
        for node in self.nodes().reachable(&self.user_slopes.concat()) {
            let mut copy: Node = self[node].clone();
            if let Node::Apply(_, operands) = &mut copy {
                operands.iter_mut().for_each(|operand| *operand = copies[operand]);
            }
            copies.insert(node, fresh.intern(copy));
        }
        fresh.user_slopes = self
            .user_slopes
            .iter()
            .map(|slopes| slopes.iter().map(|slope| copies[slope]).collect())
            .collect();
        fresh
    }
}
