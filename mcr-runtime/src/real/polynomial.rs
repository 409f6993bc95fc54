//! The diamond operator: a real root of a polynomial whose coefficients are `Real`s.
//!
//! Sturm's sequence counts the distinct roots between two points, and its last member is the gcd of p and p′. Dividing by
//! that leaves the same roots, each now simple, so that Newton's method on intervals can narrow one.

use num_traits::Zero;
use rug::Float;

use super::enclose::between;
use super::node::Variadic;
use super::query::Goal;
use super::{Class, Evaluator, PRECISION_LIMIT, Real, RealError};
use crate::number::Sign;
use crate::number::{BigInterval, Scalar};

/// The highest degree of a polynomial.
const HIGHEST_DEGREE: usize = 256;

/// An interval with one root of a polynomial, which is simple and is not at an end.
pub(super) struct Isolation {
    pub(super) interval: BigInterval,
    is_rising: bool,
}

/// From the lowest power. The last is not zero.
type Polynomial = Vec<Real>;

fn horner<T: Scalar>(coefficients: &[T], x: &T) -> T {
    coefficients.iter().rev().fold(x.lift(0.0), |sum, coefficient| sum * x + coefficient)
}

fn derivative<T: Scalar>(coefficients: &[T]) -> Vec<T> {
    coefficients
        .iter()
        .enumerate()
        .skip(1)
        .map(|(power, coefficient)| coefficient.lift(power as f64) * coefficient)
        .collect()
}

/// A fraction becomes a leaf, so that graphs stay small.
fn reduced(value: Real) -> Real {
    value.rational_within(PRECISION_LIMIT.into()).map_or(value, Real::rational)
}

fn exactly(point: &Float) -> Real {
    Real::rational(point.to_rational().unwrap_or_default())
}

/// The middle of two floats, exactly.
fn middle(a: &Float, b: &Float) -> Float {
    let span: u32 = a.get_exp().zip(b.get_exp()).map_or(0, |(a, b)| a.abs_diff(b));
    Float::with_val(a.prec().max(b.prec()) + span + 1, a + b) >> 1
}

impl Real {
    /// A real root of Σ `coefficients[i]`·xⁱ. `index` counts the distinct ones from the least, which is 0.
    ///
    /// # Errors
    ///
    /// If there is no such root, the degree is above 256, or a sign that the search needs cannot be found.
    pub fn polynomial_root(coefficients: &[Real], index: usize) -> Result<Self, RealError> {
        Evaluator::new().polynomial_root(coefficients, index)
    }
}

impl Evaluator {
    /// [`Real::polynomial_root`], under these settings.
    pub fn polynomial_root(&mut self, coefficients: &[Real], index: usize) -> Result<Real, RealError> {
        coefficients
            .iter()
            .try_for_each(|coefficient| self.meet(coefficient, Goal::Absolute(i32::MIN.into())).map(drop))?;
        let polynomial: Polynomial = self.trimmed(coefficients.iter().cloned().map(reduced).collect())?;
        match polynomial.len() {
            0 => return Err(RealError::NoSuchRoot { roots: None }),
            len if len > HIGHEST_DEGREE + 1 => {
                return Err(RealError::Undefined {
                    operation: format!("a polynomial root past the limit of degree {HIGHEST_DEGREE}"),
                });
            }
            _ => {}
        }
        let mut sequence: Vec<Polynomial> = self.sturm(polynomial.clone())?;
        if let Some(common) = sequence.last().filter(|common| common.len() > 1) {
            sequence = self.sturm(divided(polynomial, common).0)?;
        }
        let reach: Float = self.reach(&sequence[0])?;
        let (mut lower, mut upper): (Float, Float) = (-reach.clone(), reach);
        // The roots in (a, b] number changes(a) − changes(b).
        let (mut at_lower, mut at_upper): (usize, usize) =
            (self.changes(&sequence, &lower)?.0, self.changes(&sequence, &upper)?.0);
        let wanted: usize = at_lower
            .checked_sub(index)
            .filter(|&wanted| wanted > at_upper)
            .ok_or(RealError::NoSuchRoot { roots: Some(at_lower.saturating_sub(at_upper)) })?;
        let mut sign_below: Sign = self.changes(&sequence, &lower)?.1;
        while at_lower > at_upper + 1 || sign_below.is_zero() {
            let mut point: Float = middle(&lower, &upper);
            let mut found: Result<(usize, Sign), RealError> = self.changes(&sequence, &point);
            // The point may be a zero of some member that cannot be proved one. Any other point serves as well.
            for _ in 0..4 {
                if matches!(found, Err(RealError::Undecided { .. })) {
                    point = middle(&middle(&lower, &point), &point);
                    found = self.changes(&sequence, &point);
                }
            }
            match found? {
                (changes, Sign::Zero) if changes + 1 == wanted => return Ok(exactly(&point)),
                (changes, sign) if changes >= wanted => {
                    (lower, at_lower, sign_below) = (point, changes, sign)
                }
                (changes, _) => (upper, at_upper) = (point, changes),
            }
        }
        let simple: Polynomial = sequence.swap_remove(0);
        if let [constant, slope] = &simple[..] {
            return Ok(reduced(-constant / slope));
        }
        let bits: u32 = lower.prec().max(upper.prec());
        let isolation: Isolation =
            Isolation { interval: between(lower, upper, bits), is_rising: sign_below.is_negative() };
        Ok(Real::many(Variadic::PolynomialRoot(isolation), simple))
    }

    fn trimmed(&mut self, mut polynomial: Polynomial) -> Result<Polynomial, RealError> {
        while let Some(top) = polynomial.last()
            && self.sign(top)?.is_zero()
        {
            polynomial.pop();
        }
        Ok(polynomial)
    }

    fn sturm(&mut self, polynomial: Polynomial) -> Result<Vec<Polynomial>, RealError> {
        let (mut next, mut sequence): (Polynomial, Vec<Polynomial>) =
            (derivative(&polynomial), vec![polynomial]);
        while let Some(top) = next.last() {
            // A positive factor changes no sign. This one keeps fractions short.
            let size: Real = if top.class() <= Class::Rational { top.abs() } else { Real::from(1) };
            let member: Polynomial = next.iter().map(|coefficient| reduced(coefficient / &size)).collect();
            let rest: Polynomial = divided(sequence[sequence.len() - 1].clone(), &member).1;
            next = self.trimmed(rest.into_iter().map(|coefficient| -coefficient).collect())?;
            sequence.push(member);
        }
        Ok(sequence)
    }

    /// A power of two above the size of every root: twice the largest |aᵢ/a_d|^(1/(d−i)), rounded up.
    fn reach(&mut self, polynomial: &[Real]) -> Result<Float, RealError> {
        let (top, mut power): (&Real, i32) = (&polynomial[polynomial.len() - 1], 0);
        for (coefficient, gap) in polynomial.iter().rev().skip(1).zip(1..) {
            let size: BigInterval = self.meet(&((coefficient / top).abs() + 1), Goal::Relative(2))?;
            power = power.max(size.0.upper.get_exp().unwrap_or(0) / gap + 1);
        }
        (power < PRECISION_LIMIT as i32)
            .then(|| Float::with_val(2, 1) << (power + 1))
            .ok_or(RealError::PrecisionLimit)
    }

    /// The changes of sign along the sequence at `point`, and the sign of its first member there.
    fn changes(&mut self, sequence: &[Polynomial], point: &Float) -> Result<(usize, Sign), RealError> {
        let point: Real = exactly(point);
        let signs: Vec<Sign> =
            sequence.iter().map(|member| self.sign(&horner(member, &point))).collect::<Result<_, _>>()?;
        let firm: Vec<Sign> = signs.iter().copied().filter(|sign| !sign.is_zero()).collect();
        Ok((firm.windows(2).filter(|pair| pair[0] != pair[1]).count(), signs[0]))
    }
}

/// The quotient and the remainder, whose top coefficients may be zero.
fn divided(mut rest: Polynomial, divisor: &[Real]) -> (Polynomial, Polynomial) {
    let (degree, mut quotient): (usize, Polynomial) =
        (divisor.len() - 1, vec![Real::zero(); rest.len() + 1 - divisor.len()]);
    for shift in (0..quotient.len()).rev() {
        quotient[shift] = reduced(&rest[shift + degree] / &divisor[degree]);
        for (target, coefficient) in rest[shift..].iter_mut().zip(&divisor[..degree]) {
            *target = reduced(&*target - &quotient[shift] * coefficient);
        }
    }
    rest.truncate(degree);
    (quotient, rest)
}

impl Isolation {
    /// The root, as narrowly as these coefficients allow. Each step keeps it: by its sign at a point, and where the slope
    /// has one sign, by Newton's x − p(x)/p′(X).
    pub(super) fn narrowed(&self, coefficients: &[BigInterval], bits: u32) -> BigInterval {
        // The ends keep their own precision, since a wider interval might hold another root.
        let precision: u32 = bits.max(self.interval.precision());
        let (mut interval, slopes): (BigInterval, Vec<BigInterval>) =
            (self.interval.clone().with_precision(precision), derivative(coefficients));
        let mut has_shrunk: bool = true;
        while has_shrunk {
            let before: Float = interval.0.width();
            // The middle may be the root itself, where no sign shows.
            for share in [0.5, 0.25, 0.75] {
                let inside: Float = (Float::with_val(precision, interval.0.width() * share)
                    + &interval.0.lower)
                    .clamp(&interval.0.lower, &interval.0.upper);
                let point: BigInterval = between(inside.clone(), inside.clone(), precision);
                let (value, slope): (BigInterval, BigInterval) =
                    (horner(coefficients, &point), horner(&slopes, &interval));
                if value.0.lower > 0 || value.0.upper < 0 {
                    *if (value.0.lower > 0) == self.is_rising {
                        &mut interval.0.upper
                    } else {
                        &mut interval.0.lower
                    } = inside;
                }
                if slope.0.lower > 0 || slope.0.upper < 0 {
                    interval = interval.intersection(&(point - value / slope));
                }
                if interval.0.width() < before.clone() * 0.6 {
                    break;
                }
            }
            // A root at exactly zero would be narrowed without end.
            has_shrunk = interval.0.width() < before * 0.9
                && interval
                    .0
                    .width()
                    .get_exp()
                    .is_some_and(|size| i64::from(size) > -2 * i64::from(precision));
        }
        interval.with_precision(bits)
    }
}
