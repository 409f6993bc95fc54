//! Pictures of a grid. Its values are streamed into as many cells as a picture can show.

mod canvas;
mod colours;
mod contours;
mod frame;
mod heat;
mod line;
mod options;
mod samples;
mod scale;
mod stroke;
mod surface;

use std::io::Write;

use canvas::Canvas;
use mcr::formula::{Task, TaskType};
pub use options::PictureOptions;
use samples::{Samples, View};

use super::cell::Cell;
use super::source::Source;
use crate::arguments::Format;
use crate::failure::{Failure, Outcome};

const STILL: [u32; 2] = [900, 700];
const MOVING: [u32; 2] = [640, 500];

/// An animation of more frames shows this many, evenly spread.
const MOST_FRAMES: usize = 150;

/// Hundredths of a second.
const FRAME_DELAY: u16 = 6;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Lines,
    Curve,
    Heat,
    Phases,
    Surface,
}

/// The picture that suits a grid of `shape`, or why none does.
fn kind(
    shape: &[usize],
    (components, is_complex): (usize, bool),
    format: Format,
    options: &PictureOptions,
) -> Result<Kind, &'static str> {
    let kind: Kind = match shape.len() {
        1 if options.parametric => Kind::Curve,
        1 => Kind::Lines,
        _ if is_complex => Kind::Phases,
        _ if options.surface || components == 3 => Kind::Surface,
        _ => Kind::Heat,
    };
    let is_map: bool = matches!(kind, Kind::Heat | Kind::Phases);
    Err(match (format, shape.len()) {
        _ if shape.contains(&0) => "the grid is empty, so there is nothing to draw",
        (_, 4..) => "a picture has at most three axes; write this grid as csv or npy",
        (Format::Png, 3) => "three axes make an animation: write a gif",
        (Format::Gif, 1 | 2) => "an animation needs three axes, and the last is time; write a png",
        (_, 1) if options.surface => "a surface needs two axes",
        (_, 2..) if options.parametric => {
            "a parametric curve has one axis; three components over two axes are a surface by themselves"
        }
        _ if kind == Kind::Curve && components != 2 - usize::from(is_complex) => {
            "a parametric curve has two components, or one complex value"
        }
        _ if is_complex && (options.surface || options.colormap.is_some() || options.log && !is_map) => {
            "--surface, --colormap and a line with --log need real values: take `abs`, `re` or `im` of the formula, and add `into f64`"
        }
        (_, 2..) if components != 1 && (is_complex || components != 3) => {
            "over two axes, draw one value, or three real ones as a parametric surface"
        }
        _ if kind == Kind::Surface && shape[..2].contains(&1) => "a surface needs two points on each axis",
        _ if options.has_contours() && !is_map => "contour lines need one value over two axes",
        (_, 1) if options.colormap.is_some() => "a colour map needs two axes",
        _ if options.log && components == 3 && kind == Kind::Surface => {
            "a parametric surface has no logarithmic scale"
        }
        _ if options.log
            && options.levels.iter().chain(options.range.iter().flatten()).any(|&value| value <= 0.0) =>
        {
            "on a logarithmic scale, a range or a level must be above zero"
        }
        _ => return Ok(kind),
    })
}

pub fn write<S: Cell>(
    task: &Task,
    source: &Source<S>,
    format: Format,
    options: &PictureOptions,
    out: &mut dyn Write,
) -> Outcome {
    let (rank, is_complex): (usize, bool) =
        (source.axes.len(), matches!(task.output_type(), TaskType::Complex | TaskType::ComplexF32));
    let kind: Kind = kind(&source.shape(), (task.vector_len().unwrap_or(1), is_complex), format, options)
        .map_err(Failure::input)?;
    let size: [u32; 2] = options.size.unwrap_or(if format == Format::Png { STILL } else { MOVING });
    let pixels: usize = size[0].max(size[1]) as usize;
    let side: usize = match (kind, rank) {
        (Kind::Lines, _) => 2 * size[0] as usize,
        (Kind::Curve, _) => line::CURVE_POINTS,
        (Kind::Surface, 2) => (pixels / 2).min(1000),
        (Kind::Surface, _) => 160,
        (_, 2) => pixels.min(4000),
        _ => (pixels / 2).min(600),
    };
    let view: View = match kind {
        Kind::Phases => View::Polar,
        _ if is_complex => View::Parts,
        _ => View::Real,
    };
    let samples: Samples = Samples::take(task, source, &[side, side, MOST_FRAMES][..rank], view, options)?;
    let head: String =
        options.title.clone().unwrap_or_else(|| format!("{}({})", task.name(), task.axes().join(", ")));
    let draw = |frame: usize| {
        let time = samples.axes.get(2).filter(|_| !head.is_empty());
        let title: String = time.map_or(head.clone(), |time| {
            format!("{head} at {} = {}", time.name, time.scale().brief(time.points[frame]))
        });
        Canvas::draw(size, &title, |canvas| match kind {
            Kind::Lines => line::draw(canvas, &samples, options),
            Kind::Curve => line::draw_curve(canvas, &samples, options),
            Kind::Heat | Kind::Phases => heat::draw(canvas, &samples, frame, options),
            Kind::Surface => surface::draw(canvas, &samples, frame, options),
        })
    };
    // Encoded in memory, so that a closed pipe is seen as one.
    let mut bytes: Vec<u8> = Vec::new();
    if format == Format::Png {
        let mut encoder = png::Encoder::new(&mut bytes, size[0], size[1]);
        encoder.set_color(png::ColorType::Rgb);
        let pixels: Vec<u8> = draw(0)?;
        encoder
            .write_header()
            .and_then(|mut writer| writer.write_image_data(&pixels).and_then(|()| writer.finish()))
            .map_err(Failure::work)?;
    } else {
        let [width, height]: [u16; 2] = size.map(|side| side as u16);
        let mut encoder = gif::Encoder::new(&mut bytes, width, height, &[]).map_err(Failure::work)?;
        encoder.set_repeat(gif::Repeat::Infinite).map_err(Failure::work)?;
        for frame in 0..samples.axes[2].points.len() {
            let frame = gif::Frame {
                delay: FRAME_DELAY,
                ..gif::Frame::from_rgb_speed(width, height, &draw(frame)?, 10)
            };
            encoder.write_frame(&frame).map_err(Failure::work)?;
        }
    }
    Ok(out.write_all(&bytes)?)
}
