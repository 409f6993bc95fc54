//! Chooses between the plain loop and the tuned plan of one macro call.

use std::sync::OnceLock;

use bytemuck::Pod;

use super::{Job, Strip};
use crate::grid::{GridError, Kernel, Line, Plan, Sealed};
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
        axes: impl FnOnce() -> Result<[Line; N], GridError>,
        profile: Profile,
        plain: Plain,
        tuned: Tuned,
    ) -> Result<Kernel<T, N, Self>, GridError> {
        let whole: [Line; N] = axes()?;
        let set: InstructionSet = InstructionSet::Detected;
        Kernel::new(whole, |points| Self {
            whole,
            points,
            profile,
            set,
            survey: OnceLock::new(),
            plain,
            tuned,
        })
    }

    /// The grid of a kernel, for `mcr_grid!`.
    #[track_caller]
    pub fn grid(kernel: Result<Kernel<T, N, Self>, GridError>) -> crate::grid::Grid<T, N> {
        match kernel {
            Ok(kernel) => kernel.to_grid(),
            Err(error) => panic!("{error}"),
        }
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
    #[inline]
    fn fill(&self, window: &[Line; N], out: &mut [T]) {
        let out: &mut [F] = bytemuck::cast_slice_mut(out);
        let sizes: (usize, usize) = (self.profile.plain_tables, size_of::<T>() / size_of::<F>());
        if self.points < self.profile.tuned_from {
            return Strip::cover(&self.plain, sizes, window, out);
        }
        let Self { whole, points, profile, set, plain, tuned, .. } = self;
        let forms: Forms<'_, F, N> =
            Forms { whole, points: *points, profile, set: *set, sizes, plain, tuned };
        forms.fill(&self.survey, window, out);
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

    /// The window of one point. Sample 0 is the centre, where many formulas peak. The others move on
    /// by an irrational fraction of each axis, so no period of the formula hides its size.
    fn sample(&self, sample: usize) -> [Line; N] {
        /// The fractional parts of φ, √2, √3, √7, √11 and √13, in units of 2⁻³².
        const FRACTIONS: [u32; 6] =
            [0x9E37_79B9, 0x6A09_E667, 0xBB67_AE85, 0xA54F_F53A, 0x510E_527F, 0x9B05_688C];
        std::array::from_fn(|axis| {
            let fraction: u32 = FRACTIONS[axis].wrapping_mul(sample as u32).wrapping_add(1 << 31);
            let line: &Line = &self.whole[axis];
            line.part(((u128::from(fraction) * line.len as u128) >> 32) as usize, 1)
        })
    }
}

fn components<T: Pod, F: Pod>(value: &T) -> &[F] {
    bytemuck::cast_slice(std::slice::from_ref(value))
}

fn components_mut<T: Pod, F: Pod>(value: &mut T) -> &mut [F] {
    bytemuck::cast_slice_mut(std::slice::from_mut(value))
}
