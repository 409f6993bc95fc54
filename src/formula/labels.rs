//! Veiling: names for the large parts of formulas.

use std::fmt;

use mcr_symbolic::graph::{Graph, Node, NodeId, Operator};
use mcr_symbolic::limits::UNVEILED_LENGTH;

use super::error::shortened;
use super::scope::Store;
use super::{Formula, FormulaError, Matrix, Result, Scope};

/// A family of labels, such as K1, K2, …. Each hides a formula.
///
/// A label prints as its name, and `simplify` takes it as a variable. Everything else looks through it without writing it
/// out: evaluation, derivatives, zero tests and C code. Text in its scope may use it.
///
/// ```
/// let scope = mcr::formula::Scope::new(["x"])?;
/// let labels = scope.labels("K")?;
/// let power = (labels.veil(&scope.parse("x + 1")?)?.pow(31) - 1).simplify();
/// assert_eq!(power.to_string(), "K1^31 - 1");
/// assert_eq!(format!("{power:#}"), "let K1 = x + 1;\nK1^31 - 1");
/// assert_eq!(labels.unveil(&power, 1)?.to_string(), "(x + 1)^31 - 1");
/// # Ok::<(), mcr::formula::FormulaError>(())
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Labels {
    pub(super) scope: Scope,
    pub(super) family: u32,
}

impl Scope {
    /// The family of labels with this prefix, which is made if it is new.
    ///
    /// # Errors
    ///
    /// If the prefix is no name or ends in a digit, or one of its labels would be a name that is taken.
    pub fn labels(&self, prefix: &str) -> Result<Labels> {
        let store: &mut Store = &mut self.store();
        let family: usize =
            store.names.families.iter().position(|known| known == prefix).unwrap_or(store.labels.len());
        if family == store.labels.len() {
            super::scope::check_name(prefix)?;
            let is_label = |name: &str| {
                name.strip_prefix(prefix)
                    .is_some_and(|rest| !rest.is_empty() && rest.bytes().all(|digit| digit.is_ascii_digit()))
            };
            let built_in = mcr_symbolic::graph::Function::ALL
                .iter()
                .filter(|function| function.is_reserved())
                .flat_map(|function| function.row().names)
                .copied();
            let mut names =
                self.variables().iter().chain(&store.names.functions).map(String::as_str).chain(built_in);
            if prefix.ends_with(|last: char| last.is_ascii_digit()) || names.any(is_label) {
                return Err(FormulaError::input(format!(
                    "labels that start with `{}` could be taken for other names",
                    shortened(prefix)
                )));
            }
            store.names.families.push(prefix.into());
            store.labels.push(Vec::new());
        }
        Ok(Labels { scope: self.clone(), family: family as u32 })
    }

    /// Each label that `roots` rest on, with what it hides. Each uses only those before it.
    pub(super) fn definitions(&self, roots: &[NodeId]) -> Vec<(Formula, Formula)> {
        let graph: &Graph = &self.store().graph;
        let labels = graph.nodes().reachable(roots).into_iter().filter(|&node| graph.is_label(node));
        labels.map(|label| (self.formula(label), self.formula(graph.operands(label)[0]))).collect()
    }
}

impl Store {
    pub(super) fn veil(&mut self, family: u32, body: NodeId) -> NodeId {
        if matches!(self.graph[body], Node::Apply(Operator::Veil { family: own, .. }, _) if own == family) {
            return body;
        }
        let labels: &mut Vec<NodeId> = &mut self.labels[family as usize];
        *self.veiled.entry((family, body)).or_insert_with(|| {
            let label: NodeId =
                self.graph.apply(Operator::Veil { family, number: labels.len() as u32 + 1 }, &[body]);
            labels.push(label);
            label
        })
    }
}

impl Labels {
    /// The label for `formula`, which is the next one unless it has one.
    ///
    /// # Errors
    ///
    /// If the formula is of another scope.
    pub fn veil(&self, formula: &Formula) -> Result<Formula> {
        self.scope.check_same(formula.scope())?;
        let label: NodeId = self.scope.store().veil(self.family, formula.node);
        Ok(self.scope.formula(label))
    }

    /// `formula` with the labels of this family written out, to `depth` levels. Those of other families stay closed.
    ///
    /// # Errors
    ///
    /// If the formula is of another scope, or the result would have a [length](Formula::length) above 1,000,000.
    pub fn unveil(&self, formula: &Formula, depth: usize) -> Result<Formula> {
        self.open(formula, Some(depth).filter(|&depth| depth < self.count()))
    }

    /// The same to any depth.
    ///
    /// # Errors
    ///
    /// As for [`unveil`](Self::unveil).
    pub fn unveil_fully(&self, formula: &Formula) -> Result<Formula> {
        self.open(formula, None)
    }

    fn open(&self, formula: &Formula, depth: Option<usize>) -> Result<Formula> {
        self.scope.check_same(formula.scope())?;
        let opened: Option<NodeId> = self.scope.store().graph.unveil(formula.node, self.family, depth);
        opened.map(|node| self.scope.formula(node)).ok_or_else(|| FormulaError::PastLimit {
            reason: format!("unveiled, the formula would be past the limit of {UNVEILED_LENGTH} operators and operands; evaluate or print it as it is"),
        })
    }

    /// How many labels the family has.
    pub fn count(&self) -> usize {
        self.scope.store().labels[self.family as usize].len()
    }
}

impl fmt::Debug for Labels {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let prefix: String = self.scope.store().names.families[self.family as usize].clone();
        f.debug_struct("Labels").field("prefix", &prefix).field("count", &self.count()).finish()
    }
}

impl Formula {
    /// Its computation sequence: each label that it rests on, with what that hides. Each uses only those before it.
    pub fn definitions(&self) -> Vec<(Formula, Formula)> {
        self.scope().definitions(&[self.node])
    }
}

impl Matrix {
    /// [`Formula::definitions`] for all entries.
    pub fn definitions(&self) -> Vec<(Formula, Formula)> {
        self.scope().definitions(&self.nodes)
    }
}
