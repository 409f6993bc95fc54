//! Numbers of the first three classes as fractions. Reduced fractions are far shorter than a root bound allows for.

use std::collections::HashMap;

use mcr_core::function::Function;
use rug::ops::Pow;
use rug::{Complete, Integer, Rational};

use super::flat::{Flat, Id};
use super::node::Builtin;
use super::{Class, Real};

/// The exact values that are known of entries which are no leaves.
pub(super) type Known = HashMap<Id, Rational>;

fn length(value: &Rational) -> u64 {
    u64::from(value.numer().significant_bits()) + u64::from(value.denom().significant_bits())
}

impl Flat<'_> {
    /// What was known when the graph was laid out.
    pub(super) fn known(&self) -> Known {
        let cached = |id: Id| Some((id, self.reals[id].0.cached(|cache| cache.exact.clone())?));
        (0..self.reals.len()).filter(|&id| self.is_cut(id)).filter_map(cached).collect()
    }

    /// The value of `root`, unless it is no known fraction or some part has more than `most` bits.
    pub(super) fn exact(&self, root: Id, known: &Known, most: u64) -> Option<Rational> {
        let combine = |id: Id, operands: Vec<Rational>| -> Option<Rational> {
            let fits = |value: Rational| Some(value).filter(|value| length(value) <= most);
            let Some(op) = self.kind(id).op() else { return self.kind(id).rational() };
            let mut operands = operands.into_iter();
            let a: Rational = operands.next()?;
            fits(match op {
                Builtin::Sum => operands.try_fold(a, |sum, term| fits(sum + term))?,
                Builtin::Product => operands.try_fold(a, |product, factor| fits(product * factor))?,
                Builtin::Difference => a - operands.next()?,
                Builtin::Quotient => a / operands.next().filter(|divisor| *divisor != 0)?,
                Builtin::Negation => -a,
                Builtin::Power(power)
                    if (power >= 0 || a != 0) && length(&a) * u64::from(power.unsigned_abs()) <= 2 * most =>
                {
                    a.pow(power)
                }
                Builtin::Call(Function::Abs) => a.abs(),
                Builtin::Call(Function::Min) => a.min(operands.next()?),
                Builtin::Call(Function::Max) => a.max(operands.next()?),
                Builtin::Call(Function::Factorial) if a.is_integer() => {
                    Integer::factorial(a.numer().to_u32().filter(|&n| u64::from(n) <= most / 8)?)
                        .complete()
                        .into()
                }
                _ => return None,
            })
        };
        self.fold(root, |id| known.get(&id).cloned(), combine)
    }
}

impl Real {
    /// Its value, if it is a short fraction by plain arithmetic.
    pub(super) fn small_rational(&self) -> Option<Rational> {
        self.rational_within(4_096)
    }

    pub(super) fn rational_within(&self, bits: u64) -> Option<Rational> {
        self.0.kind.rational().or_else(|| {
            let flat: Flat<'_> = (self.class() <= Class::Rational).then(|| Flat::of(self))?;
            flat.exact(flat.root(), &flat.known(), bits)
        })
    }
}
