//! A predicate's stages as one expression: the filter inline, and the rest behind it.

mod data;
mod filter;
mod words;

use mcr_symbolic::sign::Stages;
use mcr_symbolic::syntax::Predicate;
use proc_macro2::{Ident, Span, TokenStream};

use super::host::reading;
use crate::source::Source;

/// What the expression gives.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Answer {
    /// The sign, or a panic.
    Sign,
    /// The sign, or an error.
    Result,
    /// What each stage says by itself.
    EachStage,
}

fn numbered(name: &str, index: usize) -> Ident {
    Ident::new(&format!("{name}_{index}"), Span::mixed_site())
}

pub(crate) fn expression(
    source: &Source,
    predicate: &Predicate,
    stages: &Stages,
    answer: Answer,
) -> TokenStream {
    let library: TokenStream = source.runtime();
    let (runtime, count): (TokenStream, usize) = (code!(#library::sign), predicate.parameters.len());
    let [doubles, wholes] =
        ["operand", "whole"].map(|name| Vec::from_iter((0..count).map(|index| numbered(name, index))));
    let reads = predicate.parameters.iter().map(|value| reading(source, value, &code!(#runtime::read)));
    let (data, is_used): (TokenStream, Vec<bool>) = data::predicate(&runtime, predicate, stages);
    // An operand that only an unused `let` names must not stop the stage on words.
    let used = doubles
        .iter()
        .zip(is_used)
        .map(|(double, is_used)| if is_used { code!(#double) } else { code!(0.0) });
    let (filter, in_words): (TokenStream, TokenStream) =
        (filter::statements(&stages.filter), words::body(&runtime, stages));
    let (filtered, all): (TokenStream, TokenStream) = (
        code!(if value > 0.0 { #runtime::Sign::Positive } else { #runtime::Sign::Negative }),
        code!(let operands: [f64; #count] = [#(#used),*];),
    );
    let (wrap, rest): (TokenStream, TokenStream) = match answer {
        Answer::Result => (code!(::core::result::Result::Ok), code!(try_sign)),
        _ => (TokenStream::new(), code!(sign)),
    };
    let choice: TokenStream = if answer == Answer::EachStage {
        code!(#all (is_certain.then_some(#filtered), in_words(&operands), PREDICATE.each_stage(&operands, &[#(#wholes),*])))
    } else {
        code! {
            if is_certain { #wrap(#filtered) } else {
                #all
                match in_words(&operands) {
                    ::core::option::Option::Some(sign) => #wrap(sign),
                    ::core::option::Option::None => PREDICATE.#rest(&operands, &[#(#wholes),*]),
                }
            }
        }
    };
    // Items are not hygienic, so they stand in a block of their own, after the user's operands.
    code!({
        #(let (#doubles, #wholes) = #reads;)*
        {
            static PREDICATE: #runtime::Predicate = #data;

            #[inline(never)]
            fn in_words(operands: &[f64; #count]) -> ::core::option::Option<#runtime::Sign> {
                #in_words
            }

            #filter
            #choice
        }
    })
}
