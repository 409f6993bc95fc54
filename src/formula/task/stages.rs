//! The schedules of a loop plan, in the runtime's terms.

use std::collections::HashMap;

use mcr_runtime::number::Function;
use mcr_runtime::simd::VectorFunction;
use mcr_runtime::tiles::{Blocks, Code, Level, Profile, Table};
use mcr_symbolic::graph;
use mcr_symbolic::plan::{self, Instruction, Plan, Program, Schedule, Value, ValueId, VectorCall};
use mcr_symbolic::syntax;

use super::code::code;
use crate::formula::evaluate::runtime_function;

/// A plan for floats, ready to run.
pub(in crate::formula) struct Loops {
    pub(in crate::formula) plan: Plan,
    pub(in crate::formula) profile: Profile,
    pub(super) plain: Stages,
    pub(super) variants: Vec<Stages>,
}

pub(super) struct Stages {
    pub(super) blocks: Blocks,
    pub(super) levels: Vec<Level>,
    /// The values on no dimension, operands first.
    pub(super) constants: Vec<ValueId>,
    pub(super) stages: Vec<Stage>,
    pub(super) room: usize,
}

pub(super) enum Stage {
    Points(usize, Table),
    Steps(Table),
    /// From tables to tables, or to the window if there are none.
    Vector(VectorFunction, Vec<Table>, Vec<Table>),
    /// The same for a constant to the power of a table.
    PowerOf(ValueId, Vec<Table>, Vec<Table>),
    /// A scalar function of one table.
    Unary(Function, Table, Table),
    /// Any other call, with the tables of those of its operands that have one.
    Call(ValueId, Vec<Table>, Table),
    Code(Code),
}

pub(in crate::formula) fn blocks(blocks: plan::Blocks) -> Blocks {
    match blocks {
        plan::Blocks::Whole => Blocks::Whole,
        plan::Blocks::Linear => Blocks::Linear,
        plan::Blocks::Quadratic => Blocks::Quadratic,
    }
}

impl Loops {
    pub(super) fn of(mut syntax: syntax::Task) -> Self {
        let plan: Plan = plan::plan(&mut syntax);
        let plain: Stages =
            Stages::of(&plan.program, &plan.plain_schedule(), Blocks::Whole, &plan.plain, [None; 2]);
        let variants = plan.variants.iter().map(|variant| {
            Stages::of(
                &plan.program,
                &variant.schedule,
                blocks(variant.blocks),
                &variant.results,
                [variant.condition, variant.sure],
            )
        });
        let profile: Profile = Profile {
            plain_tables: 0,
            tuned_from: plan.tuned_from,
            needs_scale: plan.needs_scale(),
            variants: plan.variants.len(),
            can_doubt: plan.can_doubt(),
        };
        Self { variants: variants.collect(), plain, profile, plan }
    }
}

impl Stages {
    fn of(
        program: &Program,
        schedule: &Schedule,
        blocks: Blocks,
        results: &[ValueId],
        [condition, sure]: [Option<ValueId>; 2],
    ) -> Self {
        let tables: HashMap<ValueId, Table> = schedule.tables.iter().copied().zip(0..).collect();
        let stage = |stage: &plan::Stage| match stage {
            plan::Stage::Single(value) => single(program, *value, &tables),
            plan::Stage::SineAndCosine(pair) => Stage::Vector(
                VectorFunction::SinCos,
                vec![tables[&program.operands(pair[0])[0]]],
                pair.map(|value| tables[&value]).into(),
            ),
            plan::Stage::Compute(arithmetic) => Stage::Code(Code {
                results: arithmetic.results.iter().map(|value| tables[value]).collect(),
                ..code(program, arithmetic, None, &tables)
            }),
            plan::Stage::FinishByCall(call, value) => vector(program, *call, *value, &tables),
            plan::Stage::Finish(arithmetic) => Stage::Code(code(program, arithmetic, sure, &tables)),
        };
        let stages: Vec<Stage> = schedule.stages.iter().map(stage).collect();
        let room = stages
            .iter()
            .map(|stage| if let Stage::Code(code) = stage { code.room(results.len()) } else { 0 });
        let mut constants: Vec<ValueId> =
            program.values().reachable(&Vec::from_iter(results.iter().copied().chain(condition).chain(sure)));
        constants.retain(|&value| program.level(value) == 0);
        Self {
            blocks,
            levels: schedule.tables.iter().map(|&value| program.level(value)).collect(),
            constants,
            room: room.max().unwrap_or(0),
            stages,
        }
    }
}

fn inputs(program: &Program, value: ValueId, tables: &HashMap<ValueId, Table>) -> Vec<Table> {
    program.operands(value).iter().filter_map(|operand| tables.get(operand).copied()).collect()
}

fn vector(program: &Program, call: VectorCall, value: ValueId, tables: &HashMap<ValueId, Table>) -> Stage {
    let (inputs, results): (Vec<Table>, Vec<Table>) =
        (inputs(program, value, tables), Vec::from_iter(tables.get(&value).copied()));
    match call {
        VectorCall::Of(function) => Stage::Vector(vector_function(function), inputs, results),
        VectorCall::PowerOf => Stage::PowerOf(program.operands(value)[0], inputs, results),
        VectorCall::Power => Stage::Vector(VectorFunction::Power, inputs, results),
    }
}

fn single(program: &Program, value: ValueId, tables: &HashMap<ValueId, Table>) -> Stage {
    let (inputs, table): (Vec<Table>, Table) = (inputs(program, value, tables), tables[&value]);
    match &program[value] {
        Value::Point(axis, _) => Stage::Points(*axis, table),
        Value::Apply(Instruction::Vector(call), _) => vector(program, *call, value, tables),
        Value::Apply(Instruction::Call(function), operands) if operands.len() == 1 => {
            Stage::Unary(runtime_function(*function), inputs[0], table)
        }
        Value::Apply(..) => Stage::Call(value, inputs, table),
        _ => Stage::Steps(table),
    }
}

fn vector_function(function: graph::Function) -> VectorFunction {
    macro_rules! alike {
        ($($name:ident)*) => {
            match function {
                $(graph::Function::$name => VectorFunction::$name,)*
                _ => unreachable!("a plan calls only the vector functions that exist"),
            }
        };
    }
    alike!(Sin Cos Tan Sinh Cosh Tanh Asin Acos Atan Atan2 Asinh Acosh Atanh Exp Expm1 Ln Log2 Log10 Ln1p Cbrt Erf)
}
