//! The functions that a differentiated function gets.

use mcr::attr::derive;
use mcr::{Differentiate, differentiate};

use crate::{assert_near, check};

#[derive(Differentiate)]
fn rosenbrock(x: f64, y: f64) -> f64 {
    (1.0 - x).powi(2) + 100.0 * (y - x * x).powi(2)
}

#[test]
fn each_function_has_its_shape() {
    assert_eq!((rosenbrock(1.0, 2.0), rosenbrock::value(1.0, 2.0)), (100.0, 100.0));
    assert_eq!(rosenbrock::gradient(1.0, 2.0), [-400.0, 200.0]);
    assert_eq!(rosenbrock::value_and_gradient(1f32, 2.0), (100.0, [-400.0, 200.0]));
    assert_eq!(rosenbrock::jacobian(1.0, 2.0), [[-400.0, 200.0]]);
    assert_eq!(rosenbrock::hessian(1.0, 2.0), [[402.0, -400.0], [-400.0, 200.0]]);
    assert_eq!(rosenbrock::jacobian_vector_product(1.0, 2.0, [1.0, 3.0]), 200.0);
    assert_eq!(rosenbrock::hessian_vector_product(1.0, 2.0, [1.0, 3.0]), [-798.0, 200.0]);
}

#[test]
fn other_derives_are_passed_on() {
    #[derive(Clone, Debug, Default, PartialEq)]
    enum Mode {
        #[default]
        Plain,
    }
    assert_eq!(Mode::default().clone(), Mode::Plain);
}

#[test]
fn sparsity_is_exposed() {
    #[differentiate]
    fn sparse(v: [f64; 4], data: &[f64]) -> f64 {
        let steps = if v[3] > 0.0 { v[3].floor() } else { 1.0 };
        v[0] * v[1] + data.iter().map(|d| (d * v[2]).sin() + v[0].abs()).sum::<f64>() * steps
    }
    const PATTERN: [[bool; 4]; 4] = sparse::hessian_sparsity();
    assert_eq!(sparse::jacobian_sparsity(), [[true, true, true, false]]);
    assert_eq!(PATTERN.map(|row| row.map(u8::from)), [[0, 1, 0, 0], [1, 0, 0, 0], [0, 0, 1, 0], [0; 4]]);

    #[differentiate]
    fn apart(x: f64, y: f64) -> [f64; 2] {
        [x.sqrt(), 3.0 * y]
    }
    assert_eq!(apart::jacobian_sparsity(), [[true, false], [false, true]]);
    assert_eq!(apart::jacobian(0.0, 1.0), [[f64::INFINITY, 0.0], [0.0, 3.0]]);
    assert_eq!(apart::jacobian_vector_product(0.0, 1.0, [0.0, 2.0]), [0.0, 6.0]);
}

#[test]
fn the_factored_hessian_has_one_product_for_each_coupling() {
    let [hessian] = &rosenbrock::new().factored_hessians_at(&[2.0, 3.0])[..] else { panic!() };
    // (1 − x)² and x² are in one variable. The square of y − x² is the one product.
    assert_eq!(hessian.diagonal, [2.0 + 400.0, 0.0]);
    let [product] = &hessian.products[..] else { panic!() };
    assert_eq!((product.weight, &product.u, &product.v), (100.0, &vec![(0, -4.0), (1, 1.0)], &product.u));
    assert_eq!(hessian.to_dense(), rosenbrock::hessian(2.0, 3.0).as_flattened());
}

#[test]
fn derivatives_too_large_to_write_out_come_from_directions() {
    #[differentiate]
    fn dense(v: &[f64; 90]) -> f64 {
        v.iter().enumerate().map(|(i, x)| (x * i as f64 / 90.0).sin()).sum::<f64>().powi(2)
    }
    let v: [f64; 90] = std::array::from_fn(|i| 1.0 / (1 + i) as f64);
    let rate = |i: usize| i as f64 / 90.0;
    let (sum, slope) = (dense(&v).sqrt(), |i: usize| rate(i) * (rate(i) * v[i]).cos());
    let own = |i: usize| -sum * rate(i).powi(2) * (rate(i) * v[i]).sin();
    let expected: [[f64; 90]; 90] = std::array::from_fn(|i| {
        std::array::from_fn(|j| 2.0 * (slope(i) * slope(j) + if i == j { own(i) } else { 0.0 }))
    });
    assert_near(dense::hessian(&v).as_flattened(), expected.as_flattened(), 1e-14);

    #[differentiate]
    fn running(v: [f64; 4]) -> [f64; 120] {
        let (mut out, mut state) = ([0.0; 120], 0.5);
        for (i, entry) in out.iter_mut().enumerate() {
            state = 0.9 * state + (0.1 * state * v[i % 2]).sin();
            *entry = if i % 2 == 0 { state * v[2] } else { state + v[3] };
        }
        out
    }
    check(&running::new(), running, [0.3, 0.8, -1.1, 0.2]);
}

#[test]
#[should_panic(expected = "the function has 2 variables, and the point has 3 numbers")]
fn a_point_of_the_wrong_size_is_refused() {
    rosenbrock::new().values_at(&[1.0; 3]);
}

#[test]
#[cfg(feature = "mpfr")]
fn constants_take_the_widest_precision() {
    use mcr::{BigFloat, Scalar};

    #[differentiate]
    fn third(x: f64, y: f64) -> f64 {
        x + (1.0 / 3.0) * y.log10()
    }
    let [_, slope] = third::gradient(BigFloat::new(1, 24), BigFloat::new(1, 300));
    assert!((slope * 3 * BigFloat::new(10, 300).ln() - 1).abs().approximate() < 1e-88);
}

#[test]
#[cfg(feature = "argmin")]
fn argmin_takes_a_differentiated_function() {
    use argmin::core::{CostFunction, Executor, Jacobian, State};
    use argmin::solver::trustregion::{Steihaug, TrustRegion};

    let problem = mcr::ArgminProblem(rosenbrock::new());
    let executor = Executor::new(problem, TrustRegion::new(Steihaug::new()));
    let result = executor
        .configure(|state| state.param(vec![-1.2, 1.0]).max_iters(100).target_cost(1e-24))
        .run()
        .unwrap();
    assert_near(result.state().get_best_param().unwrap(), &[1.0, 1.0], 1e-8);
    assert_eq!(problem.jacobian(&vec![1.0, 2.0]).unwrap(), [[-400.0, 200.0]]);
    assert!(problem.cost(&vec![1.0]).unwrap_err().to_string().contains("2 variables"));
}
