//! Products and sums that keep constant factors and structural zeros out of the graph.

use crate::graph::{Graph, NodeId, Operator};

/// `scale · factor · late` where `guard` holds, and zero by structure elsewhere.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Term {
    pub(crate) guard: Option<NodeId>,
    /// Exact, and never zero.
    pub(crate) scale: f64,
    /// `None` is 1.
    pub(crate) factor: Option<NodeId>,
    /// A reciprocal that is multiplied in after further factors. The slope of 1/u is −(1/u)·(1/u), which underflows
    /// long before its product with an adjoint or with u′ does.
    pub(crate) late: Option<NodeId>,
}

/// Scales within this size and its reciprocal neither overflow nor underflow an `f32`.
const LARGEST_SCALE: f64 = 1e30;

impl Term {
    pub(crate) const ONE: Self = Self { guard: None, scale: 1.0, factor: None, late: None };

    pub(crate) fn negated(self) -> Self {
        Self { scale: -self.scale, ..self }
    }

    pub(crate) fn only_where(guard: NodeId) -> Self {
        Self { guard: Some(guard), ..Self::ONE }
    }
}

fn is_moderate(scale: f64) -> bool {
    (LARGEST_SCALE.recip()..=LARGEST_SCALE).contains(&scale.abs())
}

fn exact_product(a: f64, b: f64) -> Option<f64> {
    Some(a * b).filter(|&product| is_moderate(product) && a.mul_add(b, -product) == 0.0)
}

/// Of the two differences, the one from the larger operand is exact, and so shows any rounding.
fn exact_sum(a: f64, b: f64) -> Option<f64> {
    Some(a + b).filter(|&sum| (sum == 0.0 || is_moderate(sum)) && sum - a == b && sum - b == a)
}

impl Graph {
    /// `node` as a term.
    pub(crate) fn term(&self, node: NodeId) -> Term {
        match self.as_double(node) {
            Some(scale) if is_moderate(scale) => Term { scale, ..Term::ONE },
            _ => Term { factor: Some(node), ..Term::ONE },
        }
    }

    /// `term` times a scale.
    pub(crate) fn scaled(&mut self, term: Term, scale: f64) -> Term {
        self.times(term, Term { scale, ..Term::ONE })
    }

    pub(crate) fn times(&mut self, a: Term, b: Term) -> Term {
        let guard: Option<NodeId> = match (a.guard, b.guard) {
            (Some(first), Some(second)) => Some(self.and(first, second)),
            (first, second) => first.or(second),
        };
        let (scale, first): (f64, Option<NodeId>) = match exact_product(a.scale, b.scale) {
            Some(scale) => (scale, a.factor),
            None => (b.scale, Some(self.unguarded(Term { late: None, ..a }))),
        };
        let factor: Option<NodeId> = self.product(first, b.factor);
        Term { guard, scale, factor: self.product(factor, b.late.and(a.late)), late: b.late.or(a.late) }
    }

    /// `term`, with its late factor multiplied in.
    pub(crate) fn gathered(&mut self, term: Term) -> Term {
        Term { factor: self.product(term.factor, term.late), late: None, ..term }
    }

    fn product(&mut self, a: Option<NodeId>, b: Option<NodeId>) -> Option<NodeId> {
        a.zip(b).map(|(a, b)| self.commuted(Operator::Mul, a, b)).or(a).or(b)
    }

    /// `sum + term`, where `None` is zero.
    pub(crate) fn plus(&mut self, sum: Option<Term>, term: Term) -> Option<Term> {
        let Some(sum) = sum else { return Some(term) };
        if sum.guard == term.guard {
            return self.under_one_guard(sum, term);
        }
        let guards: Option<(NodeId, NodeId)> = sum.guard.zip(term.guard);
        if let Some((guard, condition)) = guards.and_then(|(first, second)| self.fork(first, second)) {
            if (Term { guard: term.guard, ..sum }) == term {
                return Some(Term { guard, ..sum });
            }
            let (yes, no): (NodeId, NodeId) = (self.unguarded(sum), self.unguarded(term));
            return Some(Term { guard, factor: Some(self.select(condition, yes, no)), ..Term::ONE });
        }
        let guard: Option<NodeId> = guards.map(|(first, second)| self.or(first, second));
        let [sum, term] = [sum, term].map(|part| match part.guard == guard {
            true => part,
            false => Term { guard, factor: Some(self.settle(Some(part))), ..Term::ONE },
        });
        self.under_one_guard(sum, term)
    }

    /// The sum of `terms`, from first to last.
    pub(crate) fn sum(&mut self, terms: impl IntoIterator<Item = Term>) -> Option<Term> {
        terms.into_iter().fold(None, |sum, term| self.plus(sum, term))
    }

    /// The node of a term, in which structural zeros have become numbers.
    pub(crate) fn settle(&mut self, term: Option<Term>) -> NodeId {
        let Some(term) = term else { return self.integer(0) };
        let value: NodeId = self.unguarded(term);
        term.guard.map_or(value, |guard| {
            let zero: NodeId = self.integer(0);
            self.select(guard, value, zero)
        })
    }

    fn under_one_guard(&mut self, a: Term, b: Term) -> Option<Term> {
        let [a, b] = if a.late == b.late { [a, b] } else { [a, b].map(|part| self.gathered(part)) };
        if let Some(scale) = exact_sum(a.scale, b.scale).filter(|_| a.factor == b.factor) {
            return (scale != 0.0).then_some(Term { scale, ..a });
        }
        // A size that both have stays outside.
        let size: f64 = if a.scale.abs() == b.scale.abs() { a.scale.abs() } else { 1.0 };
        let [first, second] =
            [a, b].map(|part| self.unguarded(Term { scale: part.scale.abs() / size, late: None, ..part }));
        let (sign, factor): (f64, NodeId) = match (a.scale > 0.0, b.scale > 0.0) {
            (true, false) | (false, true) if first <= second => {
                (a.scale, self.apply(Operator::Sub, &[first, second]))
            }
            (true, false) | (false, true) => (b.scale, self.apply(Operator::Sub, &[second, first])),
            _ => (a.scale, self.commuted(Operator::Add, first, second)),
        };
        Some(Term { scale: size.copysign(sign), factor: Some(factor), ..a })
    }

    fn unguarded(&mut self, term: Term) -> NodeId {
        match self.gathered(term).factor {
            None => self.double(term.scale),
            Some(factor) if term.scale == 1.0 => factor,
            Some(factor) if term.scale == -1.0 => self.apply(Operator::Neg, &[factor]),
            Some(factor) => {
                let scale: NodeId = self.double(term.scale);
                self.apply(Operator::Mul, &[scale, factor])
            }
        }
    }

    /// One order for the operands, so that `a·b` and `b·a` are one node.
    fn commuted(&mut self, operator: Operator, a: NodeId, b: NodeId) -> NodeId {
        self.apply(operator, &[a.min(b), a.max(b)])
    }
}
