//! The floating-point filter: the formula in doubles, and a bound on its error.
//!
//! Let u = 2⁻⁵³ and η = 2⁻¹⁰⁷⁵, the most that an underflow loses. Each node has a computed value ṽ, a computed
//! *magnitude* m ≥ |ṽ|, and two constants with
//!
//! ```text
//!   |ṽ − v| ≤ k·u·m + n·η
//! ```
//!
//! A magnitude is *padded* by adding τ = 2⁻⁹⁰⁰. Then n·η ≤ n·2⁻¹²²·u·m, so n moves into k, and k·u·m is a normal number.
//! Operands of `×`, `÷` and `sqrt` are padded first. An overflow or a NaN reaches the last magnitude, and the filter
//! then abstains. `docs/signs.md` derives each rule.

use std::cmp::Ordering;
use std::collections::HashMap;

use num_rational::BigRational;
use num_traits::ToPrimitive;

use crate::graph::{Comparison, Function, Graph, Node, NodeId, Operator};

/// u
pub const UNIT: f64 = f64::EPSILON / 2.0;

/// τ
pub const PAD: f64 = f64::from_bits((1023 - 900) << 52);

/// Covers the factors of 1 + u that each rule leaves out, and the rounding of k itself.
const SLACK: f64 = 1.0 + 64.0 * UNIT;

/// A program on doubles. `value` has the formula's sign if `is_certain` holds.
pub struct Filter {
    /// Holds the nodes below. A constant stands for its nearest double.
    pub graph: Graph,
    /// ṽ
    pub value: NodeId,
    /// m, padded.
    pub magnitude: NodeId,
    /// k
    pub units: f64,
    /// That |ṽ| > k·u·m, and the like for each divisor and radicand.
    pub is_certain: NodeId,
}

#[derive(Clone, Copy)]
struct Estimate {
    value: NodeId,
    magnitude: NodeId,
    k: f64,
    n: f64,
    /// Whether m = |ṽ|.
    is_tight: bool,
}

struct Deriver {
    graph: Graph,
    conditions: NodeId,
}

pub(super) fn derive(formula: &Graph, root: NodeId) -> Filter {
    let mut graph: Graph = Graph::default();
    let mut deriver: Deriver = Deriver { conditions: graph.truth(true), graph };
    let mut estimates: HashMap<NodeId, Estimate> = HashMap::new();
    for node in formula.nodes().reachable(&[root]) {
        let operands: Vec<Estimate> =
            formula.operands(node).iter().map(|operand| estimates[operand]).collect();
        let estimate: Estimate = match formula.operator(node) {
            Some(operator) => deriver.operation(operator, operands[0], operands[operands.len() - 1]),
            None => deriver.leaf(formula, node),
        };
        // Such a bound decides nothing, and the next rules could turn it into NaN.
        if estimate.k * UNIT >= 1.0 || estimate.n >= 1.0 / UNIT {
            deriver.conditions = deriver.graph.truth(false);
        }
        estimates.insert(node, estimate);
    }
    let Estimate { value, magnitude, k, .. } = deriver.apart_from_zero(estimates[&root], 1.0, Function::Abs);
    Filter { graph: deriver.graph, value, magnitude, units: k, is_certain: deriver.conditions }
}

/// Two doubles whose sum is near `number`, and a bound on the distance that an underflow may leave 2⁻¹⁰⁷⁴ too small.
pub fn as_pair(number: &BigRational) -> [f64; 3] {
    let mut rest: BigRational = number.clone();
    let [high, low, error] = [(); 3].map(|()| {
        let part: f64 = rest.to_f64().unwrap_or(f64::NAN);
        rest -= BigRational::from_float(part).unwrap_or_default();
        part
    });
    [high, low, error.abs() * SLACK]
}

/// The nearest doubles below and above `number`, or at it.
pub fn enclosure(number: &BigRational) -> [f64; 2] {
    let nearest: f64 = number.to_f64().unwrap_or(0.0).clamp(f64::MIN, f64::MAX);
    match BigRational::from_float(nearest).unwrap_or_default().cmp(number) {
        Ordering::Less => [nearest, nearest.next_up()],
        Ordering::Equal => [nearest; 2],
        Ordering::Greater => [nearest.next_down(), nearest],
    }
}

impl Deriver {
    /// Nothing is folded, since the bound is about the operations that doubles perform.
    fn node(&mut self, operator: Operator, operands: &[NodeId]) -> NodeId {
        self.graph.intern(Node::Apply(operator, operands.into()))
    }

    fn size(&mut self, node: NodeId) -> NodeId {
        self.node(Operator::Call(Function::Abs), &[node])
    }

    fn leaf(&mut self, formula: &Graph, node: NodeId) -> Estimate {
        let value: NodeId = self.graph.intern(formula[node].clone());
        let rounds: f64 = f64::from(formula.as_number(node).is_some() && formula.as_double(node).is_none());
        let is_normal: bool =
            formula.as_number(node).and_then(ToPrimitive::to_f64).is_some_and(f64::is_normal);
        Estimate {
            value,
            magnitude: self.size(value),
            k: rounds,
            n: if is_normal { 0.0 } else { 2.0 * rounds },
            is_tight: true,
        }
    }

    fn operation(&mut self, operator: Operator, a: Estimate, b: Estimate) -> Estimate {
        let is_binary: bool =
            !matches!(operator, Operator::Neg | Operator::Call(Function::Abs | Function::Sqrt));
        let value: NodeId = self.node(operator, &[a.value, b.value][..1 + usize::from(is_binary)]);
        let estimate = |magnitude: NodeId, k: f64, n: f64, is_tight: bool| Estimate {
            value,
            magnitude,
            k: k * SLACK,
            n: n * SLACK,
            is_tight,
        };
        match operator {
            Operator::Neg | Operator::Call(Function::Abs) => Estimate { value, ..a },
            // The one rounding is relative to the result, however much cancels.
            Operator::Add | Operator::Sub if a.is_tight && b.is_tight && a.k + a.n + b.k + b.n == 0.0 => {
                estimate(self.size(value), 1.0, 0.0, true)
            }
            Operator::Add | Operator::Sub => {
                let magnitude: NodeId = self.node(Operator::Add, &[a.magnitude, b.magnitude]);
                estimate(magnitude, a.k.max(b.k) + 1.0, a.n + b.n, magnitude == value)
            }
            Operator::Mul => {
                let (a, b): (Estimate, Estimate) = (self.without_underflow(a), self.without_underflow(b));
                let magnitude: NodeId = match a.is_tight && b.is_tight {
                    true if a.value == b.value => value,
                    true => self.size(value),
                    false => self.node(Operator::Mul, &[a.magnitude, b.magnitude]),
                };
                let k: f64 = a.k + b.k + a.k * b.k * UNIT + 1.0;
                estimate(magnitude, k, 1.0 + k * UNIT, a.is_tight && b.is_tight)
            }
            Operator::Div => {
                let (a, b): (Estimate, Estimate) =
                    (self.padded(a), self.apart_from_zero(b, 2.0, Function::Abs));
                let divisor: NodeId = self.size(b.value);
                let ratio: NodeId = self.node(Operator::Div, &[b.magnitude, divisor]);
                let product: NodeId = self.node(Operator::Mul, &[a.magnitude, ratio]);
                let k: f64 = 2.0 * (a.k + b.k) + 1.0;
                estimate(self.node(Operator::Div, &[product, divisor]), k, 1.0 + k * UNIT, false)
            }
            Operator::Call(Function::Sqrt) => {
                let a: Estimate = self.apart_from_zero(a, 1.0, Function::Sqrt);
                let ratio: NodeId = self.node(Operator::Div, &[a.magnitude, value]);
                estimate(self.node(Operator::Add, &[ratio, value]), a.k + 1.0, 0.0, false)
            }
            // `min` and `max`. The sum keeps a NaN, which they drop.
            _ => estimate(
                self.node(Operator::Add, &[a.magnitude, b.magnitude]),
                a.k.max(b.k),
                a.n.max(b.n),
                false,
            ),
        }
    }

    fn without_underflow(&mut self, estimate: Estimate) -> Estimate {
        if estimate.n == 0.0 { estimate } else { self.padded(estimate) }
    }

    fn padded(&mut self, estimate: Estimate) -> Estimate {
        let pad: NodeId = self.graph.double(PAD);
        let k: f64 = (estimate.k + estimate.n * 2f64.powi(-122)) * SLACK;
        Estimate {
            magnitude: self.node(Operator::Add, &[estimate.magnitude, pad]),
            k,
            n: 0.0,
            is_tight: false,
            ..estimate
        }
    }

    /// Pads an estimate, and demands that it is past `times` its error: on either side for `Abs`, and above for `Sqrt`.
    fn apart_from_zero(&mut self, estimate: Estimate, times: f64, user: Function) -> Estimate {
        let estimate: Estimate = self.padded(estimate);
        // At least u, so that an infinite magnitude gives an infinite bound and a tiny one a normal bound.
        let factor: f64 = times * estimate.k.max(1.0) * SLACK * UNIT;
        if factor >= 1.0 {
            self.conditions = self.graph.truth(false);
            return estimate;
        }
        let factor: NodeId = self.graph.double(factor);
        let bound: NodeId = self.node(Operator::Mul, &[factor, estimate.magnitude]);
        let size: NodeId = if user == Function::Abs { self.size(estimate.value) } else { estimate.value };
        let condition: NodeId = self.node(Operator::Compare(Comparison::Less), &[bound, size]);
        self.conditions = self.graph.and(self.conditions, condition);
        estimate
    }
}
