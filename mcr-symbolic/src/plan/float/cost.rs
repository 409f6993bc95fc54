//! What operations on floats cost, in nanoseconds a point on a current core.
//!
//! The figures choose between plans that are all within the error bound, so only their ratios matter.

use std::collections::BTreeMap;

use super::variants::Lowered;
use super::{Blocks, Dataflow, Instruction, Level, Technique, ValueId, Variant, VectorCall};
use crate::graph::{AxisSet, Function};

const SCALAR_POWER: f64 = 18.0;
const SCALAR_CALL: f64 = 12.0;
/// An exponential or a logarithm.
const CHEAP_SCALAR_CALL: f64 = 7.0;
const SPECIAL_CALL: f64 = 40.0;
const VECTOR_POWER: f64 = 2.0;
const VECTOR_CALL: f64 = 0.8;
const VECTOR_DIVISION: f64 = 0.4;
const VECTOR_ARITHMETIC: f64 = 0.035;

/// The plain loop's arithmetic runs on the baseline instruction set, whose vectors are narrower.
const PLAIN_SLOWDOWN: f64 = 2.0;

/// A chain along an outer axis has whole rows of steps, which stream from the second-level cache.
const OUTER_CHAIN: f64 = 0.2;

/// A table on some digits of the chain's axis has about this share of its points.
const DIGIT_SHARE: f64 = 1.0 / 32.0;

/// Arithmetic below this hides behind the stores, so mirroring would save nothing.
const BELOW_THE_STORE: f64 = 0.35;

/// Setting up a variant, and each of its passes.
const SET_UP: (f64, f64) = (400.0, 100.0);

/// The time spent on each combination of the points of some axes.
pub type Cost = Vec<(AxisSet, f32)>;

/// Whether it is a special function or a polynomial, which come last in the table.
fn is_special(function: Function) -> bool {
    function as usize >= Function::Erfc as usize
}

fn weight(flow: &Dataflow, value: ValueId) -> f64 {
    match flow.instruction(value) {
        None => 0.0,
        // The logarithm of such a base is taken once.
        Some(Instruction::Vector(VectorCall::Power)) if flow.level(flow.operands(value)[0]) == 0 => {
            VECTOR_CALL
        }
        Some(Instruction::Vector(VectorCall::Power | VectorCall::Of(Function::Root))) => VECTOR_POWER,
        Some(Instruction::Vector(VectorCall::FixedPower)) => 0.7 * VECTOR_POWER,
        Some(Instruction::Vector(VectorCall::High(Function::Atan2))) => VECTOR_POWER,
        Some(Instruction::Vector(VectorCall::Of(function))) if is_special(function) => VECTOR_POWER,
        Some(Instruction::Call(function)) if is_special(function) => SPECIAL_CALL,
        Some(Instruction::Vector(_)) => VECTOR_CALL,
        Some(Instruction::Power) => SCALAR_POWER,
        Some(Instruction::Call(
            Function::Exp | Function::Exp2 | Function::Ln | Function::Log2 | Function::Hypot,
        )) => CHEAP_SCALAR_CALL,
        Some(instruction) if instruction.is_call() => SCALAR_CALL,
        Some(Instruction::Div | Instruction::Sqrt) => VECTOR_DIVISION,
        Some(Instruction::InverseRoot) => 8.0 * VECTOR_ARITHMETIC,
        Some(Instruction::Quotient | Instruction::Snap) => 5.0 * VECTOR_ARITHMETIC,
        Some(Instruction::Min | Instruction::Max | Instruction::Peak | Instruction::RoughInverse) => {
            3.0 * VECTOR_ARITHMETIC
        }
        Some(_) => VECTOR_ARITHMETIC,
    }
}

fn plain_weight(flow: &Dataflow, value: ValueId) -> f64 {
    weight(flow, value)
        * if flow.instruction(value).is_some_and(Instruction::is_call) { 1.0 } else { PLAIN_SLOWDOWN }
}

fn by_axes(flow: &Dataflow, values: Vec<ValueId>, weight: impl Fn(ValueId) -> f64) -> Cost {
    let mut sums: BTreeMap<AxisSet, f64> = BTreeMap::new();
    for value in values.into_iter().filter(|&value| flow.level(value) != 0) {
        let (level, chain): (Level, Level) = (flow.level(value), flow.axis_level(flow.chain_axis));
        let axes: AxisSet =
            (0..flow.rank).map(|axis| AxisSet::from(level & flow.axis_level(axis) != 0) << axis).sum();
        *sums.entry(axes).or_default() +=
            weight(value) * if [0, chain].contains(&(level & chain)) { 1.0 } else { DIGIT_SHARE };
    }
    sums.into_iter().map(|(axes, time)| (axes, ((time * 100.0).round() / 100.0) as f32)).collect()
}

/// The cost of the plain loop with these `results`.
pub fn of_plain(flow: &Dataflow, results: &[ValueId]) -> Cost {
    by_axes(flow, flow.values().reachable(results), |value| plain_weight(flow, value))
}

/// The cost of `variant`.
pub fn of_variant(flow: &Dataflow, variant: &Variant) -> Cost {
    by_axes(flow, values_of(flow, variant), |value| weight(flow, value))
}

fn values_of(flow: &Dataflow, variant: &Variant) -> Vec<ValueId> {
    flow.values().reachable(&variant.results.iter().copied().chain(variant.sure).collect::<Vec<ValueId>>())
}

fn at_each_point(flow: &Dataflow, variant: &Variant) -> Vec<ValueId> {
    values_of(flow, variant).into_iter().filter(|&value| flow.level(value) == flow.full_level()).collect()
}

pub(super) fn of_each_point(flow: &Dataflow, variant: &Variant) -> f64 {
    at_each_point(flow, variant).into_iter().map(|value| weight(flow, value)).sum()
}

/// Whether computing a point of `variant` takes longer than copying one, once `mirrors` have halved the work.
pub(super) fn outweighs_a_copy(flow: &Dataflow, variant: &Variant, mirrors: usize) -> bool {
    of_each_point(flow, variant) / f64::from(1 << mirrors) > BELOW_THE_STORE
}

/// Whether the best variant still makes a call at each point.
pub(super) fn calls_at_each_point((flow, _, variants): &Lowered) -> bool {
    let is_call = |value: ValueId| flow.instruction(value).is_some_and(Instruction::is_call);
    variants.first().is_none_or(|variant| at_each_point(flow, variant).into_iter().any(is_call))
}

pub(super) fn of_best_variant((flow, _, variants): &Lowered) -> f64 {
    variants.first().map_or(f64::INFINITY, |variant| {
        let is_outer: bool = variant.blocks != Blocks::Whole && flow.chain_axis + 1 < flow.rank;
        of_each_point(flow, variant) + if is_outer { OUTER_CHAIN } else { 0.0 }
    })
}

/// A scalar call at each point needs a pass of its own in a variant, where the plain loop fuses it. That
/// pays only if the variant saves other calls, by replacing them or by hoisting what the plain loop cannot.
pub(super) fn beats_plain_loop(flow: &Dataflow, variant: &Variant) -> bool {
    let is_scalar_call = |value: &ValueId| weight(flow, *value) >= CHEAP_SCALAR_CALL;
    let is_beyond_plain_hoisting = |value: &ValueId| -> bool {
        let axes: Vec<bool> =
            (0..flow.rank).map(|axis| flow.level(*value) & flow.axis_level(axis) != 0).collect();
        let count: usize = axes.iter().filter(|&&has| has).count();
        axes[flow.rank - 1] && (2..flow.rank).contains(&count)
    };
    let points: Vec<ValueId> = at_each_point(flow, variant);
    let is_vector_call = |value: &ValueId| matches!(flow.instruction(*value), Some(Instruction::Vector(_)));
    !points.iter().any(is_scalar_call)
        || points.iter().any(is_vector_call)
        || variant.techniques.iter().any(|&(_, technique)| technique > Technique::Vector)
        || values_of(flow, variant).iter().filter(|value| is_scalar_call(value)).any(is_beyond_plain_hoisting)
}

/// The least power of two at which `variant` beats the plain loop on a grid with equal axes.
pub(super) fn break_even(flow: &Dataflow, plain: &[ValueId], variant: &Variant) -> usize {
    let (plain, tuned): (Vec<ValueId>, Vec<ValueId>) =
        (flow.values().reachable(plain), values_of(flow, variant));
    let time = |values: &[ValueId], points: f64, weight: fn(&Dataflow, ValueId) -> f64| -> f64 {
        let entries = |value: ValueId| -> f64 {
            let share = |axis: usize| -> f64 {
                let dimensions = flow.axis_level(axis);
                f64::from((flow.level(value) & dimensions).count_ones()) / f64::from(dimensions.count_ones())
            };
            points.powf((0..flow.rank).map(share).sum::<f64>() / flow.rank as f64)
        };
        values.iter().map(|&value| weight(flow, value) * entries(value)).sum::<f64>()
    };
    let passes: usize = variant.schedule.stages.iter().map(|stage| stage.passes.len()).sum();
    // Every point is stored once, which the plain loop does more slowly.
    let pays = |points: &usize| {
        let points: f64 = *points as f64;
        time(&tuned, points, weight) + SET_UP.0 + SET_UP.1 * (passes as f64)
            < time(&plain, points, plain_weight) + VECTOR_ARITHMETIC * points
    };
    (4..16).map(|power| 1 << power).find(pays).unwrap_or(1 << 16)
}
