//! Chooses between the plain loop and the variants of the tuned plan.

use std::sync::OnceLock;

use bytemuck::Pod;

use super::{Job, MAX_AXES, sample_index};
use crate::grid::Line;
use crate::number::Float;
use crate::simd::InstructionSet;

/// From this many points, it pays to try the tuned plan on a few before trusting it with all.
const PROBE_FROM: usize = 1 << 16;

/// What the runtime needs to know about a plan.
#[derive(Clone, Copy, Debug)]
pub struct Profile {
    /// How many tables the plain loop takes from its [`Strip`](super::Strip).
    pub plain_tables: usize,
    /// The size of grid from which the tuned plan repays its set-up.
    pub tuned_from: usize,
    /// Whether the tuned plan reads [`Job::scale`].
    pub needs_scale: bool,
    /// How many variants the tuned plan has.
    pub variants: usize,
    /// Whether any of them can doubt a point.
    pub can_doubt: bool,
}

impl Profile {
    /// How many points of a grid of `points` are sampled for its scale.
    pub fn scale_samples(&self, points: usize) -> usize {
        if self.needs_scale { (points >> 13).clamp(4, 64) } else { 0 }
    }
}

/// What a look at a few fixed points of the whole grid showed.
#[derive(Clone, Copy)]
pub struct Survey<T> {
    scale: T,
    /// The first variant that is sure of enough points to be worth running.
    first_variant: usize,
}

/// The two forms of a plan, with their types erased so that all plans share the code below.
#[allow(missing_docs, reason = "the fields are those of `Compiled`")]
pub struct Forms<'a, F> {
    pub whole: &'a [Line],
    pub points: usize,
    pub profile: &'a Profile,
    pub set: InstructionSet,
    pub components: usize,
    pub plain: &'a dyn Fn(&[Line], &mut [F]),
    pub tuned: &'a dyn Fn(&mut Job<'_, F>),
}

impl<F: Float> Forms<'_, F> {
    /// Fills `window`. A `T` has room for the components of a point.
    #[inline(never)]
    pub fn fill<T: Pod>(&self, survey: &OnceLock<Survey<T>>, window: &[Line], out: &mut [F]) {
        // Not `get_or_init`: a user's function may enter rayon, which may bring this thread back
        // here for another piece. Threads that race get the same survey.
        let survey: Survey<T> = survey.get().copied().unwrap_or_else(|| {
            let found: Survey<T> = self.survey();
            *survey.get_or_init(|| found)
        });
        self.run_tuned(&survey, window, out, &mut |lines, out| (self.plain)(lines, out));
    }

    fn run_tuned<T: Pod>(
        &self,
        survey: &Survey<T>,
        window: &[Line],
        out: &mut [F],
        plain: &mut dyn FnMut(&[Line], &mut [F]),
    ) {
        let (scale, first_variant): (&[F], usize) =
            (&components(&survey.scale)[..self.components], survey.first_variant);
        (self.tuned)(&mut Job { set: self.set, whole: self.whole, window, scale, first_variant, out, plain });
    }

    fn survey<T: Pod>(&self) -> Survey<T> {
        let (mut scale, mut value): (T, T) = (T::zeroed(), T::zeroed());
        let samples: usize = self.profile.scale_samples(self.points);
        for sample in 0..samples {
            (self.plain)(
                &self.sample(sample)[..self.whole.len()],
                &mut components_mut(&mut value)[..self.components],
            );
            for (largest, found) in
                components_mut::<T, F>(&mut scale).iter_mut().zip(components::<T, F>(&value))
            {
                let size: f64 = found.to_f64().abs();
                if size.is_finite() && size > largest.to_f64() {
                    *largest = F::from_f64(size);
                }
            }
        }
        let mut survey: Survey<T> = Survey { scale, first_variant: 0 };
        if self.profile.can_doubt && self.points >= PROBE_FROM {
            while survey.first_variant < self.profile.variants && !self.is_worth_running(&survey) {
                survey.first_variant += 1;
            }
        }
        survey
    }

    /// A point in doubt costs the plain loop's time on top. So a variant must be sure of most points
    /// to beat the next one, but the last need only be sure of some to beat the plain loop.
    fn is_worth_running<T: Pod>(&self, survey: &Survey<T>) -> bool {
        let is_sure = |sample: &usize| -> bool {
            let (mut value, mut sure): (T, bool) = (T::zeroed(), true);
            self.run_tuned(
                survey,
                &self.sample(*sample)[..self.whole.len()],
                &mut components_mut(&mut value)[..self.components],
                &mut |_, _| sure = false,
            );
            sure
        };
        let (needed, among): (usize, usize) =
            if survey.first_variant + 1 < self.profile.variants { (3, 4) } else { (2, 8) };
        (1..=among).filter(is_sure).nth(needed - 1).is_some()
    }

    /// The window of one point.
    fn sample(&self, sample: usize) -> [Line; MAX_AXES] {
        let part = |axis: usize, line: &Line| line.part(sample_index(sample, axis, line.len), 1);
        std::array::from_fn(|axis| self.whole.get(axis).map_or(Line::COUNTING, |line| part(axis, line)))
    }
}

fn components<T: Pod, F: Pod>(value: &T) -> &[F] {
    bytemuck::cast_slice(std::slice::from_ref(value))
}

fn components_mut<T: Pod, F: Pod>(value: &mut T) -> &mut [F] {
    bytemuck::cast_slice_mut(std::slice::from_mut(value))
}
