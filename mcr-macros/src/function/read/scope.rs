//! The names of local variables.

use std::collections::HashMap;

use proc_macro2::{Ident, TokenStream, TokenTree};
use syn::ext::IdentExt;

use super::{Read, Reader, Value};
use crate::source::hygiene;

#[derive(Clone)]
pub(super) enum Binding<'a> {
    Value(Value<'a>),
    /// A place in the store.
    Slot(usize),
    /// A closure's copy of such a variable.
    Captured(Value<'a>),
}

#[derive(Clone, Default)]
pub(super) struct Scope<'a> {
    /// Innermost last.
    bindings: HashMap<String, Vec<Binding<'a>>>,
    declared: Vec<String>,
}

/// Tells a `macro_rules!` macro's own `a` from its caller's.
pub(super) fn key(name: &Ident) -> String {
    format!("{} {}", name.unraw(), hygiene(name.span()))
}

impl<'a> Scope<'a> {
    pub(super) fn get(&self, name: &Ident) -> Option<&Binding<'a>> {
        self.bindings.get(&key(name))?.last()
    }

    pub(super) fn declare(&mut self, name: &Ident, binding: Binding<'a>) {
        self.bindings.entry(key(name)).or_default().push(binding);
        self.declared.push(key(name));
    }
}

impl<'a> Reader<'a> {
    pub(super) fn local(&self, name: &Ident) -> Option<Value<'a>> {
        Some(match self.scope.get(name)? {
            Binding::Value(value) | Binding::Captured(value) => value.clone(),
            Binding::Slot(slot) => self.store[*slot].clone(),
        })
    }

    pub(super) fn new_slot(&mut self, value: Value<'a>) -> usize {
        self.store.push(value);
        self.store.len() - 1
    }

    /// Runs `inside`, and forgets the variables that it declares.
    pub(super) fn scoped<T>(&mut self, inside: impl FnOnce(&mut Self) -> T) -> T {
        let (declared, slots): (usize, usize) = (self.scope.declared.len(), self.store.len());
        let result: T = inside(self);
        for key in self.scope.declared.split_off(declared) {
            self.scope.bindings.entry(key).or_default().pop();
        }
        self.store.truncate(slots);
        result
    }

    /// The present value of each variable that `code` names. Rust lets none change while a closure borrows it.
    pub(super) fn snapshot(&mut self, code: TokenStream) -> Read<Scope<'a>> {
        let (mut scope, mut pending): (Scope<'a>, Vec<TokenStream>) = (Scope::default(), vec![code]);
        while let Some(tokens) = pending.pop() {
            for tree in tokens {
                match tree {
                    TokenTree::Group(group) => pending.push(group.stream()),
                    TokenTree::Ident(name) if scope.get(&name).is_none() => {
                        let Some(value) = self.local(&name) else { continue };
                        let binding = if let Some(Binding::Value(_)) = self.scope.get(&name) {
                            Binding::Value
                        } else {
                            Binding::Captured
                        };
                        scope.declare(&name, binding(self.frozen(value, &name)?));
                    }
                    _ => {}
                }
            }
        }
        Ok(scope)
    }
}
