//! The settings of an evaluation, and the levels of a sign.

use std::cmp::Ordering;
use std::fmt;
use std::sync::Arc;

use rug::Rational;

use super::query::{Goal, Query};
use super::{Filter, Real, RealError, RootBound};
use crate::number::Sign;
use crate::number::{BigFloat, BigInterval, Scalar};

/// Answers questions about [`Real`]s, under settings of your choice.
///
/// What it finds under an assumption, or with your own root bound, does not enter the numbers' shared caches.
///
/// ```
/// use mcr::{Real, Scalar, Sign};
///
/// let mut evaluator = mcr::real::Evaluator::new().escape_bound(200).assume_zero();
/// assert_eq!(evaluator.sign(&Real::pi().sin())?, Sign::Zero);
/// assert_eq!(evaluator.zero_assertions().len(), 1);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// Each question fails if the number is undefined, undecided, or past a limit.
#[derive(Clone)]
#[must_use]
pub struct Evaluator {
    escape: u32,
    cutoff: Option<u32>,
    pub(super) assumes_zero: bool,
    pub(super) assertions: Vec<ZeroAssertion>,
    filter: Option<Arc<dyn Filter>>,
    root_bound: Option<Arc<dyn RootBound>>,
}

/// A number that was taken to be zero. The answers since are right if it is.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ZeroAssertion {
    /// The number.
    pub value: Real,
    /// It is within 2^−`bits` of zero.
    pub bits: u64,
}

impl Default for Evaluator {
    fn default() -> Self {
        Self::new()
    }
}

impl Evaluator {
    pub(super) const DEFAULT_ESCAPE: u32 = 10_000;

    /// One with an escape bound of 10,000 bits, no cutoff and no assumptions.
    pub const fn new() -> Self {
        Self {
            escape: Self::DEFAULT_ESCAPE,
            cutoff: None,
            assumes_zero: false,
            assertions: Vec::new(),
            filter: None,
            root_bound: None,
        }
    }

    /// Gives up on a number with no usable root bound, such as a transcendental one, once it is within 2^−`bits` of zero.
    pub fn escape_bound(self, bits: u32) -> Self {
        Self { escape: bits, ..self }
    }

    /// Gives up there on every number, even one that a root bound would settle.
    pub fn cutoff(self, bits: u32) -> Self {
        Self { cutoff: Some(bits), ..self }
    }

    /// Takes a number as zero where it would give up, as Core 2 does, and lists it in [`zero_assertions`](Self::zero_assertions).
    pub fn assume_zero(self) -> Self {
        Self { assumes_zero: true, ..self }
    }

    /// Asks `filter` first for each sign, in place of the built-in one.
    pub fn filter(self, filter: impl Filter) -> Self {
        Self { filter: Some(Arc::new(filter)), ..self }
    }

    /// Uses `bound` wherever it is tighter than the built-in root bound.
    pub fn root_bound(self, bound: impl RootBound) -> Self {
        Self { root_bound: Some(Arc::new(bound)), ..self }
    }

    /// Every number that it has taken to be zero, in order.
    pub fn zero_assertions(&self) -> &[ZeroAssertion] {
        &self.assertions
    }

    /// The sign of `value`.
    pub fn sign(&mut self, value: &Real) -> Result<Sign, RealError> {
        if let Some(sign) =
            self.filter.as_ref().map_or_else(|| value.0.known_sign(), |filter| filter.sign(value))
        {
            return Ok(sign);
        }
        let interval: BigInterval = self.meet(value, Goal::Sign)?;
        let sign: Sign = interval.0.lower.cmp0().unwrap_or(Ordering::Equal).into();
        if self.proves() {
            value.0.note_sign(sign);
        }
        Ok(sign)
    }

    /// How `a` compares with `b`.
    pub fn try_cmp(&mut self, a: &Real, b: &Real) -> Result<Ordering, RealError> {
        let (x, y) = (a.interval(), b.interval());
        match x.compare(y).filter(|_| self.filter.is_none() && x.is_continuous() && y.is_continuous()) {
            Some(order) => Ok(order),
            None => self.sign(&(a - b)).map(Ordering::from),
        }
    }

    /// An interval around `value` that is no wider than 2^−`bits`.
    pub fn enclosure(&mut self, value: &Real, bits: i32) -> Result<BigInterval, RealError> {
        self.meet(value, Goal::Absolute(bits.into()))
    }

    /// A float within 2^−`bits` of `value`.
    pub fn absolute(&mut self, value: &Real, bits: i32) -> Result<BigFloat, RealError> {
        self.enclosure(value, bits).map(|interval| interval.midpoint())
    }

    /// A float within 2^−`bits`·|`value`| of `value`.
    pub fn relative(&mut self, value: &Real, bits: u32) -> Result<BigFloat, RealError> {
        self.meet(value, Goal::Relative(bits.into())).map(|interval| interval.midpoint())
    }

    pub(super) fn meet(&mut self, value: &Real, goal: Goal) -> Result<BigInterval, RealError> {
        let suffices =
            |interval: &&BigInterval| goal.shortfall(interval).is_some_and(|shortfall| shortfall <= 0);
        value
            .0
            .cached(|cache| cache.enclosure.as_ref().filter(suffices).cloned())
            .map_or_else(|| Query::run(self, value, goal), Ok)
    }

    /// Whether all that it finds is proved.
    pub(super) fn proves(&self) -> bool {
        self.assertions.is_empty() && self.root_bound.is_none()
    }

    pub(super) fn bounds(&self) -> (i64, Option<i64>) {
        (self.escape.into(), self.cutoff.map(i64::from))
    }

    pub(super) fn custom_bound(&self, value: &Real, edge: &Rational) -> Option<i64> {
        let bound: &dyn RootBound = self.root_bound.as_deref()?;
        let bits: u64 =
            if *edge == 0 { bound.bits(value) } else { bound.bits(&(value - Real::rational(edge.clone()))) }?;
        u32::try_from(bits).ok().map(i64::from)
    }
}

impl fmt::Debug for Evaluator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Evaluator")
            .field("escape_bound", &self.escape)
            .field("cutoff", &self.cutoff)
            .field("assumes_zero", &self.assumes_zero)
            .finish_non_exhaustive()
    }
}
