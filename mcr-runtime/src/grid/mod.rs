//! Axes, kernels and grids.

mod axis;
mod error;
mod kernel;
mod line;
#[cfg(feature = "rayon")]
mod parallel;
mod stream;
mod values;

pub use axis::Axis;
pub use error::GridError;
pub use kernel::{Kernel, Plan, Sealed};
pub use line::{Bounds, Line};
pub use values::Grid;
