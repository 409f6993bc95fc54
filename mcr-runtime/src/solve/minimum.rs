//! Newton's method for a minimum, with a line search. Where the Hessian is not positive definite, its eigenvalues
//! are replaced by their sizes, which keeps every step downhill.

use super::dense::{Matrix, Vector, dot, largest, length};
use super::plateau::has_true_turns;
use super::progress::{NEARBY, NOISE, Progress};
use super::{Solution, SolveError, Solver};
use crate::derivative::Differentiate;
use crate::number::Interval;

/// The smallest eigenvalue that is used, relative to the largest.
const FLATTEST: f64 = 1e-10;

/// A function to be made small.
pub(super) trait Objective {
    fn value(&self, point: &Vector) -> f64;
    fn gradient(&self, point: &Vector) -> Vector;
    fn hessian(&self, point: &Vector) -> Matrix;
    fn enclosed_gradient(&self, point: &[Interval]) -> Vec<Interval>;
}

/// The one result of a function.
struct Single<'a, F>(&'a F);

impl<F: Differentiate> Objective for Single<'_, F> {
    fn value(&self, point: &Vector) -> f64 {
        self.0.values_at(point)[0]
    }

    fn gradient(&self, point: &Vector) -> Vector {
        Vector(self.0.values_and_jacobian_at(point).1)
    }

    fn hessian(&self, point: &Vector) -> Matrix {
        Matrix { rows: point.len(), entries: self.0.hessians_at(point) }
    }

    fn enclosed_gradient(&self, point: &[Interval]) -> Vec<Interval> {
        self.0.values_and_jacobian_at(point).1
    }
}

pub(super) fn solve(
    solver: &Solver,
    function: &impl Differentiate,
    start: &[f64],
) -> Result<Solution, SolveError> {
    let mut progress: Progress = Progress::new(solver, start, function.values_at(start)[0]);
    let hessian: Matrix = descend(&mut progress, &Single(function))?;
    match has_true_turns(&progress, &hessian.diagonal(), &|point| Single(function).enclosed_gradient(point)) {
        true => Ok(progress.solution()),
        false => Err(progress.stuck(false)),
    }
}

/// Moves on until the point seems to be a minimum. Returns the Hessian there.
pub(super) fn descend(progress: &mut Progress, objective: &dyn Objective) -> Result<Matrix, SolveError> {
    let (value_at, gradient_at) =
        (|point: &Vector| objective.value(point), |point: &Vector| objective.gradient(point));
    loop {
        let (gradient, hessian): (Vector, Matrix) =
            (gradient_at(&progress.point), objective.hessian(&progress.point));
        progress.check_finite(gradient.iter().chain(&hessian.entries))?;
        let newton: Newton = newton_step(&gradient, hessian.clone()).ok_or_else(|| progress.stuck(true))?;
        let Newton { step, is_saddle, .. } = &newton;
        let (slope, noise): (f64, f64) = (dot(&gradient, step), NOISE * progress.value.abs());
        let is_small: bool = progress.size(step) <= progress.tolerance;
        // Near a minimum the value stops telling points apart long before the gradient does.
        let by_gradient = || {
            let trial: Vector = &progress.point + step;
            let value: f64 = value_at(&trial);
            (value <= progress.value + noise && length(&gradient_at(&trial)) < 0.9 * length(&gradient))
                .then_some((trial, value))
        };
        let next: Option<(Vector, f64)> = (!is_small || progress.is_small_by_offset(step))
            .then(|| progress.line_search(step, slope, value_at).or_else(by_gradient))
            .flatten();
        match next.or_else(|| newton.escape(progress, objective)) {
            Some(next) => progress.advance(next)?,
            None if *is_saddle => return Err(progress.stuck(false)),
            None if is_small => {
                progress.finish(step, value_at);
                return Ok(hessian);
            }
            None if progress.is_at_noise(step) || -slope <= noise => return Ok(hessian),
            None => return Err(progress.stuck(false)),
        }
    }
}

pub(super) struct Newton {
    pub(super) step: Vector,
    /// The directions in which the function does not curve upward.
    flat: Vec<Vector>,
    /// Whether it clearly curves downward in one.
    is_saddle: bool,
}

impl Newton {
    /// A lower point that the step does not lead to. At a saddle there is a way down at some scale, and a cubic term may show only along a
    /// mixture of flat directions.
    pub(super) fn escape(&self, progress: &Progress, objective: &dyn Objective) -> Option<(Vector, f64)> {
        let powers: Vec<i32> =
            if self.is_saddle { (-20..0).rev().chain(0..20).collect() } else { NEARBY.into() };
        let mixture: Vector = self.flat.iter().fold(&self.step * 0.0, |sum, direction| &sum + direction);
        self.flat.iter().chain([&mixture, &self.step]).find_map(|direction| {
            progress.way_down(direction, powers.iter().copied(), |point| objective.value(point))
        })
    }
}

/// Whether `hessian` curves upward in every direction, by more than its rounding could.
pub(super) fn is_definite(hessian: &Matrix) -> bool {
    Matrix::from_fn(hessian.rows, hessian.rows, |row, column| {
        hessian[(row, column)] * (1.0 - FLATTEST * f64::from(row == column))
    })
    .cholesky()
    .is_some()
}

pub(super) fn newton_step(gradient: &Vector, hessian: Matrix) -> Option<Newton> {
    if let Some(step) = hessian
        .clone()
        .cholesky()
        .and_then(|factor| factor.solve_squared(-gradient))
        .filter(Vector::is_finite)
    {
        return Some(Newton { step, flat: Vec::new(), is_saddle: false });
    }
    // With rows and columns of one size, the eigenvalues do not depend on the variables' units.
    let units: Vector = hessian
        .columns()
        .map(|column| Some(largest(column).sqrt()).filter(|&unit| unit > 0.0).unwrap_or(1.0))
        .collect();
    let scaled: Matrix = Matrix::from_fn(units.len(), units.len(), |row, column| {
        hessian[(row, column)] / units[row] / units[column]
    });
    let (curvatures, directions): (Vector, Matrix) = scaled.spectrum()?;
    let least: f64 = FLATTEST * largest(&curvatures).max(1.0);
    let along: Vector = directions.transposed_times(&(gradient / &units));
    let step: Vector = &directions
        .times(&along.zip_map(&curvatures, |slope, curvature| -slope / curvature.abs().max(least)))
        / &units;
    let flat = directions.columns().zip(curvatures.iter()).filter(|&(_, &curvature)| curvature < least);
    let flat: Vec<Vector> = flat.map(|(direction, _)| &Vector(direction.to_vec()) / &units).collect();
    step.is_finite().then(|| Newton {
        step,
        flat,
        is_saddle: curvatures.iter().any(|&curvature| curvature < -1e4 * least),
    })
}
