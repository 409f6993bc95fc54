//! What code expanded by the `mcr` macros calls. Depend on `mcr`, not on this crate: only what
//! `mcr` re-exports and documents is stable.
//!
//! - [`number`]: the number types of a grid, and the functions that `std` lacks.
//! - [`grid`]: axes, kernels and grids, as users see them.
//! - [`tiles`]: runs a plan for floats over a window, a cache-sized tile at a time.
//! - [`tape`]: runs the plan of every other number type.
//! - [`derivative`]: what differentiated functions call. `solve` has the solvers that take them.
//! - [`sign`]: the later stages of an exact sign. `real` has the exact real numbers.
//! - [`linear`]: what stands behind the generic path of a linear system.
//! - [`simd`]: lanes, run-time dispatch and vector functions.

pub use {num_bigint, num_complex, num_rational};

pub mod derivative;
pub mod grid;
pub mod linear;
pub mod number;
#[cfg(feature = "mpfr")]
pub mod real;
pub mod sign;
pub mod simd;
#[cfg(feature = "solve")]
pub mod solve;
pub mod tape;
pub mod tiles;
