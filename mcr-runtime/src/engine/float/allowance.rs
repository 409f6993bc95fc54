//! Finds how far from the plain loop a variant may be, from fixed points of the whole grid.
//!
//! With M the largest |f| and E the plain loop's worst error, a distance of 48 εM keeps the first promise, and so does one of 3E. Samples of the
//! plain loop bound M from below. Where that is not enough, the precise variant measures the plain loop's error at some points, which bounds E
//! from below.

use super::GridFloat;
use super::geometry::Geometry;
use super::job::{Goal, Samples};
use super::{Forms, MAX_AXES, run_of, sample_index};

/// The points of a probe at which the plain loop's error is measured, for each promise. Each is where that is likely to be largest in its
/// part of the probe.
const MEASURED: usize = 48;

/// How many points of a grid of `points` are sampled for its scale.
pub fn scale_samples(points: usize) -> usize {
    (points >> 13).clamp(4, 64).min(points)
}

/// How far one component may be from the plain loop.
#[derive(Clone, Copy)]
pub(super) struct Allowance {
    /// At most the greater of M and 3E/(ε·budget).
    pub(super) scale: f64,
    /// The same beside each point's own value, where M is 1.
    pub(super) looseness: f64,
}

impl Default for Allowance {
    fn default() -> Self {
        Self { scale: 0.0, looseness: 1.0 }
    }
}

/// The precise variant's value of one component at one entry of a probe, and the bound on its error in ε.
#[derive(Clone, Copy)]
struct Sample {
    entry: usize,
    value: f64,
    bound: f64,
    /// A guess at the plain loop's error there.
    guess: f64,
}

/// The epsilon of `F`, and the range in which its errors are measured.
const fn limits<F: GridFloat>() -> [f64; 3] {
    if F::IS_SINGLE { [f32::EPSILON as f64, 1e-30, 8e37] } else { [f64::EPSILON, 1e-290, 4e307] }
}

impl<F: GridFloat> Forms<'_, F> {
    /// The allowances that a few samples of the plain loop give.
    pub(super) fn sampled(&self) -> Vec<Allowance> {
        let mut allowances: Vec<Allowance> = vec![Allowance::default(); self.components];
        let samples: usize = if self.profile.needs_scale { scale_samples(self.points) } else { 0 };
        let mut values: Vec<F> = vec![F::zeroed(); self.components.min(samples * self.components)];
        for sample in 0..samples {
            let index =
                |axis: usize| self.whole.get(axis).map_or(0, |line| sample_index(sample, axis, line.len));
            self.plain_at(&std::array::from_fn(index), &mut values);
            for (allowance, size) in
                allowances.iter_mut().zip(values.iter().map(|value| value.to_f64().abs()))
            {
                allowance.scale = allowance.scale.max(if size.is_finite() { size } else { 0.0 });
            }
        }
        allowances
    }

    /// Raises `allowances` by what the precise variant shows at `size` points.
    pub(super) fn measure(&self, allowances: &mut [Allowance], size: usize) {
        let Some(precise) = self.precise() else { return };
        let Samples { probe: Some(probe), entries } = self.samples(allowances, precise, size) else { return };
        // The last ordinary variant has the plain loop's arithmetic, and so shares most of its errors. Without one, the bounds are the guess.
        let guide: Vec<f64> = self
            .ordinary()
            .last()
            .map(|last| self.samples(allowances, last, size).entries)
            .unwrap_or_default();
        let ([epsilon, tiny, huge], points): ([f64; 3], usize) =
            (limits::<F>(), entries.len() / (2 * self.components));
        let part: usize = points.div_ceil((MEASURED * size / 1024).clamp(MEASURED / 2, MEASURED)).max(1);
        for (component, allowance) in allowances.iter_mut().enumerate() {
            let [values, bounds] =
                [component, self.components + component].map(|result| &entries[result * points..][..points]);
            let guide: Option<&[f64]> =
                (2 * guide.len() == entries.len()).then(|| &guide[component * points..][..points]);
            let usable = |entry: usize| {
                let (value, bound): (f64, f64) = (values[entry], bounds[entry]);
                let guess: f64 = guide.map_or(bound, |guide| (guide[entry] - value).abs());
                ((tiny..huge).contains(&value.abs()) && bound < huge).then_some(Sample {
                    entry,
                    value,
                    bound,
                    guess,
                })
            };
            let size_of = |sample: &Sample| sample.value.abs() + epsilon * sample.bound;
            // The guide's own errors can mislead it, so the points with the largest bounds are measured too.
            let mut likeliest: Vec<Sample> = (0..points).filter_map(usable).collect();
            if likeliest.len() > size / 16 {
                likeliest.select_nth_unstable_by(size / 16, |a, b| {
                    b.bound.total_cmp(&a.bound).then(a.entry.cmp(&b.entry))
                });
            }
            for &sample in likeliest.iter().take(size / 16) {
                allowance.scale = allowance.scale.max(self.allowed(&probe, component, sample, 1.0));
            }
            for first in (0..points).step_by(part) {
                let samples = (first..points.min(first + part)).filter_map(usable);
                let least_size = |sample: &Sample| sample.value.abs() - epsilon * sample.bound;
                allowance.scale = allowance
                    .scale
                    .max(greatest(samples.clone(), least_size).map_or(0.0, |sample| least_size(&sample)));
                if let Some(sample) = greatest(samples.clone(), |sample| sample.guess) {
                    allowance.scale = allowance.scale.max(self.allowed(&probe, component, sample, 1.0));
                }
                if self.profile.needs_looseness
                    && let Some(sample) = greatest(samples, |sample| sample.guess / size_of(sample))
                {
                    allowance.looseness =
                        allowance.looseness.max(self.allowed(&probe, component, sample, size_of(&sample)));
                }
            }
        }
    }

    /// The budgets of `unit` that three times the plain loop's error at `sample` comes to. The sample is within its bound of the truth, so that
    /// error is at least the plain loop's distance from it, less the bound.
    fn allowed(&self, probe: &Geometry, component: usize, sample: Sample, unit: f64) -> f64 {
        let ([epsilon, _, huge], mut values): ([f64; 3], Vec<F>) =
            (limits::<F>(), vec![F::zeroed(); self.components]);
        self.plain_at(&probe.indices(probe.full_level(), sample.entry), &mut values);
        let error: f64 = ((values[component].to_f64() - sample.value).abs() / epsilon - sample.bound) / unit;
        // As with the budget, one part in 48 is held back for the rounding of the bounds.
        let allowed: f64 = error * (3.0 * 47.0 / 48.0) / self.profile.budget;
        if allowed < huge { allowed } else { 0.0 }
    }

    fn plain_at(&self, indices: &[usize; MAX_AXES], values: &mut [F]) {
        (self.plain)(&run_of(self.whole, indices, 1)[..self.whole.len()], values);
    }

    fn samples(&self, allowances: &[Allowance], variant: usize, size: usize) -> Samples {
        let mut samples: Samples = Samples::default();
        self.run(allowances, variant, Goal::Measure(size, &mut samples));
        samples
    }
}

/// The first of `samples` with the greatest `key` that is not negative.
#[inline]
fn greatest(samples: impl Iterator<Item = Sample>, key: impl Fn(&Sample) -> f64) -> Option<Sample> {
    let (mut best, mut most): (Option<Sample>, f64) = (None, -f64::MIN_POSITIVE);
    for sample in samples {
        if key(&sample) > most {
            (best, most) = (Some(sample), key(&sample));
        }
    }
    best
}
