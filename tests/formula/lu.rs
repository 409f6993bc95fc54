//! LU factors, checked by arithmetic that knows nothing of signatures.

use std::collections::HashMap;

use fastrand::Rng;
use mcr::formula::{Elimination, Formula, FormulaError, Lu, Matrix};
use mcr::{Interval, Scalar};

use crate::table;

fn matrix(text: &str) -> Matrix {
    text.parse().unwrap()
}

fn shown(formulas: Vec<Formula>) -> Vec<String> {
    formulas.iter().map(Formula::to_string).collect()
}

#[test]
fn hidden_zeros_are_no_pivots() {
    let hidden = matrix("[[sin(x)^2 + cos(x)^2 - 1, 1], [x, 1]]");
    let lu = hidden.lu().unwrap();
    assert_eq!(lu.solve(&hidden.scope().parse_matrix("[1, 2]").unwrap()).unwrap().to_string(), "[1/x, 1]");
    assert_eq!(shown(lu.pivots()), ["x", "1"]);
    for text in ["[[5*√(2) − 5, −5], [5 − 5*√(2)/2, −5*√(2)/2]]", "[[3^x, 1], [3^(2*x), 3^x]]"]
    {
        assert_eq!(matrix(text).lu().unwrap().rank(), 1, "{text}");
    }
}

#[test]
fn an_undecided_entry_is_passed_over_or_reported() {
    assert_eq!(
        shown(matrix("[ln(exp(x)) - x, 1 + x + x^2 + abs(x)]").lu().unwrap().pivots()),
        ["1 + x + x^2 + abs(x)"]
    );
    let doubtful = matrix("[[sqrt(x), x], [1, sqrt(x)]]");
    assert!(matches!(doubtful.lu(), Err(FormulaError::Undecided { .. })));
    let by_value = |entry: &Formula| Some(entry.evaluate(&[4.0]).unwrap() == 0.0);
    assert_eq!(Elimination::new().zero_test(by_value).lu(&doubtful).unwrap().rank(), 1);
    // Each pivot is somewhere not zero, but never both.
    assert!(matrix("[[abs(x) + x, 0], [0, abs(x) - x]]").lu().is_err());
}

#[test]
fn the_papers_choice_of_pivots() {
    let numbers = matrix("[[12345, 1], [1, 1]]");
    let first = Elimination::new().pivot(|_, _| false).lu(&numbers).unwrap();
    assert_eq!(first.upper().to_string(), "[[12345, 1], [0, 12344/12345]]");
    let lu = numbers.lu().unwrap();
    assert_eq!(
        lu.to_string(),
        "P = [[0, 1],\n     [1, 0]]\nL = [[1, 0],\n     [12345, 1]]\nU = [[1, 1],\n     [0, -12344]]\nrank = 2\npivots = [1, -12344]"
    );
    assert_eq!(
        (lu.determinant().unwrap(), lu.inverse().unwrap()),
        (first.determinant().unwrap(), first.inverse().unwrap())
    );
    assert_eq!(lu.determinant().unwrap().to_string(), "12344");
    let hilbert = Vec::from_iter(
        (1..6).map(|i| format!("[{}]", Vec::from_iter((0..5).map(|j| format!("1/{}", i + j))).join(", "))),
    );
    assert_eq!(
        matrix(&format!("[{}]", hilbert.join(", "))).lu().unwrap().determinant().unwrap().to_string(),
        "1/266716800000"
    );
}

#[test]
fn systems_without_one_solution_are_errors() {
    let (singular, tall) = (matrix("[[a, b], [2*a, 2*b]]"), matrix("[[a, 0], [0, b], [a, b]]"));
    let lu = singular.lu().unwrap();
    assert_eq!(
        (lu.determinant().unwrap().to_string(), lu.inverse().unwrap_err().to_string()),
        ("0".into(), "the system is singular: its matrix has rank 1 and 2 columns".into())
    );
    let (lu, side) = (tall.lu().unwrap(), |text| tall.scope().parse_matrix(text).unwrap());
    assert_eq!(lu.solve(&side("[a, 1, a + 1]")).unwrap().to_string(), "[1, 1/b]");
    assert!(lu.solve(&side("[1, 1, 1]")).unwrap_err().to_string().contains("no solution"));
    assert!(lu.solve(&side("[1, 1]")).is_err() && lu.determinant().is_err() && lu.inverse().is_err());
    assert!(matrix("[[1/(x - x), 1]]").lu().is_err());
}

/// Asserts that each entry of `left`·`right` − `expected` encloses zero narrowly at a random point.
fn assert_product(left: &Matrix, right: &Matrix, expected: &Matrix, rng: &mut Rng) {
    fn misses<T: Scalar>(parts: [&Matrix; 3], point: &[T]) -> Vec<T> {
        let ([left, right, expected], [inner, columns]) =
            (parts.map(|part| part.evaluate(point).unwrap()), parts[1].shape());
        let miss = |(place, entry): (usize, T)| {
            (0..inner).fold(entry, |rest, k| {
                rest - left[place / columns * inner + k].clone() * &right[k * columns + place % columns]
            })
        };
        expected.into_iter().enumerate().map(miss).collect()
    }
    let point: Vec<f64> = left.scope().variables().iter().map(|_| 0.5 + rng.f64()).collect();
    #[cfg(feature = "mpfr")]
    let misses: Vec<Interval> = {
        let point = Vec::from_iter(point.iter().map(|&x| mcr::BigInterval::from(x).with_precision(1_000)));
        misses([left, right, expected], &point).iter().map(Interval::from).collect()
    };
    #[cfg(not(feature = "mpfr"))]
    let misses: Vec<Interval> =
        misses([left, right, expected], &Vec::from_iter(point.into_iter().map(Interval::from)));
    let widest = if cfg!(feature = "mpfr") { 1e-60 } else { f64::INFINITY };
    assert!(
        misses.iter().all(|miss| miss.contains(0.0) && miss.width() <= widest),
        "{:?}",
        misses.iter().max_by(|a, b| a.width().total_cmp(&b.width()))
    );
}

/// The scope has a variable, so that the point has a precision.
fn check(text: &str, rng: &mut Rng) -> (Matrix, Lu) {
    let matrix = mcr::formula::Scope::infer([text, "x"]).unwrap().parse_matrix(text).unwrap();
    let lu = matrix.lu().unwrap();
    let ([rows, columns], lower, upper) = (matrix.shape(), lu.lower(), lu.upper());
    let source = |row| {
        lu.permutation().entries()[row * rows..].iter().position(|entry| entry.to_string() == "1").unwrap()
    };
    let permuted = Matrix::from_rows(
        (0..rows).map(source).map(|row| Vec::from_iter((0..columns).map(|column| matrix.entry(row, column)))),
    )
    .unwrap();
    assert_product(&lower, &upper, &permuted, rng);
    let is_zero = |entry: Formula| entry.length() == 1 && entry.to_string() == "0";
    let starts = Vec::from_iter(
        (0..rows).map_while(|row| (0..columns).position(|column| !is_zero(upper.entry(row, column)))),
    );
    assert!(starts.len() == lu.rank() && starts.is_sorted_by(|a, b| a < b));
    assert!((0..rows).all(|row| (row + 1..rows).all(|column| is_zero(lower.entry(row, column)))));
    (matrix, lu)
}

fn polynomial(rng: &mut Rng, atoms: &[&str], terms: usize) -> String {
    let term = |_| {
        atoms.iter().fold(rng.i32(-99..100).to_string(), |term, atom| {
            format!("{term}*{atom}^{}", rng.u8(..6) / atoms.len() as u8)
        })
    };
    Vec::from_iter((0..terms).map(term)).join(" + ")
}

#[test]
fn the_papers_five_families_are_factored_solved_and_inverted() {
    let (mut rng, order) = (Rng::with_seed(1), 9);
    for family in 0..5 {
        let text = table(order, order, |row, column| match family {
            0 => rng.i64(-1_000_000_000_000..=1_000_000_000_000).to_string(),
            1 => polynomial(&mut rng, &["x"], 6),
            2 => polynomial(&mut rng, &["x", "y", "z"], 8),
            3 => format!("m_{row}_{column}"),
            _ => polynomial(&mut rng, &["x", "(3^x)"], 8),
        });
        let (matrix, lu) = check(&text, &mut rng);
        let identity = matrix
            .scope()
            .parse_matrix(&table(order, order, |row, column| u8::from(row == column).to_string()))
            .unwrap();
        let inverse = lu.inverse().unwrap();
        assert_product(&matrix, &inverse, &identity, &mut rng);
        let determinants =
            [lu.determinant().unwrap(), inverse.lu().unwrap().determinant().unwrap()].map(Matrix::from);
        assert_product(&determinants[0], &determinants[1], &identity.entry(0, 0).into(), &mut rng);
        assert!(lu.rank() == order && lu.to_string().len() < 60_000);
    }
}

#[test]
fn a_product_of_thin_matrices_has_their_rank() {
    for seed in 0..60 {
        let mut rng = Rng::with_seed(seed);
        let (rows, columns, inner) = (rng.usize(1..6), rng.usize(1..6), rng.usize(1..4));
        let atoms =
            [&["1", "2"][..], &["x", "y"], &["sin(x)", "cos(2*x)", "sqrt(2)"], &["exp(y)", "ln(1 + x^2)"]]
                [seed as usize % 4];
        let mut factor = |count| {
            Vec::from_iter(
                (0..count * inner)
                    .map(|_| format!("({}/7 + {})", rng.u16(1..), polynomial(&mut rng, atoms, 2))),
            )
        };
        let (left, right) = (factor(rows), factor(columns));
        // The first column is zero, so the echelon form skips it.
        let text = table(rows, columns + 1, |row, column| match column {
            0 => "0".into(),
            _ => Vec::from_iter(
                (0..inner).map(|k| format!("{}*{}", left[row * inner + k], right[(column - 1) * inner + k])),
            )
            .join(" + "),
        });
        assert_eq!(check(&text, &mut rng).1.rank(), rows.min(columns).min(inner), "{text}");
    }
}

#[test]
#[ignore = "reads the matrices of StoccoDavide/LAST from MCR_TEST_DATA"]
fn the_matrices_of_last() {
    let file =
        std::path::Path::new(&std::env::var("MCR_TEST_DATA").unwrap()).join("lu-matrices/testset_python.txt");
    let whole: String = std::fs::read_to_string(file).unwrap().split_whitespace().collect();
    let texts: HashMap<&str, &str> = whole
        .split(';')
        .filter_map(|statement| statement.split_once('='))
        .filter(|(_, text)| text.starts_with("Matrix"))
        .collect();
    assert_eq!(texts.len(), 36);
    for text in texts.values() {
        // The symbols are written `a[1,2]`.
        let mut pieces = text.split("a[");
        let text = pieces.next().unwrap().to_string()
            + &String::from_iter(
                pieces.map(|piece| format!("a_{}", piece.replacen(',', "_", 1).replacen(']', "", 1))),
            );
        check(&text, &mut Rng::with_seed(2));
    }
}

#[test]
fn a_domain_far_from_the_origin_has_a_sample() {
    for text in ["sqrt(T - 273)", "ln(x - 20)", "sqrt(-500 - x)", "ln(p - 1e9)", "factorial(n)"] {
        assert_eq!(text.parse::<mcr::formula::Formula>().unwrap().is_identically_zero(), Ok(false), "{text}");
    }
}

#[test]
fn domains_are_not_forgotten() {
    for text in [
        "[[min(x + ln(y) - ln(y), 0) - min(x, 0)]]",
        "[[(if sqrt(x)/sqrt(x) > y {1} else {0}) - (if 1 > y {1} else {0})]]",
        "[[abs(x) - x, sqrt(x)], [0, 1]]",
        "[[1, x, ln(x)], [1, sqrt(x^2), 0], [0, 0, 1]]",
    ] {
        assert!(matches!(matrix(text).lu(), Err(FormulaError::Undecided { .. })), "{text}");
    }
}
