//! The strategies at work on a scope.

use std::collections::HashMap;
use std::sync::MutexGuard;

use mcr_symbolic::graph::{Graph, Node, NodeId, Operator};
use mcr_symbolic::lu::Workspace;
use mcr_symbolic::signature::{Evidence, Signatures};

use super::Elimination;
use super::witness::Witness;
use crate::Interval;
use crate::formula::error::shortened;
use crate::formula::evaluate::Evaluation;
use crate::formula::scope::Store;
use crate::formula::{Formula, FormulaError, Labels, Result, Scope};

/// By default, longer entries are veiled.
const LONGEST_FORMULA: u32 = 20;
const LONGEST_NUMBER: u32 = 101;

/// What the zero tests have worked out.
pub(super) struct Findings {
    signatures: Signatures,
    witness: Witness,
    /// Whether each entry that was asked about is nowhere zero.
    are_safe: HashMap<NodeId, bool>,
}

pub(super) struct Work<'a> {
    strategies: &'a Elimination,
    labels: &'a Labels,
    is_numeric: bool,
    findings: &'a mut Findings,
    /// Given up whenever a user's closure runs, which may use the scope.
    lock: Option<MutexGuard<'a, Store>>,
}

fn undecided(scope: &Scope, node: NodeId) -> FormulaError {
    let body: NodeId = {
        let graph: &Graph = &scope.store().graph;
        if graph.is_label(node) { graph.operands(node)[0] } else { node }
    };
    FormulaError::Undecided { formula: shortened(&scope.formula(body).to_string()) }
}

fn undefined() -> FormulaError {
    FormulaError::input(
        "an entry is undefined for all values: it divides by something that is identically zero",
    )
}

impl Findings {
    pub(super) fn new(seed: u64, partial: Vec<NodeId>) -> Self {
        Self {
            signatures: Signatures::new(seed),
            witness: Witness::new(seed, partial),
            are_safe: HashMap::new(),
        }
    }

    pub(super) fn decide(&mut self, scope: &Scope, node: NodeId) -> Result<bool> {
        let evidence: Evidence = self.signatures.test(&mut scope.store().graph, node);
        match evidence {
            Evidence::Zero => Ok(true),
            Evidence::Undefined => Err(undefined()),
            Evidence::Open if !self.witness.proves(scope, node) => Err(undecided(scope, node)),
            _ => Ok(false),
        }
    }
}

impl<'a> Work<'a> {
    pub(super) fn new(
        strategies: &'a Elimination,
        labels: &'a Labels,
        is_numeric: bool,
        findings: &'a mut Findings,
    ) -> Self {
        Self { strategies, labels, is_numeric, findings, lock: None }
    }

    fn store(&mut self) -> &mut Store {
        self.lock.get_or_insert_with(|| self.labels.scope.store())
    }

    /// `node` for a user's closure.
    fn lent(&mut self, node: NodeId) -> Formula {
        self.lock = None;
        self.labels.scope.formula(node)
    }

    fn users_answer(&mut self, node: NodeId) -> Option<bool> {
        let test = self.strategies.zero_test.as_ref()?;
        self.graph().as_number(node).is_none().then(|| test(&self.lent(node))).flatten()
    }

    /// Whether intervals suggest that. It is not tried on what rests on a label, which would seldom succeed.
    fn is_nowhere_zero(&mut self, node: NodeId) -> bool {
        let store: &Store = self.lock.get_or_insert_with(|| self.labels.scope.store());
        let graph: &Graph = &store.graph;
        *self.findings.are_safe.entry(node).or_insert_with(|| {
            let body: NodeId = if graph.is_label(node) { graph.operands(node)[0] } else { node };
            let parts: Vec<NodeId> = graph.nodes().reachable_through(&[body], |part| !graph.is_label(part));
            // No user's code may run while the scope is locked.
            if parts
                .iter()
                .any(|&part| graph.is_label(part) || matches!(graph.operator(part), Some(Operator::User(_))))
            {
                return false;
            }
            let variables = parts.into_iter().filter(|&part| matches!(graph[part], Node::Parameter(_)));
            let steps: Evaluation =
                Evaluation::given(store, &[body], &variables.map(|part| (part, 0)).collect());
            let [far, near] = [Interval::ENTIRE, Interval::new(-20.0, 20.0).unwrap_or(Interval::ENTIRE)]
                .map(|range| steps.at(&[range])[0]);
            // An exponential reaches zero only in the limit.
            far.is_continuous() && (far.lower() >= 0.0 || far.upper() <= 0.0) && !near.contains(0.0)
        })
    }

    fn prefers(&mut self, best: NodeId, other: NodeId) -> bool {
        match &self.strategies.pivot {
            Some(prefers) => prefers(&self.lent(best), &self.lent(other)),
            None => {
                // A label is short only to look at.
                let mut cost = |node: NodeId| {
                    let (is_safe, graph): (bool, &Graph) = (self.is_nowhere_zero(node), self.graph());
                    (
                        graph.as_number(node).is_none(),
                        !is_safe,
                        if graph.is_label(node) { LONGEST_FORMULA + 1 } else { graph.length(node) },
                    )
                };
                cost(other) < cost(best)
            }
        }
    }
}

impl Workspace for Work<'_> {
    type Error = FormulaError;

    fn graph(&mut self) -> &mut Graph {
        &mut self.store().graph
    }

    fn is_zero(&mut self, node: NodeId) -> Result<bool> {
        if let Some(answer) = self.users_answer(node) {
            return Ok(answer);
        }
        let graph: &mut Graph = &mut self.lock.get_or_insert_with(|| self.labels.scope.store()).graph;
        match self.findings.signatures.test(graph, node) {
            Evidence::Undefined => Err(undefined()),
            evidence => Ok(evidence == Evidence::Zero),
        }
    }

    fn pivot(&mut self, candidates: &[NodeId]) -> Result<usize> {
        let (mut left, mut first_failure): (Vec<usize>, Option<FormulaError>) =
            ((0..candidates.len()).collect(), None);
        while let Some(best) = left.iter().copied().reduce(|best, other| {
            if self.prefers(candidates[best], candidates[other]) { other } else { best }
        }) {
            let is_trusted: bool = self.users_answer(candidates[best]) == Some(false);
            self.lock = None;
            match if is_trusted {
                Ok(false)
            } else {
                self.findings.decide(&self.labels.scope, candidates[best])
            } {
                Ok(false) => return Ok(best),
                failure => first_failure = first_failure.or(failure.err()),
            }
            left.retain(|&place| place != best);
        }
        Err(first_failure
            .unwrap_or_else(|| FormulaError::input("the zero test gave two answers for one formula")))
    }

    fn veil(&mut self, node: NodeId) -> NodeId {
        let is_veiled: bool = match (&self.strategies.veil, self.graph().as_number(node).is_some()) {
            // Zeros and ones stay in sight, since the steps look for them.
            (Some(is_veiled), _) => {
                !matches!(self.graph().as_integer(node), Some(0 | 1)) && is_veiled(&self.lent(node))
            }
            (None, true) => !self.is_numeric && self.graph().length(node) > LONGEST_NUMBER,
            (None, false) => self.graph().length(node) > LONGEST_FORMULA,
        };
        let family: u32 = self.labels.family;
        if is_veiled { self.store().veil(family, node) } else { node }
    }
}
