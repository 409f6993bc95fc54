//! A formula as constant data, and the order of the stages that interpret it.

use mcr_core::program::Program;

use super::operand::Operands;
use super::{Sign, SignError, Whole, pairs, ring};

/// What a formula needs in order to be defined.
#[derive(Clone, Copy, Debug)]
pub struct Check {
    /// Whether the part must not be zero, or else must not be negative.
    pub is_divisor: bool,
    /// The part.
    pub text: &'static str,
}

/// All that the later stages need of a formula.
#[derive(Debug)]
pub struct Predicate {
    /// Each operand as it was written.
    pub operands: &'static [&'static str],
    /// The formula. A constant is the bits of two doubles, and of a bound on the error of their sum.
    pub formula: Program<[u64; 3]>,
    /// The ring program, in which a negative number is a condition that holds. A constant is whether it is negative, and its words from the lowest.
    /// The results have the sign of each check's part, and then that of the formula.
    pub ring: Program<(bool, &'static [u64])>,
    /// Innermost first.
    pub checks: &'static [Check],
    /// The formula as it was written, for operands that are `Real`s.
    #[cfg(feature = "mpfr")]
    pub general: super::Formula,
}

impl Predicate {
    /// The sign, by the first stage that knows it.
    ///
    /// # Errors
    ///
    /// If an operand is not finite, or the formula is undefined.
    #[cold]
    #[inline(never)]
    pub fn try_sign(&self, doubles: &[f64], wholes: &[Whole]) -> Result<Sign, SignError> {
        #[cfg(feature = "mpfr")]
        if wholes.iter().any(|whole| matches!(whole, Some(super::Large::Real(_)))) {
            return self.general.try_sign(doubles, wholes);
        }
        let operands: Operands<'_> = Operands::finite(self.operands, doubles, wholes)?;
        pairs::sign(self, operands)
            .map(Ok)
            .or_else(|| ring::on_stack(self, operands))
            .unwrap_or_else(|| ring::on_heap(self, operands))
    }

    /// The same.
    ///
    /// # Panics
    ///
    /// Where that gives an error.
    #[cold]
    #[inline(never)]
    #[track_caller]
    pub fn sign(&self, doubles: &[f64], wholes: &[Whole]) -> Sign {
        super::error::expect(self.try_sign(doubles, wholes))
    }

    /// What each of the three stages says by itself, for tests.
    pub fn each_stage(&self, doubles: &[f64], wholes: &[Whole]) -> [Option<Result<Sign, SignError>>; 3] {
        match Operands::finite(self.operands, doubles, wholes) {
            Ok(operands) => [
                pairs::sign(self, operands).map(Ok),
                ring::on_stack(self, operands),
                Some(ring::on_heap(self, operands)),
            ],
            Err(error) => [None, None, Some(Err(error))],
        }
    }
}

/// Runs `work` on room for `len` results, which is on the stack unless the formula is very long.
pub(super) fn with_room<T: Copy + Default, R>(len: usize, work: impl FnOnce(&mut [T]) -> R) -> R {
    #[inline(never)]
    fn on_stack<T: Copy + Default, R, const N: usize>(len: usize, work: impl FnOnce(&mut [T]) -> R) -> R {
        work(&mut [T::default(); N][..len])
    }
    match len {
        ..=48 => on_stack::<T, R, 48>(len, work),
        49..=128 => on_stack::<T, R, 128>(len, work),
        129..=1_024 => on_stack::<T, R, 1_024>(len, work),
        _ => work(&mut vec![T::default(); len]),
    }
}
