//! Where the points of an axis lie.
//!
//! An axis that lands on its end counts its first half from the start and its second half from the
//! end. Both ends are then exact, no point passes one, and a symmetric axis is symmetric to the bit.

use std::borrow::Cow;

use super::{Axis, GridError};
use crate::number::Float;
use crate::simd::InstructionSet;
use crate::simd::ahead::Ahead;
use crate::simd::ramp::Ramp;

/// Every index up to here is exact as a double.
const MAX_POINTS: f64 = (1u64 << 53) as f64;

/// On a long axis the rounding of an `f32` is as large as a step. A miss of over this many steps is then
/// more likely meant than not.
const LARGEST_COARSE_MISS: f64 = 0.125;

/// Whether rounding to `epsilon` explains why `steps` = (end − start)/step is `miss` from a whole number, given
/// `magnitudes` = (|start| + |end|)/|step|.
///
/// With u = ε/2, rounding the bounds moves it by u·`magnitudes`, and rounding the step, the difference and the
/// quotient by 3u of itself. Twice as much is allowed, for bounds that are short formulas.
#[inline]
pub(crate) fn lands(miss: f64, steps: f64, magnitudes: f64, epsilon: f64) -> bool {
    let slack = |epsilon: f64| epsilon * (magnitudes + 3.0 * steps.abs());
    miss == 0.0 || miss.abs() <= slack(epsilon.min(f64::EPSILON)).max(slack(epsilon).min(LARGEST_COARSE_MISS))
}

/// The known point that another is counted from.
#[derive(Clone, Copy)]
pub(super) enum Anchor {
    Start,
    Middle,
    End,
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

/// The points of an axis, or of a window on one, whatever their type.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Line {
    pub(super) start: f64,
    pub(super) step: f64,
    pub(super) end: f64,
    /// The index at which the axis lands on `end`, or `usize::MAX` if it does not.
    pub(crate) intervals: usize,
    /// The index of the window's first point on the whole axis.
    pub(crate) first: usize,
    pub(crate) len: usize,
}

impl<Name: Copy + Into<Cow<'static, str>>> Bounds<Name> {
    /// The axis with this step. `epsilon` is that of the coarsest type that its numbers came from.
    #[inline(always)]
    pub fn by_step<F: Float>(self, step: f64, epsilon: f64) -> Result<Axis<F>, GridError> {
        self.check_finite::<F>()?;
        if step == 0.0 || !step.is_finite() {
            return Err(GridError::Step { axis: owned(self.name), step });
        }
        let steps: f64 = self.span_over(step);
        let (whole, magnitudes): (f64, f64) =
            (steps.round(), (self.start / step).abs() + (self.end / step).abs());
        if whole < 0.0 || !lands(steps - whole, steps, magnitudes, epsilon) {
            return Ok(self.axis(step, usize::MAX, self.length(steps.ceil().max(0.0))?));
        }
        let len: usize = self.length(whole + f64::from(u8::from(self.closed)))?;
        // A miss that doubles can show is spread over the axis, or it would be a gap in the middle.
        let is_visible: bool = whole > 0.0 && !lands(steps - whole, steps, magnitudes, f64::EPSILON);
        Ok(self.axis(if is_visible { self.span_over(whole) } else { step }, whole as usize, len))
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
            return Ok(self.axis(0.0, usize::MAX, len));
        }
        let step: f64 = self.span_over(intervals as i64 as f64);
        if !step.is_finite() {
            return Err(GridError::Step { axis: owned(self.name), step });
        }
        Ok(self.axis(step, intervals, len))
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
    fn axis<F>(self, step: f64, intervals: usize, len: usize) -> Axis<F> {
        Axis::new(self.name.into(), self.line(step, intervals, len), Vec::new())
    }

    #[inline]
    pub(crate) fn line(self, step: f64, intervals: usize, len: usize) -> Line {
        Line { start: self.start, step, end: self.end, intervals, first: 0, len }
    }
}

/// Out of line, which also marks each error's path as the unlikely one.
#[cold]
#[inline(never)]
fn owned(name: impl Into<Cow<'static, str>>) -> String {
    name.into().into_owned()
}

impl Line {
    /// The points 0, 1, 2, ….
    pub(crate) const COUNTING: Line =
        Line { start: 0.0, step: 1.0, end: 0.0, intervals: usize::MAX, first: 0, len: 0 };

    /// `len` points, from this window's point `first`.
    #[inline]
    pub(crate) fn part(&self, first: usize, len: usize) -> Line {
        Line { first: self.first + first, len, ..*self }
    }

    /// The stretch of the whole axis that holds `index`: its anchor, the index of that anchor, and
    /// the index at which the stretch ends.
    #[inline(always)]
    fn anchor(&self, index: usize) -> (Anchor, usize, usize) {
        let middle: usize = self.intervals.div_ceil(2);
        if index < middle {
            (Anchor::Start, 0, middle)
        } else if 2 * index == self.intervals && index != 0 {
            (Anchor::Middle, index, index + 1)
        } else {
            (Anchor::End, self.intervals, usize::MAX)
        }
    }

    /// The same, with the anchor's value.
    #[inline(always)]
    fn stretch(&self, index: usize) -> (f64, usize, usize) {
        match self.anchor(index) {
            (Anchor::Start, from, stop) => (self.start, from, stop),
            (Anchor::Middle, from, stop) => (0.5 * self.start + 0.5 * self.end, from, stop),
            (Anchor::End, from, stop) => (self.end, from, stop),
        }
    }

    /// The anchor of point `index` of this window, and the steps from it.
    #[inline(always)]
    pub(super) fn anchored(&self, index: usize) -> (Anchor, i64) {
        let (anchor, from, _) = self.anchor(self.first + index);
        (anchor, (self.first + index) as i64 - from as i64)
    }

    /// Point `index` of this window.
    #[inline(always)]
    pub fn point(&self, index: usize) -> f64 {
        let index: usize = self.first + index;
        let (anchor, anchor_index, _) = self.stretch(index);
        anchor + (index as i64 - anchor_index as i64) as f64 * self.step
    }

    /// The points of this window, with the bits of [`Line::point`].
    #[inline(always)]
    pub(crate) fn points(&self) -> impl Iterator<Item = f64> {
        let (mut anchor, mut count, mut stop): (f64, f64, usize) = (0.0, 0.0, self.first);
        (self.first..self.first + self.len).map(move |index| {
            count += 1.0;
            if index == stop {
                let anchor_index: usize;
                (anchor, anchor_index, stop) = self.stretch(index);
                count = (index as i64 - anchor_index as i64) as f64;
            }
            anchor + count * self.step
        })
    }

    /// Every `stride`-th point of the whole axis from `index`, with the bits of [`Line::point`].
    pub(crate) fn write_points<F: Float>(
        &self,
        set: InstructionSet,
        mut index: usize,
        stride: usize,
        out: &mut [F],
        ahead: &mut Ahead,
    ) {
        let mut rest: &mut [F] = out;
        while !rest.is_empty() {
            let (anchor, anchor_index, stop) = self.stretch(index);
            let fits: bool = index + (rest.len() - 1) * stride < stop;
            let count: usize = if fits { rest.len() } else { (stop - index).div_ceil(stride) };
            let (now, later) = rest.split_at_mut(count);
            let first: f64 = (index as i64 - anchor_index as i64) as f64;
            F::ramp(set, Ramp { anchor, first, stride: stride as f64, step: self.step }, now, ahead);
            index += count * stride;
            rest = later;
        }
    }

    /// The bound after the dots and the index at which the axis lands on it, if it does.
    pub fn landing(&self) -> Option<(f64, usize)> {
        (self.intervals != usize::MAX).then_some((self.end, self.intervals))
    }

    /// The sum of the indices of each point and its negative, if the whole axis is symmetric. It counts each half from its own end, so it is
    /// then symmetric to the bit.
    #[inline]
    pub fn mirror_sum(&self) -> Option<usize> {
        let is_symmetric: bool = self.end == -self.start && self.start != 0.0 && self.step.is_normal();
        (is_symmetric && (1..usize::MAX / 2).contains(&self.intervals)).then_some(self.intervals)
    }

    /// The number of points.
    #[inline]
    pub fn count(&self) -> usize {
        self.len
    }

    /// The first point of the whole axis.
    #[inline]
    pub fn start(&self) -> f64 {
        self.start
    }

    /// The step.
    #[inline]
    pub fn step(&self) -> f64 {
        self.step
    }

    /// Two numbers that no point between these two indices passes. Points are in order within a stretch, and within their scatter elsewhere.
    pub(crate) fn bounds(&self, indices: [usize; 2]) -> [f64; 2] {
        let ([first, last], slack) = (indices.map(|index| self.point(index)), 2.0 * self.scatter::<f64>());
        let (least, greatest): (f64, f64) = (self.start.min(self.end), self.start.max(self.end));
        [(first.min(last) - slack).max(least), (first.max(last) + slack).min(greatest)]
    }

    /// A bound on the magnitude of every point.
    #[inline]
    pub fn reach(&self) -> f64 {
        self.start.abs().max(self.end.abs())
    }

    /// A bound on the distance of every point, as an `F`, from start + index·step.
    pub fn scatter<F: Float>(&self) -> f64 {
        const UNIT: f64 = f64::EPSILON / 2.0;
        let span: f64 = self.end - self.start;
        // A point rounds twice: its distance from its anchor, and the sum.
        let rounding: f64 = if self.intervals == usize::MAX {
            UNIT * (span.abs() + self.reach())
        } else {
            // The second half is also off by what the whole steps miss the end by.
            let from_end: f64 = span + self.start;
            let span_lost: f64 = (self.end - from_end) - (self.start - (from_end - span));
            let miss: f64 = (self.intervals as f64).mul_add(self.step, -span) - span_lost;
            UNIT * (0.5 * span.abs() + self.reach()) + miss.abs()
        };
        let narrowing: f64 =
            if size_of::<F>() < size_of::<f64>() { f64::from(f32::EPSILON) / 2.0 } else { 0.0 };
        rounding + narrowing * self.reach()
    }
}
