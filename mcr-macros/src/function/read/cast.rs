//! Casts, and values that are known to be floats.

use mcr_symbolic::graph::NodeId;
use proc_macro2::{Ident, TokenStream};
use syn::Type;

use super::value::{Fragment, Integer, Known, Value};
use super::{At, Read, Reader, fault};
use crate::function::shape::{is_float, type_name};

impl<'a> Reader<'a> {
    /// `value as target`
    pub(super) fn cast(&mut self, value: &Value<'a>, target: &Type, at: At<'_>) -> Read<Value<'a>> {
        let convert = |value: &dyn quote::ToTokens| code!((#value as #target));
        if let Some(float) = type_name(target).filter(|name| is_float(name)) {
            return self.converted(value, float, convert, at);
        }
        let whole_type: Option<&'static str> =
            type_name(target).and_then(|name| Integer::type_named(&name.to_string()));
        if let Some(whole) =
            whole_type.and(value.as_integer()).and_then(|whole| Integer(whole.0, whole_type).checked())
        {
            return Ok(self.integer(whole));
        }
        if let Some(rust) = value.rust() {
            return Ok(self.computed(Fragment::of(convert(&rust), [&rust]), Known::Nothing));
        }
        if whole_type.is_some() && value.is_condition() {
            let (condition, [zero, one]) =
                (self.condition(value, at)?, [0, 1].map(|whole| self.integer(Integer(whole, whole_type))));
            return self.choose(condition, &one, &zero, at);
        }
        match whole_type.and_then(|_| self.twin_of(&[value], |names| convert(&names[0]))) {
            Some(twin) => Ok(self.only_twin(twin)),
            None => Err(fault(
                at,
                "this cast of a value that varies would lose its derivative",
                "cast to `f64` or `f32` only; `floor()` and `trunc()` give whole numbers",
            )),
        }
    }

    /// `value` as a `float`, which `convert` makes of it in Rust. A float that is converted is likely of the other size, so Rust's value counts
    /// and not the node's.
    pub(super) fn converted(
        &mut self,
        value: &Value<'a>,
        float: &Ident,
        convert: impl Fn(&dyn quote::ToTokens) -> TokenStream,
        at: At<'_>,
    ) -> Read<Value<'a>> {
        if let Some(rust) = value.rust() {
            let is_exact: bool = match value.known() {
                Known::Integer(Integer(whole, _)) => whole.unsigned_abs() <= 1 << f32::MANTISSA_DIGITS,
                Known::Float(_) => !self.is_double && float == "f64",
                _ => false,
            };
            let result: Value<'a> = self.computed(Fragment::of(convert(&rust), [&rust]), Known::Nothing);
            return self.as_float(&result, if is_exact { value } else { &result }, at);
        }
        if let Some(twin) = self.twin_of(&[value], |names| convert(&names[0])) {
            let node: NodeId = self.stand_in(value, at)?;
            let node: NodeId = self.twin_or(twin, node);
            return Ok(self.with_twin(node, Some(twin), true));
        }
        let node: NodeId = self.counted(value, at)?;
        Ok(if self.is_double && float == "f32" {
            Value::Single(self.narrowed(node))
        } else {
            Value::Number(node)
        })
    }

    /// `value`, which varies and has the type `float`.
    pub(super) fn typed_as(&mut self, value: &Value<'a>, float: &Ident, at: At<'_>) -> Read<Value<'a>> {
        let twin: Option<NodeId> =
            self.twin_of(&[value], |names| code!(::core::convert::identity::<#float>(#(#names)*)));
        if twin.is_none() && self.is_double && float == "f32" {
            return self.as_single(value, at).map(Value::Single);
        }
        self.number(value, at).map(|node| self.with_twin(node, twin, true))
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
        if value.is_float() && value.rust().is_none() {
            return Ok(value.peeled().clone());
        }
        let node: NodeId = self.counted(equal, at)?;
        Ok(value.rust().map_or(Value::Number(node), |rust| self.fixed(rust, Known::Float(node))))
    }
}
