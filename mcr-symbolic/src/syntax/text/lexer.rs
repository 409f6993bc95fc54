//! Tokens from text as people type and paste it.

use std::ops::Range;

use super::TextError;
use crate::limits::{TEXT_BYTES, TEXT_TOKENS};
use crate::syntax::{Bracket, SyntaxError, Token};

const SUPERSCRIPTS: [(char, char); 12] = [
    ('⁰', '0'),
    ('¹', '1'),
    ('²', '2'),
    ('³', '3'),
    ('⁴', '4'),
    ('⁵', '5'),
    ('⁶', '6'),
    ('⁷', '7'),
    ('⁸', '8'),
    ('⁹', '9'),
    ('⁻', '-'),
    ('⁺', '+'),
];

/// The tokens of a text, and where each stands in it.
pub struct Lexed {
    /// The tokens.
    pub tokens: Vec<Token>,
    spans: Vec<Range<usize>>,
    /// Each open bracket's kind, its token, and whether commas may stand within it.
    open: Vec<(Bracket, usize, bool)>,
}

/// Splits `text` as Rust's lexer would, and reads the signs of typeset mathematics as their plain forms.
///
/// # Errors
///
/// If it is too long, its brackets do not balance, or a piece of it could mean two things.
pub fn tokenize(text: &str) -> Result<Lexed, TextError> {
    if text.len() > TEXT_BYTES {
        return Err(TextError::new(
            0..0,
            format!("the text is past the limit of {TEXT_BYTES} bytes"),
            "split it up",
        ));
    }
    let mut lexed: Lexed = Lexed { tokens: Vec::new(), spans: Vec::new(), open: Vec::new() };
    let mut at: usize = 0;
    while let Some(first) = text[at..].chars().next() {
        if lexed.tokens.len() > TEXT_TOKENS {
            return Err(TextError::new(
                at..at,
                format!("the text is past the limit of {TEXT_TOKENS} tokens"),
                "split it up",
            ));
        }
        at += lexed.read(text, at, first)?;
    }
    match lexed.open.pop() {
        Some((_, token, _)) => Err(unbalanced(lexed.spans[token].clone())),
        None => Ok(lexed),
    }
}

fn unbalanced(span: Range<usize>) -> TextError {
    TextError::new(span, "this bracket has no partner", "balance the brackets")
}

impl Lexed {
    /// Each name in it.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.tokens
            .iter()
            .filter_map(|token| if let Token::Name { text, .. } = token { Some(text.as_str()) } else { None })
    }

    /// `error` at its place in the text.
    pub fn locate(&self, SyntaxError { tokens, message, hint }: SyntaxError) -> TextError {
        let span = |token: usize| self.spans.get(token).or(self.spans.last()).cloned().unwrap_or_default();
        TextError::new(
            span(tokens.start).start..span(tokens.end.max(tokens.start + 1) - 1).end,
            message,
            hint,
        )
    }

    /// Reads the piece that starts with `first`, and returns its length.
    fn read(&mut self, text: &str, at: usize, first: char) -> Result<usize, TextError> {
        let (rest, before): (&str, Option<char>) = (&text[at..], text[..at].chars().next_back());
        let one: Range<usize> = at..at + first.len_utf8();
        let digit_follows: bool = rest[first.len_utf8()..].starts_with(|next: char| next.is_ascii_digit());
        match first {
            '#' => return Ok(line_len(rest)),
            '/' if rest.starts_with("//") => {
                let is_apart: bool = before.is_none_or(|before| is_blank(before) || ";,{[(".contains(before));
                return match is_apart || rest[2..].chars().next().is_none_or(is_blank) {
                    true => Ok(line_len(rest)),
                    false => Err(TextError::new(
                        at..at + 2,
                        "this `//` could start a comment or divide",
                        "put a space before a comment, or write `floor(a/b)`",
                    )),
                };
            }
            '\\' | '$' if is_latex(rest) => {
                return Err(TextError::new(
                    at..at + 1 + if first == '$' { 0 } else { word_len(&rest[1..]) },
                    "LaTeX is not read",
                    "write the formula plainly, as in `(a + b)/2`, `sqrt(x)` and `sin(x)^2`",
                ));
            }
            '.' if rest.starts_with("...") => {
                return Err(TextError::new(
                    at..at + 3,
                    "a range has two dots",
                    "write `0..1`, or `0..=1` to include the end",
                ));
            }
            ',' if digit_follows
                && before.is_some_and(|before| before.is_ascii_digit())
                && !self.is_in_list() =>
            {
                return Err(TextError::new(
                    one,
                    "a comma is no part of a number",
                    "write `1.5` with a point, and `1500` with no separator",
                ));
            }
            _ if is_blank(first) => return Ok(one.len()),
            _ if superscript(first).is_some() => return self.exponent(rest, at),
            _ => {}
        }
        let is_number: bool =
            first.is_ascii_digit() || (first == '.' && digit_follows && !before.is_some_and(ends_operand));
        let len: usize = if is_number {
            number_len(rest)
        } else if is_word(first) {
            word_len(rest)
        } else {
            one.len()
        };
        match &rest[..len] {
            number if is_number => {
                let zero: &str = if first == '.' { "0" } else { "" };
                self.push(Token::Number(format!("{zero}{}", number.replace('−', "-"))), at..at + len);
            }
            "π" => self.name("pi", one),
            "√" => self.name("sqrt", one),
            "∛" => self.name("cbrt", one),
            name if is_word(first) => self.name(name, at..at + len),
            "−" | "–" | "‐" | "‑" => self.symbols("-", one),
            "×" | "·" | "⋅" | "∙" | "∗" => self.symbols("*", one),
            "÷" | "∕" | "⁄" => self.symbols("/", one),
            "≤" => self.symbols("<=", one),
            "≥" => self.symbols(">=", one),
            "≠" => self.symbols("!=", one),
            piece => self.bracket_or_symbol(piece, first, one, &rest[len..])?,
        }
        Ok(len)
    }

    fn bracket_or_symbol(
        &mut self,
        piece: &str,
        symbol: char,
        span: Range<usize>,
        after: &str,
    ) -> Result<(), TextError> {
        let bracket = |side: usize| {
            [Bracket::Round, Bracket::Square, Bracket::Curly]
                .into_iter()
                .find(|kind| kind.symbols()[side] == piece)
        };
        let token: Token = if let Some(kind) = bracket(0) {
            let is_call: bool = matches!(self.tokens.last(), Some(Token::Name { text, .. }) if !["in", "step", "points"].contains(&text.as_str()));
            self.open.push((
                kind,
                self.tokens.len(),
                kind == Bracket::Square || (kind == Bracket::Round && is_call),
            ));
            Token::Open(kind)
        } else if let Some(kind) = bracket(1) {
            self.open.pop().filter(|&(opened, ..)| opened == kind).ok_or_else(|| unbalanced(span.clone()))?;
            Token::Close(kind)
        } else if symbol.is_ascii_punctuation() {
            Token::Punct { symbol, joint: after.starts_with(|next: char| next.is_ascii_punctuation()) }
        } else {
            let message: String = format!(
                "the character `{}` (U+{:04X}) is no part of a formula",
                symbol.escape_debug(),
                u32::from(symbol)
            );
            let hint: &str = if symbol == char::REPLACEMENT_CHARACTER {
                "save the text as UTF-8"
            } else {
                "type it again in plain letters, digits and `+ - * / ^`"
            };
            return Err(TextError::new(span, message, hint));
        };
        self.push(token, span);
        Ok(())
    }

    /// A run of raised characters is `^` and that exponent.
    fn exponent(&mut self, rest: &str, at: usize) -> Result<usize, TextError> {
        let len: usize = rest.find(|character| superscript(character).is_none()).unwrap_or(rest.len());
        let (plain, span): (String, Range<usize>) =
            (rest[..len].chars().filter_map(superscript).collect(), at..at + len);
        let (sign, digits): (&str, &str) = plain.split_at(usize::from(plain.starts_with(['-', '+'])));
        let next: &str = rest[len..].trim_start();
        let goes_on: bool = next.starts_with('^')
            || next.starts_with("**")
            || next.starts_with(|next| superscript(next).is_some());
        if digits.is_empty()
            || digits.contains(['-', '+'])
            || goes_on
            || rest[len..].starts_with(['.', '·']) && is_raised_after_dot(&rest[len..])
        {
            return Err(TextError::new(
                span,
                "this exponent could mean two things",
                "write it with `^` and brackets, as in `(x^2)^3`",
            ));
        }
        self.symbols("^", span.clone());
        self.symbols(sign, span.clone());
        self.push(Token::Number(digits.into()), span);
        Ok(len)
    }

    fn is_in_list(&self) -> bool {
        self.open.last().is_some_and(|&(.., is_list)| is_list)
    }

    fn name(&mut self, name: &str, span: Range<usize>) {
        self.push(Token::Name { text: name.into(), context: String::new() }, span);
    }

    fn symbols(&mut self, operator: &str, span: Range<usize>) {
        for (place, symbol) in operator.char_indices() {
            self.push(Token::Punct { symbol, joint: place + 1 < operator.len() }, span.clone());
        }
    }

    fn push(&mut self, token: Token, span: Range<usize>) {
        self.tokens.push(token);
        self.spans.push(span);
    }
}

/// Whether a command or a formula between dollars starts `text`.
fn is_latex(text: &str) -> bool {
    let after: &str = &text[1..];
    match text.starts_with('$') {
        true => after.trim_end().ends_with('$'),
        false => after.starts_with(|next: char| next.is_ascii_alphabetic() || next == '(' || next == '['),
    }
}

pub(super) fn superscript(character: char) -> Option<char> {
    SUPERSCRIPTS.iter().find(|(raised, _)| *raised == character).map(|&(_, plain)| plain)
}

/// Whether a dot leads on to more raised digits, as in x²·⁵.
fn is_raised_after_dot(text: &str) -> bool {
    text.chars().nth(1).is_some_and(|next| superscript(next).is_some())
}

/// Spaces, and the invisible marks that editors and web pages leave.
pub(super) fn is_blank(character: char) -> bool {
    character.is_whitespace()
        || matches!(character, '\u{feff}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{2060}' | '\u{2061}')
}

/// A dot after one of these is a field or the second dot of a range.
pub(super) fn ends_operand(character: char) -> bool {
    is_word(character) || ".)]".contains(character)
}

/// Whether `character` may be part of a name.
pub fn is_word(character: char) -> bool {
    character.is_alphabetic()
        || character.is_ascii_digit()
        || character == '_'
        || ('₀'..='₉').contains(&character)
}

pub(super) fn line_len(text: &str) -> usize {
    text.find(['\n', '\r']).unwrap_or(text.len())
}

pub(super) fn word_len(text: &str) -> usize {
    // π is no letter of a longer name, so `πx` is a missing `*` and not a new variable.
    if text.starts_with('π') {
        'π'.len_utf8()
    } else {
        text.find(|character| !is_word(character) || character == 'π').unwrap_or(text.len())
    }
}

/// A dot belongs to the number unless it starts a range or a method.
pub(super) fn number_len(text: &str) -> usize {
    let digits = |text: &str| if text.starts_with('π') { 0 } else { word_len(text) };
    let starts_exponent = |text: &str| {
        text.strip_prefix(['e', 'E']).is_some_and(|rest| {
            rest.trim_start_matches(['+', '-', '−']).starts_with(|next: char| next.is_ascii_digit())
        })
    };
    let mut len: usize = digits(text);
    if let Some(after) = text[len..].strip_prefix('.')
        && (starts_exponent(after)
            || !after.starts_with(|next: char| next == '.' || (is_word(next) && !next.is_ascii_digit())))
    {
        len += 1 + digits(after);
    }
    if text[..len].ends_with(['e', 'E'])
        && !text.starts_with("0x")
        && let Some(after) = text[len..]
            .strip_prefix(['+', '-', '−'])
            .filter(|after| after.starts_with(|next: char| next.is_ascii_digit()))
    {
        len = text.len() - after.len() + digits(after);
    }
    len
}
