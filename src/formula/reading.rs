//! What a text's writer may have meant otherwise.

use std::fmt;

use mcr_symbolic::graph::Graph;
/// ```
/// use mcr::formula::{Formula, Reading, warnings};
///
/// let text = "7 // 2";
/// assert_eq!(text.parse::<Formula>()?.to_string(), "7");
/// assert_eq!(warnings(text)[0].reading, Reading::FloorDivision);
/// assert_eq!(Reading::FloorDivision.apply(text), "floor(7 / 2)");
/// # Ok::<(), mcr::formula::FormulaError>(())
/// ```
pub use mcr_symbolic::syntax::text::foreign::Reading;
use mcr_symbolic::syntax::text::foreign::{self, Doubt, Wanted, is_xml};
use mcr_symbolic::syntax::text::{parse_table, parse_task, tokenize};

use super::FormulaError;
use super::read::Newcomers;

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
    let warning = |Doubt { reading, variable, error }: Doubt| {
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
