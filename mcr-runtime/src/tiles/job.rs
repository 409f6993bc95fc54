use std::ops::Range;

use super::repair::Repair;
use super::scratch::Scratch;
use super::tile::Tables;
use super::tiling::{Geometry, for_each_tile};
use super::{Blocks, Level, Tile};
use crate::grid::Line;
use crate::number::Float;
use crate::simd::InstructionSet;

/// The tables of a tuned plan.
#[derive(Clone, Copy, Debug)]
pub struct Layout<'a> {
    /// The axis that chains run along.
    pub chain_axis: usize,
    /// How that axis is cut.
    pub blocks: Blocks,
    /// The level of each table.
    pub tables: &'a [Level],
}

/// One window for a tuned plan to fill, and the facts about the whole grid that its bounds need.
pub struct Job<'a, F> {
    pub(super) set: InstructionSet,
    pub(super) whole: &'a [Line],
    pub(super) window: &'a [Line],
    /// The largest finite magnitude of each component among the plain loop's samples.
    pub(super) scale: &'a [F],
    /// The variants before this one doubt too many points of this grid.
    pub(super) first_variant: usize,
    pub(super) out: &'a mut [F],
    /// Fills a box with the plain loop's values.
    pub(super) plain: &'a mut dyn FnMut(&[Line], &mut [F]),
}

impl<F: Float> Job<'_, F> {
    /// Lets `run` fill `window` of the grid `whole` by stages that read no scale and doubt no point.
    pub fn exact(
        set: InstructionSet,
        whole: &[Line],
        window: &[Line],
        out: &mut [F],
        run: impl FnOnce(&mut Job<'_, F>),
    ) {
        let components: usize = out.len() / window.iter().map(|line| line.len).product::<usize>();
        run(&mut Job {
            set,
            whole,
            window,
            scale: &vec![F::zeroed(); components],
            first_variant: 0,
            out,
            plain: &mut |_, _| {},
        });
    }

    /// The first point of `axis`.
    #[inline]
    pub fn start(&self, axis: usize) -> F {
        F::from_f64(self.whole[axis].start())
    }

    /// The step of `axis`.
    #[inline]
    pub fn step(&self, axis: usize) -> F {
        F::from_f64(self.whole[axis].step())
    }

    /// A bound on the magnitude of the points of `axis`.
    #[inline]
    pub fn reach(&self, axis: usize) -> F {
        F::from_f64(self.whole[axis].reach())
    }

    /// A bound on the distance of each point of `axis` from start + index·step.
    #[inline]
    pub fn scatter(&self, axis: usize) -> F {
        F::from_f64(self.whole[axis].scatter::<F>())
    }

    /// The number of points of `axis`.
    #[inline]
    pub fn count(&self, axis: usize) -> F {
        F::from_f64(self.whole[axis].len as f64)
    }

    /// A bound on the steps that a chain takes from one seed, on an axis cut into `blocks`.
    #[inline]
    pub fn block_steps(&self, axis: usize, blocks: Blocks) -> F {
        let len: usize = self.whole[axis].len;
        F::from_f64(blocks.weights(len)[1].min(len) as f64)
    }

    /// A magnitude that `component` reaches somewhere on the whole grid.
    #[inline]
    pub fn scale(&self, component: usize) -> F {
        self.scale[component]
    }

    /// Whether `variant` may be used, if its condition holds.
    #[inline]
    pub fn allows(&self, variant: usize) -> bool {
        variant >= self.first_variant
    }

    /// Fills the window with the plain loop.
    pub fn run_plain(&mut self) {
        (self.plain)(self.window, self.out);
    }

    /// Runs `stages` on each tile of the window, then redoes the points that they doubted.
    #[inline]
    pub fn run(&mut self, layout: &Layout<'_>, stages: &mut dyn FnMut(&mut Tile<'_, F>)) {
        self.run_with_room(layout, 0, stages);
    }

    /// The same, with `room` entries after the tables for [`Code`](super::Code) to work in.
    pub fn run_with_room(
        &mut self,
        layout: &Layout<'_>,
        room: usize,
        stages: &mut dyn FnMut(&mut Tile<'_, F>),
    ) {
        let components: usize = self.scale.len();
        let points: usize = self.window.iter().map(|line| line.len).product();
        assert!(points > 0 && self.out.len() == points * components && layout.chain_axis < self.window.len());
        let out: *mut F = self.out.as_mut_ptr();
        let mut redo = |lines: &[Line], places: Range<usize>| {
            assert!(places.end <= points);
            // SAFETY: the range lies within `self.out`, which is reached only through `out` from
            // here on, and no other reference to it lives while this one does.
            let values: &mut [F] = unsafe {
                std::slice::from_raw_parts_mut(out.add(places.start * components), places.len() * components)
            };
            (self.plain)(lines, values);
        };
        let mut repair: Repair<'_> = Repair::new(self.window, &mut redo);
        let mut scratch: Scratch = Scratch::take();
        for_each_tile(layout, self.whole, self.window, size_of::<F>(), &mut |geometry: &Geometry| {
            if geometry.moved.is_none() {
                scratch.lay_out(layout.tables, &geometry.largest, room, size_of::<F>());
            }
            let (memory, offsets) = scratch.parts::<F>();
            stages(&mut Tile {
                tables: Tables { geometry, levels: layout.tables, offsets },
                set: self.set,
                axes: self.whole,
                memory,
                out,
                components,
                doubt: &mut |place, lanes| repair.doubt(place, lanes),
            });
        });
        repair.flush();
    }
}
