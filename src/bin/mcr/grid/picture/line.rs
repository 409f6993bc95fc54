//! A line for each component, or one curve of two. It breaks where a value is not finite.

use plotters::style::RGBColor;
use plotters::style::text_anchor::HPos;

use super::canvas::Canvas;
use super::frame::{Frame, proportions};
use super::options::{Aspect, PictureOptions};
use super::samples::{Samples, Spread};
use super::scale::Scale;
use super::stroke::Stroke;
use crate::failure::Outcome;

/// A parametric curve of more points is drawn through this many.
pub const CURVE_POINTS: usize = 200_000;

const WIDTH: f64 = 2.0;

fn colour(place: usize) -> RGBColor {
    let (red, green, blue) = colorous::CATEGORY10[place % 10].as_tuple();
    RGBColor(red, green, blue)
}

fn with_margin(samples: &Samples, scale: Scale) -> Scale {
    scale.padded(if samples.cut.is_some() { 0.0 } else { 0.04 })
}

pub fn draw(canvas: &Canvas<'_>, samples: &Samples, options: &PictureOptions) -> Outcome {
    let (axis, is_vector): (&Spread, bool) = (&samples.axes[0], samples.components.len() > 1);
    let ends = samples.components.iter().flat_map(|component| component.range);
    let (across, upward): (Scale, Scale) =
        (axis.scale(), with_margin(samples, Scale { is_log: options.log, ..Scale::over(ends) }));
    let legend: f64 =
        samples.components.iter().map(|component| canvas.width_of(&component.name)).fold(0.0, f64::max)
            + 66.0;
    let ratio: Option<f64> = proportions([across, upward], options.aspect.or(Some(Aspect::Fill)));
    let frame: Frame =
        canvas.axes([(&axis.name, across), ("", upward)], if is_vector { legend } else { 40.0 }, ratio)?;
    for (place, component) in samples.components.iter().enumerate() {
        let mut stroke: Stroke = Stroke::new(canvas, WIDTH);
        let at = |index: usize, value: f64| frame.at(across.share(axis.points[index]), upward.share(value));
        // What lies between two values that were cut off is unknown, and may be a pole.
        let mut join = |ends: [(usize, f64); 2]| {
            if ends.iter().any(|&(_, value)| !samples.is_cut(value)) {
                stroke.add(at(ends[0].0, ends[0].1), at(ends[1].0, ends[1].1));
            }
        };
        for (index, extremes) in component.extremes.iter().enumerate() {
            join(extremes.map(|value| (index, value)));
            if index > 0 {
                join([index - 1, index].map(|index| (index, component.values[index])));
            }
        }
        if is_vector {
            let [left, row] = [frame.left + frame.width + 14.0, frame.top + 10.0 + 22.0 * place as f64];
            stroke.add([left, row], [left + 24.0, row]);
            canvas.text(&component.name, [left + 32.0, row], HPos::Left)?;
        }
        stroke.draw(canvas, colour(place), 1.0)?;
    }
    canvas.outline(frame)
}

pub fn draw_curve(canvas: &Canvas<'_>, samples: &Samples, options: &PictureOptions) -> Outcome {
    let ([x, y], scales) = (
        [0, 1].map(|side| &samples.components[side]),
        [0, 1].map(|side| with_margin(samples, samples.scale(side))),
    );
    let frame: Frame = canvas.axes(
        [(&x.name, scales[0]), (&y.name, scales[1])],
        40.0,
        proportions(scales, options.aspect),
    )?;
    let mut stroke: Stroke = Stroke::new(canvas, WIDTH);
    let at = |index: usize| frame.at(scales[0].share(x.values[index]), scales[1].share(y.values[index]));
    let is_inside = |index: usize| !samples.is_cut(x.values[index]) && !samples.is_cut(y.values[index]);
    for index in (0..x.values.len()).filter(|&index| is_inside(index) && is_inside(index.saturating_sub(1))) {
        stroke.add(at(index.saturating_sub(1)), at(index));
    }
    stroke.draw(canvas, colour(0), 1.0).and_then(|()| canvas.outline(frame))
}
