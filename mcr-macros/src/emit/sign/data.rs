//! The programs of the interpreted stages, as constant data. `library` is the path of what expansions call.

use mcr_symbolic::graph::{Continuity, Function, Graph, Node, NodeId, Operator};
use mcr_symbolic::program::Lowering;
use mcr_symbolic::sign::filter::{as_pair, enclosure};
use mcr_symbolic::sign::ring::Check;
use mcr_symbolic::sign::{Stages, quoted};
use mcr_symbolic::syntax::Predicate;
use num_traits::Signed;
use proc_macro2::TokenStream;

use crate::emit::data::program;

/// The runtime's `Predicate`.
pub(super) fn predicate(library: &TokenStream, predicate: &Predicate, stages: &Stages) -> TokenStream {
    let formula =
        Lowering::of(&predicate.graph, &[stages.formula], |number| as_pair(number).map(f64::to_bits));
    let formula: TokenStream = program(library, &formula.program, |parts| code!([#(#parts),*]));
    let ring = stages.ring.program(|number| (number.is_negative(), number.numer().to_u64_digits().1));
    let ring: TokenStream =
        program(library, &ring, |(is_negative, words)| code!((#is_negative, &[#(#words),*])));
    let checks = stages.ring.checks.iter().map(|Check { is_divisor, text, .. }| code!(#library::sign::Check { is_divisor: #is_divisor, text: #text }));
    let (names, general): (&[String], TokenStream) =
        (&predicate.names.parameters, self::formula(library, predicate));
    let fields: TokenStream =
        code!(operands: &[#(#names),*], formula: #formula, ring: #ring, checks: &[#(#checks),*],);
    code!(#library::if_mpfr!({ #library::sign::Predicate { #fields general: #general } } else { #library::sign::Predicate { #fields } }))
}

/// The runtime's `Formula`, which `Real` can run.
pub(super) fn formula(library: &TokenStream, predicate: &Predicate) -> TokenStream {
    let graph: &Graph = &predicate.graph;
    let lowering = Lowering::of(graph, &[predicate.root], |number| {
        (number.to_string(), enclosure(number).map(f64::to_bits))
    });
    let is_partial = |&node: &NodeId| {
        graph.continuity(node) == Continuity::Partial
            || graph.operator(node) == Some(Operator::Call(Function::Atan2))
    };
    let parts = graph.nodes().reachable(&[predicate.root]).into_iter().filter(is_partial).map(|node| {
        let part: NodeId = match &graph[node] {
            Node::Apply(Operator::Div, operands) => operands[1],
            Node::Apply(Operator::Pow | Operator::Call(Function::Sqrt | Function::Root), operands) => {
                operands[0]
            }
            _ => node,
        };
        let (step, text): (u32, String) = (lowering.place(node), quoted(graph, &predicate.names, part));
        code!((#step, #text))
    });
    let steps: TokenStream =
        program(library, &lowering.program, |(text, [lower, upper])| code!((#text, [#lower, #upper])));
    let names: &[String] = &predicate.names.parameters;
    code!(#library::sign::Formula { operands: &[#(#names),*], program: #steps, parts: &[#(#parts),*] })
}
