//! A formula that is even or odd along a symmetric axis is computed on the first half of that axis only.
//!
//! A window on the second half is computed at its mirror image too, so it has the bits of the whole grid.

use std::ops::Range;

use super::GridFloat;
use super::delivery::Plain;
use super::{MAX_AXES, Mirror, advance, run_of};
use crate::grid::Line;

/// One image of a box in the window. The point with indices i lies at `origin` + Σ i·`strides`, in wrapping arithmetic.
#[derive(Clone, Copy)]
pub(super) struct Home {
    pub(super) origin: usize,
    pub(super) strides: [usize; MAX_AXES],
    /// The components that change their sign, one bit each.
    pub(super) negated: u64,
}

impl Home {
    pub(super) fn place(&self, indices: &[usize; MAX_AXES]) -> usize {
        indices
            .iter()
            .zip(self.strides)
            .fold(self.origin, |place, (index, stride)| place.wrapping_add(index.wrapping_mul(stride)))
    }
}

/// The number of points that are computed on each axis of `whole`, from its first.
pub(super) fn computed_shape(mirrors: &[Mirror], whole: &[Line]) -> [usize; MAX_AXES] {
    let mut shape: [usize; MAX_AXES] = std::array::from_fn(|axis| whole.get(axis).map_or(1, |line| line.len));
    for &Mirror { axis, .. } in mirrors {
        shape[axis] = whole[axis].mirror_sum().map_or(shape[axis], |sum| sum / 2 + 1);
    }
    shape
}

/// Calls `visit` with boxes of the grid and their homes, which together cover `window`. Each home lies within it.
pub(super) fn for_each_box(mirrors: &[Mirror], window: &[Line], visit: &mut dyn FnMut(&[Line], &[Home])) {
    let (mut own, mut stride): (Home, usize) = (Home { origin: 0, strides: [0; MAX_AXES], negated: 0 }, 1);
    for (axis, line) in window.iter().enumerate().rev() {
        (own.origin, own.strides[axis]) = (own.origin.wrapping_sub(line.first.wrapping_mul(stride)), stride);
        stride *= line.len;
    }
    assert!(mirrors.is_sorted_by(|a, b| a.axis < b.axis));
    split(mirrors, window, &[own], visit);
}

/// The middle of an odd axis is its own negative, so a value there that is not zero is a chain's noise, a pole or a cut. `plain` redoes
/// such points of `window`. Returns their number.
pub(super) fn mend_middles<F: GridFloat>(
    mirrors: &[Mirror],
    window: &[Line],
    out: &mut [F],
    components: usize,
    plain: Option<Plain<'_, F>>,
) -> usize {
    let (rank, mut mended): (usize, usize) = (window.len(), 0);
    for &Mirror { axis, odd } in mirrors.iter().filter(|mirror| mirror.odd != 0) {
        let Line { first, len, .. } = window[axis];
        let middle: Option<usize> = window[axis]
            .mirror_sum()
            .filter(|sum| sum.is_multiple_of(2))
            .and_then(|sum| (sum / 2).checked_sub(first));
        let Some(middle) = middle.filter(|&middle| middle < len) else { continue };
        let limits: [usize; MAX_AXES] = std::array::from_fn(|other| {
            window.get(other).filter(|_| other != axis).map_or(1, |line| line.len)
        });
        let mut index: [usize; MAX_AXES] = [0; MAX_AXES];
        loop {
            let at = |other: usize| if other == axis { middle } else { index[other] };
            let place: usize = (0..rank).fold(0, |place, other| place * window[other].len + at(other));
            let point: &mut [F] = &mut out[place * components..][..components];
            if point
                .iter()
                .enumerate()
                .any(|(component, value)| odd >> (component % 64) & 1 == 1 && value.to_f64() != 0.0)
            {
                plain.inspect(|plain| plain(&run_of(window, &std::array::from_fn(at), 1)[..rank], point));
                mended += 1;
            }
            if !advance(&mut index[..rank], &[1; MAX_AXES], &limits) {
                break;
            }
        }
    }
    mended
}

fn split(mirrors: &[Mirror], part: &[Line], homes: &[Home], visit: &mut dyn FnMut(&[Line], &[Home])) {
    let Some((&Mirror { axis, odd }, later)) = mirrors.split_first() else { return visit(part, homes) };
    let line: Line = part[axis];
    let Some(sum) = line.mirror_sum() else { return split(later, part, homes, visit) };
    let (half, end): (usize, usize) = (sum / 2 + 1, line.first + line.len);
    let direct: Range<usize> = line.first.min(half)..end.min(half);
    let mut mirrored: Range<usize> = sum + 1 - end.max(half)..sum + 1 - line.first.max(half);
    // The middle point is its own image. Where that changes no sign, writing it twice saves a box.
    if odd == 0 && !direct.is_empty() && !mirrored.is_empty() {
        mirrored.end = half;
    }
    let reflected = |home: &Home| -> Home {
        let mut strides: [usize; MAX_AXES] = home.strides;
        strides[axis] = strides[axis].wrapping_neg();
        Home {
            origin: home.origin.wrapping_add(sum.wrapping_mul(home.strides[axis])),
            strides,
            negated: home.negated ^ odd,
        }
    };
    let mut cuts: [usize; 4] = [direct.start, direct.end, mirrored.start, mirrored.end];
    cuts.sort_unstable();
    let mut piece: Vec<Line> = part.to_vec();
    for (first, stop) in cuts.into_iter().zip(cuts.into_iter().skip(1)).filter(|(first, stop)| first < stop) {
        let kept = homes.iter().copied().filter(|_| direct.contains(&first));
        let images: Vec<Home> =
            kept.chain(homes.iter().map(reflected).filter(|_| mirrored.contains(&first))).collect();
        (piece[axis].first, piece[axis].len) = (first, stop - first);
        if !images.is_empty() {
            split(later, &piece, &images, visit);
        }
    }
}
