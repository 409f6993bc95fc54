//! The plain loop: the one reference definition of each operator on floats.

use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive};

use super::{Dataflow, Fact, Instruction, Level, Value, ValueId};
use crate::graph::{Function, Graph, Node, NodeId, Operator};
use crate::plan::by_squaring;
use crate::syntax::NumberType;

/// Where on the chain's axis a formula is evaluated.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum At {
    Point,
    BlockStart,
}

impl Dataflow {
    /// The plain loop's value of `root`, which holds no chain.
    pub(super) fn exact(&mut self, graph: &Graph, root: NodeId, at: At) -> ValueId {
        for node in graph.nodes().reachable_through(&[root], |node| !self.lowered.contains_key(&(node, at))) {
            if self.lowered.contains_key(&(node, at)) {
                continue;
            }
            let value: ValueId = match graph[node] {
                Node::Number(ref number) => self.literal(number),
                Node::Pi => self.number(std::f64::consts::PI),
                Node::Unit => self.number(f64::NAN),
                Node::Always => self.intern(Value::Always),
                Node::Parameter(index) => self.intern(Value::Parameter(index)),
                Node::Flag(index) => self.intern(Value::Flag(index)),
                Node::Start(axis) => self.fact(Fact::Start(axis)),
                Node::Step(axis) => self.fact(Fact::Step(axis)),
                Node::Axis(axis) => {
                    let dropped: Level = if at == At::BlockStart { self.digits()[2] } else { 0 };
                    self.intern(Value::Point(axis, self.axis_level(axis) & !dropped))
                }
                Node::Apply(operator, ref operands) => {
                    let operands: Vec<ValueId> =
                        operands.iter().map(|&operand| self.lowered[&(operand, at)]).collect();
                    self.operate(operator, &operands, graph.whole_exponent(node))
                }
            };
            self.lowered.insert((node, at), value);
        }
        self.lowered[&(root, at)]
    }

    fn literal(&mut self, number: &BigRational) -> ValueId {
        let nearest: f64 = self.rounded(number);
        let value: ValueId = self.number(nearest);
        if BigRational::from_float(nearest).as_ref() != Some(number) {
            self.rounded_literals.insert(value);
        }
        value
    }

    /// The nearest number of the dataflow's type.
    pub(super) fn rounded(&self, number: &BigRational) -> f64 {
        let nearest: f64 = number.to_f64().unwrap_or(f64::NAN);
        let (NumberType::F32, Some(exact)) = (self.number_type, BigRational::from_float(nearest)) else {
            return nearest;
        };
        // Rounding to an odd double first keeps the second rounding from meeting a false tie.
        let odd: f64 = match number - exact {
            rest if nearest.to_bits() & 1 == 1 || rest == BigRational::default() => nearest,
            rest if rest.is_positive() => nearest.next_up(),
            _ => nearest.next_down(),
        };
        f64::from(odd as f32)
    }

    /// `operator` as the plain loop does it. `whole_exponent` is that of a power that is multiplied out.
    pub(super) fn operate(
        &mut self,
        operator: Operator,
        operands: &[ValueId],
        whole_exponent: Option<i64>,
    ) -> ValueId {
        let instruction: Instruction = match (operator, whole_exponent) {
            (_, Some(0)) => return self.number(1.0),
            (_, Some(exponent)) => {
                let power: ValueId = by_squaring(operands[0], exponent.unsigned_abs(), |a, b| self.mul(a, b));
                return if exponent < 0 { self.reciprocal(power) } else { power };
            }
            (Operator::Call(function), _) => return self.call(function, operands, Instruction::Call),
            (Operator::Veil { .. }, _) => return operands[0],
            (Operator::Add, _) => Instruction::Add,
            (Operator::Sub, _) => Instruction::Sub,
            (Operator::Mul, _) => Instruction::Mul,
            (Operator::Div, _) => Instruction::Div,
            (Operator::Neg, _) => Instruction::Neg,
            (Operator::Pow, _) => Instruction::Power,
            (Operator::User(index), _) => Instruction::User(index),
            (Operator::Compare(comparison), _) => Instruction::Compare(comparison),
            (Operator::And, _) => Instruction::And,
            (Operator::Or, _) => Instruction::Or,
            (Operator::Not, _) => Instruction::Not,
            (Operator::Select, _) => Instruction::Select,
            (Operator::Chain { .. } | Operator::Wave { .. } | Operator::Delayed { .. }, _) => {
                unreachable!("only formulas and the components of simple chains are lowered")
            }
        };
        self.apply(instruction, operands)
    }

    /// `function` in terms of instructions. `form` makes the call, where one is needed.
    pub(super) fn call(
        &mut self,
        function: Function,
        operands: &[ValueId],
        form: fn(Function) -> Instruction,
    ) -> ValueId {
        let x: ValueId = operands[0];
        let mut reciprocal_of = |function: Function| -> ValueId {
            let value: ValueId = self.apply(form(function), operands);
            self.reciprocal(value)
        };
        match function {
            Function::Cot => reciprocal_of(Function::Tan),
            Function::Sec => reciprocal_of(Function::Cos),
            Function::Csc => reciprocal_of(Function::Sin),
            Function::Abs => self.apply(Instruction::Abs, operands),
            Function::Sqrt => self.apply(Instruction::Sqrt, operands),
            Function::Floor => self.apply(Instruction::Floor, operands),
            Function::Ceil => self.apply(Instruction::Ceil, operands),
            Function::Sign => {
                let [zero, one, minus_one] = [0.0, 1.0, -1.0].map(|number| self.number(number));
                let (positive, negative): (ValueId, ValueId) = (self.less(zero, x), self.less(x, zero));
                let otherwise: ValueId = self.select(negative, minus_one, x);
                self.select(positive, one, otherwise)
            }
            Function::Min => self.apply(Instruction::Min, operands),
            Function::Max => self.apply(Instruction::Max, operands),
            _ => self.apply(form(function), operands),
        }
    }

    pub(super) fn reciprocal(&mut self, value: ValueId) -> ValueId {
        let one: ValueId = self.number(1.0);
        self.div(one, value)
    }
}
