//! Sparse polynomials over atoms.

use std::collections::{BTreeMap, BTreeSet};

use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use crate::graph::{Graph, NodeId, Operator, bits};
use crate::limits::{CONSTANT_BITS, TERMS};

/// Atoms and their positive powers.
pub(crate) type Monomial = BTreeMap<NodeId, u32>;

/// Repeated squaring would otherwise overflow a power.
const LARGEST_POWER: u32 = 1 << 10;

#[derive(Clone, Debug, Default)]
pub(super) struct Polynomial {
    /// No coefficient is zero.
    terms: BTreeMap<Monomial, BigRational>,
    /// Every atom that it was made from and that is undefined somewhere, cancelled or not.
    partial_atoms: BTreeSet<NodeId>,
}

impl Polynomial {
    pub(super) fn constant(value: BigRational) -> Self {
        let mut constant: Self = Self::default();
        constant.add_term(Monomial::new(), value);
        constant
    }

    /// A number, or else `node` as an atom.
    pub(super) fn of(graph: &Graph, node: NodeId) -> Self {
        match graph.as_number(node) {
            Some(value) => Self::constant(value.clone()),
            None => Self {
                terms: BTreeMap::from([(Monomial::from([(node, 1)]), BigRational::one())]),
                partial_atoms: (!graph.is_total(node)).then_some(node).into_iter().collect(),
            },
        }
    }

    /// The work of one pass over it. Reducing a fraction takes time in the square of its length.
    pub(super) fn weight(&self) -> usize {
        self.term_count()
            + self.terms.values().map(|coefficient| (bits(coefficient) as usize / 96).pow(2)).sum::<usize>()
    }

    pub(super) fn terms(&self) -> impl Iterator<Item = (&Monomial, &BigRational)> {
        self.terms.iter()
    }

    fn term_count(&self) -> usize {
        self.terms.len() + self.partial_atoms.len()
    }

    pub(super) fn is_small(&self) -> bool {
        self.term_count() <= TERMS
            && self.terms.iter().all(|(monomial, coefficient)| {
                monomial.len() <= TERMS
                    && monomial.values().all(|&power| power <= LARGEST_POWER)
                    && bits(coefficient) <= CONSTANT_BITS
            })
    }

    pub(super) fn as_constant(&self) -> Option<BigRational> {
        let is_constant: bool = self.partial_atoms.is_empty() && self.terms.keys().all(Monomial::is_empty);
        is_constant.then(|| self.terms.values().next().cloned().unwrap_or_default())
    }

    fn add_term(&mut self, monomial: Monomial, coefficient: BigRational) {
        let sum: BigRational = match self.terms.remove(&monomial) {
            Some(earlier) => earlier + coefficient,
            None => coefficient,
        };
        if !sum.is_zero() {
            self.terms.insert(monomial, sum);
        }
    }

    pub(super) fn plus(&self, other: &Self) -> Self {
        let mut sum: Self = self.clone();
        sum.partial_atoms.extend(&other.partial_atoms);
        for (monomial, coefficient) in &other.terms {
            sum.add_term(monomial.clone(), coefficient.clone());
        }
        sum
    }

    pub(super) fn scaled(&self, factor: &BigRational) -> Self {
        self.clone().map_monomials(|monomial| (monomial, factor.clone()))
    }

    /// The product, unless it would be large.
    pub(super) fn times(&self, other: &Self) -> Option<Self> {
        if self.terms.len() * other.terms.len() > 4 * TERMS {
            return None;
        }
        let mut product: Self =
            Self { terms: BTreeMap::new(), partial_atoms: &self.partial_atoms | &other.partial_atoms };
        for (left, left_coefficient) in &self.terms {
            for (right, right_coefficient) in &other.terms {
                let mut monomial: Monomial = left.clone();
                for (&atom, power) in right {
                    *monomial.entry(atom).or_default() += power;
                }
                product.add_term(monomial, left_coefficient * right_coefficient);
            }
        }
        Some(product).filter(Self::is_small)
    }

    /// Replaces each monomial by a multiple of another.
    pub(super) fn map_monomials(
        mut self,
        mut replace: impl FnMut(Monomial) -> (Monomial, BigRational),
    ) -> Self {
        for (monomial, coefficient) in std::mem::take(&mut self.terms) {
            let (monomial, factor) = replace(monomial);
            self.add_term(monomial, if factor.is_one() { coefficient } else { coefficient * factor });
        }
        self
    }

    /// The sum of its terms, highest degree first.
    pub(super) fn to_node(&self, graph: &mut Graph) -> NodeId {
        let mut terms: Vec<(&Monomial, &BigRational)> = self.terms.iter().collect();
        terms.sort_by_key(|(monomial, _)| std::cmp::Reverse(monomial.values().sum::<u32>()));
        let mut sum: Option<NodeId> = None;
        for (monomial, coefficient) in terms {
            let term: NodeId = term_node(
                graph,
                monomial,
                if sum.is_some() { coefficient.abs() } else { coefficient.clone() },
            );
            let operator: Operator = if coefficient.is_negative() { Operator::Sub } else { Operator::Add };
            sum = Some(join(graph, operator, sum, term));
        }
        let zero: NodeId = graph.integer(0);
        for &atom in &self.partial_atoms {
            if !self.terms.keys().any(|monomial| monomial.contains_key(&atom)) {
                let kept: NodeId = graph.apply(Operator::Mul, &[zero, atom]);
                sum = Some(join(graph, Operator::Add, sum, kept));
            }
        }
        sum.unwrap_or(zero)
    }
}

fn join(graph: &mut Graph, operator: Operator, left: Option<NodeId>, right: NodeId) -> NodeId {
    left.map_or(right, |left| graph.apply(operator, &[left, right]))
}

fn term_node(graph: &mut Graph, monomial: &Monomial, coefficient: BigRational) -> NodeId {
    let is_unit: bool = coefficient.abs().is_one() && !monomial.is_empty();
    let mut negate: bool = is_unit && coefficient.is_negative();
    let mut product: Option<NodeId> = (!is_unit).then(|| graph.number(coefficient));
    for (&atom, &power) in monomial {
        let exponent: NodeId = graph.integer(power.into());
        let mut factor: NodeId =
            if power == 1 { atom } else { graph.apply(Operator::Pow, &[atom, exponent]) };
        if std::mem::take(&mut negate) {
            factor = graph.apply(Operator::Neg, &[factor]);
        }
        product = Some(match (product, graph.operator(factor), graph.operands(factor)) {
            (Some(left), Some(Operator::Div), &[one, divisor]) if graph.as_integer(one) == Some(1) => {
                graph.apply(Operator::Div, &[left, divisor])
            }
            _ => join(graph, Operator::Mul, product, factor),
        });
    }
    product.unwrap_or_else(|| graph.integer(1))
}
