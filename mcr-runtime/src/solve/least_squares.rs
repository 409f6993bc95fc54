//! The Levenberg–Marquardt method, with Moré's scaling and Nielsen's rule for the damping. It works on QR factors,
//! since the normal equations would square the condition number.

use super::progress::{Matrix, NEARBY, Progress, Vector, is_singular, length};
use super::{Solution, SolveError, Solver};
use crate::derivative::Differentiate;

const FIRST_DAMPING: f64 = 1e-3;

/// A column this short is not scaled up, since the rounding errors of its step would then be enormous.
const NO_EFFECT: f64 = 1e-150;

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
    // In units of the first length, squares neither overflow nor underflow.
    let unit: f64 =
        Some(length_at(&Vector::from_column_slice(start))).filter(|unit| unit.is_normal()).unwrap_or(1.0);
    let squares_at = |point: &Vector| (length_at(point) / unit).powi(2);
    // The model has no second derivatives, so it cannot tell a minimum from a maximum, or from the side of a pole.
    let escape = |progress: &Progress| {
        (0..start.len()).find_map(|axis| {
            progress.way_down(
                &Vector::from_fn(start.len(), |row, _| f64::from(row == axis)),
                NEARBY,
                squares_at,
            )
        })
    };
    let mut progress: Progress = Progress::new(solver, start, squares_at(&Vector::from_column_slice(start)));
    progress.unit = unit * unit;
    // The longest that each column has been. Damping by it keeps a variable from running off where it has no effect.
    let (mut weights, mut damping): (Vector, f64) = (Vector::zeros(start.len()), FIRST_DAMPING);
    loop {
        let model: Model = Model::at(residuals, (count, unit), &progress, &progress.point)?;
        weights = weights.sup(&model.units);
        let undamped: Option<Vector> = model.undamped_step();
        if let Some(step) = undamped.as_ref().filter(|step| progress.size(step) <= progress.tolerance) {
            let Some(next) = escape(&progress) else { return Ok(progress.finish(step, squares_at)) };
            progress.advance(next)?;
            continue;
        }
        let next: Option<(Vector, f64)> =
            damped_search(&model, &weights, &mut damping, &progress, squares_at).or_else(|| {
                // What was learned far from here may be holding the steps back.
                (weights, damping) = (model.units.clone(), FIRST_DAMPING);
                damped_search(&model, &weights, &mut damping, &progress, squares_at)
            });
        if let Some(next) = next {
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
            (squares_at(&trial), Model::at(residuals, (count, unit), &progress, &trial).ok());
        if !next.is_some_and(|next| next.offset.norm() < 0.9 * model.offset.norm())
            || value > progress.value * (1.0 + 1e-9)
        {
            let Some(next) = escape(&progress) else { return Ok(progress.solution()) };
            progress.advance(next)?;
            continue;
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
        let step: Vector = model.bounded_step(weights * trying.sqrt(), &progress.point)?;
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
        (count, unit): (usize, f64),
        progress: &Progress,
        point: &Vector,
    ) -> Result<Self, SolveError> {
        let (mut values, mut rows): (Vec<f64>, Vec<f64>) =
            (Vec::with_capacity(count), Vec::with_capacity(count * point.len()));
        for residual in residuals {
            let (own_values, own_rows): (Vec<f64>, Vec<f64>) =
                residual.values_and_jacobian_at(point.as_slice());
            values.extend(own_values.iter().map(|value| value / unit));
            rows.extend(own_rows.iter().map(|slope| slope / unit));
        }
        progress.check_finite(values.iter().chain(&rows))?;
        let mut jacobian: Matrix = Matrix::from_row_slice(count, point.len(), &rows);
        let units: Vector = Vector::from_iterator(
            point.len(),
            jacobian
                .as_slice()
                .chunks(count)
                .map(|column| Some(length(column)).filter(|&length| length > NO_EFFECT).unwrap_or(1.0)),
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

    /// A damped step that moves no variable by more than its own size, or than 1. One whose column is almost zero would
    /// else leap to where it has no effect at all.
    fn bounded_step(&self, mut penalties: Vector, point: &Vector) -> Option<Vector> {
        for _ in 0..200 {
            let step: Vector = self.damped_step(&penalties)?;
            let excess: Vector = step.zip_map(point, |change, x| change.abs() / x.abs().max(1.0));
            if excess.iter().all(|&excess| excess <= 1.0) {
                return Some(step);
            }
            penalties.zip_apply(&excess, |penalty, excess| {
                *penalty *= if excess <= 1.0 { 1.0 } else { excess.min(1e100).sqrt().max(2.0) }
            });
        }
        None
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
