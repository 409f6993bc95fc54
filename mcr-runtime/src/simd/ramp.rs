//! Equally spaced numbers.

use super::ahead::{Ahead, Fetcher};
use super::{InstructionSet, Lanes, Register, Vectorised, WIDEST};
use crate::simd::Float;

/// The numbers `anchor + (first + k·stride)·step` for k = 0, 1, …, where `first` and `stride` are whole, over any `divisor`.
#[derive(Clone, Copy, Debug)]
pub struct Ramp {
    pub(crate) anchor: f64,
    pub(crate) first: f64,
    pub(crate) stride: f64,
    pub(crate) step: f64,
    /// With it, the numerators are whole and exact.
    pub(crate) divisor: Option<f64>,
}

const COUNTS: [f64; WIDEST] = {
    let (mut counts, mut count): ([f64; WIDEST], usize) = ([0.0; WIDEST], 0);
    while count < WIDEST {
        counts[count] = count as f64;
        count += 1;
    }
    counts
};

/// 0, 1, 2, … in doubles.
#[inline(always)]
pub(crate) fn counts<R: Register>() -> Lanes<R> {
    assert!(!R::Number::IS_SINGLE);
    // SAFETY: its numbers are doubles, and no register has more lanes than `COUNTS` has entries.
    Lanes(unsafe { R::load(COUNTS.as_ptr().cast()) })
}

/// Fills `out` with the first numbers of `ramp`, and meanwhile fetches some of what lies `ahead`.
pub(crate) fn write<F: Float>(set: InstructionSet, ramp: Ramp, out: &mut [F], ahead: &mut Ahead) {
    set.run(Write { ramp, out, ahead });
}

struct Write<'a, F> {
    ramp: Ramp,
    out: &'a mut [F],
    ahead: &'a mut Ahead,
}

/// The points are worked out in doubles, whatever their type.
impl<F: Float> Vectorised<f64> for Write<'_, F> {
    #[inline(always)]
    fn run<Short: Register<Number = f64>, Long: Register<Number = f64>>(self) {
        let Ramp { anchor, first, stride, step, divisor } = self.ramp;
        let counts: Lanes<Long> = counts::<Long>() * stride + first;
        match divisor {
            None => self.each(counts, stride, Affine { step, anchor }),
            Some(divisor) => self.each(counts * step + anchor, stride * step, Quotient::by(divisor)),
        }
    }
}

impl<F: Float> Write<'_, F> {
    /// Writes the points of the whole numbers that go on from `first` in steps of `stride`.
    #[inline(always)]
    fn each<R: Register<Number = f64>>(self, first: Lanes<R>, stride: f64, point: impl Point) {
        let Some(last) = self.out.len().checked_sub(R::LEN) else { return narrow(point.at(first), self.out) };
        let (mut moving, mut fetcher): (Lanes<R>, Fetcher) = (first, self.ahead.begin_pass(false));
        for chunk in self.out.chunks_exact_mut(R::LEN) {
            narrow(point.at(moving), chunk);
            moving = moving + stride * R::LEN as f64;
            fetcher.step(size_of::<R>().div_ceil(128));
        }
        self.ahead.end_pass(fetcher);
        narrow(point.at(first + stride * last as i64 as f64), &mut self.out[last..][..R::LEN]);
    }
}

/// How a whole number becomes a point.
pub(crate) trait Point {
    fn at<R: Register>(&self, whole: Lanes<R>) -> Lanes<R>;
}

struct Affine {
    step: f64,
    anchor: f64,
}

impl Point for Affine {
    #[inline(always)]
    fn at<R: Register>(&self, count: Lanes<R>) -> Lanes<R> {
        count * self.step + self.anchor
    }
}

/// A whole number below 2⁵³ over a whole D is at least 2⁻⁵⁴/D of itself from any tie. The inverse in two parts errs by under 2⁻¹⁰⁴, so for
/// D ≤ 2⁴⁸ the product rounds as the quotient does.
#[derive(Clone, Copy)]
pub(crate) struct Quotient {
    divisor: f64,
    inverse: f64,
    inverse_low: f64,
}

impl Quotient {
    #[inline]
    pub(crate) fn by(divisor: f64) -> Self {
        let inverse: f64 = divisor.recip();
        Self { divisor, inverse, inverse_low: (-inverse).mul_add(divisor, 1.0) * inverse }
    }
}

impl Point for Quotient {
    #[inline(always)]
    fn at<R: Register>(&self, numerator: Lanes<R>) -> Lanes<R> {
        if R::FUSES {
            numerator.mul_add(self.inverse, numerator * self.inverse_low)
        } else {
            numerator / self.divisor
        }
    }
}

/// Rounds the first lanes of `points` into `out`.
#[inline(always)]
fn narrow<F: Float, R: Register<Number = f64>>(points: Lanes<R>, out: &mut [F]) {
    let lanes: [f64; WIDEST] = points.numbers();
    for (cell, &point) in out.iter_mut().zip(&lanes) {
        *cell = F::from_f64(point);
    }
}
