//! What each row of the table of functions says is true. A new row is checked once `truth` has its value in MPFR.

use std::process::Command;

use mcr::formula::{Scope, Task};
use mcr::{BigFloat, BigRational, Complex};
use mcr_core::function::{ChainRule, Function, Property, named};
use mcr_runtime::derivative::Slopes;
use mcr_runtime::number::call;
use rug::Float;

use crate::evaluate::{BITS, Number};

/// In order, and clear of every jump and kink.
const POINTS: [f64; 9] = [-7.25, -1.625, -0.875, -0.0625, 0.125, 0.75, 1.125, 2.625, 9.375];

/// The second argument. It is whole, for `root`.
const OTHER: f64 = 3.0;

/// The arguments of `function` where its `u` is x and its `w` is y.
fn point(function: Function, x: f64, y: f64) -> [f64; 3] {
    let names = function.row().arguments;
    std::array::from_fn(|place| match names[place.min(names.len() - 1)] {
        "u" => x,
        "w" => y,
        "n" => 3.0,
        "m" => 2.0,
        _ => 1.5,
    })
}

fn truth(function: Function, x: f64) -> Float {
    crate::truth::truth(function, &point(function, x, OTHER).map(Float::of)[..function.row().arity])
}

/// The points at which `function` is defined.
fn domain(function: Function) -> Vec<f64> {
    let points = Vec::from_iter(
        POINTS
            .into_iter()
            .chain((function == Function::Factorial).then_some(12.0))
            .filter(|&x| truth(function, x).is_finite()),
    );
    assert!(!points.is_empty(), "{function:?}");
    points
}

fn written(function: Function) -> String {
    format!(
        "{}({})",
        function.name(),
        function
            .row()
            .arguments
            .join(", ")
            .replace('u', "x")
            .replace('w', "y")
            .replace('n', "3")
            .replace('m', "2")
            .replace('a', "1.5")
    )
}

#[track_caller]
fn assert_near(found: f64, truth: &Float, what: &str) {
    assert!(
        (truth.clone() - found).abs() <= 1e-13 * truth.to_f64().abs() + 1e-30,
        "{what} is {found}, not {truth:.17}"
    );
}

#[test]
fn each_property_holds() {
    for &function in Function::ALL {
        let (at, points) =
            (|x: f64, y: f64| call(function, point(function, x, y).each_ref()), domain(function));
        let values = Vec::from_iter(points.iter().map(|&x| truth(function, x)));
        let everywhere = |holds: &dyn Fn(f64) -> bool| points.iter().copied().all(holds);
        // A square root has no other side for a kink to take.
        let is_smooth = function.row().arity == 1 && ![Function::Sqrt, Function::Re].contains(&function);
        assert_eq!(
            function.keeps_sign(),
            is_smooth && values.is_sorted_by(|a, b| a < b) && truth(function, 0.0) == 0,
            "{function:?}"
        );
        let is_exponential =
            (at(0.75, OTHER) * at(2.5, OTHER) / at(3.25, OTHER) - 1.0).abs() < 1e-14 && at(0.0, OTHER) == 1.0;
        assert_eq!(function.chain() == ChainRule::Product, is_exponential, "{function:?}");
        for &property in function.row().properties {
            let holds = match property {
                Property::Odd => everywhere(&|x| at(-x, OTHER) == -at(x, OTHER)),
                Property::Even => {
                    everywhere(&|x| at(-x, OTHER) == at(x, OTHER) && at(x, -OTHER) == at(x, OTHER))
                }
                Property::Rising => values.is_sorted_by(|a, b| a < b),
                Property::Falling => values.is_sorted_by(|a, b| a > b),
                Property::Positive => values.iter().all(|value| *value > 0),
                Property::NotNegative => values.iter().all(|value| *value >= 0),
                Property::Exact(0, 0) => {
                    [0.0, -0.0].into_iter().all(|zero: f64| at(zero, OTHER).to_bits() == zero.to_bits())
                }
                Property::Exact(x, value) => {
                    truth(function, x.into()) == value && at(x.into(), OTHER) == f64::from(value)
                }
                Property::SignlessZero => {
                    at(0.0, 0.0).total_cmp(&at(-0.0, -0.0)).is_eq() || at(0.0, 0.0).is_nan()
                }
                Property::Fractional => {
                    let task: Task = format!(
                        "let y = 0*x + 1; f(x) = {}; x in 0..1 step 1; as BigRational",
                        written(function)
                    )
                    .parse()
                    .unwrap();
                    let value = task.kernel::<BigRational, 1>().unwrap().to_grid()[[0]].clone();
                    Some(value) == BigRational::from_float(at(0.0, 1.0))
                }
                Property::Parity => everywhere(&|x| at(-x, OTHER) == -at(x, OTHER)),
                // The test of complex numbers checks these.
                Property::Cut | Property::RealOnly => continue,
                // The algebra's tests step each chain against its formula.
                Property::Chain(_) => continue,
            };
            assert!(holds, "{function:?} is not {property:?}");
        }
    }
}

#[test]
fn big_floats_and_complex_numbers_have_its_value() {
    for &function in Function::ALL {
        let task: Task =
            format!("let y = {OTHER}; f(t) = {}; t in 0..1 step 1; as Complex<f64>", written(function))
                .parse()
                .unwrap();
        for x in domain(function) {
            let floats = point(function, x, OTHER).map(|number| BigFloat::new(number, 100));
            let (big, truth) = (Float::from(call(function, floats.each_ref())), truth(function, x));
            assert!((big - &truth).abs() <= truth.clone().abs() >> 100, "{function:?} of {x}");
            let complex = task.with("x", x).unwrap().kernel::<Complex<f64>, 1>().unwrap().to_grid()[[0]];
            let imaginary = if function == Function::LnGamma && x < 0.0 { 0.0 } else { complex.im.abs() };
            assert_near(complex.re + imaginary, &truth, &format!("the complex {function:?} of {x}"));
        }
        let at =
            |z: Complex<f64>| task.with("x", z).unwrap().kernel::<Complex<f64>, 1>().unwrap().to_grid()[[0]];
        assert_eq!(function.is(Property::RealOnly), at(Complex::new(0.5, 0.5)).is_nan(), "{function:?}");
        assert_eq!(
            function.is(Property::Cut) && function != Function::AssociatedLegendre,
            POINTS.iter().any(|&x| at(x.into()).im.abs() > 0.0),
            "{function:?}"
        );
    }
}

/// The algebra and the runtime read one rule, each in its own way.
#[test]
fn both_readings_of_each_rule_are_its_derivative() {
    fn check<D: Slopes<N>, const N: usize>(_: D) {
        let (function, scope) = (D::FUNCTION, Scope::new(["x", "y"]).unwrap());
        for (x, place) in domain(function).into_iter().flat_map(|x| (0..N).map(move |place| (x, place))) {
            let name = function.row().arguments[place];
            // These have no derivative.
            if !["u", "w"].contains(&name)
                || function == Function::Factorial
                || (function, place) == (Function::Root, 1) && x < 0.0
            {
                continue;
            }
            let moved = |sign: i32| {
                let mut point = point(function, x, OTHER).map(Float::of);
                point[place] += Float::with_val(BITS, sign) >> 40;
                if (function, place) == (Function::Root, 1) {
                    Float::binary('^', point[0].clone(), point[1].clone().recip())
                } else {
                    crate::truth::truth(function, &point[..N])
                }
            };
            let (truth, what) =
                ((moved(1) - moved(-1)) << 39, format!("the slope {place} of {function:?} at {x}"));
            let symbolic = scope
                .parse(&written(function))
                .unwrap()
                .derivative(if name == "u" { "x" } else { "y" })
                .unwrap();
            assert_near(symbolic.evaluate(&[x, OTHER]).unwrap(), &truth, &what);
            let numbers = point(function, x, OTHER);
            let arguments: [&f64; N] = std::array::from_fn(|place| &numbers[place]);
            assert_near(
                if function.is_flat() { 0.0 } else { D::slope(place, arguments, &D::double(arguments)) },
                &truth,
                &what,
            );
        }
    }
    macro_rules! each {
        ($($function:ident $arguments:tt $names:tt $continuity:ident $properties:tt $($part:ident $content:tt)+;)*) => { $(check(named::$function);)* };
    }
    mcr_core::for_each_function!(each);
}

#[test]
fn its_c_has_its_value() {
    let (folder, scope) = (tempfile::tempdir().unwrap(), Scope::new(["x", "y"]).unwrap());
    let (mut source, mut calls, mut cases) =
        (String::from("#include <stdio.h>\n"), String::new(), Vec::new());
    for &function in Function::ALL {
        source += &scope.parse(&written(function)).unwrap().to_c(&format!("{function:?}")).unwrap();
        for x in domain(function) {
            calls += &format!(
                "mcr_{function:?}(&out, (double[]){{{x:?}, {OTHER:?}}}); printf(\"%.17g\\n\", out);\n"
            );
            cases.push((function, x));
        }
    }
    let [file, program] = ["table.c", "table"].map(|name| folder.path().join(name));
    std::fs::write(&file, format!("{source}int main(void) {{\ndouble out;\n{calls}}}\n")).unwrap();
    assert!(Command::new("gcc").arg(&file).args(["-lm", "-o"]).arg(&program).status().unwrap().success());
    let printed = String::from_utf8(Command::new(program).output().unwrap().stdout).unwrap();
    assert_eq!(printed.lines().count(), cases.len());
    for (line, (function, x)) in printed.lines().zip(cases) {
        assert_near(line.parse().unwrap(), &truth(function, x), &format!("C's {function:?} of {x}"));
    }
}
