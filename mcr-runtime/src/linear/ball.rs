//! Doubles with a running bound on their error.
//!
//! With u = 2⁻⁵³, each operation adds u times its result to the errors that its operands bring. One that may underflow adds
//! `TINY` too, which also covers the underflow of the bound's own terms. `SLACK` covers the rest: the roundings of the bounds,
//! and the terms of second order in a reciprocal. A fault makes the bound infinite or NaN, and no test accepts either.

use super::{Entry, LinearSolutions, solutions};

pub(super) const UNIT: f64 = f64::EPSILON / 2.0;
const TINY: f64 = 1e-300;

/// A divisor's relative error is at most this, so its reciprocal's is at most 1 + 2⁻¹⁹ times as much.
const WORST_DIVISOR: f64 = 1.0 / (1 << 20) as f64;

/// (1 + 2⁻¹⁹)ⁿ for more divisions in a row than the limit on nodes allows.
pub(super) const SLACK: f64 = 1.02;

/// The error of an accepted vector, over its largest entry.
pub(super) const TOLERANCE: f64 = 1.0 / (1u64 << 40) as f64;

/// A real number within `error` of `value`.
#[derive(Clone, Copy, Debug)]
pub struct Ball {
    pub(super) value: f64,
    pub(super) error: f64,
}

impl Entry for Ball {
    #[inline(always)]
    fn double(value: f64) -> Self {
        // The optimiser drops a sum with −0.
        Self { value, error: -0.0 }
    }

    #[inline(always)]
    fn constant(_: &'static str, lower: f64, upper: f64) -> Self {
        Self { value: lower, error: upper - lower }
    }

    #[inline(always)]
    fn add(a: &Self, b: &Self) -> Self {
        let value: f64 = a.value + b.value;
        Self { value, error: a.error + b.error + UNIT * value.abs() }
    }

    #[inline(always)]
    fn neg(a: &Self) -> Self {
        Self { value: -a.value, ..*a }
    }

    #[inline(always)]
    fn mul(a: &Self, b: &Self) -> Self {
        let value: f64 = a.value * b.value;
        Self {
            value,
            error: a.value.abs() * b.error
                + (b.value.abs() + b.error) * a.error
                + (UNIT * value.abs() + TINY),
        }
    }

    #[inline(always)]
    fn reciprocal(a: &Self, _: &'static str) -> Self {
        let value: f64 = 1.0 / if a.value == 0.0 { 1.0 } else { a.value };
        let error: f64 = (a.error * value.abs() + UNIT) * value.abs() + TINY;
        Self { value, error: if a.is_divisor() { error } else { f64::INFINITY } }
    }
}

impl Ball {
    /// Its product with a ball that has no error.
    #[inline(always)]
    #[must_use]
    pub fn scaled(&self, exact: &Self) -> Self {
        let value: f64 = self.value * exact.value;
        Self { value, error: exact.value.abs() * self.error + (UNIT * value.abs() + TINY) }
    }

    #[inline(always)]
    fn is_divisor(&self) -> bool {
        self.error < WORST_DIVISOR * self.value.abs()
    }

    #[inline(always)]
    pub(super) fn is_finite(&self) -> bool {
        (self.error + self.value.abs()).is_finite()
    }

    /// The solutions with these vectors, if each is accurate.
    pub fn solutions<const N: usize>(vectors: &[[Self; N]]) -> Option<LinearSolutions<[f64; N]>> {
        vectors.iter().map(accurate).collect::<Option<Vec<[f64; N]>>>().map(solutions)
    }
}

#[inline(always)]
fn accurate<const N: usize>(vector: &[Ball; N]) -> Option<[f64; N]> {
    let largest: f64 = vector
        .iter()
        .fold(0.0, |largest, entry| if entry.value.abs() > largest { entry.value.abs() } else { largest });
    let errors: f64 = vector.iter().map(|entry| entry.error).sum();
    ((errors <= TOLERANCE / SLACK * largest) & (largest <= f64::MAX / 2.0))
        .then(|| vector.map(|entry| entry.value))
}

/// The unique solution of a square system, by elimination on the largest entry of each column, if that is accurate.
pub(super) fn eliminate<const N: usize>(entries: &mut [Ball]) -> Option<[f64; N]> {
    let width: usize = N + 1;
    let mut solution: [Ball; N] = [Ball::double(0.0); N];
    for column in 0..Some(N).filter(|_| entries.len() == N * width)? {
        let size = |row: &usize| entries[row * width + column].value.abs();
        let best: usize = (column..N)
            .max_by(|a, b| size(a).total_cmp(&size(b)))
            .filter(|&row| entries[row * width + column].is_divisor())?;
        (column..width).for_each(|place| entries.swap(column * width + place, best * width + place));
        let (done, below) = entries.split_at_mut((column + 1) * width);
        let top: &[Ball] = &done[column * width..];
        for row in below.chunks_mut(width).filter(|row| row[column].value != 0.0 || row[column].error != 0.0)
        {
            let multiplier: Ball = Ball::mul(&row[column], &Ball::reciprocal(&top[column], ""));
            (column + 1..width)
                .for_each(|place| row[place] = Ball::sub(&row[place], &Ball::mul(&multiplier, &top[place])));
        }
    }
    for (place, row) in entries.chunks(width).enumerate().rev() {
        let rest: Ball = (place + 1..N)
            .fold(row[N], |rest, later| Ball::sub(&rest, &Ball::mul(&row[later], &solution[later])));
        solution[place] = Ball::mul(&rest, &Ball::reciprocal(&row[place], ""));
    }
    accurate(&solution)
}
