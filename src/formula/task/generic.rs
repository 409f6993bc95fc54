//! Runs a task on the generic engine.

use std::sync::Arc;

use mcr_core::plan::generic::GenericPlan;
use mcr_runtime::engine::generic::{Given, GridNumber, Interpreted};
use mcr_runtime::grid::Line;
use mcr_symbolic::plan::generic;

use super::Source;
use super::number::Planned;
use crate::formula::function::Registered;

pub(super) fn plan<S: GridNumber>(source: &Source, givens: Vec<Given>) -> Planned<S> {
    let planned: &Arc<GenericPlan> =
        source.generic.get_or_init(|| Arc::new(generic::plan(&mut source.syntax.clone()).0));
    let functions: Vec<Registered> = source.functions.clone();
    let plan = Interpreted::new(planned.clone(), givens, move |index: usize, arguments: &[S]| {
        functions[index].call(&mut arguments.to_vec())
    })?;
    Ok((
        plan.axes().to_vec(),
        Arc::new(move |window: &[Line], out: &mut [S]| plan.fill_components(window, out)),
    ))
}
