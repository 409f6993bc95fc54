//! The memory that tables live in. Each thread keeps its own between calls.

use std::cell::Cell;

use super::{Dimensions, Level, table_len};
use crate::number::Float;
use crate::simd::WIDTH;

const CACHE_LINE: usize = 64;

thread_local! {
    static SPARE: Cell<(Vec<u64>, Vec<usize>)> = const { Cell::new((Vec::new(), Vec::new())) };
}

/// Taken from the thread while in use, so a user's function may evaluate a grid of its own.
pub(super) struct Scratch {
    words: Vec<u64>,
    /// Where each table starts, then where the last one ends.
    offsets: Vec<usize>,
}

impl Scratch {
    pub(super) fn take() -> Self {
        let (words, offsets) = SPARE.try_with(Cell::take).unwrap_or_default();
        Self { words, offsets }
    }

    /// Makes room for `tables` over `extent`, each padded to whole vectors, with a vector to spare
    /// after the last, and then `room` entries.
    pub(super) fn lay_out(
        &mut self,
        tables: &[Level],
        extent: &Dimensions,
        room: usize,
        scalar_bytes: usize,
    ) {
        let mut end: usize = 0;
        self.offsets.clear();
        self.offsets.push(0);
        self.offsets.extend(tables.iter().map(|&level| {
            end += table_len(level, extent).next_multiple_of(WIDTH);
            end
        }));
        self.reserve((end + WIDTH + room) * scalar_bytes);
    }

    pub(super) fn reserve(&mut self, bytes: usize) {
        let words: usize = (bytes + CACHE_LINE).div_ceil(size_of::<u64>());
        if self.words.len() < words {
            // Freed first, so that the old and the new memory are never held together.
            self.words = Vec::new();
            self.words = vec![0; words];
        }
    }

    /// The memory from a cache line's start, and the tables' offsets in it.
    pub(super) fn parts<F: Float>(&mut self) -> (&mut [F], &[usize]) {
        let skip: usize = self.words.as_ptr().addr().wrapping_neg() % CACHE_LINE / size_of::<u64>();
        (bytemuck::cast_slice_mut(&mut self.words[skip..]), &self.offsets)
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        let spare: (Vec<u64>, Vec<usize>) =
            (std::mem::take(&mut self.words), std::mem::take(&mut self.offsets));
        // A thread that is ending has nowhere to keep it, and frees it instead.
        let _ = SPARE.try_with(|cell| cell.set(spare));
    }
}
