//! `det([[a, b], [c, d]])`.

use super::operand::{Operand, Placed};
use super::parser::{Parsed, Parser};
use super::{Bracket, SyntaxError};
use crate::graph::{NodeId, Operator};
use crate::limits::DETERMINANT_ORDER;

const HINT: &str = "write `det([[a, b], [c, d]])`; a row is a vector of the formula, so spell out a Rust array as `[v[0], v[1]]`";

impl Parser<'_> {
    /// The call that starts here.
    pub(super) fn det(&mut self) -> Parsed<Operand> {
        let start: usize = self.position;
        self.position += 1;
        let rows: Vec<Placed> = self.group(|parser| {
            if !parser.opens_at(parser.position, Bracket::Square) {
                return Err(parser.expected("a list of rows", HINT));
            }
            let rows: Vec<Placed> = parser.list(Self::formula)?;
            parser.eat(",");
            Ok(rows)
        })?;
        let order: usize = rows.len();
        if !(1..=DETERMINANT_ORDER).contains(&order) {
            let message: String = format!("a determinant has 1 to {DETERMINANT_ORDER} rows, not {order}");
            return Err(SyntaxError::new(self.since(start), message, HINT));
        }
        let entries = |(row, at): Placed| match row {
            Operand::Vector(entries) if entries.len() == order => Ok(entries),
            _ => Err(SyntaxError::new(
                at,
                format!("each of these {order} rows must be a vector of {order} numbers"),
                HINT,
            )),
        };
        let matrix: Vec<Vec<NodeId>> = rows.into_iter().map(entries).collect::<Parsed<_>>()?;
        let determinant: NodeId = self.by_minors(&matrix);
        self.check_size().map(|()| Operand::Number(determinant))
    }

    /// Laplace's expansion along the last column, with each minor once. It needs no division.
    fn by_minors(&mut self, matrix: &[Vec<NodeId>]) -> NodeId {
        // For each set of rows, the minor of those and of as many columns from the first.
        let mut minors: Vec<NodeId> = vec![self.graph.integer(1)];
        for set in 1..1usize << matrix.len() {
            let column: usize = set.count_ones() as usize - 1;
            let mut sum: Option<NodeId> = None;
            // The last row's term is positive, and the signs alternate from there.
            for (count, row) in (0..matrix.len()).rev().filter(|row| set >> row & 1 == 1).enumerate() {
                let entry: NodeId = matrix[row][column];
                let term: NodeId = if column == 0 {
                    entry
                } else {
                    self.graph.apply(Operator::Mul, &[minors[set ^ 1 << row], entry])
                };
                let operator: Operator = if count % 2 == 0 { Operator::Add } else { Operator::Sub };
                sum = Some(sum.map_or(term, |sum| self.graph.apply(operator, &[sum, term])));
            }
            minors.extend(sum);
        }
        minors[minors.len() - 1]
    }
}
