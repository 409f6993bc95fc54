//! The memory of a grid: an ordinary `Vec`, on huge pages where it is large.

/// The system hands out zeroed pages without touching them.
pub(super) fn zeroed<T: bytemuck::Zeroable>(len: usize, _: impl Fn() -> T) -> Option<Vec<T>> {
    let mut elements: Vec<T> = bytemuck::allocation::try_zeroed_vec(len).ok()?;
    ask_for_huge_pages(&mut elements);
    Some(elements)
}

pub(super) fn filled<T>(len: usize, zero: impl Fn() -> T) -> Option<Vec<T>> {
    let mut elements: Vec<T> = Vec::new();
    elements.try_reserve_exact(len).ok()?;
    ask_for_huge_pages(elements.spare_capacity_mut());
    elements.resize_with(len, zero);
    Some(elements)
}

/// A fault on each small page of a new grid costs several times as much as most formulas do.
#[cfg(all(target_os = "linux", not(miri)))]
#[inline]
fn ask_for_huge_pages<T>(memory: &mut [T]) {
    /// The usual size, and a multiple of every size of small page, as the call requires of its address.
    const HUGE_PAGE: usize = 2 << 20;
    let (start, bytes): (*mut u8, usize) = (memory.as_mut_ptr().cast(), size_of_val(memory));
    if bytes < 2 * HUGE_PAGE {
        return;
    }
    let skipped: usize = start.addr().wrapping_neg() % HUGE_PAGE;
    let advised: usize = (bytes - skipped) / HUGE_PAGE * HUGE_PAGE;
    // SAFETY: `skipped` < `HUGE_PAGE` < `bytes` and `advised` ≤ `bytes` − `skipped`, so the range lies within `memory`,
    // which is borrowed exclusively. This advice changes neither its contents nor the right to read and write it.
    // A kernel without huge pages refuses, which leaves the memory as it was.
    unsafe { libc::madvise(start.add(skipped).cast(), advised, libc::MADV_HUGEPAGE) };
}

#[cfg(not(all(target_os = "linux", not(miri))))]
fn ask_for_huge_pages<T>(_: &mut [T]) {}
