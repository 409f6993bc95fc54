//! Complex grids on the float engine, against the generic engine and against their own plain loop.

use fastrand::Rng;
use mcr::formula::Task;
use mcr::{Complex, Grid, Method};

type Z = Complex<f64>;

const FUNCTIONS: &str = "sin cos tan cot sec csc sinh cosh tanh coth sech csch asin acos atan asinh acosh atanh exp exp2 expm1 ln log2 log10 ln1p \
                         sqrt abs re im arg conj sinpi cospi sinc logistic exp10";

fn task(formula: &str, clauses: &str) -> Task {
    let task: Task =
        format!("let z = x + I*y; f(x, y) = {formula}; {clauses}; as Complex<f64>").parse().unwrap();
    let values = [("a", Z::from(0.75)), ("n", Z::from(-3.0)), ("c", Z::new(0.3, -1.1))];
    values.into_iter().fold(task, |task, (name, value)| task.with(name, value).unwrap_or(task))
}

fn grid(formula: &str, clauses: &str) -> Grid<Z, 2> {
    task(formula, clauses).kernel().unwrap().to_grid()
}

/// The second component has no formula in real functions, which keeps the whole task on the generic engine.
fn careful(formula: &str, axes: &str) -> Vec<Z> {
    let kernel = task(&format!("[{formula}, gamma(I)]"), axes).kernel::<[Z; 2], 2>().unwrap();
    assert_eq!(kernel.report().method, Method::Interpreted);
    kernel.to_grid().as_slice().iter().map(|pair| pair[0]).collect()
}

#[track_caller]
fn assert_as_careful(formula: &str, axes: &str, tolerance: f64) {
    let own = grid(formula, axes);
    assert_ne!(
        task(formula, axes).kernel::<Z, 2>().unwrap().report().method,
        Method::Interpreted,
        "{formula}"
    );
    for (index, (found, wanted)) in own.as_slice().iter().zip(careful(formula, axes)).enumerate() {
        let point = [own.axis(0).point(index / own.shape()[1]), own.axis(1).point(index % own.shape()[1])];
        let is_near = (found - wanted).norm() <= tolerance * wanted.norm().max(1e-300);
        assert!(
            is_near || !wanted.is_finite() && !found.is_finite(),
            "{formula} at {point:?} is {found}, not {wanted}"
        );
    }
}

#[test]
fn each_function_keeps_its_values_and_the_sides_of_its_cuts() {
    for function in FUNCTIONS.split_whitespace() {
        for argument in ["z", "-z", "x", "-x", "I*y", "-(I*y)", "z/1e150", "z*(1/3 - I/7)"] {
            assert_as_careful(
                &format!("{function}({argument})"),
                "x in -3..=3 step 0.25; y in -3..=3 step 0.25",
                2e-13,
            );
        }
    }
}

#[test]
fn powers_and_quotients_hold_over_the_whole_range() {
    let axes = "x in -3..=3 step 0.25; y in -3..=3 step 0.25";
    assert_eq!(task("z^-n", axes).kernel::<Z, 2>().unwrap().report().method, Method::Hoisted);
    for formula in [
        "z^a",
        "z^n",
        "z^-n",
        "z^(-2*n)*exp(I*x) + z^(n + 3)",
        "z^c",
        "c^z",
        "2^z",
        "x^y",
        "x^a",
        "x^n",
        "z^z",
        "z^0.5",
        "z^-2",
        "abs(z)^-2",
        "(-8)^(1/3)*z",
        "z/c",
        "z/(I*y)",
        "(z*1e300)/((z + 4)*1e300)",
        "(z*1e-300)/((z + 4)*1e-300)",
        "(z*1e300)/(z + 4)*1e-300",
        "(z*1e-280)/((z + 4)*1e-50)",
        "(z*5e307)/(c*1e308)",
        "(z*1e-300)/(c*1e-305)",
        "sqrt(z*5e307)",
        "sqrt(z*1e-307)",
        "tanh(200*z)",
        "sech(200*z)",
        "logistic(300*z)",
        "ln(z*1e307)",
        "exp(300*z)",
        "if abs(z) < 2 { 1/z } else { z }",
        "if z == 1 + I { 5 } else { z }",
        "if sqrt(x) < 1 { y } else { 2 }",
        "max(ln(x), y)",
        "floor(z)",
        "ln_gamma(x)",
        "legendre(3, 1, x)",
        "hermite(3, a*x)*c",
        "hermite(3, c*x)",
        "bessel_j(1, abs(z))*exp(I*arg(z))",
    ] {
        assert_as_careful(formula, axes, 1e-13);
    }
}

#[test]
fn points_are_those_of_the_axes() {
    for axis in [
        "-1..=1 step 0.1",
        "0..1 points 70",
        "0..=pi points 71",
        "-pi..pi points 70",
        "0..3 step pi/20",
        "0..=a/7 points 99",
        "c..=2*I points 71",
        "0..c points 70",
        "I..5*I step I/pi",
        "c..=c points 1",
        "0..=n*I points 33",
        "0..=sqrt(n) points 33",
        "0..=1 - 2^-49 points 5",
    ] {
        let points = grid("y", &format!("x in 0..40 step 1; y in {axis}"));
        assert!(
            points.as_slice().iter().copied().eq((0..40).flat_map(|_| points.axis(1).points())),
            "{axis}"
        );
    }
}

fn random(rng: &mut Rng, depth: u32) -> String {
    const LEAVES: [&str; 11] =
        ["z", "z", "x", "y", "I*x", "I*(3*x - y)", "I*(x^2 + y^2)", "-x^2", "a", "c", "2.5"];
    match (depth, rng.u8(..8)) {
        (0, _) => format!("({})", LEAVES[rng.usize(..LEAVES.len())]),
        (_, 0..3) => format!(
            "({} {} {})",
            random(rng, depth - 1),
            ["+", "-", "*", "*", "/"][rng.usize(..5)],
            random(rng, depth - 1)
        ),
        (_, 3) => format!("{}^{}", random(rng, depth - 1), ["2", "3", "-1", "a"][rng.usize(..4)])
            .replace('^', " ^ "),
        (_, 4 | 5) => format!("exp({})", random(rng, depth - 1)),
        _ => format!(
            "{}({})",
            rng.choice(Vec::from_iter(FUNCTIONS.split_whitespace())).unwrap(),
            random(rng, depth - 1)
        ),
    }
}

#[test]
fn variants_stay_near_the_plain_loop_and_windows_keep_their_bits() {
    let mut tuned = 0;
    for seed in 0..120 {
        let mut rng = Rng::with_seed(seed);
        let formula = format!("({})*({})", random(&mut rng, seed as u32 % 3), random(&mut rng, 2));
        let axes = [
            "x in -2..=2 points 61; y in -2..=2 points 121",
            "x in -1..3 points 50; y in -0.3..2 points 170",
        ][seed as usize % 2];
        let kernel = task(&formula, axes).kernel::<Z, 2>().unwrap();
        let (own, plain) = (kernel.to_grid(), grid(&formula, &format!("{axes}; tolerance 0")));
        let report = kernel.report();
        tuned += usize::from(report.variant.is_some());
        let largest = plain
            .as_slice()
            .iter()
            .map(|value| value.norm())
            .filter(|size| size.is_finite())
            .fold(0.0, f64::max);
        let bound = 48.0 * f64::EPSILON * largest;
        for (found, wanted) in own.as_slice().iter().zip(plain.as_slice()) {
            assert!(
                (found - wanted).norm() <= bound || !found.is_finite() && !wanted.is_finite(),
                "{formula}: {found} is not {wanted} by {report}"
            );
        }
        let window = kernel.window([33..41, 17..99]).unwrap().to_grid();
        assert!(
            (0..8 * 82).all(|at| format!("{:?}", window[[at / 82, at % 82]])
                == format!("{:?}", own[[33 + at / 82, 17 + at % 82]])),
            "{formula}"
        );
    }
    assert!(tuned > 80, "{tuned}");
}

#[test]
fn a_beam_is_accurate_beside_its_own_modulus() {
    let (formula, axes) = ("exp(-I*9*(x^2 + y^2)/(2*c))/c", "x in -5..6 points 300; y in -6..5 points 300");
    assert_eq!(task(formula, axes).kernel::<Z, 2>().unwrap().report().method, Method::Chains);
    let (own, plain) = (grid(formula, axes), grid(formula, &format!("{axes}; tolerance 0")));
    assert!(
        own.as_slice()
            .iter()
            .zip(plain.as_slice())
            .all(|(own, plain)| (own - plain).norm() <= 48.0 * f64::EPSILON * plain.norm())
    );
}

#[test]
fn a_real_result_is_stored_as_real() {
    let axes = "x in -1..=1 step 1; y in 0..=1 step 1";
    let real = |formula: &str, into: &str| task(formula, &format!("{axes}; into {into}"));
    let power = real("abs(z + 1)^2", "f64").kernel::<f64, 2>().unwrap().to_grid();
    assert_eq!((power.as_slice(), power.axis(0).point(0)), (&[0.0, 1.0, 1.0, 2.0, 4.0, 5.0][..], -1.0));
    assert_eq!(real("abs(z + 1)^2", "f32").kernel::<f32, 2>().unwrap().to_grid()[[2, 1]], 5.0);
    assert_eq!(
        real("100*abs(z + 1)^2", "u8").kernel::<u8, 2>().unwrap().to_grid().as_slice(),
        [0, 100, 100, 200, 255, 255]
    );
    assert!(real("sqrt(re(z))", "f64").kernel::<f64, 2>().unwrap().to_grid()[[0, 0]].is_nan());
    assert!(real("z*abs(z)", "f32").kernel::<Complex<f32>, 2>().is_ok());
    let error =
        task("abs(z)", "x in 0..I points 2; y in 0..1 points 2; into f64").kernel::<f64, 2>().unwrap_err();
    assert!(error.to_string().contains("is not real"), "{error}");
}

#[test]
fn values_are_those_of_mpmath() {
    for (formula, x, re, im) in [
        ("ln_gamma(x + I)", "-0.5", -0.7643624198614778, -2.989451660138272),
        ("ln_gamma(x - 2*I)", "-2.5", -5.026044940187784, 7.089461118853217),
        ("ln_gamma(x + I)", "-1.5", -1.3536899180323008, -5.543041710180497),
        ("beta(x + I, 2)", "1e15", 9.99999999999999e-31, -1.999999999999997e-45),
        ("beta(x, 2 + I)", "1e18", -7.321142871720641e-37, 8.981525751678776e-38),
        ("beta(x + 30*I, 2 + I)", "-40", -0.0018268253527007534, -0.0030443851470012486),
        ("erfcx_derivative(4, x + 1000*I)", "0.125", 8.462931688235354e-18, -1.3540648386371467e-14),
        ("erfcx_derivative(1, x + 9*I)", "-0.125", 0.007094158357004722, -0.00020091673029016104),
        ("erf(x + I)", "-2", -1.0036063427256519, -0.011259006028815025),
        ("erf(x*(1 + I))", "0.5", 0.6426129148548205, 0.4578813944351922),
        ("erf(x*I)", "1e-9", 0.0, 1.1283791670955127e-09),
        ("sqrt(x + I*x)", "1.5e308", 1.345607733249115e+154, 5.5736897274590134e+153),
        ("3*ln(x + I*x)", "1.5e308", 2129.8447420216626, 2.356194490192345),
        ("(x + I*x)^-0.5", "1.5e308", 6.343255686650054e-155, -2.627462535010712e-155),
        ("sqrt(x + I*x)", "2^-1074", 2.4421097261308304e-162, 1.0115549693666347e-162),
        ("diff(hypot(x, 4)*exp(I*x), x)", "3", -1.2995955382596034, -4.865290478166307),
    ] {
        let found = grid(formula, &format!("x in {x}..={x} points 1; y in 0..1 points 1"))[[0, 0]];
        assert!(
            (found - Z::new(re, im)).norm() <= 2e-13 * Z::new(re, im).norm(),
            "{formula} at {x} is {found:e}"
        );
    }
}

#[test]
fn a_value_that_turns_out_complex_is_not_mirrored() {
    for formula in ["erfc(sqrt(1 - y^2))*y", "ln_gamma(y^2 - 3.5)*y", "gamma(sqrt(1 - y^2))*sin(y)"] {
        assert_as_careful(formula, "x in 0..1 points 1; y in -2..=2 points 201", 1e-13);
    }
}
