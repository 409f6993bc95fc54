//! Signatures: the value of a formula at a random point of a finite field, after Gonnet (STOC 1984).
//!
//! The map from formulas to residues respects `+ − × ÷`, and `exponential` makes it respect the identities of exponentials,
//! waves and radicals. So a formula that is identically zero by those has the signature 0. Any other function is a random
//! function of its arguments' signatures.
//!
//! A signature other than 0 *proves* that a formula is not identically zero if its atoms have no relations but those:
//!
//! - Variables have none. Exponentials of polynomials without a constant term have none, if the polynomials are linearly
//!   independent over the rationals (Ostrowski, Ax). The numbers 1, i, iπᵏ and the logarithms of the primes are.
//! - Radicals of distinct primes have none (Besicovitch).
//! - Nor have e^r and e^(ir) for rational r (Lindemann and Weierstrass), nor has π. Whether they have any together is open.

mod exponential;
mod field;

use std::collections::HashMap;

use field::{Field, Residue, fraction};
pub use field::{is_prime, scrambled};
pub(crate) use field::{power, product, reduced};
use num_bigint::BigInt;

use crate::graph::{Function, Graph, Node, NodeId, Operator};
use crate::simplify::{Atoms, Simplifier};

/// Independent draws that must all give 0.
const ZEROS_NEEDED: usize = 2;

/// After this many draws with a zero divisor, the divisor is taken to be identically zero.
const MOST_DRAWS: usize = 5;

/// What the signatures of a formula show.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Evidence {
    /// It is surely not identically zero.
    NotZero,
    /// It is not zero by any identity that signatures know.
    Open,
    /// It is identically zero, with all but a tiny probability.
    Zero,
    /// So is one of its divisors.
    Undefined,
}

/// What went into a signature, one bit each.
type Marks = u8;

const KNOWN: Marks = 1;
const UNDEFINED: Marks = 2;
/// An atom whose relations are unknown.
const OPAQUE: Marks = 4;
const PI: Marks = 8;
/// e, or a wave of a rational number.
const EULER: Marks = 16;

/// The signatures of the nodes of one graph, which are each worked out once.
pub struct Signatures {
    seed: u64,
    draws: Vec<Draw>,
}

/// One field, and one point in it.
struct Draw {
    field: Field,
    values: Vec<Residue>,
    marks: Vec<Marks>,
    simplifier: Simplifier,
    factors: HashMap<BigInt, exponential::Factors>,
}

impl Signatures {
    /// The same seed gives the same answers.
    pub fn new(seed: u64) -> Self {
        Self { seed, draws: Vec::new() }
    }

    /// Whether `node` is identically zero.
    pub fn test(&mut self, graph: &mut Graph, node: NodeId) -> Evidence {
        if let Some(number) = graph.as_number(node) {
            return if number.numer().bits() == 0 { Evidence::Zero } else { Evidence::NotZero };
        }
        let mut zeros: usize = 0;
        for count in 0..MOST_DRAWS {
            if count == self.draws.len() {
                let field: Field = Field::drawn(scrambled([self.seed, count as u64]));
                self.draws.push(Draw {
                    field,
                    values: Vec::new(),
                    marks: Vec::new(),
                    simplifier: Simplifier::new(Atoms::Keep),
                    factors: HashMap::new(),
                });
            }
            match self.draws[count].signature(graph, node) {
                (_, marks) if marks & UNDEFINED != 0 => {}
                (Residue::ZERO, _) if zeros + 1 == ZEROS_NEEDED => return Evidence::Zero,
                (Residue::ZERO, _) => zeros += 1,
                (_, marks) if marks & OPAQUE != 0 || marks & (PI | EULER) == PI | EULER => {
                    return Evidence::Open;
                }
                _ => return Evidence::NotZero,
            }
        }
        Evidence::Undefined
    }
}

impl Draw {
    fn signature(&mut self, graph: &mut Graph, root: NodeId) -> (Residue, Marks) {
        self.values.resize(graph.nodes().count(), Residue::ZERO);
        self.marks.resize(graph.nodes().count(), 0);
        for node in graph.nodes().reachable_through(&[root], |node| self.marks[node.index()] == 0) {
            if self.marks[node.index()] == 0 {
                let mut marks: Marks = graph
                    .operands(node)
                    .iter()
                    .fold(KNOWN, |marks, operand| marks | self.marks[operand.index()]);
                let value: Option<Residue> = self.value(graph, node, &mut marks);
                self.values[node.index()] = value.unwrap_or_default();
                self.marks[node.index()] = marks | if value.is_none() { UNDEFINED } else { 0 };
            }
        }
        (self.values[root.index()], self.marks[root.index()])
    }

    /// That of `node` from those of its operands, or `None` for a zero divisor.
    fn value(&mut self, graph: &mut Graph, node: NodeId, marks: &mut Marks) -> Option<Residue> {
        let field: Field = self.field;
        let (operator, operands): (Operator, &[NodeId]) = match &graph[node] {
            Node::Number(value) => return fraction(value, field.p).map(|value| Residue(value, 0)),
            Node::Apply(operator, operands) => (*operator, operands),
            leaf => {
                *marks |= if *leaf == Node::Pi { PI } else { 0 };
                let index: u64 = if let Node::Parameter(index) = leaf { *index as u64 } else { u64::MAX };
                return Some(Residue(field.random([1, index]) % field.p, 0));
            }
        };
        let [a, b] = [0, operands.len() - 1].map(|place| self.values[operands[place].index()]);
        match (operator, graph.as_number(operands[operands.len() - 1])) {
            (Operator::Veil { .. }, _) => Some(a),
            (Operator::Add, _) => Some(field.add(a, b)),
            (Operator::Sub, _) => Some(field.sub(a, b)),
            (Operator::Mul, _) => Some(field.mul(a, b)),
            (Operator::Div, _) => field.div(a, b),
            (Operator::Neg, _) => Some(field.neg(a)),
            (Operator::Pow, Some(exponent)) if exponent.is_integer() => field.pow(a, exponent.numer()),
            (Operator::Select, _) => {
                // The branch that is not taken may be undefined.
                *marks &= !UNDEFINED;
                Some(self.opaque(graph, operator, operands, marks))
            }
            _ => self.transcendental(graph, node, marks),
        }
    }

    /// A random function of the operands' signatures.
    fn opaque(&self, graph: &Graph, operator: Operator, operands: &[NodeId], marks: &mut Marks) -> Residue {
        *marks |= OPAQUE;
        let name = format!("{operator:?}").into_bytes().into_iter().map(u64::from);
        // These have a value where an operand has none, and a signature forgets where that is.
        let sees_domains: bool =
            matches!(operator, Operator::Compare(_) | Operator::Call(Function::Min | Function::Max));
        let of = |operand: &NodeId| match self.marks[operand.index()] & UNDEFINED {
            0 if !sees_domains || graph.is_total(*operand) => {
                [self.values[operand.index()].0, self.values[operand.index()].1]
            }
            _ => [u64::MAX, operand.index() as u64],
        };
        Residue(
            self.field.random([2].into_iter().chain(name).chain(operands.iter().flat_map(of))) % self.field.p,
            0,
        )
    }
}
