//! The macros, as a user calls them.

mod accuracy;
mod axes;
mod complex;
mod exact;
mod hygiene;
mod interop;
mod intervals;
mod kernel;
mod language;
mod narrow;
mod numbers;
mod paper;
mod tables;

use mcr::Grid;

/// Each point of `grid` and its value, in row-major order.
fn points<T: mcr::Element<Number = f64> + Copy, const N: usize>(
    grid: &Grid<T, N>,
) -> impl Iterator<Item = ([f64; N], T)> {
    grid.as_slice().iter().enumerate().map(|(mut flat, &value)| {
        let mut point = [0.0; N];
        for axis in (0..N).rev() {
            point[axis] = grid.axis(axis).point(flat % grid.shape()[axis]);
            flat /= grid.shape()[axis];
        }
        (point, value)
    })
}

/// Asserts that each component of `grid` is within 48 ε of `plain`, whose values are about 1.
#[track_caller]
fn assert_components_near<const K: usize, const N: usize>(
    grid: &Grid<[f64; K], N>,
    plain: impl Fn([f64; N]) -> [f64; K],
) {
    for (point, values) in points(grid) {
        assert!(
            values
                .iter()
                .zip(plain(point))
                .all(|(value, plain)| (value - plain).abs() <= 48.0 * f64::EPSILON),
            "{values:?} at {point:?}"
        );
    }
}

/// Asserts that `grid` is finite where `plain` is, and there within 48 ε of its largest value. That gives
/// the first promise whatever the plain loop's own error is. Returns how many points differ at all.
#[track_caller]
fn assert_near_plain<const N: usize>(grid: &Grid<f64, N>, plain: impl Fn([f64; N]) -> f64) -> usize {
    let triples: Vec<([f64; N], f64, f64)> =
        points(grid).map(|(point, value)| (point, value, plain(point))).collect();
    let largest =
        triples.iter().map(|triple| triple.2.abs()).filter(|size| size.is_finite()).fold(0.0, f64::max);
    let differing =
        triples.iter().filter(|(_, value, plain)| value != plain && !(value.is_nan() && plain.is_nan()));
    for (point, value, plain) in differing.clone() {
        assert!(
            (value - plain).abs() <= 48.0 * f64::EPSILON * largest,
            "{value:e} is not {plain:e} at {point:?}"
        );
    }
    differing.count()
}
