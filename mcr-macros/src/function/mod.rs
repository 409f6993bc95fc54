//! `#[differentiate]`: a Rust function, read into a routine.
//!
//! [`signature`] sorts the parameters into variables and constants, and
//! [`read`] runs the body on symbols.

pub(crate) mod read;
pub(crate) mod shape;
pub(crate) mod signature;

use quote::ToTokens;
use syn::Error;

/// An error on the tokens `at`, with what to write.
pub(crate) fn fault(
    at: &dyn ToTokens,
    message: impl std::fmt::Display,
    hint: impl std::fmt::Display,
) -> Error {
    Error::new_spanned(at, format!("{message}\nhelp: {hint}"))
}
