//! A complex grid whose plan is in doubles, with two components for each number.
//!
//! That plan's plain loop gives a NaN where its formulas do not hold. The generic engine then works out the point with care. It also measures the axes.

mod axes;

use std::borrow::Borrow;
use std::sync::{Arc, OnceLock};

use mcr_core::plan::generic::GenericPlan;
use num_complex::Complex64 as Z;

use super::float::{Forms, HasForms, Survey};
use super::generic::{Given, Interpreted};
use crate::grid::{Axis, Dynamic, Element, Fill, Filler, GridError, Kernel, Line, Report};
use crate::number::Supplied;

/// A plan in doubles with its axes and parameters.
pub type InDoubles = Box<dyn HasForms<f64> + Send + Sync>;

type Careful<P> = Interpreted<Z, fn(usize, &[Z]) -> Z, P>;

/// A complex grid that calls no function of the user's, before it has its plan in doubles.
pub struct Pairing<P> {
    careful: Careful<P>,
    /// The parameters of a plan in doubles, two for each number.
    numbers: Vec<Z>,
}

impl<P: Borrow<GenericPlan> + Clone + Send + Sync + 'static> Pairing<P> {
    /// The grid of `source`, or the first error among its axes.
    pub fn new(source: P, givens: Vec<Given>) -> Result<Self, GridError> {
        let mut numbers: Vec<Z> = givens.iter().map(Given::as_complex).collect();
        let no_function: fn(usize, &[Z]) -> Z = |_, _| unreachable!("the formula calls none");
        let careful = Interpreted::new(source, givens, no_function)?;
        numbers.extend(careful.axes().iter().flat_map(axes::parts));
        Ok(Self { careful, numbers })
    }

    /// A parameter of a plan in doubles.
    pub fn reading(&self, index: usize) -> Supplied {
        let number: Z = self.numbers[index / 2];
        Supplied { value: [number.re, number.im][index % 2], epsilon: f64::EPSILON }
    }

    /// The axes of a plan in doubles for which these are complex, one bit each, unless another is not real.
    pub fn lines(&self, complex_axes: u8) -> Option<Vec<Line>> {
        let line = |(index, axis): (usize, &Axis<Z>)| match complex_axes >> index & 1 {
            1 => Some(Line::counting(axis.len())),
            _ => axis.real_line().filter(Line::suits_lanes),
        };
        self.careful.axes().iter().enumerate().map(line).collect()
    }

    /// The axes and what fills the grid. With no `plan`, every point is worked out with care.
    pub fn with(self, plan: Option<InDoubles>) -> (Vec<Axis<Z>>, Fill<Z>) {
        let (axes, careful) = (self.careful.axes().to_vec(), self.careful);
        match plan {
            Some(plan) => (axes, Arc::new(Paired { plan, careful, survey: OnceLock::new() })),
            None => {
                (axes, Arc::new(move |window: &[Line], out: &mut [Z]| careful.fill_components(window, out)))
            }
        }
    }
}

/// What a macro's expansion chooses its plan in doubles by.
pub type MacroPairing = Pairing<&'static GenericPlan>;

/// The kernel of a macro call, or the first error among its axes.
pub fn kernel<T: Element<Number = Z, __Component = Z>, const N: usize>(
    source: &'static GenericPlan,
    givens: Vec<Given>,
    plan: impl FnOnce(&MacroPairing) -> Option<InDoubles>,
) -> Result<Kernel<T, N, Dynamic<Z>>, GridError> {
    let pairing: MacroPairing = Pairing::new(source, givens)?;
    let plan: Option<InDoubles> = plan(&pairing);
    let (axes, fill) = pairing.with(plan);
    Dynamic::kernel(&axes, fill)
}

struct Paired<P> {
    plan: InDoubles,
    careful: Careful<P>,
    survey: OnceLock<Survey>,
}

impl<P: Borrow<GenericPlan> + Clone> Paired<P> {
    /// Runs `work` on the plan's forms, with a plain loop that is right everywhere.
    fn with_forms(&self, work: &mut dyn FnMut(&Forms<'_, f64>)) {
        self.plan.visit_forms(&mut |forms| {
            let plain = |window: &[Line], out: &mut [f64]| {
                (forms.plain)(window, out);
                if out.chunks(64).any(|parts| parts.iter().fold(false, |found, part| found | part.is_nan())) {
                    self.careful.redo(window, bytemuck::cast_slice_mut(out), |value| value.is_nan());
                }
            };
            work(&Forms { plain: &plain, ..*forms });
        });
    }
}

impl<P: Borrow<GenericPlan> + Clone + Send + Sync> Filler<Z> for Paired<P> {
    fn fill(&self, window: &[Line], out: &mut [Z]) -> Result<(), GridError> {
        self.with_forms(&mut |forms| {
            let window: Vec<Line> = forms
                .whole
                .iter()
                .zip(window)
                .map(|(whole, line)| whole.part(line.first, line.len))
                .collect();
            let out: &mut [f64] = bytemuck::cast_slice_mut(out);
            if forms.points < forms.tuned_from {
                (forms.plain)(&window, out)
            } else {
                forms.fill(&self.survey, &window, out)
            }
        });
        Ok(())
    }

    fn report(&self) -> Report {
        let mut report: Report = Report::default();
        self.with_forms(&mut |forms| report = forms.report(&self.survey));
        report
    }
}
