//! The inner loops of a stage, on SIMD lanes.

use std::marker::PhantomData;

use fearless_simd::{Simd, SimdBase, SimdMask};

use super::nest::Cursor;
use crate::number::Float;
use crate::simd::{Lanes, Vectorised, WIDTH, Wide};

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
        let zero: Wide<F, S> = Wide(F::Vector::splat(simd, F::zeroed()));
        let mut constants: [Wide<F, S>; C] = [zero; C];
        for constant in 0..C {
            constants[constant] = Wide(F::Vector::splat(simd, self.constants[constant]));
        }
        let cursors: &[Cursor] = &self.cursors[..I + if LAST { 1 } else { O }];
        // The last vector of a row overlaps the one before it, so no row needs a scalar tail.
        let last: usize = len.saturating_sub(WIDTH);
        let live: u64 = (1 << len.min(WIDTH)) - 1;
        for sheet in 0..sheets {
            let mut sources: [*const F; I] = [self.tables.cast_const(); I];
            for input in 0..I {
                sources[input] = self.tables.wrapping_add(cursors[input].row(sheet, 0));
            }
            let mut target: usize = cursors[I].row(sheet, 0);
            for _ in 0..rows {
                let mut inputs: [Wide<F, S>; I] = [zero; I];
                for input in St::VARYING..I {
                    // SAFETY: the cursor is within `tables`, by the contract of `new`.
                    inputs[input] = Wide(F::Vector::splat(simd, unsafe { *sources[input] }));
                }
                let mut column: usize = 0;
                loop {
                    for input in 0..St::VARYING {
                        // SAFETY: `column` is within the row, and `WIDTH` entries follow any cursor.
                        let lanes: [F; WIDTH] = unsafe { *sources[input].add(column).cast() };
                        inputs[input] = Wide(F::Vector::load_array(simd, lanes));
                    }
                    let (results, sure) = St::at(inputs, constants);
                    // SAFETY: `column + len.min(WIDTH) <= len`, so each store is within its row.
                    unsafe {
                        if LAST {
                            let mut points: [[F; O]; WIDTH] = [[F::zeroed(); O]; WIDTH];
                            for result in 0..O {
                                for lane in 0..WIDTH {
                                    points[lane][result] = results[result].0.as_array()[lane];
                                }
                            }
                            store(self.out.cast::<[F; O]>().add(target + column), points, len);
                        } else {
                            for result in 0..O {
                                // Results share a level, so they move alike.
                                let place: usize = target - cursors[I].offset + cursors[I + result].offset;
                                store(self.out.add(place + column), results[result].0.to_array(), len);
                            }
                        }
                    }
                    if let Some(sure) = sure
                        && !sure.all_true()
                    {
                        report(self.doubt, target + column, !sure.to_bitmask() & live);
                    }
                    if column == last {
                        break;
                    }
                    column = (column + WIDTH).min(last);
                }
                for input in 0..I {
                    sources[input] = sources[input].wrapping_add(cursors[input].strides[1]);
                }
                target = target.wrapping_add(cursors[I].strides[1]);
            }
        }
    }
}

/// Writes the first `len.min(WIDTH)` of `values`.
///
/// # Safety
///
/// `target` must be valid for that many writes.
#[inline(always)]
unsafe fn store<T: Copy>(target: *mut T, values: [T; WIDTH], len: usize) {
    // SAFETY: by this function's contract. An array is aligned as its elements are.
    unsafe {
        if len >= WIDTH {
            *target.cast::<[T; WIDTH]>() = values;
        } else {
            std::ptr::copy_nonoverlapping(values.as_ptr(), target, len);
        }
    }
}

#[cold]
#[inline(never)]
fn report(doubt: Doubt<'_>, place: usize, lanes: u64) {
    doubt(place, lanes);
}
