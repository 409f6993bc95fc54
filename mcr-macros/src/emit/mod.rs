//! The Rust back ends.

mod data;
pub(crate) mod derivatives;
pub(crate) mod grid;
mod host;
pub(crate) mod linear;
mod literal;
pub(crate) mod sign;
mod statements;
