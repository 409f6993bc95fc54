//! Formulas on any [`Scalar`].

use std::collections::HashMap;

use mcr_runtime::derivative::{Comparison, Operand, Truth};
use mcr_runtime::number::Function;
use mcr_symbolic::graph::{self, Graph, Node, NodeId, Operator};
use num_traits::{Signed, ToPrimitive};

use super::function::Registered;
use super::scope::Store;
use crate::{BigInt, BigRational, Scalar};

/// The place of an earlier step.
pub(super) type Place = u32;

enum Step {
    Double(f64),
    /// With its nearest double.
    Fraction(Box<(BigRational, f64)>),
    Pi,
    Variable(usize),
    Power(Place, i32),
    Call(Function, Place, Place),
    /// Arithmetic or logic.
    Plain(Plain, [Place; 3]),
    /// The first operand is the condition under which it is called.
    User(Box<(Registered, Vec<Place>)>),
}

#[derive(Clone, Copy)]
enum Plain {
    Add,
    Sub,
    Mul,
    Div,
    Neg,
    Compare(Comparison),
    And,
    Or,
    Not,
    Select,
    Always,
}

/// The result of a step.
#[derive(Clone)]
pub(super) enum Value<T> {
    Number(T),
    Truth(Truth),
}

/// Steps that need their graph no longer. More can be added as they run.
#[derive(Default)]
pub(super) struct Steps {
    steps: Vec<Step>,
    places: HashMap<NodeId, Place>,
}

/// The steps of some formulas, and the place of each.
pub(super) struct Evaluation {
    steps: Steps,
    results: Vec<Place>,
}

/// The runtime's name for `function`.
pub(super) fn runtime_function(function: graph::Function) -> Function {
    macro_rules! alike {
        ($($name:ident)*) => { match function { $(graph::Function::$name => Function::$name,)* } };
    }
    alike!(
        Sin Cos Tan Cot Sec Csc Sinh Cosh Tanh Asin Acos Atan Atan2 Asinh Acosh Atanh Exp Exp2 Expm1 Ln Log2 Log10 Ln1p
        Sqrt Cbrt Root Hypot Erf Factorial Abs Sign Min Max Floor Ceil
    )
}

impl Evaluation {
    pub(super) fn of(store: &Store, roots: &[NodeId]) -> Self {
        Self::given(store, roots, &HashMap::new())
    }

    /// The same, where each of the nodes `given` is read from that place of the point.
    pub(super) fn given(store: &Store, roots: &[NodeId], given: &HashMap<NodeId, usize>) -> Self {
        let mut steps: Steps = Steps::default();
        for (&node, &place) in given {
            steps.places.insert(node, steps.steps.len() as Place);
            steps.steps.push(Step::Variable(place));
        }
        let results: Vec<Place> = steps.add(store, roots);
        steps.places = HashMap::new();
        Self { steps, results }
    }

    pub(super) fn at<T: Scalar>(&self, point: &[T]) -> Vec<T> {
        let mut values: Vec<Value<T>> = Vec::with_capacity(self.steps.steps.len());
        self.steps.run(point, &mut values);
        self.results.iter().map(|&place| values[place as usize].number().clone()).collect()
    }
}

impl Steps {
    /// Adds what `roots` still lack, and returns their places.
    pub(super) fn add(&mut self, store: &Store, roots: &[NodeId]) -> Vec<Place> {
        let graph: &Graph = &store.graph;
        for node in graph.nodes().reachable_through(roots, |node| !self.places.contains_key(&node)) {
            if self.places.contains_key(&node) {
                continue;
            }
            let place: Place = if graph.is_label(node) {
                self.places[&graph.operands(node)[0]]
            } else {
                self.steps.push(self.step(store, node));
                self.steps.len() as Place - 1
            };
            self.places.insert(node, place);
        }
        roots.iter().map(|root| self.places[root]).collect()
    }

    fn step(&self, store: &Store, node: NodeId) -> Step {
        let graph: &Graph = &store.graph;
        let (operator, operands): (Operator, &[NodeId]) = match &graph[node] {
            Node::Number(value) => {
                let fraction =
                    || Step::Fraction(Box::new((value.clone(), value.to_f64().unwrap_or(f64::NAN))));
                return graph.as_double(node).map_or_else(fraction, Step::Double);
            }
            Node::Pi => return Step::Pi,
            Node::Parameter(index) => return Step::Variable(*index),
            Node::Always => return Step::Plain(Plain::Always, [0; 3]),
            Node::Apply(operator, operands) => (*operator, operands),
            _ => return Step::Double(f64::NAN),
        };
        let places @ [a, b, _] =
            [0, 1, 2].map(|place: usize| self.places[&operands[place.min(operands.len() - 1)]]);
        let plain: Plain = match operator {
            Operator::Pow => {
                return graph
                    .whole_exponent(node)
                    .map_or(Step::Call(Function::Pow, a, b), |power| Step::Power(a, power as i32));
            }
            Operator::Call(function) => return Step::Call(runtime_function(function), a, b),
            Operator::User(index) => {
                let places: Vec<Place> = operands.iter().map(|operand| self.places[operand]).collect();
                return Step::User(Box::new((store.functions[index].clone(), places)));
            }
            Operator::Add => Plain::Add,
            Operator::Sub => Plain::Sub,
            Operator::Mul => Plain::Mul,
            Operator::Div => Plain::Div,
            Operator::Neg => Plain::Neg,
            Operator::Compare(graph::Comparison::Less) => Plain::Compare(Comparison::Less),
            Operator::Compare(graph::Comparison::AtMost) => Plain::Compare(Comparison::AtMost),
            Operator::Compare(graph::Comparison::Equal) => Plain::Compare(Comparison::Equal),
            Operator::And => Plain::And,
            Operator::Or => Plain::Or,
            Operator::Not => Plain::Not,
            Operator::Select => Plain::Select,
            Operator::Veil { .. }
            | Operator::Chain { .. }
            | Operator::Wave { .. }
            | Operator::Delayed { .. } => {
                unreachable!("a label is its body, and a formula holds no chain")
            }
        };
        Step::Plain(plain, places)
    }

    /// Runs the steps whose `values` at `point` are missing.
    pub(super) fn run<T: Scalar>(&self, point: &[T], values: &mut Vec<Value<T>>) {
        let like: T =
            point.iter().max_by_key(|value| Operand::precision(*value)).cloned().unwrap_or_else(T::zero);
        let mut arguments: Vec<T> = Vec::new();
        for step in &self.steps[values.len()..] {
            let number = |place: Place| values[place as usize].number();
            let value: T = match *step {
                Step::Double(value) => like.lift(value),
                Step::Fraction(ref fraction) => lifted(&like, &fraction.0, fraction.1),
                Step::Pi => like.pi(),
                Step::Variable(index) => point[index].clone(),
                Step::Power(base, power @ 0..) => Scalar::powi(number(base), power),
                Step::Power(base, power) => Scalar::powi(number(base), -power).recip(),
                Step::Call(function, a, b) => function.of(number(a), number(b)),
                Step::User(ref call) if values[call.1[0] as usize].truth().possible => {
                    arguments.extend(call.1[1..].iter().map(|&place| number(place).clone()));
                    call.0.call(&mut arguments)
                }
                Step::User(_) => like.lift(0.0),
                Step::Plain(plain, operands) => {
                    values.push(operate(plain, operands, values));
                    continue;
                }
            };
            values.push(Value::Number(value));
        }
    }
}

fn operate<T: Scalar>(plain: Plain, [a, b, c]: [Place; 3], values: &[Value<T>]) -> Value<T> {
    let (number, truth) =
        (|place: Place| values[place as usize].number(), |place: Place| values[place as usize].truth());
    match plain {
        Plain::Add => Value::Number(number(a).clone() + number(b)),
        Plain::Sub => Value::Number(number(a).clone() - number(b)),
        Plain::Mul => Value::Number(number(a).clone() * number(b)),
        Plain::Div => Value::Number(number(a).clone() / number(b)),
        Plain::Neg => Value::Number(-number(a).clone()),
        Plain::Select => Value::Number(Operand::select(truth(a), number(b), number(c))),
        Plain::Compare(comparison) => Value::Truth(Operand::compare(number(a), comparison, number(b))),
        Plain::And => Value::Truth(truth(a).and(truth(b))),
        Plain::Or => Value::Truth(truth(a).or(truth(b))),
        Plain::Not => Value::Truth(!truth(a)),
        Plain::Always => Value::Truth(Truth::of(true)),
    }
}

impl<T> Value<T> {
    pub(super) fn number(&self) -> &T {
        let Self::Number(number) = self else {
            unreachable!("the parser keeps numbers and conditions apart")
        };
        number
    }

    fn truth(&self) -> Truth {
        let Self::Truth(truth) = self else { unreachable!("the parser keeps numbers and conditions apart") };
        *truth
    }
}

/// `value` at the precision of `like`. A float of the machine takes the `nearest` double.
fn lifted<T: Scalar>(like: &T, value: &BigRational, nearest: f64) -> T {
    if T::is_normal_float(&like.lift(1.0)) {
        return like.lift(nearest);
    }
    // Each part is a number from 1 to 2³² times a power of 2³², so that a long one cannot overflow by itself.
    let parts = |whole: &BigInt| -> (T, i32) {
        let digits: Vec<u32> = whole.magnitude().to_u32_digits();
        let shift: T = like.lift((-32f64).exp2());
        (
            digits.iter().fold(like.lift(0.0), |lower, &digit| lower * &shift + like.lift(digit.into())),
            digits.len() as i32,
        )
    };
    let ((above, above_len), (below, below_len)) = (parts(value.numer()), parts(value.denom()));
    let size: T = above / below * Scalar::powi(&like.lift(2.0), 32 * (above_len - below_len));
    if value.is_negative() { -size } else { size }
}
