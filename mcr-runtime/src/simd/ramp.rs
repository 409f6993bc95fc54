//! Equally spaced numbers.

use super::ahead::{Ahead, Fetcher};
use super::{InstructionSet, Lanes, Register, Vectorised, WIDEST};
use crate::number::Float;

/// The numbers `anchor + (first + k·stride)·step` for k = 0, 1, …, where `first` and `stride` are whole.
#[derive(Clone, Copy, Debug)]
pub struct Ramp {
    pub(crate) anchor: f64,
    pub(crate) first: f64,
    pub(crate) stride: f64,
    pub(crate) step: f64,
}

const COUNTS: [f64; WIDEST] = {
    let (mut counts, mut count): ([f64; WIDEST], usize) = ([0.0; WIDEST], 0);
    while count < WIDEST {
        counts[count] = count as f64;
        count += 1;
    }
    counts
};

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
        let Ramp { anchor, first, stride, step } = self.ramp;
        // SAFETY: no register has more lanes than `COUNTS` has entries.
        let counts: Lanes<Long> = Lanes(unsafe { Long::load(COUNTS.as_ptr()) }) * stride + first;
        let Some(last) = self.out.len().checked_sub(Long::LEN) else {
            return narrow(counts * step + anchor, self.out);
        };
        let (mut moving, mut fetcher): (Lanes<Long>, Fetcher) = (counts, self.ahead.begin_pass());
        for chunk in self.out.chunks_exact_mut(Long::LEN) {
            narrow(moving * step + anchor, chunk);
            moving = moving + stride * Long::LEN as f64;
            fetcher.step(size_of::<Long>().div_ceil(128));
        }
        self.ahead.end_pass(fetcher);
        narrow((counts + stride * last as i64 as f64) * step + anchor, &mut self.out[last..][..Long::LEN]);
    }
}

/// Rounds the first lanes of `points` into `out`.
#[inline(always)]
fn narrow<F: Float, R: Register<Number = f64>>(points: Lanes<R>, out: &mut [F]) {
    let mut lanes: [f64; WIDEST] = [0.0; WIDEST];
    // SAFETY: no register has more lanes than that.
    unsafe { points.0.store(lanes.as_mut_ptr()) };
    for (cell, &point) in out.iter_mut().zip(&lanes) {
        *cell = F::from_f64(point);
    }
}
