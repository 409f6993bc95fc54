//! Rust's own numbers, as generated code reads them through any references.

/// A float or an integer. These are methods so that the call peels references and still lets a literal take its type from its use.
#[diagnostic::on_unimplemented(
    message = "a formula cannot read `{Self}` as a number",
    label = "not a number"
)]
pub trait Primitive: Copy {
    /// The number itself.
    #[inline]
    fn __mcr_copied(self) -> Self {
        self
    }

    /// What the nearest double lacks of it.
    #[inline]
    fn __mcr_rest(self) -> f64 {
        0.0
    }
}

macro_rules! impl_primitive {
    (held: $($held:ty)*; wide: $($wide:ty)*) => {
        $(impl Primitive for $held {})*
        $(impl Primitive for $wide {
            #[inline]
            fn __mcr_rest(self) -> f64 {
                // The greatest number rounds up to one that the type cannot hold, and the cast back falls short of that by 1.
                let back: Self = self as f64 as Self;
                let beyond: f64 = f64::from(back == Self::MAX && size_of::<Self>() > 4);
                if self >= back { (self - back) as f64 - beyond } else { -((back - self) as f64) - beyond }
            }
        })*
    };
}

impl_primitive!(held: f32 f64 i8 i16 i32 u8 u16 u32; wide: i64 i128 isize u64 u128 usize);
