//! Newton's method for a system, with a line search on the length of the residual (Dennis and Schnabel).

use super::dense::{Matrix, Vector, largest, length};
use super::plateau::has_true_zeros;
use super::progress::{Progress, is_singular};
use super::{Solution, SolveError, Solver};
use crate::derivative::Differentiate;
use crate::number::Interval;

pub(super) fn solve(
    solver: &Solver,
    function: &impl Differentiate,
    start: &[f64],
) -> Result<Solution, SolveError> {
    let mut progress: Progress = Progress::new(solver, start, length(&function.values_at(start)));
    iterate(&mut progress, function)?;
    match has_true_zeros(&progress, &|point| function.values_at(point)) {
        true => Ok(progress.solution()),
        false => Err(progress.stuck(false)),
    }
}

/// Moves on until the point seems to be a root.
fn iterate(progress: &mut Progress, function: &impl Differentiate) -> Result<(), SolveError> {
    let residual_at = |point: &Vector| length(&function.values_at(point));
    loop {
        progress.check_finite([])?;
        if progress.value == 0.0 {
            return Ok(());
        }
        let (values, jacobian): (Vec<f64>, Vec<f64>) = function.values_and_jacobian_at(&progress.point);
        progress.check_finite(&jacobian)?;
        let (step, is_singular): (Option<Vector>, bool) = newton_step(values, &jacobian);
        let step: Vector = step.ok_or_else(|| progress.stuck(true))?;
        // Along Newton's step, the length of the residual falls at the rate of that length.
        let search = || progress.line_search(&step, -progress.value, residual_at);
        let is_small: bool = progress.size(&step) <= progress.tolerance;
        // A root of multiplicity k is k steps away.
        if is_small && [2.0, 16.0].iter().any(|steps| is_root(function, &progress.point, &(&step * *steps))) {
            let next: Option<(Vector, f64)> = progress.is_small_by_offset(&step).then(search).flatten();
            if let Some(next) = next.filter(|next| next.1 < 0.9 * progress.value) {
                progress.advance(next)?;
                continue;
            }
            progress.finish(&step, residual_at);
            return Ok(());
        }
        match search() {
            Some(next) => progress.advance(next)?,
            None if progress.is_at_noise(&step)
                && is_root(function, &progress.point, &progress.rounding(&step)) =>
            {
                return Ok(());
            }
            None => return Err(progress.stuck(is_singular)),
        }
    }
}

/// The step, if there is a finite one, and whether the Jacobian is close to singular. Rows and columns are scaled first,
/// so that units do not decide either.
fn newton_step(values: Vec<f64>, jacobian: &[f64]) -> (Option<Vector>, bool) {
    let n: usize = values.len();
    let rows: Vector = jacobian.chunks(n).map(|row| largest(row).max(f64::MIN_POSITIVE)).collect();
    let mut matrix: Matrix = Matrix::from_fn(n, n, |row, column| jacobian[row * n + column] / rows[row]);
    let sizes: Vector = matrix.columns().map(|column| largest(column).max(f64::MIN_POSITIVE)).collect();
    let mut right: Vector = Vector(values).zip_map(&rows, |value, size| -value / size);
    matrix.divide_columns(&sizes);
    matrix.eliminate(std::slice::from_mut(&mut right));
    (matrix.solve_upper(right).map(|step| &step / &sizes).filter(Vector::is_finite), is_singular(&matrix))
}

/// A step is also small beside a pole, a cusp or a jump. At a root, the equations are continuous on a box of a few
/// ulps and `reach` around the point, and each one's enclosure there holds zero.
fn is_root(function: &impl Differentiate, point: &Vector, reach: &Vector) -> bool {
    let side = |(&centre, reach): (&f64, &f64)| {
        let radius: f64 = reach.abs() + 4.0 * f64::EPSILON * centre.abs();
        Interval::new(centre - radius, centre + radius).unwrap_or(Interval::ENTIRE)
    };
    let sides: Vec<Interval> = point.iter().zip(reach.iter()).map(side).collect();
    function.values_at(&sides).iter().all(|value| value.is_continuous() && value.contains(0.0))
}
