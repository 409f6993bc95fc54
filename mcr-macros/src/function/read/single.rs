//! An `f32` that varies in a function of doubles. Each operation on it is rounded to `f32`, and the rounding has the slope 1.

use mcr_symbolic::graph::NodeId;
use mcr_symbolic::routine::{External, Intrinsic};

use super::value::{Fragment, Known, Value};
use super::{At, Read, Reader};

impl<'a> Reader<'a> {
    /// `node`, rounded.
    pub(super) fn narrowed(&mut self, node: NodeId) -> NodeId {
        self.uncounted_nodes += 1;
        self.body.routine.external(External::Intrinsic(Intrinsic::Narrow), &[node])
    }

    /// The node of `value`, which meets an `f32`. A fixed value is told so, or a literal in it would be a double.
    pub(super) fn as_single(&mut self, value: &Value<'a>, at: At<'_>) -> Read<NodeId> {
        let node: NodeId = match (value.peeled(), value.known()) {
            (&Value::Single(node), _) => return Ok(node),
            (Value::Fixed(fixed), _) => {
                let rust: &Fragment = &fixed.rust;
                let typed: Fragment =
                    Fragment::of(code!(::core::convert::identity::<f32>(#rust.__mcr_copied())), [rust]);
                return self.number(&self.fixed(typed, Known::Nothing), at);
            }
            _ => self.number(value, at)?,
        };
        let twin: Option<NodeId> = self
            .twin_of(&[value], |names| code!(::core::convert::identity::<f32>(#(#names)*)))
            .filter(|_| value.is_float());
        let node: NodeId = twin.map_or(node, |twin| self.twin_or(twin, node));
        Ok(self.narrowed(node))
    }
}
