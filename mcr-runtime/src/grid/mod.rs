//! Axes, kernels and grids.

mod allocate;
#[cfg(feature = "ndarray")]
mod array;
mod axis;
mod bounds;
mod coordinate;
mod dynamic;
mod element;
mod error;
mod fraction;
pub mod index;
mod kernel;
mod line;
mod narrow;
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
pub use bounds::{Bounds, Lent};
pub(crate) use bounds::{is_finer_than_doubles, lands, steps_meant_by_singles};
pub use coordinate::Coordinate;
pub use dynamic::{Dynamic, Fill, Filler};
pub use element::Element;
pub use error::GridError;
pub use fraction::Fractions;
pub use kernel::{Kernel, Plan, Sealed, evaluate};
pub use line::Line;
pub use mcr_core::plan::Method;
pub use narrow::Narrow;
pub use narrowed::{Narrowed, narrow_fill};
pub use report::Report;
#[cfg(feature = "serde")]
pub(crate) use stored::Storable;
pub use values::Grid;
