//! Inputs that other tools get wrong, each by every route to a derivative.

use mcr::{Differentiate, differentiate};

/// The first and second derivative of `|x| body`. Both modes must agree on them.
macro_rules! derivatives {
    ($at:expr, |$x:ident| $body:expr) => {{
        #[differentiate]
        fn body($x: f64) -> f64 {
            $body
        }
        let written: [f64; 2] = [body::gradient($at)[0], body::hessian($at)[0][0]];
        let along = [body::jacobian_vector_product($at, [1.0]), body::hessian_vector_product($at, [1.0])[0]];
        let agrees = |a: f64, b: f64| {
            a == b
                || (a.is_nan() && b.is_nan())
                || (a / b - 1.0).abs() < 1e-12
                || (a - b).abs() < 1e-15 * written[0].abs().max(body($at).abs().min(1.0))
        };
        assert!(agrees(written[0], along[0]) && agrees(written[1], along[1]), "{written:?} is not {along:?}");
        written
    }};
}

#[track_caller]
fn assert_relative(found: f64, expected: f64) {
    assert!((found / expected - 1.0).abs() < 1e-14, "{found:e} is not {expected:e}");
}

#[test]
fn no_rule_overflows_or_cancels() {
    assert_eq!(derivatives!(800.0, |x| x.tanh()), [0.0, 0.0]);
    assert_eq!(derivatives!(-800.0, |x| x.tanh()), [0.0, 0.0]);
    assert_relative(derivatives!(30.0, |x| x.tanh())[0], 4.0 * (-60f64).exp());
    assert_relative(derivatives!(1e-9, |x| x.tanh())[1], -2e-9);
    assert_relative(derivatives!(1e200, |x| x.asinh())[0], 1e-200);
    assert_relative(derivatives!(1e200, |x| x.acosh())[0], 1e-200);
    assert_eq!(derivatives!(1e200, |x| x.atan()), [0.0, 0.0]);
    assert_relative(derivatives!(1e200, |x| x.atan2(1e200))[0], 5e-201);
    assert_relative(derivatives!(1e-200, |x| x.atan2(1e-200))[0], 5e199);
    assert_relative(derivatives!(3e200, |x| x.hypot(4e200))[0], 0.6);
    assert_relative(derivatives!(1e200, |x| 1e200 / x)[0], -1e-200);
    assert_relative(derivatives!(-50.0, |x| x.exp_m1())[0], (-50f64).exp());
    assert_relative(
        derivatives!(1.0 - 2f64.powi(-40), |x| x.atanh())[0],
        2f64.powi(39) / (1.0 - 2f64.powi(-41)),
    );
    assert_relative(derivatives!(1e-200, |x| x.powf(2.5))[0], 2.5e-300);
}

#[test]
fn powers_at_and_below_zero() {
    assert_eq!(derivatives!(0.0, |x| x.powf(2.0)), [0.0, 2.0]);
    assert_eq!(derivatives!(-2.0, |x| x.powf(2.0)), [-4.0, 2.0]);
    assert_eq!(derivatives!(0.0, |x| x.powf(1.875)), [0.0, f64::INFINITY]);
    assert_eq!(derivatives!(0.0, |x| x.powi(0) + x.powi(1)), [1.0, 0.0]);

    #[differentiate]
    fn power(a: f64, b: f64) -> f64 {
        a.powf(b)
    }
    assert_eq!(power::gradient(0.0, 1.0), [1.0, 0.0]);
    assert_eq!(power::hessian(0.0, 2.0), [[2.0, 0.0], [0.0, 0.0]]);
    assert_eq!(power::hessian(2.0, 0.0)[0], [0.0, 0.5]);
    assert_eq!(power::jacobian_vector_product(-2.0, 3.0, [1.0, 0.0]), 12.0);

    #[differentiate]
    fn whole_power(x: f64, n: i32) -> f64 {
        x.powi(n)
    }
    for (n, slope, curvature) in [(0, 0.0, 0.0), (1, 1.0, 0.0), (2, 0.0, 2.0), (3, 0.0, 0.0)] {
        assert_eq!((whole_power::gradient(0.0, n), whole_power::hessian(0.0, n)), ([slope], [[curvature]]));
    }
    assert_eq!(whole_power::gradient(-2.0, 3), [12.0]);
}

#[test]
fn a_branch_not_taken_gives_no_nan() {
    assert_eq!(derivatives!(-3.0, |x| if x > 0.0 { x.sqrt() } else { 0.0 }), [0.0, 0.0]);
    assert_eq!(derivatives!(-3.0, |x| x.max(0.0).sqrt()), [0.0, 0.0]);
    assert_eq!(derivatives!(0.0, |x| x.sqrt().max(1.0)), [0.0, 0.0]);
    assert_eq!(derivatives!(-3.0, |x| x.min(x.sqrt())), [1.0, 0.0]);
    assert_eq!(derivatives!(-3.0, |x| x.sqrt().max(x)), [1.0, 0.0]);

    #[differentiate]
    fn shared(x: f64, #[constant] weights: &[f64]) -> f64 {
        let root = x.sqrt();
        let mut sum = if x > 1.0 { root } else { x } + if x > 2.0 { root * root } else { 0.0 };
        for weight in weights {
            if x > 0.0 {
                sum += weight * root;
            }
        }
        sum
    }
    assert_eq!(shared::value_and_gradient(-3.0, &[1.0, 2.0]), (-3.0, [1.0]));
    assert_eq!(shared::hessian(-3.0, &[1.0, 2.0]), [[0.0]]);
    assert_eq!(shared::new(&[1.0]).factored_hessians_at(&[-3.0])[0].to_dense(), [0.0]);
}

#[test]
fn a_derivative_is_nan_where_its_function_is() {
    let all = [
        derivatives!(-2.0, |x| x.ln()),
        derivatives!(-2.0, |x| x.ln_1p()),
        derivatives!(-2.0, |x| x.log10()),
        derivatives!(2.0, |x| x.atanh()),
        derivatives!(-2.0, |x| x.acosh()),
    ];
    assert!(all.as_flattened().iter().all(|derivative| derivative.is_nan()), "{all:?}");
}

#[test]
fn zero_is_an_input_like_any_other() {
    #[differentiate]
    fn angle(y: f64, x: f64) -> f64 {
        y.atan2(x)
    }
    assert_eq!(angle::gradient(0.0, 1.0), [1.0, 0.0]);

    #[differentiate]
    fn form(x: f64, y: f64) -> f64 {
        x * x + 5.0 * x * y + 4.0 * y * y
    }
    assert_eq!(form::hessian(0.0, 0.0), [[2.0, 5.0], [5.0, 8.0]]);
}

#[test]
fn a_copy_is_its_own_variable() {
    #[differentiate]
    fn piecewise(a: f64) -> f64 {
        let mut b = a;
        if b > 0.0 {
            b = a * a
        } else {
            b = a * a * a
        };
        b
    }
    assert_eq!([piecewise::gradient(-1.0), piecewise::gradient(2.0)], [[3.0], [4.0]]);
}

#[test]
fn no_rewrite_changes_a_value() {
    assert_eq!(derivatives!(-2.0, |x| (x * x).sqrt())[0], -1.0);
    assert_eq!(derivatives!(-2.0, |x| (x * x).ln())[0], -1.0);
}

#[test]
fn a_kink_takes_one_piece() {
    assert_eq!(derivatives!(0.0, |x| x.abs()), [1.0, 0.0]);
    assert_eq!(derivatives!(0.0, |x| x.abs() * x.abs()), [0.0, 2.0]);
    assert_eq!(derivatives!(1.0, |x| (2.0 * x).min(x + 1.0)), [2.0, 0.0]);
    assert_eq!(derivatives!(1.0, |x| 10.0 * x.max(1.0)), [10.0, 0.0]);
    // Both switch on x − 1. The slope is 2 to the left and 11 to the right.
    assert_eq!(derivatives!(1.0, |x| (2.0 * x).min(x + 1.0) + 10.0 * x.max(1.0)), [2.0, 0.0]);
    assert_eq!(derivatives!(1.0, |x| x.clamp(0.0, 1.0) + x.floor()), [1.0, 0.0]);
}

#[test]
fn a_reciprocal_is_not_squared_before_it_meets_what_cancels_it() {
    for x in [372.0, 400.0, 700.0] {
        for (found, slope) in [
            (derivatives!(x, |x| (1.0 + x.exp()).ln()), 1.0),
            (derivatives!(x, |x| x.exp().ln_1p()), 1.0),
            (derivatives!(x, |x| x.cosh().ln()), 1.0),
            (derivatives!(x, |x| (1.0 + x.exp()).ln() + (2.0 + x.exp()).ln()), 2.0),
            (derivatives!(x, |x| (if x > 0.0 { x.exp() + 1.0 } else { x.exp() }).ln()), 1.0),
            (derivatives!(x, |x| (1.0 + x.exp()).log2()), std::f64::consts::LOG2_E),
            (derivatives!(x, |x| (1.0 / (1.0 + x.exp())).ln()), -1.0),
            (derivatives!(x, |x| (1.0 + x.exp()).powi(-1).ln()), -1.0),
            (derivatives!(x, |x| x.exp() / (1.0 + x.exp())), 0.0),
            (derivatives!(x, |x| (x.exp() + (x - 1.0).exp()).ln()), 1.0),
        ] {
            crate::assert_near(&found, &[slope, 0.0], 1e-14);
        }
        let grid = mcr::mcr_grid! { f(t) = diff(diff(ln(1 + exp(t)), t), t); t in x..=x points 1; };
        crate::assert_near(grid.as_slice(), &[0.0], 1e-14);
    }
    assert_relative(derivatives!(1e100, |x| (x * x).ln())[1], -2e-200);
    crate::assert_near(&derivatives!(20.0, |x| (-x * x).exp().ln()), &[-40.0, -2.0], 1e-13);

    #[differentiate]
    fn cross_entropy(x: f64, y: f64) -> f64 {
        -(x.exp() / (x.exp() + y.exp())).ln()
    }
    crate::assert_near(
        cross_entropy::hessian(400.0, 400.0).as_flattened(),
        &[0.25, -0.25, -0.25, 0.25],
        1e-14,
    );

    #[differentiate]
    fn softplus(x: f32) -> f32 {
        (1.0 + x.exp()).ln()
    }
    assert!(softplus::hessian(55f32)[0][0].abs() < 1e-6);
}
