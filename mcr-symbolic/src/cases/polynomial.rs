//! Polynomials in several parameters, each as a dense polynomial in its highest one.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};

use crate::limits::{HELD_WORDS, POLYNOMIAL_WORDS};
use crate::signature::reduced;

/// What an operation on two coefficients costs beside the products of their words.
const OVERHEAD: u64 = 24;

/// A polynomial with whole coefficients.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Polynomial {
    /// A number.
    Constant(BigInt),
    /// In the parameter of this level, with coefficients of lower levels from the constant one. There are at least two, and
    /// the last is not zero.
    In(usize, Vec<Polynomial>),
}

use Polynomial::{Constant, In};

/// Which limit was passed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TooLarge {
    /// The ring's budget.
    Work,
    /// That on the size of a polynomial.
    Polynomial,
    /// That on all that is kept at once.
    Held,
    /// That on the splits that lead to one case.
    Depth,
}

pub(super) type Checked<T> = Result<T, TooLarge>;

/// The integers or a prime field, with a budget of work that threads share.
#[derive(Debug)]
pub struct Ring {
    /// The prime, which is below 2⁶³.
    pub modulus: Option<u64>,
    /// Whether a hard question over the rationals may be answered modulo a random prime.
    pub may_use_a_prime: bool,
    budget: u64,
    spent: AtomicU64,
    held: AtomicU64,
}

impl Default for Polynomial {
    fn default() -> Self {
        Constant(BigInt::ZERO)
    }
}

impl Polynomial {
    /// A small number.
    pub fn whole(value: i64) -> Self {
        Constant(value.into())
    }

    /// The parameter of this level.
    pub fn parameter(level: usize) -> Self {
        In(level, vec![Self::whole(0), Self::whole(1)])
    }

    /// Σ `coefficients[i]`·xⁱ for the parameter x of this level.
    pub(super) fn from_coefficients(level: usize, mut coefficients: Vec<Self>) -> Self {
        while coefficients.pop_if(|last| last.is_zero()).is_some() {}
        if coefficients.len() > 1 { In(level, coefficients) } else { coefficients.pop().unwrap_or_default() }
    }

    /// That of its highest parameter.
    pub fn level(&self) -> Option<usize> {
        if let In(level, _) = self { Some(*level) } else { None }
    }

    /// Whether it is the number 0.
    pub fn is_zero(&self) -> bool {
        matches!(self, Constant(value) if value.is_zero())
    }

    pub(super) fn is_one(&self) -> bool {
        matches!(self, Constant(value) if value.is_one())
    }

    /// Its coefficients in the parameter of `level`, which is at least its own.
    pub(super) fn coefficients(&self, level: usize) -> &[Self] {
        match self {
            In(own, coefficients) if *own == level => coefficients,
            _ => std::slice::from_ref(self),
        }
    }

    /// Its degree in the parameter of any level.
    pub(super) fn degree(&self, level: usize) -> usize {
        match self {
            In(own, coefficients) if *own > level => {
                coefficients.iter().map(|coefficient| coefficient.degree(level)).max().unwrap_or(0)
            }
            _ => self.coefficients(level).len() - 1,
        }
    }

    /// Its last coefficient in its highest parameter.
    pub(super) fn initial(&self) -> &Self {
        if let In(_, coefficients) = self { &coefficients[coefficients.len() - 1] } else { self }
    }

    /// It without its highest term in that.
    pub(super) fn tail(&self) -> Self {
        if let In(level, coefficients) = self {
            Self::from_coefficients(*level, coefficients[..coefficients.len() - 1].to_vec())
        } else {
            Self::default()
        }
    }

    /// The number in its highest term.
    pub(super) fn leading_number(&self) -> &BigInt {
        match self {
            Constant(value) => value,
            _ => self.initial().leading_number(),
        }
    }

    /// The levels of its parameters, one bit each.
    pub(super) fn parameters(&self) -> u64 {
        if let In(level, coefficients) = self {
            coefficients.iter().fold(1u64.unbounded_shl(*level as u32), |set, part| set | part.parameters())
        } else {
            0
        }
    }

    pub(super) fn for_each_number(&self, visit: &mut impl FnMut(&BigInt)) {
        match self {
            Constant(value) => visit(value),
            In(_, coefficients) => {
                coefficients.iter().for_each(|coefficient| coefficient.for_each_number(visit))
            }
        }
    }

    /// Its numbers, and their words.
    pub(super) fn size(&self) -> (u64, u64) {
        let (mut count, mut words): (u64, u64) = (0, 0);
        self.for_each_number(&mut |value| (count, words) = (count + 1, words + value.bits().div_ceil(64)));
        (count, words)
    }

    /// Adds ±a·b, and leaves zeros at the top for `Ring::tidy`.
    fn add_product(&mut self, a: &Self, b: &Self, subtracts: bool) {
        let top: Option<usize> = a.level().max(b.level());
        if a.is_zero() || b.is_zero() {
            return;
        }
        if let Some(level) = top.filter(|_| self.level() < top) {
            *self = In(level, vec![std::mem::take(self)]);
        }
        match (self, a, b) {
            (Constant(sum), Constant(a), Constant(b)) if subtracts => *sum -= a * b,
            (Constant(sum), Constant(a), Constant(b)) => *sum += a * b,
            (In(level, sums), ..) if Some(*level) > top => sums[0].add_product(a, b, subtracts),
            (In(level, sums), ..) => {
                let (a, b): (&[Self], &[Self]) = (a.coefficients(*level), b.coefficients(*level));
                sums.resize(sums.len().max(a.len() + b.len() - 1), Self::default());
                for (shift, a) in a.iter().enumerate().filter(|(_, a)| !a.is_zero()) {
                    sums[shift..].iter_mut().zip(b).for_each(|(sum, b)| sum.add_product(a, b, subtracts));
                }
            }
            (Constant(_), ..) => unreachable!("the sum has the level of its terms"),
        }
    }
}

impl Ring {
    /// One that refuses work past `budget`, which counts products of words.
    pub fn new(modulus: Option<u64>, budget: u64) -> Self {
        Self {
            modulus,
            may_use_a_prime: modulus.is_some(),
            budget,
            spent: AtomicU64::new(0),
            held: AtomicU64::new(0),
        }
    }

    /// The work so far.
    pub fn spent(&self) -> u64 {
        self.spent.load(Relaxed)
    }

    pub(super) fn spend(&self, work: u64) -> Checked<()> {
        let work: u64 = work.min(1 << 50);
        if self.spent.fetch_add(work, Relaxed).saturating_add(work) > self.budget {
            Err(TooLarge::Work)
        } else {
            Ok(())
        }
    }

    /// Refuses now if `work` is still to come, and would pass the budget.
    pub(super) fn expect(&self, work: u64) -> Checked<()> {
        if self.spent().saturating_add(work) > self.budget { Err(TooLarge::Work) } else { Ok(()) }
    }

    /// Counts `words` that are kept to the end.
    pub(super) fn hold(&self, words: u64) -> Checked<()> {
        if self.held.fetch_add(words, Relaxed) + words > HELD_WORDS { Err(TooLarge::Held) } else { Ok(()) }
    }

    /// `value` in its one form over this ring.
    pub fn tidy(&self, value: Polynomial) -> Polynomial {
        match (value, self.modulus) {
            (In(level, coefficients), _) => Polynomial::from_coefficients(
                level,
                coefficients.into_iter().map(|part| self.tidy(part)).collect(),
            ),
            (Constant(value), Some(modulus)) => Constant(reduced(&value, modulus).into()),
            (constant, None) => constant,
        }
    }

    /// `sum` ± a·b
    pub(super) fn fused(
        &self,
        mut sum: Polynomial,
        a: &Polynomial,
        b: &Polynomial,
        subtracts: bool,
    ) -> Checked<Polynomial> {
        let ((a_count, a_words), (b_count, b_words)) = (a.size(), b.size());
        self.spend(OVERHEAD * (a_count * b_count + sum.size().0) + a_words * b_words)?;
        sum.add_product(a, b, subtracts);
        let (count, words): (u64, u64) = sum.size();
        if count + words > POLYNOMIAL_WORDS { Err(TooLarge::Polynomial) } else { Ok(self.tidy(sum)) }
    }

    pub(super) fn mul(&self, a: &Polynomial, b: &Polynomial) -> Checked<Polynomial> {
        self.fused(Polynomial::default(), a, b, false)
    }

    pub(super) fn neg(&self, a: &Polynomial) -> Checked<Polynomial> {
        self.mul(a, &Polynomial::whole(-1))
    }

    pub(super) fn pow(&self, base: &Polynomial, exponent: u64) -> Checked<Polynomial> {
        (0..u64::BITS - exponent.leading_zeros()).rev().try_fold(Polynomial::whole(1), |power, bit| {
            let square: Polynomial = self.mul(&power, &power)?;
            self.foresee([&power, &square], bit)?;
            if exponent >> bit & 1 == 1 { self.mul(&square, base) } else { Ok(square) }
        })
    }

    /// Refuses now what would be refused after `left` more squarings. Each grows a long polynomial by at least the factor of the one before, and
    /// half of that estimate is taken.
    fn foresee(&self, powers: [&Polynomial; 2], left: u32) -> Checked<()> {
        let [before, now] =
            powers.map(Polynomial::size).map(|(count, words)| [count as f64, words.max(1) as f64]);
        if left == 0 || before[0].max(before[1]) < 64.0 {
            return Ok(());
        }
        // Few words may yet be mostly padding.
        let growth = |part: usize| if before[part] < 64.0 { 1.0 } else { now[part] / before[part] };
        let after = |squarings: u32| [0, 1].map(|part| now[part] * growth(part).powi(squarings as i32));
        let ([count, words], [last_count, last_words]) = (after(left - 1), after(left));
        if last_count + last_words > 2.0 * POLYNOMIAL_WORDS as f64 {
            return Err(TooLarge::Polynomial);
        }
        let work: f64 = OVERHEAD as f64 * count * count + words * words;
        if work > 2.0 * self.budget as f64 { Err(TooLarge::Work) } else { Ok(()) }
    }

    /// By its highest parameter.
    pub(super) fn derivative(&self, value: &Polynomial) -> Checked<Polynomial> {
        let In(level, coefficients) = value else { return Ok(Polynomial::default()) };
        let terms = (1..)
            .zip(&coefficients[1..])
            .map(|(power, coefficient)| self.mul(coefficient, &Polynomial::whole(power)));
        Ok(Polynomial::from_coefficients(*level, terms.collect::<Checked<_>>()?))
    }

    /// `value`, with a number for each parameter that `number` gives one.
    pub(super) fn specialised(
        &self,
        value: &Polynomial,
        number: &impl Fn(usize) -> Option<i64>,
    ) -> Checked<Polynomial> {
        let In(level, coefficients) = value else { return Ok(value.clone()) };
        let parts: Vec<Polynomial> =
            coefficients.iter().map(|part| self.specialised(part, number)).collect::<Checked<_>>()?;
        match number(*level).map(Polynomial::whole) {
            Some(point) => parts
                .into_iter()
                .try_rfold(Polynomial::default(), |higher, part| self.fused(part, &higher, &point, false)),
            None => Ok(Polynomial::from_coefficients(*level, parts)),
        }
    }

    /// The number that `value` is divided by to have its simplest multiple: one with coprime coefficients and a positive first
    /// term, or in a prime field a first term of 1.
    pub(super) fn unit(&self, value: &Polynomial) -> Checked<BigInt> {
        if self.modulus.is_some() || value.is_zero() {
            return Ok(value.leading_number().clone().max(BigInt::one()));
        }
        let (mut common, mut work): (BigInt, u64) = (value.leading_number().abs(), 0);
        value.for_each_number(&mut |number| {
            if !common.is_one() && !number.is_zero() {
                work += OVERHEAD * (number.bits() / 64 + 1).pow(2);
                common = super::division::whole_gcd(&common, number);
            }
        });
        self.spend(work).map(|()| common * value.leading_number().signum())
    }

    /// The simplest multiple of `value` by a number.
    pub(super) fn normal(&self, value: Polynomial) -> Checked<Polynomial> {
        match Constant(self.unit(&value)?) {
            unit if unit.is_one() => Ok(value),
            unit => self.exact(&value, &unit),
        }
    }
}
