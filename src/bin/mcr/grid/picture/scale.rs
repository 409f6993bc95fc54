//! From numbers to places, ticks and colours. Halves are taken first, so that no difference overflows.

use plotters::style::RGBColor;

#[derive(Clone, Copy)]
pub struct Scale {
    pub least: f64,
    pub greatest: f64,
}

/// `value` to about four digits.
pub fn brief(value: f64) -> String {
    shown(format!("{value:.3e}").parse().unwrap_or(value))
}

fn shown(value: f64) -> String {
    let text: String = if value == 0.0 || (1e-4..1e6).contains(&value.abs()) {
        format!("{}", value + 0.0)
    } else {
        format!("{value:e}")
    };
    text.replace('-', "−")
}

impl Scale {
    /// One that holds the finite ones of `values`, and is wide enough to have ticks.
    pub fn over(values: impl IntoIterator<Item = f64>) -> Self {
        let ends = values.into_iter().filter(|value| value.is_finite()).map(|value| (value, value));
        let (least, greatest): (f64, f64) =
            ends.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))).unwrap_or_default();
        let size: f64 = least.abs().max(greatest.abs());
        let margin: f64 = match greatest - least {
            0.0 if size == 0.0 => 1.0,
            width if width <= (1e-13 * size).max(1e-305) => (0.1 * size).max(1e-305),
            _ => 0.0,
        };
        Self { least: (least - margin).max(f64::MIN), greatest: (greatest + margin).min(f64::MAX) }
    }

    pub fn half_width(self) -> f64 {
        0.5 * self.greatest - 0.5 * self.least
    }

    /// With `share` of its width added at each end.
    pub fn padded(self, share: f64) -> Self {
        let margin: f64 = 2.0 * share * self.half_width();
        Self { least: (self.least - margin).max(f64::MIN), greatest: (self.greatest + margin).min(f64::MAX) }
    }

    /// 0 at its least value and 1 at its greatest.
    pub fn share(self, value: f64) -> f64 {
        (0.5 * value - 0.5 * self.least) / self.half_width()
    }

    /// The share and the text of at most about `most` round numbers.
    pub fn ticks(self, most: usize) -> Vec<(f64, String)> {
        let rough: f64 = self.half_width() / (0.5 * most as f64);
        let power: i32 = rough.log10().floor() as i32;
        let number = |whole: i64| format!("{whole}e{power}").parse::<f64>().unwrap_or(f64::NAN);
        let stride: i64 = [1, 2, 5].into_iter().find(|&stride| number(stride) >= rough).unwrap_or(10);
        let first: i64 = (self.least / number(stride)).floor() as i64;
        let ticks = (first..=first + most as i64 + 1)
            .map(|count| number(count * stride))
            .map(|value| (self.share(value), shown(value)));
        ticks.filter(|(share, _)| (-1e-9..=1.0 + 1e-9).contains(share)).collect()
    }

    /// Blue through white to red if it is well on both sides of zero, and otherwise dark to light.
    pub fn colour(self, share: f64) -> RGBColor {
        let zero: f64 = self.share(0.0);
        let colour: colorous::Color = match (0.25..=0.75).contains(&zero) {
            true => colorous::RED_BLUE.eval_continuous(0.5 - 0.5 * (share - zero) / zero.max(1.0 - zero)),
            false => colorous::VIRIDIS.eval_continuous(share),
        };
        RGBColor(colour.r, colour.g, colour.b)
    }
}
