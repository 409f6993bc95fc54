//! The expression library.

use mcr::formula::{Formula, Function, Matrix, Scope};
use mcr::{Differentiate, Interval, Scalar};

use crate::{run_c, scope};

#[test]
fn operators_build_what_text_does() {
    let scope = scope();
    let [x, y, z] = ["x", "y", "z"].map(|name| scope.variable(name).unwrap());
    let mut updated = x.clone();
    updated += &y;
    updated *= 2u8;
    updated -= 1;
    updated /= &z;
    assert_eq!(updated, scope.parse("((x + y)*2 - 1)/z").unwrap());
    assert_eq!((&x + &y * &z).cos(), scope.parse("cos(x + y*z)").unwrap());
    assert_eq!((2 * -x.pow(2) / 0.1 - y.atan2(&z)).to_string(), "2*-x^2/0.1f64 - atan2(y, z)");
    assert_eq!(scope.call("hypot", &[x.clone(), y]).unwrap().to_string(), "hypot(x, y)");
    assert!(scope.call("sin", &[]).is_err());
    assert!((&x * f64::NAN).evaluate(&[1f64; 3]).unwrap().is_nan());
    assert_eq!(((&x + 1).pow(2) - &x * &x).simplify().to_string(), "2*x + 1");
}

#[test]
#[should_panic(expected = "different scopes")]
fn formulas_of_two_scopes_do_not_mix() {
    let _ = scope().variable("x").unwrap() + scope().variable("x").unwrap();
}

#[test]
fn derivatives_read_like_a_textbook() {
    for (formula, derivative) in [
        ("ln(x)", "1/x"),
        ("x^3 + y", "3*x^2"),
        ("sqrt(1 + x^2)", "x/sqrt(1 + x^2)"),
        ("y", "0"),
        ("cos(2*x)", "-2*sin(2*x)"),
    ] {
        assert_eq!(scope().parse(formula).unwrap().derivative("x").unwrap().to_string(), derivative);
    }
    assert!(scope().parse("factorial(x)").unwrap().derivative("x").is_err());
    assert!(scope().parse("x").unwrap().derivative("w").is_err());
}

#[test]
fn vectors_and_matrices_compose_and_differentiate() {
    let (plane, polar) = (Scope::new(["x", "y"]).unwrap(), "[r*cos(t), r*sin(t)]".parse::<Matrix>().unwrap());
    let radius = plane.parse("x^2 + y^2").unwrap().compose(&polar.entries()).unwrap();
    assert_eq!(radius.to_string(), "(r*cos(t))^2 + (r*sin(t))^2");
    assert_eq!(polar.jacobian().unwrap().evaluate(&[2.0, 0.0]).unwrap(), [1.0, 0.0, 0.0, 2.0]);
    let hessian = plane.parse("x^2*y").unwrap().gradient().unwrap().jacobian().unwrap();
    assert_eq!(hessian.to_string(), "[[2*y, 2*x], [2*x, 0]]");
    let swapped = hessian.compose(&plane.parse_matrix("[y, x]").unwrap().entries()).unwrap();
    assert_eq!(
        swapped.times(&hessian).unwrap().minus(&hessian).unwrap().evaluate(&[1.0, 2.0]).unwrap(),
        [12.0, 2.0, 14.0, 8.0]
    );
    assert!(
        hessian.times(&polar).is_err() && hessian.evaluate(&[1.0]).is_err() && hessian.compose(&[]).is_err()
    );
    assert!(Matrix::from_rows([polar.entries(), Vec::new()]).is_err() && Matrix::column([]).is_err());
}

#[test]
fn each_scalar_gets_exact_constants() {
    let formula: Formula = "if x > 0 { 0.1*x } else { sqrt(x) - 1e400/1e399 }".parse().unwrap();
    assert_eq!((formula.evaluate(&[1.0]), formula.evaluate(&[1f32])), (Ok(0.1), Ok(0.1)));
    let tenth = formula.evaluate(&[Interval::from(1.0)]).unwrap();
    assert!(tenth.lower() < 0.1 && tenth.upper() >= 0.1 && tenth.width() < 1e-16);
    let both = formula.evaluate(&[Interval::new(0.0, 1.0).unwrap()]).unwrap();
    assert!(both.contains(-10.0) && both.contains(0.1) && !both.is_continuous());
    #[cfg(feature = "mpfr")]
    {
        assert_eq!(format!("{:.50}", formula.evaluate(&[mcr::BigFloat::new(3, 200)]).unwrap()), "0.3");
        assert_eq!(formula.evaluate(&[mcr::Real::from(10)]).unwrap(), mcr::Real::from(1));
    }
}

/// w·exp(w) = x, by Newton's method.
struct Lambert;

impl Function for Lambert {
    fn call<T: Scalar>(&self, x: &[T]) -> T {
        assert!(x[0].approximate() > 0.0, "it was called outside its branch");
        (0..30).fold(x[0].ln_1p(), |w, _| (w.powi(2) + x[0].clone() / w.exp()) / (w + T::one()))
    }
}

#[test]
fn a_registered_function_has_derivatives_of_any_order() {
    let scope = Scope::new(["x"]).unwrap();
    assert!(scope.register("w", Lambert, &[("u", "w(v)")]).is_err() && scope.parse("w(x)").is_err());
    scope.register("w", Lambert, &[("u", "w(u)/(u*(1 + w(u)))")]).unwrap();
    assert!(scope.register("w", Lambert, &[("u", "1")]).is_err() && scope.parse("w(x, x)").is_err());
    let formula = scope.parse("if x > 0 { w(x) } else { x }").unwrap();
    let (second, e) = (formula.derivative("x").unwrap().derivative("x").unwrap(), std::f64::consts::E);
    assert!((second.evaluate(&[e]).unwrap() + 3.0 / (8.0 * e * e)).abs() < 1e-15);
    assert_eq!(second.evaluate(&[-1.0]), Ok(0.0));
    let grid = scope
        .parse_task("f(t) = diff(w(t), t); t in e..=e points 1")
        .unwrap()
        .kernel::<f64, 1>()
        .unwrap()
        .to_grid();
    assert!((grid[[0]] - 0.5 / e).abs() < 1e-15);
    assert!(formula.to_c("f").is_err());
}

#[test]
#[cfg(feature = "solve")]
fn the_solvers_take_formulas() {
    let solver = mcr::Solver::new();
    let minimum =
        solver.minimum(&"(1 - x)^2 + 100*(y - x^2)^2".parse::<Formula>().unwrap(), &[-1.2, 1.0]).unwrap();
    assert!(minimum.point.iter().all(|x| (x - 1.0).abs() < 1e-9));
    let system: Matrix = "[x^2 + y^2 - 2, ln(x) - ln(y)]".parse().unwrap();
    assert!(solver.root(&system, &[2.0, 0.5]).unwrap().point.iter().all(|x| (x - 1.0).abs() < 1e-9));
    let roots = solver
        .all_roots(&"tan(x)".parse::<Formula>().unwrap(), &[Interval::new(-1.0, 10.0).unwrap()])
        .unwrap();
    assert_eq!(roots.proved.len(), 4);
}

#[test]
fn the_factored_hessian_is_the_hessian() {
    let (formula, point) = (scope().parse("x^2*y + sin(z)").unwrap(), [1.0, 2.0, 3.0]);
    assert_eq!(formula.factored_hessians_at(&point)[0].to_dense(), formula.hessians_at(&point));
}

#[test]
fn shared_and_deep_formulas_print_in_linear_size() {
    let scope = Scope::new(["t1"]).unwrap();
    let doubled = (0..2_000).fold(scope.variable("t1").unwrap(), |formula, _| formula.sin() * formula.cos());
    let text = doubled.to_string();
    assert!(text.len() < 300_000 && text.starts_with("let t_1 = "));
    assert_eq!(scope.parse(&text).unwrap(), doubled);
    let deep = (0..50_000).fold(scope.variable("t1").unwrap(), |formula, _| formula.sin());
    assert_eq!(scope.parse(&deep.to_string()).unwrap(), deep);
    assert!(deep.derivative("t1").unwrap().evaluate(&[1.0]).unwrap() > 0.0);
}

#[test]
fn c_code_has_every_function_and_no_name_of_the_user() {
    let functions = "sin cos tan cot sec csc sinh cosh tanh asin acos atan asinh atanh exp exp2 expm1 ln log2 log10 ln1p sqrt cbrt abs sign floor ceil erf";
    let entries: String = functions.split(' ').map(|name| format!("{name}(int), ")).collect();
    let matrix: Matrix = format!("[{entries} acosh(2 + int), root(-8*out, 3), factorial(out), factorial(int), min(α, out), atan2(α, out), hypot(α, out), α^int]").parse().unwrap();
    let theirs = run_c(
        &matrix.to_c("*/ \"main").unwrap(),
        matrix.shape()[0],
        "mcr_u002Au002Fu0020u0022main(out, (double[]){0.3, 5, 1.5})",
    );
    for (ours, theirs) in matrix.evaluate(&[0.3, 5.0, 1.5]).unwrap().into_iter().zip(theirs) {
        assert!(
            (ours - theirs).abs() <= 1e-15 * f64::abs(ours) || ours.is_nan() && theirs.is_nan(),
            "{ours}, {theirs}"
        );
    }
}
