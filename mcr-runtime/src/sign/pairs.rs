//! The formula in double-double, with a running bound on the error.
//!
//! With u = 2⁻⁵³, a rounded result r is off by at most u·|r|, plus 2⁻¹⁰⁷⁵ if it underflows. Each radius adds up those
//! terms for every rounding of its step. `Pair::new` then covers the underflows, and the roundings of that sum.

use mcr_core::function::Function;
use mcr_core::program::{Op, Place, Step};

use super::operand::Operands;
use super::predicate::with_room;
use super::{Predicate, Sign};

const UNIT: f64 = f64::EPSILON / 2.0;

/// A radius takes fewer than 32 roundings.
const SLACK: f64 = 1.0 + 64.0 * UNIT;

/// 2⁻¹⁰⁰⁰, which is far above all that underflows lose in one step.
const PAD: f64 = f64::from_bits((1023 - 1000) << 52);

/// The numbers within `radius` of `high + low`, where `high` is that sum, rounded.
#[derive(Clone, Copy, Default)]
struct Pair {
    high: f64,
    low: f64,
    radius: f64,
}

/// A sum and its rounding error (Knuth).
#[inline(always)]
fn two_sum(a: f64, b: f64) -> (f64, f64) {
    let sum: f64 = a + b;
    let from_b: f64 = sum - a;
    (sum, (a - (sum - from_b)) + (b - from_b))
}

/// A product and its rounding error (Dekker). Under underflow the error is off by at most 3.5·2⁻¹⁰⁷⁴ (Boldo).
#[inline(always)]
fn two_product(a: f64, b: f64) -> (f64, f64) {
    let product: f64 = a * b;
    if cfg!(any(target_feature = "fma", target_arch = "aarch64")) {
        return (product, a.mul_add(b, -product));
    }
    let [(a_high, a_low), (b_high, b_low)] = [a, b].map(|factor| {
        let spread: f64 = 134_217_729.0 * factor;
        let high: f64 = spread - (spread - factor);
        (high, factor - high)
    });
    (product, ((a_high * b_high - product) + a_high * b_low + a_low * b_high) + a_low * b_low)
}

impl Pair {
    #[inline(always)]
    fn new(high: f64, low: f64, radius: f64) -> Self {
        let (high, low): (f64, f64) = two_sum(high, low);
        Self { high, low, radius: radius * SLACK + PAD }
    }

    fn exactly(high: f64, low: f64) -> Self {
        Self { radius: 0.0, ..Self::new(high, low, 0.0) }
    }

    fn of_whole(is_negative: bool, size: u128) -> Self {
        let [low, middle, high] = [0, 43, 86].map(|shift| (size & (((1 << 43) - 1) << shift)) as f64);
        let sum: Self = Self::exactly(high, middle).plus(Self::exactly(low, 0.0));
        if is_negative { sum.negated() } else { sum }
    }

    /// The size of the centre, up to a factor of 1 + u.
    #[inline(always)]
    fn size(self) -> f64 {
        self.high.abs()
    }

    /// A bound below the size of every number, unless zero may be near. It keeps at least half of the centre.
    #[inline(always)]
    fn least_size(self) -> Option<f64> {
        (self.size() > 4.0 * self.radius).then_some(self.size() * 0.5).filter(|&least| least > PAD)
    }

    #[inline(always)]
    fn negated(self) -> Self {
        Self { high: -self.high, low: -self.low, ..self }
    }

    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        let ((high, error), lows): ((f64, f64), f64) = (two_sum(self.high, other.high), self.low + other.low);
        let low: f64 = error + lows;
        Self::new(high, low, self.radius + other.radius + UNIT * (lows.abs() + low.abs()))
    }

    /// The product of the two low parts goes into the radius.
    #[inline(always)]
    fn times(self, other: Self) -> Self {
        let ((high, error), first, second) =
            (two_product(self.high, other.high), self.high * other.low, self.low * other.high);
        let low: f64 = error + (first + second);
        let own: f64 = UNIT * (2.0 * (first.abs() + second.abs()) + low.abs()) + (self.low * other.low).abs();
        Self::new(high, low, own + self.radius * (other.size() + other.radius) + other.radius * self.size())
    }

    /// For any q, a/b − q = (a − q·b)/b.
    fn over(self, divisor: Self) -> Option<Self> {
        let least: f64 = divisor.least_size()?;
        let residual = |quotient: Self| self.plus(quotient.times(divisor).negated());
        let first: f64 = self.high / divisor.high;
        let quotient: Self = Self::exactly(first, residual(Self::exactly(first, 0.0)).high / divisor.high);
        Some(quotient.within(residual(quotient), least))
    }

    /// For any s > 0, |√a − s| = |a − s²|/(√a + s) ≤ |a − s²|/s.
    fn root(self) -> Option<Self> {
        self.least_size().filter(|_| self.high > 0.0)?;
        let residual = |root: Self| self.plus(root.times(root).negated());
        let first: f64 = self.high.sqrt();
        let root: Self = Self::exactly(first, residual(Self::exactly(first, 0.0)).high / (2.0 * first));
        Some(root.within(residual(root), root.high))
    }

    fn within(self, residual: Self, divisor: f64) -> Self {
        Self::new(self.high, self.low, (residual.size() + residual.radius) / divisor)
    }

    /// The lesser or the greater. Neither moves by more than its arguments do.
    fn chosen(self, other: Self, wants_less: bool) -> Self {
        let is_less: bool = (self.high, self.low) < (other.high, other.low);
        Self { radius: self.radius.max(other.radius), ..if is_less == wants_less { self } else { other } }
    }
}

pub(super) fn sign(predicate: &Predicate, operands: Operands<'_>) -> Option<Sign> {
    with_room(predicate.formula.steps.len(), |results: &mut [Pair]| {
        for (place, &Step(op, [a, b, _])) in predicate.formula.steps.iter().enumerate() {
            let at = |step: Place| results[step as usize];
            let result: Pair = match op {
                Op::Parameter(index) if operands.wholes[index as usize].is_none() => {
                    Pair { high: operands.doubles[index as usize], low: 0.0, radius: 0.0 }
                }
                Op::Parameter(index) => operands
                    .parts(index as usize)
                    .map(|(is_negative, size, _)| Pair::of_whole(is_negative, size))?,
                Op::Constant(index) => {
                    let [high, low, radius] = predicate.formula.constants[index as usize].map(f64::from_bits);
                    Pair::new(high, low, radius)
                }
                Op::Add => at(a).plus(at(b)),
                Op::Sub => at(a).plus(at(b).negated()),
                Op::Mul => at(a).times(at(b)),
                Op::Div => at(a).over(at(b))?,
                Op::Call(Function::Sqrt) => at(a).root()?,
                Op::Neg => at(a).negated(),
                Op::Call(Function::Abs) => at(a).chosen(at(a).negated(), false),
                Op::Call(Function::Min) => at(a).chosen(at(b), true),
                Op::Call(Function::Max) => at(a).chosen(at(b), false),
                _ => return None,
            };
            // An overflow anywhere in a step leaves one of its parts infinite or NaN.
            results[place] =
                Some(result).filter(|result| (result.size() + result.low + result.radius).is_finite())?;
        }
        let value: Pair = *results.last()?;
        value.least_size().map(|_| if value.high > 0.0 { Sign::Positive } else { Sign::Negative })
    })
}
