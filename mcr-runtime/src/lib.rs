//! What code expanded by the `mcr` macros calls. Depend on `mcr`, not on this crate: only what
//! `mcr` re-exports and documents is stable.
//!
//! Each folder imports only from those before it:
//!
//! - [`simd`]: lanes, run-time dispatch and the loop of a kernel.
//! - `enclosure`: interval arithmetic over any type of bound.
//! - [`number`]: the number types.
//! - [`function`]: every form of each function.
//! - `real` has the exact real numbers, and [`sign`] the later stages of an exact sign.
//! - [`linear`]: what stands behind the generic path of a linear system.
//! - [`derivative`]: what differentiated functions call. `solve` has the solvers that take them.
//! - [`grid`]: axes, kernels and grids, as users see them.
//! - [`engine`]: the two ways to fill a grid.

pub use {num_bigint, num_complex, num_rational};

pub mod derivative;
mod enclosure;
pub mod engine;
mod error;
pub mod function;
pub mod grid;
pub mod linear;
pub mod math;
pub mod number;
#[cfg(feature = "mpfr")]
pub mod real;
pub mod sign;
pub mod simd;
#[cfg(feature = "solve")]
pub mod solve;
