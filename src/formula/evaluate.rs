//! Formulas on any [`Scalar`].

use std::collections::HashMap;

use mcr_core::program::{Op, Place, Step};
use mcr_runtime::derivative::{Operand, Truth};
use mcr_runtime::number::operate;
use mcr_symbolic::graph::{NodeId, as_double};
use mcr_symbolic::program::Lowering;
use num_traits::{Signed, ToPrimitive};

use super::function::Registered;
use super::scope::Store;
use crate::{BigInt, BigRational, Scalar};

/// The nearest double, and the number itself if that differs.
type Constant = (f64, Option<Box<BigRational>>);

/// The result of a step.
#[derive(Clone)]
pub(super) enum Value<T> {
    Number(T),
    Truth(Truth),
}

/// A program that needs its graph no longer. More steps can be added as it runs.
pub(super) struct Steps {
    lowering: Lowering<Constant>,
    functions: Vec<Registered>,
}

/// The steps of some formulas, which are its results.
pub(super) struct Evaluation(Steps);

impl Default for Steps {
    fn default() -> Self {
        let constant = |value: &BigRational| -> Constant {
            as_double(value).map_or_else(
                || (value.to_f64().unwrap_or(f64::NAN), Some(value.clone().into())),
                |double| (double, None),
            )
        };
        Self { lowering: Lowering::new(constant), functions: Vec::new() }
    }
}

impl Evaluation {
    pub(super) fn of(store: &Store, roots: &[NodeId]) -> Self {
        Self::given(store, roots, &HashMap::new())
    }

    /// The same, where each of the nodes `given` is read from that place of the point.
    pub(super) fn given(store: &Store, roots: &[NodeId], given: &HashMap<NodeId, usize>) -> Self {
        let mut steps: Steps = Steps::default();
        for (&node, &place) in given {
            steps.lowering.define(node, Op::Parameter(place as u32), &[]);
        }
        steps.lowering.program.results = steps.add(store, roots).into();
        steps.lowering.forget_nodes();
        Self(steps)
    }

    pub(super) fn at<T: Scalar>(&self, point: &[T]) -> Vec<T> {
        let program = &self.0.lowering.program;
        let mut values: Vec<Value<T>> = Vec::with_capacity(program.steps.len());
        self.0.run(point, &mut values);
        program.results.iter().map(|&place| values[place as usize].number().clone()).collect()
    }
}

impl Steps {
    /// Adds what `roots` still lack, and returns their places.
    pub(super) fn add(&mut self, store: &Store, roots: &[NodeId]) -> Vec<Place> {
        self.functions.clone_from(&store.functions);
        self.lowering.add(&store.graph, roots)
    }

    /// Runs the steps whose `values` at `point` are missing.
    pub(super) fn run<T: Scalar>(&self, point: &[T], values: &mut Vec<Value<T>>) {
        let like: T =
            point.iter().max_by_key(|value| Operand::precision(*value)).cloned().unwrap_or_else(T::zero);
        let (program, mut arguments): (_, Vec<T>) = (&self.lowering.program, Vec::new());
        for step @ &Step(op, operands @ [a, b, c]) in &program.steps[values.len()..] {
            let (number, truth) = (
                |place: Place| values[place as usize].number(),
                |place: Place| values[place as usize].truth(),
            );
            let value: Value<T> = match op {
                Op::Constant(index) => Value::Number(match &program.constants[index as usize] {
                    (nearest, Some(fraction)) => lifted(&like, fraction, *nearest),
                    (double, None) => like.lift(*double),
                }),
                Op::Pi => Value::Number(like.pi()),
                Op::Parameter(index) => Value::Number(point[index as usize].clone()),
                Op::User(index) => Value::Number(match program.operands(step) {
                    [guard, others @ ..] if truth(*guard).possible => {
                        arguments.extend(others.iter().map(|&place| number(place).clone()));
                        self.functions[index as usize].call(&mut arguments)
                    }
                    _ => like.lift(0.0),
                }),
                Op::Select => Value::Number(Operand::select(truth(a), number(b), number(c))),
                Op::Compare(comparison) => Value::Truth(Operand::compare(number(a), comparison, number(b))),
                Op::And => Value::Truth(truth(a).and(truth(b))),
                Op::Or => Value::Truth(truth(a).or(truth(b))),
                Op::Not => Value::Truth(!truth(a)),
                Op::One => Value::Truth(Truth::of(true)),
                // The imaginary unit has no real value.
                _ => Value::Number(
                    operate(op, |place| number(operands[place])).unwrap_or_else(|| like.lift(f64::NAN)),
                ),
            };
            values.push(value);
        }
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
