//! Formulas as a computation sequence, whose text grows no faster than their graph.

use std::collections::HashMap;

use super::print::write;
use super::{Graph, Names, Node, NodeId, Operator};

/// A part that is used twice gets a name once it has more operators and operands than this.
const LONGEST_REPEATED: u32 = 40;

/// So does any part with brackets this deep, which keeps the text within the parser's limit.
const DEEPEST: u32 = 40;

/// Named parts, and the formulas that use them.
pub struct Listing {
    /// Each name and what it stands for, which uses earlier names only.
    pub definitions: Vec<(String, String)>,
    /// Each formula.
    pub results: Vec<String>,
}

#[derive(Clone, Copy, Default)]
struct Part {
    uses: u32,
    length: u32,
    depth: u32,
}

/// `roots` in full. Labels are defined too if `opens_labels`, and are otherwise just named.
pub fn listing(graph: &Graph, names: &Names, roots: &[NodeId], opens_labels: bool) -> Listing {
    let enters = |node: NodeId| opens_labels || !graph.is_label(node);
    let nodes: Vec<NodeId> = graph.nodes().reachable_through(roots, enters);
    let place = |node: NodeId| nodes.partition_point(|&other| other < node);
    let mut parts: Vec<Part> = vec![Part::default(); nodes.len()];
    for &used in
        nodes.iter().filter(|&&node| enters(node)).flat_map(|&node| graph.operands(node)).chain(roots)
    {
        parts[place(used)].uses += 1;
    }
    let (mut named, mut definitions): (HashMap<NodeId, String>, Vec<(String, String)>) = Default::default();
    let mut prefix: Option<String> = None;
    for (at, &node) in nodes.iter().enumerate() {
        let operands: &[NodeId] = graph.operands(node);
        if let Node::Apply(Operator::Veil { family, number }, _) = graph[node] {
            if opens_labels {
                definitions.push((
                    names.label(family, number),
                    write(graph, names, operands[0], &named, usize::MAX),
                ));
            }
            parts[at].length = 1;
            continue;
        }
        let (mut length, mut depth): (u32, u32) =
            (if operands.is_empty() { graph.length(node) } else { 1 }, 0);
        for (order, &operand) in operands.iter().enumerate() {
            let part: Part = parts[place(operand)];
            length = length.saturating_add(part.length);
            depth = depth.max(part.depth + u32::from(order > 0 || !continues(graph, node, operand)));
        }
        if depth > DEEPEST || (parts[at].uses > 1 && length > LONGEST_REPEATED) {
            let name: String =
                format!("{}{}", prefix.get_or_insert_with(|| free_prefix(names)), named.len() + 1);
            definitions.push((name.clone(), write(graph, names, node, &named, usize::MAX)));
            named.insert(node, name);
            (length, depth) = (1, 0);
        }
        (parts[at].length, parts[at].depth) = (length, depth);
    }
    Listing {
        definitions,
        results: roots.iter().map(|&root| write(graph, names, root, &named, usize::MAX)).collect(),
    }
}

/// Whether `node` just makes the sum or the product `first` longer.
fn continues(graph: &Graph, node: NodeId, first: NodeId) -> bool {
    use Operator::{Add, Div, Mul, Sub};
    matches!(
        (graph.operator(node), graph.operator(first)),
        (Some(Add | Sub), Some(Add | Sub)) | (Some(Mul | Div), Some(Mul | Div))
    )
}

/// A prefix that no digits make a name of.
fn free_prefix(names: &Names) -> String {
    let all = names.parameters.iter().chain(&names.axes).chain(&names.functions).chain(&names.families);
    let taken =
        all.filter_map(|name| name.trim_end_matches(|last: char| last.is_ascii_digit()).strip_prefix('t'));
    let longest: Option<usize> =
        taken.filter(|rest| rest.bytes().all(|byte| byte == b'_')).map(str::len).max();
    format!("t{}", "_".repeat(longest.map_or(0, |longest| longest + 1)))
}

impl Listing {
    /// The definitions as `let` statements, a line each.
    pub fn statements(&self) -> String {
        self.definitions.iter().flat_map(|(name, body)| ["let ", name, " = ", body, ";\n"]).collect()
    }
}
