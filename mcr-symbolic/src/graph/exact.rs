//! Operators on exact constants.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::{Function, Operator};
use crate::limits::CONSTANT_BITS;

/// The largest factorial that is worked out, which keeps it within [`CONSTANT_BITS`].
const LARGEST_FACTORIAL: u32 = 900;

/// The exact value of `operator` on `operands`, if it is defined, rational and not too long.
pub fn fold(operator: Operator, operands: &[&BigRational]) -> Option<BigRational> {
    let value: BigRational = match (operator, operands) {
        (Operator::Add, &[a, b]) => a + b,
        (Operator::Sub, &[a, b]) => a - b,
        (Operator::Mul, &[a, b]) => a * b,
        (Operator::Div, &[a, b]) if !b.is_zero() => a / b,
        (Operator::Neg, &[a]) => -a,
        (Operator::Pow, &[base, exponent]) => power(base, exponent)?,
        (Operator::Call(Function::Min), &[a, b]) => a.min(b).clone(),
        (Operator::Call(Function::Max), &[a, b]) => a.max(b).clone(),
        (Operator::Call(Function::Mod), &[a, b]) if !b.is_zero() => a - b * (a / b).floor(),
        (Operator::Call(function), &[x]) => call(function, x)?,
        _ => return None,
    };
    (bits(&value) <= CONSTANT_BITS).then_some(value)
}

/// The length of a number's numerator or denominator, whichever is longer.
pub(crate) fn bits(value: &BigRational) -> u64 {
    value.numer().bits().max(value.denom().bits())
}

/// `value`, if a double holds it exactly.
pub fn as_double(value: &BigRational) -> Option<f64> {
    let odd_bits = |part: &BigInt| part.bits() - part.trailing_zeros().unwrap_or(0);
    if odd_bits(value.denom()) > 1 || odd_bits(value.numer()) > f64::MANTISSA_DIGITS.into() {
        return None;
    }
    value.to_f64().filter(|&double| {
        (double.is_normal() && double.abs() > f64::MIN_POSITIVE)
            || BigRational::from_float(double).as_ref() == Some(value)
    })
}

fn power(base: &BigRational, exponent: &BigRational) -> Option<BigRational> {
    if base.is_one() {
        return Some(BigRational::one());
    }
    let whole: i32 = exponent.is_integer().then(|| exponent.numer().to_i32())??;
    let fits: bool = bits(base) * u64::from(whole.unsigned_abs()) <= 2 * CONSTANT_BITS;
    (fits && (whole >= 0 || !base.is_zero()) && whole != i32::MIN).then(|| base.pow(whole))
}

fn call(function: Function, x: &BigRational) -> Option<BigRational> {
    use Function::{Abs, Ceil, Exp2, Factorial, Floor, Gamma, Round, Sign, Sqrt, Trunc};
    let whole = |value: i8| BigRational::from_integer(value.into());
    if let Some((_, value)) = function.exact_point().filter(|&(at, _)| x.is_integer() && *x == whole(at)) {
        return Some(whole(value));
    }
    Some(match function {
        Exp2 => power(&BigRational::from_integer(2.into()), x)?,
        Sqrt if !x.is_negative() => {
            Some(BigRational::new(x.numer().sqrt(), x.denom().sqrt())).filter(|root| root * root == *x)?
        }
        Abs => x.abs(),
        Sign => x.signum(),
        Floor => x.floor(),
        Ceil => x.ceil(),
        Round => x.round(),
        Trunc => x.trunc(),
        Gamma => call(Factorial, &(x - whole(1)))?,
        Factorial if x.is_integer() => {
            let n: u32 = x.numer().to_u32().filter(|&n| n <= LARGEST_FACTORIAL)?;
            BigRational::from_integer((1..=n).map(BigInt::from).product())
        }
        _ => return None,
    })
}
