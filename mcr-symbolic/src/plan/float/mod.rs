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
//! `demand` says where a replacement is allowed. `bounds` and `sensitivity` carry its distance from the plain loop
//! through the rest of the formula, and a point whose distance may pass the [`BUDGET`] goes back to the plain
//! loop. `division` and `symmetry` save work without changing a bit, and `schedule` orders the rest into stages.
//!
//! A formula that magnifies errors would fail that bound at most points. It has the `precise` variant, which is nearer the truth than the
//! plain loop instead. The runtime chooses among all these by their `cost` and by a look at the grid.

mod bounds;
mod chained;
mod checks;
pub mod cost;
mod dataflow;
mod demand;
mod division;
mod drift;
mod exact;
mod pairs;
mod precise;
mod proof;
mod recompute;
mod schedule;
mod seeds;
mod sensitivity;
mod slots;
mod split;
mod symmetry;
mod tuner;
mod variants;

pub use dataflow::{Dataflow, Fact, Value, ValueId};
pub use mcr_core::plan::float::{Blocks, Instruction, Level, Mirror, ProofStep, Slot, VectorCall};
pub use precise::{POWER_PARTS, ROUGH_WAVE_ERROR, SUM_ERRORS, parts_error};
pub use schedule::{ArithmeticPass, Pass, Schedule, Stage};
pub use seeds::{FIXED_POWER_ERROR, POWER_ERRORS, SEED_ERROR};
pub use slots::Slots;
pub use tuner::Technique;
pub(super) use {demand::is_product_of_powers, demand::never_negative, split::separable_terms};

use mcr_core::plan::Method;

use super::collapse;
use crate::graph::{Graph, NodeId, Operator};
use crate::limits::{PRECISE_OPERATIONS, TUNED_OPERATIONS};
use crate::syntax::{NumberType, Task};
use checks::Finisher;
use exact::At;
use precise::Calls;
use symmetry::Likeness;

/// How far a variant may be from the plain loop, in ε times the largest |f|.
///
/// If the plain loop's worst error is E, a distance of 48 εM gives an error of at most 48 εM + E,
/// which is within 64 εM when E ≤ 16 εM and within 4E otherwise. The last unit covers the rounding of
/// the bounds themselves and their terms of second order.
pub const BUDGET: f64 = 47.0;

/// The precise variant's error is measured from the truth, so it may be 64 εM or 4E. That is 4/3 of a distance, less what is held back.
const PRECISE_SHARE: f64 = 1.3;

/// The loops of one task.
pub struct Plan {
    /// The formula that the loops evaluate: the task's, with constant parts collapsed.
    pub formula: Vec<NodeId>,
    /// Holds the values of `plain` and of each variant.
    pub flow: Dataflow,
    /// The plain loop's value of each component.
    pub plain: Vec<ValueId>,
    /// Faster ways to the same values, best first.
    pub variants: Vec<Variant>,
    /// The variants for a grid on which those would doubt too many points. The last is the most accurate.
    pub precise: Vec<Precise>,
    /// [`BUDGET`], or what the task's tolerance makes of it.
    pub budget: f64,
    /// The number of points from which a variant repays its set-up.
    pub tuned_from: usize,
    /// The numbers that define the axes.
    pub axes: Axes,
}

/// One way to evaluate a grid.
pub struct Variant {
    /// What must hold, of the whole grid, for it to be used.
    pub condition: Option<ValueId>,
    /// The part of its bound that is the same at every point.
    pub fits: Option<ValueId>,
    /// The value of each component.
    pub results: Vec<ValueId>,
    /// In the precise variant, a bound on the error of each.
    pub errors: Vec<ValueId>,
    /// Where the values are within the budget, if that can fail.
    pub sure: Option<ValueId>,
    /// Each call that it replaces, and how.
    pub techniques: Vec<(NodeId, Technique)>,
    /// How it cuts the chain's axis.
    pub blocks: Blocks,
    /// The axes along which half is copied.
    pub mirrors: Vec<Mirror>,
    /// Its tables and stages.
    pub schedule: Schedule,
}

/// The precise variant, whose values are its own.
#[allow(missing_docs, reason = "the fields are what their types say")]
pub struct Precise {
    pub flow: Dataflow,
    pub variant: Variant,
}

/// The numbers that define the axes. They are doubles, whatever the grid's type.
pub struct Axes {
    /// Holds the values.
    pub flow: Dataflow,
    /// The start, the end, and the step or count of each axis.
    pub values: Vec<[ValueId; 3]>,
}

/// The plan of `task`.
pub fn plan(task: &mut Task) -> Plan {
    let formula: Vec<NodeId> = match task.pairs {
        Some(_) => task.components.clone(),
        None => collapse::constant_parts(&mut task.graph, &task.components),
    };
    let mut precise: Vec<Precise> = [Calls::Ordinary, Calls::InParts]
        .into_iter()
        .filter_map(|calls| precise(task, &formula, calls))
        .collect();
    let precise_cost: f64 =
        precise.last().map_or(f64::INFINITY, |own| cost::of_each_point(&own.flow, &own.variant));
    let (mut flow, mut plain, mut variants) = variants::best(task, &formula, precise_cost);
    let mirror = |axis: usize| symmetry::mirror(&flow, &plain, axis, Likeness::Number);
    for precise in &mut precise {
        precise.variant.mirrors = (0..flow.rank).filter_map(mirror).collect();
    }
    // The runtime looks for a NaN, and gives such a point to the careful arithmetic.
    if let Some(holds) = plain.split_off(formula.len()).pop() {
        let nan: ValueId = flow.number(f64::NAN);
        plain[0] = flow.select(holds, plain[0], nan);
    }
    if task.pairs.as_ref().is_some_and(|pairs| !pairs.shows_symmetries) {
        variants
            .iter_mut()
            .chain(precise.iter_mut().map(|precise| &mut precise.variant))
            .for_each(|variant| variant.mirrors.clear());
    }
    let tuned_from: usize = match variants.first() {
        Some(first) => cost::break_even(&flow, &plain, first),
        None => precise.last().map_or(usize::MAX, |_| 0),
    };
    Plan {
        budget: budget(task, &flow),
        formula,
        flow,
        plain,
        variants,
        precise,
        tuned_from,
        axes: axes(task),
    }
}

fn budget(task: &Task, flow: &Dataflow) -> f64 {
    task.tolerance.map_or(BUDGET, |tolerance| tolerance.min(bounds::SMALL) / flow.epsilon() * BUDGET / 64.0)
}

/// That of one component. The errors of a real and an imaginary part add as squares.
fn budget_of_each(task: &Task, flow: &Dataflow) -> f64 {
    budget(task, flow) * if task.pairs.is_some() { std::f64::consts::FRAC_1_SQRT_2 } else { 1.0 }
}

/// A formula with no call to replace has none, nor has one that holds only in places.
fn precise(task: &Task, formula: &[NodeId], calls: Calls) -> Option<Precise> {
    task.holds().is_none().then_some(())?;
    // With the first axis for the chain's, the tables of constants are on the slowest dimension.
    let (graph, mut flow): (&Graph, Dataflow) =
        (&task.graph, Dataflow::new(task.number_type, task.axes.len(), 0));
    let (budget, nodes): (f64, Vec<NodeId>) = (budget_of_each(task, &flow), graph.nodes().reachable(formula));
    let is_varying_call = |&node: &NodeId| {
        graph.axes(node) != 0
            && match graph.operator(node) {
                Some(Operator::Call(function)) => function.row().vector_error.is_some(),
                operator => operator == Some(Operator::Pow) && graph.whole_exponent(node).is_none(),
            }
    };
    (budget >= variants::LEAST_BUDGET
        && nodes.len() <= TUNED_OPERATIONS
        && nodes.iter().any(is_varying_call))
    .then_some(())?;
    flow.small = flow.by_type(2f64.powi(-14), 2f64.powi(-20));
    let components: Vec<precise::Component> = flow.precisely(graph, formula, calls)?;
    let (results, errors): (Vec<bounds::Bounded>, Vec<ValueId>) =
        components.into_iter().map(|component| (component.bounded, component.error)).unzip();
    let variant: Variant = Finisher {
        graph,
        formula,
        pairs: task.pairs.as_ref(),
        distances: Vec::new(),
        flow: &mut flow,
        budget: PRECISE_SHARE * budget,
    }
    .variant(&results, errors, Vec::new());
    (flow.values().reachable(&variant.roots()).len() <= PRECISE_OPERATIONS)
        .then_some(Precise { flow, variant })
}

impl Plan {
    /// Each variant with its dataflow, and the precise ones last.
    pub fn all_variants(&self) -> impl Iterator<Item = (&Dataflow, &Variant)> {
        self.variants
            .iter()
            .map(|variant| (&self.flow, variant))
            .chain(self.precise.iter().map(|precise| (&precise.flow, &precise.variant)))
    }

    /// Whether the bound of a variant other than the precise one reads the size of the formula.
    pub fn needs_scale(&self) -> bool {
        self.variants.iter().any(|variant| variant.reads(&self.flow, |fact| matches!(fact, Fact::Scale(_))))
    }

    /// Whether any variant's bound reads the plain loop's relative error.
    pub fn needs_looseness(&self) -> bool {
        self.all_variants()
            .any(|(flow, variant)| variant.reads(flow, |fact| matches!(fact, Fact::Looseness(_))))
    }

    /// The plain loop as stages, for a back end that has no other way to run it.
    pub fn plain_schedule(&self) -> Schedule {
        Schedule::of(&self.flow, &self.plain, &[], None)
    }
}

impl Variant {
    /// Its results and its checks.
    pub fn roots(&self) -> Vec<ValueId> {
        self.results
            .iter()
            .chain(&self.errors)
            .copied()
            .chain(self.condition)
            .chain(self.fits)
            .chain(self.sure)
            .collect()
    }

    /// Whether it is the precise variant.
    pub fn is_precise(&self) -> bool {
        !self.errors.is_empty()
    }

    fn reads(&self, flow: &Dataflow, is_it: fn(Fact) -> bool) -> bool {
        flow.values()
            .reachable(&self.roots())
            .into_iter()
            .any(|value| matches!(flow[value], Value::Fact(fact) if is_it(fact)))
    }

    /// How a kernel reports it.
    pub fn method(&self) -> Method {
        match self.technique() {
            _ if self.is_precise() => Method::Precise,
            Technique::Scalar => Method::Hoisted,
            Technique::Vector => Method::Vector,
            Technique::CorrectedChain | Technique::QuickChain => Method::Chains,
        }
    }

    /// The fastest technique that it uses.
    pub fn technique(&self) -> Technique {
        self.techniques.iter().map(|&(_, technique)| technique).max().unwrap_or(Technique::Scalar)
    }
}

/// `roots` in doubles, as written. They depend on no axis.
pub fn straight_line(graph: &Graph, roots: &[NodeId]) -> (Dataflow, Vec<ValueId>) {
    let mut flow: Dataflow = Dataflow::new(NumberType::F64, 1, 0);
    let results: Vec<ValueId> = roots.iter().map(|&root| flow.exact(graph, root, At::Point)).collect();
    (flow, results)
}

fn axes(task: &Task) -> Axes {
    let mut flow: Dataflow = Dataflow::new(NumberType::F64, task.axes.len(), 0);
    let values =
        task.axes.iter().map(|axis| axis.numbers().map(|node| flow.exact(&task.graph, node, At::Point)));
    let values: Vec<[ValueId; 3]> = values.collect();
    Axes { flow, values }
}
