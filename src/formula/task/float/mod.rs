//! Runs a task on the float engine.
//!
//! It does at run time what a macro's expansion does as code: it works out a variant's constants from the parameters and the facts of the grid, and
//! hands the runtime that variant's passes. Both round alike, so they give the same bits.
//!
//! 1. Once for a text, `ready` gives each value a slot, and `selection` cuts the arithmetic into the runtime's precompiled loops.
//! 2. Once for a kernel, `scalars` works out the axes and the plain loop's constants.
//! 3. For each window, the runtime's `Forms` chooses a variant and calls back `run_variant`, which works out that variant's constants. It calls back
//!    `run` for each tile, and `run_pass` for each block.

mod ready;
mod scalars;
mod selection;

use std::sync::{Arc, OnceLock};

use mcr_runtime::engine::float::{Block, Cost, Forms, GridFloat, HasForms, Job, Profile, Survey};
use mcr_runtime::engine::generic::Given;
use mcr_runtime::engine::pairs::InDoubles;
use mcr_runtime::grid::{Bounds, Filler, Lent, Line, Method, Report};
use mcr_runtime::number::{Supplied, call};
use mcr_runtime::simd::InstructionSet;
use mcr_symbolic::plan::float::{Fact, Value, ValueId};
use mcr_symbolic::syntax::{AxisSpec, Spacing};
use num_traits::ToPrimitive;

use super::Source;
use super::number::Planned;
use crate::{Axis, GridError, Scalar};
pub(in crate::formula) use ready::Loops;
use ready::{ReadyPass, ReadySchedule};
use scalars::Inputs;

/// Up to this many points, the plain loop runs value by value, which spares it the set-up of its stages.
const FEW_POINTS: usize = 8;

/// A plan with its axes and inputs.
struct Runner<F> {
    loops: Arc<Loops>,
    inputs: Inputs,
    whole: Vec<Line>,
    points: usize,
    /// The plain loop's values on no dimension, by their index.
    constants: Vec<F>,
    survey: OnceLock<Survey>,
}

pub(in crate::formula) fn reading(given: &Given) -> Supplied {
    match given {
        Given::Rational(value) => {
            Supplied { value: value.to_f64().unwrap_or(f64::NAN), epsilon: f64::EPSILON }
        }
        &Given::Float(value, epsilon) => Supplied { value, epsilon },
        _ => Supplied { value: f64::NAN, epsilon: 0.0 },
    }
}

pub(super) fn plan<F: GridFloat + Scalar>(source: &Source, givens: Vec<Given>) -> Planned<F> {
    let inputs: Inputs =
        Inputs { readings: givens.iter().map(reading).collect(), functions: source.functions.clone() };
    let axes: Vec<Axis<F>> = axes(source, &inputs.readings)?;
    let runner: Runner<F> = Runner::new(source.loops().clone(), inputs, axes.iter().map(Line::of).collect());
    Ok((axes, Arc::new(runner)))
}

/// The plan that stands for a complex task's.
pub(super) fn in_doubles(loops: Arc<Loops>, readings: Vec<Supplied>, whole: Vec<Line>) -> InDoubles {
    Box::new(Runner::new(loops, Inputs { readings, functions: Vec::new() }, whole))
}

pub(in crate::formula) fn axes<F: GridFloat>(
    source: &Source,
    readings: &[Supplied],
) -> Result<Vec<Axis<F>>, GridError> {
    let (syntax, axes) = (&source.syntax, &source.loops().plan.axes);
    let inputs: Inputs = Inputs { readings: readings.to_vec(), functions: source.functions.clone() };
    let numbers: Vec<f64> =
        inputs.constants(&axes.flow, &axes.flow.values().reachable(axes.values.as_flattened()), |_| 0.0);
    let axis = |(index, spec): (usize, &AxisSpec)| {
        let [start, end, spacing] = axes.values[index].map(|value| numbers[value.index()]);
        let bounds: Bounds<Lent<'_>> =
            Bounds { name: Lent(&syntax.names.axes[index]), start, end, closed: spec.closed };
        let literals: f64 = if spec.has_f32_literal { f32::EPSILON.into() } else { f64::EPSILON };
        let epsilons =
            spec.parameters(&syntax.graph).into_iter().map(|parameter| readings[parameter].epsilon);
        match spec.spacing {
            Spacing::Points(_) => bounds.by_count(spacing),
            Spacing::Step(_) => bounds.by_step(spacing, epsilons.fold(literals, f64::max)),
        }
    };
    syntax.axes.iter().enumerate().map(axis).collect()
}

impl<F: GridFloat + Scalar> Filler<F> for Runner<F> {
    fn fill(&self, window: &[Line], out: &mut [F]) -> Result<(), GridError> {
        self.with_forms(|forms| {
            if self.points < forms.tuned_from {
                self.fill_plainly(window, out)
            } else {
                forms.fill(&self.survey, window, out)
            }
        });
        Ok(())
    }

    fn report(&self) -> Report {
        self.with_forms(|forms| forms.report(&self.survey))
    }
}

impl<F: GridFloat + Scalar> HasForms<F> for Runner<F> {
    fn visit_forms(&self, work: &mut dyn FnMut(&Forms<'_, F>)) {
        self.with_forms(work);
    }
}

impl<F: GridFloat + Scalar> Runner<F> {
    fn new(loops: Arc<Loops>, inputs: Inputs, whole: Vec<Line>) -> Self {
        Self {
            constants: inputs.constants(&loops.plan.flow, &loops.plain.constants, |_| F::zeroed()),
            points: whole.iter().map(Line::count).fold(1, usize::saturating_mul),
            survey: OnceLock::new(),
            whole,
            inputs,
            loops,
        }
    }

    fn with_forms<R>(&self, work: impl FnOnce(&Forms<'_, F>) -> R) -> R {
        let Loops { plan, plain_cost, costs, needs_scale, needs_looseness, .. } = &*self.loops;
        let variants: Vec<(Method, Cost<'_>)> =
            costs.iter().map(|(method, cost)| (*method, &cost[..])).collect();
        let profile: Profile<'_> = Profile {
            plain_tables: 0,
            plain: plain_cost,
            break_even: plan.tuned_from,
            needs_scale: *needs_scale,
            needs_looseness: *needs_looseness,
            variants: &variants,
            budget: plan.budget,
        };
        work(&Forms {
            whole: &self.whole,
            points: self.points,
            profile: &profile,
            tuned_from: profile.tuned_from(),
            set: InstructionSet::detected(),
            components: plan.plain.len(),
            plain: &|window, out| self.fill_plainly(window, out),
            tuned: &|job| self.run_variant(job),
        })
    }

    fn fill_plainly(&self, window: &[Line], out: &mut [F]) {
        let Loops { plan, plain, plain_values, .. } = &*self.loops;
        let (last, components): (usize, usize) = (window.len() - 1, plan.plain.len());
        if out.len() > components * window[last].count().min(FEW_POINTS) {
            return Job::exact(InstructionSet::detected(), &self.whole, window, out, |job| {
                self.run(job, plain, true, &self.constants)
            });
        }
        let mut values: Vec<F> = self.constants.clone();
        for (column, point) in out.chunks_mut(components).enumerate() {
            let varying = plain_values.iter().copied().filter(|&value| plan.flow.level(value) != 0);
            self.inputs.evaluate(&plan.flow, varying, &mut values, |leaf| match *leaf {
                Value::Point(axis, _) => {
                    F::from_f64(window[axis].point(if axis == last { column } else { 0 }))
                }
                _ => unreachable!("the plain loop reads no fact"),
            });
            point.iter_mut().zip(&plan.plain).for_each(|(entry, result)| *entry = values[result.index()]);
        }
    }

    fn run_variant(&self, job: &mut Job<'_, F>) {
        let Loops { plan, variants, .. } = &*self.loops;
        let Some(((flow, variant), stages)) = plan.all_variants().zip(variants).nth(job.variant()) else {
            return;
        };
        let chain_axis: usize = flow.chain_axis;
        let constants: Vec<F> = self.inputs.constants(flow, &stages.constants, |fact| match fact {
            Fact::Start(axis) => job.start(axis),
            Fact::Step(axis) => job.step(axis),
            Fact::Reach(axis) => job.reach(axis),
            Fact::Scatter(axis) => job.scatter(axis),
            Fact::AxisSteps => job.count(chain_axis),
            Fact::BlockSteps => job.block_steps(chain_axis, stages.layout().blocks),
            Fact::Scale(component) => job.scale(component),
            Fact::Looseness(component) => job.looseness(component),
        });
        let holds = |condition: Option<ValueId>| {
            condition.is_none_or(|condition| constants[condition.index()].to_f64() > 0.0)
        };
        if holds(variant.condition) {
            self.run(job, stages, holds(variant.fits), &constants);
        }
    }

    fn run(&self, job: &mut Job<'_, F>, stages: &ReadySchedule, fits: bool, constants: &[F]) {
        let mut own: Vec<F> = Vec::new();
        job.run(&stages.layout(), fits, &mut |tile| {
            for stage in &stages.stages {
                own.clear();
                own.extend(stage.constants.iter().map(|constant| constants[constant.index()]));
                tile.stage(&stage.needs(), &own, &mut |block| {
                    stage.passes.iter().for_each(|pass| self.run_pass(block, pass))
                });
            }
        });
    }

    fn run_pass(&self, block: &mut Block<'_, F>, pass: &ReadyPass) {
        match pass {
            &ReadyPass::Points(axis, target) => block.points(axis, target),
            &ReadyPass::Steps(axis, target) => block.steps(axis, target),
            ReadyPass::Vector(function, operands, targets) => block.vector(*function, operands, targets),
            &ReadyPass::Unary(function, operand, target) => {
                block.scalar([operand], target, |[x]| call(function, [&x; 3]))
            }
            ReadyPass::Call(instruction, operands, target) => {
                let mut arguments: Vec<F> = Vec::new();
                block.scalar_of_many(operands, *target, &mut |entries| {
                    entries.clone_into(&mut arguments);
                    self.inputs.apply(*instruction, &mut arguments)
                });
            }
            ReadyPass::Check(..) if block.is_proved() => {}
            ReadyPass::Operate(operation, operands, target)
            | ReadyPass::Check(operation, operands, target) => block.operate(*operation, operands, *target),
        }
    }
}
