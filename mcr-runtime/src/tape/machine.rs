//! The tables of one tape, and the loops that fill them.
//!
//! A step that lacks some axis has a table over its axes of the tile. A step on every axis has one row, and is
//! run again for each row of the tile.

use std::cell::Cell;

use num_complex::Complex;

use super::domain::Domain;
use super::steps::{chain, select, user_call, wave, zip};
use super::{Arithmetic, Given, Op, Step, Tape};
use crate::grid::Axis;
use crate::tiles::advance;

/// One number for each axis.
pub(super) type Index = [usize; 6];

/// The user's function of an index, on its arguments.
pub(super) type Functions<'a, T> = &'a dyn Fn(usize, &[T]) -> T;

/// What the steps of a tape read.
pub(super) struct Inputs<'a, T> {
    pub(super) axes: &'a [Axis<T>],
    pub(super) givens: &'a [Given],
    pub(super) functions: Functions<'a, T>,
    /// Counts the additions, multiplications, divisions and calls that are made.
    pub(super) operations: &'a Cell<[usize; 4]>,
}

#[derive(Clone, Copy)]
struct Place {
    axes: u8,
    /// The axes along which a move of the tile changes its values.
    moves: u8,
    /// The axis that it is filled along, which is the fastest in its table.
    along: usize,
    strides: Index,
    /// Whether [`Machine::at_point`] has its value at the present point.
    is_current: bool,
}

pub(super) struct Machine<'a, D: Domain> {
    pub(super) domain: D,
    tape: &'a Tape<'a>,
    inputs: &'a Inputs<'a, D::Number>,
    places: Vec<Place>,
    tables: Vec<Vec<D::Value>>,
    /// The components of a chain as it runs.
    state: Vec<D::Value>,
    /// The tile's corner on the whole grid and its extent, once there is one.
    tile: Option<(Index, Index)>,
}

/// A step's operands along one line.
pub(super) struct Line<'a, V> {
    tables: &'a [Vec<V>],
    places: &'a [Place],
    pub(super) operands: &'a [usize],
    at: Index,
    axis: usize,
}

impl Place {
    fn offset(&self, at: &Index) -> usize {
        at.iter().zip(&self.strides).map(|(index, stride)| index * stride).sum()
    }
}

impl<'a, V> Line<'a, V> {
    /// The values of operand `place`, by their index on the line.
    #[inline(always)]
    pub(super) fn operand(&self, place: usize) -> impl Fn(usize) -> &'a V + use<'a, V> {
        let step: usize = self.operands[place];
        let (values, stride): (&'a [V], usize) =
            (&self.tables[step][self.places[step].offset(&self.at)..], self.places[step].strides[self.axis]);
        move |index| &values[index * stride]
    }
}

impl<'a, D: Domain> Machine<'a, D> {
    /// A machine for tiles no larger than `largest`.
    pub(super) fn new(
        domain: D,
        tape: &'a Tape<'a>,
        inputs: &'a Inputs<'a, D::Number>,
        largest: Index,
    ) -> Self {
        let (rank, blank): (usize, D::Value) = (inputs.axes.len(), domain.given(&Given::whole(0)));
        let (mut places, mut tables): (Vec<Place>, Vec<Vec<D::Value>>) = (Vec::new(), Vec::new());
        for &Step(op, operands) in tape.steps {
            let (mut axes, mut moves): (u8, u8) = match op {
                Op::Point(axis) | Op::Chain(axis, _) | Op::Wave(axis) => (1 << axis, 1 << axis),
                Op::Start(axis) => (0, 1 << axis),
                _ => (0, 0),
            };
            for &operand in operands {
                (axes, moves) = (axes | places[operand].axes, moves | places[operand].moves);
            }
            let is_full: bool = axes.count_ones() as usize == rank;
            let along: usize = match op {
                _ if is_full || axes == 0 => tape.row_axis,
                Op::Chain(axis, _) | Op::Wave(axis) => axis,
                Op::Cosine => places[operands[0]].along,
                _ if axes >> tape.row_axis & 1 == 1 => tape.row_axis,
                _ => axes.ilog2() as usize,
            };
            let others = (0..if is_full { 0 } else { rank }).rev().filter(|&axis| axis != along);
            let (mut strides, mut len): (Index, usize) = ([0; 6], 1);
            for axis in [along].into_iter().chain(others).filter(|axis| axes >> axis & 1 == 1) {
                (strides[axis], len) = (len, len * largest[axis]);
            }
            places.push(Place { axes, moves, along, strides, is_current: false });
            tables.push(vec![blank.clone(); len]);
        }
        let longest: usize = tape.steps.iter().map(|step| step.1.len()).max().unwrap_or(0);
        Self { domain, tape, inputs, places, tables, state: vec![blank; longest + 2], tile: None }
    }

    fn is_on_every_axis(&self, step: usize) -> bool {
        self.places[step].axes != 0 && self.places[step].axes.count_ones() as usize == self.inputs.axes.len()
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
        for step in 0..self.places.len() {
            let Place { axes, moves, along, .. } = self.places[step];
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
        for place in &mut self.places {
            place.is_current &= place.moves & moved == 0;
        }
        let mut pending: Vec<usize> = vec![self.tape.results[component]];
        while let Some(&step) = pending.last() {
            let Step(op, operands) = self.tape.steps[step];
            let is_decided: bool = op == Op::Select && self.places[operands[0]].is_current;
            let needed: &[usize] = match is_decided.then(|| self.domain.truth(&self.tables[operands[0]][0])) {
                Some(Some(true)) => &operands[1..2],
                Some(Some(false)) => &operands[2..],
                _ => operands,
            };
            match needed.iter().find(|&&operand| !self.places[operand].is_current) {
                _ if self.places[step].is_current => drop(pending.pop()),
                Some(&operand) => pending.push(operand),
                None => {
                    self.run(step, [0; 6], self.places[step].along, 1, &point);
                    self.places[step].is_current = true;
                }
            }
        }
        &self.tables[self.tape.results[component]][0]
    }

    /// Runs the row of the tile that starts at `at`.
    pub(super) fn row(&mut self, at: Index) {
        let Some((corner, extent)) = self.tile else { return };
        for step in 0..self.places.len() {
            if self.is_on_every_axis(step) {
                self.run(step, at, self.tape.row_axis, extent[self.tape.row_axis], &corner);
            }
        }
    }

    /// The values of a result along the row that starts at `at`.
    #[inline(always)]
    pub(super) fn result<'b>(&'b self, component: usize, at: Index) -> impl Fn(usize) -> &'b D::Value {
        Line {
            tables: &self.tables,
            places: &self.places,
            operands: self.tape.results,
            at,
            axis: self.tape.row_axis,
        }
        .operand(component)
    }

    /// Fills `len` entries of the table of `step`, from `at` along `axis`.
    fn run(&mut self, step: usize, at: Index, axis: usize, len: usize, corner: &Index) {
        let (domain, inputs, Step(op, operands)) = (&self.domain, self.inputs, self.tape.steps[step]);
        let (before, after) = self.tables.split_at_mut(step);
        let Some((table, later)) = after.split_first_mut() else { return };
        let line: Line<'_, D::Value> = Line { tables: before, places: &self.places, operands, at, axis };
        let first: usize = self.places[step].offset(&at);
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
        match op {
            Op::Constant(text) => each(targets, &|_| {
                domain.given(&Given::Rational(text.parse().expect("a constant is a fraction")))
            }),
            Op::Pi => each(targets, &|_| domain.given(&Given::Pi)),
            Op::Unit => each(targets, &|_| domain.given(&Given::Complex(Complex::I))),
            Op::Parameter(index) => each(targets, &|_| domain.given(&inputs.givens[index])),
            Op::Start(axis) => each(targets, &|_| domain.start(&inputs.axes[axis], corner[axis])),
            Op::Stride(axis) => each(targets, &|_| domain.import(&inputs.axes[axis].step())),
            Op::Point(own) => {
                for (target, index) in targets.iter_mut().zip(corner[own]..) {
                    *target = domain.import(&inputs.axes[own].point(index));
                }
            }
            Op::Arithmetic(operation) => {
                count(kind(operation), len);
                // A loop for each operation, so that none is chosen again at each point.
                match operation {
                    Arithmetic::Add => {
                        zip(targets, &line, |target, a, b| domain.combine(Arithmetic::Add, target, a, b))
                    }
                    Arithmetic::Sub => {
                        zip(targets, &line, |target, a, b| domain.combine(Arithmetic::Sub, target, a, b))
                    }
                    Arithmetic::Mul => {
                        zip(targets, &line, |target, a, b| domain.combine(Arithmetic::Mul, target, a, b))
                    }
                    Arithmetic::Div => {
                        zip(targets, &line, |target, a, b| domain.combine(Arithmetic::Div, target, a, b))
                    }
                }
            }
            Op::Call(function) => {
                count(if function.holds_of(None).is_some() { 0 } else { 3 }, len);
                zip(targets, &line, |target, a, b| *target = domain.call(function, a, b));
            }
            Op::Select => select(domain, targets, &line),
            Op::User(function) => {
                count(3, len);
                each(targets, &|index| {
                    user_call(domain, |arguments| (inputs.functions)(function, arguments), &line, index)
                });
            }
            Op::Chain(_, operation) => {
                count(kind(operation), chain(domain, operation, targets, &line, &mut self.state))
            }
            Op::Wave(_) => {
                let cosines: &mut [D::Value] = &mut later[0][first..];
                let rotations: usize = wave(domain, targets, cosines, &line, self.state.as_chunks_mut().0);
                count(0, 2 * rotations);
                count(1, 4 * rotations);
            }
            Op::Cosine => {}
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
