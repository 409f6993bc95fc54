/// A Rust value that a formula can read as a number.
#[diagnostic::on_unimplemented(
    message = "a formula cannot read `{Self}` as a number",
    label = "not a number",
    note = "a formula reads `f64`, `f32`, the integer types and references to them"
)]
pub trait Parameter {
    /// The nearest double.
    fn value(&self) -> f64;

    /// The epsilon of the type that the value was rounded to, which decides whether an axis lands
    /// on its end.
    fn epsilon(&self) -> f64 {
        f64::EPSILON
    }
}

impl Parameter for f32 {
    #[inline]
    fn value(&self) -> f64 {
        f64::from(*self)
    }

    #[inline]
    fn epsilon(&self) -> f64 {
        f64::from(f32::EPSILON)
    }
}

macro_rules! impl_by_cast {
    ($($number:ty),*) => {$(
        impl Parameter for $number {
            #[inline]
            fn value(&self) -> f64 {
                *self as f64
            }
        }
    )*};
}

impl_by_cast!(f64, i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize);

macro_rules! impl_for_reference {
    ($($reference:ty),*) => {$(
        impl<P: Parameter + ?Sized> Parameter for $reference {
            #[inline]
            fn value(&self) -> f64 {
                P::value(self)
            }

            #[inline]
            fn epsilon(&self) -> f64 {
                P::epsilon(self)
            }
        }
    )*};
}

impl_for_reference!(&P, &mut P);
