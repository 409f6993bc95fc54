//! The two makers' cores with AVX-512 want different choices.
//!
//! On AMD's Zen a division takes as long as nine multiply-adds, and on Intel's as long as thirty-two. Zen also streams from its second-level cache about as
//! fast as it computes.

use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

static IS_ZEN: AtomicBool = AtomicBool::new(false);

/// Runs once, before any loop uses AVX-512.
#[cfg(target_arch = "x86_64")]
pub(super) fn detect() {
    #[allow(unused_unsafe, reason = "older compilers need it")]
    // SAFETY: every x86-64 processor answers this leaf.
    let maker: u32 = unsafe { std::arch::x86_64::__cpuid(0) }.ebx;
    IS_ZEN.store(maker.to_le_bytes() == *b"Auth", Relaxed);
}

/// Whether AVX-512 is in use, on a Zen.
#[inline(always)]
pub(crate) fn is_zen() -> bool {
    IS_ZEN.load(Relaxed)
}
