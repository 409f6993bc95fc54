//! Any formula of the language: on intervals of doubles, and then on [`Real`]s.

use std::cmp::Ordering;

use mcr_core::program::{Op, Place, Program, Step};

use super::operand::Large;
use super::{Sign, SignError, Whole};
use crate::number::{Interval, Scalar, operate};
use crate::real::{Real, RealError};

/// A formula as constant data.
#[derive(Debug)]
pub struct Formula {
    /// Each operand as it was written.
    pub operands: &'static [&'static str],
    /// A condition is 1 or 0. A constant is a fraction in decimal, and the bits of its two nearest doubles.
    pub program: Program<(&'static str, [u64; 2])>,
    /// For each step that can be undefined, in order, the part that an error quotes.
    pub parts: &'static [(Place, &'static str)],
}

/// What the two runs do differently.
trait Attempt: Scalar {
    type Fault: Clone;

    fn operand(double: f64, whole: &Whole) -> Self;
    fn constant(text: &str, bounds: [u64; 2]) -> Self;
    fn order(&self, other: &Self) -> Result<Ordering, Self::Fault>;
    fn defined(self, part: &str) -> Result<Self, Self::Fault>;
}

impl Attempt for Interval {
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

impl Attempt for Real {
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
    fn run<T: Attempt>(&self, doubles: &[f64], wholes: &[Whole]) -> Result<Sign, T::Fault> {
        let (mut results, zero): (Vec<Result<T, T::Fault>>, T) =
            (Vec::with_capacity(self.program.steps.len()), T::zero());
        for (place, &Step(op, operands @ [a, b, c])) in self.program.steps.iter().enumerate() {
            let at = |step: Place| results[step as usize].as_ref().map_err(Clone::clone);
            let holds = |step: Place| at(step).map(|truth| !truth.is_zero());
            let value = || -> Result<T, T::Fault> {
                Ok(match op {
                    Op::Parameter(index) => T::operand(doubles[index as usize], &wholes[index as usize])
                        .defined(self.operands[index as usize])?,
                    Op::Constant(index) => {
                        let (text, bounds) = self.program.constants[index as usize];
                        T::constant(text, bounds)
                    }
                    Op::One => zero.lift(1.0),
                    Op::Pi => zero.pi(),
                    Op::Compare(comparison) => {
                        zero.lift(comparison.holds_of(Some(at(a)?.order(at(b)?)?)).into())
                    }
                    Op::Not => zero.lift((!holds(a)?).into()),
                    Op::And => at(if holds(a)? { b } else { a })?.clone(),
                    Op::Or => at(if holds(a)? { a } else { b })?.clone(),
                    Op::Select => at(if holds(a)? { b } else { c })?.clone(),
                    _ => {
                        let [a, b, c] = operands.map(at);
                        let operands: [&T; 3] = [a?, b?, c?];
                        operate(op, |place| operands[place])
                            .expect("a predicate has no axis and no function of the user's")
                    }
                })
            };
            let part: Option<usize> =
                self.parts.binary_search_by_key(&place, |&(step, _)| step as usize).ok();
            results.push(value().and_then(|value| {
                part.into_iter().try_fold(value, |value, part| value.defined(self.parts[part].1))
            }));
        }
        results.swap_remove(self.program.results[0] as usize)?.order(&zero).map(Sign::from)
    }
}
