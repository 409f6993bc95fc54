//! The value of each kind of expression.

use mcr_symbolic::graph::NodeId;
use mcr_symbolic::limits::NESTING;
use syn::{Expr, ExprPath, ExprRange, Lit, RangeLimits};

use super::arithmetic::assigning;
use super::flow::Jump;
use super::value::{Fragment, Integer, Known, Value};
use super::{Read, Reader, fault};

impl<'a> Reader<'a> {
    pub(super) fn evaluate(&mut self, expression: &'a Expr) -> Read<Value<'a>> {
        self.spend(1, expression)?;
        // A level of brackets takes two of these.
        if self.depth > 2 * (NESTING + 1) {
            let message: String = format!("this is nested past the limit of {NESTING} levels");
            return Err(fault(
                expression,
                message,
                "name its parts with `let`, and write a loop for a recursion",
            ));
        }
        self.depth += 1;
        let value: Read<Value<'a>> = self.by_kind(expression);
        self.depth -= 1;
        value
    }

    pub(super) fn evaluate_all(
        &mut self,
        expressions: impl IntoIterator<Item = &'a Expr>,
    ) -> Read<Vec<Value<'a>>> {
        expressions.into_iter().map(|expression| self.evaluate(expression)).collect()
    }

    pub(super) fn evaluate_condition(&mut self, expression: &'a Expr) -> Read<NodeId> {
        let value: Value<'a> = self.evaluate(expression)?;
        self.condition(&value, expression)
    }

    fn by_kind(&mut self, expression: &'a Expr) -> Read<Value<'a>> {
        match expression {
            Expr::Paren(inner) => self.evaluate(&inner.expr),
            Expr::Group(inner) => self.evaluate(&inner.expr),
            Expr::Lit(literal) => Ok(self.literal(&literal.lit)),
            Expr::Path(path) => Ok(self.path(path)),
            Expr::Assign(syn::ExprAssign { left, .. }) if self.is_opaque(left) => self.other(expression),
            Expr::Binary(binary) if assigning(&binary.op).is_some() && self.is_opaque(&binary.left) => {
                self.other(expression)
            }
            Expr::Binary(binary) => self.binary_chain(binary),
            Expr::Unary(unary) => self.unary(unary),
            Expr::Cast(cast) => self.evaluate(&cast.expr).and_then(|value| self.cast(&value, &cast.ty, cast)),
            Expr::Reference(reference) if reference.mutability.is_some() => self.lent(&reference.expr),
            Expr::Reference(reference) => self.evaluate(&reference.expr).map(|value| self.borrowed(value)),
            Expr::Array(array) => self.elements(&array.elems).map(|elements| self.array(elements)),
            Expr::Tuple(tuple) => self.elements(&tuple.elems).map(Value::tuple),
            Expr::Repeat(repeat) => self.repeated(expression, repeat),
            // A variable is read after its index, which may change it.
            Expr::Index(index) if matches!(*index.expr, Expr::Path(_)) => self
                .evaluate_all([&*index.index, &*index.expr])
                .and_then(|both| self.element(&both[1], &both[0], index)),
            Expr::Index(index) => self
                .evaluate_all([&*index.expr, &*index.index])
                .and_then(|both| self.element(&both[0], &both[1], index)),
            Expr::Field(field) => {
                self.evaluate(&field.base).and_then(|base| self.field(&base, &field.member, field))
            }
            Expr::Range(range) => self.range(range),
            Expr::Assign(assign) => self.assign(assign),
            Expr::Block(block) if block.label.is_none() => self.block(&block.block),
            Expr::If(branch) => self.branch(branch),
            Expr::Let(test) => self.let_condition(test),
            Expr::Match(choice) => self.host(expression).or_else(|_| self.choice(choice)),
            Expr::ForLoop(repeat) => self.for_loop(expression, repeat),
            Expr::Return(leave) => self.jump(Jump::Return(leave.expr.as_deref()), leave),
            Expr::Break(leave) if leave.expr.is_none() => self.jump(Jump::Break(leave.label.as_ref()), leave),
            Expr::Continue(leave) => self.jump(Jump::Continue(leave.label.as_ref()), leave),
            Expr::Closure(closure) => self.closure(expression, closure),
            Expr::Call(call) => self.call(expression, call),
            Expr::MethodCall(call) => self.method_call(expression, call, None),
            Expr::Macro(call) => self.macro_call(&call.mac),
            _ => self.other(expression),
        }
    }

    /// A form that is allowed only where it depends on no variable.
    fn other(&mut self, expression: &'a Expr) -> Read<Value<'a>> {
        let (at, form, hint): (super::At<'_>, &str, &str) = match expression {
            Expr::While(repeat) => {
                (&repeat.while_token, "a `while` loop", "write `for` over a literal range, with `break`")
            }
            Expr::Loop(repeat) => {
                (&repeat.loop_token, "a `loop`", "write `for` over a literal range, with `break`")
            }
            Expr::Assign(_) | Expr::Binary(_) => (
                expression,
                "a change to a `Vec`, a struct or an array of unknown length",
                "hold values that vary in tuples, or in arrays such as `[0.0; 3]`",
            ),
            Expr::Struct(value) => {
                (&value.path, "a struct", "hold numbers that vary in variables, tuples or arrays")
            }
            _ => {
                (expression, "this expression", "write it with `let`, `if`, `for` and the methods of floats")
            }
        };
        self.host_or(
            expression,
            at,
            &format!("{form} cannot be differentiated where it involves a value that varies"),
            hint,
        )
    }

    fn literal(&mut self, literal: &Lit) -> Value<'a> {
        let (digits, suffix): (&str, &str) = match literal {
            Lit::Int(whole) => (whole.base10_digits(), whole.suffix()),
            Lit::Float(float) => (float.base10_digits(), float.suffix()),
            _ => ("", ""),
        };
        let float: Option<f64> = match suffix == "f32" || (suffix.is_empty() && self.is_single) {
            true => digits.parse::<f32>().ok().map(f64::from),
            false => digits.parse().ok(),
        };
        let known: Known<'a> =
            match (literal, float.filter(|float| float.is_finite()), digits.parse::<i128>()) {
                (Lit::Bool(flag), ..) => Known::Flag(self.graph().truth(flag.value)),
                (Lit::Int(_), _, Ok(whole)) if !suffix.starts_with('f') => {
                    Known::Integer(Integer(whole, Integer::type_named(suffix)))
                }
                (_, Some(float), _) => Known::Float(self.graph().double(float)),
                _ => Known::Nothing,
            };
        self.harmless(Fragment::atom(code!((#literal)), Vec::new()), known)
    }

    fn path(&mut self, path: &'a ExprPath) -> Value<'a> {
        let name = path.path.get_ident().filter(|_| path.qself.is_none());
        let declared: Option<Value<'a>> =
            name.and_then(|name| self.local(name).or_else(|| self.items.get(&name.to_string()).cloned()));
        declared
            .unwrap_or_else(|| self.harmless(Fragment::atom(code!((#path)), Vec::new()), Known::Path(path)))
    }

    fn elements(&mut self, expressions: impl IntoIterator<Item = &'a Expr>) -> Read<Vec<Value<'a>>> {
        Ok(self.evaluate_all(expressions)?.into_iter().map(|value| self.evaluated(value)).collect())
    }

    fn repeated(&mut self, whole: &'a Expr, repeat: &'a syn::ExprRepeat) -> Read<Value<'a>> {
        let Some(len) = self.evaluate(&repeat.len)?.as_index() else {
            return self.host_or(
                whole,
                &repeat.len,
                "a macro cannot see the value of this length",
                "write it as a number",
            );
        };
        self.spend(len, repeat)?;
        let element: Vec<Value<'a>> = self.elements([&*repeat.expr])?;
        Ok(self.array(vec![element[0].clone(); len]))
    }

    fn range(&mut self, range: &'a ExprRange) -> Read<Value<'a>> {
        let mut bound = |side: &'a Option<Box<Expr>>| -> Read<Option<(Fragment, Option<Integer>)>> {
            let Some(side) = side else { return Ok(None) };
            let value: Value<'a> = self.evaluate(side)?;
            let rust: Fragment = value.rust().ok_or_else(|| {
                fault(
                    side,
                    "a range cannot depend on a variable",
                    "loop over a fixed range, and leave rounds out with `if`",
                )
            })?;
            Ok(Some((rust, value.as_integer())))
        };
        let ((low, start), (high, end), limits) =
            (bound(&range.start)?.unzip(), bound(&range.end)?.unzip(), &range.limits);
        let rust: Fragment = Fragment::of(code!((#low #limits #high)), low.iter().chain(&high));
        if [start, end].contains(&Some(None)) {
            return Ok(self.fixed(rust, Known::Nothing));
        }
        let (start, end): (Option<Integer>, Option<Integer>) = (start.flatten(), end.flatten());
        let start: Option<Integer> =
            start.map(|start| Integer(start.0, start.1.or(end.and_then(|end| end.1))));
        let end: Option<i128> =
            end.map(|end| end.0.saturating_add(matches!(range.limits, RangeLimits::Closed(_)).into()));
        Ok(self.fixed(rust, Known::Range(start, end)))
    }
}
