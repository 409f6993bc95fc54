//! Exact signs: what runs when the inline filter abstains.
//!
//! Generated code has the filter and the stage on `words`. The others interpret a [`Predicate`]: `pairs` runs the
//! formula in double-double, and `ring` runs a program with no division or root, on the `stack` or on `Dyadic`.
//! With the feature `mpfr`, `general` takes every other formula and operand.

mod error;
#[cfg(feature = "mpfr")]
mod general;
pub mod known;
mod operand;
mod pairs;
mod predicate;
mod ring;
pub(crate) mod stack;
mod words;

pub use error::SignError;
#[cfg(feature = "mpfr")]
pub use general::Formula;
pub use operand::{ExactOperand, Large, Whole, read, whole};
pub use predicate::{Check, Predicate};
pub use words::{Wide, scaled, scaled_with_unit};

pub use crate::number::Sign;
