//! The types that a grid's values can be rounded to at the store, and the clause that names one.

use super::parser::{Parsed, Parser};
use super::{Bracket, NumberType, SyntaxError, Tokens};

/// What `into` rounds a grid's values to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "each is the type of its name")]
pub enum NarrowType {
    F32,
    U8,
    U16,
    I16,
    ComplexF32,
}

use NarrowType::*;

const HINT: &str = "`into` takes `f32`, `u8`, `u16` and `i16`, and `Complex<f32>` for a complex grid";

impl NarrowType {
    /// Its name in Rust.
    pub fn name(self) -> &'static str {
        match self {
            F32 => "f32",
            U8 => "u8",
            U16 => "u16",
            I16 => "i16",
            ComplexF32 => "Complex<f32>",
        }
    }
}

impl Parser<'_> {
    /// What follows `into`, which stands at `start`.
    pub(super) fn narrow_clause(&mut self, start: usize) -> Parsed<NarrowType> {
        let written: NarrowType = self.narrow_name()?;
        let at: Tokens = self.since(start);
        match (self.number_type, written) {
            (NumberType::Complex, F32 | ComplexF32) => Ok(ComplexF32),
            (NumberType::Complex, U8 | U16 | I16) => {
                let message: String = format!("`{}` cannot hold a complex number", written.name());
                Err(SyntaxError::new(at, message, "write `into Complex<f32>;`"))
            }
            (NumberType::F64, ComplexF32) => Err(SyntaxError::new(
                at,
                "`into Complex<f32>` is for a complex grid, and this one is real",
                "add `as Complex<f64>;`, or write `into f32;`",
            )),
            (NumberType::F64, F32 | U8 | U16 | I16) => Ok(written),
            (other, _) => Err(SyntaxError::new(
                at,
                format!("`into` works in `f64` and rounds once, but this grid works in `{}`", other.name()),
                "remove either the clause `as` or the clause `into`",
            )),
        }
    }

    fn narrow_name(&mut self) -> Parsed<NarrowType> {
        // A `$t:ty` from `macro_rules!` comes wrapped.
        if self.opens_at(self.position, Bracket::Invisible) {
            return self.nested(|parser| parser.group(Self::narrow_name));
        }
        self.skip_path();
        if self.eat_word("Complex") {
            let is_single: bool = self.eat("<") && self.eat_word("f32") && self.eat(">");
            return if is_single { Ok(ComplexF32) } else { Err(self.expected("`<f32>`", HINT)) };
        }
        let found: Option<NarrowType> =
            [F32, U8, U16, I16].into_iter().find(|real| self.eat_word(real.name()));
        found.ok_or_else(|| self.expected("a type to round to", HINT))
    }
}
