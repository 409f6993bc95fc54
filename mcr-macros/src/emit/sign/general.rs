//! A formula as constant data for `Real`.

use mcr_symbolic::graph::{Domain, Function, Graph, Node, NodeId, Operator};
use mcr_symbolic::sign::filter::enclosure;
use mcr_symbolic::sign::quoted;
use mcr_symbolic::syntax::Predicate;
use proc_macro2::{Literal, TokenStream};

use super::data::Program;

/// The runtime's `Formula`.
pub(super) fn formula(runtime: &TokenStream, predicate: &Predicate) -> TokenStream {
    let graph: &Graph = &predicate.graph;
    let nodes: Vec<NodeId> = graph.nodes().reachable(&[predicate.root]);
    let program: Program = Program::new(graph, nodes.clone(), |node| graph.operands(node).to_vec());
    let constants = program.constants.iter().filter_map(|&node| graph.as_number(node)).map(|number| {
        let (text, [lower, upper]): (String, [u64; 2]) =
            (number.to_string(), enclosure(number).map(f64::to_bits));
        code!((#text, [#lower, #upper]))
    });
    let is_partial = |&node: &NodeId| {
        graph.domain(node) == Domain::Partial || graph.operator(node) == Some(Operator::Call(Function::Atan2))
    };
    let parts = nodes.iter().copied().filter(is_partial).map(|node| {
        let part: NodeId = match &graph[node] {
            Node::Apply(Operator::Div, operands) => operands[1],
            Node::Apply(Operator::Pow | Operator::Call(Function::Sqrt | Function::Root), operands) => {
                operands[0]
            }
            _ => node,
        };
        let (step, text): (Literal, String) = (program.place(node), quoted(graph, &predicate.names, part));
        code!((#step, #text))
    });
    let (names, steps) = (&predicate.names.parameters, &program.steps);
    code!({
        use #runtime::{Function, Step};
        #runtime::Formula { operands: &[#(#names),*], steps: &[#(#steps),*], constants: &[#(#constants),*], parts: &[#(#parts),*] }
    })
}
