//! The factorial, which is defined for whole numbers from zero.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive};

use super::forms::{in_doubles, on_reals};
use crate::enclosure::endpoint::outward;
use crate::enclosure::monotonic::NOT_NEGATIVE;
use crate::number::Fault;

define! {
    Factorial [x] {
        float = in_doubles(|x| if x >= 0.0 && x.floor() == x { nearest(x) } else { f64::NAN }, x);
        complex = on_reals(Self, [x]);
        fraction(most_bits) = exactly(x, most_bits);
        bound(round) = outward(nearest(x), usize::from(x > 22.0), round);
        big(to) = big_factorial(x, to);
        interval = x.within(NOT_NEGATIVE).whole_part().rising(Self).continuous_if(x.is_point());
    }
}

#[inline]
fn nearest(whole: f64) -> f64 {
    FACTORIALS.get(whole as usize).copied().unwrap_or(f64::INFINITY)
}

/// Every factorial that fits a double. The product runs in 120 bits, so its 170 truncations
/// stay 59 bits below the one rounding to a double.
static FACTORIALS: [f64; 171] = {
    let mut table: [f64; 171] = [1.0; 171];
    let (mut mantissa, mut scale): (u128, f64) = (1, 1.0);
    let mut n: usize = 1;
    while n < table.len() {
        mantissa *= n as u128;
        while mantissa >> 120 != 0 {
            mantissa >>= 1;
            scale *= 2.0;
        }
        table[n] = mantissa as f64 * scale;
        n += 1;
    }
    table
};

fn exactly(x: &BigRational, most_bits: u64) -> Result<BigRational, Fault> {
    if !x.is_integer() || x.is_negative() {
        return Err(Fault::Undefined);
    }
    let fits = |&n: &u64| n.saturating_mul(n.max(1).ilog2().into()) <= most_bits;
    Ok(product(1, x.numer().to_u64().filter(fits).ok_or(Fault::TooLong)?).into())
}

/// `first`·…·`last`, in halves, so that the long multiplications are of equal lengths.
fn product(first: u64, last: u64) -> BigInt {
    match last.saturating_sub(first) {
        ..16 => (first..=last).product(),
        span => product(first, first + span / 2) * product(first + span / 2 + 1, last),
    }
}

/// Γ(x + 1), which MPFR works out without forming the whole product.
#[cfg(feature = "mpfr")]
fn big_factorial(x: &rug::Float, to: crate::enclosure::Target) -> rug::Float {
    /// The largest number whose factorial is within MPFR's default range of exponents is below this.
    const REACH: f64 = 5e7;
    // The bound of an interval is whole or infinite.
    let is_defined: bool = to.round != rug::float::Round::Nearest || x.is_integer() && *x >= 0;
    to.of(
        rug::Float::with_val(64, if is_defined { x.to_f64().min(REACH) + 1.0 } else { f64::NAN }).gamma_ref()
    )
}
