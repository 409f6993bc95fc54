//! The operators on two floats. A second float that is known to be zero costs nothing.

use super::Twofold;
use crate::graph::{Comparison, Function, Sensitivity};
use crate::plan::float::bounds::Bounded;
use crate::plan::float::proof::StandIn;
use crate::plan::float::{Dataflow, Instruction, ValueId};

/// The rules let an operation on the plain loop's own operands be exact. Beside the truth it is not.
fn rounded(high: Bounded) -> Bounded {
    if high.is_exact() { Bounded { relative: 0.5, ..high } } else { high }
}

impl Dataflow {
    /// Notes that `rest` is within a few ε of `whole`.
    pub(super) fn rest_of(&mut self, whole: ValueId, rest: ValueId) -> ValueId {
        self.stand_ins.insert(rest, StandIn::Rest(whole));
        rest
    }

    /// a·b + c, exactly, where the product is within a few ε of −c.
    fn fused(&mut self, a: ValueId, b: ValueId, c: ValueId) -> ValueId {
        let rest: ValueId = self.apply(Instruction::Fused, &[a, b, c]);
        self.rest_of(c, rest)
    }

    /// `term` + `factor`·`low`
    pub(super) fn with_term(&mut self, term: ValueId, factor: ValueId, low: Option<ValueId>) -> ValueId {
        low.map_or(term, |low| self.mul_add(factor, low, term))
    }

    /// What the sum `high` of `a` and `b` lost, exactly (Knuth).
    pub(super) fn lost_in_sum(&mut self, high: ValueId, a: ValueId, b: ValueId) -> ValueId {
        let taken: ValueId = self.sub(high, a);
        let kept: ValueId = self.sub(high, taken);
        let (from_a, from_b): (ValueId, ValueId) = (self.sub(a, kept), self.sub(b, taken));
        let lost: ValueId = self.add(from_a, from_b);
        self.rest_of(high, lost)
    }

    pub(super) fn rough_inverse(&mut self, x: ValueId) -> ValueId {
        let (inverse, exact): (ValueId, ValueId) =
            (self.apply(Instruction::RoughInverse, &[x]), self.reciprocal(x));
        self.stand_ins.insert(inverse, StandIn::Near(exact));
        inverse
    }

    /// That `low` is not NaN. An operation that could drop a NaN asks this first.
    pub(super) fn is_number(&mut self, low: Option<ValueId>) -> Option<ValueId> {
        low.map(|low| self.apply(Instruction::Compare(Comparison::Equal), &[low, low]))
    }

    pub(super) fn negated(&mut self, a: Twofold) -> Twofold {
        Twofold {
            high: Bounded { value: self.neg(a.high.value), ..a.high },
            low: a.low.map(|low| self.neg(low)),
        }
    }

    pub(super) fn total(&mut self, a: Twofold, b: Twofold) -> Twofold {
        let high: ValueId = self.add(a.high.value, b.high.value);
        let lost: ValueId = self.lost_in_sum(high, a.high.value, b.high.value);
        let low: Option<ValueId> = a.low.into_iter().chain(b.low).chain([lost]).reduce(|a, b| self.add(a, b));
        Twofold { high: rounded(self.bound_sum(high, a.high, b.high)), low }
    }

    /// The same for two terms that are not negative.
    pub(super) fn total_of_sizes(&mut self, a: Twofold, b: Twofold) -> Twofold {
        let sum: Twofold = self.total(a, b);
        Twofold { high: rounded(self.bound_sum_of_sizes(sum.high.value, a.high, b.high)), ..sum }
    }

    pub(super) fn difference(&mut self, a: Twofold, b: Twofold) -> Twofold {
        let minus: Twofold = self.negated(b);
        self.total(a, minus)
    }

    /// Whether it is a literal power of two, by which nothing is rounded.
    fn is_scale(&self, factor: Twofold) -> bool {
        factor.low.is_none() && factor.high.is_exact() && self.as_power_of_two(factor.high.value).is_some()
    }

    /// The product of the two lows matters only where both factors may have cancelled to noise.
    pub(super) fn product(&mut self, a: Twofold, b: Twofold) -> Twofold {
        let high: Bounded = rounded(self.bound_product(a.high, b.high));
        if let Some((scale, other)) = [(a, b), (b, a)].into_iter().find(|&(scale, _)| self.is_scale(scale)) {
            return Twofold { high, low: other.low.map(|low| self.mul(low, scale.high.value)) };
        }
        let minus: ValueId = self.neg(high.value);
        let lost: ValueId = self.fused(a.high.value, b.high.value, minus);
        let may_be_noise: bool = a.high.absolute.is_some() && b.high.absolute.is_some();
        let whole: ValueId =
            b.low.filter(|_| may_be_noise).map_or(b.high.value, |low| self.add(b.high.value, low));
        let low: ValueId = self.with_term(lost, whole, a.low);
        Twofold { high, low: Some(self.with_term(low, a.high.value, b.low)) }
    }

    /// With q the rounded quotient of the highs, the rest is (h₁ − q·h₂ + l₁ − q·l₂)/(h₂ + l₂).
    pub(super) fn quotient(&mut self, a: Twofold, b: Twofold) -> Twofold {
        let high: Bounded = rounded(self.bound_quotient(a.high, b.high));
        if self.is_scale(b) {
            return Twofold { high, low: a.low.map(|low| self.div(low, b.high.value)) };
        }
        let minus: ValueId = self.neg(high.value);
        let remainder: ValueId = self.fused(minus, b.high.value, a.high.value);
        let remainder: ValueId = a.low.map_or(remainder, |low| self.add(remainder, low));
        let (remainder, inverse): (ValueId, ValueId) =
            (self.with_term(remainder, minus, b.low), self.reciprocal(b.high.value));
        Twofold { high, low: Some(self.mul(remainder, inverse)) }
    }

    /// An exact zero has the root zero, as the floor under the divisor keeps the slope finite.
    pub(super) fn square_root(&mut self, a: Twofold) -> Twofold {
        let root: ValueId = self.apply(Instruction::Sqrt, &[a.high.value]);
        let (minus, twice, floor): (ValueId, ValueId, ValueId) =
            (self.neg(root), self.add(root, root), self.number(self.by_type(1e-30, 1e-200)));
        let (remainder, divisor): (ValueId, ValueId) =
            (self.fused(minus, root, a.high.value), self.max(twice, floor));
        let (remainder, slope): (ValueId, ValueId) =
            (a.low.map_or(remainder, |low| self.add(remainder, low)), self.rough_inverse(divisor));
        Twofold {
            high: self.bound_call(root, Sensitivity::Root, &[a.high], 1.0),
            low: Some(self.mul(remainder, slope)),
        }
    }

    pub(super) fn magnitude_of(&mut self, a: Twofold) -> Twofold {
        let minus: Twofold = self.negated(a);
        let greater: Twofold = self.extreme(Function::Max, a, minus);
        Twofold {
            high: Bounded { value: self.abs(a.high.value), sure: greater.high.sure, ..a.high },
            low: greater.low,
        }
    }

    /// The lesser or the greater. The sum that wins is the high that wins, plus the extreme of what each sum has beyond that.
    pub(super) fn extreme(&mut self, function: Function, a: Twofold, b: Twofold) -> Twofold {
        let value: ValueId = self.call(function, &[a.high.value, b.high.value], Instruction::Call);
        let high: Bounded = match (a.high, b.high) {
            (u, limit) | (limit, u) if limit.is_exact() => self.bound_clamp(value, u, limit),
            _ => self.bound_call(value, Sensitivity::Norm, &[a.high, b.high], 0.0),
        };
        let beyond: [ValueId; 2] = [a, b].map(|side| {
            let gap: ValueId = self.sub(side.high.value, value);
            side.low.map_or(gap, |low| self.add(gap, low))
        });
        let low: Option<ValueId> = a.low.or(b.low).map(|_| self.call(function, &beyond, Instruction::Call));
        let checks: [Option<ValueId>; 2] = beyond.map(|side| self.is_number(low.map(|_| side)));
        Twofold { high: Bounded { sure: self.all([high.sure].into_iter().chain(checks)), ..high }, low }
    }

    pub(super) fn chosen(&mut self, condition: Bounded, yes: Twofold, no: Twofold) -> Twofold {
        let zero: ValueId = self.number(0.0);
        let low: Option<ValueId> = yes
            .low
            .or(no.low)
            .map(|_| self.select(condition.value, yes.low.unwrap_or(zero), no.low.unwrap_or(zero)));
        Twofold { high: self.bound_choice(condition, yes.high, no.high), low }
    }
}
