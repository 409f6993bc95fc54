//! The worked results of Kislenkov, Mitrofanov and Zima.

use mcr_symbolic::chains::{Chains, Scheme, scheme};
use mcr_symbolic::explain::explain;
use mcr_symbolic::plan::float::plan;
use mcr_symbolic::simplify::{Atoms, Simplifier};
use mcr_symbolic::syntax::Task;

use crate::{task, text};

const EXAMPLE_1: &str = "2^(j^3 - 5*j^2 + 1)*(i^2 - 1)";

/// Costs come in the order i, j.
fn chains(formula: &str, clauses: &str) -> (Task, Scheme, String) {
    let mut task = task(&format!("f(i, j) = {formula}; i in 0..n step 1; j in 0..n step 1; {clauses}"));
    let scheme = scheme(&mut task);
    let text = text(&task, scheme.chains[0]);
    (task, scheme, text)
}

#[test]
fn example_1_with_i_innermost() {
    let (_, scheme, text) = chains(EXAMPLE_1, "order j, i; delay off");
    assert_eq!(text, "{{-2,*,1/16,*,1/16,*,64}_j,+,{2,*,1/16,*,1/16,*,64}_j,+,{4,*,1/16,*,1/16,*,64}_j}_i");
    assert_eq!([scheme.costs[0].index, scheme.costs[1].index], [2, 9]);
    assert_eq!([scheme.costs[0].length, scheme.costs[1].length], [2, 3]);
    // Three first components, and the two steps of the subchain that they share.
    assert_eq!(scheme.costs[1].shared, 5);
}

#[test]
fn example_1_with_j_innermost() {
    let (_, scheme, text) = chains(EXAMPLE_1, "order i, j; delay off");
    assert_eq!(text, "{{-2,+,2,+,4}_i,*,1/16,*,1/16,*,64}_j");
    assert_eq!([scheme.costs[0].index, scheme.costs[1].index], [2, 3]);
    assert_eq!([scheme.costs[0].length, scheme.costs[1].length], [2, 3]);
}

#[test]
fn example_1_delayed_and_ordered() {
    let (_, scheme, text) = chains(EXAMPLE_1, "");
    assert_eq!(text, "{-1,+,1,+,2}_i (*)_j {2,*,1/16,*,1/16,*,64}_j");
    assert_eq!(scheme.loops.iter().map(|each| each.axis).collect::<Vec<_>>(), [1, 0]);
    // The paper's generated outer loop has three delayed products and three shifts.
    assert_eq!([scheme.costs[0].index, scheme.costs[1].index], [2, 6]);
}

#[test]
fn example_2_with_its_values_and_shift() {
    let (mut task, scheme, chain) = chains("i^2*exp(2*j + 1)", "order j, i; delay off");
    assert_eq!(chain, "{0,+,{exp(1),*,exp(2)}_j,+,{2*exp(1),*,exp(2)}_j}_i");
    let mut builder = Chains::new(&mut task.graph, scheme.loops, false, Simplifier::new(Atoms::Simplify));
    let root = scheme.chains[0];
    let results = [builder.value(root, 0), builder.value(root, 1), builder.shift(root, 1)];
    assert_eq!(
        results.map(|node| text(&task, node)),
        ["0", "{0,+,exp(1),+,2*exp(1)}_i", "{0,+,{exp(3),*,exp(2)}_j,+,{2*exp(3),*,exp(2)}_j}_i"]
    );
}

#[test]
fn an_outer_chain_joins_the_first_component() {
    assert_eq!(chains("j^2 + exp(i)", "order i, j").2, "{{1,*,exp(1)}_i,+,1,+,2}_j");
}

#[test]
fn powers_with_square_exponents_take_two_multiplications_each() {
    let (_, scheme, text) = chains("x^((i + 1)^2)", "");
    assert_eq!((text.as_str(), scheme.costs[0].index), ("{x,*,x^3,*,x^2}_i", 2));
    assert!(scheme.conditions.is_empty());
}

#[test]
fn task_7_is_sin_1() {
    let formula = "sin(cos(sin(exp(x^15 - y^15 + x^3 - x^15 + y^15 - x^3) - 1)*(x^5 - 5*y)))";
    let mut task = task(&format!("f(x, y) = {formula}; x in 0..=1 points 100; y in 0..=1 points 100"));
    let plan = plan(&mut task);
    assert_eq!(text(&task, plan.formula[0]), "sin(1)");
    assert!(plan.variants.iter().all(|variant| variant.schedule.tables.is_empty()));
    assert!(explain(&mut task).contains("chains      sin(1)\n"));
}
