//! The exact stage on integers of a few words.

use mcr_core::program::{Op, Place, Program, Step};
use mcr_symbolic::sign::Stages;
use proc_macro2::{Ident, Literal, TokenStream};

use super::numbered;

/// The body of a function of `operands`. It abstains on an error too, which a later stage then names.
pub(super) fn body(runtime: &TokenStream, stages: &Stages) -> TokenStream {
    let Some(words) = &stages.words else { return code!(::core::option::Option::None) };
    let statements = words.program.steps.iter().zip(&words.sizes).enumerate().map(|(place, (step, size))| {
        let (own, value): (Ident, TokenStream) = (numbered("w", place), value(runtime, &words.program, step));
        code!(let #own: #runtime::Wide<#size> = #value;)
    });
    let checks = words.program.results.iter().zip(&stages.ring.checks).map(|(&step, check)| {
        let step: Ident = name(step);
        if check.is_divisor { code!(!#step.sign().is_zero()) } else { code!(!#step.sign().is_negative()) }
    });
    let scaling: TokenStream = match words.has_unit {
        true => code!(let (wholes, unit) = #runtime::scaled_with_unit(operands)?;),
        false => code!(let wholes = #runtime::scaled(operands)?;),
    };
    let result: Ident = name(words.program.results[stages.ring.checks.len()]);
    code!(#scaling #(#statements)* (true #(& #checks)*).then_some(#result.sign()))
}

fn name(step: Place) -> Ident {
    numbered("w", step as usize)
}

fn value(runtime: &TokenStream, program: &Program<i128>, step: &Step) -> TokenStream {
    let method: TokenStream = match step.0 {
        Op::Parameter(index) => {
            let index: usize = index as usize;
            return code!(wholes[#index]);
        }
        Op::One => return code!(unit),
        Op::Constant(index) => {
            let whole: Literal = Literal::i128_suffixed(program.constants[index as usize]);
            return code!(#runtime::Wide::of(#whole));
        }
        Op::Add => code!(plus),
        Op::Sub => code!(minus),
        Op::Mul => code!(times),
        Op::Neg => code!(negated),
        Op::Select => code!(select),
        _ => code!(signum),
    };
    let (first, others) = (name(step.1[0]), program.operands(step)[1..].iter().copied().map(name));
    code!(#first.#method(#(#others),*))
}
