//! The operands of a method that may have an exact meaning.

use mcr_symbolic::syntax::{HostValue, KnownCall, Leaf, Tokens};
use proc_macro2::{Ident, TokenStream};

use super::numbered;
use crate::emit::data::variant;
use crate::emit::host::reading;
use crate::emit::statements::Statement;
use crate::source::Source;

/// Binds the patterns `pairs` to the entries of the leaves and to Rust's result, of which only one is worked out.
///
/// The types come from code that never runs, so the user's call stays as it was written, whatever it moves or borrows.
pub(super) fn statement(source: &Source, call: &KnownCall, pairs: &[TokenStream]) -> Statement {
    let (library, KnownCall { leaves, width, .. }): (TokenStream, &KnownCall) = (source.runtime(), call);
    let (known, method): (TokenStream, TokenStream) = (code!(#library::sign::known), variant(call.method));
    let tags: Vec<Ident> = (0..leaves.len()).map(|place| numbered("type_of", place)).collect();
    let typed = |(leaf, tag): (&Leaf, &Ident)| -> TokenStream {
        let value: TokenStream = source.rust(leaf.tokens.clone());
        if leaf.is_receiver { code!(#tag.of(&(#value))) } else { code!(&#tag.pass(#value)) }
    };
    let receivers = leaves.iter().zip(&tags).filter(|(leaf, _)| leaf.is_receiver).map(typed);
    let arguments: Vec<(Tokens, TokenStream)> =
        (leaves.iter().zip(&tags).filter(|(leaf, _)| !leaf.is_receiver))
            .map(|(leaf, tag)| (leaf.tokens.clone(), source.rust(leaf.tokens.clone()), tag))
            .map(|(tokens, value, tag)| (tokens, code!(#tag.pass(#value))))
            .collect();
    let (probe, values) =
        (source.rust_with(call.tokens.clone(), &arguments), leaves.iter().zip(&tags).map(typed));
    let by_rust: TokenStream = reading(
        source,
        &HostValue { tokens: call.tokens.clone(), is_flag: false },
        &code!(#library::sign::read),
    );
    let (entries, count) =
        (pairs[..pairs.len() - 1].chunks(*width).map(|leaf| code!([#(#leaf),*])), leaves.len());
    let (result, are_terms) = (&pairs[pairs.len() - 1], leaves.iter().map(|leaf| leaf.is_term));
    let value: TokenStream = code!({
        #[allow(unused_imports)]
        use #known::{Indexed as _, Opaque as _};
        #(let #tags = #known::Tag::new();)*
        #(if false { let _ = #receivers; #known::never() })*
        if false { let _ = #probe; #known::never() }
        if #known::is_exact(#known::KnownMethod::#method, #width, &[#((&#tags).kind().as_term(#are_terms)),*]) {
            ([#((&#tags).entries::<#width>(#values)),*], (0.0, ::core::option::Option::None))
        } else {
            ([[#known::ZERO; #width]; #count], #by_rust)
        }
    });
    Statement::Let(code!(([#(#entries),*], #result)), value)
}
