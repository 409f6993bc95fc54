//! The inner loops of a stage, on SIMD lanes.

use std::marker::PhantomData;

use fearless_simd::Simd;

use super::nest::Cursor;
use crate::number::Float;
use crate::simd::{Lanes, Vectorised, WIDTH, Wide, fetch};

/// The bytes ahead of a store at which its memory is fetched. The processor's own fetching stops at each page.
pub(super) const AHEAD: usize = 2048;

/// The arithmetic of one stage: `I` table entries and `C` constants give `O` results.
pub trait Stage<const I: usize, const C: usize, const O: usize> {
    /// How many of the inputs, from the first, change along a row.
    const VARYING: usize;

    /// The results, and the lanes in which they meet their error bound if that can fail.
    fn at<L: Lanes>(inputs: [L; I], constants: [L; C]) -> ([L; O], Option<L::Mask>);
}

/// Takes the place of a vector's first point in the window, and its lanes that failed their bound.
pub(super) type Doubt<'a> = &'a mut dyn FnMut(usize, u64);

/// One panel of the stage `St`. With `LAST`, its results go to the window, interleaved.
pub(super) struct Sweep<'a, F, St, const I: usize, const C: usize, const O: usize, const LAST: bool> {
    counts: [usize; 3],
    cursors: &'a [Cursor],
    constants: &'a [F; C],
    tables: *mut F,
    out: *mut F,
    doubt: Doubt<'a>,
    stage: PhantomData<St>,
}

impl<'a, F, St, const I: usize, const C: usize, const O: usize, const LAST: bool>
    Sweep<'a, F, St, I, C, O, LAST>
{
    /// `cursors` holds the inputs, then one cursor for each result, or with `LAST` one for all.
    ///
    /// # Safety
    ///
    /// Over `counts`, every input cursor must stay within `tables` with `WIDTH` entries to spare, and
    /// every result cursor within `out`, where with `LAST` it counts points of `O` entries. Results
    /// and the first `St::VARYING` inputs must move by one along a row.
    #[inline(always)]
    pub(super) unsafe fn new(
        counts: [usize; 3],
        cursors: &'a [Cursor],
        constants: &'a [F; C],
        (tables, out): (*mut F, *mut F),
        doubt: Doubt<'a>,
    ) -> Self {
        Self { counts, cursors, constants, tables, out, doubt, stage: PhantomData }
    }
}

impl<F: Float, St: Stage<I, C, O>, const I: usize, const C: usize, const O: usize, const LAST: bool>
    Vectorised for Sweep<'_, F, St, I, C, O, LAST>
{
    #[inline(always)]
    #[allow(clippy::needless_range_loop, reason = "index loops unroll more surely and compile faster")]
    fn run<S: Simd>(self, simd: S) {
        let [len, rows, sheets] = self.counts;
        let zero: Wide<F, S> = Wide::splat(simd, F::zeroed());
        let mut constants: [Wide<F, S>; C] = [zero; C];
        for constant in 0..C {
            constants[constant] = Wide::splat(simd, self.constants[constant]);
        }
        let (streams, width): (usize, usize) = if LAST { (1, O) } else { (O, 1) };
        let cursors: &[Cursor] = &self.cursors[..I + streams];
        // Copied out, since the compiler cannot tell that no store changes a cursor.
        let (mut strides, mut offsets): ([usize; I], [usize; O]) = ([0; I], [0; O]);
        for input in 0..I {
            strides[input] = cursors[input].strides[1];
        }
        for stream in 0..streams {
            offsets[stream] = cursors[I + stream].offset;
        }
        let place_stride: usize = cursors[I].strides[1];
        // The last vector of a row overlaps the one before it, so no row needs a scalar tail. A row
        // shorter than one vector is stored to `spill` and copied, which keeps the test out of the loop.
        let (last, is_short): (usize, bool) = (len.saturating_sub(WIDTH), len < WIDTH);
        let live: u64 = (1 << len.min(WIDTH)) - 1;
        let mut spill: [[F; WIDTH]; O] = [[F::zeroed(); WIDTH]; O];
        let spill: *mut F = spill.as_mut_ptr().cast();
        for sheet in 0..sheets {
            let mut sources: [*const F; I] = [self.tables.cast_const(); I];
            for input in 0..I {
                sources[input] = self.tables.wrapping_add(cursors[input].row(sheet, 0));
            }
            let mut place: usize = cursors[I].row(sheet, 0);
            for _ in 0..rows {
                let mut inputs: [Wide<F, S>; I] = [zero; I];
                for input in St::VARYING..I {
                    // SAFETY: the cursor is within `tables`, by the contract of `new`.
                    inputs[input] = Wide::splat(simd, unsafe { *sources[input] });
                }
                let (mut homes, mut targets): ([*mut F; O], [*mut F; O]) = ([spill; O], [spill; O]);
                for stream in 0..streams {
                    // Results share a level, so they move alike.
                    homes[stream] = self.out.wrapping_add((place - offsets[0] + offsets[stream]) * width);
                    targets[stream] =
                        if is_short { spill.wrapping_add(stream * WIDTH) } else { homes[stream] };
                }
                let (mut column, mut doubted): (usize, u64) = (0, 0);
                loop {
                    for input in 0..St::VARYING {
                        // SAFETY: `column` is within the row, and `WIDTH` entries follow any cursor.
                        let lanes: [F; WIDTH] = unsafe { *sources[input].add(column).cast() };
                        inputs[input] = Wide::load(simd, lanes);
                    }
                    let (results, sure) = St::at(inputs, constants);
                    // SAFETY: either `column + WIDTH <= len`, or `column` is 0 and the targets are in `spill`.
                    unsafe { store::<F, S, O, LAST>(results, targets, column) };
                    if let Some(sure) = sure
                        && !Wide::<F, S>::holds_everywhere(sure)
                    {
                        doubted = Wide::<F, S>::failures(sure) & live;
                        if !is_short {
                            report(self.doubt, place + column, doubted);
                        }
                    }
                    if column == last {
                        break;
                    }
                    column = (column + WIDTH).min(last);
                }
                if is_short {
                    for stream in 0..streams {
                        // SAFETY: a row has `len` points, and `spill` holds at least as many.
                        unsafe { copy_short(targets[stream], homes[stream], len * width) };
                    }
                    // Only now, or the copy would undo the repair.
                    if doubted != 0 {
                        report(self.doubt, place, doubted);
                    }
                }
                for input in 0..I {
                    sources[input] = sources[input].wrapping_add(strides[input]);
                }
                place = place.wrapping_add(place_stride);
            }
        }
    }
}

/// Writes each result to its own target, or with `INTERLEAVED` all of them to the first, point by point.
///
/// # Safety
///
/// The targets must be valid for `WIDTH` points from `column`.
#[inline(always)]
#[allow(clippy::needless_range_loop, reason = "as in `run`")]
pub(super) unsafe fn store<F: Float, S: Simd, const O: usize, const INTERLEAVED: bool>(
    results: [Wide<F, S>; O],
    targets: [*mut F; O],
    column: usize,
) {
    for result in 0..O {
        if INTERLEAVED {
            fetch::<true, F>(targets[0].wrapping_add(column * O + result * WIDTH).wrapping_byte_add(AHEAD));
        }
        let lanes: [F; WIDTH] = results[result].lanes();
        // SAFETY: by this function's contract. An array is aligned as its elements are.
        unsafe {
            if INTERLEAVED && O > 1 {
                for lane in 0..WIDTH {
                    *targets[0].add((column + lane) * O + result) = lanes[lane];
                }
            } else {
                *targets[result].add(column).cast() = lanes;
            }
        }
    }
}

/// Out of line, so that the loops around it keep their registers.
///
/// # Safety
///
/// As for [`std::ptr::copy_nonoverlapping`].
#[cold]
#[inline(never)]
unsafe fn copy_short<F>(source: *const F, target: *mut F, len: usize) {
    // SAFETY: by this function's contract.
    unsafe { std::ptr::copy_nonoverlapping(source, target, len) };
}

#[cold]
#[inline(never)]
pub(super) fn report(doubt: Doubt<'_>, place: usize, lanes: u64) {
    doubt(place, lanes);
}
