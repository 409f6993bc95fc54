//! A task's plan, in the type that its grid holds.

use std::any::Any;

use mcr_runtime::engine::generic::Given;
use mcr_runtime::grid::Narrow;
use mcr_runtime::grid::{Fill, narrow_fill};

use super::Task;
use super::number::sealed::Number;
use crate::{Axis, Element, GridError};

/// A task's axes and fill, whose types only its text tells. Generic callers know of no more than a `TaskNumber`, which
/// `f64` is for the elements `f64` and `u8` alike.
pub struct Output(Box<dyn Any>);

type Parts<T> = (Vec<Axis<<T as Element>::Number>>, Fill<<T as Element>::__Component>);

impl Output {
    /// That of a task with no `into`.
    pub(super) fn whole<S: Number>(task: &Task, givens: Vec<Given>) -> Result<Self, GridError> {
        Ok(Self(Box::new(S::plan(task, givens)?)))
    }

    /// That of a task with `into S`.
    pub(super) fn narrowed<S: Narrow<Wide: Number>>(
        task: &Task,
        givens: Vec<Given>,
    ) -> Result<Self, GridError> {
        let (axes, fill) = S::Wide::plan(task, givens)?;
        let parts: Parts<S> = (axes.into_iter().map(S::axis).collect::<Result<_, _>>()?, narrow_fill(fill));
        Ok(Self(Box::new(parts)))
    }

    /// Its parts, if they are those of a grid of `T`.
    pub(super) fn of<T: Element>(self) -> Option<Parts<T>> {
        self.0.downcast().ok().map(|parts| *parts)
    }
}
