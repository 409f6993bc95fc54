//! Any Rust expression that depends on no variable, with its local names replaced by their values.

use proc_macro2::{Group, Ident, TokenStream, TokenTree};
use quote::ToTokens;
use syn::parse::{ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::visit_mut::{self, VisitMut};
use syn::{Expr, ExprLit, Item, Lit, Pat, Stmt, Token};

use super::changes::changed_by;
use super::pattern::names_in;
use super::scope::{Binding, key};
use super::value::{Fragment, Value};
use super::{At, Read, Reader, fault};

/// The most operations of one expression. Copying a deeper tree could exhaust the stack.
const LARGEST: usize = 400;

struct Capture<'r, 'a> {
    reader: &'r Reader<'a>,
    /// The names that the expression binds itself.
    inner: Vec<String>,
    parts: Vec<Fragment>,
    closures: usize,
    loops: usize,
    error: Option<syn::Error>,
}

impl<'a> Reader<'a> {
    /// [`host`](Self::host), for a form that has no derivative. If it depends on a variable, the error says that.
    pub(super) fn host_or(
        &mut self,
        expression: &Expr,
        at: At<'_>,
        message: &str,
        hint: &str,
    ) -> Read<Value<'a>> {
        self.host(expression).map_err(|error| {
            if error.to_string().starts_with(VARIES) { fault(at, message, hint) } else { error }
        })
    }

    /// The code of `expression`, in which the names `own` stay as they are.
    pub(super) fn capture(&self, expression: &Expr, own: &[Ident]) -> Read<Fragment> {
        let operators =
            expression.to_token_stream().into_iter().filter(|tree| matches!(tree, TokenTree::Punct(_)));
        if operators.count() > LARGEST {
            return Err(fault(
                expression,
                format!("this expression is past the limit of {LARGEST} operators"),
                "name its parts with `let`",
            ));
        }
        let mut capture: Capture<'_, 'a> = Capture {
            reader: self,
            inner: own.iter().map(key).collect(),
            parts: Vec::new(),
            closures: 0,
            loops: 0,
            error: None,
        };
        let mut copy: Expr = expression.clone();
        capture.visit_expr_mut(&mut copy);
        capture.error.map_or_else(|| Ok(Fragment::of(code!((#copy)), &capture.parts)), Err)
    }
}

fn matches_arguments(input: ParseStream<'_>) -> syn::Result<(Expr, Pat, Option<Expr>)> {
    let (value, _, pattern): (Expr, Token![,], Pat) =
        (input.parse()?, input.parse()?, Pat::parse_multi_with_leading_vert(input)?);
    let guard: Option<Expr> = input.parse::<Option<Token![if]>>()?.map(|_| input.parse()).transpose()?;
    input.parse::<Option<Token![,]>>().map(|_| (value, pattern, guard))
}

const VARIES: &str = "this varies";

impl Capture<'_, '_> {
    fn is_outer(&self, name: &Ident) -> bool {
        self.reader.scope.get(name).is_some() && !self.inner.contains(&key(name))
    }

    fn can_change(&self, name: &Ident) -> bool {
        matches!(self.reader.scope.get(name), Some(Binding::Slot(_) | Binding::Captured(_)))
    }

    fn refuse(&mut self, at: At<'_>, message: &str, hint: &str) {
        self.error.get_or_insert_with(|| fault(at, message, hint));
    }

    /// The code for `name`, if it is a variable from outside.
    fn substitute(&mut self, name: &Ident) -> Option<TokenStream> {
        let Some(rust) = self.reader.local(name).filter(|_| self.is_outer(name))?.rust() else {
            self.refuse(
                name,
                VARIES,
                "only arithmetic, the methods of floats, closures and differentiated functions can take it",
            );
            return None;
        };
        self.parts.push(rust.clone());
        // A change to this copy would be lost, so it must not compile.
        Some(if self.can_change(name) { code!((*&#rust)) } else { code!((#rust)) })
    }

    /// The length of an array is fixed, even if its elements vary.
    fn length_of(&self, array: &Expr) -> Option<usize> {
        let Expr::Path(path) = array else { return None };
        match self.reader.local(path.path.get_ident().filter(|name| self.is_outer(name))?)?.peeled() {
            Value::Array(elements) => Some(elements.len()),
            _ => None,
        }
    }

    fn within(&mut self, patterns: &[&Pat], inside: impl FnOnce(&mut Self)) {
        let outer: usize = self.inner.len();
        self.inner
            .extend(patterns.iter().flat_map(|pattern| names_in(pattern)).map(|binding| key(&binding.ident)));
        inside(self);
        self.inner.truncate(outer);
    }

    fn check(&mut self, expression: &Expr) {
        let leaves: bool = match expression {
            Expr::Return(_) | Expr::Try(_) => self.closures == 0,
            Expr::Break(_) | Expr::Continue(_) => self.loops == 0,
            _ => false,
        };
        if leaves
            || changed_by(expression, &self.reader.self_changing)
                .into_iter()
                .any(|name| self.is_outer(name) && self.can_change(name))
        {
            self.refuse(expression, VARIES, "assign and return with `if`, `for` and plain statements only");
        }
    }

    fn tokens(&mut self, tokens: TokenStream) -> TokenStream {
        let mut is_member: bool = false;
        let replace = |tree: TokenTree| -> TokenStream {
            let follows_dot: bool = is_member;
            // The second dot of `..` starts no member.
            is_member = !follows_dot && matches!(&tree, TokenTree::Punct(dot) if dot.as_char() == '.');
            match &tree {
                TokenTree::Ident(name) if !follows_dot => self.substitute(name),
                TokenTree::Group(group) => {
                    Some(Group::new(group.delimiter(), self.tokens(group.stream())).into_token_stream())
                }
                _ => None,
            }
            .unwrap_or_else(|| tree.into())
        };
        tokens.into_iter().map(replace).collect()
    }

    /// `name = value` for each variable that a format string names.
    fn format_arguments(&mut self, text: &syn::LitStr) -> Vec<TokenStream> {
        let value: String = text.value().replace("{{", "");
        let mut names: Vec<&str> =
            value.split('{').skip(1).filter_map(|rest| rest.split(['}', ':']).next()).collect();
        names.sort_unstable();
        names.dedup();
        let argument = |name: &str| -> Option<TokenStream> {
            let mut name: Ident = syn::parse_str(name).ok()?;
            name.set_span(text.span());
            self.substitute(&name).map(|value| code!(#name = #value))
        };
        names.into_iter().filter_map(argument).collect()
    }
}

impl VisitMut for Capture<'_, '_> {
    fn visit_expr_mut(&mut self, expression: &mut Expr) {
        self.check(expression);
        match expression {
            _ if self.error.is_some() => {}
            Expr::Path(path) => {
                if let Some(value) = path.path.get_ident().and_then(|name| self.substitute(name)) {
                    *expression = Expr::Verbatim(value);
                }
            }
            Expr::MethodCall(call) if call.method == "len" => match self.length_of(&call.receiver) {
                Some(len) => *expression = Expr::Verbatim(code!(#len)),
                None => visit_mut::visit_expr_mut(self, expression),
            },
            Expr::Closure(closure) => {
                self.closures += 1;
                self.within(&Vec::from_iter(&closure.inputs), |capture| {
                    capture.visit_expr_mut(&mut closure.body)
                });
                self.closures -= 1;
            }
            Expr::ForLoop(repeat) => {
                self.visit_expr_mut(&mut repeat.expr);
                self.loops += 1;
                self.within(&[&repeat.pat], |capture| capture.visit_block_mut(&mut repeat.body));
                self.loops -= 1;
            }
            Expr::While(_) | Expr::Loop(_) => {
                self.loops += 1;
                self.within(&[], |capture| visit_mut::visit_expr_mut(capture, expression));
                self.loops -= 1;
            }
            Expr::If(branch) => {
                self.within(&[], |capture| {
                    capture.visit_expr_mut(&mut branch.cond);
                    capture.visit_block_mut(&mut branch.then_branch);
                });
                branch.else_branch.iter_mut().for_each(|(_, otherwise)| self.visit_expr_mut(otherwise));
            }
            Expr::Let(binding) => {
                self.visit_expr_mut(&mut binding.expr);
                self.inner.extend(names_in(&binding.pat).iter().map(|name| key(&name.ident)));
            }
            _ => visit_mut::visit_expr_mut(self, expression),
        }
    }

    fn visit_block_mut(&mut self, block: &mut syn::Block) {
        self.within(&[], |capture| {
            capture.inner.extend(block.stmts.iter().filter_map(|statement| match statement {
                Stmt::Item(Item::Fn(function)) => Some(key(&function.sig.ident)),
                Stmt::Item(Item::Const(constant)) => Some(key(&constant.ident)),
                _ => None,
            }));
            visit_mut::visit_block_mut(capture, block);
        });
    }

    fn visit_local_mut(&mut self, local: &mut syn::Local) {
        local.init.iter_mut().for_each(|init| self.visit_local_init_mut(init));
        self.inner.extend(names_in(&local.pat).iter().map(|name| key(&name.ident)));
    }

    fn visit_arm_mut(&mut self, arm: &mut syn::Arm) {
        self.within(&[&arm.pat.clone()], |capture| visit_mut::visit_arm_mut(capture, arm));
    }

    fn visit_field_value_mut(&mut self, field: &mut syn::FieldValue) {
        field.colon_token.get_or_insert_default();
        self.visit_expr_mut(&mut field.expr);
    }

    fn visit_item_mut(&mut self, _: &mut syn::Item) {}

    fn visit_macro_mut(&mut self, call: &mut syn::Macro) {
        if call.path.segments.last().is_some_and(|name| name.ident == "matches")
            && let Ok((mut value, pattern, mut guard)) = matches_arguments.parse2(call.tokens.clone())
        {
            self.visit_expr_mut(&mut value);
            self.within(&[&pattern], |capture| {
                guard.iter_mut().for_each(|guard| capture.visit_expr_mut(guard))
            });
            let guard = guard.iter();
            call.tokens = code!(#value, #pattern #(if #guard)*);
            return;
        }
        let Ok(mut arguments) = Punctuated::<Expr, Token![,]>::parse_terminated.parse2(call.tokens.clone())
        else {
            call.tokens = self.tokens(call.tokens.clone());
            return;
        };
        let mut named: Vec<TokenStream> = Vec::new();
        for argument in &mut arguments {
            match argument {
                Expr::Lit(ExprLit { lit: Lit::Str(text), .. }) => named.extend(self.format_arguments(text)),
                _ => self.visit_expr_mut(argument),
            }
        }
        let arguments = arguments.iter().map(ToTokens::to_token_stream).chain(named);
        call.tokens = code!(#(#arguments),*);
    }
}
