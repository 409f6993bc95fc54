//! Patterns and type annotations.

use mcr_symbolic::graph::NodeId;
use mcr_symbolic::limits::UNROLLED_ROUNDS;
use proc_macro2::Ident;
use syn::visit::{self, Visit};
use syn::visit_mut::VisitMut;
use syn::{Expr, Member, Pat, PatIdent, Type};

use super::scope::Binding;
use super::value::{Fixed, Fragment, Integer, Known, Value};
use super::{At, Read, Reader, fault};
use crate::function::shape::{Shape, literal_length, type_name};

/// The variables that `pattern` binds.
pub(super) fn names_in(pattern: &Pat) -> Vec<&PatIdent> {
    struct Names<'p>(Vec<&'p PatIdent>);
    impl<'p> Visit<'p> for Names<'p> {
        fn visit_pat_ident(&mut self, binding: &'p PatIdent) {
            self.0.extend((binding.ident != "None").then_some(binding));
            visit::visit_pat_ident(self, binding);
        }
    }
    let mut names: Names<'_> = Names(Vec::new());
    names.visit_pat(pattern);
    names.0
}

/// The pattern for Rust code that only passes its names on.
pub(super) fn without_mut(pattern: &Pat) -> Pat {
    struct WithoutMut;
    impl VisitMut for WithoutMut {
        fn visit_pat_ident_mut(&mut self, binding: &mut PatIdent) {
            binding.mutability = binding.mutability.filter(|_| binding.by_ref.is_some());
        }
    }
    let mut plain: Pat = pattern.clone();
    WithoutMut.visit_pat_mut(&mut plain);
    plain
}

impl<'a> Reader<'a> {
    /// Declares the variables of `pattern`.
    pub(super) fn bind(&mut self, pattern: &Pat, value: Value<'a>) -> Read<()> {
        match (pattern, &value) {
            (Pat::Wild(_), _) => Ok(()),
            (Pat::Paren(inner), _) => self.bind(&inner.pat, value),
            (Pat::Type(typed), _) => {
                self.annotated(value, &typed.ty).and_then(|value| self.bind(&typed.pat, value))
            }
            (Pat::Ident(binding), _) if binding.subpat.is_none() && binding.by_ref.is_none() => {
                self.declare(binding, value);
                Ok(())
            }
            (Pat::Reference(inner), _) => {
                self.dereferenced(&value, pattern).and_then(|value| self.bind(&inner.pat, value))
            }
            (_, Value::Fixed(fixed)) => self.bind_in_rust(pattern, &fixed.rust),
            (Pat::Tuple(syn::PatTuple { elems, .. }) | Pat::Slice(syn::PatSlice { elems, .. }), _) => {
                self.bind_parts(&Vec::from_iter(elems), &value, pattern)
            }
            _ => Err(fault(
                pattern,
                "this pattern cannot take a value that varies",
                "use names, tuples, arrays, `&`, `_` and `..`",
            )),
        }
    }

    fn declare(&mut self, binding: &PatIdent, value: Value<'a>) {
        let value: Value<'a> = self.evaluated(value);
        let can_change: bool = binding.mutability.is_some() || matches!(value, Value::Unset);
        let meaning: Binding<'a> =
            if can_change { Binding::Slot(self.new_slot(value)) } else { Binding::Value(value) };
        self.scope.declare(&binding.ident, meaning);
    }

    /// Lets Rust match a fixed value, whose type the macro cannot see.
    fn bind_in_rust(&mut self, pattern: &Pat, value: &Fragment) -> Read<()> {
        let (bindings, plain): (Vec<&PatIdent>, Pat) = (names_in(pattern), without_mut(pattern));
        let names = bindings.iter().map(|binding| &binding.ident);
        let all: Value<'a> = self
            .fixed(Fragment::of(code!((match #value { #plain => (#(#names,)*) })), [value]), Known::Nothing);
        let all: Value<'a> = self.evaluated(all);
        self.declare_fields(&bindings, &all, pattern)
    }

    pub(super) fn declare_fields(&mut self, bindings: &[&PatIdent], all: &Value<'a>, at: At<'_>) -> Read<()> {
        for (index, binding) in bindings.iter().enumerate() {
            if binding.by_ref.is_some() && binding.mutability.is_some() {
                return Err(fault(
                    binding,
                    "the macro cannot follow a `ref mut`",
                    "assign to the element by its index",
                ));
            }
            let part: Value<'a> = self.field(all, &Member::from(index), at)?;
            self.declare(binding, part);
        }
        Ok(())
    }

    fn bind_parts(&mut self, patterns: &[&Pat], value: &Value<'a>, whole: &Pat) -> Read<()> {
        let rest: Option<usize> = patterns.iter().position(|pattern| matches!(pattern, Pat::Rest(_)));
        let len: usize = match (value.peeled(), rest) {
            (Value::Array(parts) | Value::Tuple(parts), _) => parts.len(),
            (_, Some(rest)) if rest + 1 < patterns.len() => {
                return Err(fault(
                    whole,
                    "the length of this is not known",
                    "give it its type first, as in `let v: [f64; 3] = …`",
                ));
            }
            _ => patterns.len() - usize::from(rest.is_some()),
        };
        let parts: Vec<Value<'a>> = self.split(value, len, matches!(whole, Pat::Tuple(_)), whole)?;
        let (first, last): (&[&Pat], &[&Pat]) =
            rest.map_or((patterns, &[]), |rest| (&patterns[..rest], &patterns[rest + 1..]));
        for (pattern, part) in first.iter().zip(&parts).chain(last.iter().rev().zip(parts.iter().rev())) {
            let part: Value<'a> =
                if matches!(value, Value::Shared(_)) { self.borrowed(part.clone()) } else { part.clone() };
            if matches!(value, Value::Place(_)) {
                return Err(fault(
                    whole,
                    "the macro cannot follow a `&mut` into a pattern",
                    "index the array itself",
                ));
            }
            self.bind(pattern, part)?;
        }
        Ok(())
    }

    /// The elements of `value`, which takes the place of an array of `len`. A slice or a `Vec` may have another length.
    pub(super) fn split_whole(
        &mut self,
        value: &Value<'a>,
        len: usize,
        is_tuple: bool,
        at: At<'_>,
    ) -> Read<Vec<Value<'a>>> {
        match value.peeled() {
            Value::Array(elements) if elements.len() != len => {
                return Err(fault(
                    at,
                    "this changes the length of an array that varies",
                    "give each length a variable of its own",
                ));
            }
            Value::Fixed(fixed) if !is_tuple => {
                let (rust, runtime): (&Fragment, _) = (&fixed.rust, &self.runtime);
                let check: Fragment = Fragment::of(code!(#runtime::same_length(#rust.len(), #len)), [rust]);
                self.discard(&Value::Fixed(
                    Fixed { rust: check, guard: fixed.guard, known: Known::Nothing }.into(),
                ));
            }
            _ => {}
        }
        self.split(value, len, is_tuple, at)
    }

    /// The first `len` fields or elements of `value`.
    pub(super) fn split(
        &mut self,
        value: &Value<'a>,
        len: usize,
        is_tuple: bool,
        at: At<'_>,
    ) -> Read<Vec<Value<'a>>> {
        self.spend(len, at)?;
        let value: Value<'a> = self.evaluated(value.clone());
        let part = |index: usize| -> Read<Value<'a>> {
            if is_tuple {
                return self.field(&value, &Member::from(index), at);
            }
            let index: Value<'a> = self.index_value(index);
            self.element(&value, &index, at)
        };
        (0..len).map(part).collect()
    }

    pub(super) fn shape(&self, written: &Type) -> Option<Shape> {
        let declared = |length: &Expr| -> Option<usize> {
            let Expr::Path(path) = length else { return None };
            self.items.get(&path.path.get_ident()?.to_string())?.as_index()
        };
        Shape::of(written, &|length| literal_length(length).or_else(|| declared(length))).ok().flatten()
    }

    /// A constant parameter. A short array of floats is taken apart, so that loops over it are written out.
    pub(super) fn constant(&mut self, value: Value<'a>, written: &Type) -> Read<Value<'a>> {
        match self.shape(written).filter(|shape| shape.count() <= UNROLLED_ROUNDS) {
            Some(shape) => self.conform(value, &shape, written),
            None => Ok(value),
        }
    }

    /// `value`, now known to have the type `written`.
    pub(super) fn annotated(&mut self, value: Value<'a>, written: &Type) -> Read<Value<'a>> {
        let name: String = type_name(written).map(Ident::to_string).unwrap_or_default();
        let value: Value<'a> = match (&value, value.as_integer().zip(Integer::type_named(&name))) {
            (_, Some((whole, name))) => return Ok(self.integer(Integer(whole.0, Some(name)))),
            (Value::Array(parts) | Value::Tuple(parts), _) if self.shape(written).is_none() => {
                return self.annotated_parts(&value, parts, written);
            }
            (Value::Fixed(fixed), _) => {
                let rust: &Fragment = &fixed.rust;
                self.fixed(
                    Fragment::of(code!(::core::convert::identity::<#written>(#rust)), [rust]),
                    fixed.known,
                )
            }
            (Value::Chosen(_) | Value::Either(..), _) if Integer::type_named(&name).is_some() => {
                let twin: Option<NodeId> =
                    self.twin_of(&[&value], |names| code!(::core::convert::identity::<#written>(#(#names)*)));
                self.stand_in(&value, written).map(|node| self.with_twin(node, twin, false))?
            }
            _ => value,
        };
        if matches!(value, Value::Sequence(_))
            && ["Set", "Map", "Heap"].iter().any(|kind| name.ends_with(kind))
        {
            return Err(fault(written, "the macro cannot follow this collection", "collect into a `Vec`"));
        }
        if name == "bool" && !matches!(value, Value::Unset) {
            return self.condition(&value, written).map(|condition| self.truth_value(condition));
        }
        match self.shape(written) {
            Some(shape) if !matches!(value, Value::Fixed(_)) || shape.count() <= self.unrolled_rounds => {
                self.conform(value, &shape, written)
            }
            _ => Ok(value),
        }
    }

    fn annotated_parts(&mut self, whole: &Value<'a>, parts: &[Value<'a>], written: &Type) -> Read<Value<'a>> {
        let types: Vec<&Type> = match written {
            Type::Array(array) => vec![&array.elem; parts.len()],
            Type::Tuple(tuple) => tuple.elems.iter().collect(),
            _ => return Ok(whole.clone()),
        };
        self.spend(parts.len(), written)?;
        let parts: Vec<Value<'a>> = parts
            .iter()
            .zip(types)
            .map(|(part, written)| self.annotated(part.clone(), written))
            .collect::<Read<_>>()?;
        Ok(if matches!(whole, Value::Tuple(_)) { Value::tuple(parts) } else { self.array(parts) })
    }

    /// `value`, taken apart into the floats of `shape`.
    pub(super) fn conform(&mut self, value: Value<'a>, shape: &Shape, at: At<'_>) -> Read<Value<'a>> {
        match (shape, &value) {
            (_, Value::Unset) => Ok(value),
            (Shape::Float(name), Value::Fixed(fixed)) => {
                let rust: &Fragment = &fixed.rust;
                let typed: Fragment = Fragment {
                    size: rust.size,
                    ..Fragment::of(code!(::core::convert::identity::<#name>(#rust)), [rust])
                };
                let typed: Value<'a> = self.fixed(typed, Known::Nothing);
                self.as_float(&typed, if value.is_float() { &value } else { &typed }, at)
            }
            (Shape::Float(name), _) => self.typed_as(&value, name, at),
            (Shape::Shared(inner), _) => {
                let target: Value<'a> = self.dereferenced(&value, at)?;
                self.conform(target, inner, at).map(Value::shared)
            }
            (Shape::Array(element, len), _) => {
                let elements: Vec<Value<'a>> = self.split(&value, *len, false, at)?;
                let elements: Vec<Value<'a>> =
                    elements.into_iter().map(|part| self.conform(part, element, at)).collect::<Read<_>>()?;
                Ok(self.array(elements))
            }
            (Shape::Tuple(shapes), _) => {
                let parts: Vec<Value<'a>> = self.split(&value, shapes.len(), true, at)?;
                parts
                    .into_iter()
                    .zip(shapes)
                    .map(|(part, shape)| self.conform(part, shape, at))
                    .collect::<Read<_>>()
                    .map(Value::tuple)
            }
        }
    }
}
