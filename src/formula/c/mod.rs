//! Self-contained C99 functions.
//!
//! Every identifier is ours, or a user's name behind a prefix and reduced to ASCII, so no name can clash with C or break out
//! of its place.

mod grid;
mod nest;
mod store;
mod value;

use std::fmt::Write;

use mcr_symbolic::graph::NodeId;
use mcr_symbolic::plan::float::{Dataflow, Value, ValueId, straight_line};
use value::Writer;

use super::{Formula, FormulaError, Matrix, Result, Scope};

/// The error bounds count on each operation being rounded as written.
const PREAMBLE: &str = "\
#include <float.h>
#include <math.h>
#include <stdlib.h>

#if defined(__FAST_MATH__) || defined(__ASSOCIATIVE_MATH__) || defined(__RECIPROCAL_MATH__) || __FINITE_MATH_ONLY__ > 0
#error \"this function needs IEEE arithmetic, so build it without -ffast-math or any part of it\"
#endif
#if FLT_EVAL_METHOD < 0 || FLT_EVAL_METHOD == 1 || FLT_EVAL_METHOD == 2 || FLT_EVAL_METHOD > 32
#error \"this function needs each operation rounded to its own type; on x86, build it with -msse2 -mfpmath=sse\"
#endif
#if defined(__clang__)
#pragma STDC FP_CONTRACT OFF
#endif
";

/// The functions that C lacks, with blank lines between them. Each calls only those before it.
const FUNCTIONS: &str = include_str!("functions.c");

const ATTRIBUTES: &str = "\
#if defined(__cplusplus)
extern \"C\"
#endif
#if defined(__GNUC__) && !defined(__clang__)
__attribute__((optimize(\"fp-contract=off\")))
#endif
";

/// `name` as the tail of an identifier. Distinct names stay distinct unless one spells out another's code points.
fn identifier(name: &str) -> String {
    name.chars().fold(String::new(), |mut text, character| {
        match character {
            '_' | '0'..='9' | 'a'..='z' | 'A'..='Z' => text.push(character),
            _ => drop(write!(text, "u{:04X}", u32::from(character))),
        }
        text
    })
}

/// Lines, indented by their braces.
#[derive(Default)]
struct Text {
    text: String,
    depth: usize,
}

impl Text {
    fn line(&mut self, line: impl AsRef<str>) {
        let line: &str = line.as_ref();
        self.depth -= usize::from(line.starts_with('}'));
        self.text.extend([&"    ".repeat(self.depth), line, "\n"]);
        self.depth += usize::from(line.ends_with('{'));
    }
}

/// `heading`, and what must stand before the definition `function`. The guards let several outputs share a file.
fn whole_file(heading: &str, function: &str) -> String {
    let mut needed: String = String::new();
    for definition in Vec::from_iter(FUNCTIONS.replace('\r', "").split("\n\n")).into_iter().rev() {
        let name: &str = definition.split(['(', ' ']).nth(2).unwrap_or_default();
        if [function, &needed].iter().any(|caller| caller.contains(&format!("{name}("))) {
            let guard: String = name.to_uppercase();
            needed = format!("#ifndef {guard}\n#define {guard}\n{}\n#endif\n{needed}", definition.trim_end());
        }
    }
    [heading, PREAMBLE, &needed, ATTRIBUTES, function].concat()
}

fn check_no_calls(flow: &Dataflow, roots: &[ValueId]) -> Result<()> {
    let is_call = |value: ValueId| {
        matches!(flow.instruction(value), Some(mcr_symbolic::plan::float::Instruction::User(_)))
    };
    match flow.values().reachable(roots).into_iter().any(is_call) {
        true => Err(FormulaError::input("a registered function has no C code")),
        false => Ok(()),
    }
}

fn straight(scope: &Scope, roots: &[NodeId], name: &str) -> Result<String> {
    scope.check_real(roots)?;
    let (flow, results): (Dataflow, Vec<ValueId>) = straight_line(&scope.store().graph, roots);
    check_no_calls(&flow, &results)?;
    let (writer, values): (Writer<'_>, Vec<ValueId>) =
        (Writer { flow: &flow }, flow.values().reachable(&results));
    let mut text: Text = Text::default();
    text.line(format!("// Writes {} values to out, row by row.", roots.len()));
    scope
        .variables()
        .iter()
        .enumerate()
        .for_each(|(index, name)| text.line(format!("// point[{index}] is {}", identifier(name))));
    let heading: String = std::mem::take(&mut text.text);
    text.line(format!("void mcr_{}(double *out, const double *point) {{", identifier(name)));
    text.line("(void)point;");
    writer.tables(&mut text, &values);
    for &value in &values {
        let leaf = |leaf: &Value| {
            if let Value::Parameter(index) = leaf { format!("point[{index}]") } else { "NAN".into() }
        };
        writer.define(&mut text, value, &|operand| writer.name(operand), &leaf);
    }
    results
        .iter()
        .enumerate()
        .for_each(|(place, &result)| text.line(format!("out[{place}] = {};", writer.name(result))));
    text.line("}");
    Ok(whole_file(&heading, &text.text))
}

impl Formula {
    /// The C99 function `void mcr_NAME(double *out, const double *point)`, which works out each part once.
    ///
    /// # Errors
    ///
    /// If it calls a registered function.
    pub fn to_c(&self, name: &str) -> Result<String> {
        straight(self.scope(), &[self.node], name)
    }
}

impl Matrix {
    /// [`Formula::to_c`] for all entries, row by row.
    ///
    /// # Errors
    ///
    /// If it calls a registered function.
    pub fn to_c(&self, name: &str) -> Result<String> {
        straight(self.scope(), &self.nodes, name)
    }
}
