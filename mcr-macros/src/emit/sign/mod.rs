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
    let filtered: TokenStream =
        code!(if value.is_sign_positive() { #runtime::Sign::Positive } else { #runtime::Sign::Negative });
    let (sign, stage): (TokenStream, TokenStream) =
        (code!(#runtime::Sign), code!(::core::result::Result<#runtime::Sign, #runtime::SignError>));
    let (result, rest): (TokenStream, TokenStream) = match answer {
        Answer::Sign => (
            sign,
            code!(match in_words(&operands) {
                ::core::option::Option::Some(sign) => sign,
                _ => PREDICATE.sign(&operands, wholes),
            }),
        ),
        Answer::Result => (
            stage,
            code!(
                in_words(&operands)
                    .map_or_else(|| PREDICATE.try_sign(&operands, wholes), ::core::result::Result::Ok)
            ),
        ),
        Answer::EachStage => (
            code!((::core::option::Option<#sign>, [::core::option::Option<#stage>; 3])),
            code!((in_words(&operands), PREDICATE.each_stage(&operands, wholes))),
        ),
    };
    // For floats the optimiser keeps only the constant array.
    let later: TokenStream = code!({
        let wholes: [#runtime::Whole; #count] = [#(#wholes),*];
        later(#(#used,)* if true #(& #wholes.is_none())* { &[::core::option::Option::None; #count] } else { &wholes })
    });
    let choice: TokenStream = match answer {
        Answer::Sign => code!(if is_certain { #filtered } else { #later }),
        Answer::Result => code!(if is_certain { ::core::result::Result::Ok(#filtered) } else { #later }),
        Answer::EachStage => code!((is_certain.then_some(#filtered), #later)),
    };
    // Items are not hygienic, so they stand in a block of their own, after the user's operands. The doubles are passed one
    // by one, so that they stay in registers.
    code!({
        #(let (#doubles, #wholes) = #reads;)*
        {
            static PREDICATE: #runtime::Predicate = #data;

            #[inline(always)]
            fn in_words(operands: &[f64; #count]) -> ::core::option::Option<#runtime::Sign> {
                #in_words
            }

            #[cold]
            #[inline(never)]
            #[track_caller]
            fn later(#(#doubles: f64,)* wholes: &[#runtime::Whole; #count]) -> #result {
                let operands: [f64; #count] = [#(#doubles),*];
                #rest
            }

            #filter
            #choice
        }
    })
}
