//! What follows from the factors.

use super::{Factors, Workspace, less_product, product, quotient};
use crate::graph::{Graph, NodeId, Operator};

/// The determinant of a square matrix.
pub fn determinant<W: Workspace>(work: &mut W, factors: &Factors) -> NodeId {
    if factors.pivots.len() < factors.upper.len() {
        return work.graph().integer(0);
    }
    let size: NodeId = factors.product.unwrap_or_else(|| {
        factors.upper.iter().enumerate().fold(work.graph().integer(1), |so_far, (place, row)| {
            let so_far: NodeId = work.veil(so_far);
            product(work.graph(), so_far, row[place])
        })
    });
    let graph: &mut Graph = work.graph();
    match graph.as_number(size) {
        _ if !factors.is_odd => size,
        Some(number) => graph.number(-number),
        None => graph.apply(Operator::Neg, &[size]),
    }
}

/// The x with Ax = `right`, if there is one. Every column of A must have a pivot.
///
/// # Errors
///
/// Those of the strategies.
pub fn solve<W: Workspace>(
    work: &mut W,
    factors: &Factors,
    right: &[NodeId],
) -> Result<Option<Vec<NodeId>>, W::Error> {
    let (rank, mut values): (usize, Vec<NodeId>) = (factors.pivots.len(), Vec::new());
    for (&row, multipliers) in factors.order.iter().zip(&factors.lower) {
        let first: NodeId = work.veil(right[row]);
        let value: NodeId = multipliers
            .iter()
            .zip(&values)
            .fold(first, |rest, (&multiplier, &known)| less_product(work, rest, multiplier, known));
        values.push(if work.is_zero(value)? { work.graph().integer(0) } else { value });
    }
    let mut leftovers: Vec<NodeId> = values.split_off(rank);
    leftovers.retain(|&value| work.graph().as_integer(value) != Some(0));
    if !leftovers.is_empty() {
        return work.pivot(&leftovers).map(|_| None);
    }
    for (place, row) in factors.upper[..rank].iter().enumerate().rev() {
        let rest: NodeId = (place + 1..rank)
            .fold(values[place], |rest, later| less_product(work, rest, row[later], values[later]));
        values[place] = quotient(work, rest, row[place]);
    }
    Ok(Some(values))
}
