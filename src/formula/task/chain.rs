//! The chains of recurrences of a task, as objects.

use std::fmt;

use mcr_symbolic::chains::{Chains, Condition, Loop, Scheme, scheme};
use mcr_symbolic::graph::{Graph, NodeId, print};
use mcr_symbolic::simplify::{Atoms, Simplifier};
use mcr_symbolic::syntax::{self, NumberType};

use super::Task;
use crate::formula::error::shortened;
use crate::formula::scope::Store;
use crate::formula::{Formula, FormulaError, Result, Scope};

/// A formula as multidimensional chains of recurrences, standing at one point of its grid. It is exact: its components are
/// formulas in the task's parameters.
///
/// ```
/// let task: mcr::formula::Task = "f(i) = i^3; i in 0..10 step 1".parse()?;
/// let chain = task.chains()?.remove(0);
/// assert_eq!(chain.to_string(), "{0,+,1,+,6,+,6}_i");
/// assert_eq!(chain.cost_index("i")?, 3);
/// assert_eq!(chain.shift("i")?.shift("i")?.value().to_string(), "8");
/// # Ok::<(), mcr::formula::FormulaError>(())
/// ```
#[derive(Clone)]
pub struct Chain {
    scope: Scope,
    loops: Vec<Loop>,
    delay: bool,
    conditions: Vec<Condition>,
    node: NodeId,
}

impl Task {
    /// The chain of each component, at the first point of the grid. Parameters stay symbols, even those that have a value.
    ///
    /// # Errors
    ///
    /// If the task is complex, since a [`Formula`] is real.
    pub fn chains(&self) -> Result<Vec<Chain>> {
        let mut syntax: syntax::Task = self.source.syntax.clone();
        if syntax.number_type == NumberType::Complex {
            return Err(FormulaError::input("the chains of a complex task have no real formulas"));
        }
        let (Scheme { loops, chains, conditions, .. }, delay) =
            (scheme(&mut syntax), syntax.delay.unwrap_or(true));
        let scope: Scope = Scope::around(syntax.graph, syntax.names, self.source.functions.clone());
        let chain = |node: NodeId| Chain {
            scope: scope.clone(),
            loops: loops.clone(),
            delay,
            conditions: conditions.clone(),
            node,
        };
        Ok(chains.into_iter().map(chain).collect())
    }
}

impl Chain {
    fn with_rules<T>(&self, work: impl FnOnce(&mut Chains<'_>) -> T) -> T {
        let graph: &mut Graph = &mut self.scope.store().graph;
        work(&mut Chains::new(graph, self.loops.clone(), self.delay, Simplifier::new(Atoms::Simplify)))
    }

    fn axis(&self, name: &str) -> Result<usize> {
        let place: Option<usize> = self.scope.store().names.axes.iter().position(|axis| axis == name);
        place.ok_or_else(|| FormulaError::input(format!("the chain has no axis `{}`", shortened(name))))
    }

    /// The paper's Value: the formula at the present point.
    pub fn value(&self) -> Formula {
        self.scope.formula(self.with_rules(|rules| {
            self.loops.iter().rev().fold(self.node, |node, each| rules.value(node, each.axis))
        }))
    }

    /// The chain one step further along `axis`.
    ///
    /// # Errors
    ///
    /// If it has no such axis.
    pub fn shift(&self, axis: &str) -> Result<Self> {
        let axis: usize = self.axis(axis)?;
        Ok(Self { node: self.with_rules(|rules| rules.shift(self.node, axis)), ..self.clone() })
    }

    /// The paper's cost index: the operations that one step along `axis` takes.
    ///
    /// # Errors
    ///
    /// If it has no such axis.
    pub fn cost_index(&self, axis: &str) -> Result<u64> {
        let axis: usize = self.axis(axis)?;
        Ok(self.with_rules(|rules| rules.cost(&[self.node], axis).index))
    }

    /// What must hold at every point for the task's chains to equal their formulas, such as `a > 0`.
    pub fn conditions(&self) -> Vec<String> {
        let Store { graph, names, .. } = &*self.scope.store();
        self.conditions.iter().map(|condition| condition.describe(graph, names)).collect()
    }
}

/// In the paper's notation, cut short if it is very long.
impl fmt::Display for Chain {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text: String = {
            let Store { graph, names, .. } = &*self.scope.store();
            print(graph, names, self.node)
        };
        f.write_str(&text)
    }
}

impl fmt::Debug for Chain {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Chain({self})")
    }
}
