//! `+ × ÷ √` on doubles, rounded down or up without a change of rounding mode.
//!
//! Each rounds to nearest, finds exactly which side of the true value that fell on, and moves by one ulp if
//! it is the wrong side.

use std::cmp::Ordering;

use super::Round;

/// |`value`| as m·2ᵉ, for finite `value`.
#[inline(always)]
fn parts(value: f64) -> (u64, i32) {
    let (bits, biased): (u64, i32) =
        (value.to_bits() & ((1 << 52) - 1), (value.to_bits() >> 52 & 0x7ff) as i32);
    (bits | u64::from(biased != 0) << 52, biased.max(1) - 1075)
}

/// Compares |a·b| with |c| exactly, for finite a, b and c that agree to within a rounding of one of them.
#[inline(always)]
fn compare_product(a: f64, b: f64, c: f64) -> Ordering {
    let ((a, a_exponent), (b, b_exponent), (c, c_exponent)) = (parts(a), parts(b), parts(c));
    let shift: i32 = c_exponent - a_exponent - b_exponent;
    if (a & b & c) >> 52 == 1 {
        // All are normal, so the shift is about 52 and the difference is under 2⁵⁴: its low bits are all of it.
        return (a.wrapping_mul(b).wrapping_sub(c << (shift & 63)) as i64).cmp(&0);
    }
    compare_scaled(u128::from(a) * u128::from(b), c.into(), shift)
}

/// Compares `left` with `right`·2^`shift`.
#[cold]
fn compare_scaled(left: u128, right: u128, shift: i32) -> Ordering {
    match u32::try_from(shift) {
        _ if left == 0 || right == 0 => left.cmp(&right),
        Err(_) => compare_scaled(right, left, -shift).reverse(),
        Ok(shift) if shift > right.leading_zeros() => Ordering::Less,
        Ok(shift) => left.cmp(&(right << shift)),
    }
}

/// Rounds a true value from its `nearest` double, and how its magnitude compares with that double's. The
/// sign of `nearest` must be the true value's, even if it is zero.
#[inline(always)]
fn directed(nearest: f64, magnitude: Ordering, round: Round) -> f64 {
    let away_from_zero: bool = nearest.is_sign_negative() == (round == Round::Down);
    let ulps: i64 = if away_from_zero { i64::from(magnitude.is_gt()) } else { -i64::from(magnitude.is_lt()) };
    f64::from_bits(nearest.to_bits().wrapping_add_signed(ulps))
}

/// For a result that is not finite, or has an operand that is not. Only an overflow is inexact.
#[cold]
fn unbounded(nearest: f64, a: f64, b: f64, round: Round) -> f64 {
    if a.is_finite() && b.is_finite() { directed(nearest, Ordering::Less, round) } else { nearest }
}

#[inline(always)]
pub(super) fn add(a: f64, b: f64, round: Round) -> f64 {
    let sum: f64 = a + b;
    if !sum.is_finite() {
        return unbounded(sum, a, b, round);
    }
    // Subtracting the operand of larger magnitude is exact, and shows on which side the sum fell. The other
    // difference rounds monotonically, so it never claims a side wrongly.
    let is_wrong: bool = match round {
        Round::Down => (sum - a > b) | (sum - b > a),
        Round::Up => (sum - a < b) | (sum - b < a),
    };
    // A sum that rounds is never zero.
    let outward: i64 = if sum.is_sign_negative() == (round == Round::Down) { 1 } else { -1 };
    f64::from_bits(sum.to_bits().wrapping_add_signed(outward * i64::from(is_wrong)))
}

#[inline(always)]
pub(super) fn mul(a: f64, b: f64, round: Round) -> f64 {
    let product: f64 = a * b;
    if product.is_finite() {
        directed(product, compare_product(a, b, product), round)
    } else {
        unbounded(product, a, b, round)
    }
}

/// For `b` that is not zero.
#[inline(always)]
pub(super) fn div(a: f64, b: f64, round: Round) -> f64 {
    let quotient: f64 = a / b;
    if quotient.is_finite() & b.is_finite() {
        directed(quotient, compare_product(quotient, b, a).reverse(), round)
    } else {
        unbounded(quotient, a, b, round)
    }
}

pub(super) fn sqrt(a: f64, round: Round) -> f64 {
    let root: f64 = a.sqrt();
    if root.is_finite() { directed(root, compare_product(root, root, a).reverse(), round) } else { root }
}
