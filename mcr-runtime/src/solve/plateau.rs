//! Tells a true zero from a function that has only sunk below what doubles can hold, as exp(−x) has at 746 and 1 − tanh(x) at 20.
//!
//! A step is zero there too. But a true zero is exact in interval arithmetic, or has points on both sides of it at which intervals exclude zero.

use super::dense::Vector;
use super::progress::Progress;
use crate::number::Interval;

/// The relative distances of those points. None is a short fraction, which could meet the next zeros of a periodic function.
const DISTANCES: [f64; 5] = [0.1137, 1.421e-2, 1.777e-3, 2.221e-4, 0.9097];

/// A step of Newton's method that is this small beside its variable cannot come from a tail, where it is at least 1/1490.
const SETTLED: f64 = 1e-5;

/// Enclosures of some functions at a point.
pub(super) type Enclose<'a> = &'a dyn Fn(&[Interval]) -> Vec<Interval>;

fn is_zero(value: &Interval) -> bool {
    value.lower() == 0.0 && value.upper() == 0.0
}

fn at(enclose: Enclose<'_>, point: &Vector) -> Vec<Interval> {
    enclose(&Vec::from_iter(point.iter().map(|&x| Interval::from(x))))
}

/// The enclosures at each distance before and after the point, along one variable or along all.
fn sides<'a>(
    progress: &'a Progress,
    variable: Option<usize>,
    enclose: Enclose<'a>,
) -> impl Iterator<Item = [Vec<Interval>; 2]> {
    // A variable that should be zero may hold only the rounding errors of the others.
    let units: [fn(&Progress, usize) -> f64; 2] =
        [Progress::unit_of, |progress, place| progress.unit_of(place).max(progress.coarse_unit())];
    units.into_iter().flat_map(move |unit| {
        let direction: Vector =
            Vector::from_iter((0..progress.point.len()).map(|place| {
                if variable.is_none_or(|own| own == place) { unit(progress, place) } else { 0.0 }
            }));
        DISTANCES.into_iter().map(move |distance| {
            [-distance, distance].map(|distance| at(enclose, &(&progress.point + &(&direction * distance))))
        })
    })
}

/// Whether each equation is truly zero near the point, where it seems to be.
pub(super) fn has_true_zeros(progress: &Progress, equations: Enclose<'_>) -> bool {
    let mut open: Vec<usize> = at(equations, &progress.point)
        .iter()
        .enumerate()
        .filter(|(_, value)| !is_zero(value))
        .map(|(place, _)| place)
        .collect();
    let directions = [None].into_iter().chain((0..progress.point.len()).map(Some));
    let mut pairs = directions.flat_map(|variable| sides(progress, variable, equations));
    while !open.is_empty() {
        let Some(pair) = pairs.next() else { return false };
        open.retain(|&equation| pair.iter().any(|side| side[equation].contains(0.0)));
    }
    true
}

/// Whether the slope by each variable truly turns upward near the point. `curvatures` is the diagonal of the Hessian.
pub(super) fn has_true_turns(progress: &Progress, curvatures: &Vector, gradient: Enclose<'_>) -> bool {
    at(gradient, &progress.point).iter().enumerate().all(|(variable, slope)| {
        let size: f64 = slope.lower().abs().max(slope.upper().abs()) + f64::MIN_POSITIVE;
        // Outside the domain there is nothing lower either.
        let rises = |slope: Interval| slope.is_empty() || slope.lower() > 0.0 || is_zero(&slope);
        is_zero(slope)
            || size <= SETTLED * progress.unit_of(variable) * curvatures[variable]
            || sides(progress, Some(variable), gradient)
                .any(|[before, after]| rises(-before[variable]) && rises(after[variable]))
    })
}
