//! The commands on matrices.

use mcr::formula::{Formula, Lu, Matrix};
use serde_json::{Map, Value, json};

use crate::arguments::MatrixOptions;
use crate::failure::Outcome;

fn texts(formulas: &[Formula]) -> Value {
    formulas.iter().map(Formula::to_string).collect()
}

fn rows(matrix: &Matrix) -> Value {
    matrix.entries().chunks(matrix.shape()[1]).map(texts).collect()
}

fn read(options: &MatrixOptions) -> Outcome<Matrix> {
    let (text, _) = options.operands.split("matrix", "", [0, 0])?;
    Ok(options.operands.scope(&[&text], &[])?.parse_matrix(&text)?)
}

pub fn lu(options: &MatrixOptions) -> Outcome<String> {
    let lu: Lu = read(options)?.lu()?;
    if !options.json {
        return Ok(lu.to_string());
    }
    let labels: Map<String, Value> =
        lu.definitions().iter().map(|(label, body)| (label.to_string(), body.to_string().into())).collect();
    let (permutation, lower, upper): (Value, Value, Value) =
        (rows(&lu.permutation()), rows(&lu.lower()), rows(&lu.upper()));
    Ok(json!({ "P": permutation, "L": lower, "U": upper, "labels": labels, "pivots": texts(&lu.pivots()), "rank": lu.rank() }).to_string())
}
