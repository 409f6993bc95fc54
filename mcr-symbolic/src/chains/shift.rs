//! The paper's Value and shift operators, which together run a chain expression.

use std::collections::HashMap;

use super::{Chains, Shape, Wave};
use crate::graph::{ChainKind, Family, NodeId, Operator, Ratio};

type Rewritten = HashMap<NodeId, NodeId>;

impl Chains<'_> {
    /// `root` with each chain along `axis` replaced by its current value.
    pub fn value(&mut self, root: NodeId, axis: usize) -> NodeId {
        self.values(root, axis)[&root]
    }

    /// `root` one step further along `axis`.
    pub fn shift(&mut self, root: NodeId, axis: usize) -> NodeId {
        let values: Rewritten = self.values(root, axis);
        self.rewrite(root, axis, |chains, node, shifted| {
            // Only the last component can have a step of its own.
            let last = |parts: &[NodeId]| shifted[&parts[parts.len() - 1]];
            if let Shape::Wave(wave) = chains.shape(node) {
                let (mut sines, mut cosines): (Vec<NodeId>, Vec<NodeId>) = (1..wave.sines.len())
                    .map(|next| {
                        let step: [NodeId; 2] = [values[&wave.sines[next]], values[&wave.cosines[next]]];
                        chains.rotate(wave.family, [wave.sines[next - 1], wave.cosines[next - 1]], step)
                    })
                    .unzip();
                sines.push(last(&wave.sines));
                cosines.push(last(&wave.cosines));
                return chains.wave(axis, Wave { sines, cosines, ..wave });
            }
            let (kind, operator): (ChainKind, Operator) = match chains.shape(node) {
                Shape::Sum(_) => (ChainKind::Sum, Operator::Add),
                _ => (ChainKind::Product, Operator::Mul),
            };
            let old: Vec<NodeId> = chains.graph.operands(node).to_vec();
            let mut new: Vec<NodeId> =
                old.windows(2).map(|pair| chains.apply(operator, &[pair[0], values[&pair[1]]])).collect();
            new.push(last(&old));
            chains.chain(axis, kind, new)
        })[&root]
    }

    /// The addition theorem.
    fn rotate(
        &mut self,
        family: Family,
        [sine, cosine]: [NodeId; 2],
        [by_sine, by_cosine]: [NodeId; 2],
    ) -> (NodeId, NodeId) {
        let [sc, cs, cc, ss] = [(sine, by_cosine), (cosine, by_sine), (cosine, by_cosine), (sine, by_sine)]
            .map(|(a, b)| self.mul(a, b));
        let sign: Operator = if family == Family::Circular { Operator::Sub } else { Operator::Add };
        (self.add(sc, cs), self.apply(sign, &[cc, ss]))
    }

    fn values(&mut self, root: NodeId, axis: usize) -> Rewritten {
        self.rewrite(root, axis, |chains, node, _| {
            let Shape::Wave(Wave { ratio, sines, cosines, .. }) = chains.shape(node) else {
                return chains.graph.operands(node)[0];
            };
            let one: NodeId = chains.graph.integer(1);
            let quotient: [NodeId; 2] = match ratio {
                Ratio::Sine => return sines[0],
                Ratio::Cosine => return cosines[0],
                Ratio::Tangent => [sines[0], cosines[0]],
                Ratio::Cotangent => [cosines[0], sines[0]],
                Ratio::Secant => [one, cosines[0]],
                Ratio::Cosecant => [one, sines[0]],
            };
            chains.apply(Operator::Div, &quotient)
        })
    }

    /// Rebuilds `root` from the bottom up, with `replace` for each chain along `axis`.
    fn rewrite(
        &mut self,
        root: NodeId,
        axis: usize,
        mut replace: impl FnMut(&mut Self, NodeId, &Rewritten) -> NodeId,
    ) -> Rewritten {
        // Each pass has the whole allowance, however many passes came before.
        self.steps_left = crate::limits::CHAIN_STEPS;
        let mut rewritten: Rewritten = HashMap::new();
        for node in self.graph.nodes().reachable_through(&[root], |node| self.depends(node, axis)) {
            let result: NodeId = match self.graph.operator(node).filter(|_| self.depends(node, axis)) {
                Some(Operator::Chain { axis: own, .. } | Operator::Wave { axis: own, .. }) if own == axis => {
                    replace(self, node, &rewritten)
                }
                Some(operator) => {
                    let operands: Vec<NodeId> =
                        self.graph.operands(node).iter().map(|operand| rewritten[operand]).collect();
                    self.apply(operator, &operands)
                }
                None => node,
            };
            rewritten.insert(node, result);
        }
        rewritten
    }

    pub(super) fn depends(&self, node: NodeId, axis: usize) -> bool {
        self.graph.axes(node) >> axis & 1 == 1
    }
}
