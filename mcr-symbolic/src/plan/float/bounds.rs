//! Carries a bound on the distance from the plain loop through arithmetic.
//!
//! An operation on the plain loop's own operands gives the plain loop's own result. On other operands
//! it passes their distance on, and the two roundings, of ε/2 each, add ε of the result.

use super::{Dataflow, Instruction, Level, ValueId};
use crate::plan::by_squaring;

/// With this margin for the rules of first order, the second order is under a thousandth of the first.
pub(super) const SMALL: f64 = 1.0 / 1024.0;

/// A value v of a variant. Where `sure` holds, it is within ε·(`relative`·|v| + `absolute`) of the plain
/// loop's value. A truth value is the plain loop's where `sure` holds.
#[derive(Clone, Copy, Debug)]
pub(super) struct Bounded {
    pub(super) value: ValueId,
    pub(super) relative: f64,
    pub(super) absolute: Option<ValueId>,
    pub(super) sure: Option<ValueId>,
    /// A bound on |v| that depends on fewer dimensions than v does.
    pub(super) size: Option<ValueId>,
    /// Whether v is known to overflow exactly where the plain loop's value does.
    pub(super) overflows_alike: bool,
}

impl Bounded {
    /// A value within `relative`·ε of the plain loop's, everywhere.
    pub(super) fn within(value: ValueId, relative: f64) -> Self {
        Self { value, relative, absolute: None, sure: None, size: None, overflows_alike: false }
    }

    /// Whether it has the plain loop's bits where it is sure.
    pub(super) fn is_exact(&self) -> bool {
        self.relative == 0.0 && self.absolute.is_none()
    }
}

/// Arithmetic on bounds, which are never negative. Literals are folded.
impl Dataflow {
    pub(super) fn abs(&mut self, value: ValueId) -> ValueId {
        match self.as_number(value) {
            Some(number) => self.number(number.abs()),
            None if self.instruction(value) == Some(Instruction::Abs) => value,
            None => self.apply(Instruction::Abs, &[value]),
        }
    }

    /// A bound that overflows the type stays infinite, as it would at run time.
    fn folded(&mut self, bound: f64) -> ValueId {
        self.number(if bound > self.huge() { f64::INFINITY } else { bound })
    }

    pub(super) fn plus(&mut self, a: ValueId, b: ValueId) -> ValueId {
        match (self.as_number(a), self.as_number(b)) {
            (Some(a), Some(b)) => self.folded(a + b),
            _ => {
                let level: Level = self.level(a) | self.level(b);
                let is_product = |&(product, _): &(ValueId, ValueId)| {
                    self.instruction(product) == Some(Instruction::Mul)
                        && self.level(product) == level
                        && level != 0
                };
                match [(a, b), (b, a)].into_iter().find(is_product) {
                    Some((product, term)) => {
                        self.mul_add(self.operands(product)[0], self.operands(product)[1], term)
                    }
                    None => self.add(a, b),
                }
            }
        }
    }

    pub(super) fn times(&mut self, a: ValueId, b: ValueId) -> ValueId {
        match (self.as_number(a), self.as_number(b)) {
            (Some(a), Some(b)) => self.folded(a * b),
            (Some(1.0), _) => b,
            (_, Some(1.0)) => a,
            _ => self.mul(a, b),
        }
    }

    pub(super) fn scaled(&mut self, value: ValueId, factor: f64) -> ValueId {
        let factor: ValueId = self.number(factor);
        self.times(value, factor)
    }

    pub(super) fn sum(&mut self, a: Option<ValueId>, b: Option<ValueId>) -> Option<ValueId> {
        a.into_iter().chain(b).reduce(|a, b| self.plus(a, b))
    }

    /// That every one of `conditions` holds. Those on fewer dimensions are joined first, so they hoist.
    pub(super) fn all(&mut self, conditions: impl IntoIterator<Item = Option<ValueId>>) -> Option<ValueId> {
        let mut conditions: Vec<ValueId> = conditions.into_iter().flatten().collect();
        conditions.sort_by_key(|&condition| (self.level(condition).count_ones(), condition));
        conditions.dedup();
        conditions.into_iter().reduce(|a, b| self.and(a, b))
    }

    /// That |`value`| ≤ `limit`, which NaN is not.
    pub(super) fn is_within(&mut self, value: ValueId, limit: f64) -> ValueId {
        let (size, limit): (ValueId, ValueId) = (self.abs(value), self.number(limit));
        self.at_most(size, limit)
    }

    /// |a|·e_b + |b|·e_a + ε·e_a·e_b, from each factor's size and error.
    pub(super) fn product_error(
        &mut self,
        a: (ValueId, Option<ValueId>),
        b: (ValueId, Option<ValueId>),
    ) -> Option<ValueId> {
        let from_b: Option<ValueId> = b.1.map(|error| {
            let shift: Option<ValueId> = a.1.map(|error| self.scaled(error, self.epsilon()));
            let largest: ValueId = shift.map_or(a.0, |shift| self.plus(a.0, shift));
            self.times(largest, error)
        });
        let from_a: Option<ValueId> = a.1.map(|error| self.times(b.0, error));
        self.sum(from_a, from_b)
    }
}

impl Dataflow {
    /// A bound on |v|.
    pub(super) fn magnitude(&mut self, u: Bounded) -> ValueId {
        u.size.unwrap_or_else(|| self.abs(u.value))
    }

    /// The whole distance of `u`, in ε.
    pub(super) fn distance(&mut self, u: Bounded) -> Option<ValueId> {
        let relative: Option<ValueId> = (u.relative > 0.0).then(|| {
            let magnitude: ValueId = self.magnitude(u);
            self.scaled(magnitude, u.relative)
        });
        self.sum(relative, u.absolute)
    }

    /// That `gap` is far larger than ε·`distance`. It must also be normal, since underflow voids a
    /// relative bound.
    pub(super) fn is_clear(&mut self, gap: ValueId, distance: Option<ValueId>) -> ValueId {
        let tiny: ValueId = self.number(self.tiny());
        let margin: Option<ValueId> =
            distance.map(|distance| self.scaled(distance, self.epsilon() / self.small));
        let (least, gap): (ValueId, ValueId) =
            (margin.map_or(tiny, |margin| self.plus(margin, tiny)), self.abs(gap));
        self.less(least, gap)
    }

    /// The same, but a gap of zero is clear of no distance at all. This is for an edge at which the function is continuous.
    pub(super) fn is_clear_or_exact(&mut self, gap: ValueId, distance: ValueId) -> ValueId {
        let (margin, gap): (ValueId, ValueId) =
            (self.scaled(distance, self.epsilon() / self.small), self.abs(gap));
        self.at_most(margin, gap)
    }

    /// That the squares in `sum` neither overflowed nor lost digits to underflow.
    pub(super) fn has_normal_squares(&mut self, sum: ValueId) -> ValueId {
        let [least, most] = [self.tiny() / self.epsilon(), self.huge()].map(|bound| self.number(bound));
        let (above, below): (ValueId, ValueId) = (self.less(least, sum), self.less(sum, most));
        self.and(above, below)
    }

    /// The same for the sum of the squares of `sides`, unless both are zero, as they are throughout the inside of a distance field.
    pub(super) fn has_true_squares(&mut self, sum: ValueId, sides: [ValueId; 2]) -> ValueId {
        let [first, second] = sides.map(|side| self.abs(side));
        let (size, zero): (ValueId, ValueId) = (self.add(first, second), self.number(0.0));
        let (is_normal, is_zero): (ValueId, ValueId) =
            (self.has_normal_squares(sum), self.at_most(size, zero));
        self.or(is_normal, is_zero)
    }

    /// The value of `number`, if it is a literal power of two.
    pub(super) fn as_power_of_two(&self, number: ValueId) -> Option<f64> {
        self.as_number(number).filter(|number| number.is_normal() && number.to_bits() << 12 == 0)
    }

    /// That `distance` is small enough for a rule of first order.
    pub(super) fn is_slight(&mut self, distance: ValueId) -> ValueId {
        let limit: ValueId = self.number(self.small / self.epsilon());
        self.at_most(distance, limit)
    }

    /// At least `error`/|`divisor`|, for a normal divisor. It spares the divider, which takes as long as thirty other operations.
    pub(super) fn over(&mut self, error: ValueId, divisor: ValueId) -> ValueId {
        let inverse: ValueId = self.apply(Instruction::InverseBound, &[divisor]);
        self.times(error, inverse)
    }

    /// `combine` of the operands' magnitudes, if it can be hoisted further than `value`.
    fn hoisted_size(
        &mut self,
        value: ValueId,
        [u, v]: [Bounded; 2],
        combine: fn(&mut Self, ValueId, ValueId) -> ValueId,
    ) -> Option<ValueId> {
        u.size.or(v.size)?;
        let sizes: [ValueId; 2] = [self.magnitude(u), self.magnitude(v)];
        Some(combine(self, sizes[0], sizes[1])).filter(|&size| self.level(size) != self.level(value))
    }

    /// `value` is the sum or the difference of `u` and `v`.
    pub(super) fn bound_sum(&mut self, value: ValueId, u: Bounded, v: Bounded) -> Bounded {
        let distances: [Option<ValueId>; 2] = [self.distance(u), self.distance(v)];
        let absolute: Option<ValueId> = self.sum(distances[0], distances[1]);
        let size: Option<ValueId> = self.hoisted_size(value, [u, v], Self::plus);
        Bounded {
            value,
            relative: rounding(u, v),
            absolute,
            sure: self.all([u.sure, v.sure]),
            size,
            overflows_alike: false,
        }
    }

    /// `value` is the sum of `u` and `v`, neither of which is negative. Nothing cancels, so relative distances stay relative.
    pub(super) fn bound_sum_of_sizes(&mut self, value: ValueId, u: Bounded, v: Bounded) -> Bounded {
        Bounded {
            relative: u.relative.max(v.relative) + rounding(u, v),
            absolute: self.sum(u.absolute, v.absolute),
            ..self.bound_sum(value, u, v)
        }
    }

    pub(super) fn bound_product(&mut self, u: Bounded, v: Bounded) -> Bounded {
        let value: ValueId = self.mul(u.value, v.value);
        let sizes: [ValueId; 2] = [self.magnitude(u), self.magnitude(v)];
        Bounded {
            value,
            relative: u.relative + v.relative + rounding(u, v),
            absolute: self.product_error((sizes[0], u.absolute), (sizes[1], v.absolute)),
            sure: self.all([u.sure, v.sure]),
            size: self.hoisted_size(value, [u, v], Self::times),
            overflows_alike: false,
        }
    }

    /// u/v moves by (e_u + |u/v|·e_v)/|v|, while v stays clear of zero.
    pub(super) fn bound_quotient(&mut self, u: Bounded, v: Bounded) -> Bounded {
        let value: ValueId = self.div(u.value, v.value);
        let is_hoisted: bool = self.level(v.value) != self.level(value);
        let clear: Option<ValueId> = (!v.is_exact() || (u.absolute.is_some() && !is_hoisted))
            .then(|| self.is_clear(v.value, v.absolute));
        let magnitude: ValueId = self.abs(value);
        let from_divisor: Option<ValueId> = v.absolute.map(|error| self.times(magnitude, error));
        let absolute: Option<ValueId> = self.sum(u.absolute, from_divisor).map(|error| {
            if !is_hoisted {
                return self.over(error, v.value);
            }
            let divisor: ValueId = self.abs(v.value);
            let inverse: ValueId = self.reciprocal(divisor);
            self.times(error, inverse)
        });
        let size: Option<ValueId> = self.hoisted_size(value, [u, Bounded { size: None, ..v }], Self::div);
        Bounded {
            value,
            relative: u.relative + v.relative + rounding(u, v),
            absolute,
            sure: self.all([u.sure, v.sure, clear]),
            size,
            overflows_alike: false,
        }
    }

    pub(super) fn bound_power(&mut self, base: Bounded, exponent: i64) -> Bounded {
        let one: Bounded = Bounded::within(self.number(1.0), 0.0);
        if exponent == 0 {
            return one;
        }
        let power: Bounded = by_squaring(base, exponent.unsigned_abs(), |u, v| self.bound_product(u, v));
        if exponent < 0 { self.bound_quotient(one, power) } else { power }
    }

    /// `value` compares `u` with `v`.
    pub(super) fn bound_comparison(&mut self, value: ValueId, u: Bounded, v: Bounded) -> Bounded {
        let distances: [Option<ValueId>; 2] = [self.distance(u), self.distance(v)];
        let clear: Option<ValueId> = self.sum(distances[0], distances[1]).map(|distance| {
            let gap: ValueId = self.sub(u.value, v.value);
            self.is_clear(gap, Some(distance))
        });
        Bounded { sure: self.all([u.sure, v.sure, clear]), ..Bounded::within(value, 0.0) }
    }

    /// Only the branch that is taken counts.
    pub(super) fn bound_choice(&mut self, condition: Bounded, yes: Bounded, no: Bounded) -> Bounded {
        let taken: ValueId = condition.value;
        let zero: ValueId = self.number(0.0);
        let absolute: Option<ValueId> = yes
            .absolute
            .or(no.absolute)
            .map(|_| self.select(taken, yes.absolute.unwrap_or(zero), no.absolute.unwrap_or(zero)));
        let not_taken: ValueId = self.not(taken);
        let sure_of_yes: Option<ValueId> = yes.sure.map(|sure| self.or(not_taken, sure));
        let sure_of_no: Option<ValueId> = no.sure.map(|sure| self.or(taken, sure));
        Bounded {
            value: self.select(taken, yes.value, no.value),
            relative: yes.relative.max(no.relative),
            absolute,
            sure: self.all([condition.sure, sure_of_yes, sure_of_no]),
            size: None,
            overflows_alike: false,
        }
    }
}

fn rounding(u: Bounded, v: Bounded) -> f64 {
    if u.is_exact() && v.is_exact() { 0.0 } else { 1.0 }
}
