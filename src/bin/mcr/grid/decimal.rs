//! Floats as `{:?}` writes them, in a fraction of its time.
//!
//! `zmij` finds the same shortest digits, except at a tie. Its layout differs in the exponent, and in when it uses one.

use std::fmt::{Debug, Write};
use std::ops::Range;

/// The powers of ten that `{:?}` writes with no exponent.
const PLAIN: Range<i32> = -4..16;

pub fn push<F: zmij::Float + Into<f64> + Debug>(text: &mut String, value: F) {
    let mut buffer: zmij::Buffer = zmij::Buffer::new();
    let short: &str = buffer.format(value);
    let lowest: i32 = lowest_bit(value.into());
    // Most values are of a size that has no exponent, and 17 digits of those end too soon to be a tie.
    if lowest < -20 && (1e-3..1e12).contains(&value.into().abs()) {
        return text.push_str(short);
    }
    // An exponent has at most a sign and three digits.
    let marker: Option<usize> =
        (short.len().saturating_sub(5)..short.len()).find(|&at| short.as_bytes()[at] == b'e');
    let digits: &str = marker.map_or(short, |at| &short[..at]);
    let exponent: Option<i32> = marker.and_then(|at| short[at + 1..].parse().ok());
    let decimals: usize = digits.bytes().position(|byte| byte == b'.').map_or(0, |at| digits.len() - at - 1);
    // Halfway between two multiples of 10ᵏ, `zmij` takes the even one and `{:?}` the larger. Such a value is an odd
    // number times 5ᵏ·2ᵏ⁻¹, so its lowest set bit is k − 1.
    let may_be_tie: bool = lowest == exponent.unwrap_or(0) - decimals as i32 - 1;
    if may_be_tie || exponent.is_some_and(|exponent| PLAIN.contains(&exponent)) {
        // A string takes any text.
        let _ = write!(text, "{value:?}");
    } else if let Some(exponent) = exponent {
        text.push_str(digits);
        push_exponent(text, exponent);
    } else if let Some(fraction) = digits.strip_prefix('-').unwrap_or(digits).strip_prefix("0.0000") {
        let significant: &str = fraction.trim_start_matches('0');
        let (first, rest): (&str, &str) = significant.split_at(1);
        let sign: &str = if digits.starts_with('-') { "-" } else { "" };
        text.extend([sign, first, if rest.is_empty() { "" } else { "." }, rest]);
        push_exponent(text, significant.len() as i32 - 1 - decimals as i32);
    } else {
        text.push_str(digits);
    }
}

fn push_exponent(text: &mut String, exponent: i32) {
    text.push('e');
    text.push_str(itoa::Buffer::new().format(exponent));
}

/// The power of two of the lowest set bit of a normal double. A subnormal has hundreds of digits, and is no tie.
fn lowest_bit(value: f64) -> i32 {
    let bits: u64 = value.to_bits();
    (bits >> 52 & 0x7ff) as i32 - 1075 + (bits | 1 << 52).trailing_zeros() as i32
}
