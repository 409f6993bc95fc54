//! Which derivatives can differ from zero, found without building them.

use std::collections::{BTreeSet, HashMap};

use num_bigint::BigUint;
use num_traits::Zero;

use super::{External, Intrinsic, Routine};
use crate::derivative::rules::{is_flat, is_linear};
use crate::graph::{NodeId, Operator};

/// A set of variables, one bit each.
type Variables = BigUint;

/// The entries of a matrix that can differ from zero.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pattern {
    rows: Vec<Variables>,
    columns: usize,
}

/// The patterns of a routine. Each argument of a call is taken to affect each of its results.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Sparsity {
    /// That of the Jacobian.
    pub jacobian: Pattern,
    /// The union of those of the results' Hessians.
    pub hessian: Pattern,
}

impl Pattern {
    /// The rows, each padded to whole bytes, with the first column in the lowest bit.
    pub fn bytes(&self) -> Vec<u8> {
        let padded = |row: &Variables| {
            row.to_bytes_le().into_iter().chain(std::iter::repeat(0)).take(self.columns.div_ceil(8))
        };
        self.rows.iter().flat_map(padded).collect()
    }

    /// A colour for each column, such that no row has two entries of one colour (Curtis, Powell and Reid). One
    /// directional derivative then gives all the columns of a colour.
    pub fn colours(&self) -> Vec<usize> {
        let distinct: BTreeSet<&Variables> = self.rows.iter().collect();
        // For each colour, the columns that share a row with one of its own.
        let mut clashes: Vec<Variables> = Vec::new();
        let colour = |column: u64| -> usize {
            let colour: usize =
                clashes.iter().position(|clashes| !clashes.bit(column)).unwrap_or(clashes.len());
            clashes.resize(clashes.len().max(colour + 1), Variables::zero());
            distinct.iter().filter(|row| row.bit(column)).for_each(|&row| clashes[colour] |= row);
            colour
        };
        (0..self.columns as u64).map(colour).collect()
    }
}

impl Routine {
    /// The patterns of the derivatives.
    pub fn sparsity(&self) -> Sparsity {
        let nodes: BTreeSet<NodeId> = self.passing_on_derivatives();
        let mut sets: HashMap<NodeId, Variables> =
            nodes.iter().map(|&node| (node, Variables::zero())).collect();
        sets.extend(self.inputs.iter().map(|&input| (input, Variables::from(1u8) << input.index())));
        let mut grew: bool = true;
        // Only a loop leads from an older node to a newer one, and so asks for another pass.
        while std::mem::take(&mut grew) {
            for &node in &nodes {
                let set: Variables =
                    self.feeders(node).iter().fold(sets[&node].clone(), |set, feeder| set | &sets[feeder]);
                grew |= !self.loops.is_empty() && set != sets[&node];
                sets.insert(node, set);
            }
        }
        let pairs: BTreeSet<[&Variables; 2]> = nodes
            .iter()
            .flat_map(|&node| self.interactions(node))
            .map(|pair| pair.map(|node| &sets[&node]))
            .collect();
        let columns: usize = self.inputs.len();
        let mut hessian: Vec<Variables> = vec![Variables::zero(); columns];
        for (a, b) in pairs.into_iter().flat_map(|[a, b]| [(a, b), (b, a)]) {
            for (word, bits) in a.iter_u64_digits().enumerate().filter(|&(_, bits)| bits != 0) {
                (0..64).filter(|bit| bits >> bit & 1 == 1).for_each(|bit| hessian[64 * word + bit] |= b);
            }
        }
        Sparsity {
            jacobian: Pattern {
                rows: self.outputs.iter().map(|output| sets[output].clone()).collect(),
                columns,
            },
            hessian: Pattern { rows: hessian, columns },
        }
    }

    fn passing_on_derivatives(&self) -> BTreeSet<NodeId> {
        let mut found: BTreeSet<NodeId> = BTreeSet::new();
        let mut pending: Vec<NodeId> = self.outputs.clone();
        while let Some(node) = pending.pop() {
            if found.insert(node) {
                pending.extend(self.feeders(node));
            }
        }
        found
    }

    /// The nodes whose derivatives reach `node`.
    fn feeders(&self, node: NodeId) -> Vec<NodeId> {
        let operands: &[NodeId] = self.graph.operands(node);
        match self.as_external(node) {
            None if is_flat(&self.graph, node) => Vec::new(),
            None
            | Some(External::Intrinsic(Intrinsic::MulAdd | Intrinsic::Remainder | Intrinsic::Narrow)) => {
                operands.to_vec()
            }
            Some(External::Returned(_)) => vec![operands[0]],
            Some(External::Call(_, arguments)) => arguments.clone(),
            Some(&(External::Carried(id, index) | External::Result(id, index))) => {
                vec![self.loops[id].carried[index].initial, self.loops[id].carried[index].next]
            }
            Some(_) => Vec::new(),
        }
    }

    /// The pairs of nodes in which `node` has a second derivative.
    fn interactions(&self, node: NodeId) -> Vec<[NodeId; 2]> {
        let operands: &[NodeId] = self.graph.operands(node);
        match (self.as_external(node), self.graph.operator(node)) {
            (None, Some(Operator::Mul)) | (Some(External::Intrinsic(Intrinsic::MulAdd)), _) => {
                vec![[operands[0], operands[1]]]
            }
            (None, Some(Operator::Div)) => vec![[node, operands[1]]],
            (None, None) => Vec::new(),
            (None, _) if !is_linear(&self.graph, node) => vec![[node, node]],
            (Some(External::Call(..)), _) => vec![[node, node]],
            _ => Vec::new(),
        }
    }
}
