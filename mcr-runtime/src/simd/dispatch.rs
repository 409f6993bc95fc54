//! Chooses the instruction set at run time.

use super::register::{Pair, Register, Single};
use crate::simd::Float;

/// Work on numbers `F` that can be compiled for any instruction set.
pub trait Vectorised<F> {
    /// Does the work. A `Short` is two of the processor's registers and a `Long` is four, which hide the latency of a chain of
    /// operations. Implementations are `#[inline(always)]`, so that they take on the caller's target features.
    fn run<Short: Register<Number = F>, Long: Register<Number = F>>(self);
}

/// Which copy of the loops to run. x86-64 has three, and other targets have one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct InstructionSet(Kind);

/// Private, since each is a proof that this processor has it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    Baseline,
    #[cfg(target_arch = "x86_64")]
    Avx2,
    #[cfg(target_arch = "x86_64")]
    Avx512,
}

impl InstructionSet {
    /// What every processor of the target has.
    pub const BASELINE: Self = Self(Kind::Baseline);

    /// The widest that this processor has, short of AVX-512.
    pub fn narrow() -> Self {
        #[cfg(target_arch = "x86_64")]
        if is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma") {
            return Self(Kind::Avx2);
        }
        Self::BASELINE
    }

    /// The widest that this processor has. The environment variable `MCR_NO_AVX512` leaves that set out.
    #[inline]
    pub fn detected() -> Self {
        static DETECTED: std::sync::LazyLock<InstructionSet> = std::sync::LazyLock::new(|| {
            #[cfg(target_arch = "x86_64")]
            if is_x86_feature_detected!("avx512f")
                && is_x86_feature_detected!("avx512dq")
                && std::env::var_os("MCR_NO_AVX512").is_none_or(|value| value.is_empty())
            {
                super::maker::detect();
                return InstructionSet(Kind::Avx512);
            }
            InstructionSet::narrow()
        });
        *DETECTED
    }

    /// Whether it has a fused multiply-add, which the vector functions and the precise variant need.
    pub fn fuses(self) -> bool {
        self != Self::BASELINE || Single::<f64>::FUSES
    }

    /// Whether its registers look up a table in one step.
    pub(crate) fn looks_up(self) -> bool {
        #[cfg(target_arch = "x86_64")]
        return self.0 == Kind::Avx512;
        #[cfg(not(target_arch = "x86_64"))]
        false
    }

    /// Runs `work` on this instruction set.
    #[inline(always)]
    pub fn run<F: Float>(self, work: impl Vectorised<F>) {
        match self.0 {
            Kind::Baseline => on_baseline(work),
            // SAFETY: a kind is made only once its features are detected.
            #[cfg(target_arch = "x86_64")]
            Kind::Avx2 => unsafe { on_avx2(work) },
            // SAFETY: likewise. Rust's `avx512f` implies AVX2 and FMA, as every processor's does.
            #[cfg(target_arch = "x86_64")]
            Kind::Avx512 => unsafe { on_avx512(work) },
        }
    }

    /// The same for work that is not compiled for a set that does not [fuse](Self::fuses), and must not be given to one.
    #[inline(always)]
    pub fn run_if_it_fuses<F: Float>(self, work: impl Vectorised<F>) {
        match self.0 {
            Kind::Baseline if const { Single::<f64>::FUSES } => on_baseline(work),
            Kind::Baseline => unreachable!("this work needs a fused multiply-add"),
            // SAFETY: as in `run`.
            #[cfg(target_arch = "x86_64")]
            Kind::Avx2 => unsafe { on_avx2(work) },
            // SAFETY: as in `run`.
            #[cfg(target_arch = "x86_64")]
            Kind::Avx512 => unsafe { on_avx512(work) },
        }
    }
}

#[inline(never)]
fn on_baseline<F: Float>(work: impl Vectorised<F>) {
    work.run::<Pair<Pair<Single<F>>>, Pair<Pair<Pair<Single<F>>>>>();
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2,fma")]
fn on_avx2<F: Float>(work: impl Vectorised<F>) {
    work.run::<Pair<super::x86::Avx2<F>>, Pair<Pair<super::x86::Avx2<F>>>>();
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx512f,avx512dq")]
fn on_avx512<F: Float>(work: impl Vectorised<F>) {
    work.run::<Pair<super::x86::Avx512<F>>, Pair<Pair<super::x86::Avx512<F>>>>();
}
