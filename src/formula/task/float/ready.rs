//! The schedules of a plan, with a slot for each value and a precompiled loop for each pass.

use std::collections::BTreeSet;

use mcr_runtime::engine::float::{Layout, StageNeeds, Table};
use mcr_runtime::grid::Method;
use mcr_runtime::simd::operations::Operation;
use mcr_symbolic::graph::Function;
use mcr_symbolic::plan::float::cost::{self, Cost};
use mcr_symbolic::plan::float::{
    self as plan, Blocks, Dataflow, Instruction, Level, Mirror, Plan, ProofStep, Schedule, Slot, Slots,
    Value, ValueId, Variant, VectorCall,
};
use mcr_symbolic::syntax;

use super::selection::{Line, lines};

/// A plan for floats, ready to run.
pub(in crate::formula) struct Loops {
    pub(in crate::formula) plan: Plan,
    pub(super) plain: ReadySchedule,
    /// All values of the plain loop, operands first.
    pub(super) plain_values: Vec<ValueId>,
    pub(super) plain_cost: Cost,
    /// Those of all variants, and the method and the cost of each.
    pub(super) variants: Vec<ReadySchedule>,
    pub(super) costs: Vec<(Method, Cost)>,
    pub(super) needs_scale: bool,
    pub(super) needs_looseness: bool,
}

/// The plain loop or a variant.
pub(super) struct ReadySchedule {
    /// Its layout, without the two lists that follow.
    layout: Layout<'static>,
    levels: Vec<Level>,
    mirrors: Vec<Mirror>,
    /// The values on no dimension, operands first.
    pub(super) constants: Vec<ValueId>,
    pub(super) stages: Vec<ReadyStage>,
}

pub(super) struct ReadyStage {
    inputs: Vec<Table>,
    results: Vec<Table>,
    registers: usize,
    proof: Vec<ProofStep>,
    /// The values of its constant slots.
    pub(super) constants: Vec<ValueId>,
    pub(super) passes: Vec<ReadyPass>,
}

/// A pass of the plain loop or of a variant.
pub(super) enum ReadyPass {
    Points(usize, Slot),
    Steps(usize, Slot),
    Vector(VectorCall, Vec<Slot>, Vec<Slot>),
    /// A scalar function of one operand.
    Unary(Function, Slot, Slot),
    /// Any other scalar call.
    Call(Instruction, Vec<Slot>, Slot),
    Operate(Operation, Vec<Slot>, Option<Slot>),
    /// An operation that only the checks need.
    Check(Operation, Vec<Slot>, Option<Slot>),
}

impl ReadySchedule {
    fn of(flow: &Dataflow, schedule: &Schedule, roots: &[ValueId]) -> Self {
        Self {
            layout: Layout {
                chain_axis: flow.chain_axis,
                blocks: Blocks::Whole,
                tables: &[],
                mirrors: &[],
                can_doubt: false,
                is_precise: false,
            },
            levels: schedule.tables.iter().map(|&value| flow.level(value)).collect(),
            mirrors: Vec::new(),
            constants: flow
                .values()
                .reachable(roots)
                .into_iter()
                .filter(|&value| flow.level(value) == 0)
                .collect(),
            stages: schedule.stages.iter().map(|own| stage(flow, schedule, own)).collect(),
        }
    }

    fn of_variant((flow, variant): (&Dataflow, &Variant)) -> Self {
        let stages: Self = Self::of(flow, &variant.schedule, &variant.roots());
        Self {
            layout: Layout {
                blocks: variant.blocks,
                can_doubt: variant.sure.is_some(),
                is_precise: variant.is_precise(),
                ..stages.layout
            },
            mirrors: variant.mirrors.clone(),
            ..stages
        }
    }

    pub(super) fn layout(&self) -> Layout<'_> {
        Layout { tables: &self.levels, mirrors: &self.mirrors, ..self.layout }
    }
}

impl ReadyStage {
    pub(super) fn needs(&self) -> StageNeeds<'_> {
        StageNeeds {
            inputs: &self.inputs,
            results: &self.results,
            registers: self.registers,
            proof: &self.proof,
        }
    }
}

impl Loops {
    pub(in crate::formula) fn of(mut syntax: syntax::Task) -> Self {
        let plan: Plan = plan::plan(&mut syntax);
        let flow: &Dataflow = &plan.flow;
        Self {
            plain: ReadySchedule::of(flow, &plan.plain_schedule(), &plan.plain),
            plain_values: flow.values().reachable(&plan.plain),
            plain_cost: cost::of_plain(flow, &plan.plain),
            variants: plan.all_variants().map(ReadySchedule::of_variant).collect(),
            costs: plan
                .all_variants()
                .map(|(flow, variant)| (variant.method(), cost::of_variant(flow, variant)))
                .collect(),
            needs_scale: plan.needs_scale(),
            needs_looseness: plan.needs_looseness(),
            plan,
        }
    }
}

fn stage(flow: &Dataflow, schedule: &Schedule, stage: &plan::Stage) -> ReadyStage {
    let parts: Vec<(&plan::Pass, Vec<Line>)> = Vec::from_iter(stage.passes.iter().map(|pass| match pass {
        plan::Pass::Arithmetic(arithmetic) => (pass, lines(flow, arithmetic)),
        _ => (pass, Vec::new()),
    }));
    let mut accesses: Vec<(&[ValueId], &[ValueId])> = Vec::new();
    for (pass, lines) in &parts {
        accesses.extend((!matches!(pass, plan::Pass::Arithmetic(_))).then(|| pass.accesses(flow)));
        accesses.extend(lines.iter().map(|(_, operands, value)| (&operands[..], value.as_slice())));
    }
    let slots: Slots = Slots::assign(&stage.inputs, &stage.results, &accesses);
    let proved = stage
        .proof
        .iter()
        .filter_map(|step| if let ProofStep::Constant(value) = step { Some(value) } else { None });
    let read = accesses.iter().flat_map(|(reads, _)| *reads).chain(&stage.results).chain(proved).copied();
    let constants: Vec<ValueId> =
        Vec::from_iter(BTreeSet::from_iter(read.filter(|&value| flow.level(value) == 0)));
    let index = |constant: ValueId| constants.partition_point(|&other| other < constant);
    let of = |value: ValueId| slots.get(value).unwrap_or_else(|| Slot::Constant(index(value)));
    let all = |values: &[ValueId]| Vec::from_iter(values.iter().copied().map(of));
    let (mut passes, for_results): (Vec<ReadyPass>, Vec<ValueId>) =
        (Vec::new(), flow.values().reachable(&stage.results[..stage.always]));
    for (pass, lines) in &parts {
        passes.extend(lines.iter().map(|(operation, operands, value)| {
            let kind = if value.is_some_and(|value| for_results.binary_search(&value).is_ok()) {
                ReadyPass::Operate
            } else {
                ReadyPass::Check
            };
            kind(*operation, all(operands), value.map(of))
        }));
        passes.extend(match **pass {
            plan::Pass::Arithmetic(_) => None,
            plan::Pass::Pair(call, pair) => {
                Some(ReadyPass::Vector(call, all(flow.operands(pair[0])), all(&pair)))
            }
            plan::Pass::Single(value) => Some(match &flow[value] {
                Value::Point(axis, _) => ReadyPass::Points(*axis, of(value)),
                Value::Apply(Instruction::Vector(call), operands) => {
                    ReadyPass::Vector(*call, all(operands), vec![of(value)])
                }
                Value::Apply(Instruction::Call(function), operands) if operands.len() == 1 => {
                    ReadyPass::Unary(*function, of(operands[0]), of(value))
                }
                Value::Apply(instruction, operands) => {
                    ReadyPass::Call(*instruction, all(operands), of(value))
                }
                _ => ReadyPass::Steps(flow.chain_axis, of(value)),
            }),
        });
    }
    // A component may be hoisted, or be another component.
    let elsewhere =
        stage.results.iter().enumerate().filter(|&(place, &result)| of(result) != Slot::Result(place));
    passes.extend(elsewhere.map(|(place, &result)| {
        let kind = if place < stage.always { ReadyPass::Operate } else { ReadyPass::Check };
        kind(Operation::Copy, vec![of(result)], Some(Slot::Result(place)))
    }));
    ReadyStage {
        inputs: schedule.places(&stage.inputs),
        results: schedule.places(if stage.level == flow.full_level() { &[] } else { &stage.results }),
        registers: slots.registers,
        proof: stage.proof.iter().map(|&step| step.indexed(index)).collect(),
        constants,
        passes,
    }
}
