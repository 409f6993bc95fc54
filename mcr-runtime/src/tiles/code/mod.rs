//! A stage of arithmetic that was planned at run time.
//!
//! Each instruction is one SIMD loop over a block of a few hundred entries, which spreads the cost of reading it and keeps
//! every register in the first-level cache. It rounds as the macro's code for the same stage does.

mod pass;

use super::nest::Cursor;
use super::{Table, Tile};
use crate::number::Float;
use crate::simd::{InstructionSet, WIDTH};
use pass::{Job, Pass, View};

/// The entries of a register.
const BLOCK: usize = 1024;

/// Registers lie this far apart, so that their entries do not meet in one set of the cache.
const REGISTER_STRIDE: usize = BLOCK + 3 * WIDTH;

/// What an instruction does to its operands a, b, c and d. A truth value is 1 or 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "the others are the operations of their names")]
pub enum Operation {
    Copy,
    Add,
    Sub,
    Mul,
    Div,
    Neg,
    /// a·b + c
    MulAdd,
    /// a·b + c·d, with the second product rounded
    TwoProducts,
    /// (a·b)·c
    ThreeFactors,
    Abs,
    Sqrt,
    Floor,
    Ceil,
    Less,
    AtMost,
    Equal,
    Or,
    Not,
    Select,
    /// Doubts the points where a does not hold.
    Check,
    /// Doubts those where a < |b|.
    CheckCeiling,
    /// Doubts all but those where a ≤ |b|.
    CheckFloor,
}

/// Where an instruction reads or writes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "each indexes the list of its name")]
pub enum Slot {
    Input(usize),
    Constant(usize),
    Register(usize),
    Result(usize),
}

/// One pass over a block.
#[derive(Clone, Copy, Debug)]
pub struct Instruction {
    /// What it does.
    pub operation: Operation,
    /// What it reads. The slots that it does not need may be any of the others.
    pub operands: [Slot; 4],
    /// What it writes, which is none of its operands. A check has none, and comes after all that do.
    pub target: Option<Slot>,
    /// The constant that a later [`Operation::CheckCeiling`] compares this result with. That check names it too, and is skipped
    /// when the store saw nothing above it, which saves a second pass over the output.
    pub ceiling: Option<usize>,
}

/// A stage.
#[derive(Clone, Debug)]
pub struct Code {
    /// The tables that it reads.
    pub inputs: Vec<Table>,
    /// How many of them, from the first, change along a row.
    pub varying: usize,
    /// The tables that it fills, or none if it writes the window.
    pub results: Vec<Table>,
    /// Its instructions in order.
    pub instructions: Vec<Instruction>,
    /// Where each result lies after them. It may be an input, a constant or another result.
    pub outputs: Vec<Slot>,
    /// The registers that they use.
    pub registers: usize,
}

impl Code {
    /// The entries that it needs to work in, on a grid with this many components.
    pub fn room(&self, components: usize) -> usize {
        (self.registers + self.results.len().max(components)) * REGISTER_STRIDE
    }
}

/// Some rows and columns of a panel.
#[derive(Clone, Copy)]
struct Block {
    sheet: usize,
    row: usize,
    column: usize,
    rows: usize,
    len: usize,
}

/// Where the slots of a stage lie.
struct Places<'a, F> {
    code: &'a Code,
    constants: &'a [F],
    tables: *mut F,
    registers: *mut F,
    /// The window's values or the tables, whichever the stage writes.
    out: *mut F,
    /// The components that share a point of `out`.
    width: usize,
    results: usize,
}

impl<F: Float> Tile<'_, F> {
    /// Runs `code`, which needs its [`room`](Code::room) after the tables.
    pub fn interpret(&mut self, code: &Code, constants: &[F]) {
        let is_last: bool = code.results.is_empty();
        if !is_last && !self.tables.outdated(code.results[0]) {
            return;
        }
        let first_register: usize = self.tables.offsets[self.tables.levels.len()] + WIDTH;
        assert!(first_register + code.room(self.components) <= self.memory.len());
        let tables: *mut F = self.memory.as_mut_ptr();
        let places: Places<'_, F> = Places {
            code,
            constants,
            tables,
            registers: tables.wrapping_add(first_register),
            out: if is_last { self.out } else { tables },
            width: if is_last { self.components } else { 1 },
            results: if is_last { self.components } else { code.results.len() },
        };
        // Such a stage keeps nothing in registers and reads nothing back, so it gains nothing from the cache.
        let is_one_pass: bool = places.width == 1
            && matches!(&code.instructions[..], [first, rest @ ..] if first.target == Some(Slot::Result(0))
                && rest.iter().all(|check| check.target.is_none() && check.ceiling.is_some()))
            && code.registers == 0;
        let (set, doubt) = (self.set, &mut self.doubt);
        let mut panel = |counts: [usize; 3], cursors: &[Cursor]| {
            for_each_block(counts, is_one_pass && counts[0] >= WIDTH, |block| {
                let (mut is_stored, mut is_over): (bool, bool) = (false, false);
                for instruction in &code.instructions {
                    // A repair must come after the last store to its point.
                    if instruction.target.is_none() && !std::mem::replace(&mut is_stored, true) {
                        places.store_results(set, block, cursors);
                    }
                    if instruction.target.is_none() && instruction.ceiling.is_some() && !is_over {
                        continue;
                    }
                    assert!(!matches!(instruction.target, Some(Slot::Input(_) | Slot::Constant(_))));
                    let view = |slot: Slot| places.view(slot, block, cursors);
                    let home: &Cursor = &cursors[code.inputs.len()];
                    let job: Job<'_, F> = match instruction.target {
                        Some(target) => Job::Store {
                            operation: instruction.operation,
                            target: view(target),
                            ceiling: instruction
                                .ceiling
                                .map_or(F::from_f64(f64::INFINITY), |index| constants[index]),
                            is_over: &mut is_over,
                        },
                        None => Job::Check {
                            operation: instruction.operation,
                            place: home.row(block.sheet, block.row) + block.column,
                            row_stride: home.strides[1],
                            doubt: *doubt,
                        },
                    };
                    // SAFETY: `Places::view` gives views of this block, and the assertion keeps stores to registers and results.
                    set.run(unsafe {
                        Pass::new(job, instruction.operands.map(view), [block.len, block.rows])
                    });
                }
                if !is_stored {
                    places.store_results(set, block, cursors);
                }
            });
        };
        let mut cursors: Vec<Cursor> =
            vec![Cursor::new(None, 0); code.inputs.len() + code.results.len().max(1)];
        self.tables.run(&code.inputs, code.varying, &code.results, &mut cursors, &mut panel);
    }
}

/// Cuts long rows evenly, and takes short ones together. The rows of a block, padded to whole vectors, fit a register, unless
/// `is_whole` asks for whole sheets.
fn for_each_block([len, rows, sheets]: [usize; 3], is_whole: bool, mut visit: impl FnMut(Block)) {
    let (pieces, together): (usize, usize) = if is_whole {
        (1, rows.max(1))
    } else {
        (len.div_ceil(BLOCK), (BLOCK / len.next_multiple_of(WIDTH)).max(1))
    };
    for sheet in 0..sheets {
        for row in (0..rows).step_by(together) {
            let mut column: usize = 0;
            for left in (1..=pieces).rev() {
                let block: Block = Block {
                    sheet,
                    row,
                    column,
                    rows: together.min(rows - row),
                    len: (len - column).div_ceil(left),
                };
                column += block.len;
                visit(block);
            }
        }
    }
}

impl<F: Float> Places<'_, F> {
    /// Whether results are written in place. Otherwise they go to registers first.
    fn is_direct(&self, block: Block) -> bool {
        self.width == 1 && block.len >= WIDTH
    }

    /// The entries of `slot` for `block`. A row that varies can be read for `block.len` entries and for at least `WIDTH`: tables
    /// have a vector to spare, registers are padded, and `out` is only used for rows that long.
    #[inline]
    fn view(&self, slot: Slot, block: Block, cursors: &[Cursor]) -> View<F> {
        let register = |index: usize| View {
            start: self.registers.wrapping_add(index * REGISTER_STRIDE),
            row_stride: block.len.next_multiple_of(WIDTH),
            varies: true,
        };
        match slot {
            Slot::Input(index) => {
                let (cursor, varies): (&Cursor, bool) =
                    (&cursors[..self.code.inputs.len()][index], index < self.code.varying);
                let offset: usize =
                    cursor.row(block.sheet, block.row) + if varies { block.column } else { 0 };
                View { start: self.tables.wrapping_add(offset), row_stride: cursor.strides[1], varies }
            }
            Slot::Constant(index) => {
                View { start: (&raw const self.constants[index]).cast_mut(), row_stride: 0, varies: false }
            }
            Slot::Register(index) if index < self.code.registers => register(index),
            Slot::Result(index) if index < self.results && self.is_direct(block) => {
                self.in_out(index, block, cursors)
            }
            Slot::Result(index) if index < self.results => register(self.code.registers + index),
            _ => panic!("the stage has no {slot:?}"),
        }
    }

    /// The home of a result, whose columns lie `width` apart.
    #[inline]
    fn in_out(&self, result: usize, block: Block, cursors: &[Cursor]) -> View<F> {
        let (stream, component): (usize, usize) =
            if self.code.results.is_empty() { (0, result) } else { (result, 0) };
        let cursor: &Cursor = &cursors[self.code.inputs.len() + stream];
        let offset: usize = (cursor.row(block.sheet, block.row) + block.column) * self.width + component;
        View {
            start: self.out.wrapping_add(offset),
            row_stride: cursor.strides[1].wrapping_mul(self.width),
            varies: true,
        }
    }

    /// Moves the results that are not yet in place.
    fn store_results(&self, set: InstructionSet, block: Block, cursors: &[Cursor]) {
        let source =
            |result: usize| self.view(self.code.outputs[result.min(self.results - 1)], block, cursors);
        let run = |target: View<F>, operands: [View<F>; 4]| {
            // SAFETY: these are views of this block, whose rows are a vector long. `Tables::run` checked that a result's cursor covers it.
            set.run(unsafe {
                Pass::new(Job::Interleave { width: self.width, target }, operands, [block.len, block.rows])
            });
        };
        if block.len >= WIDTH && (2..=4).contains(&self.width) {
            return run(self.in_out(0, block, cursors), [0, 1, 2, 3].map(source));
        }
        for result in 0..self.results {
            if self.is_direct(block) && self.code.outputs[result] == Slot::Result(result) {
                continue;
            }
            let (source, home): (View<F>, View<F>) = (source(result), self.in_out(result, block, cursors));
            if self.is_direct(block) {
                run(home, [source; 4]);
                continue;
            }
            for row in 0..block.rows {
                for column in 0..block.len {
                    // SAFETY: both are entries of this block, as above.
                    unsafe {
                        *home.row(row).add(column * self.width) =
                            *source.row(row).add(column * usize::from(source.varies))
                    };
                }
            }
        }
    }
}
