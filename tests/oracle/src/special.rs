//! Each function whose name is not reserved, over its whole range: as a scalar, on lanes, in C, and on the number types that enclose.

use std::process::Command;

use fastrand::Rng;
use mcr::formula::Scope;
use mcr::{BigFloat, BigInterval, Interval, Real, Scalar};
use mcr_core::function::Function::{self, *};
use mcr_core::plan::float::VectorCall;
use mcr_runtime::function::vector::evaluate;
use mcr_runtime::number::call;
use rug::Float;

use crate::evaluate::Number;
use crate::functions::sets;
use crate::truth::truth;

fn functions() -> impl Iterator<Item = Function> {
    Function::ALL.iter().copied().filter(|function| !function.is_reserved())
}

fn is_polynomial(function: Function) -> bool {
    function as usize >= Legendre as usize
}

/// Ordinary, huge, subnormal, in the tails, and beside poles, zeros and the ends of the kernels' pieces.
fn number(rng: &mut Rng, function: Function) -> f64 {
    const MARKS: [f64; 12] = [
        0.5,
        1.0,
        1.4616321449683622,
        2.404825557695773,
        2.4570247382208006,
        0.8935769662791675,
        3.8317059702075125,
        5.0,
        8.0,
        23.5,
        26.6,
        171.0,
    ];
    let near = |rng: &mut Rng, mark: f64| mark * (1.0 + (rng.f64() - 0.5) * (-53.0 * rng.f64()).exp2());
    let size = match rng.u8(..16) {
        0 => f64::from_bits(rng.u64(..f64::INFINITY.to_bits())),
        1 => [0.0, 5e-324, 1e-310, f64::MIN_POSITIVE, 1e-303, 1e-150, 1e9, 1e15, 1e154, 1e303, f64::MAX]
            [rng.usize(..11)],
        2 => (60.0 * rng.f64() - 30.0).exp2(),
        3 | 4 => {
            let mark = MARKS[rng.usize(..MARKS.len())];
            near(rng, mark)
        }
        5 => f64::from(rng.u8(..60)) / 2.0,
        6 => {
            let whole = f64::from(rng.u8(1..40));
            near(rng, whole)
        }
        7 => 760.0 * rng.f64(),
        8 => 180.0 * rng.f64(),
        9 | 10 => 30.0 * rng.f64(),
        11..=13 if is_polynomial(function) || function == Erfinv => {
            1.0 - rng.f64().powi(1 + 4 * rng.i32(..1 << 30).rem_euclid(3))
        }
        11..=13 => 9.0 * rng.f64(),
        _ => 2.0 * rng.f64(),
    };
    // The oracles of these are slow at the very ends.
    let size =
        if matches!(function, Polygamma | SincDerivative | ErfcxDerivative | BesselK) && rng.u8(..8) > 0 {
            size.clamp(1e-20, 1e20)
        } else {
            size
        };
    // Beta ends at −10⁵.
    if rng.u8(..3) == 0 && (function != Beta || size < 1e5) { -size } else { size }
}

fn arguments(rng: &mut Rng, function: Function) -> [f64; 3] {
    let most = match function {
        Polygamma | SincDerivative | ErfcxDerivative => 5,
        _ => [2, 2, 2, 6, 6, 20, 20, 120][rng.usize(..8)],
    };
    let n = rng.i32(0..most);
    let is_signed =
        matches!(function, BesselJ | BesselY | BesselI | BesselK | Legendre | Chebyshev) && rng.u8(..8) == 0;
    let mut numbers = function.row().arguments.iter().map(|&name| match name {
        "n" => f64::from(if is_signed { -n } else { n }),
        "m" => f64::from(rng.i32(-n..=n + 1)),
        "a" => f64::from(rng.u8(1..20)) / 4.0,
        _ => number(rng, function),
    });
    let mut last = 0.0;
    std::array::from_fn(|_| {
        last = numbers.next().unwrap_or(last);
        last
    })
}

fn true_value(function: Function, point: [f64; 3]) -> Float {
    truth(function, &point.map(Float::of)[..function.row().arity])
}

/// What the stated error is a multiple of, as docs/functions.md has it.
fn unit(function: Function, point @ [n, _, x]: [f64; 3], value: &Float) -> f64 {
    let size = value.to_f64().abs();
    let at_order = |order: f64| true_value(function, [order, point[1], x]).to_f64().abs();
    match function {
        BesselJ | BesselY if x.abs() > n.abs().max(0.5) => {
            (1.0 + n.abs() / 8.0) * (size + x.abs().sqrt().recip())
        }
        BesselJ | BesselY | BesselI | BesselK => (1.0 + n.abs() / 8.0) * size,
        SincDerivative if x.abs() > 1.0 => size + (n + x.abs()).recip(),
        Polygamma if x < 0.0 => (1.0 + n) * (size + true_value(function, [n, 0.5, 0.5]).to_f64().abs()),
        Polygamma | ErfcxDerivative => (1.0 + n) * size,
        Beta => size * (1.0 + n.abs().min(x.abs()).min(1e5) / 100.0),
        Legendre | Chebyshev => (1.0 + n.abs()) * size.max(1.0) / 2.0,
        AssociatedLegendre | Gegenbauer if (x.abs() - 1.0).abs() < 0.1 => {
            (1.0 + n / 100.0) * (1.0 + n) * (size + at_order((n - 1.0).max(0.0)))
        }
        _ if is_polynomial(function) => {
            (1.0 + n) * (size + if n > 0.0 { at_order(n - 1.0).min(f64::MAX) } else { 0.0 })
        }
        _ => size,
    }
}

/// The error of `found` in ε, which is infinite where the two differ in kind.
fn error(found: f64, truth: &Float, unit: f64) -> f64 {
    match truth.to_f64() {
        rounded if rounded.is_nan() && found.is_nan() || found == rounded && rounded.is_infinite() => 0.0,
        rounded if !rounded.is_finite() || !found.is_finite() => f64::INFINITY,
        _ => ((truth.clone() - found) / unit.max(f64::MIN_POSITIVE)).abs().to_f64() / f64::EPSILON,
    }
}

struct Case {
    point: [f64; 3],
    truth: Float,
    unit: f64,
}

fn cases(function: Function, count: usize) -> Vec<Case> {
    let scale: usize = std::env::var("MCR_SAMPLES").map_or(1, |scale| scale.parse().unwrap());
    let is_slow = matches!(function, Erfinv | Polygamma | SincDerivative | ErfcxDerivative | BesselK)
        || is_polynomial(function);
    let mut rng = Rng::with_seed(function as u64);
    let case = |_| {
        let point = arguments(&mut rng, function);
        let truth = true_value(function, point);
        Case { point, unit: unit(function, point, &truth), truth }
    };
    (0..scale * count / if is_slow { 6 } else { 1 }).map(case).collect()
}

/// Notes the worst of `values` if that is past `bound`.
fn check(
    faults: &mut Vec<String>,
    name: String,
    bound: f64,
    cases: &[Case],
    values: impl IntoIterator<Item = f64>,
) {
    let errors =
        cases.iter().zip(values).map(|(case, found)| (error(found, &case.truth, case.unit), case, found));
    let (worst, case, found) = errors.max_by(|a, b| a.0.total_cmp(&b.0)).unwrap();
    let line = format!(
        "{name}{:?} is {found:e}, not {:e}: {worst:.2} ε of {bound}",
        case.point,
        case.truth.to_f64()
    );
    println!("{line}");
    faults.extend((worst > bound).then_some(line));
}

#[test]
fn scalars_and_lanes_are_within_their_errors() {
    let mut faults = Vec::new();
    for function in functions() {
        let (cases, row) = (cases(function, 2400), function.row());
        let scalars = Vec::from_iter(cases.iter().map(|case| call(function, case.point.each_ref())));
        check(&mut faults, format!("{function:?}"), row.scalar_error, &cases, scalars.iter().copied());
        let Some(bound) = row.vector_error else { continue };
        let columns = [0, 1, 2].map(|place| Vec::from_iter(cases.iter().map(|case| case.point[place])));
        for set in sets().into_iter().filter(|set| set.fuses()) {
            let values = Vec::from_iter(
                evaluate(set, VectorCall::Of(function), &columns.each_ref().map(Vec::as_slice))
                    .iter()
                    .map(|pair| pair[0]),
            );
            if bound > 0.0 {
                check(&mut faults, format!("{function:?} on {set:?}"), bound, &cases, values.iter().copied());
            }
            // A lane's bits do not depend on its neighbours, and an `f32` is the rounded double.
            for ((case, value), scalar) in
                cases.iter().zip(values).zip(&scalars).take(if bound > 0.0 { 300 } else { usize::MAX })
            {
                let alone = |point: [f64; 3]| {
                    evaluate(set, VectorCall::Of(function), &point.each_ref().map(std::slice::from_ref))[0][0]
                };
                let single = case.point.map(|number| number as f32);
                let narrow =
                    evaluate(set, VectorCall::Of(function), &single.each_ref().map(std::slice::from_ref))[0]
                        [0];
                let other = if bound > 0.0 { alone(case.point) } else { *scalar };
                assert_eq!(
                    format!("{value:?} {narrow:?}"),
                    format!("{other:?} {:?}", alone(single.map(f64::from)) as f32),
                    "{function:?}{:?}",
                    case.point
                );
            }
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn c_is_within_its_errors() {
    let (folder, scope) = (tempfile::tempdir().unwrap(), Scope::new(["p0", "p1", "p2"]).unwrap());
    let (mut source, mut calls, mut all) = (String::from("#include <stdio.h>\n"), String::new(), Vec::new());
    for function in functions() {
        // C's polynomials make no effort near an overflow or an underflow, and its beta none at extreme arguments.
        let is_modest = |case: &Case| case.point.iter().all(|number| (1e-5..160.0).contains(&number.abs()));
        let is_claimed = |case: &Case| {
            if is_polynomial(function) {
                (1e-200..1e280).contains(&case.truth.to_f64().abs())
            } else {
                function != Beta || is_modest(case)
            }
        };
        let mut cases = Vec::from_iter(cases(function, 600).into_iter().filter(is_claimed));
        for case in cases.iter_mut().filter(|_| matches!(function, Digamma | LnGamma | Polygamma | Beta)) {
            let large = case.point.iter().fold(0.0, |sum, number| sum + number.abs());
            case.unit = if function == Beta {
                case.unit * (1.0 + large)
            } else {
                case.unit + f64::from(function != Polygamma || case.point[0] == 0.0) * (2.0 + large).ln()
            };
        }
        let text = format!("{}({})", function.name(), ["p0", "p1", "p2"][..function.row().arity].join(", "));
        source += &scope.parse(&text).unwrap().to_c(&format!("{function:?}")).unwrap();
        source += &format!(
            "static const double at_{function:?}[][3] = {};\n",
            format!("{:?}", Vec::from_iter(cases.iter().map(|case| case.point)))
                .replace('[', "{")
                .replace(']', "}")
        );
        calls += &format!(
            "for (i = 0; i < {}; i++) mcr_{function:?}(&out, at_{function:?}[i]), printf(\"%.17g\\n\", out);\n",
            cases.len()
        );
        all.push((function, cases));
    }
    let [file, program] = ["special.c", "special"].map(|name| folder.path().join(name));
    std::fs::write(&file, format!("{source}int main(void) {{\ndouble out;\nint i;\n{calls}}}\n")).unwrap();
    let flags = ["-Wall", "-Wextra", "-Werror", "-pedantic"];
    assert!(
        Command::new("g++")
            .args(flags)
            .args(["-fsyntax-only", "-x", "c++"])
            .arg(&file)
            .status()
            .unwrap()
            .success()
    );
    assert!(
        Command::new("gcc")
            .args(flags)
            .arg("-std=c99")
            .arg(&file)
            .args(["-lm", "-o"])
            .arg(&program)
            .status()
            .unwrap()
            .success()
    );
    let printed = String::from_utf8(Command::new(program).output().unwrap().stdout).unwrap();
    let (mut values, mut faults) = (printed.lines().map(|line| line.parse::<f64>().unwrap()), Vec::new());
    for (function, cases) in all {
        check(&mut faults, format!("C's {function:?}"), 16.0, &cases, values.by_ref());
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

/// The oracle of K has about 120 bits.
fn is_within(truth: &Float, lower: Float, upper: Float) -> bool {
    let slack = truth.clone().abs() >> 110;
    lower <= truth.clone() + &slack && truth.clone() - slack <= upper
}

#[test]
fn intervals_enclose_and_big_floats_round() {
    let mut faults = Vec::new();
    for function in functions() {
        let (mut rng, last) = (Rng::with_seed(1), function.row().arity - 1);
        for (count, Case { point, truth, unit }) in cases(function, 900).into_iter().enumerate() {
            let mut note = |holds: bool, what: String| {
                faults.extend((!holds).then(|| format!("{function:?}{point:?} is {truth:.20}, not {what}")))
            };
            let mut intervals = point.map(Interval::from);
            let is_point = count % 2 == 0;
            let mut reach = || {
                [0.0, 1e-15 * point[last].abs(), 1e-3, 0.4, 3.0, f64::INFINITY][rng.usize(..6)]
                    * f64::from(!is_point)
            };
            intervals[last] =
                Interval::new(point[last] - reach().max(0.0), point[last] + reach().max(0.0)).unwrap();
            let found = call(function, intervals.each_ref());
            let is_in_range = truth.is_normal() && truth.get_exp().unwrap().abs() < 1 << 20;
            if truth.is_nan() {
                note(!found.is_continuous(), format!("{found:?}"));
            } else if is_in_range {
                note(
                    is_within(&truth, Float::of(found.lower()), Float::of(found.upper())),
                    format!("{found:?} on {intervals:?}"),
                );
                let is_near_a_zero = function == Beta && point[0] + point[1] < 0.0;
                let is_modest = !is_near_a_zero
                    && point.iter().all(|number| number.abs() <= 20.0)
                    && (1e-290..1e290).contains(&unit);
                note(
                    !is_point || !is_modest || found.width() <= 1e-10 * unit,
                    format!("as wide as {found:?}"),
                );
            }
            if count % 7 == 0 && is_in_range && point.iter().all(|number| number.abs() < 1e4) {
                let big = call(
                    function,
                    intervals.map(|interval| BigInterval::from(interval).with_precision(100)).each_ref(),
                );
                note(
                    is_within(&truth, big.lower().into(), big.upper().into()),
                    format!("{big} on {intervals:?}"),
                );
                let float =
                    Float::from(call(function, point.map(|number| BigFloat::new(number, 100)).each_ref()));
                note((float.clone() - &truth).abs() <= truth.clone().abs() >> 99, format!("{float}"));
            }
        }
    }
    assert!(
        faults.is_empty(),
        "{} faults: {:#?}",
        faults.len(),
        Vec::from_iter(faults.chunk_by(|a, b| a[..8] == b[..8]).flat_map(|run| run.iter().take(3)))
    );
}

#[test]
fn reals_have_their_digits_and_their_zeros() {
    for function in functions() {
        let point = Vec::from_iter(function.row().arguments.iter().map(|&name| match name {
            "n" => (9, 3),
            "m" => (1, 1),
            "w" => (1, 3),
            _ => (7, 10),
        }));
        let reals: [Real; 3] = std::array::from_fn(|place| point[place.min(point.len() - 1)])
            .map(|(above, below)| Real::from(above) / below);
        let truth = truth(
            function,
            &Vec::from_iter(point.iter().map(|&(above, below)| Float::of(above.into()) / below)),
        );
        let digits = call(function, reals.each_ref()).digits(32).unwrap();
        assert!(
            (Float::with_val(192, Float::parse(&digits).unwrap()) - &truth).abs() < 1e-29,
            "{function:?} is {digits}, not {truth}"
        );
    }
    use mcr::math::*;
    let third = Real::from(1) / 3;
    let zeros = [
        legendre(2, third.sqrt()),
        gamma(Real::from(30)) - Real::from(29).factorial(),
        sinpi(Real::from(7)),
        modulo(&third * 9, Real::from(1)),
        sinc(Real::from(0)) - 1,
    ];
    assert!(zeros.iter().all(|zero| Real::sign(zero).unwrap().is_zero()));
    assert!(Real::sign(&gamma(&third * -6)).is_err() && Real::sign(&bessel_j(third.clone(), third)).is_err());
    // A high order takes the recurrence, since MPFR's series would have a million bits.
    let far = |n: i32| bessel_j(n, Real::from(1_000_000));
    assert!(
        Real::sign(&((far(2999) + far(3001) - far(3000) * 6 / 1000).abs() - Real::from(2).powi(-100)))
            .unwrap()
            .is_negative()
    );
    // Many bits take the other routes of erfc, erfinv and K.
    let x = Real::from(3).sqrt();
    assert!(
        Real::sign(&(erfinv(1 - erfc(x.clone())) - &x + Real::from(2).powi(-1500))).unwrap().is_positive()
    );
    let wronskian = bessel_i(2, x.clone()) * bessel_k(3, x.clone())
        + bessel_i(3, x.clone()) * bessel_k(2, x.clone())
        - x.recip();
    assert!(Real::sign(&(wronskian - Real::from(2).powi(-1500))).unwrap().is_negative());
}
