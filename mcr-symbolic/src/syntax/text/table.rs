//! A formula, a vector or a matrix by itself.

use super::{Lexed, TextError, Vocabulary};
use crate::graph::{Graph, NodeId};
use crate::limits::TEXT_TOKENS;
use crate::syntax::operand::Operand;
use crate::syntax::parser::{Parsed, Parser};
use crate::syntax::{Bracket, SyntaxError, Token, Tokens};

const HINT: &str = "write a matrix as `[[a, b], [c, d]]`, and a vector as `[a, b]`";

/// How a table was written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// With no brackets.
    Scalar,
    /// As one list, which is a column.
    Vector,
    /// As a list of rows.
    Matrix,
}

/// Formulas in rows of one length, which is not zero.
pub struct Table {
    /// How it was written.
    pub shape: Shape,
    /// The length of a row.
    pub columns: usize,
    /// Row by row.
    pub entries: Vec<NodeId>,
}

/// Reads bindings and then a table into `graph`.
///
/// # Errors
///
/// The first fault in it.
pub fn parse_table(
    lexed: &Lexed,
    graph: &mut Graph,
    vocabulary: &dyn Vocabulary,
) -> Result<Table, TextError> {
    let mut parser: Parser<'_> =
        Parser::within(&lexed.tokens, std::mem::take(graph), Some(vocabulary), TEXT_TOKENS);
    let table: Parsed<Table> = parser.whole_table();
    *graph = parser.graph;
    table.map_err(|error| lexed.locate(error))
}

impl Parser<'_> {
    fn whole_table(&mut self) -> Parsed<Table> {
        self.bindings()?;
        // SymPy prints a matrix that way.
        let table: Table = if self.opens_at(self.position + 1, Bracket::Round) && self.eat_word("Matrix") {
            self.group(Self::table)?
        } else {
            self.table()?
        };
        while self.eat(";") {}
        match self.peek() {
            Some(Token::Punct { symbol: '=', .. }) => {
                Err(self.expected("an operator", "give the formula alone, with no `=`"))
            }
            Some(_) => Err(self.unexpected_after_operand("an operator")),
            None => self.check_size().map(|()| table),
        }
    }

    pub(in crate::syntax) fn table(&mut self) -> Parsed<Table> {
        let start: usize = self.position;
        if !self.is_lone_list(start) {
            return Ok(match self.formula()? {
                (Operand::Vector(entries), _) => Table { shape: Shape::Vector, columns: 1, entries },
                scalar => Table { shape: Shape::Scalar, columns: 1, entries: vec![self.number(scalar)?] },
            });
        }
        if (start..self.after(start)).any(|at| self.symbol_at(at, ";"))
            && !(start..self.after(start)).any(|at| self.name_at(at) == Some("let"))
        {
            return Err(SyntaxError::new(start..self.after(start), "`;` does not part rows", HINT));
        }
        if !self.is_lone_list(start + 1) {
            return Ok(Table { shape: Shape::Vector, columns: 1, entries: self.row()?.0 });
        }
        let rows: Vec<(Vec<NodeId>, Tokens)> = self.list(Self::row)?;
        let columns: usize = rows[0].0.len();
        if let Some((row, at)) = rows.iter().find(|(row, _)| row.len() != columns) {
            let message: String = format!(
                "the matrix is ragged: this row has length {}, and the first has length {columns}",
                row.len()
            );
            return Err(SyntaxError::new(at.clone(), message, "give every row the same number of entries"));
        }
        Ok(Table {
            shape: Shape::Matrix,
            columns,
            entries: rows.into_iter().flat_map(|(row, _)| row).collect(),
        })
    }

    /// Whether a list starts at `index` that is no operand of a longer formula.
    fn is_lone_list(&self, index: usize) -> bool {
        let is_operator = |at: usize| ["+", "-", "*", "/"].iter().any(|symbol| self.symbol_at(at, symbol));
        let is_index = |at: usize| {
            self.opens_at(at, Bracket::Square)
                && self.after(at) == at + 3
                && !self.opens_at(index.wrapping_sub(1), Bracket::Square)
        };
        self.opens_at(index, Bracket::Square)
            && !is_operator(self.after(index))
            && !is_index(self.after(index))
    }

    fn row(&mut self) -> Parsed<(Vec<NodeId>, Tokens)> {
        let start: usize = self.position;
        if !self.opens_at(start, Bracket::Square) {
            return Err(self.expected("a row", HINT));
        }
        match self.list(Self::scalar)? {
            entries if entries.is_empty() => {
                Err(SyntaxError::new(self.since(start), "this list is empty", HINT))
            }
            entries => Ok((entries, self.since(start))),
        }
    }
}
