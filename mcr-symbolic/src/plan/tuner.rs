//! Lowers a formula to one variant: chooses a method for each call, and bounds the result.

use std::collections::HashMap;

use super::bounds::Bounded;
use super::demand::Demand;
use super::drift::Estimate;
use super::exact::At;
use super::seeds::{Base, POWER_ERRORS, Residual};
use super::split::Split;
use super::{Blocks, Instruction, Level, Program, ValueId, VectorCall};
use crate::graph::{ChainRule, Family, Function, Graph, Node, NodeId, Operator, Ratio, Slope};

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

    /// The chain of `function`, where one is allowed and pays. A quotient of waves has none: near its
    /// poles it needs the relative accuracy of a vector function.
    fn chain(
        &mut self,
        node: NodeId,
        method: Method,
        function: Function,
        argument: Bounded,
    ) -> Option<Bounded> {
        let scalar_error: f64 = function.row().scalar_error;
        let keeps_zeros: bool = self.demands[&node].relative;
        match function.row().chain {
            ChainRule::Exponential => {
                let base: Base =
                    if function == Function::Exp { Base::E } else { Base::Other(self.program.number(2.0)) };
                let chain: Bounded = self.growth_chain(node, method, base, argument, false)?;
                Some(Bounded { relative: chain.relative + scalar_error, ..chain })
            }
            ChainRule::Wave(Family::Circular, ratio @ (Ratio::Sine | Ratio::Cosine)) if !keeps_zeros => {
                self.wave_chain(node, method, ratio, argument, scalar_error)
            }
            // As (eᶿ ± e⁻ᶿ)/2, since the hyperbolic addition theorem cancels when its arguments do.
            ChainRule::Wave(Family::Hyperbolic, ratio)
                if ratio == Ratio::Cosine || (ratio == Ratio::Sine && !keeps_zeros) =>
            {
                let rising: Bounded = self.growth_chain(node, method, Base::E, argument, false)?;
                let falling: Bounded = self.growth_chain(node, method, Base::E, argument, true)?;
                let program: &mut Program = self.program;
                let (sum, difference) =
                    (program.add(rising.value, falling.value), program.sub(rising.value, falling.value));
                let (cosh, sinh): (ValueId, ValueId) =
                    (program.scaled(sum, 0.5), program.scaled(difference, 0.5));
                let own: f64 = 0.5 + scalar_error;
                let result: Bounded = match ratio {
                    Ratio::Cosine => Bounded::within(cosh, rising.relative + own),
                    _ => Bounded {
                        absolute: Some(program.scaled(cosh, rising.relative)),
                        ..Bounded::within(sinh, own)
                    },
                };
                Some(Bounded { sure: program.all([rising.sure, falling.sure]), ..result })
            }
            _ => None,
        }
    }

    /// Starts a chain at `node`, whose argument counts times ln `base`, and notes what it needs of the grid.
    fn begin_chain(
        &mut self,
        node: NodeId,
        method: Method,
        argument: Bounded,
        base: Base,
        reach: f64,
    ) -> Option<Begun> {
        let is_plain: bool = argument.is_exact() && argument.sure.is_none();
        let split: &Split =
            self.splits.get(&node).filter(|_| method >= Method::CorrectedChain && is_plain)?;
        let program: &mut Program = self.program;
        let base_varies: bool = matches!(base, Base::Other(base) if program.level(base) != 0);
        // The plain loop's own partial sums may overflow where the parts do not, which makes this size infinite.
        let written: Option<ValueId> =
            program.estimate(argument.value).map(|estimate| estimate.size).filter(|_| !base_varies);
        let drift: Option<Estimate> = written.and_then(|_| program.drift(self.graph, split));
        self.conditions.push(drift.and(written).map(|size| program.is_within(size, program.huge())));
        let method: Method = if drift.is_some() { method } else { Method::CorrectedChain };
        let (residual, most_drift): (Residual, f64) = match method {
            Method::QuickChain => (Residual::Ignored, self.policy.allowance.min(program.correctable_drift())),
            _ => (
                Residual::Corrected { argument: argument.value, checked: drift.is_none() },
                program.correctable_drift(),
            ),
        };
        let error: Option<ValueId> = drift.and_then(|drift| drift.error);
        for (bound, limit) in [(drift.map(|drift| drift.size), reach), (error, most_drift)] {
            let natural: Option<ValueId> = bound.map(|bound| program.natural_exponent(base, bound));
            self.conditions.push(natural.map(|natural| program.is_within(natural, limit)));
        }
        if !self.methods.contains(&(node, method)) {
            self.methods.push((node, method));
        }
        self.blocks = self.blocks.max(split.blocks());
        Some(Begun {
            parts: program.parts(self.graph, split),
            residual,
            ignored: error.filter(|_| method == Method::QuickChain).map(|error| (error, most_drift)),
            is_one_chain: drift.is_some() && split.groups.is_empty(),
        })
    }

    /// c^`argument`, or with `inverse` its reciprocal, within the returned distance of the true value.
    fn growth_chain(
        &mut self,
        node: NodeId,
        method: Method,
        base: Base,
        argument: Bounded,
        inverse: bool,
    ) -> Option<Bounded> {
        let Begun { mut parts, mut residual, ignored, is_one_chain } =
            self.begin_chain(node, method, argument, base, self.program.growth_reach())?;
        let program: &mut Program = self.program;
        if inverse {
            parts.iter_mut().for_each(|part| *part = program.neg(*part));
            if let Residual::Corrected { argument, .. } = &mut residual {
                *argument = program.neg(*argument);
            }
        }
        if let (Base::Other(base), Residual::Corrected { checked: false, .. }) = (base, residual) {
            // The quantum is a multiple of 1/ln c.
            let (one, tiny): (ValueId, ValueId) = (program.number(1.0), program.number(program.epsilon()));
            let rate: ValueId = program.natural_exponent(Base::Other(base), one);
            let rate: ValueId = program.abs(rate);
            self.conditions.push(Some(program.less(tiny, rate)));
        }
        let chain: Bounded = program.growth(base, &parts, residual);
        let size: Option<ValueId> =
            (is_one_chain && ignored.is_some()).then(|| program.growth_size(base, &parts)).flatten();
        Some(Bounded {
            relative: chain.relative + ignored.map_or(0.0, |(_, most)| most),
            size,
            overflows_alike: true,
            ..chain
        })
    }

    fn wave_chain(
        &mut self,
        node: NodeId,
        method: Method,
        ratio: Ratio,
        argument: Bounded,
        scalar_error: f64,
    ) -> Option<Bounded> {
        let Begun { parts, residual, ignored, .. } =
            self.begin_chain(node, method, argument, Base::E, self.program.wave_reach())?;
        let program: &mut Program = self.program;
        let chain: Bounded = program.wave(ratio, &parts, residual);
        let scalar_error: ValueId = program.number(scalar_error);
        let own: Option<ValueId> = program.sum(chain.absolute, Some(scalar_error));
        Some(Bounded { absolute: program.sum(own, ignored.map(|(drift, _)| drift)), ..chain })
    }
}

/// What both kinds of chain start from.
struct Begun {
    parts: Vec<ValueId>,
    residual: Residual,
    /// The drift that a quick chain ignores, and the most that it can be.
    ignored: Option<(ValueId, f64)>,
    /// Whether the parts are the seed and the steps of one sum chain, and have known sizes.
    is_one_chain: bool,
}
