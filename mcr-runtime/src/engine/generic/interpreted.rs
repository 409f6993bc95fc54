//! A generic plan as a kernel.

use std::borrow::Borrow;
use std::cell::Cell;
use std::sync::OnceLock;

use mcr_core::plan::generic::{AxisKind, GenericPlan, Tiled};
use mcr_core::program::Op;
use num_rational::BigRational;

use super::Given;
use super::calculator::{Calculator, GridNumber};
use super::machine::{Index, Inputs, Machine};
use super::ruler::{Ruler, rounded};
use crate::grid::Element;
use crate::grid::index::{advance, sample_index};
use crate::grid::{Axis, GridError, Kernel, Line, Plan, Sealed};
use crate::number::Fault;

/// The most bits of a big number type.
const MOST_BITS: u32 = 1 << 24;

/// A plan with its axes, and the user's values and functions.
#[derive(Clone)]
pub struct Interpreted<S, F, P = &'static GenericPlan> {
    source: P,
    axes: Vec<Axis<S>>,
    givens: Vec<Given>,
    bits: u32,
    /// A magnitude that each component reaches, or 0 where that must not count.
    scale: OnceLock<Vec<f64>>,
    functions: F,
}

impl<S: GridNumber, F: Fn(usize, &[S]) -> S> Interpreted<S, F> {
    /// The kernel of `source`, or the first error among its axes.
    pub fn kernel<T: Element<Number = S, __Component = S>, const N: usize>(
        source: &'static GenericPlan,
        givens: Vec<Given>,
        functions: F,
    ) -> Result<Kernel<T, N, Self>, GridError> {
        let plan: Self = Self::new(source, givens, functions)?;
        Kernel::new(std::array::from_fn(|axis| plan.axes[axis].clone()), |_| plan)
    }

    /// The additions, multiplications, divisions and calls that filling `kernel` makes, for tests.
    pub fn count_operations<T: Element<Number = S, __Component = S>, const N: usize>(
        kernel: &Kernel<T, N, Self>,
    ) -> Result<[usize; 4], GridError> {
        let (operations, mut grid) = (Cell::default(), kernel.try_to_grid()?);
        kernel.plan.run(
            kernel.plan.source,
            &kernel.lines(),
            T::components_mut(grid.as_mut_slice()),
            &operations,
        )?;
        Ok(operations.get())
    }
}

impl<S: GridNumber, F: Fn(usize, &[S]) -> S, P: Borrow<GenericPlan> + Clone> Interpreted<S, F, P> {
    /// The plan `source` with its axes, or the first error among them.
    pub fn new(source: P, givens: Vec<Given>, functions: F) -> Result<Self, GridError> {
        let mut plan: Self = Self {
            source: source.clone(),
            axes: Vec::new(),
            givens,
            bits: 64,
            scale: OnceLock::new(),
            functions,
        };
        plan.measure(source.borrow()).map(|()| plan)
    }

    /// Its axes.
    pub fn axes(&self) -> &[Axis<S>] {
        &self.axes
    }

    /// Writes the components of each point of `window` in turn.
    pub fn fill_components(&self, window: &[Line], out: &mut [S]) -> Result<(), GridError> {
        self.run(self.source.borrow(), window, out, &Cell::default())
    }

    /// Works out each point of `window` again, by the plain program, if `is_wanted` holds of a component of it in `out`. No value of `S` may fail.
    pub(crate) fn redo(&self, window: &[Line], out: &mut [S], is_wanted: impl Fn(&S) -> bool) {
        /// From this many points, a run repays the set-up of its tables.
        const LONG_RUN: usize = 256;
        let (source, operations): (&GenericPlan, Cell<[usize; 4]>) = (self.source.borrow(), Cell::default());
        let (inputs, components, last): (Inputs<'_, S>, usize, usize) =
            (self.inputs(&operations), source.relative.len(), window.len() - 1);
        let mut machine: Machine<'_, S::Plain> =
            Machine::new(S::plain(self.bits), &source.plain, &inputs, [1; 6]);
        let rows: Index = std::array::from_fn(|axis| if axis < last { window[axis].len } else { 1 });
        let mut place: Index = [0; 6];
        for row in out.chunks_mut(window[last].len * components) {
            let mut column: usize = 0;
            while column < window[last].len {
                let rest: &mut [S] = &mut row[column * components..];
                let len: usize =
                    rest.chunks(components).take_while(|point| point.iter().any(&is_wanted)).count();
                let at = |column: usize| -> Index {
                    std::array::from_fn(|axis| {
                        window
                            .get(axis)
                            .map_or(0, |line| line.first + if axis == last { column } else { place[axis] })
                    })
                };
                if len >= LONG_RUN {
                    let part = |(axis, line): (usize, &Line)| {
                        if axis == last { line.part(column, len) } else { line.part(place[axis], 1) }
                    };
                    self.fill_components(
                        &Vec::from_iter(window.iter().enumerate().map(part)),
                        &mut rest[..len * components],
                    )
                    .ok();
                } else {
                    for (entry, cell) in rest[..len * components].iter_mut().enumerate() {
                        let value =
                            machine.at_point(at(column + entry / components), entry % components).clone();
                        machine.calculator.export(&value, 0.0, cell).ok();
                    }
                }
                column += len + 1;
            }
            advance(&mut place, &[1; 6], &rows);
        }
    }

    /// Finds the precision and the axes.
    fn measure(&mut self, source: &GenericPlan) -> Result<(), GridError> {
        let rank: usize = source.axes.len();
        if source.constants.program.results.len() > 3 * rank {
            let [bits, _] = self.with_constants(source, |machine| {
                machine.calculator.approximate(machine.result(3 * rank, [0; 6])(0))
            });
            if !(2.0..=f64::from(MOST_BITS)).contains(&bits) || bits.fract() != 0.0 {
                return Err(GridError::Precision { bits });
            }
            self.bits = bits as u32;
        }
        self.axes = self.with_constants(source, |machine| {
            let axis = |axis: usize| {
                self.rational_axis(source, machine, axis)
                    .unwrap_or_else(|| self.ruler(source, machine, axis, S::epsilon(self.bits)).axis())
            };
            (0..rank).map(axis).collect::<Result<_, _>>()
        })?;
        Ok(())
    }

    fn inputs<'a>(&'a self, operations: &'a Cell<[usize; 4]>) -> Inputs<'a, S> {
        Inputs { axes: &self.axes, givens: &self.givens, functions: &self.functions, operations }
    }

    fn with_constants<R>(&self, source: &GenericPlan, read: impl FnOnce(&Machine<'_, S::Plain>) -> R) -> R {
        let operations: Cell<[usize; 4]> = Cell::default();
        let inputs: Inputs<'_, S> = self.inputs(&operations);
        let mut machine: Machine<'_, S::Plain> =
            Machine::new(S::plain(self.bits), &source.constants, &inputs, [1; 6]);
        machine.enter([0; 6], [1; 6]);
        read(&machine)
    }

    /// The numbers of `axis` in the arithmetic of `constants`, whose own relative error is `epsilon`.
    fn ruler<'a, R: GridNumber>(
        &self,
        source: &'a GenericPlan,
        constants: &'a Machine<'_, R::Plain>,
        axis: usize,
        epsilon: f64,
    ) -> Ruler<'a, R> {
        let kind: &AxisKind = &source.axes[axis];
        let [start, end, spacing] = [0, 1, 2].map(|place| constants.result(3 * axis + place, [0; 6])(0));
        let rounds: bool = S::epsilon(self.bits) > 0.0;
        let given = kind.parameters.iter().filter(|_| rounds).map(|&index| self.givens[index].epsilon());
        Ruler {
            calculator: &constants.calculator,
            kind,
            start,
            end,
            spacing,
            epsilon: given.fold(epsilon, f64::max),
            rounds,
            has_doubles: S::IS_DOUBLE,
        }
    }

    /// In a type that rounds, an axis whose numbers are fractions is measured exactly.
    fn rational_axis(
        &self,
        source: &GenericPlan,
        constants: &Machine<'_, S::Plain>,
        axis: usize,
    ) -> Option<Result<Axis<S>, GridError>> {
        let tiled: &Tiled = &source.constants;
        let whole_bits: u64 = S::whole_bits(self.bits)
            .filter(|_| !tiled.program.steps.iter().any(|step| matches!(step.0, Op::User(_))))?;
        let operations: Cell<[usize; 4]> = Cell::default();
        let inputs: Inputs<'_, BigRational> = Inputs {
            axes: &[],
            givens: &self.givens,
            functions: &|_, _| BigRational::default(),
            operations: &operations,
        };
        let mut exact: Machine<'_, <BigRational as GridNumber>::Plain> =
            Machine::new(BigRational::plain(0), tiled, &inputs, [1; 6]);
        exact.enter([0; 6], [1; 6]);
        let ruler: Ruler<'_, BigRational> = self.ruler(source, &exact, axis, 0.0);
        let is_rational: bool = [ruler.start, ruler.end, ruler.spacing]
            .iter()
            .all(|value| exact.calculator.number(value).is_ok());
        is_rational.then(|| ruler.axis().map(|axis| rounded(&axis, &constants.calculator, whole_bits)))
    }

    fn run(
        &self,
        source: &GenericPlan,
        window: &[Line],
        out: &mut [S],
        operations: &Cell<[usize; 4]>,
    ) -> Result<(), GridError> {
        let inputs: Inputs<'_, S> = self.inputs(operations);
        let mut plain: Option<Machine<'_, S::Plain>> = None;
        let mut redo = |index: Index, component: usize, out: &mut S| -> Result<(), GridError> {
            let machine = plain
                .get_or_insert_with(|| Machine::new(S::plain(self.bits), &source.plain, &inputs, [1; 6]));
            let value = machine.at_point(index, component).clone();
            machine.calculator.export(&value, 0.0, out).map_err(|fault| error(fault, &index[..window.len()]))
        };
        let Some((tiled, guard)) = source.fast.as_ref().filter(|_| self.givens.iter().all(Given::is_real))
        else {
            return fill_tiles(
                S::plain(self.bits),
                &source.plain,
                &inputs,
                (window, out),
                &vec![0.0; source.relative.len()],
                &mut redo,
            );
        };
        let scale: &[f64] = match self.scale.get() {
            Some(scale) => scale,
            None => {
                let found: Vec<f64> = self.sample_scale(source, &inputs);
                self.scale.get_or_init(|| found)
            }
        };
        let has_branches: bool = tiled.program.steps.iter().any(|step| step.0 == Op::Select);
        fill_tiles(S::fast(self.bits, *guard, has_branches), tiled, &inputs, (window, out), scale, &mut redo)
    }

    /// The largest finite magnitude of each component at a few fixed points, where the fast arithmetic rounds.
    fn sample_scale(&self, source: &GenericPlan, inputs: &Inputs<'_, S>) -> Vec<f64> {
        let mut scale: Vec<f64> = vec![0.0; source.relative.len()];
        if !<S::Fast as Calculator>::ROUNDS_CHAINS || source.relative.iter().all(|&relative| relative) {
            return scale;
        }
        let mut machine: Machine<'_, S::Plain> =
            Machine::new(S::plain(self.bits), &source.plain, inputs, [1; 6]);
        for sample in 0..3 {
            machine.enter(
                std::array::from_fn(|axis| {
                    self.axes.get(axis).map_or(0, |own| sample_index(sample, axis, own.len()))
                }),
                [1; 6],
            );
            machine.row([0; 6]);
            for (component, largest) in
                scale.iter_mut().enumerate().filter(|(component, _)| !source.relative[*component])
            {
                let size: f64 = machine.calculator.approximate(machine.result(component, [0; 6])(0))[0].abs();
                *largest = if size < f64::MAX { largest.max(size) } else { *largest };
            }
        }
        scale
    }
}

/// Takes a point's index on the whole grid, and a component that the fast arithmetic gave up on.
type Redo<'a, S> = &'a mut dyn FnMut(Index, usize, &mut S) -> Result<(), GridError>;

/// Runs `tiled` over each tile that meets the window.
fn fill_tiles<D: Calculator>(
    calculator: D,
    tiled: &Tiled,
    inputs: &Inputs<'_, D::Number>,
    (window, out): (&[Line], &mut [D::Number]),
    scale: &[f64],
    redo: Redo<'_, D::Number>,
) -> Result<(), GridError> {
    let of_axes = |part: &dyn Fn(&Line) -> usize, otherwise: usize| -> Index {
        std::array::from_fn(|axis| window.get(axis).map_or(otherwise, part))
    };
    // Chains that round start at multiples of the tile's side, and run unseen up to the window.
    let unseen: Index = of_axes(&|line| if D::ROUNDS_CHAINS { line.first % tiled.tile } else { 0 }, 0);
    let (first, len): (Index, Index) = (of_axes(&|line| line.first, 0), of_axes(&|line| line.len, 1));
    let covered: Index = std::array::from_fn(|axis| unseen[axis] + len[axis]);
    let strides: Index = std::array::from_fn(|axis| scale.len() * len[axis + 1..].iter().product::<usize>());
    let mut machine: Machine<'_, D> =
        Machine::new(calculator, tiled, inputs, covered.map(|side| side.min(tiled.tile)));
    let (along, mut tile): (usize, Index) = (tiled.row_axis, [0; 6]);
    loop {
        let corner: Index = std::array::from_fn(|axis| first[axis] - unseen[axis] + tile[axis]);
        let extent: Index = std::array::from_fn(|axis| tiled.tile.min(covered[axis] - tile[axis]));
        let skipped: Index = std::array::from_fn(|axis| unseen[axis].saturating_sub(tile[axis]));
        machine.enter(corner, extent);
        let rows: Index =
            std::array::from_fn(|axis| if axis == along { 1 } else { extent[axis] - skipped[axis] });
        let mut row: Index = [0; 6];
        loop {
            let at: Index =
                std::array::from_fn(|axis| if axis == along { 0 } else { skipped[axis] + row[axis] });
            machine.row(at);
            let start: usize = (0..6)
                .map(|axis| (tile[axis] + skipped[axis] + row[axis] - unseen[axis]) * strides[axis])
                .sum();
            for (component, &scale) in scale.iter().enumerate() {
                let values = machine.result(component, at);
                for (column, cell) in (skipped[along]..extent[along])
                    .zip(out[start + component..].iter_mut().step_by(strides[along]))
                {
                    if machine.calculator.export(values(column), scale, cell).is_err() {
                        redo(
                            std::array::from_fn(|axis| {
                                corner[axis] + if axis == along { column } else { at[axis] }
                            }),
                            component,
                            cell,
                        )?;
                    }
                }
            }
            if !advance(&mut row, &[1; 6], &rows) {
                break;
            }
        }
        if !advance(&mut tile, &[tiled.tile; 6], &covered) {
            return Ok(());
        }
    }
}

fn error(fault: Fault, index: &[usize]) -> GridError {
    let cause: &str = match fault {
        Fault::Overflow => return GridError::Overflow { index: index.to_vec() },
        Fault::NotWhole => "is not whole",
        Fault::NotRational => "has a part that is not rational",
        Fault::TooLong => "has a part past the limit of 2^28 bits",
        Fault::Undefined | Fault::Doubt => "is undefined",
    };
    GridError::Value { index: index.to_vec(), reason: cause }
}

impl<S, F> Sealed for Interpreted<S, F> {}

impl<S: GridNumber, F: Fn(usize, &[S]) -> S, T: Element<Number = S, __Component = S>, const N: usize>
    Plan<T, N> for Interpreted<S, F>
{
    const PARALLEL_FROM: usize = 1 << 12;

    fn fill(&self, window: &[Line; N], out: &mut [T]) -> Result<(), GridError> {
        self.fill_components(window, T::components_mut(out))
    }
}
