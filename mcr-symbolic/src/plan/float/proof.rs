//! A variant's checks as a program on ranges, by which the runtime may show that they hold on a whole tile.

use std::collections::HashMap;

use super::{Dataflow, Instruction, ProofStep, Stage, Value, ValueId};

/// A better range for a value than its operands give. Ranges cannot tell that the terms of a chain or of a rounding error cancel.
#[derive(Clone, Copy)]
pub(super) enum StandIn {
    /// That of a value which it is near to.
    Near(ValueId),
    /// A few ε of that of this value.
    Rest(ValueId),
}

/// The steps that end in `sure`, which the last `stage` checks.
pub(super) fn proof(flow: &Dataflow, stage: &Stage, sure: ValueId) -> Vec<ProofStep<ValueId>> {
    let (mut steps, mut places): (Vec<ProofStep<ValueId>>, HashMap<ValueId, usize>) =
        (Vec::new(), HashMap::new());
    let mut pending: Vec<ValueId> = vec![sure];
    while let Some(&value) = pending.last() {
        let stand_in: Option<StandIn> =
            flow.stand_ins.get(&value).copied().filter(|_| flow.level(value) == stage.level);
        let own: ValueId = if let Some(StandIn::Near(near)) = stand_in { near } else { value };
        let step: ProofStep<ValueId> = match (&flow[own], stand_in) {
            (_, Some(StandIn::Rest(whole))) => match places.get(&whole) {
                Some(&whole) => ProofStep::Rest(whole),
                None => {
                    pending.push(whole);
                    continue;
                }
            },
            _ if flow.level(own) == 0 => ProofStep::Constant(own),
            _ if flow.level(own) != stage.level => {
                stage.inputs.binary_search(&own).map_or(ProofStep::Unknown, ProofStep::Input)
            }
            (Value::Point(..), _) => ProofStep::Points,
            (Value::Apply(Instruction::Peak | Instruction::Snap, _), _) => ProofStep::Wave,
            (Value::Apply(instruction, operands), _)
                if !instruction.is_call() || matches!(instruction, Instruction::Vector(_)) =>
            {
                if let Some(&missing) = operands.iter().find(|operand| !places.contains_key(operand)) {
                    pending.push(missing);
                    continue;
                }
                ProofStep::Apply(
                    *instruction,
                    std::array::from_fn(|place| places[&operands[place.min(operands.len() - 1)]]),
                )
            }
            _ => ProofStep::Unknown,
        };
        places.insert(value, steps.len());
        steps.push(step);
        pending.pop();
    }
    steps
}
