//! Polynomials on a few ranges of one argument. Neighbours on a grid mostly lie in one range, and then the others are left out.

use crate::simd::{Lanes, Mask, Register};

/// The end of a range, a centre, and the coefficients of the powers of the distance from that.
pub(super) struct Piece(pub(super) f64, pub(super) f64, pub(super) &'static [f64]);

/// Chebyshev fits on rising ranges, each within ε/7 of its function.
pub(super) type Fit = &'static [Piece];

/// `fit` at the `wanted` lanes of `x`. The last range has no end.
#[cfg_attr(not(unoptimised), inline(always))]
pub(super) fn at<R: Register>(fit: Fit, x: Lanes<R>, mut wanted: Mask<R>) -> Lanes<R> {
    let mut value: Lanes<R> = x;
    for (place, &Piece(end, centre, coefficients)) in fit.iter().enumerate() {
        let beyond: Mask<R> = x.above(if place + 1 < fit.len() { end } else { f64::INFINITY });
        if (wanted & !beyond).anywhere() {
            value = wanted.select((x - centre).series(coefficients), value);
            wanted = wanted & beyond;
            if !wanted.anywhere() {
                break;
            }
        }
    }
    value
}
