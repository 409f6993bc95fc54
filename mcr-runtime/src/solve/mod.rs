//! Solvers for differentiated functions.

mod all_roots;
mod dense;
mod error;
mod factors;
mod least_squares;
mod minimum;
mod plateau;
mod progress;
mod root;
mod squares;

pub use all_roots::Roots;
pub use error::SolveError;

use crate::derivative::Differentiate;
use crate::number::Interval;

/// Finds roots and minima, with the exact derivatives of a [`Differentiate`] function.
///
/// A tolerance on a variable is relative to its size. For one that ends far below 1, it is relative to the largest
/// size up to 1 that the variable has had.
///
/// ```
/// #[mcr::differentiate]
/// fn crossing(x: f64, y: f64) -> [f64; 2] { [x * x + y * y - 2.0, x - y] }
///
/// let solution = mcr::Solver::new().root(&crossing::new(), &[2.0, 0.5])?;
/// assert!((solution.point[0] - 1.0).abs() < 1e-12);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Solver {
    tolerance: f64,
    budget: Option<usize>,
}

/// A point, and how good it is.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Solution {
    /// The variables.
    pub point: Vec<f64>,
    /// What is made small there: the length of the residual for a root, the function for a minimum, and the sum of
    /// squares for a fit.
    pub value: f64,
    /// The steps that were taken.
    pub iterations: usize,
}

impl Default for Solver {
    fn default() -> Self {
        Self::new()
    }
}

impl Solver {
    /// One with a tolerance of 10⁻¹⁰, and a budget of 1,000 steps or 1,000,000 boxes.
    pub const fn new() -> Self {
        Self { tolerance: 1e-10, budget: None }
    }

    /// Sets the size of a step that ends an iteration, and of a box that is no longer split. It is from 10⁻¹⁵ to 10⁻².
    pub const fn tolerance(self, tolerance: f64) -> Self {
        Self { tolerance, ..self }
    }

    /// Sets the most steps of an iteration, or the most boxes of [`all_roots`](Self::all_roots).
    pub const fn budget(self, budget: usize) -> Self {
        Self { budget: Some(budget), ..self }
    }

    /// A root of n equations in n variables, by Newton's method with a line search.
    ///
    /// # Errors
    ///
    /// If the sizes do not match, or no root is reached from `start`.
    pub fn root(&self, function: &impl Differentiate, start: &[f64]) -> Result<Solution, SolveError> {
        self.check(function, start.len(), Some(function.inputs()))?;
        root::solve(self, function, start)
    }

    /// A local minimum of a function with one result, by Newton's method with a line search. It leaves saddles and
    /// maxima, and needs no convex start.
    ///
    /// # Errors
    ///
    /// If the sizes do not match, or no minimum is reached from `start`.
    pub fn minimum(&self, function: &impl Differentiate, start: &[f64]) -> Result<Solution, SolveError> {
        self.check(function, start.len(), Some(1))?;
        minimum::solve(self, function, start)
    }

    /// A local minimum of the sum of the squares of every result of every function, by the Levenberg–Marquardt
    /// method. To fit data, pass one residual for each observation.
    ///
    /// # Errors
    ///
    /// If the sizes do not match, no minimum is reached from `start`, or the data do not determine every variable.
    pub fn least_squares<F: Differentiate>(
        &self,
        residuals: impl IntoIterator<Item = F>,
        start: &[f64],
    ) -> Result<Solution, SolveError> {
        let residuals: Vec<F> = residuals.into_iter().collect();
        residuals.iter().try_for_each(|residual| self.check(residual, start.len(), None))?;
        match residuals.iter().map(F::outputs).sum::<usize>() {
            count if count == 0 || count < start.len() => Err(SolveError::input(format!(
                "{count} residuals cannot determine {} variables",
                start.len()
            ))),
            _ => least_squares::solve(self, &residuals, start),
        }
    }

    /// Every root of n equations in n variables within a box, by the search of Moore and Jones.
    ///
    /// # Errors
    ///
    /// If the sizes do not match, the box is empty or unbounded, or the budget is spent.
    pub fn all_roots(&self, function: &impl Differentiate, region: &[Interval]) -> Result<Roots, SolveError> {
        self.check(function, region.len(), Some(function.inputs()))?;
        match region.iter().position(|side| !side.0.is_bounded()) {
            Some(side) => Err(SolveError::input(format!(
                "side {side} of the box is {}, and must be bounded and not empty",
                region[side]
            ))),
            None => all_roots::search(self, function, region),
        }
    }

    fn check(
        &self,
        function: &impl Differentiate,
        given: usize,
        outputs: Option<usize>,
    ) -> Result<(), SolveError> {
        let (inputs, results): (usize, usize) = (function.inputs(), function.outputs());
        Err(SolveError::input(match outputs {
            _ if !(1e-15..=1e-2).contains(&self.tolerance) => {
                format!("the tolerance is {:e}, and must be from 1e-15 to 1e-2", self.tolerance)
            }
            _ if given != inputs => format!("the function has {inputs} variables, and {given} were given"),
            Some(wanted) if wanted != results => {
                format!("the function has {results} results, and this solver needs {wanted}")
            }
            _ => return Ok(()),
        }))
    }
}
