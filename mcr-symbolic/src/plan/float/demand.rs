//! What each part of a formula must keep, given how it is used.

use std::collections::{HashMap, HashSet};

use num_traits::Signed;

use crate::graph::{ChainRule, Function, Graph, Node, NodeId, Operator, Property, Sensitivity};

/// The strictest demands of all uses of a node.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Demand {
    /// It must have the plain loop's bits, since something with no bound on its slope reads it.
    pub(super) exact: bool,
    /// Its zeros matter, as a divisor's do, so a wave chain's absolute error would not do.
    pub(super) relative: bool,
    /// It is more than a factor of the result, so its error may be magnified.
    pub(super) magnified: bool,
}

pub(super) fn demands(graph: &Graph, roots: &[NodeId]) -> HashMap<NodeId, Demand> {
    let mut demands: HashMap<NodeId, Demand> = HashMap::new();
    for node in graph.nodes().reachable(roots).into_iter().rev() {
        let own: Demand = *demands.entry(node).or_default();
        for (place, &operand) in graph.operands(node).iter().enumerate() {
            let passed: Demand = passed_on(graph, node, place, own);
            let demand: &mut Demand = demands.entry(operand).or_default();
            demand.exact |= passed.exact;
            demand.relative |= passed.relative;
            demand.magnified |= passed.magnified;
        }
    }
    demands
}

/// What `node`, under the demand `own`, asks of its operand at `place`.
fn passed_on(graph: &Graph, node: NodeId, place: usize, own: Demand) -> Demand {
    let inner: Demand = Demand { exact: own.exact, relative: false, magnified: true };
    let exact: Demand = Demand { exact: true, ..inner };
    match (graph.operator(node), graph.whole_exponent(node)) {
        (_, Some(exponent)) => Demand { relative: own.relative || exponent < 0, ..own },
        (
            Some(
                Operator::Mul | Operator::Neg | Operator::Call(Function::Abs | Function::Min | Function::Max),
            ),
            _,
        ) => own,
        (Some(Operator::Div), _) => Demand { relative: own.relative || place == 1, ..own },
        (Some(Operator::Select), _) if place > 0 => own,
        (Some(Operator::Pow), _) if place == 0 => Demand { relative: true, ..inner },
        (Some(Operator::User(_)), _) => exact,
        (Some(Operator::Call(function)), _) => match sensitivity_at(graph, node, function) {
            Sensitivity::Unknown => exact,
            _ if function.is_order(place) => exact,
            Sensitivity::Root => Demand { relative: true, ..own },
            Sensitivity::Logarithm { shift: 0 } | Sensitivity::Sign | Sensitivity::Angle => {
                Demand { relative: true, ..inner }
            }
            _ => inner,
        },
        _ => inner,
    }
}

/// The slope of `function` at `node`, where a root may have a literal degree.
pub(super) fn sensitivity_at(graph: &Graph, node: NodeId, function: Function) -> Sensitivity {
    match function == Function::Root
        && graph.as_integer(graph.operands(node)[1]).is_some_and(|degree| degree >= 2)
    {
        true => Sensitivity::Root,
        false => function.row().sensitivity,
    }
}

/// The nodes that their form keeps from being negative, in the plain loop and in every variant.
pub(crate) fn never_negative(graph: &Graph, roots: &[NodeId]) -> HashSet<NodeId> {
    let mut found: HashSet<NodeId> = HashSet::new();
    for node in graph.nodes().reachable(roots) {
        let (operands, is_found) = (graph.operands(node), |operand: &NodeId| found.contains(operand));
        let holds: bool = match graph.operator(node) {
            None => {
                graph[node] == Node::Pi || graph.as_number(node).is_some_and(|number| !number.is_negative())
            }
            Some(Operator::Call(function))
                if function.is(Property::Positive) || function.is(Property::NotNegative) =>
            {
                true
            }
            // A NaN would give way to the other operand, but a literal is none.
            Some(Operator::Call(Function::Max)) => {
                operands.iter().any(|operand| is_found(operand) && graph.as_number(*operand).is_some())
            }
            Some(Operator::Mul) if operands[0] == operands[1] => true,
            Some(Operator::Add | Operator::Mul | Operator::Div) => operands.iter().all(is_found),
            Some(Operator::Select) => operands[1..].iter().all(is_found),
            Some(Operator::Pow) => {
                let is_short_fraction: bool = graph
                    .as_number(operands[1])
                    .is_some_and(|exponent| !exponent.is_integer() && exponent.numer().bits() < 20);
                is_found(&operands[0])
                    || is_short_fraction
                    || graph.whole_exponent(node).is_some_and(|exponent| exponent % 2 == 0)
            }
            _ => false,
        };
        found.extend(holds.then_some(node));
    }
    found
}

/// Whether `root` is a product of exponentials, powers and arithmetic, whose error must be small
/// beside each point's own value.
pub(crate) fn is_product_of_powers(graph: &Graph, root: NodeId) -> bool {
    let is_product = |node: NodeId| -> bool {
        graph.whole_exponent(node).is_some()
            || match graph.operator(node) {
                Some(Operator::Call(function)) => {
                    function == Function::Abs || function.row().sensitivity == Sensitivity::Root
                }
                operator => matches!(operator, Some(Operator::Mul | Operator::Div | Operator::Neg)),
            }
    };
    let is_power = |node: NodeId| -> bool {
        match graph.operator(node) {
            Some(Operator::Call(function)) => function.chain() == ChainRule::Product,
            operator => operator == Some(Operator::Pow) && graph.whole_exponent(node).is_none(),
        }
    };
    let mut factors: Vec<NodeId> = graph.nodes().reachable_through(&[root], is_product);
    factors.retain(|&factor| !is_product(factor) && !is_power(factor));
    let is_varying_call = |node: NodeId| -> bool {
        graph.axes(node) != 0
            && (is_power(node)
                || matches!(graph.operator(node), Some(Operator::Call(_))) && !is_product(node))
    };
    !graph.nodes().reachable(&factors).into_iter().any(is_varying_call)
}
