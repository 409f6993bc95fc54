//! Evaluates the answers of linear systems with pivots that suit the point.
//!
//! The formulas that an LU factorisation gives have their pivots chosen for all points at once, so at some points one is tiny or zero. A formula therefore
//! remembers the systems whose answers it may hold. Each is solved again on numbers, and its answers are put in.

mod pivoted;

use std::collections::HashMap;
use std::sync::Arc;

use mcr_symbolic::graph::NodeId;
use mcr_symbolic::limits::REMEMBERED_SYSTEMS;

use super::evaluate::Evaluation;
use super::scope::Store;
use super::{Formula, Scope};
use crate::{Interval, Scalar};

/// An elimination whose pivots span more than this may have lost digits that the formulas keep.
const WIDEST_SPAN: f64 = 1e3;

/// The formulas have kept them if their enclosure is narrower than this share of their value.
const TIGHT: f64 = 1e-13;

/// A system of full column rank, and its answers as formulas.
pub(super) struct System {
    /// That of its matrix.
    pub(super) shape: [usize; 2],
    /// Those of the matrix, and then those of any right-hand sides, each row by row.
    pub(super) entries: Vec<NodeId>,
    /// The solutions row by row, or with no right-hand side the determinant.
    pub(super) answers: Vec<NodeId>,
}

/// The latest systems of a formula. Each comes after those that its entries rest on.
#[derive(Clone, Default)]
pub(super) struct Systems(Vec<Arc<System>>);

/// The steps of some formulas, after those of their systems. Each system's answers are appended to the point.
pub(super) struct InTurn {
    solvings: Vec<Solving>,
    last: Evaluation,
}

struct Solving {
    shape: [usize; 2],
    entries: Evaluation,
    as_written: Evaluation,
}

impl Systems {
    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn of_all<'a>(lists: impl IntoIterator<Item = &'a Self>) -> Self {
        let all = lists.into_iter().flat_map(|list| &list.0);
        all.fold(Self::default(), |list, system| {
            match list.0.iter().any(|known| Arc::ptr_eq(known, system)) {
                true => list,
                false => list.and(system.clone()),
            }
        })
    }

    pub(super) fn and(mut self, system: impl Into<Arc<System>>) -> Self {
        self.0.drain(..usize::from(self.0.len() == REMEMBERED_SYSTEMS));
        self.0.push(system.into());
        self
    }

    /// The same systems, with `arguments` for the variables of `scope`.
    pub(super) fn composed(&self, scope: &Scope, arguments: &[Formula]) -> Self {
        let composed = |system: &Arc<System>| {
            let (_, mut entries) =
                scope.compose(&[&system.entries[..], &system.answers].concat(), arguments).ok()?;
            let answers: Vec<NodeId> = entries.split_off(system.entries.len());
            Some(Arc::new(System { shape: system.shape, entries, answers }))
        };
        Self(self.0.iter().filter_map(composed).collect())
    }

    pub(super) fn in_turn(&self, scope: &Scope, roots: &[NodeId]) -> InTurn {
        let (store, mut len): (&Store, usize) = (&scope.store(), scope.variables().len());
        let (mut solvings, mut given): (Vec<Solving>, HashMap<NodeId, usize>) = Default::default();
        // A plain number or a variable is exact as it is.
        let is_worked_out = |answer: &NodeId| !store.graph.operands(*answer).is_empty();
        for system in self.0.iter().filter(|system| system.answers.iter().any(is_worked_out)) {
            let [entries, as_written] =
                [&system.entries, &system.answers].map(|nodes| Evaluation::given(store, nodes, &given));
            solvings.push(Solving { shape: system.shape, entries, as_written });
            given.extend(
                system.answers.iter().copied().zip(len..).filter(|(answer, _)| is_worked_out(answer)),
            );
            len += system.answers.len();
        }
        InTurn { solvings, last: Evaluation::given(store, roots, &given) }
    }
}

impl InTurn {
    pub(super) fn at<T: Scalar>(&self, point: &[T]) -> Vec<T> {
        if self.solvings.is_empty() {
            return self.last.at(point);
        }
        let mut point: Vec<T> = point.to_vec();
        for solving in &self.solvings {
            point.extend(solving.answers(&point));
        }
        self.last.at(&point)
    }
}

/// About the width of an interval. It is 0 for a finite number of any other type.
fn width<T: Scalar>(value: &T) -> f64 {
    let width: f64 = (value.clone() - value).abs().approximate();
    if width.is_nan() || T::may_be_undefined(value) { f64::INFINITY } else { width }
}

impl Solving {
    fn answers<T: Scalar>(&self, point: &[T]) -> Vec<T> {
        // Exact numbers need other pivots only where one is zero.
        if let Some(exact) = T::IS_EXACT.then(|| self.as_written.at(point)) {
            let is_defined: bool = exact.iter().all(|answer| !answer.approximate().is_nan());
            return if is_defined { exact } else { pivoted::answers(self.shape, self.entries.at(point)).0 };
        }
        let (answers, span): (Vec<T>, f64) = pivoted::answers(self.shape, self.entries.at(point));
        if span <= WIDEST_SPAN && answers.iter().all(|answer| width(answer) == 0.0) {
            return answers;
        }
        let near: Vec<Interval> = point.iter().map(|value| Interval::from(value.approximate())).collect();
        let choose = |((found, written), enclosed): ((T, T), Interval)| {
            let is_tight: bool =
                enclosed.is_continuous() && enclosed.width() <= TIGHT * enclosed.midpoint().abs();
            let is_better: bool = match width(&written) {
                0.0 => is_tight,
                own => own < width(&found),
            };
            if is_better { written } else { found }
        };
        answers
            .into_iter()
            .zip(self.as_written.at(point))
            .zip(self.as_written.at(&near))
            .map(choose)
            .collect()
    }
}
