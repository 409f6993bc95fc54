use std::fmt;
use std::marker::PhantomData;

use super::Line;

/// The points of one axis of a [`Grid`](super::Grid) or a [`Kernel`](super::Kernel).
///
/// The axis of a window has that window's points only.
#[derive(Clone, PartialEq)]
pub struct Axis<S> {
    pub(super) line: Line,
    scalar: PhantomData<S>,
}

impl<S> Axis<S> {
    pub(super) fn new(line: Line) -> Self {
        Self { line, scalar: PhantomData }
    }

    /// The name of the axis's variable.
    pub fn name(&self) -> &str {
        self.line.name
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

impl<S: crate::number::Float> Axis<S> {
    /// The point at `index`.
    ///
    /// # Panics
    ///
    /// If `index` is not below [`len`](Self::len).
    #[inline]
    #[track_caller]
    pub fn point(&self, index: usize) -> S {
        let Line { name, len, .. } = self.line;
        assert!(index < len, "axis `{name}` has {len} points, so it has no point {index}");
        S::from_f64(self.line.point(index))
    }

    /// The points in order.
    pub fn points(&self) -> impl ExactSizeIterator<Item = S> + DoubleEndedIterator + Clone + use<S> {
        let line: Line = self.line;
        (0..line.len).map(move |index| S::from_f64(line.point(index)))
    }

    /// The step, as given or as worked out from the count. It is 0 when a count leaves no interval.
    pub fn step(&self) -> S {
        S::from_f64(self.line.step())
    }
}

impl<S> fmt::Debug for Axis<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Axis")
            .field("name", &self.line.name)
            .field("first", &self.line.point(0))
            .field("step", &self.line.step())
            .field("len", &self.line.len)
            .finish()
    }
}
