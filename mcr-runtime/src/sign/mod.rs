//! Exact signs: what runs when the inline filter abstains.
//!
//! Generated code has the filter and the stage on `words`. The others interpret a [`Predicate`]: `pairs` runs the
//! formula in double-double, and `ring` runs a program with no division or root, on the `stack` or on `Dyadic`.

mod error;
mod operand;
mod pairs;
mod predicate;
mod ring;
mod stack;
mod value;
mod words;

pub use error::SignError;
pub use operand::{ExactOperand, Whole, read};
pub use predicate::{Check, Predicate, Step};
pub use value::Sign;
pub use words::{Wide, scaled, scaled_with_unit};
