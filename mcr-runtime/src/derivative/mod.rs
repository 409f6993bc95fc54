//! What differentiated functions call, and the trait that they implement.
//!
//! Their code is generic over [`Operand`]. It runs on any [`Scalar`](crate::number::Scalar), on `dual` numbers
//! for directional derivatives, and on a `trace` for the factored Hessian.

#[cfg(feature = "argmin")]
mod argmin;
mod calls;
mod directional;
mod dual;
mod factored;
mod function;
mod operand;
mod primitive;
mod slopes;
mod support;
mod trace;

#[cfg(feature = "argmin")]
pub use argmin::ArgminProblem;
pub use calls::{
    Argument, Buffer, DependsOnVariables, IsDifferentiated, NotDifferentiated, NotFloats, OneNumber, Probe,
    Returned, Shaped, call, check_same, index, variables,
};
#[cfg(feature = "solve")]
pub(crate) use directional::add_weighted_hessians;
pub use directional::{Pattern, hessian_times, hessians_by_colours, jacobian_by_colours, jacobian_times};
pub use factored::{FactoredHessian, OuterProduct, factor_by_rows};
pub use function::Differentiate;
pub use operand::{Operand, Truth};
pub use primitive::Primitive;
pub use slopes::Slopes;
use support::zeros;
pub use support::{
    first, first_items, hessian, number, present, put, put_symmetric, same_length, sized, values, widest,
    within,
};

pub use mcr_core::function::named;
pub use mcr_core::program::Comparison;
