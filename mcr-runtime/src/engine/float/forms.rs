//! The plain loop and the variants of a plan, with their types erased so that all plans share the code that runs them.

use std::sync::OnceLock;

use super::GridFloat;
use super::allowance::Allowance;
use super::job::{Goal, Outcome};
use super::{Job, Survey};
use crate::grid::{Line, Method, Report};
use crate::simd::InstructionSet;

/// The points that a report's share of repairs is taken from.
const REPORT_POINTS: usize = 1 << 14;

/// The nanoseconds that some loops spend on each combination of the points of a set of axes, which has a bit for each.
pub type Cost<'a> = &'a [(u8, f32)];

/// What the runtime needs to know about a plan.
#[derive(Clone, Copy, Debug)]
pub struct Profile<'a> {
    /// How many tables the plain loop takes from its [`Strip`](super::Strip).
    pub plain_tables: usize,
    /// The cost of the plain loop.
    pub plain: Cost<'a>,
    /// The size of grid from which a variant repays its set-up.
    pub break_even: usize,
    /// Whether a variant other than the precise one reads [`Job::scale`].
    pub needs_scale: bool,
    /// Whether any reads [`Job::looseness`].
    pub needs_looseness: bool,
    /// The variants, fastest first. The last two may be precise.
    pub variants: &'a [(Method, Cost<'a>)],
    /// The relative distance from the plain loop that is always allowed, in ε.
    pub budget: f64,
}

impl Profile<'_> {
    /// The size of grid from which the variants are used. Without optimisation nothing in them is inlined, so the plain loop is faster.
    #[inline]
    pub fn tuned_from(&self) -> usize {
        if cfg!(unoptimised) { usize::MAX } else { self.break_even }
    }
}

/// The forms of one kernel.
#[allow(missing_docs, reason = "the fields are those of `Compiled`")]
pub struct Forms<'a, F> {
    pub whole: &'a [Line],
    pub points: usize,
    pub profile: &'a Profile<'a>,
    pub tuned_from: usize,
    pub set: InstructionSet,
    pub components: usize,
    pub plain: &'a dyn Fn(&[Line], &mut [F]),
    pub tuned: &'a dyn Fn(&mut Job<'_, F>),
}

/// A plan with its axes and parameters.
pub trait HasForms<F> {
    /// Runs `work` on its forms.
    fn visit_forms(&self, work: &mut dyn FnMut(&Forms<'_, F>));
}

impl<F: GridFloat> Forms<'_, F> {
    /// Fills `window`, by the variant that the survey in `kept` chooses.
    #[inline(never)]
    pub fn fill(&self, kept: &OnceLock<Survey>, window: &[Line], out: &mut [F]) {
        // Not `get_or_init`: a user's function may enter rayon, which may bring this thread back
        // here for another piece. Threads that race get the same survey.
        if kept.get().is_none() {
            let (survey, is_filled): (Survey, bool) =
                self.survey((window == self.whole).then_some(&mut *out));
            kept.get_or_init(|| survey);
            if is_filled {
                return self.mend_ends(window, out);
            }
        }
        match kept.get().and_then(|survey| Some((survey, survey.variant?))) {
            Some((survey, variant)) => {
                self.run(&survey.allowances, variant, Goal::Fill { window, out, plain: Some(self.plain) });
                self.mend_ends(window, out);
            }
            None => (self.plain)(window, out),
        }
    }

    /// A curve is often scaled by its own value at an end, as in sinh(2x)/sinh(2), which is 1 there only with the plain loop's bits.
    fn mend_ends(&self, window: &[Line], out: &mut [F]) {
        let ([whole], [part]) = (self.whole, window) else { return };
        for end in whole.ends().filter(|end| (part.first..part.first + part.len).contains(end)) {
            (self.plain)(
                &[whole.part(end, 1)],
                &mut out[(end - part.first) * self.components..][..self.components],
            );
        }
    }

    /// How the grid is evaluated.
    pub fn report(&self, kept: &OnceLock<Survey>) -> Report {
        let plain: Report = Report::default();
        if self.points < self.tuned_from.max(1) {
            return plain;
        }
        let survey: Survey = kept.get().cloned().unwrap_or_else(|| self.survey(None).0);
        let chosen = survey.variant.and_then(|variant| {
            Some((variant, self.run(&survey.allowances, variant, Goal::Probe(REPORT_POINTS))?))
        });
        chosen.map_or(plain, |(variant, Outcome { doubted, computed })| Report {
            variant: Some(variant + 1),
            method: self.profile.variants[variant].0,
            repaired: doubted,
            mirrored: 1.0 - computed,
        })
    }

    /// Runs one variant, unless its condition fails.
    pub(super) fn run<'a>(
        &'a self,
        allowances: &'a [Allowance],
        variant: usize,
        goal: Goal<'a, F>,
    ) -> Option<Outcome> {
        let mut job: Job<'_, F> =
            Job { set: self.set, whole: self.whole, variant, allowances, goal, outcome: None };
        (self.tuned)(&mut job);
        job.outcome
    }
}
