//! The answers of an LU factorisation, at points where one of its pivots is tiny or zero.

use std::f64::consts::PI;

use mcr::Interval;
use mcr::formula::{Elimination, Matrix, Scope};

use crate::table;

#[track_caller]
fn assert_near(found: &[f64], expected: &[f64]) {
    let largest = expected.iter().fold(0.0, |largest: f64, entry| largest.max(entry.abs()));
    assert!(
        found.len() == expected.len()
            && found.iter().zip(expected).all(|(a, b)| (a - b).abs() <= 1e-13 * largest),
        "{found:?} is not {expected:?}"
    );
}

fn solution(matrix: &str, right: &str) -> Matrix {
    let scope = Scope::infer([matrix, right]).unwrap();
    scope.parse_matrix(matrix).unwrap().lu().unwrap().solve(&scope.parse_matrix(right).unwrap()).unwrap()
}

#[test]
fn a_pivot_that_is_nowhere_zero_comes_first() {
    for safe in ["2 + x^2", "exp(x)", "3 + sin(x)*cos(2*x)"] {
        let matrix: Matrix = format!("[[x, 2], [{safe}, x]]").parse().unwrap();
        assert_eq!(matrix.lu().unwrap().pivots()[0].to_string(), safe);
    }
}

#[test]
fn a_well_conditioned_system_evaluates_accurately() {
    for x in [0.0, 1e-17] {
        assert_near(&solution("[[2 + x^2, x], [x, 2]]", "[1, 1]").evaluate(&[x]).unwrap(), &[0.5, 0.5]);
        assert_near(
            &solution("[[x, 1], [x + 1, x], [2*x + 1, x + 1]]", "[1, 2, 3]").evaluate(&[x]).unwrap(),
            &[2.0, 1.0],
        );
    }
    let arm = solution("[[a + 2*b*cos(q), d + b*cos(q)], [d + b*cos(q), d]]", "[1, 1]");
    let point = [3.0, 1.0, 0.5, 2.0 * PI / 3.0];
    assert_near(&arm.evaluate(&point).unwrap(), &[0.5, 2.0]);
    assert!((arm.evaluate(&point.map(|x| x as f32)).unwrap()[0] - 0.5).abs() < 1e-6);
    let enclosed = arm.evaluate(&point.map(Interval::from)).unwrap()[0];
    assert!(enclosed.width() < 1e-13 && (enclosed.midpoint() - 0.5).abs() < 1e-13, "{enclosed}");
    #[cfg(feature = "mpfr")]
    {
        let exact =
            solution("[[a, b], [c, d]]", "[1, 2]").evaluate(&[0, 1, 1, 0].map(mcr::Real::from)).unwrap();
        assert!(exact[0] == 2 && exact[1] == 1);
    }
}

#[test]
fn so_does_what_is_made_of_its_answers() {
    let matrix: Matrix = "[[a, b], [c, d]]".parse().unwrap();
    let (lu, right) = (matrix.lu().unwrap(), matrix.scope().parse_matrix("[1, 2]").unwrap());
    let (inverse, solved) = (lu.inverse().unwrap(), lu.solve(&right).unwrap());
    for point in [[0.0, 1.0, 1.0, 0.0], [1e-20, 1.0, 1.0, 1e-20]] {
        let value = |matrix: Matrix| matrix.evaluate(&point).unwrap();
        assert_near(&value(lu.determinant().unwrap().into()), &[-1.0]);
        assert_near(&value(inverse.transpose()), &[0.0, 1.0, 1.0, 0.0]);
        assert_near(&value(inverse.times(&right).unwrap().plus(&right).unwrap()), &[3.0, 3.0]);
        assert_near(&value(Matrix::from(3 * solved.entry(0, 0).abs() + solved.entry(1, 0))), &[7.0]);
        assert_near(&value(lu.solve(&solved).unwrap()), &[1.0, 2.0]);
    }
    let t: mcr::formula::Formula = "t".parse().unwrap();
    let along = solved.compose(&[t.clone(), &t + 1, &t + 1, t.clone()]).unwrap();
    assert_near(&along.evaluate(&[0.0]).unwrap(), &[2.0, 1.0]);
    assert_eq!(lu.determinant().unwrap().evaluate(&[0.0, 1.0, 0.0, 1.0]), Ok(0.0));
}

#[test]
fn random_orthogonal_matrices_with_tiny_entries_are_inverted() {
    let mut rng = fastrand::Rng::with_seed(5);
    for order in 2..7 {
        let matrix: Matrix =
            table(order, order, |row, column| format!("a{}", row * order + column)).parse().unwrap();
        let inverse = Elimination::new().lu(&matrix).unwrap().inverse().unwrap();
        for _ in 0..20 {
            let mut places = Vec::from_iter(0..order);
            rng.shuffle(&mut places);
            let is_one = |row: usize, column| f64::from(places[row] == column);
            let point = Vec::from_iter(
                (0..order * order)
                    .map(|at| is_one(at / order, at % order) + 1e-15 * f64::from(rng.i8(-1..2))),
            );
            let transposed = Vec::from_iter((0..order * order).map(|at| is_one(at % order, at / order)));
            assert_near(&inverse.evaluate(&point).unwrap(), &transposed);
        }
    }
}

/// Pivots that are only the largest of their columns would double the last column at each step.
#[test]
fn wilkinsons_matrix_does_not_grow() {
    let entry = |row, column| {
        String::from(if column == 59 || column == row {
            "x"
        } else if column < row {
            "-x"
        } else {
            "0"
        })
    };
    let right = table(60, 1, |row, _| format!("x*({})/7", 2 - row as i32 - i32::from(row == 59)));
    assert_near(&solution(&table(60, 60, entry), &right).evaluate(&[1.1]).unwrap(), &[1.0 / 7.0; 60]);
}

#[test]
fn the_formulas_serve_where_they_are_better() {
    assert_eq!(solution("[[x]]", "[2*x]").evaluate(&[3.0]), Ok(vec![2.0]));
    let nearly_singular = solution("[[1, 1], [1, 1 + 1/10^20]]", "[0, x]");
    assert_near(&nearly_singular.evaluate(&[1.0]).unwrap(), &[-1e20, 1e20]);
    let (zero, open) = (Interval::from(0.0), Interval::new(-1.0, 1.0).unwrap());
    let general = "[[a, b], [c, d]]".parse::<Matrix>().unwrap().lu().unwrap().determinant().unwrap();
    assert!(
        [-1.0, 1.0]
            .iter()
            .all(|&end| general.evaluate(&[zero, open, open, Interval::from(1.0)]).unwrap().contains(end))
    );
    let wide = [Interval::new(-9.0, 30.0).unwrap(); 2];
    let determinant = "[[x, 1], [1, y]]"
        .parse::<Matrix>()
        .unwrap()
        .lu()
        .unwrap()
        .determinant()
        .unwrap()
        .evaluate(&wide)
        .unwrap();
    assert!(determinant.is_continuous() && determinant.upper() < 900.0 && determinant.contains(899.0));
}
