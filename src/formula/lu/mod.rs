//! LU factors of matrices of formulas.

mod strategies;
mod witness;
mod work;

use std::fmt;
use std::sync::{Arc, Mutex, PoisonError};

use mcr_symbolic::graph::{Listing, NodeId};
use mcr_symbolic::limits::ELIMINATION_STEPS;
use mcr_symbolic::lu::{self, Factors};
pub use strategies::Elimination;
use work::{Findings, Work};

use super::solved::{System, Systems};
use super::{Formula, FormulaError, Labels, Matrix, Result, Scope};

/// PA = LU, where L is square with ones on its diagonal and U is in echelon form. Long entries are hidden under [`Labels`].
///
/// Its formulas hold wherever the entries of A are defined and none of its [`pivots`](Self::pivots) is zero. A solution, an inverse
/// and a determinant *evaluate* with pivots that suit the point. It prints as a computation sequence.
///
/// ```
/// let matrix: mcr::formula::Matrix = "[[sin(x)^2 + cos(x)^2 - 1, 1], [x, 1]]".parse()?;
/// let lu = matrix.lu()?;
/// assert_eq!(lu.solve(&matrix.scope().parse_matrix("[1, 2]")?)?.to_string(), "[1/x, 1]");
/// assert_eq!(lu.determinant()?.to_string(), "-x");
/// # Ok::<(), mcr::formula::FormulaError>(())
/// ```
#[derive(Clone)]
pub struct Lu {
    matrix: Matrix,
    strategies: Elimination,
    labels: Labels,
    factors: Factors,
    is_numeric: bool,
    findings: Arc<Mutex<Findings>>,
}

impl Matrix {
    /// Its factors, by the default strategies of an [`Elimination`].
    ///
    /// # Errors
    ///
    /// As for [`Elimination::lu`].
    pub fn lu(&self) -> Result<Lu> {
        Elimination::new().lu(self)
    }
}

impl Elimination {
    /// The factors of `matrix`, which may be rectangular or singular.
    ///
    /// # Errors
    ///
    /// If a column has no entry that is proved not to be zero and has one that is undecided, an entry divides by zero for all
    /// values, the labels are of another scope, or the matrix is past the limit.
    pub fn lu(&self, matrix: &Matrix) -> Result<Lu> {
        let ([rows, columns], scope): ([usize; 2], &Scope) = (matrix.shape(), matrix.scope());
        if (rows * columns).saturating_mul(rows.min(columns)).max(rows.saturating_mul(rows))
            > ELIMINATION_STEPS
        {
            return Err(FormulaError::PastLimit {
                reason: format!(
                    "a {rows} × {columns} matrix is past the limit of {ELIMINATION_STEPS} steps, or entries of L"
                ),
            });
        }
        let free = || (0..).find_map(|count| scope.labels(&format!("K{}", "_".repeat(count))).ok());
        let labels: Labels = self.labels.clone().or_else(free).expect("some prefix is free");
        scope.check_same(&labels.scope)?;
        scope.check_real(&matrix.nodes)?;
        let is_numeric: bool = matrix.entries().iter().all(|entry| entry.to_rational().is_some());
        let partial = matrix.nodes.iter().copied().filter(|&entry| !scope.store().graph.is_total(entry));
        let mut findings: Findings = Findings::new(self.seed, partial.collect());
        let factors: Factors = lu::factor(
            &mut Work::new(self, &labels, is_numeric, &mut findings),
            matrix.nodes.chunks(columns).map(Vec::from).collect(),
        )?;
        Ok(Lu {
            matrix: matrix.clone(),
            strategies: self.clone(),
            labels,
            factors,
            is_numeric,
            findings: Arc::new(Mutex::new(findings)),
        })
    }
}

impl Formula {
    /// Whether it is zero wherever it is defined. `false` is proved, and `true` rests on signatures.
    ///
    /// # Errors
    ///
    /// If that is undecided, or signatures show that a divisor in it is identically zero.
    pub fn is_identically_zero(&self) -> Result<bool> {
        self.scope().check_real(&[self.node])?;
        Findings::new(0, Vec::new()).decide(self.scope(), self.node)
    }
}

impl Lu {
    fn scope(&self) -> &Scope {
        &self.labels.scope
    }

    fn columns(&self) -> usize {
        self.factors.upper[0].len()
    }

    fn square(&self, entry: impl Fn(usize, usize) -> Option<NodeId>) -> Matrix {
        let (order, zero): (usize, NodeId) = (self.factors.order.len(), self.scope().constant(0).node);
        Matrix::of(
            self.scope().clone(),
            order,
            (0..order * order).map(|place| entry(place / order, place % order).unwrap_or(zero)).collect(),
        )
    }

    /// The rank of the matrix wherever no pivot is zero. If its entries are analytic, that is for almost all values.
    pub fn rank(&self) -> usize {
        self.factors.pivots.len()
    }

    /// P.
    pub fn permutation(&self) -> Matrix {
        let one: NodeId = self.scope().constant(1).node;
        self.square(|row, column| (self.factors.order[row] == column).then_some(one))
    }

    /// L.
    pub fn lower(&self) -> Matrix {
        let one: NodeId = self.scope().constant(1).node;
        self.square(
            |row, column| {
                if row == column { Some(one) } else { self.factors.lower[row].get(column).copied() }
            },
        )
    }

    /// U.
    pub fn upper(&self) -> Matrix {
        Matrix::of(self.scope().clone(), self.columns(), self.factors.upper.concat())
    }

    /// The entries that were taken as not zero: the first of each row of U.
    pub fn pivots(&self) -> Vec<Formula> {
        self.factors
            .upper
            .iter()
            .zip(&self.factors.pivots)
            .map(|(row, &column)| self.scope().formula(row[column]))
            .collect()
    }

    /// The family of its labels.
    pub fn labels(&self) -> &Labels {
        &self.labels
    }

    /// Each label that L and U rest on, with what it hides. Each uses only those before it.
    pub fn definitions(&self) -> Vec<(Formula, Formula)> {
        self.scope().definitions(&[self.factors.lower.concat(), self.factors.upper.concat()].concat())
    }

    /// The determinant.
    ///
    /// # Errors
    ///
    /// If the matrix is not square.
    pub fn determinant(&self) -> Result<Formula> {
        self.check_square()?;
        let value: NodeId = self.with_work(true, |work| lu::determinant(work, &self.factors));
        let answer: Matrix = Matrix::of(self.scope().clone(), 1, vec![value]);
        Ok(if self.rank() < self.columns() { answer } else { self.as_answer(answer, None) }.entry(0, 0))
    }

    /// The X with AX = `right`, which may have several columns.
    ///
    /// # Errors
    ///
    /// If there is not exactly one, that is undecided, or `right` has another scope or number of rows.
    pub fn solve(&self, right: &Matrix) -> Result<Matrix> {
        let rows: usize = self.factors.order.len();
        self.scope().check_same(right.scope())?;
        self.scope().check_real(&right.nodes)?;
        if right.shape()[0] != rows {
            return Err(FormulaError::input(format!(
                "the matrix has {rows} rows, and the right-hand side has {}",
                right.shape()[0]
            )));
        }
        if self.rank() < self.columns() {
            return Err(FormulaError::Singular { rank: self.rank(), columns: self.columns() });
        }
        let (sides, is_numeric): (Matrix, bool) =
            (right.transpose(), right.entries().iter().all(|entry| entry.to_rational().is_some()));
        let solutions: Result<Vec<Vec<NodeId>>> = self.with_work(is_numeric, |work| {
            sides
                .nodes
                .chunks(rows)
                .map(|side| lu::solve(work, &self.factors, side)?.ok_or(FormulaError::Inconsistent))
                .collect()
        });
        Ok(self.as_answer(
            Matrix::of(self.scope().clone(), self.columns(), solutions?.concat()).transpose(),
            Some(right),
        ))
    }

    /// The solution for `right`, or else the determinant, with the system that it is evaluated by.
    fn as_answer(&self, answer: Matrix, right: Option<&Matrix>) -> Matrix {
        let earlier: Systems = Systems::of_all([&self.matrix].into_iter().chain(right).map(Matrix::systems));
        let system: System = System {
            shape: self.matrix.shape(),
            entries: [&self.matrix]
                .into_iter()
                .chain(right)
                .flat_map(|matrix| &matrix.nodes)
                .copied()
                .collect(),
            answers: answer.nodes.clone(),
        };
        answer.resting_on(earlier.and(system))
    }

    /// The inverse.
    ///
    /// # Errors
    ///
    /// If the matrix is singular or not square.
    pub fn inverse(&self) -> Result<Matrix> {
        self.check_square()?;
        let one: NodeId = self.scope().constant(1).node;
        self.solve(&self.square(|row, column| (row == column).then_some(one)))
    }

    fn check_square(&self) -> Result<()> {
        match [self.factors.order.len(), self.columns()] {
            [rows, columns] if rows == columns => Ok(()),
            [rows, columns] => {
                Err(FormulaError::input(format!("the matrix is {rows} × {columns}, and must be square")))
            }
        }
    }

    fn with_work<T>(&self, is_numeric: bool, job: impl FnOnce(&mut Work<'_>) -> T) -> T {
        let findings: &mut Findings = &mut self.findings.lock().unwrap_or_else(PoisonError::into_inner);
        job(&mut Work::new(&self.strategies, &self.labels, self.is_numeric && is_numeric, findings))
    }
}

impl fmt::Display for Lu {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Factors { order, lower, upper, .. } = &self.factors;
        let pivots: Vec<NodeId> = self.pivots().iter().map(|pivot| pivot.node).collect();
        let listing: Listing = self.scope().listing(&[lower.concat(), upper.concat(), pivots].concat(), true);
        f.write_str(&listing.statements())?;
        let mut texts = listing.results.iter().map(String::as_str);
        // Most of a tall matrix's P and L is zeros, which are written in runs.
        let unit_row = |first: Vec<&str>, one: usize| {
            let start: String = first.iter().flat_map(|entry| [entry, ", "]).collect();
            format!("{start}{}1{}", "0, ".repeat(one - first.len()), ", 0".repeat(order.len() - one - 1))
        };
        for name in ["P", "L", "U"] {
            for row in 0..order.len() {
                let entries: String = match name {
                    "P" => unit_row(Vec::new(), order[row]),
                    "L" => unit_row(texts.by_ref().take(lower[row].len()).collect(), row),
                    _ => Vec::from_iter(texts.by_ref().take(self.columns())).join(", "),
                };
                if row == 0 { write!(f, "{name} = [[{entries}]") } else { write!(f, ",\n     [{entries}]") }?;
            }
            f.write_str("]\n")?;
        }
        write!(f, "rank = {}\npivots = [{}]", self.rank(), Vec::from_iter(texts).join(", "))
    }
}

impl fmt::Debug for Lu {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Lu").field("rank", &self.rank()).field("labels", &self.labels).finish_non_exhaustive()
    }
}
