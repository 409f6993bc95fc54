//! Equally spaced numbers.

use fearless_simd::{Simd, SimdBase, f64x8};

use super::{InstructionSet, Vectorised, WIDTH};
use crate::number::Float;

/// The numbers `anchor + (first + k·stride)·step` for k = 0, 1, …, where `first` and `stride` are whole.
#[derive(Clone, Copy, Debug)]
pub struct Ramp {
    pub(crate) anchor: f64,
    pub(crate) first: f64,
    pub(crate) stride: f64,
    pub(crate) step: f64,
}

/// Fills `out` with the first numbers of `ramp`.
pub fn write<F: Float>(set: InstructionSet, ramp: Ramp, out: &mut [F]) {
    set.run(Write { ramp, out });
}

struct Write<'a, F> {
    ramp: Ramp,
    out: &'a mut [F],
}

impl<F: Float> Vectorised for Write<'_, F> {
    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        let Ramp { anchor, first, stride, step } = self.ramp;
        let lanes: f64x8<S> = f64x8::load_array(simd, [0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0]);
        let mut counts: f64x8<S> = lanes * stride + first;
        let (chunks, rest) = self.out.as_chunks_mut::<WIDTH>();
        // Four vectors at a time, so that no addition waits for the one before it.
        let (batches, chunks) = chunks.as_chunks_mut::<4>();
        for batch in batches {
            for (place, chunk) in batch.iter_mut().enumerate() {
                let counts: f64x8<S> =
                    if place == 0 { counts } else { counts + stride * (place * WIDTH) as f64 };
                *chunk = (counts * step + anchor).to_array().map(F::from_f64);
            }
            counts += stride * (4 * WIDTH) as f64;
        }
        for chunk in chunks {
            *chunk = (counts * step + anchor).to_array().map(F::from_f64);
            counts += stride * WIDTH as f64;
        }
        for (cell, value) in rest.iter_mut().zip((counts * step + anchor).to_array()) {
            *cell = F::from_f64(value);
        }
    }
}
