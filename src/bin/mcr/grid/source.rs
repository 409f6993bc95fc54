//! The values of a task in row-major order, in memory that does not grow with its grid.

use std::ops::Range;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use mcr::GridError;
use mcr::formula::Task;

use super::cell::Cell;
use super::points::{self, Axes};
use crate::failure::Outcome;

/// A run that ends sooner shows no progress bar.
const QUIET_FOR: Duration = Duration::from_millis(500);

/// Fills a box with one component.
type Fill<S> = Box<dyn Fn(&[Range<usize>], &mut [S]) -> Result<(), GridError>>;

pub struct Source<S> {
    /// Those of the whole grid.
    pub axes: Axes,
    /// The indices of this shard.
    ranges: Vec<Range<usize>>,
    components: Vec<Fill<S>>,
    shows_progress: bool,
}

/// A part of one row.
pub struct Run<'a, S> {
    /// That of its first point, on the whole grid.
    pub index: &'a [usize],
    /// The values of each component.
    pub components: &'a [&'a [S]],
}

fn erased<S: Cell, const N: usize>(task: &Task) -> Outcome<Fill<S>> {
    let kernel = task.kernel::<S, N>()?;
    Ok(Box::new(move |ranges, out| {
        kernel.window(std::array::from_fn(|axis| ranges[axis].clone()))?.par_fill(out)
    }))
}

impl<S: Cell> Source<S> {
    /// That of a task which works in `Wide`.
    pub fn new<Wide: Cell<Number: Cell>>(
        task: &Task,
        (part, parts): (usize, usize),
        shows_progress: bool,
    ) -> Outcome<Self> {
        let erased =
            [erased::<S, 1>, erased::<S, 2>, erased::<S, 3>, erased::<S, 4>, erased::<S, 5>, erased::<S, 6>]
                [task.axes().len() - 1];
        let tasks: Vec<Task> = task.components();
        let components: Vec<Fill<S>> = tasks.iter().map(erased).collect::<Outcome<_>>()?;
        let axes: Axes = points::axes::<Wide>(&tasks[0])?;
        let mut ranges: Vec<Range<usize>> = axes.iter().map(|axis| 0..axis.len()).collect();
        let cut = |part: usize| (axes[0].len() as u128 * part as u128 / parts as u128) as usize;
        ranges[0] = cut(part - 1)..cut(part);
        Ok(Self { axes, ranges, components, shows_progress })
    }

    pub fn shape(&self) -> Vec<usize> {
        self.ranges.iter().map(Range::len).collect()
    }

    pub fn for_each_run(&self, mut visit: impl FnMut(&Run<'_, S>) -> Outcome) -> Outcome {
        self.for_each_slab(|window, slab| {
            let (last, mut components): (usize, Vec<&[S]>) = (window.len() - 1, Vec::new());
            let mut index: Vec<usize> = window.iter().map(|range| range.start).collect();
            let len: usize = window[last].len();
            for first in (0..slab[0].len()).step_by(len) {
                components.clear();
                components.extend(slab.iter().map(|values| &values[first..first + len]));
                visit(&Run { index: &index, components: &components })?;
                advance(&mut index[..last], window, |_| 1);
            }
            Ok(())
        })
    }

    /// `visit` gets the indices of each contiguous box in turn, and the values of each component there.
    pub fn for_each_slab(&self, mut visit: impl FnMut(&[Range<usize>], &[&[S]]) -> Outcome) -> Outcome {
        let shape: Vec<usize> = self.shape();
        if shape.contains(&0) {
            return Ok(());
        }
        // Whole trailing axes, then part of one, then single points.
        let (mut slab, mut room): (Vec<usize>, usize) = (shape.clone(), S::BUFFER / self.components.len());
        for side in slab.iter_mut().rev() {
            (*side, room) = (room.clamp(1, *side), room / *side);
        }
        let mut buffers: Vec<Vec<S>> = vec![vec![S::default(); slab.iter().product()]; self.components.len()];
        let mut corner: Vec<usize> = self.ranges.iter().map(|range| range.start).collect();
        let (begun, mut bar, mut done): (Instant, Option<ProgressBar>, u64) = (Instant::now(), None, 0);
        loop {
            let window: Vec<Range<usize>> = (0..shape.len())
                .map(|axis| corner[axis]..self.ranges[axis].end.min(corner[axis] + slab[axis]))
                .collect();
            let points: usize = window.iter().map(Range::len).product();
            self.components
                .iter()
                .zip(&mut buffers)
                .try_for_each(|(fill, buffer)| fill(&window, &mut buffer[..points]))?;
            visit(&window, &Vec::from_iter(buffers.iter().map(|buffer| &buffer[..points])))?;
            done += points as u64;
            if self.shows_progress && begun.elapsed() > QUIET_FOR {
                bar.get_or_insert_with(|| progress_bar(shape.iter().product(), done)).set_position(done);
            }
            if !advance(&mut corner, &self.ranges, |axis| slab[axis]) {
                return Ok(());
            }
        }
    }
}

/// It draws only if standard error is a terminal.
fn progress_bar(points: usize, done: u64) -> ProgressBar {
    let style = ProgressStyle::with_template("{wide_bar} {percent:>3}%, {eta} left")
        .unwrap_or_else(|_| ProgressStyle::default_bar());
    ProgressBar::new(points as u64)
        .with_style(style)
        .with_position(done)
        .with_finish(ProgressFinish::AndClear)
}

/// Moves `index` on like an odometer. Returns `false` when it wraps.
fn advance(index: &mut [usize], ranges: &[Range<usize>], step: impl Fn(usize) -> usize) -> bool {
    (0..index.len()).rev().any(|axis| {
        index[axis] += step(axis);
        let fits: bool = index[axis] < ranges[axis].end;
        index[axis] = if fits { index[axis] } else { ranges[axis].start };
        fits
    })
}
