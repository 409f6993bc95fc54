//! Rank, linear systems, gcds and polynomial systems in every case.

use mcr_runtime::linear::solutions;
use mcr_symbolic::cases::{
    Conditions, Elimination, Fraction, Gcd, Levels, Outcome, Pause, Polynomial, Ring, TooLarge, Unreadable,
    merge_full_rank,
};
use mcr_symbolic::graph::NodeId;

use super::answer::Found;
use super::explore::{Next, explore};
use super::{Branch, Cases, Closure, Resumable, Split, check_parameters};
use crate::LinearSolutions;
use crate::formula::{Formula, FormulaError, Matrix, Result, Scope};

/// Formulas as fractions, and the case in which they are defined.
struct Problem<'a> {
    closure: &'a Closure,
    ring: Ring,
    scope: &'a Scope,
    levels: Levels,
    fractions: Vec<Fraction>,
    whole: Conditions,
}

type Step<S, T> = fn(&mut S, &Ring, &mut Conditions) -> Result<T, Pause<Conditions>>;

impl<'a> Problem<'a> {
    /// The parameter `last` gets the highest level.
    fn new(closure: &'a Closure, scope: &'a Scope, roots: &[NodeId], last: Option<usize>) -> Result<Self> {
        let (ring, mut levels): (Ring, Levels) = (closure.ring(), Levels::of(&scope.store().graph, roots));
        levels.0.retain(|&index| Some(index) != last);
        levels.0.extend(last);
        check_parameters(levels.0.len())?;
        let read = Fraction::of_all(&ring, &scope.store().graph, &levels, roots);
        let (fractions, divisors): (Vec<Fraction>, Vec<Polynomial>) =
            read.map_err(|cause| closure.unreadable(scope, cause))?;
        if last.is_some() && divisors.iter().any(|divisor| divisor.level() == Some(levels.0.len() - 1)) {
            return Err(FormulaError::input("a gcd is of polynomials, and a divisor here has the variable"));
        }
        let mut whole: Conditions =
            Conditions::avoiding(&ring, &divisors).map_err(|cause| closure.too_large(cause))?;
        if let Some(equation) = levels.unit_equation() {
            if closure.modulus.is_some() {
                return Err(FormulaError::input("modulo a prime there is no imaginary unit"));
            }
            let part: Option<Conditions> =
                whole.assuming(&ring, equation).map_err(|cause| closure.too_large(cause))?;
            whole = part.ok_or_else(|| closure.unreadable(scope, Unreadable::ZeroDivisor))?;
        }
        Ok(Self { closure, ring, scope, levels, fractions, whole })
    }

    fn checked<T>(&self, result: Result<T, TooLarge>) -> Result<T> {
        result.map_err(|cause| self.closure.too_large(cause))
    }

    fn explore<S: Clone + Send, T: Send>(
        &self,
        start: S,
        resume: Step<S, T>,
    ) -> Result<Vec<(Conditions, T)>> {
        explore(self.closure, (start, self.whole.clone()), &|(mut state, mut case)| match resume(
            &mut state, &self.ring, &mut case,
        ) {
            Ok(value) => Ok(Next::Value((case, value))),
            Err(Pause::Split(parts)) => {
                Ok(Next::Split(parts.into_iter().map(|part| (state.clone(), part)).collect()))
            }
            Err(Pause::TooLarge(cause)) => self.checked(Err(cause)),
        })
    }

    fn cases<T>(&self, leaves: Vec<(Conditions, T)>) -> Result<Cases<T>> {
        let found = leaves.into_iter().map(|(case, value)| {
            let mut conditions: [Vec<Polynomial>; 2] = self.checked(case.conditions(&self.ring))?;
            conditions[0].retain(|equation| Some(equation) != self.levels.unit_equation().as_ref());
            Ok(Found {
                scope: self.scope.clone(),
                levels: self.levels.clone(),
                conditions,
                trail: case.trail,
                value,
            })
        });
        Ok(Cases::of(&self.ring, found.collect::<Result<_>>()?))
    }

    fn eliminate(&self, width: usize, unknowns: usize) -> Result<Cases<Outcome>> {
        let start: Elimination =
            self.checked(Elimination::new(&self.ring, self.fractions.chunks(width), unknowns))?;
        let mut leaves: Vec<(Conditions, Outcome)> = self.explore(start.clone(), Elimination::resume)?;
        self.checked(merge_full_rank(&self.ring, start, self.whole.clone(), &mut leaves))?;
        self.cases(leaves)
    }

    fn node(&self, fraction: &Fraction) -> NodeId {
        fraction.to_node(&self.ring, &mut self.scope.store().graph, &self.levels)
    }
}

/// Tests each equation in turn.
#[derive(Clone)]
struct Equations(Vec<Formula>);

impl Resumable for Equations {
    type Value = bool;

    fn resume(&mut self, branch: &mut Branch<'_>) -> Result<bool, Split> {
        while let Some(equation) = self.0.last() {
            if !branch.is_zero(equation)? {
                return Ok(false);
            }
            self.0.pop();
        }
        Ok(true)
    }
}

/// Each of these takes formulas with `+ - * /` and whole powers, whose variables are the parameters. All but `zeros` take `1j` too. The cases cover the values at
/// which no divisor in them is zero.
///
/// # Errors
///
/// If a formula has another operation or always divides by zero, shapes or scopes do not fit, or a limit is passed.
impl Closure {
    /// The rank of `matrix`.
    pub fn rank(&self, matrix: &Matrix) -> Result<Cases<usize>> {
        let columns: usize = matrix.shape()[1];
        Ok(Problem::new(self, matrix.scope(), &matrix.nodes, None)?
            .eliminate(columns, columns)?
            .map(|outcome| outcome.rank))
    }

    /// The solutions x of `matrix`·x = `right`. Each vector is a column, and no divisor in it is zero in its case.
    ///
    /// ```
    /// let texts = ["[[1, 1], [1, a]]", "[2, b]"];
    /// let scope = mcr::formula::Scope::infer(texts)?;
    /// let cases = mcr::cases::Closure::rationals().solve(&scope.parse_matrix(texts[0])?, &scope.parse_matrix(texts[1])?)?;
    /// assert_eq!(cases[1].to_string(), "none if a - 1 = 0 and b - 2 != 0");
    /// # Ok::<(), mcr::formula::FormulaError>(())
    /// ```
    pub fn solve(&self, matrix: &Matrix, right: &Matrix) -> Result<Cases<LinearSolutions<Matrix>>> {
        let [rows, columns] = matrix.shape();
        matrix.scope().check_same(right.scope())?;
        if right.shape() != [rows, 1] {
            return Err(FormulaError::input(format!(
                "the right-hand side must be one column of length {rows}, as the matrix has that many rows"
            )));
        }
        let entries: Vec<NodeId> = matrix
            .nodes
            .chunks(columns)
            .zip(&right.nodes)
            .flat_map(|(row, last)| row.iter().chain([last]))
            .copied()
            .collect();
        let problem: Problem<'_> = Problem::new(self, matrix.scope(), &entries, None)?;
        let column = |vector: &Vec<Fraction>| {
            Matrix::of(matrix.scope().clone(), 1, vector.iter().map(|entry| problem.node(entry)).collect())
        };
        Ok(problem
            .eliminate(columns + 1, columns)?
            .map(|outcome| solutions(outcome.vectors.iter().map(column))))
    }

    /// The monic gcd of two polynomials in `variable`, which is 0 where both are.
    ///
    /// ```
    /// let scope = mcr::formula::Scope::new(["a", "x"])?;
    /// let cases = mcr::cases::Closure::rationals().gcd(&scope.parse("x^2 - a")?, &scope.parse("x - 2")?, "x")?;
    /// assert_eq!(cases[0].to_string(), "x - 2 if a - 4 = 0");
    /// # Ok::<(), mcr::formula::FormulaError>(())
    /// ```
    pub fn gcd(&self, first: &Formula, second: &Formula, variable: &str) -> Result<Cases<Formula>> {
        let scope: &Scope = first.scope();
        let problem: Problem<'_> = Problem::new(
            self,
            scope,
            &scope.nodes_of(&[first.clone(), second.clone()])?,
            Some(scope.place(variable)?),
        )?;
        let start: Gcd =
            Gcd::new(problem.levels.0.len() - 1, [0, 1].map(|side| problem.fractions[side].above.clone()));
        Ok(problem.cases(problem.explore(start, Gcd::resume)?)?.map(|gcd| scope.formula(problem.node(&gcd))))
    }

    /// Whether all entries of `equations` are zero. The cases in which they are, are triangular systems in the scope's order: each
    /// has at most one equation for each variable, in that and earlier ones. No entry may divide by a variable.
    ///
    /// ```
    /// let cases = mcr::cases::Closure::rationals().zeros(&"[x^2 - 2, y - x]".parse()?)?;
    /// let zeros = Vec::from_iter(cases.iter().filter(|case| case.value));
    /// assert_eq!((zeros.len(), zeros[0].equal.len()), (1, 2));
    /// # Ok::<(), mcr::formula::FormulaError>(())
    /// ```
    pub fn zeros(&self, equations: &Matrix) -> Result<Cases<bool>> {
        self.resume(equations.scope(), Equations(equations.entries().into_iter().rev().collect()))
    }
}
