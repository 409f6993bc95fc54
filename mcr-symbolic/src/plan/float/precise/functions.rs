//! The functions on two floats. The runtime has five, and the others are written in terms of those.
//!
//! The distance of such a composition holds for any argument within the argument's distance, the plain loop's included. It lacks only the error of
//! the plain loop's own function, which is added at the end.

use std::f64::consts::FRAC_2_SQRT_PI;

use super::{ROUGH_WAVE_ERROR, Twofold};
use crate::graph::{Function, Sensitivity};
use crate::plan::float::bounds::Bounded;
use crate::plan::float::{Dataflow, Instruction, POWER_ERRORS, ValueId, VectorCall};

/// The relative error of the two parts of `function`, in ε, times 128. It is also more than the first part's error and the plain loop's together.
pub fn parts_error(function: Function) -> f64 {
    if matches!(function, Function::Sin | Function::Cos) { 5.5 } else { 2.0 }
}

impl Dataflow {
    /// The runtime's two parts of `function` at `operands`, which stand for `arguments`.
    fn parts_of(
        &mut self,
        function: Function,
        operands: &[ValueId],
        arguments: &[Bounded],
    ) -> (Bounded, ValueId) {
        let [high, low] = [VectorCall::High(function), VectorCall::Low(function)]
            .map(|call| self.apply(Instruction::Vector(call), operands));
        let (high, is_within_range) = (
            self.bound_call(high, function.row().sensitivity, arguments, parts_error(function)),
            self.is_number(Some(low)),
        );
        (Bounded { sure: self.all([high.sure, is_within_range]), ..high }, self.rest_of(high.value, low))
    }

    fn exponential(&mut self, x: Twofold) -> Twofold {
        let (high, low) = self.parts_of(Function::Exp, &[x.high.value], &[x.high]);
        Twofold { high, low: Some(self.with_term(low, high.value, x.low)) }
    }

    fn logarithm(&mut self, x: Twofold) -> Twofold {
        let ((high, low), slope) =
            (self.parts_of(Function::Ln, &[x.high.value], &[x.high]), self.rough_inverse(x.high.value));
        // In `f32` the function's range is wider than that of the slope.
        let fits: Option<ValueId> =
            x.low.filter(|_| self.by_type(1.0, 0.0) > 0.0).map(|_| self.has_normal_squares(x.high.value));
        Twofold {
            high: Bounded { sure: self.all([high.sure, fits]), ..high },
            low: Some(self.with_term(low, slope, x.low)),
        }
    }

    /// It reduces the sum, so h is the wave of that and not of the first part. The sum is within the argument's distance of the plain loop's too.
    fn twofold_wave(&mut self, function: Function, x: Twofold) -> Twofold {
        let (zero, size): (ValueId, ValueId) = (self.number(0.0), self.abs(x.high.value));
        let (high, low) = self.parts_of(function, &[x.high.value, x.low.unwrap_or(zero)], &[x.high]);
        // An exact argument has no distance to cover the error of its reduction. Any other must keep its second part slight, unless a double holds both.
        let absolute: ValueId = high.absolute.unwrap_or_else(|| self.scaled(size, 1e-13));
        let is_slight: Option<ValueId> =
            high.absolute.filter(|_| self.by_type(0.0, 1.0) > 0.0).map(|distance| self.is_slight(distance));
        Twofold {
            high: Bounded { absolute: Some(absolute), sure: self.all([high.sure, is_slight]), ..high },
            low: Some(low),
        }
    }

    /// The wave of the sum, in one float.
    pub(super) fn rough_wave(&mut self, function: Function, x: Twofold) -> Twofold {
        let zero: ValueId = self.number(0.0);
        let value: ValueId = self
            .apply(Instruction::Vector(VectorCall::OfSum(function)), &[x.high.value, x.low.unwrap_or(zero)]);
        Twofold {
            high: self.bound_call(
                value,
                Sensitivity::Unit,
                &[x.high],
                ROUGH_WAVE_ERROR + function.row().scalar_error,
            ),
            low: None,
        }
    }

    fn angle(&mut self, y: Twofold, x: Twofold) -> Twofold {
        let (high, low) = self.parts_of(Function::Atan2, &[y.high.value, x.high.value], &[y.high, x.high]);
        self.turned(Twofold { high, low: Some(low) }, y, x)
    }

    /// The lows turn the angle of the highs by (x·l_y − y·l_x)/(x² + y²).
    pub(super) fn turned(&mut self, Twofold { high, low }: Twofold, y: Twofold, x: Twofold) -> Twofold {
        let (across, along): (ValueId, ValueId) = (y.high.value, x.high.value);
        let (minus, square): (ValueId, ValueId) = (self.neg(across), self.mul(along, along));
        let turn: Option<ValueId> =
            [(along, y.low), (minus, x.low)].into_iter().fold(None, |turn, (factor, low)| match turn {
                Some(turn) => Some(self.with_term(turn, factor, low)),
                None => low.map(|low| self.mul(factor, low)),
            });
        let radius: ValueId = self.mul_add(across, across, square);
        // In `f32` the function's range is wider than that of the squares.
        let (slope, fits): (ValueId, Option<ValueId>) =
            (self.rough_inverse(radius), turn.map(|_| self.has_normal_squares(radius)));
        Twofold {
            high: Bounded { sure: self.all([high.sure, fits]), ..high },
            low: match low {
                Some(low) => Some(self.with_term(low, slope, turn)),
                None => turn.map(|turn| self.mul(slope, turn)),
            },
        }
    }

    /// It has only the vector function's accuracy, which its distance owns up to.
    fn error_function(&mut self, x: Twofold) -> Twofold {
        let [value, square] = [
            self.apply(Instruction::Vector(VectorCall::Of(Function::Erf)), &[x.high.value]),
            self.mul(x.high.value, x.high.value),
        ];
        let (most, minus): (ValueId, ValueId) = (self.number(-64.0), self.neg(square));
        let exponent: ValueId = self.max(minus, most);
        let bell: ValueId = self.apply(Instruction::Vector(VectorCall::Of(Function::Exp)), &[exponent]);
        // Past ±8 the slope counts as zero, since the second float of a huge argument would make much of any floor under it.
        let (is_flat, zero): (ValueId, ValueId) = (self.less(minus, most), self.number(0.0));
        let bell: ValueId = self.select(is_flat, zero, bell);
        let (slope, own): (ValueId, f64) =
            (self.scaled(bell, FRAC_2_SQRT_PI), 128.0 * Function::Erf.row().vector_error.unwrap_or(0.0));
        let (high, is_slight) = (
            self.bound_call(value, Sensitivity::Saturating, &[x.high], own),
            x.high.absolute.map(|error| self.is_slight(error)),
        );
        Twofold {
            high: Bounded { sure: self.all([high.sure, is_slight]), ..high },
            low: x.low.map(|low| self.mul(slope, low)),
        }
    }

    fn raised(&mut self, base: Twofold, exponent: Twofold) -> Twofold {
        let logarithm: Twofold = self.logarithm(base);
        let product: Twofold = self.product(exponent, logarithm);
        self.exponential(product)
    }

    /// Unless an exact power `may_show` in the result, the two floats need not be settled.
    pub(super) fn real_power(&mut self, base: Twofold, exponent: Twofold, may_show: bool) -> Twofold {
        let power: Twofold = self.raised(base, exponent);
        if !may_show {
            return Twofold {
                high: Bounded { relative: power.high.relative + POWER_ERRORS.1, ..power.high },
                ..power
            };
        }
        self.settled(power, POWER_ERRORS.1, true)
    }

    /// Ends a composition whose scalar form errs by `scalar_error`. A rest below ε/64 is dropped, which adds 2 to the distance, so that a value which is
    /// a float comes out as one. The new h is the rounded sum, which is as near to the truth as the old one was sure to be. With `is_ordered`, the first
    /// float is not negative and is the larger, which saves operations.
    fn settled(&mut self, Twofold { high, low }: Twofold, scalar_error: f64, is_ordered: bool) -> Twofold {
        let zero: ValueId = self.number(0.0);
        let (value, low): (ValueId, ValueId) =
            (self.add(high.value, low.unwrap_or(zero)), low.unwrap_or(zero));
        let (rest, size): (ValueId, ValueId) = if is_ordered {
            let taken: ValueId = self.sub(value, high.value);
            let lost: ValueId = self.sub(low, taken);
            (self.rest_of(value, lost), value)
        } else {
            (self.lost_in_sum(value, high.value, low), self.abs(value))
        };
        let (noise, rest_size): (ValueId, ValueId) =
            (self.scaled(size, self.epsilon() / 64.0), self.abs(rest));
        let is_noise: ValueId = self.at_most(rest_size, noise);
        let is_number: Option<ValueId> = self.is_number(Some(value));
        let sure: Option<ValueId> = self.all([high.sure, is_number]);
        Twofold {
            high: Bounded { value, relative: high.relative + scalar_error + 2.5, sure, ..high },
            low: Some(self.select(is_noise, zero, rest)),
        }
    }

    /// `x` within ±40, past which its hyperbolic tangent is ±1 to 115 bits. A NaN, which that drops, is in doubt.
    fn saturated(&mut self, x: Twofold) -> Twofold {
        let [least, most] = [-40.0, 40.0].map(|limit| self.whole(limit));
        let capped: Twofold = self.extreme(Function::Min, x, most);
        let Twofold { high, low } = self.extreme(Function::Max, capped, least);
        let is_number: Option<ValueId> = self.is_number(Some(x.high.value));
        Twofold { high: Bounded { sure: self.all([high.sure, is_number]), ..high }, low }
    }

    /// A function with jumps, which is exact where it is clear of them.
    fn stepped(&mut self, function: Function, x: Twofold) -> Twofold {
        let value: ValueId = self.call(function, &[x.high.value], Instruction::Call);
        Twofold { high: self.bound_call(value, function.row().sensitivity, &[x.high], 0.0), low: None }
    }

    /// The odd function that `of_size` gives for positive arguments.
    fn odd(&mut self, x: Twofold, of_size: impl FnOnce(&mut Self, Twofold) -> Twofold) -> Twofold {
        let (size, sign): (Twofold, Twofold) = (self.magnitude_of(x), self.stepped(Function::Sign, x));
        let value: Twofold = of_size(self, size);
        self.product(value, sign)
    }

    /// √((1 − x)·(1 + x)), or with `sign` −1 the root of its negative.
    fn side(&mut self, x: Twofold, sign: f64) -> Twofold {
        let one: Twofold = self.whole(1.0);
        let (less, more): (Twofold, Twofold) =
            (if sign > 0.0 { self.difference(one, x) } else { self.difference(x, one) }, self.total(one, x));
        let square: Twofold = self.product(less, more);
        self.square_root(square)
    }

    /// Squares that overflow or underflow, which the plain loop's function avoids, put the point in doubt.
    fn hypotenuse(&mut self, x: Twofold, y: Twofold) -> Twofold {
        let (first, second): (Twofold, Twofold) = (self.product(x, x), self.product(y, y));
        let mut sum: Twofold = self.total_of_sizes(first, second);
        let fits: ValueId = self.has_true_squares(sum.high.value, [x.high.value, y.high.value]);
        sum.high.sure = self.all([sum.high.sure, Some(fits)]);
        self.square_root(sum)
    }

    /// `degree` is the second argument, if that is a whole literal.
    pub(super) fn twofold_call(
        &mut self,
        function: Function,
        operands: &[Twofold],
        degree: Option<i64>,
    ) -> Option<Twofold> {
        use Function::*;
        let (x, [one, two, half]): (Twofold, [Twofold; 3]) =
            (operands[0], [1.0, 2.0, 0.5].map(|number| self.whole(number)));
        macro_rules! steps {
            ($($name:ident = $technique:ident($($operand:expr),*);)* => $last:ident($($final:expr),*)) => {{
                $(let $name: Twofold = self.$technique($($operand),*);)*
                self.$last($($final),*)
            }};
        }
        let composed: Twofold = match function {
            Sin | Cos => return Some(self.twofold_wave(function, x)),
            Exp => return Some(self.exponential(x)),
            Ln => return Some(self.logarithm(x)),
            Atan2 => return Some(self.angle(x, operands[1])),
            Atan => return Some(self.angle(x, one)),
            Erf => return Some(self.error_function(x)),
            Sqrt => return Some(self.square_root(x)),
            Abs => return Some(self.magnitude_of(x)),
            Min | Max => return Some(self.extreme(function, x, operands[1])),
            Sign | Floor | Ceil => return Some(self.stepped(function, x)),
            Tan => {
                steps!(sine = twofold_wave(Sin, x); cosine = twofold_wave(Cos, x); => quotient(sine, cosine))
            }
            Cot => {
                steps!(sine = twofold_wave(Sin, x); cosine = twofold_wave(Cos, x); => quotient(cosine, sine))
            }
            Sec => steps!(cosine = twofold_wave(Cos, x); => quotient(one, cosine)),
            Csc => steps!(sine = twofold_wave(Sin, x); => quotient(one, sine)),
            Sinh => {
                steps!(up = exponential(x); down = quotient(one, up); twice = difference(up, down); => product(twice, half))
            }
            Cosh => {
                steps!(up = exponential(x); down = quotient(one, up); twice = total(up, down); => product(twice, half))
            }
            Tanh => steps! {
                capped = saturated(x);
                twice = product(capped, two); up = exponential(twice); above = difference(up, one); below = total(up, one); => quotient(above, below)
            },
            Asin => steps!(side = side(x, 1.0); => angle(x, side)),
            Acos => steps!(side = side(x, 1.0); => angle(side, x)),
            Asinh => self.odd(x, |flow, size| {
                let root: Twofold = flow.hypotenuse(size, one);
                let sum: Twofold = flow.total(size, root);
                flow.logarithm(sum)
            }),
            Acosh => steps!(side = side(x, -1.0); sum = total(x, side); => logarithm(sum)),
            Atanh => steps! {
                more = total(one, x); less = difference(one, x); ratio = quotient(more, less); twice = logarithm(ratio); => product(twice, half)
            },
            Exp2 => self.raised(two, x),
            Expm1 => steps!(power = exponential(x); => difference(power, one)),
            Log2 => steps!(natural = logarithm(x); unit = logarithm(two); => quotient(natural, unit)),
            Log10 => {
                steps!(natural = logarithm(x); ten = whole(10.0); unit = logarithm(ten); => quotient(natural, unit))
            }
            Ln1p => steps!(sum = total(one, x); => logarithm(sum)),
            Cbrt | Root => {
                let (count, is_odd): (Twofold, bool) = match function {
                    Cbrt => (self.whole(3.0), true),
                    _ => (
                        operands[1],
                        degree.is_some_and(|degree| degree % 2 != 0 && degree.unsigned_abs() < 1 << 24),
                    ),
                };
                let exponent: Twofold = self.quotient(one, count);
                if is_odd {
                    self.odd(x, |flow, size| flow.raised(size, exponent))
                } else {
                    self.raised(x, exponent)
                }
            }
            Sech => {
                steps!(up = exponential(x); down = quotient(one, up); twice = total(up, down); => quotient(two, twice))
            }
            Logistic => {
                steps!(minus = negated(x); power = exponential(minus); sum = total_of_sizes(one, power); => quotient(one, sum))
            }
            Hypot => self.hypotenuse(x, operands[1]),
            // A formula with any other function has no precise variant.
            _ => return None,
        };
        Some(self.settled(composed, function.row().scalar_error, matches!(function, Exp2 | Hypot | Cosh)))
    }
}
