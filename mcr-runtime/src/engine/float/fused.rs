//! The loop of a macro's arithmetic, which is compiled with the user's code.

use std::marker::PhantomData;

use super::GridFloat;
use super::block::Places;
use super::{Block, Slot};
use crate::simd::ahead::{Fetcher, fetch};
use crate::simd::pass::{Columns, Frame, View};
use crate::simd::ramp::{Point, Quotient, counts};
use crate::simd::{InstructionSet, Lanes, Mask, Register, Vectorised, WIDEST};

/// A loop over a constant range. A `for` would bring its iterator into each pass of each formula, and so lengthen the build.
macro_rules! each {
    ($place:ident in $first:expr, $end:expr => $body:block) => {
        let mut $place: usize = $first;
        while $place < $end {
            $body
            $place += 1;
        }
    };
}

/// The bytes ahead of a store to the window at which its memory is fetched. The processor's own fetching stops at each page.
pub(super) const AHEAD: usize = 2048;

/// The arithmetic between two rounds of calls: `I` operands and `C` constants give `O` results.
pub trait Fused<const I: usize, const C: usize, const O: usize> {
    /// How many of the operands, from the first, change along a row.
    const VARYING: usize;
    /// Whether its results are all the components of the grid.
    const IS_LAST: bool;
    /// Whether it is of the precise variant, which runs only where there is a fused multiply-add.
    const IS_PRECISE: bool;
    /// Whether its one operand is the point of the grid's one axis, which no pass has written. Such a formula is so cheap that another pass would count.
    const MAKES_POINTS: bool = false;

    /// The results, and the lanes in which they meet their error bound if that can fail.
    fn at<R: Register>(
        operands: &Operands<R, I>,
        constants: [Lanes<R>; C],
    ) -> ([Lanes<R>; O], Option<Mask<R>>);
}

/// The operands of some lanes. Each is loaded where it is first used, since all at once would not fit the registers.
pub struct Operands<R: Register, const I: usize> {
    /// Each of the first `varying` has a register's entries from `column`.
    rows: [*const R::Number; I],
    column: usize,
    varying: usize,
    /// The others.
    fixed: [Lanes<R>; I],
    /// The only operand, where the loop makes it.
    points: Option<Lanes<R>>,
}

impl<R: Register, const I: usize> Operands<R, I> {
    /// Operand `place`.
    #[inline(always)]
    pub fn get(&self, place: usize) -> Lanes<R> {
        if let Some(points) = self.points {
            points
        } else if place < self.varying {
            // SAFETY: as the field says.
            Lanes(unsafe { R::load(self.rows[place].add(self.column)) })
        } else {
            self.fixed[place]
        }
    }
}

impl<F: GridFloat> Block<'_, F> {
    /// The arithmetic `A`.
    #[inline(always)]
    pub fn compute<A: Fused<I, C, O>, const I: usize, const C: usize, const O: usize>(
        &mut self,
        _arithmetic: A,
        operands: [Slot; I],
        constants: [F; C],
        targets: [Slot; O],
    ) {
        let numerators: Option<Numerators> =
            if const { A::MAKES_POINTS } { self.numerators_or_points(operands[0]) } else { None };
        let first: &View<F> = self.view(Slot::Result(0));
        let (mut sources, mut homes): ([&View<F>; I], [&View<F>; O]) = ([first; I], [first; O]);
        each!(place in 0, I => {
            sources[place] = self.view(operands[place]);
            assert!(place >= A::VARYING || sources[place].varies());
        });
        each!(place in 0, O => {
            homes[place] = self.target(targets[place]);
        });
        let window: Option<View<F>> =
            self.window.filter(|_| A::IS_LAST && O > 1 && O == self.places.components);
        self.is_interleaved = window.is_some();
        let set: InstructionSet = self.frame.set;
        let work: Loop<'_, F, A, I, C, O> =
            Loop { sources, constants, homes, window, frame: self.frame, arithmetic: PhantomData };
        if const { !A::MAKES_POINTS } {
            return if const { A::IS_PRECISE } { set.run_if_it_fuses(work) } else { set.run(work) };
        }
        match numerators {
            Some(numerators) => set.run_if_it_fuses(WithPoints(work, numerators)),
            None => set.run(work),
        }
    }

    /// Unless the points of the only axis are quotients that one formula gives, writes them to `target`. The first and the last of an axis, which may
    /// differ from that formula, are the plain loop's in the end.
    #[inline(never)]
    fn numerators_or_points(&mut self, target: Slot) -> Option<Numerators> {
        let Places { geometry, level, axes, .. } = *self.places;
        let is_one_run: bool = self.frame.rows == 1 && !geometry.is_probe() && self.frame.set.fuses();
        let Some(fractions) = axes[0].fractions.filter(|fractions| is_one_run && !fractions.is_tiny()) else {
            self.points(0, target);
            return None;
        };
        let first: f64 = geometry.indices(level, self.first_entry)[0] as f64;
        Some(Numerators {
            first: first * fractions.step + fractions.start,
            step: fractions.step,
            quotient: Quotient::by(fractions.divisor),
        })
    }
}

/// It is made only by [`Block::compute`], so its views are those of one block.
struct Loop<'a, F, A, const I: usize, const C: usize, const O: usize> {
    sources: [&'a View<F>; I],
    constants: [F; C],
    homes: [&'a View<F>; O],
    /// Where the results go point by point instead, `O` entries each.
    window: Option<View<F>>,
    frame: &'a mut Frame,
    arithmetic: PhantomData<A>,
}

impl<F: GridFloat, A: Fused<I, C, O>, const I: usize, const C: usize, const O: usize> Vectorised<F>
    for Loop<'_, F, A, I, C, O>
{
    #[inline(always)]
    fn run<Short: Register<Number = F>, Long: Register<Number = F>>(self) {
        self.each::<Short>(None);
    }
}

/// The whole numbers whose quotients are the points of a block.
#[derive(Clone, Copy)]
struct Numerators {
    first: f64,
    step: f64,
    quotient: Quotient,
}

struct WithPoints<L>(L, Numerators);

impl<F: GridFloat, A: Fused<I, C, O>, const I: usize, const C: usize, const O: usize> Vectorised<F>
    for WithPoints<Loop<'_, F, A, I, C, O>>
{
    #[inline(always)]
    fn run<Short: Register<Number = F>, Long: Register<Number = F>>(self) {
        self.0.each::<Short>(Some(self.1));
    }
}

impl<F: GridFloat, A: Fused<I, C, O>, const I: usize, const C: usize, const O: usize>
    Loop<'_, F, A, I, C, O>
{
    #[inline(always)]
    fn each<R: Register<Number = F>>(self, numerators: Option<Numerators>) {
        let Self { sources, homes, window, frame, .. } = self;
        let (len, rows, mut ahead): (usize, usize, Fetcher) =
            (frame.len, frame.rows, frame.ahead.begin_pass(false));
        let mut constants: [Lanes<R>; C] = [Lanes::of(0.0); C];
        each!(place in 0, C => {
            constants[place] = Lanes::splat(self.constants[place]);
        });
        let live: u64 = u64::MAX >> (64 - len.min(64));
        for row in 0..rows {
            let mut operands: Operands<R, I> = Operands {
                rows: [std::ptr::null(); I],
                column: 0,
                varying: A::VARYING,
                fixed: [Lanes::of(0.0); I],
                points: None,
            };
            each!(place in A::VARYING, I => {
                // SAFETY: each row has an entry.
                operands.fixed[place] = Lanes::splat(unsafe { *sources[place].row(row) });
            });
            let mut ends: [*mut F; O] = [std::ptr::null_mut(); O];
            each!(place in 0, A::VARYING => {
                operands.rows[place] = sources[place].row(row);
            });
            each!(place in 0, O => {
                ends[place] = homes[place].row(row);
            });
            let mut columns: Columns = Columns::new(len, R::LEN);
            while columns.next_run() {
                let mut moving: Lanes<R> = Lanes::of(0.0);
                if const { A::MAKES_POINTS }
                    && let Some(Numerators { first, step, .. }) = numerators
                {
                    moving = (counts::<R>() + columns.column as f64) * step + first;
                }
                while let Some(column) = columns.next_in_run(R::LEN) {
                    if const { A::MAKES_POINTS }
                        && let Some(Numerators { step, quotient, .. }) = numerators
                    {
                        (operands.points, moving) =
                            (Some(quotient.at(moving)), moving + step * R::LEN as f64);
                    }
                    // These sources vary, and `column + R::LEN` is at most `len` or `widest`.
                    operands.column = column;
                    let (results, sure) = A::at(&operands, constants);
                    if const { A::IS_LAST && O > 1 }
                        && let Some(window) = window
                    {
                        // SAFETY: that holds for the window's row too, in points of `O` entries.
                        unsafe { interleave(results, window.row(row).add(column * O)) };
                    } else {
                        each!(place in 0, O => {
                            // SAFETY: that holds for a target too.
                            unsafe { results[place].0.store(ends[place].add(column)) };
                        });
                    }
                    ahead.step(size_of::<R>().div_ceil(64));
                    if let Some(sure) = sure
                        && !sure.everywhere()
                    {
                        frame.doubts.add(row * len + column, sure.failures() & live);
                    }
                }
            }
        }
        frame.ahead.end_pass(ahead);
    }
}

/// Stores `results` point by point.
///
/// # Safety
///
/// `target` must be writable for `O` registers.
#[inline(always)]
#[allow(clippy::needless_range_loop, reason = "index loops unroll more surely")]
pub(super) unsafe fn interleave<R: Register, const O: usize>(
    mut results: [Lanes<R>; O],
    target: *mut R::Number,
) {
    // Each round zips the first half of the registers with the second.
    if const { O.is_power_of_two() } {
        each!(_round in 0, O.ilog2() as usize => {
            let before: [Lanes<R>; O] = results;
            each!(place in 0, O / 2 => {
                let [first, second] = before[place].0.zip(before[place + O / 2].0);
                (results[2 * place], results[2 * place + 1]) = (Lanes(first), Lanes(second));
            });
        });
    }
    for result in 0..O {
        for line in (0..size_of::<R>()).step_by(64) {
            fetch(target.addr().wrapping_add(result * size_of::<R>() + line + AHEAD));
        }
        if const { O.is_power_of_two() } {
            // SAFETY: by this function's contract.
            unsafe { results[result].0.store(target.add(result * R::LEN)) };
            continue;
        }
        let mut lanes: [R::Number; WIDEST] = [Default::default(); WIDEST];
        // SAFETY: no register has more lanes than that, and by this function's contract.
        unsafe {
            results[result].0.store(lanes.as_mut_ptr());
            for lane in 0..R::LEN {
                *target.add(lane * O + result) = lanes[lane];
            }
        }
    }
}
