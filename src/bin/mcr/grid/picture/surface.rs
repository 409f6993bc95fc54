//! A shaded surface in a box, by parallel projection and a depth buffer.

use plotters::style::RGBColor;
use plotters::style::text_anchor::HPos;

use super::canvas::{Canvas, INK, Place, RULE};
use super::colours;
use super::options::{Aspect, ColourMap, PictureOptions};
use super::samples::Samples;
use super::scale::{Scale, Ticks};
use crate::failure::Outcome;

/// The eye's turn about the upward axis, and its height above the floor, in radians.
const TURN: f64 = 0.62;
const TILT: f64 = 0.52;

/// From the upper left, in the eye's coordinates.
const LIGHT: Vector = [-0.36, 0.66, 0.66];

/// Samples along each side of a pixel.
const FINE: usize = 2;

type Vector = [f64; 3];

struct View {
    /// The sides of the box.
    sides: Vector,
    centre: Place,
    zoom: f64,
}

impl View {
    /// The point at these shares of the box: rightwards, upwards and towards the eye.
    fn turned(&self, shares: Vector) -> Vector {
        let [x, y, z] = [0, 1, 2].map(|side| (shares[side] - 0.5) * self.sides[side]);
        let away: f64 = y * TURN.cos() - x * TURN.sin();
        [
            x * TURN.cos() + y * TURN.sin(),
            z * TILT.cos() + away * TILT.sin(),
            z * TILT.sin() - away * TILT.cos(),
        ]
    }

    fn pixel(&self, [right, up, _]: Vector) -> Place {
        [self.centre[0] + self.zoom * right, self.centre[1] - self.zoom * up]
    }

    fn at(&self, shares: Vector) -> Place {
        self.pixel(self.turned(shares))
    }
}

pub fn draw(canvas: &Canvas<'_>, samples: &Samples, frame: usize, options: &PictureOptions) -> Outcome {
    let is_parametric: bool = samples.components.len() == 3;
    let axes: [(&str, Scale); 3] = [0, 1, 2].map(|side| {
        let place: usize = if is_parametric { side } else { 2 - side };
        match samples.components.get(place) {
            Some(component) => (component.name.as_str(), samples.scale(place)),
            None => (samples.axes[side].name.as_str(), samples.axes[side].scale()),
        }
    });
    // A shape keeps its proportions, unless one side would be too thin to label.
    let longest: f64 = axes.iter().map(|(_, scale)| scale.half_width()).fold(0.0, f64::max);
    let sides: Vector = match options.aspect {
        Some(Aspect::Equal) => axes.map(|(_, scale)| scale.half_width() / longest),
        None if is_parametric => axes.map(|(_, scale)| (scale.half_width() / longest).max(0.25)),
        _ => [1.0, 1.0, 0.6],
    };
    let [width, height] = canvas.size();
    let mut view: View = View { sides, centre: [0.5 * width + 10.0, 0.5 * height + 4.0], zoom: 1.0 };
    view.zoom = ((0.5 * width - 100.0) / view.turned([1.0, 1.0, 1.0])[0])
        .min((0.5 * height - 56.0) / view.turned([0.0, 1.0, 1.0])[1]);
    draw_box(canvas, &view, axes)?;

    let [rows, columns] = [0, 1].map(|axis| samples.axes[axis].points.len());
    let shares = |index: [usize; 2]| -> Vector {
        [0, 1, 2].map(|side| {
            axes[side].1.share(match (is_parametric, side) {
                (true, _) => samples.at(side, index, frame),
                (false, 2) => samples.at(0, index, frame),
                (false, _) => samples.axes[side].points[index[side]],
            })
        })
    };
    let mut raster: Raster = Raster::new(canvas.size().map(|side| (side * canvas.zoom).round()));
    for (i, j) in (1..rows).flat_map(|i| (1..columns).map(move |j| (i, j))) {
        let corners: [Vector; 4] = [[i - 1, j - 1], [i, j - 1], [i, j], [i - 1, j]].map(shares);
        let turned: [Vector; 4] = corners.map(|corner| view.turned(corner));
        if turned.as_flattened().iter().all(|coordinate| coordinate.is_finite()) {
            let height: f64 = corners.iter().map(|corner| 0.25 * corner[2]).sum();
            // The darkest colours would show no shading.
            let share: f64 =
                if options.colormap == Some(ColourMap::RedBlue) { height } else { 0.15 + 0.85 * height };
            let colour: Vector = shaded(
                turned,
                colours::of_share(axes[2].1, share, options.colormap.or(Some(ColourMap::Viridis))),
            );
            for triangle in [[0, 1, 2], [0, 2, 3]] {
                raster.fill(
                    triangle.map(|corner| {
                        (view.pixel(turned[corner]).map(|dots| dots * canvas.zoom), turned[corner][2])
                    }),
                    colour,
                );
            }
        }
    }
    raster.copy_to(canvas)
}

/// The look of a quadrilateral of this colour, lit alike on both faces.
fn shaded([a, b, c, d]: [Vector; 4], RGBColor(red, green, blue): RGBColor) -> Vector {
    let [u, v] = [(a, c), (b, d)].map(|(from, to)| [0, 1, 2].map(|side| to[side] - from[side]));
    let normal: Vector =
        [0, 1, 2].map(|side| u[(side + 1) % 3] * v[(side + 2) % 3] - u[(side + 2) % 3] * v[(side + 1) % 3]);
    let dot = |other: Vector| (0..3).map(|side| normal[side] * other[side]).sum::<f64>();
    let facing: f64 = (dot(LIGHT) * normal[2].signum() / dot(normal).sqrt()).max(0.0);
    [red, green, blue].map(|channel| f64::from(channel) * (0.4 + 0.62 * facing) + 45.0 * facing.powi(24))
}

/// The floor and the two far walls, with ticks on three of their edges.
fn draw_box(canvas: &Canvas<'_>, view: &View, axes: [(&str, Scale); 3]) -> Outcome {
    // For each side: a rule's path at share 0, from its tick, and where the tick's text lies from there.
    let rules: [([Vector; 3], Place, HPos); 3] = [
        ([[0.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 1.0, 1.0]], [-10.0, 14.0], HPos::Right),
        ([[1.0, 0.0, 0.0], [0.0, 0.0, 0.0], [0.0, 0.0, 1.0]], [12.0, 12.0], HPos::Left),
        ([[0.0, 0.0, 0.0], [0.0, 1.0, 0.0], [1.0, 1.0, 0.0]], [-10.0, -2.0], HPos::Right),
    ];
    for (side, (path, [right, down], anchor)) in rules.into_iter().enumerate() {
        let at = |share: f64| {
            path.map(|corner| {
                view.at(std::array::from_fn(|other| if other == side { share } else { corner[other] }))
            })
        };
        let ticks: Ticks = axes[side].1.ticks(if view.sides[side] * view.zoom < 200.0 { 3 } else { 6 });
        for share in ticks.marks.iter().map(|(share, _)| *share).chain([0.0, 1.0]) {
            at(share).windows(2).try_for_each(|leg| canvas.line(leg[0], leg[1], RULE))?;
        }
        ticks.marks.iter().try_for_each(|(share, text)| {
            canvas.text(text, [at(*share)[0][0] + right, at(*share)[0][1] + down], anchor)
        })?;
        canvas.line(at(0.0)[0], at(1.0)[0], INK)?;
        let ([x, y], [aside, below]) =
            if side == 2 { (at(1.0)[0], [0.0, -26.0]) } else { (at(0.5)[0], [4.0 * right, 3.5 * down]) };
        canvas.text(&ticks.label(axes[side].0), [x + aside, y + below], anchor)?;
    }
    Ok(())
}

/// The nearest colour at each sample, with its nearness.
struct Raster {
    width: usize,
    samples: Vec<(f32, [u8; 3])>,
}

impl Raster {
    fn new([width, height]: Place) -> Self {
        Self {
            width: FINE * width as usize,
            samples: vec![(f32::NEG_INFINITY, [0; 3]); FINE * FINE * (width * height) as usize],
        }
    }

    fn fill(&mut self, corners: [(Place, f64); 3], colour: Vector) {
        let [a, b, c] =
            corners.map(|(pixel, _)| pixel.map(|coordinate| (coordinate + 0.5) * FINE as f64 - 0.5));
        let area =
            |p: Place, q: Place, r: Place| (q[0] - p[0]) * (r[1] - p[1]) - (q[1] - p[1]) * (r[0] - p[0]);
        let span = |side: usize, len: usize| {
            a[side].min(b[side]).min(c[side]).ceil() as usize
                ..len.min(a[side].max(b[side]).max(c[side]) as usize + 1)
        };
        for row in span(1, self.samples.len() / self.width) {
            for column in span(0, self.width) {
                let point: Place = [column as f64, row as f64];
                let weights: Vector = [area(point, b, c), area(a, point, c), area(a, b, point)]
                    .map(|part| part / area(a, b, c));
                let nearness: f64 = (0..3).map(|corner| weights[corner] * corners[corner].1).sum();
                let sample: &mut (f32, [u8; 3]) = &mut self.samples[row * self.width + column];
                if weights.iter().all(|&weight| weight >= -1e-9) && nearness as f32 > sample.0 {
                    *sample = (nearness as f32, colour.map(|channel| channel as u8));
                }
            }
        }
    }

    fn copy_to(&self, canvas: &Canvas<'_>) -> Outcome {
        for (row, band) in self.samples.chunks(FINE * self.width).enumerate() {
            for column in 0..self.width / FINE {
                let hits = || {
                    (0..FINE * FINE)
                        .map(|at| band[at / FINE * self.width + FINE * column + at % FINE])
                        .filter(|sample| sample.0.is_finite())
                };
                let count: f64 = hits().count() as f64;
                if count > 0.0 {
                    let [red, green, blue] = [0, 1, 2].map(|channel| {
                        (hits().map(|sample| f64::from(sample.1[channel])).sum::<f64>() / count) as u8
                    });
                    canvas.pixel(
                        [column as i32, row as i32],
                        RGBColor(red, green, blue),
                        count / (FINE * FINE) as f64,
                    )?;
                }
            }
        }
        Ok(())
    }
}
