use std::collections::HashSet;

use super::{NarrowType, NumberType, Tokens};
use crate::graph::{AxisSet, Graph, Names, Node, NodeId};

/// A formula, its axes and its options.
#[derive(Clone)]
pub struct Task {
    /// Holds every node below.
    pub graph: Graph,
    /// What the graph's variables are called.
    pub names: Names,
    /// The name of the function.
    pub name: String,
    /// The formula, or each component of a vector formula.
    pub components: Vec<NodeId>,
    /// Whether the formula is a vector, even of one component.
    pub is_vector: bool,
    /// The axes, in the order of the function's arguments.
    pub axes: Vec<AxisSpec>,
    /// Each parameter and flag.
    pub parameters: Vec<HostValue>,
    /// Each function of the host.
    pub functions: Vec<Callee>,
    /// The type that the formula is worked out in.
    pub number_type: NumberType,
    /// The type that values are rounded to at the store, if that is another.
    pub narrow_type: Option<NarrowType>,
    /// The axes from the outermost loop inwards, if the task gives an order.
    pub order: Option<Vec<usize>>,
    /// Whether simplifications that would copy an outer chain are delayed, if the task says.
    pub delay: Option<bool>,
    /// The bits of a big number type.
    pub precision: Option<NodeId>,
    /// The relative error that replaces 64 ε. Zero asks for the plain loop's bits.
    pub tolerance: Option<f64>,
    /// What goes with it if its components are the real and imaginary parts of a complex task's.
    pub pairs: Option<Pairs>,
}

/// What a complex task adds to the task in doubles that stands for it.
#[derive(Clone, Debug)]
pub struct Pairs {
    /// Where the components are right, if not everywhere.
    pub holds: Option<NodeId>,
    /// Whether a symmetry of the components is one of the values too, where those are not right.
    pub shows_symmetries: bool,
    /// Whether the error of each pair must be small beside its own modulus.
    pub relative: Vec<bool>,
    /// The factors of each pair for which that is so, unless they are too many.
    pub products: Vec<Option<Product>>,
    /// The calls that are factors of complex numbers, and so have no exact values to keep.
    pub factors: HashSet<NodeId>,
    /// A condition on the parameters, and a cheaper form of the components that serves where it holds.
    pub shortcut: Option<Box<(NodeId, Vec<NodeId>, Pairs)>>,
}

/// A complex number as a product of others and their inverses.
#[derive(Clone, Debug, Default)]
pub struct Product {
    /// The parts of each factor that vary, and whether its modulus is 1.
    pub factors: Vec<(Vec<NodeId>, bool)>,
    /// The error of working out the product from those, in ε of its modulus.
    pub rounding: f64,
}

impl Task {
    /// Where its components are right, if not everywhere.
    pub fn holds(&self) -> Option<NodeId> {
        self.pairs.as_ref()?.holds
    }

    /// Whether it works in complex numbers and stores real ones.
    pub fn takes_real_parts(&self) -> bool {
        self.number_type == NumberType::Complex
            && self.narrow_type.is_some_and(|narrow| narrow != NarrowType::ComplexF32)
    }

    /// The set of all axes.
    pub fn all_axes(&self) -> AxisSet {
        (1 << self.axes.len()) - 1
    }
}

/// The range of one axis. None of its nodes depends on an axis.
#[derive(Clone, Copy, Debug)]
pub struct AxisSpec {
    /// The bound before the dots.
    pub start: NodeId,
    /// The bound after the dots.
    pub end: NodeId,
    /// Whether the range was written with `..=`.
    pub closed: bool,
    /// The step or the count.
    pub spacing: Spacing,
    /// Whether a literal with the suffix `f32` may be part of it.
    pub has_f32_literal: bool,
}

impl AxisSpec {
    /// Its start, its end, and its step or count.
    pub fn numbers(&self) -> [NodeId; 3] {
        let (Spacing::Step(spacing) | Spacing::Points(spacing)) = self.spacing;
        [self.start, self.end, spacing]
    }

    /// The parameters that those read.
    pub fn parameters(&self, graph: &Graph) -> Vec<usize> {
        let index = |node: NodeId| if let Node::Parameter(index) = graph[node] { Some(index) } else { None };
        graph.nodes().reachable(&self.numbers()).into_iter().filter_map(index).collect()
    }
}

/// How the points of an axis are spaced.
#[derive(Clone, Copy, Debug)]
pub enum Spacing {
    /// By this step.
    Step(NodeId),
    /// Evenly, with this many points.
    Points(NodeId),
}

/// An expression that the host evaluates, once.
#[derive(Clone, Debug)]
pub struct HostValue {
    /// The expression.
    pub tokens: Tokens,
    /// Whether it is a truth value.
    pub is_flag: bool,
}

/// A function that the host supplies.
#[derive(Clone, Debug)]
pub struct Callee {
    /// What stands before the arguments.
    pub tokens: Tokens,
    /// Whether `tokens` is a method of the first argument.
    pub is_method: bool,
    /// The number of arguments, with that first one.
    pub arity: usize,
}
