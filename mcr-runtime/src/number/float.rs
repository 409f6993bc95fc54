use std::fmt::Debug;
use std::ops::{BitAnd, BitOr, Not};

use crate::simd::ahead::Ahead;
#[cfg(feature = "interpreter")]
use crate::simd::operations::{self, Operation};
use crate::simd::pass::{Frame, View};
use crate::simd::{InstructionSet, VectorFunction, functions, ramp};
use crate::tiles::{Block, Stage, Tile};

/// `f32` or `f64`, as the SIMD loops need them.
///
/// The methods that run loops are here so that this crate compiles them once, and no user's crate does again. The unsafe ones have the
/// contracts of the functions that they call.
#[allow(missing_docs, clippy::missing_safety_doc, reason = "each is the operation of its name")]
pub trait Float:
    crate::grid::Coordinate + bytemuck::Pod + Default + PartialOrd + Debug + Send + Sync
{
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

    unsafe fn call(
        function: VectorFunction,
        frame: &mut Frame,
        operands: &[&View<Self>],
        targets: &[&View<Self>],
    );
    #[cfg(feature = "interpreter")]
    unsafe fn operate(
        operation: Operation,
        frame: &mut Frame,
        operands: &[&View<Self>],
        targets: &[&View<Self>],
    );
    fn ramp(set: InstructionSet, ramp: ramp::Ramp, out: &mut [Self], ahead: &mut Ahead);
    fn run_stage(
        tile: &mut Tile<'_, Self>,
        stage: &Stage<'_>,
        constants: &[Self],
        passes: &mut dyn FnMut(&mut Block<'_, Self>),
    );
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

            compiled_once! {
                call = functions::apply(function: VectorFunction, frame: &mut Frame, operands: &[&View<Self>], targets: &[&View<Self>]);
            }
            #[cfg(feature = "interpreter")]
            compiled_once! {
                operate = operations::apply(operation: Operation, frame: &mut Frame, operands: &[&View<Self>], targets: &[&View<Self>]);
            }

            #[inline(never)]
            fn ramp(set: InstructionSet, ramp: ramp::Ramp, out: &mut [Self], ahead: &mut Ahead) {
                ramp::write(set, ramp, out, ahead);
            }

            #[inline(never)]
            fn run_stage(tile: &mut Tile<'_, Self>, stage: &Stage<'_>, constants: &[Self], passes: &mut dyn FnMut(&mut Block<'_, Self>)) {
                tile.run_stage(stage, constants, passes);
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

macro_rules! compiled_once {
    ($($name:ident = $module:ident::$function:ident($($argument:ident: $type:ty),*);)*) => {$(
        #[inline(never)]
        unsafe fn $name($($argument: $type),*) {
            // SAFETY: the two have one contract.
            unsafe { $module::$function($($argument),*) }
        }
    )*};
}

impl_float!(f32, u32, u16);
impl_float!(f64, u64, u8);
