//! The commands on matrices.

use std::fmt::Display;

use mcr::LinearSolutions;
use mcr::cases::{Case, Cases, Closure};
use mcr::formula::{Formula, Lu, Matrix, Scope};
use serde_json::{Map, Value, json};

use crate::algebra::words;
use crate::arguments::{CaseOptions, MatrixOptions};
use crate::failure::{Outcome, warn};

fn texts(formulas: &[Formula]) -> Value {
    formulas.iter().map(Formula::to_string).collect()
}

fn rows(matrix: &Matrix) -> Value {
    matrix.entries().chunks(matrix.shape()[1]).map(texts).collect()
}

fn read(options: &MatrixOptions) -> Outcome<String> {
    Ok(options.operands.split("matrix", "", [0, 0])?.0)
}

fn has_e(text: &str) -> bool {
    words(text).any(|word| word == "e")
}

pub fn lu(options: &MatrixOptions) -> Outcome<String> {
    let text: String = read(options)?;
    let scope: Scope = options.operands.scope(&[&text], &[])?;
    if has_e(&text.replace("e^", "")) && scope.variable("e").is_err() {
        warn("`e` is Euler's number; to make it a variable, add `--vars e`");
    }
    let lu: Lu = scope.parse_matrix(&text)?.lu()?;
    if !options.json {
        return Ok(lu.to_string());
    }
    let labels: Map<String, Value> =
        lu.definitions().iter().map(|(label, body)| (label.to_string(), body.to_string().into())).collect();
    let (order, lower): (Matrix, Matrix) = (lu.permutation(), lu.lower());
    let (len, zero): (usize, Formula) = (order.shape()[0], scope.constant(0));
    // Most of a tall matrix's P and L is zeros, which are written in runs.
    let unit_row = |first: Vec<Formula>, one: usize| {
        let start: String =
            first.iter().map(|entry| format!("{},", Value::from(entry.to_string()))).collect();
        format!("[{start}{}\"1\"{}]", "\"0\",".repeat(one - first.len()), ",\"0\"".repeat(len - one - 1))
    };
    // A row has mostly not moved.
    let source = |row: usize| {
        [row].into_iter().chain(0..len).find(|&column| order.entry(row, column) != zero).unwrap_or(row)
    };
    let permutation: Vec<String> = (0..len).map(|row| unit_row(Vec::new(), source(row))).collect();
    let multipliers = |row: usize| (0..row.min(lu.rank())).map(|column| lower.entry(row, column)).collect();
    let lower: Vec<String> = (0..len).map(|row| unit_row(multipliers(row), row)).collect();
    let rest: Value =
        json!({ "U": rows(&lu.upper()), "labels": labels, "pivots": texts(&lu.pivots()), "rank": lu.rank() });
    Ok(format!("{{\"P\":[{}],\"L\":[{}],{}", permutation.join(","), lower.join(","), &rest.to_string()[1..]))
}

pub fn rank(options: &CaseOptions) -> Outcome<String> {
    let text: String = read(&options.matrix)?;
    let matrix: Matrix = options.scope(&[&text])?.parse_matrix(&text)?;
    Ok(options.show(&options.closure()?.rank(&matrix)?, |&rank| rank.into()))
}

pub fn solve(options: &CaseOptions) -> Outcome<String> {
    let (matrix, right) = options.matrix.operands.split("matrix", "vector", [1, 1])?;
    let right: String = options.matrix.operands.as_meant(right[0]);
    let scope: Scope = options.scope(&[&matrix, &right])?;
    let (matrix, right): (Matrix, Matrix) = (scope.parse_matrix(&matrix)?, scope.parse_matrix(&right)?);
    let right: Matrix = if right.shape()[0] == 1 { right.transpose() } else { right };
    let cases: Cases<LinearSolutions<Matrix>> = options.closure()?.solve(&matrix, &right)?;
    let found = |particular: &Matrix, basis: &[Matrix]| json!({ "particular": texts(&particular.entries()), "basis": Value::from_iter(basis.iter().map(|vector| texts(&vector.entries()))) });
    Ok(options.show(&cases, |solutions| match solutions {
        LinearSolutions::Unique(solution) => found(solution, &[]),
        LinearSolutions::Family { particular, basis } => found(particular, basis),
        LinearSolutions::None => Value::Null,
    }))
}

impl CaseOptions {
    /// Here `e` is a parameter. Its cases hold for Euler's number too.
    fn scope(&self, texts: &[&str]) -> Outcome<Scope> {
        self.matrix.operands.scope(texts, if texts.iter().copied().any(has_e) { &["e"] } else { &[] })
    }

    fn closure(&self) -> Outcome<Closure> {
        Ok(self.modulo.map_or(Ok(Closure::rationals()), Closure::modulo)?)
    }

    fn show<T: Display>(&self, cases: &Cases<T>, value: impl Fn(&T) -> Value) -> String {
        let object = |case: &Case<T>| json!({ "equal": texts(&case.equal), "different": texts(&case.different), "value": value(&case.value) });
        match (self.matrix.json, self.tree, self.graphviz) {
            (true, ..) => Value::from_iter(cases.iter().map(object)).to_string(),
            (_, true, _) => cases.tree(),
            (.., true) => cases.to_graphviz(),
            _ => cases.to_string(),
        }
    }
}
