//! What the algebra and the runtime of `mcr` share. Depend on `mcr`, not on this crate: nothing here is stable.
//!
//! - [`function`]: the one table of functions, with their derivatives.
//! - [`program`]: the straight-line form in which a formula reaches an interpreter.
//! - [`plan`]: the terms in which the algebra tells each grid engine what to do.
//! - [`bareiss`]: elimination without fractions.

pub mod bareiss;
pub mod function;
pub mod known;
pub mod plan;
pub mod program;
