//! The two ways to fill a grid.
//!
//! - [`float`] runs `f64` and `f32` on SIMD lanes, with a checked error bound.
//! - [`generic`] interprets a program in any other number type.
//!
//! [`pairs`] runs a complex grid on the first, with the second for the points that need care.

pub mod float;
pub mod generic;
pub mod pairs;
