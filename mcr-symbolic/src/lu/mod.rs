//! PA = LU for matrices of formulas, after Carette, Zhou, Jeffrey and Monagan (2006).
//!
//! Nothing is ever expanded. An entry that grows long is hidden under a label, and zeros are found by a test, so each step
//! adds a constant number of nodes.

mod numeric;
mod substitute;

pub use substitute::{determinant, solve};

use crate::graph::{Graph, NodeId, Operator};

/// The graph, and the three strategies.
pub trait Workspace {
    /// Why the work stops.
    type Error;

    /// The graph that holds the entries.
    fn graph(&mut self) -> &mut Graph;

    /// Whether `node` is taken to be identically zero.
    fn is_zero(&mut self, node: NodeId) -> Result<bool, Self::Error>;

    /// The place of the best of `candidates` that is proved not to be zero. None of them is taken to be.
    fn pivot(&mut self, candidates: &[NodeId]) -> Result<usize, Self::Error>;

    /// `node`, or a label for it.
    fn veil(&mut self, node: NodeId) -> NodeId;
}

/// The factors of a matrix of m rows and n columns.
#[derive(Clone)]
pub struct Factors {
    /// Row i of PA is row `order[i]` of A.
    pub order: Vec<usize>,
    /// Whether P is an odd permutation.
    pub is_odd: bool,
    /// The rows of L, each up to its diagonal or to the rank.
    pub lower: Vec<Vec<NodeId>>,
    /// The rows of U, which is in echelon form.
    pub upper: Vec<Vec<NodeId>>,
    /// The column of each pivot.
    pub pivots: Vec<usize>,
    /// The product of the pivots, if the matrix is of plain numbers.
    product: Option<NodeId>,
}

impl Factors {
    fn of(rows: Vec<Vec<NodeId>>) -> Self {
        Self {
            order: (0..rows.len()).collect(),
            is_odd: false,
            lower: vec![Vec::new(); rows.len()],
            upper: rows,
            pivots: Vec::new(),
            product: None,
        }
    }

    /// Sets the zeros of `column` below the pivots so far, and brings its best entry up. Returns the row that this came from.
    fn place_pivot<W: Workspace>(&mut self, work: &mut W, column: usize) -> Result<Option<usize>, W::Error> {
        let (rank, mut rows): (usize, Vec<usize>) = (self.pivots.len(), Vec::new());
        for row in rank..self.upper.len() {
            match work.is_zero(self.upper[row][column])? {
                true => self.upper[row][column] = work.graph().integer(0),
                false => rows.push(row),
            }
        }
        if rows.is_empty() {
            return Ok(None);
        }
        let row: usize =
            rows[work.pivot(&Vec::from_iter(rows.iter().map(|&row| self.upper[row][column])))?];
        self.upper.swap(rank, row);
        self.lower.swap(rank, row);
        self.order.swap(rank, row);
        self.is_odd ^= row != rank;
        self.pivots.push(column);
        Ok(Some(row))
    }
}

/// Factors the matrix with these `rows`.
///
/// # Errors
///
/// Those of the strategies.
pub fn factor<W: Workspace>(work: &mut W, rows: Vec<Vec<NodeId>>) -> Result<Factors, W::Error> {
    if rows.iter().flatten().all(|&entry| work.graph().as_number(entry).is_some()) {
        return numeric::factor(work, rows);
    }
    let rows: Vec<Vec<NodeId>> =
        rows.into_iter().map(|row| row.into_iter().map(|entry| work.veil(entry)).collect()).collect();
    let (columns, zero, mut factors): (usize, NodeId, Factors) =
        (rows[0].len(), work.graph().integer(0), Factors::of(rows));
    for column in 0..columns {
        let rank: usize = factors.pivots.len();
        if factors.place_pivot(work, column)?.is_none() {
            continue;
        }
        let (done, below) = factors.upper.split_at_mut(rank + 1);
        let top: &mut [NodeId] = &mut done[rank][column..];
        for entry in &mut top[1..] {
            *entry = if work.is_zero(*entry)? { zero } else { *entry };
        }
        for (row, multipliers) in below.iter_mut().zip(&mut factors.lower[rank + 1..]) {
            let multiplier: NodeId = quotient(work, std::mem::replace(&mut row[column], zero), top[0]);
            multipliers.push(multiplier);
            for (entry, &above) in row[column..].iter_mut().zip(&*top).skip(1) {
                *entry = less_product(work, *entry, multiplier, above);
            }
        }
    }
    Ok(factors)
}

fn is_whole(graph: &Graph, node: NodeId, whole: i64) -> bool {
    graph.as_integer(node) == Some(whole)
}

fn product(graph: &mut Graph, a: NodeId, b: NodeId) -> NodeId {
    match (graph.as_integer(a), graph.as_integer(b)) {
        (Some(0), _) | (_, Some(1)) => a,
        (Some(1), _) | (_, Some(0)) => b,
        _ => graph.apply(Operator::Mul, &[a, b]),
    }
}

/// a − b·c
fn less_product<W: Workspace>(work: &mut W, a: NodeId, b: NodeId, c: NodeId) -> NodeId {
    let graph: &mut Graph = work.graph();
    let node: NodeId = match product(graph, b, c) {
        term if is_whole(graph, term, 0) => return a,
        term if is_whole(graph, a, 0) => graph.apply(Operator::Neg, &[term]),
        term if term == a => return graph.integer(0),
        term => graph.apply(Operator::Sub, &[a, term]),
    };
    work.veil(node)
}

/// a/`pivot`
fn quotient<W: Workspace>(work: &mut W, a: NodeId, pivot: NodeId) -> NodeId {
    let graph: &mut Graph = work.graph();
    match a {
        _ if is_whole(graph, a, 0) || is_whole(graph, pivot, 1) => a,
        _ if a == pivot => graph.integer(1),
        _ => {
            let node: NodeId = graph.apply(Operator::Div, &[a, pivot]);
            work.veil(node)
        }
    }
}
