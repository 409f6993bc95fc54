//! The passes over one block of a stage.

use mcr_core::plan::float::VectorCall;

use super::GridFloat;
use super::geometry::{Geometry, Runs};
use super::nest::Cursor;
use super::{Level, Slot, StageNeeds};
use crate::grid::Line;
use crate::number::ARGUMENTS;
#[cfg(feature = "interpreter")]
use crate::simd::operations::{OPERANDS, Operation};
use crate::simd::pass::{Frame, View};
use crate::simd::widest;

/// The registers that a vector function may work in.
pub(super) const SPARE: usize = 2;

/// Where the slots of a stage lie. [`Tile`](super::Tile) makes it, with the room that its fields state.
pub(super) struct Places<'a, F> {
    pub(super) stage: &'a StageNeeds<'a>,
    pub(super) level: Level,
    /// In the last stage, the components of the grid and then any bounds on their errors.
    pub(super) results: usize,
    pub(super) components: usize,
    pub(super) is_proved: bool,
    pub(super) constants: usize,
    pub(super) geometry: &'a Geometry,
    pub(super) runs: Option<Runs>,
    pub(super) axes: &'a [Line],
    pub(super) offsets: &'a [usize],
    pub(super) tables: *mut F,
    /// At least `WIDEST` more than the entries of a block.
    pub(super) register_stride: usize,
    /// Has a register for each result, then the [`SPARE`] ones, then the stage's own.
    pub(super) registers: *mut F,
}

/// Some rows and columns of a stage. Each method is a pass over them.
///
/// Every view that it makes keeps the contract of a pass. Tables and registers have `WIDEST` entries to spare, and a result is written in
/// place only if its rows are as long as the widest loop. Otherwise it goes to a register first.
pub struct Block<'a, F> {
    pub(super) places: &'a Places<'a, F>,
    /// Those of each constant, input, result and register.
    views: [&'a [View<F>]; 4],
    spare: &'a [View<F>],
    /// The block's first entry among those of the stage's level.
    pub(super) first_entry: usize,
    pub(super) frame: &'a mut Frame,
    /// The block's first point in the window, if the results can go straight there.
    pub(super) window: Option<View<F>>,
    /// Whether a pass has written all components of a vector there.
    pub(super) is_interleaved: bool,
}

impl<'a, F: GridFloat> Block<'a, F> {
    /// The block at `corner` of `cursors`, which are those of the inputs and then one that counts the entries of the stage's level. `views` holds those
    /// of the constants, and has room for the others.
    #[inline]
    pub(super) fn new(
        places: &'a Places<'a, F>,
        (cursors, corner): (&[Cursor], [usize; 2]),
        views: &'a mut [View<F>],
        frame: &'a mut Frame,
        window: Option<View<F>>,
    ) -> Self {
        let Places { stage, results, tables, .. } = *places;
        let (constants, rest) = views.split_at_mut(places.constants);
        let (inputs, written) = rest.split_at_mut(stage.inputs.len());
        for (view, cursor) in inputs.iter_mut().zip(cursors) {
            *view =
                View::new(tables.wrapping_add(cursor.at(corner)), cursor.strides[1], cursor.strides[0] == 1);
        }
        let mut start: *mut F = places.registers;
        for view in written.iter_mut() {
            (*view, start) = (View::new(start, frame.len, true), start.wrapping_add(places.register_stride));
        }
        let (first_entry, is_long): (usize, bool) =
            (cursors[stage.inputs.len()].at(corner), frame.len >= widest::<F>());
        for (view, &table) in written.iter_mut().zip(stage.results).filter(|_| is_long) {
            view.start = tables.wrapping_add(places.offsets[table] + first_entry);
        }
        let window: Option<View<F>> = window.filter(|_| is_long);
        if let Some(window) = window.filter(|_| places.components == 1) {
            written[0] = window;
        }
        let (results, rest) = written.split_at(results);
        let (spare, registers) = rest.split_at(SPARE);
        Self {
            places,
            views: [constants, inputs, results, registers],
            spare,
            first_entry,
            frame,
            window,
            is_interleaved: false,
        }
    }

    /// Whether the stage's checks are known to hold.
    #[inline]
    pub fn is_proved(&self) -> bool {
        self.places.is_proved
    }

    /// The entries of `slot`.
    #[inline(always)]
    pub(super) fn view(&self, slot: Slot) -> &'a View<F> {
        let (list, index): (usize, usize) = match slot {
            Slot::Constant(index) => (0, index),
            Slot::Input(index) => (1, index),
            Slot::Result(index) => (2, index),
            Slot::Register(index) => (3, index),
        };
        &self.views[list][index]
    }

    /// The same, to write to.
    #[inline(always)]
    pub(super) fn target(&self, slot: Slot) -> &'a View<F> {
        assert!(matches!(slot, Slot::Register(_) | Slot::Result(_)));
        self.view(slot)
    }

    /// Copies the results that went to registers into their tables.
    pub(super) fn store_tables(&self) {
        let Places { stage, tables, offsets, .. } = *self.places;
        for (index, &table) in stage.results.iter().enumerate().filter(|_| self.frame.len < widest::<F>()) {
            let home: *mut F = tables.wrapping_add(offsets[table] + self.first_entry);
            // SAFETY: the entries of a block follow one another in a register, and in a table on the stage's level.
            unsafe {
                home.copy_from_nonoverlapping(
                    self.view(Slot::Result(index)).start,
                    self.frame.len * self.frame.rows,
                )
            };
        }
    }

    /// The points of `axis`. If the stage lacks the offset digit, the first point of each block.
    pub fn points(&mut self, axis: usize, target: Slot) {
        self.write_line(&self.places.axes[axis], axis, self.target(target));
    }

    /// How many steps along `axis` the stage's digits stand for.
    pub fn steps(&mut self, axis: usize, target: Slot) {
        self.write_line(&Line::COUNTING, axis, self.target(target));
    }

    fn write_line(&mut self, line: &Line, axis: usize, target: &View<F>) {
        let Places { geometry, level, runs, .. } = *self.places;
        let runs: Runs = runs.filter(|runs| runs.axis == axis).expect("the stage lies within the axis");
        let Frame { len, rows, set, .. } = *self.frame;
        let (len, rows): (usize, usize) =
            if target.row_stride == len { (len * rows, 1) } else { (len, rows) };
        for row in 0..rows {
            // SAFETY: this is a row of the target, to which no other reference lives.
            let mut rest: &mut [F] = unsafe { std::slice::from_raw_parts_mut(target.row(row), len) };
            let mut entry: usize = self.first_entry + row * len;
            if geometry.is_probe() {
                geometry.write_each(level, entry, rest, |index| F::from_f64(line.point(index)));
                continue;
            }
            while !rest.is_empty() {
                let (index, left): (usize, usize) = match entry < runs.len {
                    true => (runs.first + entry * runs.spacing, runs.len - entry),
                    false => (geometry.indices(level, entry)[axis], runs.len - entry % runs.len),
                };
                let (now, later) = rest.split_at_mut(rest.len().min(left));
                line.write_points(set, index, runs.spacing, now, &mut self.frame.ahead);
                (entry, rest) = (entry + now.len(), later);
            }
        }
    }

    /// A vector function.
    #[inline]
    pub fn vector(&mut self, function: VectorCall, operands: &[Slot], targets: &[Slot]) {
        let sources: [&View<F>; ARGUMENTS] =
            std::array::from_fn(|place| self.view(operands[place.min(operands.len() - 1)]));
        let second: &View<F> = targets.get(1).map_or(&self.spare[0], |&slot| self.target(slot));
        let homes: [&View<F>; 3] = [self.target(targets[0]), second, &self.spare[1]];
        // SAFETY: these are views of this block.
        unsafe { F::call_on_block(function, self.frame, &sources, &homes) };
    }

    /// One interpreted operation, which has no target if it is a check.
    #[cfg(feature = "interpreter")]
    #[inline]
    pub fn operate(&mut self, operation: Operation, operands: &[Slot], target: Option<Slot>) {
        let mut sources: [&View<F>; OPERANDS] = [&self.spare[0]; OPERANDS];
        sources.iter_mut().zip(operands).for_each(|(source, &slot)| *source = self.view(slot));
        let target: &View<F> = target.map_or(&self.spare[0], |slot| self.target(slot));
        // SAFETY: these are views of this block.
        unsafe { F::operate(operation, self.frame, &sources, &[target]) };
    }

    /// A scalar function, called once for each entry.
    #[inline]
    pub fn scalar<const I: usize>(
        &mut self,
        operands: [Slot; I],
        target: Slot,
        function: impl Fn([F; I]) -> F,
    ) {
        let (sources, target): ([View<F>; I], View<F>) =
            (operands.map(|slot| *self.view(slot)), *self.target(target));
        for row in 0..self.frame.rows {
            for column in 0..self.frame.len {
                // SAFETY: this is an entry of the block.
                unsafe {
                    *target.entry(row, column) = function(sources.map(|source| *source.entry(row, column)))
                };
            }
        }
    }

    /// The same for a function of any number of operands.
    pub fn scalar_of_many(&mut self, operands: &[Slot], target: Slot, function: &mut dyn FnMut(&[F]) -> F) {
        let (sources, target): (Vec<View<F>>, View<F>) =
            (operands.iter().map(|&slot| *self.view(slot)).collect(), *self.target(target));
        let mut arguments: Vec<F> = vec![F::zeroed(); operands.len()];
        for row in 0..self.frame.rows {
            for column in 0..self.frame.len {
                for (argument, source) in arguments.iter_mut().zip(&sources) {
                    // SAFETY: this is an entry of the block.
                    *argument = unsafe { *source.entry(row, column) };
                }
                // SAFETY: likewise.
                unsafe { *target.entry(row, column) = function(&arguments) };
            }
        }
    }
}
