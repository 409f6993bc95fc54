//! Long runs of `let`.
//!
//! Each `let` opens a debug scope within the one before, and LLVM recurses on those until its stack ends. So a long run
//! declares many names at a time, and then assigns to them.

use proc_macro2::TokenStream;

/// The names that one `let` declares.
const GROUP: usize = 64;

/// The longest run that is written plainly.
const LONGEST_PLAIN: usize = 200;

pub(super) enum Statement {
    /// A pattern, and its value.
    Let(TokenStream, TokenStream),
    Other(TokenStream),
}

pub(super) fn statements(all: Vec<Statement>) -> TokenStream {
    let is_long: bool = all.len() > LONGEST_PLAIN;
    let group = |group: &[Statement]| -> TokenStream {
        let patterns: Vec<&TokenStream> = group
            .iter()
            .filter_map(
                |statement| if let Statement::Let(pattern, _) = statement { Some(pattern) } else { None },
            )
            .collect();
        let declaration: Option<TokenStream> =
            (is_long && !patterns.is_empty()).then(|| code!(let (#(#patterns,)*);));
        let lines = group.iter().map(|statement| match statement {
            Statement::Let(pattern, value) if is_long => code!(#pattern = #value;),
            Statement::Let(pattern, value) => code!(let #pattern = #value;),
            Statement::Other(code) => code.clone(),
        });
        code!(#declaration #(#lines)*)
    };
    all.chunks(GROUP).map(group).collect()
}
