//! Smooth lines.

use std::collections::HashMap;

use plotters::style::RGBColor;

use super::canvas::{Canvas, Place};
use crate::failure::Outcome;

/// How much of each pixel a line covers.
pub struct Stroke {
    zoom: f64,
    /// Half of its width, in pixels.
    radius: f64,
    covers: HashMap<[i32; 2], f64>,
}

impl Stroke {
    /// One that is `width` dots wide.
    pub fn new(canvas: &Canvas<'_>, width: f64) -> Self {
        Self { zoom: canvas.zoom, radius: 0.5 * width * canvas.zoom, covers: HashMap::new() }
    }

    pub fn add(&mut self, from: Place, to: Place) {
        let [from, to] = [from, to].map(|place| place.map(|dots| dots * self.zoom));
        let length: f64 = (to[0] - from[0]).hypot(to[1] - from[1]);
        if !length.is_finite() {
            return;
        }
        let (steps, reach): (u32, i32) = ((2.0 * length) as u32 + 1, self.radius.ceil() as i32);
        for share in (0..=steps).map(|step| f64::from(step) / f64::from(steps)) {
            let centre: Place = [0, 1].map(|side| from[side] + share * (to[side] - from[side]));
            for offset in (-reach..=reach).flat_map(|right| (-reach..=reach).map(move |down| [right, down])) {
                let pixel: [i32; 2] = [0, 1].map(|side| centre[side].round() as i32 + offset[side]);
                let [right, down] = [0, 1].map(|side| f64::from(pixel[side]) - centre[side]);
                let cover: f64 = (self.radius + 0.5 - (right * right + down * down).sqrt()).min(1.0);
                if cover > 0.0 {
                    self.covers.entry(pixel).and_modify(|most| *most = most.max(cover)).or_insert(cover);
                }
            }
        }
    }

    pub fn draw(self, canvas: &Canvas<'_>, colour: RGBColor, opacity: f64) -> Outcome {
        self.covers.into_iter().try_for_each(|(pixel, cover)| canvas.pixel(pixel, colour, opacity * cover))
    }
}
