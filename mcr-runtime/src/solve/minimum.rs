//! Newton's method for a minimum, with a line search. Where the Hessian is not positive definite, its eigenvalues
//! are replaced by their sizes, which keeps every step downhill.

use super::progress::{Matrix, NEARBY, NOISE, Progress, Vector};
use super::{Solution, SolveError, Solver};
use crate::derivative::Differentiate;

/// The smallest eigenvalue that is used, relative to the largest.
const FLATTEST: f64 = 1e-10;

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
        let Newton { step, flat, is_saddle } =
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
        let escape = || {
            // At a saddle there is a way down at some scale. A cubic term may show only along a mixture of flat directions.
            let powers: Vec<i32> =
                if is_saddle { (-20..0).rev().chain(0..20).collect() } else { NEARBY.into() };
            let mixture: Vector = flat.iter().fold(&step * 0.0, |sum, direction| sum + direction);
            flat.iter()
                .chain([&mixture, &step])
                .find_map(|direction| progress.way_down(direction, powers.iter().copied(), value_at))
        };
        match next.or_else(escape) {
            Some(next) => progress.advance(next)?,
            None if is_saddle => return Err(progress.stuck(false)),
            None if is_small => return Ok(progress.finish(&step, value_at)),
            None if progress.is_at_noise(&step) || -slope <= noise => return Ok(progress.solution()),
            None => return Err(progress.stuck(false)),
        }
    }
}

struct Newton {
    step: Vector,
    /// The directions in which the function does not curve upward.
    flat: Vec<Vector>,
    /// Whether it clearly curves downward in one.
    is_saddle: bool,
}

fn newton_step(gradient: &Vector, hessian: Matrix) -> Option<Newton> {
    let is_finite = |step: &Vector| step.iter().all(|change| change.is_finite());
    if let Some(step) = hessian.clone().cholesky().map(|factor| factor.solve(&-gradient)).filter(is_finite) {
        return Some(Newton { step, flat: Vec::new(), is_saddle: false });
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
    let flat: Vec<Vector> = flat.map(|(direction, _)| direction.component_div(&units)).collect();
    is_finite(&step).then(|| Newton { step, flat, is_saddle: spectrum.eigenvalues.min() < -1e4 * least })
}
