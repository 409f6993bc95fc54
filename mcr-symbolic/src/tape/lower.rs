//! Formulas and chains as steps.

use std::collections::HashMap;

use num_rational::BigRational;

use crate::graph::{AxisSet, ChainKind, Comparison, Function, Graph, Node, NodeId, Operator, Ratio};
use crate::plan::by_squaring;
use crate::syntax::Task;

/// The side of a tile, by the number of axes. It bounds the tables, and the steps of a chain from its seeds.
const TILE_SIDES: [usize; 6] = [1024, 256, 64, 16, 8, 6];

/// Exact chains lose nothing by running long, and so are seeded more rarely.
const EXACT_ROW: usize = 8192;

/// What a step does. A truth value is the number 0 or 1.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs, reason = "the others are the operations of their names")]
pub enum Op {
    Constant(BigRational),
    Pi,
    /// The imaginary unit.
    Unit,
    Parameter(usize),
    /// Each point of an axis.
    Point(usize),
    /// The point of an axis at the corner of the tile.
    Start(usize),
    /// The step of an axis.
    Stride(usize),
    Add,
    Sub,
    Mul,
    Div,
    Pow,
    Call(Function),
    Compare(Comparison),
    Select,
    /// The host's function on the other operands, where the first is not false.
    User(usize),
    /// A chain along an axis, from its components.
    Chain(usize, ChainKind),
    /// The sine of a circular wave chain along an axis, from its sine parts and then its cosine parts.
    Wave(usize),
    /// The cosine of the wave in the step before, which works out both.
    Cosine,
}

/// One table.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Step {
    /// How it is filled.
    pub op: Op,
    /// The earlier steps that it reads.
    pub operands: Vec<usize>,
    /// The axes that it varies along.
    pub axes: AxisSet,
}

/// Steps in order.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tape {
    /// The steps.
    pub steps: Vec<Step>,
    /// The step that holds each result.
    pub results: Vec<usize>,
    /// The axis along which the steps on every axis run.
    pub row_axis: usize,
    /// The side of a tile.
    pub tile: usize,
}

struct Lowering<'a> {
    graph: &'a Graph,
    /// An interval's even power is tighter than the product, and a big float's more accurate.
    multiplies_out: bool,
    steps: Vec<Step>,
    places: HashMap<(Op, Vec<usize>), usize>,
}

impl Tape {
    /// The tape of `roots`, whose chains run innermost along `row_axis`.
    pub(super) fn lower(task: &Task, roots: &[NodeId], row_axis: usize, is_fast: bool) -> Tape {
        let graph: &Graph = &task.graph;
        let multiplies_out: bool = is_fast || !task.number_type.is_rounded_real();
        let mut lowering: Lowering<'_> =
            Lowering { graph, multiplies_out, steps: Vec::new(), places: HashMap::new() };
        let mut lowered: HashMap<NodeId, usize> = HashMap::new();
        for node in graph.nodes().reachable(roots) {
            let step: usize = lowering.node(node, &lowered);
            lowered.insert(node, step);
        }
        let rank: usize = task.axes.len();
        let tile: usize =
            if rank == 1 && task.number_type.is_exact() { EXACT_ROW } else { TILE_SIDES[rank - 1] };
        Tape {
            steps: lowering.steps,
            results: roots.iter().map(|root| lowered[root]).collect(),
            row_axis,
            tile,
        }
        .pruned()
    }

    /// Without the steps that no result needs, such as a chain that was only wanted for its components.
    fn pruned(self) -> Tape {
        let mut needed: Vec<bool> = vec![false; self.steps.len()];
        self.results.iter().for_each(|&result| needed[result] = true);
        for (place, step) in self.steps.iter().enumerate().rev() {
            if needed[place] {
                step.operands.iter().for_each(|&operand| needed[operand] = true);
                if matches!(step.op, Op::Wave(_)) {
                    needed[place + 1] = true;
                }
            }
        }
        let places: Vec<usize> = needed
            .iter()
            .scan(0, |next, &kept| Some(std::mem::replace(next, *next + usize::from(kept))))
            .collect();
        let renumbered = |old: &[usize]| -> Vec<usize> { old.iter().map(|&place| places[place]).collect() };
        let kept = self.steps.into_iter().zip(&needed).filter(|(_, kept)| **kept);
        let steps: Vec<Step> =
            kept.map(|(step, _)| Step { operands: renumbered(&step.operands), ..step }).collect();
        Tape { steps, results: renumbered(&self.results), ..self }
    }

    /// The bits that chains can lose between seeds. The last component of a chain of length k enters its
    /// value about nᵏ times in n steps, and a chain's components may be chains themselves.
    pub fn guard_bits(&self) -> u32 {
        const FOR_ARITHMETIC: u32 = 10;
        let mut lost: Vec<u32> = Vec::new();
        for step in &self.steps {
            let before: u32 = step.operands.iter().map(|&operand| lost[operand]).max().unwrap_or(0);
            lost.push(before + step.chain_length() as u32 * self.tile.next_power_of_two().ilog2());
        }
        FOR_ARITHMETIC + lost.into_iter().max().unwrap_or(0)
    }
}

impl Step {
    /// The length of its chain, or 0 if it is none.
    pub fn chain_length(&self) -> usize {
        match self.op {
            Op::Chain(..) => self.operands.len() - 1,
            Op::Wave(_) => self.operands.len() / 2 - 1,
            _ => 0,
        }
    }
}

impl Lowering<'_> {
    fn push(&mut self, op: Op, operands: &[usize]) -> usize {
        let own: AxisSet = match op {
            Op::Point(axis) | Op::Chain(axis, _) | Op::Wave(axis) => 1 << axis,
            _ => 0,
        };
        let axes: AxisSet = operands.iter().fold(own, |axes, &operand| axes | self.steps[operand].axes);
        *self.places.entry((op.clone(), operands.to_vec())).or_insert_with(|| {
            self.steps.push(Step { op, operands: operands.to_vec(), axes });
            self.steps.len() - 1
        })
    }

    fn whole(&mut self, value: i64) -> usize {
        self.push(Op::Constant(BigRational::from_integer(value.into())), &[])
    }

    fn node(&mut self, node: NodeId, lowered: &HashMap<NodeId, usize>) -> usize {
        let op: Op = match &self.graph[node] {
            Node::Number(value) => Op::Constant(value.clone()),
            Node::Always => return self.whole(1),
            Node::Pi => Op::Pi,
            Node::Unit => Op::Unit,
            Node::Axis(axis) => Op::Point(*axis),
            Node::Start(axis) => Op::Start(*axis),
            Node::Step(axis) => Op::Stride(*axis),
            Node::Parameter(index) | Node::Flag(index) => Op::Parameter(*index),
            Node::Apply(operator, operands) => {
                let operands: Vec<usize> = operands.iter().map(|operand| lowered[operand]).collect();
                return match self.graph.whole_exponent(node) {
                    Some(exponent @ 1..) if self.multiplies_out => {
                        by_squaring(operands[0], exponent.unsigned_abs(), |a, b| self.push(Op::Mul, &[a, b]))
                    }
                    _ => self.apply(*operator, &operands),
                };
            }
        };
        self.push(op, &[])
    }

    fn apply(&mut self, operator: Operator, operands: &[usize]) -> usize {
        let (zero, one): (usize, usize) = (self.whole(0), self.whole(1));
        let op: Op = match operator {
            Operator::Neg => return self.push(Op::Sub, &[zero, operands[0]]),
            Operator::Not => return self.push(Op::Select, &[operands[0], zero, one]),
            Operator::And => return self.push(Op::Select, &[operands[0], operands[1], zero]),
            Operator::Or => return self.push(Op::Select, &[operands[0], one, operands[1]]),
            Operator::Wave { axis, ratio, .. } => return self.wave(axis, ratio, operands),
            Operator::Delayed { power, .. } => {
                let Step { op, operands: components, .. } = self.steps[operands[0]].clone();
                let merge: Op = if power { Op::Pow } else { Op::Mul };
                let merged: Vec<usize> = components
                    .into_iter()
                    .map(|component| self.push(merge.clone(), &[component, operands[1]]))
                    .collect();
                return self.push(op, &merged);
            }
            Operator::Add => Op::Add,
            Operator::Sub => Op::Sub,
            Operator::Mul => Op::Mul,
            Operator::Div => Op::Div,
            Operator::Pow => Op::Pow,
            Operator::Call(function) => Op::Call(function),
            Operator::User(index) => Op::User(index),
            Operator::Compare(comparison) => Op::Compare(comparison),
            Operator::Select => Op::Select,
            Operator::Chain { axis, kind } => Op::Chain(axis, kind),
            Operator::Veil { .. } => unreachable!("a task holds no label"),
        };
        self.push(op, operands)
    }

    /// `forms` makes only circular waves, and multiplies none by a factor.
    fn wave(&mut self, axis: usize, ratio: Ratio, parts: &[usize]) -> usize {
        let sine: usize = self.push(Op::Wave(axis), parts);
        let (cosine, one): (usize, usize) = (self.push(Op::Cosine, &[sine]), self.whole(1));
        let quotient: [usize; 2] = match ratio {
            Ratio::Sine => return sine,
            Ratio::Cosine => return cosine,
            Ratio::Tangent => [sine, cosine],
            Ratio::Cotangent => [cosine, sine],
            Ratio::Secant => [one, cosine],
            Ratio::Cosecant => [one, sine],
        };
        self.push(Op::Div, &quotient)
    }
}
