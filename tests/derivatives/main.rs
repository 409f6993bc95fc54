//! Differentiated functions and the solvers, as a user calls them.

mod calls;
mod cases;
mod formulas;
mod hygiene;
mod integers;
mod interface;
mod intervals;
mod kinks;
mod language;
mod loops;
#[cfg(feature = "solve")]
mod mgh;
#[cfg(feature = "solve")]
mod nist;
#[cfg(feature = "solve")]
mod roots;
#[cfg(feature = "solve")]
mod solvers;

use mcr::{Differentiate, Interval};

#[track_caller]
fn assert_near(found: &[f64], expected: &[f64], tolerance: f64) {
    let largest = expected.iter().fold(1.0, |largest: f64, entry| largest.max(entry.abs()));
    let agrees = |(a, b): (&f64, &f64)| (a - b).abs() <= tolerance * largest;
    assert!(
        found.len() == expected.len() && found.iter().zip(expected).all(agrees),
        "{found:?} is not {expected:?}"
    );
}

/// The derivative of `f` at 0, from a central difference of order 6.
fn difference(f: impl Fn(f64) -> f64) -> f64 {
    let h = 1e-3;
    [(1.0, 0.75), (2.0, -0.15), (3.0, 1.0 / 60.0)]
        .iter()
        .map(|(k, weight)| weight * (f(k * h) - f(-k * h)))
        .sum::<f64>()
        / h
}

/// Checks every derivative of `function` against differences of `plain`, which calls the user's own function.
#[track_caller]
fn check<const N: usize, const M: usize>(
    function: &impl Differentiate,
    plain: impl Fn([f64; N]) -> [f64; M],
    point: [f64; N],
) {
    let moved = |mut point: [f64; N], variable: usize, by: f64| {
        point[variable] += by;
        point
    };
    let slope = |point, row: usize, column| difference(|by| plain(moved(point, column, by))[row]);
    let jacobian: Vec<f64> = (0..M * N).map(|place| slope(point, place / N, place % N)).collect();
    let hessians: Vec<f64> = (0..M * N * N)
        .map(|place| difference(|by| slope(moved(point, place % N, by), place / N / N, place / N % N)))
        .collect();
    let (values, found) = function.values_and_jacobian_at(&point);
    assert_near(&function.values_at(&point), &plain(point), 1e-14);
    assert_near(&values, &plain(point), 1e-14);
    assert_near(&found, &jacobian, 1e-9);
    assert_near(&function.hessians_at(&point), &hessians, 1e-6);
    let factored: Vec<f64> =
        function.factored_hessians_at(&point).iter().flat_map(|hessian| hessian.to_dense()).collect();
    assert_near(&factored, &hessians, 1e-6);
    let enclosed = function.values_and_jacobian_at(&point.map(Interval::from)).1;
    for bound in [Interval::lower, Interval::upper] {
        assert_near(&Vec::from_iter(enclosed.iter().map(bound)), &jacobian, 1e-9);
    }
}

fn interval(lower: f64, upper: f64) -> Interval {
    Interval::new(lower, upper).unwrap()
}

/// Differentiates `|x, y| body` and checks it at each point.
macro_rules! check_body {
    ($points:expr, |$x:ident, $y:ident| $body:block) => {{
        #[mcr::differentiate]
        fn body($x: f64, $y: f64) -> f64 $body
        for point in $points {
            $crate::check(&body::new(), |[x, y]| [body(x, y)], point);
        }
    }};
}

use check_body;
