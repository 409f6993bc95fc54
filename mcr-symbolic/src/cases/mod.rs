//! Dynamic evaluation, after Broadbery, Gómez-Díaz and Watt (ISSAC 1995).
//!
//! Parameters range over the algebraic closure of the rationals or of a prime field. A test for zero may have both answers, and
//! then splits the present case in two or more.
//!
//! 1. [`Ring`] has the arithmetic of [`Polynomial`]s and [`Fraction`]s, and counts its work.
//! 2. A [`System`] is a case in the paper's standard form, which splits by gcds.
//! 3. [`Conditions`] are a case as the list of its tests. They ask a `System` only whether a case is empty, so that they split
//!    no further than the question does.
//! 4. [`Elimination`] and [`Gcd`] are algorithms that stop at a split, and go on in each part from a copy of their state.

mod conditions;
mod division;
mod elimination;
mod factors;
mod fraction;
mod gcd;
mod groebner;
mod modular;
mod polynomial;
mod system;
mod trail;
pub mod written;

pub use conditions::Conditions;
pub use elimination::{Elimination, Outcome, merge_full_rank};
pub use fraction::{Fraction, Levels, Unreadable};
pub use gcd::Gcd;
pub use polynomial::{Polynomial, Ring, TooLarge};
pub use system::System;
pub use trail::{Trail, Tree};

/// Why a resumable algorithm stopped short of its value.
pub enum Pause<Case> {
    /// It must go on in each of these, where the same test has one answer.
    Split(Vec<Case>),
    /// A limit was passed.
    TooLarge(TooLarge),
}

impl<Case> From<TooLarge> for Pause<Case> {
    fn from(cause: TooLarge) -> Self {
        Self::TooLarge(cause)
    }
}

/// The one answer among `outcomes`, whose case then replaces `case`.
pub fn sole<Case>(case: &mut Case, mut outcomes: Vec<(Case, bool)>) -> Result<bool, Pause<Case>> {
    let is_alone: bool = outcomes.len() == 1;
    match outcomes.pop_if(|_| is_alone) {
        Some((narrowed, answer)) => {
            *case = narrowed;
            Ok(answer)
        }
        None => Err(Pause::Split(outcomes.into_iter().map(|(case, _)| case).collect())),
    }
}
