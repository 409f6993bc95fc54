//! Lowers a formula to one variant: chooses a method for each call, and bounds the result.

use std::collections::HashMap;

use super::bounds::Bounded;
use super::demand::Demand;
use super::exact::At;
use super::seeds::{Base, POWER_ERRORS};
use super::split::Split;
use super::{Blocks, Instruction, Level, Program, ValueId, VectorCall};
use crate::graph::{ChainRule, Family, Function, Graph, Node, NodeId, Operator, Slope};

/// How a variant evaluates a call. Later methods are faster.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Method {
    /// As the plain loop does.
    Scalar,
    /// By a vector function.
    Vector,
    /// By a chain that follows the rounding of the plain loop's argument.
    CorrectedChain,
    /// By a chain, when that rounding is too small to matter.
    QuickChain,
}

/// The fastest method that a variant may use for each kind of call.
#[derive(Clone, Copy, Debug)]
pub(super) struct Policy {
    pub(super) exponentials: Method,
    pub(super) waves: Method,
    /// The drift that a quick chain may have, in ε.
    pub(super) allowance: f64,
}

pub(super) struct Tuner<'a> {
    pub(super) graph: &'a Graph,
    pub(super) program: &'a mut Program,
    pub(super) demands: &'a HashMap<NodeId, Demand>,
    /// The split of each call's argument, where it has one.
    pub(super) splits: &'a HashMap<NodeId, Split>,
    pub(super) policy: Policy,
    /// What the methods chosen so far need of the whole grid.
    pub(super) conditions: Vec<Option<ValueId>>,
    pub(super) methods: Vec<(NodeId, Method)>,
    pub(super) blocks: Blocks,
    /// The largest relative bound on any value.
    pub(super) loosest: f64,
}

impl Tuner<'_> {
    pub(super) fn lower(&mut self, roots: &[NodeId]) -> Vec<Bounded> {
        let mut lowered: HashMap<NodeId, Bounded> = HashMap::new();
        for node in self.graph.nodes().reachable(roots) {
            let bounded: Bounded = match &self.graph[node] {
                Node::Apply(operator, operands)
                    if self.graph.axes(node) != 0 && !self.demands[&node].exact =>
                {
                    self.operate(
                        node,
                        *operator,
                        &operands.iter().map(|operand| lowered[operand]).collect::<Vec<Bounded>>(),
                    )
                }
                _ => Bounded::within(self.program.exact(self.graph, node, At::Point), 0.0),
            };
            self.loosest = self.loosest.max(bounded.relative);
            lowered.insert(node, bounded);
        }
        roots.iter().map(|root| lowered[root]).collect()
    }

    fn operate(&mut self, node: NodeId, operator: Operator, operands: &[Bounded]) -> Bounded {
        if let Some(exponent) = self.graph.whole_exponent(node) {
            return self.program.bound_power(operands[0], exponent);
        }
        let values: Vec<ValueId> = operands.iter().map(|operand| operand.value).collect();
        let scalar: ValueId = self.program.operate(operator, &values, None);
        match (operator, operands) {
            (Operator::Add | Operator::Sub, &[u, v]) => self.program.bound_sum(scalar, u, v),
            (Operator::Mul, &[u, v]) => self.program.bound_product(u, v),
            (Operator::Div, &[u, v]) => self.program.bound_quotient(u, v),
            (Operator::Neg, &[u]) => Bounded { value: scalar, ..u },
            (Operator::Compare(_), &[u, v]) => self.program.bound_comparison(scalar, u, v),
            (Operator::Select, &[condition, yes, no]) => self.program.bound_choice(condition, yes, no),
            (Operator::Pow, &[base, exponent]) => self.power(node, scalar, base.value, exponent),
            (Operator::Call(function), _) => self.call(node, scalar, function, operands),
            // Logic on truth values, and the host's functions, whose arguments are exact.
            _ => Bounded {
                sure: self.program.all(operands.iter().map(|operand| operand.sure)),
                ..Bounded::within(scalar, 0.0)
            },
        }
    }

    /// The fastest method allowed at `node`, whose scalar form is `scalar`.
    ///
    /// A hoisted call costs little, so it is replaced only where that cannot put a point in doubt.
    fn allowed(&self, node: NodeId, scalar: ValueId, policy: Method) -> Method {
        match self.program.level(scalar) == self.program.full_level() {
            true => policy,
            false if self.demands[&node].magnified => Method::Scalar,
            false => policy.min(Method::Vector),
        }
    }

    fn power(&mut self, node: NodeId, scalar: ValueId, base: ValueId, exponent: Bounded) -> Bounded {
        let method: Method = match self.program.as_number(base) {
            Some(..=0.0) => Method::Scalar,
            _ => self.allowed(node, scalar, self.policy.exponentials),
        };
        let (vector_error, scalar_error) = POWER_ERRORS;
        if let Some(chain) = self.growth_chain(node, method, Base::Other(base), exponent, false) {
            return Bounded { relative: chain.relative + scalar_error, ..chain };
        }
        let (value, own): (ValueId, f64) = if method >= Method::Vector {
            self.methods.push((node, Method::Vector));
            let value: ValueId = if self.program.level(base) == 0 {
                self.program.raise(Base::Other(base), exponent.value).0
            } else {
                let operands: Vec<ValueId> = self.spread(&[base, exponent.value], self.program.level(scalar));
                self.program.apply(Instruction::Vector(VectorCall::Power), &operands)
            };
            (value, vector_error + scalar_error)
        } else {
            (scalar, if exponent.is_exact() { 0.0 } else { 2.0 * scalar_error })
        };
        // cᵘ = exp(u·ln c), so the exponent's distance counts ln c times. It is NaN unless c > 0.
        let absolute: Option<ValueId> = self.program.distance(exponent).map(|distance| {
            let distance: ValueId = self.program.natural_exponent(Base::Other(base), distance);
            self.program.abs(distance)
        });
        self.program.bound_call(
            value,
            Slope::Exponential,
            &[Bounded { relative: 0.0, absolute, ..exponent }],
            own,
        )
    }

    fn call(&mut self, node: NodeId, scalar: ValueId, function: Function, arguments: &[Bounded]) -> Bounded {
        let row = function.row();
        let is_circular: bool = matches!(row.chain, ChainRule::Wave(Family::Circular, _));
        let method: Method = self.allowed(
            node,
            scalar,
            if is_circular { self.policy.waves } else { self.policy.exponentials },
        );
        if let Some(chain) = self.chain(node, method, function, arguments[0]) {
            return chain;
        }
        match row.vector_error.filter(|_| method >= Method::Vector) {
            Some(vector_error) => {
                self.methods.push((node, Method::Vector));
                let (value, sure) = self.vector(function, arguments, self.program.level(scalar));
                let result: Bounded =
                    self.program.bound_call(value, row.slope, arguments, vector_error + row.scalar_error);
                Bounded { sure: self.program.all([result.sure, sure]), ..result }
            }
            None => {
                let own: f64 =
                    if arguments.iter().all(Bounded::is_exact) { 0.0 } else { 2.0 * row.scalar_error };
                self.program.bound_call(scalar, row.slope, arguments, own)
            }
        }
    }

    /// The vector form of `function` on `level`, and where it holds if not everywhere.
    fn vector(
        &mut self,
        function: Function,
        arguments: &[Bounded],
        level: Level,
    ) -> (ValueId, Option<ValueId>) {
        let program: &mut Program = self.program;
        let values: Vec<ValueId> = arguments.iter().map(|argument| argument.value).collect();
        match function {
            Function::Exp2 => {
                let two: ValueId = program.number(2.0);
                (program.raise(Base::Other(two), values[0]).0, None)
            }
            // The squares neither overflow nor lose digits to underflow while the result is in this range.
            Function::Hypot => {
                let square: ValueId = program.mul(values[0], values[0]);
                let sum: ValueId = program.mul_add(values[1], values[1], square);
                let [least, most] =
                    [program.tiny() / program.epsilon(), program.huge()].map(|bound| program.number(bound));
                let (above, below): (ValueId, ValueId) = (program.less(least, sum), program.less(sum, most));
                (program.apply(Instruction::Sqrt, &[sum]), Some(program.and(above, below)))
            }
            _ => {
                let values: Vec<ValueId> = self.spread(&values, level);
                (
                    self.program
                        .call(function, &values, |function| Instruction::Vector(VectorCall::Of(function))),
                    None,
                )
            }
        }
    }

    /// Each of `values` as a table on `level`.
    fn spread(&mut self, values: &[ValueId], level: Level) -> Vec<ValueId> {
        let spread = |&value: &ValueId| match self.program.level(value) == level {
            true => value,
            false => self.program.apply(Instruction::Spread(level), &[value]),
        };
        values.iter().map(spread).collect()
    }
}
