//! The parser's state, and its moves over the tokens.

use std::collections::HashMap;

use super::operand::Operand;
use super::text::Vocabulary;
use super::{Bracket, Callee, HostValue, KnownCall, NumberType, SyntaxError, Token, Tokens};
use crate::graph::{Graph, Names, Node, NodeId};
use crate::limits::{NESTING, NODES, TOKENS};

pub(super) type Parsed<T> = Result<T, SyntaxError>;

pub(super) struct Parser<'a> {
    pub(super) tokens: &'a [Token],
    pub(super) position: usize,
    /// For each opening bracket, the index of its partner.
    partners: HashMap<usize, usize>,
    depth: usize,
    pub(super) graph: Graph,
    pub(super) names: Names,
    /// The names that `let` has bound, innermost last. Unlike axes, they match by their context too.
    pub(super) scope: Vec<(&'a Token, Operand)>,
    /// Where in `scope` each name has stood, innermost last. A place that has since been given up is skipped.
    pub(super) places: HashMap<&'a Token, Vec<usize>>,
    /// The names of a text. Without them, a name is the host's.
    pub(super) vocabulary: Option<&'a dyn Vocabulary>,
    /// The nodes that the graph had before, and how many may be added.
    room: (usize, usize),
    /// The condition under which the part being read is evaluated.
    pub(super) guard: NodeId,
    pub(super) parameters: Vec<HostValue>,
    pub(super) functions: Vec<Callee>,
    /// The index of each host value and function, by what makes it the same one.
    pub(super) host_keys: HashMap<String, usize>,
    pub(super) saw_f32_literal: bool,
    pub(super) number_type: NumberType,
    /// Whether the formula is that of an exact sign.
    pub(super) is_predicate: bool,
    /// The methods that get their exact meaning, if any may.
    pub(super) known_calls: Option<Vec<KnownCall>>,
    pub(super) inexact: Option<(String, Tokens)>,
    /// The names that a clause `use` has made ours.
    pub(super) imports: Vec<&'a str>,
    /// Whether this is within a fragment that would be Rust's if it were no formula. Only what was always a formula is one there.
    pub(super) may_be_rust: bool,
    /// The tokens and bindings that calls of helpers have gone over.
    pub(super) reread: usize,
}

impl<'a> Parser<'a> {
    pub(super) fn new(tokens: &'a [Token]) -> Parsed<Self> {
        let parser: Self = Self::within(tokens, Graph::default(), None, NODES);
        parser.check_tokens().map(|()| parser)
    }

    /// One that adds up to `room` nodes to `graph`.
    pub(super) fn within(
        tokens: &'a [Token],
        mut graph: Graph,
        vocabulary: Option<&'a dyn Vocabulary>,
        room: usize,
    ) -> Self {
        let (mut partners, mut open): (HashMap<usize, usize>, Vec<usize>) = Default::default();
        for (index, token) in tokens.iter().enumerate() {
            match token {
                Token::Open(_) => open.push(index),
                Token::Close(_) => partners.extend(open.pop().map(|opened| (opened, index))),
                _ => {}
            }
        }
        let room: (usize, usize) = (graph.nodes().count(), room);
        let guard: NodeId = graph.intern(Node::Always);
        Self {
            tokens,
            places: HashMap::new(),
            vocabulary,
            room,
            position: 0,
            partners,
            depth: 0,
            graph,
            names: Names::default(),
            scope: Vec::new(),
            guard,
            parameters: Vec::new(),
            functions: Vec::new(),
            host_keys: HashMap::new(),
            saw_f32_literal: false,
            number_type: NumberType::F64,
            is_predicate: false,
            known_calls: None,
            inexact: None,
            imports: Vec::new(),
            may_be_rust: false,
            reread: 0,
        }
    }

    pub(super) fn check_tokens(&self) -> Parsed<()> {
        if self.tokens.len() > TOKENS {
            let message: String = format!("the task is past the limit of {TOKENS} tokens");
            return Err(SyntaxError::new(TOKENS..TOKENS + 1, message, self.size_hint()));
        }
        Ok(())
    }

    fn size_hint(&self) -> &'static str {
        if self.vocabulary.is_some() { "split it up" } else { "move a part of it into a Rust function" }
    }

    pub(super) fn peek(&self) -> Option<&'a Token> {
        self.tokens.get(self.position)
    }

    pub(super) fn name_at(&self, index: usize) -> Option<&'a str> {
        match self.tokens.get(index) {
            Some(Token::Name { text, .. }) => Some(text),
            _ => None,
        }
    }

    pub(super) fn opens_at(&self, index: usize, bracket: Bracket) -> bool {
        self.tokens.get(index) == Some(&Token::Open(bracket))
    }

    /// The index after the token at `index`, or after the whole group that it opens.
    pub(super) fn after(&self, index: usize) -> usize {
        self.partners.get(&index).unwrap_or(&index) + 1
    }

    /// The index of each token and group that is within no group.
    pub(super) fn outermost(&self) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(0), |&index| Some(self.after(index)))
            .take_while(|&index| index < self.tokens.len())
    }

    /// Whether the operator `symbol` starts at `index`.
    pub(super) fn symbol_at(&self, index: usize, symbol: &str) -> bool {
        symbol.char_indices().all(|(offset, wanted)| match self.tokens.get(index + offset) {
            Some(&Token::Punct { symbol: found, joint }) => {
                found == wanted && (joint || offset + 1 == symbol.len())
            }
            _ => false,
        })
    }

    pub(super) fn eat(&mut self, symbol: &str) -> bool {
        let found: bool = self.symbol_at(self.position, symbol);
        self.position += if found { symbol.len() } else { 0 };
        found
    }

    pub(super) fn eat_word(&mut self, word: &str) -> bool {
        let found: bool = self.name_at(self.position) == Some(word);
        self.position += usize::from(found);
        found
    }

    pub(super) fn name(&mut self, hint: &str) -> Parsed<&'a str> {
        let name: &str = self.name_at(self.position).ok_or_else(|| self.expected("a name", hint))?;
        self.position += 1;
        Ok(name)
    }

    /// Reads the group that opens here with `inside`, which must use it up.
    pub(super) fn group<T>(&mut self, inside: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let end: usize = self.after(self.position);
        self.position += 1;
        let value: T = inside(self)?;
        if self.position + 1 != end {
            return Err(self.unexpected_after_operand("an operator or a closing bracket"));
        }
        self.position = end;
        Ok(value)
    }

    /// Reads the group that opens here as items between commas.
    pub(super) fn list<T>(&mut self, mut item: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        self.group(|parser| {
            let mut items: Vec<T> = Vec::new();
            while !matches!(parser.peek(), Some(Token::Close(_))) {
                items.push(item(parser)?);
                if !parser.eat(",") {
                    break;
                }
            }
            Ok(items)
        })
    }

    /// Runs `inside` one level deeper. Every cycle of the grammar passes through here.
    pub(super) fn nested<T>(&mut self, inside: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        // The outermost operand is within nothing.
        if self.depth > NESTING {
            let message: String = format!("the formula is nested past the limit of {NESTING} levels");
            return Err(SyntaxError::new(self.here(), message, "name its inner parts with `let`"));
        }
        self.check_size()?;
        self.depth += 1;
        let value: Parsed<T> = inside(self);
        self.depth -= 1;
        value
    }

    pub(super) fn check_size(&self) -> Parsed<()> {
        let (before, room): (usize, usize) = self.room;
        if self.graph.nodes().count() > before + room {
            let message: String = format!("the formula is past the limit of {room} operations and operands");
            return Err(SyntaxError::new(self.here(), message, self.size_hint()));
        }
        Ok(())
    }

    /// The next token, or the last one at the end.
    pub(super) fn here(&self) -> Tokens {
        let end: usize = (self.position + 1).min(self.tokens.len());
        end.saturating_sub(1)..end
    }

    pub(super) fn since(&self, start: usize) -> Tokens {
        start..self.position
    }

    pub(super) fn expected(&self, what: &str, hint: &str) -> SyntaxError {
        let found: String = self.peek().map_or("the end".into(), |token| format!("`{}`", token.text()));
        SyntaxError::new(self.here(), format!("expected {what}, found {found}"), hint)
    }

    /// The error for a token that cannot follow a complete operand, with a guess at what was meant.
    pub(super) fn unexpected_after_operand(&self, what: &str) -> SyntaxError {
        let starts_clause = |word: &str| -> bool {
            ["let", "use", "into", "order", "delay", "tolerance"].contains(&word)
                || self.name_at(self.position + 1) == Some("in")
        };
        let hint: &str = match self.peek() {
            Some(Token::Name { text, .. }) if text == "as" && self.is_predicate => {
                "numbers of any type are exact here, with no cast"
            }
            Some(Token::Name { text, .. }) if text == "as" => {
                "numbers of any type need no cast here; the clause `as f32;` follows a `;`"
            }
            Some(Token::Name { text, .. }) if starts_clause(text) => "end the clause before it with `;`",
            Some(Token::Open(Bracket::Square)) if self.vocabulary.is_some() => {
                "put `,` between rows; only a vector can be indexed, so name an entry as in `a_1_2`"
            }
            Some(Token::Open(Bracket::Square)) => {
                "only a vector or a Rust value can be indexed, and a call gives one number"
            }
            Some(Token::Name { .. } | Token::Number(_) | Token::Open(_)) => "write `*` to multiply",
            Some(Token::Punct { symbol: '!', .. }) => "write `factorial(n)` for a factorial",
            Some(Token::Punct { symbol: '%', .. }) => "write `mod(a, b)` for a remainder",
            Some(Token::Punct { symbol: '=', .. }) => "write `==` to compare",
            _ => "the operators are `+ - * / ^`, comparisons, `&&` and `||`",
        };
        self.expected(what, hint)
    }
}
