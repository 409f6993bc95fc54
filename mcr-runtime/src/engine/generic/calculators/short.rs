//! Products and copies of floats of two limbs, inline. MPFR's own calls spend most of their time outside the arithmetic.
//!
//! Both round to nearest. A product breaks a tie away from zero, and a copy leaves it to MPFR.

use gmp_mpfr_sys::gmp::limb_t;
use gmp_mpfr_sys::mpfr::{exp_t, mpfr_t};
use rug::{Assign, Float};

use crate::sign::stack;

/// Far inside MPFR's default range, which neither we nor `rug` narrow for longer than a call.
/// Zero, NaN and the infinities have exponents near the least `exp_t`.
const LARGEST_EXPONENT: exp_t = 1 << 24;

/// ±`mantissa`·2^(`exponent` − 128), with the mantissa's top bit set.
struct Parts {
    sign: i32,
    exponent: exp_t,
    mantissa: u128,
}

/// Whether it has two limbs of 64 bits, and a bit to spare in them.
#[inline(always)]
fn is_short(value: &Float) -> bool {
    size_of::<limb_t>() == 8 && (65..128).contains(&value.prec())
}

#[inline(always)]
fn read(value: &Float) -> Option<Parts> {
    // SAFETY: the pointer is to the float's own fields, which are borrowed.
    let mpfr_t { sign, exp: exponent, d: limbs, .. } = unsafe { *value.as_raw() };
    (is_short(value) && (-LARGEST_EXPONENT..LARGEST_EXPONENT).contains(&exponent)).then(|| {
        // SAFETY: by its precision it has two limbs of 64 bits, and by its exponent it is a regular number, so they are set.
        let [low, high]: [u64; 2] = unsafe { limbs.cast().read() };
        Parts { sign, exponent, mantissa: u128::from(high) << 64 | u128::from(low) }
    })
}

/// Rounds `parts` into `target`, if that is short. Bits that the mantissa has already lost cannot change the result.
#[inline(always)]
fn write(target: &mut Float, Parts { sign, exponent, mantissa }: Parts) -> Option<()> {
    let half: u128 = is_short(target).then(|| u128::from(1u64 << (127 - target.prec())))?;
    let (sum, carries): (u128, bool) = mantissa.overflowing_add(half);
    let rounded: u128 = if carries { 1 << 127 } else { sum & !(2 * half - 1) };
    // SAFETY: the target has two limbs of 64 bits, and is borrowed alone. It stays a valid float, as MPFR's manual defines one
    // under "Internals": its top bit is set, the bits past its precision are clear, its sign is ±1 and its exponent is in range.
    unsafe {
        let raw: &mut mpfr_t = &mut *target.as_raw_mut();
        raw.d.cast().write([rounded as u64, (rounded >> 64) as u64]);
        (raw.sign, raw.exp) = (sign, exponent + exp_t::from(carries));
    }
    Some(())
}

#[inline(always)]
fn product(a: Parts, b: Parts) -> Parts {
    let [a_words, b_words] = [a.mantissa, b.mantissa].map(|whole| [whole as u64, (whole >> 64) as u64]);
    let mut words: [u64; 4] = [0; 4];
    stack::multiply(&a_words, &b_words, &mut words);
    let top: u128 = u128::from(words[3]) << 64 | u128::from(words[2]);
    let is_low: bool = top >> 127 == 0;
    Parts {
        sign: a.sign * b.sign,
        exponent: a.exponent + b.exponent - exp_t::from(is_low),
        mantissa: if is_low { top << 1 | u128::from(words[1] >> 63) } else { top },
    }
}

/// `target` ← `a`·`b`
#[inline(always)]
pub(super) fn multiply(target: &mut Float, a: &Float, b: &Float) {
    if read(a).zip(read(b)).and_then(|(a, b)| write(target, product(a, b))).is_none() {
        target.assign(a * b);
    }
}

/// `target` ← `source`
#[inline(always)]
pub(super) fn copy(target: &mut Float, source: &Float) {
    let precision: u32 = target.prec();
    if read(source)
        .filter(|parts| parts.mantissa.trailing_zeros() + precision != 127)
        .and_then(|parts| write(target, parts))
        .is_none()
    {
        target.assign(source);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_round_to_nearest() {
        let mut rng = fastrand::Rng::with_seed(5);
        let mut draw = || {
            let mantissa = [rng.u128(..), u128::MAX << rng.u8(..128), 1 << rng.u8(..128), 0][rng.usize(..4)];
            (Float::with_val(rng.u32(60..132), mantissa) << rng.i32(-300..300)) * [1, -1][rng.usize(..2)]
        };
        for _ in 0..100_000 {
            let (a, b, mut ours): (Float, Float, Float) = (draw(), draw(), draw());
            let check = |ours: &Float, exact: Float| {
                let distance = |value: &Float| Float::with_val(300, value - &exact).abs();
                assert_eq!(distance(ours), distance(&Float::with_val(ours.prec(), &exact)), "{a}, {b}");
                assert_eq!(*ours, Float::with_val(ours.prec(), Float::with_val(300, ours)));
            };
            multiply(&mut ours, &a, &b);
            check(&ours, Float::with_val(300, &a * &b));
            copy(&mut ours, &a);
            assert_eq!(ours, Float::with_val(ours.prec(), &a));
        }
    }
}
