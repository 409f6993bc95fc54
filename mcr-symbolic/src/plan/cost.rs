//! What operations on floats cost, in nanoseconds a point on a current desktop core.
//!
//! The figures choose between plans that are all within the error bound, so only their ratios matter.

use super::variants::Lowered;
use super::{Blocks, Instruction, Program, ValueId, Variant};
use crate::graph::Function;

const SCALAR_POWER: f64 = 14.0;
const SCALAR_CALL: f64 = 9.0;
/// An exponential or a logarithm.
const CHEAP_SCALAR_CALL: f64 = 5.0;
const VECTOR_CALL: f64 = 1.0;
const VECTOR_DIVISION: f64 = 0.35;
const VECTOR_ARITHMETIC: f64 = 0.03;

/// The plain loop's arithmetic runs on the baseline instruction set, whose vectors are half as wide.
const PLAIN_SLOWDOWN: f64 = 2.0;

/// A chain along an outer axis has whole rows of steps, which stream from the second-level cache.
const OUTER_CHAIN: f64 = 0.2;

/// Setting up a variant, and each of its stages.
const SET_UP: (f64, f64) = (200.0, 40.0);

fn weight(program: &Program, value: ValueId) -> f64 {
    match program.instruction(value) {
        None => 0.0,
        Some(Instruction::Vector(_)) => VECTOR_CALL,
        Some(Instruction::Power) => SCALAR_POWER,
        Some(Instruction::Call(Function::Exp | Function::Exp2 | Function::Ln | Function::Log2)) => {
            CHEAP_SCALAR_CALL
        }
        Some(instruction) if instruction.is_call() => SCALAR_CALL,
        Some(Instruction::Div | Instruction::Sqrt) => VECTOR_DIVISION,
        Some(_) => VECTOR_ARITHMETIC,
    }
}

fn values_of(program: &Program, variant: &Variant) -> Vec<ValueId> {
    program.values().reachable(&variant.results.iter().copied().chain(variant.sure).collect::<Vec<ValueId>>())
}

fn at_each_point(program: &Program, variant: &Variant) -> Vec<ValueId> {
    values_of(program, variant)
        .into_iter()
        .filter(|&value| program.level(value) == program.full_level())
        .collect()
}

/// Whether the best variant still makes a call at each point.
pub(super) fn calls_at_each_point((program, _, variants): &Lowered) -> bool {
    let is_call = |value: ValueId| program.instruction(value).is_some_and(Instruction::is_call);
    variants.first().is_none_or(|variant| at_each_point(program, variant).into_iter().any(is_call))
}

pub(super) fn of_best_variant((program, _, variants): &Lowered) -> f64 {
    variants.first().map_or(f64::INFINITY, |variant| {
        let is_outer: bool = variant.blocks != Blocks::Whole && program.chain_axis + 1 < program.rank;
        let arithmetic: f64 =
            at_each_point(program, variant).into_iter().map(|value| weight(program, value)).sum();
        arithmetic + if is_outer { OUTER_CHAIN } else { 0.0 }
    })
}

/// A scalar call at each point needs a pass of its own in a variant, where the plain loop fuses it. That
/// pays only if the variant saves other calls, by replacing them or by hoisting what the plain loop cannot.
pub(super) fn beats_plain_loop(program: &Program, variant: &Variant) -> bool {
    let is_scalar_call = |value: &ValueId| weight(program, *value) >= CHEAP_SCALAR_CALL;
    let is_beyond_plain_hoisting = |value: &ValueId| -> bool {
        let axes: Vec<bool> =
            (0..program.rank).map(|axis| program.level(*value) & program.axis_level(axis) != 0).collect();
        let count: usize = axes.iter().filter(|&&has| has).count();
        axes[program.rank - 1] && (2..program.rank).contains(&count)
    };
    let points: Vec<ValueId> = at_each_point(program, variant);
    let has_vector_call = |value: &ValueId| weight(program, *value) == VECTOR_CALL;
    !points.iter().any(is_scalar_call)
        || points.iter().any(has_vector_call)
        || variant.methods.iter().any(|&(_, method)| method > super::Method::Vector)
        || values_of(program, variant)
            .iter()
            .filter(|value| is_scalar_call(value))
            .any(is_beyond_plain_hoisting)
}

/// The least power of two at which `variant` beats the plain loop on a grid with equal axes.
pub(super) fn break_even(program: &Program, plain: &[ValueId], variant: &Variant) -> usize {
    let (plain, tuned): (Vec<ValueId>, Vec<ValueId>) =
        (program.values().reachable(plain), values_of(program, variant));
    let time = |values: &[ValueId], points: f64, slowdown: f64| -> f64 {
        let entries = |value: ValueId| -> f64 {
            let share = |axis: usize| -> f64 {
                let dimensions = program.axis_level(axis);
                f64::from((program.level(value) & dimensions).count_ones())
                    / f64::from(dimensions.count_ones())
            };
            points.powf((0..program.rank).map(share).sum::<f64>() / program.rank as f64)
        };
        let each = |value: ValueId| match weight(program, value) {
            cheap if cheap < VECTOR_CALL => cheap * slowdown,
            call => call,
        };
        // Every point is stored once.
        values.iter().map(|&value| each(value) * entries(value)).sum::<f64>()
            + VECTOR_ARITHMETIC * slowdown * points
    };
    let set_up: f64 = SET_UP.0 + SET_UP.1 * variant.schedule.stages.len() as f64;
    let pays = |points: &usize| {
        time(&tuned, *points as f64, 1.0) + set_up < time(&plain, *points as f64, PLAIN_SLOWDOWN)
    };
    (4..16).map(|power| 1 << power).find(pays).unwrap_or(1 << 16)
}
