//! The flags of a picture.

use std::ops::RangeInclusive;

use clap::{Args, ValueEnum};

/// The pixels of each side.
const SIDES: RangeInclusive<u32> = 300..=6000;
const MOST_CONTOURS: u32 = 200;

#[derive(Args)]
pub struct PictureOptions {
    /// Draw a shaded surface in place of a heat map
    #[arg(long)]
    pub surface: bool,
    /// Draw the values on this scale, and cut off those outside it, as near a pole
    #[arg(long, value_name = "LOW..HIGH", allow_hyphen_values = true, value_parser = range)]
    pub range: Option<[f64; 2]>,
    /// Draw two components, or a complex value, as a curve in the plane
    #[arg(long, conflicts_with_all = ["surface", "log", "contours", "levels"])]
    pub parametric: bool,
    /// Draw the values on a logarithmic scale
    #[arg(long)]
    pub log: bool,
    /// Draw about N contour lines, at round values
    #[arg(long, value_name = "N", num_args = 0..=1, default_missing_value = "10", conflicts_with = "surface")]
    #[arg(value_parser = clap::value_parser!(u32).range(1..=i64::from(MOST_CONTOURS)))]
    pub contours: Option<u32>,
    /// Draw contour lines at these values
    #[arg(long, value_name = "A,B,…", value_delimiter = ',', allow_hyphen_values = true, value_parser = finite, conflicts_with_all = ["surface", "contours"])]
    pub levels: Vec<f64>,
    /// The colours [default: red-blue for values on both sides of zero, else viridis]
    #[arg(long, visible_alias = "colourmap", value_name = "NAME")]
    pub colormap: Option<ColourMap>,
    /// The scales of the two directions [default: equal, unless one range is over three times the other]
    #[arg(long)]
    pub aspect: Option<Aspect>,
    /// The size in pixels. Text and lines grow with it [default: 900x700, or 640x500 for a gif]
    #[arg(long, value_name = "WIDTHxHEIGHT", value_parser = size)]
    pub size: Option<[u32; 2]>,
    /// The heading, which may be empty [default: the function and its arguments]
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    pub title: Option<String>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Aspect {
    /// A circle is round
    Equal,
    /// The plot fills the picture
    Fill,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum ColourMap {
    Viridis,
    Magma,
    Inferno,
    Plasma,
    Cividis,
    Turbo,
    #[value(alias = "gray")]
    Grey,
    RedBlue,
}

impl PictureOptions {
    /// One of the flags that were given.
    pub fn some_flag(&self) -> Option<&'static str> {
        let flags: [(bool, &str); 10] = [
            (self.surface, "--surface"),
            (self.range.is_some(), "--range"),
            (self.parametric, "--parametric"),
            (self.log, "--log"),
            (self.contours.is_some(), "--contours"),
            (!self.levels.is_empty(), "--levels"),
            (self.colormap.is_some(), "--colormap"),
            (self.aspect.is_some(), "--aspect"),
            (self.size.is_some(), "--size"),
            (self.title.is_some(), "--title"),
        ];
        flags.into_iter().find_map(|(is_given, flag)| is_given.then_some(flag))
    }

    pub fn has_contours(&self) -> bool {
        self.contours.is_some() || !self.levels.is_empty()
    }
}

fn finite(text: &str) -> Result<f64, String> {
    text.trim().parse().ok().filter(|number: &f64| number.is_finite()).ok_or_else(|| "write a number".into())
}

fn range(text: &str) -> Result<[f64; 2], String> {
    let ends: Option<[f64; 2]> = text
        .split_once("..")
        .and_then(|(low, high)| Some([finite(low).ok()?, finite(high.trim_start_matches('=')).ok()?]));
    ends.filter(|[low, high]| low < high).ok_or_else(|| "write two rising numbers, as in -5..5".into())
}

fn size(text: &str) -> Result<[u32; 2], String> {
    let side = |text: &str| text.trim().parse::<u32>().ok().filter(|side| SIDES.contains(side));
    let sides: Option<[u32; 2]> =
        text.split_once(['x', 'X', '×', ',']).and_then(|(width, height)| Some([side(width)?, side(height)?]));
    sides.ok_or_else(|| format!("write two sides from {} to {}, as in 1800x1400", SIDES.start(), SIDES.end()))
}
