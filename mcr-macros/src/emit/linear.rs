//! A linear system as one expression: the generic path inline, and the cases behind it.

use mcr_symbolic::cases::written::{Dispatch, Generic, dispatch, generic};
use mcr_symbolic::graph::{Continuity, Graph, Names, Node, NodeId, Operator, listing};
use mcr_symbolic::sign::filter::enclosure;
use mcr_symbolic::sign::quoted;
use mcr_symbolic::syntax::{LinearSystem, NumberType};
use proc_macro2::{Ident, Span, TokenStream};

use super::host::reading;
use super::literal::float_literal;
use super::statements::{Statement, statements};
use crate::source::Source;

struct Writer<'a> {
    graph: &'a Graph,
    names: &'a Names,
    library: TokenStream,
}

fn name(node: NodeId) -> Ident {
    Ident::new(&format!("value_{}", node.index()), Span::mixed_site())
}

fn names(nodes: &[NodeId]) -> Vec<Ident> {
    nodes.iter().copied().map(name).collect()
}

pub(crate) fn expression(
    source: &Source,
    LinearSystem { mut graph, names: spellings, rows, parameters }: LinearSystem,
) -> TokenStream {
    let (usual, cases): (Option<Generic>, Option<Dispatch>) =
        (generic(&mut graph, &rows), dispatch(&mut graph, &rows));
    let (library, entries): (TokenStream, Vec<NodeId>) = (source.runtime(), rows.concat());
    let writer: Writer<'_> = Writer { graph: &graph, names: &spellings, library: library.clone() };
    let (count, unknowns, entry_count): (usize, usize, usize) =
        (parameters.len(), rows[0].len() - 1, entries.len());
    let reads = parameters.iter().map(|value| reading(source, value, &code!(#library::read)));
    let (operands, ball, solutions) = (
        code!(operands: &[::core::primitive::f64; #count]),
        code!(#library::linear::Ball),
        code!(#library::linear::LinearSolutions<[::core::primitive::f64; #unknowns]>),
    );
    let (entry_lets, entry_names, operand_texts) =
        (writer.lets(&entries, &code!(T), false), names(&entries), &spellings.parameters);
    let cases: TokenStream =
        cases.map_or(code!(::core::option::Option::None), |cases| writer.dispatch(&cases));
    let usual: TokenStream =
        usual.map_or(code!(::core::option::Option::None), |usual| writer.generic(&usual, &rows));
    // Items are not hygienic, so they stand in a block of their own, after the user's operands.
    code!({
        let operands: [::core::primitive::f64; #count] = [#(#reads.value),*];
        {
            #[inline(always)]
            fn generic(#operands) -> ::core::option::Option<[::core::primitive::f64; #unknowns]> {
                let _ = operands;
                #usual
            }

            fn entries<T: #library::linear::Entry>(#operands) -> [T; #entry_count] {
                let _ = operands;
                #entry_lets
                [#(::core::clone::Clone::clone(&#entry_names)),*]
            }

            fn by_cases(#operands) -> ::core::option::Option<#solutions> {
                let _ = operands;
                #cases
            }

            match generic(&operands) {
                ::core::option::Option::Some(solution) => ::core::result::Result::<#solutions, #library::sign::SignError>::Ok(#library::linear::LinearSolutions::Unique(solution)),
                _ => #library::linear::solve(&operands, &[#(#operand_texts),*], by_cases, entries::<#ball>, entries),
            }
        }
    })
}

impl Writer<'_> {
    fn generic(&self, Generic { order, filled }: &Generic, rows: &[Vec<NodeId>]) -> TokenStream {
        let (library, count): (&TokenStream, usize) = (&self.library, order.len());
        let lets: TokenStream = self.lets(&rows.concat(), &code!(#library::linear::Ball), true);
        let matrix = order.iter().map(|&row| names(&rows[row][..count])).map(|row| code!([#(#row),*]));
        let right = order.iter().map(|&row| name(rows[row][count]));
        let places: Vec<(usize, usize)> = filled
            .iter()
            .enumerate()
            .flat_map(|(row, columns)| columns.iter().map(move |&column| (row, column)))
            .collect();
        let calls = |places: &mut dyn Iterator<Item = &(usize, usize)>| -> TokenStream {
            places.map(|(row, column)| code!(visit(#row, #column);)).collect()
        };
        let forward: TokenStream = calls(&mut places.iter());
        let backward: TokenStream = calls(&mut places.iter().rev().filter(|(row, column)| column >= row));
        let rounded: TokenStream =
            calls(&mut places.iter().filter(|&&(row, column)| !self.is_double(rows[order[row]][column])));
        let steps = places.iter().filter(|(row, pivot)| pivot <= row).flat_map(|&(row, pivot)| {
            let columns =
                filled[pivot].iter().filter(move |&&column| column == pivot || column > pivot && pivot < row);
            columns.map(move |column| code!(visit(#row, #pivot, #column);))
        });
        let longest = |side: fn(&usize, &usize) -> bool| -> usize {
            let lengths = filled
                .iter()
                .enumerate()
                .map(|(row, columns)| columns.iter().filter(|column| side(column, &row)).count());
            lengths.max().unwrap_or(0)
        };
        let roundings =
            float_literal(NumberType::F64, (2 * longest(usize::le) + longest(usize::ge) + 3) as f64);
        let (index, visitor) = (code!(::core::primitive::usize), code!(impl ::core::ops::FnMut));
        code!(
            struct Places;

            impl #library::linear::Pattern for Places {
                const ROUNDINGS: ::core::primitive::f64 = #roundings;
                #[inline(always)]
                fn forward(mut visit: #visitor(#index, #index)) { #forward }
                #[inline(always)]
                fn backward(mut visit: #visitor(#index, #index)) { #backward }
                #[inline(always)]
                fn steps(mut visit: #visitor(#index, #index, #index)) { #(#steps)* }
                #[inline(always)]
                fn rounded(mut visit: #visitor(#index, #index)) { let _ = &mut visit; #rounded }
            }

            #lets
            #library::linear::factored::<Places, #count>(operands, [#(#matrix),*], [#(#right),*])
        )
    }

    /// Whether `node` is a double with no rounding.
    fn is_double(&self, node: NodeId) -> bool {
        match &self.graph[node] {
            Node::Parameter(_) => true,
            Node::Apply(Operator::Neg, operands) => matches!(self.graph[operands[0]], Node::Parameter(_)),
            _ => self.graph.as_double(node).is_some(),
        }
    }

    fn dispatch(&self, dispatch: &Dispatch) -> TokenStream {
        let library: &TokenStream = &self.library;
        match dispatch {
            Dispatch::Test(test, sides) => {
                let ([zero, other], test) =
                    (sides.each_ref().map(|side| self.dispatch(side)), self.formula(*test));
                code!(if #library::sign_of!(#test).is_zero() { #zero } else { #other })
            }
            Dispatch::Vectors(vectors) if vectors.is_empty() => {
                code!(::core::option::Option::Some(#library::linear::LinearSolutions::None))
            }
            Dispatch::Vectors(vectors) => {
                let lets: TokenStream = self.lets(&vectors.concat(), &code!(#library::linear::Ball), true);
                let vectors = vectors.iter().map(|vector| names(vector)).map(|vector| code!([#(#vector),*]));
                code!(#lets #library::linear::Ball::solutions(&[#(#vectors),*]))
            }
        }
    }

    /// `root` in the formula language, on the array of operands.
    fn formula(&self, root: NodeId) -> TokenStream {
        let parameters: Vec<String> =
            (0..self.names.parameters.len()).map(|index| format!("operands[{index}]")).collect();
        let text = listing(self.graph, &Names { parameters, ..Names::default() }, &[root], false);
        ours((text.statements() + &text.results[0]).parse().unwrap_or_default())
    }

    /// Defines `roots` as values of the type `entry`. On balls, a product with a plain double has a shorter bound.
    fn lets(&self, roots: &[NodeId], entry: &TokenStream, is_ball: bool) -> TokenStream {
        let (graph, library): (&Graph, &TokenStream) = (self.graph, &self.library);
        let call = |method: &str| {
            let method: Ident = Ident::new(method, Span::mixed_site());
            code!(<#entry as #library::linear::Entry>::#method)
        };
        let is_double = |node: NodeId| is_ball && self.is_double(node);
        let value = |node: NodeId| -> TokenStream {
            let (operator, operands): (Operator, &[NodeId]) = match (&graph[node], call("double")) {
                (Node::Parameter(index), double) => return code!(#double(operands[#index])),
                (Node::Number(number), double) => {
                    let (text, constant, [lower, upper]) = (
                        number.to_string(),
                        call("constant"),
                        enclosure(number).map(|bound| float_literal(NumberType::F64, bound)),
                    );
                    return if graph.as_double(node).is_some() {
                        code!(#double(#lower))
                    } else {
                        code!(#constant(#text, #lower, #upper))
                    };
                }
                (Node::Apply(operator, operands), _) => (*operator, operands),
                _ => unreachable!("the entries are rational"),
            };
            let (first, last): (NodeId, NodeId) = (operands[0], operands[operands.len() - 1]);
            let ([a, b], [mul, reciprocal, power]) =
                ([first, last].map(name), ["mul", "reciprocal", "power"].map(call));
            let text = |divisor: NodeId| {
                if is_ball || graph.continuity(node) != Continuity::Partial {
                    String::new()
                } else {
                    quoted(graph, self.names, divisor)
                }
            };
            let (method, text): (TokenStream, String) = (
                call(&format!("{operator:?}").to_lowercase()),
                text(if operator == Operator::Pow { first } else { last }),
            );
            match (operator, graph.as_integer(last)) {
                (Operator::Mul, _) if is_double(first) => code!(#b.scaled(&#a)),
                (Operator::Mul, _) if is_double(last) => code!(#a.scaled(&#b)),
                // The optimiser shares the reciprocal of a pivot.
                (Operator::Div, _) if is_double(first) => code!(#reciprocal(&#b, #text).scaled(&#a)),
                (Operator::Div, _) => code!(#mul(&#a, &#reciprocal(&#b, #text))),
                (Operator::Pow, Some(exponent)) => {
                    let (base, size): (TokenStream, u32) = (
                        if exponent < 0 { code!(#reciprocal(&#a, #text)) } else { code!(#a) },
                        exponent.unsigned_abs() as u32,
                    );
                    code!({ let _ = &#b; #power(&#base, #size) })
                }
                (Operator::Neg, _) => code!(#method(&#a)),
                _ => code!(#method(&#a, &#b)),
            }
        };
        statements(
            graph
                .nodes()
                .reachable(roots)
                .into_iter()
                .map(|node| Statement::Let(quote::ToTokens::into_token_stream(name(node)), value(node)))
                .collect(),
        )
    }
}

/// `tokens`, with our own hygiene.
fn ours(tokens: TokenStream) -> TokenStream {
    let respan = |mut tree: proc_macro2::TokenTree| {
        if let proc_macro2::TokenTree::Group(group) = &tree {
            tree = proc_macro2::Group::new(group.delimiter(), ours(group.stream())).into();
        }
        tree.set_span(Span::mixed_site());
        tree
    };
    tokens.into_iter().map(respan).collect()
}
