//! The memory that tables and registers live in. Each thread keeps its own between calls.

use std::cell::Cell;

use super::GridFloat;
use super::nest::Cursor;
use super::{Dimensions, Level, table_len};
use crate::simd::WIDEST;
use crate::simd::pass::Frame;

const CACHE_LINE: usize = 64;

thread_local! {
    static SPARE: Cell<Option<Box<Parts>>> = const { Cell::new(None) };
}

/// Memory that grows on demand.
#[derive(Default)]
pub(super) struct Memory(Vec<u64>);

impl Memory {
    /// `len` entries from a cache line's start. `None` stands for a length that overflowed.
    pub(super) fn entries<F: GridFloat>(&mut self, len: Option<usize>) -> &mut [F] {
        let bytes: Option<usize> =
            len.and_then(|len| len.checked_mul(size_of::<F>())?.checked_add(CACHE_LINE));
        let (len, bytes): (usize, usize) = len.zip(bytes).expect("the tables of a plan fit in memory");
        if self.0.len() < bytes.div_ceil(size_of::<u64>()) {
            // Freed first, so that the old and the new memory are never held together.
            self.0 = Vec::new();
            self.0 = vec![0; bytes.div_ceil(size_of::<u64>())];
        }
        let skip: usize = self.0.as_ptr().addr().wrapping_neg() % CACHE_LINE / size_of::<u64>();
        &mut bytemuck::cast_slice_mut(&mut self.0[skip..])[..len]
    }
}

#[derive(Default)]
pub(super) struct Parts {
    pub(super) tables: Memory,
    /// Where each table starts.
    pub(super) offsets: Vec<usize>,
    pub(super) registers: Memory,
    pub(super) cursors: Vec<Cursor>,
    pub(super) frame: Frame,
}

impl Parts {
    /// Places `tables` over `extent`, each at a cache line's start. Returns the entries that they take, with [`WIDEST`] to spare.
    pub(super) fn lay_out(&mut self, tables: &[Level], extent: &Dimensions) -> Option<usize> {
        self.offsets.clear();
        let mut end: usize = 0;
        for &level in tables {
            self.offsets.push(end);
            end = end.checked_add(
                table_len(level, extent).checked_next_multiple_of(CACHE_LINE / size_of::<f32>())?,
            )?;
        }
        end.checked_add(WIDEST)
    }
}

/// Taken from the thread while in use, so a user's function may evaluate a grid of its own.
pub(super) struct Scratch(Option<Box<Parts>>);

impl Scratch {
    pub(super) fn take() -> Self {
        Self(SPARE.try_with(Cell::take).unwrap_or_default())
    }

    pub(super) fn parts(&mut self) -> &mut Parts {
        self.0.get_or_insert_default()
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        // A thread that is ending has nowhere to keep it, and frees it instead.
        let _ = SPARE.try_with(|cell| cell.set(self.0.take()));
    }
}
