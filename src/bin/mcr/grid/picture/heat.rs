//! A heat map, or the domain colouring of complex values, with its contour lines and its colour bar.

use std::f64::consts::PI;

use plotters::style::RGBColor;

use super::canvas::Canvas;
use super::colours::{self, UNDEFINED};
use super::contours::{self, Spot};
use super::frame::{Frame, proportions, rows_of};
use super::options::PictureOptions;
use super::samples::{Samples, Spread, View};
use super::scale::{Scale, Ticks};
use super::stroke::Stroke;
use crate::failure::Outcome;

/// The scale that gives each point a cell of the same width.
fn cells(axis: &Spread) -> Scale {
    axis.scale().padded(0.5 / (axis.points.len() - 1).max(1) as f64)
}

fn is_rising(axis: &Spread) -> bool {
    axis.points[0] <= axis.points[axis.points.len() - 1]
}

fn cell(axis: &Spread, share: f64) -> usize {
    let last: usize = axis.points.len() - 1;
    let rising: usize = ((share * axis.points.len() as f64) as usize).min(last);
    if is_rising(axis) { rising } else { last - rising }
}

fn share_of(axis: &Spread, index: f64) -> f64 {
    let share: f64 = (index + 0.5) / axis.points.len() as f64;
    if is_rising(axis) { share } else { 1.0 - share }
}

pub fn draw(canvas: &Canvas<'_>, samples: &Samples, frame: usize, options: &PictureOptions) -> Outcome {
    let ([x, y], values): ([&Spread; 2], Scale) = ([&samples.axes[0], &samples.axes[1]], samples.scale(0));
    let is_polar: bool = samples.view == View::Polar;
    let ticks = |most: usize| if is_polar { Ticks::of_phases() } else { values.ticks(most) };
    let room: f64 = canvas.bar_room(&ticks(8));
    let map: Frame = canvas.axes(
        [(&x.name, cells(x)), (&y.name, cells(y))],
        room,
        proportions([cells(x), cells(y)], options.aspect),
    )?;
    let colour = |share: f64| colours::of_share(values, share, options.colormap);
    canvas.paint(map, |right, up| {
        let value = |component: usize| samples.at(component, [cell(x, right), cell(y, up)], frame);
        match value(0) {
            // The logarithm of zero.
            f64::NEG_INFINITY if values.is_log => {
                if is_polar {
                    RGBColor(0, 0, 0)
                } else {
                    colour(0.0)
                }
            }
            size if !size.is_finite() => UNDEFINED,
            size if is_polar => colours::of_phase(value(1), brightness(size, values, options)),
            height => colour(values.share(height)),
        }
    })?;
    let ticks: Ticks = ticks(rows_of(map));
    let bar: Frame = match is_polar {
        true => canvas.bar(map, "phase", &ticks, |up| colours::of_phase(PI * (2.0 * up - 1.0), 1.0))?,
        false => canvas.bar(map, &ticks.offset_of(&samples.components[0].name), &ticks, colour)?,
    };
    let given = options.levels.iter().map(|&level| if values.is_log { level.log10() } else { level });
    for level in given.chain(options.contours.into_iter().flat_map(|count| values.levels(count as usize))) {
        let (mut stroke, share): (Stroke, f64) = (Stroke::new(canvas, 1.2), values.share(level));
        let place = |[i, j]: Spot| map.at(share_of(x, i), share_of(y, j));
        contours::trace(
            [x.points.len(), y.points.len()],
            |index| samples.at(0, index, frame),
            level,
            |from, to| stroke.add(place(from), place(to)),
        );
        if !is_polar && (0.0..=1.0).contains(&share) {
            stroke.add(bar.at(0.0, share), bar.at(1.0, share));
        }
        stroke.draw(
            canvas,
            if is_polar { RGBColor(255, 255, 255) } else { colours::contrasting(colour(share)) },
            0.8,
        )?;
    }
    canvas.outline(map)
}

/// That of a modulus of this `size`. It follows a scale that was asked for. Otherwise it rises through each doubling, which shows zeros and poles alike.
fn brightness(size: f64, scale: Scale, options: &PictureOptions) -> f64 {
    match size {
        _ if options.log || options.range.is_some() => scale.share(size),
        0.0 => 0.0,
        _ => 0.7 + 0.3 * size.log2().rem_euclid(1.0),
    }
}
