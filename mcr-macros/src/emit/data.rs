//! Values of `mcr-core`'s types, as the constant expressions that make them again.

use mcr_core::plan::float::{Instruction, ProofStep, VectorCall};
use mcr_core::program::{Op, Program, Step};
use proc_macro2::{Literal, TokenStream};

/// A variant that holds only numbers, without the path of its enum.
pub(super) fn variant(value: impl std::fmt::Debug) -> TokenStream {
    format!("{value:?}").parse().unwrap_or_default()
}

/// A constant `List`.
pub(super) fn list(
    runtime: &TokenStream,
    items: impl IntoIterator<Item = impl quote::ToTokens>,
) -> TokenStream {
    let items = items.into_iter();
    code!(#runtime::List::Borrowed(&[#(#items),*]))
}

pub(super) fn program<C: Clone>(
    runtime: &TokenStream,
    program: &Program<C>,
    constant: impl Fn(&C) -> TokenStream,
) -> TokenStream {
    let place = |&place: &u32| Literal::u32_unsuffixed(place);
    let step = |Step(op, operands): &Step| {
        let (op, operands): (TokenStream, _) = (self::op(*op), operands.iter().map(place));
        code!(Step(Op::#op, [#(#operands),*]))
    };
    let (steps, constants) = (
        list(runtime, program.steps.iter().map(step)),
        list(runtime, program.constants.iter().map(constant)),
    );
    let [lists, results] =
        [&program.lists, &program.results].map(|places| list(runtime, places.iter().map(place)));
    code!({
        use #runtime::steps::*;
        #runtime::Program { steps: #steps, lists: #lists, constants: #constants, results: #results }
    })
}

fn op(op: Op) -> TokenStream {
    match op {
        Op::Call(function) => variant(format_args!("Call(Function::{function:?})")),
        Op::Compare(comparison) => variant(format_args!("Compare(Comparison::{comparison:?})")),
        Op::Chain(axis, kind) => variant(format_args!("Chain({axis}, ChainKind::{kind:?})")),
        _ => variant(op),
    }
}

pub(super) fn vector_call(runtime: &TokenStream, call: VectorCall) -> TokenStream {
    let own: TokenStream = variant(call);
    match call {
        VectorCall::Of(function)
        | VectorCall::OfSum(function)
        | VectorCall::High(function)
        | VectorCall::Low(function) => {
            let (name, function) = (own.into_iter().next(), variant(function));
            code!(#runtime::VectorCall::#name(#runtime::Function::#function))
        }
        VectorCall::Power | VectorCall::FixedPower | VectorCall::SinCos => code!(#runtime::VectorCall::#own),
    }
}

pub(super) fn proof_step(runtime: &TokenStream, step: ProofStep) -> TokenStream {
    let ProofStep::Apply(instruction, operands) = step else {
        let step: TokenStream = variant(step);
        return code!(#runtime::ProofStep::#step);
    };
    let instruction: TokenStream = match instruction {
        Instruction::Vector(call) => {
            let call: TokenStream = vector_call(runtime, call);
            code!(Vector(#call))
        }
        Instruction::Compare(comparison) => {
            let comparison: TokenStream = variant(comparison);
            code!(Compare(#runtime::Comparison::#comparison))
        }
        _ => variant(instruction),
    };
    code!(#runtime::ProofStep::Apply(#runtime::Instruction::#instruction, [#(#operands),*]))
}
