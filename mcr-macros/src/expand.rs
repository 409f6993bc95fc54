//! Each macro, from its input to its output.

use mcr_symbolic::plan::{Plan, plan};
use mcr_symbolic::syntax::{Task, parse};
use mcr_symbolic::tape::{Tapes, tapes};
use proc_macro2::TokenStream;

use crate::emit;
use crate::source::Source;

pub(crate) fn grid(input: TokenStream) -> TokenStream {
    with_task(input, |source, task| {
        let (runtime, kernel): (TokenStream, TokenStream) = (source.runtime(), planned(source, task));
        code!(#runtime::evaluate(#kernel))
    })
}

pub(crate) fn kernel(input: TokenStream) -> TokenStream {
    with_task(input, planned)
}

pub(crate) fn explain(input: TokenStream) -> TokenStream {
    with_task(input, |_, task| {
        let text: String = mcr_symbolic::explain::explain(task);
        code!(#text)
    })
}

fn planned(source: &Source, task: &mut Task) -> TokenStream {
    if task.number_type.is_float() {
        let plan: Plan = plan(task);
        emit::loops::kernel(source, task, &plan)
    } else {
        let tapes: Tapes = tapes(task);
        emit::tape::kernel(source, task, &tapes)
    }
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
