//! Powers and roots of fractions, where their values are fractions.

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Pow, Signed, ToPrimitive, Zero};

/// Why a value is no number of a grid's type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "the others are what their names say")]
pub enum Fault {
    Overflow,
    NotWhole,
    NotRational,
    Undefined,
    TooLong,
    /// The fast arithmetic cannot vouch for it.
    Doubt,
}

pub(crate) fn bits(value: &BigRational) -> u64 {
    value.numer().bits().max(value.denom().bits())
}

pub(crate) fn power(
    base: &BigRational,
    exponent: &BigRational,
    most_bits: u64,
) -> Result<BigRational, Fault> {
    if (base.is_zero() && exponent.is_negative()) || (base.is_negative() && !exponent.is_integer()) {
        return Err(Fault::Undefined);
    }
    if exponent.is_zero() {
        return Ok(BigRational::one());
    }
    if base.is_zero() || base.abs().is_one() {
        return Ok(if exponent.numer().is_even() { base.abs() } else { base.clone() });
    }
    let base: BigRational = BigRational::new_raw(
        exact_root(base.numer(), exponent.denom())?,
        exact_root(base.denom(), exponent.denom())?,
    );
    let count: u64 = exponent
        .numer()
        .magnitude()
        .to_u64()
        .filter(|count| count.saturating_mul(bits(&base)) <= most_bits)
        .ok_or(Fault::TooLong)?;
    let size: BigRational =
        BigRational::new_raw(Pow::pow(base.numer(), count), Pow::pow(base.denom(), count));
    Ok(if exponent.is_negative() { size.recip() } else { size })
}

/// The whole root of `value`, which is positive unless `degree` is 1.
fn exact_root(value: &BigInt, degree: &BigInt) -> Result<BigInt, Fault> {
    if degree.is_one() || value.is_one() {
        return Ok(value.clone());
    }
    let degree: u32 =
        degree.to_u32().filter(|&degree| u64::from(degree) < value.bits()).ok_or(Fault::NotRational)?;
    Some(value.nth_root(degree)).filter(|root| Pow::pow(root, degree) == *value).ok_or(Fault::NotRational)
}

pub(crate) fn root(x: &BigRational, degree: &BigRational, most_bits: u64) -> Result<BigRational, Fault> {
    match (x.is_negative(), degree.is_integer() && degree.numer().is_odd()) {
        _ if degree.is_zero() => Err(Fault::Undefined),
        (true, true) => power(&-x, &degree.recip(), most_bits).map(|size| -size),
        (true, false) => Err(Fault::Undefined),
        (false, _) => power(x, &degree.recip(), most_bits),
    }
}
