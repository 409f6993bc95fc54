//! Rules for sums, products and quotients of chains.

use num_bigint::BigInt;
use num_rational::BigRational;

use super::{Chains, Shape, Wave};
use crate::graph::{ChainKind, NodeId, Operator, Ratio};
use crate::limits::CHAIN_LENGTH;

/// The operands of a sum or a product among which a partner is sought.
const GATHERED: usize = 32;

/// In the binomial basis, C(i, a)·C(i, b) = Σₖ (a + b − k)!/(k!·(a − k)!·(b − k)!) · C(i, a + b − k).
/// These are the indices a + b − k and their coefficients.
pub(super) fn binomial_product(a: usize, b: usize) -> impl Iterator<Item = (usize, BigRational)> {
    let factorial = |n: usize| -> BigInt { (1..=n).map(BigInt::from).product() };
    (0..=a.min(b)).map(move |k| {
        (
            a + b - k,
            BigRational::from(factorial(a + b - k) / (factorial(k) * factorial(a - k) * factorial(b - k))),
        )
    })
}

impl Chains<'_> {
    /// `a + b` or `a * b`. Each operand of `b` merges with the first of `a` that a rule allows.
    pub(super) fn gather(&mut self, operator: Operator, a: NodeId, b: NodeId) -> NodeId {
        let mut gathered: Vec<NodeId> = self.flatten(operator, a);
        for operand in self.flatten(operator, b) {
            let mut carried: NodeId = operand;
            let mut index: usize = 0;
            while index < gathered.len() {
                match self.merge(operator, gathered[index], carried) {
                    Some(merged) => {
                        gathered.remove(index);
                        (carried, index) = (merged, 0);
                    }
                    None => index += 1,
                }
            }
            gathered.push(carried);
        }
        gathered[1..].iter().fold(gathered[0], |left, &right| self.graph.apply(operator, &[left, right]))
    }

    fn flatten(&self, operator: Operator, mut node: NodeId) -> Vec<NodeId> {
        let mut operands: Vec<NodeId> = Vec::new();
        while self.graph.operator(node) == Some(operator)
            && self.rank(node).is_some()
            && operands.len() < GATHERED
        {
            operands.push(self.graph.operands(node)[1]);
            node = self.graph.operands(node)[0];
        }
        operands.push(node);
        operands.reverse();
        operands
    }

    fn merge(&mut self, operator: Operator, a: NodeId, b: NodeId) -> Option<NodeId> {
        let (inner, other): (NodeId, NodeId) = if self.rank(a) >= self.rank(b) { (a, b) } else { (b, a) };
        let Some(axis) = self.main_axis(inner) else { return Some(self.apply(operator, &[a, b])) };
        let same_axis: bool = self.rank(inner) == self.rank(other);
        match (operator, self.graph.as_integer(other)) {
            (Operator::Add, Some(0)) | (Operator::Mul, Some(1)) => Some(inner),
            (Operator::Mul, Some(0)) if self.graph.is_total(inner) => Some(other),
            _ if !self.spend() => None,
            (Operator::Add, _) => self.add_sums(axis, inner, other, same_axis),
            _ if same_axis => self.multiply_along(axis, a, b),
            _ => self.scale(axis, inner, other, self.delay),
        }
    }

    /// `node` with its delayed operation carried out.
    pub(super) fn forced(&mut self, node: NodeId) -> NodeId {
        let forced: Option<NodeId> = match (self.shape(node), self.main_axis(node)) {
            (Shape::Scaled(chain, factor), Some(axis)) => self.scale(axis, chain, factor, false),
            (Shape::Raised(chain, exponent), Some(axis)) => self.raise(axis, chain, exponent, false),
            _ => None,
        };
        forced.unwrap_or(node)
    }

    /// The components of `node` if it is a sum chain, delayed or not.
    pub(super) fn sum_components(&mut self, node: NodeId) -> Option<Vec<NodeId>> {
        let node: NodeId = self.forced(node);
        if let Shape::Sum(components) = self.shape(node) { Some(components) } else { None }
    }

    /// Sum chains add by components. An outer expression joins the first.
    fn add_sums(&mut self, axis: usize, inner: NodeId, other: NodeId, same_axis: bool) -> Option<NodeId> {
        let mut components: Vec<NodeId> = self.sum_components(inner)?;
        let added: Vec<NodeId> = if same_axis { self.sum_components(other)? } else { vec![other] };
        for (index, term) in added.into_iter().enumerate() {
            match components.get(index) {
                Some(&component) => components[index] = self.add(component, term),
                None => components.push(term),
            }
        }
        Some(self.chain(axis, ChainKind::Sum, components))
    }

    /// `chain` times a `factor` with an outer main axis.
    fn scale(&mut self, axis: usize, chain: NodeId, factor: NodeId, delay: bool) -> Option<NodeId> {
        let shape: Shape = self.shape(chain);
        let copies_factor: bool =
            matches!(shape, Shape::Sum(_) | Shape::Wave(Wave { ratio: Ratio::Sine | Ratio::Cosine, .. }));
        if let (true, Some(outer)) = (delay && copies_factor, self.main_axis(factor)) {
            return Some(self.graph.apply(Operator::Delayed { axis: outer, power: false }, &[chain, factor]));
        }
        match shape {
            Shape::Sum(components) => {
                let scaled: Vec<NodeId> =
                    components.into_iter().map(|component| self.mul(component, factor)).collect();
                Some(self.chain(axis, ChainKind::Sum, scaled))
            }
            Shape::Wave(wave) if copies_factor => self.damp(axis, wave, &[factor]),
            Shape::Product(components) => Some(self.multiply_products(axis, &components, &[factor])),
            Shape::Scaled(chain, earlier) => {
                let factor: NodeId = self.mul(earlier, factor);
                self.scale(axis, chain, factor, delay)
            }
            _ => None,
        }
    }

    /// The product of two expressions with one main axis.
    fn multiply_along(&mut self, axis: usize, a: NodeId, b: NodeId) -> Option<NodeId> {
        match (self.shape(a), self.shape(b)) {
            (Shape::Scaled(chain, factor), _) | (_, Shape::Scaled(chain, factor)) => {
                let other: NodeId = if matches!(self.shape(a), Shape::Scaled(..)) { b } else { a };
                let product: NodeId = self.multiply_along(axis, chain, other)?;
                Some(self.mul(product, factor))
            }
            (Shape::Raised(..), Shape::Product(_) | Shape::Raised(..) | Shape::Wave(_))
            | (Shape::Product(_) | Shape::Wave(_), Shape::Raised(..)) => {
                let forced: (NodeId, NodeId) = (self.forced(a), self.forced(b));
                if forced == (a, b) { None } else { self.merge(Operator::Mul, forced.0, forced.1) }
            }
            (Shape::Sum(a), Shape::Sum(b)) => self.multiply_sums(axis, &a, &b),
            (Shape::Product(a), Shape::Product(b)) => Some(self.multiply_products(axis, &a, &b)),
            (Shape::Wave(wave), Shape::Product(factors)) | (Shape::Product(factors), Shape::Wave(wave)) => {
                self.damp(axis, wave, &factors)
            }
            _ => None,
        }
    }

    fn multiply_sums(&mut self, axis: usize, a: &[NodeId], b: &[NodeId]) -> Option<NodeId> {
        let length: usize = Some(a.len() + b.len() - 2).filter(|&length| length <= CHAIN_LENGTH)?;
        let mut components: Vec<NodeId> = vec![self.graph.integer(0); length + 1];
        for (left_index, &left) in a.iter().enumerate() {
            for (right_index, &right) in b.iter().enumerate() {
                let product: NodeId = self.mul(left, right);
                for (index, coefficient) in binomial_product(left_index, right_index) {
                    let coefficient: NodeId = self.graph.number(coefficient);
                    let term: NodeId = self.mul(product, coefficient);
                    components[index] = self.add(components[index], term);
                    if !self.spend() {
                        return None;
                    }
                }
            }
        }
        Some(self.chain(axis, ChainKind::Sum, components))
    }

    /// Product chains multiply by components, and then their subchains where the shorter one ends.
    fn multiply_products(&mut self, axis: usize, a: &[NodeId], b: &[NodeId]) -> NodeId {
        let (long, short): (&[NodeId], &[NodeId]) = if a.len() >= b.len() { (a, b) } else { (b, a) };
        let mut components: Vec<NodeId> = long.to_vec();
        if short.last().is_some_and(|&tail| self.main_axis(tail) == Some(axis)) {
            components.truncate(short.len() - 1);
            components.push(self.chain(axis, ChainKind::Product, long[short.len() - 1..].to_vec()));
        }
        for (component, &factor) in components.iter_mut().zip(short) {
            *component = self.mul(*component, factor);
        }
        self.chain(axis, ChainKind::Product, components)
    }

    /// A sine or cosine chain times a product chain: both parts of each component take its factor, and
    /// the last takes the whole subchain that is left.
    fn damp(&mut self, axis: usize, mut wave: Wave, factors: &[NodeId]) -> Option<NodeId> {
        let length: usize = wave.sines.len() - 1;
        let mixed_early: bool =
            factors.len() <= length && self.main_axis(factors[factors.len() - 1]) == Some(axis);
        if mixed_early || !matches!(wave.ratio, Ratio::Sine | Ratio::Cosine) {
            return None;
        }
        for index in 0..factors.len().min(length + 1) {
            let end: usize = if index == length { factors.len() } else { index + 1 };
            let factor: NodeId = self.chain(axis, ChainKind::Product, factors[index..end].to_vec());
            wave.sines[index] = self.mul(wave.sines[index], factor);
            wave.cosines[index] = self.mul(wave.cosines[index], factor);
        }
        Some(self.wave(axis, wave))
    }

    /// `-a`, if a rule takes the sign in.
    pub(super) fn negated(&mut self, a: NodeId) -> Option<NodeId> {
        let minus_one: NodeId = self.graph.integer(-1);
        self.merge(Operator::Mul, a, minus_one)
    }

    pub(super) fn subtract(&mut self, a: NodeId, b: NodeId) -> Option<NodeId> {
        let negated: NodeId = self.apply(Operator::Neg, &[b]);
        let sum: NodeId = self.add(a, negated);
        // Where no rule applied, a subtraction is one operation fewer.
        (self.graph.operator(sum) != Some(Operator::Add) || self.graph.operands(sum) != [a, negated])
            .then_some(sum)
    }

    pub(super) fn divide(&mut self, a: NodeId, b: NodeId) -> Option<NodeId> {
        let one: NodeId = self.graph.integer(1);
        let divisor: NodeId = self.forced(b);
        let reciprocal: NodeId = match (self.shape(divisor), self.main_axis(divisor)) {
            (Shape::Product(components), Some(axis)) => {
                let inverses =
                    components.into_iter().map(|component| self.apply(Operator::Div, &[one, component]));
                let inverses: Vec<NodeId> = inverses.collect();
                self.chain(axis, ChainKind::Product, inverses)
            }
            _ if self.rank(b) < self.rank(a) => self.apply(Operator::Div, &[one, b]),
            _ => return None,
        };
        Some(self.mul(a, reciprocal))
    }
}
