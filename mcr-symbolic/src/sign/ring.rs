//! A formula's sign as a program in `+ − ×`, signs and choices, which exact arithmetic can run.
//!
//! Each value is a fraction of two elements of the tower `ℤ[operands][√r₁][√r₂][√r₃]`, where each radicand is in the
//! ring below its root. With t = sign(b)·sign(r), the sign of a + b√r is
//!
//! ```text
//!   sign(sign(a) + t)          if sign(a) and t are not opposite
//!   sign(a)·sign(a² − b²·r)    if they are
//! ```

use std::collections::HashMap;

use mcr_core::program::Program;
use num_rational::BigRational;

use super::PastLimit;
use crate::graph::{Comparison, Function, Graph, Node, NodeId, Operator};
use crate::limits::{RING_NODES, SIGN_DEGREE, SQUARE_ROOTS};
use crate::program::Lowering;

/// The program. Its constants are whole, and each of its conditions is `x < 0`.
pub struct Ring {
    /// Holds the nodes below.
    pub graph: Graph,
    /// A number with the formula's sign, if every check passes.
    pub result: NodeId,
    /// Innermost first.
    pub checks: Vec<Check>,
    /// The distinct square roots.
    pub roots: usize,
    /// The highest degree of any node, where a constant counts by its length.
    pub degree: u64,
}

/// What a formula needs in order to be defined.
pub struct Check {
    /// A number with the sign of the part.
    pub sign: NodeId,
    /// Whether the part is a divisor, which must not be zero, or else a radicand, which must not be negative.
    pub is_divisor: bool,
    /// The part as text.
    pub text: String,
}

/// The bits from the least of the smallest double to the top of the largest: the most that one degree adds.
const BITS_PER_DEGREE: f64 = 2_098.0;

/// The coefficient of each product of roots, one bit for each. The length is a power of two, and `None` is zero.
type Element = Vec<Option<NodeId>>;

#[derive(Clone)]
struct Fraction {
    above: Element,
    below: Element,
}

struct Tower {
    graph: Graph,
    radicands: Vec<Element>,
}

pub(super) fn degree_limit() -> PastLimit {
    let message: String =
        format!("without its divisions and roots, this formula is past the limit of degree {SIGN_DEGREE}");
    PastLimit { message, hint: "lower its powers, or clear its denominators by hand" }
}

pub(super) fn lower(
    formula: &Graph,
    root: NodeId,
    quote: impl Fn(NodeId) -> String,
) -> Result<Ring, PastLimit> {
    let mut tower: Tower = Tower { graph: Graph::default(), radicands: Vec::new() };
    let (mut values, mut checks): (HashMap<NodeId, Fraction>, Vec<Check>) = Default::default();
    for node in formula.nodes().reachable(&[root]) {
        let operands: &[NodeId] = formula.operands(node);
        let value: Fraction = match formula.operator(node) {
            None => tower.leaf(&formula[node]),
            Some(operator) => {
                let (last, is_divisor): (NodeId, bool) =
                    (operands[operands.len() - 1], operator == Operator::Div);
                if is_divisor || operator == Operator::Call(Function::Sqrt) {
                    let sign: NodeId = tower.sign_of(&values[&last]);
                    let passes: bool = tower.graph.as_integer(sign) == Some(1)
                        || checks.iter().any(|check| (check.sign, check.is_divisor) == (sign, is_divisor));
                    checks.extend((!passes).then(|| Check { sign, is_divisor, text: quote(last) }));
                }
                tower.operation(operator, &values[&operands[0]], &values[&last])?
            }
        };
        values.insert(node, value);
        tower.check_size()?;
    }
    let result: NodeId = tower.sign_of(&values[&root]);
    tower.check_size()?;
    let mut ring: Ring = Ring { graph: tower.graph, result, checks, roots: tower.radicands.len(), degree: 0 };
    ring.degree =
        Some(ring.highest_degree()).filter(|&degree| degree <= SIGN_DEGREE).ok_or_else(degree_limit)?;
    Ok(ring)
}

impl Ring {
    /// Its program, with constants of this `form`. The results have the sign of each check's part, and then that of the formula.
    pub fn program<C: Clone>(&self, form: fn(&BigRational) -> C) -> Program<C> {
        let mut lowering: Lowering<C> = Lowering::new(form);
        self.steps().into_iter().for_each(|node| lowering.push(&self.graph, node, &self.operands(node)));
        lowering.with_results(&self.roots()).program
    }

    fn roots(&self) -> Vec<NodeId> {
        self.checks.iter().map(|check| check.sign).chain([self.result]).collect()
    }

    /// The nodes that the result and the checks need, operands first. Conditions are left to their choices.
    pub(super) fn steps(&self) -> Vec<NodeId> {
        let mut nodes: Vec<NodeId> = self.graph.nodes().reachable(&self.roots());
        nodes.retain(|&node| !matches!(self.graph.operator(node), Some(Operator::Compare(_))));
        nodes
    }

    /// The numbers that a step reads. For a choice, the first is the one that is compared with zero.
    fn operands(&self, node: NodeId) -> Vec<NodeId> {
        let mut operands: Vec<NodeId> = self.graph.operands(node).to_vec();
        if self.graph.operator(node) == Some(Operator::Select) {
            operands[0] = self.graph.operands(operands[0])[0];
        }
        operands
    }

    fn highest_degree(&self) -> u64 {
        let mut degrees: HashMap<NodeId, f64> = HashMap::new();
        for node in self.steps() {
            let operands = self.operands(node).into_iter().map(|operand| degrees[&operand]);
            let degree: f64 = match (&self.graph[node], self.graph.operator(node)) {
                (Node::Number(whole), _) => whole.numer().bits() as f64 / BITS_PER_DEGREE,
                (_, None) => 1.0,
                (_, Some(Operator::Mul)) => operands.sum(),
                (_, Some(Operator::Call(_))) => 0.0,
                _ => operands.fold(0.0, f64::max),
            };
            degrees.insert(node, degree);
        }
        degrees.into_values().fold(0.0, f64::max) as u64
    }
}

impl Tower {
    fn check_size(&self) -> Result<(), PastLimit> {
        let message: String = format!(
            "without its divisions and roots, this formula is past the limit of {RING_NODES} operations"
        );
        (self.graph.nodes().count() <= RING_NODES)
            .then_some(())
            .ok_or(PastLimit { message, hint: "use fewer square roots, or divide less beside them" })
    }

    fn leaf(&mut self, node: &Node) -> Fraction {
        let [above, below] = match node {
            Node::Number(value) => [value.numer(), value.denom()]
                .map(|part| self.graph.number(BigRational::from_integer(part.clone()))),
            _ => [self.graph.intern(node.clone()), self.graph.integer(1)],
        };
        Fraction { above: vec![Some(above)], below: vec![Some(below)] }
    }

    fn operation(&mut self, operator: Operator, a: &Fraction, b: &Fraction) -> Result<Fraction, PastLimit> {
        Ok(match operator {
            Operator::Add | Operator::Sub => self.combined(operator, a, b),
            Operator::Mul => {
                Fraction { above: self.product(&a.above, &b.above), below: self.product(&a.below, &b.below) }
            }
            Operator::Div => {
                Fraction { above: self.product(&a.above, &b.below), below: self.product(&a.below, &b.above) }
            }
            Operator::Neg => self.negated(a),
            Operator::Call(Function::Sqrt) => self.root(a)?,
            Operator::Call(Function::Abs) => {
                let (sign, negated): (NodeId, Fraction) = (self.sign_of(a), self.negated(a));
                self.chosen(sign, &negated, a)
            }
            _ => {
                let difference: Fraction = self.combined(Operator::Sub, a, b);
                let sign: NodeId = self.sign_of(&difference);
                if operator == Operator::Call(Function::Min) {
                    self.chosen(sign, a, b)
                } else {
                    self.chosen(sign, b, a)
                }
            }
        })
    }

    fn combined(&mut self, operator: Operator, a: &Fraction, b: &Fraction) -> Fraction {
        if a.below == b.below {
            return Fraction { above: self.sum(operator, &a.above, &b.above), below: a.below.clone() };
        }
        let (first, second): (Element, Element) =
            (self.product(&a.above, &b.below), self.product(&b.above, &a.below));
        Fraction { above: self.sum(operator, &first, &second), below: self.product(&a.below, &b.below) }
    }

    fn negated(&mut self, a: &Fraction) -> Fraction {
        Fraction { above: self.sum(Operator::Sub, &[None], &a.above), below: a.below.clone() }
    }

    /// √(n/d) = √(n·d)/|d|
    fn root(&mut self, a: &Fraction) -> Result<Fraction, PastLimit> {
        let radicand: Element = self.product(&a.above, &a.below);
        let level: usize =
            self.radicands.iter().position(|known| *known == radicand).unwrap_or(self.radicands.len());
        if level == SQUARE_ROOTS {
            let message: String =
                format!("this formula is past the limit of {SQUARE_ROOTS} distinct square roots");
            return Err(PastLimit {
                message,
                hint: "name a root with `let` to use it twice, or square both sides by hand",
            });
        }
        self.radicands.extend((level == self.radicands.len()).then_some(radicand));
        let mut above: Element = vec![None; 2 << level];
        above[1 << level] = Some(self.graph.integer(1));
        let sign: NodeId = self.sign(&a.below);
        Ok(Fraction { above, below: self.product(&[Some(sign)], &a.below) })
    }

    /// `negative` where `sign` is negative, and `otherwise` elsewhere.
    fn chosen(&mut self, sign: NodeId, negative: &Fraction, otherwise: &Fraction) -> Fraction {
        let zero: NodeId = self.graph.integer(0);
        let [above, below] =
            [(&negative.above, &otherwise.above), (&negative.below, &otherwise.below)].map(|(yes, no)| {
                let choose = |(yes, no): (Option<NodeId>, Option<NodeId>)| {
                    yes.or(no).map(|_| self.if_negative(sign, yes.unwrap_or(zero), no.unwrap_or(zero)))
                };
                pairs(yes, no).map(choose).collect()
            });
        Fraction { above, below }
    }

    fn if_negative(&mut self, sign: NodeId, yes: NodeId, no: NodeId) -> NodeId {
        if let Some(known) = self.graph.as_integer(sign) {
            return if known < 0 { yes } else { no };
        }
        let zero: NodeId = self.graph.integer(0);
        let condition: NodeId = self.graph.compare(sign, Comparison::Less, zero);
        self.graph.select(condition, yes, no)
    }

    fn sum(&mut self, operator: Operator, a: &[Option<NodeId>], b: &[Option<NodeId>]) -> Element {
        let combine = |pair: (Option<NodeId>, Option<NodeId>)| match pair {
            (Some(a), Some(b)) => Some(self.graph.apply(operator, &[a, b])),
            (None, Some(b)) if operator == Operator::Sub => Some(self.graph.apply(Operator::Neg, &[b])),
            (a, b) => a.or(b),
        };
        pairs(a, b).map(combine).collect()
    }

    /// (a + b√r)(c + d√r) = ac + bd·r + (ad + bc)√r. It recurses on the roots only.
    fn product(&mut self, first: &[Option<NodeId>], second: &[Option<NodeId>]) -> Element {
        let half: usize = first.len().max(second.len()) / 2;
        if half == 0 {
            return vec![first[0].zip(second[0]).map(|(a, b)| self.times(a, b))];
        }
        let [(a, b), (c, d)] = [first, second].map(|element| halves(element, half));
        let [ac, bd, ad, bc] =
            [(a, c), (b, d), (a, d), (b, c)].map(|(left, right)| self.product(left, right));
        let squared: Element = self.product(&bd, &self.radicands[half.ilog2() as usize].clone());
        let (mut low, mut high): (Element, Element) =
            (self.sum(Operator::Add, &ac, &squared), self.sum(Operator::Add, &ad, &bc));
        low.resize(half, None);
        high.resize(half, None);
        [low, high].concat()
    }

    fn times(&mut self, a: NodeId, b: NodeId) -> NodeId {
        match (self.graph.as_integer(a), self.graph.as_integer(b)) {
            (Some(1), _) => b,
            (_, Some(1)) => a,
            _ => self.graph.apply(Operator::Mul, &[a.min(b), a.max(b)]),
        }
    }

    fn sign_of(&mut self, fraction: &Fraction) -> NodeId {
        let (above, below): (NodeId, NodeId) = (self.sign(&fraction.above), self.sign(&fraction.below));
        self.times(above, below)
    }

    /// −1, 0 or 1.
    fn sign(&mut self, element: &[Option<NodeId>]) -> NodeId {
        let half: usize = element.len() / 2;
        let is_zero = |part: &[Option<NodeId>]| part.iter().all(Option::is_none);
        if half == 0 {
            let number: NodeId = element[0].unwrap_or_else(|| self.graph.integer(0));
            return self.graph.apply(Operator::Call(Function::Sign), &[number]);
        }
        let (a, b) = halves(element, half);
        if is_zero(b) {
            return self.sign(a);
        }
        let radicand: Element = self.radicands[half.ilog2() as usize].clone();
        let [of_a, of_b, of_radicand] = [a, b, &radicand].map(|part| self.sign(part));
        let of_term: NodeId = self.times(of_b, of_radicand);
        if is_zero(a) {
            return of_term;
        }
        let [a_squared, b_squared] = [a, b].map(|part| self.product(part, part));
        let term_squared: Element = self.product(&b_squared, &radicand);
        let difference: Element = self.sum(Operator::Sub, &a_squared, &term_squared);
        let (of_difference, both): (NodeId, NodeId) =
            (self.sign(&difference), self.graph.apply(Operator::Add, &[of_a, of_term]));
        let (opposed, agreed): (NodeId, NodeId) = (self.times(of_a, of_difference), self.sign(&[Some(both)]));
        let agreement: NodeId = self.times(of_a, of_term);
        self.if_negative(agreement, opposed, agreed)
    }
}

/// The parts without and with the root whose bit is `half`.
fn halves(element: &[Option<NodeId>], half: usize) -> (&[Option<NodeId>], &[Option<NodeId>]) {
    if element.len() > half { element.split_at(half) } else { (element, &[None]) }
}

fn pairs(
    a: &[Option<NodeId>],
    b: &[Option<NodeId>],
) -> impl Iterator<Item = (Option<NodeId>, Option<NodeId>)> {
    (0..a.len().max(b.len())).map(|place| (a.get(place).copied().flatten(), b.get(place).copied().flatten()))
}
