//! What a text's writer may have meant otherwise.

use std::fmt;

use mcr_symbolic::graph::Graph;
use mcr_symbolic::syntax::text::foreign::{self, Doubt, Notation, Wanted};
use mcr_symbolic::syntax::text::{parse_table, parse_task, tokenize};

use super::FormulaError;
use super::read::Newcomers;

/// A meaning that other systems give to a text which has another here.
///
/// ```
/// use mcr::formula::{Formula, Reading, warnings};
///
/// let text = "7 // 2";
/// assert_eq!(text.parse::<Formula>()?.to_string(), "7");
/// assert_eq!(warnings(text)[0].reading, Reading::FloorDivision);
/// assert_eq!(Reading::FloorDivision.apply(text), "floor(7 / 2)");
/// # Ok::<(), mcr::formula::FormulaError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Reading {
    /// `7 // 2` is 3, and has no comment.
    FloorDivision,
    /// `eˣ` is a power, and no name.
    RaisedLetters,
    /// `[1 -1]` has two entries. So have numbers that only a tab or a line break parts.
    SpacedEntries,
    /// `I` is the imaginary unit. In a text that has none, `i` is, or else `j`.
    ImaginaryUnit,
    /// `E` is Euler's number.
    EulerNumber,
    /// `LOG` has the base 10, and `ATAN2` takes x first.
    Spreadsheet,
}

/// A place where a text may not mean what its writer did. It prints as an error does.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Warning {
    /// Its line, from 1.
    pub line: usize,
    /// Its column, from 1.
    pub column: usize,
    /// The reading that was not taken.
    pub reading: Reading,
    /// The variable that it is about, if any. Who has declared that has meant it.
    pub variable: Option<String>,
    message: String,
}

const NOTATIONS: [(Reading, Notation); 6] = [
    (Reading::FloorDivision, Notation::FloorDivision),
    (Reading::RaisedLetters, Notation::RaisedLetters),
    (Reading::SpacedEntries, Notation::SpacedEntries),
    (Reading::ImaginaryUnit, Notation::ImaginaryUnit),
    (Reading::EulerNumber, Notation::EulerNumber),
    (Reading::Spreadsheet, Notation::Spreadsheet),
];

fn is_xml(text: &str) -> bool {
    text.trim_start_matches('\u{feff}').trim_start().starts_with('<')
}

impl Reading {
    /// A formula, a matrix or a task, rewritten so that it has this reading.
    #[must_use]
    pub fn apply(self, text: &str) -> String {
        let chosen = NOTATIONS.iter().find(|(reading, _)| *reading == self && !is_xml(text));
        chosen.and_then(|&(_, notation)| foreign::apply(text, notation)).unwrap_or_else(|| text.into())
    }
}

/// The first place for each other [`Reading`] of a formula, a matrix or a task. It takes every unknown name for a variable.
pub fn warnings(text: &str) -> Vec<Warning> {
    // Most texts have none, and need not be parsed to see that.
    if is_xml(text) || foreign::doubts(text, None).is_empty() {
        return Vec::new();
    }
    let is_own: bool = tokenize(text).is_ok_and(|lexed| {
        parse_table(&lexed, &mut Graph::default(), &Newcomers::default()).is_ok()
            || parse_task(&lexed, Graph::default(), &Newcomers::default()).is_ok()
    });
    let warning = |Doubt { notation, variable, error }: Doubt| {
        let reading: Reading = NOTATIONS.iter().find(|(_, own)| *own == notation)?.0;
        let shown: FormulaError = FormulaError::in_text(text, error);
        let FormulaError::Text { line, column, .. } = shown else { return None };
        Some(Warning { line, column, reading, variable, message: shown.to_string() })
    };
    foreign::doubts(text, (!is_own).then_some(Wanted::Matrix)).into_iter().filter_map(warning).collect()
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}
