//! Conditions and branches.

use mcr_core::program::Comparison;

use super::{Enclosure, Endpoint};

impl<E: Endpoint> Enclosure<E> {
    /// Whether `comparison` holds for all pairs of numbers, or for none. An operand that is undefined somewhere, or
    /// jumps, leaves it open, which also makes the branch discontinuous.
    pub(crate) fn decide(&self, comparison: Comparison, other: &Self) -> Option<bool> {
        match (comparison, self.compare(other)) {
            _ if self.continuous & other.continuous == 0 || self.is_empty() || other.is_empty() => None,
            (_, order @ Some(_)) => Some(comparison.holds_of(order)),
            (Comparison::AtMost, _) if self.upper <= other.lower => Some(true),
            (Comparison::Less, _) if self.lower >= other.upper => Some(false),
            _ => None,
        }
    }

    /// The value of a branch that is left open, which may jump from one side to the other.
    pub(crate) fn either(&self, other: &Self) -> Self {
        self.hull(other).continuous_if(false)
    }

    /// An infinity in a Rust function is a bound that no number passes, as in `let mut least = f64::INFINITY`.
    #[inline]
    pub(crate) fn rust_constant(&self, value: f64) -> Self {
        match value {
            f64::INFINITY => self.constant(0.0).spanning(f64::MAX, value),
            f64::NEG_INFINITY => self.constant(0.0).spanning(value, f64::MIN),
            _ => self.constant(value),
        }
    }

    pub(crate) fn is_bounded(&self) -> bool {
        !self.is_empty() && self.lower > f64::NEG_INFINITY && self.upper < f64::INFINITY
    }
}
