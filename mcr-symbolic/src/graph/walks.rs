//! Questions and rewrites that visit a whole formula, without recursion.

use std::collections::HashMap;

use super::{Graph, NodeId, Operator};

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
}
