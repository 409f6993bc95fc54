//! Text, lines and framed plots, in pixels.

use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::register_font;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::scale::Scale;
use crate::failure::{Failure, Outcome};

pub const INK: RGBColor = RGBColor(40, 40, 40);
pub const RULE: RGBColor = RGBColor(222, 222, 222);

/// The size of a tick's text, and about the width of one of its characters.
const TEXT: u32 = 17;
const CHARACTER: f64 = 9.5;

/// From the left and from the top.
pub type Pixel = [f64; 2];

pub struct Canvas<'a>(DrawingArea<BitMapBackend<'a>, Shift>);

/// A rectangle to plot in.
#[derive(Clone, Copy)]
pub struct Frame {
    pub left: f64,
    pub top: f64,
    pub width: f64,
    pub height: f64,
}

impl Frame {
    /// The pixel at these shares, rightwards and upwards.
    pub fn at(self, right: f64, up: f64) -> Pixel {
        [self.left + right * self.width, self.top + (1.0 - up) * self.height]
    }
}

fn whole([x, y]: Pixel) -> (i32, i32) {
    (x.round() as i32, y.round() as i32)
}

/// The room that the texts of `ticks` take.
pub fn widest(ticks: &[(f64, String)]) -> f64 {
    CHARACTER * ticks.iter().map(|(_, text)| text.chars().count()).max().unwrap_or(0) as f64
}

impl Canvas<'_> {
    /// The red, green and blue of each pixel of what `content` draws under `title`.
    pub fn draw(
        size: (u32, u32),
        title: &str,
        content: impl FnOnce(&Canvas<'_>) -> Outcome,
    ) -> Outcome<Vec<u8>> {
        register_font("sans-serif", FontStyle::Normal, dejavu::sans::regular())
            .map_err(|_| Failure::work("the font is not valid"))?;
        let mut pixels: Vec<u8> = vec![255; (3 * size.0 * size.1) as usize];
        {
            let canvas: Canvas<'_> =
                Canvas(BitMapBackend::with_buffer(&mut pixels, size).into_drawing_area());
            content(&canvas)?;
            canvas.sized_text(title, [0.5 * f64::from(size.0), 24.0], HPos::Center, TEXT + 6)?;
        }
        Ok(pixels)
    }

    pub fn size(&self) -> Pixel {
        <[u32; 2]>::from(self.0.dim_in_pixel()).map(f64::from)
    }

    pub fn text(&self, text: &str, at: Pixel, side: HPos) -> Outcome {
        self.sized_text(text, at, side, TEXT)
    }

    fn sized_text(&self, text: &str, at: Pixel, side: HPos, size: u32) -> Outcome {
        let style = ("sans-serif", size).into_font().color(&INK).pos(Pos::new(side, VPos::Center));
        self.0.draw_text(&String::from_iter(text.chars().take(80)), &style, whole(at)).map_err(Failure::work)
    }

    pub fn line(&self, from: Pixel, to: Pixel, colour: RGBColor) -> Outcome {
        self.0.draw(&PathElement::new([whole(from), whole(to)], colour)).map_err(Failure::work)
    }

    /// Lays `colour` over one pixel, with this opacity.
    pub fn pixel(&self, at: Pixel, colour: RGBColor, opacity: f64) -> Outcome {
        self.0.draw_pixel(whole(at), &colour.mix(opacity)).map_err(Failure::work)
    }

    /// Colours each pixel of `frame` by its shares.
    pub fn paint(&self, frame: Frame, colour: impl Fn(f64, f64) -> RGBColor) -> Outcome {
        for (column, row) in (0..=frame.width as u32)
            .flat_map(|column| (0..=frame.height as u32).map(move |row| (column, row)))
        {
            let (right, up): (f64, f64) = (f64::from(column) / frame.width, f64::from(row) / frame.height);
            self.pixel(frame.at(right, up), colour(right, up), 1.0)?;
        }
        Ok(())
    }

    pub fn outline(&self, frame: Frame) -> Outcome {
        let corners: [Pixel; 5] = [(0.0, 0.0), (1.0, 0.0), (1.0, 1.0), (0.0, 1.0), (0.0, 0.0)]
            .map(|(right, up)| frame.at(right, up));
        corners.windows(2).try_for_each(|side| self.line(side[0], side[1], INK))
    }

    /// Draws two named axes with their rules, leaving `spare` pixels on the right, and returns the room between them.
    pub fn axes(&self, [(across, x), (upward, y)]: [(&str, Scale); 2], spare: f64) -> Outcome<Frame> {
        let (y_ticks, [width, height]) = (y.ticks(8), self.size());
        let left: f64 = (widest(&y_ticks) + 26.0).round();
        let frame: Frame =
            Frame { left, top: 62.0, width: (width - left - spare).round(), height: height - 126.0 };
        for (share, text) in x.ticks((frame.width / (widest(&x.ticks(8)) + 30.0)).clamp(2.0, 9.0) as usize) {
            let [column, bottom] = frame.at(share, 0.0);
            self.line([column, frame.top], [column, bottom], RULE)?;
            self.line([column, bottom], [column, bottom + 5.0], INK)?;
            self.text(&text, [column, bottom + 18.0], HPos::Center)?;
        }
        for (share, text) in y_ticks {
            let [_, row] = frame.at(0.0, share);
            self.line([left, row], [left + frame.width, row], RULE)?;
            self.line([left - 5.0, row], [left, row], INK)?;
            self.text(&text, [left - 9.0, row], HPos::Right)?;
        }
        self.text(across, [left + 0.5 * frame.width, height - 20.0], HPos::Center)?;
        self.text(upward, [left - 8.0, frame.top - 20.0], HPos::Left).map(|()| frame)
    }
}
