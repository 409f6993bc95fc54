//! Chains stay within the promises on long axes and far into the tails.

use mcr::{Grid, mcr_grid};
use rug::Float;

use crate::evaluate::Number;
use crate::promises::{Allowed, Point, check};

const DOUBLES: Allowed = Allowed { error: 64.0 * f64::EPSILON, tiny: f64::MIN_POSITIVE };

/// Every point is within 48 ε of the plain loop, which gives promise 1 where |f| reaches 1. MPFR then
/// checks the promise itself on a sample.
#[track_caller]
fn assert_wave(grid: &Grid<f64, 1>, plain: fn(f64) -> f64, truth: fn(Float) -> Float) {
    let pairs = || grid.axis(0).points().zip(grid.as_slice().iter().copied());
    assert!(pairs().all(|(x, ours)| (ours - plain(x)).abs() <= 48.0 * f64::EPSILON));
    assert!(pairs().any(|(x, ours)| ours != plain(x)), "the plain loop ran, so this tested no chain");
    let sample =
        pairs().step_by(997).map(|(x, ours)| Point { ours, plain: plain(x), truth: truth(Float::of(x)) });
    assert_eq!(check(&sample.collect::<Vec<_>>(), DOUBLES, false), Ok(()));
}

#[test]
fn sine_over_ten_million_points() {
    assert_wave(&mcr_grid! { f(x) = sin(x); x in 0..100_000 step 0.01; }, f64::sin, Float::sin);
}

#[test]
fn chirp_over_ten_million_points() {
    assert_wave(
        &mcr_grid! { f(x) = sin(x^2); x in 0..100 step 0.00001; },
        |x| (x * x).sin(),
        |x| x.square().sin(),
    );
}

#[test]
fn gaussian_is_right_in_its_tails() {
    for (end, step) in [(30.0, 0.01), (26.0, 0.01), (2.0, 0.0001)] {
        let grid = mcr_grid! { f(x) = exp(-x^2); x in -end..=end step step; };
        let point = |(x, &ours): (f64, &f64)| Point {
            ours,
            plain: (-x * x).exp(),
            truth: (-Float::of(x).square()).exp(),
        };
        assert_eq!(
            check(&grid.axis(0).points().zip(grid.as_slice()).map(point).collect::<Vec<_>>(), DOUBLES, true),
            Ok(())
        );
        assert!((grid[[grid.len() / 2]] - 1.0).abs() <= DOUBLES.error);
    }
}
