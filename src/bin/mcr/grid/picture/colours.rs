//! From values to colours.

use std::f64::consts::TAU;

use plotters::style::RGBColor;

use super::options::ColourMap;
use super::scale::Scale;

/// That of a value that is not finite, or that the scale does not have.
pub const UNDEFINED: RGBColor = RGBColor(170, 170, 170);

/// The colour at `share` of `scale`. With no `map`, it is blue through white to red if the scale is well on both sides of zero.
pub fn of_share(scale: Scale, share: f64, map: Option<ColourMap>) -> RGBColor {
    let zero: Option<f64> = Some(scale.share(0.0)).filter(|_| !scale.is_log);
    let is_two_sided: bool = zero.is_some_and(|zero| (0.25..=0.75).contains(&zero));
    let (gradient, share): (colorous::Gradient, f64) =
        match map.unwrap_or(if is_two_sided { ColourMap::RedBlue } else { ColourMap::Viridis }) {
            ColourMap::Viridis => (colorous::VIRIDIS, share),
            ColourMap::Magma => (colorous::MAGMA, share),
            ColourMap::Inferno => (colorous::INFERNO, share),
            ColourMap::Plasma => (colorous::PLASMA, share),
            ColourMap::Cividis => (colorous::CIVIDIS, share),
            ColourMap::Turbo => (colorous::TURBO, share),
            ColourMap::Grey => (colorous::GREYS, 1.0 - share),
            ColourMap::RedBlue => {
                let white: f64 = zero.filter(|zero| (0.0..=1.0).contains(zero)).unwrap_or(0.5);
                (colorous::RED_BLUE, 0.5 - 0.5 * (share - white) / white.max(1.0 - white))
            }
        };
    let (red, green, blue) = gradient.eval_continuous(share).as_tuple();
    RGBColor(red, green, blue)
}

/// The hue of `phase`, which is red for a positive number, at this share of its full `brightness`.
pub fn of_phase(phase: f64, brightness: f64) -> RGBColor {
    let [red, green, blue] = [0.0, 1.0, 2.0]
        .map(|thirds| ((145.0 + 110.0 * (phase - thirds * TAU / 3.0).cos()) * brightness) as u8);
    RGBColor(red, green, blue)
}

/// Black or white, whichever shows on `background`.
pub fn contrasting(RGBColor(red, green, blue): RGBColor) -> RGBColor {
    let lightness: f64 = 0.3 * f64::from(red) + 0.59 * f64::from(green) + 0.11 * f64::from(blue);
    if lightness < 110.0 { RGBColor(255, 255, 255) } else { RGBColor(0, 0, 0) }
}
