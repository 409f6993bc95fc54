use fearless_simd::{Level, Simd};

/// Work that can be compiled for any instruction set.
pub trait Vectorised {
    /// Does the work. Implementations are `#[inline(always)]`, so that they take on the caller's
    /// target features.
    fn run<S: Simd>(self, simd: S);
}

/// Which copy of the loops to run.
///
/// On x86 there are two, AVX2 with FMA and SSE2, since every further copy adds to users' build
/// times. The vector functions are compiled only once, in this crate, so they have AVX-512 too. Other
/// targets have one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum InstructionSet {
    /// The widest that this processor has.
    Detected,
    /// The same, short of AVX-512, for tests.
    Narrow,
    /// What every processor of the target has.
    Baseline,
}

#[cfg(all(any(target_arch = "x86", target_arch = "x86_64"), target_feature = "sse2"))]
impl InstructionSet {
    /// Runs `work` on this instruction set.
    #[inline(always)]
    pub fn run(self, work: impl Vectorised) {
        if let Err(work) = self.run_avx2(work) {
            work.run(Level::baseline().as_sse2().expect("the target has SSE2"));
        }
    }

    /// Runs `work` on the widest vectors that have a fused multiply-add, and hands it back if there are none.
    #[inline(always)]
    pub(crate) fn run_fused<W: Vectorised>(self, work: W) -> Result<(), W> {
        match Level::new().as_avx512() {
            Some(avx512) if self == Self::Detected => {
                avx512.vectorize(
                    #[inline(always)]
                    || work.run(avx512),
                );
                Ok(())
            }
            _ => self.run_avx2(work),
        }
    }

    #[inline(always)]
    fn run_avx2<W: Vectorised>(self, work: W) -> Result<(), W> {
        match Level::new().as_avx2() {
            Some(avx2) if self != Self::Baseline => {
                avx2.vectorize(
                    #[inline(always)]
                    || work.run(avx2),
                );
                Ok(())
            }
            _ => Err(work),
        }
    }
}

#[cfg(not(all(any(target_arch = "x86", target_arch = "x86_64"), target_feature = "sse2")))]
impl InstructionSet {
    /// Runs `work` on this instruction set.
    #[inline(always)]
    pub fn run(self, work: impl Vectorised) {
        fearless_simd::dispatch!(Level::baseline(), simd => work.run(simd));
    }

    /// Runs `work` if this instruction set has a fused multiply-add, and hands it back if not.
    #[inline(always)]
    pub(crate) fn run_fused<W: Vectorised>(self, work: W) -> Result<(), W> {
        if cfg!(all(target_arch = "aarch64", target_feature = "neon")) {
            self.run(work);
            Ok(())
        } else {
            Err(work)
        }
    }
}
