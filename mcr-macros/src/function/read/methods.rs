//! Method calls, by the kind of their receiver.

use mcr_symbolic::graph::NodeId;
use proc_macro2::Ident;
use syn::{BinOp, Expr, ExprMethodCall, ExprRange, GenericArgument, RangeLimits, Type};

use super::parts::used_in_parts;
use super::value::{Fragment, Integer, Known, Value};
use super::{At, Read, Reader};
use crate::function::shape::type_name;

fn as_range(expression: &Expr) -> Option<&ExprRange> {
    match expression {
        Expr::Paren(inner) => as_range(&inner.expr),
        Expr::Group(inner) => as_range(&inner.expr),
        Expr::Range(range) => Some(range),
        _ => None,
    }
}

impl<'a> Reader<'a> {
    /// `expected` is the type of the variable that takes the result.
    pub(super) fn method_call(
        &mut self,
        whole: &'a Expr,
        call: &'a ExprMethodCall,
        expected: Option<&Type>,
    ) -> Read<Value<'a>> {
        let name: String = call.method.to_string();
        // What ends an iterator over fixed values runs fastest as it is written.
        if ["sum", "product", "fold", "count", "collect", "contains"].contains(&name.as_str())
            && let Ok(value) = self.host(whole)
        {
            return Ok(value);
        }
        match (name.as_str(), as_range(&call.receiver), call.args.first()) {
            ("contains", Some(range), Some(item)) => return self.contains(range, item),
            ("iter_mut" | "swap", ..) => {
                let before: Vec<Value<'a>> = self.store.clone();
                return self
                    .changing_method(call)
                    .or_else(|error| self.host_instead(whole, before).ok_or(error));
            }
            ("any" | "all", ..) if matches!(*call.receiver, Expr::Path(_)) => {
                return Err(used_in_parts(&call.receiver));
            }
            ("for_each", _, Some(Expr::Closure(body))) => return self.for_each(call, body),
            _ => {}
        }
        let (before, receiver): (Vec<Value<'a>>, Value<'a>) =
            (self.store.clone(), self.evaluate(&call.receiver)?);
        if matches!((receiver.peeled(), receiver.known()), (Value::Fixed(_), Known::Nothing | Known::Path(_)))
            && let Some(value) = self.host_instead(whole, before.clone())
        {
            return Ok(value);
        }
        let mut operands: Vec<Value<'a>> = vec![receiver];
        operands.extend(self.evaluate_all(&call.args)?);
        let written: Option<&Type> = match call.turbofish.as_ref().and_then(|generics| generics.args.first())
        {
            Some(GenericArgument::Type(written))
                if ["sum", "product", "collect"].contains(&name.as_str()) =>
            {
                Some(written)
            }
            _ => None,
        };
        let whole_type: Option<&'static str> =
            written.or(expected).and_then(type_name).and_then(|name| Integer::type_named(&name.to_string()));
        self.neutral = whole_type
            .filter(|_| name == "sum" || name == "product")
            .map(|_| self.integer(Integer((name == "product").into(), whole_type)));
        let Some(value) = self.method(&call.method, &operands, call)? else {
            self.store = before;
            let hint: &str = match name.as_str() {
                "reduce" | "max_by" | "min_by" => "write `fold`, as in `.fold(f64::NEG_INFINITY, f64::max)`",
                "push" | "copy_from_slice" | "fill" | "try_into" => {
                    "hold values that vary in an array, and assign to its elements"
                }
                _ => {
                    "use the methods of floats and iterators that the manual lists, or a free function with `#[mcr::differentiate]`"
                }
            };
            return self.host_or(
                whole,
                &call.method,
                &format!("`{name}` cannot be differentiated here"),
                hint,
            );
        };
        written.into_iter().try_fold(value, |value, written| self.annotated(value, written))
    }

    /// The method `method` of `operands[0]`, if the macro knows it.
    pub(super) fn method(
        &mut self,
        method: &Ident,
        operands: &[Value<'a>],
        at: At<'_>,
    ) -> Read<Option<Value<'a>>> {
        let name: &str = &method.to_string();
        let receiver: Value<'a> = self.loaded(&operands[0], at)?;
        if let Some(whole) = operands
            .iter()
            .map(Value::as_integer)
            .collect::<Option<Vec<Integer>>>()
            .and_then(|wholes| on_integers(name, &wholes))
        {
            return Ok(Some(self.integer(whole)));
        }
        match (name, receiver.peeled(), &operands[1..]) {
            ("clone" | "to_owned" | "to_vec", value, []) if !matches!(value, Value::Fixed(_)) => {
                return Ok(Some(value.clone()));
            }
            ("as_slice" | "as_ref", value @ Value::Array(_), []) => return Ok(Some(value.clone().shared())),
            ("split_at", Value::Array(elements), [middle])
                if middle.as_index().is_some_and(|middle| middle <= elements.len()) =>
            {
                let (first, second) = elements.split_at(middle.as_index().unwrap_or(0));
                return Ok(Some(Value::tuple(
                    [first, second].map(|part| Value::Array(part.to_vec().into()).shared()).into(),
                )));
            }
            ("as_flattened", Value::Array(rows), []) => {
                return Ok(flattened(rows).map(|elements| self.array(elements).shared()));
            }
            ("flatten", Value::Sequence(rows), []) => {
                let Value::Array(rows) = self.collected((**rows).clone(), at)? else { return Ok(None) };
                let Some(items) = flattened(&rows).map(|items| self.array(items)) else { return Ok(None) };
                return self.iterator_method("into_iter", &items, &[], at);
            }
            ("len", Value::Sequence(_), []) => return self.reduced("count", &receiver, &[], at),
            ("len", Value::Array(elements), []) => return Ok(Some(self.index_value(elements.len()))),
            ("map", Value::Array(elements), [function]) => {
                let mapped: Vec<Value<'a>> = elements
                    .iter()
                    .map(|element| self.invoke(function, vec![element.clone()], at))
                    .collect::<Read<_>>()?;
                return Ok(Some(self.array(mapped)));
            }
            ("windows" | "chunks" | "chunks_exact", Value::Array(elements), [size])
                if size.as_index().is_some_and(|size| size > 0) =>
            {
                let size: usize = size.as_index().unwrap_or(1);
                let slices: Vec<&[Value<'a>]> = match name {
                    "windows" => elements.windows(size).collect(),
                    "chunks" => elements.chunks(size).collect(),
                    _ => elements.chunks_exact(size).collect(),
                };
                self.spend(slices.len().saturating_mul(size), at)?;
                let items: Value<'a> = self.array(
                    slices.into_iter().map(|slice| Value::Array(slice.to_vec().into()).shared()).collect(),
                );
                return self.iterator_method("into_iter", &items, &[], at);
            }
            _ => {}
        }
        let rust: Option<Fragment> = Value::all_rust(operands).map(|parts| {
            let (receiver, arguments): (&Fragment, &[Fragment]) = (&parts[0], &parts[1..]);
            Fragment::of(code!(#receiver.#method(#(#arguments),*)), &parts)
        });
        let is_collection: bool = matches!(receiver.peeled(), Value::Array(_) | Value::Sequence(_))
            || matches!(receiver.known(), Known::Range(..));
        match if is_collection {
            None
        } else {
            self.float_method(name, &[std::slice::from_ref(&receiver), &operands[1..]].concat(), rust, at)?
        } {
            None => self.iterator_method(name, &receiver, &operands[1..], at),
            value => Ok(value),
        }
    }

    fn contains(&mut self, range: &'a ExprRange, item: &'a Expr) -> Read<Value<'a>> {
        let at_most: BinOp = BinOp::Le(Default::default());
        let before_end: BinOp = if matches!(range.limits, RangeLimits::Closed(_)) {
            at_most
        } else {
            BinOp::Lt(Default::default())
        };
        let mut part = |part: Option<&'a Expr>| {
            part.map(|part| self.evaluate(part).map(|value| (value, part))).transpose()
        };
        let (start, end, item) =
            (part(range.start.as_deref())?, part(range.end.as_deref())?, part(Some(item))?);
        let mut inside: NodeId = self.graph().truth(true);
        for (low, operator, high) in [(&start, at_most, &item), (&item, before_end, &end)] {
            let (Some(low), Some(high)) = (low, high) else { continue };
            let test: Value<'a> =
                self.binary(&operator, [(low.0.peeled(), low.1), (high.0.peeled(), high.1)])?;
            let holds: NodeId = self.condition(&test, range)?;
            inside = self.graph().and(inside, holds);
        }
        Ok(self.truth_value(inside))
    }
}

fn on_integers(name: &str, operands: &[Integer]) -> Option<Integer> {
    let value: i128 = match (name, &operands.iter().map(|whole| whole.0).collect::<Vec<i128>>()[..]) {
        ("abs", &[a]) => a.checked_abs()?,
        ("min", &[a, b]) => a.min(b),
        ("max", &[a, b]) => a.max(b),
        ("pow", &[a, b]) => a.checked_pow(b.try_into().ok()?)?,
        _ => return None,
    };
    Integer(value, operands[0].1).checked()
}

/// The items of each row in turn, if all are arrays.
fn flattened<'a>(rows: &[Value<'a>]) -> Option<Vec<Value<'a>>> {
    let items = |row: &Value<'a>| match (row, row.peeled()) {
        (Value::Array(elements), _) => Some(elements.to_vec()),
        (_, Value::Array(elements)) => Some(elements.iter().cloned().map(Value::shared).collect()),
        _ => None,
    };
    rows.iter().map(items).collect::<Option<Vec<_>>>().map(|rows| rows.concat())
}
