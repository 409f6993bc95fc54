//! Walks a splitting tree, with its branches on rayon's threads.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};

use super::Closure;
use crate::formula::{FormulaError, Result};

/// What running a branch comes to.
pub(super) enum Next<B, T> {
    Value(T),
    Split(Vec<B>),
}

/// The place of a branch at each split.
type Path = Vec<usize>;

struct Search<'a, B, T> {
    closure: &'a Closure,
    run: &'a (dyn Fn(B) -> Result<Next<B, T>> + Sync),
    found: Mutex<Vec<(Path, Result<T>)>>,
    cases: AtomicUsize,
    is_past_limit: AtomicBool,
}

impl<B: Send, T: Send> Search<'_, B, T> {
    /// The branches that are still to run after this one.
    fn step(&self, path: Path, branch: B) -> Vec<(Path, B)> {
        let outcome: Result<T> = match (!self.is_past_limit.load(Relaxed)).then(|| (self.run)(branch)) {
            None => return Vec::new(),
            Some(Ok(Next::Split(parts)))
                if self.cases.fetch_add(parts.len() - 1, Relaxed) + parts.len()
                    <= self.closure.most_cases =>
            {
                return parts
                    .into_iter()
                    .enumerate()
                    .map(|(place, part)| ([&path[..], &[place]].concat(), part))
                    .collect();
            }
            Some(Ok(Next::Split(_))) => Err(self.closure.too_many_cases()),
            Some(Ok(Next::Value(value))) => Ok(value),
            Some(Err(error)) => Err(error),
        };
        self.is_past_limit.fetch_or(matches!(outcome, Err(FormulaError::PastLimit { .. })), Relaxed);
        self.found.lock().unwrap_or_else(PoisonError::into_inner).push((path, outcome));
        Vec::new()
    }

    #[cfg(feature = "rayon")]
    fn spawn<'s>(&'s self, scope: &rayon::Scope<'s>, branches: Vec<(Path, B)>)
    where
        B: 's,
    {
        for (path, branch) in branches {
            scope.spawn(move |scope| self.spawn(scope, self.step(path, branch)));
        }
    }
}

/// The value of each leaf under `root` in order, or the first error.
pub(super) fn explore<B: Send, T: Send>(
    closure: &Closure,
    root: B,
    run: &(dyn Fn(B) -> Result<Next<B, T>> + Sync),
) -> Result<Vec<T>> {
    let search: Search<'_, B, T> = Search {
        closure,
        run,
        found: Mutex::default(),
        cases: AtomicUsize::new(0),
        is_past_limit: AtomicBool::new(false),
    };
    let branches: Vec<(Path, B)> = search.step(Path::new(), root);
    #[cfg(feature = "rayon")]
    if !branches.is_empty() {
        rayon::scope(|scope| search.spawn(scope, branches));
    }
    #[cfg(not(feature = "rayon"))]
    {
        let mut pending: Vec<(Path, B)> = branches;
        while let Some((path, branch)) = pending.pop() {
            pending.extend(search.step(path, branch));
        }
    }
    let mut found: Vec<(Path, Result<T>)> = search.found.into_inner().unwrap_or_else(PoisonError::into_inner);
    found.sort_by(|a, b| a.0.cmp(&b.0));
    found.into_iter().map(|(_, outcome)| outcome).collect()
}

/// What a panic said.
pub(super) fn panic_message(payload: &(dyn std::any::Any + Send)) -> String {
    payload
        .downcast_ref::<String>()
        .cloned()
        .or(payload.downcast_ref::<&str>().map(|&text| text.into()))
        .unwrap_or("it panicked".into())
}
