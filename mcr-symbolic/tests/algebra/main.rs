//! Tests of the algebra, from text.

mod chains;
mod grammar;
mod limits;
mod paper;
mod plans;
mod simplify;

use std::collections::HashMap;

use mcr_symbolic::graph::{Comparison, Graph, Node, NodeId, Operator, print};
use mcr_symbolic::syntax::{SyntaxError, Task, Token, parse};
use num_traits::ToPrimitive;

fn try_task(text: &str) -> Result<Task, SyntaxError> {
    parse(&tokenize(text))
}

fn tokenize(text: &str) -> Vec<Token> {
    mcr_symbolic::syntax::text::tokenize(text).unwrap().tokens
}

#[track_caller]
fn task(text: &str) -> Task {
    try_task(text).unwrap()
}

/// A formula in `x` and `y`, on axes of no interest.
#[track_caller]
fn formula(text: &str) -> Task {
    task(&format!("f(x, y) = {text}; x in 0..1 step h; y in 0..1 step h"))
}

fn text(task: &Task, node: NodeId) -> String {
    print(&task.graph, &task.names, node)
}

/// The value in doubles of a formula with no chains, where every parameter is 3/4 and the user's
/// function is the sum of its arguments' cubes.
fn evaluate(graph: &Graph, root: NodeId, point: &[f64]) -> f64 {
    let mut values = HashMap::new();
    for node in graph.nodes().reachable(&[root]) {
        let operands: Vec<f64> = graph.operands(node).iter().map(|operand| values[operand]).collect();
        let value = match (&graph[node], &operands[..]) {
            (Node::Number(number), _) => number.to_f64().unwrap(),
            (Node::Pi, _) => std::f64::consts::PI,
            (Node::Always, _) => 1.0,
            (Node::Axis(axis), _) => point[*axis],
            (Node::Parameter(_), _) => 0.75,
            (Node::Apply(Operator::Add, _), [a, b]) => a + b,
            (Node::Apply(Operator::Sub, _), [a, b]) => a - b,
            (Node::Apply(Operator::Mul, _), [a, b]) => a * b,
            (Node::Apply(Operator::Div, _), [a, b]) => a / b,
            (Node::Apply(Operator::Pow, _), [a, b]) => a.powf(*b),
            (Node::Apply(Operator::Neg, _), [a]) => -a,
            (Node::Apply(Operator::Compare(Comparison::Less), _), [a, b]) => f64::from(a < b),
            (Node::Apply(Operator::Select, _), [condition, a, b]) => *if *condition == 1.0 { a } else { b },
            (Node::Apply(Operator::User(_), _), [_, arguments @ ..]) => {
                arguments.iter().map(|x| x.powi(3)).sum()
            }
            (Node::Apply(Operator::Call(function), _), [x]) => call(function.name(), *x),
            (other, _) => panic!("cannot evaluate {other:?}"),
        };
        values.insert(node, value);
    }
    values[&root]
}

fn call(name: &str, x: f64) -> f64 {
    match name {
        "sin" => x.sin(),
        "cos" => x.cos(),
        "tan" => x.tan(),
        "cot" => 1.0 / x.tan(),
        "sec" => 1.0 / x.cos(),
        "csc" => 1.0 / x.sin(),
        "sinh" => x.sinh(),
        "cosh" => x.cosh(),
        "tanh" => x.tanh(),
        "exp" => x.exp(),
        "exp2" => x.exp2(),
        "ln" => x.ln(),
        "sqrt" => x.sqrt(),
        "abs" => x.abs(),
        "factorial" if x >= 0.0 && x.fract() == 0.0 => (1..=x as u32).map(f64::from).product(),
        "factorial" => f64::NAN,
        _ => panic!("cannot evaluate {name}"),
    }
}

/// A random formula in `x`, `y` and `a`.
fn random_formula(rng: &mut fastrand::Rng, depth: u32, functions: &[&str]) -> String {
    if depth == 0 {
        return ["x", "y", "x", "y", "a", "2", "(1/2)", "(x + y)", "(x - 1)"][rng.usize(..9)].into();
    }
    let (first, shallower) = (random_formula(rng, depth - 1, functions), rng.u32(..depth));
    match rng.u8(..10) {
        0..6 => format!(
            "({first} {} {})",
            ["+", "-", "*", "*", "/"][rng.usize(..5)],
            random_formula(rng, shallower, functions)
        ),
        6 => format!("({first}^{})", ["0", "2", "3", "-1"][rng.usize(..4)]),
        7 => format!("({}^{first})", ["2", "a", "(3/2)"][rng.usize(..3)]),
        _ => format!("{}({first})", functions[rng.usize(..functions.len())]),
    }
}
