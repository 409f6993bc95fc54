//! Exact rationals, which are never reduced. A square root is cut off at two precisions, and a sum whose two versions
//! disagree is only their error, so it is zero.

use mcr::Sign;
use num_bigint::BigInt;
use num_traits::float::FloatCore;
use num_traits::{Signed, ToPrimitive, Zero};

/// Far past the root bound of the formulas and inputs that take roots.
const ROOT_BITS: [u64; 2] = [3_000, 3_400];

/// A numerator and a positive denominator.
type Ratio = (BigInt, BigInt);

#[derive(Clone)]
pub struct Exact([Ratio; 2]);

pub fn whole(value: i128) -> Exact {
    Exact([(); 2].map(|()| (value.into(), 1.into())))
}

pub fn exact(value: f64) -> Exact {
    let (mantissa, exponent, sign) = FloatCore::integer_decode(value);
    let zeros = if mantissa == 0 { 0 } else { mantissa.trailing_zeros() };
    let exponent = if mantissa == 0 { 0 } else { exponent + zeros as i16 };
    Exact([(); 2].map(|()| {
        ((BigInt::from(mantissa >> zeros) * sign) << exponent.max(0), BigInt::from(1) << (-exponent).max(0))
    }))
}

impl Exact {
    fn each(&self, other: &Self, operation: impl Fn(&Ratio, &Ratio) -> Ratio) -> Self {
        let first = operation(&self.0[0], &other.0[0]);
        let is_exact = self.0[0] == self.0[1] && other.0[0] == other.0[1];
        Self([first.clone(), if is_exact { first } else { operation(&self.0[1], &other.0[1]) }])
    }

    pub fn plus(&self, other: &Self) -> Self {
        let sum = self.each(other, |(a, b), (c, d)| (a * d + c * b, b * d));
        let [(a, b), (c, d)] = &sum.0;
        if sum.0[0] == sum.0[1] || (a * d - c * b).abs() << 100 < (c * b).abs() { sum } else { whole(0) }
    }

    pub fn negated(&self) -> Self {
        self.each(self, |(a, b), _| (-a, b.clone()))
    }

    pub fn minus(&self, other: &Self) -> Self {
        self.plus(&other.negated())
    }

    pub fn times(&self, other: &Self) -> Self {
        self.each(other, |(a, b), (c, d)| (a * c, b * d))
    }

    pub fn over(&self, other: &Self) -> Option<Self> {
        (!other.sign().is_zero())
            .then(|| self.each(other, |(a, b), (c, d)| (a * d * c.signum(), b * c.abs())))
    }

    pub fn power(&self, exponent: i32) -> Option<Self> {
        let power = (0..exponent.abs()).fold(whole(1), |power, _| power.times(self));
        if exponent < 0 { whole(1).over(&power) } else { Some(power) }
    }

    pub fn abs(&self) -> Self {
        self.max(&self.negated())
    }

    pub fn min(&self, other: &Self) -> Self {
        if self.minus(other).sign().is_negative() { self.clone() } else { other.clone() }
    }

    pub fn max(&self, other: &Self) -> Self {
        self.negated().min(&other.negated()).negated()
    }

    pub fn root(&self) -> Option<Self> {
        let root = |version: usize| {
            let ((a, b), bits) = (&self.0[version], ROOT_BITS[version]);
            let shift = bits + b.bits().saturating_sub(a.bits()) / 2;
            // Half of a last place keeps the two versions apart, even for a root that the first gets exactly.
            (((a << (2 * shift)) / b).sqrt() * 2 + a.signum(), BigInt::from(2) << shift)
        };
        (!self.sign().is_negative()).then(|| Self([root(0), root(1)]))
    }

    pub fn sign(&self) -> Sign {
        self.0[1].0.cmp(&BigInt::zero()).into()
    }

    /// A double within an ulp or two, unless it is out of range.
    pub fn rounded(&self) -> f64 {
        let (a, b) = &self.0[1];
        let shift = 64 + b.bits() as i64 - a.bits() as i64;
        let quotient: BigInt = (a << shift.max(0)) / (b << (-shift).max(0));
        quotient.to_f64().unwrap()
            * (-shift as f64 / 2.0).floor().exp2()
            * (-shift as f64 / 2.0).ceil().exp2()
    }
}

/// The determinant, as a sum over its first row.
pub fn determinant(rows: &[Vec<Exact>]) -> Exact {
    let Some((first, others)) = rows.split_first() else { return whole(1) };
    let minor = |column: usize| {
        determinant(&Vec::from_iter(others.iter().map(|row| [&row[..column], &row[column + 1..]].concat())))
    };
    (0..rows.len()).rev().fold(whole(0), |rest, column| first[column].times(&minor(column)).minus(&rest))
}
