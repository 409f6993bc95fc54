//! The filter, as statements on doubles.

use mcr_symbolic::graph::{Node, NodeId, Operator};
use mcr_symbolic::sign::filter::Filter;
use mcr_symbolic::syntax::NumberType;
use num_traits::ToPrimitive;
use proc_macro2::{Ident, Span, TokenStream};

use super::numbered;
use crate::emit::literal::float_literal;
use crate::emit::statements::{self, Statement};

/// They define `value` and `is_certain`.
pub(super) fn statements(filter: &Filter) -> TokenStream {
    let name = |node: NodeId| numbered("v", node.index());
    let statement = |node: NodeId| -> Statement {
        let value: TokenStream = match &filter.graph[node] {
            Node::Apply(operator, operands) => {
                operation(*operator, &name(operands[0]), &name(operands[operands.len() - 1]))
            }
            Node::Number(number) => float_literal(NumberType::F64, number.to_f64().unwrap_or(f64::NAN)),
            Node::Parameter(index) => {
                let operand: Ident = numbered("operand", *index);
                code!(#operand)
            }
            _ => code!(true),
        };
        let own: Ident = name(node);
        Statement::Let(code!(#own), value)
    };
    let steps: TokenStream = statements::statements(
        filter
            .graph
            .nodes()
            .reachable(&[filter.value, filter.is_certain])
            .into_iter()
            .map(statement)
            .collect(),
    );
    let [value, is_certain] = [filter.value, filter.is_certain].map(name);
    code!(#steps let (value, is_certain): (f64, bool) = (#value, #is_certain);)
}

fn operation(operator: Operator, a: &Ident, b: &Ident) -> TokenStream {
    match operator {
        Operator::Add => code!(#a + #b),
        Operator::Sub => code!(#a - #b),
        Operator::Mul => code!(#a * #b),
        Operator::Div => code!(#a / #b),
        Operator::Neg => code!(-#a),
        Operator::Not => code!(!#a),
        Operator::And => code!(#a & #b),
        Operator::Call(function) => {
            let (method, other) =
                (Ident::new(function.name(), Span::mixed_site()), (function.row().arity == 2).then_some(b));
            code!(#a.#method(#other))
        }
        _ => code!(#a < #b),
    }
}
