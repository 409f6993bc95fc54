//! `#[differentiate(…)]` and `#[derive(…)]`. The function itself is passed on as it came, less its `#[constant]` marks.

use mcr_symbolic::limits::{EXPRESSION_TOKENS, NESTING};
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use syn::{Error, ItemFn};

use crate::emit;
use crate::function::fault;
use crate::function::read::{self, Body};
use crate::function::signature::Signature;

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

/// The function and its derivatives. `library` is the path of `mcr`.
fn expand(library: &TokenStream, item: TokenStream) -> TokenStream {
    let mut output: TokenStream = item.clone().into_iter().map(without_marks).collect();
    output.extend(derivatives(library, item).unwrap_or_else(Error::into_compile_error));
    output
}

fn derivatives(library: &TokenStream, item: TokenStream) -> syn::Result<TokenStream> {
    check_depth(&item)?;
    let function: ItemFn = syn::parse2(item.clone()).map_err(|_| {
        fault(
            &item,
            "only a function with a body can be differentiated",
            "put the attribute on a `fn`, outside any `impl` or `trait`",
        )
    })?;
    let signature: Signature<'_> = Signature::read(&function)?;
    // After an error the interface is still there, so that its uses raise no more.
    let (body, error): (Body, TokenStream) = match read::body(library, &signature) {
        Ok(body) => (body, TokenStream::new()),
        Err(error) => (Body::stub(&signature), error.into_compile_error()),
    };
    let items: TokenStream = emit::derivatives::items(library, &signature, body);
    Ok(code!(#error #items))
}

/// Removes `#[constant]` from a list of parameters.
fn without_marks(tree: TokenTree) -> TokenTree {
    let TokenTree::Group(group) = &tree else { return tree };
    if group.delimiter() != Delimiter::Parenthesis {
        return tree;
    }
    let mut kept: Vec<TokenTree> = Vec::new();
    for inner in group.stream() {
        let is_mark: bool =
            matches!(&inner, TokenTree::Group(mark) if mark.stream().to_string() == "constant");
        if !(is_mark
            && kept.pop_if(|last| matches!(last, TokenTree::Punct(hash) if hash.as_char() == '#')).is_some())
        {
            kept.push(inner);
        }
    }
    let mut parameters: Group = Group::new(Delimiter::Parenthesis, kept.into_iter().collect());
    parameters.set_span(group.span());
    parameters.into()
}

/// `syn` recurses on brackets and on chains of operators, so both are counted first.
fn check_depth(item: &TokenStream) -> syn::Result<()> {
    let mut pending: Vec<(TokenStream, usize, usize)> = vec![(item.clone(), 0, 0)];
    while let Some((tokens, depth, outer)) = pending.pop() {
        let mut run: usize = outer;
        for tree in tokens {
            run = if matches!(&tree, TokenTree::Punct(end) if matches!(end.as_char(), ';' | ',')) {
                outer
            } else {
                run + 1
            };
            let message: String = match &tree {
                _ if run > EXPRESSION_TOKENS => {
                    format!("this expression is past the limit of {EXPRESSION_TOKENS} tokens")
                }
                // The body's own braces do not count.
                TokenTree::Group(_) if depth > NESTING => {
                    format!("this is nested past the limit of {NESTING} levels")
                }
                TokenTree::Group(group) => {
                    pending.push((group.stream(), depth + 1, run));
                    continue;
                }
                _ => continue,
            };
            return Err(fault(&tree, message, "name its parts with `let`"));
        }
    }
    Ok(())
}
