use std::fmt::Debug;

use fearless_simd::{Simd, SimdFloat, SimdFloatElement, f32x8, f64x8};

use crate::simd::{InstructionSet, VectorFunction, functions, ramp};
use crate::tiles::{Code, Tile};

/// `f32` or `f64`, as the SIMD loops need them.
pub trait Float:
    crate::grid::Coordinate + SimdFloatElement + bytemuck::Pod + PartialOrd + Debug + Send + Sync
{
    /// [`WIDTH`](crate::simd::WIDTH) lanes of this type.
    type Vector<S: Simd>: SimdFloat<S, Element = Self, Array = [Self; 8]>;

    /// The nearest value of this type.
    fn from_f64(value: f64) -> Self;

    /// The same value as a double.
    fn to_f64(self) -> f64;

    /// [`functions::apply`], compiled here and not again in every user's crate.
    fn apply(
        set: InstructionSet,
        function: VectorFunction,
        inputs: [&[Self]; 2],
        outputs: [&mut [Self]; 2],
        soon: *const Self,
    );

    /// [`ramp::write`], compiled here for the same reason.
    fn ramp(set: InstructionSet, ramp: ramp::Ramp, out: &mut [Self]);

    /// [`Tile::interpret`], compiled here so that it is optimised whenever this crate is.
    fn interpret(tile: &mut Tile<'_, Self>, code: &Code, constants: &[Self]);
}

macro_rules! impl_float {
    ($float:ty, $vector:ident) => {
        impl Float for $float {
            type Vector<S: Simd> = $vector<S>;

            #[inline(always)]
            fn from_f64(value: f64) -> Self {
                value as $float
            }

            #[inline(always)]
            fn to_f64(self) -> f64 {
                self.into()
            }

            #[inline(never)]
            fn apply(
                set: InstructionSet,
                function: VectorFunction,
                inputs: [&[Self]; 2],
                outputs: [&mut [Self]; 2],
                soon: *const Self,
            ) {
                functions::apply(set, function, inputs, outputs, soon);
            }

            #[inline(never)]
            fn ramp(set: InstructionSet, ramp: ramp::Ramp, out: &mut [Self]) {
                ramp::write(set, ramp, out);
            }

            #[inline(never)]
            fn interpret(tile: &mut Tile<'_, Self>, code: &Code, constants: &[Self]) {
                tile.interpret(code, constants);
            }
        }
    };
}

impl_float!(f32, f32x8);
impl_float!(f64, f64x8);
