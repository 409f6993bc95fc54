//! Macros that turn a formula into the loops an expert would write by hand.
//!
//! ```
//! use mcr::mcr_grid;
//!
//! let (a, n) = (1.5, 101);
//! let grid = mcr_grid! {
//!     f(x, y) = a * x * exp(-x^2 - y^2);
//!     x in -2..2 step 0.04;
//!     y in -2..=2 points n;
//! };
//! assert_eq!(grid.shape(), [100, 101]);
//! assert_eq!((grid.axis(0).point(75), grid.axis(1).point(50)), (1.0, 0.0));
//! assert!((grid[[75, 50]] - a / 1f64.exp()).abs() < 1e-15);
//! ```
//!
//! - [`mcr_grid!`] evaluates a formula into a new [`Grid`]. Its page gives the syntax.
//! - [`mcr_kernel!`] gives a [`Kernel`], which fills your buffer, a window or a stream, on one thread or many.
//! - [`mcr_explain!`] shows a formula's chains of recurrences and its plan.
//! - [`differentiate`] gives an ordinary function its gradient, Jacobian and Hessian. `Solver` finds its roots and minima.
//! - [`math`] has the special functions, and the everyday ones that floats lack.
//! - [`exact_sign!`] gives the true sign of a formula. [`predicates`] has the four of computational geometry.
//! - [`mcr_solve!`] solves a small linear system, singular cases included.
//! - `formula` has the same algebra for formulas that are given at run time, and `cases` splits an answer by its parameters.
//! - [`Interval`], [`Dyadic`] and, with the feature `mpfr`, `BigFloat`, `BigInterval` and `Real` are number types. Code that is
//!   generic over [`Scalar`] runs on floats and intervals of any precision.
//!
//! # Accuracy of float grids
//!
//! "The plain loop" evaluates the formula as written at each [`Axis::point`], and ε is the type's epsilon.
//!
//! 1. The worst error is at most the larger of 64 ε × the largest |f| and 4 × the plain loop's worst
//!    error, however long the axes are.
//! 2. A product of exponentials and powers meets that bound relative to each point's own value, until it
//!    underflows.
//! 3. The result is finite where the plain loop's is, and NaN or infinite where that is.
//! 4. On one machine the bits do not depend on the thread count or the window.
//! 5. A call whose value is a float, such as `log2(8)`, is exact. No call leaves its function's range. A formula that is even or odd
//!    as written is its own mirror image on a symmetric axis.

#![forbid(unsafe_code)]
#![warn(missing_docs)]

#[cfg(feature = "formula")]
pub mod cases;
#[cfg(feature = "formula")]
pub mod formula;
mod macros;
pub mod predicates;

/// Gives a function its derivatives, on a type of the same name.
///
/// ```
/// #[mcr::differentiate]
/// fn misfit(p: &[f64; 2], xs: &[f64], ys: &[f64]) -> f64 {
///     xs.iter().zip(ys).map(|(x, y)| (p[0] * x + p[1] - y).powi(2)).sum()
/// }
///
/// let (xs, ys) = ([0.0, 1.0], [1.0, 3.0]);
/// assert_eq!(misfit::gradient(&[2.0, 0.0], &xs, &ys), [-2.0, -4.0]);
/// assert_eq!(misfit::hessian(&[2.0, 0.0], &xs, &ys), [[2.0, 2.0], [2.0, 4.0]]);
/// ```
///
/// The variables are the parameters that are floats, or arrays or tuples of them. Any other is a constant, and so is one
/// that is marked `#[constant]`. Each of these takes the function's arguments, with any [`Scalar`] for the variables:
///
/// | Result | Functions |
/// |---|---|
/// | Any | `value`, `jacobian`, `jacobian_vector_product` |
/// | One float | `gradient`, `value_and_gradient`, `hessian`, `hessian_vector_product` |
/// | An array or a tuple | `value_and_jacobian` |
///
/// `jacobian_sparsity()` and `hessian_sparsity()` tell which entries can differ from zero. `new(constants…)` gives a
/// value that implements [`Differentiate`], which solvers take.
///
/// The body may use arithmetic, the methods of floats, `let`, `if`, `for`, iterators, closures and other
/// differentiated functions. What depends on no variable may be any pure Rust. Anything else is a compile error. At a
/// kink the derivative is that of the branch that is taken, of the positive side of `abs`, and of the receiver of a
/// tied `min` or `max`.
///
/// If `mcr` has another name, write `#[differentiate(crate = path)]`.
pub use mcr_macros::differentiate;
#[cfg(feature = "argmin")]
pub use mcr_runtime::derivative::ArgminProblem;
pub use mcr_runtime::derivative::{Differentiate, FactoredHessian, OuterProduct};
pub use mcr_runtime::grid::{Axis, Element, Grid, GridError, Kernel, Method, Plan, Report};
pub use mcr_runtime::linear::LinearSolutions;
pub use mcr_runtime::math;
pub use mcr_runtime::num_bigint::BigInt;
pub use mcr_runtime::num_complex::Complex;
pub use mcr_runtime::num_rational::BigRational;
#[cfg(feature = "mpfr")]
pub use mcr_runtime::number::{BigFloat, BigInterval};
pub use mcr_runtime::number::{Dyadic, Interval, NumberError, Scalar};
pub use mcr_runtime::sign::{ExactOperand, Sign, SignError};
#[cfg(feature = "solve")]
pub use mcr_runtime::solve::{Roots, Solution, SolveError, Solver};

#[cfg(feature = "mpfr")]
pub use mcr_runtime::real::{Real, RealError};

/// Settings and extensions for [`Real`].
#[cfg(feature = "mpfr")]
pub mod real {
    pub use mcr_runtime::real::{Class, Evaluator, Filter, Operation, Operator, RootBound, ZeroAssertion};
}

/// Attributes that take the place of built-in ones. They are apart so that `use mcr::*` leaves those alone.
pub mod attr {
    /// `#[derive(Differentiate)]` on a function, which means [`#[mcr::differentiate]`](crate::differentiate).
    ///
    /// The built-in `derive` refuses functions. This one passes every other use on to it.
    ///
    /// ```
    /// use mcr::attr::derive;
    ///
    /// #[derive(Differentiate)]
    /// fn area(radius: f64) -> f64 { std::f64::consts::PI * radius * radius }
    ///
    /// #[derive(Clone, Debug)]
    /// struct Unaffected;
    ///
    /// assert_eq!(area::gradient(1.0), [std::f64::consts::TAU]);
    /// ```
    pub use mcr_macros::derive_on_functions as derive;
}

/// What expansions call. None of it is stable.
#[doc(hidden)]
pub mod __private {
    pub use crate::exact_sign as sign_of;
    pub use crate::{__if_mpfr as if_mpfr, BigInt, BigRational, Complex, Interval};
    #[cfg(feature = "mpfr")]
    pub use crate::{BigFloat, BigInterval};
    pub use mcr_core::function::{Function, named};
    pub use mcr_core::plan::float::{Blocks, Instruction, Mirror, ProofStep, Slot, VectorCall};
    pub use mcr_core::plan::generic::{AxisKind, GenericPlan, Text, Tiled};
    pub use mcr_core::program::{Comparison, List, Program};
    pub use mcr_macros::{
        each_sign_stage, exact_sign, explain, explain_sign, grid, kernel, solve, try_exact_sign,
    };
    pub use mcr_runtime::engine::float::{
        Compiled, Fused, Job, Layout, Operands, Profile, StageNeeds, Strip,
    };
    pub use mcr_runtime::engine::generic::{Given, Interpreted, Kind, read_kind};
    pub use mcr_runtime::engine::pairs;
    pub use mcr_runtime::grid::{Bounds, Method, Narrowed, evaluate};
    pub use mcr_runtime::number::{Internals, read, read_flag};
    pub use mcr_runtime::simd::{InstructionSet, Lanes, Mask, Register};
    pub use mcr_runtime::{derivative, linear, sign};

    /// The names that a program's steps are written with.
    pub mod steps {
        pub use mcr_core::function::Function;
        pub use mcr_core::program::{ChainKind, Comparison, Op, Step};
    }
}

/// The manual's examples are tests.
#[cfg(doctest)]
#[doc = include_str!("../README.md")]
#[doc = include_str!("../docs/grids.md")]
#[doc = include_str!("../docs/language.md")]
#[doc = include_str!("../docs/functions.md")]
#[doc = include_str!("../docs/chains.md")]
#[doc = include_str!("../docs/derivatives.md")]
#[doc = include_str!("../docs/signs.md")]
#[cfg_attr(feature = "formula", doc = include_str!("../docs/formulas.md"), doc = include_str!("../docs/lu.md"), doc = include_str!("../docs/cases.md"))]
#[cfg_attr(feature = "solve", doc = include_str!("../docs/solvers.md"))]
#[cfg_attr(feature = "mpfr", doc = include_str!("../docs/numbers.md"), doc = include_str!("../docs/domains.md"), doc = include_str!("../docs/reals.md"))]
struct Manual;
