//! Tokens from text.

use super::{Bracket, SyntaxError, Token};

/// Splits `text` as Rust's lexer would.
///
/// # Errors
///
/// If its brackets do not balance.
pub fn tokenize(text: &str) -> Result<Vec<Token>, SyntaxError> {
    let mut tokens: Vec<Token> = Vec::new();
    let mut open: Vec<(Bracket, usize)> = Vec::new();
    let unbalanced =
        |at: usize| SyntaxError::new(at..at + 1, "this bracket has no partner", "balance the brackets");
    let mut rest: &str = text.trim_start();
    while let Some(first) = rest.chars().next() {
        let len: usize = match first {
            '0'..='9' => number_len(rest),
            _ if is_word(first) => word_len(rest),
            _ => first.len_utf8(),
        };
        let (piece, after) = rest.split_at(len);
        let bracket = |side: usize| -> Option<Bracket> {
            [Bracket::Round, Bracket::Square, Bracket::Curly]
                .into_iter()
                .find(|kind| kind.symbols()[side] == piece)
        };
        tokens.push(if first.is_ascii_digit() {
            Token::Number(piece.into())
        } else if is_word(first) {
            Token::Name { text: piece.into(), context: String::new() }
        } else if let Some(kind) = bracket(0) {
            open.push((kind, tokens.len()));
            Token::Open(kind)
        } else if let Some(kind) = bracket(1) {
            open.pop().filter(|&(opened, _)| opened == kind).ok_or_else(|| unbalanced(tokens.len()))?;
            Token::Close(kind)
        } else {
            Token::Punct { symbol: first, joint: after.starts_with(|next: char| next.is_ascii_punctuation()) }
        });
        rest = after.trim_start();
    }
    open.pop().map_or(Ok(tokens), |(_, at)| Err(unbalanced(at)))
}

fn is_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

fn word_len(text: &str) -> usize {
    text.find(|character| !is_word(character)).unwrap_or(text.len())
}

/// A dot belongs to the number unless it starts a range or a method.
fn number_len(text: &str) -> usize {
    let mut len: usize = word_len(text);
    if let Some(after) = text[len..].strip_prefix('.')
        && !after.starts_with(|next: char| next == '.' || (is_word(next) && !next.is_ascii_digit()))
    {
        len += 1 + word_len(after);
    }
    if text[..len].ends_with(['e', 'E'])
        && let Some(after) = text[len..].strip_prefix(['+', '-'])
    {
        len += 1 + word_len(after);
    }
    len
}
