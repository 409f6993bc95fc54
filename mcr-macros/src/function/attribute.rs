//! The arguments of `#[differentiate(…)]` and `#[derive(…)]`.

use proc_macro2::{TokenStream, TokenTree};

use super::{expand, fault};

pub(crate) fn differentiate(arguments: TokenStream, item: TokenStream) -> TokenStream {
    with_options(&list(arguments), item)
}

/// Anything but a function goes to the built-in `derive`.
pub(crate) fn derive(arguments: TokenStream, item: TokenStream) -> TokenStream {
    let (ours, others): (Vec<Vec<TokenTree>>, Vec<Vec<TokenTree>>) = list(arguments.clone())
        .into_iter()
        .partition(|path| path.last().is_some_and(|name| name.to_string() == "Differentiate"));
    if ours.is_empty() {
        return code!(#[::core::prelude::v1::derive(#arguments)] #item);
    }
    with_options(&others, item)
}

fn with_options(options: &[Vec<TokenTree>], item: TokenStream) -> TokenStream {
    let (mut library, mut errors): (TokenStream, TokenStream) = (code!(::mcr), TokenStream::new());
    for option in options {
        match option.as_slice() {
            [key, equals, path @ ..]
                if key.to_string() == "crate" && equals.to_string() == "=" && !path.is_empty() =>
            {
                library = path.iter().cloned().collect();
            }
            _ => errors.extend(
                fault(
                    &code!(#(#option)*),
                    "this is no option of a differentiated function",
                    "the one option is `crate = path`",
                )
                .into_compile_error(),
            ),
        }
    }
    errors.extend(expand(&library, item));
    errors
}

fn list(arguments: TokenStream) -> Vec<Vec<TokenTree>> {
    let trees: Vec<TokenTree> = arguments.into_iter().collect();
    let is_comma = |tree: &TokenTree| matches!(tree, TokenTree::Punct(comma) if comma.as_char() == ',');
    trees.split(is_comma).filter(|entry| !entry.is_empty()).map(<[TokenTree]>::to_vec).collect()
}
