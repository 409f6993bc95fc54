//! `mcr_solve!`, against exact rationals.

use fastrand::Rng;
use mcr::formula::{Matrix, Scope};
use mcr::{BigRational, LinearSolutions, SignError, mcr_solve};
use num_traits::{Signed, Zero};

use crate::rank;

/// The exact solution of a system of full column rank, from its normal equations.
fn exact_solution(a: &[Vec<BigRational>], b: &[BigRational]) -> Vec<BigRational> {
    let order = a[0].len();
    let entry = |i: usize, j: usize| {
        a.iter().zip(b).map(|(row, last)| &row[i] * row.get(j).unwrap_or(last)).sum::<BigRational>()
    };
    let mut rows = Vec::from_iter((0..order).map(|i| Vec::from_iter((0..=order).map(|j| entry(i, j)))));
    for top in 0..order {
        let above = Vec::from_iter(rows[top].iter().map(|entry| entry / &rows[top][top]));
        rows = rows
            .iter()
            .map(|row| row.iter().zip(&above).map(|(entry, part)| entry - &row[top] * part).collect())
            .collect();
        rows[top] = above;
    }
    rows.iter().map(|row| row[order].clone()).collect()
}

/// Returns 0, 1 or 2 for no solution, one and many.
fn check<const N: usize>(texts: [&str; 2], point: [f64; 3], found: LinearSolutions<[f64; N]>) -> usize {
    let scope = Scope::new(["a", "b", "c"]).unwrap();
    let values = |matrix: Matrix| {
        Vec::from_iter(
            matrix
                .compose(&point.map(|value| scope.constant(value)))
                .unwrap()
                .entries()
                .iter()
                .map(|entry| entry.to_rational().unwrap()),
        )
    };
    let [a, b] = texts.map(|text| values(scope.parse_matrix(text).unwrap()));
    let (a, exact) = (Vec::from_iter(a.chunks(N).map(Vec::from)), |vector: &[f64; N]| {
        vector.map(|x| BigRational::from_float(x).unwrap())
    });
    let (own, wider) = (
        rank(a.clone()),
        rank(a.iter().zip(&b).map(|(row, last)| [&row[..], std::slice::from_ref(last)].concat()).collect()),
    );
    let allowed = |vector: &[BigRational]| {
        vector.iter().map(Signed::abs).max().unwrap() * BigRational::from_float(2f64.powi(-40)).unwrap()
    };
    let solves = |vector: &[f64; N], right: &[BigRational]| {
        let (x, slack) = (exact(vector), allowed(&exact(vector)));
        a.iter().zip(right).all(|(row, last)| {
            (row.iter().zip(&x).map(|(entry, x)| entry * x).sum::<BigRational>() - last).abs()
                <= &slack * row.iter().map(Signed::abs).sum::<BigRational>()
        })
    };
    let (is_right, kind) = match &found {
        LinearSolutions::None => (wider > own, 0),
        LinearSolutions::Unique(_) if (own, wider) != (N, N) => (false, 1),
        LinearSolutions::Unique(solution) => {
            let truth = exact_solution(&a, &b);
            (
                truth
                    .iter()
                    .zip(exact(solution))
                    .all(|(true_value, ours)| (ours - true_value).abs() <= allowed(&truth)),
                1,
            )
        }
        LinearSolutions::Family { particular, basis } => {
            let spans = wider == own
                && basis.len() == N - own
                && rank(basis.iter().map(|vector| exact(vector).into()).collect()) == basis.len();
            (
                spans
                    && solves(particular, &b)
                    && basis.iter().all(|vector| solves(vector, &vec![BigRational::zero(); b.len()])),
                2,
            )
        }
    };
    assert!(is_right, "{texts:?} at {point:?}: {found:?}");
    kind
}

macro_rules! systems {
    (|$a:ident, $b:ident, $c:ident| $($name:ident: $matrix:tt, $right:tt => $kinds:expr;)*) => {$(
        #[test]
        fn $name() {
            let (mut rng, mut seen) = (Rng::with_seed(7), [false; 3]);
            for _ in 0..250 {
                // On special values, beside them, and far from them.
                let point = [(); 3].map(|()| match (f64::from(rng.i8(-2..3)), rng.u8(..8)) {
                    (whole, 0) => whole + (rng.f64() - 0.5) * 2f64.powi(-rng.i32(0..52)),
                    (whole, 1) if whole != 0.0 => whole.next_up(),
                    (_, 2) => (rng.f64() - 0.5) * 2f64.powi(rng.i32(-70..70)),
                    (whole, _) => whole,
                });
                #[allow(unused_variables)]
                let [$a, $b, $c] = point;
                seen[check([stringify!($matrix), stringify!($right)], point, mcr_solve!($matrix, $right).unwrap())] = true;
            }
            assert_eq!(seen, $kinds);
        }
    )*};
}

systems! { |a, b, c|
    one_equation: [[a]], [b] => [true; 3];
    several_special_values: [[a, 1, 1], [1, a, 1], [1, 1, a]], [1, b, c^2] => [true; 3];
    solvable_only_sometimes: [[1, 1], [1, 1]], [0, -a] => [true, false, true];
    a_small_first_pivot: [[a, 1], [1, b]], [1, c] => [true; 3];
    tall: [[a, 1], [1, b], [a + 1, b + 1]], [1, c, 2*c] => [true; 3];
    wide: [[a, b, 1/3], [a^2, a*b, c/3]], [1, a] => [true, false, true];
    homogeneous: [[a - 1, 0], [b, c/(1 + a^2)]], [0, 0] => [false, true, true];
    a_hidden_zero: [[(a + b) - b - a, 1], [c, 1]], [1, 2] => [true, true, false];
    a_ring_that_fills_in: [[a + c, -a, 0, -b], [-a, a + 3 + c, -3, 0], [0, -3, 31/10 + c, -1/10], [-b, 0, -1/10, b + 1/10]], [1, 0, c, -1] => [true; 3];
    rows_out_of_order: [[0, a, 1], [0, 0, b], [c + 1/3, 1, 0]], [a*b, 1, c] => [true, true, false];
    past_the_limit_on_cases: [[a, b, c, 0, a*b], [b, c, a - 1, b*c, 0], [c, a + b, 0, a, b], [0, a*c, b, c + 1, a], [a - c, 0, c, b, a*a]], [a, b, 0, 0, c] => [true; 3];
}

#[test]
fn faulty_operands_are_named() {
    let (nan, r, p) = (f64::NAN, 2, (2f32, [1u8]));
    assert!(
        matches!(mcr_solve!([[1, nan], [0, 1]], [1, 0]), Err(SignError::NotANumber { operand, .. }) if operand == "nan")
    );
    assert_eq!(
        mcr_solve!([[1, 1 / (r - p.0)], [0, 1]], [1, 0]).unwrap_err().to_string(),
        "the divisor `r - p.0` is zero"
    );
    assert_eq!(
        mcr_solve!(let g = r^-1; [[g, 0], [0, { f64::from(p.1[0]).sqrt() }]], [1, p.1[0]],).unwrap().unique(),
        Some([2.0, 1.0])
    );
    assert_eq!(mcr_solve!([[2, 0], [0, 4]], [1, 1]), Ok(LinearSolutions::Unique([0.5, 0.25])));
    let (huge, tiny) = (1e300, 5e-324);
    assert_eq!(
        mcr_solve!([[huge * huge, 0], [0, tiny * tiny]], [huge * huge, 3 * tiny ^ 2]),
        Ok(LinearSolutions::Unique([1.0, 3.0]))
    );
}
