/// A Rust value that a formula can read as a number.
#[diagnostic::on_unimplemented(
    message = "a formula cannot read `{Self}` as a number",
    label = "not a number",
    note = "a formula reads `f64`, `f32`, the integer types and references to them"
)]
pub trait Parameter {
    /// The number.
    fn reading(&self) -> Supplied;
}

/// A number that a formula has read.
#[derive(Clone, Copy, Debug)]
pub struct Supplied {
    /// The nearest double.
    pub value: f64,
    /// The epsilon of the type that it was rounded to, which decides whether an axis lands on its end.
    pub epsilon: f64,
}

/// Reads `parameter`.
#[inline]
pub fn read<P: Parameter + ?Sized>(parameter: &P) -> Supplied {
    parameter.reading()
}

/// Reads a condition. References coerce to this one.
#[inline]
pub fn read_flag(flag: &bool) -> bool {
    *flag
}

macro_rules! impl_by_cast {
    ($rounded_to:ty: $($number:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl Parameter for $number {
            #[inline]
            fn reading(&self) -> Supplied {
                Supplied { value: *self as f64, epsilon: <$rounded_to>::EPSILON.into() }
            }
        }
    )*};
}

impl_by_cast!(f32: f32);
impl_by_cast!(f64: f64, i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize);

#[diagnostic::do_not_recommend]
impl Parameter for bool {
    #[inline]
    fn reading(&self) -> Supplied {
        u8::from(*self).reading()
    }
}

macro_rules! impl_for_reference {
    ($($reference:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl<P: Parameter + ?Sized> Parameter for $reference {
            #[inline]
            fn reading(&self) -> Supplied {
                P::reading(self)
            }
        }
    )*};
}

impl_for_reference!(&P, &mut P);
