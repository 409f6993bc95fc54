//! New nodes, with the first two levels of the sign: the filter, and the rules on the signs of operands.

use std::sync::Arc;

use mcr_core::function::{Continuity, Function, Property};
use rug::Rational;
use rug::float::Round;

use super::enclose::on_intervals;
use super::node::{Builtin, Kind, Node, Variadic};
use super::{Class, Real};
use crate::number::Sign;
use crate::number::{BigInterval, Interval};

/// The largest denominator of an exponent that is taken as a root.
const LARGEST_DEGREE: u32 = 1 << 16;

#[inline]
fn mix(hash: u32, word: u64) -> u32 {
    ((u64::from(hash).rotate_left(29) ^ word ^ word >> 32).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) as u32
}

#[inline]
fn sign_of([lower, upper]: [f64; 2]) -> Option<Sign> {
    match (lower > 0.0, upper < 0.0) {
        (true, _) => Some(Sign::Positive),
        (_, true) => Some(Sign::Negative),
        _ => (lower == upper).then_some(Sign::Zero),
    }
}

impl Real {
    #[inline]
    fn leaf(kind: Kind, bounds: [f64; 2], class: Class, sign: Option<Sign>) -> Self {
        Self(Arc::new(Node::new(kind, bounds, mix(0, bounds[0].to_bits()), class, true, sign)))
    }

    #[inline]
    pub(super) fn double(value: f64) -> Self {
        if !value.is_finite() {
            return Self::many(Variadic::Plain(Builtin::NotFinite), Vec::new());
        }
        // Adding zero turns −0 into 0.
        let (value, is_whole): (f64, bool) =
            (value + 0.0, value.abs() >= 2f64.powi(52) || value as i64 as f64 == value);
        Self::leaf(
            Kind::Double(value),
            [value; 2],
            if is_whole { Class::Integer } else { Class::Dyadic },
            sign_of([value; 2]),
        )
    }

    pub(super) fn rational(value: Rational) -> Self {
        let bounds: [f64; 2] = [Round::Down, Round::Up]
            .map(|round| rug::Float::with_val_round(53, &value, round).0.to_f64_round(round));
        if bounds[0] == bounds[1] {
            return Self::double(bounds[0]);
        }
        let class: Class = match value.denom() {
            below if *below == 1 => Class::Integer,
            below if below.is_power_of_two() => Class::Dyadic,
            _ => Class::Rational,
        };
        let (sign, small): (Sign, Option<(i64, i64)>) =
            (value.cmp0().into(), value.numer().to_i64().zip(value.denom().to_i64()));
        Self::leaf(
            small.map_or_else(|| Kind::Big(value.into()), |(above, below)| Kind::Ratio(above, below)),
            bounds,
            class,
            Some(sign),
        )
    }

    /// The `quotient` of two whole numbers that an `i64` holds.
    #[inline(always)]
    pub(super) fn fraction(above: f64, below: f64, quotient: Interval) -> Self {
        let bounds: [f64; 2] = [quotient.lower(), quotient.upper()];
        if bounds[0] == bounds[1] {
            return Self::double(bounds[0]);
        }
        let ratio: Kind = Kind::Ratio((above * below.signum()) as i64, below.abs() as i64);
        Self::leaf(ratio, bounds, Class::Rational, sign_of(bounds))
    }

    #[inline]
    pub(super) fn unary(op: Builtin, operand: &Self) -> Self {
        Self::node(Kind::Unary(op, operand.clone()))
    }

    #[inline(always)]
    pub(super) fn binary(op: Builtin, a: Self, b: Self) -> Self {
        let (x, y): (Interval, Interval) = (a.0.interval(), b.0.interval());
        let interval: Interval = match op {
            Builtin::Sum => x + y,
            Builtin::Difference => x - y,
            Builtin::Product => x * y,
            Builtin::Quotient => x / y,
            _ => return Self::node(Kind::Binary(op, [a, b])),
        };
        match (op, &a.0.kind, &b.0.kind) {
            // A fraction of two small integers is one leaf.
            (Builtin::Quotient, &Kind::Double(above), &Kind::Double(below))
                if a.class().max(b.class()) == Class::Integer
                    && above.abs().max(below.abs()) < 1e18
                    && below != 0.0 =>
            {
                Self::fraction(above, below, interval)
            }
            _ => Self::filtered(Kind::Binary(op, [a, b]), interval),
        }
    }

    pub(super) fn of_call(function: Function, arguments: &[&Self]) -> Self {
        match *arguments {
            [x] => Self::unary(Builtin::Call(function), x),
            [x, y] => Self::binary(Builtin::Call(function), x.clone(), y.clone()),
            _ => Self::many(
                Variadic::Plain(Builtin::Call(function)),
                arguments.iter().copied().cloned().collect(),
            ),
        }
    }

    pub(super) fn many(wide: Variadic, operands: Vec<Self>) -> Self {
        Self::node(Kind::Many(Box::new((wide, operands))))
    }

    fn node(kind: Kind) -> Self {
        let operands = kind.operands().iter().map(|operand| operand.0.interval());
        let interval: Interval = match (&kind, kind.op()) {
            (_, Some(op)) => on_intervals(op, &Interval::ENTIRE, &Vec::from_iter(operands)),
            (Kind::Many(many), _) => match &many.0 {
                Variadic::Custom(operator) => {
                    let operands: Vec<BigInterval> = operands.map(BigInterval::from).collect();
                    let is_asked: bool =
                        operands.iter().all(|operand| operand.is_continuous() && operand.0.is_bounded());
                    if is_asked {
                        (&operator.enclose(&operands, 64)).into()
                    } else {
                        Interval(Interval::ENTIRE.0.continuous_if(false))
                    }
                }
                Variadic::PolynomialRoot(isolation) => (&isolation.interval).into(),
                Variadic::Plain(_) => Interval::ENTIRE,
            },
            _ => Interval::ENTIRE,
        };
        Self::filtered(kind, interval)
    }

    #[inline(always)]
    fn filtered(kind: Kind, interval: Interval) -> Self {
        let bounds: [f64; 2] = [interval.lower(), interval.upper()];
        if interval.is_continuous() && bounds[0] == bounds[1] {
            return Self::double(bounds[0]);
        }
        let is_continuous: bool = interval.is_continuous() && !interval.is_empty();
        let sign: Option<Sign> = is_continuous.then(|| sign_of(bounds)).flatten().or_else(|| by_rules(&kind));
        if sign == Some(Sign::Zero) {
            return Self::double(0.0);
        }
        // The sum of the operands' hashes does not depend on their order.
        let hash: u32 = mix(
            0,
            kind.operands().iter().map(|operand| u64::from(operand.0.hash)).sum::<u64>()
                ^ bounds[1].to_bits(),
        );
        let class: Class = class_of(&kind);
        Self(Arc::new(Node::new(kind, bounds, hash, class, is_continuous || sign.is_some(), sign)))
    }

    /// The real root of this degree. With `is_signed`, an odd one of a negative number is negative.
    pub(super) fn radical(&self, degree: u32, is_signed: bool) -> Self {
        Self::unary(Builtin::Root(degree, is_signed && degree % 2 == 1), self)
    }

    /// A rational exponent keeps the power algebraic.
    pub(super) fn power(&self, exponent: &Self) -> Self {
        let parts = |exponent: Rational| {
            exponent
                .numer()
                .to_i32()
                .zip(exponent.denom().to_u32().filter(|&degree| degree <= LARGEST_DEGREE))
        };
        match exponent.small_rational().and_then(parts) {
            Some((power, 1)) => Self::unary(Builtin::Power(power), self),
            Some((power, degree)) => Self::unary(Builtin::Power(power), &self.radical(degree, false)),
            None => Self::binary(Builtin::RealPower, self.clone(), exponent.clone()),
        }
    }
}

#[inline(always)]
fn class_of(kind: &Kind) -> Class {
    use Function::{Abs, Ceil, Factorial, Floor, Max, Min, Sign};
    let inherited: Class = kind.operands().iter().map(Real::class).max().unwrap_or(Class::Integer);
    match (kind, kind.op()) {
        (
            _,
            Some(
                Builtin::Sum
                | Builtin::Difference
                | Builtin::Product
                | Builtin::Negation
                | Builtin::Power(0..)
                | Builtin::Call(Abs | Min | Max),
            ),
        ) => inherited,
        (_, Some(Builtin::Quotient | Builtin::Power(_))) => inherited.max(Class::Rational),
        (_, Some(Builtin::Call(Floor | Ceil | Sign | Factorial))) => Class::Integer,
        (_, Some(Builtin::Root(..))) => inherited.max(Class::Algebraic),
        (Kind::Many(many), None) if matches!(many.0, Variadic::PolynomialRoot(_)) => {
            inherited.max(Class::Algebraic)
        }
        _ => Class::Transcendental,
    }
}

/// The sign that follows from those of the operands, which also shows that the node is defined.
#[inline(never)]
fn by_rules(kind: &Kind) -> Option<Sign> {
    let operands: &[Real] = kind.operands();
    let sign = |place: usize| operands[place].0.known_sign();
    let is_defined = |operand: &Real| operand.0.is_defined || operand.0.known_sign().is_some();
    // Terms that do not oppose one another.
    let together = |a: Sign, b: Sign| (a * b != Sign::Negative).then_some(if a.is_zero() { b } else { a });
    match kind.op()? {
        Builtin::Sum => (0..operands.len()).try_fold(Sign::Zero, |sum, place| together(sum, sign(place)?)),
        Builtin::Difference => together(sign(0)?, -sign(1)?),
        Builtin::Product => {
            (0..operands.len()).try_fold(Sign::Positive, |product, place| Some(product * sign(place)?))
        }
        Builtin::Quotient => Some(sign(0)? * sign(1).filter(|divisor| !divisor.is_zero())?),
        Builtin::Negation => sign(0).map(|sign| -sign),
        Builtin::Power(power) => sign(0)
            .filter(|base| !base.is_zero())
            .map(|base| if power % 2 == 0 { Sign::Positive } else { base }),
        Builtin::Root(1.., is_signed) => sign(0).filter(|sign| is_signed || !sign.is_negative()),
        Builtin::Call(Function::Abs) => sign(0).map(|sign| sign * sign),
        Builtin::Call(function) if function.row().continuity != Continuity::Continuous => None,
        Builtin::Call(function) if function.is(Property::Positive) => {
            operands.iter().all(is_defined).then_some(Sign::Positive)
        }
        Builtin::Call(function) if function.keeps_sign() => sign(0),
        _ => None,
    }
}
