//! A lone formula whose sign is wanted, and what such a formula may hold.

use super::operand::Placed;
use super::parser::{Parsed, Parser};
use super::{HostValue, SyntaxError, Token, Tokens};
use crate::graph::{Function, Graph, Names, NodeId, Operator, print};

/// A formula in `+ − × ÷`, whole powers, `abs`, `min`, `max` and square roots.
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
}

const HINT: &str =
    "an exact sign takes `+ - * /`, whole powers, `abs`, `min`, `max`, `sqrt`, `hypot`, `det` and `let`";

/// Reads a predicate.
///
/// # Errors
///
/// The first fault in it.
pub fn parse_predicate(tokens: &[Token]) -> Result<Predicate, SyntaxError> {
    let mut parser: Parser<'_> = Parser::new(tokens)?;
    parser.is_predicate = true;
    let formula: Placed = parser.body()?;
    let root: NodeId = parser.number(formula)?;
    parser.eat(",");
    if parser.peek().is_some() {
        return Err(parser.unexpected_after_operand("an operator"));
    }
    parser.check_size()?;
    Ok(Predicate { graph: parser.graph, names: parser.names, root, parameters: parser.parameters })
}

impl Parser<'_> {
    /// In a predicate, refuses the word at `at`.
    pub(super) fn check_not_predicate(&self, at: usize) -> Parsed<()> {
        match self.is_predicate {
            true => Err(SyntaxError::new(
                at..at + 1,
                format!("`{}` has no exact sign here", self.tokens[at].text()),
                HINT,
            )),
            false => Ok(()),
        }
    }

    /// In a predicate, refuses the operation that was written at `at` unless it is exact.
    pub(super) fn check_exact(&self, operator: Operator, operands: &[NodeId], at: Tokens) -> Parsed<()> {
        use Function::{Abs, Hypot, Max, Min, Sqrt};
        match operator {
            _ if !self.is_predicate => Ok(()),
            Operator::Pow if self.graph.as_integer(operands[1]).is_none() => Err(SyntaxError::new(
                at,
                "the exponent must be a whole literal",
                "write `sqrt(x)` for a square root",
            )),
            Operator::User(_) => Err(SyntaxError::new(
                at,
                "a function of yours would round its arguments and its result",
                "to take its result as an operand, put the call in braces",
            )),
            Operator::Call(function) if !matches!(function, Abs | Hypot | Max | Min | Sqrt) => {
                self.check_not_predicate(at.start)
            }
            _ => Ok(()),
        }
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
