//! Runs the loop plan of a task on the runtime's tiles.

use std::sync::{Arc, OnceLock};

use mcr_runtime::grid::{Bounds, Lent, Line};
use mcr_runtime::number::{Float, Reading, special};
use mcr_runtime::simd::{InstructionSet, VectorFunction};
use mcr_runtime::tape::Given;
use mcr_runtime::tiles::{Forms, Job, Layout, Survey, Tile};
use mcr_symbolic::graph::{Comparison, Function};
use mcr_symbolic::limits::COMPONENTS;
use mcr_symbolic::plan::{Fact, Instruction, Program, Value, ValueId, VectorCall};
use mcr_symbolic::syntax::{AxisSpec, Spacing};
use num_traits::ToPrimitive;

use super::Source;
use super::number::Planned;
use super::stages::{Loops, Stage, Stages};
use crate::formula::evaluate::runtime_function;
use crate::formula::function::Registered;
use crate::{Axis, GridError, Scalar};

/// What a plan reads beside its axes.
struct Inputs {
    readings: Vec<Reading>,
    functions: Vec<Registered>,
}

/// A plan with its axes and inputs.
struct Runner<F> {
    loops: Arc<Loops>,
    inputs: Inputs,
    whole: Vec<Line>,
    points: usize,
    /// The plain loop's values on no dimension, by their index.
    constants: Vec<F>,
    survey: OnceLock<Survey<[F; COMPONENTS]>>,
}

pub(in crate::formula) fn reading(given: &Given) -> Reading {
    match given {
        Given::Rational(value) => {
            Reading { value: value.to_f64().unwrap_or(f64::NAN), epsilon: f64::EPSILON }
        }
        &Given::Float(value, epsilon) => Reading { value, epsilon },
        _ => Reading { value: f64::NAN, epsilon: 0.0 },
    }
}

pub(super) fn plan<F: Float + Scalar>(source: &Source, givens: Vec<Given>) -> Planned<F> {
    let inputs: Inputs =
        Inputs { readings: givens.iter().map(reading).collect(), functions: source.functions.clone() };
    let (loops, axes): (Arc<Loops>, Vec<Axis<F>>) = (source.loops().clone(), axes(source, &inputs.readings)?);
    let runner: Runner<F> = Runner {
        constants: inputs.constants(&loops.plan.program, &loops.plain.constants, |_| F::zeroed()),
        whole: axes.iter().map(Line::of).collect(),
        points: axes.iter().map(Axis::len).fold(1, usize::saturating_mul),
        survey: OnceLock::new(),
        inputs,
        loops,
    };
    Ok((
        axes,
        Arc::new(move |window, out| {
            runner.fill(window, out);
            Ok(())
        }),
    ))
}

pub(in crate::formula) fn axes<F: Float>(
    source: &Source,
    readings: &[Reading],
) -> Result<Vec<Axis<F>>, GridError> {
    let (syntax, axes) = (&source.syntax, &source.loops().plan.axes);
    let inputs: Inputs = Inputs { readings: readings.to_vec(), functions: source.functions.clone() };
    let numbers: Vec<f64> =
        inputs
            .constants(&axes.program, &axes.program.values().reachable(axes.values.as_flattened()), |_| 0.0);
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

impl<F: Float + Scalar> Runner<F> {
    fn fill(&self, window: &[Line], out: &mut [F]) {
        let (profile, set) = (&self.loops.profile, InstructionSet::Detected);
        let plain = |window: &[Line], out: &mut [F]| {
            Job::exact(set, &self.whole, window, out, |job| self.run(job, &self.loops.plain, &self.constants))
        };
        if self.points < profile.tuned_from {
            return plain(window, out);
        }
        let tuned = |job: &mut Job<'_, F>| self.run_tuned(job);
        let forms: Forms<'_, F> = Forms {
            whole: &self.whole,
            points: self.points,
            profile,
            set,
            components: self.loops.plan.plain.len(),
            plain: &plain,
            tuned: &tuned,
        };
        forms.fill(&self.survey, window, out);
    }

    fn run_tuned(&self, job: &mut Job<'_, F>) {
        let program: &Program = &self.loops.plan.program;
        for (index, (variant, stages)) in
            self.loops.plan.variants.iter().zip(&self.loops.variants).enumerate()
        {
            let fact = |fact: Fact| match fact {
                Fact::Start(axis) => job.start(axis),
                Fact::Step(axis) => job.step(axis),
                Fact::Reach(axis) => job.reach(axis),
                Fact::Scatter(axis) => job.scatter(axis),
                Fact::AxisSteps => job.count(program.chain_axis),
                Fact::BlockSteps => job.block_steps(program.chain_axis, stages.blocks),
                Fact::Scale(component) => job.scale(component),
            };
            if job.allows(index) {
                let constants: Vec<F> = self.inputs.constants(program, &stages.constants, fact);
                if variant.condition.is_none_or(|condition| constants[condition.index()].to_f64() > 0.0) {
                    return self.run(job, stages, &constants);
                }
            }
        }
        job.run_plain();
    }

    fn run(&self, job: &mut Job<'_, F>, stages: &Stages, constants: &[F]) {
        let layout: Layout<'_> = Layout {
            chain_axis: self.loops.plan.program.chain_axis,
            blocks: stages.blocks,
            tables: &stages.levels,
        };
        job.run_with_room(&layout, stages.room, &mut |tile| {
            stages.stages.iter().for_each(|stage| self.run_stage(tile, stage, constants))
        });
    }

    fn run_stage(&self, tile: &mut Tile<'_, F>, stage: &Stage, constants: &[F]) {
        match stage {
            &Stage::Points(axis, table) => tile.points(axis, table),
            &Stage::Steps(table) => tile.steps(table),
            Stage::Vector(function, inputs, results) => tile.vector(*function, inputs, results),
            Stage::PowerOf(base, inputs, results) => {
                tile.vector(VectorFunction::PowerOf(constants[base.index()].to_f64()), inputs, results)
            }
            &Stage::Unary(function, input, table) => tile.scalar([input], table, |[x]| function.of(&x, &x)),
            Stage::Call(value, inputs, table) => {
                let (program, mut arguments): (&Program, Vec<F>) = (&self.loops.plan.program, Vec::new());
                let Value::Apply(instruction, operands) = &program[*value] else { return };
                tile.scalar_of_many(inputs, *table, &mut |entries| {
                    let mut entries = entries.iter().copied();
                    let argument = |&operand: &ValueId| {
                        if program.level(operand) == 0 {
                            Some(constants[operand.index()])
                        } else {
                            entries.next()
                        }
                    };
                    arguments.clear();
                    arguments.extend(operands.iter().filter_map(argument));
                    self.inputs.apply(*instruction, &mut arguments)
                });
            }
            Stage::Code(code) => F::interpret(tile, code, constants),
        }
    }
}

impl Inputs {
    /// The `wanted` values of `program` by their index, where a truth value is 1 or 0.
    fn constants<F: Float + Scalar>(
        &self,
        program: &Program,
        wanted: &[ValueId],
        fact: impl Fn(Fact) -> F,
    ) -> Vec<F> {
        let (mut values, mut arguments): (Vec<F>, Vec<F>) =
            (vec![F::zeroed(); wanted.last().map_or(0, |last| last.index() + 1)], Vec::new());
        for &value in wanted {
            values[value.index()] = match &program[value] {
                Value::Number(bits) => F::from_f64(f64::from_bits(*bits)),
                Value::Parameter(index) | Value::Flag(index) => F::from_f64(self.readings[*index].value),
                Value::Fact(which) => fact(*which),
                Value::Apply(instruction, operands) => {
                    arguments.clear();
                    arguments.extend(operands.iter().map(|operand| values[operand.index()]));
                    self.apply(*instruction, &mut arguments)
                }
                Value::Always | Value::Point(..) | Value::Steps(_) => F::from_f64(1.0),
            };
        }
        values
    }

    /// One instruction on scalars, as the macro writes it.
    #[allow(clippy::op_ref, reason = "`Scalar` takes its right operands by reference")]
    fn apply<F: Float + Scalar>(&self, instruction: Instruction, operands: &mut Vec<F>) -> F {
        let [a, b, c] = [0, 1, 2].map(|place: usize| operands[place.min(operands.len() - 1)]);
        let (flag, holds) = (|truth: bool| F::from_f64(truth.into()), |flag: F| flag.to_f64() > 0.0);
        match instruction {
            Instruction::Add => a + &b,
            Instruction::Sub => a - &b,
            Instruction::Mul | Instruction::And => a * &b,
            Instruction::Div => a / &b,
            Instruction::Neg => -a,
            Instruction::MulAdd => a * &b + &c,
            Instruction::Abs => Scalar::abs(&a),
            Instruction::Sqrt => Scalar::sqrt(&a),
            Instruction::Floor => Scalar::floor(&a),
            Instruction::Ceil => Scalar::ceil(&a),
            Instruction::Compare(Comparison::Less) => flag(a < b),
            Instruction::Compare(Comparison::AtMost) => flag(a <= b),
            Instruction::Compare(Comparison::Equal) => flag(a == b),
            Instruction::Or => flag(holds(a) || holds(b)),
            Instruction::Not => flag(!holds(a)),
            Instruction::Select => {
                if holds(a) {
                    b
                } else {
                    c
                }
            }
            Instruction::Spread(_) => a,
            Instruction::Call(Function::Root) => special::root(a, b),
            Instruction::Call(function) | Instruction::Vector(VectorCall::Of(function)) => {
                runtime_function(function).of(&a, &b)
            }
            Instruction::Power | Instruction::Vector(VectorCall::PowerOf | VectorCall::Power) => {
                Scalar::powf(&a, b)
            }
            Instruction::User(index) if holds(operands.remove(0)) => self.functions[index].call(operands),
            Instruction::User(_) => F::zeroed(),
        }
    }
}
