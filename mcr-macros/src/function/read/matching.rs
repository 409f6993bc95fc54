//! `match`, `if let` and `let … else` on fixed values. Rust does the matching, and the arms may vary.

use mcr_symbolic::graph::NodeId;
use proc_macro2::TokenStream;
use quote::ToTokens;
use syn::{Expr, ExprLet, ExprMatch, Lit, Pat};

use super::pattern::{names_in, without_mut};
use super::value::{Fragment, Known, Value};
use super::{At, Read, Reader, fault};

impl<'a> Reader<'a> {
    /// `let` as a condition. Its names are declared in the present scope.
    pub(super) fn let_condition(&mut self, test: &'a ExprLet) -> Read<Value<'a>> {
        let value: Value<'a> = self.evaluate(&test.expr)?;
        self.matched(&test.pat, &value, &test.expr).map(|fits| self.truth_value(fits))
    }

    pub(super) fn let_else(&mut self, pattern: &'a Pat, value: &'a Expr, otherwise: &'a Expr) -> Read<()> {
        let (scope, matched) = (self.scope.clone(), self.evaluate(value)?);
        let fits: NodeId = self.matched(pattern, &matched, value)?;
        let (fails, bound): (NodeId, _) = (self.graph().not(fits), std::mem::replace(&mut self.scope, scope));
        self.only_if(fails, pattern, |reader| reader.evaluate(otherwise).map(drop))?;
        self.scope = bound;
        Ok(())
    }

    pub(super) fn choice(&mut self, choice: &'a ExprMatch) -> Read<Value<'a>> {
        let value: Value<'a> = self.evaluate(&choice.expr)?;
        let test = |reader: &mut Self, index: usize| -> Read<NodeId> {
            let fits: NodeId = reader.matched(&choice.arms[index].pat, &value, &choice.expr)?;
            // Rust has checked that the arms cover everything.
            Ok(if index + 1 == choice.arms.len() { reader.graph().truth(true) } else { fits })
        };
        self.first_of(choice.arms.len(), &choice.match_token, test, |reader, index| {
            reader.evaluate(&choice.arms[index].body)
        })
    }

    /// Whether `pattern` fits `value`. Its names are declared, for use where it does.
    fn matched(&mut self, pattern: &'a Pat, value: &Value<'a>, at: At<'_>) -> Read<NodeId> {
        if let Pat::Guard(guarded) = pattern {
            if !names_in(&guarded.pat).is_empty() && guarded.pat.to_token_stream().to_string().contains('|') {
                return Err(fault(
                    pattern,
                    "the macro cannot try a guard on each alternative",
                    "write an arm for each",
                ));
            }
            let (fits, mut holds): (NodeId, NodeId) = (self.matched(&guarded.pat, value, at)?, self.guard);
            self.only_if(fits, pattern, |reader| {
                reader.evaluate_condition(&guarded.guard).map(|condition| holds = condition)
            })?;
            return Ok(self.graph().and(fits, holds));
        }
        if let (Pat::Lit(syn::PatLit { lit: Lit::Int(literal), .. }), Some(whole)) =
            (pattern, value.as_integer())
        {
            return Ok(self.graph().truth(literal.base10_parse::<i128>()? == whole.0));
        }
        let hint: &str =
            "compare it with `if`; a pattern can take a constant, such as an `Option` or an enum";
        let rust: Fragment =
            value.rust().ok_or_else(|| fault(at, "a pattern cannot test a value that varies", hint))?;
        let (bindings, plain, runtime): (_, Pat, TokenStream) =
            (names_in(pattern), without_mut(pattern), self.runtime.clone());
        let names = bindings.iter().map(|binding| &binding.ident);
        let parts: TokenStream = code!((match #rust { #plain if true => ::core::option::Option::Some((#(#names,)*)), _ => ::core::option::Option::None }));
        let parts: Fragment = self
            .evaluated(self.fixed(Fragment::of(parts, [&rust]), Known::Nothing))
            .rust()
            .unwrap_or_default();
        let fits: NodeId =
            self.condition(&self.fixed(Fragment::of(code!(#parts.is_some()), [&parts]), Known::Nothing), at)?;
        let outer: NodeId = self.guard;
        self.guard = self.graph().and(outer, fits);
        let all: Value<'a> =
            self.fixed(Fragment::of(code!((*#runtime::present(&#parts))), [&parts]), Known::Nothing);
        self.declare_fields(&bindings, &all, pattern)?;
        self.guard = outer;
        Ok(fits)
    }
}
