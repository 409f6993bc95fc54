/// What a grid holds at each point: `f64`, `f32`, or an array of either for a vector formula.
///
/// This trait is sealed.
pub trait Element: sealed::Sealed + Clone + Send + Sync + 'static {
    /// The type of one component, and of the axes' points.
    type Scalar: Clone + Send + Sync + 'static;

    /// `len` zeros, or `None` when the memory cannot be had.
    #[doc(hidden)]
    fn try_zeros(len: usize) -> Option<Vec<Self>>;
}

mod sealed {
    pub trait Sealed {}
}

macro_rules! impl_element {
    ($([$($generics:tt)*] $element:ty => $scalar:ty;)*) => {$(
        impl<$($generics)*> sealed::Sealed for $element {}

        impl<$($generics)*> Element for $element {
            type Scalar = $scalar;

            fn try_zeros(len: usize) -> Option<Vec<Self>> {
                bytemuck::allocation::try_zeroed_vec(len).ok()
            }
        }
    )*};
}

impl_element! {
    [] f32 => f32;
    [] f64 => f64;
    [const K: usize] [f32; K] => f32;
    [const K: usize] [f64; K] => f64;
}
