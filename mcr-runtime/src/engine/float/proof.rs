//! Shows, by interval arithmetic, that a variant's checks hold at every point of a tile, which then runs without them.
//!
//! It bounds the very floats that the checks would see, from the least and the greatest entry of each table. So a proof changes no bit of the result.
//! Rounding is monotonic, so an operation at the ends of its operands' ranges, rounded as the grid rounds it, gives the ends of its own.

use std::f64::consts::PI;

use mcr_core::function::Function::{Atan2, BesselJ, Cos, Cosh, Cospi, Exp, Ln, Sech, Sin, Sinc, Sinpi};
use mcr_core::function::Property::{Falling, Rising};
use mcr_core::plan::float::{Instruction, ProofStep, VectorCall};
use mcr_core::program::Comparison::{AtMost, Equal, Less};

use super::GridFloat;
use crate::function::twofold::{EXP_REACH, WAVE_REACH};
use crate::function::vector::scalar;

/// A function's range is widened by this share, which is far more than any vector function or chain errs by.
const SLACK: f64 = 1.0 / 512.0;

/// The least and the greatest of some finite numbers. `None` stands for any floats at all.
pub(super) type Span = Option<[f64; 2]>;

/// The span of `numbers`.
pub(super) fn span_of(numbers: impl IntoIterator<Item = f64>) -> Span {
    let (mut least, mut greatest, mut is_finite): (f64, f64, bool) = (f64::INFINITY, f64::NEG_INFINITY, true);
    for number in numbers {
        least = if number < least { number } else { least };
        greatest = if number > greatest { number } else { greatest };
        is_finite &= number.is_finite();
    }
    is_finite.then_some([least, greatest])
}

/// The same for a table, on several lanes. A product with zero is NaN unless its other factor is finite.
pub(super) fn span_of_table<F: GridFloat>(entries: &[F]) -> Span {
    let (chunks, rest) = entries.as_chunks::<4>();
    let (mut least, mut greatest, mut zeros) = ([f64::INFINITY; 4], [f64::NEG_INFINITY; 4], [0.0; 4]);
    for chunk in chunks {
        for (lane, number) in chunk.map(F::to_f64).into_iter().enumerate() {
            least[lane] = if least[lane] < number { least[lane] } else { number };
            greatest[lane] = if greatest[lane] > number { greatest[lane] } else { number };
            zeros[lane] += 0.0 * number;
        }
    }
    let ends = least.into_iter().chain(greatest).filter(|_| !chunks.is_empty());
    span_of(zeros).and(span_of(ends.chain(rest.iter().map(|entry| entry.to_f64()))))
}

/// Whether the last of `steps` is true throughout. `leaf` gives the spans of the inputs, the constants and the points.
pub(super) fn holds<F: GridFloat>(steps: &[ProofStep], leaf: impl Fn(ProofStep) -> Span) -> bool {
    let mut spans: Vec<Span> = Vec::with_capacity(steps.len());
    for &step in steps {
        let span: Span = match step {
            ProofStep::Input(_) | ProofStep::Constant(_) | ProofStep::Points => leaf(step),
            ProofStep::Wave => Some([-1.0, 1.0]),
            ProofStep::Unknown => None,
            ProofStep::Apply(Instruction::Vector(function), [first, second, _]) => {
                call::<F>(function, [spans[first], spans[second]])
            }
            ProofStep::Apply(instruction, operands) => {
                operate::<F>(instruction, operands.map(|operand| spans[operand]), operands[0] == operands[1])
            }
            ProofStep::Rest(first) => spans[first]
                .map(|first| widened::<F>([-1e-6, 1e-6].map(|share| share * sizes(first)[1]), SLACK)),
        };
        spans.push(span.and_then(|ends| span_of(ends.map(|end| F::from_f64(end).to_f64()))));
    }
    spans.last().is_some_and(|&check| check == Some([1.0, 1.0]))
}

fn sizes([low, high]: [f64; 2]) -> [f64; 2] {
    [low.max(-high).max(0.0), high.max(-low)]
}

/// The span of a function that is monotonic in each of two operands.
fn corners(first: [f64; 2], second: [f64; 2], function: impl Fn(f64, f64) -> f64) -> Span {
    span_of(first.into_iter().flat_map(|a| second.map(|b| function(a, b))))
}

/// With `are_same`, the first two operands are one value.
fn operate<F: GridFloat>(instruction: Instruction, [a, b, c]: [Span; 3], are_same: bool) -> Span {
    use Instruction::*;
    let truth = |always: Option<bool>, ever: Option<bool>| {
        Some([always.unwrap_or(false), ever.unwrap_or(true)].map(f64::from))
    };
    let both: Option<([f64; 2], [f64; 2])> = a.zip(b);
    match instruction {
        Compare(Less) => truth(both.map(|(a, b)| a[1] < b[0]), both.map(|(a, b)| a[0] < b[1])),
        Compare(AtMost) => truth(both.map(|(a, b)| a[1] <= b[0]), both.map(|(a, b)| a[0] <= b[1])),
        Compare(Equal) if are_same => truth(a.map(|_| true), None),
        Compare(Equal) => truth(None, both.map(|(a, b)| a[0] <= b[1] && b[0] <= a[1])),
        Not => span_of(a?.map(|end| 1.0 - end)),
        Select => match a? {
            [1.0, _] => b,
            [_, 0.0] => c,
            _ => span_of(b?.into_iter().chain(c?)),
        },
        Neg => span_of(a?.map(|end| -end)),
        Abs => Some(sizes(a?)),
        Sqrt => span_of(a?.map(f64::sqrt)),
        InverseRoot => Some(widened::<F>(span_of(a?.map(|end| end.sqrt().recip()))?, 1e-6)),
        Floor => Some(a?.map(f64::floor)),
        Ceil => Some(a?.map(f64::ceil)),
        InverseBound => {
            let [least, greatest] = sizes(a?);
            span_of([0.99 / greatest.max(1e-37), 1.13 / least.min(1e37)])
        }
        Add => corners(a?, b?, |a, b| a + b),
        Sub => corners(a?, b?, |a, b| a - b),
        Mul | And if are_same => Some(sizes(a?).map(|size| size * size)),
        Mul | And => corners(a?, b?, |a, b| a * b),
        // It may be fused or not, so the product is widened by its rounding, and must not overflow.
        MulAdd | Fused => {
            let product: [f64; 2] = widened::<F>(operate::<F>(Mul, [a, b, c], are_same)?, 1e-6);
            span_of(product.map(|end| F::from_f64(end).to_f64())).and(corners(product, c?, |a, b| a + b))
        }
        Div | Quotient if sizes(b?)[0] > 0.0 => corners(a?, b?, |a, b| a / b),
        Min => corners(a?, b?, f64::min),
        Max | Or => corners(a?, b?, f64::max),
        _ => None,
    }
}

fn call<F: GridFloat>(function: VectorCall, [first, second]: [Span; 2]) -> Span {
    use VectorCall::*;
    let (x, y): ([f64; 2], [f64; 2]) = (first?, second?);
    let at = |x: f64, y: f64| scalar(function, [x, y, y])[0];
    let span: Span = match function {
        // A wave is within an eighth of its width squared of its chord.
        Of(Sin | Cos) => {
            let ([low, high], bow) = (span_of(x.map(|x| at(x, x)))?, (x[1] - x[0]).powi(2) / 8.0 + 1e-6);
            return Some([(low - bow).max(-1.0), (high + bow).min(1.0)]);
        }
        OfSum(_) | Of(Sinpi | Cospi | Sinc) => return Some([-1.0, 1.0]),
        High(Sin | Cos) | Low(Sin | Cos) => {
            return (sizes(x)[1] + sizes(y)[1] <= WAVE_REACH / 2.0).then_some([-1.0, 1.0]);
        }
        High(Exp) | Low(Exp) if sizes(x)[1] <= EXP_REACH => Some(x.map(f64::exp)),
        High(Ln) | Low(Ln) if 1e-37 < x[0] && x[1] < 1e37 => Some(x.map(f64::ln)),
        High(Atan2) | Low(Atan2) if sizes(x)[0] + sizes(y)[0] > 1e-37 && sizes(x)[1] + sizes(y)[1] < 1e37 => {
            Some([-PI, PI])
        }
        Of(Atan2) => Some([-PI, PI]),
        Of(BesselJ) if x[0] == x[1] && x[0].fract() == 0.0 && x[0].abs() < 1e3 => return Some([-1.0, 1.0]),
        Of(Cosh | Sech) => corners(sizes(x), y, at),
        Power | FixedPower if x[0] > 0.0 || x[0] == 0.0 && y[0] > 0.0 => corners(x, y, at),
        // Each is monotonic on an interval, and NaN or infinite outside it.
        Of(function) if function.is(Rising) || function.is(Falling) => span_of(x.map(|x| at(x, x))),
        Of(_) | SinCos | Power | FixedPower | High(_) | Low(_) => None,
    };
    Some(widened::<F>(span?, SLACK))
}

/// Widened by `share` of each end, and where that has underflowed, to zero or beyond the subnormal numbers. No end changes its sign.
fn widened<F: GridFloat>([low, high]: [f64; 2], share: f64) -> [f64; 2] {
    let tiny: f64 = if F::IS_SINGLE { 1e-37 } else { 1e-307 };
    let raised = |end: f64| match end.abs() < tiny {
        true => {
            if end < 0.0 || end == 0.0 && end.is_sign_negative() {
                0.0
            } else {
                2.0 * tiny
            }
        }
        false => end + end.abs() * share,
    };
    [-raised(-low), raised(high)]
}
