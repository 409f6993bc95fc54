//! The rank of a large matrix of numbers modulo a prime. It is quick, since nothing grows, and the true rank is no less.

use super::polynomial::{Polynomial, Ring};
use crate::signature::reduced;

/// Products of two remainders fit a word.
const PRIME: u64 = (1 << 31) - 1;

/// A smaller matrix is quick anyway.
const LEAST_ORDER: usize = 32;

/// A lower bound on the rank of the first `columns` of `rows`. It is 0 unless they are many whole numbers.
pub(super) fn least_rank(ring: &Ring, rows: &[Vec<Polynomial>], columns: usize) -> usize {
    if ring.modulus.is_some() || rows.len().min(columns) < LEAST_ORDER {
        return 0;
    }
    let remainder = |entry: &Polynomial| {
        if let Polynomial::Constant(value) = entry { Some(reduced(value, PRIME)) } else { None }
    };
    let remainders =
        rows.iter().map(|row| row[..columns].iter().map(remainder).collect::<Option<Vec<u64>>>());
    let mut left: Vec<Vec<u64>> = remainders.collect::<Option<_>>().unwrap_or_default();
    let mut rank: usize = 0;
    for column in 0..columns {
        let Some(place) = left.iter().position(|row| row[column] != 0) else { continue };
        let top: Vec<u64> = left.swap_remove(place);
        for row in left.iter_mut().filter(|row| row[column] != 0) {
            let factor: u64 = PRIME - row[column];
            row[column..]
                .iter_mut()
                .zip(&top[column..])
                .for_each(|(entry, above)| *entry = (*entry * top[column] + factor * above) % PRIME);
        }
        rank += 1;
    }
    rank
}
