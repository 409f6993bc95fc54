//! The schedules of a loop plan, in the runtime's terms.

use std::collections::BTreeSet;

use mcr_runtime::grid::Method;
use mcr_runtime::number::Function;
use mcr_runtime::simd::VectorFunction;
use mcr_runtime::simd::operations::Operation;
use mcr_runtime::tiles::{self, Blocks, Layout, Level, Mirror, ProofStep, Slot, Table};
use mcr_symbolic::graph::Function as Of;
use mcr_symbolic::plan::cost::{self, Cost};
use mcr_symbolic::plan::{
    self, Instruction, Plan, Program, Schedule, Slots, Value, ValueId, Variant, VectorCall,
};
use mcr_symbolic::syntax;

use super::code::{Line, alone, lines};
use crate::formula::evaluate::runtime_function;

/// A plan for floats, ready to run.
pub(in crate::formula) struct Loops {
    pub(in crate::formula) plan: Plan,
    pub(super) plain: Stages,
    /// All values of the plain loop, operands first.
    pub(super) plain_values: Vec<ValueId>,
    pub(super) plain_cost: Cost,
    /// Those of all variants, and the method and the cost of each.
    pub(super) variants: Vec<Stages>,
    pub(super) costs: Vec<(Method, Cost)>,
    pub(super) needs_scale: bool,
    pub(super) needs_looseness: bool,
}

/// The plain loop or a variant.
pub(super) struct Stages {
    /// Its layout, without the two lists that follow.
    layout: Layout<'static>,
    levels: Vec<Level>,
    mirrors: Vec<Mirror>,
    /// The values on no dimension, operands first.
    pub(super) constants: Vec<ValueId>,
    pub(super) stages: Vec<Stage>,
}

pub(super) struct Stage {
    inputs: Vec<Table>,
    results: Vec<Table>,
    registers: usize,
    proof: Vec<ProofStep>,
    /// The values of its constant slots.
    pub(super) constants: Vec<ValueId>,
    pub(super) passes: Vec<Pass>,
}

/// A pass of the plain loop or of a variant.
pub(super) enum Pass {
    Points(usize, Slot),
    Steps(usize, Slot),
    Vector(VectorFunction, Vec<Slot>, Vec<Slot>),
    /// A scalar function of one operand.
    Unary(Function, Slot, Slot),
    /// Any other scalar call.
    Call(Instruction, Vec<Slot>, Slot),
    Operate(Operation, Vec<Slot>, Option<Slot>),
    /// An operation that only the checks need.
    Check(Operation, Vec<Slot>, Option<Slot>),
}

impl Stages {
    fn of(program: &Program, schedule: &Schedule, roots: &[ValueId]) -> Self {
        Self {
            layout: Layout {
                chain_axis: program.chain_axis,
                blocks: Blocks::Whole,
                tables: &[],
                mirrors: &[],
                can_doubt: false,
                is_precise: false,
            },
            levels: schedule.tables.iter().map(|&value| program.level(value)).collect(),
            mirrors: Vec::new(),
            constants: program
                .values()
                .reachable(roots)
                .into_iter()
                .filter(|&value| program.level(value) == 0)
                .collect(),
            stages: schedule.stages.iter().map(|own| stage(program, schedule, own)).collect(),
        }
    }

    fn of_variant((program, variant): (&Program, &Variant)) -> Self {
        let stages: Self = Self::of(program, &variant.schedule, &variant.roots());
        Self {
            layout: Layout {
                blocks: blocks(variant.blocks),
                can_doubt: variant.sure.is_some(),
                is_precise: variant.is_precise(),
                ..stages.layout
            },
            mirrors: variant.mirrors.iter().map(|&plan::Mirror { axis, odd }| Mirror { axis, odd }).collect(),
            ..stages
        }
    }

    pub(super) fn layout(&self) -> Layout<'_> {
        Layout { tables: &self.levels, mirrors: &self.mirrors, ..self.layout }
    }
}

impl Stage {
    pub(super) fn needs(&self) -> tiles::Stage<'_> {
        tiles::Stage {
            inputs: &self.inputs,
            results: &self.results,
            registers: self.registers,
            proof: &self.proof,
        }
    }
}

impl Loops {
    pub(super) fn of(mut syntax: syntax::Task) -> Self {
        let plan: Plan = plan::plan(&mut syntax);
        let program: &Program = &plan.program;
        Self {
            plain: Stages::of(program, &plan.plain_schedule(), &plan.plain),
            plain_values: program.values().reachable(&plan.plain),
            plain_cost: cost::of_plain(program, &plan.plain),
            variants: plan.all_variants().map(Stages::of_variant).collect(),
            costs: plan
                .all_variants()
                .map(|(program, variant)| (method(variant), cost::of_variant(program, variant)))
                .collect(),
            needs_scale: plan.needs_scale(),
            needs_looseness: plan.needs_looseness(),
            plan,
        }
    }
}

fn stage(program: &Program, schedule: &Schedule, stage: &plan::Stage) -> Stage {
    let parts: Vec<(&plan::Pass, Vec<Line>)> = Vec::from_iter(stage.passes.iter().map(|pass| match pass {
        plan::Pass::Arithmetic(arithmetic) => (pass, lines(program, arithmetic)),
        _ => (pass, Vec::new()),
    }));
    let mut accesses: Vec<(&[ValueId], &[ValueId])> = Vec::new();
    for (pass, lines) in &parts {
        accesses.extend((!matches!(pass, plan::Pass::Arithmetic(_))).then(|| pass.accesses(program)));
        accesses.extend(lines.iter().map(|(_, operands, value)| (&operands[..], value.as_slice())));
    }
    let slots: Slots = Slots::assign(&stage.inputs, &stage.results, &accesses);
    let proved = stage
        .proof
        .iter()
        .filter_map(|step| if let plan::ProofStep::Constant(value) = step { Some(value) } else { None });
    let read = accesses.iter().flat_map(|(reads, _)| *reads).chain(&stage.results).chain(proved).copied();
    let constants: Vec<ValueId> =
        Vec::from_iter(BTreeSet::from_iter(read.filter(|&value| program.level(value) == 0)));
    let of = |value: ValueId| slot(&slots, &constants, value);
    let all = |values: &[ValueId]| Vec::from_iter(values.iter().copied().map(of));
    let (mut passes, for_results): (Vec<Pass>, Vec<ValueId>) =
        (Vec::new(), program.values().reachable(&stage.results[..stage.always]));
    for (pass, lines) in &parts {
        passes.extend(lines.iter().map(|(operation, operands, value)| {
            let kind = if value.is_some_and(|value| for_results.binary_search(&value).is_ok()) {
                Pass::Operate
            } else {
                Pass::Check
            };
            kind(*operation, all(operands), value.map(of))
        }));
        passes.extend(match **pass {
            plan::Pass::Arithmetic(_) => None,
            plan::Pass::Pair(pair) => {
                let function: VectorFunction = match program.instruction(pair[0]) {
                    Some(Instruction::Vector(call @ VectorCall::High(_))) => vector_function(call),
                    _ => VectorFunction::SinCos,
                };
                Some(Pass::Vector(function, all(program.operands(pair[0])), all(&pair)))
            }
            plan::Pass::Single(value) => Some(match &program[value] {
                Value::Point(axis, _) => Pass::Points(*axis, of(value)),
                Value::Apply(Instruction::Vector(call), operands) => {
                    Pass::Vector(vector_function(*call), all(operands), vec![of(value)])
                }
                Value::Apply(Instruction::Call(function), operands) if operands.len() == 1 => {
                    Pass::Unary(runtime_function(*function), of(operands[0]), of(value))
                }
                Value::Apply(instruction, operands) => Pass::Call(*instruction, all(operands), of(value)),
                _ => Pass::Steps(program.chain_axis, of(value)),
            }),
        });
    }
    // A component may be hoisted, or be another component.
    let elsewhere =
        stage.results.iter().enumerate().filter(|&(place, &result)| of(result) != Slot::Result(place));
    passes.extend(elsewhere.map(|(place, &result)| {
        let kind = if place < stage.always { Pass::Operate } else { Pass::Check };
        kind(Operation::Copy, vec![of(result)], Some(Slot::Result(place)))
    }));
    Stage {
        inputs: schedule.places(&stage.inputs),
        results: schedule.places(if stage.level == program.full_level() { &[] } else { &stage.results }),
        registers: slots.registers,
        proof: stage.proof.iter().map(|&step| proof_step(step, &constants)).collect(),
        constants,
        passes,
    }
}

fn proof_step(step: plan::ProofStep, constants: &[ValueId]) -> ProofStep {
    match step {
        plan::ProofStep::Input(input) => ProofStep::Input(input),
        plan::ProofStep::Constant(value) => {
            ProofStep::Constant(constants.partition_point(|&other| other < value))
        }
        plan::ProofStep::Points => ProofStep::Points,
        plan::ProofStep::Wave => ProofStep::Wave,
        plan::ProofStep::Rest(first) => ProofStep::Rest(first),
        plan::ProofStep::Unknown => ProofStep::Unknown,
        plan::ProofStep::Apply(Instruction::Vector(call), [first, second, _]) => {
            ProofStep::Vector(vector_function(call), [first, second])
        }
        plan::ProofStep::Apply(instruction, operands) => {
            ProofStep::Operate(alone(Some(instruction)), operands)
        }
    }
}

pub(in crate::formula) fn blocks(blocks: plan::Blocks) -> Blocks {
    match blocks {
        plan::Blocks::Whole => Blocks::Whole,
        plan::Blocks::Linear => Blocks::Linear,
        plan::Blocks::Quadratic => Blocks::Quadratic,
    }
}

fn method(variant: &Variant) -> Method {
    match variant.method() {
        _ if variant.is_precise() => Method::Precise,
        plan::Method::Scalar => Method::Hoisted,
        plan::Method::Vector => Method::Vector,
        plan::Method::CorrectedChain | plan::Method::QuickChain => Method::Chains,
    }
}

/// `constants` is sorted.
fn slot(slots: &Slots, constants: &[ValueId], value: ValueId) -> Slot {
    match slots.get(value) {
        Some(plan::Slot::Input(index)) => Slot::Input(index),
        Some(plan::Slot::Register(index)) => Slot::Register(index),
        Some(plan::Slot::Result(index)) => Slot::Result(index),
        None => Slot::Constant(constants.partition_point(|&other| other < value)),
    }
}

fn vector_function(call: VectorCall) -> VectorFunction {
    macro_rules! alike {
        ($($name:ident)*; $($whole:ident $parts:ident)*) => {
            match call {
                VectorCall::Power => VectorFunction::Power,
                $(VectorCall::Of(Of::$name) => VectorFunction::$name,)*
                $(VectorCall::High(Of::$whole) | VectorCall::Low(Of::$whole) => VectorFunction::$parts,)*
                VectorCall::OfSum(Of::Sin) => VectorFunction::SinOfSum,
                VectorCall::OfSum(Of::Cos) => VectorFunction::CosOfSum,
                _ => unreachable!("a plan calls only the vector functions that exist"),
            }
        };
    }
    alike!(Sin Cos Tan Sinh Cosh Tanh Asin Acos Atan Atan2 Asinh Acosh Atanh Exp Expm1 Ln Log2 Log10 Ln1p Cbrt Root Erf;
        Sin SinInParts Cos CosInParts Exp ExpInParts Ln LnInParts Atan2 Atan2InParts)
}
