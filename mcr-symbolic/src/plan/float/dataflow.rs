//! Floating-point operations, each on the dimensions that it depends on.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::ops::Index;

use super::exact::At;
use super::proof::StandIn;
use super::{Instruction, Level};
use crate::arena::{Arena, Id, Item};
use crate::graph::{Comparison, NodeId};
use crate::syntax::NumberType;

/// A value of a [`Dataflow`].
pub type ValueId = Id<Value>;

/// One operand or operation.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Value {
    /// The bits of a double, to be rounded to the dataflow's type.
    Number(u64),
    /// True.
    Always,
    /// A number that the host supplies.
    Parameter(usize),
    /// A truth value that the host supplies.
    Flag(usize),
    /// A number that is known once the axes are.
    Fact(Fact),
    /// The point of an axis, with the digits that the level lacks taken as zero.
    Point(usize, Level),
    /// The steps along the chain's axis that the level's digits stand for.
    Steps(Level),
    /// An instruction on its operands.
    Apply(Instruction, Vec<ValueId>),
}

/// A fact about a whole grid.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Fact {
    /// The first point of an axis.
    Start(usize),
    /// The step of an axis.
    Step(usize),
    /// A bound on the magnitude of an axis's points.
    Reach(usize),
    /// A bound on the distance of an axis's points from start + index·step.
    Scatter(usize),
    /// A bound on the indices of the chain's axis.
    AxisSteps,
    /// A bound on the offsets in a block.
    BlockSteps,
    /// An M for which a component may be the budget times εM from the plain loop.
    Scale(usize),
    /// How many budgets, at least 1, a component may be from the plain loop beside a point's own value.
    Looseness(usize),
}

impl Item for Value {
    fn operands(&self) -> &[ValueId] {
        match self {
            Self::Apply(_, operands) => operands,
            _ => &[],
        }
    }
}

/// Values in one number type, with equal ones shared.
pub struct Dataflow {
    values: Arena<Value>,
    levels: Vec<Level>,
    /// The plain loop's value of each node that has been asked for.
    pub(super) lowered: HashMap<(NodeId, At), ValueId>,
    /// The numbers that stand for a literal which they do not equal.
    pub(super) rounded_literals: HashSet<ValueId>,
    /// What a proof may take for the range of some values.
    pub(super) stand_ins: BTreeMap<ValueId, StandIn>,
    /// A rule of first order is used only where the change is under this fraction of what it is measured against.
    pub(super) small: f64,
    /// The type of its numbers.
    pub number_type: NumberType,
    /// The number of axes.
    pub rank: usize,
    /// The axis that chains run along.
    pub chain_axis: usize,
}

impl Dataflow {
    pub(super) fn new(number_type: NumberType, rank: usize, chain_axis: usize) -> Self {
        Self {
            values: Arena::default(),
            levels: Vec::new(),
            lowered: HashMap::new(),
            rounded_literals: HashSet::new(),
            stand_ins: BTreeMap::new(),
            small: super::bounds::SMALL,
            number_type,
            rank,
            chain_axis,
        }
    }

    /// The values, for walks.
    pub fn values(&self) -> &Arena<Value> {
        &self.values
    }

    /// The dimensions that `value` depends on.
    pub fn level(&self, value: ValueId) -> Level {
        self.levels[value.index()]
    }

    /// The dimensions of `axis`.
    pub fn axis_level(&self, axis: usize) -> Level {
        match axis.cmp(&self.chain_axis) {
            std::cmp::Ordering::Less => 1 << axis,
            std::cmp::Ordering::Equal => 0b111 << axis,
            std::cmp::Ordering::Greater => 4 << axis,
        }
    }

    /// All dimensions.
    pub fn full_level(&self) -> Level {
        Level::MAX >> (6 - self.rank)
    }

    /// The span, block and offset dimensions.
    pub fn digits(&self) -> [Level; 3] {
        [1, 2, 4].map(|digit| digit << self.chain_axis)
    }

    /// What `value` is made from.
    pub fn operands(&self, value: ValueId) -> &[ValueId] {
        self[value].operands()
    }

    /// The instruction of `value`, unless it is a leaf.
    pub fn instruction(&self, value: ValueId) -> Option<Instruction> {
        match self[value] {
            Value::Apply(instruction, _) => Some(instruction),
            _ => None,
        }
    }

    /// Whether `value` is a truth value.
    pub fn is_truth(&self, value: ValueId) -> bool {
        use Instruction::{And, Compare, Not, Or};
        matches!(self[value], Value::Always | Value::Flag(_) | Value::Apply(Compare(_) | And | Or | Not, _))
    }

    /// The number that `value` is, if it is a literal.
    pub fn as_number(&self, value: ValueId) -> Option<f64> {
        if let Value::Number(bits) = self[value] { Some(f64::from_bits(bits)) } else { None }
    }

    pub(super) fn intern(&mut self, value: Value) -> ValueId {
        let own: Level = match value {
            Value::Point(_, level) | Value::Steps(level) => level,
            // These have no scalar form, so even on constants they fill a table: one on the span, of which an axis that is not cut has one.
            Value::Apply(Instruction::Vector(_), ref operands)
                if operands.iter().all(|&operand| self.level(operand) == 0) =>
            {
                self.digits()[0]
            }
            _ => 0,
        };
        let level: Level = value.operands().iter().fold(own, |level, &operand| level | self.level(operand));
        let id: ValueId = self.values.intern(value);
        if id.index() == self.levels.len() {
            self.levels.push(level);
        }
        id
    }

    pub(super) fn number(&mut self, value: f64) -> ValueId {
        self.intern(Value::Number(value.to_bits()))
    }

    pub(super) fn fact(&mut self, fact: Fact) -> ValueId {
        self.intern(Value::Fact(fact))
    }

    pub(super) fn apply(&mut self, instruction: Instruction, operands: &[ValueId]) -> ValueId {
        self.intern(Value::Apply(instruction, operands.to_vec()))
    }

    /// The type's epsilon.
    pub(super) fn epsilon(&self) -> f64 {
        self.by_type(f32::EPSILON.into(), f64::EPSILON)
    }

    /// The type's smallest normal number. A subnormal is rounded by at most ε times this.
    pub(super) fn tiny(&self) -> f64 {
        self.by_type(f32::MIN_POSITIVE.into(), f64::MIN_POSITIVE)
    }

    /// A quarter of the type's largest number.
    pub(super) fn huge(&self) -> f64 {
        self.tiny().recip()
    }

    pub(super) fn by_type(&self, single: f64, double: f64) -> f64 {
        if self.number_type == NumberType::F32 { single } else { double }
    }
}

macro_rules! shorthands {
    ($($name:ident($($operand:ident),+) = $instruction:expr;)*) => {
        impl Dataflow {$(
            pub(super) fn $name(&mut self, $($operand: ValueId),+) -> ValueId {
                self.apply($instruction, &[$($operand),+])
            }
        )*}
    };
}

shorthands! {
    add(a, b) = Instruction::Add;
    sub(a, b) = Instruction::Sub;
    mul(a, b) = Instruction::Mul;
    div(a, b) = Instruction::Div;
    neg(a) = Instruction::Neg;
    mul_add(a, b, c) = Instruction::MulAdd;
    max(a, b) = Instruction::Max;
    less(a, b) = Instruction::Compare(Comparison::Less);
    at_most(a, b) = Instruction::Compare(Comparison::AtMost);
    and(a, b) = Instruction::And;
    or(a, b) = Instruction::Or;
    not(a) = Instruction::Not;
    select(condition, yes, no) = Instruction::Select;
}

impl Index<ValueId> for Dataflow {
    type Output = Value;

    fn index(&self, id: ValueId) -> &Value {
        &self.values[id]
    }
}
