//! Bareiss's elimination, over any ring without zero divisors. After each step every entry is a minor of the matrix, so its division by the pivot
//! before is exact, and no gcd is needed. The caller chooses the pivots.

use std::convert::Infallible;
use std::ops::{Div, Mul, Sub};

/// Makes `row` zero in `column`, by the row `top` whose pivot is there. `minor([a, b, c, d])` is (a·b − c·d) over the pivot before.
///
/// # Errors
///
/// The first that `minor` gives.
pub fn try_clear<T: Clone, E>(
    row: &mut [T],
    top: &[T],
    column: usize,
    minor: impl Fn([&T; 4]) -> Result<T, E>,
) -> Result<(), E> {
    let factor: T = row[column].clone();
    for (entry, above) in row.iter_mut().zip(top) {
        *entry = minor([entry, &top[column], &factor, above])?;
    }
    Ok(())
}

/// The same for integers, where `last` is the pivot before.
pub fn clear<T: Clone + Sub<Output = T> + for<'a> Div<&'a T, Output = T>>(
    row: &mut [T],
    top: &[T],
    column: usize,
    last: &T,
) where
    for<'a> &'a T: Mul<Output = T>,
{
    let Ok(()) = try_clear::<T, Infallible>(row, top, column, |[a, b, c, d]| Ok((a * b - c * d) / last));
}
