//! The tests that led to a case, and the splitting tree that those of all cases form.

use std::sync::Arc;

use super::polynomial::{Checked, Polynomial, TooLarge};
use crate::limits::CASE_DEPTH;

/// Each polynomial that was split on, and whether it is zero.
#[derive(Clone, Debug, Default)]
pub struct Trail(pub Vec<(Arc<Polynomial>, bool)>);

/// A splitting tree.
#[derive(Debug)]
pub enum Tree {
    /// The case of this place.
    Case(usize),
    /// A test, and the trees where it is zero and where it is not.
    Split(Arc<Polynomial>, Box<[Tree; 2]>),
}

impl Trail {
    pub(super) fn push(&mut self, test: &Arc<Polynomial>, is_zero: bool) -> Checked<()> {
        self.0.push((test.clone(), is_zero));
        if self.0.len() > CASE_DEPTH { Err(TooLarge::Depth) } else { Ok(()) }
    }
}

impl Tree {
    /// That of the cases with these trails, of which there is at least one. A test with cases on one side only is left out.
    pub fn of(trails: &[&Trail]) -> Self {
        Self::under(trails, (0..trails.len()).collect(), 0)
    }

    fn under(trails: &[&Trail], cases: Vec<usize>, depth: usize) -> Self {
        let is_zero = |case: usize, depth: usize| trails[case].0.get(depth).map(|(_, is_zero)| *is_zero);
        let parts_at =
            |&depth: &usize| cases.iter().any(|&case| is_zero(case, depth) != is_zero(cases[0], depth));
        let Some(depth) = (depth..trails[cases[0]].0.len()).find(parts_at) else {
            return Self::Case(cases[0]);
        };
        let (zero, other): (Vec<usize>, Vec<usize>) =
            cases.iter().partition(|&&case| is_zero(case, depth) == Some(true));
        Self::Split(
            trails[cases[0]].0[depth].0.clone(),
            Box::new([zero, other].map(|side| Self::under(trails, side, depth + 1))),
        )
    }
}
