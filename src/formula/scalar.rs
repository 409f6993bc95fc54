use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use mcr_symbolic::derivative::Field;
use mcr_symbolic::graph::{Listing, NodeId, listing};
use mcr_symbolic::simplify::{Atoms, Simplifier};

use super::scope::Store;
use super::solved::Systems;
use super::solvers::Evaluations;
use super::{FormulaError, Matrix, Result, Scope};
use crate::{BigRational, Scalar};

/// A real function of the variables of a [`Scope`].
///
/// It prints with the fewest brackets that read back as the same formula. Long parts that it uses twice, and very deep
/// ones, are printed first as `let` statements, so its text never grows faster than it does. `==` compares formulas as
/// they are written.
///
/// `+ - * /` take formulas and numbers, by value or by reference. They panic if two formulas are of different scopes.
#[derive(Clone)]
pub struct Formula {
    scope: Scope,
    pub(crate) node: NodeId,
    pub(crate) evaluations: Arc<Evaluations>,
}

impl Formula {
    pub(crate) fn new(scope: Scope, node: NodeId) -> Self {
        Self { scope, node, evaluations: Arc::default() }
    }

    /// The same formula, which may hold the answers of `systems`.
    pub(super) fn resting_on(self, systems: &Systems) -> Self {
        if systems.is_empty() { self } else { Self { evaluations: Evaluations::of(systems.clone()), ..self } }
    }

    /// Its scope.
    pub fn scope(&self) -> &Scope {
        &self.scope
    }

    /// Its value at `point`, which has a number for each variable of the scope. Constants take the point's highest precision.
    ///
    /// # Errors
    ///
    /// If the point has another length, or the formula holds the imaginary unit.
    pub fn evaluate<T: Scalar>(&self, point: &[T]) -> Result<T> {
        self.evaluations.at(&self.scope, &[self.node], 0, point).map(|mut values| values.swap_remove(0))
    }

    /// Its partial derivative by a textbook's rules, which holds where the formula is smooth. The scope keeps it.
    ///
    /// # Errors
    ///
    /// If the scope has no such variable, or that stands within a `factorial`.
    pub fn derivative(&self, variable: &str) -> Result<Self> {
        let place: usize = self.scope.place(variable)?;
        Ok(self.scope.formula(self.scope.derivatives(&[self.node], place..place + 1, Field::Formal)?[0]))
    }

    /// The column of its partial derivatives. The Jacobian of that is its Hessian.
    ///
    /// # Errors
    ///
    /// If the scope has no variable, or one stands within a `factorial`.
    pub fn gradient(&self) -> Result<Matrix> {
        Ok(Matrix::from(self.clone()).jacobian()?.transpose())
    }

    /// This function of `arguments`, one for each variable. They may all be of another scope, which the result then has.
    ///
    /// # Errors
    ///
    /// If there are too many or too few, their scopes differ, or a registered function would leave its scope.
    pub fn compose(&self, arguments: &[Self]) -> Result<Self> {
        Ok(Matrix::from(self.clone()).compose(arguments)?.entry(0, 0))
    }

    /// The same function, with polynomials expanded and collected as far as the limits allow. Labels stay as they are.
    #[must_use]
    pub fn simplify(&self) -> Self {
        self.scope.build(|graph| Simplifier::new(Atoms::Simplify).simplify(graph, self.node))
    }

    /// Its value, if it is a plain number.
    pub fn to_rational(&self) -> Option<BigRational> {
        self.scope.store().graph.as_number(self.node).cloned()
    }

    /// Its operators and operands when written out, up to `u32::MAX`. A label counts 1, and a number 1 for each 10 bits.
    pub fn length(&self) -> u32 {
        self.scope.store().graph.length(self.node)
    }
}

/// Reads it in the scope that [`Scope::infer`] gives.
impl FromStr for Formula {
    type Err = FormulaError;

    fn from_str(text: &str) -> Result<Self> {
        Scope::infer([text])?.parse(text)
    }
}

impl Scope {
    pub(crate) fn listing(&self, roots: &[NodeId], opens_labels: bool) -> Listing {
        let store: &Store = &self.store();
        listing(&store.graph, &store.names, roots, opens_labels)
    }
}

/// `{:#}` also defines each label that it rests on, which gives a computation sequence.
impl fmt::Display for Formula {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let listing: Listing = self.scope.listing(&[self.node], f.alternate());
        write!(f, "{}{}", listing.statements(), listing.results[0])
    }
}

impl fmt::Debug for Formula {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Formula({self})")
    }
}

impl PartialEq for Formula {
    fn eq(&self, other: &Self) -> bool {
        self.scope == other.scope && self.node == other.node
    }
}

impl Eq for Formula {}

impl std::hash::Hash for Formula {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.node.hash(state);
    }
}
