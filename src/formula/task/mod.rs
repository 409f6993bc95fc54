//! Grids from text.

mod chain;
mod complex;
mod float;
mod generic;
mod number;
mod output;

use std::collections::HashMap;
use std::fmt;
use std::str::FromStr;
use std::sync::{Arc, OnceLock};

pub use chain::Chain;
pub(super) use float::{Loops, axes, reading};
use mcr_core::plan::generic::GenericPlan;
use mcr_runtime::engine::generic::Given;
use mcr_runtime::grid::Dynamic;
use mcr_symbolic::graph::{Graph, Node, NodeId, Operator};
use mcr_symbolic::syntax::text::foreign::Wanted;
use mcr_symbolic::syntax::text::parse_task;
use mcr_symbolic::syntax::{self, Callee, NarrowType, NumberType};
pub use number::{TaskNumber, TaskType, TaskValue};
use output::Output;

use super::error::shortened;
use super::function::Registered;
use super::read::{Declared, Newcomers, with_tokens};
use super::scope::Store;
use super::{FormulaError, Result, Scope};
use crate::{Element, Kernel, Plan, Report};

/// A formula and its axes, in the syntax of [`mcr_grid!`](crate::mcr_grid), with named parameters where that has Rust values.
///
/// It is planned once, when first used. Clones share the plan, so a new value for a parameter costs next to nothing.
///
/// ```
/// use mcr::formula::Task;
///
/// let task: Task = "f(x) = a*exp(-x^2); x in -2..=2 points n".parse()?;
/// let kernel = task.with("a", 3)?.with("n", 101)?.kernel::<f64, 1>()?;
/// assert_eq!(kernel.to_grid()[[50]], 3.0);
/// # Ok::<(), mcr::formula::FormulaError>(())
/// ```
#[derive(Clone)]
pub struct Task {
    pub(super) source: Arc<Source>,
    /// One for each variable of the scope that it was read in.
    pub(super) values: Vec<Option<Given>>,
}

pub(super) struct Source {
    pub(super) syntax: syntax::Task,
    functions: Vec<Registered>,
    /// The variables that it reads.
    pub(super) used: Vec<usize>,
    loops: OnceLock<Arc<Loops>>,
    generic: OnceLock<Arc<GenericPlan>>,
    /// Those of a complex task, for each complexity of its parameters.
    paired: Arc<[OnceLock<Option<complex::PairedLoops>>; 3]>,
}

impl Source {
    fn new(mut syntax: syntax::Task, functions: Vec<Registered>) -> Self {
        let bounds = syntax.axes.iter().flat_map(syntax::AxisSpec::numbers);
        let roots: Vec<NodeId> =
            bounds.chain(syntax.precision).chain(syntax.components.iter().copied()).collect();
        let (mut used, mut calls): (Vec<usize>, bool) = (Vec::new(), false);
        for node in syntax.graph.nodes().reachable(&roots) {
            match syntax.graph[node] {
                Node::Parameter(index) => used.push(index),
                Node::Apply(Operator::User(_), _) => calls = true,
                _ => {}
            }
        }
        used.sort_unstable();
        let callee = |function: &Registered| Callee { tokens: 0..0, is_method: false, arity: function.arity };
        syntax.functions = functions.iter().filter(|_| calls).map(callee).collect();
        Self {
            syntax,
            functions,
            used,
            loops: OnceLock::new(),
            generic: OnceLock::new(),
            paired: Arc::default(),
        }
    }

    fn generic(&self) -> &Arc<GenericPlan> {
        self.generic.get_or_init(|| Arc::new(mcr_symbolic::plan::generic::plan(&mut self.syntax.clone()).0))
    }

    pub(super) fn loops(&self) -> &Arc<Loops> {
        self.loops.get_or_init(|| Arc::new(Loops::of(self.syntax.clone())))
    }
}

impl Scope {
    /// Reads a task whose parameters are among the variables of this scope, and which may call its functions.
    ///
    /// # Errors
    ///
    /// The first fault in it, with its place and a suggestion.
    pub fn parse_task(&self, text: &str) -> Result<Task> {
        let store: &Store = &self.store();
        let declared: Declared<'_> = Declared { scope: self, store, labels: HashMap::new() };
        let mut syntax: syntax::Task = with_tokens(
            text,
            (Wanted::Task, &|name| self.find(name).is_some() || store.function(name).is_some()),
            |lexed| parse_task(lexed, store.graph.with_same_functions(), &declared),
        )?;
        (syntax.names.parameters, syntax.names.functions) =
            (self.variables().to_vec(), store.names.functions.clone());
        let source: Source = Source::new(syntax, store.functions.clone());
        let number_type: NumberType = source.syntax.number_type;
        if !source.syntax.functions.is_empty() && !number_type.is_float() && !number_type.is_rounded_real() {
            return Err(FormulaError::input(format!(
                "a registered function cannot take `{}`, which is no `Scalar`",
                number_type.name()
            )));
        }
        Ok(Task { source: Arc::new(source), values: vec![None; self.variables().len()] })
    }
}

/// Every name that means nothing else is a parameter.
impl FromStr for Task {
    type Err = FormulaError;

    fn from_str(text: &str) -> Result<Self> {
        let newcomers: Newcomers = Newcomers::default();
        newcomers.add(text, Wanted::Task, |lexed| parse_task(lexed, Graph::default(), &newcomers))?;
        newcomers.into_scope()?.parse_task(text)
    }
}

impl Task {
    /// The name of its function.
    pub fn name(&self) -> &str {
        &self.source.syntax.name
    }

    /// The names of its axes, in the order of the function's arguments.
    pub fn axes(&self) -> &[String] {
        &self.source.syntax.names.axes
    }

    /// The names of the parameters that it reads.
    pub fn parameters(&self) -> Vec<&str> {
        self.source.used.iter().map(|&index| self.source.syntax.names.parameters[index].as_str()).collect()
    }

    /// The type that its `as` clause names.
    pub fn number_type(&self) -> TaskType {
        TaskType::of(self.source.syntax.number_type)
    }

    /// The type of the numbers in its grid: the one that its `into` clause names, or else its [`number_type`](Self::number_type).
    pub fn output_type(&self) -> TaskType {
        self.source.syntax.narrow_type.map_or(self.number_type(), TaskType::of_narrow)
    }

    /// The same task with no `into` clause. It has the values and the axes as they are before rounding. A complex task with real values keeps `into f64`.
    pub fn unrounded(&self) -> Self {
        let Source { syntax, functions, used, loops, generic, paired } = &*self.source;
        let source: Source = Source {
            syntax: syntax::Task {
                narrow_type: syntax.takes_real_parts().then_some(NarrowType::F64),
                ..syntax.clone()
            },
            functions: functions.clone(),
            used: used.clone(),
            loops: loops.clone(),
            generic: generic.clone(),
            paired: paired.clone(),
        };
        Self { source: Arc::new(source), values: self.values.clone() }
    }

    /// The number of its components, if its formula is a vector.
    pub fn vector_len(&self) -> Option<usize> {
        self.source.syntax.is_vector.then_some(self.source.syntax.components.len())
    }

    /// The task of each component by itself, for code that cannot name the length of a vector.
    pub fn components(&self) -> Vec<Self> {
        let Source { syntax, functions, used, .. } = &*self.source;
        let alone = |&component: &NodeId| {
            let source: Source = Source::new(
                syntax::Task { components: vec![component], is_vector: false, ..syntax.clone() },
                functions.clone(),
            );
            Self { source: Arc::new(Source { used: used.clone(), ..source }), values: self.values.clone() }
        };
        if syntax.is_vector { syntax.components.iter().map(alone).collect() } else { vec![self.clone()] }
    }

    /// The same task with a value for the parameter `name`.
    ///
    /// # Errors
    ///
    /// If it reads no such parameter, or its number type cannot read the value.
    pub fn with(&self, name: &str, value: impl TaskValue) -> Result<Self> {
        let Some(place) = self.parameters().iter().position(|&parameter| parameter == name) else {
            let aside: &str =
                if name == "e" { ", and `e` is Euler's number unless it is declared" } else { "" };
            let message: String = format!(
                "the task has no parameter `{name}`; its parameters are [{}]{aside}",
                self.parameters().join(", ")
            );
            return Err(FormulaError::input(shortened(&message)));
        };
        let (given, mut task): (Given, Self) = (value.given(), self.clone());
        if !number::reads(self.source.syntax.number_type, &given) {
            return Err(FormulaError::input(format!(
                "a grid of `{}` cannot read this value of `{}`",
                self.number_type(),
                shortened(name)
            )));
        }
        task.values[self.source.used[place]] = Some(given);
        Ok(task)
    }

    /// Its kernel, which has the methods and keeps the promises of a macro's. `T` is its [`output_type`](Self::output_type), or
    /// an array of those for a vector, and `N` is the number of its axes.
    ///
    /// # Errors
    ///
    /// If `T` or `N` does not fit, a parameter has no value, or the axes give no grid.
    pub fn kernel<T: Element<Number: TaskNumber>, const N: usize>(
        &self,
    ) -> Result<Kernel<T, N, impl Plan<T, N> + Clone + Send + Sync + use<T, N>>> {
        use number::sealed::Number as _;
        let syntax: &syntax::Task = &self.source.syntax;
        if (size_of::<T>() / size_of::<T::__Component>(), N) != (syntax.components.len(), syntax.axes.len()) {
            return Err(self.wrong_kernel());
        }
        let output: Option<Output> = T::Number::output(self, self.givens()?).transpose()?;
        let (axes, fill) = output.and_then(Output::of::<T>).ok_or_else(|| self.wrong_kernel())?;
        Ok(Dynamic::kernel(&axes, fill)?)
    }

    fn wrong_kernel(&self) -> FormulaError {
        let (number, rank): (TaskType, usize) = (self.output_type(), self.axes().len());
        let element: String =
            self.vector_len().map_or(number.to_string(), |len| format!("[{number}; {len}]"));
        FormulaError::input(format!("the kernel of this task is `kernel::<{element}, {rank}>()`"))
    }

    fn givens(&self) -> Result<Vec<Given>> {
        let syntax: &syntax::Task = &self.source.syntax;
        if let Some(&index) = self.source.used.iter().find(|&&index| self.values[index].is_none()) {
            return Err(FormulaError::input(format!(
                "the parameter `{}` has no value",
                shortened(&syntax.names.parameters[index])
            )));
        }
        Ok(self.values.iter().map(|value| value.clone().unwrap_or(Given::Float(0.0, 0.0))).collect())
    }

    /// What [`mcr_explain!`](crate::mcr_explain) gives for it. If it is on floats or complex and its parameters have values, a last line gives its
    /// kernel's [`report`](Kernel::report).
    pub fn explain(&self) -> String {
        let runs: String = self.report().map(|report| format!("runs        {report}\n")).unwrap_or_default();
        mcr_symbolic::explain::explain(&mut self.source.syntax.clone()) + &runs
    }

    fn report(&self) -> Option<Report> {
        let givens: Vec<Given> = self.givens().ok()?;
        Some(match self.source.syntax.number_type {
            NumberType::F64 => float::plan::<f64>(&self.source, givens).ok()?.1.report(),
            NumberType::F32 => float::plan::<f32>(&self.source, givens).ok()?.1.report(),
            NumberType::Complex => complex::plan(&self.source, givens).ok()?.1.report(),
            _ => return None,
        })
    }
}

impl fmt::Debug for Task {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Task")
            .field("name", &self.name())
            .field("axes", &self.axes())
            .field("parameters", &self.parameters())
            .finish_non_exhaustive()
    }
}
