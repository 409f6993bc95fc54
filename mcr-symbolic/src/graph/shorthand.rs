//! Calls by a name that is not reserved. Some are rows of the table, and the others are written in terms of those.

use super::{Comparison, Function, Graph, Node, NodeId, Operator};

/// Each name of `mcr::math` that is no row, or is a reserved one, or is one with another count, and the number of its arguments.
const SHORTHANDS: [(&str, usize); 11] = [
    ("erf", 1),
    ("fract", 1),
    ("clamp", 3),
    ("smoothstep", 3),
    ("exp10", 1),
    ("log", 2),
    ("radians", 1),
    ("degrees", 1),
    ("laguerre", 2),
    ("arg", 1),
    ("conj", 1),
];

fn all() -> impl Iterator<Item = (&'static str, usize)> {
    let rows = Function::ALL.iter().filter(|function| !function.is_reserved()).map(|function| function.row());
    rows.flat_map(|row| row.names.iter().map(|&name| (name, row.arity))).chain(SHORTHANDS)
}

/// The names of functions of numbers that are not reserved.
pub fn unreserved_names() -> impl Iterator<Item = &'static str> {
    all().map(|(name, _)| name)
}

/// The numbers of arguments that such a name takes.
pub fn arities(name: &str) -> Vec<usize> {
    let mut counts: Vec<usize> = all().filter(|&(own, _)| own == name).map(|(_, count)| count).collect();
    counts.sort_unstable();
    counts
}

impl Graph {
    /// The function `name` of `arguments`, if it takes that many. Unless `is_complex`, every variable is real.
    pub fn call_by_name(&mut self, name: &str, arguments: &[NodeId], is_complex: bool) -> Option<NodeId> {
        use Function::{Atan2, Im, Laguerre, Legendre, Ln, Log2, Log10, Re, Trunc};
        use Operator::{Add, Call, Div, Mul, Pow, Sub};
        let (operator, operands): (Operator, Vec<NodeId>) = match (name, arguments) {
            ("re" | "conj", &[x]) if !is_complex && !self.holds_unit(x) => return Some(x),
            ("im", &[x]) if !is_complex && !self.holds_unit(x) => return Some(self.integer(0)),
            ("arg", &[x]) if !is_complex && !self.holds_unit(x) => {
                let zero: NodeId = self.integer(0);
                (Call(Atan2), vec![zero, self.apply(Add, &[x, zero])])
            }
            ("arg", &[z]) => (Call(Atan2), vec![self.apply(Call(Im), &[z]), self.apply(Call(Re), &[z])]),
            ("conj", &[z]) => {
                let (unit, imaginary): (NodeId, NodeId) =
                    (self.intern(Node::Unit), self.apply(Call(Im), &[z]));
                (Sub, vec![self.apply(Call(Re), &[z]), self.apply(Mul, &[unit, imaginary])])
            }
            ("fract", &[x]) => (Sub, vec![x, self.apply(Call(Trunc), &[x])]),
            ("clamp", &[x, low, high]) => return Some(self.clamped(x, low, high)),
            ("smoothstep", &[low, high, x]) => {
                let ([zero, one, two, three], parts) = (
                    [0, 1, 2, 3].map(|whole| self.integer(whole)),
                    [x, high].map(|end| self.apply(Sub, &[end, low])),
                );
                let share: NodeId = self.apply(Div, &parts);
                let t: NodeId = self.clamped(share, zero, one);
                let twice: NodeId = self.apply(Mul, &[two, t]);
                (Mul, vec![self.apply(Pow, &[t, two]), self.apply(Sub, &[three, twice])])
            }
            ("exp10", &[x]) => (Pow, vec![self.integer(10), x]),
            ("log", &[x, base]) => match self.as_integer(base) {
                Some(2) => (Call(Log2), vec![x]),
                Some(10) => (Call(Log10), vec![x]),
                _ => (Div, vec![self.apply(Call(Ln), &[x]), self.apply(Call(Ln), &[base])]),
            },
            ("radians" | "degrees", &[x]) => {
                let (pi, straight): (NodeId, NodeId) = (self.intern(Node::Pi), self.integer(180));
                (
                    Mul,
                    vec![
                        x,
                        self.apply(Div, &if name == "radians" { [pi, straight] } else { [straight, pi] }),
                    ],
                )
            }
            ("laguerre", &[n, x]) => (Call(Laguerre), vec![n, self.integer(0), x]),
            ("legendre" | "associated_legendre", &[n, m, x]) if self.as_integer(m) == Some(0) => {
                (Call(Legendre), vec![n, x])
            }
            _ => (
                Call(Function::all_named(name).find(|function| function.row().arity == arguments.len())?),
                arguments.to_vec(),
            ),
        };
        Some(self.apply(operator, &operands))
    }

    /// `min` and `max` alone would turn a NaN into a bound. The test for one is never near its edge, so no rounding or interval leaves it open.
    fn clamped(&mut self, x: NodeId, low: NodeId, high: NodeId) -> NodeId {
        let raised: NodeId = self.apply(Operator::Call(Function::Max), &[x, low]);
        let capped: NodeId = self.apply(Operator::Call(Function::Min), &[raised, high]);
        if self.as_number(x).is_some() || matches!(self[x], Node::Axis(_)) {
            return capped;
        }
        let (minus_one, size): (NodeId, NodeId) =
            (self.integer(-1), self.apply(Operator::Call(Function::Abs), &[x]));
        let is_number: NodeId = self.compare(minus_one, Comparison::Less, size);
        self.select(is_number, capped, x)
    }

    /// The sum of the products of two vectors' components. They have one length, which is not zero.
    pub fn dot(&mut self, a: &[NodeId], b: &[NodeId]) -> NodeId {
        let terms: Vec<NodeId> = a.iter().zip(b).map(|(&a, &b)| self.apply(Operator::Mul, &[a, b])).collect();
        self.total(&terms)
    }

    /// The root of the sum of the squares of a vector's components.
    pub fn norm(&mut self, vector: &[NodeId]) -> NodeId {
        let two: NodeId = self.integer(2);
        let squares: Vec<NodeId> =
            vector.iter().map(|&component| self.apply(Operator::Pow, &[component, two])).collect();
        let sum: NodeId = self.total(&squares);
        self.apply(Operator::Call(Function::Sqrt), &[sum])
    }

    /// The cross product of two vectors of three components.
    pub fn cross(&mut self, a: &[NodeId], b: &[NodeId]) -> [NodeId; 3] {
        [(1, 2), (2, 0), (0, 1)].map(|(i, j)| {
            let products: [NodeId; 2] =
                [self.apply(Operator::Mul, &[a[i], b[j]]), self.apply(Operator::Mul, &[a[j], b[i]])];
            self.apply(Operator::Sub, &products)
        })
    }

    fn total(&mut self, terms: &[NodeId]) -> NodeId {
        terms[1..].iter().fold(terms[0], |sum, &term| self.apply(Operator::Add, &[sum, term]))
    }

    /// Whether the imaginary unit stands in `root`, outside every part whose value is always real.
    pub fn holds_unit(&self, root: NodeId) -> bool {
        let passes = |node: NodeId| match self.operator(node) {
            Some(Operator::Call(function)) => !function.is_always_real(),
            operator => !matches!(operator, Some(Operator::Compare(_) | Operator::User(_))),
        };
        self.nodes().reachable_through(&[root], passes).into_iter().any(|node| self[node] == Node::Unit)
    }
}
