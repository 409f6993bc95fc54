//! Replaces the parts of a formula that are one rational number everywhere.
//!
//! This is the only rewrite of the plain loop. Any other regrouping of float arithmetic can be less
//! accurate than what was written, but an exact value cannot.

use std::collections::{HashMap, HashSet};

use crate::graph::{Domain, Graph, Node, NodeId};
use crate::simplify::{Atoms, Simplifier};

pub(super) fn constant_parts(graph: &mut Graph, roots: &[NodeId]) -> Vec<NodeId> {
    let nodes: Vec<NodeId> = graph.nodes().reachable(roots);
    // The argument of a jump, a pole or an edge stays as written.
    let sharp: Vec<NodeId> =
        nodes.iter().copied().filter(|&node| graph.domain(node) != Domain::Continuous).collect();
    let kept: HashSet<NodeId> = graph.nodes().reachable(&sharp).into_iter().collect();
    // So does whatever holds a parameter, which may be NaN, or a jump.
    let mut uncertain: HashSet<NodeId> = sharp.into_iter().collect();
    let mut simplifier: Simplifier = Simplifier::brief(Atoms::Simplify);
    let mut rebuilt: HashMap<NodeId, NodeId> = HashMap::new();
    for node in nodes {
        if matches!(graph[node], Node::Parameter(_))
            || graph.operands(node).iter().any(|operand| uncertain.contains(operand))
        {
            uncertain.insert(node);
        }
        let result: NodeId = match graph[node].clone() {
            Node::Apply(operator, operands) if !kept.contains(&node) => {
                match (!uncertain.contains(&node)).then(|| simplifier.constant(graph, node)).flatten() {
                    Some(value) => graph.number(value),
                    None => graph.apply(
                        operator,
                        &operands.iter().map(|operand| rebuilt[operand]).collect::<Vec<NodeId>>(),
                    ),
                }
            }
            _ => node,
        };
        rebuilt.insert(node, result);
    }
    roots.iter().map(|root| rebuilt[root]).collect()
}
