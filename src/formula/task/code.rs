//! The arithmetic of a stage as instructions on registers.

use std::collections::{HashMap, HashSet};

use mcr_runtime::tiles::{Code, Instruction, Operation, Slot, Table};
use mcr_symbolic::graph::Comparison;
use mcr_symbolic::plan::{self, Arithmetic, Program, ValueId};

/// An operation on values, and the value that it gives unless it is a check.
type Line = (Operation, Vec<ValueId>, Option<ValueId>);

/// The code that writes the results of `stage` to the window, and doubts the points where `sure` fails.
pub(super) fn code(
    program: &Program,
    stage: &Arithmetic,
    sure: Option<ValueId>,
    tables: &HashMap<ValueId, Table>,
) -> Code {
    let lines: Vec<Line> = Selector { program, stage }.lines(sure);
    let last_reads: HashMap<ValueId, usize> = lines
        .iter()
        .enumerate()
        .flat_map(|(at, line)| line.1.iter().map(move |&operand| (operand, at)))
        .collect();
    let constants = stage.constants.iter().map(|&value| (value, Slot::Constant(value.index())));
    let mut slots: HashMap<ValueId, Slot> =
        stage.inputs.iter().copied().zip((0..).map(Slot::Input)).chain(constants).collect();
    let made: HashSet<ValueId> = lines.iter().filter_map(|line| line.2).collect();
    let ceilings: HashMap<ValueId, usize> = lines
        .iter()
        .filter(|(operation, operands, _)| {
            *operation == Operation::CheckCeiling
                && stage.constants.contains(&operands[0])
                && made.contains(&operands[1])
        })
        .map(|(_, operands, _)| (operands[1], operands[0].index()))
        .collect();
    let (mut instructions, mut free, mut registers): (Vec<Instruction>, Vec<Slot>, usize) =
        (Vec::new(), Vec::new(), 0);
    for (at, (operation, operands, value)) in lines.iter().enumerate() {
        let target: Option<Slot> =
            value.map(|value| match stage.results.iter().position(|&result| result == value) {
                Some(result) => Slot::Result(result),
                None => free.pop().unwrap_or_else(|| {
                    registers += 1;
                    Slot::Register(registers - 1)
                }),
            });
        instructions.push(Instruction {
            operation: *operation,
            operands: [0, 1, 2, 3].map(|place: usize| slots[&operands[place.min(operands.len() - 1)]]),
            target,
            ceiling: ceilings.get(&value.unwrap_or(operands[operands.len() - 1])).copied().filter(
                |&ceiling| {
                    value.is_some() || *operation == Operation::CheckCeiling && operands[0].index() == ceiling
                },
            ),
        });
        slots.extend(value.zip(target));
        for operand in operands.iter().filter(|operand| last_reads[operand] == at) {
            if matches!(slots[operand], Slot::Register(_)) && !free.contains(&slots[operand]) {
                free.push(slots[operand]);
            }
        }
    }
    Code {
        inputs: stage.inputs.iter().map(|value| tables[value]).collect(),
        varying: stage.varying,
        results: Vec::new(),
        instructions,
        outputs: stage.results.iter().map(|result| slots[result]).collect(),
        registers,
    }
}

/// Chooses operations, and fuses the commonest groups into one pass.
struct Selector<'a> {
    program: &'a Program,
    stage: &'a Arithmetic,
}

impl Selector<'_> {
    /// Operands first, and checks last.
    fn lines(&self, sure: Option<ValueId>) -> Vec<Line> {
        let (mut checks, mut pending): (Vec<Line>, Vec<ValueId>) = (Vec::new(), Vec::from_iter(sure));
        while let Some(condition) = pending.pop() {
            match self.made_by(condition, plan::Instruction::And) {
                Some(both) => pending.extend(both),
                None => checks.push(self.check(condition)),
            }
        }
        let mut reads: HashMap<ValueId, usize> = HashMap::new();
        for &read in
            self.stage.body.iter().flat_map(|&value| self.program.operands(value)).chain(&self.stage.results)
        {
            *reads.entry(read).or_default() += 1;
        }
        let mut needed: HashSet<ValueId> =
            checks.iter().flat_map(|check| &check.1).chain(&self.stage.results).copied().collect();
        let mut lines: Vec<Line> = Vec::new();
        for &value in self.stage.body.iter().rev() {
            if needed.contains(&value) {
                let (operation, operands) = self.operation(value, &reads);
                needed.extend(&operands);
                lines.push((operation, operands, Some(value)));
            }
        }
        lines.into_iter().rev().chain(checks).collect()
    }

    /// The operands of `value`, if this stage makes it by `instruction`.
    fn made_by(&self, value: ValueId, instruction: plan::Instruction) -> Option<&[ValueId]> {
        let is_so: bool = self.program.instruction(value) == Some(instruction)
            && self.stage.body.binary_search(&value).is_ok();
        is_so.then(|| self.program.operands(value))
    }

    fn check(&self, condition: ValueId) -> Line {
        let beside_size = |value: ValueId, comparison: Comparison| -> Option<Vec<ValueId>> {
            let operands: &[ValueId] = self.made_by(value, plan::Instruction::Compare(comparison))?;
            Some(vec![operands[0], self.made_by(operands[1], plan::Instruction::Abs)?[0]])
        };
        let ceiling: Option<Vec<ValueId>> = self
            .made_by(condition, plan::Instruction::Not)
            .and_then(|inner| beside_size(inner[0], Comparison::Less));
        match (ceiling, beside_size(condition, Comparison::AtMost)) {
            (Some(operands), _) => (Operation::CheckCeiling, operands, None),
            (_, Some(operands)) => (Operation::CheckFloor, operands, None),
            _ => (Operation::Check, vec![condition], None),
        }
    }

    fn operation(&self, value: ValueId, reads: &HashMap<ValueId, usize>) -> (Operation, Vec<ValueId>) {
        use plan::Instruction as From;
        let operands: &[ValueId] = self.program.operands(value);
        let operation: Operation = match self.program.instruction(value) {
            Some(From::MulAdd) => {
                match self.made_by(operands[2], From::Mul).filter(|_| reads[&operands[2]] == 1) {
                    Some(factors) => return (Operation::TwoProducts, [&operands[..2], factors].concat()),
                    None => Operation::MulAdd,
                }
            }
            Some(From::Mul) => {
                let inner = |side: usize| {
                    self.made_by(operands[side], From::Mul).filter(|_| reads[&operands[side]] == 1)
                };
                match (0..2).find_map(|side| Some([inner(side)?, &[operands[1 - side]]].concat())) {
                    Some(factors) => return (Operation::ThreeFactors, factors),
                    None => Operation::Mul,
                }
            }
            Some(From::Add) => Operation::Add,
            Some(From::Sub) => Operation::Sub,
            Some(From::And) => Operation::Mul,
            Some(From::Div) => Operation::Div,
            Some(From::Neg) => Operation::Neg,
            Some(From::Abs) => Operation::Abs,
            Some(From::Sqrt) => Operation::Sqrt,
            Some(From::Floor) => Operation::Floor,
            Some(From::Ceil) => Operation::Ceil,
            Some(From::Compare(Comparison::Less)) => Operation::Less,
            Some(From::Compare(Comparison::AtMost)) => Operation::AtMost,
            Some(From::Compare(Comparison::Equal)) => Operation::Equal,
            Some(From::Or) => Operation::Or,
            Some(From::Not) => Operation::Not,
            Some(From::Select) => Operation::Select,
            Some(From::Spread(_)) => Operation::Copy,
            Some(From::Call(_) | From::Power | From::User(_) | From::Vector(_)) | None => {
                unreachable!("a plan makes every call a stage of its own")
            }
        };
        (operation, operands.to_vec())
    }
}
