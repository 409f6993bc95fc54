//! The error of each scalar and vector function is within what the bounds take it to be.

use fastrand::Rng;
use mcr_runtime::number::Float as _;
use mcr_runtime::simd::{InstructionSet, VectorFunction};
use mcr_symbolic::graph::Function;
use mcr_symbolic::plan::{POWER_ERRORS, SEED_ERROR};
use rug::Float;

use crate::evaluate::Number;

const SAMPLES: usize = 40_000;

/// Arguments of every size, near 1, near multiples of π/2 and at the edges of each kernel's range.
fn arguments(seed: u64) -> Vec<f64> {
    let mut rng = Rng::with_seed(seed);
    let edges = [
        0.0,
        5e-324,
        f64::MIN_POSITIVE,
        1.0,
        708.0,
        709.78,
        710.4,
        745.0,
        746.5,
        1e9,
        f64::MAX,
        f64::INFINITY,
        f64::NAN,
    ];
    let mut arguments: Vec<f64> = edges.into_iter().flat_map(|edge| [edge, -edge]).collect();
    while arguments.len() < SAMPLES {
        let size = match rng.u8(..8) {
            0 => f64::from_bits(rng.u64(..) >> 1),
            1 => (60.0 * rng.f64() - 30.0).exp2(),
            2 => 1.0 + (rng.f64() - 0.5) * (-50.0 * rng.f64()).exp2(),
            3 => (30.0 * rng.f64()).exp2().round() * std::f64::consts::FRAC_PI_2,
            4 => 760.0 * rng.f64(),
            5 => f64::from(rng.u8(..)),
            _ => 4.0 * rng.f64(),
        };
        arguments.push(if rng.bool() { size } else { -size });
    }
    arguments
}

/// Checks each value against the truth, in ε of it or of the smallest normal number.
#[track_caller]
fn assert_within(bound: f64, name: &str, values: &[f64], truth: impl Fn(usize) -> Float) {
    for (index, &value) in values.iter().enumerate() {
        let truth = truth(index);
        let rounded = truth.to_f64();
        let error =
            ((truth.clone() - value) / rounded.abs().max(f64::MIN_POSITIVE)).abs().to_f64() / f64::EPSILON;
        let agrees = match rounded {
            _ if rounded.is_nan() => value.is_nan(),
            _ if rounded.is_infinite() || truth.is_zero() => value.to_bits() == rounded.to_bits(),
            _ => error <= bound,
        };
        assert!(
            agrees,
            "{name} of argument {index} is {value:e}, not {rounded:e}: {error} ε is past {bound} ε"
        );
    }
}

fn apply(set: InstructionSet, function: VectorFunction, x: &[f64], y: &[f64]) -> [Vec<f64>; 2] {
    let [mut first, mut second] = [vec![0.0; x.len()], vec![0.0; x.len()]];
    f64::apply(set, function, [x, y], [&mut first, &mut second], x.as_ptr());
    if set == InstructionSet::Detected {
        let bits = |values: &[f64]| {
            Vec::from_iter(values.iter().map(|value| (!value.is_nan()).then_some(value.to_bits())))
        };
        let [narrow_first, narrow_second] = apply(InstructionSet::Narrow, function, x, y);
        assert!(
            bits(&first) == bits(&narrow_first) && bits(&second) == bits(&narrow_second),
            "{function:?} depends on the width"
        );
    }
    [first, second]
}

#[test]
fn scalar_functions() {
    let x = arguments(1);
    for &function in Function::ALL {
        let y: Vec<f64> = if function == Function::Root {
            (0..SAMPLES).map(|index| (2 + index % 6) as f64).collect()
        } else {
            arguments(2)
        };
        let name = function.name();
        let values: Vec<f64> = x.iter().zip(&y).map(|(&x, &y)| f64::call(name, x, y)).collect();
        let truth = |index: usize| match name {
            "factorial" if !x[index].is_finite() && x[index] < 0.0 || x[index].fract().abs() > 0.0 => {
                Float::of(f64::NAN)
            }
            _ => Float::call(name, Float::of(x[index]), Float::of(y[index])),
        };
        assert_within(function.row().scalar_error, name, &values, truth);
    }
}

#[test]
fn vector_functions() {
    use VectorFunction::*;
    let (x, y) = (arguments(3), arguments(4));
    for vector in [
        Sin, Cos, Tan, Sinh, Cosh, Tanh, Asin, Acos, Atan, Atan2, Asinh, Acosh, Atanh, Exp, Expm1, Ln, Log2,
        Log10, Ln1p, Cbrt, Erf,
    ] {
        let name = format!("{vector:?}").to_lowercase();
        let bound = Function::named(&name).unwrap().row().vector_error.unwrap();
        for set in [InstructionSet::Detected, InstructionSet::Baseline] {
            assert_within(bound, &name, &apply(set, vector, &x, &y)[0], |index| {
                Float::call(&name, Float::of(x[index]), Float::of(y[index]))
            });
        }
    }
}

#[test]
fn sine_and_cosine_together() {
    let x = arguments(5);
    let [sines, cosines] = apply(InstructionSet::Detected, VectorFunction::SinCos, &x, &[]);
    assert_within(SEED_ERROR, "sin", &sines, |index| Float::of(x[index]).sin());
    assert_within(SEED_ERROR, "cos", &cosines, |index| Float::of(x[index]).cos());
}

#[test]
fn powers_of_a_constant() {
    let exponents = &arguments(6)[..SAMPLES / 8];
    for base in [
        2.0,
        1.3,
        10.0,
        0.5,
        1.0,
        1.0 + 1e-9,
        1.414,
        0.7072,
        1e300,
        1e-300,
        5e-324,
        0.0,
        -2.0,
        f64::INFINITY,
        f64::NAN,
    ] {
        // Scaled too, so that every base reaches both ends of the range.
        let scale = if base.is_normal() && base > 0.0 && base != 1.0 { base.ln().recip() } else { 1.0 };
        let x: Vec<f64> = exponents.iter().flat_map(|&exponent| [exponent, exponent * scale]).collect();
        let truth = |index: usize| Float::binary('^', Float::of(base), Float::of(x[index]));
        assert_within(
            POWER_ERRORS.0,
            "vector power",
            &apply(InstructionSet::Detected, VectorFunction::PowerOf(base), &x, &[])[0],
            truth,
        );
        assert_within(
            POWER_ERRORS.1,
            "scalar power",
            &x.iter().map(|&x| base.powf(x)).collect::<Vec<_>>(),
            truth,
        );
    }
}

#[test]
fn powers_of_any_base() {
    let bases = Vec::from_iter(
        arguments(7).iter().enumerate().map(|(index, x)| if index % 8 == 0 { *x } else { x.abs() }),
    );
    let exponents = arguments(8);
    let scaled = Vec::from_iter(bases.iter().zip(&exponents).map(|(base, exponent)| exponent / base.ln()));
    for y in [exponents, scaled] {
        let values = &apply(InstructionSet::Detected, VectorFunction::Power, &bases, &y)[0];
        assert_within(POWER_ERRORS.0, "power", values, |index| {
            Float::binary('^', Float::of(bases[index]), Float::of(y[index]))
        });
    }
}
