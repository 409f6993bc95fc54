//! Values that a variable only *chooses*, as in `if x > 0.0 { a } else { b }`.
//!
//! The macro cannot see whether such a value is a `u64` or an `f32`, and the routine's numbers would round it. So it has a *twin*: the same
//! arithmetic in Rust, as an `Option`. That is `None` only where intervals leave a branch open, and the node stands in for it there.

use std::rc::Rc;

use mcr_symbolic::graph::{NodeId, Operator};
use mcr_symbolic::routine::{External, HostKind, Intrinsic};
use proc_macro2::{Ident, Span, TokenStream};

use super::value::{Fragment, Integer, Known, Value};
use super::{At, Read, Reader, node_name};

/// A value with a twin.
pub(super) struct Chosen {
    pub(super) node: NodeId,
    /// The host object that holds the `Option`.
    pub(super) twin: NodeId,
    /// Whether it is a float for certain. Its node then has the better precision, and the twin serves only casts.
    pub(super) is_float: bool,
}

fn named(node: NodeId) -> Fragment {
    let name: Ident = node_name(node);
    Fragment::atom(code!(#name), vec![node])
}

/// The twin of the side that `condition` chooses.
fn choice(condition: NodeId, yes: &Fragment, no: &Fragment) -> Fragment {
    let test: Fragment = named(condition);
    let code: TokenStream = code!((if #test.certain { #yes } else if #test.possible { ::core::option::Option::None } else { #no }));
    Fragment::of(code, [&test, yes, no])
}

impl Value<'_> {
    /// The code of its twin, if it is a number that no variable enters but through branches.
    pub(super) fn twin(&self) -> Option<Fragment> {
        match self.peeled() {
            Value::Chosen(chosen) => Some(named(chosen.twin)),
            Value::Either(condition, sides) => Some(choice(*condition, &sides[0].twin()?, &sides[1].twin()?)),
            Value::Fixed(fixed) if !self.is_condition() => {
                let rust: &Fragment = &fixed.rust;
                Some(Fragment::of(code!(::core::option::Option::Some(#rust.__mcr_copied())), [rust]))
            }
            _ => None,
        }
    }
}

impl<'a> Reader<'a> {
    /// The host object of an `Option`, which is `None` where this code is not reached.
    pub(super) fn optional(&mut self, option: &Fragment) -> NodeId {
        let (guard, always): (Fragment, NodeId) = (named(self.guard), self.graph().truth(true));
        let code: TokenStream = code!(if #guard.possible { #option } else { ::core::option::Option::None });
        self.uncounted_nodes += 1;
        self.piece(&Fragment::of(code, [&guard, option]), always, HostKind::Object)
    }

    /// The twin of what `operation` makes of `operands`, if they all have one.
    pub(super) fn twin_of(
        &mut self,
        operands: &[&Value<'a>],
        operation: impl FnOnce(&[Ident]) -> TokenStream,
    ) -> Option<NodeId> {
        let twins: Vec<Fragment> = operands.iter().map(|operand| operand.twin()).collect::<Option<_>>()?;
        let names: Vec<Ident> = (0..twins.len())
            .map(|place| Ident::new(&format!("operand_{place}"), Span::mixed_site()))
            .collect();
        let result: TokenStream = operation(&names);
        let code: TokenStream = code!(match (#(#twins,)*) {
            (#(::core::option::Option::Some(#names),)*) => ::core::option::Option::Some(#result),
            _ => ::core::option::Option::None,
        });
        Some(self.optional(&Fragment::of(code, &twins)))
    }

    /// The number `node`, with its twin if it has one.
    pub(super) fn with_twin(&self, node: NodeId, twin: Option<NodeId>, is_float: bool) -> Value<'a> {
        match twin {
            Some(twin) => Value::Chosen(Rc::new(Chosen { node, twin, is_float })),
            None if is_float => Value::Number(node),
            None => Value::Whole(node),
        }
    }

    /// The result of an operation that only Rust can do. Where a branch is left open, it may be any number.
    pub(super) fn only_twin(&mut self, twin: NodeId) -> Value<'a> {
        let input: NodeId = self.body.routine.inputs[0];
        let unknown: NodeId = self.body.routine.external(External::Intrinsic(Intrinsic::Unknown), &[input]);
        self.with_twin(unknown, Some(twin), false)
    }

    /// The number `yes` where `condition` holds, and `no` elsewhere.
    pub(super) fn choose(
        &mut self,
        condition: NodeId,
        yes: &Value<'a>,
        no: &Value<'a>,
        at: At<'_>,
    ) -> Read<Value<'a>> {
        if yes.is_single() || no.is_single() {
            let (yes, no): (NodeId, NodeId) = (self.as_single(yes, at)?, self.as_single(no, at)?);
            return Ok(Value::Single(self.graph().select(condition, yes, no)));
        }
        let twin: Option<NodeId> =
            yes.twin().zip(no.twin()).map(|(yes, no)| self.optional(&choice(condition, &yes, &no)));
        let is_float: bool = yes.is_float() || no.is_float();
        let nodes: Vec<NodeId> = self.operand_nodes(&[yes, no], twin.is_some() && !is_float, at)?;
        let node: NodeId = self.graph().select(condition, nodes[0], nodes[1]);
        Ok(self.with_twin(node, twin, is_float))
    }

    /// The nodes of `operands`. With `only_stand_in` they serve only where the result's twin is `None`.
    pub(super) fn operand_nodes(
        &mut self,
        operands: &[&Value<'a>],
        only_stand_in: bool,
        at: At<'_>,
    ) -> Read<Vec<NodeId>> {
        operands
            .iter()
            .map(|operand| if only_stand_in { self.stand_in(operand, at) } else { self.number(operand, at) })
            .collect()
    }

    /// The node that stands in for the twin of `value`. An integer is the sum of two doubles there, so that an interval encloses it.
    pub(super) fn stand_in(&mut self, value: &Value<'a>, at: At<'_>) -> Read<NodeId> {
        let rest: NodeId = match (value.peeled(), value.known()) {
            (Value::Chosen(chosen), _) => return Ok(chosen.node),
            (Value::Either(condition, sides), _) => {
                let (yes, no): (NodeId, NodeId) =
                    (self.stand_in(&sides[0], at)?, self.stand_in(&sides[1], at)?);
                return Ok(self.graph().select(*condition, yes, no));
            }
            (_, Known::Integer(Integer(whole, _))) => {
                self.graph().double((whole - whole as f64 as i128) as f64)
            }
            (Value::Fixed(fixed), Known::Nothing | Known::Path(_)) => {
                let rust: &Fragment = &fixed.rust;
                self.uncounted_nodes += 2;
                self.piece(&Fragment::of(code!(#rust.__mcr_rest()), [rust]), fixed.guard, HostKind::Number)
            }
            _ => return self.number(value, at),
        };
        let nearest: NodeId = self.number(value, at)?;
        Ok(self.graph().apply(Operator::Add, &[nearest, rest]))
    }

    /// The number that `twin` holds, or else `node`.
    pub(super) fn twin_or(&mut self, twin: NodeId, node: NodeId) -> NodeId {
        let runtime: TokenStream = self.runtime.clone();
        let is_decided: NodeId = self.read_twin(twin, code!(is_some()), HostKind::Flag);
        let own: NodeId =
            self.read_twin(twin, code!(as_ref().map_or(0.0, #runtime::number)), HostKind::Number);
        self.graph().select(is_decided, own, node)
    }

    /// The same for a condition.
    pub(super) fn twin_condition_or(&mut self, twin: NodeId, condition: NodeId) -> NodeId {
        let is_decided: NodeId = self.read_twin(twin, code!(is_some()), HostKind::Flag);
        let holds: NodeId = self.read_twin(twin, code!(unwrap_or(false)), HostKind::Flag);
        self.either_condition(is_decided, holds, condition)
    }

    fn read_twin(&mut self, twin: NodeId, method: TokenStream, kind: HostKind) -> NodeId {
        let (twin, always): (Fragment, NodeId) = (named(twin), self.graph().truth(true));
        self.uncounted_nodes += 2;
        self.piece(&Fragment::of(code!(#twin.#method), [&twin]), always, kind)
    }
}
