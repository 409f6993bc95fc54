//! What the three iterations share: the present point, the size of a step, and the line search.

use super::dense::{Matrix, Vector, largest};
use super::{Solution, SolveError, Solver};

/// The share of the predicted decrease that a step must achieve (Armijo's condition).
const SUFFICIENT: f64 = 1e-4;

/// A relative change of the value that may be rounding alone.
pub(super) const NOISE: f64 = 1e-12;

/// The powers for [`Progress::way_down`] that stay near the point.
pub(super) const NEARBY: [i32; 4] = [-5, -4, -3, -2];

/// The longest step, in the units of [`Progress::coarse_size`].
const LONGEST: f64 = 1e3;

/// A triangular factor of a scaled matrix is taken as singular if its diagonal spans more than this.
const SMALLEST_PIVOT: f64 = 1e-13;

pub(super) struct Progress {
    pub(super) point: Vector,
    pub(super) value: f64,
    /// What `value` is in units of.
    pub(super) unit: f64,
    pub(super) tolerance: f64,
    iterations: usize,
    budget: usize,
    /// The largest size up to 1 that each variable has had.
    scales: Vector,
}

impl Progress {
    pub(super) fn new(solver: &Solver, start: &[f64], value: f64) -> Self {
        let point: Vector = Vector(start.to_vec());
        let scales: Vector = point.map(|x| x.abs().min(1.0));
        Self {
            point,
            value,
            unit: 1.0,
            tolerance: solver.tolerance,
            iterations: 0,
            budget: solver.budget.unwrap_or(1_000),
            scales,
        }
    }

    pub(super) fn solution(&self) -> Solution {
        Solution { point: self.point.to_vec(), value: self.value * self.unit, iterations: self.iterations }
    }

    pub(super) fn check_finite<'a>(
        &'a self,
        numbers: impl IntoIterator<Item = &'a f64>,
    ) -> Result<(), SolveError> {
        match numbers.into_iter().chain(&*self.point).chain([&self.value]).all(|number| number.is_finite()) {
            true => Ok(()),
            false => Err(SolveError::NotFinite { best: self.solution() }),
        }
    }

    /// The error for a point from which no step helps.
    pub(super) fn stuck(&self, is_singular: bool) -> SolveError {
        let best: Solution = self.solution();
        if is_singular { SolveError::Singular { best } } else { SolveError::Stalled { best } }
    }

    pub(super) fn advance(&mut self, (point, value): (Vector, f64)) -> Result<(), SolveError> {
        if self.iterations == self.budget {
            return Err(SolveError::Budget { best: self.solution() });
        }
        self.scales = self.scales.zip_map(&point, |scale, x| scale.max(x.abs()).min(1.0));
        (self.point, self.value, self.iterations) = (point, value, self.iterations + 1);
        Ok(())
    }

    /// Takes a last small step, unless that makes it worse by more than rounding.
    pub(super) fn finish(&mut self, step: &Vector, value_at: impl Fn(&Vector) -> f64) {
        let last: Vector = &self.point + step;
        let value: f64 = value_at(&last);
        if value <= self.value + 4.0 * f64::EPSILON * self.value.abs() {
            (self.point, self.value) = (last, value);
        }
    }

    /// What a change of one variable is measured against.
    pub(super) fn unit_of(&self, variable: usize) -> f64 {
        Some(self.point[variable].abs().max(self.scales[variable])).filter(|&size| size > 0.0).unwrap_or(1.0)
    }

    /// The largest change that `step` makes to a variable, relative to that variable.
    pub(super) fn size(&self, step: &Vector) -> f64 {
        self.relative(step, |place| self.scales[place])
    }

    /// The same, for when a variable that should be zero holds only the rounding errors of the others.
    pub(super) fn coarse_size(&self, step: &Vector) -> f64 {
        self.relative(step, |_| self.coarse_unit())
    }

    pub(super) fn coarse_unit(&self) -> f64 {
        Some(largest(&self.scales)).filter(|&size| size > 0.0).unwrap_or(1.0)
    }

    fn relative(&self, step: &Vector, scale: impl Fn(usize) -> f64) -> f64 {
        let change = |(place, step): (usize, &f64)| {
            if *step == 0.0 { 0.0 } else { step.abs() / self.point[place].abs().max(scale(place)) }
        };
        largest(&Vec::from_iter(step.iter().enumerate().map(change)))
    }

    /// Whether a `step` within the tolerance is so only beside a large variable, such as a time stamp. It is then worth taking for as long as that helps.
    pub(super) fn is_small_by_offset(&self, step: &Vector) -> bool {
        largest(step) > self.tolerance && self.iterations < self.budget
    }

    /// Whether `step` is as small as rounding errors in the function may keep it.
    pub(super) fn is_at_noise(&self, step: &Vector) -> bool {
        self.coarse_size(step) <= self.tolerance.sqrt().min(1e-5).max(self.tolerance)
    }

    /// Twice `step`, but no more than the rounding errors of the largest variables.
    pub(super) fn rounding(&self, step: &Vector) -> Vector {
        step.map(|change| (2.0 * change.abs()).min(16.0 * f64::EPSILON * largest(&self.scales)))
    }

    /// A clearly lower point along `direction` or against it, at a relative distance of 8 to one of these powers. It tells
    /// a minimum from a saddle, an inflection or a pole.
    pub(super) fn way_down(
        &self,
        direction: &Vector,
        powers: impl IntoIterator<Item = i32>,
        value_at: impl Fn(&Vector) -> f64,
    ) -> Option<(Vector, f64)> {
        let size: f64 = Some(self.coarse_size(direction)).filter(|&size| size > 0.0)?;
        let unit: Vector = direction.map(|entry| entry / size);
        let lengths = powers.into_iter().flat_map(|power| [1.0, -1.0].map(|sign| sign * 8f64.powi(power)));
        let mut trials =
            lengths.map(|length| &self.point + &(&unit * length)).map(|trial| (value_at(&trial), trial));
        trials
            .find(|&(value, _)| value < self.value - NOISE * self.value.abs())
            .map(|(value, trial)| (trial, value))
    }

    /// A point along `step` with a value that is low enough, given the `slope` of the value along it. A NaN counts
    /// as too high.
    pub(super) fn line_search(
        &self,
        step: &Vector,
        slope: f64,
        value_at: impl Fn(&Vector) -> f64,
    ) -> Option<(Vector, f64)> {
        let mut length: f64 = (LONGEST * largest(&self.point).max(1.0) / largest(step)).min(1.0);
        while length * self.coarse_size(step) > f64::EPSILON
            || length * self.size(step) > self.tolerance && length > f64::EPSILON
        {
            let trial: Vector = &self.point + &(step * length);
            let value: f64 = value_at(&trial);
            if value < self.value && value <= self.value + SUFFICIENT * length * slope {
                return Some((trial, value));
            }
            // The least point of the parabola through both values, within bounds that ensure progress.
            let ratio: f64 = -slope * length / (2.0 * (value - self.value - slope * length));
            length *= if ratio.is_nan() { 0.5 } else { ratio.clamp(0.1, 0.5) };
        }
        None
    }
}

pub(super) fn is_singular(triangle: &Matrix) -> bool {
    let pivots: Vector = triangle.diagonal();
    pivots.iter().any(|pivot| pivot.abs() <= SMALLEST_PIVOT * largest(&pivots))
}
