//! Each macro, from its input to its output.

use mcr_symbolic::sign::{PastLimit, Stages, stages};
use mcr_symbolic::syntax::{Predicate, SyntaxError, Task, parse, parse_predicate, parse_system};
use proc_macro2::TokenStream;

use crate::emit;
use crate::emit::sign::Answer;
use crate::source::Source;

pub(crate) fn grid(input: TokenStream) -> TokenStream {
    with_task(input, |source, task| {
        let (runtime, kernel): (TokenStream, TokenStream) =
            (source.runtime(), emit::grid::kernel(source, task));
        code!(#runtime::evaluate(#kernel))
    })
}

pub(crate) fn kernel(input: TokenStream) -> TokenStream {
    with_task(input, emit::grid::kernel)
}

pub(crate) fn explain(input: TokenStream) -> TokenStream {
    with_task(input, |_, task| {
        let text: String = mcr_symbolic::explain::explain(task);
        code!(#text)
    })
}

pub(crate) fn sign(input: TokenStream, answer: Answer) -> TokenStream {
    with_predicate(input, |source, predicate, stages| match stages {
        Ok(stages) => emit::sign::expression(source, predicate, &stages, answer),
        Err(error) => emit::sign::on_reals(source, predicate, answer, &source.compile_error(&error)),
    })
}

pub(crate) fn explain_sign(input: TokenStream) -> TokenStream {
    with_predicate(input, |_, predicate, stages| {
        let text: String = match stages {
            Ok(stages) => mcr_symbolic::sign::explain(predicate, &stages),
            Err(error) => format!("{}\nstages      intervals of doubles, then Real\n", error.message),
        } + &mcr_symbolic::sign::explain_operands(predicate);
        code!(#text)
    })
}

pub(crate) fn solve(input: TokenStream) -> TokenStream {
    let source: Source = Source::new(input);
    match parse_system(source.tokens()) {
        Ok(system) => emit::linear::expression(&source, system),
        Err(error) => source.compile_error(&error),
    }
}

/// `expand` gets the exact stages, or why only `Real` can take the formula.
fn with_predicate(
    input: TokenStream,
    expand: impl FnOnce(&Source, &Predicate, Result<Stages, SyntaxError>) -> TokenStream,
) -> TokenStream {
    const HINT: &str = "run `cargo add mcr --features mpfr`";
    let source: Source = Source::new(input);
    let mut predicate: Predicate = match parse_predicate(source.tokens()) {
        Ok(predicate) => predicate,
        Err(error) => return source.compile_error(&error),
    };
    let on_all = |PastLimit { message, hint }| {
        SyntaxError::new(
            0..source.tokens().len(),
            format!("{message}, so it needs the feature `mpfr`"),
            format!("{HINT}, or {hint}"),
        )
    };
    let stages: Result<Stages, SyntaxError> = match predicate.inexact.clone() {
        Some((what, at)) => {
            Err(SyntaxError::new(at, format!("an exact sign with {what} needs the feature `mpfr`"), HINT))
        }
        None => stages(&mut predicate).map_err(on_all),
    };
    expand(&source, &predicate, stages)
}

fn with_task(input: TokenStream, expand: impl FnOnce(&Source, &mut Task) -> TokenStream) -> TokenStream {
    let source: Source = Source::new(input);
    match parse(source.tokens()) {
        Ok(mut task) => expand(&source, &mut task),
        Err(error) => source.compile_error(&error),
    }
}

#[cfg(test)]
mod tests {
    fn pretty(task: &str) -> String {
        let expansion = super::kernel(format!("mcr {task}").parse().unwrap());
        prettyplease::unparse(&syn::parse2(code!(fn expansion() #expansion)).unwrap())
    }

    #[test]
    fn a_hoisted_product() {
        insta::assert_snapshot!(pretty("f(x, y) = a*sin(y)*g(x); x in 0..1 step h; y in 0..=1 points 9"));
    }
}
