use std::fmt::Debug;
use std::ops::{BitAnd, BitOr, Not};

use super::ahead::Ahead;
use super::{InstructionSet, ramp};

/// `f32` or `f64`, as the SIMD loops need them.
///
/// `ramp` is here so that this crate compiles its loops once, and no user's crate does again.
#[allow(missing_docs, reason = "each is the operation of its name")]
pub trait Float: bytemuck::Pod + Default + PartialOrd + Debug + Send + Sync {
    const IS_SINGLE: bool;
    /// A bit for each that 64 bytes hold.
    type Lanes: Copy
        + BitAnd<Output = Self::Lanes>
        + BitOr<Output = Self::Lanes>
        + Not<Output = Self::Lanes>
        + Into<u64>;

    /// The nearest value of this type.
    fn from_f64(value: f64) -> Self;
    fn to_f64(self) -> f64;
    fn bits(self) -> u64;
    /// From as many of the low bits as it has.
    fn with_bits(bits: u64) -> Self;
    fn plus(self, other: Self) -> Self;
    fn minus(self, other: Self) -> Self;
    fn times(self, other: Self) -> Self;
    fn over(self, other: Self) -> Self;
    fn fused(self, factor: Self, term: Self) -> Self;

    fn ramp(set: InstructionSet, ramp: ramp::Ramp, out: &mut [Self], ahead: &mut Ahead);
}

macro_rules! impl_float {
    ($float:ty, $bits:ty, $lanes:ty) => {
        impl Float for $float {
            const IS_SINGLE: bool = size_of::<Self>() == 4;
            type Lanes = $lanes;

            inline! {
                fn from_f64(value: f64) -> Self = value as $float;
                fn to_f64(self) -> f64 = self.into();
                fn bits(self) -> u64 = self.to_bits().into();
                fn with_bits(bits: u64) -> Self = Self::from_bits(bits as $bits);
                fn plus(self, other: Self) -> Self = self + other;
                fn minus(self, other: Self) -> Self = self - other;
                fn times(self, other: Self) -> Self = self * other;
                fn over(self, other: Self) -> Self = self / other;
                fn fused(self, factor: Self, term: Self) -> Self = self.mul_add(factor, term);
            }

            #[inline(never)]
            fn ramp(set: InstructionSet, ramp: ramp::Ramp, out: &mut [Self], ahead: &mut Ahead) {
                ramp::write(set, ramp, out, ahead);
            }
        }
    };
}

macro_rules! inline {
    ($(fn $name:ident $arguments:tt -> $output:ty = $body:expr;)*) => {$(
        #[inline(always)]
        fn $name $arguments -> $output {
            $body
        }
    )*};
}

impl_float!(f32, u32, u16);
impl_float!(f64, u64, u8);
