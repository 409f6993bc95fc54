//! The ring program, on any exact arithmetic.

use mcr_core::function::Function;
use mcr_core::program::{Op, Place, Step};
use num_bigint::{BigInt, BigUint};
use num_traits::Zero;

use super::operand::Operands;
use super::predicate::with_room;
use super::stack::{Number, Stack};
use super::{Predicate, Sign, SignError};
use crate::number::Dyadic;

/// Exact `+ − ×`. An operation gives `None` if it runs out of room.
pub(super) trait ExactRing {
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
    with_room(predicate.ring.steps.len(), |results| {
        within::<384>(predicate, operands, results).or_else(|| within::<4_096>(predicate, operands, results))
    })
}

pub(super) fn on_heap(predicate: &Predicate, operands: Operands<'_>) -> Result<Sign, SignError> {
    run(&mut Heap, predicate, operands, &mut vec![Dyadic::zero(); predicate.ring.steps.len()])
        .expect("the heap has room, and a ring program has only ring operations")
}

fn run<A: ExactRing>(
    arithmetic: &mut A,
    predicate: &Predicate,
    operands: Operands<'_>,
    results: &mut [A::Number],
) -> Option<Result<Sign, SignError>> {
    for (place, &Step(op, [a, b, c])) in predicate.ring.steps.iter().enumerate() {
        let at = |step: Place| &results[step as usize];
        results[place] = match op {
            Op::Parameter(index) => {
                let (is_negative, size, exponent) = operands.parts(index as usize)?;
                arithmetic.number(is_negative, &[size as u64, (size >> 64) as u64], exponent)?
            }
            Op::Constant(index) => {
                let (is_negative, words) = predicate.ring.constants[index as usize];
                arithmetic.number(is_negative, words, 0)?
            }
            Op::Add => arithmetic.sum(at(a), at(b))?,
            Op::Sub => arithmetic.sum(at(a), &A::negated(at(b)))?,
            Op::Mul => arithmetic.product(at(a), at(b))?,
            Op::Neg => A::negated(at(a)),
            Op::Call(Function::Sign) => {
                arithmetic.number(A::sign(at(a)).is_negative(), &[u64::from(!A::sign(at(a)).is_zero())], 0)?
            }
            Op::Select => at(if A::sign(at(a)).is_negative() { b } else { c }).clone(),
            _ => return None,
        };
    }
    let sign = |step: Place| A::sign(&results[step as usize]);
    let fault = predicate.checks.iter().zip(&*predicate.ring.results).find_map(|(check, &step)| {
        match (check.is_divisor, sign(step)) {
            (true, Sign::Zero) => Some(SignError::ZeroDivisor { operand: check.text.into() }),
            (false, Sign::Negative) => Some(SignError::NegativeRadicand { operand: check.text.into() }),
            _ => None,
        }
    });
    Some(fault.map_or(Ok(sign(predicate.ring.results[predicate.checks.len()])), Err))
}

struct Heap;

impl ExactRing for Heap {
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
