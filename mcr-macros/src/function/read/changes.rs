//! Which variables some code changes, and fixed code that changes fixed variables.

use std::collections::{BTreeMap, HashSet};
use std::rc::Rc;

use proc_macro2::Ident;
use syn::visit::{self, Visit};
use syn::{Expr, ExprBinary, ItemFn, Member};

use super::arithmetic::{assigning, untyped};
use super::scope::{Binding, key};
use super::value::{Fragment, Integer, Known, Value};
use super::{Read, Reader};

/// How the names of the usual methods that change their receiver begin.
#[rustfmt::skip]
const CHANGING: [&str; 36] = [
    "push", "pop", "insert", "remove", "extend", "clear", "sort", "reverse", "rotate", "fill", "copy_", "clone_from", "next", "retain", "swap",
    "iter_mut", "dedup", "truncate", "resize", "set", "random", "gen", "append", "drain", "nth", "split_off", "entry", "sample", "shuffle", "seed",
    "reseed", "advance", "update", "tick", "reset", "make_",
];

/// The usual methods that do not, even of a variable that something must change.
const READING: [&str; 9] =
    ["len", "is_empty", "iter", "get", "first", "last", "contains", "clone", "as_slice"];

/// The keys of the variables of `function` that are `mut` and that nothing is seen to change. Some method of theirs must.
pub(super) fn self_changing(function: &ItemFn) -> HashSet<String> {
    struct Mutable(HashSet<String>);
    impl Visit<'_> for Mutable {
        fn visit_pat_ident(&mut self, binding: &syn::PatIdent) {
            self.0.extend(binding.mutability.map(|_| key(&binding.ident)));
        }

        fn visit_expr(&mut self, expression: &Expr) {
            let (last, links): (&Expr, Vec<&ExprBinary>) = unchained(expression);
            links.into_iter().for_each(|link| self.visit_expr(&link.right));
            visit::visit_expr(self, last);
        }
    }
    let (mut mutable, mut effects): (Mutable, Effects<'_>) = (Mutable(HashSet::new()), Effects::default());
    mutable.visit_item_fn(function);
    effects.visit_block(&function.block);
    &mutable.0 - &effects.changed.into_iter().map(key).collect()
}

/// The leftmost operand of a long sum, and the links that lean on it. They are too deep for recursion.
fn unchained(mut expression: &Expr) -> (&Expr, Vec<&ExprBinary>) {
    let mut links: Vec<&ExprBinary> = Vec::new();
    while let Expr::Binary(link) = expression {
        links.push(link);
        expression = &link.left;
    }
    (expression, links)
}

/// The variable that a place lies in.
pub(super) fn root_name(place: &Expr) -> Option<&Ident> {
    match place {
        Expr::Path(path) => path.path.get_ident(),
        Expr::Paren(inner) => root_name(&inner.expr),
        Expr::Group(inner) => root_name(&inner.expr),
        Expr::Unary(inner) => root_name(&inner.expr),
        Expr::Index(part) => root_name(&part.expr),
        Expr::Field(part) => root_name(&part.base),
        _ => None,
    }
}

fn targets(left: &Expr) -> Vec<&Ident> {
    match left {
        Expr::Tuple(syn::ExprTuple { elems, .. }) | Expr::Array(syn::ExprArray { elems, .. }) => {
            elems.iter().flat_map(targets).collect()
        }
        _ => root_name(left).into_iter().collect(),
    }
}

/// The variables that `expression` itself assigns to, or lends for change.
pub(super) fn changed_by<'e>(expression: &'e Expr, self_changing: &HashSet<String>) -> Vec<&'e Ident> {
    match expression {
        Expr::Assign(assign) => targets(&assign.left),
        Expr::Binary(binary) if assigning(&binary.op).is_some() => targets(&binary.left),
        Expr::Reference(reference) if reference.mutability.is_some() => targets(&reference.expr),
        Expr::MethodCall(call) => {
            let (name, mut receivers): (String, Vec<&Ident>) =
                (call.method.to_string(), targets(&call.receiver));
            // A generator names its draws by their types.
            let is_usual: bool = CHANGING.iter().any(|start| name.starts_with(start))
                || name.ends_with("_mut")
                || ["f32", "f64", "bool"].contains(&name.as_str())
                || Integer::type_named(&name).is_some();
            let may_change: bool = !READING.contains(&name.as_str()) && !super::floats::is_method(&name);
            receivers.retain(|receiver| is_usual || may_change && self_changing.contains(&key(receiver)));
            receivers
        }
        _ => Vec::new(),
    }
}

/// What some code does to the code around it.
#[derive(Default)]
pub(super) struct Effects<'e> {
    changed: Vec<&'e Ident>,
    pub(super) may_leave: bool,
    self_changing: Rc<HashSet<String>>,
}

impl<'e> Visit<'e> for Effects<'e> {
    fn visit_expr(&mut self, whole: &'e Expr) {
        let (expression, links): (&'e Expr, Vec<&'e ExprBinary>) = unchained(whole);
        for link in links {
            self.changed.extend(assigning(&link.op).map(|_| targets(&link.left)).unwrap_or_default());
            self.visit_expr(&link.right);
        }
        self.changed.extend(changed_by(expression, &self.self_changing));
        self.may_leave |= matches!(
            expression,
            Expr::Return(_) | Expr::Break(_) | Expr::Continue(syn::ExprContinue { label: Some(_), .. })
        );
        visit::visit_expr(self, expression);
    }
}

impl<'a> Reader<'a> {
    pub(super) fn effects<'e>(&self, expression: &'e Expr) -> Effects<'e> {
        let mut effects: Effects<'e> =
            Effects { self_changing: self.self_changing.clone(), ..Effects::default() };
        effects.visit_expr(expression);
        effects
    }

    /// The slots that may change, directly or through a `&mut`.
    pub(super) fn slots(&self, effects: &Effects<'_>) -> Vec<usize> {
        let slot = |name: &&Ident| match (self.scope.get(name)?, self.local(name)?) {
            (_, Value::Place(place)) => Some(place.slot),
            (&Binding::Slot(slot), _) => Some(slot),
            _ => None,
        };
        effects
            .changed
            .iter()
            .filter_map(slot)
            .collect::<std::collections::BTreeSet<usize>>()
            .into_iter()
            .collect()
    }

    /// `expression` as a fixed value. It runs on copies of the fixed variables that it changes, which then take the
    /// values of those copies.
    pub(super) fn host(&mut self, expression: &Expr) -> Read<Value<'a>> {
        let fixed = |name: &Ident| match self.scope.get(name)? {
            &Binding::Slot(slot) => Some((slot, (name.clone(), self.typed(&self.store[slot])?))),
            _ => None,
        };
        let changed: BTreeMap<usize, (Ident, Fragment)> =
            self.effects(expression).changed.into_iter().filter_map(fixed).collect();
        let (names, before): (Vec<Ident>, Vec<Fragment>) = changed.values().cloned().unzip();
        let code: Fragment = self.capture(expression, &names)?;
        if changed.is_empty() {
            return Ok(self.fixed(code, Known::Nothing));
        }
        let is_untyped = |&slot: &usize| self.store[slot].as_integer().is_some_and(|whole| whole.1.is_none());
        if changed.keys().any(is_untyped)
            && ["<<=", "wrapping_", "rotate_"].iter().any(|sign| code.tokens.to_string().contains(sign))
        {
            return Err(untyped(expression));
        }
        let all = code!((match (#(::core::clone::Clone::clone(&#before),)*) { (#(mut #names,)*) => { #(let _ = &mut #names;)* (#code, #(#names,)*) } }));
        let all: Value<'a> =
            self.evaluated(self.fixed(Fragment::of(all, before.iter().chain([&code])), Known::Nothing));
        for (index, slot) in changed.into_keys().enumerate() {
            let after: Value<'a> = self.field(&all, &Member::from(index + 1), expression)?;
            self.store[slot] = self.like(&self.store[slot].clone(), after, expression)?;
        }
        self.field(&all, &Member::from(0), expression)
    }

    /// The code of `value`. The uses that told Rust the type of a float's literal are not copied with it.
    fn typed(&self, value: &Value<'a>) -> Option<Fragment> {
        let rust: Fragment = value.rust()?;
        Some(if self.is_single && value.is_float() {
            Fragment::of(code!(::core::convert::identity::<f32>(#rust)), [&rust])
        } else {
            rust
        })
    }

    /// The same if it depends on no variable, after a part of it was read. `before` is the store from before that.
    pub(super) fn host_instead(&mut self, expression: &Expr, before: Vec<Value<'a>>) -> Option<Value<'a>> {
        let after: Vec<Value<'a>> = std::mem::replace(&mut self.store, before);
        self.host(expression).map_err(|_| self.store = after).ok()
    }

    /// A fixed `value`, with what was known of the type of `model`.
    fn like(&mut self, model: &Value<'a>, value: Value<'a>, at: &Expr) -> Read<Value<'a>> {
        match model {
            Value::Array(models) => {
                let parts: Vec<Value<'a>> = self.split_whole(&value, models.len(), false, at)?;
                let parts: Vec<Value<'a>> = models
                    .iter()
                    .zip(parts)
                    .map(|(model, part)| self.like(model, part, at))
                    .collect::<Read<_>>()?;
                Ok(self.array(parts))
            }
            _ if model.is_float() => self.as_float(&value, &value, at),
            _ => Ok(value),
        }
    }
}
