//! Operators.

use mcr_symbolic::graph::{Comparison, NodeId, Operator};
use mcr_symbolic::routine::{External, Intrinsic};
use proc_macro2::Ident;
use quote::ToTokens;
use syn::{BinOp, Expr, ExprBinary, ExprUnary, UnOp};

use super::value::{Fragment, Integer, Known, Value};
use super::{At, Read, Reader, fault};

/// The operator of a compound assignment, such as `+` for `+=`.
pub(super) fn assigning(operator: &BinOp) -> Option<BinOp> {
    use BinOp::*;
    Some(match operator {
        AddAssign(_) => Add(Default::default()),
        SubAssign(_) => Sub(Default::default()),
        MulAssign(_) => Mul(Default::default()),
        DivAssign(_) => Div(Default::default()),
        RemAssign(_) => Rem(Default::default()),
        BitXorAssign(_) => BitXor(Default::default()),
        BitAndAssign(_) => BitAnd(Default::default()),
        BitOrAssign(_) => BitOr(Default::default()),
        ShlAssign(_) => Shl(Default::default()),
        ShrAssign(_) => Shr(Default::default()),
        _ => return None,
    })
}

/// A comparison, whether it swaps its operands, and whether it negates its result.
fn comparing(operator: &BinOp) -> Option<(Comparison, bool, bool)> {
    Some(match operator {
        BinOp::Lt(_) => (Comparison::Less, false, false),
        BinOp::Gt(_) => (Comparison::Less, true, false),
        BinOp::Le(_) => (Comparison::AtMost, false, false),
        BinOp::Ge(_) => (Comparison::AtMost, true, false),
        BinOp::Eq(_) => (Comparison::Equal, false, false),
        BinOp::Ne(_) => (Comparison::Equal, false, true),
        _ => return None,
    })
}

fn on_integers(operator: &BinOp, Integer(a, first): Integer, Integer(b, second): Integer) -> Option<Integer> {
    let value: i128 = match operator {
        BinOp::Add(_) => a.checked_add(b)?,
        BinOp::Sub(_) => a.checked_sub(b)?,
        BinOp::Mul(_) => a.checked_mul(b)?,
        BinOp::Div(_) => a.checked_div(b)?,
        BinOp::Rem(_) => a.checked_rem(b)?,
        BinOp::BitAnd(_) => a & b,
        BinOp::BitOr(_) => a | b,
        BinOp::BitXor(_) => a ^ b,
        BinOp::Shl(_) => {
            return Integer(a.checked_mul(2i128.checked_pow(b.try_into().ok()?)?)?, first).checked();
        }
        BinOp::Shr(_) => return Some(Integer(a.checked_shr(b.try_into().ok()?)?, first)),
        _ => return None,
    };
    Integer(value, first.or(second)).checked()
}

pub(super) fn untyped(at: At<'_>) -> syn::Error {
    fault(
        at,
        "this depends on the type of an integer, which the macro cannot see",
        "write the type, as in `1_u64`",
    )
}

impl<'a> Reader<'a> {
    /// `a + b + c + …` leans to the left, and is read without recursion.
    pub(super) fn binary_chain(&mut self, last: &'a ExprBinary) -> Read<Value<'a>> {
        if let Some(operator) = assigning(&last.op) {
            return self.assign_with(&operator, last);
        }
        let mut chain: Vec<&'a ExprBinary> = vec![last];
        while let Expr::Binary(earlier) = &*chain[chain.len() - 1].left {
            chain.push(earlier);
        }
        let mut value: Value<'a> = self.evaluate(&chain[chain.len() - 1].left)?;
        for link in chain.into_iter().rev() {
            value = match link.op {
                BinOp::And(_) | BinOp::Or(_) => self.lazy(&value, link)?,
                _ => {
                    let right: Value<'a> = self.evaluate(&link.right)?;
                    self.binary(&link.op, [(&value, &link.left), (&right, &link.right)])?
                }
            };
        }
        Ok(value)
    }

    /// `&&` or `||`, whose right side is reached only where the left does not decide.
    fn lazy(&mut self, left: &Value<'a>, link: &'a ExprBinary) -> Read<Value<'a>> {
        let (first, is_and): (NodeId, bool) =
            (self.condition(left, &link.left)?, matches!(link.op, BinOp::And(_)));
        let goes_on: NodeId = if is_and { first } else { self.graph().not(first) };
        let mut second: NodeId = first;
        self.only_if(goes_on, link, |reader| {
            reader.evaluate_condition(&link.right).map(|condition| second = condition)
        })?;
        let result: NodeId =
            if is_and { self.graph().and(first, second) } else { self.graph().or(first, second) };
        Ok(self.truth_value(result))
    }

    pub(super) fn binary(&mut self, operator: &BinOp, sides: [(&Value<'a>, At<'_>); 2]) -> Read<Value<'a>> {
        let [(a, left), (b, right)] = sides;
        if let Some((first, second)) = a.as_integer().zip(b.as_integer()) {
            if let Some(result) = on_integers(operator, first, second) {
                return Ok(self.integer(result));
            }
            if first.1.is_none() && matches!(operator, BinOp::Shl(_)) {
                return Err(untyped(left));
            }
            if let Some((comparison, swaps, negates)) = comparing(operator) {
                let order: std::cmp::Ordering =
                    if swaps { second.0.cmp(&first.0) } else { first.0.cmp(&second.0) };
                let holds: bool = if order.is_eq() {
                    comparison != Comparison::Less
                } else {
                    order.is_lt() && comparison != Comparison::Equal
                };
                let result: NodeId = self.graph().truth(holds != negates);
                return Ok(self.truth_value(result));
            }
        }
        if a.is_condition() || b.is_condition() {
            let conditions: [NodeId; 2] = [self.condition(a, left)?, self.condition(b, right)?];
            return self.on_conditions(operator, conditions);
        }
        let has_float: bool = a.is_float() || b.is_float();
        if let Some((first, second)) = a.rust().and_then(|first| Some((first, b.rust()?))) {
            let is_arithmetic: bool = has_float && comparing(operator).is_none();
            let node: Option<NodeId> = is_arithmetic.then(|| self.on_numbers(operator, sides).ok()).flatten();
            return Ok(self.computed(
                Fragment::of(code!((#first #operator #second)), [&first, &second]),
                node.map_or(Known::Nothing, Known::Float),
            ));
        }
        self.on_varying(operator, sides)
    }

    fn on_varying(&mut self, operator: &BinOp, sides: [(&Value<'a>, At<'_>); 2]) -> Read<Value<'a>> {
        let [(a, left), (b, right)] = sides;
        let (has_float, is_single): (bool, bool) =
            (a.is_float() || b.is_float(), a.is_single() || b.is_single());
        let twin: Option<NodeId> = self.twin_of(&[a, b], |names| {
            let (first, second): (&Ident, &Ident) = (&names[0], &names[1]);
            code!((#first #operator #second))
        });
        let is_alike: bool = comparing(operator).is_some()
            || matches!(operator, BinOp::Add(_) | BinOp::Sub(_) | BinOp::Mul(_));
        match twin {
            _ if has_float || is_alike => {}
            Some(twin) => return Ok(self.only_twin(twin)),
            None if matches!(operator, BinOp::Div(_) | BinOp::Rem(_)) => {
                return Err(fault(
                    operator,
                    "this may divide integers that vary",
                    "give the type of the sum or product, as in `sum::<u64>()`, or of the floats",
                ));
            }
            None => {}
        }
        let mut node_of = |side: &Value<'a>, at: At<'_>| match twin {
            _ if is_single => self.as_single(side, at),
            Some(_) if !has_float => self.stand_in(side, at),
            _ => self.number(side, at),
        };
        let nodes: [NodeId; 2] = [node_of(a, left)?, node_of(b, right)?];
        let node: NodeId = self.on_nodes(operator, nodes)?;
        Ok(match (comparing(operator), twin) {
            (Some(_), Some(twin)) => Value::Condition(self.twin_condition_or(twin, node)),
            (Some(_), _) => Value::Condition(node),
            (None, _) if is_single => Value::Single(self.narrowed(node)),
            (None, _) => self.with_twin(node, twin, has_float),
        })
    }

    fn on_numbers(
        &mut self,
        operator: &BinOp,
        [(a, left), (b, right)]: [(&Value<'a>, At<'_>); 2],
    ) -> Read<NodeId> {
        let nodes: [NodeId; 2] = [self.number(a, left)?, self.number(b, right)?];
        self.on_nodes(operator, nodes)
    }

    fn on_nodes(&mut self, operator: &BinOp, [a, b]: [NodeId; 2]) -> Read<NodeId> {
        if let Some((comparison, swaps, negates)) = comparing(operator) {
            let node: NodeId = if swaps {
                self.graph().compare(b, comparison, a)
            } else {
                self.graph().compare(a, comparison, b)
            };
            return Ok(if negates { self.graph().not(node) } else { node });
        }
        let operator: Operator = match operator {
            BinOp::Add(_) => Operator::Add,
            BinOp::Sub(_) => Operator::Sub,
            BinOp::Mul(_) => Operator::Mul,
            BinOp::Div(_) => Operator::Div,
            BinOp::Rem(_) => {
                return Ok(self.body.routine.external(External::Intrinsic(Intrinsic::Remainder), &[a, b]));
            }
            _ => {
                return Err(fault(
                    operator,
                    format!("`{}` has no derivative", operator.to_token_stream()),
                    "write a power as `x.powi(2)` or `x.powf(y)`",
                ));
            }
        };
        Ok(self.graph().apply(operator, &[a, b]))
    }

    fn on_conditions(&mut self, operator: &BinOp, [a, b]: [NodeId; 2]) -> Read<Value<'a>> {
        let opposite: NodeId = self.graph().not(b);
        let result: NodeId = match operator {
            BinOp::BitAnd(_) => self.graph().and(a, b),
            BinOp::BitOr(_) => self.graph().or(a, b),
            BinOp::Eq(_) => self.either_condition(a, b, opposite),
            BinOp::Ne(_) | BinOp::BitXor(_) => self.either_condition(a, opposite, b),
            _ => {
                return Err(fault(
                    operator,
                    "conditions cannot be ordered here",
                    "combine them with `&&`, `||`, `!` and `==`",
                ));
            }
        };
        Ok(self.truth_value(result))
    }

    pub(super) fn unary(&mut self, unary: &'a ExprUnary) -> Read<Value<'a>> {
        let (value, operator): (Value<'a>, &UnOp) = (self.evaluate(&unary.expr)?, &unary.op);
        let is_minus: bool = matches!(operator, UnOp::Neg(_));
        let known: Known<'a> = match (operator, value.known()) {
            (UnOp::Deref(_), _) => return self.dereferenced(&value, unary),
            (_, Known::Integer(Integer(whole, name))) if is_minus => {
                return Ok(self.integer(Integer(-whole, name)));
            }
            (_, Known::Integer(Integer(_, None))) => return Err(untyped(unary)),
            (_, Known::Float(node)) => Known::Float(self.graph().apply(Operator::Neg, &[node])),
            _ => Known::Nothing,
        };
        match value.rust().filter(|_| !value.is_condition()) {
            Some(rust) => Ok(self.computed(Fragment::of(code!((#operator #rust)), [&rust]), known)),
            None if is_minus => {
                let twin: Option<NodeId> = self.twin_of(&[&value], |names| code!((-#(#names)*)));
                let node: NodeId =
                    self.operand_nodes(&[&value], twin.is_some() && !value.is_float(), &unary.expr)?[0];
                let negated: NodeId = self.graph().apply(Operator::Neg, &[node]);
                Ok(if value.is_single() {
                    Value::Single(negated)
                } else {
                    self.with_twin(negated, twin, value.is_float())
                })
            }
            None => {
                let condition: NodeId = self.condition(&value, &unary.expr)?;
                let opposite: NodeId = self.graph().not(condition);
                Ok(self.truth_value(opposite))
            }
        }
    }
}
