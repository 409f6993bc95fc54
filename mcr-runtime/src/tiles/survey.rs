//! Chooses a variant, and finds how far from the plain loop it may be, from fixed points of the whole grid.
//!
//! With M the largest |f| and E the plain loop's worst error, a distance of 48 εM keeps the first promise, and so does one of 3E. Samples of the
//! plain loop bound M from below. Where that is not enough, the precise variant measures the plain loop's error at some points, which bounds E
//! from below.

use super::job::{Goal, Outcome, Samples};
use super::{Cost, Forms, MAX_AXES, sample_index};
use crate::grid::{Line, Method};
use crate::number::Float;

/// A grid with fewer points takes the first variant that fits, and repairs what it must.
const PROBED_FROM: usize = 1 << 10;

/// A grid with fewer points takes that variant if no probe doubts it. Filling the whole without a doubt shows as much, and saves the probe.
const COSTED_FROM: usize = 1 << 16;

/// From here it pays to measure at four times as many points, if that may spare the precise variant.
const REMEASURED_FROM: usize = 1 << 18;

/// The points of a probe at which the plain loop's error is measured, for each promise. They are those where it is likely to be largest.
const MEASURED: usize = 48;

/// What calling the plain loop for one point costs beside its arithmetic, in nanoseconds.
const REPAIR_COST: f64 = 50.0;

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
struct Sample {
    entry: usize,
    value: f64,
    bound: f64,
    /// A guess at the plain loop's error there.
    guess: f64,
}

/// What a look at fixed points of the whole grid showed.
#[derive(Clone)]
pub struct Survey {
    pub(super) allowances: Vec<Allowance>,
    /// `None` for the plain loop.
    pub(super) variant: Option<usize>,
}

impl<F: Float> Forms<'_, F> {
    /// The survey, and whether it has filled `whole_grid` on the way.
    pub(super) fn survey(&self, mut whole_grid: Option<&mut [F]>) -> (Survey, bool) {
        let mut survey: Survey = self.sampled();
        for variant in (0..self.profile.variants.len()).filter(|&variant| Some(variant) != self.precise()) {
            let is_small: bool = self.points < PROBED_FROM;
            let goal: Goal<'_, F> = match whole_grid.as_deref_mut().filter(|_| self.points < COSTED_FROM) {
                Some(out) => Goal::Fill { window: self.whole, out, plain: is_small.then_some(self.plain) },
                None => Goal::Probe(self.probe_size()),
            };
            let is_fill: bool = matches!(goal, Goal::Fill { .. });
            let Some(mut outcome) = self.run(&survey, variant, goal) else { continue };
            let is_filled: bool = is_fill && (outcome.doubted == 0.0 || is_small && outcome.doubted <= 1.0);
            if is_fill && !is_filled {
                outcome = self.run(&survey, variant, Goal::Probe(self.probe_size())).unwrap_or(outcome);
            }
            let is_cheapest =
                || self.precise().is_none_or(|precise| self.cost_of(variant) <= self.cost_of(precise));
            if is_small && outcome.doubted <= 1.0
                || outcome.doubted == 0.0 && (self.points < COSTED_FROM || is_cheapest())
            {
                return (Survey { variant: Some(variant), ..survey }, is_filled);
            } else if !is_small {
                break;
            }
        }
        if self.points >= PROBED_FROM {
            self.measure(&mut survey, self.probe_size());
            survey.variant = self.cheapest(&survey);
        }
        if self.points >= REMEASURED_FROM
            && survey.variant.is_some_and(|variant| variant > 0 && Some(variant) == self.precise())
        {
            self.measure(&mut survey, 4 * self.probe_size());
            survey.variant = self.cheapest(&survey);
        }
        (survey, false)
    }

    /// The survey that chooses the precise variant, if there is one.
    pub(super) fn survey_for_precise(&self) -> Survey {
        let mut survey: Survey = self.sampled();
        if self.points > 0 {
            self.measure(&mut survey, self.probe_size());
        }
        Survey { variant: self.precise().filter(|_| self.set.fuses()), ..survey }
    }

    fn precise(&self) -> Option<usize> {
        self.profile.variants.iter().position(|&(method, _)| method == Method::Precise)
    }

    fn probe_size(&self) -> usize {
        (self.points >> 8).clamp(128, 1024)
    }

    /// The scale that a few samples of the plain loop give.
    fn sampled(&self) -> Survey {
        let mut allowances: Vec<Allowance> = vec![Allowance::default(); self.components];
        let samples: usize = if self.profile.needs_scale { scale_samples(self.points) } else { 0 };
        let mut values: Vec<F> = vec![F::zeroed(); self.components.min(samples * self.components)];
        for sample in 0..samples {
            self.plain_at(
                &std::array::from_fn(|axis| {
                    self.whole.get(axis).map_or(0, |line| sample_index(sample, axis, line.len))
                }),
                &mut values,
            );
            for (allowance, size) in
                allowances.iter_mut().zip(values.iter().map(|value| value.to_f64().abs()))
            {
                allowance.scale = allowance.scale.max(if size.is_finite() { size } else { 0.0 });
            }
        }
        Survey { allowances, variant: None }
    }

    fn plain_at(&self, indices: &[usize; MAX_AXES], values: &mut [F]) {
        let last: usize = self.whole.len() - 1;
        let lines: [Line; MAX_AXES] =
            std::array::from_fn(|axis| self.whole[axis.min(last)].part(indices[axis], 1));
        (self.plain)(&lines[..=last], values);
    }

    fn samples(&self, survey: &Survey, variant: usize, size: usize) -> Samples {
        let mut samples: Samples = Samples::default();
        self.run(survey, variant, Goal::Measure(size, &mut samples));
        samples
    }

    /// Raises the allowances by what the precise variant shows. Its value is within its bound of the truth, so the plain loop's error is at
    /// least its distance from that value, less the bound.
    fn measure(&self, survey: &mut Survey, size: usize) {
        let Some(precise) = self.precise() else { return };
        let Samples { probe: Some(probe), entries } = self.samples(survey, precise, size) else { return };
        // The variant before it has the plain loop's arithmetic, and so shares most of its errors. Without one, the bounds are the guess.
        let guide: Vec<f64> =
            precise.checked_sub(1).map(|last| self.samples(survey, last, size).entries).unwrap_or_default();
        let has_guide: bool = 2 * guide.len() == entries.len();
        let (epsilon, tiny, huge): (f64, f64, f64) =
            if F::IS_SINGLE { (f32::EPSILON.into(), 1e-30, 8e37) } else { (f64::EPSILON, 1e-290, 4e307) };
        let mut values: Vec<F> = vec![F::zeroed(); self.components];
        for (component, allowance) in survey.allowances.iter_mut().enumerate() {
            let points = entries.chunks(2 * self.components).enumerate();
            let own = points.map(|(entry, point)| Sample {
                entry,
                value: point[component],
                bound: point[self.components + component],
                guess: match has_guide {
                    true => (guide[entry * self.components + component] - point[component]).abs().max(0.0),
                    false => point[self.components + component],
                },
            });
            let mut own: Vec<Sample> = own
                .filter(|sample| (tiny..huge).contains(&sample.value.abs()) && sample.bound < huge)
                .collect();
            allowance.scale = own
                .iter()
                .map(|sample| sample.value.abs() - epsilon * sample.bound)
                .fold(allowance.scale, f64::max);
            for is_relative in [false, true].into_iter().take(1 + usize::from(self.profile.needs_looseness)) {
                let unit = |sample: &Sample| {
                    if is_relative { sample.value.abs() + epsilon * sample.bound } else { 1.0 }
                };
                let count: usize = (MEASURED * size / 1024).clamp(MEASURED / 2, MEASURED);
                if own.len() > count {
                    own.select_nth_unstable_by(count, |a, b| {
                        (b.guess / unit(b)).total_cmp(&(a.guess / unit(a)))
                    });
                }
                for sample in own.iter().take(count) {
                    self.plain_at(&probe.indices(probe.full_level(), sample.entry), &mut values);
                    let error: f64 = ((values[component].to_f64() - sample.value).abs() / epsilon
                        - sample.bound)
                        / unit(sample);
                    let raised: &mut f64 =
                        if is_relative { &mut allowance.looseness } else { &mut allowance.scale };
                    // As with the budget, one part in 48 is held back for the rounding of the bounds.
                    let allowed: f64 = error * (3.0 * 47.0 / 48.0) / self.profile.budget;
                    *raised = raised.max(if allowed < huge { allowed } else { 0.0 });
                }
            }
        }
    }

    /// The variant that costs least with its repairs, unless the plain loop does.
    fn cheapest(&self, survey: &Survey) -> Option<usize> {
        let repair: f64 =
            REPAIR_COST + self.profile.plain.iter().map(|&(_, cost)| f64::from(cost)).sum::<f64>();
        let (mut best, mut least): (Option<usize>, f64) = (None, self.cost(self.profile.plain));
        let mut computed_share: f64 = 1.0;
        for variant in 0..self.profile.variants.len() {
            if computed_share * self.cost_of(variant) < least || best.is_none() {
                let Some(Outcome { doubted, computed }) =
                    self.run(survey, variant, Goal::Probe(self.probe_size()))
                else {
                    continue;
                };
                let total: f64 = computed * (self.cost_of(variant) + doubted * repair);
                computed_share = computed_share.min(computed);
                if total < least {
                    (best, least) = (Some(variant), total);
                }
            }
        }
        best
    }

    fn cost_of(&self, variant: usize) -> f64 {
        self.cost(self.profile.variants[variant].1)
    }

    /// `cost` for each point of this grid.
    fn cost(&self, cost: Cost<'_>) -> f64 {
        let repeats = |axes: u8| -> f64 {
            self.whole
                .iter()
                .enumerate()
                .filter(|(axis, _)| axes >> axis & 1 == 0)
                .map(|(_, line)| line.len as f64)
                .product()
        };
        cost.iter().map(|&(axes, time)| f64::from(time) / repeats(axes)).sum()
    }
}
