use std::ops::Range;

use super::nest::{Cursor, Panel, for_each_panel};
use super::sweep::{Doubt, Stage, Sweep};
use super::tiling::Geometry;
use super::{Level, Table, table_len};
use crate::grid::Line;
use crate::number::Float;
use crate::simd::InstructionSet;

/// One tile of a window. Each method is a stage, and does nothing if its table is up to date.
pub struct Tile<'a, F> {
    pub(super) tables: Tables<'a>,
    pub(super) set: InstructionSet,
    pub(super) axes: &'a [Line],
    /// Holds every table at its offset, with `WIDTH` entries to spare.
    pub(super) memory: &'a mut [F],
    /// The window's values, `components` entries a point. `geometry` lies within them.
    pub(super) out: *mut F,
    pub(super) components: usize,
    pub(super) doubt: Doubt<'a>,
}

/// Where the tables of a tile are.
#[derive(Clone, Copy)]
pub(super) struct Tables<'a> {
    pub(super) geometry: &'a Geometry,
    pub(super) levels: &'a [Level],
    /// Laid out for `geometry.largest`, which no extent of the tile exceeds.
    pub(super) offsets: &'a [usize],
}

impl Tables<'_> {
    #[inline]
    pub(super) fn outdated(self, table: Table) -> bool {
        self.geometry.moved.is_none_or(|moved| moved & self.levels[table] != 0)
    }

    #[inline]
    pub(super) fn entries(self, table: Table) -> Range<usize> {
        self.offsets[table]..self.offsets[table] + table_len(self.levels[table], &self.geometry.extent)
    }

    /// Runs a stage from `inputs` to `results`, or to the window if there are none.
    ///
    /// The checks here are what keeps every cursor within its table: an input's level lies within
    /// the stage's, a result has the stage's level, and the `varying` inputs have its fastest dimension.
    pub(super) fn run(
        self,
        inputs: &[Table],
        varying: usize,
        results: &[Table],
        cursors: &mut [Cursor],
        panel: Panel<'_>,
    ) {
        let level: Level = results.first().map_or(self.geometry.full_level(), |&table| self.levels[table]);
        let fastest: Level = 1 << level.ilog2();
        assert!(level & !self.geometry.full_level() == 0 && varying <= inputs.len());
        assert!(inputs.iter().all(|&table| self.levels[table] & !level == 0));
        assert!(inputs[..varying].iter().all(|&table| self.levels[table] & fastest != 0));
        assert!(results.iter().all(|&table| self.levels[table] == level));
        for (cursor, &table) in cursors.iter_mut().zip(inputs.iter().chain(results)) {
            (cursor.level, cursor.offset) = (Some(self.levels[table]), self.offsets[table]);
        }
        if results.is_empty() {
            (cursors[inputs.len()].level, cursors[inputs.len()].offset) = (None, self.geometry.out_offset);
        }
        for_each_panel(self.geometry, level, cursors, panel);
    }
}

/// Room for the cursors of `I` inputs and `O` results, in one slice.
#[inline(always)]
pub(super) fn with_cursors<const I: usize, const O: usize>(count: usize, run: impl FnOnce(&mut [Cursor])) {
    #[repr(C)]
    struct Both<const I: usize, const O: usize>([Cursor; I], [Cursor; O]);
    let mut both: Both<I, O> = Both([Cursor::new(None, 0); I], [Cursor::new(None, 0); O]);
    // SAFETY: `repr(C)` puts two arrays of one element type side by side, with no padding.
    let all: &mut [Cursor] = unsafe { std::slice::from_raw_parts_mut((&raw mut both).cast(), I + O) };
    run(&mut all[..count]);
}

impl<F: Float> Tile<'_, F> {
    /// The points of `axis`. If the table lacks the offset digit, the first point of each block.
    pub fn points(&mut self, axis: usize, table: Table) {
        self.write_line(&self.axes[axis], axis, table);
    }

    /// How many steps along the chain's axis the table's digits stand for.
    pub fn steps(&mut self, table: Table) {
        self.write_line(&Line::COUNTING, self.tables.geometry.chain_axis, table);
    }

    fn write_line(&mut self, line: &Line, axis: usize, table: Table) {
        if !self.tables.outdated(table) {
            return;
        }
        let Geometry { chain_axis, weights, start, extent, .. } = self.tables.geometry;
        let entries: &mut [F] = &mut self.memory[self.tables.entries(table)];
        if axis != *chain_axis {
            return line.write_points(
                self.set,
                start[if axis < *chain_axis { axis } else { axis + 2 }],
                1,
                entries,
            );
        }
        // A tile is cut in its slowest digit first, so its indices are evenly spaced unless a long
        // block was cut too. Then each run of the fastest digit is written by itself.
        let digits: Level = self.tables.levels[table] >> chain_axis;
        let of = |digit: usize| -> (usize, usize) {
            if digits >> digit & 1 == 1 { (start[axis + digit], extent[axis + digit]) } else { (0, 1) }
        };
        let first: usize = (0..3).map(|digit| of(digit).0 * weights[digit]).sum();
        let fastest: usize = digits.ilog2() as usize;
        let mut run: usize = of(fastest).1;
        let mut slower: usize = fastest;
        while slower > 0 && (of(slower - 1).1 == 1 || run * weights[fastest] == weights[slower - 1]) {
            slower -= 1;
            run *= of(slower).1;
        }
        let mut runs = entries.chunks_mut(run);
        for span in 0..if slower > 0 { of(0).1 } else { 1 } {
            for (block, run) in (0..if slower > 1 { of(1).1 } else { 1 }).zip(&mut runs) {
                line.write_points(
                    self.set,
                    first + span * weights[0] + block * weights[1],
                    weights[fastest],
                    run,
                );
            }
        }
    }

    /// Arithmetic from tables to tables.
    #[inline(always)]
    pub fn compute<St: Stage<I, C, O>, const I: usize, const C: usize, const O: usize>(
        &mut self,
        _stage: St,
        inputs: [Table; I],
        constants: [F; C],
        results: [Table; O],
    ) {
        if self.tables.outdated(results[0]) {
            self.sweep::<St, I, C, O, false>(&inputs, &constants, &results);
        }
    }

    /// Arithmetic from tables to the window's values.
    #[inline(always)]
    pub fn finish<St: Stage<I, C, O>, const I: usize, const C: usize, const O: usize>(
        &mut self,
        _stage: St,
        inputs: [Table; I],
        constants: [F; C],
    ) {
        assert!(O == self.components && O > 0);
        self.sweep::<St, I, C, O, true>(&inputs, &constants, &[]);
    }

    #[inline(always)]
    fn sweep<St: Stage<I, C, O>, const I: usize, const C: usize, const O: usize, const LAST: bool>(
        &mut self,
        inputs: &[Table; I],
        constants: &[F; C],
        results: &[Table],
    ) {
        let tables: *mut F = self.memory.as_mut_ptr();
        let out: *mut F = if LAST { self.out } else { tables };
        let mut panel = |counts: [usize; 3], cursors: &[Cursor]| {
            // SAFETY: `Tables::run` checks the levels, so each cursor runs through its own table, or
            // through the tile's part of the window, and moves by one where `Sweep` needs it to.
            // The fields of `Tile` state that those lie within `memory` and `out`.
            let sweep = unsafe {
                Sweep::<F, St, I, C, O, LAST>::new(counts, cursors, constants, (tables, out), self.doubt)
            };
            self.set.run(sweep);
        };
        let count: usize = I + if LAST { 1 } else { O };
        with_cursors::<I, O>(count, |cursors| {
            self.tables.run(inputs, St::VARYING, results, cursors, &mut panel)
        });
    }
}
