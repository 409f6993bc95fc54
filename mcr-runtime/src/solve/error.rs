use std::error::Error;
use std::fmt;

use super::{Roots, Solution};

/// Why a solver stopped, with the best that it had found.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum SolveError {
    /// The function, the start, the box or the tolerance does not suit the solver.
    #[non_exhaustive]
    Input {
        /// What is wrong.
        reason: String,
    },
    /// The Jacobian is singular, as far as doubles can tell.
    #[non_exhaustive]
    Singular {
        /// Where.
        best: Solution,
    },
    /// The function or a derivative is NaN or infinite.
    #[non_exhaustive]
    NotFinite {
        /// Where.
        best: Solution,
    },
    /// No step improves on a point that is no solution. It may be a kink, a jump, the edge of a domain, or a local
    /// minimum of the residual.
    #[non_exhaustive]
    Stalled {
        /// That point.
        best: Solution,
    },
    /// The budget of steps is spent.
    #[non_exhaustive]
    Budget {
        /// The last point.
        best: Solution,
    },
    /// The budget of boxes is spent.
    #[non_exhaustive]
    SearchBudget {
        /// The roots so far. What was not searched is among the undecided boxes, so they still hold every root.
        found: Roots,
    },
}

impl SolveError {
    pub(super) fn input(reason: String) -> Self {
        Self::Input { reason }
    }

    /// The best point so far, if an iteration had begun.
    pub fn best(&self) -> Option<&Solution> {
        match self {
            Self::Singular { best }
            | Self::NotFinite { best }
            | Self::Stalled { best }
            | Self::Budget { best } => Some(best),
            Self::Input { .. } | Self::SearchBudget { .. } => None,
        }
    }
}

impl fmt::Display for SolveError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (cause, best): (&str, &Solution) = match self {
            Self::Input { reason } => return f.write_str(reason),
            Self::SearchBudget { found: Roots { proved, undecided } } => {
                return write!(
                    f,
                    "the budget of boxes is spent, with {} roots proved and {} boxes undecided",
                    proved.len(),
                    undecided.len()
                );
            }
            Self::Singular { best } => ("the Jacobian is singular", best),
            Self::NotFinite { best } => ("the function or a derivative is not finite", best),
            Self::Stalled { best } => ("no step makes progress", best),
            Self::Budget { best } => ("the budget is spent", best),
        };
        write!(
            f,
            "{cause} after {} steps, at {:?} with the value {:e}",
            best.iterations, best.point, best.value
        )
    }
}

impl Error for SolveError {}
