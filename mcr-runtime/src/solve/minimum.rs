//! Newton's method for a minimum, with a line search. Where the Hessian is not positive definite, its eigenvalues
//! are replaced by their sizes, which keeps every step downhill.

use super::progress::{Matrix, Progress, Vector};
use super::{Solution, SolveError, Solver};
use crate::derivative::Differentiate;

/// The smallest eigenvalue that is used, relative to the largest.
const FLATTEST: f64 = 1e-10;

/// A relative change of the function that may be rounding alone.
const NOISE: f64 = 1e-12;

pub(super) fn solve(
    solver: &Solver,
    function: &impl Differentiate,
    start: &[f64],
) -> Result<Solution, SolveError> {
    let value_at = |point: &Vector| function.values_at(point.as_slice())[0];
    let gradient_at = |point: &Vector| Vector::from_vec(function.values_and_jacobian_at(point.as_slice()).1);
    let mut progress: Progress = Progress::new(solver, start, function.values_at(start)[0]);
    loop {
        let gradient: Vector = gradient_at(&progress.point);
        let hessian: Matrix =
            Matrix::from_vec(start.len(), start.len(), function.hessians_at(progress.point.as_slice()));
        progress.check_finite(gradient.iter().chain(&hessian))?;
        let (step, flat_directions): (Vector, Vec<Vector>) =
            newton_step(&gradient, hessian).ok_or_else(|| progress.stuck(true))?;
        let (slope, noise): (f64, f64) = (gradient.dot(&step), NOISE * progress.value.abs());
        let is_small: bool = progress.size(&step) <= progress.tolerance;
        // Near a minimum the value stops telling points apart long before the gradient does.
        let by_gradient = || {
            let trial: Vector = &progress.point + &step;
            let value: f64 = value_at(&trial);
            (value <= progress.value + noise && gradient_at(&trial).norm() < 0.9 * gradient.norm())
                .then_some((trial, value))
        };
        let next: Option<(Vector, f64)> =
            (!is_small).then(|| progress.line_search(&step, slope, value_at).or_else(by_gradient)).flatten();
        match next.or_else(|| {
            flat_directions
                .iter()
                .chain([&step])
                .find_map(|direction| way_down(&progress, direction, value_at))
        }) {
            Some(next) => progress.advance(next)?,
            None if is_small => return Ok(progress.finish(&step, value_at)),
            None if progress.is_at_noise(&step) || -slope <= noise => return Ok(progress.solution()),
            None => return Err(progress.stuck(false)),
        }
    }
}

/// The step, and the directions in which the function does not curve upward.
fn newton_step(gradient: &Vector, hessian: Matrix) -> Option<(Vector, Vec<Vector>)> {
    let is_finite = |step: &Vector| step.iter().all(|change| change.is_finite());
    if let Some(step) = hessian.clone().cholesky().map(|factor| factor.solve(&-gradient)).filter(is_finite) {
        return Some((step, Vec::new()));
    }
    // With rows and columns of one size, the eigenvalues do not depend on the variables' units.
    let units: Vector = Vector::from_iterator(
        gradient.len(),
        hessian
            .column_iter()
            .map(|column| Some(column.amax().sqrt()).filter(|&unit| unit > 0.0).unwrap_or(1.0)),
    );
    let scaled: Matrix = hessian.map_with_location(|row, column, entry| entry / units[row] / units[column]);
    let spectrum = scaled.try_symmetric_eigen(f64::EPSILON, 100 * gradient.len())?;
    let least: f64 = FLATTEST * spectrum.eigenvalues.amax().max(1.0);
    let along: Vector = spectrum.eigenvectors.tr_mul(&gradient.component_div(&units));
    let step: Vector = (&spectrum.eigenvectors
        * along.zip_map(&spectrum.eigenvalues, |slope, curvature| -slope / curvature.abs().max(least)))
    .component_div(&units);
    let flat = spectrum
        .eigenvectors
        .column_iter()
        .zip(&spectrum.eigenvalues)
        .filter(|&(_, &curvature)| curvature < least);
    is_finite(&step).then(|| (step, flat.map(|(direction, _)| direction.component_div(&units)).collect()))
}

/// A clearly lower point along `direction` or against it. It tells a minimum from a saddle or an inflection.
fn way_down(
    progress: &Progress,
    direction: &Vector,
    value_at: impl Fn(&Vector) -> f64,
) -> Option<(Vector, f64)> {
    let unit: Vector = direction / Some(progress.coarse_size(direction)).filter(|&size| size > 0.0)?;
    let trials = (1..6)
        .flat_map(|power| [1.0, -1.0].map(|sign| sign * 0.125f64.powi(power)))
        .map(|length| &progress.point + &unit * length);
    trials
        .map(|trial| (value_at(&trial), trial))
        .find(|&(value, _)| value < progress.value - NOISE * progress.value.abs())
        .map(|(value, trial)| (trial, value))
}
