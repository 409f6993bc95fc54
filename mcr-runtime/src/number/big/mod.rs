//! Numbers of any precision, on MPFR.

mod float;
mod interval;

pub use float::BigFloat;
pub use interval::BigInterval;
use num_bigint::{BigInt, Sign};
use num_rational::BigRational;
use rug::integer::Order;
use rug::{Float, Integer, Rational};

use super::interval::decimal::written;

/// The precision of a number made from a plain one: the least at which every `i64` and double is exact.
const PLAIN_BITS: u32 = 64;

pub(crate) fn integer(whole: &BigInt) -> Integer {
    let (sign, digits) = whole.to_u64_digits();
    Integer::from_digits(&digits, Order::Lsf) * if sign == Sign::Minus { -1 } else { 1 }
}

pub(crate) fn rational(value: &BigRational) -> Rational {
    Rational::from((integer(value.numer()), integer(value.denom())))
}

pub(crate) fn big_int(whole: &Integer) -> BigInt {
    BigInt::new(if *whole < 0 { Sign::Minus } else { Sign::Plus }, whole.to_digits(Order::Lsf))
}

pub(crate) fn big_rational(value: &Rational) -> BigRational {
    BigRational::new_raw(big_int(value.numer()), big_int(value.denom()))
}

/// `value` in decimal. Without a count of `digits`, it has enough to be read back as the same number.
fn decimal(value: &Float, digits: Option<usize>, round: rug::float::Round) -> String {
    match value.to_sign_string_exp_round(10, digits.map(|digits| digits.max(1)), round) {
        (negative, digits, Some(exponent)) => written(negative, &digits, i64::from(exponent) - 1),
        _ => value.to_f64().to_string(),
    }
}
