//! The engine for every number type but the machine's floats.
//!
//! Each step of its program fills a table over some axes of a tile. `machine` runs it in a
//! `Calculator`, which is one arithmetic. Each [`GridNumber`] has two: a fast one that may give up on a point, and
//! a plain one that has the last word.
//!
//! | Type | Fast | Plain |
//! |---|---|---|
//! | `i64`, `i128`, `BigInt` | itself, checked | fractions |
//! | `BigFloat`, `BigInterval` | a float with guard bits and a bound on its error | itself, with 64 more bits |
//! | the others | itself | itself |

mod calculator;
mod calculators;
mod given;
mod interpreted;
mod kinds;
mod machine;
mod ruler;
mod steps;

pub use calculator::GridNumber;
pub use given::{Given, Operand};
pub use interpreted::Interpreted;
pub use kinds::{Kind, read_kind};

use crate::enclosure::Arithmetic;
