//! The functions whose names are not reserved. A macro knows one by its path or by a clause `use`, and a text unless the name is the user's.

use mcr_core::function::{LARGEST_DERIVATIVE, LARGEST_ORDER};
use num_traits::Signed;

use super::operand::{Operand, Placed};
use super::parser::{Parsed, Parser};
use super::text::nearest;
use super::{NumberType, SyntaxError, Token, Tokens};
use crate::graph::{Function, Graph, Node, NodeId, Operator, Property, arities, unreserved_names};

const ON_VECTORS: [&str; 3] = ["dot", "cross", "norm"];

/// Every such name.
pub(super) fn names() -> impl Iterator<Item = &'static str> {
    unreserved_names().chain(ON_VECTORS)
}

pub(super) fn is_listed(name: &str) -> bool {
    names().any(|own| own == name)
}

impl Parser<'_> {
    /// Whether a call of `name` is one of these. No Rust function can be called `mod`.
    pub(super) fn is_ours(&self, name: &str) -> bool {
        match self.vocabulary {
            Some(vocabulary) if vocabulary.function(name).is_some() => false,
            _ if self.imports.contains(&name) => true,
            Some(vocabulary) => {
                let lower: String = name.to_lowercase();
                vocabulary.value(name).is_none() && is_listed(&lower) && Function::named(&lower).is_none()
            }
            None => name == "mod",
        }
    }

    /// Whether `path` is `mcr::math::` and one of these names.
    pub(super) fn is_library_path(&self, path: Tokens) -> bool {
        let spelling: String = self.spelling(path);
        spelling.trim_start_matches("::").strip_prefix("mcr::math::").is_some_and(is_listed)
    }

    pub(super) fn import_at(&self, index: usize) -> bool {
        self.name_at(index) == Some("use") && self.name_at(index + 1).is_some_and(|next| next != "in")
    }

    /// Finds each clause `use` ahead of the rest, so that it may stand anywhere.
    pub(super) fn find_imports(&mut self) -> Parsed<()> {
        let starts_clause =
            |&index: &usize| self.import_at(index) && (index == 0 || self.symbol_at(index - 1, ";"));
        for clause in Vec::from_iter(self.outermost().filter(starts_clause)) {
            self.position = clause;
            self.import()?;
        }
        self.position = 0;
        Ok(())
    }

    /// The clause that starts here.
    pub(super) fn import(&mut self) -> Parsed<()> {
        const HINT: &str = "write `use erfc, gamma;`, with the names of functions of `mcr::math`";
        self.position += 1;
        loop {
            if self.name_at(self.position) == Some("mcr") {
                self.skip_path();
            }
            let (at, name) = (self.here(), self.name(HINT)?);
            if !is_listed(name) && Function::named(name).is_none() {
                let hint: String = nearest(name, names().map(String::from))
                    .map_or(HINT.into(), |other| format!("did you mean `{other}`?"));
                return Err(SyntaxError::new(at, format!("`mcr::math` has no function `{name}`"), hint));
            }
            if is_listed(name) && !self.imports.contains(&name) {
                self.imports.push(name);
            }
            if !self.eat(",") || matches!(self.peek(), None | Some(Token::Punct { symbol: ';', .. })) {
                return Ok(());
            }
        }
    }

    /// The arguments of the function whose name stands at `start`.
    pub(super) fn library_call(&mut self, receiver: Option<Placed>, start: usize) -> Parsed<Operand> {
        let name: String = self.tokens[start].text().to_lowercase();
        if !ON_VECTORS.contains(&name.as_str()) {
            let arguments: Vec<Placed> = self.arguments(receiver)?;
            return self.library_function(&name, arguments, start);
        }
        let others: Vec<Placed> = self.list(Self::formula)?;
        self.on_vectors(&name, receiver.into_iter().chain(others).collect(), start)
    }

    pub(super) fn library_function(
        &mut self,
        name: &str,
        arguments: Vec<Placed>,
        start: usize,
    ) -> Parsed<Operand> {
        let row: Option<Function> = Function::all_named(name).find(|function| !function.is_reserved());
        if !arities(name).contains(&arguments.len()) {
            let hint: String = match (name, row) {
                ("clamp", _) => "write `clamp(x, low, high)`".into(),
                ("smoothstep", _) => "write `smoothstep(low, high, x)`".into(),
                (_, Some(function)) if function.is_order(0) => {
                    format!("the order comes first, as in `{name}(2, x)`")
                }
                _ => format!("write `{name}({})`", ["a", "b"][..arities(name)[0]].join(", ")),
            };
            return Err(self.wrong_count(start, &arities(name), arguments.len(), hint));
        }
        let orders: usize =
            if row.is_some_and(|function| function.is_order(0)) { arguments.len() - 1 } else { 0 };
        self.each_component(arguments, orders, |parser, numbers| {
            let is_complex: bool = parser.number_type == NumberType::Complex;
            let value: NodeId =
                parser.graph.call_by_name(name, numbers, is_complex).expect("it takes that many");
            parser.check_parts(value, numbers, start).map(|()| value)
        })
    }

    /// Checks each operation that the call at `start` has put between `arguments` and its `value`.
    fn check_parts(&mut self, value: NodeId, arguments: &[NodeId], start: usize) -> Parsed<()> {
        let (name, at): (String, Tokens) = (self.tokens[start].text(), self.since(start));
        for node in self.graph.nodes().reachable_through(&[value], |node| !arguments.contains(&node)) {
            let operands: Vec<NodeId> = self.graph.operands(node).to_vec();
            match self.graph.operator(node) {
                _ if arguments.contains(&node) => {}
                None if self.graph[node] != Node::Pi => {}
                None => self
                    .check_type_has(None, start)
                    .map(|()| self.note_inexact(&format!("`{name}`"), at.clone()))?,
                Some(Operator::Select) => self.note_inexact(&format!("`{name}`"), at.clone()),
                Some(operator) => self.check_exact(operator, &operands, at.clone())?,
            }
            if let Some(Operator::Call(function)) =
                self.graph.operator(node).filter(|_| !arguments.contains(&node))
            {
                self.check_type_has(Some(function), start)?;
                self.check_arguments(function, &operands, &name, at.clone())?;
            }
        }
        Ok(())
    }

    fn check_arguments(
        &self,
        function: Function,
        arguments: &[NodeId],
        name: &str,
        at: Tokens,
    ) -> Parsed<()> {
        let counts_derivatives: bool =
            matches!(function, Function::Polygamma | Function::SincDerivative | Function::ErfcxDerivative);
        let limit: i32 = if counts_derivatives { LARGEST_DERIVATIVE } else { LARGEST_ORDER };
        for (place, &argument) in arguments.iter().enumerate() {
            let order = self.graph.as_number(argument).filter(|_| function.is_order(place));
            if order.is_some_and(|order| !order.is_integer() || order.numer().abs() > limit.into()) {
                let message: String = format!("the order of `{name}` must be a whole number within ±{limit}");
                return Err(SyntaxError::new(
                    at,
                    message,
                    format!("the order comes first, as in `{name}(2, x)`"),
                ));
            }
            let needs_real: bool = function.is(Property::RealOnly) || function.is_order(place);
            if needs_real && self.number_type == NumberType::Complex && self.graph.holds_unit(argument) {
                let message: String = format!("`{name}` has no value at a `Complex<f64>` that is not real");
                return Err(SyntaxError::new(at, message, "give it a real part, as in `re(z)` or `abs(z)`"));
            }
        }
        Ok(())
    }

    fn on_vectors(&mut self, name: &str, arguments: Vec<Placed>, start: usize) -> Parsed<Operand> {
        let wanted: usize = if name == "norm" { 1 } else { 2 };
        let hint: String = format!("write `{name}({})`", ["[x, y, z]", "[a, b, c]"][..wanted].join(", "));
        if arguments.len() != wanted {
            return Err(self.wrong_count(start, &[wanted], arguments.len(), hint));
        }
        let vector = |(argument, at): Placed| match argument {
            Operand::Vector(components) => Ok(components),
            _ => Err(SyntaxError::new(at, format!("`{name}` takes a vector of the formula"), hint.clone())),
        };
        let vectors: Vec<Vec<NodeId>> = arguments.into_iter().map(vector).collect::<Parsed<_>>()?;
        let (a, b): (&[NodeId], &[NodeId]) = (&vectors[0], &vectors[wanted - 1]);
        if a.len() != b.len() || name == "cross" && a.len() != 3 {
            let message: String = format!("these vectors have {} and {} components", a.len(), b.len());
            return Err(SyntaxError::new(
                self.since(start),
                message,
                if name == "cross" { "give both 3" } else { "give both the same number" },
            ));
        }
        let graph: &mut Graph = &mut self.graph;
        Ok(match name {
            "cross" => Operand::Vector(graph.cross(a, b).into()),
            "dot" => Operand::Number(graph.dot(a, b)),
            _ if self.number_type == NumberType::Complex => {
                let sizes: Vec<NodeId> = a
                    .iter()
                    .map(|&component| graph.apply(Operator::Call(Function::Abs), &[component]))
                    .collect();
                Operand::Number(graph.norm(&sizes))
            }
            _ => Operand::Number(graph.norm(a)),
        })
    }
}
