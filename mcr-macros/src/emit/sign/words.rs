//! The exact stage on integers of a few words.

use mcr_symbolic::graph::Operator;
use mcr_symbolic::sign::Stages;
use mcr_symbolic::sign::words::Step;
use proc_macro2::{Ident, Literal, TokenStream};

use super::numbered;

/// The body of a function of `operands`. It abstains on an error too, which a later stage then names.
pub(super) fn body(runtime: &TokenStream, stages: &Stages) -> TokenStream {
    let Some(words) = &stages.words else { return code!(::core::option::Option::None) };
    let statements = words.steps.iter().enumerate().map(|(place, (step, size))| {
        let (own, value): (Ident, TokenStream) = (numbered("w", place), value(runtime, step));
        code!(let #own: #runtime::Wide<#size> = #value;)
    });
    let checks = words.checks.iter().zip(&stages.ring.checks).map(|(&step, check)| {
        let step: Ident = numbered("w", step);
        if check.is_divisor { code!(!#step.sign().is_zero()) } else { code!(!#step.sign().is_negative()) }
    });
    let scaling: TokenStream = match words.has_unit {
        true => code!(let (wholes, unit) = #runtime::scaled_with_unit(operands)?;),
        false => code!(let wholes = #runtime::scaled(operands)?;),
    };
    let result: Ident = numbered("w", words.result);
    code!(#scaling #(#statements)* (true #(& #checks)*).then_some(#result.sign()))
}

fn value(runtime: &TokenStream, step: &Step) -> TokenStream {
    match step {
        Step::Operand(Some(index)) => code!(wholes[#index]),
        Step::Operand(None) => code!(unit),
        Step::Constant(whole) => {
            let whole: Literal = Literal::i128_suffixed(*whole);
            code!(#runtime::Wide::of(#whole))
        }
        Step::Apply(operator, operands) => {
            let method: TokenStream = match operator {
                Operator::Add => code!(plus),
                Operator::Sub => code!(minus),
                Operator::Mul => code!(times),
                Operator::Neg => code!(negated),
                Operator::Select => code!(select),
                _ => code!(signum),
            };
            let (first, others) =
                (numbered("w", operands[0]), operands[1..].iter().map(|&step| numbered("w", step)));
            code!(#first.#method(#(#others),*))
        }
    }
}
