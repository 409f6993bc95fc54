//! Every form of each function of the table, a family to a file.
//!
//! `forms` has the macro `define!` that they are written with, and `vector` runs their `kernels` on a block. A lane's result depends on that lane alone. The
//! kernels' polynomials are minimax or Chebyshev fits, for `f32` and then for `f64`, each within ε/5 of its function. `tabled` and `twofold` have what
//! several families' kernels share.

#[macro_use]
mod forms;

mod arcs;
mod circular;
mod error_function;
mod exponential;
mod factorial;
mod fixed_power;
mod hyperbolic;
mod kernels;
mod logarithm;
mod pieces;
mod roots;
mod tabled;
pub(crate) mod twofold;
pub mod vector;
