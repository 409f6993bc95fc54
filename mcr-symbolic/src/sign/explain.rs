//! A predicate's stages and error bound, as text for people. The wording is no stable format.

use super::Stages;
use super::filter::PAD;
use super::words::OPERAND_BITS;
use crate::explain::entry;
use crate::graph::{Graph, Names, Node, NodeId, Operator, print};
use crate::syntax::{KnownMethod, Predicate};

/// Lists what Rust computes before the formula begins, and so may round or wrap.
pub fn explain_operands(predicate: &Predicate) -> String {
    let calls = predicate.known_calls.iter().map(|call| {
        let types: &str = match call.method {
            KnownMethod::Pow => "Rust's integers",
            _ => "glam's and nalgebra's vectors of up to 4 entries",
        };
        format!(
            "{}, unless it is on {types}: then it is exact, by its parts",
            predicate.names.parameters[call.parameters.end - 1]
        )
    });
    let mut lines: Vec<String> = predicate.computed_first.iter().cloned().chain(calls).collect();
    if !lines.is_empty() {
        lines.insert(0, "these are computed first, and may round or wrap:".into());
    }
    lines
        .iter()
        .enumerate()
        .map(|(place, line)| entry(if place == 0 { "by Rust" } else { "" }, line) + "\n")
        .collect()
}

/// Describes how the sign is found.
pub fn explain(predicate: &Predicate, stages: &Stages) -> String {
    let Stages { formula, filter, ring, words } = stages;
    let Predicate { graph, names, root, .. } = predicate;
    // The pad is printed as one more operand.
    let (mut shown, mut with_pad): (Graph, Names) = (filter.graph.clone(), names.clone());
    let (pad, tau): (NodeId, NodeId) =
        (shown.double(PAD), shown.intern(Node::Parameter(names.parameters.len())));
    with_pad.parameters.push("τ".into());
    let magnitude: NodeId =
        shown.rewrite(&[filter.magnitude], |_, old, new| if old == pad { tau } else { new })[0];
    let mut lines: Vec<String> = vec![entry("formula", print(graph, names, *root))];
    lines.extend(ring.checks.iter().map(|check| {
        entry("needs", format!("{} {} 0", check.text, if check.is_divisor { "≠" } else { "≥" }))
    }));
    lines.extend([
        entry(
            "1 filter",
            format!(
                "doubles, inline: {} operations with the bound",
                operations(&filter.graph, filter.is_certain)
            ),
        ),
        entry("", format!("error ≤ {:.2}·2^-53·m, where τ = 2^-900 covers underflow", filter.units)),
        entry("", format!("m = {}", print(&shown, &with_pad, magnitude))),
        entry(
            "2 words",
            words.as_ref().map_or("left out, since its integers would be too long".into(), |words| {
                let longest: usize = words.sizes.iter().copied().max().unwrap_or(1);
                format!(
                    "exact, if the operands scale to {OPERAND_BITS} bits: integers of up to {} bits",
                    64 * longest
                )
            }),
        ),
        entry(
            "3 pairs",
            format!("double-double with a running bound: {} operations", operations(graph, *formula)),
        ),
        entry(
            "4 stack",
            format!(
                "exact: {} operations of degree {}, with {} square roots removed",
                ring.steps().iter().filter(|&&node| ring.graph.operator(node).is_some()).count(),
                ring.degree,
                ring.roots
            ),
        ),
        entry("5 Dyadic", "the same on the heap, for extreme exponents"),
    ]);
    lines.join("\n") + "\n"
}

fn operations(graph: &Graph, root: NodeId) -> usize {
    graph
        .nodes()
        .reachable(&[root])
        .into_iter()
        .filter_map(|node| graph.operator(node))
        .filter(|&operator| operator != Operator::And)
        .count()
}
