//! Fetches the memory of the output while the passes compute. A store that finds it missing waits for about thirty operations.

use std::ops::Range;

/// The most stretches of memory that are fetched for one block.
const STRETCHES: usize = 8;

const LINE_BYTES: usize = 64;

/// Asks for the memory at `address` to be cached, where the target has a stable way to.
#[inline(always)]
pub(crate) fn fetch(address: usize) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: every x86-64 processor has this instruction, which is a hint and is valid for any address.
    unsafe {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T0>(std::ptr::without_provenance(address));
    }
    let _ = address;
}

/// The memory that a block will store to. Its passes fetch a little at each step, since a burst would wait as long as the stores.
#[derive(Default)]
pub struct Ahead {
    /// What is left of each stretch. The last is fetched first.
    stretches: [Range<usize>; STRETCHES],
    count: usize,
    /// Unless it is zero, each stretch has a twin this far on, which is fetched with it.
    twins: [usize; STRETCHES],
    /// The bytes of the stretches, and those that the passes have moved over.
    wanted: usize,
    covered: usize,
    /// The bytes that one fetch moves on by.
    pace: usize,
    /// Whether a vector function has run in this block, and in the one before.
    has_function: [bool; 2],
}

/// The place of one pass in an [`Ahead`].
pub(crate) struct Fetcher {
    address: usize,
    twin: usize,
    pace: usize,
}

impl Ahead {
    /// Stops fetching.
    pub(crate) fn rest(&mut self) {
        // An address that is mapped, since any other costs a walk of the page tables each time.
        let own: usize = std::ptr::from_ref(self).addr();
        (self.stretches[0], self.twins[0], self.count, self.wanted, self.covered, self.pace) =
            (own..own, 0, 0, 0, 0, 0);
    }

    /// Starts a block, at the pace that would just have covered the last one.
    #[inline]
    pub(crate) fn restart(&mut self) {
        self.has_function = [false, self.has_function[0]];
        let pace: Option<u32> = (self.pace.wrapping_mul(self.wanted) as u32).checked_div(self.covered as u32);
        self.pace = pace.map_or(LINE_BYTES, |pace| LINE_BYTES.min(pace as usize + 1));
        (self.count, self.wanted, self.covered, self.twins[0]) = (0, 0, 0, 0);
    }

    /// Adds a stretch, or joins it to one that it touches.
    #[inline]
    pub(crate) fn add(&mut self, new: Range<usize>) {
        match self.stretches[..self.count].iter_mut().find(|old| new.start <= old.end && old.start <= new.end)
        {
            Some(old) => {
                let joined: Range<usize> = old.start.min(new.start)..old.end.max(new.end);
                self.wanted += joined.len() - old.len();
                *old = joined;
            }
            None if self.count < STRETCHES => {
                self.wanted += new.len();
                (self.stretches[self.count], self.twins[self.count]) = (new, 0);
                self.count += 1;
            }
            None => {}
        }
    }

    /// Makes twins of the stretches, or of the halves of a single one. A block with mirror images has more lines to fetch than its passes have steps.
    pub(crate) fn pair_up(&mut self) {
        if self.count == 1 {
            self.twins[0] = self.stretches[0].len() / 2;
            self.stretches[0].end -= self.twins[0];
        }
        let pairs: usize = self.count / 2;
        for first in 0..pairs {
            self.twins[first] =
                self.stretches[self.count - 1 - first].start.wrapping_sub(self.stretches[first].start);
        }
        (self.count, self.wanted) = (self.count - pairs, self.wanted / 2);
    }

    /// A pass stays within one stretch.
    #[inline(always)]
    pub(crate) fn begin_pass(&mut self, is_function: bool) -> Fetcher {
        self.has_function[0] |= is_function;
        // On a Zen, arithmetic is too brief to hide its share.
        let leaves_it_to_functions: bool = !is_function && self.has_function[1] && super::maker::is_zen();
        self.count -= usize::from(self.count > 1 && self.stretches[self.present()].is_empty());
        Fetcher {
            address: self.stretches[self.present()].start,
            twin: self.twins[self.present()],
            pace: if leaves_it_to_functions { self.pace / 4 } else { self.pace },
        }
    }

    #[inline(always)]
    pub(crate) fn end_pass(&mut self, fetcher: Fetcher) {
        let start: usize = std::mem::replace(&mut self.stretches[self.present()].start, fetcher.address);
        self.covered = self.covered.wrapping_add(fetcher.address.wrapping_sub(start));
    }

    #[inline(always)]
    fn present(&self) -> usize {
        self.count.saturating_sub(1) % STRETCHES
    }
}

impl Fetcher {
    /// Fetches `count` times.
    #[inline(always)]
    pub(crate) fn step(&mut self, count: usize) {
        // The test reads the address, or the compiler would copy every loop for its two outcomes.
        if self.twin.min(self.address) != 0 {
            let twin: usize = self.address.wrapping_add(self.twin);
            (0..count).for_each(|place| fetch(twin.wrapping_add(place * self.pace)));
        }
        (0..count).for_each(|place| fetch(self.address.wrapping_add(place * self.pace)));
        self.address = self.address.wrapping_add(count * self.pace);
    }
}
