//! One value from those of two branches.

use std::rc::Rc;

use mcr_symbolic::graph::NodeId;

use super::value::{Fragment, Known, Value};
use super::{At, Read, Reader, fault, node_name};

/// How many values of unknown shape can wait in one another. Past it, they are taken to be numbers.
const DEEPEST_CHOICE: usize = 8;

fn choices(value: &Value<'_>) -> usize {
    if let Value::Either(_, sides) = value { 1 + choices(&sides[0]) + choices(&sides[1]) } else { 0 }
}

impl<'a> Reader<'a> {
    /// `yes` where `condition` holds, and `no` elsewhere.
    pub(super) fn merge(
        &mut self,
        condition: NodeId,
        yes: &Value<'a>,
        no: &Value<'a>,
        at: At<'_>,
    ) -> Read<Value<'a>> {
        use Value::*;
        let is_shapeless =
            |value: &Value<'a>| matches!(value, Returned(..) | Generated(_) | Either(..) | Fixed(_));
        Ok(match (yes, no) {
            _ if yes.is(no) => yes.clone(),
            (Unset, other) | (other, Unset) => other.clone(),
            (Shared(yes), Shared(no)) => self.merge(condition, yes, no, at)?.shared(),
            _ if yes.is_condition() || no.is_condition() => {
                let (yes, no): (NodeId, NodeId) = (self.condition(yes, at)?, self.condition(no, at)?);
                let either: NodeId = self.either_condition(condition, yes, no);
                self.truth_value(either)
            }
            (Array(a), Array(b)) if a.len() != b.len() => {
                return Err(fault(
                    at,
                    "the two sides have different lengths",
                    "move the code that uses them into each branch",
                ));
            }
            (shaped @ (Array(parts) | Tuple(parts)), _) | (_, shaped @ (Array(parts) | Tuple(parts))) => {
                let is_tuple: bool = matches!(shaped, Tuple(_));
                let mut parts_of = |side: &Value<'a>| match side {
                    Array(parts) | Tuple(parts) => Ok(parts.clone()),
                    _ => self.split_whole(side, parts.len(), is_tuple, at).map(Rc::new),
                };
                let (yes, no): (Rc<Vec<Value<'a>>>, Rc<Vec<Value<'a>>>) = (parts_of(yes)?, parts_of(no)?);
                self.spend(parts.len() / 16, at)?;
                let merged: Vec<Value<'a>> = yes
                    .iter()
                    .zip(no.iter())
                    .map(|(yes, no)| self.merge(condition, yes, no, at))
                    .collect::<Read<_>>()?;
                if is_tuple { Value::tuple(merged) } else { self.array(merged) }
            }
            (Fixed(a), Fixed(b)) if !self.body.routine.varies(condition) => {
                let (name, a, b) = (node_name(condition), &a.rust, &b.rust);
                let test: Fragment = Fragment::atom(code!(#name.certain), vec![condition]);
                let known: Known<'a> = if yes.is_float() || no.is_float() {
                    Known::Float(self.either_number(condition, yes, no, at)?)
                } else {
                    Known::Nothing
                };
                self.computed(Fragment::of(code!((if #test { #a } else { #b })), [&test, a, b]), known)
            }
            _ if is_shapeless(yes) && is_shapeless(no) && choices(yes) + choices(no) < DEEPEST_CHOICE => {
                Either(condition, Rc::new([yes.clone(), no.clone()]))
            }
            (Closure(_) | Sequence(_) | Place(_), _) | (_, Closure(_) | Sequence(_) | Place(_)) => {
                return Err(fault(
                    at,
                    "a branch cannot choose a closure, an iterator or a `&mut`",
                    "move the code that uses it into each branch",
                ));
            }
            _ => self.choose(condition, yes, no, at)?,
        })
    }

    fn either_number(
        &mut self,
        condition: NodeId,
        yes: &Value<'a>,
        no: &Value<'a>,
        at: At<'_>,
    ) -> Read<NodeId> {
        let (yes, no): (NodeId, NodeId) = (self.number(yes, at)?, self.number(no, at)?);
        Ok(self.graph().select(condition, yes, no))
    }

    pub(super) fn either_condition(&mut self, condition: NodeId, yes: NodeId, no: NodeId) -> NodeId {
        let opposite: NodeId = self.graph().not(condition);
        let (yes, no): (NodeId, NodeId) = (self.graph().and(condition, yes), self.graph().and(opposite, no));
        self.graph().or(yes, no)
    }
}
