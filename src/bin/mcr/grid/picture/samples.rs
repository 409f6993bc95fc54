//! A grid, reduced to the size of a picture.

use mcr::Complex;
use mcr::formula::Task;

use super::options::PictureOptions;
use super::scale::Scale;
use crate::failure::{Outcome, warn};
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
    pub view: View,
    /// Whether the values are logarithms, but for a phase.
    is_log: bool,
}

/// The components that stand for one of the task's.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum View {
    Real,
    /// The real and the imaginary part.
    Parts,
    /// The modulus and the phase.
    Polar,
}

impl View {
    fn names(self, name: &str) -> Vec<String> {
        match self {
            Self::Real => vec![name.into()],
            Self::Parts => vec![format!("Re {name}"), format!("Im {name}")],
            Self::Polar => vec![format!("|{name}|"), format!("arg {name}")],
        }
    }

    fn part(self, value: Complex<f64>, part: usize) -> f64 {
        match (self, part) {
            (Self::Polar, 0) => value.norm(),
            (Self::Polar, _) => value.arg(),
            _ => [value.re, value.im][part],
        }
    }
}

const NO_EXTREMES: [f64; 2] = [f64::INFINITY, f64::NEG_INFINITY];

fn widen([least, greatest]: &mut [f64; 2], value: f64) {
    if value.is_finite() {
        (*least, *greatest) = (least.min(value), greatest.max(value));
    }
}

impl Samples {
    /// With at `most` so many points of each axis. Finite values outside any range move to its ends.
    pub fn take<S: Cell>(
        task: &Task,
        source: &Source<S>,
        most: &[usize],
        view: View,
        options: &PictureOptions,
    ) -> Outcome<Self> {
        let pick = |(&len, &most): (&usize, &usize)| -> Vec<usize> {
            let count: usize = len.min(most);
            (0..count)
                .map(|cell| (cell as u128 * (len - 1) as u128 / (count - 1).max(1) as u128) as usize)
                .collect()
        };
        let (picked, names): (Vec<Vec<usize>>, Vec<String>) = (
            source.shape().iter().zip(most).map(pick).collect(),
            value_names(task).iter().flat_map(|name| view.names(name)).collect(),
        );
        let (last, parts): (usize, usize) = (picked.len() - 1, view.names("").len());
        let on_scale = |value: f64| if options.log { value.log10() } else { value };
        let (range, has_negative): (Option<[f64; 2]>, std::cell::Cell<bool>) =
            (options.range.map(|ends| ends.map(on_scale)), false.into());
        let shown = |value: &S, part: usize| match (view.part(value.roughly(), part), range) {
            (phase, _) if (view, part) == (View::Polar, 1) => phase,
            (..0.0, _) if options.log => {
                has_negative.set(true);
                f64::NAN
            }
            (value, Some([least, greatest])) if value.is_finite() => on_scale(value).clamp(least, greatest),
            (value, _) => on_scale(value),
        };
        let (mut values, mut ranges): (Vec<Vec<f64>>, Vec<[f64; 2]>) =
            (vec![Vec::new(); names.len()], vec![range.unwrap_or(NO_EXTREMES); names.len()]);
        let mut extremes: Vec<Vec<[f64; 2]>> =
            vec![vec![NO_EXTREMES; if last == 0 { picked[0].len() } else { 0 }]; names.len()];
        let cells_per_point: f64 = (picked[0].len() - 1) as f64 / (source.shape()[0] - 1).max(1) as f64;
        source.for_each_run(|run| {
            let (first, is_picked): (usize, bool) =
                (run.index[last], (0..last).all(|axis| picked[axis].binary_search(&run.index[axis]).is_ok()));
            for component in 0..names.len() {
                let (row, shown) =
                    (run.components[component / parts], |value: &S| shown(value, component % parts));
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
        if has_negative.get() {
            warn("negative values are left out of a logarithmic scale");
        }
        if !values.iter().flatten().any(|value| value.is_finite()) {
            warn("no value that is drawn is finite");
        }
        let spread = |(axis, picked): (&dyn Points, &Vec<usize>)| Spread::of(axis, picked);
        let parts = names.into_iter().zip(values).zip(extremes).zip(ranges);
        Ok(Self {
            cut: range,
            view,
            is_log: options.log,
            axes: source.axes.iter().map(Box::as_ref).zip(&picked).map(spread).collect(),
            components: parts
                .map(|(((name, values), extremes), range)| Component { name, values, extremes, range })
                .collect(),
        })
    }

    pub fn scale(&self, component: usize) -> Scale {
        Scale { is_log: self.is_log, ..Scale::over(self.components[component].range) }
    }

    /// Whether `value` may have been moved into the range.
    pub fn is_cut(&self, value: f64) -> bool {
        self.cut.is_some_and(|cut| cut.contains(&value))
    }

    /// The value of `component` at a picked point of the first two axes, in `frame`.
    pub fn at(&self, component: usize, [i, j]: [usize; 2], frame: usize) -> f64 {
        let frames: usize = self.axes.get(2).map_or(1, |time| time.points.len());
        self.components[component].values[(i * self.axes[1].points.len() + j) * frames + frame]
    }
}

impl Spread {
    /// A complex axis is shown by the part that changes more.
    fn of(axis: &dyn Points, picked: &[usize]) -> Self {
        let points: Vec<Complex<f64>> = picked.iter().map(|&index| axis.roughly(index)).collect();
        let run: Complex<f64> = points[points.len() - 1] - points[0];
        let part: usize = usize::from(run.im.abs() > run.re.abs());
        let view: View = if points.iter().all(|point| point.im == 0.0) { View::Real } else { View::Parts };
        Self {
            name: view.names(axis.name()).swap_remove(part),
            points: points.into_iter().map(|point| view.part(point, part)).collect(),
        }
    }

    pub fn scale(&self) -> Scale {
        Scale::over(self.points.iter().copied())
    }
}
