//! Computations whose state is copied at a split, so that no work before it is done again.

use std::collections::HashMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use mcr_symbolic::cases::{Fraction, Levels, Pause, Polynomial, Ring, System, TooLarge, sole};
use mcr_symbolic::graph::{Graph, Node, NodeId};

use super::answer::Found;
use super::explore::{Next, explore, panic_message};
use super::{Cases, Closure, check_parameters};
use crate::BigRational;
use crate::formula::{Formula, FormulaError, Result, Scope};

/// A computation that can stop at a test and go on from a copy of its state.
///
/// ```
/// use mcr::cases::{Branch, Closure, Resumable, Split};
/// use mcr::formula::{Formula, Matrix};
///
/// /// Counts the formulas that are zero.
/// #[derive(Clone)]
/// struct Count(Vec<Formula>, usize);
///
/// impl Resumable for Count {
///     type Value = usize;
///
///     fn resume(&mut self, branch: &mut Branch<'_>) -> Result<usize, Split> {
///         while let Some(next) = self.0.last() {
///             self.1 += usize::from(branch.is_zero(next)?);
///             self.0.pop();
///         }
///         Ok(self.1)
///     }
/// }
///
/// let list: Matrix = "[a^2 - 1, a - 1]".parse()?;
/// let counts = Closure::rationals().resume(list.scope(), Count(list.entries(), 0))?;
/// assert_eq!(counts.to_string(), "2 if a - 1 = 0\n1 if a + 1 = 0\n0 if a - 1 != 0 and a + 1 != 0\n");
/// # Ok::<(), mcr::formula::FormulaError>(())
/// ```
pub trait Resumable: Clone + Send {
    /// What it gives in each case.
    type Value: Send;

    /// Goes on from the present state.
    ///
    /// # Errors
    ///
    /// Pass on each [`Split`] with `?`. This is then called again on a copy of the state for each part, and the same test has an
    /// answer there. So change the state after a test, and not before it.
    fn resume(&mut self, branch: &mut Branch<'_>) -> Result<Self::Value, Split>;
}

/// One case of a [`Resumable`] computation. Its parameters are the variables of a scope.
pub struct Branch<'a> {
    search: &'a Search<'a>,
    system: System,
    /// The formulas that have been read. Their divisors are not zero here.
    fractions: Arc<HashMap<NodeId, Fraction>>,
}

/// A test that has several answers, or that failed.
#[derive(Debug)]
#[must_use = "pass it on with `?`"]
pub struct Split(Result<Vec<System>>);

struct Search<'a> {
    closure: &'a Closure,
    ring: Ring,
    scope: &'a Scope,
    levels: Levels,
}

impl Closure {
    /// Runs `state` in every case of the variables of `scope`, with the branches on rayon's threads. It gives the cases that
    /// [`all_cases`](Self::all_cases) does for the same tests, in the same order.
    ///
    /// # Errors
    ///
    /// If it panics or divides by zero in some case, tests a formula that is not rational, or passes a limit.
    pub fn resume<S: Resumable>(&self, scope: &Scope, state: S) -> Result<Cases<S::Value>> {
        check_parameters(scope.variables().len())?;
        let search: Search<'_> = Search {
            closure: self,
            ring: self.ring(),
            scope,
            levels: Levels((0..scope.variables().len()).collect()),
        };
        let root: Branch<'_> =
            Branch { search: &search, system: System::default(), fractions: Arc::default() };
        let found: Vec<Found<S::Value>> = explore(self, (state, root), &|(mut state, mut branch)| {
            let run = || {
                state.resume(&mut branch).map_err(|split| {
                    split.0.map(|parts| Vec::from_iter(parts.into_iter().map(|part| (state.clone(), part))))
                })
            };
            match catch_unwind(AssertUnwindSafe(run)) {
                Ok(Ok(value)) => branch.found(value).map(Next::Value),
                Ok(Err(parts)) => Ok(Next::Split(
                    parts?
                        .into_iter()
                        .map(|(state, system)| {
                            (state, Branch { system, search: &search, fractions: branch.fractions.clone() })
                        })
                        .collect(),
                )),
                Err(payload) => Err(branch.failure(panic_message(&*payload))),
            }
        })?;
        Ok(Cases::of(&search.ring, found))
    }
}

impl Branch<'_> {
    /// Whether `value` is zero.
    ///
    /// # Errors
    ///
    /// If that differs within this case. So it is for each method below.
    pub fn is_zero(&mut self, value: &Formula) -> Result<bool, Split> {
        let test: Polynomial = self.fraction(value)?.above;
        self.narrow(&test, None)
    }

    /// Rules out the values where a ≠ b and returns `true`, unless that leaves none.
    pub fn are_equal(&mut self, a: &Formula, b: &Formula) -> Result<bool, Split> {
        self.impose(a, b, true)
    }

    /// Rules out the values where a = b and returns `true`, unless that leaves none.
    pub fn are_different(&mut self, a: &Formula, b: &Formula) -> Result<bool, Split> {
        self.impose(a, b, false)
    }

    /// `value` as one fraction, reduced by the equations of this case.
    pub fn simplify(&mut self, value: &Formula) -> Result<Formula, Split> {
        let (Search { ring, scope, levels, .. }, fraction) = (self.search, self.fraction(value)?);
        let simplest: Fraction =
            self.system.simplified(ring, &fraction).map_err(|cause| self.too_large(cause))?;
        Ok(scope.build(|graph| simplest.to_node(ring, graph, levels)))
    }

    fn impose(&mut self, a: &Formula, b: &Formula, is_zero: bool) -> Result<bool, Split> {
        let test: Polynomial = self.fraction(&(a - b))?.above;
        Ok(self.narrow(&test, Some(is_zero))? == is_zero)
    }

    fn too_large(&self, cause: TooLarge) -> Split {
        Split(Err(self.search.closure.too_large(cause)))
    }

    fn narrow(&mut self, test: &Polynomial, wanted: Option<bool>) -> Result<bool, Split> {
        let outcomes: Vec<(System, bool)> =
            self.system.outcomes(&self.search.ring, test, wanted).map_err(|cause| self.too_large(cause))?;
        sole(&mut self.system, outcomes).map_err(|pause| match pause {
            Pause::Split(parts) => Split(Ok(parts)),
            Pause::TooLarge(cause) => self.too_large(cause),
        })
    }

    fn fraction(&mut self, value: &Formula) -> Result<Fraction, Split> {
        let Search { closure, ring, scope, levels } = self.search;
        scope.check_same(value.scope()).map_err(|error| Split(Err(error)))?;
        // Copied out, so that the other branches can use the scope meanwhile.
        let parts: Vec<(NodeId, Node, Option<BigRational>)> = {
            let (graph, is_new): (&Graph, _) =
                (&scope.store().graph, |node: NodeId| !self.fractions.contains_key(&node));
            let last =
                |node: NodeId| graph.operands(node).last().and_then(|&last| graph.as_number(last)).cloned();
            graph
                .nodes()
                .reachable_through(&[value.node], is_new)
                .into_iter()
                .filter(|&node| is_new(node))
                .map(|node| (node, graph[node].clone(), last(node)))
                .collect()
        };
        for (id, node, exponent) in parts {
            let read = Fraction::of_node(ring, (id, &node), levels, &self.fractions, exponent.as_ref());
            let (fraction, divisor): (Fraction, Polynomial) =
                read.map_err(|cause| Split(Err(closure.unreadable(scope, cause))))?;
            if divisor.level().is_some() && self.narrow(&divisor, None)? {
                return Err(Split(Err(self.failure("it divided by zero".into()))));
            }
            Arc::make_mut(&mut self.fractions).insert(id, fraction);
        }
        Ok(self.fractions[&value.node].clone())
    }

    fn found<T>(&self, value: T) -> Result<Found<T>> {
        let Search { closure, ring, scope, levels } = self.search;
        let conditions: [Vec<Polynomial>; 2] =
            self.system.conditions(ring).map_err(|cause| closure.too_large(cause))?;
        Ok(Found {
            scope: Scope::clone(scope),
            levels: levels.clone(),
            conditions,
            trail: self.system.trail.clone(),
            value,
        })
    }

    fn failure(&self, message: String) -> FormulaError {
        self.found(()).map_or_else(
            |error| error,
            |found| FormulaError::Branch { case: found.into_case(&self.search.ring).when(), reason: message },
        )
    }
}

impl std::fmt::Debug for Branch<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Branch").field("scope", self.search.scope).finish_non_exhaustive()
    }
}
