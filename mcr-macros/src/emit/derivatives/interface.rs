//! The function's type, and the functions on it that users and callers call.

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{format_ident, quote_spanned};
use syn::spanned::Spanned;

use super::Emitter;
use crate::function::shape::Shape;
use crate::function::signature::{Parameter, Role, Signature};

impl Emitter<'_> {
    pub(super) fn declaration(&self) -> TokenStream {
        let (own_type, visibility) = (&self.own_type, &self.signature.function.vis);
        let (names, types): (Vec<_>, Vec<_>) = self.signature.constants().unzip();
        let doc: String = format!("The derivatives of the function `{}`.", self.signature.function.sig.ident);
        let derives: Option<TokenStream> =
            names.is_empty().then(|| code!(#[::core::prelude::v1::derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug, ::core::default::Default)]));
        code!(#[doc = #doc] #derives #visibility struct #own_type { #(#names: #types,)* })
    }

    /// An alias of floats reads as a constant, which would silently leave a variable out.
    pub(super) fn alias_checks(&self) -> TokenStream {
        let runtime: &TokenStream = &self.runtime;
        let check = |parameter: &Parameter<'_>| -> Option<TokenStream> {
            let written = &parameter.written.ty;
            let is_suspect: bool = matches!(parameter.role, Role::Constant(_))
                && !parameter.is_marked
                && !code!(#written).to_string().contains('\'');
            let message: &str = "a macro cannot see through this alias of floats\nhelp: spell the type out to make it a variable, or mark it `#[constant]`";
            is_suspect.then(|| quote_spanned!(Span::mixed_site().located_at(written.span()) => { use #runtime::NotFloats as _; ::core::assert!(!#runtime::Probe::<#written>::IS_FLOATS, #message); }))
        };
        self.signature.parameters.iter().filter_map(check).collect()
    }

    pub(super) fn interface(&self) -> TokenStream {
        let Self { runtime, own_type, inputs, outputs, signature, .. } = self;
        let Signature { lifetime, result, .. } = signature;
        let (names, types): (Vec<_>, Vec<_>) = signature.constants().unzip();
        let [value, row] = [result.with(&code!(McrNumber)), code!([McrNumber; #inputs])];
        let results: Vec<TokenStream> = (0..*outputs)
            .map(|index| format_ident!("result_{index}", span = Span::mixed_site()))
            .map(|name| code!(#name))
            .collect();
        let shaped: TokenStream = result.build(&mut results.iter().cloned());
        let first: TokenStream = code!(#runtime::first::<_, _, #outputs, #inputs>(function_, point_));
        let mut functions: Vec<TokenStream> = vec![
            self.function("value", "The function's value, on any `Scalar`.", &value, &code!(let [#(#results),*] = #runtime::values(function_, point_); #shaped)),
            self.function("jacobian", "The derivative of each result by each variable, with a row for each result.", &code!([#row; #outputs]), &code!(#first.1)),
            self.function("jacobian_vector_product", "The Jacobian times a direction.", &value, &code!(let [#(#results),*] = #runtime::jacobian_times(function_, point_, &direction_); #shaped)),
            self.sparsity("jacobian_sparsity", "Jacobian", &code!(JACOBIAN), *outputs),
        ];
        if let Shape::Float(_) = result {
            functions.extend([
                self.function(
                    "gradient",
                    "The derivative by each variable.",
                    &row,
                    &code!(let (_, [gradient_]) = #first; gradient_),
                ),
                self.function(
                    "value_and_gradient",
                    "The value and the gradient, which share their work.",
                    &code!((McrNumber, #row)),
                    &code!(let ([value_], [gradient_]) = #first; (value_, gradient_)),
                ),
                self.function(
                    "hessian",
                    "The second derivatives.",
                    &code!([#row; #inputs]),
                    &code!(#runtime::hessian(function_, point_)),
                ),
                self.function(
                    "hessian_vector_product",
                    "The Hessian times a direction.",
                    &row,
                    &code!(#runtime::hessian_times(function_, point_, &direction_)),
                ),
                self.sparsity("hessian_sparsity", "Hessian", &code!(HESSIAN), *inputs),
            ]);
        } else {
            functions.push(self.function(
                "value_and_jacobian",
                "The value and the Jacobian, which share their work.",
                &code!((#value, [#row; #outputs])),
                &code!(let ([#(#results),*], jacobian_) = #first; (#shaped, jacobian_)),
            ));
        }
        let (flattening, for_callers): (TokenStream, TokenStream) = (self.flattening(), self.for_callers());
        code! {
            impl<#lifetime> #own_type {
                /// The function with its constants, as a value that solvers take.
                #[must_use]
                pub const fn new(#(#names: #types),*) -> Self { Self { #(#names),* } }

                #(#functions)*
                #flattening
                #for_callers
            }
        }
    }

    /// A function of the same parameters, whose `body` reads `function_` and `point_`.
    fn function(&self, name: &str, doc: &str, result: &TokenStream, body: &TokenStream) -> TokenStream {
        let Self { library, inputs, signature, .. } = self;
        let parameters = signature.parameters.iter().map(|Parameter { name, role, .. }| match role {
            Role::Variable(shape) => {
                let written: TokenStream = shape.with(&code!(McrNumber));
                code!(#name: #written)
            }
            Role::Constant(written) => code!(#name: #written),
        });
        let direction: Option<TokenStream> =
            name.ends_with("product").then(|| code!(direction_: [McrNumber; #inputs]));
        let (constants, variables) =
            (signature.constants().map(|(name, _)| name), signature.variables().map(|(name, _)| name));
        let point: TokenStream =
            if self.is_one_row() { code!(#(#variables)*) } else { code!(Self::__point(#(&#variables),*)) };
        let name: Ident = Ident::new(name, Span::mixed_site());
        code! {
            #[doc = #doc]
            #[inline]
            #[must_use]
            pub fn #name<McrNumber: #library::Scalar>(#(#parameters,)* #direction) -> #result {
                let (function_, point_): (&Self, &[McrNumber; #inputs]) = (&Self { #(#constants),* }, &#point);
                #body
            }
        }
    }

    fn sparsity(&self, name: &str, matrix: &str, pattern: &TokenStream, rows: usize) -> TokenStream {
        let (name, Self { runtime, inputs, .. }) = (Ident::new(name, Span::mixed_site()), self);
        let doc: String = format!("Which entries of the {matrix} can differ from zero.");
        code!(#[doc = #doc] #[must_use] pub const fn #name() -> [[bool; #inputs]; #rows] { <Self as #runtime::Shaped>::#pattern.matrix() })
    }

    /// Whether the variables are one array of floats, which then needs no copy.
    fn is_one_row(&self) -> bool {
        fn is_row(shape: &Shape) -> bool {
            match shape {
                Shape::Shared(inner) => is_row(inner),
                Shape::Array(element, _) => matches!(**element, Shape::Float(_)),
                _ => false,
            }
        }
        matches!(Vec::from_iter(self.signature.variables())[..], [(_, shape)] if is_row(shape))
    }

    fn flattening(&self) -> TokenStream {
        if self.is_one_row() {
            return TokenStream::new();
        }
        let (inputs, (names, shapes)): (usize, (Vec<&Ident>, Vec<&Shape>)) =
            (self.inputs, self.signature.variables().unzip());
        let floats = names.iter().zip(&shapes).flat_map(|(name, shape)| shape.floats(&code!((*#name))));
        let types = shapes.iter().map(|shape| shape.with(&code!(McrNumber)));
        code! {
            #[inline(always)]
            fn __point<McrNumber: ::core::clone::Clone>(#(#names: &#types),*) -> [McrNumber; #inputs] {
                [#(McrNumber::clone(&#floats)),*]
            }
        }
    }

    /// What another differentiated function needs to call this one, without seeing its signature.
    fn for_callers(&self) -> TokenStream {
        let Self { runtime, inputs, signature, .. } = self;
        let (mut starts, mut types, mut count): (Vec<usize>, Vec<TokenStream>, usize) = Default::default();
        for parameter in &signature.parameters {
            starts.push(count);
            types.push(match &parameter.role {
                Role::Variable(shape) => {
                    count += shape.count();
                    code!(impl #runtime::Argument<McrNumber>)
                }
                Role::Constant(written) => code!(#written),
            });
        }
        let (names, constants) = (
            signature.parameters.iter().map(|parameter| &parameter.name),
            signature.constants().map(|(name, _)| name),
        );
        let variables: TokenStream = signature
            .variables()
            .map(|(name, _)| code!(#name))
            .reduce(|earlier, name| code!((#earlier, #name)))
            .unwrap_or_default();
        let places: TokenStream =
            signature.result.build(&mut (0..).map(Literal::usize_unsuffixed).map(|place| code!(#place)));
        let function: &Ident = &signature.function.sig.ident;
        let (places_type, parameters): (TokenStream, usize) =
            (signature.result.with(&code!(usize)), starts.len());
        code! {
            #[doc(hidden)]
            pub const __STARTS: [usize; #parameters] = [#(#starts),*];
            #[doc(hidden)]
            pub const __PLACES: #places_type = #places;

            #[doc(hidden)]
            #[inline]
            pub fn __bind<McrNumber: #runtime::Operand>(like_: &McrNumber, called_: &impl ::core::marker::Sized, (#(#names,)*): (#(#types,)*)) -> (Self, [McrNumber; #inputs]) {
                #runtime::check_same(called_, &#function);
                (Self { #(#constants),* }, #runtime::variables(like_, #variables))
            }
        }
    }
}
