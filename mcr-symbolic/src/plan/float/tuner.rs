//! Lowers a formula to one variant: chooses a technique for each call, and bounds the result.

use std::collections::{HashMap, HashSet};

use super::bounds::Bounded;
use super::demand::{Demand, sensitivity_at};
use super::exact::At;
use super::seeds::{Base, FIXED_POWER_ERROR, POWER_ERRORS};
use super::split::Split;
use super::{Blocks, Dataflow, Instruction, ValueId, VectorCall};
use crate::graph::{ChainRule, Family, Function, Graph, Node, NodeId, Operator, Sensitivity};
use crate::plan::by_squaring;
use crate::syntax::{NumberType, Pairs};

/// How a variant evaluates a call. Later techniques are faster.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Technique {
    /// As the plain loop does.
    Scalar,
    /// By a vector function.
    Vector,
    /// By a chain that follows the rounding of the plain loop's argument.
    CorrectedChain,
    /// By a chain, when that rounding is too small to matter.
    QuickChain,
}

/// The fastest technique that a variant may use for each kind of call.
#[derive(Clone, Copy, Debug)]
pub(super) struct Policy {
    pub(super) exponentials: Technique,
    pub(super) waves: Technique,
    /// The drift that a quick chain may have, in ε.
    pub(super) allowance: f64,
    /// Whether a call whose error may be magnified stays scalar.
    pub(super) is_cautious: bool,
}

/// Up to here, a power of an odd number of halves is a whole power times a root.
const MOST_HALVES: f64 = 9.0;

pub(super) struct Tuner<'a> {
    pub(super) graph: &'a Graph,
    pub(super) flow: &'a mut Dataflow,
    pub(super) demands: &'a HashMap<NodeId, Demand>,
    /// The split of each call's argument, where it has one.
    pub(super) splits: &'a HashMap<NodeId, Split>,
    pub(super) never_negative: &'a HashSet<NodeId>,
    pub(super) pairs: Option<&'a Pairs>,
    pub(super) policy: Policy,
    /// What the techniques chosen so far need of the whole grid.
    pub(super) conditions: Vec<Option<ValueId>>,
    pub(super) techniques: Vec<(NodeId, Technique)>,
    pub(super) blocks: Blocks,
    /// The largest relative bound on any value.
    pub(super) loosest: f64,
}

impl Tuner<'_> {
    /// The value of each node of `roots`.
    pub(super) fn lower(&mut self, roots: &[NodeId]) -> HashMap<NodeId, Bounded> {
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
                _ => Bounded::within(self.flow.exact(self.graph, node, At::Point), 0.0),
            };
            self.loosest = self.loosest.max(bounded.relative);
            lowered.insert(node, bounded);
        }
        lowered
    }

    fn operate(&mut self, node: NodeId, operator: Operator, operands: &[Bounded]) -> Bounded {
        if let Some(exponent) = self.graph.whole_exponent(node) {
            return self.flow.bound_power(operands[0], exponent);
        }
        let values: Vec<ValueId> = operands.iter().map(|operand| operand.value).collect();
        let scalar: ValueId = self.flow.operate(operator, &values, None);
        match (operator, operands) {
            (Operator::Add, &[u, v]) if self.never_negative.contains(&node) => {
                self.flow.bound_sum_of_sizes(scalar, u, v)
            }
            (Operator::Add | Operator::Sub, &[u, v]) => self.flow.bound_sum(scalar, u, v),
            (Operator::Mul, &[u, v]) => self.flow.bound_product(u, v),
            (Operator::Div, &[u, v]) => {
                self.flow.scaled_wave(u, v.value).unwrap_or_else(|| self.flow.bound_quotient(u, v))
            }
            (Operator::Neg, &[u]) => Bounded { value: scalar, ..u },
            (Operator::Compare(_), &[u, v]) => self.flow.bound_comparison(scalar, u, v),
            (Operator::Select, &[condition, yes, no]) => self.flow.bound_choice(condition, yes, no),
            (Operator::Pow, &[base, exponent]) => self.power(node, scalar, base, exponent),
            (Operator::Call(function), _) => self.call(node, scalar, function, operands),
            // Logic on truth values, and the host's functions, whose arguments are exact.
            _ => Bounded {
                sure: self.flow.all(operands.iter().map(|operand| operand.sure)),
                ..Bounded::within(scalar, 0.0)
            },
        }
    }

    /// The fastest technique allowed at `node`, whose scalar form is `scalar`.
    ///
    /// A hoisted call costs little, so it is replaced only where that cannot put a point in doubt.
    fn allowed(&self, node: NodeId, scalar: ValueId, policy: Technique) -> Technique {
        let is_hoisted: bool = self.flow.level(scalar) != self.flow.full_level();
        match self.demands[&node].magnified && (is_hoisted || self.policy.is_cautious) {
            true => Technique::Scalar,
            false if is_hoisted => policy.min(Technique::Vector),
            false => policy,
        }
    }

    fn power(&mut self, node: NodeId, scalar: ValueId, base: Bounded, exponent: Bounded) -> Bounded {
        let technique: Technique = match self.flow.as_number(base.value) {
            Some(..=0.0) => Technique::Scalar,
            _ => self.allowed(node, scalar, self.policy.exponentials),
        };
        let (vector_error, scalar_error) = POWER_ERRORS;
        if base.is_exact()
            && base.sure.is_none()
            && let Some(chain) = self.growth_chain(node, technique, Base::Other(base.value), exponent, false)
        {
            return Bounded { relative: chain.relative + scalar_error, ..chain };
        }
        if technique >= Technique::Vector {
            self.techniques.push((node, Technique::Vector));
        }
        let flow: &mut Dataflow = self.flow;
        let halves: Option<f64> = flow.as_number(exponent.value).map(|exponent| 2.0 * exponent);
        let power: Bounded = match halves
            .filter(|halves| halves.abs() % 2.0 == 1.0 && halves.abs() <= MOST_HALVES)
        {
            Some(halves) if technique >= Technique::Vector => {
                let power: Bounded = flow.half_power(base.value, halves);
                Bounded { relative: power.relative + scalar_error, ..power }
            }
            _ => {
                let (value, own): (ValueId, f64) = match technique >= Technique::Vector {
                    true if technique > Technique::Vector && flow.suits_fixed_power(exponent.value) => (
                        flow.apply(
                            Instruction::Vector(VectorCall::FixedPower),
                            &[base.value, exponent.value],
                        ),
                        FIXED_POWER_ERROR + scalar_error,
                    ),
                    true => {
                        (flow.raise(Base::Other(base.value), exponent.value).0, vector_error + scalar_error)
                    }
                    false => (
                        scalar,
                        if exponent.is_exact() && base.is_exact() { 0.0 } else { 2.0 * scalar_error },
                    ),
                };
                // cᵘ = exp(u·ln c), so the exponent's distance counts ln c times. It is NaN unless c > 0.
                let absolute: Option<ValueId> = flow.distance(exponent).map(|distance| {
                    let distance: ValueId = flow.natural_exponent(Base::Other(base.value), distance);
                    flow.abs(distance)
                });
                flow.bound_call(
                    value,
                    Sensitivity::Exponential,
                    &[Bounded { relative: 0.0, absolute, ..exponent }],
                    own,
                )
            }
        };
        flow.bound_base(power, base, exponent.value)
    }

    fn call(&mut self, node: NodeId, scalar: ValueId, function: Function, arguments: &[Bounded]) -> Bounded {
        let is_circular: bool =
            matches!(function.chain(), ChainRule::Wave(Family::Circular, _) | ChainRule::HalfTurns(_));
        let technique: Technique = self.allowed(
            node,
            scalar,
            if is_circular { self.policy.waves } else { self.policy.exponentials },
        );
        if let Some(chain) = self.chain(node, technique, function, arguments[0]) {
            return chain;
        }
        // A vector form with the scalar one's bits is never a risk.
        let is_vector: bool =
            function.row().vector_error.is_some_and(|error| technique >= Technique::Vector || error == 0.0);
        if is_vector {
            self.techniques.push((node, Technique::Vector));
        }
        let flow: &mut Dataflow = self.flow;
        let inverted: Function = match (function, arguments) {
            (Function::Cot, _) => Function::Tan,
            (Function::Sec, _) => Function::Cos,
            (Function::Csc, _) => Function::Sin,
            (Function::Min | Function::Max, &[u, limit] | &[limit, u])
                if limit.is_exact() && self.demands[&node].magnified =>
            {
                return flow.bound_clamp(scalar, u, limit);
            }
            _ => {
                return flow.unchained(
                    function,
                    sensitivity_at(self.graph, node, function),
                    arguments,
                    is_vector,
                );
            }
        };
        let one: Bounded = Bounded::within(flow.number(1.0), 0.0);
        let divisor: Bounded = flow.unchained(inverted, inverted.row().sensitivity, arguments, is_vector);
        flow.bound_quotient(one, divisor)
    }
}

impl Dataflow {
    /// The vector or the scalar form of `function`.
    fn unchained(
        &mut self,
        function: Function,
        sensitivity: Sensitivity,
        arguments: &[Bounded],
        is_vector: bool,
    ) -> Bounded {
        let (row, values): (_, Vec<ValueId>) =
            (function.row(), arguments.iter().map(|argument| argument.value).collect());
        let Some(vector_error) = row.vector_error.filter(|_| is_vector) else {
            let own: f64 = if arguments.iter().all(Bounded::is_exact) { 0.0 } else { 2.0 * row.scalar_error };
            let scalar: ValueId = self.call(function, &values, Instruction::Call);
            return self.bound_call(scalar, sensitivity, arguments, own);
        };
        let (value, sure): (ValueId, Option<ValueId>) = match function {
            Function::Exp2 => {
                let two: ValueId = self.number(2.0);
                (self.raise(Base::Other(two), values[0]).0, None)
            }
            Function::Hypot => {
                let square: ValueId = self.mul(values[0], values[0]);
                let sum: ValueId = self.mul_add(values[1], values[1], square);
                (
                    self.apply(Instruction::Sqrt, &[sum]),
                    Some(self.has_true_squares(sum, [values[0], values[1]])),
                )
            }
            _ => (self.apply(Instruction::Vector(VectorCall::Of(function)), &values), None),
        };
        let is_same: bool = arguments.iter().all(Bounded::is_exact);
        let own: f64 = match vector_error {
            0.0 if is_same => 0.0,
            0.0 => 2.0 * row.scalar_error,
            _ => vector_error + row.scalar_error,
        };
        let result: Bounded = self.bound_call(value, sensitivity, arguments, own);
        Bounded { sure: self.all([result.sure, sure]), ..result }
    }

    /// Whether `exponent` is the same everywhere, and is not known to be one that the runtime would give to its other power.
    fn suits_fixed_power(&self, exponent: ValueId) -> bool {
        self.level(exponent) == 0
            && self.number_type == NumberType::F64
            && self.as_number(exponent).is_none_or(|exponent| (1024.0 * exponent).fract() != 0.0)
    }

    /// `base` to the power of an odd number of `halves`, within the returned distance of the true value.
    ///
    /// Each product and the root round by ε/2. The power differs from the root only at −0, which adding zero mends, and at −∞.
    fn half_power(&mut self, base: ValueId, halves: f64) -> Bounded {
        if halves < 0.0 {
            return self.inverse_half_power(base, -halves);
        }
        let (zero, lowest): (ValueId, ValueId) = (self.number(0.0), self.number(-self.huge()));
        let (base, is_lowest): (ValueId, ValueId) = (self.add(base, zero), self.less(base, lowest));
        let (mut power, whole): (ValueId, u64) = (self.apply(Instruction::Sqrt, &[base]), halves as u64 / 2);
        if whole > 0 {
            let factor: ValueId = by_squaring(base, whole, |a, b| self.mul(a, b));
            power = self.mul(factor, power);
        }
        Bounded { sure: Some(self.not(is_lowest)), ..Bounded::within(power, 0.5 * (whole + 1) as f64) }
    }

    /// The same for minus that number, as a power of the inverse root. The plain loop takes zero, the infinities and NaN.
    fn inverse_half_power(&mut self, base: ValueId, halves: f64) -> Bounded {
        let root: ValueId = self.apply(Instruction::InverseRoot, &[base]);
        let power: ValueId = by_squaring(root, halves as u64, |a, b| self.mul(a, b));
        let checks: [ValueId; 2] = [self.is_clear(base, None), self.is_within(base, self.huge())];
        Bounded {
            sure: self.all(checks.map(Some)),
            ..Bounded::within(power, 1.1 * halves + 0.5 * (halves - 1.0))
        }
    }

    /// `wave`/`divisor` as a product, if that is a modest literal. A wave is exact only at 0 and ±1, where the two agree. Elsewhere the
    /// inverse adds a rounding.
    fn scaled_wave(&mut self, wave: Bounded, divisor: ValueId) -> Option<Bounded> {
        let is_wave: bool = matches!(self.instruction(wave.value)?, Instruction::Snap | Instruction::Peak);
        self.as_number(divisor).filter(|divisor| is_wave && (1e-6..1e6).contains(&divisor.abs()))?;
        let inverse: Bounded = Bounded::within(self.reciprocal(divisor), 0.5);
        Some(self.bound_product(wave, inverse))
    }
}
