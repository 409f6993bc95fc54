//! A kernel, for the engine of its number type.

mod float;
mod generic;
mod narrow;
mod pairs;

use mcr_symbolic::plan;
use mcr_symbolic::syntax::Task;
use proc_macro2::TokenStream;

use crate::source::Source;

pub(crate) fn kernel(source: &Source, task: &mut Task) -> TokenStream {
    let wide: TokenStream = if task.number_type.is_float() {
        let plan: plan::float::Plan = plan::float::plan(task);
        float::kernel(source, task, &plan)
    } else {
        let (plan, _) = plan::generic::plan(task);
        pairs::kernel(source, task, &plan).unwrap_or_else(|| generic::kernel(source, task, &plan))
    };
    narrow::kernel(source, task, wide)
}
