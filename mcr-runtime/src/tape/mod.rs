//! Runs a tape: the plan for every number type but the machine's floats.
//!
//! A [`Tape`] is a list of steps, each of which fills a table over some axes of a tile. `machine` runs it in a
//! `Domain`, which is one arithmetic. Each [`GridNumber`] has two: a fast one that may give up on a point, and
//! a plain one that has the last word.
//!
//! | Type | Fast | Plain |
//! |---|---|---|
//! | `i64`, `i128`, `BigInt` | itself, checked | fractions |
//! | `BigFloat`, `BigInterval` | a float with guard bits and a bound on its error | itself, with 64 more bits |
//! | the others | itself | itself |

mod domain;
mod domains;
mod given;
mod interpreted;
mod machine;
mod ruler;
mod steps;

pub use domain::GridNumber;
pub use given::{Given, Operand};
pub use interpreted::{Interpreted, Program, ProgramSource};
pub use ruler::AxisKind;

pub use crate::number::Function;

/// Steps in order.
#[derive(Clone, Copy, Debug)]
pub struct Tape<'a> {
    /// The steps.
    pub steps: &'a [Step<'a>],
    /// The step that holds each result.
    pub results: &'a [usize],
    /// The axis along which the steps on every axis run.
    pub row_axis: usize,
    /// The side of a tile.
    pub tile: usize,
}

/// An operation, and the earlier steps that it reads.
#[derive(Clone, Copy, Debug)]
pub struct Step<'a>(pub Op<'a>, pub &'a [usize]);

/// What a step does. A truth value is the number 0 or 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Op<'a> {
    /// A fraction in decimal digits, such as `-3/10`.
    Constant(&'a str),
    /// π.
    Pi,
    /// The imaginary unit.
    Unit,
    /// A value that the user gave.
    Parameter(usize),
    /// Each point of an axis.
    Point(usize),
    /// The point of an axis at the corner of the tile.
    Start(usize),
    /// The step of an axis.
    Stride(usize),
    /// Arithmetic, which allocates nothing once its table is warm.
    Arithmetic(Arithmetic),
    /// A function of one operand or two.
    Call(Function),
    /// The second operand where the first holds, and the third elsewhere.
    Select,
    /// The user's function on the other operands, where the first is not false.
    User(usize),
    /// A chain along an axis, stepped by this operation, from its components.
    Chain(usize, Arithmetic),
    /// The sine of a circular wave chain along an axis, from its sine parts and then its cosine parts.
    Wave(usize),
    /// The cosine of the wave in the step before, which works out both.
    Cosine,
}

/// One of the four operations.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "each is the operation of its name")]
pub enum Arithmetic {
    Add,
    Sub,
    Mul,
    Div,
}
