//! The programs of the interpreted stages, as constant data.

use std::collections::HashMap;

use mcr_symbolic::graph::{Graph, Node, NodeId, Operator};
use mcr_symbolic::sign::Stages;
use mcr_symbolic::sign::filter::as_pair;
use mcr_symbolic::syntax::Predicate;
use num_traits::Signed;
use proc_macro2::{Ident, Literal, TokenStream};

use crate::emit::host::variant_name;

/// Steps, and the constants that they name.
#[derive(Default)]
struct Program {
    steps: Vec<TokenStream>,
    constants: Vec<NodeId>,
    places: HashMap<NodeId, usize>,
}

impl Program {
    fn new(graph: &Graph, nodes: Vec<NodeId>, operands: impl Fn(NodeId) -> Vec<NodeId>) -> Self {
        let mut program: Self = Self::default();
        for node in nodes {
            let places = || operands(node).iter().map(|operand| program.places[operand]).collect();
            let (name, indices): (Ident, Vec<usize>) = match &graph[node] {
                Node::Apply(Operator::Call(function), _) => (variant_name(function), places()),
                Node::Apply(operator, _) => (variant_name(operator), places()),
                Node::Parameter(index) => (variant_name(format_args!("Operand")), vec![*index]),
                _ => (variant_name(format_args!("Constant")), vec![program.constants.len()]),
            };
            program.constants.extend(graph.as_number(node).map(|_| node));
            program.places.insert(node, program.steps.len());
            let indices = indices.into_iter().map(Literal::usize_unsuffixed);
            program.steps.push(code!(Step::#name(#(#indices),*)));
        }
        program
    }

    fn place(&self, node: NodeId) -> Literal {
        Literal::usize_unsuffixed(self.places[&node])
    }
}

/// The runtime's `Predicate`, and whether the formula uses each operand.
pub(super) fn predicate(
    runtime: &TokenStream,
    predicate: &Predicate,
    stages: &Stages,
) -> (TokenStream, Vec<bool>) {
    let (graph, ring) = (&predicate.graph, &stages.ring);
    let nodes: Vec<NodeId> = graph.nodes().reachable(&[stages.formula]);
    let mut is_used: Vec<bool> = vec![false; predicate.parameters.len()];
    nodes.iter().for_each(|&node| {
        if let Node::Parameter(index) = graph[node] {
            is_used[index] = true
        }
    });
    let formula: Program = Program::new(graph, nodes, |node| graph.operands(node).to_vec());
    let exact: Program = Program::new(&ring.graph, ring.steps(), |node| ring.operands(node));
    let pairs = formula.constants.iter().filter_map(|&node| graph.as_number(node)).map(|number| {
        let parts = as_pair(number).map(f64::to_bits);
        code!([#(#parts),*])
    });
    let wholes = exact.constants.iter().filter_map(|&node| ring.graph.as_number(node)).map(|number| {
        let (is_negative, words) = (number.is_negative(), number.numer().iter_u64_digits());
        code!((#is_negative, &[#(#words),*]))
    });
    let checks = ring.checks.iter().map(|check| {
        let (step, is_divisor, text): (Literal, bool, &str) =
            (exact.place(check.sign), check.is_divisor, &check.text);
        code!(#runtime::Check { step: #step, is_divisor: #is_divisor, text: #text })
    });
    let (names, formula_steps, ring_steps, result) =
        (&predicate.names.parameters, &formula.steps, &exact.steps, exact.place(ring.result));
    let data: TokenStream = code!({
        use #runtime::Step;
        #runtime::Predicate {
            operands: &[#(#names),*],
            formula: &[#(#formula_steps),*],
            pairs: &[#(#pairs),*],
            ring: &[#(#ring_steps),*],
            wholes: &[#(#wholes),*],
            checks: &[#(#checks),*],
            result: #result,
        }
    });
    (data, is_used)
}
