//! Operators and casts.

use mcr_symbolic::graph::{Comparison, NodeId, Operator};
use mcr_symbolic::routine::{External, Intrinsic};
use quote::ToTokens;
use syn::{BinOp, Expr, ExprBinary, ExprUnary, Type, UnOp};

use super::value::{Fragment, Integer, Known, Value};
use super::{At, Read, Reader, fault};
use crate::function::shape::{is_float, type_name};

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
        if !has_float && matches!(operator, BinOp::Div(_) | BinOp::Rem(_)) {
            return Err(fault(
                operator,
                "this may divide integers that vary",
                "cast both sides with `as f64`, or give floats their type; `enumerate` gives a count that does not vary",
            ));
        }
        let node: NodeId = self.on_numbers(operator, sides)?;
        Ok(match comparing(operator) {
            Some(_) => Value::Condition(node),
            None if has_float => Value::Number(node),
            None => Value::Whole(node),
        })
    }

    fn on_numbers(
        &mut self,
        operator: &BinOp,
        [(a, left), (b, right)]: [(&Value<'a>, At<'_>); 2],
    ) -> Read<NodeId> {
        let (a, b): (NodeId, NodeId) = (self.number(a, left)?, self.number(b, right)?);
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
                let node: NodeId = self.number(&value, &unary.expr)?;
                let negated: NodeId = self.graph().apply(Operator::Neg, &[node]);
                Ok(if value.is_float() { Value::Number(negated) } else { Value::Whole(negated) })
            }
            None => {
                let condition: NodeId = self.condition(&value, &unary.expr)?;
                let opposite: NodeId = self.graph().not(condition);
                Ok(self.truth_value(opposite))
            }
        }
    }

    /// `value as target`. Between floats that vary, it changes nothing.
    pub(super) fn cast(&mut self, value: &Value<'a>, target: &Type, at: At<'_>) -> Read<Value<'a>> {
        let whole_type: Option<&'static str> =
            type_name(target).and_then(|name| Integer::type_named(&name.to_string()));
        let to_float: bool = type_name(target).is_some_and(is_float);
        if let Some(whole) = value
            .as_integer()
            .filter(|_| whole_type.is_some())
            .and_then(|whole| Integer(whole.0, whole_type).checked())
        {
            return Ok(self.integer(whole));
        }
        if let Some(rust) = value.rust() {
            let rust: Fragment = Fragment::of(code!((#rust as #target)), [&rust]);
            let is_exact: bool = match value.known() {
                Known::Integer(Integer(whole, _)) => whole.unsigned_abs() <= 1 << f32::MANTISSA_DIGITS,
                Known::Float(_) => type_name(target).is_some_and(|name| name == "f64"),
                _ => false,
            };
            let result: Value<'a> = self.computed(rust, Known::Nothing);
            return if to_float {
                self.as_float(&result, if is_exact { value } else { &result }, at)
            } else {
                Ok(result)
            };
        }
        let node: NodeId = self.counted(value, at)?;
        match whole_type {
            None if to_float => Ok(Value::Number(node)),
            Some(_) if value.is_condition() => Ok(Value::Whole(node)),
            _ => Err(fault(
                at,
                "this cast of a value that varies would lose its derivative",
                "cast to `f64` or `f32` only; `floor()` and `trunc()` give whole numbers",
            )),
        }
    }

    /// A number, or a condition as 1 or 0.
    pub(super) fn counted(&mut self, value: &Value<'a>, at: At<'_>) -> Read<NodeId> {
        if !value.is_condition() {
            return self.number(value, at);
        }
        let (condition, [zero, one]) =
            (self.condition(value, at)?, [0, 1].map(|whole| self.graph().integer(whole)));
        Ok(self.graph().select(condition, one, zero))
    }

    /// `value`, now known to be the float that `equal` is.
    pub(super) fn as_float(&mut self, value: &Value<'a>, equal: &Value<'a>, at: At<'_>) -> Read<Value<'a>> {
        let node: NodeId = self.counted(equal, at)?;
        Ok(value.rust().map_or(Value::Number(node), |rust| self.fixed(rust, Known::Float(node))))
    }
}
