//! A linear system: bindings, a matrix, a comma and a vector.

use super::parser::{Parsed, Parser};
use super::text::{Shape, Table};
use super::{HostValue, SyntaxError, Token, Tokens};
use crate::graph::{Graph, Names, Node, NodeId, Operator};
use crate::limits::SYSTEM_ORDER;

const HINT: &str = "write `mcr_solve!([[a, b], [c, d]], [p, q])`";

/// Ax = b, with entries that are rational functions of the host's values.
pub struct LinearSystem {
    /// Holds the entries.
    pub graph: Graph,
    /// What its operands are called.
    pub names: Names,
    /// Each row of A, and then its entry of b.
    pub rows: Vec<Vec<NodeId>>,
    /// Each operand.
    pub parameters: Vec<HostValue>,
}

/// Reads a linear system. Its literals follow the rules of a predicate, since its cases are exact too.
///
/// # Errors
///
/// The first fault in it.
pub fn parse_system(tokens: &[Token]) -> Result<LinearSystem, SyntaxError> {
    let mut parser: Parser<'_> = Parser::new(tokens)?;
    parser.is_predicate = true;
    parser.bindings()?;
    let (matrix, _) = parser.shaped(Shape::Matrix, "a matrix")?;
    if !parser.eat(",") {
        return Err(parser.expected("`,` and the right-hand side", HINT));
    }
    let (right, at) = parser.shaped(Shape::Vector, "a vector")?;
    parser.eat(",");
    if parser.peek().is_some() {
        return Err(parser.expected("the end", HINT));
    }
    let count: usize = matrix.entries.len() / matrix.columns;
    if right.entries.len() != count {
        return Err(SyntaxError::new(
            at,
            format!("the matrix has {count} rows, and this has length {}", right.entries.len()),
            "give each equation one entry",
        ));
    }
    if count.max(matrix.columns) > SYSTEM_ORDER {
        let message: String = format!("the system is past the limit of {SYSTEM_ORDER} equations or unknowns");
        return Err(SyntaxError::new(0..tokens.len(), message, "use a library for dense linear algebra"));
    }
    let rows: Vec<Vec<NodeId>> = matrix
        .entries
        .chunks(matrix.columns)
        .zip(right.entries)
        .map(|(row, last)| [row, &[last]].concat())
        .collect();
    parser.check_rational(&rows.concat())?;
    Ok(LinearSystem { graph: parser.graph, names: parser.names, rows, parameters: parser.parameters })
}

impl Parser<'_> {
    fn shaped(&mut self, shape: Shape, what: &str) -> Parsed<(Table, Tokens)> {
        let (start, table): (usize, Table) = (self.position, self.table()?);
        self.check_size()?;
        if table.shape == shape {
            Ok((table, self.since(start)))
        } else {
            Err(SyntaxError::new(self.since(start), format!("expected {what}"), HINT))
        }
    }

    fn check_rational(&self, entries: &[NodeId]) -> Parsed<()> {
        use Operator::{Add, Div, Mul, Neg, Sub};
        let is_rational = |&node: &NodeId| {
            matches!(
                self.graph[node],
                Node::Number(_) | Node::Parameter(_) | Node::Apply(Add | Sub | Mul | Div | Neg, _)
            ) || self.graph.whole_exponent(node).is_some()
        };
        if self.graph.nodes().reachable(entries).iter().all(is_rational) {
            return Ok(());
        }
        Err(SyntaxError::new(
            self.inexact.as_ref().map_or(0..self.tokens.len(), |(_, at)| at.clone()),
            "an entry may have only `+ - * /` and whole powers up to 32, so that its cases are exact",
            "compute the rest in Rust, before the macro or in braces, as in `{ angle.sin() }`",
        ))
    }
}
