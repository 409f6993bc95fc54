//! Gathers the points whose error bound failed into boxes for the plain loop.

use std::ops::Range;

use super::MAX_AXES;
use crate::grid::Line;

/// Takes a box within the window and its place there, in points.
pub(super) type Redo<'a> = &'a mut dyn FnMut(&[Line], Range<usize>);

pub(super) struct Repair<'a> {
    window: &'a [Line],
    /// Neighbouring points in doubt, which wait for more to join them. A later store to one of
    /// them doubts it again, so it is always redone after its last store.
    pending: Range<usize>,
    redo: Redo<'a>,
}

impl<'a> Repair<'a> {
    pub(super) fn new(window: &'a [Line], redo: Redo<'a>) -> Self {
        Self { window, pending: 0..0, redo }
    }

    /// Notes the points at `place` plus each bit of `lanes`.
    pub(super) fn doubt(&mut self, place: usize, mut lanes: u64) {
        while lanes != 0 {
            let skipped: u32 = lanes.trailing_zeros();
            let count: u32 = (lanes >> skipped).trailing_ones();
            let run: Range<usize> = place + skipped as usize..place + (skipped + count) as usize;
            lanes &= u64::MAX << (skipped + count);
            if (self.pending.start..=self.pending.end).contains(&run.start) {
                self.pending.end = self.pending.end.max(run.end);
            } else {
                self.flush();
                self.pending = run;
            }
        }
    }

    /// Redoes the pending points in the largest boxes that they form, so that rows share tables.
    pub(super) fn flush(&mut self) {
        while !self.pending.is_empty() {
            let mut lines: [Line; MAX_AXES] = [Line::COUNTING; MAX_AXES];
            let (mut place, mut points): (usize, usize) = (self.pending.start, 1);
            let mut growing: bool = true;
            for (axis, line) in self.window.iter().enumerate().rev() {
                let index: usize = place % line.len;
                place /= line.len;
                let len: usize =
                    if growing { (self.pending.len() / points).min(line.len - index) } else { 1 };
                lines[axis] = line.part(index, len);
                points *= len;
                growing &= len == line.len;
            }
            (self.redo)(&lines[..self.window.len()], self.pending.start..self.pending.start + points);
            self.pending.start += points;
        }
    }
}
