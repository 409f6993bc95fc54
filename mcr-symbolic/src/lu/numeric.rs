//! A matrix of plain numbers, by Bareiss's method. Its n³ steps need no gcd, and only the n² final entries become nodes.

use mcr_core::bareiss;
use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::One;

use super::{Factors, Workspace};
use crate::graph::NodeId;

/// Row i is scaled to integers by `scales[i]`. After each step an entry is a minor of that matrix, and the true entry is that
/// over its scale and the last pivot.
pub(super) fn factor<W: Workspace>(work: &mut W, rows: Vec<Vec<NodeId>>) -> Result<Factors, W::Error> {
    let (mut minors, mut scales): (Vec<Vec<BigInt>>, Vec<BigInt>) = Default::default();
    for row in &rows {
        let numbers: Vec<BigRational> =
            row.iter().filter_map(|&entry| work.graph().as_number(entry).cloned()).collect();
        let scale: BigInt = numbers.iter().fold(BigInt::one(), |scale, number| scale.lcm(number.denom()));
        minors.push(numbers.iter().map(|number| number.numer() * (&scale / number.denom())).collect());
        scales.push(scale);
    }
    let (columns, zero, mut factors): (usize, NodeId, Factors) =
        (rows[0].len(), work.graph().integer(0), Factors::of(rows));
    let mut last: BigInt = BigInt::one();
    for column in 0..columns {
        let rank: usize = factors.pivots.len();
        let node =
            |work: &mut W, above: BigInt, below: BigInt| work.graph().number(BigRational::new(above, below));
        for row in rank..minors.len() {
            factors.upper[row][column] = node(work, minors[row][column].clone(), &scales[row] * &last);
        }
        let Some(row) = factors.place_pivot(work, column)? else { continue };
        minors.swap(rank, row);
        scales.swap(rank, row);
        let (done, below) = minors.split_at_mut(rank + 1);
        let top: &[BigInt] = &done[rank][column..];
        for (entry, minor) in factors.upper[rank][column..].iter_mut().zip(top) {
            let number: NodeId = node(work, minor.clone(), &scales[rank] * &last);
            *entry = work.veil(number);
        }
        for (row, entries) in (rank + 1..).zip(below) {
            let multiplier: NodeId = node(work, &entries[column] * &scales[rank], &top[0] * &scales[row]);
            factors.lower[row].push(work.veil(multiplier));
            factors.upper[row][column] = zero;
            bareiss::clear(&mut entries[column..], top, 0, &last);
        }
        last = top[0].clone();
    }
    let scale: BigInt = scales[..factors.pivots.len()].iter().product();
    Ok(Factors { product: Some(work.graph().number(BigRational::new(last, scale))), ..factors })
}
