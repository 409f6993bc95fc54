//! The error of each scalar and vector function is within what the bounds take it to be.

use fastrand::Rng;
use mcr_core::function::Function;
use mcr_core::plan::float::VectorCall;
use mcr_runtime::function::vector::{VectorFloat as Machine, evaluate};
use mcr_runtime::simd::InstructionSet;
use mcr_symbolic::plan::float::{
    FIXED_POWER_ERROR, POWER_ERRORS, POWER_PARTS, ROUGH_WAVE_ERROR, SEED_ERROR, SUM_ERRORS, parts_error,
};
use rug::Float;

use crate::evaluate::Number;

const SAMPLES: usize = 40_000;

/// Arguments of every size, near 1, near multiples of π/2 and at the edges of each kernel's range.
pub fn arguments(seed: u64) -> Vec<f64> {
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
        87.0,
        88.7,
        104.0,
        1e5,
        1e9,
        // It lies within 2·10⁻¹⁶ of a multiple of π/2.
        475818273014.7723,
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
            3 => {
                ([46.0, 30.0, 17.0][rng.usize(..3)] * rng.f64()).exp2().round() * std::f64::consts::FRAC_PI_2
            }
            4 => [760.0, 110.0][rng.usize(..2)] * rng.f64(),
            5 => f64::from(rng.u8(..)),
            _ => 4.0 * rng.f64(),
        };
        arguments.push(if rng.bool() { size } else { -size });
    }
    arguments
}

fn epsilon<F: Machine>() -> f64 {
    if F::IS_SINGLE { f32::EPSILON.into() } else { f64::EPSILON }
}

/// Checks each value against the truth, in ε of it or of the smallest normal number.
#[track_caller]
fn assert_within<F: Machine>(bound: f64, name: &str, values: &[F], truth: impl Fn(usize) -> Float) {
    let tiny = if F::IS_SINGLE { f32::MIN_POSITIVE.into() } else { f64::MIN_POSITIVE };
    for (index, value) in values.iter().map(|value| value.to_f64()).enumerate() {
        let truth = truth(index);
        let rounded = F::from_f64(truth.to_f64()).to_f64();
        let error = ((truth.clone() - value) / rounded.abs().max(tiny)).abs().to_f64() / epsilon::<F>();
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

pub fn sets() -> [InstructionSet; 3] {
    [InstructionSet::detected(), InstructionSet::narrow(), InstructionSet::BASELINE]
}

/// Checks one output of `function`, in both types and on each instruction set.
#[track_caller]
fn assert_vector(
    function: VectorCall,
    output: usize,
    bound: f64,
    [x, y]: [&[f64]; 2],
    truth: impl Fn(Float, Float) -> Float,
) {
    fn check<F: Machine>(
        function: VectorCall,
        output: usize,
        bound: f64,
        arguments: [&[f64]; 2],
        truth: &dyn Fn(Float, Float) -> Float,
    ) {
        let [x, y] =
            arguments.map(|numbers| Vec::from_iter(numbers.iter().map(|&number| F::from_f64(number))));
        let truths = Vec::from_iter(
            x.iter().zip(&y).map(|(x, y)| truth(Float::of(x.to_f64()), Float::of(y.to_f64()))),
        );
        for set in sets() {
            let values =
                Vec::from_iter(evaluate(set, function, &[&x, &y]).iter().map(|outputs| outputs[output]));
            assert_within(bound, &format!("{function:?} on {set:?}"), &values, |index| truths[index].clone());
        }
    }
    check::<f64>(function, output, bound, [x, y], &truth);
    check::<f32>(function, output, bound, [x, y], &truth);
}

#[test]
fn scalar_functions() {
    let x = arguments(1);
    for &function in Function::ALL.iter().filter(|function| function.is_reserved()) {
        let y: Vec<f64> = if function == Function::Root {
            (0..SAMPLES).map(|index| (2 + index % 6) as f64).collect()
        } else {
            arguments(2)
        };
        let name = function.name();
        let values: Vec<f64> = x.iter().zip(&y).map(|(&x, &y)| <f64 as Number>::call(name, x, y)).collect();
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
    let (x, y, degrees) =
        (arguments(3), arguments(4), Vec::from_iter((0..SAMPLES).map(|index| (2 + index % 6) as f64)));
    for &function in
        Function::ALL.iter().filter(|function| function.is_reserved() && function.row().has_kernel)
    {
        let arguments: [&[f64]; 2] = [&x, if function == Function::Root { &degrees } else { &y }];
        assert_vector(
            VectorCall::Of(function),
            0,
            function.row().vector_error.unwrap(),
            arguments,
            |x, y| Float::call(function.name(), x, y),
        );
    }
}

#[test]
fn sine_and_cosine_together() {
    let x = arguments(5);
    assert_vector(VectorCall::SinCos, 0, SEED_ERROR, [&x, &x], |x, _| x.sin());
    assert_vector(VectorCall::SinCos, 1, SEED_ERROR, [&x, &x], |x, _| x.cos());
}

#[test]
fn powers() {
    let special = [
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
        -0.0,
        -2.0,
        f64::INFINITY,
        f64::NAN,
    ];
    let base = |(index, x): (usize, f64)| match index % 8 {
        0 => x,
        1 | 2 => special[index / 8 % special.len()],
        _ => x.abs(),
    };
    let (bases, exponents) = (Vec::from_iter(arguments(7).into_iter().enumerate().map(base)), arguments(8));
    // Scaled too, so that every base reaches both ends of the range.
    let scaled = Vec::from_iter(bases.iter().zip(&exponents).map(|(base, exponent)| exponent / base.ln()));
    for y in [exponents, scaled] {
        let truth = |base, exponent| Float::binary('^', base, exponent);
        assert_vector(VectorCall::Power, 0, POWER_ERRORS.0, [&bases, &y], truth);
        let scalar = Vec::from_iter(bases.iter().zip(&y).map(|(base, &exponent)| base.powf(exponent)));
        assert_within(POWER_ERRORS.1, "scalar power", &scalar, |index| {
            truth(Float::of(bases[index]), Float::of(y[index]))
        });
        let twos = vec![2.0; SAMPLES];
        assert_vector(VectorCall::Power, 0, Function::Exp2.row().vector_error.unwrap(), [&twos, &y], truth);
    }
}

#[test]
fn logarithms_and_angles_err_by_little_more_than_their_rounding() {
    let (mut rng, far) = (Rng::with_seed(14), [arguments(15), arguments(16)]);
    let [x, y] = far.map(|far| Vec::from_iter((0..SAMPLES).map(|_| 8.0 * rng.f64() - 4.0).chain(far)));
    for (function, set) in [Function::Ln, Function::Atan2]
        .into_iter()
        .flat_map(|function| sets().map(|set| (function, set)))
        .filter(|(_, set)| set.fuses())
    {
        for ((&x, &y), [value, _]) in x
            .iter()
            .zip(&y)
            .zip(evaluate(set, VectorCall::Of(function), &[&x, &y]))
            .filter(|(_, pair)| pair[0].is_finite())
        {
            let error = (Float::call(function.name(), Float::of(x), Float::of(y)) - value).abs().to_f64()
                / f64::EPSILON;
            assert!(
                error <= SUM_ERRORS.0 * value.abs() + SUM_ERRORS.1,
                "{function:?}({x}, {y}) errs by {error} ε"
            );
        }
    }
}

#[test]
fn a_modest_power_errs_as_little_as_an_exponential() {
    let mut rng = Rng::with_seed(17);
    let [bases, exponents] =
        [12.0, 9.0].map(|reach| Vec::from_iter((0..2 * SAMPLES).map(|_| (reach * (rng.f64() - 0.5)).exp2())));
    for set in sets().into_iter().filter(|set| set.fuses()) {
        for ((&base, &exponent), [value, _]) in
            bases.iter().zip(&exponents).zip(evaluate(set, VectorCall::Power, &[&bases, &exponents]))
        {
            let error =
                (Float::binary('^', Float::of(base), Float::of(exponent)) / value - 1u8).abs().to_f64()
                    / f64::EPSILON;
            assert!(
                error <= POWER_PARTS.0 + POWER_PARTS.1 * value.ln().abs(),
                "{base}^{exponent} errs by {error} ε"
            );
        }
    }
}

#[test]
fn powers_with_a_fixed_exponent() {
    let bases = &arguments(13)[..SAMPLES / 4];
    for exponent in [0.1, 1.0 / 2.2, 2.4, -1.8, 6.9, -6.9, 1e-9, 7.3, 3.0, -0.25, f64::NAN] {
        let exponents = vec![exponent; bases.len()];
        assert_vector(VectorCall::FixedPower, 0, FIXED_POWER_ERROR, [bases, &exponents], |base, exponent| {
            Float::binary('^', base, exponent)
        });
    }
    for (base, exponent, power) in [(1.0, 2.4, 1.0), (49.0, 1.5, 343.0), (3.0, 5.0, 243.0)] {
        assert_eq!(
            evaluate(InstructionSet::detected(), VectorCall::FixedPower, &[&[base], &[exponent]])[0][0],
            power
        );
    }
}

#[test]
fn functions_in_two_parts() {
    fn check<F: Machine>() {
        use {Function::*, VectorCall::*};
        let mut rng = Rng::with_seed(9);
        let [x, other] = [10, 11].map(|seed| Vec::from_iter(arguments(seed).into_iter().map(F::from_f64)));
        let lows = Vec::from_iter(x.iter().map(|x| {
            F::from_f64(x.to_f64().min(1e11) * epsilon::<F>() * (rng.f64() - 0.5) * f64::from(rng.u8(..3)))
        }));
        for vector in [High(Sin), High(Cos), High(Exp), High(Ln), High(Atan2), OfSum(Sin), OfSum(Cos)] {
            let (High(function) | OfSum(function)) = vector else { unreachable!() };
            let (name, is_wave, is_rough) =
                (function.name(), matches!(function, Sin | Cos), matches!(vector, OfSum(_)));
            let y = if is_wave { &lows } else { &other };
            let own = if is_rough { ROUGH_WAVE_ERROR } else { parts_error(function) / 128.0 };
            for set in sets().into_iter().filter(|set| set.fuses()) {
                let mut checked = 0;
                for ((x, y), [high, low]) in x.iter().zip(y).zip(evaluate(set, vector, &[&x, y])) {
                    let [x, y, high, low] =
                        [*x, *y, high, if is_rough { F::default() } else { low }].map(F::to_f64);
                    let truth = Float::call(
                        name,
                        if is_wave { Float::of(x) + y } else { Float::of(x) },
                        Float::of(y),
                    );
                    if (high + low).is_finite()
                        && truth.to_f64().abs() > if F::IS_SINGLE { 1e-30 } else { 1e-290 }
                    {
                        // What a wave's reduction and the second part of its argument add, the argument's own distance covers.
                        let reduction = if is_wave { 1e-13 * x.abs() / 128.0 + 2.0 * y.abs() } else { 0.0 };
                        // Two singles are added as a double. An argument with a second part has a distance of |x|/2 or more.
                        let reduction = reduction
                            + if is_wave && F::IS_SINGLE && y != 0.0 { 1e-9 * x.abs() } else { 0.0 };
                        let error = (truth.clone() - high - low).abs().to_f64() / epsilon::<F>();
                        assert!(
                            error <= own * high.abs() + reduction,
                            "{vector:?}({x:e}, {y:e}) errs by {} ε",
                            error / high.abs()
                        );
                        assert!(low.abs() <= 1e-6 * high.abs());
                        checked += 1;
                    }
                }
                assert!(checked > SAMPLES / 3, "{vector:?} was outside its range at all but {checked}");
            }
        }
    }
    check::<f64>();
    check::<f32>();
}

/// The fifth promise, on the functions themselves.
#[test]
fn exact_values_and_ranges() {
    fn check<F: Machine>(set: InstructionSet) {
        use std::f64::consts::{FRAC_PI_2, PI};

        use {Function::*, VectorCall::*};
        let values = |function: VectorCall, arguments: &[[f64; 2]]| {
            let [x, y] =
                [0, 1].map(|place| Vec::from_iter(arguments.iter().map(|pair| F::from_f64(pair[place]))));
            Vec::from_iter(evaluate(set, function, &[&x, &y]).iter().map(|outputs| outputs[0].to_f64()))
        };
        let fits = |number: &Float| number.is_normal() && F::from_f64(number.to_f64()).to_f64() == *number;
        let exact = |function: VectorCall, cases: Vec<([Float; 2], Float)>| {
            let cases = Vec::from_iter(
                cases.into_iter().filter(|([x, _], value)| fits(x) && (fits(value) || value.is_zero())),
            );
            let found = values(
                function,
                &Vec::from_iter(cases.iter().map(|(arguments, _)| arguments.each_ref().map(Float::to_f64))),
            );
            assert!(cases.len() > 10);
            cases.iter().zip(found).for_each(|((arguments, value), found)| {
                assert_eq!(found, *value, "{function:?}{arguments:?} on {set:?}")
            });
        };
        let (whole, power) = (
            |number: i32| Float::of(number.into()),
            |base: i32, count: i32| Float::of(base.into()).whole_power(count),
        );
        let pairs = || {
            (2..700)
                .flat_map(|base| (-40..55).map(move |count| (base, count)))
                .chain((-1000..1000).map(|count| (2, count)))
        };
        exact(
            Power,
            pairs().map(|(base, count)| ([whole(base), whole(count)], power(base, count))).collect(),
        );
        exact(
            Power,
            pairs()
                .map(|(base, count)| {
                    ([power(base, 4) >> 8, whole(count) / 4], power(base, count) >> (2 * count))
                })
                .collect(),
        );
        exact(
            Of(Root),
            pairs()
                .filter(|&(_, count)| count > 1)
                .map(|(base, count)| ([power(base, count), whole(count)], whole(base)))
                .collect(),
        );
        exact(
            Of(Cbrt),
            (-200_000..200_000).step_by(7).map(|root| ([power(root, 3), whole(0)], whole(root))).collect(),
        );
        exact(Of(Log2), (-1000..1000).map(|count| ([power(2, count), whole(0)], whole(count))).collect());
        exact(Of(Log10), (0..23).map(|count| ([power(10, count), whole(0)], whole(count))).collect());
        for (function, x, value) in [
            (Of(Exp), 0.0, 1.0),
            (Of(Ln), 1.0, 0.0),
            (Of(Cosh), 0.0, 1.0),
            (Of(Acos), 1.0, 0.0),
            (Of(Acosh), 1.0, 0.0),
            (Of(Tanh), 99.0, 1.0),
            (Of(Erf), 9.0, 1.0),
        ] {
            assert_eq!(values(function, &[[x, 0.0]]), [value], "{function:?}");
        }
        let turns = |lead: f64| Vec::from_iter((-40..40).map(|count| [f64::from(count) * PI + lead, 0.0]));
        assert!(
            [values(Of(Sin), &turns(FRAC_PI_2)), values(Of(Cos), &turns(0.0))]
                .concat()
                .iter()
                .all(|value| value.abs() == 1.0)
        );

        let mut rng = Rng::with_seed(12);
        let mut near = |centre: f64| {
            Vec::from_iter(
                (0..SAMPLES)
                    .map(|_| [centre + (rng.f64() - 0.5) * (-55.0 * rng.f64()).exp2(), rng.f64() - 0.5]),
            )
        };
        let [right, straight] = [FRAC_PI_2, PI].map(|angle| F::from_f64(angle).to_f64());
        for (function, centre, least, most) in [
            (Of(Sin), FRAC_PI_2, -1.0, 1.0),
            (Of(Cos), PI, -1.0, 1.0),
            (SinCos, FRAC_PI_2, -1.0, 1.0),
            (Of(Cosh), 0.0, 1.0, 2.0),
            (Of(Tanh), 18.0, 0.0, 1.0),
            (Of(Erf), 5.8, 0.0, 1.0),
            (Of(Asin), 1.0, 0.0, right),
            (Of(Acos), -1.0, 0.0, straight),
            (Of(Atan), 1e17, 0.0, right),
            (Of(Atan2), 0.0, -straight, straight),
            (Of(Expm1), -37.0, -1.0, 0.0),
        ] {
            assert!(
                values(function, &near(centre))
                    .iter()
                    .all(|value| value.is_nan() || (least..=most).contains(value)),
                "{function:?}"
            );
        }
        let small = near(0.0);
        assert!(values(Of(Exp), &small).iter().zip(&small).all(|(value, [x, _])| (value - 1.0) * x >= 0.0));
    }
    for set in sets().into_iter().filter(|set| set.fuses()) {
        check::<f64>(set);
        check::<f32>(set);
    }
}
