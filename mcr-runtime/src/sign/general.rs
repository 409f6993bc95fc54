//! Any formula of the language: on intervals of doubles, and then on [`Real`]s.

use std::cmp::Ordering;

use super::operand::Large;
use super::{Sign, SignError, Step, Whole};
use crate::number::{Comparison, Function, Interval, Scalar};
use crate::real::{Real, RealError};

/// A formula as constant data.
#[derive(Clone, Copy, Debug)]
pub struct Formula {
    /// Each operand as it was written.
    pub operands: &'static [&'static str],
    /// Its last step is its value. A condition is 1 or 0.
    pub steps: &'static [Step],
    /// Each constant as a fraction in decimal, and as the bits of its two nearest doubles.
    pub constants: &'static [(&'static str, [u64; 2])],
    /// For each step that can be undefined, in order, the part that an error quotes.
    pub parts: &'static [(u16, &'static str)],
}

/// What the two runs do differently.
trait Level: Scalar {
    type Fault: Clone;

    fn operand(double: f64, whole: &Whole) -> Self;
    fn constant(text: &str, bounds: [u64; 2]) -> Self;
    fn order(&self, other: &Self) -> Result<Ordering, Self::Fault>;
    fn defined(self, part: &str) -> Result<Self, Self::Fault>;
}

impl Level for Interval {
    type Fault = ();

    fn operand(double: f64, whole: &Whole) -> Self {
        if whole.is_some() { Real::operand(double, whole).interval() } else { double.into() }
    }

    fn constant(_: &str, bounds: [u64; 2]) -> Self {
        Self::new(f64::from_bits(bounds[0]), f64::from_bits(bounds[1])).unwrap_or(Self::EMPTY)
    }

    fn order(&self, other: &Self) -> Result<Ordering, ()> {
        self.compare(other).filter(|_| self.is_continuous() && other.is_continuous()).ok_or(())
    }

    fn defined(self, _: &str) -> Result<Self, ()> {
        Ok(self)
    }
}

impl Level for Real {
    type Fault = SignError;

    fn operand(double: f64, whole: &Whole) -> Self {
        match whole {
            None => double.into(),
            Some(Large::Integer(is_negative, size)) => Self::from(*size) * if *is_negative { -1 } else { 1 },
            Some(Large::Real(value)) => value.clone(),
        }
    }

    fn constant(text: &str, _: [u64; 2]) -> Self {
        text.parse().unwrap_or_else(|_| f64::NAN.into())
    }

    fn order(&self, other: &Self) -> Result<Ordering, SignError> {
        self.try_cmp(other).map_err(|error| named(error, ""))
    }

    /// Only a part that is surely undefined is named here. Any other failure shows again if the answer needs that part.
    fn defined(self, part: &str) -> Result<Self, SignError> {
        match (!self.interval().is_continuous()).then(|| self.enclosure(i32::MIN)) {
            Some(Err(
                error @ (RealError::ZeroDivisor | RealError::NegativeRadicand | RealError::Undefined { .. }),
            )) => Err(named(error, part)),
            _ => Ok(self),
        }
    }
}

fn named(error: RealError, part: &str) -> SignError {
    let operand: String = part.into();
    match error {
        RealError::ZeroDivisor => SignError::ZeroDivisor { operand },
        RealError::NegativeRadicand => SignError::NegativeRadicand { operand },
        RealError::Undecided { bits } => SignError::Undecided { bits },
        RealError::PrecisionLimit | RealError::OutOfRange => {
            SignError::PastLimit { reason: error.to_string() }
        }
        RealError::Undefined { .. } | RealError::NoSuchRoot { .. } => SignError::Undefined { operand },
    }
}

impl Formula {
    /// The sign.
    ///
    /// # Errors
    ///
    /// If an operand is not finite, or the formula is undefined, undecided or past a limit.
    pub fn try_sign(&self, doubles: &[f64], wholes: &[Whole]) -> Result<Sign, SignError> {
        super::operand::Operands::finite(self.operands, doubles, wholes)?;
        self.run::<Interval>(doubles, wholes).or_else(|()| self.run::<Real>(doubles, wholes))
    }

    /// The same.
    ///
    /// # Panics
    ///
    /// Where that gives an error.
    #[track_caller]
    pub fn sign(&self, doubles: &[f64], wholes: &[Whole]) -> Sign {
        super::error::expect(self.try_sign(doubles, wholes))
    }

    /// A fault travels as a value, since a branch may discard it.
    fn run<T: Level>(&self, doubles: &[f64], wholes: &[Whole]) -> Result<Sign, T::Fault> {
        let (mut results, zero): (Vec<Result<T, T::Fault>>, T) =
            (Vec::with_capacity(self.steps.len()), T::zero());
        for (place, &step) in self.steps.iter().enumerate() {
            let at = |step: u16| results[usize::from(step)].clone();
            let holds = |step: u16| at(step).map(|truth| !truth.is_zero());
            let call = |function: Function, a: u16, b: u16| -> Result<T, T::Fault> {
                let (a, b): (T, T) = (at(a)?, at(b)?);
                let test = |comparison: Comparison| {
                    a.order(&b).map(|order| zero.lift(comparison.holds_of(Some(order)).into()))
                };
                function.comparison().map_or_else(|| Ok(function.of(&a, &b)), test)
            };
            let value = || -> Result<T, T::Fault> {
                Ok(match step {
                    Step::Operand(index) => {
                        T::operand(doubles[usize::from(index)], &wholes[usize::from(index)])
                            .defined(self.operands[usize::from(index)])?
                    }
                    Step::Constant(index) => T::constant(
                        self.constants[usize::from(index)].0,
                        self.constants[usize::from(index)].1,
                    ),
                    Step::Pi => zero.pi(),
                    Step::Add(a, b) => at(a)? + at(b)?,
                    Step::Sub(a, b) => at(a)? - at(b)?,
                    Step::Mul(a, b) => at(a)? * at(b)?,
                    Step::Div(a, b) => at(a)? / at(b)?,
                    Step::Neg(a) => -at(a)?,
                    Step::Call(function, a, b) => call(function, a, b)?,
                    Step::Not(a) => zero.lift((!holds(a)?).into()),
                    Step::And(a, b) => at(if holds(a)? { b } else { a })?,
                    Step::Or(a, b) => at(if holds(a)? { a } else { b })?,
                    Step::Select(condition, yes, no) => at(if holds(condition)? { yes } else { no })?,
                })
            };
            let part: Option<usize> = self.parts.binary_search_by_key(&place, |&(step, _)| step.into()).ok();
            results.push(value().and_then(|value| {
                part.into_iter().try_fold(value, |value, part| value.defined(self.parts[part].1))
            }));
        }
        results.swap_remove(self.steps.len() - 1)?.order(&zero).map(Sign::from)
    }
}
