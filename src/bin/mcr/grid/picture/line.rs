//! A line for each component. It breaks where a value is not finite.

use std::collections::HashMap;

use plotters::style::RGBColor;
use plotters::style::text_anchor::HPos;

use super::canvas::{Canvas, Frame, Pixel};
use super::samples::{Samples, Spread};
use super::scale::Scale;
use crate::failure::Outcome;

/// About two for each column of pixels.
pub const COLUMNS: usize = 1_700;

/// Half the width of a line, in pixels.
const RADIUS: f64 = 1.0;

pub fn draw(canvas: &Canvas<'_>, samples: &Samples) -> Outcome {
    let (axis, is_vector): (&Spread, bool) = (&samples.axes[0], samples.components.len() > 1);
    let ends = samples.components.iter().flat_map(|component| component.range);
    let (across, upward): (Scale, Scale) =
        (axis.scale(), Scale::over(ends).padded(if samples.cut.is_some() { 0.0 } else { 0.04 }));
    let frame: Frame =
        canvas.axes([(&axis.name, across), ("", upward)], if is_vector { 130.0 } else { 40.0 })?;
    for (place, component) in samples.components.iter().enumerate() {
        let mut stroke: Stroke = Stroke::default();
        let at = |index: usize, value: f64| frame.at(across.share(axis.points[index]), upward.share(value));
        // What lies between two values that were cut off is unknown, and may be a pole.
        let mut join = |ends: [(usize, f64); 2]| {
            if samples.cut.is_none_or(|cut| ends.iter().any(|(_, value)| !cut.contains(value))) {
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
        let (red, green, blue) = colorous::CATEGORY10[place % 10].as_tuple();
        stroke.0.into_iter().try_for_each(|(pixel, cover)| {
            canvas.pixel(pixel.map(f64::from), RGBColor(red, green, blue), cover)
        })?;
    }
    canvas.outline(frame)
}

/// How much of each pixel a line covers.
#[derive(Default)]
struct Stroke(HashMap<[i32; 2], f64>);

impl Stroke {
    fn add(&mut self, from: Pixel, to: Pixel) {
        let length: f64 = (to[0] - from[0]).hypot(to[1] - from[1]);
        if !length.is_finite() {
            return;
        }
        let dots: u32 = (2.0 * length) as u32 + 1;
        for share in (0..=dots).map(|dot| f64::from(dot) / f64::from(dots)) {
            let centre: Pixel = [0, 1].map(|side| from[side] + share * (to[side] - from[side]));
            for near in 0..9 {
                let pixel: [i32; 2] =
                    [centre[0].round() as i32 + near % 3 - 1, centre[1].round() as i32 + near / 3 - 1];
                let distance: f64 = (f64::from(pixel[0]) - centre[0]).hypot(f64::from(pixel[1]) - centre[1]);
                let cover: &mut f64 = self.0.entry(pixel).or_default();
                *cover = cover.max((RADIUS + 0.5 - distance).min(1.0));
            }
        }
    }
}
