//! Replaces the parts of a formula that are one rational number everywhere.
//!
//! This is the only rewrite of the plain loop. Any other regrouping of float arithmetic can be less
//! accurate than what was written, but an exact value cannot.

use std::collections::HashSet;

use crate::graph::{Continuity, Graph, Node, NodeId};
use crate::simplify::{Atoms, Simplifier};

pub(super) fn constant_parts(graph: &mut Graph, roots: &[NodeId]) -> Vec<NodeId> {
    let nodes: Vec<NodeId> = graph.nodes().reachable(roots);
    // The argument of a jump, a pole or an edge stays as written.
    let sharp: Vec<NodeId> =
        nodes.iter().copied().filter(|&node| graph.continuity(node) != Continuity::Continuous).collect();
    let kept: HashSet<NodeId> = graph.nodes().reachable(&sharp).into_iter().collect();
    // So does whatever holds a parameter, which may be NaN, or a jump.
    let mut uncertain: HashSet<NodeId> = sharp.into_iter().collect();
    let mut simplifier: Simplifier = Simplifier::brief(Atoms::Simplify);
    graph.rewrite(roots, |graph, old, new| {
        if matches!(graph[old], Node::Parameter(_))
            || graph.operands(old).iter().any(|operand| uncertain.contains(operand))
        {
            uncertain.insert(old);
        }
        match graph.operator(old) {
            _ if kept.contains(&old) => old,
            Some(_) if !uncertain.contains(&old) => {
                simplifier.constant(graph, old).map_or(new, |value| graph.number(value))
            }
            _ => new,
        }
    })
}
