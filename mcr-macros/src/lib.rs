//! The procedural macros of `mcr`: tokens in, tokens out. Depend on `mcr`, not on this crate.
//!
//! Each function-like one takes the path of `mcr` as its first token, so that it works when the crate is renamed.

/// `quote!` with temporaries that no name of the user's can meet.
macro_rules! code {
    ($($tokens:tt)*) => {
        quote::quote_spanned!(proc_macro2::Span::mixed_site() => $($tokens)*)
    };
}

mod attribute;
mod emit;
mod expand;
mod function;
mod source;

use emit::sign::Answer;
use proc_macro::TokenStream;

/// See `mcr::mcr_grid!`.
#[proc_macro]
pub fn grid(input: TokenStream) -> TokenStream {
    expand::grid(input.into()).into()
}

/// See `mcr::mcr_kernel!`.
#[proc_macro]
pub fn kernel(input: TokenStream) -> TokenStream {
    expand::kernel(input.into()).into()
}

/// See `mcr::mcr_explain!`.
#[proc_macro]
pub fn explain(input: TokenStream) -> TokenStream {
    expand::explain(input.into()).into()
}

/// See `mcr::differentiate`.
#[proc_macro_attribute]
pub fn differentiate(arguments: TokenStream, item: TokenStream) -> TokenStream {
    attribute::differentiate(arguments.into(), item.into()).into()
}

/// See `mcr::attr::derive`.
#[proc_macro_attribute]
pub fn derive_on_functions(arguments: TokenStream, item: TokenStream) -> TokenStream {
    attribute::derive(arguments.into(), item.into()).into()
}

/// See `mcr::exact_sign!`.
#[proc_macro]
pub fn exact_sign(input: TokenStream) -> TokenStream {
    expand::sign(input.into(), Answer::Sign).into()
}

/// See `mcr::try_exact_sign!`.
#[proc_macro]
pub fn try_exact_sign(input: TokenStream) -> TokenStream {
    expand::sign(input.into(), Answer::Result).into()
}

/// See `mcr::explain_sign!`.
#[proc_macro]
pub fn explain_sign(input: TokenStream) -> TokenStream {
    expand::explain_sign(input.into()).into()
}

/// See `mcr::mcr_solve!`.
#[proc_macro]
pub fn solve(input: TokenStream) -> TokenStream {
    expand::solve(input.into()).into()
}

/// What each stage of an exact sign says by itself, for tests.
#[proc_macro]
pub fn each_sign_stage(input: TokenStream) -> TokenStream {
    expand::sign(input.into(), Answer::EachStage).into()
}
