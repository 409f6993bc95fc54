//! Draws which side of a line each of 256 × 256 neighbouring doubles is on: by plain arithmetic, and exactly.

use std::error::Error;
use std::fs::File;
use std::io::BufWriter;

use mcr::{Sign, exact_sign};

const SIDE: usize = 256;
const ZOOM: usize = 2;
const GAP: usize = 8;

/// Two points of the line y = x.
const Q: [f64; 2] = [12.0, 12.0];
const R: [f64; 2] = [24.0, 24.0];

fn plain([x, y]: [f64; 2]) -> Sign {
    let turn: f64 = (Q[0] - x) * (R[1] - y) - (Q[1] - y) * (R[0] - x);
    turn.partial_cmp(&0.0).map_or(Sign::Zero, Sign::from)
}

fn exact([x, y]: [f64; 2]) -> Sign {
    exact_sign!((Q[0] - x) * (R[1] - y) - (Q[1] - y) * (R[0] - x))
}

/// The doubles from (1/2, 1/2) upward, with the first row at the top.
fn point(row: usize, column: usize) -> [f64; 2] {
    [column, SIDE - 1 - row].map(|steps| 0.5 + steps as f64 * f64::EPSILON / 2.0)
}

fn colour(row: usize, column: usize) -> [u8; 3] {
    let sign: Sign = match column.checked_sub(SIDE + GAP) {
        Some(column) => exact(point(row, column)),
        None if column < SIDE => plain(point(row, column)),
        None => return [255; 3],
    };
    match sign {
        Sign::Negative => [178, 24, 43],
        Sign::Zero => [250, 220, 90],
        Sign::Positive => [24, 78, 160],
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let path: String = std::env::args().nth(1).unwrap_or_else(|| "orientation.png".into());
    let (width, height): (usize, usize) = (ZOOM * (2 * SIDE + GAP), ZOOM * SIDE);
    let pixels: Vec<u8> =
        (0..width * height).flat_map(|pixel| colour(pixel / width / ZOOM, pixel % width / ZOOM)).collect();
    let file: File = File::create(&path).map_err(|error| format!("cannot write {path}: {error}"))?;
    let mut encoder = png::Encoder::new(BufWriter::new(file), width as u32, height as u32);
    encoder.set_color(png::ColorType::Rgb);
    let mut writer = encoder.write_header()?;
    writer.write_image_data(&pixels)?;
    writer.finish()?;

    let wrong: usize = (0..SIDE * SIDE)
        .map(|place| point(place / SIDE, place % SIDE))
        .filter(|&p| plain(p) != exact(p))
        .count();
    println!("Plain arithmetic is wrong at {wrong} of {} points.", SIDE * SIDE);
    println!(
        "wrote {path}: plain on the left, exact on the right; blue is left of the line, yellow on it, red right"
    );
    Ok(())
}
