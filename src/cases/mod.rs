//! Answers in every case of their parameters, by dynamic evaluation.
//!
//! ```
//! use mcr::cases::Closure;
//!
//! let ranks = Closure::rationals().rank(&"[[1, 1], [1, a]]".parse()?)?;
//! assert_eq!(ranks.to_string(), "1 if a - 1 = 0\n2 if a - 1 != 0\n");
//!
//! let cases = Closure::rationals().all_cases(|field| field.parameter("a") * field.parameter("b") == 0)?;
//! assert_eq!(cases.len(), 3);
//! # Ok::<(), mcr::formula::FormulaError>(())
//! ```
//!
//! Parameters are complex numbers, or lie in the algebraic closure of a prime field. The cases of an answer are disjoint, none is
//! empty, and together they cover every value that was not ruled out.

mod algorithms;
mod answer;
mod element;
mod explore;
mod replay;
mod resumable;

pub use answer::{Case, Cases};
pub use element::FieldElement;
use mcr_symbolic::cases::{Ring, TooLarge, Unreadable};
use mcr_symbolic::limits::{CASE_DEPTH, CASE_PARAMETERS, HELD_WORDS, POLYNOMIAL_WORDS};
pub use replay::Field;
pub use resumable::{Branch, Resumable, Split};

use crate::formula::error::shortened;
use crate::formula::{FormulaError, Result, Scope};

/// The dynamic constructible closure of a ground field, and the limits of a search in it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct Closure {
    modulus: Option<u64>,
    most_cases: usize,
    budget: u64,
}

impl Closure {
    /// That of the rationals.
    pub const fn rationals() -> Self {
        Self { modulus: None, most_cases: 10_000, budget: 20_000_000_000 }
    }

    /// That of the integers modulo a prime.
    ///
    /// # Errors
    ///
    /// Unless it is a prime below 2⁶³.
    pub fn modulo(prime: u64) -> Result<Self> {
        match prime < 1 << 63 && mcr_symbolic::signature::is_prime(prime) {
            true => Ok(Self { modulus: Some(prime), ..Self::rationals() }),
            false => Err(FormulaError::input(format!("{prime} is no prime below 2^63"))),
        }
    }

    /// Sets the most cases of an answer, which is 10,000 by default.
    pub const fn most_cases(self, most_cases: usize) -> Self {
        Self { most_cases, ..self }
    }

    /// Sets the most work of a search, in products of machine words. It is 2·10¹⁰ by default, which takes tens of seconds.
    pub const fn budget(self, budget: u64) -> Self {
        Self { budget, ..self }
    }

    fn ring(&self) -> Ring {
        let mut ring: Ring = Ring::new(self.modulus, self.budget);
        ring.may_use_a_prime = true;
        ring
    }

    fn too_many_cases(&self) -> FormulaError {
        FormulaError::PastLimit {
            reason: format!("the answer is past the limit of {} cases", self.most_cases),
        }
    }

    fn too_large(&self, cause: TooLarge) -> FormulaError {
        let message: String = match cause {
            TooLarge::Work => format!("the search is past the limit of {} steps of work", self.budget),
            TooLarge::Polynomial => format!("a polynomial is past the limit of {POLYNOMIAL_WORDS} words"),
            TooLarge::Held => format!(
                "the entries and the solutions are past the limit of {HELD_WORDS} words; a family of k dimensions in n unknowns takes 4·k·n"
            ),
            TooLarge::Depth => format!("a case is past the limit of {CASE_DEPTH} splits"),
        };
        FormulaError::PastLimit { reason: message }
    }

    /// The scope must not be locked.
    fn unreadable(&self, scope: &Scope, cause: Unreadable) -> FormulaError {
        match cause {
            Unreadable::TooLarge(cause) => self.too_large(cause),
            Unreadable::ZeroDivisor => {
                FormulaError::input("a formula divides by zero for all values of its parameters")
            }
            Unreadable::NotRational(node) => FormulaError::input(format!(
                "cases need `+ - * /` and whole powers of parameters, and `{}` is none; give it a parameter of its own",
                shortened(&scope.formula(node).to_string())
            )),
        }
    }
}

fn check_parameters(count: usize) -> Result<()> {
    match count {
        ..=CASE_PARAMETERS => Ok(()),
        _ => Err(FormulaError::PastLimit {
            reason: format!("the problem is past the limit of {CASE_PARAMETERS} parameters"),
        }),
    }
}
