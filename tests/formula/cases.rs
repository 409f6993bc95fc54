//! Dynamic evaluation.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use fastrand::Rng;
use mcr::cases::{Branch, Case, Closure, Field, FieldElement, Resumable, Split};
use mcr::formula::{Formula, FormulaError, Matrix, Scope};
use mcr::{BigInt, BigRational, LinearSolutions};
use num_traits::{One, Zero};

use crate::{rank, table};

const RATIONALS: Closure = Closure::rationals();

fn matrix(text: &str) -> Matrix {
    text.parse().unwrap()
}

fn rows<T: Clone>(entries: Vec<T>, columns: usize) -> Vec<Vec<T>> {
    entries.chunks(columns).map(Vec::from).collect()
}

fn generic_rank(field: Field<'_>, matrix: &Matrix) -> usize {
    rank(rows(matrix.entries().iter().map(|entry| field.element(entry)).collect(), matrix.shape()[1]))
}

#[test]
fn the_papers_two_examples() {
    let ranks = RATIONALS.all_cases(|field| generic_rank(field, &matrix("[[1, 1], [1, a]]"))).unwrap();
    assert_eq!(ranks.to_string(), "1 if a - 1 = 0\n2 if a - 1 != 0\n");
    let cases = RATIONALS
        .all_cases(|field| {
            ["a", "b", "c"].map(|name| field.parameter(name)).into_iter().product::<FieldElement>() == 0
        })
        .unwrap();
    assert_eq!(
        cases.to_string(),
        "true if a = 0\ntrue if b = 0 and a != 0\ntrue if c = 0 and b != 0 and a != 0\nfalse if c != 0 and b != 0 and a != 0\n"
    );
    assert_eq!(
        cases.tree(),
        "a = 0: true\na != 0\n  b = 0: true\n  b != 0\n    c = 0: true\n    c != 0: false\n"
    );
    let quoted = cases.map(|value| format!("\"{value}\\")).to_graphviz();
    assert!(
        quoted.contains("n2 -> n3 [label=\"b = 0\"];") && quoted.contains(r#"label="\"false\\""#),
        "{quoted}"
    );
}

#[test]
fn ranks_and_systems_with_special_values() {
    for (text, expected) in [
        ("[[2,-1,7], [1,2,2], [0,5,-3], [5,0,5+k]]", "2 if k - 11 = 0\n3 if k - 11 != 0\n"),
        ("[[k,1,1], [1,k,1], [1,1,k]]", "1 if k - 1 = 0\n2 if k + 2 = 0\n3 if k - 1 != 0 and k + 2 != 0\n"),
        ("[[k, k + 1], [k + 2, k]]", "1 if 3*k + 2 = 0\n2 if 3*k + 2 != 0\n"),
        ("[[1/a, 1], [1, a]]", "1 if a != 0\n"),
        ("[[0]]", "0 always\n"),
    ] {
        assert_eq!(RATIONALS.rank(&matrix(text)).unwrap().to_string(), expected);
    }
    let scope = Scope::new(["t"]).unwrap();
    let [left, right] = ["[[1, 1], [1, 1]]", "[0, -t]"].map(|text| scope.parse_matrix(text).unwrap());
    assert_eq!(
        RATIONALS.solve(&left, &right).unwrap().to_string(),
        "[0, 0] + span([-1, 1]) if t = 0\nnone if t != 0\n"
    );
    assert_eq!(
        Closure::modulo(3).unwrap().rank(&matrix("[[k,1,1], [1,k,1], [1,1,k]]")).unwrap().to_string(),
        "1 if k - 1 = 0\n3 if k - 1 != 0\n"
    );
}

#[test]
fn algebraic_numbers_split_only_when_asked() {
    let cases = RATIONALS.all_cases(|field| {
        let [r, s] = ["r", "s"].map(|name| field.parameter(name));
        assert!(
            field.are_equal(&(&r * &r), &field.integer(2)) && field.are_equal(&(&s * &s), &field.integer(8))
        );
        assert!(
            !field.are_equal(&r, &field.integer(1)) && !field.are_different(&r.pow(4), &field.integer(4))
        );
        assert!(1 / (&r + 1) == &r - 1);
        format!("{}, {}", s == 2 * &r, r.pow(3))
    });
    assert_eq!(
        cases.unwrap().to_string(),
        "true, 2*r if s - 2*r = 0 and r^2 - 2 = 0\nfalse, 2*r if s + 2*r = 0 and r^2 - 2 = 0\n"
    );
    let two_is_zero = |closure: Closure| {
        closure.all_cases(|_| (FieldElement::one() + FieldElement::one()).is_zero()).unwrap()[0].value
    };
    assert!(
        two_is_zero(Closure::modulo(2).unwrap()) && !two_is_zero(RATIONALS) && Closure::modulo(91).is_err()
    );
}

#[test]
fn gcds_and_polynomial_systems() {
    let pair = matrix("[x^2 - a^2, b*x^2 + x - 1]").entries();
    let gcds = RATIONALS.gcd(&pair[0], &pair[1], "x").unwrap();
    for (point, expected) in [([1, 0], "x - 1"), ([2, 0], "1"), ([-1, 2], "x + 1"), ([3, 3], "1")] {
        let point = point.map(|value| pair[0].scope().constant(value));
        let at = [&point[..], &[pair[0].scope().variable("x").unwrap()]].concat();
        let case = the_case(&gcds, &[&point[..], &point[..1]].concat(), None);
        assert_eq!(case.value.compose(&at).unwrap().simplify().to_string(), expected);
    }
    let zeros = Vec::from_iter(
        RATIONALS.zeros(&matrix("[x^2 + y^2 - 1, x*y - x]")).unwrap().into_iter().filter(|case| case.value),
    );
    let mut shown = Vec::from_iter(
        zeros.iter().map(|case| Vec::from_iter(case.equal.iter().map(Formula::to_string)).join(", ")),
    );
    shown.sort();
    assert_eq!(shown, ["y^2 - 1, x"]);
    assert!(RATIONALS.zeros(&matrix("[x*y - 1, x]")).unwrap().iter().all(|case| !case.value));
}

#[test]
fn faults_in_a_branch_are_errors() {
    let message = |error: FormulaError| error.to_string();
    let panics = RATIONALS.all_cases(|field| assert!(field.parameter("a") != 2, "two"));
    assert_eq!(message(panics.unwrap_err()), "the computation failed if a - 2 = 0: two");
    assert!(
        message(RATIONALS.all_cases(|field| drop(1 / field.parameter("a"))).unwrap_err())
            .contains("if a = 0: it divided by zero")
    );
    let count = |field: Field<'_>| (0..9).filter(|place| field.parameter(&format!("p{place}")) == 0).count();
    assert!(message(RATIONALS.most_cases(100).all_cases(count).unwrap_err()).contains("limit of 100 cases"));
    assert_eq!(
        RATIONALS.most_cases(100).first_case(count, |&count| count == 8).unwrap().unwrap().different.len(),
        1
    );
    assert!(RATIONALS.first_case(|field| field.parameter("a") == 0, |_| false).unwrap().is_none());
    let mut runs = 0;
    let unsteady = RATIONALS.all_cases(|field| {
        runs += 1;
        field.parameter("a") == runs
    });
    assert!(message(unsteady.unwrap_err()).contains("run again"));
    let dense = matrix("[[a, b, c], [d, f, g], [h, i, j]]");
    assert!(message(RATIONALS.most_cases(5).rank(&dense).unwrap_err()).contains("limit of 5 cases"));
    assert!(message(RATIONALS.budget(1_000).rank(&dense).unwrap_err()).contains("steps of work"));
    assert!(message(RATIONALS.rank(&matrix("[[sin(a)]]")).unwrap_err()).contains("`sin(a)`"));
    assert!(
        RATIONALS.rank(&matrix("[[a^1000000000]]")).is_err()
            && RATIONALS.rank(&matrix("[[1/(a - a)]]")).is_err()
    );
    let divides = Tests(matrix("[1/a]").entries(), Vec::new(), &AtomicUsize::new(0));
    assert!(
        message(RATIONALS.resume(&divides.0[0].scope().clone(), divides).unwrap_err())
            .contains("divided by zero")
    );
}

/// Tests each formula, and counts the work between the tests.
#[derive(Clone)]
struct Tests<'a>(Vec<Formula>, Vec<bool>, &'a AtomicUsize);

impl Resumable for Tests<'_> {
    type Value = Vec<bool>;

    fn resume(&mut self, branch: &mut Branch<'_>) -> Result<Vec<bool>, Split> {
        while let Some(next) = self.0.get(self.1.len()) {
            self.1.push(branch.is_zero(next)?);
            self.2.fetch_add(1, Relaxed);
        }
        Ok(self.1.clone())
    }
}

#[test]
fn the_resumable_form_does_shared_work_once() {
    let (tests, [resumed, replayed]) =
        (matrix("[1, 0, 1, 1, a, b, c]"), [(); 2].map(|()| AtomicUsize::new(0)));
    let ours = RATIONALS.resume(tests.scope(), Tests(tests.entries(), Vec::new(), &resumed)).unwrap();
    let again = RATIONALS.all_cases(|field| {
        Vec::from_iter(
            tests.entries().iter().map(|test| (replayed.fetch_add(1, Relaxed), field.element(test) == 0).1),
        )
    });
    assert_eq!((ours.len(), again.unwrap().len()), (8, 8));
    assert_eq!((resumed.into_inner(), replayed.into_inner()), (4 + 2 + 4 + 8, 7 * 8));
}

/// Its exact value at `point`, or modulo a prime its residue.
fn at(formula: &Formula, point: &[Formula], modulus: Option<i64>) -> BigRational {
    let value = formula
        .compose(&point[..formula.scope().variables().len()])
        .unwrap()
        .to_rational()
        .unwrap_or_else(|| panic!("{formula} at {point:?}"));
    modulus.map_or(value.clone(), |modulus| (value.to_integer() % modulus).into())
}

fn the_case<'a, T>(cases: &'a [Case<T>], point: &[Formula], modulus: Option<i64>) -> &'a Case<T> {
    let is_zero = |test: &Formula| at(test, point, modulus).is_zero();
    let holding = Vec::from_iter(
        cases.iter().filter(|case| case.equal.iter().all(is_zero) && !case.different.iter().any(is_zero)),
    );
    assert_eq!(holding.len(), 1, "at {point:?}");
    holding[0]
}

/// Its small whole roots put many lattice points on special cases.
fn random_entry(rng: &mut Rng, names: &[&str]) -> String {
    let factor = |rng: &mut Rng| match rng.u8(..3) {
        0 => format!("({} - {})", names[rng.usize(..names.len())], names[rng.usize(..names.len())]),
        _ => format!("({} + {})", names[rng.usize(..names.len())], rng.i8(-1..2)),
    };
    match rng.u8(..12) {
        0..4 => "0".into(),
        4..8 => rng.i8(-2..3).to_string(),
        8..11 => factor(rng),
        _ => format!("{}*{} + {}", factor(rng), factor(rng), rng.i8(-1..2)),
    }
}

fn lattice(scope: &Scope) -> Vec<Vec<Formula>> {
    let count = scope.variables().len() as u32;
    (0..5i32.pow(count))
        .map(|index| (0..count).map(|place| scope.constant(index / 5i32.pow(place) % 5 - 2)).collect())
        .collect()
}

#[test]
fn at_each_point_one_case_holds_and_has_the_exact_answer() {
    let mut special = 0;
    for seed in 0..90 {
        let mut rng = Rng::with_seed(seed);
        let (names, height, width) =
            (&["a", "b", "c"][..1 + seed as usize % 3], rng.usize(1..=5), rng.usize(1..=5));
        let scope = Scope::new(names).unwrap();
        let [left, right] = [width, 1].map(|width| {
            scope.parse_matrix(&table(height, width, |_, _| random_entry(&mut rng, names))).unwrap()
        });
        let (ranks, solved) = (RATIONALS.rank(&left).unwrap(), RATIONALS.solve(&left, &right).unwrap());
        for point in lattice(&scope) {
            let values = |matrix: &Matrix| {
                Vec::from_iter(matrix.entries().iter().map(|entry| at(entry, &point, None)))
            };
            let (a, b) = (rows(values(&left), width), values(&right));
            let (case, expected) = (the_case(&ranks, &point, None), rank(a.clone()));
            assert_eq!(case.value, expected, "{left} at {point:?}");
            special += usize::from(!case.equal.is_empty());
            let image = |vector: &Matrix| {
                Vec::from_iter(a.iter().map(|row| {
                    row.iter().zip(values(vector)).map(|(entry, x)| entry * x).sum::<BigRational>()
                }))
            };
            let is_right = match &the_case(&solved, &point, None).value {
                LinearSolutions::None => {
                    rank(
                        a.iter()
                            .zip(&b)
                            .map(|(row, last)| [&row[..], std::slice::from_ref(last)].concat())
                            .collect(),
                    ) > expected
                }
                LinearSolutions::Unique(solution) => expected == width && image(solution) == b,
                LinearSolutions::Family { particular, basis } => {
                    let spans = basis.len() == width - expected
                        && rank(basis.iter().map(values).collect()) == basis.len();
                    spans
                        && image(particular) == b
                        && basis.iter().all(|vector| image(vector).iter().all(Zero::is_zero))
                }
            };
            assert!(is_right, "{left}, {right} at {point:?}");
        }
        // Each case has a point, which the standard form decides by itself.
        for case in ranks.iter().filter(|_| names.len() < 3) {
            let fits = |field: Field<'_>| {
                let zero = field.integer(0);
                case.equal.iter().all(|test| field.are_equal(&field.element(test), &zero))
                    && case.different.iter().all(|test| field.are_different(&field.element(test), &zero))
            };
            assert!(RATIONALS.first_case(fits, |&fits| fits).unwrap().is_some(), "{left}: {case}");
        }
    }
    assert!(special > 300, "{special}");
}

#[test]
fn both_forms_give_the_same_right_cases_in_any_characteristic() {
    for seed in 0..120 {
        let (mut rng, modulus) = (Rng::with_seed(seed), [None, None, Some(2), Some(5)][seed as usize % 4]);
        let (closure, names) = (
            modulus.map_or(RATIONALS, |prime| Closure::modulo(prime as u64).unwrap()),
            &["a", "b", "c"][..1 + seed as usize % 3],
        );
        let scope = Scope::new(names).unwrap();
        let test = |_, _| {
            format!(
                "({})*({}) + {}^2*({})",
                random_entry(&mut rng, names),
                names[0],
                names[names.len() - 1],
                random_entry(&mut rng, names)
            )
        };
        let tests = scope.parse_matrix(&table(3, 1, test)).unwrap().entries();
        let resumed = closure.resume(&scope, Tests(tests.clone(), Vec::new(), &AtomicUsize::new(0))).unwrap();
        let replayed = closure
            .all_cases(|field| Vec::from_iter(tests.iter().map(|test| field.element(test) == 0)))
            .unwrap();
        let [first, second] =
            [&resumed, &replayed].map(|cases| cases.clone().map(|value| format!("{value:?}")));
        assert_eq!((first.to_string(), first.tree()), (second.to_string(), second.tree()));
        for point in lattice(&scope) {
            let expected =
                Vec::from_iter(tests.iter().map(|test| at(test, &point, modulus) == BigInt::ZERO.into()));
            assert_eq!(the_case(&resumed, &point, modulus).value, expected, "{tests:?} at {point:?}");
        }
    }
}

#[test]
fn an_inner_search_does_not_reduce_the_constants_of_an_outer_one() {
    let outcomes = RATIONALS.all_cases(|field| {
        let (a, inner) = (field.parameter("a"), Closure::modulo(3).unwrap());
        let right = inner.all_cases(|_| (&a + field.integer(5)).to_string()).unwrap();
        (right[0].value.clone(), inner.all_cases(|_| (&a + 5).to_string()).is_err())
    });
    assert_eq!(outcomes.unwrap()[0].value, ("a + 5".into(), true));
}
