//! Big floats from enclosures, whose precision rises until they are narrow enough.

use rug::Float;
use rug::float::Round;

use crate::enclosure::{Enclosure, Target};
use crate::number::{BigFloat, BigInterval, Definition};

/// A recurrence of the largest order loses fewer bits than this.
const MOST_LOST: u32 = 1 << 15;

/// The value that `enclose` holds when it works with the bits that it is given. A bound is sure, and the nearest float errs by under 0.501 ulp.
pub(super) fn narrowed(to: Target, enclose: impl Fn(u32) -> Enclosure<Float>) -> Float {
    let mut guard: u32 = 32;
    loop {
        let value: Enclosure<Float> = enclose(to.bits + guard);
        let (lower, upper): (&Float, &Float) = (&value.lower, &value.upper);
        let is_narrow: bool = value.is_bounded() && value.width() << (to.bits + 10) <= *lower.as_abs();
        // No precision mends an overflow or an underflow.
        let is_out_of_range = |end: &Float| end.get_exp().is_some_and(|exponent| exponent.abs() > 1 << 29);
        let is_last: bool = guard > MOST_LOST + 2 * to.bits || !value.is_bounded() && guard > 64 + to.bits;
        if !(is_narrow || is_last || value.is_empty() || is_out_of_range(lower) || is_out_of_range(upper)) {
            guard *= 4;
            continue;
        }
        return match to.round {
            Round::Down if !value.is_empty() => to.of(lower),
            Round::Up if !value.is_empty() => to.of(upper),
            _ => to.of(Float::with_val(to.bits + guard, lower + upper) >> 1u32),
        };
    }
}

/// The interval of `bits` bits around a bound. An infinite one stands for all numbers past the largest float.
pub(super) fn around(bound: &Float, bits: u32) -> Enclosure<Float> {
    let mut finite: Float = Float::with_val(bits.max(bound.prec()), bound);
    if bound.is_infinite() {
        finite.next_toward(&Float::new(2));
    }
    let (lower, upper): (Float, Float) = (finite.clone().min(bound), finite.max(bound));
    Enclosure::checked(lower, upper, bits.max(bound.prec())).unwrap_or_else(|_| Enclosure::undefined(bits))
}

/// `D` at the highest precision among `arguments`.
pub(super) fn middle<D: Definition<N>, const N: usize>(arguments: [&BigFloat; N]) -> BigFloat {
    let bits: u32 = arguments.iter().map(|argument| argument.precision()).fold(0, u32::max);
    BigFloat(narrowed(Target { bits, round: Round::Nearest }, |bits| {
        D::big_interval(arguments.map(|argument| BigInterval(around(&argument.0, bits))).each_ref()).0
    }))
}
