//! One node on intervals.

use std::cmp::Ordering;

use mcr_core::function::Function;
use rug::float::{Constant, Round};
use rug::{Float, Rational};

use super::node::{Builtin, Kind, Variadic};
use crate::enclosure::Enclosure;
use crate::number::{BigInterval, Scalar, call};

/// The precision from which one call of a function, at the middle of an interval, is worth its error analysis.
const ONE_CALL_FROM: u32 = 512;

/// `op` on intervals of either type, at the precision of `like`.
pub(super) fn on_intervals<T: Scalar>(op: Builtin, like: &T, operands: &[T]) -> T {
    match (op, operands) {
        (Builtin::Pi, _) => like.pi(),
        (Builtin::Sum, _) => operands.iter().cloned().sum(),
        (Builtin::Product, _) => operands.iter().cloned().product(),
        (Builtin::Difference, [a, b]) => a.clone() - b,
        (Builtin::Quotient, [a, b]) => a.clone() / b,
        (Builtin::Negation, [a]) => -a.clone(),
        (Builtin::Power(2), [a]) => T::squared(a),
        (Builtin::Power(power), [a]) => a.powi(power),
        (Builtin::Root(degree, is_signed), [a]) if is_signed || degree % 2 == 0 => a.root(degree),
        // The square root adds nothing but its domain.
        (Builtin::Root(degree, _), [a]) => a.root(degree) + a.sqrt() * like.lift(0.0),
        (Builtin::RealPower, [a, b]) => a.powf(b),
        (Builtin::Call(function), [.., last]) => {
            call(function, std::array::from_fn(|place| operands.get(place).unwrap_or(last)))
        }
        _ => like.lift(f64::NAN),
    }
}

pub(super) fn between(lower: Float, upper: Float, bits: u32) -> BigInterval {
    BigInterval(Enclosure { lower, upper, continuous: 1, precision: bits })
}

/// The tightest interval around a number, from the float that it was rounded to and how that compares with it.
fn around((rounded, order): (Float, Ordering)) -> BigInterval {
    let (bits, mut lower, mut upper): (u32, Float, Float) = (rounded.prec(), rounded.clone(), rounded);
    match order {
        Ordering::Greater => lower.next_down(),
        Ordering::Less => upper.next_up(),
        Ordering::Equal => {}
    }
    between(lower, upper, bits)
}

pub(super) fn of_rational(value: &Rational, bits: u32) -> BigInterval {
    around(Float::with_val_round(bits, value, Round::Nearest))
}

pub(super) fn enclose(kind: &Kind, operands: &[BigInterval], bits: u32) -> BigInterval {
    match (kind, kind.op(), operands) {
        (&Kind::Double(value), ..) => around((Float::with_val(bits, value), Ordering::Equal)),
        (&Kind::Ratio(above, below), ..) => {
            around(Float::with_val_round(bits, &Float::with_val(64, above) / below, Round::Nearest))
        }
        (Kind::Big(value), ..) => of_rational(value, bits),
        (_, Some(Builtin::Pi), _) => around(Float::with_val_round(bits, Constant::Pi, Round::Nearest)),
        (_, Some(Builtin::Sum), [a, b]) => BigInterval(a.0.add(&b.0)),
        (_, Some(Builtin::Difference), [a, b]) => BigInterval(a.0.sub(&b.0)),
        (_, Some(Builtin::Product), [a, b]) => BigInterval(a.0.mul(&b.0)),
        (_, Some(op), _) => {
            let quick: Option<BigInterval> = operands
                .first()
                .filter(|_| bits >= ONE_CALL_FROM)
                .and_then(|operand| from_the_middle(op, operand, bits));
            quick.unwrap_or_else(|| on_intervals(op, &between(Float::new(2), Float::new(2), bits), operands))
        }
        (Kind::Many(many), ..) => match &many.0 {
            Variadic::PolynomialRoot(isolation) => isolation.narrowed(operands, bits),
            Variadic::Custom(operator) => operator.enclose(operands, bits).with_precision(bits),
            Variadic::Plain(_) => BigInterval::from(f64::NAN),
        },
        _ => BigInterval::from(f64::NAN),
    }
}

/// f(m) ± w·max|f′|, for a point m of a narrow interval of width w.
fn from_the_middle(op: Builtin, operand: &BigInterval, bits: u32) -> Option<BigInterval> {
    let (Enclosure { lower, upper, .. }, near) = (&operand.0, Round::Nearest);
    let width: Float =
        Some(Float::with_val_round(64, upper - lower, Round::Up).0).filter(|width| *width < 1e-9)?;
    let rough = || operand.clone().with_precision(64);
    let (value, slope): ((Float, Ordering), Float) = match op {
        Builtin::Call(Function::Sin) => {
            (Float::with_val_round(bits, lower.sin_ref(), near), Float::with_val(2, 1))
        }
        Builtin::Call(Function::Cos) => {
            (Float::with_val_round(bits, lower.cos_ref(), near), Float::with_val(2, 1))
        }
        Builtin::Call(Function::Atan) => {
            (Float::with_val_round(bits, lower.atan_ref(), near), Float::with_val(2, 1))
        }
        Builtin::Call(Function::Exp) if upper.clone().abs() < 1e8 => {
            (Float::with_val_round(bits, lower.exp_ref(), near), rough().exp().0.upper)
        }
        Builtin::Call(Function::Ln) if *lower > 0 => {
            (Float::with_val_round(bits, lower.ln_ref(), near), rough().recip().0.upper)
        }
        Builtin::Root(2, _) if *lower > 0 => {
            (Float::with_val_round(bits, lower.sqrt_ref(), near), rough().sqrt().recip().0.upper)
        }
        _ => return None,
    };
    let reach: Float =
        Some(Float::with_val_round(64, &width * &slope, Round::Up).0).filter(Float::is_finite)?;
    let widened: BigInterval = around(value) + between(-reach.clone(), reach, 64);
    let is_circular: bool = matches!(op, Builtin::Call(Function::Sin | Function::Cos));
    Some(if is_circular { widened.max(widened.lift(-1.0)).min(widened.lift(1.0)) } else { widened })
}
