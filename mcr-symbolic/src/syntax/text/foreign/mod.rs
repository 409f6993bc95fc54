//! The notations of NumPy, MATLAB, Mathematica, spreadsheets and CSV, rewritten as the formula language.
//!
//! A text that the language can read keeps that meaning. Where another system would differ, it has a [`Doubt`], and [`apply`] gives that [`Notation`].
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
use writer::Writer;

/// A meaning that other systems give to a text which has another here. `mcr::formula::Reading` explains each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "see above")]
pub enum Notation {
    FloorDivision,
    RaisedLetters,
    SpacedEntries,
    ImaginaryUnit,
    EulerNumber,
    Spreadsheet,
}

/// What a text should be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "each is what its name says")]
pub enum Wanted {
    Formula,
    Matrix,
    Task,
}

/// A place where a notation would change the meaning.
pub struct Doubt {
    /// That notation.
    pub notation: Notation,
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

/// `text` in `notation`, unless that cannot be had.
pub fn apply(text: &str, notation: Notation) -> Option<String> {
    Some(Writer::run(text, None, Some(notation), &|_| false)?.finish().ok()?.text)
}

/// The first doubt of each notation, in a text that is read as it is, or that is `translated`.
pub fn doubts(text: &str, translated: Option<Wanted>) -> Vec<Doubt> {
    Writer::run(text, translated, None, &|_| false).map_or_else(Vec::new, |writer| writer.doubts)
}
