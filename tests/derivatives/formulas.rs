//! `diff` in the formula language.

use mcr::{BigRational, Complex, mcr_explain, mcr_grid};

use crate::{assert_near, difference};

#[test]
fn a_surface_with_its_normals_runs_on_chains() {
    let a = 1.5f64;
    macro_rules! surface {
        ($macro:ident) => {
            $macro! {
                let z = a*exp(-x^2/2)*sin(x*y);
                f(x, y) = [z, -diff(z, x), -diff(z, y), 1];
                x in -2..=2 points 101;
                y in -2..=2 points 101;
            }
        };
    }
    let grid = surface!(mcr_grid);
    for (i, j) in (0..101).flat_map(|i| (0..101).map(move |j| (i, j))) {
        let (x, y) = (grid.axis(0).point(i), grid.axis(1).point(j));
        let (bell, (sine, cosine)) = (a * (-x * x / 2.0).exp(), (x * y).sin_cos());
        assert_near(
            &grid[[i, j]],
            &[bell * sine, bell * (x * sine - y * cosine), -bell * x * cosine, 1.0],
            1e-13,
        );
    }
    let text = surface!(mcr_explain);
    assert!(text.contains("{sin,[") && text.contains("{cos,[") && text.contains(",*,"), "{text}");
}

#[test]
fn every_function_has_its_derivative() {
    macro_rules! check_each {
        ($($formula:expr),*) => {$({
            let at = |x0: f64| mcr_grid! { f(x) = [$formula, diff($formula, x), diff(diff($formula, x), x)]; x in x0..=x0 points 1; }[[0]];
            let found = at(0.4);
            assert_near(&found[1..], &[0, 1].map(|order| difference(|by| at(0.4 + by)[order])), 1e-9);
        })*};
    }
    check_each!(
        sin(x) * cos(x) + tan(x) * cot(2 * x) + sec(x) / csc(2 * x) + sinh(x) * cosh(x) + tanh(x),
        asin(x) * acos(x)
            + atan(x) * asinh(x)
            + acosh(x + 1) * atanh(x)
            + atan2(x, 1 - x)
            + hypot(x, 2 * x + 1),
        exp(x) * exp2(x) + expm1(x) * ln(x) + log2(x) * log10(x) + ln1p(x) * erf(x) + x.powf(x) + x.powi(-2),
        sqrt(x) * cbrt(-x)
            + root(-x, 5)
            + root(x + 1, x + 2)
            + abs(-x) * sign(x)
            + min(x, x * x) * max(x, 1 - x)
            + x * floor(x + 1)
            + ceil(x)
    );
}

#[test]
fn it_nests_to_any_order() {
    macro_rules! nested {
        ([] $($formula:tt)*) => { mcr_grid! { f(x) = $($formula)*; x in 0..=1 points 3; }.into_vec() };
        ([$first:tt $($rest:tt)*] $($formula:tt)*) => { nested!([$($rest)*] diff($($formula)*, x)) };
    }
    // The tenth Hermite polynomial at 0, 1/2 and 1.
    assert_near(
        &nested!([1 2 3 4 5 6 7 8 9 10] exp(-x^2)),
        &[-30240.0, 22591.0 * (-0.25f64).exp(), 8224.0 * (-1f64).exp()],
        1e-13,
    );
    assert_near(
        &nested!([1 2 3 4 5 6 7 8 9 10 11 12] exp(x)*sin(x)),
        &[0.0, 0.5, 1.0].map(|x: f64| -64.0 * x.exp() * x.sin()),
        1e-13,
    );
    assert_near(&nested!([1 2 3 4 5 6 7 8] 1/(1 + x^2))[..1], &[40320.0], 1e-13);
}

#[test]
fn by_a_rust_variable_and_of_a_vector() {
    let (k, tail) = (3.0, 800.0);
    assert_eq!(
        mcr_grid! { f(x) = diff([k*x^2, k^2, 1], k); x in 2..3 step 1; }.into_vec(),
        [[4.0, 6.0, 0.0]]
    );
    assert_eq!(mcr_grid! { f(x) = diff(diff(tanh(x*tail), x), x); x in 1..2 step 1; }.into_vec(), [0.0]);
    assert_eq!(mcr_grid! { f(x) = diff(sqrt(max(x, 0)), x); x in -4..=4 step 8; }.into_vec(), [0.0, 0.25]);
    let logarithm = mcr_grid! { f(x) = diff(ln(x), x); x in -4..=4 step 8; }.into_vec();
    assert!(logarithm[0].is_nan() && logarithm[1] == 0.25);
}

#[test]
fn in_other_number_types() {
    assert_eq!(
        mcr_grid! { f(i) = diff(i^4/2 + abs(i), i); i in -2..=2 step 2; as i64; }.into_vec(),
        [-17, 1, 17]
    );
    assert_eq!(
        mcr_grid! { f(x) = diff(x/3 + 1/x, x); x in 2..3 step 1; as BigRational; }[[0]],
        BigRational::new(1.into(), 12.into())
    );
    assert!(mcr_grid! { f(x) = diff(ln(x), x); x in 3..4 step 1; as Interval; }[[0]].contains(1.0 / 3.0));
    let complex = |x0: f64| {
        let grid = mcr_grid! { let g = exp(I*x)*ln(-x) + asin(x) + acosh(-x) + x^x; f(x) = [g, diff(g, x)]; x in x0..=x0 points 1; as Complex<f64>; };
        grid[[0]]
    };
    let Complex { re, im } = complex(2.0)[1];
    assert_near(
        &[re, im],
        &[difference(|by| complex(2.0 + by)[0].re), difference(|by| complex(2.0 + by)[0].im)],
        1e-9,
    );
}
