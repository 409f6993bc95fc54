//! Every form of each function of the table, a family to a file.
//!
//! `forms` has the macro `define!` that they are written with, and `vector` runs their `kernels` on a block. A lane's result depends on that lane alone. The
//! kernels' polynomials are minimax or Chebyshev fits, for `f32` and then for `f64`, each within ε/5 of its function. `tabled`, `twofold` and `piecewise` have
//! what several families' kernels share. `order`, `ring` and `narrowing` serve the functions that have an order or come from a recurrence.

#[macro_use]
mod forms;

mod arcs;
mod bessel;
mod circular;
mod error_function;
mod exponential;
mod factorial;
mod fixed_power;
mod gamma;
mod half_turns;
mod hyperbolic;
mod kernels;
mod logarithm;
#[cfg(feature = "mpfr")]
mod narrowing;
mod normal;
mod order;
mod pieces;
mod piecewise;
mod polynomials;
mod remainder;
mod ring;
mod roots;
mod sigmoid;
mod sinc;
mod tabled;
pub(crate) mod twofold;
pub mod vector;
