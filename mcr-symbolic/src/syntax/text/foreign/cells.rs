//! Tables with no brackets: CSV, and rows that tabs or spaces part.

use std::ops::Range;

use super::Reading;
use super::items::{Item, Kind, trimmed};
use super::lists::openings;
use super::writer::Writer;

/// What programs write for a value that they lack.
const MISSING: [&str; 9] = ["na", "n/a", "nan", "null", "none", "inf", "-inf", "true", "false"];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Delimiter {
    Tab,
    Semicolon,
    Bar,
    Comma,
    Space,
}

struct Cell<'i, 'a> {
    /// Without quotes and blanks.
    items: &'i [Item<'a>],
    text: String,
    span: Range<usize>,
}

impl<'i, 'a> Cell<'i, 'a> {
    /// An empty one stands `at` this place.
    fn new(items: &'i [Item<'a>], at: usize) -> Self {
        let items: &'i [Item<'a>] = match trimmed(items) {
            [quoted] if quoted.kind == Kind::Group('"') => trimmed(&quoted.inside),
            plain => plain,
        };
        let span: Range<usize> =
            items.first().zip(items.last()).map_or(at..at, |(first, last)| first.at..last.span().end);
        Self { items, text: items.iter().map(|item| item.text).collect(), span }
    }

    /// Whether it is a signed number, with any separators, or a fraction.
    fn is_number(&self) -> bool {
        let unsigned: &[Item<'a>] =
            &self.items[usize::from(self.items.first().is_some_and(Item::is_plus_or_minus))..];
        !unsigned.is_empty()
            && unsigned
                .iter()
                .all(|item| item.kind == Kind::Number || item.is(",") || item.is(".") || item.is("/"))
    }

    /// Whether `separator` could part thousands in it.
    fn may_group_by(&self, separator: char) -> bool {
        let mut groups = self
            .text
            .trim_start_matches(['+', '-', '−'])
            .split(|next| separator.is_whitespace() && (next == '.' || next == ','))
            .next()
            .unwrap_or_default()
            .split(separator);
        let is_digits = |group: &str, least: usize| {
            (least..=3).contains(&group.len()) && group.bytes().all(|byte| byte.is_ascii_digit())
        };
        groups.clone().count() > 1
            && groups.next().is_some_and(|first| is_digits(first, 1) && !first.starts_with('0'))
            && groups.all(|group| is_digits(group, 3))
    }

    /// Whether it is such as `(5)` or `5-`.
    fn is_an_accountants_negative(&self) -> bool {
        match self.items {
            [only] if only.kind == Kind::Group('(') => {
                Cell::new(&only.inside, 0).is_number() && !only.text.contains(['-', '/'])
            }
            [number @ .., last] => last.is("-") && Cell::new(number, 0).is_number(),
            [] => false,
        }
    }

    fn is_date(&self) -> bool {
        const MONTHS: [&str; 12] =
            ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
        ['-', '/'].into_iter().any(|separator| {
            let parts: Vec<&str> = self.text.split(separator).collect();
            let has_year: bool = match parts[..] {
                [year, month] => separator == '-' && year.len() == 4 && month.len() == 2,
                _ => parts.len() == 3 && parts.iter().any(|part| part.len() == 4),
            };
            let has_month: bool = parts.len() > 1 && parts.iter().any(|part| MONTHS.contains(part));
            (has_year || has_month)
                && parts.iter().all(|part| part.parse::<u16>().is_ok() || MONTHS.contains(part))
        })
    }
}

impl Delimiter {
    fn of(lines: &[&[Item<'_>]]) -> Self {
        let has = |is_it: &dyn Fn(&Item<'_>) -> bool| lines.iter().any(|line| line.iter().any(is_it));
        // A tab may pad other delimiters, and a `;` may end each line.
        let is_bare_tab = |run: &[Item<'_>]| {
            run[1].kind == Kind::Gap
                && run[1].text.contains('\t')
                && run[0].ends_operand()
                && !run[2].is(",")
                && !run[2].is(";")
        };
        match () {
            () if lines.iter().any(|line| line.windows(3).any(is_bare_tab)) => Self::Tab,
            () if lines.iter().any(|line| line[..line.len() - 1].iter().any(|item| item.is(";"))) => {
                Self::Semicolon
            }
            () if has(&|item| item.is("|")) => Self::Bar,
            () if has(&|item| item.is(","))
                && !lines
                    .iter()
                    .any(|line| openings(line).iter().any(|&place| line[place].kind == Kind::Number)) =>
            {
                Self::Comma
            }
            () => Self::Space,
        }
    }

    fn cells<'i, 'a>(self, line: &'i [Item<'a>]) -> Vec<Cell<'i, 'a>> {
        let is_cut = |item: &Item<'_>| match self {
            Self::Tab => item.kind == Kind::Gap && item.text.contains('\t'),
            Self::Semicolon => item.is(";"),
            Self::Bar => item.is("|"),
            Self::Comma => item.is(","),
            Self::Space => item.kind == Kind::Gap,
        };
        let line: &'i [Item<'a>] = &line[..line.len() - usize::from(line[line.len() - 1].is(";"))];
        let (mut cells, mut start): (Vec<Cell<'i, 'a>>, usize) = (Vec::new(), 0);
        for (place, item) in line.iter().enumerate().filter(|(_, item)| is_cut(item)) {
            cells.push(Cell::new(&line[start..place], item.at));
            let more_tabs: usize = if self == Self::Tab { item.text.matches('\t').count() - 1 } else { 0 };
            cells.extend((0..more_tabs.min(1)).map(|_| Cell::new(&[], item.at)));
            start = place + 1;
        }
        cells.push(Cell::new(&line[start..], line.last().map_or(0, |last| last.span().end)));
        while cells.pop_if(|last| last.items.is_empty()).is_some() {}
        cells
    }
}

impl<'a> Writer<'a> {
    /// Writes the whole text as a matrix, if it is a table.
    pub(super) fn table(&mut self, items: &[Item<'a>]) -> bool {
        // Excel may name its delimiter first.
        let is_note = |line: &[Item<'a>]| matches!(line, [name, equals, _] if name.name() == Some("sep") && equals.is("="));
        let lines: Vec<&[Item<'a>]> = items
            .split(|item| item.kind == Kind::LineBreak)
            .map(trimmed)
            .filter(|line| !line.is_empty() && !is_note(line))
            .collect();
        let is_code = |item: &Item<'a>| {
            item.is_keyword() && item.text != "and"
                || item.is("=")
                || matches!(item.kind, Kind::Group('[' | '{'))
        };
        if lines.is_empty() || lines.iter().any(|line| line.iter().any(is_code)) {
            return false;
        }
        let delimiter: Delimiter = Delimiter::of(&lines);
        let rows: Vec<Vec<Cell<'_, 'a>>> =
            lines.iter().map(|line| delimiter.cells(line)).filter(|row| !row.is_empty()).collect();
        let are_numbers = |rows: &[Vec<Cell<'_, 'a>>]| rows.iter().flatten().all(Cell::is_number);
        let is_table: bool = match (&rows[..], delimiter) {
            ([], _) => false,
            ([only], Delimiter::Tab | Delimiter::Semicolon) => {
                only.len() > 1 && are_numbers(&rows) && !lines[0].iter().any(|item| item.is(","))
            }
            // One line may be a number with a decimal comma, or with its thousands parted.
            ([_], Delimiter::Comma) => {
                let whole: Cell<'_, 'a> = Cell::new(lines[0], 0);
                rows[0].len() > 1
                    && are_numbers(&rows)
                    && (rows[0].len() > 2 || whole.text.contains([' ', '.']) || !whole.is_number())
                    && !whole.may_group_by(',')
            }
            ([only], _) => {
                only.len() > 1
                    && are_numbers(&rows)
                    && (self.takes(Reading::SpacedEntries)
                        || only.len() > 2 && only[1..].iter().any(|cell| cell.text.len() != 3))
            }
            ([_, rest @ ..], Delimiter::Space) => are_numbers(&rows) || rest.len() > 1 && are_numbers(rest),
            _ => true,
        };
        if !is_table {
            return false;
        } else if !self.translates && !self.takes(Reading::SpacedEntries) {
            let signed = rows
                .iter()
                .flatten()
                .skip(1)
                .find_map(|cell| cell.items.first().filter(|first| first.is_plus_or_minus()));
            signed.into_iter().for_each(|sign| self.doubt_sign(sign));
            return false;
        }
        // A spreadsheet's error starts as a comment does, and would hide the rest of its row.
        let is_error = |text: &str| {
            ["#N/A", "#DIV/0", "#VALUE", "#REF", "#NUM", "#NAME", "#NULL", "#SPILL", "#CALC", "####,"]
                .iter()
                .any(|start| text.starts_with(start))
        };
        if let Some(error) = items.iter().find(|item| item.kind == Kind::Comment && is_error(item.text)) {
            self.refuse(error.at..error.at + 1, "this cell holds a spreadsheet's error", "fill in the cell");
        }
        self.check_cells(&rows, delimiter);
        for (place, row) in rows.iter().enumerate() {
            self.put(if place == 0 { "[[" } else { "], [" }, row[0].span.clone());
            for (column, cell) in row.iter().enumerate() {
                self.put(if column == 0 { "" } else { ", " }, cell.span.clone());
                if cell.is_number() {
                    self.put(cell.text.replace(',', "."), cell.span.clone())
                } else {
                    self.sequence(cell.items)
                }
            }
        }
        self.put("]]", rows[rows.len() - 1][0].span.clone());
        true
    }

    /// Refuses what would be misread as a formula or as another number.
    fn check_cells(&mut self, rows: &[Vec<Cell<'_, 'a>>], delimiter: Delimiter) {
        let cells = || rows.iter().flatten();
        let is_words = |cell: &Cell<'_, 'a>| {
            !cell.is_number() && cell.text.contains(char::is_alphabetic) || cell.items.is_empty()
        };
        let titles: usize = rows.iter().take_while(|row| row.iter().all(is_words)).count();
        let data: &[Vec<Cell<'_, 'a>>] = &rows[titles..];
        if titles > 0 && !data.is_empty() && data.iter().all(|row| row.iter().all(Cell::is_number)) {
            let hint: &str = "delete it, or start it with `#`; if these are variables, write the matrix as `[[a, b], [1, 2]]`";
            self.refuse(
                rows[0][0].span.start..rows[0][rows[0].len() - 1].span.end,
                "this line looks like a header, and no row of the matrix",
                hint,
            );
        }
        let is_labelled = |row: &Vec<Cell<'_, 'a>>| {
            matches!(row[0].items, [only] if only.kind == Kind::Name)
                && row.len() > 1
                && row[1..].iter().all(Cell::is_number)
        };
        if let Some(first) = rows
            .first()
            .filter(|_| rows.len() > 1 && rows[1..].iter().all(is_labelled) && !rows[0][0].is_number())
        {
            let hint: &str = "delete it; if these are variables, write the matrix as `[[a, 1], [b, 2]]`";
            self.refuse(first[0].span.clone(), "this column looks like the names of the rows", hint);
        }
        let is_a_group = |cell: &&Cell<'_, 'a>| {
            cell.is_number()
                && cell.text.starts_with('0')
                && cell.text.find(|next: char| !next.is_ascii_digit()).unwrap_or(cell.text.len()) == 3
        };
        let may_part_thousands: bool = matches!(delimiter, Delimiter::Comma | Delimiter::Space);
        if let Some(group) =
            rows.iter().flat_map(|row| &row[1..]).find(is_a_group).filter(|_| may_part_thousands)
        {
            self.refuse(
                group.span.clone(),
                "a separator of thousands seems to have split this number",
                "save numbers with none, and with no leading zeros",
            );
        }
        let has_decimal_comma: bool =
            cells().any(|cell| cell.is_number() && cell.text.contains(',') && !cell.may_group_by(','));
        let has_decimal_point: bool =
            cells().any(|cell| cell.is_number() && cell.text.contains('.') && !cell.may_group_by('.'));
        for cell in cells() {
            let (commas, points): (usize, usize) =
                (cell.text.matches(',').count(), cell.text.matches('.').count());
            let is_in_doubt: bool = commas + points > 1
                || cell.may_group_by(',')
                    && (has_decimal_point || !has_decimal_comma && delimiter != Delimiter::Semicolon)
                || cell.may_group_by('.')
                    && !has_decimal_point
                    && (has_decimal_comma || delimiter == Delimiter::Semicolon);
            let (message, hint): (String, &str) = match cell.text.as_str() {
                "" => ("this cell is empty".into(), "write 0 for a zero"),
                text if MISSING.contains(&text.to_lowercase().as_str()) => {
                    (format!("`{text}` is no number"), "fill in the cell")
                }
                text if cell.is_an_accountants_negative() => {
                    (format!("`{text}` may be a negative number"), "write its sign first, with no brackets")
                }
                text if cell.may_group_by(' ')
                    || cell.may_group_by('\u{a0}')
                    || cell.may_group_by('\u{202f}') =>
                {
                    (format!("`{text}` has a separator of thousands"), "save numbers with none")
                }
                text if cell.is_date() => (format!("`{text}` looks like a date"), "leave out that column"),
                text if cell.is_number() && is_in_doubt && !text.contains('/') => (
                    format!("`{text}` may have a separator of thousands"),
                    "save numbers with no such separator, and with a decimal point and commas between them",
                ),
                _ => continue,
            };
            self.refuse(cell.span.clone(), message, hint);
        }
    }
}
