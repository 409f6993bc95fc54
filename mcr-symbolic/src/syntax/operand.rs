//! What a part of a formula stands for, and operators over those kinds.

use std::rc::Rc;

use super::helper::Helper;
use super::parser::{Parsed, Parser};
use super::{SyntaxError, Tokens};
use crate::graph::{NodeId, Operator};

#[derive(Clone, Debug)]
pub(super) enum Operand {
    Number(NodeId),
    Truth(NodeId),
    Vector(Vec<NodeId>),
    /// A host value, which is a number or a truth value according to its use.
    Host(Tokens),
    /// What `let g(u) = …` binds. It is only ever called.
    Helper(Rc<Helper>),
}

/// An operand and where it was written.
pub(super) type Placed = (Operand, Tokens);

impl Parser<'_> {
    pub(super) fn number(&mut self, (operand, at): Placed) -> Parsed<NodeId> {
        match operand {
            Operand::Number(node) => Ok(node),
            Operand::Host(tokens) => {
                Ok(self.known_call(&tokens).unwrap_or_else(|| self.host_value(tokens, false)))
            }
            Operand::Truth(condition) if !self.may_be_rust && !self.is_predicate => {
                self.note_inexact("a condition", at);
                let [one, zero] = [1, 0].map(|whole| self.graph.integer(whole));
                Ok(self.graph.apply(Operator::Select, &[condition, one, zero]))
            }
            Operand::Helper(_) => Err(SyntaxError::new(
                at,
                "a helper needs its arguments",
                "write them in brackets after its name",
            )),
            Operand::Truth(_) => Err(SyntaxError::new(
                at,
                "expected a number, found a condition",
                "write `if condition { 1 } else { 0 }`",
            )),
            Operand::Vector(_) => Err(SyntaxError::new(
                at,
                "expected a number, found a vector",
                "take a component as in `v[0]`, or call `dot` or `norm`, which in a macro need a clause `use`",
            )),
        }
    }

    pub(super) fn truth(&mut self, (operand, at): Placed) -> Parsed<NodeId> {
        match operand {
            Operand::Truth(node) => Ok(node),
            Operand::Host(tokens) => Ok(self.host_value(tokens, true)),
            _ => Err(SyntaxError::new(
                at,
                "expected a condition",
                "compare two numbers, as in `x > 0`; a call gives a number",
            )),
        }
    }

    /// `operator` on `leading` and two operands, which for vectors works on each component.
    pub(super) fn combine(
        &mut self,
        operator: Operator,
        leading: &[NodeId],
        left: Placed,
        right: Placed,
    ) -> Parsed<Operand> {
        let alike: bool = matches!(operator, Operator::Add | Operator::Sub | Operator::Select);
        let pairs: Vec<[NodeId; 2]> = match (&left.0, &right.0) {
            (Operand::Vector(a), Operand::Vector(b)) if alike => {
                if a.len() != b.len() {
                    let message: String =
                        format!("these vectors have {} and {} components", a.len(), b.len());
                    return Err(SyntaxError::new(
                        left.1.start..right.1.end,
                        message,
                        "give both the same number",
                    ));
                }
                a.iter().zip(b).map(|(&a, &b)| [a, b]).collect()
            }
            (Operand::Vector(vector), _) if matches!(operator, Operator::Mul | Operator::Div) => {
                let factor: NodeId = self.number(right)?;
                vector.iter().map(|&component| [component, factor]).collect()
            }
            (_, Operand::Vector(vector)) if operator == Operator::Mul => {
                let factor: NodeId = self.number(left)?;
                vector.iter().map(|&component| [factor, component]).collect()
            }
            _ => {
                let at: Tokens = right.1.clone();
                let pair: [NodeId; 2] = [self.number(left)?, self.number(right)?];
                self.check_exact(operator, &pair, at)?;
                return Ok(Operand::Number(self.graph.apply(operator, &[leading, &pair].concat())));
            }
        };
        Ok(Operand::Vector(
            pairs.iter().map(|pair| self.graph.apply(operator, &[leading, pair].concat())).collect(),
        ))
    }

    pub(super) fn negate(&mut self, placed: Placed) -> Parsed<Operand> {
        if let Operand::Vector(vector) = &placed.0 {
            return Ok(Operand::Vector(
                vector.iter().map(|&node| self.graph.apply(Operator::Neg, &[node])).collect(),
            ));
        }
        let node: NodeId = self.number(placed)?;
        Ok(Operand::Number(self.graph.apply(Operator::Neg, &[node])))
    }
}
