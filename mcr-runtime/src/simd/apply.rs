//! Runs the kernel of a vector function over tables.

use std::mem::MaybeUninit;

use fearless_simd::{Simd, SimdBase, SimdMask, f64x8, mask64x8};

use super::{VectorFunction, WIDTH, fetch};
use crate::number::Float;

pub(super) struct Apply<'a, F> {
    pub(super) function: VectorFunction,
    pub(super) inputs: [&'a [F]; 2],
    pub(super) outputs: [&'a mut [F]; 2],
    pub(super) soon: *const F,
}

impl<F: Float> Apply<'_, F> {
    pub(super) fn scalar_at(&mut self, index: usize) {
        let second: f64 = self.inputs[1].get(index).map_or(0.0, |second| second.to_f64());
        let values: [f64; 2] = self.function.scalar(self.inputs[0][index].to_f64(), second);
        for (output, value) in self.outputs.iter_mut().zip(values) {
            if let Some(cell) = output.get_mut(index) {
                *cell = F::from_f64(value);
            }
        }
    }

    /// Runs `reduce` and `finish` on all lanes, then the scalar function on those that are not `within`
    /// their range.
    ///
    /// `finish` runs some vectors behind `reduce`. Two short chains of dependent operations overlap far better in the processor
    /// than one long one, and a division in one hides behind the polynomial in the other.
    #[inline(always)]
    pub(super) fn each<S: Simd, const INPUTS: usize, const PARTS: usize, const OUTPUTS: usize>(
        &mut self,
        simd: S,
        within: impl Fn([f64x8<S>; INPUTS]) -> mask64x8<S> + Copy,
        reduce: impl Fn([f64x8<S>; INPUTS]) -> [f64x8<S>; PARTS] + Copy,
        finish: impl Fn([f64x8<S>; PARTS]) -> [f64x8<S>; OUTPUTS] + Copy,
    ) {
        const LAG: usize = 8;
        let inputs: [&[[F; WIDTH]]; 2] = self.inputs.map(|input| input.as_chunks().0);
        let soon: *const [F; WIDTH] = self.soon.cast();
        let [first, second] = &mut self.outputs;
        let outputs: [&mut [[F; WIDTH]]; 2] = [first.as_chunks_mut().0, second.as_chunks_mut().0];
        // A function of its own for each kernel keeps register allocation, and compile time, local.
        let all_within: bool = simd.vectorize(
            #[inline(always)]
            move || {
                let mut all_within: mask64x8<S> = mask64x8::splat(simd, true);
                let mut reduced: [MaybeUninit<[f64x8<S>; PARTS]>; 2 * LAG] = [MaybeUninit::uninit(); 2 * LAG];
                let len: usize = inputs[0].len();
                for chunk in 0..len + len.min(LAG) {
                    if chunk < len {
                        let arguments: [f64x8<S>; INPUTS] = load(simd, inputs, chunk);
                        all_within &= within(arguments);
                        reduced[chunk % (2 * LAG)].write(reduce(arguments));
                    }
                    if let Some(chunk) = chunk.checked_sub(len.min(LAG)) {
                        fetch::<false, _>(soon.wrapping_add(chunk));
                        // SAFETY: this chunk is below `len`, so an earlier round wrote its entry.
                        let values: [f64x8<S>; OUTPUTS] =
                            finish(unsafe { reduced[chunk % (2 * LAG)].assume_init() });
                        for output in 0..OUTPUTS {
                            outputs[output][chunk] = values[output].to_array().map(F::from_f64);
                        }
                    }
                }
                all_within.all_true()
            },
        );
        if all_within {
            return;
        }
        for chunk in 0..inputs[0].len() {
            let mut outside: u64 = (!within(load(simd, inputs, chunk))).to_bitmask();
            while outside != 0 {
                self.scalar_at(chunk * WIDTH + outside.trailing_zeros() as usize);
                outside &= outside - 1;
            }
        }
    }
}

#[inline(always)]
fn load<F: Float, S: Simd, const INPUTS: usize>(
    simd: S,
    inputs: [&[[F; WIDTH]]; 2],
    chunk: usize,
) -> [f64x8<S>; INPUTS] {
    let mut arguments: [f64x8<S>; INPUTS] = [f64x8::splat(simd, 0.0); INPUTS];
    for input in 0..INPUTS {
        arguments[input] = f64x8::load_array(simd, inputs[input][chunk].map(F::to_f64));
    }
    arguments
}
