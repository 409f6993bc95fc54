//! The precise variant: the formula as written, with each value as the sum of two floats.
//!
//! The first float h is rounded about as the plain loop's value is, and the second takes up what that loses. The usual rules give h a distance D,
//! for which every rounding and every literal counts. So D bounds how far h is from the plain loop *and* from the truth, and it says where an edge, a
//! pole or a jump is too near to tell the three apart.
//!
//! The sum is within D/[`GAIN`] of the truth. Its errors pass through the same slopes as D does, so it is enough that each step's own error is that much
//! smaller than what the step adds to D. Arithmetic errs by a few ε² and by terms of second order, which the dataflow's finer margin keeps as small.

mod arithmetic;
mod functions;
mod ordinary;

use std::collections::{HashMap, HashSet};

use num_rational::BigRational;
use num_traits::ToPrimitive;

pub use functions::parts_error;
pub use ordinary::{POWER_PARTS, SUM_ERRORS};

use super::bounds::Bounded;
use super::demand::{demands, never_negative};
use super::exact::At;
use super::{Dataflow, ValueId};
use crate::graph::{Function, Graph, Node, NodeId, Operator};
use crate::plan::by_squaring;

/// Each step gains 128. A quarter is held back for the terms of second order.
const GAIN: f64 = 96.0;

/// The relative error of a wave that is rounded to one float, in ε. It is that of the vector function, and of adding the argument's second part.
pub const ROUGH_WAVE_ERROR: f64 = 2.5;

/// A value h + `low`, where h is `high.value`.
#[derive(Clone, Copy)]
struct Twofold {
    high: Bounded,
    low: Option<ValueId>,
}

/// Which form the exponentials, logarithms, angles and powers at each point take.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Calls {
    /// That of the other variants, in one float. It is faster, and often still nearer the truth than the plain loop needs.
    Ordinary,
    InParts,
}

/// A component of the precise variant.
pub(super) struct Component {
    /// Its value, with a bound on its distance from the truth.
    pub(super) bounded: Bounded,
    /// That bound as one number, which is NaN where it does not hold.
    pub(super) error: ValueId,
}

/// The nodes whose exact values could show: all but those that are only ever multiplied by a multiple of π, as the phase of a sweep is.
fn may_show_exactly(graph: &Graph, roots: &[NodeId]) -> HashSet<NodeId> {
    let (mut shown, mut multiples): (HashSet<NodeId>, HashSet<NodeId>) =
        (roots.iter().copied().collect(), HashSet::new());
    for node in graph.nodes().reachable(roots) {
        let (operator, operands): (Option<Operator>, &[NodeId]) =
            (graph.operator(node), graph.operands(node));
        let has_multiple: bool = match operator {
            Some(Operator::Mul) => operands.iter().any(|operand| multiples.contains(operand)),
            Some(Operator::Div | Operator::Neg) => multiples.contains(&operands[0]),
            _ => graph[node] == Node::Pi,
        };
        if has_multiple {
            multiples.insert(node);
        } else {
            shown.extend(operands);
        }
    }
    shown
}

impl Dataflow {
    /// The precise value of each of `roots`, unless they call a function that has none, or no call would be ordinary that should.
    pub(super) fn precisely(
        &mut self,
        graph: &Graph,
        roots: &[NodeId],
        calls: Calls,
    ) -> Option<Vec<Component>> {
        let (demands, sizes) = (demands(graph, roots), never_negative(graph, roots));
        let shown: HashSet<NodeId> = may_show_exactly(graph, roots);
        let mut lowered: HashMap<NodeId, Twofold> = HashMap::new();
        // A wave that is only a factor of the result needs no second float. Its error passes through products and roots alone, so it stays relative.
        let (mut rough, mut has_ordinary): (HashMap<NodeId, f64>, bool) = (HashMap::new(), false);
        for node in graph.nodes().reachable(roots) {
            let operands: Vec<Twofold> =
                graph.operands(node).iter().map(|operand| lowered[operand]).collect();
            let is_rough: bool =
                matches!(graph.operator(node), Some(Operator::Call(Function::Sin | Function::Cos)))
                    && !demands[&node].magnified;
            let inherited: f64 = graph.operands(node).iter().map(|operand| rough[operand]).sum();
            let repeats: u64 = graph.whole_exponent(node).map_or(1, i64::unsigned_abs);
            rough.insert(node, if is_rough { ROUGH_WAVE_ERROR } else { inherited * repeats as f64 });
            let is_asked: bool =
                calls == Calls::Ordinary && demands[&node].magnified && graph.whole_exponent(node).is_none();
            let ordinary: Option<Twofold> = graph
                .operator(node)
                .filter(|_| is_asked)
                .and_then(|operator| self.ordinary_call(operator, &operands));
            has_ordinary |= ordinary.is_some();
            let own: Twofold = match (graph.operator(node), &operands[..]) {
                _ if ordinary.is_some() => ordinary?,
                (Some(Operator::Pow), &[base, exponent]) if graph.whole_exponent(node).is_none() => {
                    self.real_power(base, exponent, shown.contains(&node))
                }
                (Some(Operator::Call(function)), &[x]) if is_rough => self.rough_wave(function, x),
                (Some(Operator::Add), &[a, b]) if sizes.contains(&node) => self.total_of_sizes(a, b),
                _ => self.twofold(graph, node, &operands)?,
            };
            lowered.insert(node, own);
            (lowered[&node].high.relative.max(rough[&node]) * self.epsilon() <= self.small).then_some(())?;
        }
        (has_ordinary || calls == Calls::InParts)
            .then(|| roots.iter().map(|root| self.component(lowered[root], rough[root])).collect())
    }

    fn twofold(&mut self, graph: &Graph, node: NodeId, operands: &[Twofold]) -> Option<Twofold> {
        if let Some(exponent) = graph.whole_exponent(node) {
            let one: Twofold = self.whole(1.0);
            let power: Twofold = if exponent == 0 {
                one
            } else {
                by_squaring(operands[0], exponent.unsigned_abs(), |a, b| self.product(a, b))
            };
            return Some(if exponent < 0 { self.quotient(one, power) } else { power });
        }
        Some(match (&graph[node], operands) {
            (Node::Number(number), _) => self.in_two_parts(number)?,
            (Node::Pi, _) => {
                let [high, low] = [std::f64::consts::PI, 1.2246467991473532e-16].map(BigRational::from_float);
                self.in_two_parts(&(high? + low?))?
            }
            (Node::Apply(Operator::Add, _), &[a, b]) => self.total(a, b),
            (Node::Apply(Operator::Sub, _), &[a, b]) => self.difference(a, b),
            (Node::Apply(Operator::Mul, _), &[a, b]) => self.product(a, b),
            (Node::Apply(Operator::Div, _), &[a, b]) => self.quotient(a, b),
            (Node::Apply(Operator::Neg, _), &[a]) => self.negated(a),
            (Node::Apply(Operator::Select, _), &[condition, yes, no]) => self.chosen(condition.high, yes, no),
            (&Node::Apply(Operator::Call(function), _), _) => self.twofold_call(
                function,
                operands,
                graph.operands(node).get(1).and_then(|&degree| graph.as_integer(degree)),
            )?,
            (Node::Apply(Operator::Veil { .. }, _), &[body]) => body,
            (
                &Node::Apply(
                    operator @ (Operator::Compare(_) | Operator::And | Operator::Or | Operator::Not),
                    _,
                ),
                _,
            ) => {
                let value: ValueId = self.operate(
                    operator,
                    &Vec::from_iter(operands.iter().map(|operand| operand.high.value)),
                    None,
                );
                // Truth values have no distance, so this joins where they are sure.
                Twofold {
                    high: self.bound_comparison(value, operands[0].high, operands[operands.len() - 1].high),
                    low: None,
                }
            }
            (Node::Apply(..), _) => return None,
            _ => Twofold { high: Bounded::within(self.exact(graph, node, At::Point), 0.0), low: None },
        })
    }

    /// A number that the type holds.
    fn whole(&mut self, number: f64) -> Twofold {
        Twofold { high: Bounded::within(self.number(number), 0.0), low: None }
    }

    /// `None` for a literal that overflows, or whose rest would underflow.
    fn in_two_parts(&mut self, number: &BigRational) -> Option<Twofold> {
        let high: f64 = self.rounded(number);
        let rest: BigRational = number - BigRational::from_float(high)?;
        if rest == BigRational::default() {
            return Some(self.whole(high));
        }
        let low: f64 = rest.to_f64().filter(|_| high.abs() > 1024.0 * self.tiny())?;
        Some(Twofold { high: Bounded::within(self.number(high), 0.5), low: Some(self.number(low)) })
    }

    /// The sum of the two floats. Anything infinite on the way has made that NaN, and the plain loop decides such a point.
    fn component(&mut self, Twofold { high, low }: Twofold, rough: f64) -> Component {
        let value: ValueId = low.map_or(high.value, |low| self.add(high.value, low));
        // The relative part is of |h|, which can be far more than the sum if the absolute part is too.
        let distance: Option<ValueId> = high.absolute.and_then(|_| self.distance(high));
        let relative: f64 = 0.5 + rough + if distance.is_none() { high.relative / GAIN } else { 0.0 };
        let is_finite: ValueId = self.is_within(value, self.huge());
        let reach: Option<ValueId> = distance.map(|distance| self.is_within(distance, self.huge()));
        let sure: Option<ValueId> = self.all([high.sure, Some(is_finite), reach]);
        let bounded: Bounded = Bounded {
            absolute: distance.map(|distance| self.scaled(distance, GAIN.recip())),
            sure,
            ..Bounded::within(value, relative)
        };
        let (error, nan): (Option<ValueId>, ValueId) = (self.distance(bounded), self.number(f64::NAN));
        let error: ValueId = error.zip(sure).map_or(nan, |(error, sure)| self.select(sure, error, nan));
        Component { bounded: Bounded { overflows_alike: true, ..bounded }, error }
    }
}
