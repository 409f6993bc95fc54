//! Methods that read as formulas, such as `n.pow(2)` and `a.dot(b - c)`, in an exact sign.
//!
//! Only Rust knows whose method it is. So a call stands for its formula in the entries of its leaves, plus Rust's own result. Generated code fills in one of
//! the two by the types, and leaves the other zero.

use std::ops::Range;

pub use mcr_core::known::KnownMethod;

use super::parser::Parser;
use super::{Bracket, HostValue, Token, Tokens, literal};
use crate::graph::{Node, NodeId, Operator};

/// Past this, a power of any integer but 0 and ±1 is too large for every type.
const HIGHEST_POWER: i64 = 128;

/// The levels of sums and cross products that are looked into, and the terms of each sum.
const DEEPEST: usize = 3;
const MOST_TERMS: usize = 3;

/// A Rust value whose entries are operands.
#[derive(Clone, Debug)]
pub struct Leaf {
    /// Where it was written.
    pub tokens: Tokens,
    /// Whether a method is called on it. Any other leaf may take its type from its place.
    pub is_receiver: bool,
    /// Whether it is a term of a sum, and so may be a point.
    pub is_term: bool,
}

/// One such call.
#[derive(Clone, Debug)]
pub struct KnownCall {
    /// Its last method.
    pub method: KnownMethod,
    /// All of it.
    pub tokens: Tokens,
    /// In the order in which they were written.
    pub leaves: Vec<Leaf>,
    /// How many entries of each leaf are operands.
    pub width: usize,
    /// Those operands, and then Rust's result.
    pub parameters: Range<usize>,
}

enum Vector {
    /// By its place among the leaves.
    Leaf(usize),
    Entrywise(Operator, Box<[Vector; 2]>),
    Cross(Box<[Vector; 2]>),
}

impl Vector {
    fn has_cross(&self) -> bool {
        match self {
            Self::Leaf(_) => false,
            Self::Entrywise(_, sides) => sides.iter().any(Self::has_cross),
            Self::Cross(_) => true,
        }
    }
}

impl Parser<'_> {
    /// The value of the host's expression `tokens`, if it is such a call.
    pub(super) fn known_call(&mut self, tokens: &Tokens) -> Option<NodeId> {
        use KnownMethod::*;
        self.known_calls.as_ref()?;
        // A closure has another type each time that it is written.
        tokens.clone().all(|at| !self.symbol_at(at, "|")).then_some(())?;
        let (receiver, name, argument): (Tokens, &str, Tokens) = self.last_call(tokens.clone())?;
        let method: KnownMethod = match (name, argument.is_empty()) {
            ("pow", false) => return self.whole_power(tokens),
            ("dot", false) => Dot,
            ("perp_dot", false) => PerpDot,
            ("perp", false) => Perp,
            ("distance_squared", false) => DistanceSquared,
            ("length_squared", true) => LengthSquared,
            ("norm_squared" | "magnitude_squared", true) => NormSquared,
            _ => return None,
        };
        let mut leaves: Vec<Leaf> = Vec::new();
        let first: Vector = self.vector_of(receiver, true, DEEPEST, &mut leaves);
        let second: Option<Vector> =
            (!argument.is_empty()).then(|| self.vector_of(argument, false, DEEPEST, &mut leaves));
        let width: usize = match (method, first.has_cross() || second.as_ref().is_some_and(Vector::has_cross))
        {
            (PerpDot | Perp, true) => return None,
            (PerpDot | Perp, false) => 2,
            (_, true) => 3,
            (_, false) => 4,
        };
        let operands: Vec<NodeId> = self.operands_of(method, tokens, leaves, width);
        let a: Vec<NodeId> = self.entries(&first, &operands, width);
        let b: Vec<NodeId> = second.map_or(a.clone(), |second| self.entries(&second, &operands, width));
        let terms: Vec<NodeId> = match method {
            PerpDot | Perp => vec![self.minor(&a, &b, [0, 1])],
            DistanceSquared => {
                let apart: Vec<NodeId> = self.entrywise(Operator::Sub, &a, &b);
                self.entrywise(Operator::Mul, &apart, &apart)
            }
            _ => self.entrywise(Operator::Mul, &a, &b),
        };
        terms
            .into_iter()
            .chain(operands.last().copied())
            .reduce(|sum, term| self.graph.apply(Operator::Add, &[sum, term]))
    }

    /// `n.pow(2)`, or several such in a row.
    fn whole_power(&mut self, tokens: &Tokens) -> Option<NodeId> {
        let (mut base, mut exponent): (Tokens, i64) = (tokens.clone(), 1);
        while let Some((receiver, "pow", argument)) = self.last_call(base.clone())
            && let [Token::Number(text)] = &self.tokens[self.unwrapped(argument.clone())]
            && let Some(own) = literal::value(text, argument).ok().filter(|own| own.is_integer())
            && let Ok(own @ 1..=HIGHEST_POWER) = i64::try_from(own.numer())
            && exponent * own <= HIGHEST_POWER
        {
            (base, exponent) = (receiver, exponent * own);
        }
        (base != *tokens).then_some(())?;
        let operands: Vec<NodeId> = self.operands_of(
            KnownMethod::Pow,
            tokens,
            vec![Leaf { tokens: base, is_receiver: true, is_term: false }],
            1,
        );
        let exponent: NodeId = self.graph.integer(exponent);
        let power: NodeId = self.graph.apply(Operator::Pow, &[operands[0], exponent]);
        Some(self.graph.apply(Operator::Add, &[power, operands[1]]))
    }

    /// `tokens` without the brackets of a `macro_rules!` fragment.
    fn unwrapped(&self, tokens: Tokens) -> Tokens {
        let is_wrapped: bool =
            self.opens_at(tokens.start, Bracket::Invisible) && self.after(tokens.start) == tokens.end;
        if is_wrapped { tokens.start + 1..tokens.end - 1 } else { tokens }
    }

    /// The index of each token and group of `tokens` that is within no group.
    fn items(&self, tokens: Tokens) -> Vec<usize> {
        std::iter::successors(Some(tokens.start), |&at| Some(self.after(at)))
            .take_while(|&at| at < tokens.end)
            .collect()
    }

    /// The receiver, the name and the one argument of the method that gives the value of `tokens`.
    fn last_call(&self, tokens: Tokens) -> Option<(Tokens, &str, Tokens)> {
        let items: Vec<usize> = self.items(tokens.clone());
        let [before @ .., dot, name, open] = &items[..] else { return None };
        // Any other sign binds more loosely than the dot.
        let is_chain: bool = before.iter().all(|&at| match &self.tokens[at] {
            Token::Punct { symbol, .. } => ".:<>,".contains(*symbol),
            _ => !self.is_keyword(at),
        });
        let argument: Tokens = open + 1..tokens.end - 1 - usize::from(self.symbol_at(tokens.end - 2, ","));
        let is_alone: bool = self.items(argument.clone()).iter().all(|&at| !self.symbol_at(at, ","));
        (is_chain
            && is_alone
            && !before.is_empty()
            && self.dot_at(*dot)
            && self.opens_at(*open, Bracket::Round))
        .then_some((tokens.start..*dot, self.name_at(*name)?, argument))
    }

    fn is_keyword(&self, index: usize) -> bool {
        matches!(self.name_at(index), Some("as" | "if" | "match" | "mut" | "unsafe" | "return" | "break"))
    }

    /// The tree of sums and cross products that `tokens` are.
    fn vector_of(&self, tokens: Tokens, is_receiver: bool, depth: usize, leaves: &mut Vec<Leaf>) -> Vector {
        let items: Vec<usize> = self.items(tokens.clone());
        let ends_operand = |at: usize| !matches!(self.tokens[at], Token::Punct { .. });
        let signs: Vec<usize> = items
            .windows(2)
            .filter(|pair| {
                ends_operand(pair[0]) && (self.symbol_at(pair[1], "+") || self.symbol_at(pair[1], "-"))
            })
            .map(|pair| pair[1])
            .collect();
        let is_plain: bool = depth > 0
            && items.iter().enumerate().all(|(place, &at)| match &self.tokens[at] {
                Token::Punct { symbol: '&', .. } => place == 0 || !ends_operand(items[place - 1]),
                Token::Punct { symbol: '.', .. } => self.dot_at(at),
                Token::Punct { symbol, .. } => "+-*/:".contains(*symbol),
                _ => !self.is_keyword(at),
            });
        match (&items[..], signs.last(), self.last_call(tokens.clone())) {
            _ if !is_plain || signs.len() >= MOST_TERMS => {}
            (_, Some(&sign), _) if sign + 1 < tokens.end => {
                let operator: Operator =
                    if self.symbol_at(sign, "+") { Operator::Add } else { Operator::Sub };
                let first: Vector =
                    self.vector_of(tokens.start..sign, true, depth - usize::from(signs.len() == 1), leaves);
                let second: Vector = self.vector_of(sign + 1..tokens.end, false, depth - 1, leaves);
                for side in [&first, &second] {
                    if let &Vector::Leaf(place) = side {
                        leaves[place].is_term = true;
                    }
                }
                return Vector::Entrywise(operator, Box::new([first, second]));
            }
            (_, _, Some((receiver, "cross", argument))) if !argument.is_empty() => {
                let first: Vector = self.vector_of(receiver, true, depth - 1, leaves);
                return Vector::Cross(Box::new([first, self.vector_of(argument, false, depth - 1, leaves)]));
            }
            // A reference or brackets matter only around something that has parts.
            (&[first, ..], ..) => {
                let inner: Tokens = match (self.symbol_at(first, "&"), items.len()) {
                    (true, _) => first + 1..tokens.end,
                    (_, 1)
                        if self.opens_at(first, Bracket::Round)
                            || self.opens_at(first, Bracket::Invisible) =>
                    {
                        first + 1..tokens.end - 1
                    }
                    _ => 0..0,
                };
                let before: usize = leaves.len();
                if (1..=64).contains(&inner.len()) {
                    match self.vector_of(inner, is_receiver, depth, leaves) {
                        Vector::Leaf(_) => leaves.truncate(before),
                        parts => return parts,
                    }
                }
            }
            _ => {}
        }
        leaves.push(Leaf { tokens, is_receiver, is_term: false });
        Vector::Leaf(leaves.len() - 1)
    }

    /// The entries of each leaf, and then Rust's result. Two calls that are spelled alike are one.
    fn operands_of(
        &mut self,
        method: KnownMethod,
        tokens: &Tokens,
        leaves: Vec<Leaf>,
        width: usize,
    ) -> Vec<NodeId> {
        let key: String = self.key("method", tokens.clone());
        let first: usize = *self.host_keys.entry(key).or_insert(self.parameters.len());
        let parameters: Range<usize> = first..first + leaves.len() * width + 1;
        if first == self.parameters.len() {
            let entry = |leaf: &Leaf, place: usize| match self.spelling(leaf.tokens.clone()) {
                name if width == 1 => name,
                name => format!("{}[{place}]", name.trim_start_matches('&')),
            };
            let entries = leaves.iter().flat_map(|leaf| (0..width).map(move |place| entry(leaf, place)));
            let names: Vec<String> = entries.chain([self.spelling(tokens.clone())]).collect();
            self.names.parameters.extend(names);
            self.parameters.resize(parameters.end, HostValue { tokens: tokens.clone(), is_flag: false });
            let call: KnownCall =
                KnownCall { method, tokens: tokens.clone(), leaves, width, parameters: parameters.clone() };
            self.known_calls.get_or_insert_default().push(call);
        }
        parameters.map(|index| self.graph.intern(Node::Parameter(index))).collect()
    }

    fn entries(&mut self, vector: &Vector, operands: &[NodeId], width: usize) -> Vec<NodeId> {
        match vector {
            Vector::Leaf(place) => operands[place * width..][..width].to_vec(),
            Vector::Entrywise(operator, sides) => {
                let [a, b] = sides.each_ref().map(|side| self.entries(side, operands, width));
                self.entrywise(*operator, &a, &b)
            }
            Vector::Cross(sides) => {
                let [a, b] = sides.each_ref().map(|side| self.entries(side, operands, width));
                [[1, 2], [2, 0], [0, 1]].map(|places| self.minor(&a, &b, places)).into()
            }
        }
    }

    fn entrywise(&mut self, operator: Operator, a: &[NodeId], b: &[NodeId]) -> Vec<NodeId> {
        a.iter().zip(b).map(|(&a, &b)| self.graph.apply(operator, &[a, b])).collect()
    }

    fn minor(&mut self, a: &[NodeId], b: &[NodeId], [i, j]: [usize; 2]) -> NodeId {
        let products: Vec<NodeId> = self.entrywise(Operator::Mul, &[a[i], a[j]], &[b[j], b[i]]);
        self.graph.apply(Operator::Sub, &products)
    }
}
