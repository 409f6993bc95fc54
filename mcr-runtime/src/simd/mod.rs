//! SIMD code, written once for every instruction set and for both floats.
//!
//! A [`Register`] has the operations of one instruction set, and [`Lanes`] wraps it in operators. `dispatch` picks the set at
//! run time. A *kernel* maps lanes to lanes, and `pass` runs one over a block of entries. The kernels are the [`operations`] of
//! interpreted arithmetic, and those of each [function](crate::function).

pub(crate) mod ahead;
mod dispatch;
mod float;
mod lanes;
pub(crate) mod maker;
pub mod operations;
pub mod pass;
pub mod ramp;
mod register;
#[cfg(target_arch = "x86_64")]
mod x86;

pub use dispatch::{InstructionSet, Vectorised};
pub use float::Float;
pub use lanes::{Lanes, Mask};
pub use register::{Pair, Register};

/// No loop handles more entries of any type at once.
pub const WIDEST: usize = widest::<f32>();

/// No loop handles more entries of `F` at once.
pub const fn widest<F>() -> usize {
    256 / size_of::<F>()
}
