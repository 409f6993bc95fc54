//! Calls of built-in functions, in function and in method form.

use super::operand::{Operand, Placed};
use super::parser::{Parsed, Parser};
use super::text::foreign::is_module;
use super::{Bracket, SyntaxError};
use crate::graph::{Function, NodeId, Operator};

/// The operator that the method `name` stands for, and its number of operands with the receiver.
pub(super) fn method_operator(name: &str) -> Option<(Operator, usize)> {
    match name {
        "powi" | "powf" => Some((Operator::Pow, 2)),
        _ => Function::named(name).map(|function| (Operator::Call(function), function.row().arity)),
    }
}

impl Parser<'_> {
    /// The arguments of `function`, whose call starts at `start`.
    pub(super) fn built_in(
        &mut self,
        function: Function,
        receiver: Option<Placed>,
        start: usize,
    ) -> Parsed<Operand> {
        self.operation(Operator::Call(function), function.row().arity, receiver, start)
    }

    /// A dot and the call after it.
    pub(super) fn method(&mut self, receiver: Placed) -> Parsed<Operand> {
        const HINT: &str = "a formula has methods, such as `x.sin()`, but no fields";
        // `np.log(x)` is no logarithm of a variable.
        let is_module: bool = self.vocabulary.is_some()
            && receiver.1.len() == 1
            && self.name_at(receiver.1.start).is_some_and(is_module);
        let receiver: Placed = self.settled(receiver)?;
        self.position += 1;
        let start: usize = self.position;
        let name: &str = self.name(HINT)?;
        if !self.opens_at(self.position, Bracket::Round) {
            return Err(SyntaxError::new(self.since(start), format!("`{name}` is not a method call"), HINT));
        }
        let outer: bool = self.may_be_rust;
        self.may_be_rust |= is_module;
        let value: Parsed<Operand> =
            match method_operator(if self.is_predicate && name == "pow" { "powi" } else { name }) {
                Some((operator, arity)) => self.operation(operator, arity, Some(receiver), start),
                None if !is_module && self.is_ours(name) => self.library_call(Some(receiver), start),
                None => match self.vocabulary {
                    Some(vocabulary) => Err(self.unknown_function(vocabulary, name, self.since(start))),
                    None => self.user_call(start, Some(receiver)),
                },
            };
        self.may_be_rust = outer;
        value
    }

    /// A vector as it is, and anything else as a number. Host values are read in the order of this.
    fn settled(&mut self, placed: Placed) -> Parsed<Placed> {
        match placed {
            (Operand::Vector(_), _) if !self.may_be_rust => Ok(placed),
            (_, ref at) => Ok((Operand::Number(self.number(placed.clone())?), at.clone())),
        }
    }

    /// The `receiver`, and the list that opens here.
    pub(super) fn arguments(&mut self, receiver: Option<Placed>) -> Parsed<Vec<Placed>> {
        let others: Vec<Placed> =
            self.list(|parser| parser.formula().and_then(|argument| parser.settled(argument)))?;
        Ok(receiver.into_iter().chain(others).collect())
    }

    /// `function` of `arguments`. If it takes one number after its `orders`, that may be a vector, and it applies to each component.
    pub(super) fn each_component(
        &mut self,
        mut arguments: Vec<Placed>,
        orders: usize,
        mut function: impl FnMut(&mut Self, &[NodeId]) -> Parsed<NodeId>,
    ) -> Parsed<Operand> {
        let is_lone: bool = arguments.len() == orders + 1;
        let vector: Option<Placed> =
            arguments.pop_if(|(last, _)| is_lone && matches!(last, Operand::Vector(_)));
        let numbers: Vec<NodeId> =
            arguments.into_iter().map(|argument| self.number(argument)).collect::<Parsed<_>>()?;
        let Some((Operand::Vector(components), _)) = vector else {
            return function(self, &numbers).map(Operand::Number);
        };
        components
            .iter()
            .map(|&component| function(self, &[&numbers[..], &[component]].concat()))
            .collect::<Parsed<_>>()
            .map(Operand::Vector)
    }

    /// The error for a call at `start` that has `found` arguments.
    pub(super) fn wrong_count(
        &self,
        start: usize,
        wanted: &[usize],
        found: usize,
        hint: String,
    ) -> SyntaxError {
        let (name, plural): (String, &str) =
            (self.tokens[start].text(), if wanted == [1] { "" } else { "s" });
        let wanted: String = Vec::from_iter(wanted.iter().map(usize::to_string)).join(" or ");
        SyntaxError::new(
            self.since(start),
            format!("`{name}` takes {wanted} argument{plural}, not {found}"),
            hint,
        )
    }

    fn operation(
        &mut self,
        operator: Operator,
        arity: usize,
        receiver: Option<Placed>,
        start: usize,
    ) -> Parsed<Operand> {
        if let Operator::Call(function) = operator {
            self.check_type_has(Some(function), start)?;
        }
        let skipped: usize = usize::from(receiver.is_some());
        self.arguments(receiver)
            .and_then(|arguments| self.operation_on(operator, arity, (arguments, skipped), start))
    }

    /// The first `skipped` of the arguments stand before the name.
    fn operation_on(
        &mut self,
        operator: Operator,
        arity: usize,
        (arguments, skipped): (Vec<Placed>, usize),
        start: usize,
    ) -> Parsed<Operand> {
        let (name, count): (String, usize) = (self.tokens[start].text(), arguments.len());
        if name.eq_ignore_ascii_case("log") && count == 2 && !self.may_be_rust {
            return self.library_function("log", arguments, start);
        }
        let folds: bool = matches!(operator, Operator::Call(Function::Min | Function::Max))
            && count > 2
            && !self.may_be_rust;
        if count != arity && !folds {
            let wanted: usize = arity - skipped;
            let hint: String = match skipped {
                0 => format!("write `{name}({})`", ["a", "b"][..wanted].join(", ")),
                _ => format!("write `a.{name}({})`", ["b"][..wanted].join("")),
            };
            return Err(self.wrong_count(start, &[wanted], count - skipped, hint));
        }
        self.each_component(arguments, 0, |parser, operands| {
            parser.check_exact(operator, operands, parser.since(start))?;
            let first: NodeId = parser.graph.apply(operator, &operands[..arity]);
            Ok(operands[arity..]
                .iter()
                .fold(first, |best, &next| parser.graph.apply(operator, &[best, next])))
        })
    }
}
