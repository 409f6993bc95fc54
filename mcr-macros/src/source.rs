//! A macro's input as the grammar's tokens, and the way back to Rust's.

use mcr_symbolic::limits::TOKENS;
use mcr_symbolic::syntax::{Bracket, SyntaxError, Token, Tokens};
use proc_macro2::token_stream::IntoIter;
use proc_macro2::{Delimiter, Group, Spacing, Span, TokenStream, TokenTree};
use quote::quote_spanned;

pub(crate) struct Source {
    crate_path: Option<TokenTree>,
    tokens: Vec<Token>,
    /// What each token came from. Both brackets of a group hold all of it.
    trees: Vec<TokenTree>,
}

impl Source {
    /// Flattens `input`, and stops once it is past the limit that the parser will report.
    pub(crate) fn new(input: TokenStream) -> Self {
        let mut current: IntoIter = input.into_iter();
        let mut source: Source = Source { crate_path: current.next(), tokens: Vec::new(), trees: Vec::new() };
        let mut enclosing: Vec<(Group, IntoIter)> = Vec::new();
        while source.tokens.len() <= TOKENS {
            let (token, tree): (Token, TokenTree) = match current.next() {
                Some(tree) => {
                    if let TokenTree::Group(group) = &tree {
                        enclosing.push((
                            group.clone(),
                            std::mem::replace(&mut current, group.stream().into_iter()),
                        ));
                    }
                    (token(&tree), tree)
                }
                None => {
                    let Some((group, rest)) = enclosing.pop() else { break };
                    current = rest;
                    (Token::Close(bracket(&group)), group.into())
                }
            };
            source.tokens.push(token);
            source.trees.push(tree);
        }
        source
    }

    pub(crate) fn tokens(&self) -> &[Token] {
        &self.tokens
    }

    /// The path of what expansions call.
    pub(crate) fn runtime(&self) -> TokenStream {
        let crate_path: &Option<TokenTree> = &self.crate_path;
        code!(#crate_path::__private)
    }

    /// The user's own tokens in a range that holds whole groups.
    pub(crate) fn rust(&self, tokens: Tokens) -> TokenStream {
        let mut depth: usize = 0;
        let is_outermost = |&index: &usize| -> bool {
            let before: usize = depth;
            match self.tokens[index] {
                Token::Open(_) => depth += 1,
                Token::Close(_) => depth -= 1,
                _ => {}
            }
            before == 0
        };
        tokens.filter(is_outermost).map(|index| self.trees[index].clone()).collect()
    }

    /// The same, with other code for some of its `parts`, which are in order and hold whole groups.
    pub(crate) fn rust_with(&self, tokens: Tokens, parts: &[(Tokens, TokenStream)]) -> TokenStream {
        let (mut open, mut current): (Vec<TokenStream>, TokenStream) = (Vec::new(), TokenStream::new());
        let (mut index, mut parts) = (tokens.start, parts.iter().peekable());
        while index < tokens.end {
            if let Some((part, code)) = parts.next_if(|(part, _)| part.start == index) {
                current.extend(code.clone());
                index = part.end;
                continue;
            }
            match (&self.tokens[index], &self.trees[index]) {
                (Token::Open(_), _) => open.push(std::mem::take(&mut current)),
                (Token::Close(_), TokenTree::Group(written)) => {
                    let inside: TokenStream = std::mem::replace(&mut current, open.pop().unwrap_or_default());
                    let mut group: Group = Group::new(written.delimiter(), inside);
                    group.set_span(written.span());
                    current.extend([TokenTree::from(group)]);
                }
                (_, tree) => current.extend([tree.clone()]),
            }
            index += 1;
        }
        current
    }

    /// Where the token at `index` stands.
    pub(crate) fn span(&self, index: usize) -> Span {
        match (self.tokens.get(index), self.trees.get(index)) {
            (Some(Token::Open(_)), Some(TokenTree::Group(group))) => group.span_open(),
            (Some(Token::Close(_)), Some(TokenTree::Group(group))) => group.span_close(),
            (_, tree) => tree.map_or_else(Span::call_site, TokenTree::span),
        }
    }

    /// An expression that reports `error`. It has no type, so no second error follows from its use.
    ///
    /// Stable Rust cannot join spans, but it underlines a macro call from its first token to its last.
    pub(crate) fn compile_error(&self, error: &SyntaxError) -> TokenStream {
        let message: String = format!("{}\nhelp: {}", error.message, error.hint);
        let mut call: TokenStream = quote_spanned!(self.span(error.tokens.start) => ::core::compile_error!);
        call.extend(quote_spanned!(self.span(error.tokens.end.saturating_sub(1)) => { #message }));
        call
    }
}

fn token(tree: &TokenTree) -> Token {
    match tree {
        TokenTree::Group(group) => Token::Open(bracket(group)),
        TokenTree::Ident(name) => Token::Name { text: name.to_string(), context: hygiene(name.span()) },
        TokenTree::Punct(punct) => {
            Token::Punct { symbol: punct.as_char(), joint: punct.spacing() == Spacing::Joint }
        }
        TokenTree::Literal(literal) => match literal.to_string() {
            text if text.trim_start_matches('-').starts_with(|first: char| first.is_ascii_digit()) => {
                Token::Number(text)
            }
            text => Token::Other(text),
        },
    }
}

fn bracket(group: &Group) -> Bracket {
    match group.delimiter() {
        Delimiter::Parenthesis => Bracket::Round,
        Delimiter::Bracket => Bracket::Square,
        Delimiter::Brace => Bracket::Curly,
        Delimiter::None => Bracket::Invisible,
    }
}

/// Tells a `macro_rules!` macro's own `a` from its caller's `a`.
///
/// Stable Rust shows a span's hygiene only in its debug form. Giving every span one location leaves
/// hygiene as the only thing that can differ.
pub(crate) fn hygiene(span: Span) -> String {
    format!("{:?}", span.located_at(Span::call_site()))
}
