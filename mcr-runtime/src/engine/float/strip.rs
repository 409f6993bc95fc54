//! The plain loop's view of a window.

use super::GridFloat;
use super::scratch::Scratch;
use crate::grid::Line;
use crate::simd::InstructionSet;
use crate::simd::ahead::Ahead;

/// Tables of at most this many entries in all stay on the stack.
const STACK_ENTRIES: usize = 64;

/// A strip has at most this many columns, so that its tables stay in the first-level cache…
const MAX_COLUMNS: usize = 2048;

/// …and at most this many table entries.
const MAX_ENTRIES: usize = 1 << 14;

/// Some columns of a window, for the plain loop to fill.
pub struct Strip<'a, F> {
    axes: &'a [Line],
    columns: Line,
    tables: &'a mut [F],
    out: &'a mut [F],
    /// The entries from one row of `out` to the next.
    row_stride: usize,
    next_row: usize,
}

impl<'a, F: GridFloat> Strip<'a, F> {
    /// Runs `plain`, which takes `tables` tables, over the whole of `window`.
    #[inline(always)]
    pub(super) fn cover(
        plain: &(impl Fn(Strip<'_, F>) + ?Sized),
        (tables, components): (usize, usize),
        window: &[Line],
        out: &mut [F],
    ) {
        let columns: Line = window[window.len() - 1];
        let row_stride: usize = columns.len * components;
        if tables * columns.len <= STACK_ENTRIES {
            return plain(Strip {
                axes: window,
                columns,
                tables: &mut [F::zeroed(); STACK_ENTRIES],
                out,
                row_stride,
                next_row: 0,
            });
        }
        Self::cover_wide(&|strip| plain(strip), (tables, components), window, out);
    }

    #[inline(never)]
    fn cover_wide(
        plain: &dyn Fn(Strip<'_, F>),
        (tables, components): (usize, usize),
        window: &[Line],
        out: &mut [F],
    ) {
        let row: Line = window[window.len() - 1];
        let width: usize = (MAX_ENTRIES / tables).clamp(1, MAX_COLUMNS).min(row.len);
        let mut scratch: Scratch = Scratch::take();
        let memory: &mut [F] = scratch.parts().tables.entries(tables.checked_mul(width));
        for first in (0..row.len).step_by(width) {
            plain(Strip {
                axes: window,
                columns: row.part(first, width.min(row.len - first)),
                tables: memory,
                out: &mut out[first * components..],
                row_stride: row.len * components,
                next_row: 0,
            });
        }
    }

    /// The points of an axis other than the last.
    #[inline(always)]
    pub fn points(&self, axis: usize) -> impl Iterator<Item = F> + use<'a, F> {
        self.axes[axis].points().map(F::from_f64)
    }

    /// A new table with the points of the last axis.
    #[inline(always)]
    pub fn columns(&mut self) -> &'a [F] {
        let table: &'a mut [F] = self.table();
        if table.len() > 32 {
            write_points(&self.columns, table);
        } else {
            for (entry, point) in table.iter_mut().zip(self.columns.points()) {
                *entry = F::from_f64(point);
            }
        }
        table
    }

    /// A new table with an entry for each column.
    #[inline(always)]
    pub fn table(&mut self) -> &'a mut [F] {
        let (table, rest) = std::mem::take(&mut self.tables).split_at_mut(self.columns.len);
        self.tables = rest;
        table
    }

    /// The next row, with `K` components at each point.
    #[inline(always)]
    pub fn row<const K: usize>(&mut self) -> &mut [[F; K]] {
        let first: usize = self.next_row;
        self.next_row += self.row_stride;
        self.out[first..first + self.columns.len * K].as_chunks_mut().0
    }
}

#[inline(never)]
fn write_points<F: GridFloat>(line: &Line, table: &mut [F]) {
    let mut ahead: Ahead = Ahead::default();
    ahead.rest();
    line.write_points(InstructionSet::detected(), line.first, 1, table, &mut ahead);
}
