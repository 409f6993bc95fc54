//! Axes, kernels and grids.

#[cfg(feature = "ndarray")]
mod array;
mod axis;
mod coordinate;
mod dynamic;
mod error;
mod kernel;
mod line;
mod narrowed;
#[cfg(feature = "rayon")]
mod parallel;
mod report;
mod slabs;
#[cfg(feature = "serde")]
mod stored;
mod stream;
mod values;

pub use axis::Axis;
pub use coordinate::Coordinate;
pub use dynamic::{Dynamic, Fill, Filler};
pub use error::GridError;
pub use kernel::{Kernel, Plan, Sealed, evaluate};
pub(crate) use line::lands;
pub use line::{Bounds, Lent, Line};
pub use narrowed::{Narrowed, narrow_axis, narrow_fill};
pub use report::{Method, Report};
#[cfg(feature = "serde")]
pub(crate) use stored::Storable;
pub use values::Grid;
