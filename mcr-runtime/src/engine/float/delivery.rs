//! What becomes of a block of the last stage: it goes to its homes in the window, and the plain loop redoes the points that it doubts.

use std::ops::Range;

use super::GridFloat;
use super::block::{Block, Places};
use super::fused::interleave;
use super::geometry::Geometry;
use super::mirror::Home;
use super::nest::Cursor;
use super::{MAX_AXES, Slot, run_of};
use crate::grid::Line;
use crate::simd::maker::is_zen;
use crate::simd::pass::{Frame, View};
use crate::simd::{Lanes, Register, Vectorised};

/// The bytes by which fetching leads the stores of a stage that has only one pass.
const LEAD: usize = 1024;

/// A Zen gets through that in less time than its memory takes to answer. This also serves a curve whose one register is for its points.
const ZEN_LEAD: usize = 6144;

/// Fills a box with the plain loop's values.
pub(super) type Plain<'a, F> = &'a dyn Fn(&[Line], &mut [F]);

pub(super) struct Delivery<'a, F> {
    /// The window's values, `components` entries a point. It is reached only through this pointer.
    pub(super) out: *mut F,
    pub(super) components: usize,
    /// The images of the tile, each of which lies within the window. A probe has none.
    pub(super) homes: &'a [Home],
    /// Without it, doubts are only counted.
    pub(super) plain: Option<Plain<'a, F>>,
    pub(super) doubted: &'a mut usize,
    /// Where a measurement keeps each result at all its points.
    pub(super) samples: Option<&'a mut Vec<f64>>,
}

impl<F: GridFloat> Delivery<'_, F> {
    /// Runs `passes` on a block, and delivers it.
    #[inline]
    pub(super) fn finish(
        &mut self,
        places: &Places<'_, F>,
        (cursors, corner): (&[Cursor], [usize; 2]),
        views: &mut [View<F>],
        frame: &mut Frame,
        passes: &mut dyn FnMut(&mut Block<'_, F>),
    ) {
        let (homes, components): (&[Cursor], usize) =
            (&cursors[places.stage.inputs.len() + 1..], self.components);
        let at = |cursor: &Cursor| {
            View::new(
                self.out.wrapping_add(cursor.at(corner).wrapping_mul(components)),
                cursor.strides[1].wrapping_mul(components),
                true,
            )
        };
        // A single component is copied from its first home to the others. Two homes share a point only where they have one value for it.
        let is_direct = |first: &&Cursor| {
            first.strides[0] == 1 && self.homes[0].negated == 0 && (homes.len() == 1 || components == 1)
        };
        let window: Option<View<F>> = homes.first().filter(is_direct).map(at);
        if !homes.is_empty() {
            frame.ahead.restart();
        }
        for home in homes {
            let row_bytes: usize = frame.len * components * size_of::<F>();
            let [first, last] = [0, frame.rows - 1].map(|row| at(home).row(row).addr());
            let before: usize =
                if home.strides[0] == 1 { 0 } else { row_bytes - components * size_of::<F>() };
            let hull: Range<usize> = first.min(last) - before..first.max(last) - before + row_bytes;
            // Passes that write the window themselves fetch what follows, which is mostly the next block.
            let lead: usize = if window.is_none() || homes.len() > 1 {
                0
            } else if places.stage.registers <= 1 && is_zen() {
                ZEN_LEAD
            } else if places.stage.registers == 0 {
                LEAD
            } else {
                hull.len()
            };
            // Rows that lie far apart are left to the processor.
            if hull.len() <= 3 * frame.rows * row_bytes {
                frame.ahead.add(hull.start + lead..hull.end + lead);
            }
        }
        if homes.len() > 1 {
            frame.ahead.pair_up();
        }
        let mut block: Block<'_, F> = Block::new(places, (cursors, corner), views, frame, window);
        passes(&mut block);

        let is_stored: bool = block.window.is_some() && (components == 1 || block.is_interleaved);
        for (home, cursor) in self.homes.iter().zip(homes).skip(usize::from(is_stored)) {
            let image: Image<'_, '_, F> = Image {
                block: &block,
                target: at(cursor),
                is_reversed: cursor.strides[0] != 1,
                negated: home.negated,
            };
            block.frame.set.run(image);
        }
        if let Some(samples) = &mut self.samples {
            let (Frame { len, rows, .. }, points) =
                (&*block.frame, places.geometry.extent.iter().product::<usize>());
            samples.resize(points * places.results, 0.0);
            for (result, samples) in samples.chunks_mut(points).enumerate() {
                let source: &View<F> = block.view(Slot::Result(result));
                for (row, samples) in samples[block.first_entry..][..len * rows].chunks_mut(*len).enumerate()
                {
                    for (column, sample) in samples.iter_mut().enumerate() {
                        // SAFETY: this is an entry of the block.
                        *sample = unsafe { *source.entry(row, column) }.to_f64();
                    }
                }
            }
        }
        if !block.frame.doubts.is_empty() {
            self.repair(&mut block);
        }
    }

    /// Neighbours along the last axis are redone together.
    #[cold]
    fn repair(&mut self, block: &mut Block<'_, F>) {
        *self.doubted += block.frame.doubts.len();
        let Some(plain) = self.plain else { return block.frame.doubts.clear() };
        let (&Places { geometry, axes, .. }, first) = (block.places, block.first_entry);
        let row: usize = geometry.extent[geometry.rank - 1];
        let mut runs: Vec<(usize, usize)> = Vec::new();
        block.frame.doubts.drain(|entry| match runs.last_mut() {
            Some((start, len)) if *start + *len == first + entry && (first + entry) % row != 0 => *len += 1,
            _ => runs.push((first + entry, 1)),
        });
        let mut values: Vec<F> = Vec::new();
        for (entry, len) in runs {
            values.resize(len * self.components, F::zeroed());
            self.redo(plain, geometry, axes, entry, &mut values);
        }
    }

    /// Lets `plain` fill `values` with the points from `entry` of the tile on, and stores them.
    fn redo(&self, plain: Plain<'_, F>, geometry: &Geometry, axes: &[Line], entry: usize, values: &mut [F]) {
        let (indices, last): ([usize; MAX_AXES], usize) =
            (geometry.indices(geometry.full_level(), entry), axes.len() - 1);
        plain(&run_of(axes, &indices, values.len() / self.components)[..=last], values);
        for home in self.homes {
            let mut place: usize = home.place(&indices);
            for point in values.chunks(self.components) {
                for (component, &value) in point.iter().enumerate() {
                    // SAFETY: this is the image of a point of the tile, which lies within the window.
                    unsafe {
                        *self.out.add(place * self.components + component) =
                            signed(value, home.negated >> (component % 64))
                    };
                }
                place = place.wrapping_add(home.strides[last]);
            }
        }
    }
}

/// Negated if the lowest bit of `flip` is set.
#[inline(always)]
fn signed<F: GridFloat>(value: F, flip: u64) -> F {
    F::with_bits(value.bits() ^ (flip & 1) << (8 * size_of::<F>() - 1))
}

/// The copy of a block's results to one home, whose first point is at `target`.
struct Image<'a, 'b, F> {
    block: &'a Block<'b, F>,
    target: View<F>,
    is_reversed: bool,
    negated: u64,
}

impl<F: GridFloat> Vectorised<F> for Image<'_, '_, F> {
    #[inline(always)]
    fn run<R: Register<Number = F>, Long: Register<Number = F>>(self) {
        match self.block.places.components {
            _ if self.block.frame.len < R::LEN => self.by_entries(),
            1 => self.by_vectors::<R, 1>(),
            2 => self.by_vectors::<R, 2>(),
            3 => self.by_vectors::<R, 3>(),
            4 => self.by_vectors::<R, 4>(),
            _ => self.by_entries(),
        }
    }
}

impl<F: GridFloat> Image<'_, '_, F> {
    /// For rows of at least one vector. They are written in rising order, which the processor's own fetching follows best.
    #[inline(always)]
    #[allow(clippy::needless_range_loop, reason = "index loops unroll more surely")]
    fn by_vectors<R: Register<Number = F>, const K: usize>(self) {
        let Frame { len, rows, .. } = *self.block.frame;
        let sources: [View<F>; K] =
            std::array::from_fn(|component| *self.block.view(Slot::Result(component)));
        let last: usize = len - R::LEN;
        for row in 0..rows {
            let start: *mut F =
                self.target.row(row).wrapping_sub(if self.is_reversed { (len - 1) * K } else { 0 });
            let mut column: usize = 0;
            loop {
                let mut lanes: [Lanes<R>; K] = [Lanes::of(0.0); K];
                for component in 0..K {
                    // SAFETY: either column is at most `len - R::LEN`.
                    let loaded: R = unsafe {
                        R::load(sources[component].row(row).add(if self.is_reversed {
                            last - column
                        } else {
                            column
                        }))
                    };
                    let sign: Lanes<R> = Lanes::splat(signed(F::zeroed(), self.negated >> component));
                    lanes[component] =
                        Lanes(if self.is_reversed { loaded.reversed() } else { loaded }).xor_bits(sign);
                }
                // SAFETY: the image of the row lies within the window, and starts at `start`.
                unsafe {
                    if K == 1 {
                        lanes[0].0.store(start.add(column));
                    } else {
                        interleave(lanes, start.add(column * K));
                    }
                }
                if column == last {
                    break;
                }
                column = (column + R::LEN).min(last);
            }
        }
    }

    #[inline(never)]
    fn by_entries(self) {
        let (Frame { len, rows, .. }, components) = (&*self.block.frame, self.block.places.components);
        let stride: usize = if self.is_reversed { components.wrapping_neg() } else { components };
        for component in 0..components {
            let source: View<F> = *self.block.view(Slot::Result(component));
            for row in 0..*rows {
                for column in 0..*len {
                    let target: *mut F = self
                        .target
                        .row(row)
                        .wrapping_add(column.wrapping_mul(stride))
                        .wrapping_add(component);
                    // SAFETY: this is an entry of the block, and its image lies within the window.
                    unsafe { *target = signed(*source.entry(row, column), self.negated >> (component % 64)) };
                }
            }
        }
    }
}
