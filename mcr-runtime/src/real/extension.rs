//! What users can add or replace.

use std::sync::Arc;

use num_rational::BigRational;

use super::Real;
use super::exact::Known;
use super::flat::{Flat, Id};
use super::node::{Builtin, Kind, Variadic};
use crate::number::BigInterval;
use crate::number::Sign;
use crate::number::big::big_rational;

/// A constant or an operator of your own, for [`Real::apply`]. Its results count as transcendental.
pub trait Operator: Send + Sync + 'static {
    /// What errors call it.
    fn name(&self) -> &str;

    /// An interval that holds its value for every number in `operands`, of which a constant has none.
    ///
    /// The width must tend to zero as `bits` grows and the operands narrow. It must be empty if the operator is defined
    /// nowhere on them, and not continuous if it may be undefined somewhere. Operations on [`BigInterval`]s see to all that.
    fn enclose(&self, operands: &[BigInterval], bits: u32) -> BigInterval;
}

/// A quick test of a sign, for [`Evaluator::filter`](super::Evaluator::filter).
pub trait Filter: Send + Sync + 'static {
    /// The sign of `value`, or `None` if it is not certain.
    fn sign(&self, value: &Real) -> Option<Sign>;
}

/// A bound on how small a number can be without being zero, for [`Evaluator::root_bound`](super::Evaluator::root_bound).
pub trait RootBound: Send + Sync + 'static {
    /// Bits b such that `value` is zero or at least 2⁻ᵇ in size, or `None` if none is known.
    fn bits(&self, value: &Real) -> Option<u64>;
}

/// One node of a number's graph, as [`Real::fold`] shows it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Operation {
    /// A number whose exact value is known. It has no operands.
    Rational(BigRational),
    /// Of any number of terms.
    Sum,
    /// Of two operands.
    Difference,
    /// Of any number of factors.
    Product,
    /// Of two operands.
    Quotient,
    /// Of one operand.
    Negation,
    /// With this exponent.
    Power(i32),
    /// Of this degree.
    Root(u32),
    /// Of the polynomial whose coefficients are the operands, from the lowest.
    PolynomialRoot,
    /// Any other, such as `pi`, `sin`, `abs` or your own.
    Named(String),
}

impl Real {
    /// Your own `operator` on `operands`. Two results are known to be equal only if they share one `Arc`.
    pub fn apply(operator: Arc<dyn Operator>, operands: &[Real]) -> Self {
        Self::many(Variadic::Custom(operator), operands.to_vec())
    }

    /// Works out something for each distinct node from the results for its operands, without recursion.
    pub fn fold<T: Clone>(&self, mut visit: impl FnMut(&Operation, &[T]) -> T) -> T {
        let flat: Flat<'_> = Flat::of(self);
        let known: Known = flat.known();
        let combine = |id: Id, operands: Vec<T>| {
            let operation: Operation = match (
                known.get(&id).cloned().or_else(|| flat.kind(id).rational()),
                flat.kind(id),
                flat.kind(id).op(),
            ) {
                (Some(value), ..) => Operation::Rational(big_rational(&value)),
                (.., Some(Builtin::Sum)) => Operation::Sum,
                (.., Some(Builtin::Difference)) => Operation::Difference,
                (.., Some(Builtin::Product)) => Operation::Product,
                (.., Some(Builtin::Quotient)) => Operation::Quotient,
                (.., Some(Builtin::Negation)) => Operation::Negation,
                (.., Some(Builtin::Power(power))) => Operation::Power(power),
                (.., Some(Builtin::Root(degree, _))) => Operation::Root(degree),
                (_, Kind::Many(many), _) if matches!(many.0, Variadic::PolynomialRoot(_)) => {
                    Operation::PolynomialRoot
                }
                (_, kind, _) => Operation::Named(kind.name()),
            };
            Some(visit(&operation, &operands))
        };
        flat.fold(flat.root(), |_| None, combine).expect("every node gives a result")
    }

    /// The built-in root bound: bits b such that it is zero or at least 2⁻ᵇ in size. There is none if it may be
    /// transcendental, or if b would be above 10¹².
    pub fn root_bound(&self) -> Option<u64> {
        let flat: Flat<'_> = Flat::of(self);
        flat.root_bound(flat.root(), &rug::Rational::new(), &flat.known())
            .map(|bits| bits.max(0).unsigned_abs())
    }
}
