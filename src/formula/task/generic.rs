//! Runs a task on the generic engine.

use std::sync::Arc;

use mcr_runtime::engine::generic::{Given, GridNumber, Interpreted};
use mcr_runtime::grid::Line;

use super::Source;
use super::number::Planned;
use crate::formula::function::Registered;

pub(super) fn plan<S: GridNumber>(source: &Source, givens: Vec<Given>) -> Planned<S> {
    let functions: Vec<Registered> = source.functions.clone();
    let plan = Interpreted::new(source.generic().clone(), givens, move |index: usize, arguments: &[S]| {
        functions[index].call(&mut arguments.to_vec())
    })?;
    Ok((
        plan.axes().to_vec(),
        Arc::new(move |window: &[Line], out: &mut [S]| plan.fill_components(window, out)),
    ))
}
