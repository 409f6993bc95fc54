//! The Levenberg–Marquardt method, with Moré's scaling and Nielsen's rule for the damping. It works on QR factors,
//! since the normal equations would square the condition number.

use super::progress::{Matrix, Progress, Vector, is_singular, length};
use super::{Solution, SolveError, Solver};
use crate::derivative::Differentiate;

/// The residuals near a point, as ‖R·D·step + c‖ plus a part that no step changes. D holds the units.
struct Model {
    triangle: Matrix,
    offset: Vector,
    /// The length of each column of the Jacobian.
    units: Vector,
}

pub(super) fn solve<F: Differentiate>(
    solver: &Solver,
    residuals: &[F],
    count: usize,
    start: &[f64],
) -> Result<Solution, SolveError> {
    let length_at = |point: &Vector| {
        length(&Vec::from_iter(residuals.iter().flat_map(|residual| residual.values_at(point.as_slice()))))
    };
    let squares_at = |point: &Vector| length_at(point).powi(2);
    let mut progress: Progress = Progress::new(solver, start, squares_at(&Vector::from_column_slice(start)));
    // The longest that each column has been. Damping by it keeps a variable from running off where it has no effect.
    let (mut weights, mut damping): (Vector, f64) = (Vector::zeros(start.len()), 1e-3);
    loop {
        let model: Model = Model::at(residuals, count, &progress, &progress.point)?;
        weights = weights.sup(&model.units);
        let undamped: Option<Vector> = model.undamped_step();
        if let Some(step) = undamped.as_ref().filter(|step| progress.size(step) <= progress.tolerance) {
            return Ok(progress.finish(step, squares_at));
        }
        if let Some(next) = damped_search(&model, &weights, &mut damping, &progress, squares_at) {
            progress.advance(next)?;
            continue;
        }
        // The sum no longer tells points apart. Full steps still add digits, for as long as they shrink.
        let is_least = |step: &Vector| {
            progress.is_at_noise(step) || model.offset.norm_squared() <= 1e-12 * progress.value
        };
        let step: Vector = match undamped {
            None if length_at(&progress.point) == 0.0 => return Ok(progress.solution()),
            step => step.clone().filter(is_least).ok_or_else(|| progress.stuck(step.is_none()))?,
        };
        let trial: Vector = &progress.point + &step;
        let (value, next): (f64, Option<Model>) =
            (squares_at(&trial), Model::at(residuals, count, &progress, &trial).ok());
        if !next.is_some_and(|next| next.offset.norm() < 0.9 * model.offset.norm())
            || value > progress.value * (1.0 + 1e-9)
        {
            return Ok(progress.solution());
        }
        progress.advance((trial, value))?;
    }
}

/// A lower point, with as much damping as that takes.
fn damped_search(
    model: &Model,
    weights: &Vector,
    damping: &mut f64,
    progress: &Progress,
    squares_at: impl Fn(&Vector) -> f64,
) -> Option<(Vector, f64)> {
    let (mut trying, mut growth): (f64, f64) = (*damping, 2.0);
    while trying < 1e30 {
        let step: Vector = model.damped_step(&(weights * trying.sqrt()))?;
        let trial: Vector = &progress.point + &step;
        let (value, predicted): (f64, f64) = (squares_at(&trial), model.decrease(&step));
        let gain: f64 = (progress.value - value) / predicted;
        if value < progress.value && gain > 1e-4 {
            *damping = (trying * (1.0 - (2.0 * gain - 1.0).powi(3)).max(1.0 / 3.0)).max(1e-40);
            return Some((trial, value));
        }
        (trying, growth) = (trying * growth, 2.0 * growth);
    }
    None
}

impl Model {
    fn at<F: Differentiate>(
        residuals: &[F],
        count: usize,
        progress: &Progress,
        point: &Vector,
    ) -> Result<Self, SolveError> {
        let (mut values, mut rows): (Vec<f64>, Vec<f64>) =
            (Vec::with_capacity(count), Vec::with_capacity(count * point.len()));
        for residual in residuals {
            let (own_values, own_rows): (Vec<f64>, Vec<f64>) =
                residual.values_and_jacobian_at(point.as_slice());
            values.extend(own_values);
            rows.extend(own_rows);
        }
        progress.check_finite(values.iter().chain(&rows))?;
        let mut jacobian: Matrix = Matrix::from_row_slice(count, point.len(), &rows);
        let units: Vector = Vector::from_iterator(
            point.len(),
            jacobian.as_slice().chunks(count).map(|column| length(column).max(f64::MIN_POSITIVE)),
        );
        jacobian.column_iter_mut().zip(&units).for_each(|(mut column, &unit)| column /= unit);
        let (triangle, offset): (Matrix, Vector) = reduced(jacobian, Vector::from_vec(values));
        Ok(Self { triangle, offset, units })
    }

    /// The Gauss–Newton step, unless the Jacobian is singular.
    fn undamped_step(&self) -> Option<Vector> {
        let step: Vector =
            self.triangle.solve_upper_triangular(&-&self.offset).filter(|_| !is_singular(&self.triangle))?;
        Some(step.component_div(&self.units))
    }

    /// The step that also keeps each `penalty`·change small.
    fn damped_step(&self, penalties: &Vector) -> Option<Vector> {
        let n: usize = self.units.len();
        let mut stacked: Matrix = self.triangle.clone().resize_vertically(2 * n, 0.0);
        stacked
            .rows_mut(n, n)
            .set_diagonal(&penalties.zip_map(&self.units, |penalty, unit| (penalty / unit).min(1e100)));
        let (triangle, offset): (Matrix, Vector) =
            reduced(stacked, self.offset.clone().resize_vertically(2 * n, 0.0));
        Some(triangle.solve_upper_triangular(&-offset)?.component_div(&self.units))
    }

    /// ‖c‖² − ‖c + change‖², without cancellation.
    fn decrease(&self, step: &Vector) -> f64 {
        let change: Vector = &self.triangle * step.component_mul(&self.units);
        -change.dot(&(&self.offset * 2.0 + &change))
    }
}

/// R and the first rows of Qᵀ·`right`, for `matrix` = QR.
fn reduced(matrix: Matrix, mut right: Vector) -> (Matrix, Vector) {
    let (columns, factors) = (matrix.ncols(), matrix.qr());
    factors.q_tr_mul(&mut right);
    (factors.r(), right.rows(0, columns).into_owned())
}
