//! Carries a bound on the distance from the plain loop through a function, by its [`Sensitivity`].

use std::f64::consts::{FRAC_2_SQRT_PI, LOG2_E, PI};

use super::bounds::Bounded;
use super::{Dataflow, Instruction, ValueId};
use crate::graph::Sensitivity;
use crate::syntax::NumberType;

impl Dataflow {
    /// `value` is a function of `arguments`. On equal arguments, the variant's form of it and the plain
    /// loop's are at most `own`·ε apart.
    pub(super) fn bound_call(
        &mut self,
        value: ValueId,
        sensitivity: Sensitivity,
        arguments: &[Bounded],
        own: f64,
    ) -> Bounded {
        let mut result: Bounded = Bounded::within(value, own);
        // A vector function leaves results near the largest double to the scalar one. Near the largest `f32` it rounds a double.
        let may_round_over: bool = self.number_type == NumberType::F32
            && own > 0.0
            && matches!(sensitivity, Sensitivity::Exponential | Sensitivity::ExponentialSum);
        result.overflows_alike = arguments.iter().all(Bounded::is_exact) && !may_round_over;
        let u: Bounded = arguments[0];
        let mut clear: Option<ValueId> = None;
        let distance: Option<ValueId> = self.distance(u);
        match (sensitivity, distance) {
            (Sensitivity::Norm, _) => {
                result.relative += arguments.iter().map(|argument| argument.relative).fold(0.0, f64::max);
                result.absolute =
                    arguments.iter().fold(None, |sum, argument| self.sum(sum, argument.absolute));
            }
            (Sensitivity::Angle, _) => clear = self.bound_angle(&mut result, u, arguments[1]),
            (Sensitivity::Bessel { oscillates }, _) => {
                clear = self.bound_bessel(&mut result, [u, arguments[1]], oscillates)
            }
            (Sensitivity::Remainder, _) => clear = self.bound_remainder(&mut result, u, arguments[1]),
            // `demand` keeps the arguments of a function with no known slope exact.
            (_, None) | (Sensitivity::Unknown, _) => {}
            (Sensitivity::Unit, _) => result.absolute = distance,
            (Sensitivity::Pi, Some(distance)) => result.absolute = Some(self.scaled(distance, PI)),
            (Sensitivity::Decaying, _) => result.absolute = self.through_slopes(u, 0.5, 1.1),
            (Sensitivity::Tail, Some(distance)) => {
                let (size, two): (ValueId, ValueId) = (self.abs(u.value), self.number(2.0));
                let rate: ValueId = self.mul_add(size, two, two);
                let change: ValueId = self.times(rate, distance);
                let (in_tail, is_slight): (ValueId, ValueId) =
                    (self.times(value, change), self.is_slight(change));
                result.absolute = self.through_slopes(u, FRAC_2_SQRT_PI, 0.5).map(|anywhere| {
                    let least: ValueId = self.apply(Instruction::Min, &[anywhere, in_tail]);
                    self.select(is_slight, least, anywhere)
                });
            }
            (Sensitivity::Halves, _) => {
                let (rest, half): (ValueId, ValueId) = (self.sub(u.value, value), self.number(0.5));
                let rest: ValueId = self.abs(rest);
                let gap: ValueId = self.sub(half, rest);
                clear = Some(self.is_clear(gap, distance));
            }
            (Sensitivity::Saturating, _) => {
                result.relative += u.relative;
                result.absolute = u.absolute.map(|error| self.scaled(error, FRAC_2_SQRT_PI));
            }
            (Sensitivity::Exponential | Sensitivity::ExponentialSum, Some(distance)) => {
                let (size, one): (ValueId, ValueId) = (self.abs(value), self.number(1.0));
                let steepest: ValueId =
                    if sensitivity == Sensitivity::ExponentialSum { self.plus(size, one) } else { size };
                result.absolute = Some(self.times(steepest, distance));
                clear = Some(self.is_slight(distance));
            }
            // The nearest pole is at least 1/(1 + |v|) away.
            (Sensitivity::Pole, Some(distance)) => {
                let (size, one): (ValueId, ValueId) = (self.abs(value), self.number(1.0));
                let (steepest, nearness): (ValueId, ValueId) =
                    (self.mul_add(value, value, one), self.plus(size, one));
                result.absolute = Some(self.times(steepest, distance));
                let share: ValueId = self.times(nearness, distance);
                clear = Some(self.is_slight(share));
            }
            (Sensitivity::Logarithm { shift: 0 }, _) => {
                let relative: ValueId = self.number(u.relative);
                let from_absolute: Option<ValueId> = u.absolute.map(|error| self.over(error, u.value));
                result.absolute =
                    self.sum(Some(relative), from_absolute).map(|error| self.scaled(error, LOG2_E));
                clear = Some(self.is_clear(u.value, u.absolute));
            }
            (Sensitivity::Logarithm { shift }, Some(distance)) => {
                let shift: ValueId = self.number(shift.into());
                let gap: ValueId = self.add(u.value, shift);
                result.absolute = Some(self.over(distance, gap));
                clear = Some(self.is_clear(gap, Some(distance)));
            }
            (Sensitivity::Root, _) => {
                result.relative += 0.5 * u.relative;
                if let Some(error) = u.absolute {
                    let (size, half): (ValueId, ValueId) = (self.abs(value), self.scaled(error, 0.5));
                    let fraction: ValueId = self.over(half, u.value);
                    result.absolute = Some(self.times(size, fraction));
                    clear = Some(self.is_clear_or_exact(u.value, error));
                }
            }
            (Sensitivity::Arc | Sensitivity::ArcPole, Some(distance)) => {
                let (size, one): (ValueId, ValueId) = (self.abs(u.value), self.number(1.0));
                let gap: ValueId = self.sub(one, size);
                let gap: ValueId = self.abs(gap);
                let flattest: ValueId =
                    if sensitivity == Sensitivity::Arc { self.apply(Instruction::Sqrt, &[gap]) } else { gap };
                result.absolute = Some(self.over(distance, flattest));
                clear = Some(self.is_clear_or_exact(gap, distance));
            }
            (Sensitivity::Steps, _) => {
                let sides: [Option<ValueId>; 2] = [Instruction::Floor, Instruction::Ceil].map(|rounding| {
                    let whole: ValueId = self.apply(rounding, &[u.value]);
                    let gap: ValueId = self.sub(u.value, whole);
                    Some(self.is_clear(gap, distance))
                });
                clear = self.all(sides);
            }
            (Sensitivity::Sign, _) => clear = Some(self.is_clear(u.value, u.absolute)),
        }
        result.sure = self.all(arguments.iter().map(|argument| argument.sure).chain([clear]));
        result
    }

    /// The distance of a function of `u` for which |f′| ≤ `steepest` and |u·f′| ≤ `scaled`.
    fn through_slopes(&mut self, u: Bounded, steepest: f64, scaled: f64) -> Option<ValueId> {
        let from_relative: Option<ValueId> = (u.relative > 0.0).then(|| self.number(scaled * u.relative));
        let from_absolute: Option<ValueId> = u.absolute.map(|error| self.scaled(error, steepest));
        self.sum(from_relative, from_absolute)
    }

    /// The rule of [`Sensitivity::Bessel`], for a `result` whose relative part is the two forms' errors. Returns where it holds.
    fn bound_bessel(
        &mut self,
        result: &mut Bounded,
        [n, x]: [Bounded; 2],
        oscillates: bool,
    ) -> Option<ValueId> {
        let [order, argument, size] = [n.value, x.value, result.value].map(|value| self.abs(value));
        let [zero, half, one, two] = [0.0, 0.5, 1.0, 2.0].map(|number| self.number(number));
        let own: f64 = result.relative;
        let amplitude: Option<ValueId> = oscillates.then(|| {
            let first: ValueId = self.max(order, half);
            // The floor keeps the root away from zero, so that a proof can bound it.
            let (is_waving, floored): (ValueId, ValueId) =
                (self.less(first, argument), self.max(argument, first));
            let root: ValueId = self.apply(Instruction::InverseRoot, &[floored]);
            self.select(is_waving, root, zero)
        });
        let growth: ValueId = self.scaled(order, own / 8.0);
        match self.as_number(growth) {
            Some(growth) => result.relative += growth,
            None if own > 0.0 => result.absolute = Some(self.times(growth, size)),
            None => {}
        }
        if let Some(amplitude) = amplitude.filter(|_| own > 0.0) {
            let base: ValueId = self.number(own);
            let factor: ValueId = self.plus(growth, base);
            let error: ValueId = self.times(factor, amplitude);
            result.absolute = self.sum(result.absolute, Some(error));
        }
        result.overflows_alike = false;
        let distance: ValueId = self.distance(x)?;
        let steepness: ValueId = self.plus(order, two);
        let rate: ValueId = self.over(steepness, argument);
        let rate: ValueId = self.plus(rate, one);
        let change: ValueId = self.times(rate, distance);
        let waving: Option<ValueId> = amplitude.map(|amplitude| {
            let slope: ValueId = self.scaled(amplitude, 1.5);
            self.times(slope, distance)
        });
        let moved: ValueId = self.times(size, change);
        let moved: Option<ValueId> = self.sum(Some(moved), waving);
        result.absolute = self.sum(result.absolute, moved);
        let checks: [Option<ValueId>; 2] =
            [Some(self.is_slight(change)), Some(self.is_clear_or_exact(argument, distance))];
        self.all(checks)
    }

    /// u − k·w moves by e_u + |k|·e_w, with |k| ≤ |u/w| + 1, while it stays clear of 0 and of w.
    fn bound_remainder(&mut self, result: &mut Bounded, u: Bounded, w: Bounded) -> Option<ValueId> {
        let (from_dividend, of_divisor): (Option<ValueId>, Option<ValueId>) =
            (self.distance(u), self.distance(w));
        let from_divisor: Option<ValueId> = of_divisor.map(|distance| {
            let (size, two): (ValueId, ValueId) = (self.abs(u.value), self.number(2.0));
            let count: ValueId = self.over(size, w.value);
            // One more covers the edge at w, which moves too.
            let count: ValueId = self.plus(count, two);
            self.times(count, distance)
        });
        result.absolute = Some(self.sum(from_dividend, from_divisor)?);
        let gap: ValueId = self.sub(w.value, result.value);
        let sides: [Option<ValueId>; 2] =
            [result.value, gap].map(|side| Some(self.is_clear(side, result.absolute)));
        self.all(sides)
    }

    /// The angle moves by (x·δy − y·δx)/(x² + y²). A relative change of either is then at most |sin θ·cos θ| ≤ |θ| times as large, and an absolute
    /// one at most 1/max(|x|, |y|) times. Returns where that holds.
    fn bound_angle(&mut self, result: &mut Bounded, y: Bounded, x: Bounded) -> Option<ValueId> {
        if y.is_exact() && x.is_exact() {
            return None;
        }
        let (sizes, zero): ([ValueId; 2], ValueId) =
            ([self.abs(y.value), self.abs(x.value)], self.number(0.0));
        let (radius, both): (ValueId, Option<ValueId>) =
            (self.max(sizes[0], sizes[1]), self.sum(y.absolute, x.absolute));
        result.relative += y.relative + x.relative;
        result.absolute = both.map(|both| self.over(both, radius));
        let off_origin: ValueId = self.is_clear(radius, both);
        let off_cut: Option<ValueId> = (!y.is_exact()).then(|| {
            let (is_right, off_axis): (ValueId, ValueId) =
                (self.less(zero, x.value), self.is_clear(y.value, y.absolute));
            self.or(is_right, off_axis)
        });
        self.all([Some(off_origin), off_cut])
    }

    /// Adds the distance of the `base` to that of a power: bʸ moves by y times the relative change of b. A zero base is an edge where y > 0, and a
    /// pole or a jump elsewhere.
    pub(super) fn bound_base(&mut self, mut power: Bounded, base: Bounded, exponent: ValueId) -> Bounded {
        if base.is_exact() {
            return Bounded { sure: self.all([power.sure, base.sure]), ..power };
        }
        let (size, zero): (ValueId, ValueId) = (self.abs(exponent), self.number(0.0));
        let mut change: Option<ValueId> = base.absolute.map(|error| self.over(error, base.value));
        match self.as_number(size) {
            Some(size) => power.relative += size * base.relative,
            None => {
                let relative: ValueId = self.number(base.relative);
                change = self.sum(change, Some(relative));
            }
        }
        let change: Option<ValueId> = change.map(|change| self.times(change, size));
        let moved: Option<ValueId> = change.map(|change| {
            let magnitude: ValueId = self.abs(power.value);
            self.times(magnitude, change)
        });
        let off_pole: Option<ValueId> =
            self.as_number(exponent).is_none_or(|exponent| exponent <= 0.0).then(|| {
                let (is_positive, is_normal): (ValueId, ValueId) =
                    (self.less(zero, exponent), self.is_clear(base.value, None));
                self.or(is_positive, is_normal)
            });
        let checks: [Option<ValueId>; 2] = [
            change.map(|change| self.is_slight(change)),
            base.absolute.map(|error| self.is_clear_or_exact(base.value, error)),
        ];
        Bounded {
            absolute: self.sum(power.absolute, moved),
            sure: self.all([power.sure, base.sure, off_pole].into_iter().chain(checks)),
            overflows_alike: false,
            ..power
        }
    }

    /// `value` is the lesser or the greater of `u` and a `limit` that is exact. Where the limit clearly wins, there is no distance at all,
    /// so an edge that follows a clamp puts no point in doubt.
    pub(super) fn bound_clamp(&mut self, value: ValueId, u: Bounded, limit: Bounded) -> Bounded {
        let absolute: Option<ValueId> = self.distance(u).map(|distance| {
            let (cut_off, zero): (ValueId, ValueId) = (self.sub(u.value, value), self.number(0.0));
            let is_clamped: ValueId = self.is_clear(cut_off, Some(distance));
            self.select(is_clamped, zero, distance)
        });
        Bounded { absolute, sure: self.all([u.sure, limit.sure]), ..Bounded::within(value, 0.0) }
    }
}
