//! The 35 problems of Moré, Garbow and Hillstrom, "Testing unconstrained optimization software" (1981), from their standard starts.

use std::f64::consts::TAU;

use mcr::{Solution, SolveError, Solver, differentiate};

const BARD: [f64; 15] =
    [0.14, 0.18, 0.22, 0.25, 0.29, 0.32, 0.35, 0.39, 0.37, 0.58, 0.73, 0.96, 1.34, 2.10, 4.39];
const GAUSSIAN: [f64; 8] = [0.3989, 0.3521, 0.2420, 0.1295, 0.0540, 0.0175, 0.0044, 0.0009];
const MEYER: [f64; 16] = [
    34780., 28610., 23650., 19630., 16370., 13720., 11540., 9744., 8261., 7030., 6005., 5147., 4427., 3820.,
    3307., 2872.,
];
const KOWALIK_U: [f64; 11] = [4.0, 2.0, 1.0, 0.5, 0.25, 0.167, 0.125, 0.1, 0.0833, 0.0714, 0.0625];
const KOWALIK_Y: [f64; 11] =
    [0.1957, 0.1947, 0.1735, 0.16, 0.0844, 0.0627, 0.0456, 0.0342, 0.0323, 0.0235, 0.0246];
/// These two are in thousandths.
const OSBORNE_1: [u16; 33] = [
    844, 908, 932, 936, 925, 908, 881, 850, 818, 784, 751, 718, 685, 658, 628, 603, 580, 558, 538, 522, 506,
    490, 478, 467, 457, 448, 438, 431, 424, 420, 414, 411, 406,
];
const OSBORNE_2: [u16; 65] = [
    1366, 1191, 1112, 1013, 991, 885, 831, 847, 786, 725, 746, 679, 608, 655, 616, 606, 602, 626, 651, 724,
    649, 649, 694, 644, 624, 661, 612, 558, 533, 495, 500, 423, 395, 375, 372, 391, 396, 405, 428, 429, 523,
    562, 607, 653, 672, 708, 633, 668, 645, 632, 591, 559, 597, 625, 739, 710, 729, 720, 636, 581, 428, 292,
    162, 98, 54,
];

/// Fits `m` residuals. `i` counts them from 0, and `k` from 1.
macro_rules! fit {
    ($n:literal, $m:literal, $start:expr, |$x:ident, $i:ident, $k:ident| $residual:expr) => {{
        #[differentiate]
        #[allow(unused_variables)]
        fn residual($x: &[f64; $n], $i: usize) -> f64 {
            let $k: f64 = ($i + 1) as f64;
            $residual
        }
        let start: [f64; $n] = $start;
        Solver::new().least_squares((0..$m).map(residual::new), &start)
    }};
}

/// The sum must be one of the paper's minima, which have six digits.
#[track_caller]
fn assert_least(fit: Result<Solution, SolveError>, minima: &[f64]) {
    let value = fit.unwrap().value;
    assert!(minima.iter().any(|least| (value - least).abs() <= 1e-5 * least + 1e-20), "{value:e}");
}

#[test]
#[rustfmt::skip]
fn problems_of_a_fixed_size() {
    assert_least(fit!(2, 2, [-1.2, 1.0], |x, i, k| [10.0 * (x[1] - x[0] * x[0]), 1.0 - x[0]][i]), &[0.0]);
    assert_least(fit!(2, 2, [0.5, -2.0], |x, i, k| {
        x[0] + [((5.0 - x[1]) * x[1] - 2.0) * x[1] - 13.0, ((x[1] + 1.0) * x[1] - 14.0) * x[1] - 29.0][i]
    }), &[0.0, 48.9842]);
    assert_least(fit!(2, 2, [0.0, 1.0], |x, i, k| [1e4 * x[0] * x[1] - 1.0, (-x[0]).exp() + (-x[1]).exp() - 1.0001][i]), &[0.0]);
    assert_least(fit!(2, 3, [1.0; 2], |x, i, k| [x[0] - 1e6, x[1] - 2e-6, x[0] * x[1] - 2.0][i]), &[0.0]);
    assert_least(fit!(2, 3, [1.0; 2], |x, i, k| [1.5, 2.25, 2.625][i] - x[0] * (1.0 - x[1].powi(i as i32 + 1))), &[0.0]);
    assert_least(fit!(2, 10, [0.3, 0.4], |x, i, k| 2.0 + 2.0 * k - (k * x[0]).exp() - (k * x[1]).exp()), &[124.362]);
    assert_least(fit!(3, 3, [-1.0, 0.0, 0.0], |x, i, k| {
        let turn = (x[1] / x[0]).atan() / TAU + if x[0] < 0.0 { 0.5 } else { 0.0 };
        [10.0 * (x[2] - 10.0 * turn), 10.0 * (x[0].hypot(x[1]) - 1.0), x[2]][i]
    }), &[0.0]);
    assert_least(fit!(3, 15, [1.0; 3], |x, i, k| BARD[i] - x[0] - k / ((16.0 - k) * x[1] + k.min(16.0 - k) * x[2])), &[8.21487e-3]);
    assert_least(fit!(3, 15, [0.4, 1.0, 0.0], |x, i, k| {
        x[0] * (-x[1] * (4.0 - k / 2.0 - x[2]).powi(2) / 2.0).exp() - GAUSSIAN[i.abs_diff(7)]
    }), &[1.12793e-8]);
    assert_least(meyer([0.02, 4000.0, 250.0]), &[87.9458]);
    assert_least(fit!(3, 99, [5.0, 2.5, 0.15], |x, i, k| {
        let y = 25.0 + (-50.0 * (k / 100.0).ln()).powf(2.0 / 3.0);
        (-(y - x[1]).abs().powf(x[2]) / x[0]).exp() - k / 100.0
    }), &[0.0]);
    assert_least(fit!(3, 10, [0.0, 10.0, 20.0], |x, i, k| {
        (-0.1 * k * x[0]).exp() - (-0.1 * k * x[1]).exp() - x[2] * ((-0.1 * k).exp() - (-k).exp())
    }), &[0.0]);
    assert_least(fit!(4, 4, [3.0, -1.0, 0.0, 1.0], |x, i, k| powell(x[0], x[1], x[2], x[3])[i]), &[0.0]);
    assert_least(fit!(4, 6, [-3.0, -1.0, -3.0, -1.0], |x, i, k| {
        let ([a, b, c, d], root) = (*x, 10f64.sqrt());
        [10.0 * (b - a * a), 1.0 - a, 3.0 * root * (d - c * c), 1.0 - c, root * (b + d - 2.0), (b - d) / root][i]
    }), &[0.0]);
    assert_least(fit!(4, 11, [0.25, 0.39, 0.415, 0.39], |x, i, k| {
        let u = KOWALIK_U[i];
        KOWALIK_Y[i] - x[0] * u * (u + x[1]) / (u * (u + x[2]) + x[3])
    }), &[3.07505e-4]);
    assert_least(fit!(4, 20, [25.0, 5.0, -5.0, -1.0], |x, i, k| {
        let t = k / 5.0;
        (x[0] + t * x[1] - t.exp()).powi(2) + (x[2] + x[3] * t.sin() - t.cos()).powi(2)
    }), &[85822.2]);
    assert_least(fit!(5, 33, [0.5, 1.5, -1.0, 0.01, 0.02], |x, i, k| {
        let t = 10.0 * (k - 1.0);
        f64::from(OSBORNE_1[i]) / 1e3 - x[0] - x[1] * (-t * x[3]).exp() - x[2] * (-t * x[4]).exp()
    }), &[5.46489e-5]);
    assert_least(fit!(6, 13, [1.0, 2.0, 1.0, 1.0, 1.0, 1.0], |x, i, k| {
        let decay = |rate: f64| (-0.1 * k * rate).exp();
        x[2] * decay(x[0]) - x[3] * decay(x[1]) + x[5] * decay(x[4]) - decay(1.0) + 5.0 * decay(10.0) - 3.0 * decay(4.0)
    }), &[0.0, 5.65565e-3]);
    assert_least(fit!(11, 65, [1.3, 0.65, 0.65, 0.7, 0.6, 3.0, 5.0, 7.0, 2.0, 4.5, 5.5], |x, i, k| {
        let t = (k - 1.0) / 10.0;
        let peaks: f64 = (1..4).map(|j| x[j] * (-(t - x[j + 7]).powi(2) * x[j + 4]).exp()).sum();
        f64::from(OSBORNE_2[i]) / 1e3 - x[0] * (-t * x[4]).exp() - peaks
    }), &[4.01377e-2]);
}

#[differentiate]
fn powell(a: f64, b: f64, c: f64, d: f64) -> [f64; 4] {
    [a + 10.0 * b, 5f64.sqrt() * (c - d), (b - 2.0 * c).powi(2), 10f64.sqrt() * (a - d).powi(2)]
}

fn meyer(start: [f64; 3]) -> Result<Solution, SolveError> {
    fit!(3, 16, start, |x, i, k| x[0] * (x[1] / (45.0 + 5.0 * k + x[2])).exp() - MEYER[i])
}

#[test]
fn meyer_from_the_far_start_of_nist() {
    let fit = meyer([2.0, 400_000.0, 25_000.0]).unwrap();
    for (found, certified) in fit.point.iter().zip([5.609_636_471e-3, 6.181_346_346_3e3, 3.452_236_346_2e2]) {
        assert!((found / certified - 1.0).abs() < 1e-7, "{fit:?}");
    }
}

#[test]
#[rustfmt::skip]
fn problems_of_any_size() {
    use std::array::from_fn;
    assert_least(fit!(9, 31, [0.0; 9], |x, i, k| {
        let t = k / 29.0;
        let slope: f64 = (1..9).map(|j| j as f64 * x[j] * t.powi(j as i32 - 1)).sum();
        let value: f64 = (0..9).map(|j| x[j] * t.powi(j as i32)).sum();
        if i < 29 { slope - value * value - 1.0 } else if i == 29 { x[0] } else { x[1] - x[0] * x[0] - 1.0 }
    }), &[1.39976e-6]);
    assert_least(fit!(6, 6, from_fn(|j| [-1.2, 1.0][j % 2]), |x, i, k| {
        if i.is_multiple_of(2) { 10.0 * (x[i + 1] - x[i] * x[i]) } else { 1.0 - x[i - 1] }
    }), &[0.0]);
    assert_least(fit!(8, 8, from_fn(|j| [3.0, -1.0, 0.0, 1.0][j % 4]), |x, i, k| {
        let j = i / 4 * 4;
        powell(x[j], x[j + 1], x[j + 2], x[j + 3])[i % 4]
    }), &[0.0]);
    assert_least(fit!(4, 5, [1.0, 2.0, 3.0, 4.0], |x, i, k| {
        if i < 4 { 1e-5f64.sqrt() * (x[i] - 1.0) } else { x.iter().map(|x| x * x).sum::<f64>() - 0.25 }
    }), &[2.24997e-5]);
    assert_least(fit!(4, 8, [0.5; 4], |x, i, k| {
        let grown = |x: f64| 1e-5f64.sqrt() * (x / 10.0).exp();
        match i {
            0 => x[0] - 0.2,
            1..4 => grown(x[i]) + grown(x[i - 1]) - grown(k) - grown(k - 1.0),
            4..7 => grown(x[i - 3]) - grown(-1.0),
            _ => (0..4).map(|j| (4 - j) as f64 * x[j] * x[j]).sum::<f64>() - 1.0,
        }
    }), &[9.37629e-6]);
    assert_least(fit!(10, 12, from_fn(|j| 0.9 - j as f64 / 10.0), |x, i, k| {
        let sum: f64 = (0..10).map(|j| (j + 1) as f64 * (x[j] - 1.0)).sum();
        if i < 10 { x[i] - 1.0 } else if i == 10 { sum } else { sum * sum }
    }), &[0.0]);
    assert_least(fit!(10, 10, [0.1; 10], |x, i, k| {
        10.0 - x.iter().map(|x| x.cos()).sum::<f64>() + k * (1.0 - x[i].cos()) - x[i].sin()
    }), &[0.0, 2.79506e-5]);
    assert_least(fit!(10, 10, [0.5; 10], |x, i, k| {
        if i < 9 { x[i] + x.iter().sum::<f64>() - 11.0 } else { x.iter().product::<f64>() - 1.0 }
    }), &[0.0, 1.0]);
    let parabola = from_fn(|j| (j + 1) as f64 / 7.0 * ((j + 1) as f64 / 7.0 - 1.0));
    assert_least(fit!(6, 6, parabola, |x, i, k| {
        let (before, after) = (if i > 0 { x[i - 1] } else { 0.0 }, if i < 5 { x[i + 1] } else { 0.0 });
        2.0 * x[i] - before - after + (x[i] + k / 7.0 + 1.0).powi(3) / 98.0
    }), &[0.0]);
    assert_least(fit!(6, 6, parabola, |x, i, k| {
        let term = |j: usize, t: f64| (k / 7.0).min(t) * (1.0 - (k / 7.0).max(t)) * (x[j] + t + 1.0).powi(3);
        x[i] + (0..6).map(|j| term(j, (j + 1) as f64 / 7.0)).sum::<f64>() / 14.0
    }), &[0.0]);
    assert_least(fit!(6, 6, [-1.0; 6], |x, i, k| {
        let (before, after) = (if i > 0 { x[i - 1] } else { 0.0 }, if i < 5 { x[i + 1] } else { 0.0 });
        (3.0 - 2.0 * x[i]) * x[i] - before - 2.0 * after + 1.0
    }), &[0.0]);
    assert_least(fit!(8, 8, [-1.0; 8], |x, i, k| {
        let band: f64 = (0..8).filter(|&j| j != i && j + 5 >= i && j <= i + 1).map(|j| x[j] * (1.0 + x[j])).sum();
        x[i] * (2.0 + 5.0 * x[i] * x[i]) + 1.0 - band
    }), &[0.0]);
    assert_least(fit!(5, 10, [1.0; 5], |x, i, k| (if i < 5 { x[i] } else { 0.0 }) - 0.2 * x.iter().sum::<f64>() - 1.0), &[5.0]);
    assert_least(fit!(8, 8, from_fn(|j| (j + 1) as f64 / 9.0), |x, i, k| {
        let mut mean = if i % 2 == 1 { 1.0 / (k * k - 1.0) } else { 0.0 };
        for x in x {
            let (mut before, mut now) = (1.0, 2.0 * x - 1.0);
            for _ in 0..i {
                (before, now) = (now, (4.0 * x - 2.0) * now - before);
            }
            mean += now / 8.0;
        }
        mean
    }), &[3.51687e-3]);
}

/// Their data determine one combination of the variables, and the error carries the least sum.
#[test]
#[rustfmt::skip]
fn the_two_problems_of_rank_1() {
    let full = fit!(5, 10, [1.0; 5], |x, i, k| k * (0..5).map(|j| (j + 1) as f64 * x[j]).sum::<f64>() - 1.0);
    let bordered = fit!(5, 10, [1.0; 5], |x, i, k| {
        if i == 0 || i == 9 { -1.0 } else { (k - 1.0) * (1..4).map(|j| (j + 1) as f64 * x[j]).sum::<f64>() - 1.0 }
    });
    for (fit, least) in [(full, 90.0 / 42.0), (bordered, 124.0 / 34.0)] {
        assert!(matches!(&fit, Err(SolveError::Singular { best, .. }) if (best.value - least).abs() < 1e-12), "{fit:?}");
    }
}
