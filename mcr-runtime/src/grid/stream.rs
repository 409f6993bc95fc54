//! Streams a window through one buffer of fixed size.

use super::Element;
use super::{GridError, Line, slabs};
use crate::grid::index::advance;

const BUFFER_BYTES: usize = 1 << 19;

type Fill<'a, T, const N: usize> = &'a dyn Fn(&[Line; N], &mut [T]) -> Result<(), GridError>;

/// Evaluates as many rows at a time as the buffer holds, so that they share their tables.
pub(super) fn rows<T: Element, const N: usize>(
    window: [Line; N],
    points: usize,
    fill: Fill<'_, T, N>,
    visit: &mut dyn FnMut([usize; N], &[T]),
) -> Result<(), GridError> {
    let capacity: usize = (BUFFER_BYTES / size_of::<T>()).clamp(1, points);
    let mut buffer: Vec<T> = T::try_zeros(capacity)
        .ok_or(GridError::Allocation { points: capacity, bytes_per_point: size_of::<T>() })?;
    slabs::for_each(&window, &slabs::sides(slabs::shape(&window), capacity), |corner, slab| {
        let slab: [Line; N] = std::array::from_fn(|axis| slab[axis]);
        let extent: [usize; N] = slab.map(|line| line.len);
        let values: &mut [T] = &mut buffer[..extent.iter().product()];
        fill(&slab, values)?;
        let mut row: [usize; N] = [0; N];
        for row_values in values.chunks_exact(extent[N - 1]) {
            visit(std::array::from_fn(|axis| corner[axis] + row[axis]), row_values);
            advance(&mut row[..N - 1], &[1; N], &extent);
        }
        Ok(())
    })
}
