//! The one graph that holds formulas and their chains.

mod exact;
mod listing;
mod logic;
mod node;
mod print;
mod shorthand;
mod walks;

use std::collections::HashMap;
use std::ops::Index;

use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive, Zero};

use crate::arena::{Arena, Id, Item};
pub use exact::as_double;
pub(crate) use exact::bits;
use exact::fold;
pub use listing::{Listing, listing};
pub use mcr_core::function::{ChainRule, Continuity, Family, Function, Property, Ratio, Sensitivity};
pub use mcr_core::program::{ChainKind, Comparison};
pub use node::{Node, Operator};
pub use print::{Names, print};
pub use shorthand::{arities, unreserved_names};

/// A node of the [`Graph`].
pub type NodeId = Id<Node>;

/// A set of axes, one bit each.
pub type AxisSet = u8;

/// Formulas, with equal subformulas shared.
#[derive(Clone, Default)]
pub struct Graph {
    nodes: Arena<Node>,
    facts: Vec<Facts>,
    /// Whether every constant must be a double.
    keeps_doubles: bool,
    /// The partial derivatives of each function of the host that has them, in [`blank`](Node::blank)s.
    user_slopes: Vec<Vec<NodeId>>,
    /// For the derivative being built, where each of these kinks takes its other side at a tie.
    pub(crate) turned_kinks: HashMap<NodeId, NodeId>,
}

#[derive(Clone, Copy)]
struct Facts {
    axes: AxisSet,
    total: bool,
    length: u32,
}

impl Graph {
    /// A graph whose constants are all doubles. Arithmetic on them that would round is left to the number type.
    pub fn of_doubles() -> Self {
        Self { keeps_doubles: true, ..Self::default() }
    }

    /// The id of `node`, exactly as given.
    pub fn intern(&mut self, node: Node) -> NodeId {
        let id: NodeId = self.nodes.intern(node);
        if id.index() == self.facts.len() {
            let operands: &[NodeId] = self.operands(id);
            let axes: AxisSet =
                operands.iter().fold(self[id].own_axes(), |axes, &operand| axes | self.axes(operand));
            let total: bool = self.continuity(id) != Continuity::Partial
                && operands.iter().all(|&operand| self.is_total(operand));
            let length: u32 = match &self[id] {
                Node::Number(value) => 1 + (bits(value) / 10) as u32,
                Node::Apply(Operator::Veil { .. }, _) => 1,
                _ => operands.iter().fold(1, |length, &operand| self.length(operand).saturating_add(length)),
            };
            self.facts.push(Facts { axes, total, length });
        }
        id
    }

    /// An exact constant.
    pub fn number(&mut self, value: BigRational) -> NodeId {
        self.intern(Node::Number(value))
    }

    /// A whole constant.
    pub fn integer(&mut self, value: i64) -> NodeId {
        self.number(BigRational::from_integer(value.into()))
    }

    /// The finite double `value`, as an exact constant.
    pub fn double(&mut self, value: f64) -> NodeId {
        self.number(BigRational::from_float(value).unwrap_or_default())
    }

    /// `operator` on `operands`, worked out exactly if they are numbers and the result is rational.
    pub fn apply(&mut self, operator: Operator, operands: &[NodeId]) -> NodeId {
        let numbers: Option<Vec<&BigRational>> =
            operands.iter().map(|&operand| self.as_number(operand)).collect();
        // A rational has no −0.
        let keeps_sign =
            |value: &BigRational| !value.is_zero() || matches!(operator, Operator::Add | Operator::Sub);
        let is_kept =
            |value: &BigRational| !self.keeps_doubles || (keeps_sign(value) && as_double(value).is_some());
        match numbers.and_then(|numbers| fold(operator, &numbers)).filter(is_kept) {
            Some(value) => self.number(value),
            None => self.intern(Node::Apply(operator, operands.into())),
        }
    }

    /// The nodes, for walks.
    pub fn nodes(&self) -> &Arena<Node> {
        &self.nodes
    }

    /// What `node` is made from.
    pub fn operands(&self, node: NodeId) -> &[NodeId] {
        self[node].operands()
    }

    /// The operator of `node`, unless it is a leaf.
    pub fn operator(&self, node: NodeId) -> Option<Operator> {
        match self[node] {
            Node::Apply(operator, _) => Some(operator),
            _ => None,
        }
    }

    /// The value of `node`, if it is an exact constant.
    pub fn as_number(&self, node: NodeId) -> Option<&BigRational> {
        match &self[node] {
            Node::Number(value) => Some(value),
            _ => None,
        }
    }

    /// The value of `node`, if it is a whole constant that fits.
    pub fn as_integer(&self, node: NodeId) -> Option<i64> {
        self.as_number(node).filter(|value| value.is_integer())?.numer().to_i64()
    }

    /// The value of `node`, if it is a constant that a double holds exactly.
    pub fn as_double(&self, node: NodeId) -> Option<f64> {
        as_double(self.as_number(node)?)
    }

    /// The exponent of `node`, if it is a power that is multiplied out.
    pub fn whole_exponent(&self, node: NodeId) -> Option<i64> {
        let Node::Apply(Operator::Pow, operands) = &self[node] else { return None };
        self.as_integer(operands[1])
            .filter(|exponent| exponent.unsigned_abs() <= crate::limits::WHOLE_POWER.into())
    }

    /// The axes that `node` depends on.
    pub fn axes(&self, node: NodeId) -> AxisSet {
        self.facts[node.index()].axes
    }

    /// The operators and operands of `node` when it is written out. A label counts 1, and a number 1 for each 10 bits.
    pub fn length(&self, node: NodeId) -> u32 {
        self.facts[node.index()].length
    }

    /// Whether `node` is a label.
    pub fn is_label(&self, node: NodeId) -> bool {
        matches!(self.operator(node), Some(Operator::Veil { .. }))
    }

    /// Whether `node` is defined for all real values of its variables.
    pub fn is_total(&self, node: NodeId) -> bool {
        self.facts[node.index()].total
    }

    /// How the operator of `node` behaves over all real operands, apart from those that are literals.
    pub fn continuity(&self, node: NodeId) -> Continuity {
        let Node::Apply(operator, operands) = &self[node] else { return Continuity::Continuous };
        let continuous_if = |holds: bool| if holds { Continuity::Continuous } else { Continuity::Partial };
        match operator {
            Operator::Div => continuous_if(self.as_number(operands[1]).is_some_and(|value| !value.is_zero())),
            Operator::Pow => continuous_if(
                self.as_number(operands[1]).is_some_and(|value| value.is_integer() && !value.is_negative())
                    || self.as_number(operands[0]).is_some_and(Signed::is_positive),
            ),
            Operator::Call(function) => function.row().continuity,
            Operator::Wave { ratio, .. } => continuous_if(matches!(ratio, Ratio::Sine | Ratio::Cosine)),
            Operator::User(_) | Operator::Delayed { power: true, .. } => Continuity::Partial,
            Operator::Compare(_) | Operator::And | Operator::Or | Operator::Not | Operator::Select => {
                Continuity::Jumps
            }
            Operator::Add | Operator::Sub | Operator::Mul | Operator::Neg => Continuity::Continuous,
            Operator::Chain { .. } | Operator::Delayed { .. } | Operator::Veil { .. } => {
                Continuity::Continuous
            }
        }
    }
}

impl Index<NodeId> for Graph {
    type Output = Node;

    fn index(&self, id: NodeId) -> &Node {
        &self.nodes[id]
    }
}
