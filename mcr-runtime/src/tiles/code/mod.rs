//! A stage of arithmetic that was planned at run time.
//!
//! Each instruction is one SIMD loop over a block of a few hundred entries, which spreads the cost of reading it and keeps
//! every register in the first-level cache. It rounds as the macro's code for the same stage does.

mod pass;

use super::nest::Cursor;
use super::{Table, Tile};
use crate::number::Float;
use crate::simd::WIDTH;
use pass::{Pass, View};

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
        let (set, doubt) = (self.set, &mut self.doubt);
        let mut panel = |counts: [usize; 3], cursors: &[Cursor]| {
            for_each_block(counts, |block| {
                let mut is_stored: bool = places.is_direct(block);
                for instruction in &code.instructions {
                    // A repair must come after the last store to its point.
                    if instruction.target.is_none() && !std::mem::replace(&mut is_stored, true) {
                        places.copy_results(block, cursors);
                    }
                    assert!(!matches!(instruction.target, Some(Slot::Input(_) | Slot::Constant(_))));
                    let view = |slot: Slot| places.view(slot, block, cursors);
                    let window: View<F> = places.in_out(0, block, cursors);
                    // SAFETY: `Places::view` gives views of this block, and the assertion keeps stores to registers and results.
                    set.run(unsafe {
                        Pass::new(
                            instruction.operation,
                            instruction.operands.map(view),
                            instruction.target.map(view),
                            [block.len, block.rows],
                            (
                                cursors[code.inputs.len()].row(block.sheet, block.row) + block.column,
                                window.row_stride / places.width,
                            ),
                            *doubt,
                        )
                    });
                }
                if !is_stored {
                    places.copy_results(block, cursors);
                }
            });
        };
        let mut cursors: Vec<Cursor> =
            vec![Cursor::new(None, 0); code.inputs.len() + code.results.len().max(1)];
        self.tables.run(&code.inputs, code.varying, &code.results, &mut cursors, &mut panel);
    }
}

/// Cuts long rows evenly, and takes short ones together. The rows of a block, padded to whole vectors, fit a register.
fn for_each_block([len, rows, sheets]: [usize; 3], mut visit: impl FnMut(Block)) {
    let (pieces, together): (usize, usize) =
        (len.div_ceil(BLOCK), (BLOCK / len.next_multiple_of(WIDTH)).max(1));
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

    fn copy_results(&self, block: Block, cursors: &[Cursor]) {
        for result in 0..self.results {
            let (source, home): (View<F>, View<F>) =
                (self.view(Slot::Result(result), block, cursors), self.in_out(result, block, cursors));
            for row in 0..block.rows {
                for column in 0..block.len {
                    // SAFETY: both are entries of this block. `Tables::run` checked that a result's cursor covers it.
                    unsafe { *home.row(row).add(column * self.width) = *source.row(row).add(column) };
                }
            }
        }
    }
}
