//! Where the passes of a stage keep each value.

use std::collections::HashMap;
use std::ops::Index;

use super::{Slot, ValueId};

/// The slot of each value that a stage's passes share.
pub struct Slots {
    slots: HashMap<ValueId, Slot>,
    /// The number of registers.
    pub registers: usize,
}

impl Slots {
    /// `accesses` has what each pass reads and writes. A register is free again after its last read, so no pass writes one that it reads.
    pub fn assign(inputs: &[ValueId], results: &[ValueId], accesses: &[(&[ValueId], &[ValueId])]) -> Self {
        let reads = accesses
            .iter()
            .enumerate()
            .flat_map(|(at, (reads, _))| reads.iter().map(move |&value| (value, at)));
        let last_reads: HashMap<ValueId, usize> = reads.collect();
        let mut slots: HashMap<ValueId, Slot> = inputs.iter().copied().zip((0..).map(Slot::Input)).collect();
        let (mut free, mut registers): (Vec<Slot>, usize) = (Vec::new(), 0);
        for (at, (reads, writes)) in accesses.iter().enumerate() {
            for &value in *writes {
                slots.entry(value).or_insert_with(|| {
                    let result: Option<Slot> =
                        results.iter().position(|&result| result == value).map(Slot::Result);
                    result.or_else(|| free.pop()).unwrap_or_else(|| {
                        registers += 1;
                        Slot::Register(registers - 1)
                    })
                });
            }
            for slot in
                reads.iter().filter(|value| last_reads[value] == at).filter_map(|value| slots.get(value))
            {
                if matches!(slot, Slot::Register(_)) && !free.contains(slot) {
                    free.push(*slot);
                }
            }
        }
        Self { slots, registers }
    }

    /// The slot of `value`, unless it is a constant.
    pub fn get(&self, value: ValueId) -> Option<Slot> {
        self.slots.get(&value).copied()
    }
}

impl Index<ValueId> for Slots {
    type Output = Slot;

    fn index(&self, value: ValueId) -> &Slot {
        &self.slots[&value]
    }
}
