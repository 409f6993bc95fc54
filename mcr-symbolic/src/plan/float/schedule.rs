//! Orders the values of a variant into stages, one for each level, and the values of a stage into passes.
//!
//! A call is a pass of its own. Arithmetic runs as late as it can, in one pass between each two rounds of calls, so that few values are stored.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::proof::proof;
use super::{Dataflow, Instruction, Level, ProofStep, ValueId, VectorCall};
use crate::graph::Function;

/// The tables and stages of a variant.
#[derive(Clone, Debug, Default)]
pub struct Schedule {
    /// The value that each table holds, in the order in which they are filled.
    pub tables: Vec<ValueId>,
    /// The stages in order. The last one writes the grid.
    pub stages: Vec<Stage>,
}

/// The work on one level.
#[derive(Clone, Debug)]
pub struct Stage {
    /// Its dimensions.
    pub level: Level,
    /// The tables that it reads.
    pub inputs: Vec<ValueId>,
    /// The tables that it fills, or in the last stage the components of the grid and then any bounds on their errors.
    pub results: Vec<ValueId>,
    /// How many of those it stores even when it does not check.
    pub always: usize,
    /// Its passes in order.
    pub passes: Vec<Pass>,
    /// What may show that its checks hold, if it has any.
    pub proof: Vec<ProofStep<ValueId>>,
}

/// One loop over a block of a stage's entries.
#[derive(Clone, Debug)]
pub enum Pass {
    /// A point, a count of steps or a call.
    Single(ValueId),
    /// Two results of one vector function: a sine and a cosine, or the two parts of a value.
    Pair(VectorCall, [ValueId; 2]),
    /// Operations on SIMD lanes.
    Arithmetic(ArithmeticPass),
}

/// Operations on SIMD lanes.
#[derive(Clone, Debug)]
pub struct ArithmeticPass {
    /// The values on some dimension that it reads, beginning with those that change along a row.
    pub inputs: Vec<ValueId>,
    /// How many of them change along a row.
    pub varying: usize,
    /// The values on no dimension that it reads.
    pub constants: Vec<ValueId>,
    /// What it computes, operands first.
    pub body: Vec<ValueId>,
    /// What it stores.
    pub results: Vec<ValueId>,
    /// Whether those are the results of the last stage.
    pub is_last: bool,
    /// Where they are within the budget, if that can fail.
    pub sure: Option<ValueId>,
}

impl Pass {
    /// The values that it reads, and those that it writes.
    pub fn accesses<'a>(&'a self, flow: &'a Dataflow) -> (&'a [ValueId], &'a [ValueId]) {
        match self {
            Self::Single(value) => (flow.operands(*value), std::slice::from_ref(value)),
            Self::Pair(_, pair) => (flow.operands(pair[0]), pair),
            Self::Arithmetic(arithmetic) => (&arithmetic.inputs, &arithmetic.results),
        }
    }
}

impl ArithmeticPass {
    /// The same without its check and with only `count` results, unless that leaves nothing to do.
    pub fn unchecked(&self, flow: &Dataflow, count: usize) -> Option<Self> {
        let results: &[ValueId] = self.results.get(..count).filter(|_| self.is_last)?;
        let is_own = |value: ValueId| self.body.binary_search(&value).is_ok();
        let body: Vec<ValueId> = flow
            .values()
            .reachable_through(results, is_own)
            .into_iter()
            .filter(|&value| is_own(value))
            .collect();
        Some(arithmetic(flow, flow.full_level(), body, results.to_vec(), self.is_last, None))
    }
}

impl Schedule {
    /// The stages that give `results` and `sure`. Where they check, they also store `errors`.
    pub(super) fn of(
        flow: &Dataflow,
        results: &[ValueId],
        errors: &[ValueId],
        sure: Option<ValueId>,
    ) -> Self {
        let (stored_last, full): (Vec<ValueId>, Level) = ([results, errors].concat(), flow.full_level());
        let roots: Vec<ValueId> = stored_last.iter().copied().chain(sure).collect();
        let mut levels: BTreeMap<(u32, Level), Vec<ValueId>> =
            BTreeMap::from([((full.count_ones(), full), Vec::new())]);
        for value in flow.values().reachable(&roots).into_iter().filter(|&value| flow.level(value) != 0) {
            levels.entry((flow.level(value).count_ones(), flow.level(value))).or_default().push(value);
        }
        let inputs = |level: Level, values: &[ValueId]| -> BTreeSet<ValueId> {
            let read = values
                .iter()
                .flat_map(|&value| flow.operands(value))
                .chain(roots.iter().filter(|_| level == full));
            read.copied().filter(|&value| ![0, level].contains(&flow.level(value))).collect()
        };
        let stored: BTreeSet<ValueId> =
            levels.iter().flat_map(|(&(_, level), values)| inputs(level, values)).collect();
        let mut schedule: Self = Self::default();
        for ((_, level), values) in levels {
            let tables: Vec<ValueId> =
                values.iter().copied().filter(|value| stored.contains(value)).collect();
            schedule.tables.extend(&tables);
            let (own, sure): (Vec<ValueId>, Option<ValueId>) =
                if level == full { (stored_last.clone(), sure) } else { (tables, None) };
            let mut stage: Stage = Stage {
                level,
                inputs: inputs(level, &values).into_iter().collect(),
                passes: passes(flow, level, &values, (&own, results.len()), sure),
                always: if level == full { results.len() } else { own.len() },
                results: own,
                proof: Vec::new(),
            };
            stage.proof = sure.map_or(Vec::new(), |sure| proof(flow, &stage, sure));
            schedule.stages.push(stage);
        }
        schedule
    }

    /// The index of the table of each of `values`.
    pub fn places(&self, values: &[ValueId]) -> Vec<usize> {
        values.iter().filter_map(|value| self.tables.iter().position(|table| table == value)).collect()
    }
}

/// A pass's place in its stage: how many rounds of calls follow it, and whether it is the arithmetic that follows a round.
type Round = (Reverse<u32>, bool);

const LAST: Round = (Reverse(0), true);

fn passes(
    flow: &Dataflow,
    level: Level,
    values: &[ValueId],
    (results, components): (&[ValueId], usize),
    sure: Option<ValueId>,
) -> Vec<Pass> {
    let (rounds, is_last_stage): (HashMap<ValueId, Round>, bool) =
        (rounds(flow, values), level == flow.full_level());
    let mut members: BTreeMap<Round, Vec<ValueId>> = BTreeMap::new();
    let mut stored: BTreeSet<ValueId> = results.iter().copied().chain(sure).collect();
    for value in values {
        members.entry(rounds[value]).or_default().push(*value);
        stored.extend(
            flow.operands(*value).iter().filter(|operand| rounds.get(operand) != Some(&rounds[value])),
        );
    }
    // An earlier pass can write a lone result to the grid by itself.
    let is_written: bool = is_last_stage
        && components == 1
        && rounds.get(&results[0]).is_some_and(|&round| round != LAST)
        && results[1..].iter().all(|error| rounds.get(error) == Some(&LAST));
    if is_last_stage && (sure.is_some() || !is_written) {
        members.entry(LAST).or_default();
    }
    let mut passes: Vec<Pass> = Vec::new();
    for (round @ (_, is_arithmetic), body) in members {
        if is_last_stage && round == LAST {
            let results: Vec<ValueId> = results[usize::from(is_written)..].to_vec();
            passes.push(Pass::Arithmetic(arithmetic(flow, level, body, results, !is_written, sure)));
        } else if is_arithmetic {
            let kept: Vec<ValueId> = body.iter().copied().filter(|value| stored.contains(value)).collect();
            passes.push(Pass::Arithmetic(arithmetic(flow, level, body, kept, false, None)));
        } else {
            for value in body {
                let pair: Option<(VectorCall, [ValueId; 2])> = pair(flow, value, values);
                if !passes
                    .iter()
                    .any(|pass| matches!(pass, &Pass::Pair(call, done) if Some((call, done)) == pair))
                {
                    passes.push(pair.map_or(Pass::Single(value), |(call, pair)| Pass::Pair(call, pair)));
                }
            }
        }
    }
    passes
}

/// The round of each of `values`, which lie on one level with operands first.
fn rounds(flow: &Dataflow, values: &[ValueId]) -> HashMap<ValueId, Round> {
    let (mut later_rounds, mut rounds): (HashMap<ValueId, u32>, HashMap<ValueId, Round>) =
        (HashMap::new(), HashMap::new());
    for &value in values.iter().rev() {
        let own: u32 = later_rounds.get(&value).copied().unwrap_or(0);
        let is_arithmetic: bool = flow.instruction(value).is_some_and(|instruction| !instruction.is_call());
        rounds.insert(value, (Reverse(own), is_arithmetic));
        for &operand in flow.operands(value) {
            let later: &mut u32 = later_rounds.entry(operand).or_default();
            *later = (*later).max(own + u32::from(!is_arithmetic));
        }
    }
    rounds
}

pub(super) fn arithmetic(
    flow: &Dataflow,
    level: Level,
    body: Vec<ValueId>,
    results: Vec<ValueId>,
    is_last: bool,
    sure: Option<ValueId>,
) -> ArithmeticPass {
    let used = body.iter().flat_map(|&value| flow.operands(value)).chain(&results).chain(&sure);
    let outside: BTreeSet<ValueId> =
        used.copied().filter(|value| body.binary_search(value).is_err()).collect();
    let (constants, mut inputs): (Vec<ValueId>, Vec<ValueId>) =
        outside.into_iter().partition(|&value| flow.level(value) == 0);
    let varies = |value: &ValueId| flow.level(*value) >> level.ilog2() == 1;
    inputs.sort_by_key(|value| !varies(value));
    let varying: usize = inputs.iter().filter(|value| varies(value)).count();
    ArithmeticPass { inputs, varying, constants, body, results, is_last, sure }
}

/// The pair among `values` that `value` belongs to, and the call that gives both.
fn pair(flow: &Dataflow, value: ValueId, values: &[ValueId]) -> Option<(VectorCall, [ValueId; 2])> {
    let calls: [VectorCall; 2] = match flow.instruction(value)? {
        Instruction::Vector(VectorCall::Of(Function::Sin | Function::Cos)) => {
            [Function::Sin, Function::Cos].map(VectorCall::Of)
        }
        Instruction::Vector(VectorCall::High(function) | VectorCall::Low(function)) => {
            [VectorCall::High(function), VectorCall::Low(function)]
        }
        _ => return None,
    };
    let [first, second] = calls.map(|call| {
        let is_it = |other: &ValueId| {
            flow.instruction(*other) == Some(Instruction::Vector(call))
                && flow.operands(*other) == flow.operands(value)
        };
        values.iter().copied().find(is_it)
    });
    Some((if let VectorCall::Of(_) = calls[0] { VectorCall::SinCos } else { calls[0] }, [first?, second?]))
}
