//! Number types. Their functions are in [`function`](crate::function), which gives each a [`Definition`].

#[macro_use]
mod operators;

#[cfg(feature = "mpfr")]
pub(crate) mod big;
pub(crate) mod complex;
mod definition;
mod dyadic;
pub(crate) mod fraction;
pub(crate) mod internals;
pub(crate) mod interval;
mod parameter;
mod scalar;
mod sign;

#[cfg(feature = "mpfr")]
pub use big::{BigFloat, BigInterval};
pub use definition::{ARGUMENTS, Definition, call, operate};
pub(crate) use definition::{call_on_complex, call_on_fractions};
pub use dyadic::Dyadic;
pub use fraction::Fault;
pub use internals::Internals;
pub use interval::Interval;
pub use parameter::{Parameter, Supplied, read, read_flag};
pub use scalar::Scalar;
pub use sign::Sign;

pub use crate::error::NumberError;
