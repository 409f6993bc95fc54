use std::fmt;
use std::ops::Range;

use super::Element;
use super::{Axis, Grid, GridError, Line, Method, Report, stream};

/// The compiled formula inside a [`Kernel`].
///
/// Each macro call has a type of its own, so name a kernel as `Kernel<f64, 2, impl Plan<f64, 2>>`.
/// This trait is sealed.
pub trait Plan<T: Element, const N: usize>: Sealed {
    /// Below this many points, waking a thread costs more than it saves on the fastest formulas.
    #[doc(hidden)]
    const PARALLEL_FROM: usize;

    /// Writes the values of `window`, which is not empty, to `out`, which has its size.
    #[doc(hidden)]
    fn fill(&self, window: &[Line; N], out: &mut [T]) -> Result<(), GridError>;

    /// How it evaluates the whole grid.
    #[doc(hidden)]
    fn report(&self) -> Report {
        Report { method: Method::Interpreted, ..Report::default() }
    }
}

/// Keeps [`Plan`] to the types of this project.
pub trait Sealed {}

impl<P: Sealed> Sealed for &P {}

impl<T: Element, const N: usize, P: Plan<T, N>> Plan<T, N> for &P {
    const PARALLEL_FROM: usize = P::PARALLEL_FROM;

    #[inline]
    fn fill(&self, window: &[Line; N], out: &mut [T]) -> Result<(), GridError> {
        P::fill(self, window, out)
    }

    fn report(&self) -> Report {
        P::report(self)
    }
}

/// A formula and its axes, ready to be evaluated whole, in windows or as a stream.
///
/// On one machine, every way of evaluating a point gives it the same bits.
///
/// ```
/// let kernel = mcr::mcr_kernel! { f(x, y) = x + y; x in 0..3 step 1; y in 0..2 step 1; }?;
/// let mut last_row = [0.0; 2];
/// kernel.window([2..3, 0..2])?.fill(&mut last_row)?;
/// assert_eq!(last_row, [2.0, 3.0]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[must_use = "a kernel computes nothing until it is asked to"]
pub struct Kernel<T: Element, const N: usize, P> {
    axes: [Axis<T::Number>; N],
    len: usize,
    pub(crate) plan: P,
}

impl<T: Element, const N: usize, P: Plan<T, N>> Kernel<T, N, P> {
    #[inline]
    pub(crate) fn new(axes: [Axis<T::Number>; N], plan: impl FnOnce(usize) -> P) -> Result<Self, GridError> {
        let shape: [usize; N] = axes.each_ref().map(Axis::len);
        let len: Option<usize> =
            if shape.contains(&0) { Some(0) } else { shape.into_iter().try_fold(1, usize::checked_mul) };
        match len {
            Some(len) => Ok(Self { axes, len, plan: plan(len) }),
            None => Err(GridError::SizeOverflow { shape: shape.to_vec() }),
        }
    }

    /// The number of points on each axis.
    pub fn shape(&self) -> [usize; N] {
        self.axes.each_ref().map(Axis::len)
    }

    /// The number of points.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether some axis has no points.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The axis of the formula's argument `index`.
    ///
    /// # Panics
    ///
    /// If `index` is not below `N`.
    #[track_caller]
    pub fn axis(&self, index: usize) -> &Axis<T::Number> {
        &self.axes[index]
    }

    /// Which variant of the plan runs, and what share of the points it leaves to the plain loop. It evaluates a few thousand points.
    ///
    /// ```
    /// let kernel = mcr::mcr_kernel! { f(t) = sin(9*t + sin(t)); t in 0..10 points 100_000; }?;
    /// println!("{}", kernel.report());
    /// assert!(kernel.report().repaired < 0.01);
    /// # Ok::<(), mcr::GridError>(())
    /// ```
    pub fn report(&self) -> Report {
        self.plan.report()
    }

    /// Evaluates every point into a new grid, on this thread.
    ///
    /// # Panics
    ///
    /// If the grid cannot be allocated, or a value is no number of its exact type.
    /// [`try_to_grid`](Self::try_to_grid) returns that as an error.
    #[must_use]
    #[track_caller]
    pub fn to_grid(&self) -> Grid<T, N> {
        or_panic(self.try_to_grid())
    }

    /// Evaluates every point into a new grid, on this thread.
    ///
    /// # Errors
    ///
    /// If the grid cannot be allocated, or a value is no number of its exact type.
    pub fn try_to_grid(&self) -> Result<Grid<T, N>, GridError> {
        let mut values: Vec<T> = T::try_zeros(self.len)
            .ok_or(GridError::Allocation { points: self.len, bytes_per_point: size_of::<T>() })?;
        self.fill(&mut values)?;
        Ok(Grid { axes: self.axes.clone(), values })
    }

    /// Evaluates every point into `buffer` in row-major order, on this thread.
    ///
    /// # Errors
    ///
    /// If the buffer's length is not [`len`](Self::len). The buffer is then untouched.
    /// If a value is no number of the grid's exact type, which leaves the buffer partly written.
    #[inline]
    pub fn fill(&self, buffer: &mut [T]) -> Result<(), GridError> {
        self.check_length(buffer)?;
        if self.len > 0 { self.plan.fill(&self.lines(), buffer) } else { Ok(()) }
    }

    /// Does what [`fill`](Self::fill) does, on rayon's current pool.
    ///
    /// It stays on this thread for under 65,536 floats or 4,096 other numbers, or without the feature `rayon`.
    ///
    /// # Errors
    ///
    /// If the buffer's length is not [`len`](Self::len). The buffer is then untouched.
    /// If a value is no number of the grid's exact type, which leaves the buffer partly written.
    pub fn par_fill(&self, buffer: &mut [T]) -> Result<(), GridError>
    where
        P: Sync,
    {
        #[cfg(feature = "rayon")]
        if self.len >= P::PARALLEL_FROM {
            self.check_length(buffer)?;
            return super::parallel::fill(self.lines(), buffer, P::PARALLEL_FROM / 2, &|window, out| {
                self.plan.fill(window, out)
            });
        }
        self.fill(buffer)
    }

    /// The kernel of a box within this one, given as a range of indices on each axis.
    ///
    /// # Errors
    ///
    /// If a range runs backwards or past the end of its axis.
    pub fn window(&self, ranges: [Range<usize>; N]) -> Result<Kernel<T, N, &P>, GridError> {
        let mut axes: [Axis<T::Number>; N] = self.axes.clone();
        for (axis, range) in axes.iter_mut().zip(ranges) {
            if range.start > range.end || range.end > axis.len() {
                return Err(GridError::Window { axis: axis.name().into(), range, len: axis.len() });
            }
            axis.line = axis.line.part(range.start, range.len());
        }
        Kernel::new(axes, |_| &self.plan)
    }

    /// Streams the grid in row-major order, in memory that does not grow with it.
    ///
    /// `visit` gets the index of a row's first point, and the row's values along the last axis. A row
    /// of more than 512 KiB (65,536 doubles) comes in several pieces, each with the index of its own
    /// first point.
    ///
    /// # Panics
    ///
    /// If a value is no number of the grid's exact type. [`try_for_each_row`](Self::try_for_each_row) returns that as
    /// an error.
    #[track_caller]
    pub fn for_each_row(&self, visit: impl FnMut([usize; N], &[T])) {
        or_panic(self.try_for_each_row(visit));
    }

    /// Does what [`for_each_row`](Self::for_each_row) does.
    ///
    /// # Errors
    ///
    /// If a value is no number of the grid's exact type. Rows before it may have been visited.
    pub fn try_for_each_row(&self, mut visit: impl FnMut([usize; N], &[T])) -> Result<(), GridError> {
        if self.len == 0 {
            return Ok(());
        }
        stream::rows(self.lines(), self.len, &|window, out| self.plan.fill(window, out), &mut visit)
    }

    #[inline]
    pub(crate) fn lines(&self) -> [Line; N] {
        self.axes.each_ref().map(|axis| axis.line)
    }

    #[inline]
    fn check_length(&self, buffer: &[T]) -> Result<(), GridError> {
        if buffer.len() == self.len {
            Ok(())
        } else {
            Err(GridError::BufferLength { expected: self.len, found: buffer.len() })
        }
    }
}

impl<T: Element, const N: usize, P: Clone> Clone for Kernel<T, N, P> {
    fn clone(&self) -> Self {
        Self { axes: self.axes.clone(), len: self.len, plan: self.plan.clone() }
    }
}

impl<T: Element, const N: usize, P> fmt::Debug for Kernel<T, N, P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Kernel").field("axes", &self.axes).finish_non_exhaustive()
    }
}

/// The grid of a kernel, for `mcr_grid!`.
#[track_caller]
pub fn evaluate<T: Element, const N: usize, P: Plan<T, N>>(
    kernel: Result<Kernel<T, N, P>, GridError>,
) -> Grid<T, N> {
    or_panic(kernel).to_grid()
}

#[track_caller]
fn or_panic<T>(result: Result<T, GridError>) -> T {
    match result {
        Ok(value) => value,
        Err(error) => panic!("{error}"),
    }
}
