//! A heat map with its colour bar. What is not finite is grey.

use plotters::style::RGBColor;
use plotters::style::text_anchor::HPos;

use super::canvas::{Canvas, Frame, INK, widest};
use super::samples::{Samples, Spread};
use super::scale::Scale;
use crate::failure::Outcome;

const UNDEFINED: RGBColor = RGBColor(170, 170, 170);

/// The scale that gives each point a cell of the same width.
fn cells(axis: &Spread) -> Scale {
    axis.scale().padded(0.5 / (axis.points.len() - 1).max(1) as f64)
}

fn cell(axis: &Spread, share: f64) -> usize {
    let last: usize = axis.points.len() - 1;
    let rising: usize = ((share * axis.points.len() as f64) as usize).min(last);
    if axis.points[0] <= axis.points[last] { rising } else { last - rising }
}

pub fn draw(canvas: &Canvas<'_>, samples: &Samples, frame: usize) -> Outcome {
    let ([x, y], values): ([&Spread; 2], Scale) =
        ([&samples.axes[0], &samples.axes[1]], Scale::over(samples.components[0].range));
    let ticks: Vec<(f64, String)> = values.ticks(8);
    let map: Frame = canvas.axes([(&x.name, cells(x)), (&y.name, cells(y))], widest(&ticks) + 76.0)?;
    canvas.paint(map, |right, up| match samples.at(0, [cell(x, right), cell(y, up)], frame) {
        value if value.is_finite() => values.colour(values.share(value)),
        _ => UNDEFINED,
    })?;
    let bar: Frame = Frame { left: map.left + map.width + 28.0, width: 22.0, ..map };
    canvas.paint(bar, |_, up| values.colour(up))?;
    for (share, text) in ticks {
        let [right, row] = bar.at(1.0, share);
        canvas.line([right, row], [right + 5.0, row], INK)?;
        canvas.text(&text, [right + 9.0, row], HPos::Left)?;
    }
    canvas.outline(map).and_then(|()| canvas.outline(bar))
}
