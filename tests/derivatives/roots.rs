//! The search for all roots.

use std::f64::consts::PI;

use mcr::{Interval, Roots, SolveError, Solver, differentiate};

use crate::{assert_near, interval};

macro_rules! roots {
    ($lower:expr, $upper:expr, |$x:ident| $body:expr) => {{
        #[differentiate]
        fn body($x: f64) -> f64 {
            $body
        }
        Solver::new().all_roots(&body::new(), &[interval($lower, $upper)]).unwrap()
    }};
}

/// Asserts where the proved and the undecided boxes are, to within 1e-12 and 1e-6.
#[track_caller]
fn assert_boxes(roots: &Roots, proved: &[f64], undecided: &[f64]) {
    for bound in [Interval::lower, Interval::upper] {
        assert_near(&Vec::from_iter(roots.proved.iter().flatten().map(bound)), proved, 1e-12);
        assert_near(&Vec::from_iter(roots.undecided.iter().flatten().map(bound)), undecided, 1e-6);
    }
}

#[test]
fn the_papers_tridiagonal_system() {
    #[differentiate]
    fn system(x: [f64; 3]) -> [f64; 3] {
        let u = [0.0, x[0], x[1], x[2], 0.0];
        let d = u.map(|u| u.exp() / 16.0);
        std::array::from_fn(|i| 2.0 * u[i + 1] - u[i] - u[i + 2] + (d[i] + 10.0 * d[i + 1] + d[i + 2]) / 12.0)
    }
    let roots = Solver::new().all_roots(&system::new(), &[interval(-10.0, 10.0); 3]).unwrap();
    assert_boxes(&roots, &[-0.0856864764354614, -0.1137097413268755, -0.0856864764354614], &[]);
    assert!(roots.proved[0].iter().all(|side| side.width() < 1e-10));
}

#[test]
fn poles_hide_no_root_and_are_none() {
    assert_boxes(
        &roots!(-1.0, 10.0, |x| x.tan()),
        &[0.0, PI, 2.0 * PI, 3.0 * PI],
        &[0.5 * PI, 1.5 * PI, 2.5 * PI],
    );
    assert_boxes(&roots!(-2.0, 3.0, |x| 1.0 / x - x), &[-1.0, 1.0], &[0.0]);
}

#[test]
fn nothing_is_proved_across_a_jump() {
    // Each has slope 1 on both sides, so Krawczyk's test alone would find a root.
    assert_boxes(&roots!(-1.0, 2.0, |x| if x > 0.0 { x + 0.001 } else { x - 0.001 }), &[], &[0.0]);
    assert_boxes(
        &roots!(-1.0, 2.0, |x| if x > 0.0 { x - 0.001 } else { x + 0.001 }),
        &[-0.001, 0.001],
        &[0.0],
    );
    assert_boxes(&roots!(0.1, 2.4, |x| x.fract() - 0.25), &[0.25, 1.25, 2.25], &[1.0, 2.0]);
    assert_boxes(&roots!(-3.0, 3.0, |x| x + 1.0 + 0.0 * x.sqrt()), &[], &[]);
}

#[test]
fn roots_on_faces_close_together_and_multiple() {
    assert_boxes(&roots!(-4.0, 4.0, |x| x * (x * x - 4.0) * (x - 4.0)), &[-2.0, 0.0, 2.0, 4.0], &[]);
    assert_boxes(&roots!(0.0, 3.0, |x| (x - 1.0) * (x - 1.0 - 1e-8)), &[1.0, 1.0 + 1e-8], &[]);
    assert_boxes(&roots!(-3.0, 4.0, |x| (x - 1.0).powi(2) * (x + 2.0)), &[-2.0], &[1.0]);
    assert_boxes(&roots!(-3.0, 4.0, |x| x.abs() - 1.0), &[-1.0, 1.0], &[]);
    assert_boxes(&roots!(f64::MIN, f64::MAX, |x| x * x - 4.0), &[-2.0, 2.0], &[]);
    assert_boxes(&roots!(2.0, 2.0, |x| x * x - 4.0), &[2.0], &[]);
    assert_eq!(roots!(0.5, 1000.5, |x| (PI * x).sin()).proved.len(), 1000);
}

#[test]
fn systems() {
    #[differentiate]
    fn lattice(x: f64, y: f64, z: f64) -> [f64; 3] {
        [x.sin(), (x + y).sin(), z]
    }
    let roots = Solver::new().all_roots(&lattice::new(), &[interval(-4.0, 4.0); 3]).unwrap();
    assert_eq!((roots.proved.len(), roots.undecided.len()), (9, 0));
}

#[test]
fn a_spent_budget_still_covers_every_root() {
    #[differentiate]
    fn line(x: f64, y: f64) -> [f64; 2] {
        [x - y, 2.0 * (x - y)]
    }
    let result = Solver::new().budget(500).all_roots(&line::new(), &[interval(0.0, 1.0); 2]);
    let Err(SolveError::SearchBudget { found, .. }) = result else { panic!("{result:?}") };
    assert!(found.proved.is_empty());
    assert!((0..=99).all(|i| {
        found.undecided.iter().any(|sides| sides.iter().all(|side| side.contains(f64::from(i) / 99.0)))
    }));
    let error = Solver::new().all_roots(&line::new(), &[interval(0.0, 1.0), Interval::ENTIRE]).unwrap_err();
    assert!(error.to_string().starts_with("side 1 of the box"));
}

#[test]
fn min_and_max_pass_over_a_nan_as_in_rust() {
    let roots = roots!(-5.0, 5.0, |x| x.sqrt().max(0.0) + x + 1.0);
    assert!(roots.proved.iter().chain(&roots.undecided).any(|sides| sides[0].contains(-1.0)), "{roots:?}");
}

#[test]
fn a_search_does_not_split_where_doubles_overflow() {
    #[mcr::differentiate]
    fn present_value(rate: f64, flows: &[f64]) -> f64 {
        flows.iter().enumerate().map(|(k, flow)| flow / (1.0 + rate).powi(k as i32)).sum()
    }
    let flows = Vec::from_iter((0..100).map(|k| if k == 0 { -1000.0 } else { [60.0, 70.0, -10.0][k % 3] }));
    let solver = mcr::Solver::new().budget(20_000);
    let roots = solver.all_roots(&present_value::new(&flows), &[crate::interval(-2.0, 2.0)]).unwrap();
    let rate = solver.root(&present_value::new(&flows), &[0.03]).unwrap().point[0];
    assert!(roots.proved.iter().any(|root| (root[0].midpoint() - rate).abs() < 1e-13), "{roots:?}");
    assert!(
        roots.undecided.iter().all(|rest| rest[0].lower() > -1.01 && rest[0].upper() < -0.99),
        "{roots:?}"
    );
}
