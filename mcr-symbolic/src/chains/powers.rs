//! Rules for powers of chains, and chains as exponents.

use num_rational::BigRational;
use num_traits::{Signed, Zero};

use super::arithmetic::binomial_product;
use super::{Chains, Condition, Shape};
use crate::graph::{ChainKind, ChainRule, Node, NodeId, Operator};
use crate::limits::CHAIN_LENGTH;

impl Chains<'_> {
    pub(super) fn power(&mut self, base: NodeId, exponent: NodeId) -> Option<NodeId> {
        let axis: usize =
            self.main_axis(if self.rank(base) > self.rank(exponent) { base } else { exponent })?;
        if self.rank(base) <= self.rank(exponent) {
            let exponents: Vec<NodeId> = self.sum_components(exponent)?;
            let base: NodeId = self.forced(base);
            return match self.shape(base) {
                _ if self.main_axis(base) != Some(axis) => self.product_to_sum(axis, &[base], &exponents),
                Shape::Product(bases) => self.product_to_sum(axis, &bases, &exponents),
                _ => None,
            };
        }
        let whole: Option<usize> = self.graph.as_integer(exponent).and_then(|whole| whole.try_into().ok());
        match (self.shape(base), whole) {
            (_, Some(1)) => Some(base),
            (_, Some(0)) if self.graph.is_total(base) => Some(self.graph.integer(1)),
            (Shape::Sum(components), Some(whole @ 2..=CHAIN_LENGTH))
                if (components.len() - 1) * whole <= CHAIN_LENGTH =>
            {
                Some((1..whole).fold(base, |power, _| self.mul(power, base)))
            }
            (Shape::Scaled(chain, factor), Some(2..)) => {
                let chain: NodeId = self.power(chain, exponent)?;
                let factor: NodeId = self.apply(Operator::Pow, &[factor, exponent]);
                Some(self.mul(chain, factor))
            }
            _ => {
                let chain: NodeId = self.forced(base);
                self.raise(axis, chain, exponent, self.delay)
            }
        }
    }

    /// {φ₀, *, …, φₖ}^e = {φ₀^e, *, …, φₖ^e}, where `exponent` has an outer main axis. Unless it is whole,
    /// the ratios φ₁…φₖ must be positive.
    pub(super) fn raise(
        &mut self,
        axis: usize,
        chain: NodeId,
        exponent: NodeId,
        delay: bool,
    ) -> Option<NodeId> {
        let Shape::Product(components) = self.shape(chain) else { return None };
        if !self.is_whole(exponent) {
            self.require_positive(&components[1..])?;
        }
        if let (true, Some(outer)) = (delay, self.main_axis(exponent)) {
            return Some(
                self.graph.apply(Operator::Delayed { axis: outer, power: true }, &[chain, exponent]),
            );
        }
        let raised: Vec<NodeId> =
            components.into_iter().map(|base| self.apply(Operator::Pow, &[base, exponent])).collect();
        Some(self.chain(axis, ChainKind::Product, raised))
    }

    /// A product chain, or one constant, to the power of a sum chain. Its logarithm is a product of
    /// two sum chains, so its components follow from that rule.
    fn product_to_sum(&mut self, axis: usize, bases: &[NodeId], exponents: &[NodeId]) -> Option<NodeId> {
        let length: usize =
            Some(bases.len() + exponents.len() - 2).filter(|&length| length <= CHAIN_LENGTH)?;
        if bases.iter().any(|&base| self.main_axis(base) == Some(axis)) {
            return None;
        }
        if !exponents.iter().all(|&exponent| self.is_whole(exponent)) {
            self.require_positive(bases)?;
        } else if !exponents.iter().all(|&exponent| self.is_natural(exponent)) {
            self.require_all(bases, Condition::NotZero, |base| !base.is_zero())?;
        }
        let mut components: Vec<NodeId> = vec![self.graph.integer(1); length + 1];
        for (base_index, &base) in bases.iter().enumerate() {
            for (exponent_index, &exponent) in exponents.iter().enumerate() {
                for (index, coefficient) in binomial_product(base_index, exponent_index) {
                    let coefficient: NodeId = self.graph.number(coefficient);
                    // Not one power by the product, which would hide that a negative base has no root.
                    let power: NodeId = self.apply(Operator::Pow, &[base, exponent]);
                    let factor: NodeId = self.apply(Operator::Pow, &[power, coefficient]);
                    components[index] = self.mul(components[index], factor);
                    if !self.spend() {
                        return None;
                    }
                }
            }
        }
        Some(self.chain(axis, ChainKind::Product, components))
    }

    fn require_positive(&mut self, nodes: &[NodeId]) -> Option<()> {
        self.require_all(nodes, Condition::Positive, Signed::is_positive)
    }

    /// Notes `condition`, which all positive numbers meet, on each node. Fails if a literal breaks it.
    fn require_all(
        &mut self,
        nodes: &[NodeId],
        condition: fn(NodeId) -> Condition,
        holds: fn(&BigRational) -> bool,
    ) -> Option<()> {
        if nodes.iter().any(|&node| self.graph.as_number(node).is_some_and(|value| !holds(value))) {
            return None;
        }
        for &node in nodes {
            if self.graph.as_number(node).is_none() && !self.is_positive(node) {
                self.require(condition(node));
            }
        }
        Some(())
    }

    /// Whether every leaf under the operators that `keeps` accepts passes `leaf`.
    fn built_from(&self, root: NodeId, keeps: fn(Operator) -> bool, leaf: impl Fn(NodeId) -> bool) -> bool {
        let is_inner = |node: NodeId| self.graph.operator(node).is_some_and(keeps);
        self.graph
            .nodes()
            .reachable_through(&[root], is_inner)
            .into_iter()
            .all(|node| is_inner(node) || leaf(node))
    }

    fn is_positive(&self, root: NodeId) -> bool {
        let keeps = |operator: Operator| {
            matches!(operator, Operator::Add | Operator::Mul | Operator::Div | Operator::Chain { .. })
        };
        let is_positive_literal = |node: NodeId| self.graph.as_number(node).is_some_and(Signed::is_positive);
        self.built_from(root, keeps, |node| match &self.graph[node] {
            Node::Apply(Operator::Call(function), _) => function.chain() == ChainRule::Product,
            Node::Apply(Operator::Pow, operands) => is_positive_literal(operands[0]),
            other => *other == Node::Pi || is_positive_literal(node),
        })
    }

    fn is_whole(&self, root: NodeId) -> bool {
        self.built_from(root, is_ring_chain, |node| {
            self.graph.as_number(node).is_some_and(BigRational::is_integer)
        })
    }

    pub(super) fn is_natural(&self, root: NodeId) -> bool {
        self.built_from(root, is_ring_chain, |node| {
            self.graph.as_integer(node).is_some_and(|whole| whole >= 0)
        })
    }
}

/// Whether the operator only adds and multiplies its operands.
fn is_ring_chain(operator: Operator) -> bool {
    matches!(operator, Operator::Chain { .. } | Operator::Delayed { power: false, .. })
}
