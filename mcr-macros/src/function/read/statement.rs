//! Blocks, their statements, and macros.

use mcr_symbolic::graph::NodeId;
use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
use syn::parse::{ParseStream, Parser};
use syn::{Block, Expr, ExprMacro, Item, Local, Macro, Pat, Stmt};

use super::value::{Fragment, Known, Value};
use super::{Read, Reader, fault};

impl<'a> Reader<'a> {
    pub(super) fn block(&mut self, block: &'a Block) -> Read<Value<'a>> {
        self.statements(&block.stmts, false)
    }

    pub(super) fn statements(&mut self, statements: &'a [Stmt], is_outermost: bool) -> Read<Value<'a>> {
        self.scoped(|reader| {
            let mut value: Value<'a> = Value::unit();
            for statement in statements {
                reader.discard(&value);
                if reader.is_unreachable() {
                    break;
                }
                value = reader.statement(statement, is_outermost)?;
            }
            Ok(if reader.is_unreachable() { Value::Unset } else { value })
        })
    }

    fn statement(&mut self, statement: &'a Stmt, is_outermost: bool) -> Read<Value<'a>> {
        let (value, has_semicolon): (Value<'a>, bool) = match statement {
            Stmt::Local(local) => (self.local_statement(local).map(|()| Value::unit())?, true),
            Stmt::Expr(expression, semicolon) => (self.evaluate(expression)?, semicolon.is_some()),
            Stmt::Macro(call) => (self.macro_call(&call.mac)?, call.semi_token.is_some()),
            Stmt::Item(_) if is_outermost => (Value::unit(), true),
            Stmt::Item(item) => {
                return Err(fault(
                    item,
                    "an item cannot stand in an inner block here",
                    "move it to the top of the function",
                ));
            }
        };
        if has_semicolon {
            self.discard(&value);
        }
        Ok(if has_semicolon { Value::unit() } else { value })
    }

    fn local_statement(&mut self, local: &'a Local) -> Read<()> {
        let value: Value<'a> = match &local.init {
            Some(syn::LocalInit { expr, diverge: Some((_, otherwise)), .. }) => {
                return self.let_else(&local.pat, expr, otherwise);
            }
            Some(init) => match (&*init.expr, &local.pat) {
                (Expr::MethodCall(call), Pat::Type(typed)) => {
                    self.method_call(&init.expr, call, Some(&typed.ty))?
                }
                (expression, _) => self.evaluate(expression)?,
            },
            None => Value::Unset,
        };
        self.bind(&local.pat, value)
    }

    /// An item at the top of the function. It is copied beside the derivatives, whose fixed code may name it.
    pub(super) fn item(&mut self, item: &'a Item) -> Read<()> {
        let declared: Option<(String, Value<'a>)> = match item {
            Item::Const(constant) if type_is_whole(&constant.ty) => {
                let value: Value<'a> =
                    self.evaluate(&constant.expr).and_then(|value| self.annotated(value, &constant.ty))?;
                value.as_integer().map(|_| (constant.ident.to_string(), value))
            }
            Item::Fn(function) => Some((function.sig.ident.to_string(), Self::inner_function(function))),
            Item::Const(_) | Item::Use(_) | Item::Type(_) => None,
            _ => {
                return Err(fault(
                    item,
                    "this item cannot stand in a differentiated function",
                    "move it out; `const`, `use`, `type` and `fn` may stay",
                ));
            }
        };
        self.items.extend(declared);
        self.body.items.push(item.to_token_stream());
        Ok(())
    }

    pub(super) fn macro_call(&mut self, call: &'a Macro) -> Read<Value<'a>> {
        let name: String =
            call.path.segments.last().map(|segment| segment.ident.to_string()).unwrap_or_default();
        let whole: Expr = Expr::Macro(ExprMacro { attrs: Vec::new(), mac: call.clone() });
        let hint: &str = "a macro is opaque here: write out what it does, or move it to the caller";
        let value: Read<Value<'a>> =
            self.host_or(&whole, &call.path, &format!("`{name}!` cannot take a value that varies"), hint);
        match (name.as_str(), value) {
            ("panic" | "unreachable" | "todo" | "unimplemented", value) => {
                let stop: Fragment = value.ok().and_then(|value| value.rust()).unwrap_or_else(|| {
                    let message: String = format!("the function reached `{name}!`");
                    Fragment::atom(code!(::core::panic!(#message)), Vec::new())
                });
                self.discard(&self.fixed(Fragment::of(code!({ #stop; }), [&stop]), Known::Nothing));
                (self.guard, self.panics) = (self.graph().truth(false), self.panics + 1);
                Ok(Value::Unset)
            }
            ("assert" | "debug_assert", Err(error)) => {
                self.assertion(call, name == "assert").map_err(|_| error)
            }
            (_, value) => value,
        }
    }

    /// An assertion about the variables. On intervals it fails only where it fails throughout.
    fn assertion(&mut self, call: &Macro, is_always_on: bool) -> Read<Value<'a>> {
        let first = |input: ParseStream<'_>| {
            input.parse::<Expr>().and_then(|test| input.parse::<TokenStream>().map(|_| test))
        };
        let test: &'a Expr = self.parsed.alloc(first.parse2(call.tokens.clone())?);
        let holds: NodeId = self.evaluate_condition(test)?;
        let fails: NodeId = self.graph().not(holds);
        let message: String = format!("assertion failed: {}", test.to_token_stream());
        let fail = |reader: &mut Self| {
            let panic: TokenStream =
                code!(::core::assert!(!(#is_always_on || ::core::cfg!(debug_assertions)), "{}", #message));
            reader.discard(&reader.fixed(Fragment::atom(panic, Vec::new()), Known::Nothing));
            Ok(())
        };
        self.only_if(fails, test, fail).map(|()| Value::unit())
    }
}

fn type_is_whole(written: &syn::Type) -> bool {
    crate::function::shape::type_name(written)
        .is_some_and(|name| super::value::Integer::type_named(&name.to_string()).is_some())
}

/// Refuses `#[cfg]` within a body, since the macro would read code that the compiler leaves out.
pub(super) fn check_unconditional(body: &Block) -> Read<()> {
    let mut pending: Vec<TokenStream> = vec![body.to_token_stream()];
    while let Some(tokens) = pending.pop() {
        let mut follows_hash: bool = false;
        for tree in tokens {
            if let TokenTree::Group(group) = &tree {
                if follows_hash
                    && group.stream().into_iter().next().is_some_and(|first| first.to_string() == "cfg")
                {
                    return Err(fault(
                        group,
                        "`#[cfg]` cannot stand in a differentiated function",
                        "write `if cfg!(…)`",
                    ));
                }
                pending.push(group.stream());
            }
            follows_hash = matches!(&tree, TokenTree::Punct(hash) if hash.as_char() == '#');
        }
    }
    Ok(())
}
