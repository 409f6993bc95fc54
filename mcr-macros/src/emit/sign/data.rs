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
pub(super) struct Program {
    pub(super) steps: Vec<TokenStream>,
    pub(super) constants: Vec<NodeId>,
    places: HashMap<NodeId, usize>,
}

impl Program {
    pub(super) fn new(graph: &Graph, nodes: Vec<NodeId>, operands: impl Fn(NodeId) -> Vec<NodeId>) -> Self {
        let mut program: Self = Self::default();
        for node in nodes {
            let places: Vec<Literal> = operands(node).iter().map(|&operand| program.place(operand)).collect();
            let call = |function: Ident| {
                let (first, last) = (places.first(), places.last());
                code!(Call(Function::#function, #first, #last))
            };
            let step: TokenStream = match &graph[node] {
                Node::Apply(Operator::Call(function), _) => call(variant_name(function)),
                Node::Apply(Operator::Compare(comparison), _) => call(variant_name(comparison)),
                Node::Apply(Operator::Pow, _) => call(variant_name(Operator::Pow)),
                Node::Apply(operator, _) => {
                    let name: Ident = variant_name(operator);
                    code!(#name(#(#places),*))
                }
                Node::Parameter(index) | Node::Flag(index) => {
                    let index: Literal = Literal::usize_unsuffixed(*index);
                    code!(Operand(#index))
                }
                Node::Pi => code!(Pi),
                _ => {
                    let index: Literal = Literal::usize_unsuffixed(program.constants.len());
                    code!(Constant(#index))
                }
            };
            program.constants.extend(graph.as_number(node).map(|_| node));
            program.places.insert(node, program.steps.len());
            program.steps.push(code!(Step::#step));
        }
        program
    }

    pub(super) fn place(&self, node: NodeId) -> Literal {
        Literal::usize_unsuffixed(self.places[&node])
    }
}

/// The runtime's `Predicate`. `library` is the path of what expansions call.
pub(super) fn predicate(library: &TokenStream, predicate: &Predicate, stages: &Stages) -> TokenStream {
    let (runtime, graph, ring) = (code!(#library::sign), &predicate.graph, &stages.ring);
    let (nodes, general): (Vec<NodeId>, TokenStream) =
        (graph.nodes().reachable(&[stages.formula]), super::general::formula(&runtime, predicate));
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
    let fields: TokenStream = code! {
        operands: &[#(#names),*],
        formula: &[#(#formula_steps),*],
        pairs: &[#(#pairs),*],
        ring: &[#(#ring_steps),*],
        wholes: &[#(#wholes),*],
        checks: &[#(#checks),*],
        result: #result,
    };
    code!({
        use #runtime::{Function, Step};
        #library::if_mpfr!({ #runtime::Predicate { #fields general: &#general } } else { #runtime::Predicate { #fields } })
    })
}
