//! Chooses a form, an order and whether to delay, by what operations cost in the task's type.

use mcr_core::plan::generic::Tiled;
use mcr_core::program::{ChainKind, Op, Program, Step};
use num_rational::BigRational;

use super::{forms, lower};
use crate::graph::NodeId;
use crate::limits::TUNED_OPERATIONS;
use crate::syntax::{NumberType, Task};

/// With more guard bits than this, each point is better evaluated by itself.
const MOST_GUARD_BITS: u32 = 200;

/// Costs in additions of the type.
#[derive(Clone, Copy)]
struct Weights {
    mul: f64,
    div: f64,
    /// A power or a function.
    call: f64,
    /// A store that does not follow the one before it in memory.
    strided: f64,
}

fn weights(number_type: NumberType, is_fast: bool) -> Weights {
    let (mul, div, call, strided): (f64, f64, f64, f64) = match number_type {
        NumberType::I64 | NumberType::I128 => (1.0, 4.0, 100.0, 2.0),
        NumberType::BigInt => (3.0, 8.0, 60.0, 0.5),
        // Each operation reduces a fraction.
        NumberType::BigRational => (1.0, 1.0, 8.0, 0.05),
        // The fast arithmetic bounds the error of a function by evaluating it at both ends.
        _ => (1.3, 3.0, if is_fast { 250.0 } else { 80.0 }, 0.2),
    };
    Weights { mul, div, call, strided }
}

/// The length of the chain of `step`, or 0 if it is none.
pub(crate) fn chain_length<C: Clone>(program: &Program<C>, step: &Step) -> usize {
    match step.0 {
        Op::Chain(..) => program.operands(step).len() - 1,
        Op::Wave(_) => program.operands(step).len() / 2 - 1,
        _ => 0,
    }
}

/// The bits that chains can lose between seeds. The last component of a chain of length k enters its
/// value about nᵏ times in n steps, and a chain's components may be chains themselves.
pub(super) fn guard_bits(Tiled { program, tile, .. }: &Tiled<BigRational>) -> u32 {
    const FOR_ARITHMETIC: u32 = 10;
    let mut lost: Vec<u32> = Vec::new();
    for step in program.steps.iter() {
        let before: u32 =
            program.operands(step).iter().map(|&operand| lost[operand as usize]).max().unwrap_or(0);
        lost.push(before + chain_length(program, step) as u32 * tile.next_power_of_two().ilog2());
    }
    FOR_ARITHMETIC + lost.into_iter().max().unwrap_or(0)
}

/// The additions, the multiplications, the divisions and the calls for one entry of the table of `step`.
pub(crate) fn operations<C: Clone>(program: &Program<C>, step: &Step) -> [usize; 4] {
    let length: usize = chain_length(program, step);
    match step.0 {
        Op::Add | Op::Sub | Op::Compare(_) | Op::Point(_) => [1, 0, 0, 0],
        Op::Mul => [0, 1, 0, 0],
        Op::Div => [0, 0, 1, 0],
        Op::Pow | Op::Call(_) | Op::User(_) => [0, 0, 0, 1],
        Op::Chain(_, ChainKind::Sum) => [length, 0, 0, 0],
        Op::Chain(_, ChainKind::Product) => [0, length, 0, 0],
        Op::Wave(_) => [2 * length, 4 * length, 0, 0],
        _ => [0; 4],
    }
}

/// The cost of one tile, with sides of the paper's 100 points if it allows that many.
fn cost(task: &Task, tiled: &Tiled<BigRational>, is_fast: bool) -> f64 {
    let Weights { mul, div, call, strided } = weights(task.number_type, is_fast);
    let rank: usize = task.axes.len();
    let side: f64 = tiled.tile.min(if rank == 1 { 1000 } else { 100 }) as f64;
    let of_step = |(step, axes): (&Step, u8)| -> f64 {
        let each: f64 = operations(&tiled.program, step)
            .into_iter()
            .zip([1.0, mul, div, call])
            .map(|(count, weight)| count as f64 * weight)
            .sum();
        each * side.powi(axes.count_ones() as i32)
    };
    tiled.program.steps.iter().zip(tiled.program.axes()).map(of_step).sum::<f64>()
        + if tiled.row_axis + 1 == rank { 0.0 } else { strided * side.powi(rank as i32) }
}

/// Whether a program of chains can run in the task's type without putting every point in doubt.
fn suits(task: &Task, tiled: &Tiled<BigRational>) -> bool {
    match task.number_type {
        NumberType::BigRational => true,
        NumberType::BigFloat | NumberType::BigInterval => guard_bits(tiled) <= MOST_GUARD_BITS,
        _ => tiled.program.constants.iter().all(BigRational::is_integer),
    }
}

/// The fast program of `formula`. A task that gives `order` or `delay` gets its chains even where they do not pay.
pub(super) fn cheapest(
    task: &mut Task,
    formula: &[NodeId],
    plain: &Tiled<BigRational>,
) -> Option<Tiled<BigRational>> {
    let is_exact: bool = task.number_type.is_exact();
    let as_written: Option<Tiled<BigRational>> = is_exact.then(|| plain.clone());
    // The error of a user's function has no bound, and hardware types gain nothing from chains that they can trust.
    let has_chains: bool = is_exact || (task.precision.is_some() && task.functions.is_empty());
    if !has_chains || plain.program.steps.len() > TUNED_OPERATIONS {
        return as_written;
    }
    let rank: usize = task.axes.len();
    let with_innermost = |innermost: usize| -> Vec<usize> {
        (0..rank).filter(|&axis| axis != innermost).chain([innermost]).collect()
    };
    let orders: Vec<Vec<usize>> =
        task.order.clone().map_or_else(|| (0..rank).rev().map(with_innermost).collect(), |order| vec![order]);
    let delays: Vec<bool> =
        task.delay.map_or(if rank == 1 { vec![true] } else { vec![true, false] }, |delay| vec![delay]);
    let separated: Vec<NodeId> = forms::separated(&mut task.graph, formula);
    let mut candidates: Vec<Tiled<BigRational>> = Vec::new();
    for (order, &delay) in orders.iter().flat_map(|order| delays.iter().map(move |delay| (order, delay))) {
        let roots: Vec<NodeId> = match is_exact {
            true => forms::whole_chains(task, formula, order, delay),
            false => forms::call_chains(task, &separated, order, delay),
        };
        candidates.push(lower::tiled(task, &roots, order[rank - 1], true));
    }
    candidates.retain(|tiled| suits(task, tiled));
    let is_asked_for: bool = task.order.is_some() || task.delay.is_some();
    let best: Option<Tiled<BigRational>> =
        candidates.into_iter().min_by(|a, b| cost(task, a, true).total_cmp(&cost(task, b, true)));
    best.filter(|best| is_asked_for || cost(task, best, true) < cost(task, plain, false)).or(as_written)
}
