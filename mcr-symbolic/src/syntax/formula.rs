//! Operators, by precedence.

use super::operand::{Operand, Placed};
use super::parser::{Parsed, Parser};
use super::{Bracket, SyntaxError, Token};
use crate::graph::{Comparison, Function, Node, NodeId, Operator};

/// Each comparison's symbol, and whether it swaps its operands and negates its result.
const COMPARISONS: [(&str, Comparison, bool, bool); 6] = [
    ("<=", Comparison::AtMost, false, false),
    (">=", Comparison::AtMost, true, false),
    ("==", Comparison::Equal, false, false),
    ("!=", Comparison::Equal, false, true),
    ("<", Comparison::Less, false, false),
    (">", Comparison::Less, true, false),
];

type Rule<'a> = fn(&mut Parser<'a>) -> Parsed<Placed>;

impl<'a> Parser<'a> {
    /// Bindings, then a formula.
    pub(super) fn body(&mut self) -> Parsed<Placed> {
        let outer: usize = self.scope.len();
        self.bindings()?;
        let value: Placed = self.formula()?;
        self.scope.truncate(outer);
        Ok(value)
    }

    pub(super) fn bindings(&mut self) -> Parsed<()> {
        while self.import_at(self.position) || self.name_at(self.position) == Some("let") {
            if self.eat_word("let") {
                self.binding()?
            } else {
                self.import()?
            }
            if !self.eat(";") {
                return Err(self.unexpected_after_operand("`;`"));
            }
        }
        Ok(())
    }

    /// What follows `let`.
    pub(super) fn binding(&mut self) -> Parsed<()> {
        const HINT: &str = "write `let r = sqrt(x^2 + y^2);`";
        self.name(HINT)?;
        let name: &Token = &self.tokens[self.position - 1];
        let value: Operand = if self.opens_at(self.position, Bracket::Round) {
            self.helper()?
        } else if self.eat("=") {
            self.formula()?.0
        } else {
            return Err(self.expected("`=`", HINT));
        };
        self.bind(name, value);
        Ok(())
    }

    pub(super) fn bind(&mut self, name: &'a Token, value: Operand) {
        self.places.entry(name).or_default().push(self.scope.len());
        self.scope.push((name, value));
    }

    pub(super) fn formula(&mut self) -> Parsed<Placed> {
        self.logical("||", Operator::Or, |parser| parser.logical("&&", Operator::And, Self::comparison))
    }

    /// A formula that must be a number.
    pub(super) fn scalar(&mut self) -> Parsed<NodeId> {
        let placed: Placed = self.formula()?;
        self.number(placed)
    }

    /// Reads a part that is evaluated only where `condition` is `holds`.
    pub(super) fn guarded<T>(
        &mut self,
        condition: NodeId,
        holds: bool,
        part: impl FnOnce(&mut Self) -> Parsed<T>,
    ) -> Parsed<T> {
        let outer: NodeId = self.guard;
        self.guard = self.narrowed_guard(condition, holds);
        let value: Parsed<T> = part(self);
        self.guard = outer;
        value
    }

    /// The present guard, and that `condition` is `holds`.
    pub(super) fn narrowed_guard(&mut self, condition: NodeId, holds: bool) -> NodeId {
        let narrower: NodeId = if holds { condition } else { self.graph.apply(Operator::Not, &[condition]) };
        if self.graph[self.guard] == Node::Always {
            narrower
        } else {
            self.graph.apply(Operator::And, &[self.guard, narrower])
        }
    }

    fn logical(&mut self, symbol: &str, operator: Operator, next: Rule<'a>) -> Parsed<Placed> {
        let start: usize = self.position;
        next(self).and_then(|left| self.more_conditions((left, start), symbol, operator, next))
    }

    // The rest of each rule is a function of its own, so that an unoptimised build has room on its stack for the deepest formula.
    fn more_conditions(
        &mut self,
        (mut left, start): (Placed, usize),
        symbol: &str,
        operator: Operator,
        next: Rule<'a>,
    ) -> Parsed<Placed> {
        while self.eat(symbol) {
            let first: NodeId = self.truth(left)?;
            let right: Placed = self.guarded(first, operator == Operator::And, next)?;
            let second: NodeId = self.truth(right)?;
            left = (Operand::Truth(self.graph.apply(operator, &[first, second])), self.since(start));
        }
        Ok(left)
    }

    fn comparison(&mut self) -> Parsed<Placed> {
        let start: usize = self.position;
        self.sum().and_then(|left| self.compared(left, start))
    }

    fn compared(&mut self, left: Placed, start: usize) -> Parsed<Placed> {
        let Some((_, comparison, swaps, negates)) = COMPARISONS.into_iter().find(|row| self.eat(row.0))
        else {
            return Ok(left);
        };
        let first: NodeId = self.number(left)?;
        let right: Placed = self.sum()?;
        let second: NodeId = self.number(right)?;
        if COMPARISONS.iter().any(|row| self.symbol_at(self.position, row.0)) {
            return Err(SyntaxError::new(self.here(), "comparisons do not chain", "write `a < x && x < b`"));
        }
        let operands: [NodeId; 2] = if swaps { [second, first] } else { [first, second] };
        let node: NodeId = self.graph.apply(Operator::Compare(comparison), &operands);
        Ok((
            Operand::Truth(if negates { self.graph.apply(Operator::Not, &[node]) } else { node }),
            self.since(start),
        ))
    }

    fn sum(&mut self) -> Parsed<Placed> {
        self.left_to_right([("+", Operator::Add), ("-", Operator::Sub)], |parser| {
            parser.left_to_right([("*", Operator::Mul), ("/", Operator::Div)], Self::unary)
        })
    }

    fn left_to_right(&mut self, operators: [(&str, Operator); 2], next: Rule<'a>) -> Parsed<Placed> {
        let start: usize = self.position;
        next(self).and_then(|left| self.more_operands((left, start), operators, next))
    }

    fn more_operands(
        &mut self,
        (mut left, start): (Placed, usize),
        operators: [(&str, Operator); 2],
        next: Rule<'a>,
    ) -> Parsed<Placed> {
        while let Some((_, operator)) = operators.into_iter().find(|(symbol, _)| self.eat(symbol)) {
            let right: Placed = next(self)?;
            left = (self.combine(operator, &[], left, right)?, self.since(start));
        }
        Ok(left)
    }

    fn unary(&mut self) -> Parsed<Placed> {
        let start: usize = self.position;
        let operand: Operand = self.nested(|parser| {
            if parser.eat("-") {
                let inner: Placed = parser.unary()?;
                parser.negate(inner)
            } else if parser.eat("+") {
                Ok(parser.unary()?.0)
            } else if parser.eat("!") {
                let inner: Placed = parser.unary()?;
                let node: NodeId = parser.truth(inner)?;
                Ok(Operand::Truth(parser.graph.apply(Operator::Not, &[node])))
            } else {
                parser.power()
            }
        })?;
        Ok((operand, self.since(start)))
    }

    fn power(&mut self) -> Parsed<Operand> {
        self.postfix().and_then(|base| self.raised(base))
    }

    fn raised(&mut self, base: Placed) -> Parsed<Operand> {
        if !(self.eat("^") || self.eat("**")) {
            return Ok(base.0);
        }
        let exponent: Placed = self.unary()?;
        if self.is_euler(&base.0, &base.1) {
            let exponent: NodeId = self.number(exponent)?;
            return Ok(Operand::Number(self.graph.apply(Operator::Call(Function::Exp), &[exponent])));
        }
        self.combine(Operator::Pow, &[], base, exponent)
    }
}
