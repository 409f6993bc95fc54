use num_bigint::BigInt;
use num_complex::Complex;
use num_rational::BigRational;

use super::Coordinate;
#[cfg(feature = "serde")]
use super::Storable;
use super::allocate::{filled, zeroed};
use crate::number::Interval;
#[cfg(feature = "mpfr")]
use crate::number::{BigFloat, BigInterval};
#[cfg(not(feature = "serde"))]
use std::any::Any as Storable;

/// What a grid holds at each point: a number, or an array of numbers for a vector formula.
///
/// This trait is sealed.
pub trait Element: sealed::Sealed + Clone + Send + Sync + 'static {
    /// The type of the axes' points, and of one component. Only `u8`, `u16`, `i16` and `Complex<f32>` differ from
    /// their axes, which are of the `f64` or `Complex<f64>` that they were rounded from.
    type Number: Coordinate;

    /// The type of one component. Its bounds are here so that generic code never needs to name it.
    #[doc(hidden)]
    type __Component: Storable + Clone + Send + Sync;

    /// `len` zeros, or `None` when the memory cannot be had.
    #[doc(hidden)]
    fn try_zeros(len: usize) -> Option<Vec<Self>>;

    /// The components of each element in turn.
    #[doc(hidden)]
    fn components(elements: &[Self]) -> &[Self::__Component];

    /// The same, to change.
    #[doc(hidden)]
    fn components_mut(elements: &mut [Self]) -> &mut [Self::__Component];
}

mod sealed {
    pub trait Sealed {}
}

macro_rules! impl_element {
    ($allocate:ident: $($scalar:ty),*) => {
        impl_element!($allocate: $($scalar => $scalar),*);
    };
    ($allocate:ident: $($scalar:ty => $number:ty),*) => {$(
        impl sealed::Sealed for $scalar {}

        impl Element for $scalar {
            type Number = $number;
            type __Component = Self;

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
            type Number = $number;
            type __Component = $scalar;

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
impl_element!(zeroed: u8 => f64, u16 => f64, i16 => f64, Complex<f32> => Complex<f64>);
impl_element!(filled: BigInt, BigRational, Interval);
#[cfg(feature = "mpfr")]
impl_element!(filled: BigFloat, BigInterval);
