//! `let g(u, v) = …`. Each call reads the helper's tokens again, with its arguments bound, so those may be numbers, conditions or vectors.

use super::operand::{Operand, Placed};
use super::parser::{Parsed, Parser};
use super::{Bracket, SyntaxError, Token, Tokens};
use crate::graph::Function;
use crate::limits::HELPER_TOKENS;

const HINT: &str = "write `let g(u) = exp(-u^2);`";

#[derive(Clone, Debug)]
pub(super) struct Helper {
    /// Where the name of each parameter stands.
    parameters: Vec<usize>,
    body: Tokens,
    /// How many bindings it can see.
    scope: usize,
}

impl<'a> Parser<'a> {
    /// The parameters and the body of the helper whose name was the last token.
    pub(super) fn helper(&mut self) -> Parsed<Operand> {
        let name: String = self.tokens[self.position - 1].text();
        if Function::named(&name).is_some() || ["diff", "det"].contains(&name.as_str()) {
            let message: String = format!("`{name}` is a function of the formula language");
            return Err(SyntaxError::new(
                self.position - 1..self.position,
                message,
                "give the helper another name",
            ));
        }
        let parameters: Vec<usize> = self.list(|parser| parser.name(HINT).map(|_| parser.position - 1))?;
        let mut seen = std::collections::HashSet::new();
        if let Some(&twice) = parameters.iter().find(|&&at| !seen.insert(&self.tokens[at])) {
            return Err(SyntaxError::new(
                twice..twice + 1,
                "this parameter is named twice",
                "give each its own name",
            ));
        }
        if !self.eat("=") {
            return Err(self.expected("`=`", HINT));
        }
        let start: usize = self.position;
        while !matches!(self.peek(), None | Some(Token::Close(_) | Token::Punct { symbol: ';', .. })) {
            self.position = self.after(self.position);
        }
        if self.position == start {
            return Err(self.expected("a formula", HINT));
        }
        Ok(Operand::Helper(Helper { parameters, body: self.since(start), scope: self.scope.len() }.into()))
    }

    /// The arguments of `helper`, whose name stands at `start`.
    pub(super) fn helper_call(&mut self, helper: &Helper, start: usize) -> Parsed<Operand> {
        let arguments: Vec<Placed> = self.list(Self::formula)?;
        if arguments.len() != helper.parameters.len() {
            return Err(self.wrong_count(
                start,
                &[helper.parameters.len()],
                arguments.len(),
                "give it one for each of its parameters".into(),
            ));
        }
        self.reread += helper.body.len() + self.scope.len() - helper.scope;
        if self.reread > HELPER_TOKENS {
            let message: String =
                format!("written out, the helpers are past the limit of {HELPER_TOKENS} tokens");
            return Err(SyntaxError::new(
                self.since(start),
                message,
                "name a call that is repeated, with `let`",
            ));
        }
        let (end, hidden): (usize, Vec<(&'a Token, Operand)>) =
            (self.position, self.scope.split_off(helper.scope));
        for (&parameter, (argument, _)) in helper.parameters.iter().zip(arguments) {
            self.bind(&self.tokens[parameter], argument);
        }
        self.position = helper.body.start;
        let is_block: bool =
            self.opens_at(self.position, Bracket::Curly) && self.after(self.position) == helper.body.end;
        let value: Parsed<Placed> = if is_block { self.group(Self::body) } else { self.formula() };
        let value: Parsed<Operand> = value.and_then(|(value, _)| match self.position == helper.body.end {
            true => Ok(value),
            false => Err(self.unexpected_after_operand("an operator or `;`")),
        });
        self.scope.truncate(helper.scope);
        hidden.into_iter().for_each(|(name, value)| self.bind(name, value));
        self.position = end;
        value
    }
}
