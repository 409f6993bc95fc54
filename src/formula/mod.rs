//! Formulas that are given at run time. They have the macros' grammar, algebra and loop plans.
//!
//! ```
//! use mcr::formula::{Scope, Task};
//!
//! let scope = Scope::new(["x", "y"])?;
//! let f = scope.parse("x^2*sin(y)")?;
//! assert_eq!(f.derivative("x")?.to_string(), "2*x*sin(y)");
//! assert_eq!(f.evaluate(&[3.0, 0.0])?, 0.0);
//!
//! let task: Task = "f(x, y) = a*sin(x + y); x in 0..1 points 100; y in 0..1 points 50".parse()?;
//! let grid = task.with("a", 1.5)?.kernel::<f64, 2>()?.to_grid();
//! assert_eq!(grid.shape(), [100, 50]);
//! # Ok::<(), mcr::formula::FormulaError>(())
//! ```
//!
//! - A [`Scope`] declares variables and functions, and reads a [`Formula`] or a [`Matrix`] over them.
//! - A [`Task`] is the text of [`mcr_grid!`](crate::mcr_grid). It gives kernels, [`Chain`]s and C code.
//! - [`warnings`] finds what a text's writer may have meant otherwise.
//! - [`Labels`] hide large parts of formulas. [`Lu`] factors a matrix with them, and does not swell.

mod c;
pub(crate) mod error;
mod evaluate;
mod function;
mod labels;
mod lu;
mod matrix;
#[cfg(feature = "openmath")]
mod openmath;
mod operators;
mod read;
mod reading;
mod scalar;
mod scope;
mod solved;
mod solvers;
mod task;

pub use error::FormulaError;
pub use function::Function;
pub use labels::Labels;
pub use lu::{Elimination, Lu};
pub use matrix::Matrix;
pub use operators::Term;
pub use reading::{Reading, Warning, warnings};
pub use scalar::Formula;
pub use scope::Scope;
pub use task::{Chain, Task, TaskNumber, TaskType, TaskValue};

pub(crate) type Result<T, E = FormulaError> = std::result::Result<T, E>;
