use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use mcr_symbolic::derivative::Field;
use mcr_symbolic::graph::{Graph, Listing, NodeId, Operator};

use super::solved::Systems;
use super::solvers::Evaluations;
use super::{Formula, FormulaError, Result, Scope, Term};
use crate::Scalar;

/// Formulas of one [`Scope`] in rows and columns. A vector is a matrix of one column. No matrix is empty.
///
/// ```
/// let map: mcr::formula::Matrix = "[r*cos(t), r*sin(t)]".parse()?;
/// assert_eq!(map.jacobian()?.evaluate(&[2.0, 0.0])?, [1.0, 0.0, 0.0, 2.0]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Matrix {
    scope: Scope,
    columns: usize,
    pub(crate) nodes: Vec<NodeId>,
    pub(crate) evaluations: Arc<Evaluations>,
}

impl Matrix {
    pub(crate) fn of(scope: Scope, columns: usize, nodes: Vec<NodeId>) -> Self {
        Self { scope, columns, nodes, evaluations: Arc::default() }
    }

    /// The same matrix, which may hold the answers of `systems`.
    pub(super) fn resting_on(self, systems: Systems) -> Self {
        Self { evaluations: Evaluations::of(systems), ..self }
    }

    pub(super) fn systems(&self) -> &Systems {
        &self.evaluations.systems
    }

    /// The matrix with these rows.
    ///
    /// # Errors
    ///
    /// If it is empty or ragged, or its entries are of different scopes.
    pub fn from_rows(rows: impl IntoIterator<Item: IntoIterator<Item = Formula>>) -> Result<Self> {
        let rows: Vec<Vec<Formula>> = rows.into_iter().map(Vec::from_iter).collect();
        let first: &Formula = rows
            .first()
            .and_then(|row| row.first())
            .ok_or_else(|| FormulaError::input("the matrix is empty"))?;
        if let Some(place) = rows.iter().position(|row| row.len() != rows[0].len()) {
            let message: String = format!(
                "the matrix is ragged: row {place} has length {}, and row 0 has length {}",
                rows[place].len(),
                rows[0].len()
            );
            return Err(FormulaError::input(message));
        }
        let systems: Systems = Systems::of_all(rows.iter().flatten().map(|entry| &entry.evaluations.systems));
        Ok(Self::of(first.scope().clone(), rows[0].len(), first.scope().nodes_of(&rows.concat())?)
            .resting_on(systems))
    }

    /// The vector with these entries.
    ///
    /// # Errors
    ///
    /// If it is empty, or its entries are of different scopes.
    pub fn column(entries: impl IntoIterator<Item = Formula>) -> Result<Self> {
        Self::from_rows(entries.into_iter().map(|entry| [entry]))
    }

    /// Its scope.
    pub fn scope(&self) -> &Scope {
        &self.scope
    }

    /// The numbers of its rows and of its columns.
    pub fn shape(&self) -> [usize; 2] {
        [self.nodes.len() / self.columns, self.columns]
    }

    /// One entry, counted from 0.
    ///
    /// # Panics
    ///
    /// If it has no such entry.
    #[track_caller]
    pub fn entry(&self, row: usize, column: usize) -> Formula {
        let [rows, columns] = self.shape();
        assert!(row < rows && column < columns, "a {rows} × {columns} matrix has no entry ({row}, {column})");
        self.scope.formula(self.nodes[row * columns + column]).resting_on(self.systems())
    }

    /// Its entries, row by row.
    pub fn entries(&self) -> Vec<Formula> {
        self.nodes.iter().map(|&node| self.scope.formula(node).resting_on(self.systems())).collect()
    }

    /// The values of its entries at `point`, row by row. What they share is worked out once.
    ///
    /// # Errors
    ///
    /// Unless the point has a number for each variable of the scope.
    pub fn evaluate<T: Scalar>(&self, point: &[T]) -> Result<Vec<T>> {
        self.evaluations.at(&self.scope, &self.nodes, 0, point)
    }

    /// [`Formula::derivative`] of each entry.
    ///
    /// # Errors
    ///
    /// As for that.
    pub fn derivative(&self, variable: &str) -> Result<Self> {
        let place: usize = self.scope.place(variable)?;
        Ok(self.alike(self.scope.derivatives(&self.nodes, place..place + 1, Field::Formal)?))
    }

    /// The derivatives of each entry in a row, by each variable in a column.
    ///
    /// # Errors
    ///
    /// If the scope has no variable, or one stands within a `factorial`.
    pub fn jacobian(&self) -> Result<Self> {
        match self.scope.variables().len() {
            0 => Err(FormulaError::input("the scope has no variable to differentiate by")),
            count => Ok(Self::of(
                self.scope.clone(),
                count,
                self.scope.derivatives(&self.nodes, 0..count, Field::Formal)?,
            )),
        }
    }

    /// [`Formula::compose`] of each entry.
    ///
    /// # Errors
    ///
    /// As for that.
    pub fn compose(&self, arguments: &[Formula]) -> Result<Self> {
        let (scope, nodes): (Scope, Vec<NodeId>) = self.scope.compose(&self.nodes, arguments)?;
        let own: Systems = self.systems().composed(&self.scope, arguments);
        let systems = arguments.iter().map(|argument| &argument.evaluations.systems).chain([&own]);
        Ok(Self::of(scope, self.columns, nodes).resting_on(Systems::of_all(systems)))
    }

    /// `change` of each entry, such as [`Formula::simplify`].
    ///
    /// # Panics
    ///
    /// If a result is a formula of another scope.
    #[must_use]
    #[track_caller]
    pub fn map<T: Term>(&self, mut change: impl FnMut(&Formula) -> T) -> Self {
        self.alike(self.entries().iter().map(|entry| change(entry).node_in(&self.scope)).collect())
            .resting_on(self.systems().clone())
    }

    /// Its rows as columns.
    #[must_use]
    pub fn transpose(&self) -> Self {
        let by_columns =
            (0..self.columns).flat_map(|column| self.nodes[column..].iter().step_by(self.columns).copied());
        Self::of(self.scope.clone(), self.shape()[0], by_columns.collect()).resting_on(self.systems().clone())
    }

    /// The sum of two matrices.
    ///
    /// # Errors
    ///
    /// If their shapes or scopes differ.
    pub fn plus(&self, other: &Self) -> Result<Self> {
        self.entrywise(Operator::Add, other)
    }

    /// Their difference.
    ///
    /// # Errors
    ///
    /// If their shapes or scopes differ.
    pub fn minus(&self, other: &Self) -> Result<Self> {
        self.entrywise(Operator::Sub, other)
    }

    /// Their product.
    ///
    /// # Errors
    ///
    /// If their shapes do not fit, or their scopes differ.
    pub fn times(&self, other: &Self) -> Result<Self> {
        self.check_fit(other, self.columns == other.shape()[0])?;
        let (by_columns, graph): (Self, &mut Graph) = (other.transpose(), &mut self.scope.store().graph);
        let mut nodes: Vec<NodeId> = Vec::new();
        for row in self.nodes.chunks(self.columns) {
            for column in by_columns.nodes.chunks(self.columns) {
                let terms: Vec<NodeId> =
                    row.iter().zip(column).map(|(&a, &b)| graph.apply(Operator::Mul, &[a, b])).collect();
                nodes.extend(terms.into_iter().reduce(|sum, term| graph.apply(Operator::Add, &[sum, term])));
            }
        }
        Ok(Self::of(self.scope.clone(), other.columns, nodes)
            .resting_on(Systems::of_all([self.systems(), other.systems()])))
    }

    fn entrywise(&self, operator: Operator, other: &Self) -> Result<Self> {
        self.check_fit(other, self.shape() == other.shape())?;
        let graph: &mut Graph = &mut self.scope.store().graph;
        Ok(self
            .alike(
                self.nodes.iter().zip(&other.nodes).map(|(&a, &b)| graph.apply(operator, &[a, b])).collect(),
            )
            .resting_on(Systems::of_all([self.systems(), other.systems()])))
    }

    pub(crate) fn check_fit(&self, other: &Self, fits: bool) -> Result<()> {
        let ([a, b], [c, d]) = (self.shape(), other.shape());
        self.scope.check_same(&other.scope)?;
        if fits {
            Ok(())
        } else {
            Err(FormulaError::input(format!("the shapes {a} × {b} and {c} × {d} do not fit")))
        }
    }

    pub(crate) fn alike(&self, nodes: Vec<NodeId>) -> Self {
        Self::of(self.scope.clone(), self.columns, nodes)
    }

    /// `entries` in brackets, as this matrix is written.
    pub(crate) fn bracketed(&self, entries: &[String]) -> String {
        let rows = entries
            .chunks(self.columns)
            .map(|row| if self.columns == 1 { row[0].clone() } else { format!("[{}]", row.join(", ")) });
        format!("[{}]", Vec::from_iter(rows).join(", "))
    }
}

impl From<Formula> for Matrix {
    fn from(formula: Formula) -> Self {
        Self::of(formula.scope().clone(), 1, vec![formula.node])
            .resting_on(formula.evaluations.systems.clone())
    }
}

/// Reads it in the scope that [`Scope::infer`] gives.
impl FromStr for Matrix {
    type Err = FormulaError;

    fn from_str(text: &str) -> Result<Self> {
        Scope::infer([text])?.parse_matrix(text)
    }
}

/// As for a [`Formula`].
impl fmt::Display for Matrix {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let listing: Listing = self.scope.listing(&self.nodes, f.alternate());
        write!(f, "{}{}", listing.statements(), self.bracketed(&listing.results))
    }
}

impl fmt::Debug for Matrix {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Matrix({self})")
    }
}

impl PartialEq for Matrix {
    fn eq(&self, other: &Self) -> bool {
        self.scope == other.scope && self.columns == other.columns && self.nodes == other.nodes
    }
}

impl Eq for Matrix {}
