//! A lone formula whose sign is wanted, and what such a formula may hold.

use super::operand::Placed;
use super::parser::{Parsed, Parser};
use super::{Bracket, HostValue, KnownCall, SyntaxError, Token, Tokens};
use crate::graph::{Function, Graph, Names, NodeId, Operator, print};

/// A formula whose sign is wanted.
#[derive(Clone)]
pub struct Predicate {
    /// Holds the formula.
    pub graph: Graph,
    /// What its operands are called.
    pub names: Names,
    /// The formula.
    pub root: NodeId,
    /// Each operand.
    pub parameters: Vec<HostValue>,
    /// The methods that some of those operands are the parts of.
    pub known_calls: Vec<KnownCall>,
    /// What Rust works out before the formula begins, as it was written.
    pub computed_first: Vec<String>,
    /// The first thing in it other than `+ − × ÷`, whole powers, `abs`, `min`, `max` and square roots, and its place.
    pub inexact: Option<(String, Tokens)>,
}

/// Reads a predicate.
///
/// # Errors
///
/// The first fault in it.
pub fn parse_predicate(tokens: &[Token]) -> Result<Predicate, SyntaxError> {
    let mut parser: Parser<'_> = Parser::new(tokens)?;
    (parser.is_predicate, parser.known_calls) = (true, Some(Vec::new()));
    let formula: Placed = parser.body()?;
    let root: NodeId = parser.number(formula)?;
    parser.eat(",");
    if parser.peek().is_some() {
        return Err(parser.unexpected_after_operand("an operator"));
    }
    parser.check_size()?;
    Ok(Predicate {
        computed_first: parser.computed_first(),
        known_calls: parser.known_calls.unwrap_or_default(),
        graph: parser.graph,
        names: parser.names,
        root,
        parameters: parser.parameters,
        inexact: parser.inexact,
    })
}

impl Parser<'_> {
    /// The operands that are more than a place.
    fn computed_first(&self) -> Vec<String> {
        let calls: &[KnownCall] = self.known_calls.as_deref().unwrap_or_default();
        let is_computed = |tokens: &Tokens| {
            self.has_arithmetic(tokens.clone())
                || tokens
                    .clone()
                    .any(|at| self.opens_at(at, Bracket::Round) || self.opens_at(at, Bracket::Curly))
        };
        let mut is_part: Vec<bool> = vec![false; self.parameters.len()];
        calls.iter().for_each(|call| is_part[call.parameters.clone()].fill(true));
        let plain = self
            .parameters
            .iter()
            .zip(is_part)
            .filter(|(_, is_part)| !is_part)
            .map(|(value, _)| &value.tokens);
        let leaves = calls.iter().flat_map(|call| &call.leaves).map(|leaf| &leaf.tokens);
        plain
            .chain(leaves)
            .filter(|tokens| is_computed(tokens))
            .map(|tokens| self.spelling(tokens.clone()))
            .collect()
    }

    /// In a predicate, notes that `what`, at `at`, is beyond its exact stages.
    pub(super) fn note_inexact(&mut self, what: &str, at: Tokens) {
        if self.is_predicate {
            self.inexact.get_or_insert((what.into(), at));
        }
    }

    /// Whether `tokens` hold a binary operator of arithmetic outside every index, call and block.
    pub(super) fn has_arithmetic(&self, tokens: Tokens) -> bool {
        let mut at: usize = tokens.start;
        while at < tokens.end {
            let follows_operand: bool = at > tokens.start
                && matches!(self.tokens[at - 1], Token::Name { .. } | Token::Number(_) | Token::Close(_));
            at = match &self.tokens[at] {
                Token::Punct { symbol: '+' | '-' | '*' | '/' | '^', .. } if follows_operand => return true,
                Token::Open(bracket) if follows_operand || *bracket == Bracket::Curly => self.after(at),
                _ => at + 1,
            };
        }
        false
    }

    /// In a predicate, refuses a method of floats at `at` that looks like one of the exact ones but would round.
    pub(super) fn check_not_rounding(&self, at: usize) -> Parsed<()> {
        let hint: &str = match self.name_at(at) {
            Some("recip") => "write `1/x`",
            Some("mul_add") => "write `a*b + c`",
            _ => return Ok(()),
        };
        let rounds: bool = self.is_predicate && self.opens_at(at + 1, Bracket::Round);
        if rounds { Err(SyntaxError::new(at..at + 1, "this method would round", hint)) } else { Ok(()) }
    }

    /// In a predicate, checks the operation that was written at `at`.
    pub(super) fn check_exact(&mut self, operator: Operator, operands: &[NodeId], at: Tokens) -> Parsed<()> {
        use Function::{Abs, Hypot, Max, Min, Sqrt};
        match operator {
            Operator::User(_) if self.is_predicate => {
                let hint: &str =
                    "compute it in Rust, before the macro or in braces, to take its result as an operand";
                return Err(SyntaxError::new(
                    at,
                    "this is no operation of an exact sign, so it would round",
                    hint,
                ));
            }
            Operator::Pow if self.graph.as_integer(operands[1]).is_none() => {
                self.note_inexact("an exponent that is no whole literal", at)
            }
            Operator::Call(function) if !matches!(function, Abs | Hypot | Max | Min | Sqrt) => {
                self.note_inexact(&format!("`{}`", function.name()), at.start..at.start + 1)
            }
            _ => {}
        }
        Ok(())
    }

    /// In a predicate, refuses a decimal that no double equals, since the reader may mean either number.
    pub(super) fn check_unambiguous_literal(&self, text: &str, node: NodeId, at: usize) -> Parsed<()> {
        let is_decimal: bool =
            !text.starts_with("0x") && text.trim_end_matches("size").contains(['.', 'e', 'E']);
        if !self.is_predicate || !is_decimal || self.graph.as_double(node).is_some() {
            return Ok(());
        }
        let exact: String = print(&self.graph, &self.names, node);
        let exact: String = if exact.len() <= 40 { format!("`{exact}`") } else { "a power of 10".into() };
        Err(SyntaxError::new(
            at..at + 1,
            format!("`{text}` is no double, so it could mean either of two numbers"),
            format!("write {exact} for the exact number, or `{text}f64` for the nearest double"),
        ))
    }
}
