//! Axes, kernels and grids.

#[cfg(feature = "ndarray")]
mod array;
mod axis;
mod coordinate;
mod dynamic;
mod error;
mod kernel;
mod line;
#[cfg(feature = "rayon")]
mod parallel;
#[cfg(feature = "serde")]
mod stored;
mod stream;
mod values;

pub use axis::Axis;
pub use coordinate::Coordinate;
pub use dynamic::{Dynamic, Fill};
pub use error::GridError;
pub use kernel::{Kernel, Plan, Sealed, evaluate};
pub(crate) use line::lands;
pub use line::{Bounds, Lent, Line};
pub use values::Grid;
