//! The functions whose names are not reserved, helpers and conditions as numbers, in text and in macros.

use std::f64::consts::PI;

use mcr::formula::{Formula, Scope, Task};
use mcr::{Interval, mcr_grid};

fn at(text: &str, x: f64) -> f64 {
    let formula: Formula = Scope::new(["x"]).unwrap().parse(text).unwrap_or_else(|error| panic!("{error}"));
    formula.evaluate(&[x]).unwrap()
}

#[track_caller]
fn assert_near(found: f64, wanted: f64, what: &str) {
    assert!((found - wanted).abs() <= 1e-14 * wanted.abs(), "{what} is {found}, not {wanted}");
}

#[test]
fn each_name_has_its_usual_meaning() {
    for (text, x, wanted) in [
        ("mod(x, 3)", -1.0, 2.0),
        ("modulo(x, -3)", 1.0, -2.0),
        ("round(x)", -2.5, -3.0),
        ("np.round(x)", 2.5, 2.0),
        ("trunc(x)", -2.7, -2.0),
        ("fract(x)", -2.25, -0.25),
        ("clamp(x, 0, 1)", 7.0, 1.0),
        ("sinc(x)", 0.0, 1.0),
        ("np.sinc(x)", 0.5, 2.0 / PI),
        ("sinpi(x)", 1e9, 0.0),
        ("exp10(x)", 3.0, 1000.0),
        ("log(x, 3)", 81.0, 4.0),
        ("x.log(2.0)", 8.0, 3.0),
        ("radians(x)", 180.0, PI),
        ("degrees(x)", PI, 180.0),
        ("smoothstep(0, 2, x)", 0.5, 0.15625),
        ("max(1, x, 3, 2)", 0.0, 3.0),
        ("gamma(x)", 5.0, 24.0),
        ("beta(x, 3)", 2.0, 1.0 / 12.0),
        ("legendre(2, x)", 0.5, -0.125),
        ("legendre(1, 1, x)", 0.6, -0.8),
        ("chebyshev(3, x)", 2.0, 26.0),
        ("hermite(3, x)", 2.0, 40.0),
        ("laguerre(2, x)", 1.0, -0.5),
        ("laguerre(1, 2, x)", 1.0, 2.0),
        ("(x > 1)*5", 2.0, 5.0),
        ("norm(cross([x, 0, 0], [0, 2, 0]))", 3.0, 6.0),
        ("dot(abs([x, -2]), [1, 1])", -1.0, 3.0),
        ("let g(u, v) = u*v + x; g(2, g(1, 1))", 1.0, 5.0),
        ("diff(diff(sinc(x), x), x)", 0.0, -1.0 / 3.0),
        ("diff(bessel_j(1, x), x)", 0.0, 0.5),
        ("diff(legendre(3, x), x)", 1.0, 6.0),
        ("scipy.special.j0(x)", 0.0, 1.0),
    ] {
        assert_near(at(text, x), wanted, text);
    }
    assert!(at("clamp(sqrt(x), 0, 1)", -1.0).is_nan());
}

#[test]
fn a_users_own_name_keeps_its_meaning() {
    let task: Task = "f(x) = gamma*x + beta; x in 1..=1 points 1".parse().unwrap();
    assert_eq!(task.parameters(), ["beta", "gamma"]);
    fn gamma(x: f64) -> f64 {
        -x
    }
    let own = mcr_grid! { f(x) = gamma(x) + mcr::math::gamma(x); x in 5..=5 points 1; };
    let imported = mcr_grid! { use gamma; f(x) = gamma(x); x in 5..=5 points 1; };
    assert_eq!((own[[0]], imported[[0]]), (19.0, 24.0));
}

#[test]
fn grids_agree_with_the_functions_of_math() {
    use mcr::math::{bessel_i, bessel_j, laguerre, normal_cdf};
    let n: i32 = 3;
    let grid = mcr_grid! {
        use bessel_j, bessel_i, laguerre, normal_cdf, sinpi;
        let airy(u) = (2*bessel_j(1, u)/u)^2;
        f(x, y) = [airy(hypot(x, y)), bessel_i(0, 5*sqrt(1 - (x/9)^2)), laguerre(n, x*y), normal_cdf(-x*y), sinpi(x + y), mod(x, y)];
        x in 0.5..=8 points 151; y in 0.5..=4 points 141;
    };
    for (at, found) in grid.as_slice().iter().enumerate() {
        let (x, y): (f64, f64) = (grid.axis(0).point(at / 141), grid.axis(1).point(at % 141));
        let airy = (2.0 * bessel_j(1, x.hypot(y)) / x.hypot(y)).powi(2);
        let wanted = [
            airy,
            bessel_i(0, 5.0 * (1.0 - (x / 9.0).powi(2)).sqrt()),
            laguerre(n, x * y),
            normal_cdf(-x * y),
            mcr::math::sinpi(x + y),
            x % y,
        ];
        for ((found, wanted), largest) in found.iter().zip(wanted).zip([1.0, 30.0, 5e3, 0.5, 1.0, 4.0]) {
            assert!(
                (found - wanted).abs() <= 48.0 * f64::EPSILON * largest,
                "{found} is not {wanted} at {x}, {y}"
            );
        }
    }
    let enclosed = mcr_grid! { use gamma; f(x) = gamma(x)^2; x in 0.5..=0.5 points 1; as Interval; };
    assert!(
        enclosed[[0]].lower() <= PI && PI <= enclosed[[0]].upper() && Interval::width(&enclosed[[0]]) < 1e-14
    );
}

#[test]
fn a_differentiated_function_may_call_them() {
    use mcr::math::erfc;
    #[mcr::differentiate]
    fn tail(x: f64, y: f64) -> f64 {
        erfc(x) * mcr::math::legendre(2, y) + mcr::math::sinc(x)
    }
    let [by_x, by_y] = tail::gradient(0.0, 1.0);
    assert_near(by_x, -2.0 / PI.sqrt(), "the slope of erfc");
    assert_near(by_y, 3.0, "the slope of P₂");
    assert_near(tail::hessian(0.0, 1.0)[0][0], -1.0 / 3.0, "the curvature of sinc");
}

#[test]
fn misuse_is_an_error_that_says_why() {
    for (text, message) in [
        ("f(x) = bessel_j(0.5, x); x in 0..1 points 2", "whole number"),
        ("f(x) = gamma(x, 2); x in 0..1 points 2", "takes 1 argument"),
        ("f(x) = erfc(x); x in 0..2 step 1; as BigRational", "`BigRational`"),
        ("f(x) = bessel_j(0, I*x); x in 0..1 points 2; as Complex<f64>", "`Complex<f64>`"),
        ("let g(u) = g(u); f(x) = g(x); x in 0..1 points 2", "`g`"),
        ("use gama; f(x) = x; x in 0..1 points 2", "did you mean `gamma`"),
    ] {
        let error = text.parse::<Task>().unwrap_err().to_string();
        assert!(error.contains(message), "{text}: {error}");
    }
}

#[test]
fn nothing_is_lost_on_the_way_at_high_orders() {
    for (call, axis) in [
        ("bessel_i(500, x)", "30..=630"),
        ("bessel_j(500, x)", "30..=400"),
        ("laguerre(40, -20, x)", "0.5..=2"),
    ] {
        let grid = |clause: &str| {
            format!("f(x) = {call}; x in {axis} points 3001{clause}")
                .parse::<Task>()
                .unwrap()
                .kernel::<f64, 1>()
                .unwrap()
                .to_grid()
        };
        let (own, plain) = (grid(""), grid("; tolerance 0"));
        assert!(
            own.as_slice()
                .iter()
                .zip(plain.as_slice())
                .all(|(own, plain)| (own - plain).abs() <= 1e-12 * plain.abs().max(1e-300)),
            "{call}"
        );
    }
    for (text, x, wanted) in [
        ("laguerre(100, -50.5, x)", 5.0, 3.0810821572552364e-27),
        ("laguerre(10, -5, x)", 0.001, -8.326390872767871e-18),
        ("legendre(2020, 2020, x)", 0.9999997735707987, 1.9409530300599076),
        ("diff(legendre(2, -3, x), x)", 0.5, 0.0),
    ] {
        assert!((at(text, x) - wanted).abs() <= 1e-11 * wanted.abs(), "{text} is {}", at(text, x));
    }
    let is_on = true;
    assert_eq!(mcr_grid! { use mcr::math::erf; f(x) = is_on*x + erf(0); x in 2..=2 points 1; }[[0]], 2.0);
}
