//! The Rust back ends: a plan as an expression that builds a kernel.

mod host;
pub(crate) mod loops;
pub(crate) mod tape;
