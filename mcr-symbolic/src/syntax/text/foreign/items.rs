//! A text as a tree of brackets.

use std::ops::Range;

use crate::limits::{NESTING, TEXT_BYTES, TEXT_TOKENS};
use crate::syntax::text::lexer::{
    ends_operand, is_blank, is_word, line_len, number_len, superscript, word_len,
};

const RAISED: &str = "ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖʳˢᵗᵘᵛʷˣʸᶻᴬᴮᴰᴱᴳᴴᴵᴶᴷᴸᴹᴺᴼᴾᴿᵀᵁⱽᵂᵅᵝᵞᵟᶿᵠᵡ⁽⁾";
const LOWERED: &str = "abcdefghijklmnoprstuvwxyzABDEGHIJKLMNOPRTUVWαβγδθφχ()";

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Name,
    Number,
    /// A run of raised characters.
    Raised,
    /// Blanks within a line.
    Gap,
    LineBreak,
    Comment,
    /// Any other character, or `**` or `//`.
    Sign,
    /// By its opening bracket, or its quote.
    Group(char),
}

pub(super) struct Item<'a> {
    pub(super) kind: Kind,
    pub(super) text: &'a str,
    pub(super) at: usize,
    pub(super) inside: Vec<Item<'a>>,
}

impl<'a> Item<'a> {
    pub(super) fn span(&self) -> Range<usize> {
        self.at..self.at + self.text.len()
    }

    pub(super) fn is(&self, sign: &str) -> bool {
        self.kind == Kind::Sign && self.text == sign
    }

    pub(super) fn name(&self) -> Option<&'a str> {
        (self.kind == Kind::Name).then_some(self.text)
    }

    pub(super) fn is_blank(&self) -> bool {
        matches!(self.kind, Kind::Gap | Kind::LineBreak | Kind::Comment)
    }

    pub(super) fn is_plus_or_minus(&self) -> bool {
        self.kind == Kind::Sign && ["+", "-", "−", "–", "‐", "‑"].contains(&self.text)
    }

    pub(super) fn is_keyword(&self) -> bool {
        matches!(
            self.name(),
            Some("if" | "else" | "let" | "in" | "step" | "points" | "as" | "into" | "and" | "or")
        )
    }

    pub(super) fn starts_operand(&self) -> bool {
        matches!(self.kind, Kind::Name | Kind::Number | Kind::Group(_)) && !self.is_keyword()
            || self.is("√")
            || self.is("∛")
    }

    pub(super) fn ends_operand(&self) -> bool {
        matches!(self.kind, Kind::Name | Kind::Number | Kind::Group(_) | Kind::Raised) && !self.is_keyword()
    }
}

/// `items` without the blanks at their ends.
pub(super) fn trimmed<'i, 'a>(items: &'i [Item<'a>]) -> &'i [Item<'a>] {
    let first: usize = items.iter().position(|item| !item.is_blank()).unwrap_or(items.len());
    &items[first..items.iter().rposition(|item| !item.is_blank()).map_or(first, |last| last + 1)]
}

/// The plain form of a raised character.
pub(super) fn lowered(character: char) -> Option<char> {
    if character.is_ascii() {
        return None;
    }
    superscript(character)
        .or_else(|| RAISED.chars().zip(LOWERED.chars()).find(|pair| pair.0 == character).map(|pair| pair.1))
}

/// Whether what follows a `//` on its line reads as a divisor, and not as words.
pub(super) fn is_divisor(rest: &str) -> bool {
    let rest: &str = rest.split(['#', ';']).next().unwrap_or_default().trim();
    let words: Vec<&str> = rest.split_whitespace().take(64).collect();
    let are_words = |pair: &[&str]| {
        pair[0].ends_with(is_word)
            && pair[1].starts_with(is_word)
            && !pair.iter().any(|word| ["step", "points"].contains(word))
    };
    rest.starts_with(|first: char| is_word(first) || "(-−".contains(first))
        && rest.ends_with(|last: char| is_word(last) || ")]},".contains(last) || lowered(last).is_some())
        // Mathematica applies a function so.
        && !["Form", "Simplify", "Expand", "Factor"].iter().any(|end| rest.ends_with(end))
        && !words.windows(2).any(are_words)
        && !rest.contains([':', '\'', '"', '?'])
}

/// The items of `text`, unless it is past the limits or its brackets do not balance. Only with `divides` can `//` be an operator.
pub(super) fn items(text: &str, divides: bool) -> Option<Vec<Item<'_>>> {
    // Each open bracket's place and kind, and the items before it.
    let mut open: Vec<(usize, char, Vec<Item<'_>>)> = Vec::new();
    let mut current: Vec<Item<'_>> = Vec::new();
    let (mut at, mut count, mut line_divides): (usize, usize, bool) = (0, 0, false);
    while let Some(first) = text[at..].chars().next() {
        (text.len() <= TEXT_BYTES && count <= TEXT_TOKENS && open.len() <= NESTING + 2).then_some(())?;
        let rest: &str = &text[at..];
        let run =
            |belongs: &dyn Fn(char) -> bool| rest.find(|next: char| !belongs(next)).unwrap_or(rest.len());
        let unraised = |len: usize| rest[..len].find(|next: char| lowered(next).is_some()).unwrap_or(len);
        let is_fraction: bool = first == '.'
            && rest[1..].starts_with(|next: char| next.is_ascii_digit())
            && !text[..at].ends_with(ends_operand);
        let closes =
            |opening: char| matches!((opening, first), ('(', ')') | ('[', ']') | ('{', '}') | ('"', '"'));
        let (kind, len): (Kind, usize) = match first {
            _ if open.last().is_some_and(|&(_, opening, _)| closes(opening)) => {
                let (start, opening, outer) = open.pop()?;
                let inside: Vec<Item<'_>> = std::mem::replace(&mut current, outer);
                current.push(Item { kind: Kind::Group(opening), text: &text[start..=at], at: start, inside });
                at += 1;
                continue;
            }
            '(' | '[' | '{' | '"' => {
                open.push((at, first, std::mem::take(&mut current)));
                (at, count) = (at + 1, count + 1);
                continue;
            }
            ')' | ']' | '}' => return None,
            '\n' | '\r' => (Kind::LineBreak, 1),
            '/' if rest.starts_with("//") => {
                let before: Option<&Item<'_>> = current.iter().rfind(|item| item.kind != Kind::Gap);
                let may_divide: bool = divides && before.is_some_and(Item::ends_operand);
                line_divides = may_divide && (line_divides || is_divisor(&rest[2..line_len(rest)]));
                // The lexer refuses one with no space beside it.
                let is_tight: bool = current.last().is_some_and(Item::ends_operand)
                    && rest[2..].starts_with(|next: char| !is_blank(next));
                if line_divides || is_tight { (Kind::Sign, 2) } else { (Kind::Comment, line_len(rest)) }
            }
            '#' => (Kind::Comment, line_len(rest)),
            '`' if rest.starts_with("```") => (Kind::Comment, line_len(rest)),
            '*' if rest.starts_with("**") => (Kind::Sign, 2),
            _ if is_blank(first) => (Kind::Gap, run(&|next| is_blank(next) && next != '\n' && next != '\r')),
            _ if lowered(first).is_some() => (Kind::Raised, run(&|next| lowered(next).is_some())),
            _ if first.is_ascii_digit() || is_fraction => (Kind::Number, unraised(number_len(rest))),
            _ if is_word(first) => (Kind::Name, unraised(word_len(rest))),
            _ => (Kind::Sign, first.len_utf8()),
        };
        current.push(Item { kind, text: &rest[..len], at, inside: Vec::new() });
        line_divides &= kind != Kind::LineBreak;
        (at, count) = (at + len, count + usize::from(kind != Kind::Gap));
    }
    open.is_empty().then_some(current)
}
