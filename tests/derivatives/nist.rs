//! The nonlinear regressions of NIST's Statistical Reference Datasets.

use std::f64::consts::TAU;

use mcr::{Differentiate, Solver, differentiate};

/// Fits a file from both of its starts, and returns the fewest correct digits of any parameter.
fn fewest_digits<F: Differentiate>(name: &str, residual: fn(f64, f64) -> F) -> f64 {
    let folder = std::env::var("MCR_TEST_DATA").expect("MCR_TEST_DATA names the folder of test data");
    let text = std::fs::read_to_string(format!("{folder}/nist-strd/{name}.dat")).unwrap();
    let numbers =
        |line: &str| Vec::from_iter(line.split_whitespace().filter_map(|word| word.parse::<f64>().ok()));
    let parameters: Vec<Vec<f64>> = text
        .lines()
        .take(60)
        .skip(40)
        .filter(|line| line.trim_start().starts_with('b'))
        .map(numbers)
        .collect();
    let data: Vec<Vec<f64>> = text.lines().skip(60).map(numbers).filter(|row| !row.is_empty()).collect();
    let digits_from = |start: usize| {
        let start: Vec<f64> = parameters.iter().map(|row| row[start]).collect();
        let fit = Solver::new()
            .least_squares(data.iter().map(|row| residual(row[1], row[0])), &start)
            .unwrap_or_else(|error| panic!("{name}: {error}"));
        fit.point
            .iter()
            .zip(&parameters)
            .map(|(found, row)| -(found / row[2] - 1.0).abs().log10())
            .fold(f64::INFINITY, f64::min)
    };
    digits_from(0).min(digits_from(1))
}

macro_rules! fits {
    ($($name:literal: $n:literal, |$b:ident, $x:ident| $model:expr;)*) => {
        [$({
            #[differentiate]
            fn residual($b: [f64; $n], #[constant] $x: f64, #[constant] y: f64) -> f64 {
                $model - y
            }
            ($name, fewest_digits($name, residual::new))
        }),*]
    };
}

#[test]
#[ignore = "reads NIST's files from the folder that MCR_TEST_DATA names"]
fn fits_reach_the_certified_parameters() {
    let digits = fits! {
        "Misra1a": 2, |b, x| b[0] * (1.0 - (-b[1] * x).exp());
        "Chwirut2": 3, |b, x| (-b[0] * x).exp() / (b[1] + b[2] * x);
        "DanWood": 2, |b, x| b[0] * x.powf(b[1]);
        "Gauss1": 8, |b, x| b[0] * (-b[1] * x).exp() + b[2..].chunks(3).map(|peak| peak[0] * (-((x - peak[1]) / peak[2]).powi(2)).exp()).sum::<f64>();
        "Kirby2": 5, |b, x| (b[0] + x * (b[1] + x * b[2])) / (1.0 + x * (b[3] + x * b[4]));
        "ENSO": 9, |b, x| b[0] + [[12.0, b[1], b[2]], [b[3], b[4], b[5]], [b[6], b[7], b[8]]].iter().map(|[period, c, s]| c * (TAU * x / period).cos() + s * (TAU * x / period).sin()).sum::<f64>();
        "MGH09": 4, |b, x| b[0] * (x * x + x * b[1]) / (x * x + x * b[2] + b[3]);
        "Thurber": 7, |b, x| (b[0] + x * (b[1] + x * (b[2] + x * b[3]))) / (1.0 + x * (b[4] + x * (b[5] + x * b[6])));
        "Eckerle4": 3, |b, x| b[0] / b[1] * (-0.5 * ((x - b[2]) / b[1]).powi(2)).exp();
        "Rat43": 4, |b, x| b[0] / (1.0 + (b[1] - b[2] * x).exp()).powf(1.0 / b[3]);
    };
    println!("{digits:.1?}");
    assert!(digits.iter().all(|&(_, digits)| digits >= 6.0), "{digits:?}");
}
