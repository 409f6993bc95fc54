//! Cases, and their splitting tree.

use std::fmt::{self, Display, Write};
use std::ops::Deref;

use mcr_symbolic::cases::{Levels, Polynomial, Ring, Trail, Tree};

use crate::formula::{Formula, Scope};

/// A value, and the conditions on the parameters under which it holds.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Case<T> {
    /// Polynomials that are zero.
    pub equal: Vec<Formula>,
    /// Polynomials that are not.
    pub different: Vec<Formula>,
    /// The value.
    pub value: T,
}

/// All cases of an answer, as a slice. At each split, those where the test is zero come first. It prints a case a line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cases<T> {
    cases: Vec<Case<T>>,
    /// The splitting tree from its root, with the side where a test is zero first.
    nodes: Vec<Node>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Node {
    depth: usize,
    /// The place of its parent, that one's test, and whether this is the side where it is zero.
    way: Option<(usize, String, bool)>,
    case: Option<usize>,
}

/// A case as a search leaves it.
pub(super) struct Found<T> {
    pub(super) scope: Scope,
    pub(super) levels: Levels,
    pub(super) conditions: [Vec<Polynomial>; 2],
    pub(super) trail: Trail,
    pub(super) value: T,
}

impl<T> Found<T> {
    fn formula(&self, ring: &Ring, polynomial: &Polynomial) -> Formula {
        self.scope.build(|graph| polynomial.to_node(ring, graph, &self.levels))
    }

    pub(super) fn into_case(self, ring: &Ring) -> Case<T> {
        let [equal, different] = self
            .conditions
            .each_ref()
            .map(|list| list.iter().map(|polynomial| self.formula(ring, polynomial)).collect());
        Case { equal, different, value: self.value }
    }
}

impl<T> Cases<T> {
    pub(super) fn of(ring: &Ring, found: Vec<Found<T>>) -> Self {
        let tree: Tree = Tree::of(&Vec::from_iter(found.iter().map(|case| &case.trail)));
        let (mut nodes, mut pending): (Vec<Node>, Vec<(&Tree, Node)>) =
            (Vec::new(), vec![(&tree, Node { depth: 0, way: None, case: None })]);
        while let Some((tree, mut node)) = pending.pop() {
            match tree {
                Tree::Case(place) => node.case = Some(*place),
                Tree::Split(test, sides) => {
                    // Any case below has the test's parameters.
                    let mut below: &Tree = tree;
                    let first: usize = loop {
                        match below {
                            Tree::Case(place) => break *place,
                            Tree::Split(_, sides) => below = &sides[0],
                        }
                    };
                    let text: String = found[first].formula(ring, test).to_string();
                    let child = |is_zero: bool| Node {
                        depth: node.depth + 1,
                        way: Some((nodes.len(), text.clone(), is_zero)),
                        case: None,
                    };
                    pending.extend([(&sides[1], child(false)), (&sides[0], child(true))]);
                }
            }
            nodes.push(node);
        }
        Self { cases: found.into_iter().map(|case| case.into_case(ring)).collect(), nodes }
    }

    /// The same cases, with `change` of each value.
    pub fn map<U>(self, mut change: impl FnMut(T) -> U) -> Cases<U> {
        let cases = self.cases.into_iter().map(|Case { equal, different, value }| Case {
            equal,
            different,
            value: change(value),
        });
        Cases { cases: cases.collect(), nodes: self.nodes }
    }
}

fn condition(test: impl Display, is_zero: bool) -> String {
    format!("{test} {} 0", if is_zero { "=" } else { "!=" })
}

impl<T: Display> Cases<T> {
    /// The splitting tree as indented text.
    pub fn tree(&self) -> String {
        let line = |node: &Node| {
            let way: Option<String> = node.way.as_ref().map(|(_, test, is_zero)| {
                format!("{}{}", "  ".repeat(node.depth - 1), condition(test, *is_zero))
            });
            let parts: Vec<String> =
                way.into_iter().chain(node.case.map(|case| self.cases[case].value.to_string())).collect();
            (!parts.is_empty()).then(|| parts.join(": ") + "\n")
        };
        self.nodes.iter().filter_map(line).collect()
    }

    /// The splitting tree in Graphviz's language.
    pub fn to_graphviz(&self) -> String {
        let quoted = |text: String| {
            text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;").replace('\n', "\\n")
        };
        let mut text: String = "digraph cases {\n".into();
        for (place, node) in self.nodes.iter().enumerate() {
            let look: String = node.case.map_or("shape=point".into(), |case| {
                format!("shape=box, label=\"{}\"", quoted(self.cases[case].value.to_string()))
            });
            let _ = writeln!(text, "    n{place} [{look}];");
            if let Some((parent, test, is_zero)) = &node.way {
                let _ = writeln!(
                    text,
                    "    n{parent} -> n{place} [label=\"{}\"];",
                    quoted(condition(test, *is_zero))
                );
            }
        }
        text + "}\n"
    }
}

impl<T> Case<T> {
    /// Its conditions as text: "if …", or "always".
    pub fn when(&self) -> String {
        let all = self
            .equal
            .iter()
            .map(|test| condition(test, true))
            .chain(self.different.iter().map(|test| condition(test, false)));
        Some(Vec::from_iter(all))
            .filter(|all| !all.is_empty())
            .map_or("always".into(), |all| format!("if {}", all.join(" and ")))
    }
}

impl<T: Display> Display for Case<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.value, self.when())
    }
}

impl<T: Display> Display for Cases<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.cases.iter().try_for_each(|case| writeln!(f, "{case}"))
    }
}

impl<T> Deref for Cases<T> {
    type Target = [Case<T>];

    fn deref(&self) -> &[Case<T>] {
        &self.cases
    }
}

impl<T> IntoIterator for Cases<T> {
    type Item = Case<T>;
    type IntoIter = std::vec::IntoIter<Case<T>>;

    fn into_iter(self) -> Self::IntoIter {
        self.cases.into_iter()
    }
}

impl<'a, T> IntoIterator for &'a Cases<T> {
    type Item = &'a Case<T>;
    type IntoIter = std::slice::Iter<'a, Case<T>>;

    fn into_iter(self) -> Self::IntoIter {
        self.cases.iter()
    }
}
