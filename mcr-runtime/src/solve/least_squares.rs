//! The Levenberg–Marquardt method, with Moré's scaling and Nielsen's rule for the damping. It works on QR factors, since the normal equations
//! would square the condition number. Each step is bent by the residuals' curvature along it (Transtrum and Sethna), which lets it follow a narrow valley.
//!
//! Its model has no second derivatives. So the true Hessian has the last word on saddles, and takes over where a residual that is left
//! keeps the model from seeing the minimum.

use super::dense::{Matrix, Vector, dot, largest, length};
use super::minimum::{Objective, descend, is_definite, newton_step};
use super::plateau::has_true_turns;
use super::progress::{NEARBY, Progress, is_singular};
use super::squares::Squares;
use super::{Solution, SolveError, Solver};
use crate::derivative::Differentiate;

const FIRST_DAMPING: f64 = 1e-3;

/// What is left, a step later, of the memory of a long column.
const FADING: f64 = 0.5;

/// A column this short is not scaled up, since the rounding errors of its step would then be enormous.
const NO_EFFECT: f64 = 1e-150;

/// A step is bent by at most this share of its length.
const MOST_BEND: f64 = 0.4;

/// After this many steps beside a residual that no step can remove, Newton's step is tried too. The model's converge slowly there.
const CRAWL: usize = 10;

/// The residuals near a point, as ‖R·D·step + c‖ plus a part that no step changes. D holds the units.
struct Model {
    residuals: Vector,
    /// The Jacobian, with columns of length 1.
    scaled: Matrix,
    triangle: Matrix,
    offset: Vector,
    /// The length of each column of the Jacobian.
    units: Vector,
}

/// Why the model has no more steps.
#[derive(PartialEq)]
enum End {
    /// Its own step is within the tolerance.
    Converged,
    /// The sum no longer tells points apart.
    AtNoise,
    Stuck,
}

pub(super) fn solve<F: Differentiate>(
    solver: &Solver,
    residuals: &[F],
    start: &[f64],
) -> Result<Solution, SolveError> {
    let squares: Squares<'_, F> = Squares::new(residuals, &Vector(start.to_vec()));
    let mut progress: Progress = Progress::new(solver, start, squares.value(&Vector(start.to_vec())));
    progress.unit = squares.unit * squares.unit;
    let (hessian, end): (Matrix, End) = loop {
        let end: End = iterate(&mut progress, &squares)?;
        if end == End::Stuck {
            break (finish_by_newton(&mut progress, &squares)?, end);
        }
        let hessian: Matrix = squares.hessian(&progress.point);
        match escape(&progress, &squares, &hessian) {
            Some(next) => progress.advance(next)?,
            None => break (hessian, end),
        }
    };
    let is_true =
        || has_true_turns(&progress, &hessian.diagonal(), &|point| squares.enclosed_gradient(point));
    if end == End::Converged || is_true() { Ok(progress.solution()) } else { Err(progress.stuck(true)) }
}

/// A lower point beside a saddle, or on the side of a pole.
fn escape<F: Differentiate>(
    progress: &Progress,
    squares: &Squares<'_, F>,
    hessian: &Matrix,
) -> Option<(Vector, f64)> {
    let order: usize = progress.point.len();
    let along_axis =
        |axis: usize| progress.way_down(&Vector::along(axis, order), NEARBY, |point| squares.value(point));
    (0..order).find_map(along_axis).or_else(|| {
        hessian.entries.iter().all(|entry| entry.is_finite()).then_some(())?;
        newton_step(&squares.gradient(&progress.point), hessian.clone())?.escape(progress, squares)
    })
}

/// Returns the Hessian at the minimum. Where that is flat, and the model is singular or promises a gain that no step finds, some variables are left open.
fn finish_by_newton<F: Differentiate>(
    progress: &mut Progress,
    squares: &Squares<'_, F>,
) -> Result<Matrix, SolveError> {
    let ending: Result<Matrix, SolveError> = descend(progress, squares);
    let model: Model = Model::at(squares, progress, &progress.point)?;
    let is_singular: bool = model.undamped_step().is_none();
    let is_open: bool =
        is_singular || model.offset.squared_length() > 0.01 * progress.value && progress.value > 1e-20;
    match ending {
        Ok(hessian)
            if is_open
                && progress.value > 0.0
                && !is_definite(&hessian)
                && !is_isolated(progress, squares, &hessian) =>
        {
            Err(progress.stuck(true))
        }
        Err(SolveError::NotFinite { .. } | SolveError::Stalled { .. }) => Err(progress.stuck(is_singular)),
        other => other,
    }
}

/// Whether the sum clearly rises on both sides along each direction in which `hessian` is flat, as 1 + x⁴ does. It does so too across a
/// curved valley of equal fits, so only directions along one variable count.
fn is_isolated<F: Differentiate>(progress: &Progress, squares: &Squares<'_, F>, hessian: &Matrix) -> bool {
    let mut rest: Matrix = hessian.clone();
    for variable in 0..progress.point.len() {
        let unit: f64 = progress.unit_of(variable);
        let rise = |share: f64| {
            let mut point: Vector = progress.point.clone();
            point[variable] += share * unit;
            squares.value(&point) - progress.value
        };
        let least: f64 = rise(0.125).min(rise(-0.125));
        if least > 1e-9 * progress.value && hessian[(variable, variable)] * unit * unit < 1e-3 * least {
            rest[(variable, variable)] = least / (unit * unit);
        }
    }
    is_definite(&rest)
}

fn iterate<F: Differentiate>(progress: &mut Progress, squares: &Squares<'_, F>) -> Result<End, SolveError> {
    // The longest that each column has lately been. Damping by it keeps a variable from running off where it has no effect.
    let (mut weights, mut damping): (Vector, f64) = (progress.point.map(|_| 0.0), FIRST_DAMPING);
    let mut crawled: usize = 0;
    loop {
        let model: Model = Model::at(squares, progress, &progress.point)?;
        crawled = if model.offset.squared_length() < 0.1 * progress.value { crawled + 1 } else { 0 };
        weights = weights.zip_map(&model.units, |weight, unit| unit.max(weight * FADING));
        let undamped: Option<Vector> = model.undamped_step();
        if let Some(step) = undamped.as_ref().filter(|step| progress.size(step) <= progress.tolerance) {
            let further = || {
                progress.line_search(step, -2.0 * model.offset.squared_length(), |point| squares.value(point))
            };
            if let Some(next) = progress.is_small_by_offset(step).then(further).flatten() {
                progress.advance(next)?;
                continue;
            }
            progress.finish(step, |point| squares.value(point));
            return Ok(if largest(&model.residuals) > NO_EFFECT { End::Converged } else { End::AtNoise });
        }
        let next: Option<(Vector, f64)> = damped_search(&model, &weights, &mut damping, progress, squares)
            .or_else(|| {
                // What was learned far from here may be holding the steps back.
                (weights, damping) = (model.units.clone(), FIRST_DAMPING);
                damped_search(&model, &weights, &mut damping, progress, squares)
            });
        // Where the model holds all the way, as for a line through large time stamps, damping only holds it back.
        let promised: f64 = model.offset.squared_length();
        let is_poor: bool = next.as_ref().is_none_or(|next| progress.value - next.1 < 1e-3 * promised);
        let whole = |step: &Vector| (&progress.point + step, squares.value(&(&progress.point + step)));
        let is_as_promised =
            |whole: &(Vector, f64)| (progress.value - whole.1 - promised).abs() < 0.1 * promised;
        if let Some(next) = undamped.as_ref().filter(|_| is_poor).map(whole).filter(is_as_promised).or(next) {
            let better: Option<(Vector, f64)> =
                (crawled > CRAWL).then(|| by_newton(progress, squares)).flatten();
            progress.advance(better.filter(|better| better.1 < next.1).unwrap_or(next))?;
            continue;
        }
        // The sum no longer tells points apart. Full steps still add digits, for as long as they shrink.
        let is_least = |step: &Vector| {
            progress.is_at_noise(step) || model.offset.squared_length() <= 1e-12 * progress.value
        };
        let Some(step) = undamped.filter(is_least) else {
            return Ok(if progress.value == 0.0 { End::AtNoise } else { End::Stuck });
        };
        let trial: Vector = &progress.point + &step;
        let (value, next): (f64, Option<Model>) =
            (squares.value(&trial), Model::at(squares, progress, &trial).ok());
        if !next.is_some_and(|next| length(&next.offset) < 0.9 * length(&model.offset))
            || value > progress.value * (1.0 + 1e-9)
        {
            return Ok(End::AtNoise);
        }
        progress.advance((trial, value))?;
    }
}

fn by_newton<F: Differentiate>(progress: &Progress, squares: &Squares<'_, F>) -> Option<(Vector, f64)> {
    let (gradient, hessian): (Vector, Matrix) =
        (squares.gradient(&progress.point), squares.hessian(&progress.point));
    progress.check_finite(&hessian.entries).ok()?;
    let step: Vector = newton_step(&gradient, hessian)?.step;
    progress.line_search(&step, dot(&gradient, &step), |point| squares.value(point))
}

fn straight(x: f64, change: f64) -> f64 {
    x + change
}

/// The same step in the logarithm of `x`. Valleys of amplitudes and rates are far straighter there.
fn geometric(x: f64, change: f64) -> f64 {
    if change.abs() < 4.0 * x.abs() { x * (change / x).exp() } else { x + change }
}

/// A lower point, with as much damping as that takes.
fn damped_search<F: Differentiate>(
    model: &Model,
    weights: &Vector,
    damping: &mut f64,
    progress: &Progress,
    squares: &Squares<'_, F>,
) -> Option<(Vector, f64)> {
    let (mut trying, mut growth): (f64, f64) = (*damping, 2.0);
    while trying < 1e30 {
        let (step, damped): (Vector, Matrix) =
            model.bounded_step(weights * trying.sqrt(), &progress.point)?;
        let predicted: f64 = model.decrease(&step);
        let is_slight = |bend: &Vector| length(&(bend * weights)) <= MOST_BEND * length(&(&step * weights));
        let (mut trial, mut value): (Vector, f64) = (progress.point.clone(), f64::INFINITY);
        let mut is_poor_after = |point: Vector, own: f64| {
            if own < value {
                (trial, value) = (point, own);
            }
            progress.value - value < 0.75 * predicted
        };
        for path in [straight, geometric] {
            let reached: Vector = progress.point.zip_map(&step, path);
            let residuals: Vector = squares.residuals(&reached);
            if !is_poor_after(reached, length(&residuals).powi(2)) {
                break;
            }
            if let Some(bend) = model.bend(&step, residuals, &damped).filter(is_slight) {
                let bent: Vector = progress.point.zip_map(&(&step + &bend), path);
                if !is_poor_after(bent.clone(), squares.value(&bent)) {
                    break;
                }
            }
        }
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
        squares: &Squares<'_, F>,
        progress: &Progress,
        point: &Vector,
    ) -> Result<Self, SolveError> {
        let (residuals, mut scaled): (Vector, Matrix) = squares.linearised(point);
        progress.check_finite(residuals.iter().chain(&scaled.entries))?;
        let unit = |column: &[f64]| Some(length(column)).filter(|&length| length > NO_EFFECT).unwrap_or(1.0);
        let units: Vector = scaled.columns().map(unit).collect();
        scaled.divide_columns(&units);
        let (triangle, offset): (Matrix, Vector) = scaled.clone().reduced(residuals.clone());
        Ok(Self { residuals, scaled, triangle, offset, units })
    }

    /// The damped step that takes back what the model did not foresee of the `residuals` after `step`.
    fn bend(&self, step: &Vector, residuals: Vector, damped: &Matrix) -> Option<Vector> {
        let unforeseen: Vector = &(&residuals - &self.residuals) - &self.scaled.times(&(step * &self.units));
        Some(&damped.solve_squared(-&self.scaled.transposed_times(&unforeseen))? / &self.units)
    }

    /// The Gauss–Newton step, unless the Jacobian is singular.
    fn undamped_step(&self) -> Option<Vector> {
        let step: Vector =
            self.triangle.solve_upper(-&self.offset).filter(|_| !is_singular(&self.triangle))?;
        Some(&step / &self.units)
    }

    /// A damped step that moves no variable by more than its own size, or than 1. One whose column is almost zero would
    /// else leap to where it has no effect at all.
    fn bounded_step(&self, mut penalties: Vector, point: &Vector) -> Option<(Vector, Matrix)> {
        for _ in 0..200 {
            let (step, triangle): (Vector, Matrix) = self.damped_step(&penalties)?;
            let excess: Vector = step.zip_map(point, |change, x| change.abs() / x.abs().max(1.0));
            if excess.iter().all(|&excess| excess <= 1.0) {
                return Some((step, triangle));
            }
            penalties = penalties.zip_map(&excess, |penalty, excess| {
                penalty * if excess <= 1.0 { 1.0 } else { excess.min(1e100).sqrt().max(2.0) }
            });
        }
        None
    }

    /// The step that also keeps each `penalty`·change small, and the R of that problem.
    fn damped_step(&self, penalties: &Vector) -> Option<(Vector, Matrix)> {
        let n: usize = self.units.len();
        let penalty = |variable: usize| (penalties[variable] / self.units[variable]).min(1e100);
        let stacked: Matrix = Matrix::from_fn(2 * n, n, |row, column| match row {
            _ if row < n => self.triangle[(row, column)],
            _ if row == n + column => penalty(column),
            _ => 0.0,
        });
        let (triangle, offset): (Matrix, Vector) =
            stacked.reduced(Vector([&self.offset[..], &vec![0.0; n]].concat()));
        Some((&triangle.solve_upper(-&offset)? / &self.units, triangle))
    }

    /// ‖c‖² − ‖c + change‖², without cancellation.
    fn decrease(&self, step: &Vector) -> f64 {
        let change: Vector = self.triangle.times(&(step * &self.units));
        -dot(&change, &(&(&self.offset * 2.0) + &change))
    }
}
