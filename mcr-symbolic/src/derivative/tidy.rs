//! A derivative as a person would write it.

use std::collections::HashMap;

use crate::graph::Operator::{Div, Mul, Neg, Pow};
use crate::graph::{Graph, NodeId, Operator};

/// `derivative` with quotients for products of reciprocals, and with constants and signs in front. The parts that it shares
/// with `root` stay as they are.
pub(super) fn tidy(graph: &mut Graph, root: NodeId, derivative: NodeId) -> NodeId {
    let mut tidied: HashMap<NodeId, NodeId> =
        graph.nodes().reachable(&[root]).into_iter().map(|node| (node, node)).collect();
    for node in graph.nodes().reachable_through(&[derivative], |node| !tidied.contains_key(&node)) {
        if !tidied.contains_key(&node) {
            let operands: Vec<NodeId> = graph.operands(node).iter().map(|operand| tidied[operand]).collect();
            let new: NodeId =
                graph.operator(node).map_or(node, |operator| apply(graph, operator, &operands, 3));
            tidied.insert(node, new);
        }
    }
    tidied[&derivative]
}

/// A rule may lead to `depth` more.
fn apply(graph: &mut Graph, operator: Operator, operands: &[NodeId], depth: u8) -> NodeId {
    let is_one = |node: NodeId| graph.as_integer(node) == Some(1);
    let split = |node: NodeId| match (graph.operator(node), graph.operands(node)) {
        (Some(inner @ (Mul | Div)), &[a, b]) if depth > 0 => Some((inner, a, b)),
        _ => None,
    };
    let (first, last): (NodeId, NodeId) = (operands[0], operands[operands.len() - 1]);
    match (operator, split(first), split(last)) {
        (Mul | Pow, ..) if is_one(last) => first,
        (Mul, ..) if is_one(first) => last,
        (Mul, Some((Div, one, divisor)), _) if is_one(one) => apply(graph, Div, &[last, divisor], 0),
        (Mul, _, Some((inner, a, b))) if (inner == Div && is_one(a)) || graph.as_number(first).is_some() => {
            let front: NodeId = apply(graph, Mul, &[first, a], depth - 1);
            apply(graph, inner, &[front, b], 0)
        }
        (Neg, Some((inner, a, b)), _) => {
            let front: NodeId = apply(graph, Neg, &[a], depth - 1);
            graph.apply(inner, &[front, b])
        }
        (Div, ..) => match graph.as_number(first).filter(|fraction| !fraction.is_integer()).cloned() {
            Some(fraction) => {
                let [above, below] =
                    [fraction.numer(), fraction.denom()].map(|whole| graph.number(whole.clone().into()));
                let below: NodeId = graph.apply(Mul, &[below, last]);
                graph.apply(Div, &[above, below])
            }
            None => graph.apply(Div, operands),
        },
        _ => graph.apply(operator, operands),
    }
}
