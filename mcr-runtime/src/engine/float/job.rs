//! One run of one variant, as its code sees it.

use super::GridFloat;
use super::allowance::Allowance;
use super::delivery::{Delivery, Plain};
use super::geometry::Geometry;
use super::mirror::{Home, computed_shape, for_each_box, mend_middles};
use super::scratch::{Parts, Scratch};
use super::tiling::for_each_tile;
use super::{Blocks, Level, Mirror, Tile, weights};
use crate::grid::Line;
use crate::simd::InstructionSet;
use crate::simd::pass::View;

/// The tables of a variant.
#[derive(Clone, Copy, Debug)]
pub struct Layout<'a> {
    /// The axis that chains run along.
    pub chain_axis: usize,
    /// How that axis is cut.
    pub blocks: Blocks,
    /// The level of each table.
    pub tables: &'a [Level],
    /// The axes, in order, that are mirrored if they are symmetric.
    pub mirrors: &'a [Mirror],
    /// Whether it checks its bound at each point.
    pub can_doubt: bool,
    /// Whether it is the precise variant, whose checks also store a bound on each component's error.
    pub is_precise: bool,
}

/// What a run is for.
pub(super) enum Goal<'a, F> {
    /// The values of `window`. Without the plain loop, it is a trial that only counts its doubts.
    Fill { window: &'a [Line], out: &'a mut [F], plain: Option<Plain<'a, F>> },
    /// The doubts among at most this many fixed points.
    Probe(usize),
    /// The values there, and the precise variant's bounds.
    Measure(usize, &'a mut Samples),
}

/// The points of a probe, then each component at all of them, and then any bounds on their errors.
#[derive(Default)]
pub(super) struct Samples {
    pub(super) probe: Option<Geometry>,
    pub(super) entries: Vec<f64>,
}

/// What came of a run.
#[derive(Clone, Copy)]
pub(super) struct Outcome {
    /// The share of its points that it doubted.
    pub(super) doubted: f64,
    /// The share of the grid that it computes.
    pub(super) computed: f64,
}

/// A variant to run, and the facts about the whole grid that its bounds need.
pub struct Job<'a, F> {
    pub(super) set: InstructionSet,
    pub(super) whole: &'a [Line],
    pub(super) variant: usize,
    /// One for each component.
    pub(super) allowances: &'a [Allowance],
    pub(super) goal: Goal<'a, F>,
    /// `None` until it has run, which it does not if its condition fails.
    pub(super) outcome: Option<Outcome>,
}

impl<F: GridFloat> Job<'_, F> {
    /// Lets `run` fill `window` of the grid `whole` by stages that read no scale and doubt no point.
    pub fn exact(
        set: InstructionSet,
        whole: &[Line],
        window: &[Line],
        out: &mut [F],
        run: impl FnOnce(&mut Job<'_, F>),
    ) {
        let components: usize =
            out.len() / window.iter().fold(1, |points: usize, line| points.saturating_mul(line.len));
        let allowances: &[Allowance] = &vec![Allowance::default(); components];
        run(&mut Job {
            set,
            whole,
            variant: 0,
            allowances,
            goal: Goal::Fill { window, out, plain: None },
            outcome: None,
        });
    }

    /// The index of the variant that is asked for.
    #[inline]
    pub fn variant(&self) -> usize {
        self.variant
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
        F::from_f64(weights(blocks, len)[1].min(len) as f64)
    }

    /// The M for which `component` may be the budget times εM from the plain loop.
    #[inline]
    pub fn scale(&self, component: usize) -> F {
        F::from_f64(self.allowances[component].scale)
    }

    /// How many budgets `component` may be from the plain loop, beside a point's own value.
    #[inline]
    pub fn looseness(&self, component: usize) -> F {
        F::from_f64(self.allowances[component].looseness)
    }

    /// Runs `stages` on each tile. Unless the part of its bound that is the same everywhere `fits`, every point is in doubt.
    #[inline(never)]
    pub fn run(&mut self, layout: &Layout<'_>, fits: bool, stages: &mut dyn FnMut(&mut Tile<'_, F>)) {
        if layout.is_precise && !self.set.fuses() {
            return;
        }
        if !fits && !matches!(self.goal, Goal::Measure(..)) {
            return self.outcome = Some(Outcome { doubted: f64::INFINITY, computed: 1.0 });
        }
        let (whole, components): (&[Line], usize) = (self.whole, self.allowances.len());
        let (mut scratch, mut views): (Scratch, Vec<View<F>>) = (Scratch::take(), Vec::new());
        scratch.parts().frame.reset(self.set);
        let (mut room, mut points, mut doubted): (Option<usize>, usize, usize) = (None, 0, 0);
        let mut run = |geometry: &Geometry,
                       may_decline: bool,
                       out: *mut F,
                       homes: &[Home],
                       plain: Option<Plain<'_, F>>,
                       samples: Option<&mut Vec<f64>>| {
            if geometry.moved.is_none() {
                room = scratch.parts().lay_out(layout.tables, &geometry.largest);
            }
            let Parts { tables, offsets, registers, cursors, frame } = scratch.parts();
            let mut has_declined: bool = false;
            stages(&mut Tile {
                geometry,
                axes: whole,
                levels: layout.tables,
                offsets,
                tables: tables.entries(room),
                is_precise: layout.is_precise,
                has_declined: may_decline.then_some(&mut has_declined),
                registers,
                cursors,
                views: &mut views,
                frame,
                delivery: Delivery { out, components, homes, plain, doubted: &mut doubted, samples },
            });
            points += if has_declined { 0 } else { geometry.extent.iter().product() };
            !has_declined
        };
        let shape: &[usize] = &computed_shape(layout.mirrors, whole)[..whole.len()];
        match &mut self.goal {
            Goal::Fill { window, out, plain } => {
                let entries: Option<usize> =
                    window.iter().try_fold(components, |entries, line| entries.checked_mul(line.len));
                assert!(entries == Some(out.len()) && !out.is_empty() && window.len() == whole.len());
                let start: *mut F = out.as_mut_ptr();
                for_each_box(layout.mirrors, window, &mut |part, homes| {
                    for_each_tile(layout, whole, part, size_of::<F>(), &mut |geometry, may_decline| {
                        run(geometry, may_decline, start, homes, *plain, None)
                    });
                });
                let mended: usize = mend_middles(layout.mirrors, window, out, components, *plain);
                // A trial must own up to what it has left undone.
                doubted += if plain.is_none() { mended } else { 0 };
            }
            Goal::Probe(_) if !layout.can_doubt => {}
            Goal::Probe(size) => {
                run(
                    &Geometry::probe(layout, whole, shape, *size),
                    false,
                    std::ptr::null_mut(),
                    &[],
                    None,
                    None,
                );
            }
            Goal::Measure(size, Samples { probe, entries }) => {
                run(
                    // Without the mirrors, so that variants share their points.
                    probe.insert(Geometry::probe(
                        layout,
                        whole,
                        &computed_shape(&[], whole)[..whole.len()],
                        *size,
                    )),
                    false,
                    std::ptr::null_mut(),
                    &[],
                    None,
                    Some(entries),
                );
            }
        }
        let computed: f64 =
            shape.iter().zip(whole).map(|(&len, line)| len as f64 / line.len as f64).product();
        self.outcome = Some(Outcome { doubted: doubted as f64 / points.max(1) as f64, computed });
    }
}
