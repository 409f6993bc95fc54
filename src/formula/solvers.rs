//! Formulas as functions for the solvers.

use std::sync::{Arc, OnceLock};

use mcr_runtime::derivative::factor_by_rows;
use mcr_symbolic::derivative::Field;
use mcr_symbolic::graph::{Graph, NodeId};

use super::evaluate::Evaluation;
use super::solved::{InTurn, Systems};
use super::{Formula, Matrix, Result, Scope};
use crate::{Differentiate, FactoredHessian, Scalar};

/// The steps of some formulas and of their first two derivatives, each made when first needed.
#[derive(Default)]
pub(crate) struct Evaluations {
    /// The linear systems whose answers the formulas may hold.
    pub(super) systems: Systems,
    values: OnceLock<Result<Box<InTurn>>>,
    derivatives: [OnceLock<Box<Evaluation>>; 2],
}

/// The derivatives of this order. Unlike a textbook's they are undefined where the formula is, which proofs of roots rest
/// on. One that does not exist is 0/0.
fn derivatives(scope: &Scope, roots: &[NodeId], order: usize) -> Vec<NodeId> {
    let count: usize = scope.variables().len();
    let by =
        |root: NodeId, variable: usize| match scope.derivatives(&[root], variable..variable + 1, Field::Real)
        {
            Ok(derivative) => derivative[0],
            Err(_) => scope.constant(f64::NAN).node,
        };
    (0..order).fold(roots.to_vec(), |roots, _| {
        roots.into_iter().flat_map(|root| (0..count).map(move |variable| by(root, variable))).collect()
    })
}

impl Evaluations {
    pub(super) fn of(systems: Systems) -> Arc<Self> {
        Arc::new(Self { systems, ..Self::default() })
    }

    /// The values of `roots`, or for order 1 those and then the Jacobian, or for order 2 the Hessians.
    pub(super) fn at<T: Scalar>(
        &self,
        scope: &Scope,
        roots: &[NodeId],
        order: usize,
        point: &[T],
    ) -> Result<Vec<T>> {
        scope.check_count(point.len())?;
        let solving = || scope.check_real(roots).map(|()| Box::new(self.systems.in_turn(scope, roots)));
        if order == 0 {
            return Ok(self.values.get_or_init(solving).as_ref().map_err(Clone::clone)?.at(point));
        }
        let make = || {
            let wanted: Vec<NodeId> =
                [if order == 1 { roots } else { &[] }, &derivatives(scope, roots, order)].concat();
            Box::new(Evaluation::of(&scope.store(), &wanted))
        };
        Ok(self.derivatives[order - 1].get_or_init(make).at(point))
    }

    #[track_caller]
    fn expect<T: Scalar>(&self, scope: &Scope, roots: &[NodeId], order: usize, point: &[T]) -> Vec<T> {
        match self.at(scope, roots, order, point) {
            Ok(values) => values,
            Err(error) => panic!("{error}"),
        }
    }
}

macro_rules! differentiate {
    ($($type:ty => |$this:ident| $roots:expr;)*) => {$(
        /// Its results are its entries. A factored Hessian has an outer product for each row.
        impl Differentiate for $type {
            const __NOT_BY_HAND: () = ();
            const __HAS_CODE: bool = false;

            fn inputs(&self) -> usize {
                self.scope().variables().len()
            }

            fn outputs(&$this) -> usize {
                <[NodeId]>::len($roots)
            }

            fn values_at<T: Scalar>(&$this, point: &[T]) -> Vec<T> {
                $this.evaluations.expect($this.scope(), $roots, 0, point)
            }

            fn values_and_jacobian_at<T: Scalar>(&$this, point: &[T]) -> (Vec<T>, Vec<T>) {
                let mut values: Vec<T> = $this.evaluations.expect($this.scope(), $roots, 1, point);
                let jacobian: Vec<T> = values.split_off($this.outputs());
                (values, jacobian)
            }

            fn hessians_at<T: Scalar>(&$this, point: &[T]) -> Vec<T> {
                $this.evaluations.expect($this.scope(), $roots, 2, point)
            }

            fn factored_hessians_at<T: Scalar>(&$this, point: &[T]) -> Vec<FactoredHessian<T>> {
                factored($this.scope(), $roots, &$this.hessians_at(point))
            }
        }
    )*};
}

differentiate! {
    Formula => |self| std::slice::from_ref(&self.node);
    Matrix => |self| &self.nodes[..];
}

fn factored<T: Scalar>(scope: &Scope, roots: &[NodeId], hessians: &[T]) -> Vec<FactoredHessian<T>> {
    let (order, nodes): (usize, Vec<NodeId>) = (scope.variables().len(), derivatives(scope, roots, 2));
    let graph: &Graph = &scope.store().graph;
    let one = |first: usize| {
        factor_by_rows(&hessians[first..][..order * order], order, |place| {
            graph.as_integer(nodes[first + place]) != Some(0)
        })
    };
    (0..roots.len()).map(|result| one(result * order * order)).collect()
}
