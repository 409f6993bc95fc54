//! The stages that find the exact sign of a formula. Each gives the sign or abstains.
//!
//! | Stage | Runs | On |
//! |---|---|---|
//! | [`filter`] | Doubles, with an error bound | The formula |
//! | [`words`] | Integers of a few words, if the operands scale to one word each | The ring program |
//! | Double-double | Balls, in the runtime | The formula |
//! | Stack, then `Dyadic` | Exact numbers, in the runtime | The ring program |
//!
//! The [`ring`] program has the formula's sign, with no division and no square root.

mod explain;
pub mod filter;
pub mod ring;
pub mod words;

use std::collections::HashMap;

pub use explain::{explain, explain_operands};
use filter::Filter;
use ring::Ring;
use words::Words;

use crate::graph::{Function, Graph, Names, Node, NodeId, Operator, print};
use crate::limits::SIGN_DEGREE;
use crate::syntax::Predicate;

/// Every stage of a predicate.
pub struct Stages {
    /// The formula in the predicate's graph, with its powers multiplied out.
    pub formula: NodeId,
    /// The first stage.
    pub filter: Filter,
    /// The program of the exact stages.
    pub ring: Ring,
    /// The sizes for the second stage, unless they are too large.
    pub words: Option<Words>,
}

/// A limit that a predicate is past, and what to do.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PastLimit {
    /// Which.
    pub message: String,
    /// What to write.
    pub hint: &'static str,
}

/// Characters of a divisor or radicand that an error quotes.
const QUOTED_CHARS: usize = 200;

/// Derives the stages.
///
/// # Errors
///
/// If the predicate is past a limit.
pub fn stages(predicate: &mut Predicate) -> Result<Stages, PastLimit> {
    let Predicate { graph, names, root, .. } = predicate;
    let too_high = |node: &NodeId| {
        graph.operator(*node) == Some(Operator::Pow)
            && graph
                .as_integer(graph.operands(*node)[1])
                .is_none_or(|power| power.unsigned_abs() > SIGN_DEGREE << 12)
    };
    if graph.nodes().reachable(&[*root]).iter().any(too_high) {
        return Err(ring::degree_limit());
    }
    // Errors quote a part as it was written.
    let mut written: HashMap<NodeId, NodeId> = HashMap::new();
    let formula: NodeId = graph.rewrite(&[*root], |graph, old, new| {
        let plain: NodeId = multiplied_out(graph, new);
        written.entry(plain).or_insert(old);
        plain
    })[0];
    let quote = |node: NodeId| quoted(graph, names, written.get(&node).copied().unwrap_or(node));
    let ring: Ring = ring::lower(graph, formula, quote)?;
    Ok(Stages { formula, filter: filter::derive(graph, formula), words: words::sizes(&ring), ring })
}

/// A part of a formula, for an error.
pub fn quoted(graph: &Graph, names: &Names, part: NodeId) -> String {
    let text: String = print(graph, names, part);
    text.char_indices()
        .nth(QUOTED_CHARS)
        .map_or_else(|| text.clone(), |(end, _)| format!("{}…", &text[..end]))
}

/// `node` without a power or `hypot`.
fn multiplied_out(graph: &mut Graph, node: NodeId) -> NodeId {
    let Node::Apply(operator @ (Operator::Pow | Operator::Call(Function::Hypot)), operands) =
        graph[node].clone()
    else {
        return node;
    };
    if operator != Operator::Pow {
        let squares: [NodeId; 2] = [0, 1].map(|place| graph.apply(Operator::Mul, &[operands[place]; 2]));
        let sum: NodeId = graph.apply(Operator::Add, &squares);
        return graph.apply(Operator::Call(Function::Sqrt), &[sum]);
    }
    let (base, exponent, [zero, one]) =
        (operands[0], graph.as_integer(operands[1]).unwrap_or(0), [0, 1].map(|whole| graph.integer(whole)));
    if exponent == 0 {
        // The base must still be defined.
        let nothing: NodeId = graph.apply(Operator::Mul, &[zero, base]);
        return graph.apply(Operator::Add, &[one, nothing]);
    }
    let mut power: NodeId = if exponent < 0 { graph.apply(Operator::Div, &[one, base]) } else { base };
    let (factor, count): (NodeId, u64) = (power, exponent.unsigned_abs());
    for bit in (0..count.ilog2()).rev() {
        power = graph.apply(Operator::Mul, &[power, power]);
        if count >> bit & 1 == 1 {
            power = graph.apply(Operator::Mul, &[power, factor]);
        }
    }
    power
}
