//! Pictures of a grid. Its values are streamed into as many cells as a picture can show.

mod canvas;
mod heat;
mod line;
mod samples;
mod scale;
mod surface;

use std::io::Write;

use canvas::Canvas;
use mcr::formula::Task;
use samples::Samples;

use super::cell::Cell;
use super::source::Source;
use crate::arguments::{Format, GridOptions};
use crate::failure::{Failure, Outcome};

const STILL: (u32, u32) = (900, 700);
const MOVING: (u32, u32) = (640, 500);

/// An animation of more frames shows this many, evenly spread.
const MOST_FRAMES: usize = 150;

/// Hundredths of a second.
const FRAME_DELAY: u16 = 6;

pub fn write<S: Cell>(
    task: &Task,
    source: &Source<S>,
    format: Format,
    &GridOptions { surface: wants_surface, range, .. }: &GridOptions,
    out: &mut dyn Write,
) -> Outcome {
    let (rank, components): (usize, usize) = (source.axes.len(), task.vector_len().unwrap_or(1));
    let is_surface: bool = rank > 1 && (wants_surface || components == 3);
    let fault: Option<&str> = match (format, rank) {
        _ if S::default().height().is_none() => {
            Some("a picture shows real numbers; write a complex grid as csv or npy")
        }
        _ if source.shape().contains(&0) => Some("the grid is empty, so there is nothing to draw"),
        (_, 4..) => Some("a picture has at most three axes; write this grid as csv or npy"),
        (Format::Png, 3) => Some("three axes make an animation: write a gif"),
        (Format::Gif, 1 | 2) => Some("an animation needs three axes, and the last is time; write a png"),
        (_, 1) if wants_surface => Some("a surface needs two axes"),
        (_, 2..) if components != 1 && components != 3 => {
            Some("over two axes, draw one value, or three as a parametric surface")
        }
        _ if is_surface && source.shape()[..2].contains(&1) => {
            Some("a surface needs two points on each axis")
        }
        _ => None,
    };
    if let Some(fault) = fault {
        return Err(Failure::input(fault));
    }
    let side: usize = match (rank, is_surface) {
        (1, _) => line::COLUMNS,
        (2, true) => 400,
        (2, false) => 800,
        (_, true) => 160,
        (_, false) => 320,
    };
    let samples: Samples = Samples::take(task, source, &[side, side, MOST_FRAMES][..rank], range)?;
    if !samples.components.iter().flat_map(|component| &component.values).any(|value| value.is_finite()) {
        crate::failure::warn("no value that is drawn is finite");
    }
    let head: String = format!("{}({})", task.name(), task.axes().join(", "));
    let draw = |size: (u32, u32), frame: usize| {
        let title: String = samples.axes.get(2).map_or(head.clone(), |time| {
            format!("{head} at {} = {}", time.name, scale::brief(time.points[frame]))
        });
        Canvas::draw(size, &title, |canvas| match rank {
            1 => line::draw(canvas, &samples),
            _ if is_surface => surface::draw(canvas, &samples, frame),
            _ => heat::draw(canvas, &samples, frame),
        })
    };
    // Encoded in memory, so that a closed pipe is seen as one.
    let mut bytes: Vec<u8> = Vec::new();
    if format == Format::Png {
        let mut encoder = png::Encoder::new(&mut bytes, STILL.0, STILL.1);
        encoder.set_color(png::ColorType::Rgb);
        let pixels: Vec<u8> = draw(STILL, 0)?;
        encoder
            .write_header()
            .and_then(|mut writer| writer.write_image_data(&pixels).and_then(|()| writer.finish()))
            .map_err(Failure::work)?;
    } else {
        let (width, height): (u16, u16) = (MOVING.0 as u16, MOVING.1 as u16);
        let mut encoder = gif::Encoder::new(&mut bytes, width, height, &[]).map_err(Failure::work)?;
        encoder.set_repeat(gif::Repeat::Infinite).map_err(Failure::work)?;
        for frame in 0..samples.axes[2].points.len() {
            let frame = gif::Frame {
                delay: FRAME_DELAY,
                ..gif::Frame::from_rgb_speed(width, height, &draw(MOVING, frame)?, 10)
            };
            encoder.write_frame(&frame).map_err(Failure::work)?;
        }
    }
    Ok(out.write_all(&bytes)?)
}
