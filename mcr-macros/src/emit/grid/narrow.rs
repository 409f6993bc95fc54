//! The clause `into`: a kernel around that of either back end.

use mcr_symbolic::syntax::{NarrowType, Task};
use proc_macro2::{Ident, Span, TokenStream};

use crate::source::Source;

/// The kernel `wide`, with its values rounded if the task asks for that. A complex value becomes a double on its way to another real type.
pub(crate) fn kernel(source: &Source, task: &Task, wide: TokenStream) -> TokenStream {
    let runtime: TokenStream = source.runtime();
    let narrowed = |wide: TokenStream, narrow_type: NarrowType| {
        let number: TokenStream = match narrow_type {
            NarrowType::ComplexF32 => code!(#runtime::Complex<::core::primitive::f32>),
            NarrowType::F64 | NarrowType::F32 | NarrowType::U8 | NarrowType::U16 | NarrowType::I16 => {
                let name: Ident = Ident::new(narrow_type.name(), Span::mixed_site());
                code!(::core::primitive::#name)
            }
        };
        let (rank, components): (usize, usize) = (task.axes.len(), task.components.len());
        let element: TokenStream = if task.is_vector { code!([#number; #components]) } else { number };
        code!(#runtime::Narrowed::kernel::<#element, #rank>(#wide))
    };
    let first: Option<NarrowType> = task.takes_real_parts().then_some(NarrowType::F64);
    first.into_iter().chain(task.narrow_type.filter(|&last| last != NarrowType::F64)).fold(wide, narrowed)
}
