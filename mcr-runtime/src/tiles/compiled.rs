//! The plan of one macro call.

use std::sync::OnceLock;

use bytemuck::Pod;

use super::{Forms, Job, Profile, Strip, Survey};
use crate::grid::{Axis, GridError, Kernel, Line, Plan, Sealed};
use crate::number::{Element, Float};
use crate::simd::InstructionSet;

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
    T: Element<Number = F> + Pod,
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
    T: Element<Number = F> + Pod,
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
        let plain: &dyn Fn(Strip<'_, F>) = plain;
        let plain = |window: &[Line], out: &mut [F]| cover(plain, sizes, window, out);
        let forms: Forms<'_, F> =
            Forms { whole, points: *points, profile, set: *set, components: sizes.1, plain: &plain, tuned };
        forms.fill(&self.survey, window, out);
        Ok(())
    }
}

/// Out of line, so that all macro calls share it.
#[inline(never)]
fn cover<F: Float>(plain: &dyn Fn(Strip<'_, F>), sizes: (usize, usize), window: &[Line], out: &mut [F]) {
    Strip::cover(plain, sizes, window, out);
}
