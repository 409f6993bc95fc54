//! A heat map with axes and a colour bar.

use std::error::Error;
use std::fs::File;
use std::io::BufWriter;
use std::ops::Range;
use std::path::Path;

use mcr::Grid;
use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::register_font;

const SIZE: (u32, u32) = (760, 660);
const BAR_WIDTH: u32 = 110;
const TICKS: (&str, u32) = ("sans-serif", 16);

type Area<'a> = DrawingArea<BitMapBackend<'a>, Shift>;
type Drawn = Result<(), Box<dyn Error>>;

pub fn write_heat_map(grid: &Grid<f64, 2>, title: &str, path: &Path) -> Drawn {
    register_font("sans-serif", FontStyle::Normal, dejavu::sans::regular())
        .map_err(|_| "the font is not valid")?;
    let largest: f64 = grid.as_slice().iter().fold(0.0, |largest, value| value.abs().max(largest));
    let mut pixels: Vec<u8> = vec![0; (3 * SIZE.0 * SIZE.1) as usize];
    {
        let page: Area<'_> = BitMapBackend::with_buffer(&mut pixels, SIZE).into_drawing_area();
        page.fill(&WHITE)?;
        let (map, bar) = page.titled(title, ("sans-serif", 22))?.split_horizontally(SIZE.0 - BAR_WIDTH);
        draw_map(&map, grid, largest)?;
        draw_bar(&bar, largest)?;
    }
    let mut encoder = png::Encoder::new(BufWriter::new(File::create(path)?), SIZE.0, SIZE.1);
    encoder.set_color(png::ColorType::Rgb);
    let mut writer = encoder.write_header()?;
    writer.write_image_data(&pixels)?;
    Ok(writer.finish()?)
}

/// Blue below zero, white at it and red above, for a `share` between −1 and 1.
fn colour(share: f64) -> RGBColor {
    let full: [f64; 3] = if share < 0.0 { [24.0, 78.0, 160.0] } else { [178.0, 24.0, 43.0] };
    let [red, green, blue] = full.map(|channel| (255.0 + (channel - 255.0) * share.abs()).round() as u8);
    RGBColor(red, green, blue)
}

/// Colours each pixel by `share` of its place, given from 0 to 1 rightwards and upwards.
fn paint(area: &Area<'_>, share: impl Fn(f64, f64) -> f64) -> Drawn {
    let (width, height) = area.dim_in_pixel();
    for (column, row) in (0..width).flat_map(|column| (0..height).map(move |row| (column, row))) {
        let (right, up) =
            (f64::from(column) / f64::from(width - 1), 1.0 - f64::from(row) / f64::from(height - 1));
        area.draw_pixel((column as i32, row as i32), &colour(share(right, up)))?;
    }
    Ok(area.draw(&Rectangle::new([(0, 0), (width as i32 - 1, height as i32 - 1)], BLACK))?)
}

fn draw_map(area: &Area<'_>, grid: &Grid<f64, 2>, largest: f64) -> Drawn {
    let last: [usize; 2] = grid.shape().map(|len| len - 1);
    let range = |axis: usize| -> Range<f64> { grid.axis(axis).point(0)..grid.axis(axis).point(last[axis]) };
    let mut chart = ChartBuilder::on(area)
        .margin(14)
        .x_label_area_size(46)
        .y_label_area_size(56)
        .build_cartesian_2d(range(0), range(1))?;
    chart
        .configure_mesh()
        .disable_mesh()
        .x_desc(grid.axis(0).name())
        .y_desc(grid.axis(1).name())
        .label_style(TICKS)
        .draw()?;
    let nearest = |axis: usize, place: f64| (place * last[axis] as f64).round() as usize;
    paint(&chart.plotting_area().strip_coord_spec(), |right, up| {
        grid[[nearest(0, right), nearest(1, up)]] / largest
    })
}

fn draw_bar(area: &Area<'_>, largest: f64) -> Drawn {
    let mut chart = ChartBuilder::on(area)
        .margin(14)
        .margin_bottom(60)
        .y_label_area_size(52)
        .build_cartesian_2d(0.0..1.0, -largest..largest)?;
    chart.configure_mesh().disable_mesh().label_style(TICKS).draw()?;
    paint(&chart.plotting_area().strip_coord_spec(), |_, up| 2.0 * up - 1.0)
}
