//! Formulas and chains as text.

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
    let mut text: String = String::new();
    let mut pending: Vec<Piece> = vec![Piece::Node(root, Binding::Any)];
    while let Some(piece) = pending.pop() {
        if text.len() > PRINTED_CHARS {
            return text + "…";
        }
        match piece {
            Piece::Text(part) => text += &part,
            Piece::Node(node, needed) => {
                let (binding, pieces) = expand(graph, names, node);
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

fn expand(graph: &Graph, names: &Names, node: NodeId) -> (Binding, Vec<Piece>) {
    use Binding::*;
    let atom = |text: String| (Atom, vec![word(text)]);
    let (operator, operands): (Operator, &[NodeId]) = match &graph[node] {
        Node::Number(value) => return number(value),
        Node::Pi => return atom("pi".into()),
        Node::Unit => return atom("I".into()),
        Node::Always => return atom("true".into()),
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
        Operator::Mul => (Product, infix(Product, "*", Power)),
        Operator::Div => (Product, infix(Product, "/", Power)),
        Operator::Pow => (Power, infix(Atom, "^", Unary)),
        Operator::Neg => (Unary, vec![word("-"), Piece::Node(operands[0], Power)]),
        Operator::Not => (Unary, vec![word("!"), Piece::Node(operands[0], Power)]),
        Operator::And => (And, infix(And, " && ", Comparison)),
        Operator::Or => (Or, infix(Or, " || ", And)),
        Operator::Compare(comparison) => (Comparison, infix(Sum, &format!(" {} ", comparison.symbol()), Sum)),
        Operator::Call(function) => (Atom, list(format!("{}(", function.name()), operands, ", ", ")".into())),
        Operator::User(index) => {
            (Atom, list(format!("{}(", names.functions[index]), &operands[1..], ", ", ")".into()))
        }
        Operator::Select => {
            let part = |index: usize| Piece::Node(operands[index], Any);
            (Any, vec![word("if "), part(0), word(" { "), part(1), word(" } else { "), part(2), word(" }")])
        }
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
