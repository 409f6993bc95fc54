//! Operands: literals, names, groups, vectors and branches.

use super::operand::{Operand, Placed};
use super::parser::{Parsed, Parser};
use super::{Bracket, NumberType, SyntaxError, Token, literal};
use crate::graph::{Function, Node, NodeId, Operator};
use crate::limits::COMPONENTS;

const OPERAND_HINT: &str = "write a number, a name, a call or a formula in brackets";

impl Parser<'_> {
    pub(super) fn postfix(&mut self) -> Parsed<Placed> {
        let start: usize = self.position;
        let mut value: Placed = (self.primary()?, self.since(start));
        loop {
            self.check_size()?;
            let operand: Operand = match &value.0 {
                Operand::Vector(vector) if self.opens_at(self.position, Bracket::Square) => {
                    self.component(vector)?
                }
                _ if self.dot_at(self.position) => self.method(value)?,
                _ => return Ok(value),
            };
            value = (operand, self.since(start));
        }
    }

    /// Whether a dot that is no part of `..` stands at `index`.
    pub(super) fn dot_at(&self, index: usize) -> bool {
        self.symbol_at(index, ".") && !self.symbol_at(index, "..")
    }

    /// What the next token, `name`, means in the formula, unless it is the host's.
    fn bound(&mut self, name: &str) -> Option<Operand> {
        let token: &Token = self.peek()?;
        if let Some(places) = self.places.get_mut(token) {
            while places
                .pop_if(|place| self.scope.get(*place).is_none_or(|(bound, _)| *bound != token))
                .is_some()
            {}
            if let Some(&place) = places.last() {
                return Some(self.scope[place].1.clone());
            }
        }
        let node: Node = match self.names.axes.iter().position(|axis| axis == name) {
            Some(axis) => Node::Axis(axis),
            None if name == "pi" => Node::Pi,
            None if name == "I" && self.number_type == NumberType::Complex => Node::Unit,
            None => return None,
        };
        Some(Operand::Number(self.graph.intern(node)))
    }

    fn primary(&mut self) -> Parsed<Operand> {
        let start: usize = self.position;
        match self.peek() {
            Some(Token::Number(text)) => {
                self.position += 1;
                if let Some(value) = self.imaginary_literal(text, start)? {
                    return Ok(Operand::Number(value));
                }
                self.saw_f32_literal |= text.ends_with("f32");
                let node: NodeId = self.graph.number(literal::value(text, start..start + 1)?);
                self.check_unambiguous_literal(text, node, start).map(|()| Operand::Number(node))
            }
            Some(Token::Name { text, .. }) => self.named(text),
            Some(Token::Open(Bracket::Curly)) if self.vocabulary.is_some() => Ok(self.group(Self::body)?.0),
            Some(Token::Open(Bracket::Round))
                if self.vocabulary.is_none() && self.is_bracketed_callee(start) =>
            {
                self.host()
            }
            Some(Token::Open(Bracket::Round)) => Ok(self.group(Self::formula)?.0),
            Some(Token::Open(Bracket::Square)) => self.vector(),
            Some(Token::Open(Bracket::Curly)) => self.host(),
            Some(Token::Open(Bracket::Invisible)) => self.fragment(),
            Some(Token::Punct { symbol: '|', .. }) => {
                Err(self.expected("an operand", "write `abs(x)` for a magnitude"))
            }
            _ if self.vocabulary.is_some() => Err(self.expected("an operand", OPERAND_HINT)),
            _ if self.symbol_at(start, "::")
                || (self.symbol_at(start, "*") && self.name_at(start + 1).is_some()) =>
            {
                self.host()
            }
            _ => Err(self.expected("an operand", OPERAND_HINT)),
        }
    }

    fn named(&mut self, name: &str) -> Parsed<Operand> {
        let start: usize = self.position;
        if name == "if" {
            self.note_inexact(&format!("`{name}`"), start..start + 1);
            return self.branch();
        }
        if ["let", "else", "in", "as", "match", "for", "while", "loop", "fn"].contains(&name) {
            let hint: &str =
                if self.vocabulary.is_some() { OPERAND_HINT } else { "Rust code goes in braces, `{ … }`" };
            return Err(self.expected("an operand", hint));
        }
        let is_call: bool = self.opens_at(start + 1, Bracket::Round);
        if let (true, Some(function)) = (is_call, Function::named(name)) {
            self.position += 1;
            return self.built_in(function, None, start);
        }
        if is_call && name == "diff" {
            self.note_inexact(&format!("`{name}`"), start..start + 1);
            return self.diff();
        }
        if is_call && name == "det" {
            return self.det();
        }
        if !self.symbol_at(start + 1, "::")
            && let Some(operand) = self.bound(name)
        {
            if let (true, Operand::Helper(helper)) = (is_call, &operand) {
                self.position += 1;
                return self.helper_call(helper, start);
            }
            if matches!(operand, Operand::Number(node) if self.graph[node] == Node::Pi) {
                self.check_type_has(None, start)?;
                self.note_inexact(&format!("`{name}`"), start..start + 1);
            }
            self.position += 1;
            return Ok(operand);
        }
        if is_call && self.is_ours(name) {
            self.position += 1;
            return self.library_call(None, start);
        }
        match self.vocabulary {
            Some(vocabulary) => self.text_name(vocabulary, name),
            None => self.host(),
        }
    }

    /// A fragment from `macro_rules!` is one operand: a formula if it reads as one, else a host value.
    fn fragment(&mut self) -> Parsed<Operand> {
        let start: usize = self.position;
        let (end, scope, guard): (usize, usize, NodeId) = (self.after(start), self.scope.len(), self.guard);
        let (parameters, functions): (usize, usize) = (self.parameters.len(), self.functions.len());
        // Rust would round its arithmetic, and read its `^` as an exclusive or.
        let must_be_formula: bool = self.is_predicate && self.has_arithmetic(start + 1..end);
        let is_formula: bool = must_be_formula || self.formula_name_in(start..end).is_some();
        let outer: bool = std::mem::replace(&mut self.may_be_rust, !is_formula);
        let inside: Option<Parsed<Placed>> =
            (must_be_formula || !self.is_receiver_or_callee(end)).then(|| self.group(Self::formula));
        self.may_be_rust = outer;
        match inside {
            Some(Ok((operand, _))) => Ok(operand),
            Some(Err(error)) if is_formula => Err(error),
            _ => {
                (self.position, self.guard) = (start, guard);
                self.scope.truncate(scope);
                self.forget_hosts_from(parameters, functions);
                self.host()
            }
        }
    }

    fn vector(&mut self) -> Parsed<Operand> {
        let start: usize = self.position;
        let components: Vec<NodeId> = self.list(Self::scalar)?;
        if !(1..=COMPONENTS).contains(&components.len()) {
            let message: String =
                format!("a vector has 1 to {COMPONENTS} components, not {}", components.len());
            return Err(SyntaxError::new(self.since(start), message, "write `[a, b, c]`"));
        }
        Ok(Operand::Vector(components))
    }

    fn component(&mut self, vector: &[NodeId]) -> Parsed<Operand> {
        let start: usize = self.position;
        let index: NodeId = self.group(Self::scalar)?;
        match self.graph.as_integer(index).and_then(|index| vector.get(usize::try_from(index).ok()?)) {
            Some(&component) => Ok(Operand::Number(component)),
            None => {
                let hint: String = format!("write a whole number from 0 to {}", vector.len() - 1);
                Err(SyntaxError::new(self.since(start), "the vector has no such component", hint))
            }
        }
    }

    /// An `if` and every `else if` after it, which do not count as nesting.
    fn branch(&mut self) -> Parsed<Operand> {
        let outer: NodeId = self.guard;
        let mut arms: Vec<(NodeId, Placed)> = Vec::new();
        while self.eat_word("if") {
            let condition: Placed = self.formula()?;
            let condition: NodeId = self.truth(condition)?;
            arms.push((condition, self.guarded(condition, true, Self::arm)?));
            if !self.eat_word("else") {
                return Err(
                    self.expected("`else`", "every point needs a value: write `if c { a } else { b }`")
                );
            }
            self.guard = self.narrowed_guard(condition, false);
        }
        let (mut value, at) = self.arm()?;
        self.guard = outer;
        for (condition, arm) in arms.into_iter().rev() {
            value = self.combine(Operator::Select, &[condition], arm, (value, at.clone()))?;
        }
        Ok(value)
    }

    fn arm(&mut self) -> Parsed<Placed> {
        if !self.opens_at(self.position, Bracket::Curly) {
            return Err(self.expected("`{`", "write `if c { a } else { b }`"));
        }
        self.group(Self::body)
    }
}
