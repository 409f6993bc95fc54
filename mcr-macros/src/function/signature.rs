//! The variables, the constants and the result of a function.

use mcr_symbolic::limits::VARIABLES;
use proc_macro2::{Ident, Span};
use syn::visit_mut::{self, VisitMut};
use syn::{FnArg, GenericParam, ItemFn, Lifetime, Pat, PatType, ReturnType, Safety, Type};

use super::fault;
use super::shape::{Shape, literal_length};

pub(crate) struct Signature<'a> {
    pub(crate) function: &'a ItemFn,
    pub(crate) parameters: Vec<Parameter<'a>>,
    pub(crate) result: Shape,
    /// The one lifetime of all the constants, if they borrow.
    pub(crate) lifetime: Option<Lifetime>,
}

pub(crate) struct Parameter<'a> {
    pub(crate) written: &'a PatType,
    /// Its name in generated code.
    pub(crate) name: Ident,
    pub(crate) role: Role,
    /// Whether it has `#[constant]`.
    pub(crate) is_marked: bool,
}

pub(crate) enum Role {
    Variable(Shape),
    /// With its type as a field of the function's own type.
    Constant(Box<Type>),
}

impl<'a> Signature<'a> {
    pub(crate) fn read(function: &'a ItemFn) -> syn::Result<Self> {
        let written: &syn::Signature = &function.sig;
        if let Some(generic) =
            written.generics.params.iter().find(|generic| !matches!(generic, GenericParam::Lifetime(_)))
        {
            return Err(fault(
                generic,
                "a differentiated function cannot be generic",
                "write it for `f64` and for arrays of literal length; its derivatives take any `Scalar`",
            ));
        }
        if written.asyncness.is_some() || matches!(written.safety, Safety::Unsafe(_)) {
            return Err(fault(
                &written.ident,
                "a differentiated function cannot be `async` or `unsafe`",
                "move the mathematics into a plain function",
            ));
        }
        let mut lifetimes: OneLifetime = OneLifetime::default();
        let read = |(place, input): (usize, &'a FnArg)| Parameter::read(place, input, &mut lifetimes);
        let parameters: Vec<Parameter<'a>> =
            written.inputs.iter().enumerate().map(read).collect::<syn::Result<_>>()?;
        let result: Option<Shape> = match &written.output {
            ReturnType::Type(_, result) => Shape::of(result, &literal_length)?,
            ReturnType::Default => None,
        };
        let is_owned = |part: &Shape| !matches!(part, Shape::Shared(_));
        let Some(result) = result.filter(|result| result.count() > 0 && result.all(&is_owned)) else {
            let at: &dyn quote::ToTokens =
                if let ReturnType::Type(_, result) = &written.output { result } else { &written.ident };
            return Err(fault(
                at,
                "a differentiated function returns floats",
                "return `f64`, `f32`, or an array or tuple of them, spelled out",
            ));
        };
        let signature: Self = Self { function, parameters, result, lifetime: lifetimes.lifetime };
        if signature.inputs() == 0 {
            let hint: &str = "a variable is an `f64`, an `f32`, or an array such as `&[f64; 3]`; an alias must be spelled out, and a slice or a struct is a constant";
            return Err(fault(&written.ident, "this function has no variable", hint));
        }
        if signature.inputs().max(signature.result.count()) > VARIABLES {
            let message: String =
                format!("this function is past the limit of {VARIABLES} variables or results");
            return Err(fault(
                &written.ident,
                message,
                "mark data `#[constant]`, or differentiate one term and add up the results",
            ));
        }
        Ok(signature)
    }

    pub(crate) fn variables(&self) -> impl Iterator<Item = (&Ident, &Shape)> {
        self.parameters.iter().filter_map(|parameter| match &parameter.role {
            Role::Variable(shape) => Some((&parameter.name, shape)),
            Role::Constant(_) => None,
        })
    }

    pub(crate) fn constants(&self) -> impl Iterator<Item = (&Ident, &Type)> {
        self.parameters.iter().filter_map(|parameter| match &parameter.role {
            Role::Variable(_) => None,
            Role::Constant(written) => Some((&parameter.name, &**written)),
        })
    }

    /// The number of variables.
    pub(crate) fn inputs(&self) -> usize {
        self.variables().map(|(_, shape)| shape.count()).fold(0, usize::saturating_add)
    }

    /// Whether every variable and result is an `f32`.
    pub(crate) fn is_single(&self) -> bool {
        let is_single = |part: &Shape| !matches!(part, Shape::Float(name) if name == "f64");
        self.variables().map(|(_, shape)| shape).chain([&self.result]).all(|shape| shape.all(&is_single))
    }
}

impl<'a> Parameter<'a> {
    fn read(place: usize, input: &'a FnArg, lifetimes: &mut OneLifetime) -> syn::Result<Self> {
        let FnArg::Typed(written) = input else {
            return Err(fault(
                input,
                "a method cannot be differentiated",
                "write a free function that takes a reference to your type",
            ));
        };
        let mut name: Ident = match &*written.pat {
            Pat::Ident(binding) => binding.ident.clone(),
            _ => quote::format_ident!("argument_{place}"),
        };
        name.set_span(Span::mixed_site());
        let is_marked: bool = written.attrs.iter().any(|attribute| attribute.path().is_ident("constant"));
        if let Some(shape) = if is_marked { None } else { Shape::of(&written.ty, &literal_length)? } {
            return Ok(Self { written, name, is_marked, role: Role::Variable(shape) });
        }
        let mut field: Box<Type> = written.ty.clone();
        lifetimes.visit_type_mut(&mut field);
        lifetimes.error.take().map_or(Ok(Self { written, name, is_marked, role: Role::Constant(field) }), Err)
    }
}

/// Gives every borrow of the constants one lifetime.
#[derive(Default)]
struct OneLifetime {
    lifetime: Option<Lifetime>,
    error: Option<syn::Error>,
}

impl VisitMut for OneLifetime {
    fn visit_lifetime_mut(&mut self, lifetime: &mut Lifetime) {
        if lifetime.ident != "static" {
            *lifetime =
                self.lifetime.get_or_insert_with(|| Lifetime::new("'constants", Span::mixed_site())).clone();
        }
    }

    fn visit_type_mut(&mut self, written: &mut Type) {
        match written {
            Type::Reference(reference) if reference.mutability.is_none() => {
                reference.lifetime.get_or_insert_with(|| Lifetime::new("'_", Span::mixed_site()));
            }
            Type::Reference(_) => {
                self.error = Some(fault(
                    written,
                    "a differentiated function cannot change its arguments",
                    "take it by `&`",
                ))
            }
            Type::ImplTrait(_) => {
                self.error = Some(fault(
                    written,
                    "a differentiated function cannot be generic",
                    "name the type, or take `&dyn Trait`",
                ))
            }
            // Its lifetimes are its own.
            Type::FnPtr(_) => return,
            _ => {}
        }
        visit_mut::visit_type_mut(self, written);
    }

    fn visit_parenthesized_generic_arguments_mut(&mut self, _: &mut syn::ParenthesizedGenericArguments) {}
}
