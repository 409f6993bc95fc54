//! Newton's method and least squares, on the problems of Dennis and Schnabel and on ones with no answer.

use mcr::{SolveError, Solver, differentiate};

use crate::assert_near;

#[differentiate]
fn rosenbrock(x: &[f64; 10]) -> [f64; 10] {
    std::array::from_fn(|i| if i % 2 == 0 { 10.0 * (x[i + 1] - x[i] * x[i]) } else { 1.0 - x[i - 1] })
}

#[differentiate]
fn powell(x: &[f64; 4]) -> [f64; 4] {
    let [a, b, c, d] = *x;
    [a + 10.0 * b, 5f64.sqrt() * (c - d), (b - 2.0 * c).powi(2), 10f64.sqrt() * (a - d).powi(2)]
}

macro_rules! trigonometric {
    ($name:ident, $n:literal) => {
        #[differentiate]
        fn $name(x: &[f64; $n]) -> [f64; $n] {
            let cosines: f64 = x.iter().map(|x| x.cos()).sum();
            std::array::from_fn(|i| $n as f64 - cosines + (i + 1) as f64 * (1.0 - x[i].cos()) - x[i].sin())
        }
    };
}

trigonometric!(trigonometric_4, 4);
trigonometric!(trigonometric_10, 10);

/// The solutions of a system from `start`: as a root, as a minimum of its squares, and by least squares.
macro_rules! solutions {
    ($system:ident, $n:literal, $start:expr) => {{
        #[differentiate]
        fn squares(x: &[f64; $n]) -> f64 {
            $system(x).iter().map(|r| r * r).sum()
        }
        let (solver, start): (Solver, [f64; $n]) = (Solver::new(), $start);
        [
            solver.root(&$system::new(), &start),
            solver.minimum(&squares::new(), &start),
            solver.least_squares([$system::new()], &start),
        ]
    }};
}

/// Runs a solver on `|x| body`.
macro_rules! solve {
    ($method:ident, $start:expr, |$x:ident| $body:expr) => {{
        #[differentiate]
        fn body($x: f64) -> f64 {
            $body
        }
        Solver::new().$method(&body::new(), &[$start])
    }};
}

#[test]
fn extended_rosenbrock() {
    for solution in solutions!(rosenbrock, 10, std::array::from_fn(|i| [-1.2, 1.0][i % 2])) {
        assert_near(&solution.unwrap().point, &[1.0; 10], 1e-12);
    }
}

#[test]
fn powell_singular() {
    for solution in solutions!(powell, 4, [3.0, -1.0, 0.0, 1.0]) {
        assert_near(&solution.unwrap().point, &[0.0; 4], 1e-6);
    }
}

#[test]
fn trigonometric() {
    let [root, minimum, _] = solutions!(trigonometric_4, 4, [0.25; 4]);
    assert_near(&trigonometric_4(&root.unwrap().point.try_into().unwrap()), &[0.0; 4], 1e-14);
    assert!(minimum.unwrap().value < 3.03e-4);
    let [root, minimum, _] = solutions!(trigonometric_10, 10, [0.1; 10]);
    assert_near(&trigonometric_10(&root.unwrap().point.try_into().unwrap()), &[0.0; 10], 1e-14);
    // Moré, Garbow and Hillstrom's start leads to a local minimum of 2.79506e-5, or to a root.
    assert!(minimum.unwrap().value < 2.79507e-5);
}

#[test]
fn the_line_search_tames_newton() {
    assert_near(&solve!(root, 10.0, |x| x.atan()).unwrap().point, &[0.0], 1e-15);
    assert_near(&solve!(root, 10.0, |x| x.ln()).unwrap().point, &[1.0], 1e-15);
    assert_near(&solve!(minimum, 10.0, |x| x.hypot(1.0)).unwrap().point, &[0.0], 1e-10);
    assert_near(&solve!(minimum, 10.0, |x| x - x.ln()).unwrap().point, &[1.0], 1e-10);
}

#[test]
fn units_do_not_decide_convergence() {
    assert_near(&solve!(root, 5.0, |x| 1e-200 * (x * x - 2.0)).unwrap().point, &[2f64.sqrt()], 1e-15);
    assert_near(&[1e20 * solve!(root, 5e-20, |x| x * x - 2e-40).unwrap().point[0]], &[2f64.sqrt()], 1e-15);
    assert_near(&solve!(root, 1e12, |x| x * x - 1e-6).unwrap().point, &[1e-3], 1e-15);
    assert_near(&solve!(root, 0.0, |x| x - 1e15).unwrap().point, &[1e15], 1e-15);
    assert_near(&solve!(root, 3.0, |x| x * x - 2.0 * x + 1.0).unwrap().point, &[1.0], 1e-7);
    assert_near(&solve!(minimum, 5.0, |x| 1e20 + (x - 1.0).cosh()).unwrap().point, &[1.0], 1e-9);
}

#[test]
fn a_saddle_or_an_inflection_is_no_minimum() {
    #[differentiate]
    fn saddle(x: f64, y: f64) -> f64 {
        x * x + (y * y - 1.0).powi(2)
    }
    let solution = Solver::new().minimum(&saddle::new(), &[1.0, 0.0]).unwrap();
    assert_near(&[solution.point[0], solution.point[1].abs()], &[0.0, 1.0], 1e-10);
    assert_near(&solve!(minimum, 1.0, |x| x.powi(3) + x.powi(4)).unwrap().point, &[-0.75], 1e-10);
}

#[test]
fn a_minimum_with_flat_directions() {
    #[differentiate]
    fn cluster(atoms: &[[f64; 3]; 4]) -> f64 {
        let mut energy = 0.0;
        for i in 0..4 {
            for j in 0..i {
                let attraction = (0..3).map(|k| (atoms[i][k] - atoms[j][k]).powi(2)).sum::<f64>().powi(-3);
                energy += 4.0 * attraction * (attraction - 1.0);
            }
        }
        energy
    }
    let start = [0.0, 0.0, 0.0, 1.3, 0.1, 0.0, 0.2, 1.1, 0.1, 0.3, 0.4, 1.4];
    assert_near(&[Solver::new().minimum(&cluster::new(), &start).unwrap().value], &[-6.0], 1e-14);
}

#[test]
fn a_failure_is_typed_and_carries_the_best_point() {
    let error = solve!(root, 1.0, |x| x * x + 1.0).unwrap_err();
    assert!(
        matches!(&error, SolveError::Singular { best, .. } if best.point == [0.0] && best.value == 1.0),
        "{error}"
    );
    assert!(
        matches!(solve!(root, -1.0, |x| x.sqrt()), Err(SolveError::NotFinite { best, .. }) if best.point == [-1.0])
    );
    assert!(matches!(solve!(minimum, f64::NAN, |x| x * x), Err(SolveError::NotFinite { .. })));
    assert!(matches!(
        solve!(root, 1.0, |x| if x > 0.0 { x + 1.0 } else { x - 1.0 }),
        Err(SolveError::Stalled { .. })
    ));
    assert!(solve!(root, 1e-30, |x| x.abs().sqrt() + 1.0).is_err());
    assert!(solve!(minimum, 1.0, |x| x).is_err() && solve!(minimum, 1.0, |x| -x * x).is_err());
    assert!(!solve!(root, std::f64::consts::FRAC_PI_2, |x| x.tan()).is_ok_and(|root| root.value > 1e-9));

    let error = Solver::new().budget(3).root(&powell::new(), &[3.0, -1.0, 0.0, 1.0]).unwrap_err();
    assert!(
        matches!(error, SolveError::Budget { .. })
            && error.to_string().starts_with("the budget is spent after 3 steps")
    );
    assert!(error.best().unwrap().value < 0.2);

    #[differentiate]
    fn redundant(a: f64, b: f64, #[constant] y: f64) -> f64 {
        a + b - y
    }
    let error = Solver::new().least_squares([1.0, 3.0].map(redundant::new), &[0.0, 0.0]).unwrap_err();
    assert!(
        matches!(&error, SolveError::Singular { best, .. } if (best.value - 2.0).abs() < 1e-12),
        "{error}"
    );
}

#[test]
fn input_that_does_not_suit_is_named() {
    let solver = Solver::new();
    for (result, reason) in [
        (solver.root(&powell::new(), &[1.0]), "4 variables, and 1 were given"),
        (solver.minimum(&powell::new(), &[1.0; 4]), "4 results, and this solver needs 1"),
        (solver.tolerance(f64::NAN).root(&powell::new(), &[1.0; 4]), "the tolerance is NaN"),
        (solver.least_squares::<powell>([], &[1.0; 4]), "0 residuals"),
    ] {
        assert!(
            matches!(&result, Err(error @ SolveError::Input { .. }) if error.to_string().contains(reason)),
            "{result:?}"
        );
    }
}

#[test]
fn a_small_step_is_no_proof_of_a_solution() {
    assert!(solve!(root, 1.0, |x| 1e6 * x.abs() + 1.0).is_err());
    assert!(solve!(root, 1.0, |x| 1e12 * x + x.signum()).is_err());
    assert!(solve!(root, 1e12, |x| 2.0 + x.sin()).is_err());
    assert_near(&solve!(root, 3.0, |x| (x - 1.0).powi(5)).unwrap().point, &[1.0], 1e-8);
    assert_near(&[solve!(minimum, 0.0, |x| 1e12 * x.powi(4) - x * x).unwrap().value * 4e12], &[-1.0], 1e-12);
    assert_near(&[solve!(minimum, 0.0, |x| (x / 1e6).cos()).unwrap().value], &[-1.0], 1e-12);

    #[differentiate]
    fn cubic(x: f64, y: f64, z: f64) -> f64 {
        x * y * z + x.powi(4) + y.powi(4) + z.powi(4)
    }
    assert_near(&[Solver::new().minimum(&cubic::new(), &[0.0; 3]).unwrap().value], &[-1.0 / 256.0], 1e-15);

    #[differentiate]
    fn residuals(x: f64, kind: u8) -> [f64; 2] {
        if kind == 0 {
            [1.0 / (x - 1.0) - 1.0, 0.0]
        } else if kind == 1 {
            [1e-170 * (x - 3.0), 0.0]
        } else {
            [x, x * x - 1.0]
        }
    }
    for (kind, start, end) in [(0, 1.0 + 1e-12, 2.0), (1, 1.0, 3.0), (2, 0.0, 0.5f64.sqrt())] {
        assert_near(
            &Solver::new().least_squares([residuals::new(kind)], &[start]).unwrap().point,
            &[end],
            1e-7,
        );
    }
}

#[test]
fn a_fit_survives_a_start_at_which_a_variable_has_no_effect() {
    #[differentiate]
    fn residual(a: f64, k: f64, c: f64, #[constant] t: f64, #[constant] y: f64) -> f64 {
        a * (-k * t).exp() + c - y
    }
    let fit = |spacing: f64, start| {
        Solver::new().least_squares(
            (0..20).map(f64::from).map(|i| residual::new(spacing * i, 2000.0 * (-0.25 * i).exp())),
            &[start; 3],
        )
    };
    assert_near(&fit(1.0, 0.0).unwrap().point, &[2000.0, 0.25, 0.0], 1e-12);
    let far = fit(30.0, 1.0).unwrap_or_else(|error| error.best().unwrap().clone());
    assert!(far.iterations > 0 && far.point[1] < 1e3 && far.value < 4e6, "{far:?}");
}

#[test]
fn underflow_is_no_root_and_no_minimum() {
    assert!(!solve!(root, 2.0, |x| x * (-x).exp()).is_ok_and(|root| root.point[0].abs() > 1e-9));
    for found in [
        solve!(root, 0.0, |x| (-x).exp()),
        solve!(root, 800.0, |x| (-x).exp()),
        solve!(root, 1.0, |x| (-x * x).exp()),
        solve!(root, 1.0, |x| 1.0 - x.tanh()),
        solve!(root, 0.0, |x| 1.0 / (1.0 + x.exp())),
        solve!(minimum, 0.0, |x| x.tanh()),
        solve!(minimum, 0.0, |x| (-x).exp()),
        solve!(minimum, 1.0, |x| (-x * x).exp()),
        solve!(minimum, 0.0, |x| x.exp().ln_1p()),
    ] {
        assert!(found.is_err(), "{found:?}");
    }
    assert!(!solve!(minimum, 50.0, |x| 1.0 - (-x * x).exp()).is_ok_and(|found| found.value > 1e-15));
    #[differentiate]
    fn tail(x: f64) -> [f64; 1] {
        [(-x).exp()]
    }
    assert!(Solver::new().least_squares([tail::new()], &[0.0]).is_err());

    // These are flat, and true.
    assert_eq!(solve!(root, -1.0, |x| x.max(0.0)).unwrap().point, [-1.0]);
    assert!(solve!(minimum, 3.0, |x| (x - 1.0).max(0.0).powi(2)).unwrap().value < 1e-20);
    assert_near(&solve!(root, 0.5, |x| x * (-x).exp()).unwrap().point, &[0.0], 1e-15);
    assert_near(&solve!(root, 690.0, |x| (-x).exp() - 1e-300).unwrap().point, &[300.0 * 10f64.ln()], 1e-14);
    assert_near(&solve!(minimum, 1.0, |x| x.powi(8)).unwrap().point, &[0.0], 1e-6);
}

#[test]
fn a_fit_may_leave_a_residual_but_not_stop_on_a_saddle() {
    #[differentiate]
    fn lifted(x: f64, power: i32) -> f64 {
        x.powi(power) + 1.0
    }
    for (power, distance) in [(2, 1e-7), (4, 1e-3)] {
        let fit = Solver::new().least_squares([lifted::new(power)], &[1.0]).unwrap();
        assert!(fit.point[0].abs() < distance && (fit.value - 1.0).abs() < 1e-12, "{fit:?}");
    }

    #[differentiate]
    fn product(a: f64, b: f64) -> [f64; 3] {
        [a * b - 1.0, 0.1 * a, 0.1 * b]
    }
    for start in [[1.0, -1.0], [0.0, 0.0]] {
        assert_near(
            &[Solver::new().least_squares([product::new()], &start).unwrap().value],
            &[0.0199],
            1e-12,
        );
    }

    #[differentiate]
    fn summit(x: f64) -> f64 {
        2.0 + x.cos()
    }
    assert_near(&[Solver::new().least_squares([summit::new()], &[0.0]).unwrap().value], &[1.0], 1e-12);
}

#[test]
fn a_large_offset_does_not_end_the_search() {
    const NOW: f64 = 1.7e12;
    assert!(
        (solve!(root, NOW + 10.0, |x| (x - NOW).exp() - 2.0).unwrap().point[0] - NOW - 2f64.ln()).abs()
            < 1e-3
    );
    assert!(
        (solve!(minimum, NOW + 500.0, |x| ((x - NOW) / 100.0).cosh()).unwrap().point[0] - NOW).abs() < 1e-2
    );

    #[differentiate]
    fn line(a: f64, b: f64, #[constant] t: f64, #[constant] y: f64) -> f64 {
        a + b * t - y
    }
    // The noise is even about the middle, so it leaves the slope alone.
    let residuals = (-10..=10)
        .map(|i: i32| line::new(NOW + f64::from(i), 8.0 + 0.5 * f64::from(i) + 0.1 * f64::from(i.abs() % 3)));
    let fit = Solver::new().least_squares(residuals, &[0.0, 0.0]).unwrap();
    assert!((fit.point[1] - 0.5).abs() < 1e-3, "{fit:?}");
}

#[test]
#[cfg(feature = "formula")]
fn formulas_are_fitted_too() {
    let residuals: mcr::formula::Matrix = "[a*b - 1, a/10, b/10]".parse().unwrap();
    assert_near(&[Solver::new().least_squares([&residuals], &[1.0, -1.0]).unwrap().value], &[0.0199], 1e-12);
    assert_near(
        &[Solver::new().least_squares(residuals.entries(), &[1.0, -1.0]).unwrap().value],
        &[0.0199],
        1e-12,
    );
}
