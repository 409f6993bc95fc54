//! Calls of one differentiated function from another.

use mcr::differentiate;

use crate::{check, check_body};

mod geometry {
    const SOFTENING: f64 = 0.1;

    #[mcr::differentiate]
    pub fn cross(a: &[f64; 3], b: [f64; 3]) -> [f64; 3] {
        [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
    }

    #[mcr::differentiate]
    pub fn length(v: [f64; 3]) -> f64 {
        (v.iter().map(|x| x * x).sum::<f64>() + SOFTENING).sqrt()
    }

    #[mcr::differentiate]
    pub fn polar(x: f64, y: f64) -> (f64, f64) {
        (x.hypot(y), y.atan2(x))
    }
}

use geometry::{cross, polar};

#[differentiate]
fn model(#[constant] x: f64, height: f64, rate: f64) -> f64 {
    height * (rate * x).exp()
}

const POINTS: [[f64; 2]; 2] = [[0.3, 0.7], [1.4, -0.6]];

#[test]
fn scalars_arrays_and_tuples() {
    check_body!(POINTS, |x, y| {
        model(0.5, x, y) * model(2.0, 1.5, x * y) + model(1.0, x, x) + model(1.0, 2.0, 3.0)
    });
    check_body!(POINTS, |x, y| {
        let normal: [f64; 3] = cross(&[x, y, 1.0], [0.5, 1.0, 2.0]);
        let [a, _, c] = cross(&normal, [y, y, x]);
        let (radius, angle) = polar(a, c);
        geometry::length(normal) * radius
            + angle * polar(x, 2.0).1
            + cross(&normal, [x; 3]).iter().map(|r| r * r).sum::<f64>()
    });

    #[differentiate]
    fn either(v: [f64; 3]) -> [f64; 3] {
        if v[0] > 0.0 { cross(&v, [v[2], 1.0, v[0]]) } else { cross(&[1.0, 2.0, 3.0], v) }
    }
    check(&either::new(), either, [0.5, 0.2, -0.3]);
    check(&either::new(), either, [-0.5, 0.2, -0.3]);
}

#[test]
fn calls_in_loops_and_of_themselves() {
    #[differentiate]
    fn misfit(p: [f64; 2], data: &[(f64, f64)]) -> f64 {
        data.iter().map(|&(x, y)| (model(x, p[0], p[1]) - y).powi(2)).sum()
    }
    #[differentiate]
    fn penalised(a: f64, b: f64, data: &[(f64, f64)]) -> f64 {
        misfit([a * b, b], data) + a * a
    }
    let data = [(0.1, 1.0), (0.7, 2.0), (1.1, 0.3)];
    check(&penalised::new(&data), |[a, b]| [penalised(a, b, &data)], [0.4, 0.9]);

    #[differentiate]
    fn chebyshev(n: u32, x: f64) -> f64 {
        if n < 2 { x.powi(n as i32) } else { 2.0 * x * chebyshev(n - 1, x) - chebyshev(n - 2, x) }
    }
    assert_eq!((chebyshev::gradient(5, 1.0), chebyshev::hessian(5, 1.0)), ([25.0], [[200.0]]));
}

mod shadowing {
    use super::geometry::*;

    fn length(v: [f64; 3]) -> f64 {
        v[0]
    }

    #[mcr::differentiate]
    pub fn caller(x: f64) -> f64 {
        length([x; 3])
    }
}

#[test]
#[should_panic(expected = "::length` has no derivative; it shadows")]
fn a_plain_function_does_not_borrow_the_derivative_of_one_that_it_shadows() {
    let _ = shadowing::caller::gradient(1.0);
}
