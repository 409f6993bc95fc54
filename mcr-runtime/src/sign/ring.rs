//! The ring program, on any exact arithmetic.

use num_bigint::{BigInt, BigUint};
use num_traits::Zero;

use super::operand::Operands;
use super::predicate::with_room;
use super::stack::{Number, Stack};
use super::{Function, Predicate, Sign, SignError, Step};
use crate::number::Dyadic;

/// Exact `+ − ×`. An operation gives `None` if it runs out of room.
pub(super) trait Arithmetic {
    type Number: Clone;

    /// ±m·2ᵉ, where m has these words from the lowest.
    fn number(&mut self, is_negative: bool, words: &[u64], exponent: i64) -> Option<Self::Number>;
    fn sum(&mut self, a: &Self::Number, b: &Self::Number) -> Option<Self::Number>;
    fn product(&mut self, a: &Self::Number, b: &Self::Number) -> Option<Self::Number>;
    fn negated(a: &Self::Number) -> Self::Number;
    fn sign(a: &Self::Number) -> Sign;
}

/// `None` if the numbers do not fit. Most do in the small room, which takes less time to clear.
pub(super) fn on_stack(predicate: &Predicate, operands: Operands<'_>) -> Option<Result<Sign, SignError>> {
    #[inline(never)]
    fn within<const WORDS: usize>(
        predicate: &Predicate,
        operands: Operands<'_>,
        results: &mut [Number],
    ) -> Option<Result<Sign, SignError>> {
        run(&mut Stack::new(&mut [0; WORDS]), predicate, operands, results)
    }
    with_room(predicate.ring.len(), |results| {
        within::<384>(predicate, operands, results).or_else(|| within::<4_096>(predicate, operands, results))
    })
}

pub(super) fn on_heap(predicate: &Predicate, operands: Operands<'_>) -> Result<Sign, SignError> {
    run(&mut Heap, predicate, operands, &mut vec![Dyadic::zero(); predicate.ring.len()])
        .expect("the heap has room, and a ring program has only ring operations")
}

fn run<A: Arithmetic>(
    arithmetic: &mut A,
    predicate: &Predicate,
    operands: Operands<'_>,
    results: &mut [A::Number],
) -> Option<Result<Sign, SignError>> {
    for (place, &step) in predicate.ring.iter().enumerate() {
        let at = |step: u16| &results[usize::from(step)];
        results[place] = match step {
            Step::Operand(index) => {
                let (is_negative, size, exponent) = operands.parts(index.into())?;
                arithmetic.number(is_negative, &[size as u64, (size >> 64) as u64], exponent)?
            }
            Step::Constant(index) => {
                let (is_negative, words) = predicate.wholes[usize::from(index)];
                arithmetic.number(is_negative, words, 0)?
            }
            Step::Add(a, b) => arithmetic.sum(at(a), at(b))?,
            Step::Sub(a, b) => arithmetic.sum(at(a), &A::negated(at(b)))?,
            Step::Mul(a, b) => arithmetic.product(at(a), at(b))?,
            Step::Neg(a) => A::negated(at(a)),
            Step::Call(Function::Sign, a, _) => {
                arithmetic.number(A::sign(at(a)).is_negative(), &[u64::from(!A::sign(at(a)).is_zero())], 0)?
            }
            Step::Select(sign, yes, no) => at(if A::sign(at(sign)).is_negative() { yes } else { no }).clone(),
            _ => return None,
        };
    }
    let sign = |step: u16| A::sign(&results[usize::from(step)]);
    let fault = predicate.checks.iter().find_map(|check| match (check.is_divisor, sign(check.step)) {
        (true, Sign::Zero) => Some(SignError::ZeroDivisor { operand: check.text.into() }),
        (false, Sign::Negative) => Some(SignError::NegativeRadicand { operand: check.text.into() }),
        _ => None,
    });
    Some(fault.map_or(Ok(sign(predicate.result)), Err))
}

struct Heap;

impl Arithmetic for Heap {
    type Number = Dyadic;

    fn number(&mut self, is_negative: bool, words: &[u64], exponent: i64) -> Option<Dyadic> {
        let size: BigInt =
            BigUint::new(words.iter().flat_map(|&word| [word as u32, (word >> 32) as u32]).collect()).into();
        Some(Dyadic::new(if is_negative { -size } else { size }, exponent))
    }

    fn sum(&mut self, a: &Dyadic, b: &Dyadic) -> Option<Dyadic> {
        Some(a + b)
    }

    fn product(&mut self, a: &Dyadic, b: &Dyadic) -> Option<Dyadic> {
        Some(a * b)
    }

    fn negated(a: &Dyadic) -> Dyadic {
        -a
    }

    fn sign(a: &Dyadic) -> Sign {
        a.mantissa().sign().cmp(&num_bigint::Sign::NoSign).into()
    }
}
