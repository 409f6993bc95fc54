//! A complex kernel that runs on doubles. It has a plan for each complexity of its parameters, and their types choose one.

use mcr_core::plan::generic::GenericPlan;
use mcr_symbolic::plan::float::plan;
use mcr_symbolic::plan::pairs::{Complexity, Paired, complexities, paired};
use mcr_symbolic::syntax::{NumberType, Task};
use proc_macro2::{Ident, Span, TokenStream};

use super::{float, generic};
use crate::emit::host;
use crate::source::Source;

/// The kernel of `task`, if it is complex and can run on doubles. The plan `careful` takes the points that those cannot.
pub(super) fn kernel(source: &Source, task: &mut Task, careful: &GenericPlan) -> Option<TokenStream> {
    (task.number_type == NumberType::Complex && task.functions.is_empty()).then_some(())?;
    let runtime: TokenStream = source.runtime();
    let names = |role: &str| {
        Vec::from_iter(
            (0..task.parameters.len())
                .map(|index| Ident::new(&format!("{role}_{index}"), Span::mixed_site())),
        )
    };
    let (givens, kinds): (Vec<Ident>, Vec<Ident>) = (names("given"), names("kind"));
    let (least, mut choice): (Vec<Option<Complexity>>, TokenStream) =
        (complexities(task), in_doubles(source, task, Complexity::Real)?);
    for complexity in [Complexity::Values, Complexity::Bounds] {
        let own = kinds
            .iter()
            .zip(&least)
            .filter(|&(_, &least)| least == Some(complexity))
            .map(|(kind, _)| code!(#kind));
        if let Some(kind) = own.reduce(|first, second| code!(#runtime::Kind::or(#first, #second))) {
            let other: TokenStream =
                in_doubles(source, task, complexity).unwrap_or(code!(::core::option::Option::None));
            choice = code!(#runtime::Kind::choose(#kind, || #choice, || #other));
        }
    }
    let readings = task.parameters.iter().enumerate().map(|(index, value)| {
        let (given, kind): (&Ident, &Ident) = (&givens[index], &kinds[index]);
        let reading: TokenStream = host::reading(
            source,
            value,
            &if value.is_flag { code!(#runtime::Given::flag) } else { code!(#runtime::read_kind) },
        );
        match least[index] {
            _ if value.is_flag => code!(let #given = #reading;),
            Some(_) => code!(let (#given, #kind) = #reading;),
            None => code!(let (#given, _) = #reading;),
        }
    });
    let (rank, components, careful): (usize, usize, TokenStream) =
        (task.axes.len(), task.components.len(), generic::plan(&runtime, careful));
    let number: TokenStream = code!(#runtime::Complex<::core::primitive::f64>);
    let element: TokenStream = if task.is_vector { code!([#number; #components]) } else { number };
    Some(code!({
        #(#readings)*
        #runtime::pairs::kernel::<#element, #rank>(const { &#careful }, ::std::vec![#(#givens),*], move |pairing| #choice)
    }))
}

/// An expression for the plan in doubles, which is `None` if an axis that it takes to be real is not.
fn in_doubles(source: &Source, task: &mut Task, complexity: Complexity) -> Option<TokenStream> {
    let Paired { mut task, complex_axes } = paired(task, complexity)?;
    let planned = plan(&mut task);
    let (runtime, compiled): (TokenStream, TokenStream) =
        (source.runtime(), float::of_pairs(source, &task, &planned));
    Some(
        code!(pairing.lines(#complex_axes).map(|lines| -> #runtime::pairs::InDoubles { ::std::boxed::Box::new(#compiled) })),
    )
}
