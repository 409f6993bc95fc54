//! The types that a grid's values can be rounded to at the store, and the clause that names one.

use super::parser::{Parsed, Parser};
use super::{Bracket, NumberType, SyntaxError, Tokens};
use crate::graph::{NodeId, Operator};

/// What `into` rounds a grid's values to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "each is the type of its name")]
pub enum NarrowType {
    F64,
    F32,
    U8,
    U16,
    I16,
    ComplexF32,
}

use NarrowType::*;

const HINT: &str =
    "`into` takes `f32`, `u8`, `u16` and `i16`, and for a complex grid also `f64` and `Complex<f32>`";

impl NarrowType {
    /// Its name in Rust.
    pub fn name(self) -> &'static str {
        match self {
            F64 => "f64",
            F32 => "f32",
            U8 => "u8",
            U16 => "u16",
            I16 => "i16",
            ComplexF32 => "Complex<f32>",
        }
    }
}

impl Parser<'_> {
    /// What follows `into`, which stands at `start`, and the whole clause.
    pub(super) fn narrow_clause(&mut self, start: usize) -> Parsed<(NarrowType, Tokens)> {
        Ok((self.narrow_name()?, self.since(start)))
    }

    /// What the clause `at` means for a formula with these `components`.
    pub(super) fn narrowing(
        &self,
        (written, at): (NarrowType, Tokens),
        components: &[NodeId],
    ) -> Parsed<Option<NarrowType>> {
        let holds_unit = || components.iter().any(|&component| self.graph.holds_unit(component));
        let is_real_part = |node: NodeId| {
            matches!(
                self.graph.operator(node),
                Some(Operator::Call(function)) if function.is_real_part()
            )
        };
        let takes_real_parts = || {
            components
                .iter()
                .all(|&component| self.graph.nodes().reachable(&[component]).into_iter().any(is_real_part))
        };
        match (self.number_type, written) {
            (NumberType::Complex, F32) if holds_unit() || !takes_real_parts() => Ok(Some(ComplexF32)),
            (NumberType::Complex, F64 | U8 | U16 | I16) if holds_unit() => {
                let message: String = format!("`{}` cannot hold a complex number", written.name());
                Err(SyntaxError::new(
                    at,
                    message,
                    "take `abs`, `re`, `im` or `arg` of the formula, or write `into Complex<f32>;`",
                ))
            }
            (NumberType::F64, ComplexF32) => Err(SyntaxError::new(
                at,
                "`into Complex<f32>` is for a complex grid, and this one is real",
                "add `as Complex<f64>;`, or write `into f32;`",
            )),
            (NumberType::F64, F64) => Ok(None),
            (NumberType::F64 | NumberType::Complex, _) => Ok(Some(written)),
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
            [F64, F32, U8, U16, I16].into_iter().find(|real| self.eat_word(real.name()));
        found.ok_or_else(|| self.expected("a type to round to", HINT))
    }
}
