//! A grid, reduced to the size of a picture.

use mcr::formula::Task;

use super::scale::Scale;
use crate::failure::Outcome;
use crate::grid::cell::Cell;
use crate::grid::csv::value_names;
use crate::grid::points::Points;
use crate::grid::source::Source;

/// Evenly spread points of an axis, with both of its ends.
pub struct Spread {
    pub name: String,
    pub points: Vec<f64>,
}

pub struct Component {
    pub name: String,
    /// At the points that were picked, in row-major order.
    pub values: Vec<f64>,
    /// On a single axis, the least and the greatest finite value nearest each of those, so that no peak is lost.
    pub extremes: Vec<[f64; 2]>,
    /// The same over the whole grid.
    pub range: [f64; 2],
}

pub struct Samples {
    pub axes: Vec<Spread>,
    pub components: Vec<Component>,
    /// The range that values were moved into, if any.
    pub cut: Option<[f64; 2]>,
}

const NO_EXTREMES: [f64; 2] = [f64::INFINITY, f64::NEG_INFINITY];

fn widen([least, greatest]: &mut [f64; 2], value: f64) {
    if value.is_finite() {
        (*least, *greatest) = (least.min(value), greatest.max(value));
    }
}

impl Samples {
    /// With at `most` so many points of each axis. Finite values outside any `range` move to its ends.
    pub fn take<S: Cell>(
        task: &Task,
        source: &Source<S>,
        most: &[usize],
        range: Option<[f64; 2]>,
    ) -> Outcome<Self> {
        let pick = |(&len, &most): (&usize, &usize)| -> Vec<usize> {
            let count: usize = len.min(most);
            (0..count)
                .map(|cell| (cell as u128 * (len - 1) as u128 / (count - 1).max(1) as u128) as usize)
                .collect()
        };
        let (picked, names): (Vec<Vec<usize>>, Vec<String>) =
            (source.shape().iter().zip(most).map(pick).collect(), value_names(task));
        let (last, height) = (picked.len() - 1, |value: &S| value.height().unwrap_or(f64::NAN));
        let shown = |value: &S| match (height(value), range) {
            (value, Some([least, greatest])) if value.is_finite() => value.clamp(least, greatest),
            (value, _) => value,
        };
        let (mut values, mut ranges): (Vec<Vec<f64>>, Vec<[f64; 2]>) =
            (vec![Vec::new(); names.len()], vec![range.unwrap_or(NO_EXTREMES); names.len()]);
        let mut extremes: Vec<Vec<[f64; 2]>> =
            vec![vec![NO_EXTREMES; if last == 0 { picked[0].len() } else { 0 }]; names.len()];
        let cells_per_point: f64 = (picked[0].len() - 1) as f64 / (source.shape()[0] - 1).max(1) as f64;
        source.for_each_run(|run| {
            let (first, is_picked): (usize, bool) =
                (run.index[last], (0..last).all(|axis| picked[axis].binary_search(&run.index[axis]).is_ok()));
            for (component, row) in run.components.iter().enumerate() {
                let within = picked[last][picked[last].partition_point(|&index| index < first)..]
                    .iter()
                    .map_while(|index| row.get(index - first));
                values[component].extend(within.take_while(|_| is_picked).map(shown));
                for (index, value) in (first..).zip(row.iter().map(shown)) {
                    widen(&mut ranges[component], value);
                    if let Some(cell) =
                        extremes[component].get_mut((index as f64 * cells_per_point + 0.5) as usize)
                    {
                        widen(cell, value);
                    }
                }
            }
            Ok(())
        })?;
        let spread = |(axis, picked): (&dyn Points, &Vec<usize>)| Spread {
            name: axis.name().into(),
            points: picked.iter().map(|&index| axis.height(index).unwrap_or(f64::NAN)).collect(),
        };
        let parts = names.into_iter().zip(values).zip(extremes).zip(ranges);
        Ok(Self {
            cut: range,
            axes: source.axes.iter().map(Box::as_ref).zip(&picked).map(spread).collect(),
            components: parts
                .map(|(((name, values), extremes), range)| Component { name, values, extremes, range })
                .collect(),
        })
    }

    /// The value of `component` at a picked point of the first two axes, in `frame`.
    pub fn at(&self, component: usize, [i, j]: [usize; 2], frame: usize) -> f64 {
        let frames: usize = self.axes.get(2).map_or(1, |time| time.points.len());
        self.components[component].values[(i * self.axes[1].points.len() + j) * frames + frame]
    }
}

impl Spread {
    pub fn scale(&self) -> Scale {
        Scale::over(self.points.iter().copied())
    }
}
