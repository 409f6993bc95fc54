//! Veiling, and the zero test.

use mcr::formula::{Formula, FormulaError};

use crate::{run_c, scope};

#[test]
fn the_papers_first_example() {
    let scope = scope();
    let labels = scope.labels("K").unwrap();
    let first = labels.veil(&scope.parse("x^2 + y^2").unwrap()).unwrap();
    let second = labels.veil(&first.sin()).unwrap();
    let z = second.ln() + &second + first.cos();
    assert_eq!(scope.parse("log(K2) + K2 + cos(K1)").unwrap(), z);
    assert_eq!(format!("{z:#}"), "let K1 = x^2 + y^2;\nlet K2 = sin(K1);\nln(K2) + K2 + cos(K1)");
    assert_eq!(
        [0, 1, 2].map(|depth| labels.unveil(&second, depth).unwrap().to_string()),
        ["K2", "sin(K1)", "sin(x^2 + y^2)"]
    );
    let whole = scope.parse("ln(sin(x^2 + y^2)) + sin(x^2 + y^2) + cos(x^2 + y^2)").unwrap();
    assert_eq!(
        (labels.unveil_fully(&z).unwrap(), scope.parse(&format!("{z:#}")).unwrap()),
        (whole.clone(), whole.clone())
    );
    assert_eq!((labels.veil(&first.sin()).unwrap(), labels.count()), (second, 2));

    let point = [0.5, 0.75, 0.0];
    let [slope, plain_slope] = [&z, &whole].map(|formula| formula.derivative("x").unwrap());
    assert!(slope.to_string().contains("K1"));
    assert_eq!(
        (z.evaluate(&point), slope.evaluate(&point)),
        (whole.evaluate(&point), plain_slope.evaluate(&point))
    );
    assert_eq!(
        run_c(&z.to_c("z").unwrap(), 1, "mcr_z(out, (double[]){0.5, 0.75, 0})"),
        [z.evaluate(&point).unwrap()]
    );
    assert_eq!(z.compose(&scope.parse_matrix("[y, x, z]").unwrap().entries()).unwrap().definitions(), []);
}

#[test]
fn families_are_independent() {
    let scope = scope();
    let [outer, inner] = ["A", "B"].map(|prefix| scope.labels(prefix).unwrap());
    let hidden = inner.veil(&scope.parse("x + 1").unwrap()).unwrap();
    let formula = outer.veil(&(&hidden * 2)).unwrap() + hidden;
    assert_eq!(
        [&outer, &inner].map(|labels| labels.unveil_fully(&formula).unwrap().to_string()),
        ["B1*2 + B1", "A1 + (x + 1)"]
    );
    assert!(scope.labels("A1").is_err() && scope.labels("atan").is_err() && scope.parse("A2").is_err());
    assert!(outer.veil(&"x".parse().unwrap()).is_err());
}

#[test]
fn an_unveiling_past_the_limit_is_refused() {
    let scope = scope();
    let labels = scope.labels("K").unwrap();
    let doubled = (0..100).fold(scope.variable("x").unwrap(), |formula, _| {
        labels.veil(&(formula.sin() + formula.cos())).unwrap()
    });
    assert!(
        matches!(labels.unveil_fully(&doubled), Err(FormulaError::PastLimit { .. }))
            && labels.unveil(&doubled, 50).is_err()
    );
    assert!(labels.unveil(&doubled, 3).is_ok() && format!("{doubled:#}").len() < 4_000);
}

fn is_zero(text: &str) -> Result<bool, FormulaError> {
    text.parse::<Formula>().unwrap().is_identically_zero()
}

#[test]
fn identities_are_zero_and_their_neighbours_are_not() {
    for identity in [
        "(x + y)^3 - x^3 - y^3 - 3*x*y*(x + y)",
        "1/(x*(x + 1)) - 1/x + 1/(x + 1)",
        "3^(2*x) - (3^x)^2",
        "6^(x + y/2) - 2^x*3^x*sqrt(6^y)",
        "exp(x*ln(8)) - exp2(3*x)",
        "exp((x + 1)^2) - exp(x^2)*exp(x)^2*e",
        "sin(x + y) - sin(x)*cos(y) - cos(x)*sin(y)",
        "2*sin(x/2)^2 + cos(x) - 1",
        "tan(x)*cot(x)*sec(x)^2 - 1 - tan(x)^2",
        "sin(pi*x + pi/3) - sin(pi*x)/2 - sqrt(3)/2*cos(pi*x)",
        "cos(3*pi/4) + 1/sqrt(2)",
        "cosh(x*y)^2 - sinh(x*y)^2 - 1",
        "tanh(x) - expm1(2*x)/(exp(2*x) + 1)",
        "sin(atan(x))^2 + cos(atan(x))^2 - 1",
        "sqrt(2)*sqrt(6) - sqrt(12)",
        "(sqrt(2) + sqrt(3))^2 - 5 - sqrt(24)",
        "cbrt(2)*cbrt(4) - 2^(5/6)*root(2, 6)",
        "sqrt(1000003*1000033)^2 - 1000003*1000033",
        "ln(12) - 2*ln(2) - ln(3)",
        "log2(x)*ln(2) - ln(x)",
        "erf((x + 1)^2) - erf(x^2 + 2*x + 1)",
    ] {
        assert_eq!(is_zero(identity), Ok(true), "{identity}");
        assert_eq!(is_zero(&format!("{identity} + 1e-9")), Ok(false), "{identity}");
    }
}

#[test]
fn a_formula_is_not_zero_only_by_proof() {
    for formula in [
        "sqrt(x^2) - x",
        "abs(x) + x",
        "sqrt(x - 2)",
        "ln(-x)",
        "sqrt(2) - 1.4142135623730950488016887",
        "exp(x) - 1 - x",
        "2^61 - 1",
        "pi - e",
    ] {
        assert_eq!(is_zero(formula), Ok(false), "{formula}");
    }
    // Each is zero, by an identity that signatures lack.
    for formula in [
        "sqrt(x)^2 - x",
        "ln(exp(x)) - x",
        "asin(x) + acos(x) - pi/2",
        "sqrt(5 + 2*sqrt(6)) - sqrt(2) - sqrt(3)",
        "cos(pi/5) - (1 + sqrt(5))/4",
        "(2^(1/4))^2 - sqrt(2)",
        "exp(sqrt(2)*sqrt(2)*x) - exp(2*x)",
    ] {
        assert!(matches!(is_zero(formula), Err(FormulaError::Undecided { .. })), "{formula}");
    }
    assert!(is_zero("0/(sin(x)^2 + cos(x)^2 - 1)").unwrap_err().to_string().contains("undefined"));
}
