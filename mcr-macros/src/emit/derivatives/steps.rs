//! Scheduled nodes as statements.

use std::collections::{BTreeMap, HashMap};

use mcr_symbolic::graph::{Function, Graph, Node, NodeId, Operator};
use mcr_symbolic::routine::{Action, External, HostKind, Intrinsic, LoopId, Routine};
use mcr_symbolic::syntax::NumberType;
use proc_macro2::{Ident, Literal, Span, TokenStream};
use syn::Lifetime;

use crate::emit::data::variant;
use crate::emit::literal::float_literal;
use crate::emit::statements::{Statement, statements};
use crate::function::read::{Body, Piece, node_name};

/// Where a result goes.
#[derive(Clone, Copy)]
pub(super) enum Store {
    Value(usize),
    Slope(usize),
    /// With its mirror image.
    Curvature([usize; 2]),
}

/// The steps for some results.
pub(super) struct Code {
    steps: Vec<Action>,
    stores: BTreeMap<NodeId, Vec<Store>>,
}

struct Writer<'a> {
    routine: &'a Routine,
    graph: &'a Graph,
    pieces: &'a [Piece],
    runtime: &'a TokenStream,
    /// What stands before the name of an operation.
    number: &'a TokenStream,
    /// Whether the numbers are floats, whose operators the compiler checks faster than calls.
    is_float: bool,
    stores: &'a BTreeMap<NodeId, Vec<Store>>,
    /// The highest order of derivative that is read from each call.
    orders: HashMap<NodeId, usize>,
    /// The powers that are known so far, by their base.
    powers: HashMap<NodeId, Vec<NodeId>>,
}

fn each_node(steps: &[Action], visit: &mut dyn FnMut(NodeId)) {
    for step in steps {
        match step {
            Action::Node(node) => visit(*node),
            Action::Loop { body, .. } => each_node(body, visit),
        }
    }
}

fn name(text: &str) -> Ident {
    Ident::new(text, Span::mixed_site())
}

fn carried_name(id: LoopId, index: usize) -> Ident {
    name(&format!("carried_{id}_{index}"))
}

impl Code {
    pub(super) fn new(body: &mut Body, results: &[(NodeId, Store)]) -> Self {
        let mut stores: BTreeMap<NodeId, Vec<Store>> = BTreeMap::new();
        results.iter().for_each(|&(node, store)| stores.entry(node).or_default().push(store));
        Self { steps: body.routine.schedule(&Vec::from_iter(stores.keys().copied())), stores }
    }

    pub(super) fn statements(&self) -> usize {
        let mut count: usize = self.stores.values().map(Vec::len).sum();
        each_node(&self.steps, &mut |_| count += 1);
        count
    }

    /// With `float`, the code is for that type alone.
    pub(super) fn tokens(
        &self,
        body: &Body,
        runtime: &TokenStream,
        inputs: usize,
        float: Option<&Ident>,
    ) -> TokenStream {
        let (routine, mut orders): (&Routine, HashMap<NodeId, usize>) = (&body.routine, HashMap::new());
        each_node(&self.steps, &mut |node| {
            if let Some(External::Returned(by)) = routine.as_external(node) {
                let order: &mut usize = orders.entry(routine.graph.operands(node)[0]).or_default();
                *order = by.len().max(*order);
            }
        });
        let number: TokenStream =
            if float.is_some() { code!(<McrNumber as #runtime::Operand>) } else { code!(McrNumber) };
        let mut writer: Writer<'_> = Writer {
            routine,
            graph: &routine.graph,
            pieces: &body.pieces,
            runtime,
            stores: &self.stores,
            orders,
            powers: HashMap::new(),
            number: &number,
            is_float: float.is_some(),
        };
        let steps: TokenStream = writer.steps(&self.steps);
        code! {
            use #runtime::{put as mcr_put, put_symmetric as mcr_put_symmetric};
            let point: &[McrNumber; #inputs] = #runtime::sized(point);
            let like: &McrNumber = #runtime::widest(point);
            #steps
        }
    }
}

impl Writer<'_> {
    fn steps(&mut self, steps: &[Action]) -> TokenStream {
        let mut all: Vec<Statement> = Vec::new();
        for step in steps {
            match step {
                Action::Node(node) => all.extend(self.node(*node)),
                Action::Loop { id, source, carried, body } => {
                    all.push(Statement::Other(self.repeat(*id, *source, carried, body)))
                }
            }
        }
        statements(all)
    }

    fn repeat(
        &mut self,
        id: LoopId,
        source: NodeId,
        carried: &[(usize, [NodeId; 3])],
        body: &[Action],
    ) -> TokenStream {
        let names: Vec<Ident> = carried.iter().map(|&(index, _)| carried_name(id, index)).collect();
        let [initial, next] =
            [1, 2].map(|place| carried.iter().map(move |(_, nodes)| node_name(nodes[place])));
        let items: Ident = node_name(source);
        let items: TokenStream = if self.routine.is_certain(self.graph.operands(source)[0]) {
            code!(#items)
        } else {
            code!(::core::iter::Iterator::flatten(::core::iter::IntoIterator::into_iter(#items)))
        };
        let outer: HashMap<NodeId, Vec<NodeId>> = self.powers.clone();
        let (item, round): (Ident, TokenStream) = (name(&format!("item_{id}")), self.steps(body));
        self.powers = outer;
        let label: Lifetime = Lifetime::new(&format!("'round_{id}"), Span::mixed_site());
        code! {
            let (#(mut #names,)*) = (#(::core::clone::Clone::clone(&#initial),)*);
            for #item in #items {
                // Within a labelled block, a `continue` from a user's macro does not compile.
                #label: {
                    #round
                    #(#names = ::core::clone::Clone::clone(&#next);)*
                }
            }
        }
    }

    fn node(&mut self, node: NodeId) -> Vec<Statement> {
        let (own, value): (Ident, TokenStream) = (node_name(node), self.value(node));
        let stores = self.stores.get(&node).into_iter().flatten().map(|store| match *store {
            Store::Curvature([place, mirror]) if self.is_float => {
                code!(hessians[#place] = #own; hessians[#mirror] = #own;)
            }
            Store::Value(place) => code!(mcr_put::<McrNumber>(values, #place, &#own);),
            Store::Slope(place) => code!(mcr_put::<McrNumber>(jacobian, #place, &#own);),
            Store::Curvature([place, mirror]) => {
                code!(mcr_put_symmetric::<McrNumber>(hessians, #place, #mirror, &#own);)
            }
        });
        // Only a `let` keeps alive the temporaries that a user's value borrows.
        let definition: Statement = match self.routine.as_external(node) {
            Some(External::Host(_, HostKind::Object)) => Statement::Other(code!(let #own = #value;)),
            _ => Statement::Let(code!(#own), value),
        };
        [definition].into_iter().chain(stores.map(Statement::Other)).collect()
    }

    fn value(&mut self, node: NodeId) -> TokenStream {
        let number: &TokenStream = self.number;
        match (&self.graph[node], self.routine.as_external(node)) {
            (_, Some(external)) => self.external(node, external),
            (Node::Parameter(index), _) => {
                let index: Literal = Literal::usize_unsuffixed(*index);
                code!(McrNumber::clone(&point[#index]))
            }
            (Node::Always, _) => code!(McrTruth::of(true)),
            (Node::Apply(operator, operands), _) => self.operation(node, *operator, operands),
            _ => {
                let literal: TokenStream =
                    float_literal(NumberType::F64, self.graph.as_double(node).unwrap_or(f64::NAN));
                code!(#number::constant(like, #literal))
            }
        }
    }

    fn operation(&mut self, node: NodeId, operator: Operator, operands: &[NodeId]) -> TokenStream {
        let number: &TokenStream = self.number;
        let names: Vec<Ident> = operands.iter().copied().map(node_name).collect();
        let (a, b): (&Ident, &Ident) = (&names[0], &names[names.len() - 1]);
        let method: Option<Ident> = match operator {
            Operator::Add if self.is_float => return code!(#a + #b),
            Operator::Sub if self.is_float => return code!(#a - #b),
            Operator::Mul if self.is_float => return code!(#a * #b),
            Operator::Neg if self.is_float => return code!(-#a),
            Operator::Mul if a == b => return code!(#number::square(&#a)),
            Operator::Pow => return self.power(node, operands[0], operands[1]),
            Operator::Not => return code!(!#a),
            Operator::And => return code!(#a.and(#b)),
            Operator::Or => return code!(#a.or(#b)),
            Operator::Select => {
                let yes: &Ident = &names[1];
                return code!(#number::select(#a, &#yes, &#b));
            }
            Operator::Compare(comparison) => {
                let comparison: TokenStream = variant(comparison);
                return code!(#number::compare(&#a, McrComparison::#comparison, &#b));
            }
            // Rust's `min` and `max` are not the formula language's on intervals that may be undefined.
            Operator::Call(function @ (Function::Min | Function::Max)) => Some(name(function.name())),
            Operator::Call(_) => None,
            _ => Some(name(&format!("{operator:?}").to_lowercase())),
        };
        let call = |operands: &[TokenStream]| match (&method, operator) {
            (None, Operator::Call(function)) => {
                let function: TokenStream = variant(function);
                code!(#number::call(mcr_function::#function, [#(&#operands),*]))
            }
            _ => code!(#number::#method(#(&#operands),*)),
        };
        let own: TokenStream = call(&Vec::from_iter(names.iter().map(|name| code!(#name))));
        let Some(turned) = self.routine.turned(node) else { return own };
        // Directional derivatives run this code, and follow the rule of each kink.
        let other: TokenStream =
            if names.len() == 1 { call(&[code!(#number::neg(&#a))]) } else { call(&[code!(#b), code!(#a)]) };
        let turned: Ident = node_name(turned);
        code!(if #turned.certain { #other } else { #own })
    }

    fn power(&mut self, node: NodeId, base: NodeId, exponent: NodeId) -> TokenStream {
        let number: &TokenStream = self.number;
        let [a, b] = [base, exponent].map(node_name);
        match (self.graph.whole_exponent(node), &self.graph[base]) {
            (Some(2), _) => return code!(#number::square(&#a)),
            // Along a direction, its derivative through cosh would be 0·∞ in the tails.
            (Some(-2), Node::Apply(Operator::Call(Function::Cosh), argument)) => {
                let argument: Ident = node_name(argument[0]);
                return code!(#number::sech_squared(&#argument));
            }
            (Some(whole), _) => {
                let whole: Literal = Literal::i64_unsuffixed(whole);
                return code!(#number::powi(&#a, #whole));
            }
            (None, _) => {}
        }
        let graph: &Graph = self.graph;
        let is_above = |&&known: &&NodeId| -> bool {
            let above: NodeId = graph.operands(known)[1];
            match graph.as_number(above).zip(graph.as_number(exponent)) {
                Some((above, exponent)) => (above - exponent).to_string() == "1",
                None => {
                    matches!(&graph[exponent], Node::Apply(Operator::Sub, parts) if parts[0] == above && graph.as_integer(parts[1]) == Some(1))
                }
            }
        };
        let known: &mut Vec<NodeId> = self.powers.entry(base).or_default();
        let above: Option<Ident> = known.iter().rev().take(8).find(is_above).copied().map(node_name);
        known.push(node);
        above.map_or_else(
            || code!(#number::powf(&#a, &#b)),
            |above| code!(#number::power_below(&#a, &#b, &#above)),
        )
    }

    fn external(&self, node: NodeId, external: &External) -> TokenStream {
        let number: &TokenStream = self.number;
        let (runtime, operands): (&TokenStream, &[NodeId]) = (self.runtime, self.graph.operands(node));
        let guarded = |code: TokenStream, otherwise: TokenStream| -> TokenStream {
            let guard: Ident = node_name(operands[0]);
            if self.routine.is_certain(operands[0]) {
                code
            } else {
                code!(if #guard.possible { #code } else { #otherwise })
            }
        };
        match external {
            &External::Host(piece, kind) => {
                let code: &TokenStream = &self.pieces[piece].code;
                let (guard, double, flag) = (
                    node_name(operands[0]),
                    guarded(code.clone(), code!(0.0)),
                    guarded(code.clone(), code!(false)),
                );
                match kind {
                    HostKind::Number => code!(#number::constant(like, #double)),
                    HostKind::Flag => code!(McrTruth::of(#flag)),
                    HostKind::Index => guarded(code.clone(), code!(0)),
                    HostKind::Object if self.routine.is_certain(operands[0]) => code.clone(),
                    HostKind::Object => guarded(
                        code!(::core::option::Option::Some(#code)),
                        code!(::core::option::Option::None),
                    ),
                    HostKind::Effect => code!(if #guard.certain { let _ = #code; }),
                }
            }
            External::Call(piece, _) => {
                let (code, order): (&TokenStream, usize) =
                    (&self.pieces[*piece].code, self.orders.get(&node).copied().unwrap_or(0));
                guarded(
                    code!(::core::option::Option::Some(#runtime::call::<#order, _, _>(#code))),
                    code!(::core::option::Option::None),
                )
            }
            External::Returned(by) => {
                let Some(&External::Call(piece, _)) = self.routine.as_external(operands[0]) else {
                    return TokenStream::new();
                };
                let ([call, output], by) = (
                    [0, 1].map(|place| node_name(operands[place])),
                    by.iter().map(|&place| &self.pieces[piece].variables[place]),
                );
                code!(#runtime::Returned::part(#call.as_ref(), #output, [#(#by),*], like))
            }
            External::Intrinsic(intrinsic) => {
                let (names, method) = (
                    operands.iter().copied().map(node_name),
                    name(match intrinsic {
                        Intrinsic::MulAdd => "mul_add",
                        Intrinsic::Remainder => "rem",
                        Intrinsic::Round => "round",
                        Intrinsic::RoundTiesEven => "round_ties_even",
                        Intrinsic::Signum => "signum",
                        Intrinsic::Narrow => "narrow",
                        Intrinsic::Unknown => "unknown",
                    }),
                );
                code!(#number::#method(#(&#names),*))
            }
            External::Item(id) => {
                let item: Ident = name(&format!("item_{id}"));
                code!(#item)
            }
            External::Inside(_) => code!(McrTruth::of(true)),
            &(External::Carried(id, index) | External::Result(id, index)) => {
                let carried: Ident = carried_name(id, index);
                code!(::core::clone::Clone::clone(&#carried))
            }
        }
    }
}
