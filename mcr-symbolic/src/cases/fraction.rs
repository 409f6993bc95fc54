//! Rational functions of the parameters, to and from the graph.

use std::collections::HashMap;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::polynomial::Polynomial::{Constant, In};
use super::polynomial::{Checked, Polynomial, Ring, TooLarge};
use crate::graph::{Graph, Node, NodeId, Operator};

/// The level of a parameter that stands for the places of a list, so that one operation scales all of it alike.
pub(super) const LIST: usize = usize::MAX - 1;

/// Stands among the indices of the parameters for the imaginary unit.
const UNIT: usize = usize::MAX;

/// A quotient of coprime polynomials.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fraction {
    /// Its numerator.
    pub above: Polynomial,
    /// Its denominator, which is never zero in the case that it was made in.
    pub below: Polynomial,
}

/// The index in a graph of the parameter at each level.
#[derive(Clone, Debug, Default)]
pub struct Levels(pub Vec<usize>);

/// Why a formula is no fraction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unreadable {
    /// This node is no rational operation.
    NotRational(NodeId),
    /// A divisor is the polynomial 0.
    ZeroDivisor,
    /// A limit was passed.
    TooLarge(TooLarge),
}

impl From<TooLarge> for Unreadable {
    fn from(cause: TooLarge) -> Self {
        Self::TooLarge(cause)
    }
}

impl From<Polynomial> for Fraction {
    fn from(above: Polynomial) -> Self {
        Self { above, below: Polynomial::whole(1) }
    }
}

impl Fraction {
    /// `above`/`below` in its lowest terms. `below` is not the polynomial 0.
    ///
    /// # Errors
    ///
    /// If a limit is passed. So it is for each method below.
    pub fn new(ring: &Ring, above: Polynomial, below: Polynomial) -> Checked<Self> {
        if below.is_one() {
            return Ok(above.into());
        }
        let common: Polynomial = ring.gcd(&above, &below)?;
        let pair: Polynomial = ring.normal(ring.exact(&In(LIST, vec![above, below]), &common)?)?;
        Ok(Self { above: pair.coefficients(LIST)[0].clone(), below: pair.initial().clone() })
    }

    /// It after `change`, which takes its two parts as a list, and keeps their ratio and their zeros.
    pub(super) fn changed(
        &self,
        ring: &Ring,
        change: impl FnOnce(&Polynomial) -> Checked<Polynomial>,
    ) -> Checked<Self> {
        let pair: Polynomial = change(&In(LIST, vec![self.above.clone(), self.below.clone()]))?;
        Self::new(ring, pair.coefficients(LIST)[0].clone(), pair.initial().clone())
    }

    /// `operator`, which is one of the four, on it and `other`. A divisor is not the polynomial 0.
    pub fn apply(&self, ring: &Ring, operator: Operator, other: &Self) -> Checked<Self> {
        let (above, below): (Polynomial, &Polynomial) = match operator {
            Operator::Mul => (ring.mul(&self.above, &other.above)?, &other.below),
            Operator::Div => (ring.mul(&self.above, &other.below)?, &other.above),
            _ => (
                ring.fused(
                    ring.mul(&self.above, &other.below)?,
                    &other.above,
                    &self.below,
                    operator == Operator::Sub,
                )?,
                &other.below,
            ),
        };
        Self::new(ring, above, ring.mul(&self.below, below)?)
    }

    /// It as a formula.
    pub fn to_node(&self, ring: &Ring, graph: &mut Graph, levels: &Levels) -> NodeId {
        let [above, below] = [&self.above, &self.below].map(|part| part.to_node(ring, graph, levels));
        if self.below.is_one() { above } else { graph.apply(Operator::Div, &[above, below]) }
    }

    /// The fraction of one node, from those of its operands in `known`, and the polynomial that it divides by.
    ///
    /// # Errors
    ///
    /// If it has none. Its parameter must have a level.
    pub fn of_node(
        ring: &Ring,
        (id, node): (NodeId, &Node),
        levels: &Levels,
        known: &HashMap<NodeId, Self>,
        exponent: Option<&BigRational>,
    ) -> Result<(Self, Polynomial), Unreadable> {
        let constant = |value: &BigInt| Self::from(ring.tidy(Constant(value.clone())));
        let (operator, a, b): (Operator, Self, Self) = match node {
            Node::Number(value) => (Operator::Div, constant(value.numer()), constant(value.denom())),
            Node::Parameter(_) | Node::Unit => {
                let level: usize = levels
                    .0
                    .iter()
                    .position(|&own| Some(own) == index_of(node))
                    .ok_or(Unreadable::NotRational(id))?;
                return Ok((Polynomial::parameter(level).into(), Polynomial::whole(1)));
            }
            Node::Apply(Operator::Neg, operands) => {
                (Operator::Sub, constant(&BigInt::ZERO), known[&operands[0]].clone())
            }
            Node::Apply(Operator::Veil { .. }, operands) => {
                return Ok((known[&operands[0]].clone(), Polynomial::whole(1)));
            }
            Node::Apply(Operator::Pow, operands) => {
                let exponent: &BigInt = exponent
                    .filter(|exponent| exponent.is_integer())
                    .ok_or(Unreadable::NotRational(id))?
                    .numer();
                let (base, size): (&Self, u64) =
                    (&known[&operands[0]], exponent.magnitude().to_u64().ok_or(TooLarge::Polynomial)?);
                let power: Self =
                    Self { above: ring.pow(&base.above, size)?, below: ring.pow(&base.below, size)? };
                (
                    if exponent.is_negative() { Operator::Div } else { Operator::Mul },
                    constant(&BigInt::one()),
                    power,
                )
            }
            Node::Apply(
                operator @ (Operator::Add | Operator::Sub | Operator::Mul | Operator::Div),
                operands,
            ) => (*operator, known[&operands[0]].clone(), known[&operands[1]].clone()),
            _ => return Err(Unreadable::NotRational(id)),
        };
        let divisor: Polynomial =
            if operator == Operator::Div { b.above.clone() } else { Polynomial::whole(1) };
        if divisor.is_zero() {
            Err(Unreadable::ZeroDivisor)
        } else {
            Ok((a.apply(ring, operator, &b)?, divisor))
        }
    }

    /// The fractions of `roots`, and the polynomials that they divide by on the way.
    ///
    /// # Errors
    ///
    /// If one has none.
    pub fn of_all(
        ring: &Ring,
        graph: &Graph,
        levels: &Levels,
        roots: &[NodeId],
    ) -> Result<(Vec<Self>, Vec<Polynomial>), Unreadable> {
        let (mut known, mut divisors): (HashMap<NodeId, Self>, Vec<Polynomial>) = Default::default();
        for id in graph.nodes().reachable(roots) {
            let (fraction, divisor) = Self::of_node(
                ring,
                (id, &graph[id]),
                levels,
                &known,
                graph.operands(id).last().and_then(|&last| graph.as_number(last)),
            )?;
            ring.hold(fraction.room())?;
            known.insert(id, fraction);
            divisors.extend(divisor.level().map(|_| divisor));
        }
        let copy = |root: &NodeId| ring.hold(known[root].room()).map(|()| known[root].clone());
        Ok((roots.iter().map(copy).collect::<Checked<_>>()?, divisors))
    }

    /// Its numbers and their words.
    fn room(&self) -> u64 {
        let ((a, b), (c, d)) = (self.above.size(), self.below.size());
        a + b + c + d
    }
}

fn index_of(node: &Node) -> Option<usize> {
    match *node {
        Node::Parameter(index) => Some(index),
        Node::Unit => Some(UNIT),
        _ => None,
    }
}

impl Levels {
    /// The parameters of `roots`, in the order of their indices. The imaginary unit counts as the first.
    pub fn of(graph: &Graph, roots: &[NodeId]) -> Self {
        let index = |node: NodeId| index_of(&graph[node]);
        let mut indices: Vec<usize> = graph.nodes().reachable(roots).into_iter().filter_map(index).collect();
        indices.sort_unstable_by_key(|index| index.wrapping_add(1));
        Self(indices)
    }

    /// The polynomial that is zero for the imaginary unit, if that has a level.
    pub fn unit_equation(&self) -> Option<Polynomial> {
        (self.0.first() == Some(&UNIT)).then(|| In(0, [1, 0, 1].map(Polynomial::whole).into()))
    }
}

impl Polynomial {
    /// The sum of its terms, from the highest. In a prime field, a number is the one nearest zero.
    pub fn to_node(&self, ring: &Ring, graph: &mut Graph, levels: &Levels) -> NodeId {
        let mut sum: Option<NodeId> = None;
        self.add_terms(ring, graph, levels, &mut Vec::new(), &mut sum);
        sum.unwrap_or_else(|| graph.integer(0))
    }

    fn add_terms(
        &self,
        ring: &Ring,
        graph: &mut Graph,
        levels: &Levels,
        powers: &mut Vec<NodeId>,
        sum: &mut Option<NodeId>,
    ) {
        match self {
            In(level, coefficients) => {
                for (power, coefficient) in
                    coefficients.iter().enumerate().rev().filter(|(_, coefficient)| !coefficient.is_zero())
                {
                    let (parameter, exponent, before) = (
                        graph.intern(if levels.0[*level] == UNIT {
                            Node::Unit
                        } else {
                            Node::Parameter(levels.0[*level])
                        }),
                        graph.integer(power as i64),
                        powers.len(),
                    );
                    powers.extend((power > 0).then(|| {
                        if power == 1 {
                            parameter
                        } else {
                            graph.apply(Operator::Pow, &[parameter, exponent])
                        }
                    }));
                    coefficient.add_terms(ring, graph, levels, powers, sum);
                    powers.truncate(before);
                }
            }
            Constant(value) if value.is_zero() => {}
            Constant(value) => {
                let value: BigInt = ring
                    .modulus
                    .filter(|&modulus| *value > (modulus / 2).into())
                    .map_or(value.clone(), |modulus| value - modulus);
                let shown: BigInt = if sum.is_some() { value.abs() } else { value.clone() };
                let mut factors: Vec<NodeId> = powers.iter().rev().copied().collect();
                match factors.first_mut().filter(|_| shown.magnitude().is_one()) {
                    Some(first) if shown.is_negative() => *first = graph.apply(Operator::Neg, &[*first]),
                    Some(_) => {}
                    None => factors.insert(0, graph.number(shown.into())),
                }
                let term: NodeId = factors[1..]
                    .iter()
                    .fold(factors[0], |product, &factor| graph.apply(Operator::Mul, &[product, factor]));
                *sum = Some(sum.map_or(term, |sum| {
                    graph.apply(if value.is_negative() { Operator::Sub } else { Operator::Add }, &[sum, term])
                }));
            }
        }
    }
}
