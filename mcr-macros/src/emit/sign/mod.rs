//! A predicate's stages as one expression: the filter inline, and the rest behind it.

mod data;
mod filter;
mod known_call;
mod words;

use mcr_symbolic::graph::Node;
use mcr_symbolic::sign::Stages;
use mcr_symbolic::syntax::{HostValue, Predicate};
use proc_macro2::{Ident, Span, TokenStream};
use quote::ToTokens;

use super::host::reading;
use super::statements::{Statement, statements};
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

/// The statements that read the operands, the names that they give, and the doubles to pass on.
struct Operands {
    reads: TokenStream,
    doubles: Vec<Ident>,
    wholes: Vec<Ident>,
    used: Vec<TokenStream>,
}

fn operands(source: &Source, predicate: &Predicate) -> Operands {
    let (library, count): (TokenStream, usize) = (source.runtime(), predicate.parameters.len());
    let [doubles, wholes] =
        ["operand", "whole"].map(|name| Vec::from_iter((0..count).map(|index| numbered(name, index))));
    let read = |(value, (double, whole)): (&HostValue, (&Ident, &Ident))| {
        let read: TokenStream = reading(
            source,
            value,
            &if value.is_flag { code!(#library::read_flag) } else { code!(#library::sign::read) },
        );
        Statement::Let(
            code!((#double, #whole)),
            if value.is_flag { code!(#library::sign::read(&u8::from(#read))) } else { read },
        )
    };
    let (mut all, mut next, mut calls): (Vec<Statement>, usize, _) =
        (Vec::new(), 0, predicate.known_calls.iter().peekable());
    while next < count {
        let Some(call) = calls.next_if(|call| call.parameters.start == next) else {
            all.push(read((&predicate.parameters[next], (&doubles[next], &wholes[next]))));
            next += 1;
            continue;
        };
        let pairs: Vec<TokenStream> = call
            .parameters
            .clone()
            .map(|index| (&doubles[index], &wholes[index]))
            .map(|(double, whole)| code!((#double, #whole)))
            .collect();
        all.push(known_call::statement(source, call, &pairs));
        next = call.parameters.end;
    }
    let reads: TokenStream = statements(all);
    // An operand that only an unused `let` names is no error, whatever it is.
    let mut used: Vec<TokenStream> = vec![code!(0.0); count];
    for node in predicate.graph.nodes().reachable(&[predicate.root]) {
        if let Node::Parameter(index) | Node::Flag(index) = predicate.graph[node] {
            used[index] = doubles[index].to_token_stream();
        }
    }
    Operands { reads, doubles, wholes, used }
}

/// The expression for a formula that has no exact stages. Without the feature `mpfr` it is `error`.
pub(crate) fn on_reals(
    source: &Source,
    predicate: &Predicate,
    answer: Answer,
    error: &TokenStream,
) -> TokenStream {
    let (library, Operands { reads, wholes, used, .. }) = (source.runtime(), operands(source, predicate));
    let (formula, method): (TokenStream, TokenStream) = (
        data::formula(&library, predicate),
        if answer == Answer::Sign { code!(sign) } else { code!(try_sign) },
    );
    code!(#library::if_mpfr!({
        #reads
        { static FORMULA: #library::sign::Formula = #formula; FORMULA.#method(&[#(#used),*], &[#(#library::sign::whole(#wholes)),*]) }
    } else { #error }))
}

pub(crate) fn expression(
    source: &Source,
    predicate: &Predicate,
    stages: &Stages,
    answer: Answer,
) -> TokenStream {
    let library: TokenStream = source.runtime();
    let (runtime, count): (TokenStream, usize) = (code!(#library::sign), predicate.parameters.len());
    let Operands { reads, doubles, wholes, used } = operands(source, predicate);
    let data: TokenStream = data::predicate(&library, predicate, stages);
    // Pairs stay in registers, and six of them are as many arguments as clippy allows.
    let group: usize = if count <= 12 { 2 } else { count };
    let arguments: Vec<TokenStream> = used.chunks(group).map(|group| code!((#(#group,)*))).collect();
    let parameters = doubles.chunks(group).map(|group| {
        let types = group.iter().map(|_| code!(f64));
        code!((#(#group,)*): (#(#types,)*))
    });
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
    let later: TokenStream = code! {
        if true #(& #wholes.is_none())* { later(#(#arguments,)* const { &[const { ::core::option::Option::None }; #count] }) } else { later(#(#arguments,)* &[#(#runtime::whole(#wholes)),*]) }
    };
    let choice: TokenStream = match answer {
        Answer::Sign => code!(if is_certain { #filtered } else { #later }),
        Answer::Result => code!(if is_certain { ::core::result::Result::Ok(#filtered) } else { #later }),
        Answer::EachStage => code!((is_certain.then_some(#filtered), #later)),
    };
    // Items are not hygienic, so they stand in a block of their own, after the user's operands.
    code!({
        #reads
        {
            static PREDICATE: #runtime::Predicate = #data;

            #[inline(always)]
            fn in_words(operands: &[f64; #count]) -> ::core::option::Option<#runtime::Sign> {
                #in_words
            }

            #[cold]
            #[inline(never)]
            #[track_caller]
            fn later(#(#parameters,)* wholes: &[#runtime::Whole; #count]) -> #result {
                let operands: [f64; #count] = [#(#doubles),*];
                #rest
            }

            #filter
            #choice
        }
    })
}
