//! Exact elimination. Nothing is reduced to its lowest terms, since a gcd costs more than all the rest.

use mcr_core::bareiss;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::float::FloatCore;
use num_traits::{One, ToPrimitive, Zero};

use super::Entry;
use crate::sign::SignError;

/// A numerator and a denominator, or the divisor that was zero.
#[derive(Clone, Debug)]
pub struct Exact(Result<(BigInt, BigInt), &'static str>);

impl Exact {
    fn with(
        &self,
        other: &Self,
        combine: impl FnOnce(&(BigInt, BigInt), &(BigInt, BigInt)) -> (BigInt, BigInt),
    ) -> Self {
        Self(self.0.as_ref().and_then(|a| other.0.as_ref().map(|b| combine(a, b))).map_err(|text| *text).map(
            |(above, below)| {
                // Powers of two are the common factors of doubles, and are cheap to find.
                let twos: u64 =
                    above.trailing_zeros().unwrap_or(u64::MAX).min(below.trailing_zeros().unwrap_or(0));
                (above >> twos, below >> twos)
            },
        ))
    }
}

impl Entry for Exact {
    fn double(value: f64) -> Self {
        let (mantissa, exponent, sign) = FloatCore::integer_decode(value);
        let whole: Self = Self(Ok((
            (BigInt::from(mantissa) << exponent.max(0)) * sign,
            BigInt::one() << (-exponent).max(0),
        )));
        whole.with(&whole, |a, _| a.clone())
    }

    fn constant(text: &'static str, _: f64, _: f64) -> Self {
        Self(text.parse::<BigRational>().map(BigRational::into_raw).or(Err(text)))
    }

    fn add(a: &Self, b: &Self) -> Self {
        a.with(b, |a, b| {
            if a.1 == b.1 { (&a.0 + &b.0, a.1.clone()) } else { (&a.0 * &b.1 + &b.0 * &a.1, &a.1 * &b.1) }
        })
    }

    fn neg(a: &Self) -> Self {
        Self(a.0.clone().map(|(above, below)| (-above, below)))
    }

    fn mul(a: &Self, b: &Self) -> Self {
        a.with(b, |a, b| (&a.0 * &b.0, &a.1 * &b.1))
    }

    fn reciprocal(a: &Self, text: &'static str) -> Self {
        Self(
            a.0.clone()
                .and_then(|(above, below)| if above.is_zero() { Err(text) } else { Ok((below, above)) }),
        )
    }
}

/// One solution and then a basis of the null space, each entry the nearest double. Bareiss's method on all rows leaves every
/// pivot equal to the last.
pub(super) fn eliminate(entries: &[Exact], unknowns: usize) -> Result<Vec<Vec<f64>>, SignError> {
    let mut rows: Vec<Vec<BigInt>> = Vec::new();
    for row in entries.chunks(unknowns + 1) {
        let row: Vec<&(BigInt, BigInt)> =
            (row.iter().map(|entry| entry.0.as_ref()).collect::<Result<_, _>>())
                .map_err(|&text| SignError::ZeroDivisor { operand: text.into() })?;
        let times = |common: BigInt, below: &BigInt| match () {
            () if (&common % below).is_zero() => common,
            () if (below % &common).is_zero() => below.clone(),
            () => common * below,
        };
        let common: BigInt = row.iter().map(|entry| &entry.1).fold(BigInt::one(), times);
        rows.push(row.iter().map(|(above, below)| above * (&common / below)).collect());
    }
    let (mut pivots, mut last): (Vec<usize>, BigInt) = (Vec::new(), BigInt::one());
    for column in 0..=unknowns {
        let Some(found) = (pivots.len()..rows.len()).find(|&row| !rows[row][column].is_zero()) else {
            continue;
        };
        if column == unknowns {
            return Ok(Vec::new());
        }
        let top: Vec<BigInt> = rows.remove(found);
        rows.iter_mut().for_each(|row| bareiss::clear(row, &top, column, &last));
        last = top[column].clone();
        rows.insert(pivots.len(), top);
        pivots.push(column);
    }
    let vector = |source: usize| {
        let mut vector: Vec<f64> =
            (0..unknowns).map(|column| f64::from(u8::from(column == source))).collect();
        for (row, &column) in rows.iter().zip(&pivots) {
            let above: BigInt = if source == unknowns { row[source].clone() } else { -&row[source] };
            vector[column] = BigRational::new_raw(above, last.clone()).to_f64().unwrap_or(f64::NAN) + 0.0;
        }
        vector
    };
    Ok([unknowns]
        .into_iter()
        .chain((0..unknowns).filter(|column| !pivots.contains(column)))
        .map(vector)
        .collect())
}
