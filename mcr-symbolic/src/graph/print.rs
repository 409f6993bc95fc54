//! Formulas and chains as text.

use std::collections::HashMap;

use num_rational::BigRational;
use num_traits::Signed;

use super::{ChainKind, Function, Graph, Node, NodeId, Operator};
use crate::limits::PRINTED_CHARS;

/// What the variables of a graph are called.
#[derive(Clone, Debug, Default)]
pub struct Names {
    /// Each axis.
    pub axes: Vec<String>,
    /// Each parameter and flag.
    pub parameters: Vec<String>,
    /// Each function of the host.
    pub functions: Vec<String>,
    /// Each family of labels.
    pub families: Vec<String>,
    /// Whether the imaginary unit is written `1j`, since `I` would be a variable.
    pub unit_is_literal: bool,
}

impl Names {
    pub(super) fn label(&self, family: u32, number: u32) -> String {
        format!("{}{number}", self.families[family as usize])
    }
}

/// How tightly a piece of text holds together, loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Binding {
    Any,
    Or,
    And,
    Comparison,
    Sum,
    Product,
    Unary,
    Power,
    Atom,
}

enum Piece {
    Text(String),
    /// A node, in brackets if it binds less tightly than this.
    Node(NodeId, Binding),
}

/// `root` as text. Shared nodes are written out each time, so a long result is cut short with `…`.
pub fn print(graph: &Graph, names: &Names, root: NodeId) -> String {
    write(graph, names, root, &HashMap::new(), PRINTED_CHARS)
}

/// `root` as at most about `most` characters, in which the parts that are `named` stand as their names.
pub(super) fn write(
    graph: &Graph,
    names: &Names,
    root: NodeId,
    named: &HashMap<NodeId, String>,
    most: usize,
) -> String {
    let mut text: String = String::new();
    let mut pending: Vec<Piece> = vec![Piece::Node(root, Binding::Any)];
    while let Some(piece) = pending.pop() {
        if text.len() > most {
            return text + "…";
        }
        match piece {
            Piece::Text(part) => text += &part,
            Piece::Node(node, _) if named.contains_key(&node) => text += &named[&node],
            Piece::Node(node, needed) => {
                let (binding, pieces) = expand(graph, names, node, named);
                if binding < needed {
                    text.push('(');
                    pending.push(word(")"));
                }
                pending.extend(pieces.into_iter().rev());
            }
        }
    }
    text
}

fn word(text: impl Into<String>) -> Piece {
    Piece::Text(text.into())
}

fn number(value: &BigRational) -> (Binding, Vec<Piece>) {
    // A double such as the one nearest 0.1 is shorter that way than as a fraction.
    if let Some(double) = super::as_double(value).filter(|_| value.denom().bits() > 32) {
        return (
            if double < 0.0 { Binding::Unary } else { Binding::Atom },
            vec![word(format!("{double:?}f64"))],
        );
    }
    let binding: Binding = match (value.is_integer(), value.is_negative()) {
        (true, false) => Binding::Atom,
        (true, true) => Binding::Unary,
        (false, _) => Binding::Product,
    };
    (binding, vec![word(value.to_string())])
}

fn list(open: String, nodes: &[NodeId], separator: &str, close: String) -> Vec<Piece> {
    let mut pieces: Vec<Piece> = vec![word(open)];
    for (index, &node) in nodes.iter().enumerate() {
        pieces.extend((index > 0).then(|| word(separator)));
        pieces.push(Piece::Node(node, Binding::Any));
    }
    pieces.push(word(close));
    pieces
}

fn expand(
    graph: &Graph,
    names: &Names,
    node: NodeId,
    named: &HashMap<NodeId, String>,
) -> (Binding, Vec<Piece>) {
    use Binding::*;
    let atom = |text: String| (Atom, vec![word(text)]);
    let (operator, operands): (Operator, &[NodeId]) = match &graph[node] {
        Node::Number(value) => return number(value),
        Node::Pi => return atom("pi".into()),
        Node::Unit => return atom(if names.unit_is_literal { "1j" } else { "I" }.into()),
        Node::Always => return (Comparison, vec![word("0 == 0")]),
        Node::Axis(axis) => return atom(names.axes[*axis].clone()),
        Node::Start(axis) => return atom(format!("start({})", names.axes[*axis])),
        Node::Step(axis) => return atom(format!("step({})", names.axes[*axis])),
        Node::Parameter(index) | Node::Flag(index) => return atom(names.parameters[*index].clone()),
        Node::Apply(operator, operands) => (*operator, operands),
    };
    let infix = |left: Binding, symbol: &str, right: Binding| -> Vec<Piece> {
        vec![Piece::Node(operands[0], left), word(symbol), Piece::Node(operands[1], right)]
    };
    match operator {
        Operator::Add => (Sum, infix(Sum, " + ", Product)),
        Operator::Sub => (Sum, infix(Sum, " - ", Product)),
        Operator::Mul => (Product, infix(Product, "*", Unary)),
        Operator::Div => (Product, infix(Product, "/", Unary)),
        Operator::Pow => (Power, infix(Atom, "^", Unary)),
        Operator::Neg => (Unary, vec![word("-"), Piece::Node(operands[0], Unary)]),
        Operator::Not => (Unary, vec![word("!"), Piece::Node(operands[0], Unary)]),
        Operator::And => (And, infix(And, " && ", Comparison)),
        Operator::Or => (Or, infix(Or, " || ", And)),
        Operator::Compare(comparison) => (Comparison, infix(Sum, &format!(" {} ", comparison.symbol()), Sum)),
        Operator::Call(function) => (Atom, list(format!("{}(", function.name()), operands, ", ", ")".into())),
        Operator::User(index) => {
            (Atom, list(format!("{}(", names.functions[index]), &operands[1..], ", ", ")".into()))
        }
        Operator::Select => {
            let part = |index: usize| Piece::Node(operands[index], Any);
            let goes_on: bool =
                graph.operator(operands[2]) == Some(Operator::Select) && !named.contains_key(&operands[2]);
            let [open, close] = if goes_on { [" } else ", ""] } else { [" } else { ", " }"] };
            (Any, vec![word("if "), part(0), word(" { "), part(1), word(open), part(2), word(close)])
        }
        Operator::Veil { family, number } => atom(names.label(family, number)),
        Operator::Chain { axis, kind } => {
            let separator: &str = if kind == ChainKind::Sum { ",+," } else { ",*," };
            (Atom, list("{".into(), operands, separator, format!("}}_{}", names.axes[axis])))
        }
        Operator::Wave { axis, family, ratio } => {
            let name: &str = Function::of_wave(family, ratio).map_or("wave", Function::name);
            let (sines, cosines) = operands.split_at(operands.len() / 2);
            let mut pieces: Vec<Piece> = list(format!("{{{name},["), sines, ",", "],".into());
            pieces.extend(list("[".into(), cosines, ",", format!("]}}_{}", names.axes[axis])));
            (Atom, pieces)
        }
        Operator::Delayed { axis, power } => (
            Sum,
            infix(Atom, &format!(" ({})_{} ", if power { '^' } else { '*' }, names.axes[axis]), Product),
        ),
    }
}
