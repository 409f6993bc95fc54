//! Chooses a variant, from fixed points of the whole grid.

use super::GridFloat;
use super::allowance::Allowance;
use super::job::{Goal, Outcome};
use super::{Cost, Forms};
use crate::grid::Method;

/// A grid with fewer points takes the first variant that fits, and repairs what it must.
const PROBED_FROM: usize = 1 << 10;

/// A grid with fewer points takes that variant if no probe doubts it. Filling the whole without a doubt shows as much, and saves the probe.
const COSTED_FROM: usize = 1 << 16;

/// From here it pays to measure at four times as many points, if that may spare the precise variant.
const REMEASURED_FROM: usize = 1 << 18;

/// The most that those points are hoped to raise an allowance by.
const HOPED_GAIN: f64 = 1.5;

/// What calling the plain loop for one point costs beside its arithmetic, in nanoseconds.
const REPAIR_COST: f64 = 50.0;

/// What a look at fixed points of the whole grid showed.
#[derive(Clone)]
pub struct Survey {
    pub(super) allowances: Vec<Allowance>,
    /// `None` for the plain loop.
    pub(super) variant: Option<usize>,
}

impl<F: GridFloat> Forms<'_, F> {
    /// The survey, and whether it has filled `whole_grid` on the way.
    pub(super) fn survey(&self, whole_grid: Option<&mut [F]>) -> (Survey, bool) {
        let mut allowances: Vec<Allowance> = self.sampled();
        let is_filling: bool = whole_grid.is_some();
        if self.points < PROBED_FROM {
            let variant: Option<usize> = self.first_that_fits(&allowances, whole_grid);
            return (Survey { allowances, variant }, is_filling && variant.is_some());
        }
        let (variant, is_filled) = match self.first_if_sure(&allowances, whole_grid) {
            Some((variant, is_filled)) => (Some(variant), is_filled),
            None => (self.cheapest_when_measured(&mut allowances), false),
        };
        (Survey { allowances, variant }, is_filled)
    }

    /// The survey that chooses the precise variant, if there is one.
    pub(super) fn survey_for_precise(&self) -> Survey {
        let mut allowances: Vec<Allowance> = self.sampled();
        if self.points > 0 {
            self.measure(&mut allowances, self.probe_size());
        }
        Survey { allowances, variant: self.precise().filter(|_| self.set.fuses()) }
    }

    /// The last of the variants in two floats, which is the most accurate.
    pub(super) fn precise(&self) -> Option<usize> {
        self.profile.variants.iter().rposition(|&(method, _)| method == Method::Precise)
    }

    /// The variants before those.
    pub(super) fn ordinary(&self) -> std::ops::Range<usize> {
        0..self.profile.variants.iter().take_while(|&&(method, _)| method != Method::Precise).count()
    }

    fn probe_size(&self) -> usize {
        (self.points >> 8).clamp(128, 1024)
    }

    fn probe(&self, allowances: &[Allowance], variant: usize) -> Option<Outcome> {
        self.run(allowances, variant, Goal::Probe(self.probe_size()))
    }

    /// The first variant whose bound does not fail everywhere. It fills `whole_grid`.
    fn first_that_fits(&self, allowances: &[Allowance], mut whole_grid: Option<&mut [F]>) -> Option<usize> {
        self.ordinary().find(|&variant| {
            let outcome: Option<Outcome> = match whole_grid.as_deref_mut() {
                Some(out) => self.run(
                    allowances,
                    variant,
                    Goal::Fill { window: self.whole, out, plain: Some(self.plain) },
                ),
                None => self.probe(allowances, variant),
            };
            outcome.is_some_and(|outcome| outcome.doubted.is_finite())
        })
    }

    /// The first variant whose condition holds, if no probe doubts it, and whether it has filled `whole_grid`.
    fn first_if_sure(&self, allowances: &[Allowance], whole_grid: Option<&mut [F]>) -> Option<(usize, bool)> {
        let mut whole_grid: Option<&mut [F]> = whole_grid.filter(|_| self.points < COSTED_FROM);
        for variant in self.ordinary() {
            if let Some(out) = whole_grid.as_deref_mut() {
                match self.run(allowances, variant, Goal::Fill { window: self.whole, out, plain: None }) {
                    Some(Outcome { doubted: 0.0, .. }) => return Some((variant, true)),
                    Some(_) => {}
                    None => continue,
                }
            }
            let Some(outcome) = self.probe(allowances, variant) else { continue };
            let is_cheapest =
                || self.precise().is_none_or(|precise| self.cost_of(variant) <= self.cost_of(precise));
            return (outcome.doubted == 0.0 && (self.points < COSTED_FROM || is_cheapest()))
                .then_some((variant, false));
        }
        None
    }

    /// The cheapest variant, once `allowances` are raised by the plain loop's error.
    fn cheapest_when_measured(&self, allowances: &mut [Allowance]) -> Option<usize> {
        self.measure(allowances, self.probe_size());
        let (variant, least): (Option<usize>, f64) = self.cheapest(allowances);
        let Some(last) = self
            .ordinary()
            .last()
            .filter(|_| self.points >= REMEASURED_FROM && variant >= Some(self.ordinary().end))
        else {
            return variant;
        };
        let hoped = allowances
            .iter()
            .map(|now| Allowance { scale: HOPED_GAIN * now.scale, looseness: HOPED_GAIN * now.looseness });
        if self.probe(&Vec::from_iter(hoped), last).is_none_or(|outcome| self.total(last, outcome) >= least) {
            return variant;
        }
        self.measure(allowances, 4 * self.probe_size());
        self.cheapest(allowances).0
    }

    /// The variant that costs least with its repairs, unless the plain loop does, and that cost.
    fn cheapest(&self, allowances: &[Allowance]) -> (Option<usize>, f64) {
        let (mut best, mut least): (Option<usize>, f64) = (None, self.cost(self.profile.plain));
        let mut computed_share: f64 = 1.0;
        for variant in 0..self.profile.variants.len() {
            if (computed_share * self.cost_of(variant) < least || best.is_none())
                && let Some(outcome) = self.probe(allowances, variant)
            {
                computed_share = computed_share.min(outcome.computed);
                if self.total(variant, outcome) < least {
                    (best, least) = (Some(variant), self.total(variant, outcome));
                }
            }
        }
        (best, least)
    }

    /// The cost of `variant` with its repairs.
    fn total(&self, variant: usize, Outcome { doubted, computed }: Outcome) -> f64 {
        let repair: f64 =
            REPAIR_COST + self.profile.plain.iter().map(|&(_, cost)| f64::from(cost)).sum::<f64>();
        computed * (self.cost_of(variant) + doubted * repair)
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
