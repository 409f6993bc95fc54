//! Where the points of an axis lie.
//!
//! Where its numbers are short fractions, each point is the nearest double. Otherwise an axis that lands on its end counts its first half from the start
//! and its second half from the end. Either way both ends are exact, no point passes one, and a symmetric axis is symmetric to the bit.

use super::Fractions;
use super::fraction::LARGEST_DIVISOR;
use crate::simd::Float;
use crate::simd::InstructionSet;
use crate::simd::ahead::Ahead;
use crate::simd::ramp::Ramp;

/// The known point that another is counted from.
#[derive(Clone, Copy)]
pub(super) enum Anchor {
    Start,
    Middle,
    End,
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
    pub(crate) fractions: Option<Fractions>,
}

impl Line {
    /// The points 0, 1, 2, ….
    pub(crate) const COUNTING: Line =
        Line { start: 0.0, step: 1.0, end: 0.0, intervals: usize::MAX, first: 0, len: 0, fractions: None };

    /// The first `len` of those.
    pub(crate) fn counting(len: usize) -> Line {
        Line { end: len as f64, len, ..Self::COUNTING }
    }

    /// Whether the vector loop gives its points.
    pub(crate) fn suits_lanes(&self) -> bool {
        self.fractions.is_none_or(|fractions| fractions.divisor <= LARGEST_DIVISOR)
    }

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
        match self.fractions {
            Some(_) if index == 0 => self.start + 0.0,
            Some(_) if index == self.intervals => self.end + 0.0,
            // Its numerators may round, so they are kept small.
            Some(fractions) if fractions.is_tiny() => {
                let (anchor, anchor_index, _) = self.stretch(index);
                anchor + (index as i64 - anchor_index as i64) as f64 * fractions.step / fractions.divisor
            }
            Some(fractions) => fractions.at(index as i64 as f64),
            None => {
                let (anchor, anchor_index, _) = self.stretch(index);
                anchor + (index as i64 - anchor_index as i64) as f64 * self.step
            }
        }
    }

    /// The points of this window, with the bits of [`Line::point`].
    #[inline(always)]
    pub(crate) fn points(&self) -> impl Iterator<Item = f64> {
        let (mut anchor, mut count, mut stop): (f64, f64, usize) = (0.0, 0.0, self.first);
        (self.first..self.first + self.len).map(move |index| {
            if self.fractions.is_some() {
                return self.point(index - self.first);
            }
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
        if let Some(fractions) = self.fractions {
            let (first, last): (f64, usize) = (index as i64 as f64, out.len().saturating_sub(1));
            let ramp: Ramp = Ramp {
                anchor: fractions.start,
                first,
                stride: stride as f64,
                step: fractions.step,
                divisor: Some(fractions.divisor),
            };
            F::ramp(set, ramp, out, ahead);
            for place in if fractions.is_tiny() { 0..out.len() } else { last..out.len() } {
                out[place] = F::from_f64(Line { first: 0, ..*self }.point(index + place * stride));
            }
            return;
        }
        let mut rest: &mut [F] = out;
        while !rest.is_empty() {
            let (anchor, anchor_index, stop) = self.stretch(index);
            let fits: bool = index + (rest.len() - 1) * stride < stop;
            let count: usize = if fits { rest.len() } else { (stop - index).div_ceil(stride) };
            let (now, later) = rest.split_at_mut(count);
            let first: f64 = (index as i64 - anchor_index as i64) as f64;
            F::ramp(
                set,
                Ramp { anchor, first, stride: stride as f64, step: self.step, divisor: None },
                now,
                ahead,
            );
            index += count * stride;
            rest = later;
        }
    }

    /// The bound after the dots and the index at which the axis lands on it, if it does.
    pub fn landing(&self) -> Option<(f64, usize)> {
        (self.intervals != usize::MAX).then_some((self.end, self.intervals))
    }

    /// The fractions whose nearest doubles are its points between the ends, if it has such.
    pub fn fractions(&self) -> Option<Fractions> {
        self.fractions
    }

    /// The sum of the indices of each point and its negative, if the whole axis is symmetric. It is then so to the bit.
    #[inline]
    pub fn mirror_sum(&self) -> Option<usize> {
        let is_symmetric: bool = self.end == -self.start && self.start != 0.0 && self.step.is_normal();
        (is_symmetric && (1..usize::MAX / 2).contains(&self.intervals)).then_some(self.intervals)
    }

    /// The indices of the first and last points of this whole axis. If it is symmetric and leaves out its end, also that of the last one's negative.
    pub fn ends(&self) -> impl Iterator<Item = usize> + use<> {
        let last: usize = self.len - 1;
        [0, last]
            .into_iter()
            .chain(self.mirror_sum().map(|sum| sum - last).filter(|&image| 0 < image && image < last))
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
        let rounding: f64 = if let Some(fractions @ Fractions { start, step, divisor }) = self.fractions {
            // A point rounds once. The start, the steps and an end that is off by rounding are apart from their fractions.
            let count: f64 = (span * divisor / step).abs().max(0.0) + 1.0;
            let off: f64 =
                self.start.mul_add(divisor, -start).abs() + count * self.step.mul_add(divisor, -step).abs();
            let at_end: f64 =
                self.landing().map_or(0.0, |(end, intervals)| (end - fractions.at(intervals as f64)).abs());
            let underflow: f64 =
                if fractions.is_tiny() { 8.0 * UNIT * self.reach() + 5e-324 * count } else { 0.0 };
            UNIT * self.reach() + off / divisor + at_end + underflow
        } else if self.intervals == usize::MAX {
            // A point rounds twice: its distance from its anchor, and the sum.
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
