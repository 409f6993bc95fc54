//! Trades the tables that a short pass reads along a row for a few operations.
//!
//! Such a pass waits for the memory of its output. Several rows of tables do not fit the first-level cache beside that, and their loads then wait too.

use super::schedule::arithmetic;
use super::{ArithmeticPass, Dataflow, Instruction, Level, Pass, Stage, ValueId};

/// The operations that one table is worth.
const FOR_EACH_TABLE: usize = 4;

/// A pass with more operations no longer waits for memory.
const SHORT_PASS: usize = 16;

impl Stage {
    /// The same stage with fewer loads and the same bits, if it writes the grid in one short pass. Only compiled passes gain by this.
    pub fn with_fewer_loads(&self, flow: &Dataflow) -> Option<Self> {
        let [Pass::Arithmetic(pass @ ArithmeticPass { is_last: true, sure: None, .. })] = &self.passes[..]
        else {
            return None;
        };
        (pass.varying <= SHORT_PASS).then_some(())?;
        let (tables, row): (&[ValueId], Level) =
            (&pass.inputs[..pass.varying], flow.axis_level(flow.rank - 1));
        let mut body: Vec<ValueId> = pass.body.clone();
        for &table in tables.iter().filter(|&&table| flow.level(table) & row == row) {
            let is_missing = |value: ValueId| -> bool {
                value == table || flow.level(value) != 0 && !tables.contains(&value) && !body.contains(&value)
            };
            let mut steps: Vec<ValueId> = flow.values().reachable_through(&[table], is_missing);
            steps.retain(|&value| is_missing(value));
            if steps.len() <= FOR_EACH_TABLE
                && body.len() + steps.len() <= SHORT_PASS
                && steps.iter().all(|&step| flow.instruction(step).is_some_and(is_cheap))
            {
                body.extend(steps);
            }
        }
        body.sort();
        let pass: ArithmeticPass = arithmetic(flow, self.level, body, pass.results.clone(), true, None);
        Some(Self { passes: vec![Pass::Arithmetic(pass)], ..self.clone() })
    }
}

fn is_cheap(instruction: Instruction) -> bool {
    matches!(instruction, Instruction::Add | Instruction::Sub | Instruction::Mul | Instruction::Neg)
}
