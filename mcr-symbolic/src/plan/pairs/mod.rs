//! Writes a complex task as a task in doubles, with two components for each of its own, so that the float engine can plan it.
//!
//! Each operation becomes its schoolbook formula, and a part that is zero by its form costs nothing. So exp(i·k·x) is a cosine and a sine, which get chains.
//! A formula that squares its operands holds only within some range. The task has a condition that says where all of them do, and the runtime leaves the
//! other points to the generic engine, whose arithmetic is careful.

mod arithmetic;
mod functions;
mod powers;
mod product;

use std::collections::{HashMap, HashSet};

use arithmetic::{Pair, Writer};
use mcr_core::plan::pairs::AxisPart;

use super::collapse::constant_parts;
use super::float::is_product_of_powers;
use crate::graph::{AxisSet, Comparison, Graph, Names, Node, NodeId, Operator};
use crate::limits::PAIRED_OPERATIONS;
use crate::syntax::{AxisSpec, HostValue, NumberType, Pairs, Product, Spacing, Task};

/// Which parameters a plan takes to be complex. A macro cannot see their types, so it makes a plan for each case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Complexity {
    /// None of them.
    Real,
    /// Those that define no axis.
    Values,
    /// All of them.
    Bounds,
}

/// A complex task in doubles. Its parameters are the two parts of each of the task's, and then the [`AxisPart`]s of each axis.
pub struct Paired {
    /// The task.
    pub task: Task,
    /// The axes whose points are complex. Its own axis counts them.
    pub complex_axes: AxisSet,
}

/// For each parameter, the least complexity at which it may be complex. A flag, a count and an unread one never are.
pub fn complexities(task: &Task) -> Vec<Option<Complexity>> {
    let mut found: Vec<Option<Complexity>> = vec![None; task.names.parameters.len()];
    let mut mark = |roots: &[NodeId], complexity: Option<Complexity>| {
        for node in task.graph.nodes().reachable(roots) {
            if let Node::Parameter(index) = task.graph[node] {
                found[index] = complexity;
            }
        }
    };
    mark(&task.components, Some(Complexity::Values));
    for axis in &task.axes {
        if let Spacing::Points(count) = axis.spacing
            && matches!(task.graph[count], Node::Parameter(_))
        {
            mark(&[count], None);
        }
    }
    task.axes.iter().for_each(|axis| mark(&positions(axis), Some(Complexity::Bounds)));
    found
}

/// The numbers of an axis that may be complex.
fn positions(axis: &AxisSpec) -> Vec<NodeId> {
    axis.numbers()[..if matches!(axis.spacing, Spacing::Step(_)) { 3 } else { 2 }].to_vec()
}

/// `task` in doubles, unless it is too large or has a call with no formula in real functions.
pub fn paired(task: &mut Task, complexity: Complexity) -> Option<Paired> {
    let formula: Vec<NodeId> = constant_parts(&mut task.graph, &task.components);
    let is_complex: Vec<bool> =
        complexities(task).iter().map(|least| least.is_some_and(|least| least <= complexity)).collect();
    let is_not_real = |node: NodeId| match task.graph[node] {
        Node::Parameter(index) => is_complex[index],
        ref other => *other == Node::Unit,
    };
    let has_complex_points =
        |axis: &AxisSpec| task.graph.nodes().reachable(&positions(axis)).into_iter().any(is_not_real);
    let complex_axes: AxisSet = task
        .axes
        .iter()
        .enumerate()
        .map(|(index, axis)| AxisSet::from(has_complex_points(axis)) << index)
        .sum();
    let mut lowering: Lowering<'_> = Lowering {
        source: &task.graph,
        is_complex: &is_complex,
        complex_axes,
        writer: Writer::default(),
        done: HashMap::new(),
    };
    let (components, mut pairs): (Vec<NodeId>, Pairs) = lowering.formula(&formula)?;
    let whole_exponents: Vec<NodeId> = std::mem::take(&mut lowering.writer.whole_exponents);
    if let Some(condition) = lowering.writer.all(whole_exponents.into_iter().map(Some)) {
        lowering.writer.takes_exponents_as_whole = true;
        pairs.shortcut =
            lowering.formula(&formula).map(|(components, pairs)| Box::new((condition, components, pairs)));
    }
    let mut writer: Writer = lowering.writer;
    // The runtime takes the points from the complex task's own axes.
    let [start, end] = [0, 1].map(|whole| writer.graph.integer(whole));
    let axis: AxisSpec =
        AxisSpec { start, end, closed: false, spacing: Spacing::Points(end), has_f32_literal: false };
    let (names, parameters): (Vec<String>, Vec<HostValue>) = parameters(task).into_iter().unzip();
    let task: Task = Task {
        graph: writer.graph,
        names: Names { parameters: names, ..task.names.clone() },
        name: task.name.clone(),
        components,
        is_vector: true,
        axes: vec![axis; task.axes.len()],
        parameters,
        functions: Vec::new(),
        number_type: NumberType::F64,
        narrow_type: None,
        order: task.order.clone(),
        delay: task.delay,
        precision: None,
        tolerance: task.tolerance,
        pairs: Some(pairs),
    };
    Some(Paired { task, complex_axes })
}

/// The name and the kind of each parameter of the task in doubles.
fn parameters(task: &Task) -> Vec<(String, HostValue)> {
    let is_flag = |index: usize| task.parameters.get(index).is_some_and(|value| value.is_flag);
    let given = task.names.parameters.iter().enumerate().map(|(index, name)| (name.clone(), is_flag(index)));
    let of_axes =
        task.names.axes.iter().flat_map(|axis| AxisPart::ALL.map(|part| (format!("{axis}_{part:?}"), false)));
    let both = |(name, is_flag): (String, bool)| {
        ["", "_im"].map(|suffix| (name.clone() + suffix, HostValue { tokens: 0..0, is_flag }))
    };
    given.chain(of_axes).flat_map(both).collect()
}

/// A number, or a condition as the real part of one.
#[derive(Clone, Copy)]
struct Lowered {
    value: Pair,
    /// Where its formula holds, if not everywhere.
    holds: Option<NodeId>,
}

struct Lowering<'a> {
    source: &'a Graph,
    is_complex: &'a [bool],
    complex_axes: AxisSet,
    writer: Writer,
    done: HashMap<NodeId, Lowered>,
}

impl Lowering<'_> {
    /// The two parts of each of `roots`, and what goes with them.
    fn formula(&mut self, roots: &[NodeId]) -> Option<(Vec<NodeId>, Pairs)> {
        for node in self.source.nodes().reachable(roots) {
            let lowered: Lowered = self.lower(node)?;
            self.done.insert(node, lowered);
            (self.done.len().max(self.writer.graph.nodes().count()) <= PAIRED_OPERATIONS).then_some(())?;
        }
        let relative: Vec<bool> = roots.iter().map(|&root| is_product_of_powers(self.source, root)).collect();
        let products: Vec<Option<Product>> =
            roots.iter().zip(&relative).map(|(&root, &is_it)| self.product(root).filter(|_| is_it)).collect();
        let Self { writer, done, .. } = self;
        let mut factors: HashSet<NodeId> = HashSet::new();
        for &(modulus, phasor) in writer.polar_forms.values().filter(|(_, phasor)| phasor.im.is_some()) {
            factors.extend([modulus, phasor.re, phasor.im].into_iter().flatten());
        }
        for (product, _) in products.iter().zip(roots).filter(|(_, root)| done[root].value.im.is_some()) {
            factors.extend(product.iter().flat_map(|product| &product.factors).flat_map(|(parts, _)| parts));
        }
        let holds: Option<NodeId> = writer.all(roots.iter().map(|root| done[root].holds));
        let pairs: Pairs = Pairs {
            holds,
            shows_symmetries: !writer.has_assumed_real,
            relative,
            products,
            factors,
            shortcut: None,
        };
        Some((roots.iter().flat_map(|root| writer.parts(done[root].value)).collect(), pairs))
    }

    fn lower(&mut self, node: NodeId) -> Option<Lowered> {
        let operands: Vec<Lowered> =
            self.source.operands(node).iter().map(|operand| self.done[operand]).collect();
        if let (Some(Operator::Select), &[condition, yes, no]) = (self.source.operator(node), &operands[..]) {
            return Some(self.branch(condition, yes, no));
        }
        let values: Vec<Pair> = operands.iter().map(|operand| operand.value).collect();
        let value: Pair = match self.source[node] {
            Node::Apply(operator, _) => self.operate(node, operator, &values)?,
            Node::Unit => Pair { re: None, im: Some(self.writer.graph.integer(1)) },
            Node::Parameter(index) if self.is_complex[index] => self.parameter(index),
            Node::Parameter(index) => Pair { im: None, ..self.parameter(index) },
            Node::Flag(index) => self.writer.graph.intern(Node::Flag(2 * index)).into(),
            Node::Axis(axis) if self.complex_axes >> axis & 1 == 1 => self.point(axis),
            ref leaf => self.writer.graph.intern(leaf.clone()).into(),
        };
        let needs: Vec<NodeId> = std::mem::take(&mut self.writer.needs);
        let holds: Option<NodeId> =
            self.writer.all(operands.iter().map(|operand| operand.holds).chain(needs.into_iter().map(Some)));
        Some(Lowered { value, holds })
    }

    fn parameter(&mut self, index: usize) -> Pair {
        let [re, im] = [0, 1].map(|part| Some(self.writer.graph.intern(Node::Parameter(2 * index + part))));
        Pair { re, im }
    }

    /// The point of a complex axis, with the bits that the axis itself gives it.
    fn point(&mut self, axis: usize) -> Pair {
        let first: usize = self.is_complex.len() + axis * AxisPart::ALL.len();
        let [start, step, end, middle, intervals, divisor] =
            AxisPart::ALL.map(|part| self.parameter(first + part as usize));
        let writer: &mut Writer = &mut self.writer;
        let (index, intervals): (NodeId, NodeId) =
            (writer.graph.intern(Node::Axis(axis)), writer.parts(intervals)[0]);
        let (twice, back): (NodeId, NodeId) = (
            writer.graph.apply(Operator::Add, &[index, index]),
            writer.graph.apply(Operator::Sub, &[index, intervals]),
        );
        let [from_start, from_end] = [(start, index), (end, back)].map(|(anchor, count)| {
            let run: Pair = writer.mul(step, count.into());
            writer.add(run, anchor)
        });
        let [is_early, is_middle] = [Comparison::Less, Comparison::Equal]
            .map(|comparison| writer.graph.compare(twice, comparison, intervals));
        let late: Pair = writer.select(is_middle, middle, from_end);
        let numerator: Pair = writer.select(is_early, from_start, late);
        writer.div(numerator, Pair { im: None, ..divisor })
    }

    /// Only the branch that is taken must hold.
    fn branch(&mut self, condition: Lowered, yes: Lowered, no: Lowered) -> Lowered {
        let writer: &mut Writer = &mut self.writer;
        let taken: NodeId = writer.parts(condition.value)[0];
        let not_taken: NodeId = writer.graph.not(taken);
        let [of_yes, of_no] = [(not_taken, yes), (taken, no)]
            .map(|(is_other, branch)| Some(writer.graph.or(is_other, branch.holds?)));
        Lowered {
            value: writer.select(taken, yes.value, no.value),
            holds: writer.all([condition.holds, of_yes, of_no]),
        }
    }

    fn operate(&mut self, node: NodeId, operator: Operator, operands: &[Pair]) -> Option<Pair> {
        let (source, writer): (&Graph, &mut Writer) = (self.source, &mut self.writer);
        // A NaN has a NaN for its imaginary part, so it is not real.
        let may_be_nan: bool = source.operands(node).iter().any(|&operand| !source.is_total(operand));
        Some(match (operator, operands) {
            (Operator::Add, &[z, w]) => writer.add(z, w),
            (Operator::Sub, &[z, w]) => writer.sub(z, w),
            (Operator::Mul, &[z, w]) => writer.mul(z, w),
            (Operator::Div, &[z, w]) => writer.div(z, w),
            (Operator::Neg, &[z]) => writer.neg(z),
            (Operator::Veil { .. }, &[z]) => z,
            (Operator::Pow, &[z, w]) => match source.whole_exponent(node) {
                Some(exponent) => writer.whole_power(z, exponent),
                None => writer.power(z, w),
            },
            (Operator::Compare(Comparison::Equal), &[z, w]) if z.im.or(w.im).is_some() => {
                let ([a, b], [c, d]) = (writer.parts(z), writer.parts(w));
                let sides: [NodeId; 2] =
                    [(a, c), (b, d)].map(|(own, other)| writer.graph.compare(own, Comparison::Equal, other));
                writer.graph.and(sides[0], sides[1]).into()
            }
            (Operator::Compare(Comparison::Equal) | Operator::And | Operator::Or | Operator::Not, _) => {
                writer.on_reals(operator, operands, false)
            }
            (Operator::Compare(_), _) => writer.on_reals(operator, operands, may_be_nan),
            (Operator::Call(function), _) => {
                let is_surely_complex = |&operand: &NodeId| {
                    source.axes(operand) & self.complex_axes != 0 || source.holds_unit(operand)
                };
                writer.call(function, operands, may_be_nan, || {
                    source.operands(node).iter().any(is_surely_complex)
                })?
            }
            _ => return None,
        })
    }
}
