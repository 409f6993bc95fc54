//! Carries a bound on the distance from the plain loop through a function, by its [`Slope`].

use std::f64::consts::{FRAC_2_SQRT_PI, LOG2_E};

use super::bounds::{Bounded, SMALL};
use super::{Instruction, Program, ValueId};
use crate::graph::Slope;
use crate::syntax::NumberType;

impl Program {
    /// `value` is a function of `arguments`. On equal arguments, the variant's form of it and the plain
    /// loop's are at most `own`·ε apart.
    pub(super) fn bound_call(
        &mut self,
        value: ValueId,
        slope: Slope,
        arguments: &[Bounded],
        own: f64,
    ) -> Bounded {
        let mut result: Bounded = Bounded::within(value, own);
        // A vector function leaves results near the largest double to the scalar one. Near the largest `f32` it rounds a double.
        let may_round_over: bool = self.number_type == NumberType::F32
            && own > 0.0
            && matches!(slope, Slope::Exponential | Slope::Hyperbolic);
        result.overflows_alike = arguments.iter().all(Bounded::is_exact) && !may_round_over;
        let u: Bounded = arguments[0];
        let mut clear: Option<ValueId> = None;
        let distance: Option<ValueId> = self.distance(u);
        match (slope, distance) {
            (Slope::Norm, _) => {
                result.relative += arguments.iter().map(|argument| argument.relative).fold(0.0, f64::max);
                result.absolute =
                    arguments.iter().fold(None, |sum, argument| self.sum(sum, argument.absolute));
            }
            // `demand` keeps the arguments of a function with no known slope exact.
            (_, None) | (Slope::Unknown, _) => {}
            (Slope::Unit, _) => result.absolute = distance,
            (Slope::Saturating, _) => {
                result.relative += u.relative;
                result.absolute = u.absolute.map(|error| self.scaled(error, FRAC_2_SQRT_PI));
            }
            (Slope::Exponential | Slope::Hyperbolic, Some(distance)) => {
                let (size, one): (ValueId, ValueId) = (self.abs(value), self.number(1.0));
                let steepest: ValueId = if slope == Slope::Hyperbolic { self.plus(size, one) } else { size };
                result.absolute = Some(self.times(steepest, distance));
                let limit: ValueId = self.number(SMALL / self.epsilon());
                clear = Some(self.at_most(distance, limit));
            }
            (Slope::Logarithm { shift: 0 }, _) => {
                let relative: ValueId = self.number(u.relative);
                let from_absolute: Option<ValueId> = u.absolute.map(|error| self.over(error, u.value));
                result.absolute =
                    self.sum(Some(relative), from_absolute).map(|error| self.scaled(error, LOG2_E));
                clear = Some(self.is_clear(u.value, u.absolute));
            }
            (Slope::Logarithm { shift }, Some(distance)) => {
                let shift: ValueId = self.number(shift.into());
                let gap: ValueId = self.add(u.value, shift);
                result.absolute = Some(self.over(distance, gap));
                clear = Some(self.is_clear(gap, Some(distance)));
            }
            (Slope::Root, _) => {
                result.relative += 0.5 * u.relative;
                if let Some(error) = u.absolute {
                    let (size, half): (ValueId, ValueId) = (self.abs(value), self.scaled(error, 0.5));
                    let fraction: ValueId = self.over(half, u.value);
                    result.absolute = Some(self.times(size, fraction));
                    clear = Some(self.is_clear(u.value, u.absolute));
                }
            }
            (Slope::Arc | Slope::ArcPole, Some(distance)) => {
                let (size, one): (ValueId, ValueId) = (self.abs(u.value), self.number(1.0));
                let gap: ValueId = self.sub(one, size);
                let gap: ValueId = self.abs(gap);
                let flattest: ValueId =
                    if slope == Slope::Arc { self.apply(Instruction::Sqrt, &[gap]) } else { gap };
                result.absolute = Some(self.div(distance, flattest));
                clear = Some(self.is_clear(gap, Some(distance)));
            }
            (Slope::Steps, _) => {
                let sides: [Option<ValueId>; 2] = [Instruction::Floor, Instruction::Ceil].map(|rounding| {
                    let whole: ValueId = self.apply(rounding, &[u.value]);
                    let gap: ValueId = self.sub(u.value, whole);
                    Some(self.is_clear(gap, distance))
                });
                clear = self.all(sides);
            }
            (Slope::Sign, _) => clear = Some(self.is_clear(u.value, u.absolute)),
        }
        result.sure = self.all(arguments.iter().map(|argument| argument.sure).chain([clear]));
        result
    }

    /// `error`/|`divisor`|
    fn over(&mut self, error: ValueId, divisor: ValueId) -> ValueId {
        let divisor: ValueId = self.abs(divisor);
        self.div(error, divisor)
    }
}
