//! The function-like macros. Each hands `$crate` to the one that does the work, so that `mcr` may have any name.

/// Evaluates a formula at every point of a grid, and returns the [`Grid`](crate::Grid).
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
/// | `let r = …;`, `let g(u) = …;` | Names a part of the formula, or a helper. |
/// | `use erfc, gamma;` | These names mean the functions of [`math`](crate::math). |
/// | `as f32;` | The number type: `f64` (the default), `f32`, `Complex<f64>`, `i64`, `i128`, `BigInt`, `BigRational`, `Interval`, `BigFloat(bits)` or `BigInterval(bits)`. |
/// | `into f32;` | Works in `f64` and rounds once, at the store. Also `u8`, `u16` and `i16`, which saturate, and for a complex grid `Complex<f32>`, or `f64` if its values are real. |
/// | `tolerance 1e-9;` | Replaces the 64 ε of the error bound. `tolerance 0;` gives the plain loop's bits. |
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
/// With the message of the [`GridError`](crate::GridError), where [`mcr_kernel!`](crate::mcr_kernel) would return one, the grid cannot be
/// allocated, or a value is no number of the grid's exact type.
#[macro_export]
macro_rules! mcr_grid {
    ($($task:tt)*) => {
        $crate::__private::grid! { $crate $($task)* }
    };
}

/// Compiles a formula and its axes to a [`Kernel`](crate::Kernel), without evaluating any point.
///
/// It takes what [`mcr_grid!`](crate::mcr_grid) takes, and returns `Result<Kernel<T, N, impl Plan<T, N>>, GridError>`.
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
/// It takes what [`mcr_grid!`](crate::mcr_grid) takes and evaluates none of it. The text is for people, and may change.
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

/// The true [`Sign`](crate::Sign) of a formula, for every finite input.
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
///   [`ExactOperand`](crate::ExactOperand), and is read once.
/// - Literals are exact. One that no double equals, such as `0.1`, is a compile error: write `1/10` or `0.1f64`.
///
/// An inline filter in doubles decides most inputs. The rest go to exact arithmetic, which allocates only for extreme
/// exponents. [`explain_sign!`](crate::explain_sign) shows the stages.
///
/// # Panics
///
/// With the message of the [`SignError`](crate::SignError), where [`try_exact_sign!`](crate::try_exact_sign) would return one.
#[macro_export]
macro_rules! exact_sign {
    ($($formula:tt)*) => {
        $crate::__private::exact_sign! { $crate $($formula)* }
    };
}

/// What [`exact_sign!`](crate::exact_sign) gives, as a `Result<Sign, SignError>`.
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
/// It takes what [`exact_sign!`](crate::exact_sign) takes and evaluates none of it. The text is for people, and may change.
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
/// come before it. An entry has `+ - * /` and whole powers up to 32. Values and literals are as in [`exact_sign!`](crate::exact_sign), but each value is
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
