//! The user's values and functions, which both back ends read alike.

use mcr_symbolic::syntax::{Callee, HostValue};
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote_spanned;

use crate::source::Source;

/// `value`, passed by reference to the function `read`.
pub(super) fn reading(source: &Source, value: &HostValue, read: &TokenStream) -> TokenStream {
    let expression: TokenStream = source.rust(value.tokens.clone());
    // With the user's span on the argument, a value of the wrong type is underlined.
    let value: Ident = Ident::new("value", source.span(value.tokens.start));
    code!(match &(#expression) { #value => #read(#value) })
}

/// A closure of `number`s. It borrows what it calls, so a plain function leaves the kernel free of any lifetime.
/// With `converts`, the function may return anything that converts to a number.
pub(super) fn function(
    source: &Source,
    callee: &Callee,
    number: &TokenStream,
    converts: bool,
) -> TokenStream {
    // This span reports errors at the user's token, and resolves names as ours.
    let span: Span = Span::mixed_site().located_at(source.span(callee.tokens.start));
    let arguments: Vec<Ident> =
        (0..callee.arity).map(|place| Ident::new(&format!("argument_{place}"), span)).collect();
    let path: TokenStream = source.rust(callee.tokens.clone());
    let call: TokenStream = match arguments.split_first().filter(|_| callee.is_method) {
        Some((receiver, others)) => quote_spanned!(span => #receiver.#path(#(#others),*)),
        None => quote_spanned!(span => #path(#(#arguments),*)),
    };
    let call: TokenStream = if converts { code!(::core::convert::Into::into(#call)) } else { call };
    code!(|#(#arguments: #number),*| -> #number { let result: #number = #call; result })
}
