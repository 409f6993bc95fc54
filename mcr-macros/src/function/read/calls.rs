//! Closures, which are written out at each call, and calls of functions.

use std::rc::Rc;

use mcr_symbolic::graph::NodeId;
use mcr_symbolic::routine::External;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote_spanned};
use syn::spanned::Spanned;
use syn::{Block, Expr, ExprCall, ExprClosure, ExprPath, FnArg, ItemFn, Pat, ReturnType, Type};

use super::flow::Target;
use super::scope::Scope;
use super::sequence::Sequence;
use super::value::{Fragment, Integer, Known, Value};
use super::{At, Piece, Read, Reader, fault, node_name};
use crate::function::shape::{is_float, type_name};

/// A closure, or a function that is declared in the body.
pub(super) struct Closure<'a> {
    parameters: Vec<(&'a Pat, Option<&'a Type>)>,
    result: &'a ReturnType,
    code: Code<'a>,
    captured: Scope<'a>,
    /// A const parameter, whose value the macro cannot see.
    unknown: Option<&'a syn::ConstParam>,
    /// Itself as Rust code, if it depends on no variable.
    pub(super) rust: Option<Fragment>,
}

enum Code<'a> {
    Expression(&'a Expr),
    Block(&'a Block),
}

/// The name that generated code gives to the type of a callee.
pub(crate) fn callee_name(index: usize, at: Span) -> Ident {
    Ident::new(&format!("McrCallee{index}"), Span::mixed_site().located_at(at))
}

/// The type or module of a path, and its last name.
fn owner_and_name(path: &ExprPath) -> (Option<&Ident>, Option<&Ident>) {
    let mut names = path.path.segments.iter().rev().map(|segment| &segment.ident);
    let name: Option<&Ident> = names.next();
    (path.qself.as_ref().map_or_else(|| names.next(), |owner| type_name(&owner.ty)), name)
}

impl<'a> Reader<'a> {
    pub(super) fn closure(&mut self, whole: &Expr, closure: &'a ExprClosure) -> Read<Value<'a>> {
        Ok(Value::Closure(Rc::new(Closure {
            parameters: closure.inputs.iter().map(|pattern| (pattern, None)).collect(),
            result: &closure.output,
            code: Code::Expression(&closure.body),
            unknown: None,
            captured: self.snapshot(closure.body.to_token_stream())?,
            rust: self.capture(whole, &[]).ok(),
        })))
    }

    pub(super) fn inner_function(function: &'a ItemFn) -> Value<'a> {
        let parameter = |input: &'a FnArg| {
            if let FnArg::Typed(typed) = input { Some((&*typed.pat, Some(&*typed.ty))) } else { None }
        };
        Value::Closure(Rc::new(Closure {
            parameters: function.sig.inputs.iter().filter_map(parameter).collect(),
            result: &function.sig.output,
            code: Code::Block(&function.block),
            unknown: function.sig.generics.const_params().next(),
            captured: Scope::default(),
            rust: Some(Fragment::atom(function.sig.ident.to_token_stream(), Vec::new())),
        }))
    }

    pub(super) fn call(&mut self, whole: &'a Expr, call: &'a ExprCall) -> Read<Value<'a>> {
        let function: Value<'a> = self.evaluate(&call.func)?;
        // Closures and the functions of floats keep more of what is known.
        let is_understood: bool = match (function.peeled(), function.known()) {
            (Value::Closure(closure), _) => matches!(closure.code, Code::Expression(_)),
            (_, Known::Path(path)) => {
                owner_and_name(path).0.is_some_and(is_float)
                    || owner_and_name(path).1.is_some_and(|name| name == "from_fn")
            }
            _ => false,
        };
        if !is_understood && let Ok(value) = self.host(whole) {
            return Ok(value);
        }
        let arguments: Vec<Value<'a>> = self.evaluate_all(&call.args)?;
        let places: Vec<At<'_>> = call.args.iter().map(|argument| argument as At<'_>).collect();
        self.invoke_at(&function, arguments, &places, &call.func)
    }

    pub(super) fn invoke(
        &mut self,
        function: &Value<'a>,
        arguments: Vec<Value<'a>>,
        at: At<'_>,
    ) -> Read<Value<'a>> {
        self.invoke_at(function, arguments, &[], at)
    }

    /// `places` are where the arguments were written, if they were.
    fn invoke_at(
        &mut self,
        function: &Value<'a>,
        arguments: Vec<Value<'a>>,
        places: &[At<'_>],
        at: At<'_>,
    ) -> Read<Value<'a>> {
        if let Value::Closure(closure) = function.peeled() {
            return self.write_out(closure, arguments, at);
        }
        let rust: Option<Fragment> =
            function.rust().zip(Value::all_rust(&arguments)).map(|(function, arguments)| {
                Fragment::of(code!(#function(#(#arguments),*)), arguments.iter().chain([&function]))
            });
        if let Known::Path(path) = function.known() {
            if let Some(value) = self.standard(path, &arguments, rust.clone())? {
                return Ok(value);
            }
            if rust.is_none() {
                return self.differentiated(path, &arguments, places);
            }
        }
        let hint: &str =
            "call a function with `#[mcr::differentiate]` by its name, or a closure that is written here";
        rust.map(|rust| self.fixed(rust, Known::Nothing))
            .ok_or_else(|| fault(at, "this function has no derivative", hint))
    }

    fn write_out(&mut self, closure: &Closure<'a>, arguments: Vec<Value<'a>>, at: At<'_>) -> Read<Value<'a>> {
        if let Some(parameter) = closure.unknown {
            return Err(fault(
                parameter,
                "a macro cannot see the value of this parameter",
                "take a slice, and use its `len()`",
            ));
        }
        let outer: Scope<'a> = std::mem::replace(&mut self.scope, closure.captured.clone());
        let result: Option<&Type> =
            if let ReturnType::Type(_, result) = closure.result { Some(result) } else { None };
        let value: Read<Value<'a>> =
            self.catching(Target::Function(result.and_then(|result| self.shape(result))), at, |reader| {
                for (&(pattern, written), argument) in closure.parameters.iter().zip(arguments) {
                    let argument: Value<'a> = written
                        .into_iter()
                        .try_fold(argument, |argument, written| reader.stated(argument, written))?;
                    reader.bind(pattern, argument)?;
                }
                let value: Value<'a> = match closure.code {
                    Code::Expression(expression) => reader.evaluate(expression)?,
                    Code::Block(block) => reader.block(block)?,
                };
                result.into_iter().try_fold(value, |value, written| reader.stated(value, written))
            });
        self.scope = outer;
        value
    }

    /// `value`, with a type from a signature. One that may be generic is not copied into Rust code.
    fn stated(&mut self, value: Value<'a>, written: &Type) -> Read<Value<'a>> {
        let is_opaque: bool =
            matches!(value, Value::Fixed(_)) && value.as_integer().is_none() && self.shape(written).is_none();
        if is_opaque { Ok(value) } else { self.annotated(value, written) }
    }

    /// A function of the standard library, if the macro knows it.
    fn standard(
        &mut self,
        path: &'a ExprPath,
        arguments: &[Value<'a>],
        rust: Option<Fragment>,
    ) -> Read<Option<Value<'a>>> {
        let (Some(owner), Some(name)) = owner_and_name(path) else { return Ok(None) };
        Ok(match (owner.to_string().as_str(), name.to_string().as_str(), arguments) {
            ("f64" | "f32", "from", [value]) => {
                Some(self.converted(value, owner, |value| code!(#path(#value)), path)?)
            }
            (owner, "from", [value]) if rust.is_none() && Integer::type_named(owner).is_some() => {
                let target: Type = syn::parse_str(owner)?;
                Some(self.cast(value, &target, path)?)
            }
            ("f64" | "f32", name, [receiver, others @ ..]) if super::floats::is_method(name) => {
                let operands: Vec<Value<'a>> = [&[self.as_float(receiver, receiver, path)?], others].concat();
                self.float_method(name, &operands, rust, path)?
            }
            ("math", name @ ("dot" | "cross" | "norm"), _)
                if rust.is_none() && path.path.segments[0].ident == "mcr" =>
            {
                self.on_vectors(name, arguments, path)?
            }
            ("array", "from_fn", [function]) => Some(Value::Generated(function.clone().into())),
            ("iter", "zip", [first, second]) if rust.is_none() => {
                let (first, second): (Sequence<'a>, Sequence<'a>) =
                    (self.sequence(first, path)?, self.sequence(second, path)?);
                Some(Value::Sequence(self.zipped(first, second, path)?.into()))
            }
            ("mem", "swap", [Value::Place(a), Value::Place(b)]) => {
                Some(self.swap(&[(**a).clone(), (**b).clone()], path)?)
            }
            _ => None,
        })
    }

    /// A call of another differentiated function. Rust checks that it is one.
    fn differentiated(
        &mut self,
        path: &'a ExprPath,
        arguments: &[Value<'a>],
        places: &[At<'_>],
    ) -> Read<Value<'a>> {
        let is_type = |name: &Ident| is_float(name) || name.to_string().starts_with(char::is_uppercase);
        let (owner, name): (Option<&Ident>, Option<&Ident>) = owner_and_name(path);
        if owner.is_some_and(is_type)
            || path.qself.is_some()
            || name.is_some_and(|name| ["Some", "Ok"].iter().any(|known| name == known))
        {
            return Err(fault(
                path,
                "this function has no derivative",
                "pass values that vary to the methods of floats, to closures, and to free functions with `#[mcr::differentiate]`",
            ));
        }
        let names = path.path.segments.iter().map(|segment| &segment.ident);
        let (root, callees): (_, &mut Vec<TokenStream>) = (&path.path.leading_colon, &mut self.body.callees);
        let import: TokenStream = code!(#root #(#names)::*);
        let index: usize =
            callees.iter().position(|known| known.to_string() == import.to_string()).unwrap_or(callees.len());
        callees.extend((index == callees.len()).then_some(import));
        let callee: Ident = callee_name(index, path.span());
        let (mut parts, mut passed, mut variables): (Vec<Fragment>, Vec<NodeId>, Vec<TokenStream>) =
            Default::default();
        for (place, argument) in arguments.iter().enumerate() {
            let at: At<'_> = places.get(place).copied().unwrap_or(path);
            if matches!(argument, Value::Place(_)) {
                return Err(fault(
                    at,
                    "the macro cannot follow a `&mut` into a function",
                    "return the new value, or write the function inside this one",
                ));
            }
            let numbers: Vec<NodeId> =
                if argument.rust().is_some() { Vec::new() } else { self.numbers(argument, at)? };
            variables.extend((0..numbers.len()).map(|offset| code!(#callee::__STARTS[#place] + #offset)));
            passed.extend(&numbers);
            parts.push(argument.rust().unwrap_or_else(|| self.varying_argument(numbers, at)));
        }
        let span: Span = callee.span();
        let code: Fragment =
            Fragment::of(quote_spanned!(span => #callee::__bind(like, &#callee, (#(#parts,)*))), &parts);
        self.body.pieces.push(Piece { code: code.tokens, variables });
        let call: NodeId = self.body.routine.external(
            External::Call(self.body.pieces.len() - 1, passed),
            &[&[self.guard], &code.needs[..]].concat(),
        );
        // Rust must see the call even if its result is unused, since a plain function could be storing its argument.
        self.body.routine.add_effect(call);
        Ok(Value::Returned(call, Fragment::atom(code!(#callee::__PLACES), Vec::new()).into()))
    }

    /// If the callee takes it as a constant, the mismatch of types is reported at `at`.
    fn varying_argument(&self, numbers: Vec<NodeId>, at: At<'_>) -> Fragment {
        let (span, names): (Span, _) =
            (Span::mixed_site().located_at(at.span()), numbers.iter().copied().map(node_name));
        Fragment::atom(quote_spanned!(span => DependsOnVariables([#(&#names),*])), numbers.clone())
    }
}
