//! Derivatives over boxes.

use mcr::{Differentiate, differentiate};

use crate::interval;

#[differentiate]
fn piecewise(x: f64) -> f64 {
    if x > 1.0 { 3.0 * x } else { -x * x }
}

#[test]
fn an_open_branch_encloses_both_sides() {
    let (value, [slope]) = piecewise::value_and_gradient(interval(0.5, 2.0));
    assert_eq!((value, slope), (interval(-4.0, 6.0), interval(-4.0, 3.0)));
    assert!(!value.is_continuous());
    assert_eq!(piecewise::hessian(interval(0.5, 2.0)), [[interval(-2.0, 0.0)]]);
    assert_eq!(
        piecewise::hessian_vector_product(interval(0.5, 2.0), [interval(1.0, 1.0)]),
        [interval(-2.0, 0.0)]
    );
    assert!(
        interval(-2.0, 0.0)
            .is_subset(&piecewise::new().factored_hessians_at(&[interval(0.5, 2.0)])[0].to_dense()[0])
    );
}

#[test]
fn a_decided_branch_takes_one_side() {
    let (value, [slope]) = piecewise::value_and_gradient(interval(1.5, 2.0));
    assert_eq!((value, slope), (interval(4.5, 6.0), interval(3.0, 3.0)));
    assert!(value.is_continuous() && slope.is_continuous());
}

#[test]
fn steps_and_infinities_are_enclosed() {
    #[differentiate]
    fn steps(x: f64) -> [f64; 5] {
        [x.round(), x % 2.0, x.signum(), f64::INFINITY.min(x), x * x]
    }
    let values = steps::value(interval(-0.25, 0.25));
    assert_eq!(
        values,
        [(0.0, 0.0), (-0.25, 0.25), (-1.0, 1.0), (-0.25, 0.25), (0.0, 0.0625)].map(|(a, b)| interval(a, b))
    );
    assert_eq!(values.map(|value| value.is_continuous()), [true, true, false, true, true]);
    let values = steps::value(interval(1.5, 2.5));
    assert!(interval(2.0, 3.0).is_subset(&values[0]) && interval(0.0, 2.0).is_subset(&values[1]));
    assert!(!values[0].is_continuous() && !values[1].is_continuous());
}
