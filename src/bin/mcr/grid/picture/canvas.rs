//! Text, lines and colours. Places are in dots, each of which is a pixel of a picture of the usual size, and more of a larger one.

use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::register_font;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::STILL;
use super::frame::Frame;
use crate::failure::{Failure, Outcome};

pub const INK: RGBColor = RGBColor(40, 40, 40);
pub const RULE: RGBColor = RGBColor(222, 222, 222);

/// The size of a tick's text.
const TEXT: f64 = 17.0;

/// From the left and from the top.
pub type Place = [f64; 2];

pub struct Canvas<'a> {
    area: DrawingArea<BitMapBackend<'a>, Shift>,
    /// The pixels in a dot.
    pub zoom: f64,
    pub has_title: bool,
}

impl Canvas<'_> {
    /// The red, green and blue of each pixel of what `content` draws under `title`.
    pub fn draw(
        [width, height]: [u32; 2],
        title: &str,
        content: impl FnOnce(&Canvas<'_>) -> Outcome,
    ) -> Outcome<Vec<u8>> {
        register_font("sans-serif", FontStyle::Normal, dejavu::sans::regular())
            .map_err(|_| Failure::work("the font is not valid"))?;
        let mut pixels: Vec<u8> = vec![255; (3 * width * height) as usize];
        {
            let zoom: f64 = (f64::from(width) / f64::from(STILL[0]))
                .min(f64::from(height) / f64::from(STILL[1]))
                .max(1.0);
            let area = BitMapBackend::with_buffer(&mut pixels, (width, height)).into_drawing_area();
            let canvas: Canvas<'_> = Canvas { area, zoom, has_title: !title.is_empty() };
            content(&canvas)?;
            // A long title is set smaller.
            let (room, size): (f64, f64) = (canvas.size()[0] - 20.0, TEXT + 6.0);
            let size: f64 = size * (room / canvas.width_at(title, size)).clamp(0.4, 1.0);
            canvas.sized_text(title, [0.5 * canvas.size()[0], 24.0], HPos::Center, size)?;
        }
        Ok(pixels)
    }

    pub fn size(&self) -> Place {
        <[u32; 2]>::from(self.area.dim_in_pixel()).map(|side| f64::from(side) / self.zoom)
    }

    fn pixel_at(&self, place: Place) -> (i32, i32) {
        place.map(|dots| (dots * self.zoom).round() as i32).into()
    }

    pub fn width_of(&self, text: &str) -> f64 {
        self.width_at(text, TEXT)
    }

    fn width_at(&self, text: &str, size: f64) -> f64 {
        ("sans-serif", size).into_font().box_size(&one_line(text)).map_or(0.0, |(width, _)| width.into())
    }

    pub fn text(&self, text: &str, at: Place, side: HPos) -> Outcome {
        self.sized_text(text, at, side, TEXT)
    }

    fn sized_text(&self, text: &str, at: Place, side: HPos, size: f64) -> Outcome {
        let style =
            ("sans-serif", size * self.zoom).into_font().color(&INK).pos(Pos::new(side, VPos::Center));
        self.area.draw_text(&one_line(text), &style, self.pixel_at(at)).map_err(Failure::work)
    }

    pub fn line(&self, from: Place, to: Place, colour: RGBColor) -> Outcome {
        let style: ShapeStyle = colour.stroke_width(self.zoom.round() as u32);
        self.area
            .draw(&PathElement::new([self.pixel_at(from), self.pixel_at(to)], style))
            .map_err(Failure::work)
    }

    /// Lays `colour` over one pixel, with this opacity.
    pub fn pixel(&self, pixel: [i32; 2], colour: RGBColor, opacity: f64) -> Outcome {
        self.area.draw_pixel(pixel.into(), &colour.mix(opacity)).map_err(Failure::work)
    }

    /// Colours each pixel of `frame` by its shares.
    pub fn paint(&self, frame: Frame, colour: impl Fn(f64, f64) -> RGBColor) -> Outcome {
        let ((left, top), (right, bottom)) =
            (self.pixel_at(frame.at(0.0, 1.0)), self.pixel_at(frame.at(1.0, 0.0)));
        let share = |part: i32, whole: i32| f64::from(part) / f64::from(whole.max(1));
        for (column, row) in (top..=bottom).flat_map(|row| (left..=right).map(move |column| (column, row))) {
            self.pixel(
                [column, row],
                colour(share(column - left, right - left), share(bottom - row, bottom - top)),
                1.0,
            )?;
        }
        Ok(())
    }

    pub fn outline(&self, frame: Frame) -> Outcome {
        let corners: [Place; 5] = [(0.0, 0.0), (1.0, 0.0), (1.0, 1.0), (0.0, 1.0), (0.0, 0.0)]
            .map(|(right, up)| frame.at(right, up));
        corners.windows(2).try_for_each(|side| self.line(side[0], side[1], INK))
    }
}

fn one_line(text: &str) -> String {
    text.chars().take(200).map(|character| if character.is_control() { ' ' } else { character }).collect()
}
