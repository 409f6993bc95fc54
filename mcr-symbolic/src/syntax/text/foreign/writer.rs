//! Copies a tree of items, with each foreign form in the words of the formula language.

use std::borrow::Cow;
use std::ops::Range;

use super::items::{Item, Kind, is_divisor, items, lowered, trimmed};
use super::survey::{EULERS, Survey, UNITS};
use super::{Doubt, Reading, Rewritten, Wanted};
use crate::syntax::text::TextError;

pub(super) struct Writer<'a> {
    /// Whether forms that have no meaning here get their writer's.
    pub(super) translates: bool,
    chosen: Vec<Reading>,
    pub(super) survey: Survey<'a>,
    is_declared: &'a dyn Fn(&str) -> bool,
    /// Whether `&`, `|`, `and`, `or` and a lone `=` are logic, as in the first argument of `where`.
    pub(super) is_in_condition: bool,
    pub(super) open_lists: usize,
    /// Whether the text starts with `=`, as a spreadsheet's formula does.
    is_cell: bool,
    pieces: Vec<(Cow<'a, str>, Range<usize>)>,
    pub(super) doubts: Vec<Doubt>,
    fault: Option<TextError>,
}

/// What has been written of the latest term of a sum.
#[derive(Default)]
struct Term {
    /// The empty piece that stands before it.
    start: Option<usize>,
    /// The floor division whose bracket is open, and the piece after its divisor so far.
    divides: Option<(Range<usize>, usize)>,
    has_leading_minus: bool,
    /// Whether its latest factor is a power.
    is_power: bool,
}

impl<'a> Writer<'a> {
    /// Writes all of `text`, translated if it is `wanted` as something, and in any `reading`.
    pub(super) fn run(
        text: &'a str,
        wanted: Option<Wanted>,
        reading: Option<Reading>,
        is_declared: &'a dyn Fn(&str) -> bool,
    ) -> Option<Self> {
        let (mut survey, mut divides): (Survey<'a>, bool) =
            (Survey::default(), reading == Some(Reading::FloorDivision));
        // A comment that closes a bracket is none.
        let mut tree: Vec<Item<'a>> = items(text, divides).or_else(|| {
            divides = wanted.is_some();
            items(text, divides)
        })?;
        survey.add(&tree);
        if wanted.is_some() && survey.is_python && text.contains("//") {
            (tree, divides) = (items(text, true)?, true);
        }
        let starts_as_a_cell: bool = trimmed(&tree).first().is_some_and(|first| first.is("="));
        let is_cell: bool = wanted.is_some() && starts_as_a_cell;
        // Such a text gets that reading when it is translated.
        (!starts_as_a_cell || reading != Some(Reading::Spreadsheet)).then_some(())?;
        survey.has_bare_products =
            survey.is_mathematica && matches!(wanted, Some(Wanted::Formula | Wanted::Matrix));
        let implied = [
            (Reading::FloorDivision, divides),
            (Reading::RaisedLetters, true),
            (Reading::SpacedEntries, survey.has_spaced_entries),
            (Reading::ImaginaryUnit, survey.is_mathematica && survey.has("I")),
            (Reading::EulerNumber, survey.is_mathematica),
            (Reading::Spreadsheet, is_cell),
        ];
        let implied =
            implied.into_iter().filter(|&(_, holds)| holds && wanted.is_some()).map(|(reading, _)| reading);
        let mut writer: Self = Self {
            translates: wanted.is_some(),
            chosen: implied.chain(reading).collect(),
            survey,
            is_declared,
            is_in_condition: false,
            open_lists: 0,
            is_cell,
            pieces: Vec::new(),
            doubts: Vec::new(),
            fault: None,
        };
        if is_cell {
            writer.sequence(&trimmed(&tree)[1..]);
        } else if matches!(wanted, Some(Wanted::Formula | Wanted::Task)) || !writer.table(&tree) {
            writer.sequence(&tree);
        }
        Some(writer)
    }

    pub(super) fn finish(self) -> Result<Rewritten, TextError> {
        let mut rewritten: Rewritten = Rewritten { text: String::new(), origins: Vec::new() };
        for (piece, origin) in self.pieces.into_iter().filter(|(piece, _)| !piece.is_empty()) {
            rewritten.origins.push((rewritten.text.len(), origin));
            rewritten.text += &piece;
        }
        self.fault.map_or(Ok(rewritten), Err)
    }

    pub(super) fn put(&mut self, text: impl Into<Cow<'a, str>>, origin: Range<usize>) {
        self.pieces.push((text.into(), origin));
    }

    pub(super) fn refuse(&mut self, span: Range<usize>, message: impl Into<String>, hint: &str) {
        self.fault.get_or_insert_with(|| TextError::new(span, message, hint));
    }

    pub(super) fn takes(&self, reading: Reading) -> bool {
        self.chosen.contains(&reading)
    }

    /// Whether the text or its scope gives `name` a meaning.
    pub(super) fn knows(&self, name: &str) -> bool {
        self.survey.binds(name) || (self.is_declared)(name)
    }

    pub(super) fn doubt(
        &mut self,
        reading: Reading,
        span: Range<usize>,
        variable: Option<&str>,
        [message, hint]: [&str; 2],
    ) {
        if self.doubts.iter().all(|doubt| doubt.reading != reading) {
            self.doubts.push(Doubt {
                reading,
                variable: variable.map(Into::into),
                error: TextError::new(span, message, hint),
            });
        }
    }

    /// Writes formulas, and whatever stands between them.
    pub(super) fn sequence(&mut self, items: &[Item<'a>]) {
        let (mut place, mut last, mut term): (usize, Option<&Item<'a>>, Term) = (0, None, Term::default());
        while let Some(item) = items.get(place) {
            let follows_operand: bool = last.is_some_and(Item::ends_operand);
            if item.is_blank() {
                self.blank(
                    item,
                    follows_operand
                        && items[..place]
                            .iter()
                            .rfind(|item| item.kind != Kind::Gap)
                            .is_some_and(Item::ends_operand),
                );
                place += 1;
                continue;
            }
            self.follow(&mut term, item, follows_operand);
            if follows_operand && item.starts_operand() && self.is_product(last, item, &items[place - 1]) {
                self.put("*", item.span());
            }
            place += self.item(&items[place..], last);
            last = Some(&items[place - 1]);
            term.divides.iter_mut().for_each(|(_, end)| *end = self.pieces.len());
        }
        self.close_division(&mut term);
    }

    fn blank(&mut self, item: &Item<'a>, follows_operand: bool) {
        if follows_operand && item.text.strip_prefix("//").is_some_and(is_divisor) {
            let texts: [&str; 2] = [
                "this `//` starts a comment, and is no floor division",
                "write `#` for a comment or `floor(a/b)` to divide",
            ];
            self.doubt(Reading::FloorDivision, item.at..item.at + 2, None, texts);
        }
        // Markdown's fence is a comment only here.
        self.put(if item.text.starts_with('`') { "" } else { item.text }, item.span());
    }

    /// Keeps track of where a floor division starts and ends, before `item` is written.
    fn follow(&mut self, term: &mut Term, item: &Item<'a>, follows_operand: bool) {
        let is_power: bool = item.is("^") || item.is("**");
        let is_product: bool = item.kind == Kind::Sign
            && ["*", "/", "//", "×", "·", "⋅", "∙", "∗", "÷", "∕", "⁄"].contains(&item.text);
        let is_within: bool = item.starts_operand()
            || item.kind == Kind::Raised
            || item.is(".")
            || item.is_plus_or_minus() && !follows_operand;
        if self.is_cell && is_power && (term.is_power || term.has_leading_minus) {
            self.refuse(
                item.span(),
                "a spreadsheet groups this power otherwise than mathematics does",
                "add brackets, as in `-(x^2)` or `(2^3)^2`",
            );
        }
        (term.is_power, term.has_leading_minus) =
            (is_power || term.is_power && is_within, is_within && (term.has_leading_minus || item.is("-")));
        if !is_power && !is_within {
            self.close_division(term);
        }
        match term.start {
            _ if !is_power && !is_within && !is_product => term.start = None,
            Some(start) if item.is("//") && self.takes(Reading::FloorDivision) => {
                *self.pieces[start].0.to_mut() += "floor(";
                term.divides = Some((item.span(), self.pieces.len()));
            }
            Some(_) => {}
            None => {
                term.start = Some(self.pieces.len());
                self.put("", item.span());
            }
        }
    }

    fn close_division(&mut self, term: &mut Term) {
        if let Some((origin, end)) = term.divides.take() {
            self.pieces.insert(end, (")".into(), origin));
        }
    }

    /// Whether two operands in a row are factors, as they are for Mathematica.
    fn is_product(&self, last: Option<&Item<'a>>, item: &Item<'a>, just_before: &Item<'a>) -> bool {
        let is_argument: bool = match item.kind {
            Kind::Group('(') => last.and_then(Item::name).is_some_and(super::calls::is_function),
            Kind::Group(_) => true,
            _ => just_before.kind == Kind::LineBreak,
        };
        self.survey.has_bare_products && !is_argument
    }

    /// Writes the first of `items`, and any that belong to it. Returns how many those are.
    fn item(&mut self, items: &[Item<'a>], last: Option<&Item<'a>>) -> usize {
        let (item, next): (&Item<'a>, Option<&Item<'a>>) = (&items[0], items.get(1));
        let is_doubled: bool = [next, last].into_iter().flatten().any(|other| other.is(item.text));
        let is_logic: bool = self.is_in_condition && !is_doubled;
        let text: Cow<'a, str> = match (item.kind, item.text) {
            (Kind::Name, "and") | (Kind::Sign, "&") if is_logic => "&&".into(),
            (Kind::Name, "or") | (Kind::Sign, "|") if is_logic => "||".into(),
            (Kind::Sign, "=") if is_logic && last.is_some_and(Item::ends_operand) => "==".into(),
            (Kind::Name, _) => return self.named(items, last.is_some_and(|last| last.is("."))),
            // NumPy's `2.j`
            (Kind::Number, digits)
                if self.translates
                    && matches!(items, [_, dot, unit, ..] if dot.is(".") && unit.name() == Some("j")) =>
            {
                self.put(format!("{digits}j"), item.at..items[2].span().end);
                return 3;
            }
            (Kind::Group(_), _) => {
                let after: Option<&Item<'a>> = items[1..].iter().find(|next| !next.is_blank());
                self.group(item, [last, after].into_iter().flatten().all(|beside| beside.is(",")));
                return 1;
            }
            (Kind::Raised, _) => self.raised(item, last),
            (Kind::Sign, "//") if self.takes(Reading::FloorDivision) => "/".into(),
            // MATLAB's operators on entries
            (Kind::Sign, ".")
                if self.translates
                    && next.is_some_and(|next| next.is("^") || next.is("*") || next.is("/")) =>
            {
                "".into()
            }
            (Kind::Number, text) if self.translates && self.survey.is_mathematica => self.with_factor(text),
            (_, text) => text.into(),
        };
        self.put(text, item.span());
        1
    }

    /// Mathematica's `2x` and `2I`.
    fn with_factor(&self, number: &'a str) -> Cow<'a, str> {
        let (digits, name): (&str, &str) =
            number.split_at(number.trim_end_matches(char::is_alphabetic).len());
        match name {
            "" | "j" => number.into(),
            _ => format!("{digits}*{}", self.constant(name).unwrap_or(name)).into(),
        }
    }

    /// What `name` is in the notations that are taken, if it is no variable there.
    pub(super) fn constant(&self, name: &str) -> Option<&'static str> {
        match name {
            _ if !EULERS.contains(&name) && !UNITS.contains(&name) || self.knows(name) => None,
            _ if EULERS.contains(&name) => self.takes(Reading::EulerNumber).then(|| self.euler()),
            _ if self.takes(Reading::ImaginaryUnit)
                && (self.survey.unit() == Some(name) || name == "I" && !self.survey.has("I")) =>
            {
                Some("1j")
            }
            _ => None,
        }
    }

    pub(super) fn euler(&self) -> &'static str {
        if self.knows("e") { "exp(1)" } else { "e" }
    }

    /// A run of raised characters. The lexer reads those that are only digits.
    fn raised(&mut self, item: &Item<'a>, last: Option<&Item<'a>>) -> Cow<'a, str> {
        let plain: String = item.text.chars().filter_map(lowered).collect();
        if plain.chars().all(|character| character.is_ascii_digit() || "+-".contains(character)) {
            return item.text.into();
        }
        let letters: &str = &item.text
            [..item.text.find(|character: char| !character.is_alphabetic()).unwrap_or(item.text.len())];
        let name: String = format!("{}{letters}", last.and_then(Item::name).unwrap_or_default());
        // A raised T marks a transpose.
        if plain == "T" || !letters.is_empty() && self.knows(&name) {
            return item.text.into();
        } else if !self.takes(Reading::RaisedLetters) {
            let (message, hint): (String, String) =
                (format!("`{name}` is one name, and no power"), format!("write `^({plain})` for a power"));
            self.doubt(Reading::RaisedLetters, item.span(), Some(&name), [&message, &hint]);
            return item.text.into();
        }
        let mut exponent: String = "^(".into();
        for character in plain.chars() {
            let ends =
                |is_it: fn(char) -> bool| exponent.ends_with(|before: char| is_it(before) || before == ')');
            let operator: Option<char> = match character {
                '0'..='9' => ends(char::is_alphabetic).then_some('^'),
                '+' | '-' | ')' => None,
                _ => ends(char::is_alphanumeric).then_some('*'),
            };
            exponent.extend(operator.into_iter().chain([character]));
        }
        (exponent + ")").into()
    }
}
