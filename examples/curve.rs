//! Draws the curve sin₃(x²) − cos₃(y²) = 0 by interval subdivision, where sin₃ and cos₃ are three terms of the series.
//!
//! A box is done when the function's interval there leaves out zero, or when its gradient turns by less than a right
//! angle (Plantinga and Vegter). Exact signs at the corners of small boxes then tell which edges the curve crosses.

use std::error::Error;
use std::fs::File;
use std::io::BufWriter;

use mcr::{Interval, Real, RealError, Scalar, differentiate};

const PIXELS: usize = 1024;
const REACH: f64 = 2.5;

#[differentiate]
fn curve(x: f64, y: f64) -> f64 {
    let (s, c) = (x * x, y * y);
    s * (1.0 - s * s * (1.0 / 6.0 - s * s / 120.0)) - (1.0 - c * c * (0.5 - c * c / 24.0))
}

/// A square of pixels.
#[derive(Clone, Copy)]
struct Cell {
    column: usize,
    row: usize,
    size: usize,
}

fn coordinate(pixel: usize) -> f64 {
    REACH * (2.0 * pixel as f64 / PIXELS as f64 - 1.0)
}

impl Cell {
    fn sides(self) -> [Interval; 2] {
        [self.column, self.row]
            .map(|first| Interval::from(coordinate(first)).hull(&coordinate(first + self.size).into()))
    }

    fn quarters(self) -> [Self; 4] {
        let size: usize = self.size / 2;
        [0, 1, 2, 3].map(|place| Self {
            column: self.column + place % 2 * size,
            row: self.row + place / 2 * size,
            size,
        })
    }

    fn is_crossed(self) -> Result<bool, RealError> {
        let corner = |place: usize| {
            [self.column + place % 2 * self.size, self.row + place / 2 * self.size]
                .map(|pixel| Real::from(coordinate(pixel)))
        };
        let signs: Vec<mcr::Sign> =
            (0..4).map(corner).map(|[x, y]| Real::sign(&curve::value(x, y))).collect::<Result<_, _>>()?;
        Ok(signs.iter().any(|&sign| sign != signs[0]))
    }

    fn paint(self, picture: &mut [[u8; 3]], inside: [u8; 3], border: [u8; 3]) {
        for (down, across) in (0..self.size).flat_map(|down| (0..self.size).map(move |across| (down, across)))
        {
            picture[(self.row + down) * PIXELS + self.column + across] =
                if down == 0 || across == 0 { border } else { inside };
        }
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let path: String = std::env::args().nth(1).unwrap_or_else(|| "curve.png".into());
    let (mut picture, mut boxes): (Vec<[u8; 3]>, usize) = (vec![[255; 3]; PIXELS * PIXELS], 0);
    // Each box, and whether one around it was already done, so that it is split only to draw the curve finely.
    let mut pending: Vec<(Cell, bool)> = vec![(Cell { column: 0, row: 0, size: PIXELS }, false)];
    while let Some((cell, was_done)) = pending.pop() {
        let [x, y] = cell.sides();
        let (value, [along_x, along_y]) = curve::value_and_gradient(x, y);
        let is_empty: bool = !value.contains(0.0);
        let is_done: bool =
            is_empty || (along_x * along_x + along_y * along_y).compare(Interval::from(0)).is_some();
        if is_done && !was_done {
            cell.paint(&mut picture, if is_empty { [255; 3] } else { [222, 233, 248] }, [170; 3]);
            boxes += 1;
        }
        match cell.size {
            _ if is_empty => {}
            3.. => pending.extend(cell.quarters().map(|quarter| (quarter, was_done || is_done))),
            _ if cell.is_crossed()? => cell.paint(&mut picture, [178, 24, 43], [178, 24, 43]),
            _ => {}
        }
    }
    let file: File = File::create(&path).map_err(|error| format!("cannot write {path}: {error}"))?;
    let mut encoder = png::Encoder::new(BufWriter::new(file), PIXELS as u32, PIXELS as u32);
    encoder.set_color(png::ColorType::Rgb);
    let mut writer = encoder.write_header()?;
    writer.write_image_data(picture.as_flattened())?;
    writer.finish()?;
    println!("wrote {path}: {boxes} boxes over ±{REACH}; white ones hold none of the curve");
    Ok(())
}
