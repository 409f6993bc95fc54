//! The usual case: LU factors in plain doubles, in an order fixed at compile time, and a bound on the error after the fact.
//!
//! The computed x̂ solves (Â + Δ)x̂ = b̂, where Â and b̂ are the computed entries, and LU = Â + E. Both |Δ| and |E| are at most
//! γ|L||U|, with γ as in [`Pattern::ROUNDINGS`] (Higham, *Accuracy and Stability of Numerical Algorithms*, theorems 9.3 and 9.4).
//! So with G = γ|L||U| + |Â − A|, the error e = x − x̂ has |LUe| ≤ G|x̂| + |b̂ − b| + G|e|.
//!
//! Substitution with magnitudes, all added, multiplies by a matrix K ≥ |(LU)⁻¹|. Take weights v = |x̂| + 2⁻¹⁰‖x̂‖ and
//! z = K(Gv + |b̂ − b|). If z ≤ 2⁻⁴⁰‖x̂‖, then KGv ≤ θv with θ = 2⁻³⁰. That proves A regular, and |e| ≤ z + 2θ²v.
//!
//! With the pivots and ‖x̂‖ inside `RANGE`, an underflow is less than 10⁻⁹⁰ of the term of Gv in its row. Every entry of L and U
//! is a factor in z, so one that is infinite or NaN fails the test.

use super::Ball;
use super::ball::{SLACK, TOLERANCE, UNIT};

const RANGE: [f64; 2] = [1e-100, 1e100];
const LEAST_WEIGHT: f64 = 1.0 / 1024.0;

/// Where a matrix and its factors are not zero. The macro lists the calls, so that every index is a constant.
pub trait Pattern {
    /// γ in units of 2⁻⁵³: 2l + u + 3, for at most l entries in a row of L and u in one of U, the diagonal included. Two of the
    /// three are for the pivots' reciprocals, and one covers the terms of higher order.
    const ROUNDINGS: f64;

    /// Each row and column of both factors, row by row from the left.
    fn forward(visit: impl FnMut(usize, usize));

    /// Each row and column of U, in the reverse order of its rows. Each row ends with its diagonal.
    fn backward(visit: impl FnMut(usize, usize));

    /// Each row, pivot and column of the elimination, row by row and then pivot by pivot. A pivot starts with its own column, and
    /// a row ends with its own pivot.
    fn steps(visit: impl FnMut(usize, usize, usize));

    /// Each row and column whose entry may have an error.
    fn rounded(visit: impl FnMut(usize, usize));
}

/// The solution, if it is proved to be unique and accurate, and the `operands` are finite.
#[inline(always)]
#[allow(clippy::needless_range_loop, reason = "index loops unroll more surely")]
pub fn factored<P: Pattern, const N: usize>(
    operands: &[f64],
    matrix: [[Ball; N]; N],
    right: [Ball; N],
) -> Option<[f64; N]> {
    let (mut lu, mut inverses, mut x): ([[f64; N]; N], [f64; N], [f64; N]) =
        ([[0.0; N]; N], [0.0; N], [0.0; N]);
    P::forward(
        #[inline(always)]
        |row, column| lu[row][column] = matrix[row][column].value,
    );
    P::steps(
        #[inline(always)]
        |row, pivot, column| match () {
            () if row == pivot => inverses[row] = 1.0 / lu[row][row],
            () if pivot == column => lu[row][pivot] *= inverses[pivot],
            () => lu[row][column] -= lu[row][pivot] * lu[pivot][column],
        },
    );
    for row in 0..N {
        x[row] = right[row].value;
    }
    P::forward(
        #[inline(always)]
        |row, column| {
            if column < row {
                x[row] -= lu[row][column] * x[column]
            }
        },
    );
    P::backward(
        #[inline(always)]
        |row, column| {
            x[row] =
                if column == row { x[row] * inverses[row] } else { x[row] - lu[row][column] * x[column] };
        },
    );

    let larger = |a: f64, b: f64| if b > a { b } else { a };
    let (mut size, mut extreme): (f64, f64) = (0.0, 0.0);
    for row in 0..N {
        size = larger(size, x[row].abs());
        extreme += lu[row][row].abs() + inverses[row].abs();
    }
    // `upper` is γ|U|v. The optimiser drops a sum with −0.
    let (mut weights, mut upper, mut z): ([f64; N], [f64; N], [f64; N]) = ([0.0; N], [-0.0; N], [0.0; N]);
    for row in 0..N {
        weights[row] = x[row].abs() + LEAST_WEIGHT * size;
        z[row] = right[row].error;
    }
    P::rounded(
        #[inline(always)]
        |row, column| z[row] += matrix[row][column].error * weights[column],
    );
    P::backward(
        #[inline(always)]
        |row, column| {
            upper[row] += lu[row][column].abs() * weights[column];
            if column == row {
                upper[row] *= P::ROUNDINGS * UNIT;
            }
        },
    );
    // The product with |L| and the substitution through it share a pass. A row of `upper` becomes the sum of both.
    for row in 0..N {
        z[row] += upper[row];
        upper[row] += z[row];
    }
    P::forward(
        #[inline(always)]
        |row, column| {
            if column < row {
                let term: f64 = lu[row][column].abs() * upper[column];
                z[row] += term;
                upper[row] += term;
            }
        },
    );
    P::backward(
        #[inline(always)]
        |row, column| {
            z[row] = if column == row {
                z[row] * inverses[row].abs()
            } else {
                z[row] + lu[row][column].abs() * z[column]
            };
        },
    );

    // A sum that is finite has finite terms.
    let mut is_sure: bool =
        operands.iter().sum::<f64>().is_finite() & (RANGE[0] <= size) & (size + extreme <= RANGE[1]);
    for row in 0..N {
        is_sure &= z[row] <= TOLERANCE / SLACK * size;
    }
    is_sure.then_some(x)
}
