//! Values and functions of the host: paths, fields, indices, calls and blocks.

use super::call::method_operator;
use super::operand::{Operand, Placed};
use super::parser::{Parsed, Parser};
use super::{Bracket, Callee, HostValue, SyntaxError, Token, Tokens};
use crate::graph::{Node, NodeId, Operator};

impl Parser<'_> {
    /// The longest host value that starts here, or a call of a host function.
    pub(super) fn host(&mut self) -> Parsed<Operand> {
        let start: usize = self.position;
        self.eat("*");
        self.eat("::");
        self.position = self.after(self.position).min(self.tokens.len());
        let mut is_path: bool = true;
        loop {
            let at: usize = self.position;
            if self.eat("::") {
                self.path_segment()?;
            } else if self.opens_at(at, Bracket::Square) {
                self.check_index(at)?;
                self.check_no_power(at)?;
                (self.position, is_path) = (self.after(at), false);
            } else if self.opens_at(at, Bracket::Round) {
                let has_arguments: bool = self.after(at) > at + 2;
                if self.is_library_path(start..at) {
                    return self.library_call(None, at - 1);
                }
                if has_arguments && (is_path || self.formula_name_in(at..self.after(at)).is_some()) {
                    return self.user_call(start, None);
                }
                self.check_no_power(at)?;
                (self.position, is_path) = (self.after(at), false);
            } else if self.member_at(at) {
                self.check_not_rounding(at + 1)?;
                (self.position, is_path) = (at + 2, false);
            } else {
                return Ok(Operand::Host(self.since(start)));
            }
        }
    }

    /// Whether the token at `index` makes what precedes it a part of a longer host expression.
    pub(super) fn is_receiver_or_callee(&self, index: usize) -> bool {
        self.opens_at(index, Bracket::Round)
            || self.opens_at(index, Bracket::Square)
            || self.symbol_at(index, "::")
            || (self.member_at(index) && !self.opens_at(index + 2, Bracket::Round))
    }

    /// Whether the group at `index` is like the first of `(self.callback)(x)`, and not a factor.
    pub(super) fn is_bracketed_callee(&self, index: usize) -> bool {
        let end: usize = self.after(index);
        let is_operator = |at: usize| ["+", "-", "/", "^"].iter().any(|symbol| self.symbol_at(at, symbol));
        self.opens_at(end, Bracket::Round)
            && self.formula_name_in(index..end).is_none()
            && !(index..end).any(is_operator)
    }

    /// Whether a field, or a method that the formula language lacks, starts at `index`.
    fn member_at(&self, index: usize) -> bool {
        self.dot_at(index)
            && match self.tokens.get(index + 1) {
                Some(Token::Number(_)) => true,
                Some(Token::Name { text, .. }) if self.opens_at(index + 2, Bracket::Round) => {
                    let has_arguments: bool = self.after(index + 2) > index + 4;
                    method_operator(text).is_none_or(|(_, arity)| arity > 1 && !has_arguments)
                        && !(self.imports.contains(&text.as_str())
                            && self.formula_name_in(index + 2..self.after(index + 2)).is_some())
                }
                token => matches!(token, Some(Token::Name { .. })),
            }
    }

    /// A name or generic arguments, after `::`.
    fn path_segment(&mut self) -> Parsed<()> {
        if !self.symbol_at(self.position, "<") {
            return self.name("finish the path").map(drop);
        }
        let mut open: usize = 0;
        loop {
            match self.peek() {
                Some(Token::Punct { symbol: '<', .. }) => open += 1,
                Some(Token::Punct { symbol: '>', .. }) => open -= 1,
                None | Some(Token::Close(_)) => {
                    return Err(self.expected("`>`", "close the generic arguments"));
                }
                _ => {}
            }
            self.position = self.after(self.position);
            if open == 0 {
                return Ok(());
            }
        }
    }

    /// The host would read its own variable of that name, which is never what was meant.
    fn check_index(&self, open: usize) -> Parsed<()> {
        match self.formula_name_in(open..self.after(open)) {
            Some(at) => Err(SyntaxError::new(
                at..at + 1,
                format!(
                    "`{}` belongs to the formula, so it cannot index a Rust value",
                    self.tokens[at].text()
                ),
                "call a Rust function that does the look-up, such as `let at = |i: f64| v[i as usize];`",
            )),
            None => Ok(()),
        }
    }

    /// Within a Rust value, `^` would silently be an exclusive or.
    fn check_no_power(&self, open: usize) -> Parsed<()> {
        match (open..self.after(open)).find(|&index| self.symbol_at(index, "^")) {
            Some(at) => Err(SyntaxError::new(
                at..at + 1,
                "this `^` is inside a Rust value, where it is no power",
                "use `pow` or `powf`, or put the whole value in braces for an exclusive or",
            )),
            None => Ok(()),
        }
    }

    /// The first token within `tokens` that names an axis or a binding.
    pub(super) fn formula_name_in(&self, mut tokens: Tokens) -> Option<usize> {
        tokens.find(|&index| {
            let is_member: bool =
                index > 1 && self.symbol_at(index - 1, ".") && !self.symbol_at(index - 2, "..");
            self.name_at(index).is_some_and(|name| {
                let is_axis: bool = self.names.axes.iter().any(|axis| axis == name);
                !is_member && (is_axis || self.scope.iter().any(|(bound, _)| **bound == self.tokens[index]))
            })
        })
    }

    /// The arguments of the host function that was written from `start` to here.
    pub(super) fn user_call(&mut self, start: usize, receiver: Option<Placed>) -> Parsed<Operand> {
        let tokens: Tokens = self.since(start);
        self.check_exact(Operator::User(0), &[], tokens.clone())?;
        let (is_method, arguments): (bool, Vec<Placed>) = (receiver.is_some(), self.arguments(receiver)?);
        let name: String = self.spelling(tokens.clone());
        if ["dot", "cross"].contains(&name.as_str())
            && let Some((_, at)) =
                arguments.iter().find(|(argument, _)| matches!(argument, Operand::Vector(_)))
        {
            return Err(SyntaxError::new(
                at.clone(),
                "your own functions take numbers, and this is a vector",
                format!("add the clause `use {name};`"),
            ));
        }
        let callee: Callee = Callee { tokens: tokens.clone(), is_method, arity: arguments.len() };
        let key: String = self.key(&format!("call {} {}", callee.is_method, callee.arity), tokens.clone());
        let index: usize = *self.host_keys.entry(key).or_insert(self.functions.len());
        if index == self.functions.len() {
            self.functions.push(callee);
            self.names.functions.push(name);
        }
        self.apply_user(index, arguments)
    }

    /// The user's function `index` of `arguments`, under the guard.
    pub(super) fn apply_user(&mut self, index: usize, arguments: Vec<Placed>) -> Parsed<Operand> {
        self.each_component(arguments, 0, |parser, numbers| {
            Ok(parser.graph.apply(Operator::User(index), &[&[parser.guard], numbers].concat()))
        })
    }

    /// The node of the host value `tokens`.
    pub(super) fn host_value(&mut self, tokens: Tokens, is_flag: bool) -> NodeId {
        let key: String = self.key(if is_flag { "flag" } else { "number" }, tokens.clone());
        let index: usize = *self.host_keys.entry(key).or_insert(self.parameters.len());
        if index == self.parameters.len() {
            self.names.parameters.push(self.spelling(tokens.clone()));
            self.parameters.push(HostValue { tokens, is_flag });
        }
        self.graph.intern(if is_flag { Node::Flag(index) } else { Node::Parameter(index) })
    }

    /// Undoes the reading of host values and functions, back to these counts.
    pub(super) fn forget_hosts_from(&mut self, parameters: usize, functions: usize) {
        self.host_keys
            .retain(|key, index| *index < if key.starts_with("call") { functions } else { parameters });
        self.known_calls.iter_mut().for_each(|calls| calls.retain(|call| call.parameters.start < parameters));
        self.parameters.truncate(parameters);
        self.names.parameters.truncate(parameters);
        self.functions.truncate(functions);
        self.names.functions.truncate(functions);
    }

    /// Equal tokens are one value, except that each block is evaluated for itself.
    pub(super) fn key(&self, kind: &str, tokens: Tokens) -> String {
        if self.opens_at(tokens.start, Bracket::Curly) {
            return format!("{kind} at {}", tokens.start);
        }
        let parts = self.tokens[tokens].iter().map(|token| match token {
            Token::Name { text, context } => format!("{text}{context:?}"),
            other => other.text(),
        });
        parts.fold(kind.into(), |key, part| key + " " + &part)
    }

    pub(super) fn spelling(&self, tokens: Tokens) -> String {
        let is_word = |character: char| character.is_alphanumeric() || character == '_';
        self.tokens[tokens].iter().map(Token::text).fold(String::new(), |text, part| {
            let gap: &str = if text.ends_with(is_word) && part.starts_with(is_word) { " " } else { "" };
            text + gap + &part
        })
    }
}
