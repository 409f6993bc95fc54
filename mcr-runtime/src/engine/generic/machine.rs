//! The tables of one program, and the loops that fill them.
//!
//! A step that lacks some axis has a table over its axes of the tile. A step on every axis has one row, and is
//! run again for each row of the tile.

use std::cell::Cell;

use mcr_core::plan::generic::{Text, Tiled};
use mcr_core::program::{ChainKind, Op, Place, Program};
use num_complex::Complex;

use super::calculator::Calculator;
use super::steps::{call, chain, select, user_call, wave, zip};
use super::{Arithmetic, Given};
use crate::grid::Axis;
use crate::grid::index::advance;

/// One number for each axis.
pub(super) type Index = [usize; 6];

/// The user's function of an index, on its arguments.
pub(super) type Functions<'a, T> = &'a dyn Fn(usize, &[T]) -> T;

/// What the steps of a program read.
pub(super) struct Inputs<'a, T> {
    pub(super) axes: &'a [Axis<T>],
    pub(super) givens: &'a [Given],
    pub(super) functions: Functions<'a, T>,
    /// Counts the additions, multiplications, divisions and calls that are made.
    pub(super) operations: &'a Cell<[usize; 4]>,
}

#[derive(Clone, Copy)]
struct TableLayout {
    axes: u8,
    /// The axes along which a move of the tile changes its values.
    moves: u8,
    /// The axis that it is filled along, which is the fastest in its table.
    along: usize,
    strides: Index,
    /// Whether [`Machine::at_point`] has its value at the present point.
    is_current: bool,
}

pub(super) struct Machine<'a, D: Calculator> {
    pub(super) calculator: D,
    program: &'a Program<Text>,
    row_axis: usize,
    inputs: &'a Inputs<'a, D::Number>,
    layouts: Vec<TableLayout>,
    tables: Vec<Vec<D::Value>>,
    /// The components of a chain as it runs.
    state: Vec<D::Value>,
    /// The tile's corner on the whole grid and its extent, once there is one.
    tile: Option<(Index, Index)>,
}

/// A step's operands along one line.
pub(super) struct Line<'a, V> {
    tables: &'a [Vec<V>],
    layouts: &'a [TableLayout],
    pub(super) operands: &'a [Place],
    at: Index,
    axis: usize,
}

impl TableLayout {
    fn offset(&self, at: &Index) -> usize {
        at.iter().zip(&self.strides).map(|(index, stride)| index * stride).sum()
    }
}

impl<'a, V> Line<'a, V> {
    /// The values of operand `place`, by their index on the line.
    #[inline(always)]
    pub(super) fn operand(&self, place: usize) -> impl Fn(usize) -> &'a V + use<'a, V> {
        let step: usize = self.operands[place] as usize;
        let (values, stride): (&'a [V], usize) = (
            &self.tables[step][self.layouts[step].offset(&self.at)..],
            self.layouts[step].strides[self.axis],
        );
        move |index| &values[index * stride]
    }
}

impl<'a, D: Calculator> Machine<'a, D> {
    /// A machine for tiles no larger than `largest`.
    pub(super) fn new(
        calculator: D,
        Tiled { program, row_axis, .. }: &'a Tiled,
        inputs: &'a Inputs<'a, D::Number>,
        largest: Index,
    ) -> Self {
        let (rank, blank): (usize, D::Value) = (inputs.axes.len(), calculator.given(&Given::whole(0)));
        let (mut layouts, mut tables): (Vec<TableLayout>, Vec<Vec<D::Value>>) = (Vec::new(), Vec::new());
        let row_axis: usize = *row_axis;
        for (step, axes) in program.steps.iter().zip(program.axes()) {
            let own: u8 = if let Op::Start(axis) = step.0 { 1 << axis } else { axes };
            let moves: u8 = program
                .operands(step)
                .iter()
                .fold(own, |moves, &operand| moves | layouts[operand as usize].moves);
            let is_full: bool = axes.count_ones() as usize == rank;
            let along: usize = match step.0 {
                _ if is_full || axes == 0 => row_axis,
                Op::Chain(axis, _) | Op::Wave(axis) => axis.into(),
                Op::Cosine => layouts[step.1[0] as usize].along,
                _ if axes >> row_axis & 1 == 1 => row_axis,
                _ => axes.ilog2() as usize,
            };
            let others = (0..if is_full { 0 } else { rank }).rev().filter(|&axis| axis != along);
            let (mut strides, mut len): (Index, usize) = ([0; 6], 1);
            for axis in [along].into_iter().chain(others).filter(|axis| axes >> axis & 1 == 1) {
                (strides[axis], len) = (len, len * largest[axis]);
            }
            layouts.push(TableLayout { axes, moves, along, strides, is_current: false });
            tables.push(vec![blank.clone(); len]);
        }
        let longest: usize = program.steps.iter().map(|step| program.operands(step).len()).max().unwrap_or(0);
        Self {
            calculator,
            program,
            row_axis,
            inputs,
            layouts,
            tables,
            state: vec![blank; longest + 2],
            tile: None,
        }
    }

    #[inline]
    fn step(&self, index: usize) -> (Op, &'a [Place]) {
        let step = &self.program.steps[index];
        (step.0, self.program.operands(step))
    }

    fn is_on_every_axis(&self, step: usize) -> bool {
        self.layouts[step].axes != 0
            && self.layouts[step].axes.count_ones() as usize == self.inputs.axes.len()
    }

    /// The axes along which the new tile differs from the one before, if there was one.
    fn move_to(&mut self, corner: Index, extent: Index) -> Option<u8> {
        let (old_corner, old_extent) = self.tile.replace((corner, extent))?;
        Some(
            (0..6)
                .map(|axis| {
                    u8::from((corner[axis], extent[axis]) != (old_corner[axis], old_extent[axis])) << axis
                })
                .sum(),
        )
    }

    /// Moves to a tile, and fills the tables that this outdates.
    pub(super) fn enter(&mut self, corner: Index, extent: Index) {
        let moved: Option<u8> = self.move_to(corner, extent);
        for step in 0..self.layouts.len() {
            let TableLayout { axes, moves, along, .. } = self.layouts[step];
            if self.is_on_every_axis(step) || moved.is_some_and(|moved| moved & moves == 0) {
                continue;
            }
            let mut lines: Index =
                std::array::from_fn(|axis| if axes >> axis & 1 == 1 { extent[axis] } else { 1 });
            let (len, mut at): (usize, Index) = (std::mem::replace(&mut lines[along], 1), [0; 6]);
            loop {
                self.run(step, at, along, len, &corner);
                if !advance(&mut at, &[1; 6], &lines) {
                    break;
                }
            }
        }
    }

    /// A result at one point, on a machine for tiles of one point. Of a branch, it runs only the side that is taken.
    pub(super) fn at_point(&mut self, point: Index, component: usize) -> &D::Value {
        let moved: u8 = self.move_to(point, [1; 6]).unwrap_or(u8::MAX);
        for place in &mut self.layouts {
            place.is_current &= place.moves & moved == 0;
        }
        let mut pending: Vec<usize> = vec![self.program.results[component] as usize];
        while let Some(&step) = pending.last() {
            let (op, operands): (Op, &[Place]) = self.step(step);
            let is_decided: bool = op == Op::Select && self.layouts[operands[0] as usize].is_current;
            let needed: &[Place] =
                match is_decided.then(|| self.calculator.truth(&self.tables[operands[0] as usize][0])) {
                    Some(Some(true)) => &operands[1..2],
                    Some(Some(false)) => &operands[2..],
                    _ => operands,
                };
            match needed.iter().find(|&&operand| !self.layouts[operand as usize].is_current) {
                _ if self.layouts[step].is_current => drop(pending.pop()),
                Some(&operand) => pending.push(operand as usize),
                None => {
                    self.run(step, [0; 6], self.layouts[step].along, 1, &point);
                    self.layouts[step].is_current = true;
                }
            }
        }
        &self.tables[self.program.results[component] as usize][0]
    }

    /// Runs the row of the tile that starts at `at`.
    pub(super) fn row(&mut self, at: Index) {
        let Some((corner, extent)) = self.tile else { return };
        for step in 0..self.layouts.len() {
            if self.is_on_every_axis(step) {
                self.run(step, at, self.row_axis, extent[self.row_axis], &corner);
            }
        }
    }

    /// The values of a result along the row that starts at `at`.
    #[inline(always)]
    pub(super) fn result<'b>(&'b self, component: usize, at: Index) -> impl Fn(usize) -> &'b D::Value {
        Line {
            tables: &self.tables,
            layouts: &self.layouts,
            operands: &self.program.results,
            at,
            axis: self.row_axis,
        }
        .operand(component)
    }

    /// Fills `len` entries of the table of `step`, from `at` along `axis`.
    fn run(&mut self, step: usize, at: Index, axis: usize, len: usize, corner: &Index) {
        let (calculator, inputs, (op, operands)) = (&self.calculator, self.inputs, self.step(step));
        let (before, after) = self.tables.split_at_mut(step);
        let Some((table, later)) = after.split_first_mut() else { return };
        let line: Line<'_, D::Value> = Line { tables: before, layouts: &self.layouts, operands, at, axis };
        let first: usize = self.layouts[step].offset(&at);
        let targets: &mut [D::Value] = &mut table[first..][..len];
        let count = |kind: usize, count: usize| {
            inputs.operations.update(|mut counts| {
                counts[kind] += count;
                counts
            })
        };
        let each = |targets: &mut [D::Value], value: &dyn Fn(usize) -> D::Value| {
            targets.iter_mut().enumerate().for_each(|(index, target)| *target = value(index));
        };
        // A loop for each operation, so that none is chosen again at each point.
        macro_rules! arithmetic {
            ($operation:ident) => {{
                count(kind(Arithmetic::$operation), len);
                zip(targets, &line, |target, a, b| calculator.combine(Arithmetic::$operation, target, a, b))
            }};
        }
        match op {
            Op::Constant(index) => each(targets, &|_| {
                calculator.given(&Given::Rational(
                    self.program.constants[index as usize].parse().expect("a constant is a fraction"),
                ))
            }),
            Op::Pi => each(targets, &|_| calculator.given(&Given::Pi)),
            Op::Unit => each(targets, &|_| calculator.given(&Given::Complex(Complex::I))),
            Op::Parameter(index) => each(targets, &|_| calculator.given(&inputs.givens[index as usize])),
            Op::Start(axis) => {
                each(targets, &|_| calculator.start(&inputs.axes[axis as usize], corner[axis as usize]))
            }
            Op::Stride(axis) => each(targets, &|_| calculator.import(&inputs.axes[axis as usize].step())),
            Op::Point(own) => {
                for (target, index) in targets.iter_mut().zip(corner[own as usize]..) {
                    *target = calculator.import(&inputs.axes[own as usize].point(index));
                }
            }
            Op::Add => arithmetic!(Add),
            Op::Sub => arithmetic!(Sub),
            Op::Mul => arithmetic!(Mul),
            Op::Div => arithmetic!(Div),
            Op::Call(_) | Op::Pow | Op::Compare(_) => {
                count(if matches!(op, Op::Compare(_)) { 0 } else { 3 }, len);
                call(calculator, op, targets, &line);
            }
            Op::Select => select(calculator, targets, &line),
            Op::User(function) => {
                count(3, len);
                each(targets, &|index| {
                    user_call(
                        calculator,
                        |arguments| (inputs.functions)(function as usize, arguments),
                        &line,
                        index,
                    )
                });
            }
            Op::Chain(_, chain_kind) => {
                let operation: Arithmetic =
                    if chain_kind == ChainKind::Sum { Arithmetic::Add } else { Arithmetic::Mul };
                count(kind(operation), chain(calculator, operation, targets, &line, &mut self.state))
            }
            Op::Wave(_) => {
                let cosines: &mut [D::Value] = &mut later[0][first..];
                let rotations: usize =
                    wave(calculator, targets, cosines, &line, self.state.as_chunks_mut().0);
                count(0, 2 * rotations);
                count(1, 4 * rotations);
            }
            Op::Cosine => {}
            Op::One | Op::Neg | Op::WholePower(_) | Op::And | Op::Or | Op::Not => {
                unreachable!("a plan writes these in terms of the others")
            }
        }
    }
}

fn kind(operation: Arithmetic) -> usize {
    match operation {
        Arithmetic::Add | Arithmetic::Sub => 0,
        Arithmetic::Mul => 1,
        Arithmetic::Div => 2,
    }
}
