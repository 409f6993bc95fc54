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

#![forbid(unsafe_code)]
#![warn(missing_docs)]

#[cfg(feature = "formula")]
pub mod cases;
#[cfg(feature = "formula")]
pub mod formula;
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
pub use mcr_runtime::grid::{Axis, Grid, GridError, Kernel, Plan};
pub use mcr_runtime::linear::LinearSolutions;
pub use mcr_runtime::num_bigint::BigInt;
pub use mcr_runtime::num_complex::Complex;
pub use mcr_runtime::num_rational::BigRational;
#[cfg(feature = "mpfr")]
pub use mcr_runtime::number::{BigFloat, BigInterval};
pub use mcr_runtime::number::{Dyadic, Element, Interval, NumberError, Scalar};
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

/// Evaluates a formula at every point of a grid, and returns the [`Grid`].
///
/// ```
/// # use mcr::mcr_grid;
/// let speed = 3.0;
/// let ripple = mcr_grid! {
///     let r = hypot(x, y);
///     f(x, y) = if r == 0 { 1 } else { sin(speed*r)/(speed*r) };
///     x in -4..=4 step 0.5;   // closed: 17 points
///     y in -4..4 points 16;   // half-open: 4 is left out
///     as f32;
/// };
/// assert_eq!(ripple.shape(), [17, 16]);
/// assert_eq!(ripple[[8, 8]], 1.0);
/// ```
///
/// # Clauses
///
/// | Clause | Meaning |
/// |---|---|
/// | `f(x, y) = …;` | The formula, over one to six axes. The last axis runs fastest in memory. |
/// | `x in a..b step h;` | An axis, by its step. `..=` includes `b`. |
/// | `x in a..=b points n;` | An axis, by its number of points. |
/// | `let r = …;` | Names a part of the formula. |
/// | `as f32;` | The number type: `f64` (the default), `f32`, `Complex<f64>`, `i64`, `i128`, `BigInt`, `BigRational`, `Interval`, `BigFloat(bits)` or `BigInterval(bits)`. |
/// | `tolerance 1e-9;` | Replaces the 64 ε of the error bound. |
/// | `order y, x;` | The order of the chains' axes, outermost first. The layout stays as it is. |
/// | `delay off;` | Turns off delayed simplification of the chains. |
///
/// # Formulas
///
/// - `+ - * /`, and `^` or `**` for powers. `-x^2` is −(x²), and `a^b^c` is `a^(b^c)`.
/// - `sin cos tan cot sec csc sinh cosh tanh asin acos atan atan2 asinh acosh atanh exp exp2 expm1 ln log
///   log2 log10 ln1p sqrt cbrt root abs sign min max floor ceil hypot erf factorial`, also as methods, and `pi`.
/// - `if c { a } else { b }`, with comparisons, `&&`, `||` and `!`.
/// - `[a, b, c]` is a vector, and gives a grid of arrays.
/// - `diff(formula, x)` is a derivative, and nests. `det([[a, b], [c, d]])` is a determinant.
/// - Literals are exact: `1/2` is a half.
/// - Any other name, field or index is a Rust number in scope, `{ … }` is any Rust expression, and any
///   other call is your own pure function of the grid's type. Each value is read once.
///
/// # Panics
///
/// With the message of the [`GridError`], where [`mcr_kernel!`] would return one, the grid cannot be
/// allocated, or a value is no number of the grid's exact type.
#[macro_export]
macro_rules! mcr_grid {
    ($($task:tt)*) => {
        $crate::__private::grid! { $crate $($task)* }
    };
}

/// Compiles a formula and its axes to a [`Kernel`], without evaluating any point.
///
/// It takes what [`mcr_grid!`] takes, and returns `Result<Kernel<T, N, impl Plan<T, N>>, GridError>`.
///
/// ```
/// # use mcr::mcr_kernel;
/// let kernel = mcr_kernel! { f(x, y) = sin(x*y); x in 0..1 points 1000; y in 0..1 points 1000; }?;
///
/// let mut all = vec![0.0; kernel.len()];
/// kernel.par_fill(&mut all)?;
///
/// let mut tile = [0.0; 10 * 50];
/// kernel.window([0..10, 50..100])?.fill(&mut tile)?;
/// assert_eq!(tile[50], all[1050]);
///
/// let mut rows = 0;
/// kernel.for_each_row(|[i, j], values| {
///     assert_eq!(values, &all[1000 * i + j..][..values.len()]);
///     rows += 1;
/// });
/// assert_eq!(rows, 1000);
/// # Ok::<(), mcr::GridError>(())
/// ```
#[macro_export]
macro_rules! mcr_kernel {
    ($($task:tt)*) => {
        $crate::__private::kernel! { $crate $($task)* }
    };
}

/// Describes a task's chains of recurrences, their costs and its loop plan, as a `&'static str`.
///
/// It takes what [`mcr_grid!`] takes and evaluates none of it. The text is for people, and may change.
///
/// ```
/// let text = mcr::mcr_explain! { f(i) = 2^(i^2); i in 0..10 step 1; };
/// assert!(text.contains("{1,*,2,*,4}_i"));
/// ```
#[macro_export]
macro_rules! mcr_explain {
    ($($task:tt)*) => {
        $crate::__private::explain! { $crate $($task)* }
    };
}

/// The true [`Sign`] of a formula, for every finite input.
///
/// ```
/// use mcr::{Sign, exact_sign};
///
/// let (a, b, c) = ([2.0, 0.0], [0.0, 2.0], [0.4, 1.6]);
/// let side = exact_sign!((a[0] - c[0])*(b[1] - c[1]) - (a[1] - c[1])*(b[0] - c[0]));
/// assert_eq!(side, Sign::Negative);
/// assert_eq!(exact_sign!(sqrt(2) + sqrt(8) - sqrt(18)), Sign::Zero);
/// ```
///
/// - The formula has `+ - * /`, whole powers with `^`, `abs`, `min`, `max`, `det`, vectors and `let`, and up to three
///   distinct square roots by `sqrt` or `hypot`.
/// - With the feature `mpfr` it may be any formula of the language, which `Real` then decides.
/// - Any other name, field or index is a Rust value in scope, and `{ … }` is any Rust expression. Each is an
///   [`ExactOperand`], and is read once.
/// - Literals are exact. One that no double equals, such as `0.1`, is a compile error: write `1/10` or `0.1f64`.
///
/// An inline filter in doubles decides most inputs. The rest go to exact arithmetic, which allocates only for extreme
/// exponents. [`explain_sign!`] shows the stages.
///
/// # Panics
///
/// With the message of the [`SignError`], where [`try_exact_sign!`] would return one.
#[macro_export]
macro_rules! exact_sign {
    ($($formula:tt)*) => {
        $crate::__private::exact_sign! { $crate $($formula)* }
    };
}

/// What [`exact_sign!`] gives, as a `Result<Sign, SignError>`.
///
/// An operand that is NaN or infinite, a zero divisor and a negative radicand are errors that name that part.
///
/// ```
/// let (p, q) = (1.0, 2.0);
/// let error = mcr::try_exact_sign!(sqrt(p - q) - 1).unwrap_err();
/// assert_eq!(error.to_string(), "the radicand `p - q` is negative");
/// ```
#[macro_export]
macro_rules! try_exact_sign {
    ($($formula:tt)*) => {
        $crate::__private::try_exact_sign! { $crate $($formula)* }
    };
}

/// Describes the stages of an exact sign and the error bound of its filter, as a `&'static str`.
///
/// It takes what [`exact_sign!`] takes and evaluates none of it. The text is for people, and may change.
///
/// ```
/// assert!(mcr::explain_sign!(a*d - b*c).contains("m = abs(a*d) + abs(b*c) + τ"));
/// ```
#[macro_export]
macro_rules! explain_sign {
    ($($formula:tt)*) => {
        $crate::__private::explain_sign! { $crate $($formula)* }
    };
}

/// Solves a linear system whose entries are formulas in Rust values, in every case of those values.
///
/// ```
/// use mcr::{LinearSolutions, mcr_solve};
///
/// let solve = |a: f64, b: f64| mcr_solve!([[1, 1], [1, a]], [2, b]);
/// assert_eq!(solve(3.0, 4.0)?, LinearSolutions::Unique([1.0, 1.0]));
/// assert_eq!(solve(1.0, 2.0)?, LinearSolutions::Family { particular: [2.0, 0.0], basis: vec![[-1.0, 1.0]] });
/// assert_eq!(solve(1.0, 5.0)?, LinearSolutions::None);
/// # Ok::<(), mcr::SignError>(())
/// ```
///
/// It gives `Result<LinearSolutions<[f64; N]>, SignError>` for N unknowns. The matrix need not be square, and `let` statements may
/// come before it. An entry has `+ - * /` and whole powers up to 32. Values and literals are as in [`exact_sign!`], but each value is
/// read as the nearest `f64`.
///
/// Which of the three it gives is exact. Each entry of a vector is within 2⁻⁴⁰ of the truth, relative to that vector's largest
/// entry, unless the vector overflows or underflows. A value that is not finite and an entry that divides by zero are errors.
#[macro_export]
macro_rules! mcr_solve {
    ($($system:tt)*) => {
        $crate::__private::solve! { $crate $($system)* }
    };
}

#[cfg(feature = "mpfr")]
#[doc(hidden)]
#[macro_export]
macro_rules! __if_mpfr {
    ($with:tt else $without:tt) => {
        $with
    };
}

#[cfg(not(feature = "mpfr"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __if_mpfr {
    ($with:tt else $without:tt) => {
        $without
    };
}

/// What expansions call. None of it is stable.
#[doc(hidden)]
pub mod __private {
    pub use crate::exact_sign as sign_of;
    pub use crate::{__if_mpfr as if_mpfr, BigInt, BigRational, Complex, Interval};
    #[cfg(feature = "mpfr")]
    pub use crate::{BigFloat, BigInterval};
    pub use mcr_macros::{
        each_sign_stage, exact_sign, explain, explain_sign, grid, kernel, solve, try_exact_sign,
    };
    pub use mcr_runtime::grid::{Bounds, evaluate};
    pub use mcr_runtime::number::{read, read_flag, special};
    pub use mcr_runtime::simd::{InstructionSet, Lanes, VectorFunction};
    pub use mcr_runtime::tape::{
        Arithmetic, AxisKind, Function, Given, Interpreted, Op, Program, Step, Tape,
    };
    pub use mcr_runtime::tiles::{Blocks, Compiled, Job, Layout, Profile, Stage, Strip};
    pub use mcr_runtime::{derivative, linear, sign};
}

/// The manual's examples are tests.
#[cfg(doctest)]
#[doc = include_str!("../README.md")]
#[doc = include_str!("../docs/grids.md")]
#[doc = include_str!("../docs/language.md")]
#[doc = include_str!("../docs/chains.md")]
#[doc = include_str!("../docs/derivatives.md")]
#[doc = include_str!("../docs/signs.md")]
#[cfg_attr(feature = "formula", doc = include_str!("../docs/formulas.md"), doc = include_str!("../docs/lu.md"), doc = include_str!("../docs/cases.md"))]
#[cfg_attr(feature = "solve", doc = include_str!("../docs/solvers.md"))]
#[cfg_attr(feature = "mpfr", doc = include_str!("../docs/numbers.md"), doc = include_str!("../docs/domains.md"), doc = include_str!("../docs/reals.md"))]
struct Manual;
