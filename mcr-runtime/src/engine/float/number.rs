//! The floats that this engine runs on.

use super::{Block, StageNeeds, Tile};
use crate::function::vector::VectorFloat;
use crate::grid::Coordinate;
#[cfg(feature = "interpreter")]
use crate::simd::operations::{self, Operation};
#[cfg(feature = "interpreter")]
use crate::simd::pass::{Frame, View};

/// `f32` or `f64`. The methods are here so that this crate compiles them once, and no user's crate does again.
#[allow(
    missing_docs,
    clippy::missing_safety_doc,
    reason = "each has the meaning and the contract of what it calls"
)]
pub trait GridFloat: VectorFloat + Coordinate {
    #[cfg(feature = "interpreter")]
    unsafe fn operate(
        operation: Operation,
        frame: &mut Frame,
        operands: &[&View<Self>],
        targets: &[&View<Self>],
    );

    fn run_stage(
        tile: &mut Tile<'_, Self>,
        stage: &StageNeeds<'_>,
        constants: &[Self],
        passes: &mut dyn FnMut(&mut Block<'_, Self>),
    );
}

macro_rules! compiled_once {
    ($($float:ty),*) => {$(
        impl GridFloat for $float {
            #[cfg(feature = "interpreter")]
            #[inline(never)]
            unsafe fn operate(operation: Operation, frame: &mut Frame, operands: &[&View<Self>], targets: &[&View<Self>]) {
                // SAFETY: the two have one contract.
                unsafe { operations::apply(operation, frame, operands, targets) }
            }

            #[inline(never)]
            fn run_stage(tile: &mut Tile<'_, Self>, stage: &StageNeeds<'_>, constants: &[Self], passes: &mut dyn FnMut(&mut Block<'_, Self>)) {
                tile.run_stage(stage, constants, passes);
            }
        }
    )*};
}

compiled_once!(f32, f64);
