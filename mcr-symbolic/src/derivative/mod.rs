//! Derivatives of formulas, in the same graph.
//!
//! A derivative is held as a `Term`: a scale times a node, under a guard. Outside its guard a term is zero *by
//! structure*, so the NaN of a branch that is not taken never meets it. `rules` gives each operator's own
//! derivatives as terms. [`differentiate`] carries them forward from one variable, for `diff`, and the
//! [`routine`](crate::routine) stage carries them backward.
//!
//! At a kink the derivative is that of one piece: the branch that is taken, the first argument of a tied `min`
//! or `max`, and the positive side of `abs`, unless other `kinks` switch on the same quantity. A step function has derivative 0.

pub(crate) mod kinks;
pub(crate) mod rules;
mod term;
mod tidy;

use std::collections::{HashMap, HashSet};

pub use rules::Field;
pub(crate) use term::Term;

use crate::graph::{Graph, NodeId};

/// The derivative of `root` by `variable`.
///
/// # Errors
///
/// A node that depends on `variable` and has no derivative.
pub fn differentiate(
    graph: &mut Graph,
    root: NodeId,
    variable: NodeId,
    field: Field,
) -> Result<NodeId, NodeId> {
    let (nodes, mut varying): (Vec<NodeId>, HashSet<NodeId>) =
        (graph.nodes().reachable(&[root]), HashSet::from([variable]));
    for &node in &nodes {
        varying.extend(graph.operands(node).iter().any(|operand| varying.contains(operand)).then_some(node));
    }
    kinks::agree(graph, &nodes, &[], &|node| varying.contains(&node));
    let derivative: Option<Term> = forward(graph, root, variable, field)?;
    let derivative: NodeId = graph.settle(derivative);
    Ok(if field == Field::Formal { tidy::tidy(graph, root, derivative) } else { derivative })
}

/// The same as a term, or `None` if it is zero by structure.
pub(crate) fn forward(
    graph: &mut Graph,
    root: NodeId,
    variable: NodeId,
    field: Field,
) -> Result<Option<Term>, NodeId> {
    let mut derivatives: HashMap<NodeId, Term> = HashMap::from([(variable, Term::ONE)]);
    // A node older than the variable cannot depend on it.
    let enters = |node: NodeId| node > variable && !rules::is_flat(graph, node);
    for node in graph.nodes().reachable_through(&[root], enters) {
        let varies = |operand: NodeId| derivatives.contains_key(&operand);
        let mut sum: Option<Term> = None;
        for (operand, slope) in rules::slopes(graph, node, field, &varies).ok_or(node)? {
            let inner: Term = graph.gathered(derivatives[&operand]);
            let term: Term = graph.times(inner, slope);
            sum = graph.plus(sum, term);
        }
        derivatives.extend(sum.map(|sum| (node, sum)));
    }
    Ok(derivatives.get(&root).copied())
}
