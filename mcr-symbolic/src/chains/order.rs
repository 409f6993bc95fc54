//! The chains of a whole task, in a good order of loops.

use super::{Chains, Condition, Cost, Loop};
use crate::graph::{Graph, NodeId, Operator};
use crate::simplify::{Atoms, Simplifier};
use crate::syntax::{Spacing, Task};

/// The chains of a task, and what they cost.
#[derive(Clone, Debug)]
pub struct Scheme {
    /// The axes, outermost first.
    pub loops: Vec<Loop>,
    /// The chain expression of each component.
    pub chains: Vec<NodeId>,
    /// What they rest on.
    pub conditions: Vec<Condition>,
    /// The cost along each axis, in the order of the function's arguments.
    pub costs: Vec<Cost>,
}

/// The chains of `task`, in its own order if it has one.
///
/// Otherwise the axes are sorted by l, longest outermost, so that the cheapest shift runs most often.
pub fn scheme(task: &mut Task) -> Scheme {
    let mut order: Vec<usize> = task.order.clone().unwrap_or_else(|| (0..task.axes.len()).collect());
    let first: Scheme = scheme_in(task, &order);
    if task.order.is_none() {
        order.sort_by_key(|&axis| std::cmp::Reverse(first.costs[axis].length));
    }
    if first.loops.iter().map(|each| each.axis).eq(order.iter().copied()) {
        first
    } else {
        scheme_in(task, &order)
    }
}

fn scheme_in(task: &mut Task, order: &[usize]) -> Scheme {
    let loops: Vec<Loop> = order.iter().map(|&axis| loop_of(task, axis)).collect();
    let mut builder: Chains<'_> = Chains::new(
        &mut task.graph,
        loops.clone(),
        task.delay.unwrap_or(true),
        Simplifier::new(Atoms::Simplify),
    );
    let chains: Vec<NodeId> = task.components.iter().map(|&component| builder.construct(component)).collect();
    let costs: Vec<Cost> = (0..order.len()).map(|axis| builder.cost(&chains, axis)).collect();
    Scheme { loops, chains, conditions: builder.conditions, costs }
}

fn loop_of(task: &mut Task, axis: usize) -> Loop {
    let (spec, graph): (_, &mut Graph) = (task.axes[axis], &mut task.graph);
    let step: NodeId = match spec.spacing {
        Spacing::Step(step) => step,
        Spacing::Points(count) => {
            let ends: NodeId = graph.integer(spec.closed.into());
            let intervals: NodeId = graph.apply(Operator::Sub, &[count, ends]);
            let span: NodeId = graph.apply(Operator::Sub, &[spec.end, spec.start]);
            let has_none: bool = graph.as_integer(intervals).is_some_and(|intervals| intervals <= 0);
            if has_none { graph.integer(0) } else { graph.apply(Operator::Div, &[span, intervals]) }
        }
    };
    Loop { axis, start: spec.start, step }
}
