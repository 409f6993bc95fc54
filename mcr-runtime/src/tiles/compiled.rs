//! Chooses between the plain loop and the tuned plan of one macro call.

use std::sync::OnceLock;

use bytemuck::Pod;

use super::{Job, Strip, sample_index};
use crate::grid::{Axis, GridError, Kernel, Line, Plan, Sealed};
use crate::number::{Element, Float};
use crate::simd::InstructionSet;

/// From this many points, it pays to try the tuned plan on a few before trusting it with all.
const PROBE_FROM: usize = 1 << 16;

/// What the runtime needs to know about a plan.
#[derive(Clone, Copy, Debug)]
pub struct Profile {
    /// How many tables the plain loop takes from its [`Strip`].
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

/// What a look at a few fixed points of the whole grid showed.
#[derive(Clone, Copy)]
struct Survey<T> {
    scale: T,
    /// The first variant that is sure of enough points to be worth running.
    first_variant: usize,
}

/// The plan that a macro call expands to.
#[derive(Clone)]
pub struct Compiled<T, const N: usize, Plain, Tuned> {
    whole: [Line; N],
    points: usize,
    profile: Profile,
    set: InstructionSet,
    survey: OnceLock<Survey<T>>,
    plain: Plain,
    tuned: Tuned,
}

impl<F, T, const N: usize, Plain, Tuned> Compiled<T, N, Plain, Tuned>
where
    F: Float,
    T: Element<Scalar = F> + Pod,
    Plain: Fn(Strip<'_, F>),
    Tuned: Fn(&mut Job<'_, F>),
{
    /// The kernel of a formula over `axes`, or the first error among them.
    #[inline]
    pub fn kernel(
        axes: impl FnOnce() -> Result<[Axis<F>; N], GridError>,
        profile: Profile,
        plain: Plain,
        tuned: Tuned,
    ) -> Result<Kernel<T, N, Self>, GridError> {
        let axes: [Axis<F>; N] = axes()?;
        let whole: [Line; N] = axes.each_ref().map(|axis| axis.line);
        let set: InstructionSet = InstructionSet::Detected;
        Kernel::new(axes, |points| Self {
            whole,
            points,
            profile,
            set,
            survey: OnceLock::new(),
            plain,
            tuned,
        })
    }

    /// Makes `kernel` run its tuned plan on `set` however small its grid is, for tests.
    pub fn force_tuned(kernel: &mut Kernel<T, N, Self>, set: InstructionSet) {
        let plan: &mut Self = &mut kernel.plan;
        (plan.set, plan.survey) = (set, OnceLock::new());
        if plan.profile.tuned_from != usize::MAX {
            plan.profile.tuned_from = 0;
        }
    }
}

impl<T, const N: usize, Plain, Tuned> Sealed for Compiled<T, N, Plain, Tuned> {}

impl<F, T, const N: usize, Plain, Tuned> Plan<T, N> for Compiled<T, N, Plain, Tuned>
where
    F: Float,
    T: Element<Scalar = F> + Pod,
    Plain: Fn(Strip<'_, F>),
    Tuned: Fn(&mut Job<'_, F>),
{
    const PARALLEL_FROM: usize = 1 << 16;

    #[inline]
    fn fill(&self, window: &[Line; N], out: &mut [T]) -> Result<(), GridError> {
        let out: &mut [F] = bytemuck::cast_slice_mut(out);
        let sizes: (usize, usize) = (self.profile.plain_tables, size_of::<T>() / size_of::<F>());
        if self.points < self.profile.tuned_from {
            Strip::cover(&self.plain, sizes, window, out);
            return Ok(());
        }
        let Self { whole, points, profile, set, plain, tuned, .. } = self;
        let forms: Forms<'_, F, N> =
            Forms { whole, points: *points, profile, set: *set, sizes, plain, tuned };
        forms.fill(&self.survey, window, out);
        Ok(())
    }
}

/// A [`Compiled`] with its closures' types erased, so that all macro calls share the code below.
struct Forms<'a, F, const N: usize> {
    whole: &'a [Line; N],
    points: usize,
    profile: &'a Profile,
    set: InstructionSet,
    sizes: (usize, usize),
    plain: &'a dyn Fn(Strip<'_, F>),
    tuned: &'a dyn Fn(&mut Job<'_, F>),
}

impl<F: Float, const N: usize> Forms<'_, F, N> {
    #[inline(never)]
    fn fill<T: Pod>(&self, survey: &OnceLock<Survey<T>>, window: &[Line], out: &mut [F]) {
        // Not `get_or_init`: a user's function may enter rayon, which may bring this thread back
        // here for another piece. Threads that race get the same survey.
        let survey: Survey<T> = survey.get().copied().unwrap_or_else(|| {
            let found: Survey<T> = self.survey();
            *survey.get_or_init(|| found)
        });
        self.run_tuned(&survey, window, out, &mut |lines, out| self.run_plain(lines, out));
    }

    #[inline(never)]
    fn run_plain(&self, window: &[Line], out: &mut [F]) {
        Strip::cover(self.plain, self.sizes, window, out);
    }

    fn run_tuned<T: Pod>(
        &self,
        survey: &Survey<T>,
        window: &[Line],
        out: &mut [F],
        plain: &mut dyn FnMut(&[Line], &mut [F]),
    ) {
        let (scale, first_variant): (&[F], usize) = (components(&survey.scale), survey.first_variant);
        (self.tuned)(&mut Job { set: self.set, whole: self.whole, window, scale, first_variant, out, plain });
    }

    fn survey<T: Pod>(&self) -> Survey<T> {
        let (mut scale, mut value): (T, T) = (T::zeroed(), T::zeroed());
        let samples: usize = if self.profile.needs_scale { (self.points >> 13).clamp(4, 64) } else { 0 };
        for sample in 0..samples {
            self.run_plain(&self.sample(sample), components_mut(&mut value));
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
            self.run_tuned(survey, &self.sample(*sample), components_mut(&mut value), &mut |_, _| {
                sure = false
            });
            sure
        };
        let (needed, among): (usize, usize) =
            if survey.first_variant + 1 < self.profile.variants { (3, 4) } else { (2, 8) };
        (1..=among).filter(is_sure).nth(needed - 1).is_some()
    }

    /// The window of one point.
    fn sample(&self, sample: usize) -> [Line; N] {
        std::array::from_fn(|axis| self.whole[axis].part(sample_index(sample, axis, self.whole[axis].len), 1))
    }
}

fn components<T: Pod, F: Pod>(value: &T) -> &[F] {
    bytemuck::cast_slice(std::slice::from_ref(value))
}

fn components_mut<T: Pod, F: Pod>(value: &mut T) -> &mut [F] {
    bytemuck::cast_slice_mut(std::slice::from_mut(value))
}
