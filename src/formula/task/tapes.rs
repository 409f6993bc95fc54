//! The tapes of a task, as the runtime's program.

use std::sync::Arc;

use mcr_runtime::grid::Line;
use mcr_runtime::tape::{
    self as runtime, Arithmetic, AxisKind, Function, Given, GridNumber, Interpreted, Program, ProgramSource,
};
use mcr_symbolic::graph::{ChainKind, Comparison};
use mcr_symbolic::syntax::{self, Spacing};
use mcr_symbolic::tape::{self, Op, Step, Tape};

use super::Source;
use super::number::Planned;
use crate::formula::evaluate::runtime_function;
use crate::formula::function::Registered;

/// What a program borrows.
pub(super) struct Tapes {
    syntax: syntax::Task,
    tapes: tape::Tapes,
    /// The parameters that each axis reads.
    parameters: Vec<Vec<usize>>,
    /// The text of each step that is a constant, for the constants, the plain tape and any fast one.
    texts: Vec<Vec<String>>,
}

#[derive(Clone)]
struct Shared(Arc<Tapes>);

pub(super) fn plan<S: GridNumber>(source: &Source, givens: Vec<Given>) -> Planned<S> {
    let tapes: Shared =
        Shared(source.tapes.get_or_init(|| Arc::new(Tapes::of(source.syntax.clone()))).clone());
    let functions: Vec<Registered> = source.functions.clone();
    let plan = Interpreted::new(tapes, givens, move |index: usize, arguments: &[S]| {
        functions[index].call(&mut arguments.to_vec())
    })?;
    Ok((
        plan.axes().to_vec(),
        Arc::new(move |window: &[Line], out: &mut [S]| plan.fill_components(window, out)),
    ))
}

fn all(tapes: &tape::Tapes) -> impl Iterator<Item = &Tape> {
    [&tapes.constants, &tapes.plain].into_iter().chain(&tapes.fast)
}

impl Tapes {
    fn of(mut syntax: syntax::Task) -> Self {
        let tapes: tape::Tapes = tape::tapes(&mut syntax);
        let text =
            |step: &Step| if let Op::Constant(value) = &step.op { value.to_string() } else { String::new() };
        let texts: Vec<Vec<String>> = all(&tapes).map(|tape| tape.steps.iter().map(text).collect()).collect();
        Self {
            parameters: syntax.axes.iter().map(|axis| axis.parameters(&syntax.graph)).collect(),
            syntax,
            tapes,
            texts,
        }
    }
}

impl ProgramSource for Shared {
    fn lend<R>(&self, read: impl FnOnce(&Program<'_>) -> R) -> R {
        let Tapes { syntax, tapes, parameters, texts } = &*self.0;
        let axis = |(index, axis): (usize, &syntax::AxisSpec)| AxisKind {
            name: &syntax.names.axes[index],
            closed: axis.closed,
            by_count: matches!(axis.spacing, Spacing::Points(_)),
            parameters: &parameters[index],
        };
        let steps: Vec<Vec<runtime::Step<'_>>> = all(tapes)
            .zip(texts)
            .map(|(tape, texts)| tape.steps.iter().zip(texts).map(step).collect())
            .collect();
        let lent: Vec<runtime::Tape<'_>> = all(tapes)
            .zip(&steps)
            .map(|(tape, steps)| runtime::Tape {
                steps,
                results: &tape.results,
                row_axis: tape.row_axis,
                tile: tape.tile,
            })
            .collect();
        read(&Program {
            axes: &Vec::from_iter(syntax.axes.iter().enumerate().map(axis)),
            constants: lent[0],
            plain: lent[1],
            fast: tapes.fast.as_ref().map(|fast| (lent[2], fast.guard_bits())),
            relative: &tapes.relative,
        })
    }
}

fn step<'a>((step, text): (&'a Step, &'a String)) -> runtime::Step<'a> {
    use runtime::Op as To;
    let op: To<'a> = match step.op {
        Op::Constant(_) => To::Constant(text),
        Op::Pi => To::Pi,
        Op::Unit => To::Unit,
        Op::Parameter(index) => To::Parameter(index),
        Op::Point(axis) => To::Point(axis),
        Op::Start(axis) => To::Start(axis),
        Op::Stride(axis) => To::Stride(axis),
        Op::Add => To::Arithmetic(Arithmetic::Add),
        Op::Sub => To::Arithmetic(Arithmetic::Sub),
        Op::Mul => To::Arithmetic(Arithmetic::Mul),
        Op::Div => To::Arithmetic(Arithmetic::Div),
        Op::Pow => To::Call(Function::Pow),
        Op::Call(function) => To::Call(runtime_function(function)),
        Op::Compare(Comparison::Less) => To::Call(Function::Less),
        Op::Compare(Comparison::AtMost) => To::Call(Function::AtMost),
        Op::Compare(Comparison::Equal) => To::Call(Function::Equal),
        Op::Select => To::Select,
        Op::User(index) => To::User(index),
        Op::Chain(axis, ChainKind::Sum) => To::Chain(axis, Arithmetic::Add),
        Op::Chain(axis, ChainKind::Product) => To::Chain(axis, Arithmetic::Mul),
        Op::Wave(axis) => To::Wave(axis),
        Op::Cosine => To::Cosine,
    };
    runtime::Step(op, &step.operands)
}
