//! The plan of one macro call.

use std::marker::PhantomData;
use std::sync::OnceLock;

use bytemuck::Pod;

use super::GridFloat;
use super::{Forms, HasForms, Job, Profile, Strip, Survey};
use crate::grid::Element;
use crate::grid::{Axis, GridError, Kernel, Line, Plan, Report, Sealed};
use crate::simd::InstructionSet;

/// The plan that a macro call expands to.
#[derive(Clone)]
pub struct Compiled<T, const N: usize, Plain, Tuned> {
    whole: [Line; N],
    points: usize,
    profile: &'static Profile<'static>,
    tuned_from: usize,
    set: InstructionSet,
    survey: OnceLock<Survey>,
    element: PhantomData<T>,
    plain: Plain,
    tuned: Tuned,
}

impl<F, T, const N: usize, Plain, Tuned> Compiled<T, N, Plain, Tuned>
where
    F: GridFloat,
    T: Element<Number = F> + Pod,
    Plain: Fn(Strip<'_, F>),
    Tuned: Fn(&mut Job<'_, F>),
{
    /// The kernel of a formula over `axes`, or the first error among them.
    #[inline]
    pub fn kernel(
        axes: impl FnOnce() -> Result<[Axis<F>; N], GridError>,
        profile: &'static Profile<'static>,
        plain: Plain,
        tuned: Tuned,
    ) -> Result<Kernel<T, N, Self>, GridError> {
        let axes: [Axis<F>; N] = axes()?;
        let whole: [Line; N] = axes.each_ref().map(|axis| axis.line);
        Kernel::new(axes, |_| Self::new(whole, profile, plain, tuned))
    }

    /// The plan over the axes `whole`.
    #[inline]
    pub fn new(whole: [Line; N], profile: &'static Profile<'static>, plain: Plain, tuned: Tuned) -> Self {
        Self {
            whole,
            points: whole.iter().map(Line::count).fold(1, usize::saturating_mul),
            profile,
            tuned_from: profile.tuned_from(),
            set: InstructionSet::detected(),
            survey: OnceLock::new(),
            element: PhantomData,
            plain,
            tuned,
        }
    }

    /// Makes `kernel` run its tuned plan on `set` however small its grid is, for tests.
    pub fn force_tuned(kernel: &mut Kernel<T, N, Self>, set: InstructionSet) {
        let plan: &mut Self = &mut kernel.plan;
        (plan.set, plan.survey) = (set, OnceLock::new());
        plan.tuned_from = 0;
    }

    /// Makes `kernel` run its precise variant whatever that costs, for tests.
    pub fn force_precise(kernel: &mut Kernel<T, N, Self>) {
        Self::force_tuned(kernel, InstructionSet::detected());
        kernel.plan.survey = kernel.plan.with_forms(|forms| forms.survey_for_precise()).into();
    }

    #[inline]
    fn with_forms<R>(&self, work: impl FnOnce(&Forms<'_, F>) -> R) -> R {
        let Self { whole, points, profile, tuned_from, set, plain, tuned, .. } = self;
        let plain: &dyn Fn(Strip<'_, F>) = plain;
        let components: usize = size_of::<T>() / size_of::<F>();
        let plain =
            |window: &[Line], out: &mut [F]| cover(plain, (profile.plain_tables, components), window, out);
        work(&Forms {
            whole,
            points: *points,
            profile,
            tuned_from: *tuned_from,
            set: *set,
            components,
            plain: &plain,
            // Where they never run, the variants are not compiled either.
            tuned: if const { cfg!(unoptimised) } { &|_| {} } else { tuned },
        })
    }
}

impl<F, T, const N: usize, Plain, Tuned> HasForms<F> for Compiled<T, N, Plain, Tuned>
where
    F: GridFloat,
    T: Element<Number = F> + Pod,
    Plain: Fn(Strip<'_, F>),
    Tuned: Fn(&mut Job<'_, F>),
{
    fn visit_forms(&self, work: &mut dyn FnMut(&Forms<'_, F>)) {
        self.with_forms(work);
    }
}

impl<T, const N: usize, Plain, Tuned> Sealed for Compiled<T, N, Plain, Tuned> {}

impl<F, T, const N: usize, Plain, Tuned> Plan<T, N> for Compiled<T, N, Plain, Tuned>
where
    F: GridFloat,
    T: Element<Number = F> + Pod,
    Plain: Fn(Strip<'_, F>),
    Tuned: Fn(&mut Job<'_, F>),
{
    const PARALLEL_FROM: usize = 1 << 16;

    #[inline]
    fn fill(&self, window: &[Line; N], out: &mut [T]) -> Result<(), GridError> {
        let out: &mut [F] = bytemuck::cast_slice_mut(out);
        let sizes: (usize, usize) = (self.profile.plain_tables, size_of::<T>() / size_of::<F>());
        if self.points < self.tuned_from {
            Strip::cover(&self.plain, sizes, window, out);
        } else {
            self.with_forms(|forms| forms.fill(&self.survey, window, out));
        }
        Ok(())
    }

    fn report(&self) -> Report {
        self.with_forms(|forms| forms.report(&self.survey))
    }
}

/// Out of line, so that all macro calls share it.
#[inline(never)]
fn cover<F: GridFloat>(plain: &dyn Fn(Strip<'_, F>), sizes: (usize, usize), window: &[Line], out: &mut [F]) {
    Strip::cover(plain, sizes, window, out);
}
