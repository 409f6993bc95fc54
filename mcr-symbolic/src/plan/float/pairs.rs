//! What a variant adds where its components are the parts of complex numbers.

use std::collections::HashMap;
use std::f64::consts::SQRT_2;

use super::bounds::Bounded;
use super::exact::At;
use super::{Dataflow, ValueId};
use crate::graph::{Graph, NodeId};
use crate::syntax::Product;

impl Dataflow {
    /// `condition` on a variant's own values. Its limits have a wide margin, so their distance from the plain loop's does not matter.
    pub(super) fn without_bounds(
        &mut self,
        graph: &Graph,
        condition: NodeId,
        mut lowered: HashMap<NodeId, Bounded>,
    ) -> ValueId {
        for node in graph.nodes().reachable_through(&[condition], |node| !lowered.contains_key(&node)) {
            let value: ValueId = match graph.operator(node) {
                _ if lowered.contains_key(&node) => continue,
                Some(operator) => {
                    let operands: Vec<ValueId> =
                        graph.operands(node).iter().map(|operand| lowered[operand].value).collect();
                    self.operate(operator, &operands, graph.whole_exponent(node))
                }
                None => self.exact(graph, node, At::Point),
            };
            lowered.insert(node, Bounded::within(value, 0.0));
        }
        lowered[&condition].value
    }

    /// The distance of `product` from the plain loop's, in ε of its own modulus, if one bound serves the whole grid.
    ///
    /// A factor is as near as the worse of its parts. Their absolute distances count only where its modulus is 1. Both loops round the product.
    pub(super) fn distance_of_product(
        &mut self,
        product: &Product,
        lowered: &HashMap<NodeId, Bounded>,
    ) -> Option<ValueId> {
        let mut distance: ValueId = self.number(2.0 * product.rounding);
        for (parts, is_phasor) in &product.factors {
            let parts: Vec<Bounded> =
                parts.iter().map(|part| lowered.get(part).copied()).collect::<Option<_>>()?;
            let relative: ValueId = self.number(parts.iter().map(|part| part.relative).fold(0.0, f64::max));
            distance = self.plus(distance, relative);
            if let Some(absolute) = parts
                .iter()
                .filter_map(|part| part.absolute)
                .reduce(|a, b| if a == b { a } else { self.max(a, b) })
            {
                (*is_phasor && self.level(absolute) == 0).then_some(())?;
                let both: ValueId = self.scaled(absolute, SQRT_2);
                distance = self.plus(distance, both);
            }
        }
        Some(distance)
    }
}
