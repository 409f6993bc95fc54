//! From the numbers that define an axis to its points.

use std::borrow::Cow;

use super::fraction::meant_by_single;
use super::{Axis, Fractions, GridError, Line};
use crate::simd::Float;

/// Every index up to here is exact as a double.
const MAX_POINTS: f64 = (1u64 << 53) as f64;

/// On a long axis, or far from zero, rounding is as large as a step. A miss of over this many steps is then more likely meant than not.
const LARGEST_MISS: f64 = 0.125;

/// Where exact fractions can tell, so is a miss of over this many.
const LARGEST_MISS_OF_FRACTIONS: f64 = 1.0 / 1024.0;

/// Whether rounding to `epsilon` explains why `steps` = (end − start)/step is `miss` from a whole number, given
/// `magnitudes` = (|start| + |end|)/|step|.
///
/// With u = ε/2, rounding the bounds moves it by u·`magnitudes`, and rounding the step, the difference and the
/// quotient by 3u of itself. Twice as much is allowed, for bounds that are short formulas.
#[inline]
pub(crate) fn lands(miss: f64, steps: f64, magnitudes: f64, epsilon: f64) -> bool {
    miss == 0.0 || miss.abs() <= (epsilon * (magnitudes + 3.0 * steps.abs())).min(LARGEST_MISS)
}

/// The whole number of steps that `f32` numbers mean. On a long axis their rounding is worth whole steps, so the short fractions that they stand for decide.
pub(crate) fn steps_meant_by_singles(numbers: [f64; 3], epsilon: f64) -> Option<f64> {
    let count =
        |[start, end, step]: [f64; 3]| [(end - start) / step, (start / step).abs() + (end / step).abs()];
    let [steps, magnitudes] = count(numbers);
    (epsilon > f64::EPSILON && epsilon * (magnitudes + 3.0 * steps) > LARGEST_MISS).then_some(())?;
    let [steps, magnitudes] = count(numbers.map(meant_by_single));
    Some(steps.round()).filter(|&whole| whole > 0.0 && lands(steps - whole, steps, magnitudes, f64::EPSILON))
}

/// Whether neighbouring doubles between the bounds are further apart than a step.
pub(crate) fn is_finer_than_doubles([start, end, step]: [f64; 3]) -> bool {
    let reach: f64 = start.abs().max(end.abs());
    (end - start) / step >= 0.0 && step.abs() < reach - reach.next_down()
}

/// The name of an axis that was given at run time. A macro's is a `&'static str`, which an axis keeps without a copy.
#[derive(Clone, Copy, Debug)]
pub struct Lent<'a>(pub &'a str);

impl From<Lent<'_>> for Cow<'static, str> {
    fn from(name: Lent<'_>) -> Self {
        Cow::Owned(name.0.into())
    }
}

/// The range of an axis, as written.
#[derive(Clone, Copy, Debug)]
pub struct Bounds<Name> {
    /// The name of the axis, for messages.
    pub name: Name,
    /// The bound before the dots.
    pub start: f64,
    /// The bound after the dots.
    pub end: f64,
    /// Whether the range was written with `..=`.
    pub closed: bool,
}

impl<Name: Copy + Into<Cow<'static, str>>> Bounds<Name> {
    /// The axis with this step. `epsilon` is that of the coarsest type that its numbers came from.
    pub fn by_step<F: Float>(self, step: f64, epsilon: f64) -> Result<Axis<F>, GridError> {
        self.check_finite::<F>()?;
        if step == 0.0 || !step.is_finite() {
            return Err(GridError::Step { axis: owned(self.name), step });
        }
        let (numbers, steps): ([f64; 3], f64) = ([self.start, self.end, step], self.span_over(step));
        let (whole, magnitudes): (f64, f64) =
            (steps.round(), (self.start / step).abs() + (self.end / step).abs());
        let short: usize = self.length(steps.ceil().max(0.0))?;
        if is_finer_than_doubles(numbers) {
            return Err(GridError::too_fine(&owned(self.name)));
        }
        let fractions: Option<Fractions> = Fractions::by_step(self.start, step, whole.max(0.0) + 1.0);
        let is_exact: bool = fractions.is_some_and(|fractions| fractions.at(whole) == self.end);
        let is_near = |epsilon: f64| lands(steps - whole, steps, magnitudes, epsilon);
        let is_surely_off: bool = fractions.is_some() && (steps - whole).abs() > LARGEST_MISS_OF_FRACTIONS;
        let len = |intervals: f64| self.length(intervals + f64::from(u8::from(self.closed)));
        let meant: Option<f64> = steps_meant_by_singles(numbers, epsilon);
        if whole >= 0.0 && (is_exact || meant.is_none() && is_near(f64::EPSILON) && !is_surely_off) {
            // An end that is off by rounding would leave a symmetric axis lopsided.
            let fractions: Option<Fractions> = fractions.filter(|_| is_exact || self.start != -self.end);
            return Ok(self.axis(step, whole as usize, len(whole)?, fractions));
        }
        // A miss that doubles can show is spread over the axis, or it would be a gap in the middle.
        let is_coarse: bool = epsilon > f64::EPSILON && whole >= 0.0 && is_near(epsilon);
        Ok(match meant.or(is_coarse.then_some(whole)) {
            Some(0.0) => self.axis(step, 0, len(0.0)?, None),
            Some(whole) => self.divided(self.span_over(whole), whole as usize, len(whole)?),
            None => self.axis(step, usize::MAX, short, fractions),
        })
    }

    /// The axis with this many points.
    #[inline(always)]
    pub fn by_count<F: Float>(self, count: f64) -> Result<Axis<F>, GridError> {
        self.check_finite::<F>()?;
        let len: usize = self.length(count.max(0.0))?;
        let len: usize = if len as i64 as f64 == count { len } else { self.nearly_whole(count)? };
        let len: usize = if self.start == self.end && !self.closed { 0 } else { len };
        let intervals: usize = len.saturating_sub(usize::from(self.closed));
        if intervals == 0 {
            return Ok(self.axis(0.0, usize::MAX, len, None));
        }
        let step: f64 = self.span_over(intervals as i64 as f64);
        if !step.is_finite() {
            return Err(GridError::Step { axis: owned(self.name), step });
        }
        Ok(self.divided(step, intervals, len))
    }

    /// The axis that cuts its range into `intervals` of about `step`.
    fn divided<F>(self, step: f64, intervals: usize, len: usize) -> Axis<F> {
        self.axis(step, intervals, len, Fractions::by_count(self.start, self.end, intervals as i64 as f64))
    }

    /// A count such as `seconds*rate` is whole if only rounding keeps it from being so.
    #[cold]
    fn nearly_whole(self, count: f64) -> Result<usize, GridError> {
        if count > 0.0 && lands(count - count.round(), count, count, f64::EPSILON) {
            return self.length(count.round());
        }
        Err(GridError::Count { axis: owned(self.name), count })
    }

    /// (end − start)/divisor, even when the difference overflows.
    #[inline]
    fn span_over(self, divisor: f64) -> f64 {
        let span: f64 = self.end - self.start;
        if span.is_finite() { span / divisor } else { self.end / divisor - self.start / divisor }
    }

    #[inline]
    fn check_finite<F: Float>(self) -> Result<(), GridError> {
        match [self.start, self.end].into_iter().find(|&bound| !F::from_f64(bound).to_f64().is_finite()) {
            Some(bound) => Err(GridError::Bound { axis: owned(self.name), bound }),
            None => Ok(()),
        }
    }

    #[inline]
    pub(crate) fn length(self, points: f64) -> Result<usize, GridError> {
        if points > MAX_POINTS.min(isize::MAX as f64) {
            return Err(GridError::AxisTooLong { axis: owned(self.name), points });
        }
        Ok(points as i64 as usize)
    }

    #[inline]
    fn axis<F>(self, step: f64, intervals: usize, len: usize, fractions: Option<Fractions>) -> Axis<F> {
        let step: f64 = fractions.map_or(step, |fractions| fractions.step / fractions.divisor);
        let fractions: Option<Fractions> = fractions.filter(|fractions| !fractions.is_dyadic());
        Axis::new(self.name.into(), Line { fractions, ..self.line(step, intervals, len) }, Vec::new())
    }

    #[inline]
    pub(crate) fn line(self, step: f64, intervals: usize, len: usize) -> Line {
        Line { start: self.start, step, end: self.end, intervals, first: 0, len, fractions: None }
    }
}

/// Out of line, which also marks each error's path as the unlikely one.
#[cold]
#[inline(never)]
fn owned(name: impl Into<Cow<'static, str>>) -> String {
    name.into().into_owned()
}
