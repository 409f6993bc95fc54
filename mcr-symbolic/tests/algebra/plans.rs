//! What is left to do at each point, as counts with no timing noise.

use mcr_symbolic::plan::float::{Instruction, Plan, Technique, plan};

use crate::task;

fn plan_of(axes: &str, formula: &str, clauses: &str) -> Plan {
    let ranges: String = axes.split(", ").map(|axis| format!("{axis} in a..=b points n;")).collect();
    plan(&mut task(&format!("f({axes}) = {formula}; {ranges} {clauses}")))
}

/// The techniques of the first variant, its calls at each point, and its other operations there.
fn first_variant(axes: &str, formula: &str, clauses: &str) -> (Vec<Technique>, usize, usize) {
    let Plan { flow, variants, .. } = plan_of(axes, formula, clauses);
    let values = flow
        .values()
        .reachable(&variants[0].results)
        .into_iter()
        .filter(|&value| flow.level(value) == flow.full_level());
    let (calls, others): (Vec<_>, Vec<_>) =
        values.filter_map(|value| flow.instruction(value)).partition(|instruction| instruction.is_call());
    (variants[0].techniques.iter().map(|&(_, technique)| technique).collect(), calls.len(), others.len())
}

#[test]
fn chains_leave_a_few_operations_and_no_call() {
    for (axes, formula, most) in [
        ("x, y", "sin(x + y)", 6),
        ("x, y", "1.3^x*sin(y)", 1),
        ("x, y", "x*exp(-x^2 - y^2)", 7),
        ("x, y, u", "1.3^x*sin(u*y)", 1),
        ("x, y", "sin(x*y)", 6),
        ("x, y", "cos(x*y^3)", 3),
        ("x, y", "exp(-x^2 + x*y - y^2)", 9),
        ("x, y", "cosh(x - y)", 16),
        ("x, y, z", "sin(x*y + y*z + z*x)", 12),
        ("t", "sin(t^2)", 14),
    ] {
        let (_, calls, operations) = first_variant(axes, formula, "");
        assert!(calls == 0 && operations <= most, "{formula}: {calls} calls, {operations} operations");
    }
}

#[test]
fn no_elementary_function_of_another_stays_scalar() {
    for formula in [
        "tan(exp(x*y))",
        "atan2(sin(x*y), ln(x + y))",
        "(2 + sin(x*y))^y",
        "root(1 + exp(x*y), 5)",
        "sec(tanh(x*y))",
        "exp(x*y)^30",
    ] {
        let plan = plan_of("x, y", formula, "");
        let is_scalar = |value| {
            matches!(plan.flow.instruction(value), Some(Instruction::Call(_) | Instruction::Power))
                && plan.flow.level(value) != 0
        };
        let last = plan.variants.last().unwrap();
        assert!(
            !plan.precise.is_empty()
                && !plan.flow.values().reachable(&last.results).into_iter().any(is_scalar),
            "{formula}"
        );
    }
}

#[test]
fn a_formula_is_mirrored_in_the_axes_that_its_form_is_even_or_odd_in() {
    for (formula, expected) in [
        ("exp(-x^2 - y)", vec![(0, 0)]),
        ("[sin(x*y), cos(x*y), sin(x)*y^2]", vec![(0, 0b101), (1, 0b001)]),
        ("sin(x + y)", vec![]),
        ("exp(-(x - 1)^2) + exp(-(x + 1)^2) + y", vec![(0, 0)]),
        ("if x < 1 && x > -1 { sin(x + x^3) } else { 0 } * exp(y)", vec![(0, 1)]),
        ("atan2(y, x)", vec![(1, 1)]),
        // The sum is +0 on both sides where it cancels, so the quotient has one sign at both poles.
        ("exp(y)/(x - x^3)", vec![]),
        ("exp(y)/(x - x^3)^2", vec![(0, 0)]),
        ("exp(y)*floor(x)", vec![]),
    ] {
        let mirrors = plan_of("x, y", formula, "").precise.pop().unwrap().variant.mirrors;
        assert_eq!(
            Vec::from_iter(mirrors.iter().map(|mirror| (mirror.axis, mirror.odd))),
            expected,
            "{formula}"
        );
    }
}

#[test]
fn the_order_names_the_axis_of_the_chains() {
    assert_eq!(first_variant("x, y", "cos(x*y^3)", "order y, x").0, [Technique::QuickChain]);
    assert_eq!(first_variant("x, y", "cos(x*y^3)", "order x, y").0, [Technique::Vector]);
}

#[test]
fn branches_keep_chains_and_a_users_function_gets_the_plain_loops_argument() {
    assert_eq!(first_variant("x, y", "if x < y { sin(x*y) } else { 0 }", "").0, [Technique::QuickChain]);
    assert_eq!(first_variant("x, y", "g(cos(x*y))*sin(x + y)", "").0, [Technique::QuickChain]);
}

#[test]
fn a_tolerance_below_any_methods_error_leaves_the_plain_loops_bits() {
    for tolerance in ["tolerance 1e-16", "tolerance 0"] {
        assert_eq!(first_variant("x, y", "sin(x)*exp(y)", tolerance).0, []);
        assert!(plan_of("x, y", "sin(x)*exp(y)", tolerance).precise.is_empty());
    }
}
