//! A generic plan as constant data, for the runtime to interpret.

use mcr_core::plan::generic::{AxisKind, GenericPlan, Tiled};
use mcr_symbolic::syntax::{NumberType, Task};
use proc_macro2::{Ident, Span, TokenStream};

use crate::emit::data::{list, program};
use crate::emit::host;
use crate::source::Source;

pub(crate) fn kernel(source: &Source, task: &Task, plan: &GenericPlan) -> TokenStream {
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
    let plan: TokenStream = self::plan(&runtime, plan);
    let kernel: TokenStream = code!({
        let givens = ::std::vec![#(#givens),*];
        let functions = (#(#closures,)*);
        #runtime::Interpreted::<#number, _>::kernel::<#element, #rank>(const { &#plan }, givens, move |function, arguments| {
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

pub(super) fn plan(
    runtime: &TokenStream,
    GenericPlan { axes, constants, plain, fast, relative }: &GenericPlan,
) -> TokenStream {
    let axis = |AxisKind { name, closed, by_count, parameters }: &AxisKind| {
        let parameters: TokenStream = list(runtime, parameters.iter());
        code!(#runtime::AxisKind { name: #runtime::Text::Borrowed(#name), closed: #closed, by_count: #by_count, parameters: #parameters })
    };
    let [constants, plain] = [constants, plain].map(|own| tiled(runtime, own));
    let (axes, relative): (TokenStream, TokenStream) =
        (list(runtime, axes.iter().map(axis)), list(runtime, relative.iter()));
    let fast: TokenStream = fast.as_ref().map_or(code!(None), |(fast, guard)| {
        let fast: TokenStream = tiled(runtime, fast);
        code!(Some((#fast, #guard)))
    });
    code!(#runtime::GenericPlan { axes: #axes, constants: #constants, plain: #plain, fast: ::core::option::Option::#fast, relative: #relative })
}

fn tiled(runtime: &TokenStream, Tiled { program: own, row_axis, tile }: &Tiled) -> TokenStream {
    let own: TokenStream = program(runtime, own, |text| code!(#runtime::Text::Borrowed(#text)));
    code!(#runtime::Tiled { program: #own, row_axis: #row_axis, tile: #tile })
}
