//! Fixed values, and the pieces of Rust code that give them to the routine.

use std::rc::Rc;

use mcr_symbolic::graph::NodeId;
use mcr_symbolic::routine::{External, HostKind};
use proc_macro2::{Ident, Span, TokenStream};
use syn::spanned::Spanned;

use super::value::{Fixed, Fragment, Integer, Known, Value};
use super::{At, Read, Reader, fault};

/// Rust code that a node runs.
pub(crate) struct Piece {
    pub(crate) code: TokenStream,
    /// For a call, the callee's index of each number that is passed.
    pub(crate) variables: Vec<TokenStream>,
}

/// The size past which a fragment gets a name, so that copies of it stay short.
const LONGEST_COPIED: usize = 16;

/// The variable that holds `node` in generated code.
pub(crate) fn node_name(node: NodeId) -> Ident {
    Ident::new(&format!("v{}", node.index()), Span::mixed_site())
}

impl<'a> Reader<'a> {
    pub(super) fn fixed(&self, rust: Fragment, known: Known<'a>) -> Value<'a> {
        Value::Fixed(Rc::new(Fixed { rust, guard: self.guard, known }))
    }

    /// A fixed value whose evaluation cannot fail.
    pub(super) fn harmless(&mut self, rust: Fragment, known: Known<'a>) -> Value<'a> {
        Value::Fixed(Rc::new(Fixed { rust, guard: self.graph().truth(true), known }))
    }

    /// The result of an operation on fixed values.
    pub(super) fn computed(&mut self, rust: Fragment, known: Known<'a>) -> Value<'a> {
        let is_long: bool = rust.size > LONGEST_COPIED;
        let value: Value<'a> = self.fixed(rust, known);
        if is_long { self.evaluated(value) } else { value }
    }

    pub(super) fn integer(&mut self, integer: Integer) -> Value<'a> {
        self.harmless(integer.fragment(), Known::Integer(integer))
    }

    pub(super) fn index_value(&mut self, index: usize) -> Value<'a> {
        self.integer(Integer(index as i128, Some("usize")))
    }

    /// The `bool` that `condition` is.
    pub(super) fn truth_value(&mut self, condition: NodeId) -> Value<'a> {
        if self.body.routine.varies(condition) {
            return Value::Condition(condition);
        }
        let name: Ident = node_name(condition);
        self.harmless(Fragment::atom(code!(#name.certain), vec![condition]), Known::Flag(condition))
    }

    /// The same value, computed once, here, as `let` does.
    pub(super) fn evaluated(&mut self, value: Value<'a>) -> Value<'a> {
        match &value {
            Value::Fixed(fixed) if fixed.rust.size > 0 => {
                let object: NodeId = self.piece(&fixed.rust, fixed.guard, HostKind::Object);
                let (name, runtime): (Ident, &TokenStream) = (node_name(object), &self.runtime);
                let rust: Fragment = match self.body.routine.is_certain(fixed.guard) {
                    true => Fragment::atom(code!(#name), vec![object]),
                    false => Fragment::place(code!((*#runtime::present(&#name))), vec![object]),
                };
                Value::Fixed(Rc::new(Fixed { rust, ..**fixed }))
            }
            _ => value,
        }
    }

    /// Runs a statement that gives nothing to the result, such as a check of the constants.
    pub(super) fn discard(&mut self, value: &Value<'a>) {
        if let Value::Fixed(fixed) = value
            && matches!(fixed.known, Known::Nothing)
        {
            let effect: NodeId = self.piece(&fixed.rust, fixed.guard, HostKind::Effect);
            self.body.routine.add_effect(effect);
            // The same code may give another value after it.
            self.piece_ids.clear();
        }
    }

    /// The node that runs `rust` where `guard` holds. Equal numbers and conditions are one node. Objects are not,
    /// since they may be moved.
    pub(super) fn piece(&mut self, rust: &Fragment, guard: NodeId, kind: HostKind) -> NodeId {
        let next: usize = self.body.pieces.len();
        let piece: usize = match kind {
            HostKind::Object | HostKind::Effect => next,
            _ => *self.piece_ids.entry(rust.tokens.to_string()).or_insert(next),
        };
        if piece == next {
            self.body.pieces.push(Piece { code: rust.tokens.clone(), variables: Vec::new() });
        }
        self.body.routine.external(External::Host(piece, kind), &[&[guard], rust.needs.as_slice()].concat())
    }

    /// A call of a function of the runtime, whose errors are reported at `at`.
    fn reading(&self, function: &str, argument: &TokenStream, whole: &Fragment, at: At<'_>) -> Fragment {
        let span: Span = Span::mixed_site().located_at(at.span());
        let (runtime, function, value): (&TokenStream, Ident, Ident) =
            (&self.runtime, Ident::new(function, span), Ident::new("value", span));
        Fragment::of(code!(match #argument { #value => #runtime::#function(#value) }), [whole])
    }

    /// The node of a value that is used as a number.
    pub(super) fn number(&mut self, value: &Value<'a>, at: At<'_>) -> Read<NodeId> {
        Ok(match (value.peeled(), value.known()) {
            (&(Value::Number(node) | Value::Whole(node) | Value::Single(node)), _)
            | (_, Known::Float(node)) => node,
            (Value::Chosen(chosen), _) if chosen.is_float => chosen.node,
            (Value::Chosen(chosen), _) => self.twin_or(chosen.twin, chosen.node),
            (_, Known::Integer(Integer(whole, _))) => self.graph().double(whole as f64),
            (Value::Fixed(fixed), _) => {
                let rust: &Fragment = &fixed.rust;
                self.piece(&self.reading("number", &code!(&#rust), rust, at), fixed.guard, HostKind::Number)
            }
            (Value::Returned(call, place), _) => {
                let guard: NodeId =
                    if place.needs.is_empty() { self.graph().truth(true) } else { self.guard };
                let index: NodeId =
                    self.piece(&self.reading("index", &place.tokens, place, at), guard, HostKind::Index);
                self.body.routine.external(External::Returned(Vec::new()), &[*call, index])
            }
            (Value::Either(condition, sides), _) => {
                let (yes, no): (NodeId, NodeId) = (self.number(&sides[0], at)?, self.number(&sides[1], at)?);
                self.graph().select(*condition, yes, no)
            }
            (Value::Place(_), _) => {
                return Err(fault(at, "the macro cannot follow this `&mut`", "read its value with `*`"));
            }
            (Value::Unset, _) => self.graph().integer(0),
            (Value::Generated(_), _) => {
                return Err(fault(
                    at,
                    "the length of this is not known",
                    "give it its type first, as in `let v: [f64; 3] = …`",
                ));
            }
            _ => {
                return Err(fault(
                    at,
                    "expected a number",
                    "work on arrays element by element, and turn a condition into a number with `if`",
                ));
            }
        })
    }

    /// The numbers of a value, in order.
    pub(super) fn numbers(&mut self, value: &Value<'a>, at: At<'_>) -> Read<Vec<NodeId>> {
        let (Value::Array(parts) | Value::Tuple(parts)) = value.peeled() else {
            return Ok(vec![self.number(value, at)?]);
        };
        self.spend(parts.len(), at)?;
        Ok(parts.iter().map(|part| self.numbers(part, at)).collect::<Read<Vec<_>>>()?.concat())
    }

    /// The node of a value that is used as a condition.
    pub(super) fn condition(&mut self, value: &Value<'a>, at: At<'_>) -> Read<NodeId> {
        Ok(match (value.peeled(), value.known()) {
            (&Value::Condition(node), _) | (_, Known::Flag(node)) => node,
            (Value::Fixed(fixed), _) => self.piece(&fixed.rust, fixed.guard, HostKind::Flag),
            (Value::Either(condition, sides), _) => {
                let (yes, no): (NodeId, NodeId) =
                    (self.condition(&sides[0], at)?, self.condition(&sides[1], at)?);
                self.either_condition(*condition, yes, no)
            }
            (Value::Unset, _) => self.graph().truth(false),
            _ => {
                return Err(fault(
                    at,
                    "expected a condition",
                    "give the variable its type, as in `let mut found: bool = …`",
                ));
            }
        })
    }
}
