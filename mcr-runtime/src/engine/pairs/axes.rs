//! A complex axis as the parameters of a plan in doubles.

use mcr_core::plan::pairs::AxisPart;
use num_complex::Complex64 as Z;

use crate::grid::Axis;

/// Its [`AxisPart`]s. The marks of each kind of axis are those of [`Coordinate`](crate::grid::Coordinate).
pub(super) fn parts(axis: &Axis<Z>) -> [Z; AxisPart::ALL.len()] {
    let never: Z = f64::MAX.into();
    match (&axis.marks[..], axis.line.landing()) {
        (&[_, _, start, step, divisor], _) => [start, step, Z::ZERO, Z::ZERO, never, divisor],
        (&[start, step, end, middle], Some((_, intervals @ 1..))) => {
            [start, step, end, middle, (intervals as f64).into(), Z::ONE]
        }
        (&[_, step, end, _], _) => [end, step, Z::ZERO, Z::ZERO, never, Z::ONE],
        (marks, _) => [marks[0], marks[1], Z::ZERO, Z::ZERO, never, Z::ONE],
    }
}
