//! Lowers a task to a tape: the plan for every number type but the machine's floats.
//!
//! An operation on such a type costs far more than reading an instruction, so the plan is a list of steps
//! that the runtime interprets. Each step fills a table over the axes that it depends on, which hoists it.
//! A chain is one step, and is run as the paper runs it, from its components at the corner of a tile.
//!
//! `forms` proposes ways to write the formula, `lower` makes a tape of each, and `cost` picks the one that is
//! cheapest in the task's type. The plain tape is the formula as written. It takes over any point at which the
//! fast one overflows, leaves the type or loses too many bits.

mod cost;
mod forms;
mod lower;

pub use lower::{Op, Step, Tape};

use crate::graph::NodeId;
use crate::plan::{constant_parts, is_product_of_powers};
use crate::syntax::{AxisSpec, Task};

/// The tapes of one task.
pub struct Tapes {
    /// The task's formula, with constant parts collapsed.
    pub formula: Vec<NodeId>,
    /// That formula as written.
    pub plain: Tape,
    /// The cheapest way to the same values, if the type has a faster arithmetic than its plain one.
    pub fast: Option<Tape>,
    /// The start, the end, and the step or count of each axis in turn, then any precision.
    pub constants: Tape,
    /// Whether each component's error must be small beside its own value.
    pub relative: Vec<bool>,
}

/// The tapes of `task`.
pub fn tapes(task: &mut Task) -> Tapes {
    let formula: Vec<NodeId> = constant_parts(&mut task.graph, &task.components);
    let last: usize = task.axes.len() - 1;
    let bounds = task.axes.iter().flat_map(AxisSpec::numbers);
    let constants: Vec<NodeId> = bounds.chain(task.precision).collect();
    let plain: Tape = Tape::lower(task, &formula, last, false);
    Tapes {
        fast: cost::cheapest(task, &formula, &plain),
        plain,
        constants: Tape::lower(task, &constants, last, false),
        relative: formula.iter().map(|&root| is_product_of_powers(&task.graph, root)).collect(),
        formula,
    }
}
