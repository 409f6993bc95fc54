//! The SIMD loop of one instruction. It is compiled for each choice of the operands that change along a row.

use fearless_simd::Simd;

use super::Operation;
use crate::number::Float;
use crate::simd::{Lanes, Vectorised, WIDTH, Wide, fetch};
use crate::tiles::sweep::{self, Doubt};

/// The entries of one slot for a block.
#[derive(Clone, Copy)]
pub(super) struct View<F> {
    pub(super) start: *mut F,
    pub(super) row_stride: usize,
    /// Whether a row has an entry for each column, or one for all.
    pub(super) varies: bool,
}

impl<F> View<F> {
    #[inline(always)]
    pub(super) fn row(&self, row: usize) -> *mut F {
        self.start.wrapping_add(row.wrapping_mul(self.row_stride))
    }
}

/// What a pass does with its operands.
pub(super) enum Job<'a, F> {
    /// Sets `is_over` if it stores a magnitude above `ceiling`.
    Store { operation: Operation, target: View<F>, ceiling: F, is_over: &'a mut bool },
    /// `place` is that of the block in the window.
    Check { operation: Operation, place: usize, row_stride: usize, doubt: Doubt<'a> },
    /// Stores the first `width` operands, at most four, point by point.
    Interleave { width: usize, target: View<F> },
}

/// The operands, and the columns and rows of each.
type Operands<F> = ([View<F>; 4], usize, usize);

pub(super) struct Pass<'a, F> {
    job: Job<'a, F>,
    operands: Operands<F>,
}

impl<'a, F: Float> Pass<'a, F> {
    /// # Safety
    ///
    /// In each of `rows` rows, a view that varies must have `len` entries and at least `WIDTH`, and any other must have one.
    /// A target must vary and be valid for writes. To interleave, it must have `width` times as many entries.
    #[inline(always)]
    pub(super) unsafe fn new(job: Job<'a, F>, operands: [View<F>; 4], [len, rows]: [usize; 2]) -> Self {
        Self { job, operands: (operands, len, rows) }
    }

    /// Calls `visit` with each row, each column at which a vector starts, and the `N` operands there. Bit i of `VARYING` says
    /// whether operand i varies. The last vector of a row overlaps the one before.
    #[cfg_attr(not(unoptimised), inline(always))]
    #[allow(clippy::needless_range_loop, reason = "index loops unroll more surely and compile faster")]
    fn each<S: Simd, const N: usize, const VARYING: u8>(
        (operands, len, rows): Operands<F>,
        simd: S,
        mut visit: impl FnMut(usize, usize, [Wide<F, S>; N]),
    ) {
        let last: usize = len.saturating_sub(WIDTH);
        for row in 0..rows {
            let mut lanes: [Wide<F, S>; N] = [Wide::splat(simd, F::zeroed()); N];
            for place in 0..N {
                if VARYING >> place & 1 == 0 {
                    // SAFETY: by the contract of `new`, the row has an entry.
                    lanes[place] = Wide::splat(simd, unsafe { *operands[place].row(row) });
                }
            }
            let mut column: usize = 0;
            loop {
                for place in 0..N {
                    if VARYING >> place & 1 == 1 {
                        // SAFETY: `column + WIDTH` is at most `len` or `WIDTH`, and `dispatch` matches `VARYING` to the views.
                        lanes[place] =
                            Wide::load(simd, unsafe { *operands[place].row(row).add(column).cast() });
                    }
                }
                visit(row, column, lanes);
                if column == last {
                    break;
                }
                column = (column + WIDTH).min(last);
            }
        }
    }

    #[cfg_attr(not(unoptimised), inline(always))]
    fn dispatch<S: Simd, const N: usize>(
        block: Operands<F>,
        simd: S,
        visit: impl FnMut(usize, usize, [Wide<F, S>; N]),
    ) {
        let varying: u8 = (0..N).fold(0, |bits, place| bits | u8::from(block.0[place].varies) << place);
        macro_rules! choose {
            ($($bits:literal)*) => {$(
                if const { $bits < 1 << N } && varying == $bits {
                    return Self::each::<S, N, $bits>(block, simd, visit);
                }
            )*};
        }
        choose!(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15);
    }

    #[cfg_attr(not(unoptimised), inline(always))]
    fn store<S: Simd, const N: usize>(self, simd: S, value: impl Fn([Wide<F, S>; N]) -> Wide<F, S>) {
        let Job::Store { target, ceiling, is_over, .. } = self.job else { return };
        let ceiling: Wide<F, S> = Wide::splat(simd, ceiling);
        let mut over: <Wide<F, S> as Lanes>::Mask = ceiling.less(ceiling);
        Self::dispatch(
            self.operands,
            simd,
            #[inline(always)]
            |row, column, lanes| {
                let result: Wide<F, S> = value(lanes);
                over |= ceiling.less(result.abs());
                fetch::<true, F>(target.row(row).wrapping_add(column).wrapping_byte_add(sweep::AHEAD));
                // SAFETY: as for the loads in `each`.
                unsafe { *target.row(row).add(column).cast() = result.lanes() };
            },
        );
        *is_over |= !Wide::<F, S>::holds_everywhere(!over);
    }

    #[cfg_attr(not(unoptimised), inline(always))]
    fn interleave<S: Simd, const N: usize>(self, simd: S) {
        let Job::Interleave { target, .. } = self.job else { return };
        Self::dispatch(
            self.operands,
            simd,
            #[inline(always)]
            // SAFETY: as for the loads in `each`, in points of `N` entries.
            |row, column, lanes| unsafe {
                sweep::store::<F, S, N, true>(lanes, [target.row(row); N], column)
            },
        );
    }

    #[cfg_attr(not(unoptimised), inline(always))]
    fn check<S: Simd, const N: usize>(
        self,
        simd: S,
        is_sure: impl Fn([Wide<F, S>; N]) -> <Wide<F, S> as Lanes>::Mask,
    ) {
        let Job::Check { place, row_stride, doubt, .. } = self.job else { return };
        let live: u64 = (1 << self.operands.1.min(WIDTH)) - 1;
        Self::dispatch(
            self.operands,
            simd,
            #[inline(always)]
            |row, column, lanes| {
                let sure = is_sure(lanes);
                if !Wide::<F, S>::holds_everywhere(sure) {
                    sweep::report(
                        doubt,
                        place + row * row_stride + column,
                        Wide::<F, S>::failures(sure) & live,
                    );
                }
            },
        );
    }
}

impl<F: Float> Vectorised for Pass<'_, F> {
    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        let operation: Operation = match self.job {
            Job::Store { operation, .. } | Job::Check { operation, .. } => operation,
            Job::Interleave { width: 1, .. } => return self.interleave::<S, 1>(simd),
            Job::Interleave { width: 2, .. } => return self.interleave::<S, 2>(simd),
            Job::Interleave { width: 3, .. } => return self.interleave::<S, 3>(simd),
            Job::Interleave { width: 4, .. } => return self.interleave::<S, 4>(simd),
            Job::Interleave { .. } => unreachable!("a pass has four operands"),
        };
        macro_rules! operations {
            ($($operation:ident: $method:ident |$($operand:ident),+| $value:expr;)*) => {
                match operation {
                    $(Operation::$operation => self.$method(simd, #[inline(always)] |[$($operand),+]| $value),)*
                }
            };
        }
        operations! {
            Copy: store |a| a;
            Add: store |a, b| a + b;
            Sub: store |a, b| a - b;
            Mul: store |a, b| a * b;
            Div: store |a, b| a / b;
            Neg: store |a| -a;
            MulAdd: store |a, b, c| a.mul_add(b, c);
            TwoProducts: store |a, b, c, d| a.mul_add(b, c * d);
            ThreeFactors: store |a, b, c| a * b * c;
            Abs: store |a| a.abs();
            Sqrt: store |a| a.sqrt();
            Floor: store |a| a.floor();
            Ceil: store |a| a.ceil();
            Less: store |a, b| Wide::flag(a.less(b));
            AtMost: store |a, b| Wide::flag(a.at_most(b));
            Equal: store |a, b| Wide::flag(a.equals(b));
            Or: store |a, b| Wide::flag(a.is_set() | b.is_set());
            Not: store |a| Wide::flag(!a.is_set());
            Select: store |a, b, c| Wide::select(a.is_set(), b, c);
            Check: check |a| a.is_set();
            CheckCeiling: check |a, b| !a.less(b.abs());
            CheckFloor: check |a, b| a.at_most(b.abs());
        }
    }
}
