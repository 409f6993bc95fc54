//! One loop of a precompiled kernel over a block of entries.

use std::mem::MaybeUninit;

use super::ahead::{Ahead, Fetcher};
use super::{InstructionSet, Lanes, Mask, Register, Vectorised, widest};
use crate::simd::Float;

/// The most entries of a block.
pub const MOST_ENTRIES: usize = 4096;

/// Where the entries of one value lie for a block.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct View<F> {
    pub(crate) start: *mut F,
    pub(crate) row_stride: usize,
    /// All ones if a row has an entry for each column, and zero if it has one for all.
    columns: usize,
}

impl<F> View<F> {
    #[inline(always)]
    pub(crate) fn new(start: *mut F, row_stride: usize, varies: bool) -> Self {
        Self { start, row_stride, columns: if varies { usize::MAX } else { 0 } }
    }

    /// The view of one number, which passes only read.
    #[inline(always)]
    pub(crate) fn of(number: &F) -> Self {
        Self::new(std::ptr::from_ref(number).cast_mut(), 0, false)
    }

    #[inline(always)]
    pub(crate) fn varies(&self) -> bool {
        self.columns != 0
    }

    #[inline(always)]
    pub(crate) fn row(&self, row: usize) -> *mut F {
        self.start.wrapping_add(row.wrapping_mul(self.row_stride))
    }

    #[inline(always)]
    pub(crate) fn entry(&self, row: usize, column: usize) -> *mut F {
        self.row(row).wrapping_add(column & self.columns)
    }

    /// Whether rows of `len` entries can be taken as one.
    #[inline(always)]
    fn is_flat(&self, len: usize) -> bool {
        self.row_stride == len & self.columns
    }
}

/// A set of a block's entries, which count along each row in turn.
pub struct Marks {
    words: [u64; MOST_ENTRIES / 64 + 1],
    is_empty: bool,
}

impl Default for Marks {
    fn default() -> Self {
        Self { words: [0; _], is_empty: true }
    }
}

impl Marks {
    /// Adds `first` plus the place of each bit of `lanes`. It makes no call, so the loop around it keeps its registers.
    #[inline(always)]
    pub(crate) fn add(&mut self, first: usize, lanes: u64) {
        let (word, bits): (usize, u128) = (first % MOST_ENTRIES / 64, u128::from(lanes) << (first % 64));
        self.words[word] |= bits as u64;
        self.words[word + 1] |= (bits >> 64) as u64;
        self.is_empty = false;
    }

    #[inline]
    pub(crate) fn is_empty(&self) -> bool {
        self.is_empty
    }

    pub(crate) fn len(&self) -> usize {
        self.words.iter().map(|word| word.count_ones() as usize).sum()
    }

    pub(crate) fn clear(&mut self) {
        *self = Self::default();
    }

    /// Empties the set, and visits its entries in order.
    pub(crate) fn drain(&mut self, mut visit: impl FnMut(usize)) {
        for (place, word) in self.words.iter_mut().enumerate() {
            while *word != 0 {
                visit(64 * place + word.trailing_zeros() as usize);
                *word &= *word - 1;
            }
        }
        self.is_empty = true;
    }
}

/// The columns at which the vectors of a row start, in two runs: the whole vectors, then one that overlaps them and ends the row. So no row
/// needs a scalar tail, and one loop with one test serves both.
pub(crate) struct Columns {
    pub(crate) column: usize,
    end: usize,
    last: usize,
    runs_left: u8,
}

impl Columns {
    #[inline(always)]
    pub(crate) fn new(len: usize, lanes: usize) -> Self {
        let last: usize = len.saturating_sub(lanes);
        Self { column: 0, end: last + 1, last, runs_left: if last.is_multiple_of(lanes) { 1 } else { 2 } }
    }

    #[inline(always)]
    pub(crate) fn next_run(&mut self) -> bool {
        self.column = self.column.min(self.last);
        self.runs_left = self.runs_left.wrapping_sub(1);
        self.runs_left != u8::MAX
    }

    #[inline(always)]
    pub(crate) fn next_in_run(&mut self, lanes: usize) -> Option<usize> {
        let column: usize = self.column;
        self.column += lanes;
        (column < self.end).then_some(column)
    }
}

/// What all passes over one block share.
pub struct Frame {
    pub(crate) set: InstructionSet,
    /// The columns.
    pub(crate) len: usize,
    pub(crate) rows: usize,
    pub(crate) ahead: Ahead,
    /// The entries whose error bound failed.
    pub(crate) doubts: Marks,
    /// The entries that lay outside the range of the last vector function.
    pub(crate) outside: Marks,
}

impl Default for Frame {
    fn default() -> Self {
        Self {
            set: InstructionSet::BASELINE,
            len: 0,
            rows: 0,
            ahead: Ahead::default(),
            doubts: Marks::default(),
            outside: Marks::default(),
        }
    }
}

impl Frame {
    /// Readies it for a new run.
    pub(crate) fn reset(&mut self, set: InstructionSet) {
        self.set = set;
        self.ahead.rest();
        // A user's function may have panicked in the middle of a block.
        for marks in [&mut self.doubts, &mut self.outside].into_iter().filter(|marks| !marks.is_empty()) {
            marks.clear();
        }
    }

    /// Runs `kernel` on each entry.
    ///
    /// # Safety
    ///
    /// In each row, an operand that varies must be readable for `len` entries and for at least [`widest`], and any other for one.
    /// A target must be writable as far, and share no entry with an operand. If that is past the end of a row, its rows
    /// must follow one another.
    #[inline(always)]
    pub(crate) unsafe fn run<F: Float, K: Kernel<I, O>, const I: usize, const O: usize>(
        &mut self,
        kernel: K,
        operands: &[&View<F>],
        targets: &[&View<F>],
    ) {
        let (&operands, &targets) =
            operands.first_chunk().zip(targets.first_chunk()).expect("a pass has its views");
        let shape: (usize, usize) = self.shape(&operands, &targets);
        self.set.run(Pass { kernel, operands, targets, shape, frame: self });
    }

    /// The columns and the rows of a pass. This is no part of its loop, of which there are some hundreds to compile.
    #[inline]
    fn shape<F>(&self, operands: &[&View<F>], targets: &[&View<F>]) -> (usize, usize) {
        let is_flat: bool =
            self.rows > 1 && operands.iter().chain(targets).all(|view| view.is_flat(self.len));
        if is_flat { (self.len * self.rows, 1) } else { (self.len, self.rows) }
    }
}

/// What a kernel does, which decides the meaning of its mask.
#[derive(PartialEq, Eq)]
pub(crate) enum Role {
    /// A few operations. The mask holds where an error bound does.
    #[cfg_attr(not(feature = "interpreter"), expect(dead_code, reason = "a macro's arithmetic is no kernel"))]
    Arithmetic,
    /// A long chain of fused multiply-adds. The mask holds within its range.
    Function,
}

/// `O` results from `I` operands.
pub(crate) trait Kernel<const I: usize, const O: usize> {
    const ROLE: Role;

    fn at<R: Register>(&self, operands: [Lanes<R>; I]) -> ([Lanes<R>; O], Option<Mask<R>>);
}

/// Runs the kernel that a closure's body describes. The closure itself could not be generic over the register.
macro_rules! run_kernel {
    ($frame:expr, $role:ident, $operands:expr, $targets:expr, $inputs:expr => $outputs:expr, |$lanes:pat_param| $body:expr) => {{
        use $crate::simd::pass::{Kernel, Role};
        use $crate::simd::{Lanes, Mask, Register};
        struct This;
        impl Kernel<{ $inputs }, { $outputs }> for This {
            const ROLE: Role = Role::$role;

            #[cfg_attr(not(unoptimised), inline(always))]
            fn at<R: Register>(
                &self,
                $lanes: [Lanes<R>; $inputs],
            ) -> ([Lanes<R>; $outputs], Option<Mask<R>>) {
                $body
            }
        }
        // SAFETY: this is used only in functions that have the contract of `Frame::run`.
        unsafe { $frame.run(This, &$operands, &$targets) }
    }};
}
pub(crate) use run_kernel;

/// It is made only by [`Frame::run`], whose contract it keeps.
struct Pass<'a, F, K, const I: usize, const O: usize> {
    kernel: K,
    operands: [&'a View<F>; I],
    targets: [&'a View<F>; O],
    shape: (usize, usize),
    frame: &'a mut Frame,
}

impl<F: Float, K: Kernel<I, O>, const I: usize, const O: usize> Vectorised<F> for Pass<'_, F, K, I, O> {
    #[inline(always)]
    fn run<Short: Register<Number = F>, Long: Register<Number = F>>(self) {
        if const { Long::FUSES || matches!(K::ROLE, Role::Arithmetic) } {
            self.each::<Long>();
        } else {
            unreachable!("the caller looked for a fused multiply-add");
        }
    }
}

impl<F: Float, K: Kernel<I, O>, const I: usize, const O: usize> Pass<'_, F, K, I, O> {
    /// An operand that does not vary is
    /// read from a copy, so one loop serves every choice of those.
    #[inline(always)]
    #[allow(clippy::needless_range_loop, reason = "index loops unroll more surely and compile faster")]
    fn each<R: Register<Number = F>>(self) {
        const { assert!(R::LEN <= widest::<F>()) };
        let Self { kernel, operands, targets, shape: (len, rows), frame } = self;
        let is_function: bool = K::ROLE == Role::Function;
        let mut ahead: Fetcher = frame.ahead.begin_pass(is_function);
        let marks: &mut Marks = if is_function { &mut frame.outside } else { &mut frame.doubts };
        let live: u64 = u64::MAX >> (64 - len.min(64));
        let mut copies: [MaybeUninit<R>; I] = [MaybeUninit::uninit(); I];
        for row in 0..rows {
            let mut sources: [(*const F, usize); I] = [(std::ptr::null(), 0); I];
            for place in 0..I {
                sources[place] = (operands[place].row(row), 1);
                if !operands[place].varies() {
                    let copy: *mut F = copies.as_mut_ptr().wrapping_add(place).cast();
                    // SAFETY: the row has one entry, and the copy has room for a register.
                    unsafe { R::splat(*sources[place].0).store(copy) };
                    sources[place] = (copy, 0);
                }
            }
            let mut homes: [*mut F; O] = [std::ptr::null_mut(); O];
            for place in 0..O {
                homes[place] = targets[place].row(row);
            }
            let mut columns: Columns = Columns::new(len, R::LEN);
            while columns.next_run() {
                let mut starts: [*const F; I] = [std::ptr::null(); I];
                for place in 0..I {
                    starts[place] = sources[place].0.wrapping_add(columns.column * sources[place].1);
                }
                while let Some(column) = columns.next_in_run(R::LEN) {
                    let mut lanes: [Lanes<R>; I] = [Lanes::of(0.0); I];
                    for place in 0..I {
                        // SAFETY: `column + R::LEN` is at most `len` or `widest`, and a copy is read at its start.
                        lanes[place] = Lanes(unsafe { R::load(starts[place]) });
                        starts[place] = starts[place].wrapping_add(R::LEN * sources[place].1);
                    }
                    let (results, holds) = kernel.at(lanes);
                    for place in 0..O {
                        // SAFETY: as for the loads.
                        unsafe { results[place].0.store(homes[place].add(column)) };
                    }
                    if let Some(holds) = holds
                        && !holds.everywhere()
                    {
                        marks.add(row * len + column, holds.failures() & live);
                    }
                    ahead.step(size_of::<R>().div_ceil(64));
                }
            }
        }
        frame.ahead.end_pass(ahead);
    }
}
