//! Lists in braces, and lists whose entries only blanks part.

use super::Reading;
use super::calls::is_function;
use super::items::{Item, Kind, trimmed};
use super::writer::Writer;

/// Whether it is Mathematica's, and no block.
pub(super) fn is_curly_list(item: &Item<'_>) -> bool {
    item.kind == Kind::Group('{')
        && (item.inside.iter().any(|inner| inner.is(","))
            || matches!(trimmed(&item.inside), [only] if is_curly_list(only)))
}

/// The places among the `items` of a list where MATLAB would start an entry that no comma marks, and those of any `;`.
pub(super) fn openings(items: &[Item<'_>]) -> Vec<usize> {
    if items.iter().any(Item::is_keyword) {
        return Vec::new();
    }
    let (mut found, mut last): (Vec<usize>, Option<usize>) = (Vec::new(), None);
    for (place, item) in items.iter().enumerate().filter(|(_, item)| !item.is_blank()) {
        let before: Option<&Item<'_>> = last
            .filter(|last| last + 1 < place)
            .map(|last| &items[last])
            .filter(|before| before.ends_operand());
        let is_signed: bool =
            item.is_plus_or_minus() && items.get(place + 1).is_some_and(Item::starts_operand);
        // NumPy pads a complex number between its parts.
        let is_imaginary = |item: &Item<'_>| {
            item.kind == Kind::Number && item.text.ends_with('j') || item.name() == Some("j")
        };
        let mut operand =
            items[place + 1..].iter().take_while(|next| !next.is_blank() && !next.is_plus_or_minus());
        let is_signed: bool =
            is_signed && !(before.is_some_and(|before| !is_imaginary(before)) && operand.any(is_imaginary));
        let is_argument: bool = before.and_then(Item::name).is_some_and(is_function);
        if item.is(";") || before.is_some() && (is_signed || item.starts_operand()) && !is_argument {
            found.push(place);
        }
        last = Some(place);
    }
    // Beside commas, a sign within a line is an operator.
    if found.iter().all(|&place| items[place].is_plus_or_minus()) && items.iter().any(|item| item.is(",")) {
        found.retain(|&place| starts_line(items, place));
    }
    found
}

fn starts_line(items: &[Item<'_>], place: usize) -> bool {
    items[..place].iter().rev().take_while(|item| item.is_blank()).any(|item| item.kind == Kind::LineBreak)
}

impl<'a> Writer<'a> {
    /// One that `is_alone` between commas is a row if it is a tuple in a list.
    pub(super) fn group(&mut self, group: &Item<'a>, is_alone: bool) {
        let (end, text): (usize, &'a str) = (group.span().end, group.text);
        let is_row: bool = self.translates
            && match group.kind {
                Kind::Group('{') => self.survey.is_mathematica,
                kind => {
                    kind == Kind::Group('(')
                        && is_alone
                        && self.open_lists > 0
                        && group.inside.iter().any(|item| item.is(","))
                }
            };
        let openings: Vec<usize> =
            if group.kind == Kind::Group('[') { openings(&group.inside) } else { Vec::new() };
        self.put(if is_row { "[" } else { &text[..1] }, group.at..group.at + 1);
        let is_list: usize = usize::from(group.kind == Kind::Group('['));
        self.open_lists += is_list;
        match openings.first() {
            Some(_) if self.takes(Reading::SpacedEntries) => self.spaced(&group.inside, &openings),
            Some(&first) => {
                self.doubt_sign(&group.inside[first]);
                self.sequence(&group.inside);
            }
            None => self.sequence(&group.inside),
        }
        self.open_lists -= is_list;
        self.put(if is_row { "]" } else { &text[text.len() - 1..] }, end - 1..end);
    }

    pub(super) fn doubt_sign(&mut self, sign: &Item<'a>) {
        let message: String = format!("this `{}` is an operator, and starts no entry", sign.text);
        self.doubt(
            Reading::SpacedEntries,
            sign.span(),
            None,
            [&message, "put commas between entries, or a space on both sides of an operator"],
        );
    }

    /// Writes the `items` of a list with commas at its `openings`. A `;` ends a row. So does a line break, unless lists are nested: NumPy wraps long rows.
    fn spaced(&mut self, items: &[Item<'a>], openings: &[usize]) {
        let is_nested: bool = trimmed(items).first().is_some_and(|first| first.kind == Kind::Group('['));
        let ends_row = |place: usize| {
            !is_nested && (items[place].is(";") || starts_line(items, place) && self.open_lists == 1)
        };
        let rows: Vec<bool> = openings.iter().map(|&place| ends_row(place)).collect();
        let (has_rows, mut start): (bool, usize) = (rows.contains(&true), 0);
        self.put(if has_rows { "[" } else { "" }, items[0].span());
        for (&place, ends_row) in openings.iter().zip(rows) {
            self.sequence(&items[start..place]);
            start = place + usize::from(items[place].is(";"));
            if !trimmed(&items[start..]).is_empty() {
                self.put(if ends_row { "], [" } else { ", " }, items[place].span());
            }
        }
        self.sequence(&items[start..]);
        self.put(if has_rows { "]" } else { "" }, items[items.len() - 1].span());
    }
}
