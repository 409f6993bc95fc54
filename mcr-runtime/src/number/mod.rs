//! Number types.

#[macro_use]
mod operators;

mod allocate;
#[cfg(feature = "mpfr")]
pub(crate) mod big;
mod dyadic;
mod element;
mod error;
mod float;
mod function;
pub(crate) mod interval;
pub(crate) mod level;
mod narrow;
mod parameter;
mod scalar;
pub mod special;

#[cfg(feature = "mpfr")]
pub use big::{BigFloat, BigInterval};
pub use dyadic::Dyadic;
pub use element::Element;
pub use error::NumberError;
pub use float::Float;
pub use function::Function;
pub use interval::Interval;
pub use level::Comparison;
pub use narrow::Narrow;
pub use parameter::{Parameter, Reading, read, read_flag};
pub use scalar::Scalar;
