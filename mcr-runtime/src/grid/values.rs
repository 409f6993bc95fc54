use std::fmt;
use std::ops::{Index, IndexMut};

use super::Axis;
use super::Element;

/// The values of a formula over `N` axes, in row-major order: the last axis runs fastest.
///
/// ```
/// let grid = mcr::mcr_grid! { f(x, y) = 10*x + y; x in 0..2 step 1; y in 0..3 step 1; };
/// assert_eq!((grid[[1, 2]], grid.get([2, 0])), (12.0, None));
/// assert_eq!(grid.into_vec(), [0.0, 1.0, 2.0, 10.0, 11.0, 12.0]);
/// ```
pub struct Grid<T: Element, const N: usize> {
    pub(super) axes: [Axis<T::Number>; N],
    pub(super) values: Vec<T>,
}

impl<T: Element, const N: usize> Grid<T, N> {
    /// The number of points on each axis.
    pub fn shape(&self) -> [usize; N] {
        self.axes.each_ref().map(Axis::len)
    }

    /// The number of points.
    pub fn len(&self) -> usize {
        self.values.len()
    }

    /// Whether some axis has no points.
    pub fn is_empty(&self) -> bool {
        self.values.is_empty()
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

    /// The value at `index`, or `None` outside the grid.
    pub fn get(&self, index: [usize; N]) -> Option<&T> {
        self.offset(index).map(|offset| &self.values[offset])
    }

    /// All values.
    pub fn as_slice(&self) -> &[T] {
        &self.values
    }

    /// All values, to change in place.
    pub fn as_mut_slice(&mut self) -> &mut [T] {
        &mut self.values
    }

    /// All values, without a copy.
    pub fn into_vec(self) -> Vec<T> {
        self.values
    }

    #[inline]
    fn offset(&self, index: [usize; N]) -> Option<usize> {
        // An empty grid may have other axes so long that a partial offset overflows.
        let step = |offset: usize, (axis, at): (&Axis<T::Number>, usize)| {
            (at < axis.len()).then(|| offset.wrapping_mul(axis.len()).wrapping_add(at))
        };
        self.axes.iter().zip(index).try_fold(0, step)
    }

    #[inline]
    #[track_caller]
    fn offset_or_panic(&self, index: [usize; N]) -> usize {
        match self.offset(index) {
            Some(offset) => offset,
            None => panic!("the index {index:?} is outside a grid of shape {:?}", self.shape()),
        }
    }
}

impl<T: Element, const N: usize> Index<[usize; N]> for Grid<T, N> {
    type Output = T;

    #[inline]
    #[track_caller]
    fn index(&self, index: [usize; N]) -> &T {
        &self.values[self.offset_or_panic(index)]
    }
}

impl<T: Element, const N: usize> IndexMut<[usize; N]> for Grid<T, N> {
    #[inline]
    #[track_caller]
    fn index_mut(&mut self, index: [usize; N]) -> &mut T {
        let offset: usize = self.offset_or_panic(index);
        &mut self.values[offset]
    }
}

impl<T: Element, const N: usize> Clone for Grid<T, N> {
    fn clone(&self) -> Self {
        Self { axes: self.axes.clone(), values: self.values.clone() }
    }
}

impl<T: Element<Number: PartialEq> + PartialEq, const N: usize> PartialEq for Grid<T, N> {
    fn eq(&self, other: &Self) -> bool {
        self.axes == other.axes && self.values == other.values
    }
}

impl<T: Element + fmt::Debug, const N: usize> fmt::Debug for Grid<T, N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Grid").field("axes", &self.axes).field("values", &self.values).finish()
    }
}
