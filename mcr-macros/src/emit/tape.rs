//! The back end for every type but the machine's floats: tapes as constant data, for the runtime to interpret.

use mcr_symbolic::graph::ChainKind;
use mcr_symbolic::syntax::{NumberType, Spacing, Task};
use mcr_symbolic::tape::{Op, Step, Tape, Tapes};
use proc_macro2::{Ident, Span, TokenStream};

use super::host::{self, variant_name};
use crate::source::Source;

pub(crate) fn kernel(source: &Source, task: &Task, tapes: &Tapes) -> TokenStream {
    let runtime: TokenStream = source.runtime();
    let name: Ident = Ident::new(task.number_type.name(), Span::mixed_site());
    let number: TokenStream = match task.number_type {
        NumberType::I64 | NumberType::I128 => code!(::core::primitive::#name),
        NumberType::Complex => code!(#runtime::Complex<::core::primitive::f64>),
        _ => code!(#runtime::#name),
    };
    let (rank, components): (usize, usize) = (task.axes.len(), task.components.len());
    let element: TokenStream = if task.is_vector { code!([#number; #components]) } else { number.clone() };
    let givens = task.parameters.iter().map(|value| {
        host::reading(
            source,
            value,
            &if value.is_flag {
                code!(#runtime::Given::flag)
            } else {
                code!(#runtime::Given::read::<#number, _>)
            },
        )
    });
    let closures = task
        .functions
        .iter()
        .map(|callee| host::function(source, callee, &number, task.number_type == NumberType::Complex));
    let calls = task.functions.iter().enumerate().map(|(index, callee)| {
        let (field, places) = (proc_macro2::Literal::usize_unsuffixed(index), 0..callee.arity);
        code!(#index => (functions.#field)(#(::core::clone::Clone::clone(&arguments[#places])),*),)
    });
    let program: TokenStream = program(&runtime, task, tapes);
    let kernel: TokenStream = code!({
        let givens = ::std::vec![#(#givens),*];
        let functions = (#(#closures,)*);
        #runtime::Interpreted::<#number, _>::kernel::<#element, #rank>(const { &#program }, givens, move |function, arguments| {
            match function {
                #(#calls)*
                _ => ::core::unreachable!(),
            }
        })
    });
    let type_name: &str = task.number_type.name();
    let missing: String =
        format!("`{type_name}` needs the feature `mpfr`\nhelp: run `cargo add mcr --features mpfr`");
    if task.precision.is_some() {
        code!(#runtime::if_mpfr!({ #kernel } else { ::core::compile_error!(#missing) }))
    } else {
        kernel
    }
}

fn program(runtime: &TokenStream, task: &Task, tapes: &Tapes) -> TokenStream {
    let axes = task.axes.iter().zip(&task.names.axes).map(|(axis, name)| {
        let (closed, by_count): (bool, bool) = (axis.closed, matches!(axis.spacing, Spacing::Points(_)));
        let parameters: Vec<usize> = axis.parameters(&task.graph);
        code!(#runtime::AxisKind { name: #name, closed: #closed, by_count: #by_count, parameters: &[#(#parameters),*] })
    });
    let (constants, plain, relative) =
        (tape(runtime, &tapes.constants), tape(runtime, &tapes.plain), &tapes.relative);
    let fast: TokenStream = tapes.fast.as_ref().map_or(code!(None), |fast| {
        let (guard, fast): (u32, TokenStream) = (fast.guard_bits(), tape(runtime, fast));
        code!(Some((#fast, #guard)))
    });
    code!(#runtime::Program {
        axes: &[#(#axes),*],
        constants: #constants,
        plain: #plain,
        fast: ::core::option::Option::#fast,
        relative: &[#(#relative),*],
    })
}

fn tape(runtime: &TokenStream, Tape { steps, results, row_axis, tile }: &Tape) -> TokenStream {
    let steps = steps.iter().map(|Step { op, operands, .. }| {
        let op: TokenStream = operation(runtime, op);
        code!(#runtime::Step(#runtime::Op::#op, &[#(#operands),*]))
    });
    code!(#runtime::Tape { steps: &[#(#steps),*], results: &[#(#results),*], row_axis: #row_axis, tile: #tile })
}

fn operation(runtime: &TokenStream, op: &Op) -> TokenStream {
    let call = |function: Ident| code!(Call(#runtime::Function::#function));
    match op {
        Op::Constant(value) => {
            let text: String = value.to_string();
            code!(Constant(#text))
        }
        Op::Pi | Op::Unit | Op::Select | Op::Cosine => {
            let name: Ident = variant_name(op);
            code!(#name)
        }
        Op::Parameter(index) => code!(Parameter(#index)),
        Op::Point(axis) => code!(Point(#axis)),
        Op::Start(axis) => code!(Start(#axis)),
        Op::Stride(axis) => code!(Stride(#axis)),
        Op::Add | Op::Sub | Op::Mul | Op::Div => {
            let name: Ident = variant_name(op);
            code!(Arithmetic(#runtime::Arithmetic::#name))
        }
        Op::Pow => call(variant_name(op)),
        Op::Call(function) => call(variant_name(function)),
        Op::Compare(comparison) => call(variant_name(comparison)),
        Op::User(index) => code!(User(#index)),
        Op::Chain(axis, ChainKind::Sum) => code!(Chain(#axis, #runtime::Arithmetic::Add)),
        Op::Chain(axis, ChainKind::Product) => code!(Chain(#axis, #runtime::Arithmetic::Mul)),
        Op::Wave(axis) => code!(Wave(#axis)),
    }
}
