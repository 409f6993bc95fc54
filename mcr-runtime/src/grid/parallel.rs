//! Shares a window among rayon's threads.

use super::{GridError, Line};

/// Pieces for each thread, so that one slow piece does not leave the other threads idle.
const PIECES_PER_THREAD: usize = 4;

type Fill<'a, T, const N: usize> = &'a (dyn Fn(&[Line; N], &mut [T]) -> Result<(), GridError> + Sync);

/// No piece has many fewer than `least` points.
pub(super) fn fill<T: Send, const N: usize>(
    window: [Line; N],
    out: &mut [T],
    least: usize,
    fill: Fill<'_, T, N>,
) -> Result<(), GridError> {
    let piece: usize = match rayon::current_num_threads() {
        1 => out.len(),
        threads => out.len().div_ceil(threads * PIECES_PER_THREAD).max(least),
    };
    halve(window, out, piece, fill)
}

/// Cuts across the first axis that has several points, so that both halves are contiguous in `out`.
fn halve<T: Send, const N: usize>(
    window: [Line; N],
    out: &mut [T],
    piece: usize,
    fill: Fill<'_, T, N>,
) -> Result<(), GridError> {
    // The allowance keeps a piece that is one row over from being cut again.
    let large: bool = out.len() > piece + piece / 4;
    let Some(axis) = window.iter().position(|line| large && line.len > 1) else {
        return fill(&window, out);
    };
    let (len, half): (usize, usize) = (window[axis].len, window[axis].len / 2);
    let (mut front, mut back): ([Line; N], [Line; N]) = (window, window);
    front[axis] = window[axis].part(0, half);
    back[axis] = window[axis].part(half, len - half);
    let (front_out, back_out) = out.split_at_mut(out.len() / len * half);
    let (first, second) =
        rayon::join(|| halve(front, front_out, piece, fill), || halve(back, back_out, piece, fill));
    first.and(second)
}
