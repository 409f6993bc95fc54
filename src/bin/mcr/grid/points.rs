//! The points of an axis, whose type is not that of the values in a task with `into`.

use mcr::formula::Task;
use mcr::{Axis, Complex, Element};

use super::cell::Cell;
use crate::failure::Outcome;

pub trait Points {
    fn name(&self) -> &str;

    fn len(&self) -> usize;

    /// [`Cell::write_csv`] of a point.
    fn write_csv(&self, index: usize, row: &mut String);

    /// [`Cell::roughly`] of a point.
    fn roughly(&self, index: usize) -> Complex<f64>;
}

pub type Axes = Vec<Box<dyn Points>>;

struct AxisOf<S: Element>(Axis<S::Number>);

impl<S: Element<Number: Cell>> Points for AxisOf<S> {
    fn name(&self) -> &str {
        self.0.name()
    }

    fn len(&self) -> usize {
        self.0.len()
    }

    fn write_csv(&self, index: usize, row: &mut String) {
        self.0.point(index).write_csv(row);
    }

    fn roughly(&self, index: usize) -> Complex<f64> {
        self.0.point(index).roughly()
    }
}

/// The axes of a scalar task that works in `S`, as its formula is given them.
pub fn axes<S: Cell<Number: Cell>>(task: &Task) -> Outcome<Axes> {
    let of_rank = [
        of_rank::<S, 1>,
        of_rank::<S, 2>,
        of_rank::<S, 3>,
        of_rank::<S, 4>,
        of_rank::<S, 5>,
        of_rank::<S, 6>,
    ];
    of_rank[task.axes().len() - 1](&task.unrounded())
}

fn of_rank<S: Cell<Number: Cell>, const N: usize>(task: &Task) -> Outcome<Axes> {
    let kernel = task.kernel::<S, N>()?;
    Ok((0..N).map(|axis| Box::new(AxisOf::<S>(kernel.axis(axis).clone())) as Box<dyn Points>).collect())
}
