//! Kinks that switch on one quantity take the same side of it.

use mcr::{Differentiate, differentiate, mcr_grid};

macro_rules! assert_slope {
    ($at:expr => $slope:expr, |$x:ident| $body:expr) => {{
        #[differentiate]
        fn f($x: f64) -> f64 {
            $body
        }
        assert_eq!((f::gradient($at)[0], f::jacobian_vector_product($at, [1.0])), ($slope, $slope));
    }};
}

#[test]
fn a_smooth_function_gets_its_true_slope() {
    assert_slope!(0.0 => 0.5, |x| 0f64.max(x) + (-x.abs()).exp().ln_1p());
    assert_slope!(0.0 => 0.5, |x| x.max(0.0) + (-x.abs()).exp().ln_1p());
    assert_slope!(0.0 => 0.5, |x| x.min(0.0) - (-x.abs()).exp().ln_1p());
    assert_slope!(0.0 => 1.0, |x| x.max(0.0) + x.min(0.0));
    assert_slope!(0.0 => 1.0, |x| x.max(0.0) - (-x).max(0.0));
    assert_slope!(0.0 => 1.0, |x| x.max(0.0) + (x.min(0.0).exp() - 1.0));
    assert_slope!(2.0 => 1.0, |x| x.max(2.0) + x.min(2.0));
    assert_slope!(2.0 => 0.0, |x| (3.0 * x - 6.0).abs() - 3.0 * (2.0 - x).abs());
    assert_slope!(0.0 => 1.0, |x| x.signum() * x.abs());
    assert_slope!(0.0 => 1.0, |x| if x > 0.0 { x.abs() } else { -x.abs() });
    assert_slope!(0.0 => 1.0, |x| x.max(0.0) + (x.exp() - 1.0).min(0.0));
    assert_slope!(3.0 => 0.1, |x| (0.1 * (x - 3.0)).max(0.0) - 0.1 * (3.0 - x).max(0.0));
    assert_slope!(49.0 => 1.0 / 49.0, |x| (x / 49.0 - 1.0).max(0.0) - (49.0 - x).max(0.0) / 49.0);
    for zero in [0.0, -0.0] {
        assert_slope!(zero => 1.0, |x| x.abs().tanh().copysign(x));
        assert_slope!(zero => -1.0, |x| (-x).signum() * x.abs());
    }
    // Huber's loss
    for at in [1.0, -1.0] {
        assert_slope!(at => at, |x| 0.5 * x.abs().min(1.0).powi(2) + (x.abs() - 1.0).max(0.0));
        assert_slope!(at => at, |x| 0.5 * x.clamp(-1.0, 1.0).powi(2) + (x.abs() - 1.0).max(0.0));
    }

    #[differentiate]
    fn log_sum(a: f64, b: f64) -> f64 {
        a.max(b) + (-(b - a).abs()).exp().ln_1p()
    }
    assert_eq!(log_sum::gradient(1.0, 1.0), [0.5, 0.5]);
    assert_eq!(log_sum::hessian(1.0, 1.0), [[0.25, -0.25], [-0.25, 0.25]]);
    assert_eq!(log_sum::new().factored_hessians_at(&[1.0, 1.0])[0].to_dense(), [0.25, -0.25, -0.25, 0.25]);

    #[differentiate]
    fn loss(w: f64, data: &[f64]) -> f64 {
        data.iter().map(|x| 0f64.max(w * x) + (-(w * x).abs()).exp().ln_1p()).sum()
    }
    assert_eq!(loss::gradient(0.0, &[1.0, -4.0]), [-1.5]);
}

#[test]
fn a_lone_kink_keeps_its_own_rule() {
    assert_slope!(0.0 => 0.0, |x| 0f64.max(x));
    assert_slope!(0.0 => 1.0, |x| x.max(0.0));
    assert_slope!(0.0 => -1.0, |x| (-x).abs());
    assert_slope!(1.0 => 1.0, |x| x.clamp(0.0, 1.0));
    assert_slope!(0.0 => 1.0, |x| if x.is_finite() { x.clamp(-1.0, 1.0).min(0.0) } else { 0.0 });
    assert_slope!(0.0 => 1.0, |x| 0f64.max(x) + (x + 1.0).abs());
}

#[test]
fn a_distance_field_has_its_normal_on_a_face() {
    #[differentiate]
    fn cuboid(p: [f64; 3]) -> f64 {
        let q = p.map(|x| x.abs() - 0.5);
        q.iter().map(|q| q.max(0.0).powi(2)).sum::<f64>().sqrt() + q[0].max(q[1]).max(q[2]).min(0.0)
    }
    for (axis, side) in (0..3).flat_map(|axis| [(axis, 1.0), (axis, -1.0)]) {
        let along = |on: f64, off: f64| std::array::from_fn(|own| if own == axis { on } else { off });
        assert_eq!(cuboid::gradient(along(0.5 * side, 0.1)), along(side, 0.0));
    }
    let slopes = mcr_grid! {
        let a = abs(x) - 0.5; let b = abs(y) - 0.5;
        f(x, y) = diff(sqrt(max(a, 0)^2 + max(b, 0)^2) + min(max(a, b), 0), x);
        x in -0.75..=0.75 step 0.25; y in 0..=0 step 1;
    };
    assert_eq!([0, 1, 2, 4, 5, 6].map(|row| slopes[[row, 0]]), [-1.0, -1.0, -1.0, 1.0, 1.0, 1.0]);
}
