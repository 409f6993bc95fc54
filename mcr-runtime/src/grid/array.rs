//! Grids as `ndarray`'s arrays, without a copy.

use ndarray::{Array, ArrayView, Dim, Dimension, IntoDimension};

use super::Element;
use super::Grid;

/// `ndarray` refuses a shape whose other axes overflow, even beside an axis with no points.
const SHAPE: &str = "the grid is empty, and its other axes have too many points for ndarray";

impl<T: Element, const N: usize> From<Grid<T, N>> for Array<T, Dim<[usize; N]>>
where
    [usize; N]: IntoDimension<Dim = Dim<[usize; N]>>,
    Dim<[usize; N]>: Dimension,
{
    fn from(grid: Grid<T, N>) -> Self {
        Self::from_shape_vec(grid.shape(), grid.into_vec()).expect(SHAPE)
    }
}

impl<'a, T: Element, const N: usize> From<&'a Grid<T, N>> for ArrayView<'a, T, Dim<[usize; N]>>
where
    [usize; N]: IntoDimension<Dim = Dim<[usize; N]>>,
    Dim<[usize; N]>: Dimension,
{
    fn from(grid: &'a Grid<T, N>) -> Self {
        Self::from_shape(grid.shape(), grid.as_slice()).expect(SHAPE)
    }
}
