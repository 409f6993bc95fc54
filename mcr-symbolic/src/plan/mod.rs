//! Lowers a task to loops over floats, for every back end.
//!
//! The *plain loop* is the formula as written, with each value hoisted out of the loops that it does
//! not depend on. A *variant* keeps the plain loop's arithmetic and replaces calls:
//!
//! - by a chain, where `split` can write the argument as a sum of parts on fewer dimensions. `seeds`
//!   evaluates each part's chain from its closed form into a table, so that a point costs one step of
//!   the chain and no error builds up;
//! - or else by a vector function.
//!
//! `demand` says where a replacement is allowed. `bounds` carries its distance from the plain loop
//! through the rest of the formula, and a point whose distance may pass [`BUDGET`] goes back to the plain
//! loop. `schedule` then orders the work into stages. At run time the first variant whose condition
//! holds is used.

mod bounds;
mod chained;
mod collapse;
mod cost;
mod demand;
mod drift;
mod exact;
mod program;
mod schedule;
mod seeds;
mod slopes;
mod split;
mod tuner;
mod variants;

pub use program::{Fact, Instruction, Level, Program, Value, ValueId, VectorCall};
pub use schedule::{Arithmetic, Schedule, Stage};
pub use seeds::{POWER_ERRORS, SEED_ERROR};
pub use split::Blocks;
pub use tuner::Method;
pub(crate) use {
    collapse::constant_parts, demand::is_product_of_powers, exact::by_squaring, split::separable_terms,
};

use crate::graph::{Graph, NodeId};
use crate::syntax::{NumberType, Task};
use exact::At;

/// How far a variant may be from the plain loop, in ε times the largest |f|.
///
/// If the plain loop's worst error is E, a distance of 48 εM gives an error of at most 48 εM + E,
/// which is within 64 εM when E ≤ 16 εM and within 4E otherwise. The last unit covers the rounding of
/// the bounds themselves and their terms of second order.
pub const BUDGET: f64 = 47.0;

/// The loops of one task.
pub struct Plan {
    /// The formula that the loops evaluate: the task's, with constant parts collapsed.
    pub formula: Vec<NodeId>,
    /// Holds the values of `plain` and of each variant.
    pub program: Program,
    /// The plain loop's value of each component.
    pub plain: Vec<ValueId>,
    /// Faster ways to the same values, best first.
    pub variants: Vec<Variant>,
    /// The number of points from which a variant repays its set-up.
    pub tuned_from: usize,
    /// The numbers that define the axes.
    pub axes: Axes,
}

/// One way to evaluate a grid.
pub struct Variant {
    /// What must hold, of the whole grid, for it to be used.
    pub condition: Option<ValueId>,
    /// The value of each component.
    pub results: Vec<ValueId>,
    /// Where those are within the budget, if that can fail.
    pub sure: Option<ValueId>,
    /// Each call that it replaces, and how.
    pub methods: Vec<(NodeId, Method)>,
    /// How it cuts the chain's axis.
    pub blocks: Blocks,
    /// Its tables and stages.
    pub schedule: Schedule,
}

/// The numbers that define the axes. They are doubles, whatever the grid's type.
pub struct Axes {
    /// Holds the values.
    pub program: Program,
    /// The start, the end, and the step or count of each axis.
    pub values: Vec<[ValueId; 3]>,
}

/// The plan of `task`.
pub fn plan(task: &mut Task) -> Plan {
    let formula: Vec<NodeId> = collapse::constant_parts(&mut task.graph, &task.components);
    let (program, plain, variants) = variants::best(task, &formula);
    let tuned_from: usize =
        variants.first().map_or(usize::MAX, |first| cost::break_even(&program, &plain, first));
    Plan { formula, program, plain, variants, tuned_from, axes: axes(task) }
}

impl Plan {
    /// Whether a variant's bound reads the size of the formula.
    pub fn needs_scale(&self) -> bool {
        let checks: Vec<ValueId> = self
            .variants
            .iter()
            .flat_map(|variant| variant.condition.into_iter().chain(variant.sure))
            .collect();
        self.program
            .values()
            .reachable(&checks)
            .into_iter()
            .any(|value| matches!(self.program[value], Value::Fact(Fact::Scale(_))))
    }

    /// Whether a variant can doubt a point.
    pub fn can_doubt(&self) -> bool {
        self.variants.iter().any(|variant| variant.sure.is_some())
    }
    /// The plain loop as stages, for a back end that has no other way to run it.
    pub fn plain_schedule(&self) -> Schedule {
        schedule::schedule(&self.program, &self.plain, None)
    }
}

/// `roots` in doubles, as written. They depend on no axis.
pub fn straight_line(graph: &Graph, roots: &[NodeId]) -> (Program, Vec<ValueId>) {
    let mut program: Program = Program::new(NumberType::F64, 1, 0);
    let results: Vec<ValueId> = roots.iter().map(|&root| program.exact(graph, root, At::Point)).collect();
    (program, results)
}

fn axes(task: &Task) -> Axes {
    let mut program: Program = Program::new(NumberType::F64, task.axes.len(), 0);
    let values =
        task.axes.iter().map(|axis| axis.numbers().map(|node| program.exact(&task.graph, node, At::Point)));
    let values: Vec<[ValueId; 3]> = values.collect();
    Axes { program, values }
}
