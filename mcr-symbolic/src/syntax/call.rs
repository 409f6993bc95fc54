//! Calls of built-in functions, in function and in method form.

use super::operand::{Operand, Placed};
use super::parser::{Parsed, Parser};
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
        receiver: Option<NodeId>,
        start: usize,
    ) -> Parsed<Operand> {
        self.operation(Operator::Call(function), function.row().arity, receiver, start)
    }

    /// A dot and the call after it.
    pub(super) fn method(&mut self, receiver: Placed) -> Parsed<Operand> {
        const HINT: &str = "a formula has methods, such as `x.sin()`, but no fields";
        let receiver: NodeId = self.number(receiver)?;
        self.position += 1;
        let start: usize = self.position;
        let name: &str = self.name(HINT)?;
        if !self.opens_at(self.position, Bracket::Round) {
            return Err(SyntaxError::new(self.since(start), format!("`{name}` is not a method call"), HINT));
        }
        match method_operator(if self.is_predicate && name == "pow" { "powi" } else { name }) {
            Some((operator, arity)) => self.operation(operator, arity, Some(receiver), start),
            None => match self.vocabulary {
                Some(vocabulary) => Err(self.unknown_function(vocabulary, name, self.since(start))),
                None => self.user_call(start, Some(receiver)),
            },
        }
    }

    fn operation(
        &mut self,
        operator: Operator,
        arity: usize,
        receiver: Option<NodeId>,
        start: usize,
    ) -> Parsed<Operand> {
        if let Operator::Call(function) = operator {
            self.check_type_has(Some(function), start)?;
        }
        let arguments: Vec<NodeId> = self.list(Self::scalar)?;
        let wanted: usize = arity - usize::from(receiver.is_some());
        if arguments.len() != wanted {
            let name: String = self.tokens[start].text();
            let plural: &str = if wanted == 1 { "" } else { "s" };
            let message: String =
                format!("`{name}` takes {wanted} argument{plural}, not {}", arguments.len());
            let hint: String = match (name.as_str(), receiver) {
                ("log", _) => "`log` is `ln`; write `ln(x)/ln(b)` for the base b".into(),
                (_, Some(_)) => format!("write `a.{name}({})`", ["b"][..wanted].join("")),
                (_, None) => format!("write `{name}({})`", ["a", "b"][..wanted].join(", ")),
            };
            return Err(SyntaxError::new(self.since(start), message, hint));
        }
        let operands: Vec<NodeId> = receiver.into_iter().chain(arguments).collect();
        self.check_exact(operator, &operands, self.since(start))?;
        Ok(Operand::Number(self.graph.apply(operator, &operands)))
    }
}
