//! Makes the kinks that switch on one quantity take the same side of it, so that the derivative there is that of one piece of the formula.
//!
//! `max(u, w)` switches on u − w, and by itself takes the side where that is positive. Sums and literal factors are multiplied out, once for each
//! piece of any `abs`, `min`, `max` or branch within them. A divisor, a factor that does not vary, and an increasing function that is 0 at 0, such as eᵘ − 1, are
//! looked through. Two kinks whose quantities are then multiples of each other must agree. The side is
//!
//! 1. that of a comparison of the same quantity, since a branch may jump and so has no choice;
//! 2. or else one on which a `min` or `max` under a root is constant, which spares the root's infinite slope;
//! 3. or else that of the first kink.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use super::rules::takes_first;
use crate::graph::{Comparison, Function, Graph, NodeId, Operator};

/// A sum with more pieces or terms than this is not looked into.
const MOST_PIECES: usize = 16;
const MOST_TERMS: usize = 8;

/// How many factors and functions are looked through.
const DEEPEST: usize = 4;

/// What is left of a multiple, at most, when only rounding keeps it from cancelling. Quantities are compared to 40 bits for the same reason.
const ROUNDING: f64 = 1e-13;

/// Multiples of nodes, and under `None` a number.
type Sum = BTreeMap<Option<NodeId>, f64>;

/// What a node is wherever each kink or branch of `path` takes its first side, or does not.
#[derive(Clone, Default)]
struct Piece {
    path: BTreeSet<(NodeId, bool)>,
    sum: Sum,
}

/// One case of a kink or a comparison.
#[derive(Clone)]
struct Switch {
    node: NodeId,
    path: BTreeSet<(NodeId, bool)>,
    /// Whether it takes the positive side of its quantity by itself, if the product of `factors` is positive.
    is_rising: bool,
    factors: Vec<NodeId>,
}

struct Finder<'a> {
    graph: &'a Graph,
    varies: &'a dyn Fn(NodeId) -> bool,
    pieces: HashMap<NodeId, Vec<Piece>>,
    /// By their quantity, scaled so that its last term is 1.
    switches: BTreeMap<Vec<(Option<NodeId>, u64)>, Vec<Switch>>,
}

fn is_kink(graph: &Graph, node: NodeId) -> bool {
    matches!(graph.operator(node), Some(Operator::Call(Function::Abs | Function::Min | Function::Max)))
}

/// Notes in `graph` which kinks among `nodes` leave their own rule. `nodes` are in order and include their operands. `signs` are the nodes among them that
/// are 1 from zero on and −1 below it.
pub(crate) fn agree(graph: &mut Graph, nodes: &[NodeId], signs: &[NodeId], varies: &dyn Fn(NodeId) -> bool) {
    graph.turned_kinks.clear();
    if !nodes.iter().any(|&node| is_kink(graph, node) && varies(node)) {
        return;
    }
    let mut finder: Finder<'_> = Finder { graph, varies, pieces: HashMap::new(), switches: BTreeMap::new() };
    let valued: HashSet<NodeId> = valued(graph, nodes);
    for &node in nodes {
        if valued.contains(&node) || !is_kink(graph, node) {
            finder.visit(node, signs.contains(&node));
        }
        finder.split(node);
    }
    let (groups, under_roots) = (finder.switches, under_roots(graph, nodes));
    let mut cases: BTreeMap<NodeId, Vec<Switch>> = BTreeMap::new();
    for group in groups.into_values().filter(|group| group.iter().any(|switch| switch.node != group[0].node))
    {
        let constant_side = |switch: &Switch| match graph.operands(switch.node) {
            &[u, w] if under_roots.contains(&switch.node) && varies(u) != varies(w) => {
                Some(switch.is_rising == varies(w))
            }
            _ => None,
        };
        let forced: Option<Switch> = group.iter().find(|switch| !is_kink(graph, switch.node)).cloned();
        let side: bool = forced
            .as_ref()
            .map(|forced| forced.is_rising)
            .or_else(|| group.iter().find_map(constant_side))
            .unwrap_or(group[0].is_rising);
        // A sign that all share turns them all alike.
        let shares_factors: bool = group.iter().all(|switch| switch.factors == group[0].factors);
        // A sign is −1 at −0, and then takes the negative side.
        let sign: Option<NodeId> =
            forced.as_ref().map(|forced| forced.node).filter(|node| signs.contains(node));
        let forced_factors: Vec<NodeId> = forced.map(|forced| forced.factors).unwrap_or_default();
        for switch in group.into_iter().filter(|switch| is_kink(graph, switch.node)) {
            let own = switch.factors.iter().chain(&forced_factors).copied().filter(|_| !shares_factors);
            let factors: Vec<NodeId> = own.chain(sign).collect();
            cases.entry(switch.node).or_default().push(Switch {
                is_rising: switch.is_rising == side,
                factors,
                ..switch
            });
        }
    }
    // In order, since the path of a kink asks which side an earlier one takes.
    for (kink, cases) in cases {
        let turned: NodeId = turned(graph, &cases);
        if graph.as_truth(turned) != Some(false) {
            graph.turned_kinks.insert(kink, turned);
        }
    }
}

/// Where a kink is turned, given its `cases`, which rise if they are on the agreed side.
fn turned(graph: &mut Graph, cases: &[Switch]) -> NodeId {
    let (zero, mut turned): (NodeId, NodeId) = (graph.integer(0), graph.truth(false));
    // In its other cases it is alone, or has no slope to lose.
    for case in cases.iter().filter(|case| !case.is_rising || !case.factors.is_empty()) {
        let mut holds: NodeId = graph.truth(!case.is_rising);
        for &factor in &case.factors {
            let (is_negative, opposite): (NodeId, NodeId) =
                (graph.compare(factor, Comparison::Less, zero), graph.not(holds));
            let is_not: NodeId = graph.not(is_negative);
            let (kept, flipped): (NodeId, NodeId) =
                (graph.and(is_not, holds), graph.and(is_negative, opposite));
            holds = graph.or(kept, flipped);
        }
        for &(node, is_first) in &case.path {
            let first: NodeId = takes_first(graph, node);
            let taken: NodeId = if is_first { first } else { graph.not(first) };
            holds = graph.and(holds, taken);
        }
        turned = graph.or(turned, holds);
    }
    turned
}

/// The nodes whose values reach a result, and not only a comparison.
fn valued(graph: &Graph, nodes: &[NodeId]) -> HashSet<NodeId> {
    let read: HashSet<NodeId> = nodes.iter().flat_map(|&node| graph.operands(node)).copied().collect();
    let mut found: HashSet<NodeId> = nodes.iter().copied().filter(|node| !read.contains(node)).collect();
    for &node in nodes.iter().rev() {
        if found.contains(&node) && !matches!(graph.operator(node), Some(Operator::Compare(_))) {
            found.extend(graph.operands(node));
        }
    }
    found
}

fn under_roots(graph: &Graph, nodes: &[NodeId]) -> HashSet<NodeId> {
    let mut found: HashSet<NodeId> = HashSet::new();
    for &node in nodes.iter().rev() {
        let is_root: bool = match graph.operator(node) {
            Some(Operator::Pow) => graph.whole_exponent(node).is_none(),
            operator => matches!(
                operator,
                Some(Operator::Call(Function::Sqrt | Function::Cbrt | Function::Root | Function::Hypot))
            ),
        };
        if is_root || found.contains(&node) {
            found.extend(graph.operands(node));
        }
    }
    found
}

impl Finder<'_> {
    fn visit(&mut self, node: NodeId, is_sign: bool) {
        use Operator::{Call, Compare};
        // Each takes the side where this is positive.
        let quantity: &[(NodeId, f64)] = match (self.graph.operator(node), self.graph.operands(node)) {
            (Some(Call(Function::Max) | Compare(Comparison::Less)), &[u, w]) => &[(u, 1.0), (w, -1.0)],
            (Some(Call(Function::Min) | Compare(Comparison::AtMost)), &[u, w]) => &[(u, -1.0), (w, 1.0)],
            (operator, &[u]) if is_sign || operator == Some(Call(Function::Abs)) => &[(u, 1.0)],
            _ => &[],
        };
        if quantity.iter().any(|&(operand, _)| (self.varies)(operand)) {
            let whole = || Piece {
                sum: quantity.iter().map(|&(operand, factor)| (Some(operand), factor)).collect(),
                ..Piece::default()
            };
            for Piece { path, sum } in self.combined(quantity).unwrap_or_else(|| vec![whole()]) {
                self.note(Switch { node, path, is_rising: true, factors: Vec::new() }, &sum, 0);
            }
        }
    }

    fn split(&mut self, node: NodeId) {
        let own = || vec![Piece { sum: Sum::from([(Some(node), 1.0)]), ..Piece::default() }];
        let pieces: Vec<Piece> =
            self.pieces_of(node).filter(|pieces| pieces.len() <= MOST_PIECES).unwrap_or_else(own);
        self.pieces.insert(node, pieces);
    }

    fn pieces_of(&self, node: NodeId) -> Option<Vec<Piece>> {
        use Operator::{Add, Call, Div, Mul, Neg, Select, Sub, Veil};
        let number = |node: NodeId| {
            num_traits::ToPrimitive::to_f64(self.graph.as_number(node)?).filter(|number| number.is_finite())
        };
        if let Some(number) = number(node) {
            return Some(vec![Piece {
                sum: Sum::from_iter((number != 0.0).then_some((None, number))),
                ..Piece::default()
            }]);
        }
        let sides: [(NodeId, f64); 2] = match (self.graph.operator(node)?, self.graph.operands(node)) {
            (Add, &[u, w]) => return self.combined(&[(u, 1.0), (w, 1.0)]),
            (Sub, &[u, w]) => return self.combined(&[(u, 1.0), (w, -1.0)]),
            (Neg, &[u]) => return self.combined(&[(u, -1.0)]),
            (Veil { .. }, &[u]) => return self.combined(&[(u, 1.0)]),
            (Mul, &[u, w]) => {
                return self.combined(&[number(u)
                    .map(|factor| (w, factor))
                    .or(number(w).map(|factor| (u, factor)))?]);
            }
            (Div, &[u, w]) => return self.combined(&[(u, number(w)?.recip())]),
            (Call(Function::Abs), &[u]) => [(u, 1.0), (u, -1.0)],
            (Call(Function::Min | Function::Max), &[u, w]) | (Select, &[_, u, w]) => [(u, 1.0), (w, 1.0)],
            _ => return None,
        };
        let mut pieces: Vec<Piece> = Vec::new();
        for (side, is_first) in sides.into_iter().zip([true, false]) {
            pieces.extend(self.combined(&[side])?.into_iter().map(|mut piece| {
                piece.path.insert((node, is_first));
                piece
            }));
        }
        Some(pieces)
    }

    /// The pieces of a sum of multiples.
    fn combined(&self, terms: &[(NodeId, f64)]) -> Option<Vec<Piece>> {
        let mut pieces: Vec<Piece> = vec![Piece::default()];
        for &(node, factor) in terms {
            let mut joined: Vec<Piece> = Vec::new();
            for (earlier, own) in pieces.iter().flat_map(|earlier| {
                self.pieces.get(&node).into_iter().flatten().map(move |own| (earlier, own))
            }) {
                if own.path.iter().any(|&(kink, side)| earlier.path.contains(&(kink, !side))) {
                    continue;
                }
                let mut piece: Piece = earlier.clone();
                piece.path.extend(&own.path);
                own.sum.iter().for_each(|(&term, multiple)| {
                    let total: &mut f64 = piece.sum.entry(term).or_default();
                    *total = Some(*total + factor * multiple)
                        .filter(|sum| sum.abs() > ROUNDING * total.abs())
                        .unwrap_or(0.0);
                });
                piece.sum.retain(|_, multiple| *multiple != 0.0);
                (piece.sum.len() <= MOST_TERMS && joined.len() < MOST_PIECES).then_some(())?;
                joined.push(piece);
            }
            pieces = joined;
        }
        Some(pieces).filter(|pieces| !pieces.is_empty())
    }

    fn note(&mut self, mut switch: Switch, sum: &Sum, depth: usize) {
        let Some((&Some(last), &scale)) = sum.last_key_value() else { return };
        switch.is_rising ^= scale < 0.0;
        if depth < DEEPEST
            && let Some((inner, factor)) = self.within(last, sum)
        {
            switch.factors.extend(factor);
            for Piece { path, sum } in self.combined(&[(inner, 1.0)]).unwrap_or_default() {
                self.note(Switch { path: &switch.path | &path, ..switch.clone() }, &sum, depth + 1);
            }
        } else if sum.keys().flatten().any(|&term| (self.varies)(term)) {
            let key =
                sum.iter().map(|(&term, multiple)| (term, ((multiple / scale).to_bits() + (1 << 11)) >> 12));
            self.switches.entry(key.collect()).or_default().push(switch);
        }
    }

    /// The operand of `node` that has the zeros of `sum`, whose last term that is, and any other whose sign it is multiplied by.
    fn within(&self, node: NodeId, sum: &Sum) -> Option<(NodeId, Option<NodeId>)> {
        let is_less_one: bool = sum.len() == 2 && sum.get(&None) == Some(&-sum[&Some(node)]);
        match (self.graph.operator(node)?, self.graph.operands(node)) {
            (Operator::Call(Function::Exp | Function::Exp2), &[u]) if is_less_one => Some((u, None)),
            _ if sum.len() > 1 => None,
            (Operator::Div, &[u, w]) => Some((u, Some(w))),
            (Operator::Mul, &[u, w] | &[w, u]) if !(self.varies)(w) => Some((u, Some(w))),
            (Operator::Call(function), &[u]) if function.keeps_sign() => Some((u, None)),
            _ => None,
        }
    }
}
