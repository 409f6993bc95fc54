//! Orders the values of a variant into stages, each of which fills tables on one level.
//!
//! A call is a stage of its own. The arithmetic of a level runs as late as it can, in one stage between
//! each two rounds of calls, so that few values are stored.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::{Instruction, Level, Program, ValueId, VectorCall};
use crate::graph::Function;

/// The tables and stages of a variant.
#[derive(Clone, Debug, Default)]
pub struct Schedule {
    /// The value that each table holds, in the order in which they are filled.
    pub tables: Vec<ValueId>,
    /// The stages in order. The last one writes the grid.
    pub stages: Vec<Stage>,
}

/// One pass over a tile.
#[derive(Clone, Debug)]
pub enum Stage {
    /// Fills the table of a point, a count of steps or a call.
    Single(ValueId),
    /// Fills the tables of the vector sine and cosine of one argument.
    SineAndCosine([ValueId; 2]),
    /// Fills the tables of its results.
    Compute(Arithmetic),
    /// Writes the variant's results to the grid.
    Finish(Arithmetic),
    /// Writes a vector call to the grid, where that is the one result and needs no check.
    FinishByCall(VectorCall, ValueId),
}

/// Arithmetic on SIMD lanes.
#[derive(Clone, Debug)]
pub struct Arithmetic {
    /// The tables that it reads, beginning with those that change along a row.
    pub inputs: Vec<ValueId>,
    /// How many of them change along a row.
    pub varying: usize,
    /// The values on no dimension that it reads.
    pub constants: Vec<ValueId>,
    /// What it computes, operands first.
    pub body: Vec<ValueId>,
    /// What it stores.
    pub results: Vec<ValueId>,
}

/// A stage's place in the order: its level, how many rounds of calls on that level follow it, and whether
/// it is the arithmetic that follows a round.
type Slot = (u32, Level, std::cmp::Reverse<u32>, bool);

pub(super) fn schedule(program: &Program, results: &[ValueId], sure: Option<ValueId>) -> Schedule {
    let roots: Vec<ValueId> = results.iter().copied().chain(sure).collect();
    let slots: HashMap<ValueId, Slot> = slots(program, &roots);
    let last: Slot = slot(program.full_level(), 0, true);
    let mut rounds: BTreeMap<Slot, BTreeSet<ValueId>> = BTreeMap::from([(last, BTreeSet::new())]);
    let mut stored: BTreeSet<ValueId> = roots.iter().copied().collect();
    for (&value, &own) in &slots {
        rounds.entry(own).or_default().insert(value);
        stored.extend(program.operands(value).iter().filter(|operand| slots.get(operand) != Some(&own)));
    }
    let mut schedule: Schedule = Schedule::default();
    for (own @ (_, level, _, is_arithmetic), values) in rounds {
        if own == last {
            schedule.stages.push(Stage::Finish(arithmetic(
                program,
                level,
                &values,
                &roots,
                results.to_vec(),
            )));
        } else if is_arithmetic {
            let kept: Vec<ValueId> = values.intersection(&stored).copied().collect();
            schedule.tables.extend(&kept);
            schedule.stages.push(Stage::Compute(arithmetic(program, level, &values, &[], kept)));
        } else {
            for value in values {
                schedule.push_single(program, value, &slots);
            }
        }
    }
    if let ([.., Stage::Single(call), Stage::Finish(_)], [result]) = (&schedule.stages[..], &roots[..])
        && call == result
        && program.level(*call) == program.full_level()
        && let Some(Instruction::Vector(call)) = program.instruction(*call)
    {
        schedule.tables.pop();
        schedule.stages.truncate(schedule.stages.len() - 2);
        schedule.stages.push(Stage::FinishByCall(call, *result));
    }
    schedule
}

fn slot(level: Level, later_rounds: u32, is_arithmetic: bool) -> Slot {
    (level.count_ones(), level, std::cmp::Reverse(later_rounds), is_arithmetic)
}

/// The slot of each value that depends on some dimension.
fn slots(program: &Program, roots: &[ValueId]) -> HashMap<ValueId, Slot> {
    let mut later_rounds: HashMap<ValueId, u32> = HashMap::new();
    let mut slots: HashMap<ValueId, Slot> = HashMap::new();
    for value in
        program.values().reachable(roots).into_iter().rev().filter(|&value| program.level(value) != 0)
    {
        let (level, own): (Level, u32) =
            (program.level(value), later_rounds.get(&value).copied().unwrap_or(0));
        let is_arithmetic: bool =
            program.instruction(value).is_some_and(|instruction| !instruction.is_call());
        slots.insert(value, slot(level, own, is_arithmetic));
        for &operand in program.operands(value).iter().filter(|&&operand| program.level(operand) == level) {
            let rounds: &mut u32 = later_rounds.entry(operand).or_default();
            *rounds = (*rounds).max(own + u32::from(!is_arithmetic));
        }
    }
    slots
}

fn arithmetic(
    program: &Program,
    level: Level,
    body: &BTreeSet<ValueId>,
    roots: &[ValueId],
    results: Vec<ValueId>,
) -> Arithmetic {
    let used = body.iter().flat_map(|&value| program.operands(value)).chain(roots);
    let outside: BTreeSet<ValueId> = used.copied().filter(|value| !body.contains(value)).collect();
    let (constants, mut inputs): (Vec<ValueId>, Vec<ValueId>) =
        outside.into_iter().partition(|&value| program.level(value) == 0);
    let varies = |value: &ValueId| program.level(*value) >> level.ilog2() == 1;
    inputs.sort_by_key(|value| !varies(value));
    let varying: usize = inputs.iter().filter(|value| varies(value)).count();
    Arithmetic { inputs, varying, constants, body: body.iter().copied().collect(), results }
}

impl Schedule {
    /// The table that holds `value`.
    pub fn table(&self, value: ValueId) -> Option<usize> {
        self.tables.iter().position(|&held| held == value)
    }

    /// A sine and a cosine of one argument share their argument reduction, in the earlier of their slots.
    fn push_single(&mut self, program: &Program, value: ValueId, slots: &HashMap<ValueId, Slot>) {
        if !matches!(program.instruction(value), Some(Instruction::Vector(_))) {
            self.tables.push(value);
            return self.stages.push(Stage::Single(value));
        }
        if self.table(value).is_some() {
            return;
        }
        let of = |function: Function| -> Option<ValueId> {
            let call: Option<Instruction> = Some(Instruction::Vector(VectorCall::Of(function)));
            slots.keys().copied().find(|&other| {
                program.instruction(other) == call && program.operands(other) == program.operands(value)
            })
        };
        match (of(Function::Sin), of(Function::Cos)) {
            (Some(sine), Some(cosine)) if value == sine || value == cosine => {
                self.tables.extend([sine, cosine]);
                self.stages.push(Stage::SineAndCosine([sine, cosine]));
            }
            _ => {
                self.tables.push(value);
                self.stages.push(Stage::Single(value));
            }
        }
    }
}
