//! A routine as the type that carries a function's derivatives.

mod interface;
mod steps;

use mcr_symbolic::graph::NodeId;
use mcr_symbolic::limits::{FLOAT_STATEMENTS, GENERIC_STATEMENTS, ROUTINE_STEPS};
use mcr_symbolic::routine::{Entry, Pattern, Sparsity};
use proc_macro2::{Ident, Literal, Span, TokenStream};
use syn::spanned::Spanned;

use crate::function::read::{Body, callee_name};
use crate::function::signature::Signature;
use steps::{Code, Store};

/// Products that a derivative may try for each statement that it may keep.
const WORK_PER_STATEMENT: usize = 5;

/// The numbers of a buffer that stays on the stack.
const LARGEST_ARRAY: usize = 4_096;

struct Emitter<'a> {
    signature: &'a Signature<'a>,
    library: &'a TokenStream,
    runtime: TokenStream,
    /// The function's type, with its lifetime.
    own_type: TokenStream,
    inputs: usize,
    outputs: usize,
}

pub(crate) fn items(library: &TokenStream, signature: &Signature<'_>, mut body: Body) -> TokenStream {
    let function: &Ident = &signature.function.sig.ident;
    // With our span, the lower-case name raises no lint.
    let mut name: Ident = function.clone();
    name.set_span(Span::mixed_site().located_at(function.span()));
    let lifetime = &signature.lifetime;
    let runtime: TokenStream = code!(#library::__private::derivative);
    let own_type: TokenStream = code!(#name<#lifetime>);
    let emitter: Emitter<'_> = Emitter {
        signature,
        library,
        runtime,
        own_type,
        inputs: signature.inputs(),
        outputs: signature.result.count(),
    };
    let (declaration, interface): (TokenStream, TokenStream) = (emitter.declaration(), emitter.interface());
    let (shape, functions): (TokenStream, TokenStream) =
        (emitter.shape(&body.routine.sparsity()), emitter.functions(&mut body));
    let (runtime, paths, copies): (&TokenStream, &[TokenStream], &[TokenStream]) =
        (&emitter.runtime, &body.callees, &body.items);
    let callees: Vec<Ident> =
        paths.iter().enumerate().map(|(index, path)| callee_name(index, path.span())).collect();
    let lints = signature.function.attrs.iter().filter_map(|attribute| match &attribute.meta {
        syn::Meta::List(list) if list.path.is_ident("allow") || list.path.is_ident("expect") => {
            Some(&list.tokens)
        }
        _ => None,
    });
    let deprecated: Option<TokenStream> = signature
        .function
        .attrs
        .iter()
        .any(|attribute| attribute.path().is_ident("deprecated"))
        .then(|| code!(#[allow(deprecated)]));
    let aliases: TokenStream = emitter.alias_checks();
    let unused: Option<TokenStream> = (!copies.is_empty()).then(|| code!(#[allow(unused)]));
    // If a callee is a plain function, its import names no type, and the outer alias shows through.
    code! {
        #declaration

        #(#[allow(#lints)])*
        #unused
        #deprecated
        const _: () = {
            #(type #callees = #runtime::NotDifferentiated;)*
            const _: () = {
                use #runtime::{Comparison as McrComparison, DependsOnVariables, Primitive as _, Truth as McrTruth, named as mcr_function};
                #(use #paths as #callees;)*
                #(#copies)*
                #interface
                #shape
                #functions
            };
        };
        // A function whose derivatives are used is not dead code.
        #deprecated
        const _: () = { let _ = #function; #aliases };
    }
}

impl Emitter<'_> {
    fn shape(&self, sparsity: &Sparsity) -> TokenStream {
        let Self { runtime, own_type, inputs, outputs, signature: Signature { lifetime, .. }, .. } = self;
        let [jacobian, hessian] = [&sparsity.jacobian, &sparsity.hessian].map(|pattern: &Pattern| {
            let (bits, colours) = (
                Literal::byte_string(&pattern.bytes()),
                pattern.colours().into_iter().map(Literal::usize_unsuffixed),
            );
            code!(#runtime::Pattern { bits: #bits, colours: &[#(#colours),*] })
        });
        let [first, second] = [outputs * inputs, outputs * inputs * inputs].map(|len| match len {
            ..=LARGEST_ARRAY => code!([McrNumber; #len]),
            _ => code!(::std::vec::Vec<McrNumber>),
        });
        code! {
            impl<#lifetime> #runtime::Shaped for #own_type {
                const INPUTS: usize = #inputs;
                const OUTPUTS: usize = #outputs;
                const JACOBIAN: #runtime::Pattern = #jacobian;
                const HESSIAN: #runtime::Pattern = #hessian;
                type Inputs<McrNumber> = [McrNumber; #inputs];
                type Values<McrNumber> = [McrNumber; #outputs];
                type Jacobian<McrNumber> = #first;
                type Hessians<McrNumber> = #second;
            }
        }
    }

    /// The code for each order. One that would be too long comes from the order below, along directions.
    fn functions(&self, body: &mut Body) -> TokenStream {
        let Self { library, runtime, own_type, inputs, outputs, signature } = self;
        let (lifetime, float): (_, Ident) = (
            &signature.lifetime,
            Ident::new(if signature.is_single() { "f32" } else { "f64" }, Span::mixed_site()),
        );
        let mut stores: Vec<(NodeId, Store)> = body
            .routine
            .outputs
            .iter()
            .enumerate()
            .map(|(place, &node)| (node, Store::Value(place)))
            .collect();
        let values: Code = Code::new(body, &stores);
        // Reverse mode keeps one gradient within a small multiple of the value.
        let longest: usize = GENERIC_STATEMENTS.max(6 * values.statements());
        let first: Option<Code> =
            body.routine.first_derivatives(ROUTINE_STEPS.min(WORK_PER_STATEMENT * longest)).ok().and_then(
                |entries| {
                    stores.extend(entries.into_iter().map(|Entry { output, inputs: [column], node }| {
                        (node, Store::Slope(output * inputs + column))
                    }));
                    Some(Code::new(body, &stores)).filter(|code| code.statements() <= longest)
                },
            );
        // The Hessians of several results serve only callers, so they must be cheap.
        let longest: usize = if *outputs == 1 { FLOAT_STATEMENTS } else { GENERIC_STATEMENTS / 2 };
        let second: Option<Code> =
            first.as_ref().filter(|first| first.statements() <= longest).and_then(|_| {
                for Entry { output, inputs: [row, column], node } in
                    body.routine.second_derivatives(WORK_PER_STATEMENT * longest).ok()?
                {
                    stores.push((
                        node,
                        Store::Curvature(
                            [(row, column), (column, row)]
                                .map(|(row, column)| (output * inputs + row) * inputs + column),
                        ),
                    ));
                }
                Some(Code::new(body, &stores)).filter(|code| code.statements() <= longest)
            });
        let write = |code: Code| code.tokens(body, runtime, *inputs, None);
        let values: TokenStream = write(values);
        let first: TokenStream =
            first.map_or_else(|| code!(#runtime::jacobian_by_colours(self, point, values, jacobian);), write);
        let by_colours: TokenStream =
            code!(#runtime::hessians_by_colours(self, point, values, jacobian, hessians););
        let (second, in_floats): (TokenStream, Option<TokenStream>) = match second {
            Some(code) if code.statements() > GENERIC_STATEMENTS => {
                let (steps, on_float): (TokenStream, Ident) =
                    (code.tokens(body, runtime, *inputs, Some(&float)), quote::format_ident!("on_{float}"));
                let choice: TokenStream = code! {
                                    if let ::core::option::Option::Some((point, values, jacobian, hessians)) = McrNumber::#on_float((point, values, jacobian, hessians)) {
                                        return self.__second_in_floats(point, values, jacobian, hessians);
                                    }
                                    #by_colours
                };
                (
                    choice,
                    Some(code! {
                                        impl<#lifetime> #own_type {
                                            #[inline(always)]
                                            fn __second_in_floats(&self, point: &[#float], values: &mut [#float], jacobian: &mut [#float], hessians: &mut [#float]) {
                                                type McrNumber = #float;
                                                #steps
                                            }
                                        }
                    }),
                )
            }
            second => (second.map_or(by_colours, write), None),
        };
        code! {
            #in_floats

            impl<#lifetime> #library::Differentiate for #own_type {
                const __NOT_BY_HAND: () = ();

                fn inputs(&self) -> usize { #inputs }

                fn outputs(&self) -> usize { #outputs }

                #[inline(always)]
                fn __values<McrNumber: #runtime::Operand>(&self, point: &[McrNumber], values: &mut [McrNumber]) {
                    #values
                }

                #[inline(always)]
                fn __first<McrNumber: #runtime::Operand>(&self, point: &[McrNumber], values: &mut [McrNumber], jacobian: &mut [McrNumber]) {
                    #first
                }

                #[inline(always)]
                fn __second<McrNumber: #runtime::Operand>(
                    &self, point: &[McrNumber], values: &mut [McrNumber], jacobian: &mut [McrNumber], hessians: &mut [McrNumber],
                ) {
                    #second
                }
            }
        }
    }
}
