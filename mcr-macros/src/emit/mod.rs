//! The Rust back ends.

pub(crate) mod derivatives;
mod host;
pub(crate) mod linear;
mod literal;
pub(crate) mod loops;
pub(crate) mod narrow;
pub(crate) mod sign;
mod statements;
pub(crate) mod tape;
