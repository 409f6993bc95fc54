//! Running a chain by Value and shift gives its formula.

use mcr_symbolic::chains::{Chains, Condition, scheme};
use mcr_symbolic::graph::{NodeId, Operator};
use mcr_symbolic::simplify::{Atoms, Simplifier};

use crate::{evaluate, random_formula, task, text};

const STEPS: usize = 4;

/// The start and step of x and y.
type Lines = [(f64, f64); 2];

const WHOLE: Lines = [(1.0, 1.0), (2.0, 1.0)];
const FRACTIONAL: Lines = [(0.375, 0.25), (-0.75, 0.3125)];

fn source(formula: &str, [x, y]: Lines, clauses: &str) -> String {
    format!("f(x, y) = {formula}; x in {}..9 step {}; y in {}..9 step {}; {clauses}", x.0, x.1, y.0, y.1)
}

/// The value of `root` at each point, outer axis first.
fn run(builder: &mut Chains<'_>, mut root: NodeId, [outer, inner]: [usize; 2]) -> Vec<f64> {
    let mut values = Vec::new();
    for _ in 0..STEPS {
        let mut row = builder.value(root, outer);
        for _ in 0..STEPS {
            let value = builder.value(row, inner);
            values.push(evaluate(builder.graph(), value, &[]));
            row = builder.shift(row, inner);
        }
        root = builder.shift(root, outer);
    }
    values
}

/// Checks both orders, with and without delay. Returns how many of the four met their conditions.
#[track_caller]
fn check(formula: &str, lines: Lines) -> usize {
    let mut checked = 0;
    for clauses in ["order x, y", "order y, x", "order x, y; delay off", "order y, x; delay off"] {
        let mut task = task(&source(formula, lines, clauses));
        let scheme = scheme(&mut task);
        let (chain, order) = (text(&task, scheme.chains[0]), [scheme.loops[0].axis, scheme.loops[1].axis]);
        let expected: Vec<f64> = (0..STEPS * STEPS)
            .map(|flat| {
                let index =
                    if order[0] == 0 { [flat / STEPS, flat % STEPS] } else { [flat % STEPS, flat / STEPS] };
                evaluate(
                    &task.graph,
                    task.components[0],
                    &[0, 1].map(|axis| lines[axis].0 + index[axis] as f64 * lines[axis].1),
                )
            })
            .collect();
        let mut builder = Chains::new(
            &mut task.graph,
            scheme.loops,
            task.delay.unwrap_or(true),
            Simplifier::new(Atoms::Simplify),
        );
        let holds = scheme.conditions.iter().all(|&condition| match condition {
            Condition::Positive(node) => run(&mut builder, node, order).iter().all(|&value| value > 0.0),
            Condition::NotZero(node) => run(&mut builder, node, order).iter().all(|&value| value != 0.0),
            Condition::Natural(node) => {
                run(&mut builder, node, order).iter().all(|&value| value >= 0.0 && value.fract() == 0.0)
            }
        });
        // A chain through a pole or an overflow is right only as real numbers.
        if holds && expected.iter().all(|value| value.abs() < 1e6) {
            checked += 1;
            for (found, expected) in run(&mut builder, scheme.chains[0], order).into_iter().zip(expected) {
                assert!(
                    (found - expected).abs() <= 1e-7 * (1.0 + expected.abs()),
                    "{formula} as {chain}: {found} is not {expected}"
                );
            }
        }
    }
    checked
}

/// The formula becomes a single chain, with nothing left to evaluate at each point.
#[track_caller]
fn assert_one_chain(formula: &str, lines: Lines) {
    assert_eq!(check(formula, lines), 4, "{formula}");
    let mut task = task(&source(formula, lines, "order x, y; delay off"));
    let root = scheme(&mut task).chains[0];
    assert!(
        matches!(task.graph.operator(root), Some(Operator::Chain { .. } | Operator::Wave { .. })),
        "{}",
        text(&task, root)
    );
}

#[test]
fn polynomials_exponentials_and_powers() {
    for formula in [
        "(x - y)^3*(x + 2*y) - x/3",
        "a*x*y + a^2",
        "exp(x*y - y^2)/2^y",
        "exp2(x + y)^3",
        "x^y",
        "(a^y)^(x + y)",
        "exp(y)^x",
    ] {
        assert_one_chain(formula, FRACTIONAL);
    }
    assert_one_chain("(-1)^(x*y + y)", WHOLE);
}

#[test]
fn factorials_make_mixed_chains() {
    for formula in [
        "factorial(y)",
        "a^y/factorial(y)",
        "factorial(x + y)/(factorial(x)*factorial(y))",
        "factorial(2*y - 3)",
        "factorial(9 - y)",
    ] {
        assert_one_chain(formula, WHOLE);
    }
    let mut task = task("f(i) = factorial(i); i in 0..9 step 1");
    let root = scheme(&mut task).chains[0];
    assert_eq!(text(&task, root), "{1,*,{1,+,1}_i}_i");
}

#[test]
fn waves_and_their_products_with_product_chains() {
    for function in ["sin", "cos", "tan", "cot", "sec", "csc", "sinh", "cosh", "tanh"] {
        assert_one_chain(&format!("{function}(x*y^2 + x)"), FRACTIONAL);
    }
    // A product chain that is shorter than the wave, as long, longer and mixed.
    for formula in [
        "2^y*sin(y^2)",
        "exp(x*y/4)*cos(y)",
        "exp(-y^2)*sin(x*y)*2^y",
        "cosh(y)*exp(y^3/99)",
        "factorial(y)*sin(y)",
    ] {
        assert_one_chain(formula, WHOLE);
    }
}

#[test]
fn user_functions_and_branches_keep_chains_in_their_arguments() {
    let formula = "g(2*y, x) + if y < 3 { y^2 } else { 2^y }";
    assert_eq!(check(formula, WHOLE), 4);
    let mut task = task(&source(formula, WHOLE, ""));
    let root = scheme(&mut task).chains[0];
    assert_eq!(
        text(&task, root),
        "g({4,+,2}_y, {1,+,1}_x) + (if {2,+,1}_y < 3 { {4,+,5,+,2}_y } else { {4,*,2}_y })"
    );
}

#[test]
fn a_rule_that_needs_a_condition_states_it() {
    let conditions = |formula| scheme(&mut task(&format!("f(i) = {formula}; i in 0..9 step 1"))).conditions;
    assert!(matches!(conditions("a^(i/2)")[..], [Condition::Positive(_)]));
    assert!(matches!(conditions("a^(3 - i)")[..], [Condition::NotZero(_)]));
    assert!(matches!(conditions("factorial(i + a)")[..], [Condition::Natural(_)]));
    assert_eq!(conditions("a^i*exp(a*i)^(1/2)"), []);
}

#[test]
fn a_delayed_power_keeps_its_domain() {
    let mut task = task("f(y, x) = 0*(a*2^x)^y; x in 0..4 step 1; y in 0..2 step 0.5; order y, x");
    let root = scheme(&mut task).chains[0];
    assert_ne!(text(&task, root), "0");
}

#[test]
fn random_formulas() {
    let functions = ["sin", "cos", "exp", "cosh", "tan", "abs", "g"];
    let check_seed =
        |seed| check(&random_formula(&mut fastrand::Rng::with_seed(seed), 3, &functions), FRACTIONAL);
    assert!((0..150).map(check_seed).sum::<usize>() > 400);
}
