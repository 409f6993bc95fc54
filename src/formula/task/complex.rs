//! Runs a complex task on the float engine where it can, as a task in doubles.

use std::sync::Arc;

use mcr_runtime::engine::generic::Given;
use mcr_runtime::engine::pairs::{InDoubles, Pairing};
use mcr_runtime::grid::{Narrow, narrow_fill};
use mcr_runtime::number::Supplied;
use mcr_symbolic::plan::pairs::{Complexity, Paired, complexities, paired};
use mcr_symbolic::syntax::NumberType;

use super::number::Planned;
use super::{Loops, Source, float, generic};
use crate::Complex;

/// The plan of a task in doubles.
pub(super) struct PairedLoops {
    loops: Arc<Loops>,
    complex_axes: u8,
    parameters: usize,
}

#[inline]
pub(super) fn plan(source: &Source, givens: Vec<Given>) -> Planned<Complex<f64>> {
    if !source.syntax.functions.is_empty() {
        return generic::plan(source, givens);
    }
    let needed = complexities(&source.syntax)
        .into_iter()
        .zip(&givens)
        .filter(|(_, given)| given.as_complex().im != 0.0);
    let complexity: Complexity = needed.filter_map(|(least, _)| least).max().unwrap_or(Complexity::Real);
    let pairing = Pairing::new(source.generic().clone(), givens)?;
    let planned: &Option<PairedLoops> = source.paired[complexity as usize].get_or_init(|| {
        let Paired { task, complex_axes } = paired(&mut source.syntax.clone(), complexity)?;
        Some(PairedLoops {
            parameters: task.parameters.len(),
            loops: Arc::new(Loops::of(task)),
            complex_axes,
        })
    });
    let plan: Option<InDoubles> =
        planned.as_ref().and_then(|PairedLoops { loops, complex_axes, parameters }| {
            let readings: Vec<Supplied> = (0..*parameters).map(|index| pairing.reading(index)).collect();
            Some(float::in_doubles(loops.clone(), readings, pairing.lines(*complex_axes)?))
        });
    Ok(pairing.with(plan))
}

/// The plan of a task whose values are doubles, though it may work in complex numbers.
#[inline]
pub(super) fn real_plan(source: &Source, givens: Vec<Given>) -> Planned<f64> {
    if source.syntax.number_type != NumberType::Complex {
        return float::plan(source, givens);
    }
    let (axes, fill) = plan(source, givens)?;
    Ok((axes.into_iter().map(f64::axis).collect::<Result<_, _>>()?, narrow_fill(fill)))
}
