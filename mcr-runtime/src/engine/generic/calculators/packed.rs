//! A sum chain of big integers, run on limbs of one width in two's complement.
//!
//! An addition is then a few instructions, with no test of signs or lengths. Sums are right modulo the width, so
//! only the values that are read have to fit it.

use num_bigint::{BigInt, Sign};

/// Writes the chain's values to `targets`, of which there are `len`.
pub(super) fn run_sums<'a>(
    components: &[&BigInt],
    len: usize,
    targets: impl Iterator<Item = &'a mut BigInt>,
) {
    // Value n is Σ cⱼ·C(n, j), and C(n, j) ≤ nʲ. One more bit holds the sign.
    let step_bits: u64 = len.next_power_of_two().ilog2().into();
    let largest: u64 = components
        .iter()
        .zip(0..)
        .map(|(component, order)| component.bits() + order * step_bits)
        .max()
        .unwrap_or(0);
    let width: usize = (largest + u64::from(components.len().ilog2()) + 2).div_ceil(64) as usize;
    let mut limbs: Vec<u64> = vec![0; width * components.len()];
    for (row, component) in limbs.chunks_exact_mut(width).zip(components) {
        row.iter_mut().zip(component.iter_u64_digits()).for_each(|(limb, digit)| *limb = digit);
        if component.sign() == Sign::Minus {
            negate(row);
        }
    }
    // A width that is known at compile time unrolls the carries.
    match width {
        1 => run(&mut limbs, 1, targets),
        2 => run(&mut limbs, 2, targets),
        3 => run(&mut limbs, 3, targets),
        4 => run(&mut limbs, 4, targets),
        _ => run(&mut limbs, width, targets),
    }
}

#[inline(always)]
fn run<'a>(limbs: &mut [u64], width: usize, targets: impl Iterator<Item = &'a mut BigInt>) {
    let (mut size, mut halves): (Vec<u64>, Vec<u32>) = (vec![0; width], vec![0; 2 * width]);
    for target in targets {
        let is_negative: bool = limbs[width - 1] >> 63 == 1;
        size[..width].copy_from_slice(&limbs[..width]);
        if is_negative {
            negate(&mut size);
        }
        for (pair, &limb) in halves.as_chunks_mut().0.iter_mut().zip(&size[..width]) {
            *pair = [limb as u32, (limb >> 32) as u32];
        }
        target.assign_from_slice(if is_negative { Sign::Minus } else { Sign::Plus }, &halves);

        let (mut row, mut later) = limbs.split_at_mut(width);
        while let Some((next, rest)) = later.split_at_mut_checked(width) {
            let mut carry: u128 = 0;
            for (limb, &added) in row[..width].iter_mut().zip(&*next) {
                let sum: u128 = u128::from(*limb) + u128::from(added) + carry;
                (*limb, carry) = (sum as u64, sum >> 64);
            }
            (row, later) = (next, rest);
        }
    }
}

fn negate(limbs: &mut [u64]) {
    let mut carry: bool = true;
    for limb in limbs {
        (*limb, carry) = (!*limb).overflowing_add(carry.into());
    }
}
