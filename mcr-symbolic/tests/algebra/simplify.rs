use mcr_symbolic::simplify::{Atoms, Simplifier};

use crate::{evaluate, formula, random_formula, text};

fn simplified(written: &str) -> String {
    let mut task = formula(written);
    let result = Simplifier::new(Atoms::Simplify).simplify(&mut task.graph, task.components[0]);
    text(&task, result)
}

#[test]
fn polynomial_terms_cancel() {
    assert_eq!(simplified("(x + y)^2 - x^2 - y*y"), "2*x*y");
    assert_eq!(simplified("sin(x + y) - sin(y + x) + 0.1 + 0.2"), "3/10");
    assert_eq!(simplified("exp(x)*exp(y - x)/exp(y)"), "1");
}

#[test]
fn no_rule_changes_a_domain_or_a_value() {
    for kept in ["sqrt(x^2)", "x/x", "ln(x^2)", "0*sqrt(x)", "exp(ln(x))", "sqrt(x)^2", "(x^2)^(1/2)"] {
        assert_eq!(simplified(kept), kept);
    }
    assert_eq!(simplified("ln(x) - ln(x)"), "0*ln(x)");
    assert_eq!(simplified("sqrt(x)^0"), "1 + 0*sqrt(x)");
    assert!(simplified("exp(sqrt(x))*exp(-sqrt(x))").contains("sqrt(x)"));
}

#[test]
fn random_formulas_keep_their_values_and_domains() {
    let mut compared = 0;
    for seed in 0..600 {
        let written =
            random_formula(&mut fastrand::Rng::with_seed(seed), 4, &["sqrt", "ln", "sin", "exp", "abs"]);
        for atoms in [Atoms::Simplify, Atoms::Keep] {
            let mut task = formula(&written);
            let result = Simplifier::new(atoms).simplify(&mut task.graph, task.components[0]);
            for point in [[0.3, 1.7], [-1.2, 0.45], [1.6, -0.9]] {
                let [before, after] =
                    [task.components[0], result].map(|node| evaluate(&task.graph, node, &point));
                if before.is_nan() {
                    assert!(!after.is_finite(), "{written} became defined as {}", text(&task, result));
                } else if after.abs() < 1e6 && before.abs() < 1e6 {
                    compared += 1;
                    assert!(
                        (before - after).abs() < 1e-6 * (1.0 + before.abs()),
                        "{written} became {}",
                        text(&task, result)
                    );
                }
            }
        }
    }
    assert!(compared > 2000);
}
