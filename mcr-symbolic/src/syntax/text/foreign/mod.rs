//! The notations of NumPy, MATLAB, Mathematica, spreadsheets and CSV, rewritten as the formula language.
//!
//! A text that the language can read keeps that meaning. Where another system would differ, it has a [`Doubt`], and [`Reading::apply`] gives that [`Reading`].
//! Any other text is [`translate`]d.
//!
//! 1. `items` splits it into a tree of brackets, and refuses nothing.
//! 2. `survey` finds the marks of each system.
//! 3. `writer` copies the tree. It leaves `calls`, `lists` and `cells` to their files.

mod calls;
mod cells;
mod items;
mod lists;
mod survey;
mod writer;

use std::ops::Range;

use super::TextError;
pub(crate) use calls::is_module;
use writer::Writer;

/// A meaning that other systems give to a text which has another here.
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

impl Reading {
    /// A formula, a matrix or a task, rewritten so that it has this reading.
    #[must_use]
    pub fn apply(self, text: &str) -> String {
        (!is_xml(text)).then(|| apply(text, self)).flatten().unwrap_or_else(|| text.into())
    }
}

/// Whether `text` is XML, which has one reading.
pub fn is_xml(text: &str) -> bool {
    text.trim_start_matches('\u{feff}').trim_start().starts_with('<')
}

/// What a text should be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "each is what its name says")]
pub enum Wanted {
    Formula,
    Matrix,
    Task,
}

/// A place where a reading would change the meaning.
pub struct Doubt {
    /// That reading.
    pub reading: Reading,
    /// The name that is a variable without it.
    pub variable: Option<String>,
    /// The place, the two meanings, and what to write.
    pub error: TextError,
}

/// A text in the formula language, and the way back to its source.
pub struct Rewritten {
    /// That text.
    pub text: String,
    /// Where each piece of it starts, and what it came from.
    origins: Vec<(usize, Range<usize>)>,
}

impl Rewritten {
    /// `error` at its place in the source.
    pub fn in_source(&self, error: TextError) -> TextError {
        let origin = |at: usize| {
            let place: usize = self.origins.partition_point(|(start, _)| *start <= at);
            self.origins.get(place.saturating_sub(1)).map_or(0..0, |(_, origin)| origin.clone())
        };
        let (first, last): (Range<usize>, Range<usize>) =
            (origin(error.span.start), origin(error.span.end.max(error.span.start + 1) - 1));
        TextError { span: first.start..last.end.max(first.end), ..error }
    }
}

/// `text` as its writer meant it, unless it has nothing foreign.
///
/// # Errors
///
/// If it is a table whose meaning is in doubt.
pub fn translate(
    text: &str,
    wanted: Wanted,
    is_declared: &dyn Fn(&str) -> bool,
) -> Result<Option<Rewritten>, TextError> {
    let Some(writer) = Writer::run(text, Some(wanted), None, is_declared) else { return Ok(None) };
    Ok(Some(writer.finish()?).filter(|rewritten| rewritten.text != text))
}

/// `text` in `reading`, unless that cannot be had.
fn apply(text: &str, reading: Reading) -> Option<String> {
    Some(Writer::run(text, None, Some(reading), &|_| false)?.finish().ok()?.text)
}

/// The first doubt of each reading, in a text that is read as it is, or that is `translated`.
pub fn doubts(text: &str, translated: Option<Wanted>) -> Vec<Doubt> {
    Writer::run(text, translated, None, &|_| false).map_or_else(Vec::new, |writer| writer.doubts)
}
