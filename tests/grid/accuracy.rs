//! Formulas that break a chain run as the paper prints it. `tests/oracle` has the checks against MPFR.

use mcr::mcr_grid;

use crate::{assert_near_plain, points};

#[test]
fn a_split_product_does_not_give_infinity_times_zero() {
    let grid = mcr_grid! { f(x, y) = exp(x - y); x in 700..=760 step 1; y in 700..=760 step 1; };
    assert!((0..61).all(|index| grid[[index, index]] == 1.0));
    assert!(points(&grid).all(|([x, y], value)| (value / (x - y).exp() - 1.0).abs() <= 48.0 * f64::EPSILON));
    // With no bound on the terms, each point is checked.
    let grid = mcr_grid! { f(x, y) = exp(abs(x) - abs(y)); x in 0..=1500 step 7; y in 0..=1500 step 7; };
    assert!(points(&grid).all(|([x, y], value)| {
        let plain = (x - y).exp();
        value == plain || (plain.is_normal() && (value / plain - 1.0).abs() <= 48.0 * f64::EPSILON)
    }));
}

#[test]
fn rounding_does_not_cross_the_edge_of_a_domain() {
    let root = mcr_grid! { f(x) = sqrt(1 - x); x in 0.1..=1 points 8; };
    assert!(root[[7]] == 0.0 && root.as_slice().iter().all(|value| !value.is_nan()));
    for count in [5, 300] {
        let chord =
            mcr_grid! { f(x, y) = sqrt(1 - cos(x - y)); x in 0..=6 points count; y in 0..=6 points count; };
        assert!((0..count).all(|index| chord[[index, index]] == 0.0));
        assert_near_plain(&chord, |[x, y]| (1.0 - (x - y).cos()).sqrt());
    }
    let angle = mcr_grid! { f(x, y) = acos(cos(x - y)); x in 0..=3 points 100; y in 0..=3 points 100; };
    assert_near_plain(&angle, |[x, y]| (x - y).cos().acos());
}

#[test]
fn jumps_and_poles_fall_where_the_plain_loops_do() {
    macro_rules! check {
        ([$($formula:tt)*], $plain:expr) => {
            // The second shape has rows shorter than one vector.
            for (rows, columns) in [(121, 121), (2401, 7)] {
                let grid = mcr_grid! { f(x, y) = $($formula)*; x in -pi..=pi points rows; y in -pi..=pi points columns; };
                assert_near_plain(&grid, $plain);
            }
        };
    }
    check!([floor(2 * sin(x + y))], |[x, y]| (2.0 * (x + y).sin()).floor());
    check!([if cos(x - y) >= 0.5 { 1 } else { 0 }], |[x, y]| f64::from((x - y).cos() >= 0.5));
    check!([1 / (1 - exp(x + y))], |[x, y]| 1.0 / (1.0 - (x + y).exp()));
    check!([sin(x + y) / (x + y)], |[x, y]| (x + y).sin() / (x + y));
    // Near its poles the plain loop loses every digit of this logarithm, so the arguments are compared.
    let grid =
        mcr_grid! { f(x, y) = ln(1 + sin(x + y)); x in -pi..=pi points 121; y in -pi..=pi points 121; };
    for (argument, value) in points(&grid).map(|([x, y], value)| (1.0 + (x + y).sin(), value)) {
        assert!(
            value.is_finite() == (argument > 0.0) && (value.exp() - argument).abs() <= 48.0 * f64::EPSILON
        );
    }
}

#[test]
fn cancellation_is_no_worse_than_the_plain_loops() {
    fn assert_no_worse(grid: &mcr::Grid<f64, 2>, plain: fn(f64, f64) -> f64, truth: fn(f64, f64) -> f64) {
        let errors =
            points(grid).map(|([x, y], ours)| [ours, plain(x, y)].map(|value| (value - truth(x, y)).abs()));
        let [ours, plain] =
            errors.fold([0.0f64; 2], |worst, own| [worst[0].max(own[0]), worst[1].max(own[1])]);
        assert!(
            ours <= 4.0 * plain && grid.as_slice().iter().all(|value| value.is_finite()),
            "{ours:e}, {plain:e}"
        );
    }
    let grid = mcr_grid! { f(x, y) = sin(x + y) - sin(x)*cos(y) - cos(x)*sin(y); x in 0..1 points 300; y in 0..1 points 300; };
    assert_no_worse(&grid, |x, y| (x + y).sin() - x.sin() * y.cos() - x.cos() * y.sin(), |_, _| 0.0);
    let grid = mcr_grid! { f(x, y) = exp(x*y) - 1; x in 0..1e-4 points 100; y in 0..1e-4 points 100; };
    assert_no_worse(&grid, |x, y| (x * y).exp() - 1.0, |x, y| (x * y).exp_m1());
    let grid = mcr_grid! { f(x, y) = sin(x - y); x in 1..1.001 points 100; y in 1..1.001 points 100; };
    assert_near_plain(&grid, |[x, y]| (x - y).sin());
}

#[test]
fn large_arguments_follow_the_plain_loops_rounding() {
    for end in [10.0, 1e3, 1e6] {
        let grid = mcr_grid! { f(x, y) = sin(x*y); x in 0..end points 100; y in -end..end points 300; };
        assert!(assert_near_plain(&grid, |[x, y]| (x * y).sin()) > 0);
    }
}

#[test]
fn the_threshold_of_overflow_is_the_plain_loops() {
    for base in (0..200).map(|k| 1.0 + f64::from(k) / 200.0) {
        let factor = f64::MAX / f64::exp(base);
        let grid = mcr_grid! { f(x, y) = factor*exp(x + y); x in 0..=0.5 points 33; y in base - 0.5..=base points 33; };
        assert!(
            points(&grid).all(|([x, y], value)| value.is_finite() == (factor * (x + y).exp()).is_finite())
        );
    }
}

#[test]
fn a_tolerance_buys_a_faster_method_and_is_kept() {
    let plain = |x: f64, y: f64| (30.0 * (x * y).sin()).sin();
    let grid = mcr_grid! { f(x, y) = sin(30*sin(x*y)); x in 0..3 points 100; y in 0..3 points 100; tolerance 1e-12; };
    let worst = points(&grid).map(|([x, y], value)| (value - plain(x, y)).abs()).fold(0.0, f64::max);
    assert!(48.0 * f64::EPSILON < worst && worst < 0.75e-12, "{worst:e}");
}

#[test]
fn a_chain_overflows_only_where_the_plain_loop_does() {
    let grid = mcr_grid! { f(x, y) = 3.4028234e38*cos(x - y); x in 0..=100 points 301; y in 0..=100 points 301; as f32; };
    assert!(grid.as_slice().iter().all(|value| value.is_finite()));
    let grid = mcr_grid! { f(x, y) = atan(sin(x - y)*1e30*1e30*1e-30*1e-30); x in -9..=9 points 99; y in -9..=9 points 99; as f32; };
    assert!((0..99).all(|index| grid[[index, index]] == 0.0));
    let scale = 1e308;
    let grid =
        mcr_grid! { f(x, y) = cos((x + y)/scale); x in 0..=scale points 99; y in 0..=1.5*scale points 99; };
    assert_near_plain(&grid, |[x, y]| ((x + y) / scale).cos());
}

#[test]
fn the_steps_of_a_chain_may_not_be_more_exact_than_the_plain_loop() {
    let a = 0.7;
    let grid = mcr_grid! { f(x, y) = sin(x*y*cos(1000*(y + a) - 1000*y)); x in 0..=1 points 99; y in 0..=1 points 99; order x, y; };
    assert_near_plain(&grid, |[x, y]| (x * y * (1000.0 * (y + a) - 1000.0 * y).cos()).sin());
    let a = 0.125 + 31.0 * f64::EPSILON;
    let grid = mcr_grid! { f(x, y) = exp(x*y*((a + 64) - 64)); x in 0..=1 points 2001; y in -1..=1 points 8; order x, y; };
    assert_near_plain(&grid, |[x, y]| (x * y * ((a + 64.0) - 64.0)).exp());
}

#[test]
fn a_power_in_f32_overflows_where_the_plain_loop_does() {
    for (base, exponent) in [(1.017_755_5_f32, 5_041.150_4_f32), (1.010_246_f32, 8_703.52_f32)] {
        let by_base = mcr_grid! { f(x) = x^exponent; x in 1..=base points 1000; as f32; };
        let by_exponent = mcr_grid! { f(y) = base^y; y in 0..=exponent points 1000; as f32; };
        assert_eq!([by_base[[999]], by_exponent[[999]]], [std::hint::black_box(base).powf(exponent); 2]);
    }
}

/// The checks of such a tile cannot be proved, so it is cut into pieces. A small window is checked at each point.
#[test]
fn a_pole_in_a_large_grid_is_found() {
    let line =
        mcr::mcr_kernel! { f(x) = ln(abs(cos(x) - 0.5))/sin(x/2); x in -1..=2 points 150_001; }.unwrap();
    let whole = line.to_grid();
    for first in (0..150_000).step_by(5_000) {
        let part = line.window(std::array::from_fn(|_| first..first + 5_000)).unwrap().to_grid();
        assert!(part.as_slice() == &whole.as_slice()[first..first + 5_000]);
    }
    assert_eq!(whole[[50_000]].abs(), (0.5f64.ln() / (whole.axis(0).point(50_000) / 2.0).sin()).abs());
    let plane =
        mcr_grid! { f(x, y) = cos(y)/sin(hypot(x - 1, y)/9); x in 0..=4 points 401; y in -1..=3 points 257; };
    assert_near_plain(&plane, |[x, y]| y.cos() / ((x - 1.0).hypot(y) / 9.0).sin());
    assert_eq!(plane[[100, 64]], f64::INFINITY);
}

#[test]
fn a_negative_half_power_keeps_its_edges_and_exact_cases() {
    let grid = mcr_grid! { f(x) = x^-2.5; x in -64..=4096 step 1/4; };
    assert!(points(&grid).all(|([x], value)| {
        let plain = x.powf(-2.5);
        value == plain || value.is_nan() && plain.is_nan() || (value / plain - 1.0).abs() < 9.0 * f64::EPSILON
    }));
    assert_eq!(
        [grid[[256]], grid[[257]], grid[[272]], grid[[320]]],
        [f64::INFINITY, 32.0, 1.0 / 32.0, 1.0 / 1024.0]
    );
}
