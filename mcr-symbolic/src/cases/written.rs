//! What `mcr_solve!` writes as code: the generic solution by LU factors, and a tree of exact tests for the other cases.

use std::convert::Infallible;

use super::{Conditions, Elimination, Fraction, Levels, Outcome, Pause, Ring, Tree, merge_full_rank};
use crate::graph::{Graph, NodeId};
use crate::limits::{CASE_PARAMETERS, WRITTEN_CASES, WRITTEN_LENGTH, WRITTEN_WORK};
use crate::lu::{self, Factors, Workspace};
use crate::signature::{Evidence, Signatures};

/// The plan of the LU factors of a square system that is regular for most values.
pub struct Generic {
    /// The rows, in the order in which each gives its pivot.
    pub order: Vec<usize>,
    /// For each of those, the columns in which L or U may not be zero, from the left.
    pub filled: Vec<Vec<usize>>,
}

/// The way to the solutions in each case.
pub enum Dispatch {
    /// A polynomial, and the ways where it is zero and where it is not.
    Test(NodeId, Box<[Dispatch; 2]>),
    /// One solution and then a basis of the null space, or nothing if there is no solution.
    Vectors(Vec<Vec<NodeId>>),
}

/// The diagonal is taken in order. A pivot that is too small at run time shows in the error bound.
struct InOrder<'a>(&'a mut Graph, Signatures);

impl Workspace for InOrder<'_> {
    type Error = Infallible;

    fn graph(&mut self) -> &mut Graph {
        self.0
    }

    fn is_zero(&mut self, node: NodeId) -> Result<bool, Infallible> {
        // The code must be right whatever signatures say. So a hidden zero is kept, and is only never a pivot.
        Ok(self.0.as_integer(node) == Some(0))
    }

    fn pivot(&mut self, candidates: &[NodeId]) -> Result<usize, Infallible> {
        Ok(candidates.iter().position(|&node| self.1.test(self.0, node) == Evidence::NotZero).unwrap_or(0))
    }

    fn veil(&mut self, node: NodeId) -> NodeId {
        node
    }
}

/// That of the square system with these `rows`, each of which ends in its right-hand side, unless it is always singular.
pub fn generic(graph: &mut Graph, rows: &[Vec<NodeId>]) -> Option<Generic> {
    let (order, mut work): (usize, InOrder<'_>) = (rows.len(), InOrder(graph, Signatures::new(0)));
    let matrix: Vec<Vec<NodeId>> = rows
        .iter()
        .map(|row| (row.len() == order + 1).then(|| row[..order].to_vec()))
        .collect::<Option<_>>()?;
    let factors: Factors =
        lu::factor(&mut work, matrix).ok().filter(|factors| factors.pivots.len() == order)?;
    let mut filled: Vec<Vec<usize>> = Vec::new();
    for &row in &factors.order {
        let mut is_filled: Vec<bool> =
            rows[row][..order].iter().map(|&entry| work.0.as_integer(entry) != Some(0)).collect();
        for (pivot, above) in filled.iter().enumerate() {
            if is_filled[pivot] {
                above.iter().filter(|&&column| column > pivot).for_each(|&column| is_filled[column] = true);
            }
        }
        filled.push((0..order).filter(|&column| is_filled[column]).collect());
    }
    (0..order)
        .all(|place| work.1.test(work.0, factors.upper[place][place]) == Evidence::NotZero)
        .then_some(Generic { order: factors.order, filled })
}

/// The cases of that system where its entries are defined, unless they are past the limits.
pub fn dispatch(graph: &mut Graph, rows: &[Vec<NodeId>]) -> Option<Dispatch> {
    let (ring, entries, width): (Ring, Vec<NodeId>, usize) =
        (Ring::new(None, WRITTEN_WORK), rows.concat(), rows[0].len());
    let levels: Levels =
        Some(Levels::of(graph, &entries)).filter(|levels| levels.0.len() <= CASE_PARAMETERS)?;
    let (fractions, divisors) = Fraction::of_all(&ring, graph, &levels, &entries).ok()?;
    let (start, whole) = (
        Elimination::new(&ring, fractions.chunks(width), width - 1).ok()?,
        Conditions::avoiding(&ring, &divisors).ok()?,
    );
    let mut cases: Vec<(Conditions, Outcome)> = Vec::new();
    let mut pending: Vec<(Elimination, Conditions)> = vec![(start.clone(), whole.clone())];
    while let Some((mut state, mut case)) = pending.pop() {
        match state.resume(&ring, &mut case) {
            Ok(outcome) => cases.push((case, outcome)),
            Err(Pause::Split(parts)) if cases.len() + pending.len() + parts.len() <= WRITTEN_CASES => {
                pending.extend(parts.into_iter().rev().map(|part| (state.clone(), part)))
            }
            Err(_) => return None,
        }
    }
    merge_full_rank(&ring, start, whole, &mut cases).ok()?;
    let tree: Tree = Tree::of(&Vec::from_iter(cases.iter().map(|(case, _)| &case.trail)));
    let mut writer: Writer<'_> = Writer { ring, graph, levels, length: 0 };
    Some(writer.write(&tree, &cases)).filter(|_| writer.length <= WRITTEN_LENGTH)
}

struct Writer<'a> {
    ring: Ring,
    graph: &'a mut Graph,
    levels: Levels,
    length: u32,
}

impl Writer<'_> {
    fn write(&mut self, tree: &Tree, cases: &[(Conditions, Outcome)]) -> Dispatch {
        match tree {
            Tree::Split(test, sides) => {
                // An exact sign has a limit on its degree too.
                let degree: usize = (0..self.levels.0.len()).map(|level| test.degree(level)).sum();
                self.length = self.length.saturating_add(2 * degree as u32 + test.size().1 as u32);
                Dispatch::Test(
                    self.node(&(**test).clone().into()),
                    Box::new(sides.each_ref().map(|side| self.write(side, cases))),
                )
            }
            Tree::Case(place) => Dispatch::Vectors(
                cases[*place]
                    .1
                    .vectors
                    .iter()
                    .map(|vector| vector.iter().map(|entry| self.node(entry)).collect())
                    .collect(),
            ),
        }
    }

    fn node(&mut self, fraction: &Fraction) -> NodeId {
        let node: NodeId = fraction.to_node(&self.ring, self.graph, &self.levels);
        self.length = self.length.saturating_add(self.graph.length(node));
        node
    }
}
