//! What is left to do at each point, as counts with no timing noise.

use mcr_symbolic::plan::{Method, Stage, plan};

use crate::task;

/// The methods of the first variant, the number of its passes over every point, and the operations of its last.
fn first_variant(axes: &str, formula: &str, clauses: &str) -> (Vec<Method>, usize, usize) {
    let ranges: String = axes.split(", ").map(|axis| format!("{axis} in a..=b points n;")).collect();
    let plan = plan(&mut task(&format!("f({axes}) = {formula}; {ranges} {clauses}")));
    let variant = &plan.variants[0];
    let is_full = |&&table: &&_| plan.program.level(table) == plan.program.full_level();
    let operations = match variant.schedule.stages.last() {
        Some(Stage::Finish(last)) => last.body.len(),
        Some(Stage::FinishByCall(..)) => 0,
        _ => panic!("no last stage"),
    };
    (
        variant.methods.iter().map(|&(_, method)| method).collect(),
        variant.schedule.tables.iter().filter(is_full).count(),
        operations,
    )
}

#[test]
fn chains_leave_a_few_operations_and_no_call() {
    for (axes, formula, most) in [
        ("x, y", "sin(x + y)", 2),
        ("x, y", "1.3^x*sin(y)", 4),
        ("x, y", "x*exp(-x^2 - y^2)", 5),
        ("x, y, u", "1.3^x*sin(u*y)", 4),
        ("x, y", "sin(x*y)", 2),
        ("x, y", "cos(x*y^3)", 2),
        ("x, y", "exp(-x^2 + x*y - y^2)", 2),
        ("x, y", "cosh(x - y)", 7),
        ("x, y, z", "sin(x*y + y*z + z*x)", 6),
        ("t", "sin(t^2)", 6),
    ] {
        let (_, tables, operations) = first_variant(axes, formula, "");
        assert!(tables == 0 && operations <= most, "{formula}: {tables} tables, {operations} operations");
    }
}

#[test]
fn the_order_names_the_axis_of_the_chains() {
    assert_eq!(first_variant("x, y", "cos(x*y^3)", "order y, x").0, [Method::QuickChain]);
    assert_eq!(first_variant("x, y", "cos(x*y^3)", "order x, y").0, [Method::Vector]);
}

#[test]
fn branches_keep_chains_and_a_users_function_gets_the_plain_loops_argument() {
    assert_eq!(first_variant("x, y", "if x < y { sin(x*y) } else { 0 }", "").0, [Method::QuickChain]);
    assert_eq!(first_variant("x, y", "g(cos(x*y))*sin(x + y)", "").0, [Method::QuickChain]);
}

#[test]
fn a_tolerance_below_any_methods_error_leaves_the_plain_loops_bits() {
    assert_eq!(first_variant("x, y", "sin(x)*exp(y)", "tolerance 1e-16").0, []);
}
