//! Lowers a task for the generic engine, which takes every number type but the machine's floats.
//!
//! An operation on such a type costs far more than reading an instruction, so the plan is a program
//! that the runtime interprets. Each step fills a table over the axes that it depends on, which hoists it.
//! A chain is one step, and is run as the paper runs it, from its components at the corner of a tile.
//!
//! `forms` proposes ways to write the formula, `lower` makes a program of each, and `cost` picks the one that is
//! cheapest in the task's type. The plain program is the formula as written. It takes over any point at which the
//! fast one overflows, leaves the type or loses too many bits.

mod cost;
mod forms;
mod lower;

pub(crate) use cost::{chain_length, operations};
use mcr_core::plan::generic::{AxisKind, GenericPlan, Tiled};
use num_rational::BigRational;

use super::collapse::constant_parts;
use super::float::is_product_of_powers;
use crate::graph::NodeId;
use crate::syntax::{AxisSpec, Spacing, Task};

/// The plan of `task`, and the formula that it evaluates: the task's, with constant parts collapsed.
pub fn plan(task: &mut Task) -> (GenericPlan, Vec<NodeId>) {
    let formula: Vec<NodeId> = constant_parts(&mut task.graph, &task.components);
    let last: usize = task.axes.len() - 1;
    let bounds = task.axes.iter().flat_map(AxisSpec::numbers);
    let constants: Vec<NodeId> = bounds.chain(task.precision).collect();
    let plain: Tiled<BigRational> = lower::tiled(task, &formula, last, false);
    let fast: Option<Tiled<BigRational>> = cost::cheapest(task, &formula, &plain);
    let kind = |(axis, name): (&AxisSpec, &String)| AxisKind {
        name: name.clone().into(),
        closed: axis.closed,
        by_count: matches!(axis.spacing, Spacing::Points(_)),
        parameters: axis.parameters(&task.graph).into(),
    };
    let plan: GenericPlan = GenericPlan {
        axes: task.axes.iter().zip(&task.names.axes).map(kind).collect(),
        constants: written(lower::tiled(task, &constants, last, false)),
        plain: written(plain),
        fast: fast.map(|fast| (cost::guard_bits(&fast), fast)).map(|(guard, fast)| (written(fast), guard)),
        relative: formula.iter().map(|&root| is_product_of_powers(&task.graph, root)).collect(),
    };
    (plan, formula)
}

fn written(Tiled { program, row_axis, tile }: Tiled<BigRational>) -> Tiled {
    Tiled { program: program.with_constants(|value| value.to_string().into()), row_axis, tile }
}
