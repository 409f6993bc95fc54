use num_bigint::BigInt;
use num_complex::Complex;
use num_rational::BigRational;

use super::Interval;
use super::allocate::{filled, zeroed};
#[cfg(feature = "mpfr")]
use super::{BigFloat, BigInterval};
use crate::grid::Coordinate;

/// What a grid holds at each point: a number, or an array of numbers for a vector formula.
///
/// This trait is sealed.
pub trait Element: sealed::Sealed + Clone + Send + Sync + 'static {
    /// The type of one component, and of the axes' points.
    type Number: Coordinate;

    /// `len` zeros, or `None` when the memory cannot be had.
    #[doc(hidden)]
    fn try_zeros(len: usize) -> Option<Vec<Self>>;

    /// The components of each element in turn.
    #[doc(hidden)]
    fn components(elements: &[Self]) -> &[Self::Number];

    /// The same, to change.
    #[doc(hidden)]
    fn components_mut(elements: &mut [Self]) -> &mut [Self::Number];
}

mod sealed {
    pub trait Sealed {}
}

macro_rules! impl_element {
    ($allocate:ident: $($scalar:ty),*) => {$(
        impl sealed::Sealed for $scalar {}

        impl Element for $scalar {
            type Number = Self;

            fn try_zeros(len: usize) -> Option<Vec<Self>> {
                $allocate(len, Self::default)
            }

            fn components(elements: &[Self]) -> &[Self] {
                elements
            }

            fn components_mut(elements: &mut [Self]) -> &mut [Self] {
                elements
            }
        }

        impl<const K: usize> sealed::Sealed for [$scalar; K] {}

        impl<const K: usize> Element for [$scalar; K] {
            type Number = $scalar;

            fn try_zeros(len: usize) -> Option<Vec<Self>> {
                $allocate(len, || std::array::from_fn(|_| <$scalar>::default()))
            }

            fn components(elements: &[Self]) -> &[$scalar] {
                elements.as_flattened()
            }

            fn components_mut(elements: &mut [Self]) -> &mut [$scalar] {
                elements.as_flattened_mut()
            }
        }
    )*};
}

impl_element!(zeroed: f32, f64, i64, i128, Complex<f64>);
impl_element!(filled: BigInt, BigRational, Interval);
#[cfg(feature = "mpfr")]
impl_element!(filled: BigFloat, BigInterval);
