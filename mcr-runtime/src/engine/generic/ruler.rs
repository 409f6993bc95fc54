//! Axes whose points are numbers of a program's type.

use mcr_core::plan::generic::AxisKind;
use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::Signed;

use super::calculator::{Calculator, GridNumber};
use super::{Arithmetic, Given};
use crate::grid::{
    Axis, Bounds, GridError, Lent, Line, is_finer_than_doubles, lands, steps_meant_by_singles,
};
use crate::number::Fault;

/// The numbers of one axis, in the plain arithmetic.
pub(super) struct Ruler<'a, T: GridNumber> {
    pub(super) calculator: &'a T::Plain,
    pub(super) kind: &'a AxisKind,
    pub(super) start: &'a Value<T>,
    pub(super) end: &'a Value<T>,
    pub(super) spacing: &'a Value<T>,
    /// The relative error of those numbers.
    pub(super) epsilon: f64,
    /// Whether the grid's type rounds its points.
    pub(super) rounds: bool,
    /// Whether it rounds them to doubles.
    pub(super) has_doubles: bool,
}

type Value<T> = <<T as GridNumber>::Plain as Calculator>::Value;

impl<T: GridNumber> Ruler<'_, T> {
    pub(super) fn axis(&self) -> Result<Axis<T>, GridError> {
        let [start, end] = [self.start, self.end].map(|bound| self.signed_size(bound));
        let bounds: Bounds<Lent<'_>> =
            Bounds { name: Lent(&self.kind.name), start, end, closed: self.kind.closed };
        if let Some(&bound) = [start, end].iter().find(|bound| !bound.is_finite()) {
            return Err(GridError::Bound { axis: self.kind.name.to_string(), bound });
        }
        let span: Value<T> = self.combined(Arithmetic::Sub, self.end, self.start);
        let (len, intervals): (usize, Option<usize>) =
            if self.kind.by_count { self.by_count(bounds, &span)? } else { self.by_step(bounds, &span)? };
        let step: Value<T> = match intervals {
            Some(intervals @ 1..) => self.combined(Arithmetic::Div, &span, &self.whole(intervals)),
            _ if self.kind.by_count => self.whole(0),
            _ => self.spacing.clone(),
        };
        let mut marks: Vec<Value<T>> = vec![self.start.clone(), step];
        // Exact points need no second anchor, and an end that is left out need not be of the type.
        let intervals: Option<usize> = intervals.filter(|_| self.rounds);
        if intervals.is_some() {
            let sum: Value<T> = self.combined(Arithmetic::Add, self.start, self.end);
            marks.extend([self.end.clone(), self.combined(Arithmetic::Div, &sum, &self.whole(2))]);
        } else if len > 0 {
            let run: Value<T> = self.combined(Arithmetic::Mul, &marks[1], &self.whole(len - 1));
            self.number(&self.combined(Arithmetic::Add, self.start, &run))?;
        }
        let line = bounds.line(self.signed_size(&marks[1]), intervals.unwrap_or(usize::MAX), len);
        Ok(Axis::new(
            bounds.name.into(),
            line,
            marks.iter().map(|mark| self.number(mark)).collect::<Result<_, _>>()?,
        ))
    }

    /// The number of points, and of intervals if the axis lands on its end.
    fn by_count(
        &self,
        bounds: Bounds<Lent<'_>>,
        span: &Value<T>,
    ) -> Result<(usize, Option<usize>), GridError> {
        self.check_narrow(self.spacing)?;
        let [count, imaginary] = self.calculator.approximate(self.spacing);
        let whole: usize = bounds.length(count.round().max(0.0))?;
        if imaginary != 0.0 || !lands(self.miss(self.spacing, whole), count, count, self.epsilon) {
            return Err(GridError::Count { axis: self.kind.name.to_string(), count });
        }
        let len: usize = if !bounds.closed && self.signed_size(span) == 0.0 { 0 } else { whole };
        Ok((len, len.checked_sub(bounds.closed.into()).filter(|&intervals| intervals > 0)))
    }

    fn by_step(
        &self,
        bounds: Bounds<Lent<'_>>,
        span: &Value<T>,
    ) -> Result<(usize, Option<usize>), GridError> {
        let steps: Value<T> = self.combined(Arithmetic::Div, span, self.spacing);
        let (step, [real, imaginary]) = (self.signed_size(self.spacing), self.calculator.approximate(&steps));
        if step == 0.0 || !step.is_finite() || real.is_nan() {
            return Err(GridError::Step { axis: self.kind.name.to_string(), step });
        }
        self.check_narrow(&steps)?;
        let magnitudes: f64 = [self.start, self.end]
            .map(|bound| self.signed_size(&self.combined(Arithmetic::Div, bound, self.spacing)).abs())
            .iter()
            .sum();
        if !lands(imaginary, real, magnitudes, self.epsilon) {
            return Err(GridError::Points {
                axis: self.kind.name.to_string(),
                reason: "has a step that does not lead to its end",
            });
        }
        let (whole, numbers): (usize, [f64; 3]) =
            (bounds.length(real.round().max(0.0))?, [bounds.start, bounds.end, step]);
        let is_real: bool = [self.start, self.end, self.spacing]
            .iter()
            .all(|number| self.calculator.approximate(number)[1] == 0.0);
        if is_real && self.has_doubles && is_finer_than_doubles(numbers) {
            return Err(GridError::too_fine(&self.kind.name));
        }
        if let Some(meant) = steps_meant_by_singles(numbers, self.epsilon)
            .filter(|_| is_real && self.miss(&steps, whole) != 0.0)
        {
            return Ok((meant as usize + usize::from(bounds.closed), Some(meant as usize)));
        }
        Ok(match self.miss(&steps, whole) {
            miss if lands(miss, real, magnitudes, self.epsilon) => {
                (whole + usize::from(bounds.closed), Some(whole))
            }
            miss => (whole + usize::from(miss > 0.0), None),
        })
    }

    /// An interval `count` must be one number to within rounding, or the points would depend on which.
    fn check_narrow(&self, count: &Value<T>) -> Result<(), GridError> {
        const WIDEST: f64 = 1e-3;
        if self.calculator.spread(count) > WIDEST {
            return Err(GridError::Points {
                axis: self.kind.name.to_string(),
                reason: "has intervals too wide to fix its count; give it a whole number of `points`",
            });
        }
        Ok(())
    }

    /// How far the real part of `value` is above `whole`.
    fn miss(&self, value: &Value<T>, whole: usize) -> f64 {
        self.calculator.approximate(&self.combined(Arithmetic::Sub, value, &self.whole(whole)))[0]
    }

    /// A real number roughly, or the modulus of a complex one.
    fn signed_size(&self, value: &Value<T>) -> f64 {
        let [real, imaginary] = self.calculator.approximate(value);
        if imaginary == 0.0 { real } else { real.hypot(imaginary) }
    }

    fn combined(&self, operation: Arithmetic, a: &Value<T>, b: &Value<T>) -> Value<T> {
        let mut result: Value<T> = a.clone();
        self.calculator.update(operation, &mut result, b);
        result
    }

    fn whole(&self, value: usize) -> Value<T> {
        self.calculator.given(&Given::whole(value as i64))
    }

    fn number(&self, value: &Value<T>) -> Result<T, GridError> {
        self.calculator.number(value).map_err(|fault| {
            let cause: &str = if fault == Fault::Overflow {
                "has a point or a step that overflows the grid's type"
            } else {
                "has a point or a step that is not whole"
            };
            GridError::Points { axis: self.kind.name.to_string(), reason: cause }
        })
    }
}

/// An axis of fractions in the arithmetic `calculator`.
///
/// Over a common denominator, point i is (A + i·H)/D. If those whole numbers are exact in `whole_bits` bits, that
/// rounds only once, so a point that the type can hold, such as 0, is exact.
pub(super) fn rounded<D: Calculator>(
    exact: &Axis<BigRational>,
    calculator: &D,
    whole_bits: u64,
) -> Axis<D::Number> {
    let (mut marks, mut line): (Vec<BigRational>, Line) = (exact.marks.clone(), exact.line);
    let denominator: BigInt = marks[0].denom().lcm(marks[1].denom());
    let [start, step] = [&marks[0], &marks[1]].map(|mark| (mark * &denominator).to_integer());
    if (start.abs() + step.abs() * line.len).bits().max(denominator.bits()) <= whole_bits {
        marks.splice(2.., [start, step, denominator].map(BigRational::from));
        line.intervals = usize::MAX;
    }
    let marks = marks
        .into_iter()
        .filter_map(|mark| calculator.number(&calculator.given(&Given::Rational(mark))).ok());
    Axis::new(exact.name.clone(), line, marks.collect())
}
