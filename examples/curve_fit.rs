//! Fits a peak on a falling background to noisy data, in two ways.

use mcr::attr::derive;
use mcr::{Solution, SolveError, Solver};

const NAMES: [&str; 5] = ["background", "decay", "height", "centre", "width"];

#[derive(Differentiate)]
fn model(parameters: &[f64; 5], #[constant] x: f64) -> f64 {
    let [background, decay, height, centre, width] = *parameters;
    background * (-decay * x).exp() + height * (-0.5 * ((x - centre) / width).powi(2)).exp()
}

#[derive(Differentiate)]
fn residual(parameters: &[f64; 5], #[constant] x: f64, #[constant] y: f64) -> f64 {
    model(parameters, x) - y
}

/// Cauchy's loss, which an outlier hardly moves.
#[derive(Differentiate)]
fn robust_loss(parameters: &[f64; 5], xs: &[f64], ys: &[f64]) -> f64 {
    xs.iter().zip(ys).map(|(&x, &y)| (residual(parameters, x, y) / 0.1).powi(2).ln_1p()).sum()
}

fn main() -> Result<(), SolveError> {
    let truth: [f64; 5] = [4.0, 0.3, 2.5, 6.0, 0.8];
    let xs: Vec<f64> = (0..200).map(|i| f64::from(i) / 20.0).collect();
    let noise = |i: usize| 0.05 * ((i * i) as f64).sin() + if i % 23 == 7 { 3.0 } else { 0.0 };
    let ys: Vec<f64> = xs.iter().enumerate().map(|(i, &x)| model(&truth, x) + noise(i)).collect();

    let residuals = xs.iter().zip(&ys).map(|(&x, &y)| residual::new(x, y));
    let squares: Solution = Solver::new().least_squares(residuals, &[1.0, 0.1, 1.0, 5.0, 2.0])?;
    let robust: Solution = Solver::new().minimum(&robust_loss::new(&xs, &ys), &squares.point)?;

    println!("{} points, of which one in 23 is an outlier\n", xs.len());
    println!("{:<10} {:>6} {:>14} {:>8}", "", "true", "least squares", "robust");
    for (place, name) in NAMES.iter().enumerate() {
        println!(
            "{name:<10} {:>6.3} {:>14.3} {:>8.3}",
            truth[place], squares.point[place], robust.point[place]
        );
    }
    println!("{:<10} {:>6} {:>14} {:>8}", "steps", "", squares.iterations, robust.iterations);
    Ok(())
}
