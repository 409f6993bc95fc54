//! Cuts a window into slabs, so that one buffer of fixed size serves a grid of any size.

use super::{GridError, Line};
use crate::grid::index::advance;

/// The sides of the largest slab of at most `room` points that is a contiguous run of a grid of `shape`: whole
/// trailing axes, then part of one, then single points.
pub(super) fn sides(mut shape: Vec<usize>, mut room: usize) -> Vec<usize> {
    for side in shape.iter_mut().rev() {
        (*side, room) = (room.clamp(1, *side), room / *side);
    }
    shape
}

/// Calls `visit` with the corner in `window` and the lines of each slab, in row-major order.
pub(super) fn for_each(
    window: &[Line],
    sides: &[usize],
    mut visit: impl FnMut(&[usize], &[Line]) -> Result<(), GridError>,
) -> Result<(), GridError> {
    let shape: Vec<usize> = shape(window);
    let (mut corner, mut slab): (Vec<usize>, Vec<Line>) = (vec![0; window.len()], window.to_vec());
    loop {
        for (axis, line) in slab.iter_mut().enumerate() {
            *line = window[axis].part(corner[axis], sides[axis].min(shape[axis] - corner[axis]));
        }
        visit(&corner, &slab)?;
        if !advance(&mut corner, sides, &shape) {
            return Ok(());
        }
    }
}

pub(super) fn shape(window: &[Line]) -> Vec<usize> {
    window.iter().map(|line| line.len).collect()
}
