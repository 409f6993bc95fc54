//! One tile, and how a stage runs on it.
//!
//! A stage sees each value through a `View`. Their list is laid out as constants, inputs, results, spare registers and the stage's own registers.
//! The constants' views are set once here. `Block::new` moves the others for each block: an input to where its cursor has got to in its table, and a
//! result to its table or the window if the block's rows are long enough to be written in place.

use super::GridFloat;
use super::block::{Block, Places, SPARE};
use super::delivery::Delivery;
use super::geometry::Geometry;
use super::nest::{Cursor, for_each_block};
use super::proof::{self, span_of, span_of_table};
use super::scratch::Memory;
use super::{Level, ProofStep, Table, table_len};
use crate::grid::Line;
use crate::simd::WIDEST;
use crate::simd::maker::is_zen;
use crate::simd::pass::{Frame, MOST_ENTRIES, View};

/// The registers of a block take about this much, or more for the sake of a [`LONG_BLOCK`], but no more than [`REGISTER_BYTES`].
const BLOCK_BYTES: usize = 48 << 10;
const LONG_BLOCK: usize = 1024;
const REGISTER_BYTES: usize = 160 << 10;

/// A proof takes as long as the checks of a few thousand points, and reads each entry of the tables that it needs.
const PROVED_FROM: usize = 1 << 13;
const POINTS_FOR_EACH_ENTRY: usize = 8;

/// Checks of this many steps are worth trying to prove again on each piece of a tile.
const LONG_PROOF: usize = 20;

/// What a stage reads, and what it needs to work in.
#[derive(Clone, Copy, Debug)]
pub struct StageNeeds<'a> {
    /// The tables that it reads.
    pub inputs: &'a [Table],
    /// The tables that it fills, or none if it writes the grid.
    pub results: &'a [Table],
    /// The registers that hold a block's values between passes.
    pub registers: usize,
    /// What may show that its checks hold on a whole tile.
    pub proof: &'a [ProofStep],
}

/// One tile of a window, or the points of a probe.
pub struct Tile<'a, F> {
    pub(super) geometry: &'a Geometry,
    pub(super) axes: &'a [Line],
    pub(super) levels: &'a [Level],
    pub(super) is_precise: bool,
    /// If it is there, the last stage may set it and do nothing.
    pub(super) has_declined: Option<&'a mut bool>,
    /// Laid out for `geometry.largest`, which no extent of the tile exceeds.
    pub(super) offsets: &'a [usize],
    /// Holds every table at its offset, with `WIDEST` entries to spare.
    pub(super) tables: &'a mut [F],
    pub(super) registers: &'a mut Memory,
    pub(super) cursors: &'a mut Vec<Cursor>,
    pub(super) views: &'a mut Vec<View<F>>,
    pub(super) frame: &'a mut Frame,
    pub(super) delivery: Delivery<'a, F>,
}

impl<F: GridFloat> Tile<'_, F> {
    /// Runs `passes` on each block of the stage, unless its tables are up to date.
    #[inline]
    pub fn stage(
        &mut self,
        stage: &StageNeeds<'_>,
        constants: &[F],
        passes: &mut dyn FnMut(&mut Block<'_, F>),
    ) {
        F::run_stage(self, stage, constants, passes);
    }

    pub(crate) fn run_stage(
        &mut self,
        stage: &StageNeeds<'_>,
        constants: &[F],
        passes: &mut dyn FnMut(&mut Block<'_, F>),
    ) {
        let (geometry, is_last): (&Geometry, bool) = (self.geometry, stage.results.is_empty());
        let level: Level = stage.results.first().map_or(geometry.full_level(), |&table| self.levels[table]);
        // A table stays right for as long as the tile has moved only along dimensions that it lacks.
        if !is_last && geometry.moved.is_some_and(|moved| moved & level == 0) {
            return;
        }
        // These keep every cursor within its table, and a tile that declines from leaving a table out of date.
        assert!(level & !geometry.full_level() == 0 && (is_last || stage.proof.is_empty()));
        assert!(stage.inputs.iter().all(|&table| self.levels[table] & !level == 0));
        assert!(stage.results.iter().all(|&table| self.levels[table] == level));

        // A cursor for each input, one that counts the entries of this level, and in the last stage one for each image in the window.
        self.cursors.clear();
        self.cursors.extend(
            stage
                .inputs
                .iter()
                .map(|&table| Cursor::of_table(geometry, self.levels[table], self.offsets[table])),
        );
        self.cursors.push(Cursor::of_table(geometry, level, 0));
        if is_last {
            self.cursors.extend(self.delivery.homes.iter().map(|home| Cursor::of_home(geometry, home)));
        }
        let results: usize = if is_last {
            self.delivery.components * (1 + usize::from(self.is_precise))
        } else {
            stage.results.len()
        };
        let is_proved: bool = !stage.proof.is_empty() && self.proves(stage, constants);
        // Long checks that cannot be proved here may be on a smaller piece, so the caller gets the chance to cut the tile.
        if let Some(has_declined) = self.has_declined.as_deref_mut()
            && !is_proved
            && stage.proof.len() >= LONG_PROOF
        {
            return *has_declined = true;
        }
        let capacity: usize = self.block_capacity(stage, results);
        // The room after each register also keeps their entries from meeting in one set of the cache.
        let register_stride: usize = capacity + WIDEST;
        // An overflow gives `None`, at which `entries` panics before any pointer is made.
        let count: Option<usize> = stage.registers.checked_add(results + SPARE);
        let registers: *mut F =
            self.registers.entries(count.and_then(|count| count.checked_mul(register_stride))).as_mut_ptr();
        let places: Places<'_, F> = Places {
            stage,
            level,
            results,
            components: self.delivery.components,
            is_proved,
            constants: constants.len(),
            geometry,
            runs: geometry.runs(level),
            axes: self.axes,
            offsets: self.offsets,
            tables: self.tables.as_mut_ptr(),
            register_stride,
            registers,
        };
        self.views.clear();
        self.views.extend(constants.iter().map(View::of));
        self.views.resize(
            constants.len() + stage.inputs.len() + count.unwrap_or(0),
            View::new(registers, 0, false),
        );
        let Self { frame, delivery, views, .. } = self;
        frame.ahead.rest();
        for_each_block(geometry, level, self.cursors, (capacity, WIDEST), |cursors, corner, [len, rows]| {
            (frame.len, frame.rows) = (len, rows);
            if is_last {
                return delivery.finish(&places, (cursors, corner), views, frame, passes);
            }
            let mut block: Block<'_, F> = Block::new(&places, (cursors, corner), views, frame, None);
            passes(&mut block);
            block.store_tables();
        });
    }

    /// Whether the ranges of the tile's tables show that no check can fail. A table that is nearly as large as the tile is not worth reading for that.
    fn proves(&self, stage: &StageNeeds<'_>, constants: &[F]) -> bool {
        let (geometry, full): (&Geometry, Level) = (self.geometry, self.geometry.full_level());
        let points: usize = table_len(full, &geometry.extent);
        let leaf = |step: ProofStep| match step {
            ProofStep::Input(input) => {
                let table: Table = stage.inputs[input];
                let entries: &[F] =
                    &self.tables[self.offsets[table]..][..table_len(self.levels[table], &geometry.extent)];
                (entries.len() <= points / POINTS_FOR_EACH_ENTRY).then(|| span_of_table(entries))?
            }
            ProofStep::Constant(constant) => span_of([constants[constant].to_f64()]),
            _ => span_of(self.axes[0].bounds([0, points - 1].map(|entry| geometry.indices(full, entry)[0]))),
        };
        points >= PROVED_FROM && !geometry.is_probe() && proof::holds::<F>(stage.proof, leaf)
    }

    /// The entries of a block. A long one spreads the cost of starting each pass, which matters more than leaving the first-level cache. One pass with no
    /// registers gains nothing from any cache, and takes as many as it can. So does every stage on a Zen.
    fn block_capacity(&self, stage: &StageNeeds<'_>, results: usize) -> usize {
        let fitting = |bytes: usize| bytes / size_of::<F>() / stage.registers.saturating_add(results + SPARE);
        let entries: usize = match is_zen() || stage.registers == 0 && self.delivery.homes.len() == 1 {
            true => MOST_ENTRIES,
            false => fitting(BLOCK_BYTES).max(LONG_BLOCK),
        };
        (entries.min(fitting(REGISTER_BYTES)) / WIDEST * WIDEST).clamp(WIDEST, MOST_ENTRIES)
    }
}
