use std::borrow::Cow;
use std::fmt;

use num_complex::Complex;

use super::{Coordinate, Fractions, Line};

/// The points of one axis of a [`Grid`](super::Grid) or a [`Kernel`](super::Kernel).
///
/// The axis of a window has that window's points only.
#[derive(Clone, PartialEq)]
pub struct Axis<S> {
    pub(crate) name: Cow<'static, str>,
    pub(crate) line: Line,
    /// See [`Coordinate`].
    pub(crate) marks: Vec<S>,
}

impl<S> Axis<S> {
    #[inline]
    pub(crate) fn new(name: Cow<'static, str>, line: Line, marks: Vec<S>) -> Self {
        Self { name, line, marks }
    }

    /// The name of the axis's variable.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The number of points.
    pub fn len(&self) -> usize {
        self.line.len
    }

    /// Whether the axis has no points.
    pub fn is_empty(&self) -> bool {
        self.line.len == 0
    }
}

impl<S: Coordinate> Axis<S> {
    /// The point at `index`.
    ///
    /// # Panics
    ///
    /// If `index` is not below [`len`](Self::len).
    #[inline]
    #[track_caller]
    pub fn point(&self, index: usize) -> S {
        assert!(
            index < self.len(),
            "axis `{}` has {} points, so it has no point {index}",
            self.name,
            self.len()
        );
        S::point(&self.line, &self.marks, index)
    }

    /// The points in order.
    pub fn points(&self) -> impl ExactSizeIterator<Item = S> + DoubleEndedIterator + Clone + use<S> {
        let (line, marks): (Line, Vec<S>) = (self.line, self.marks.clone());
        (0..line.len).map(move |index| S::point(&line, &marks, index))
    }

    /// The step, as given or as worked out from the count. It is 0 when a count leaves no interval.
    pub fn step(&self) -> S {
        S::step(&self.line, &self.marks)
    }
}

impl Axis<Complex<f64>> {
    /// The line of doubles with the same points, if they are real. The axis is whole.
    pub(crate) fn real_line(&self) -> Option<Line> {
        let marks: Vec<f64> =
            self.marks.iter().map(|mark| (mark.im == 0.0).then_some(mark.re)).collect::<Option<_>>()?;
        let line: Line = Line { start: marks[0], step: marks[1], ..self.line };
        Some(match marks[2..] {
            [start, step, divisor] => {
                let fractions: Fractions = Fractions { start, step, divisor };
                let lands = |&intervals: &usize| fractions.at(intervals as f64) == line.end;
                let intervals: usize =
                    [line.len.saturating_sub(1), line.len].into_iter().find(lands).unwrap_or(usize::MAX);
                Line {
                    intervals,
                    fractions: Some(fractions).filter(|fractions| !fractions.is_dyadic()),
                    ..line
                }
            }
            [end, _] => Line { end, ..line },
            _ => line,
        })
    }
}

impl<S> fmt::Debug for Axis<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Axis")
            .field("name", &self.name)
            .field("first", &self.line.point(0))
            .field("step", &self.line.step())
            .field("len", &self.line.len)
            .finish()
    }
}

impl Line {
    /// Where the points of `axis` lie.
    pub fn of<S>(axis: &Axis<S>) -> Self {
        axis.line
    }
}
