use std::f64::consts::PI;

use mcr::{Complex, mcr_grid, mcr_kernel};

type Z = Complex<f64>;

#[track_caller]
fn assert_close(found: Z, expected: Z) {
    assert!((found - expected).norm() <= 1e-14 * expected.norm(), "{found} is not {expected}");
}

macro_rules! at {
    ($point:expr => $($formula:tt)*) => {
        mcr_grid! { f(z) = $($formula)*; z in $point..=$point points 1; as Complex<f64> }[[0]]
    };
}

#[test]
fn the_papers_example_3() {
    let (a, b, g) = (Z::new(0.3, -1.0), 0.5, |z: Z| z * z + 1.0);
    let grid = mcr_grid! { f(x, y) = sin(x)*exp(y) + g(2*x); x in a..a + 9*I step I; y in b..=b + 300*I step I; as Complex<f64>; };
    assert_eq!((grid.shape(), grid.axis(1).point(300)), ([9, 301], Z::new(0.5, 300.0)));
    for (i, j) in (0..9).flat_map(|i| (0..301).map(move |j| (i, j))) {
        let (x, y) = (a + Z::I * i as f64, b + Z::I * j as f64);
        assert_close(grid[[i, j]], x.sin() * y.exp() + g(2.0 * x));
    }
}

#[test]
fn a_step_must_lead_to_the_end() {
    let error = mcr_kernel! { f(z) = z; z in 0..1 + I step I/4; as Complex<f64>; }.unwrap_err();
    assert_eq!(error.to_string(), "axis `z` has a step that does not lead to its end");
    assert_eq!(mcr_grid! { f(z) = z; z in 0..=0.3 + 0.6*I step 0.1 + 0.2*I; as Complex<f64>; }.len(), 4);
}

#[test]
fn principal_values() {
    assert_eq!(
        [at!(4 => sqrt(-z)), at!(1 => ln(-z)), at!(-2 => z^3), at!(0 => z^0)],
        [2.0 * Z::I, PI * Z::I, Z::from(-8.0), Z::ONE]
    );
    assert_close(at!(I => z^z), Z::from((-PI / 2.0).exp()));
    assert_close(at!(900*I => tan(z)), Z::I);
    assert_close(at!(1e200 + 1e200*I => 1/z), Z::new(5e-201, -5e-201));
    assert_close(at!(1e308 + 1e308*I => z/(2 + 2*I)) / 5e307, Z::ONE);
    for point in [Z::new(1.0, 21.0), Z::new(1.0, -21.0)] {
        assert_close(at!(point => sec(z)*cos(z) + csc(z)*sin(z)), Z::from(2.0));
    }
    assert_eq!(
        [at!(1000*I => sec(z)), at!(710 => exp(z)), at!(I => z.arg())],
        [0.0, f64::INFINITY, PI / 2.0].map(Z::from)
    );
    assert!(at!(I => floor(z)).is_nan() && at!(I => if z < 1 { 1 } else { 2 }).is_nan());
    assert_eq!(at!(3 + 4*I => if abs(z) < 6 { floor(abs(z)/2) } else { 0 }), Z::from(2.0));
}

#[test]
fn inverse_functions_undo_theirs_and_keep_small_arguments() {
    for point in [Z::new(0.3, 0.4), Z::new(0.7, -1.1), Z::new(1.2, 0.9)] {
        for back in [
            at!(point => asin(sin(z))),
            at!(point => acos(cos(z))),
            at!(point => atan(tan(z))),
            at!(point => asinh(sinh(z))),
            at!(point => acosh(cosh(z))),
            at!(point => atanh(tanh(z))),
            at!(point => ln1p(expm1(z))),
        ] {
            assert_close(back, point);
        }
    }
    let point = Z::new(3e-20, -4e-20);
    for same in [
        at!(point => asin(z)),
        at!(point => atan(z)),
        at!(point => asinh(z)),
        at!(point => atanh(z)),
        at!(point => expm1(z)),
        at!(point => ln1p(z)),
    ] {
        assert_close(same, point);
    }
}

#[test]
fn the_types_of_the_parameters_choose_the_plan() {
    macro_rules! check {
        ($k:expr, $end:expr) => {{
            let (k, end, is_on, n) = ($k, &$end, true, 120);
            let kernel = mcr::mcr_kernel! {
                f(x, y) = if is_on { exp(I*k*(x + 2*y))/(x + 3*I) } else { 0 };
                x in 0..=end points n; y in -1..1 points 150; as Complex<f64>;
            };
            let kernel = kernel.unwrap();
            assert!(kernel.report().variant.is_some());
            let grid = kernel.to_grid();
            for (at, value) in grid.as_slice().iter().enumerate() {
                let (x, y, i) =
                    (grid.axis(0).point(at / 150), grid.axis(1).point(at % 150), Complex::<f64>::I);
                assert!((value / ((i * k * (x + 2.0 * y)).exp() / (x + 3.0 * i)) - 1.0).norm() < 1e-14);
            }
        }};
    }
    check!(2.5, 2);
    check!(Complex::new(2.5, 0.5), 2.0);
    check!(2.5, Complex::new(1.0, 1.0));
}

#[test]
fn a_real_result_is_stored_as_real() {
    let power = mcr_grid! { f(w) = abs(1 + exp(I*w))^2; w in 0..=pi points 3; as Complex<f64>; into f64; };
    assert!(
        power.as_slice().iter().zip([4.0, 2.0, 0.0]).all(|(found, wanted)| (found - wanted).abs() < 1e-15)
    );
    assert_eq!(power.axis(0).point(2), std::f64::consts::PI);
    let pixels = mcr_grid! { use re, im; f(x) = [re((x + I)^2), im((x + I)^2)]; x in 2..=3 step 1; as Complex<f64>; into u8; };
    assert_eq!(pixels.as_slice(), [[3, 4], [8, 6]]);
}
