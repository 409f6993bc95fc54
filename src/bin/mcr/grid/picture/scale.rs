//! From numbers to places and ticks. Halves are taken first, so that no difference overflows.

/// Where the numbers of a scale are this many times its width, its ticks count from an offset.
const FAR: f64 = 1e4;

/// A logarithmic scale of fewer decades has its ticks at evenly spaced values.
const FEW_DECADES: f64 = 2.0;

#[derive(Clone, Copy)]
pub struct Scale {
    pub least: f64,
    pub greatest: f64,
    /// Whether its numbers are the logarithms of those that it shows.
    pub is_log: bool,
}

pub struct Ticks {
    /// The share and the text of each.
    pub marks: Vec<(f64, String)>,
    /// What has been taken from their numbers.
    offset: f64,
}

impl Ticks {
    pub fn of_phases() -> Self {
        let marks = ["−π", "−π/2", "0", "π/2", "π"]
            .iter()
            .zip(0..)
            .map(|(&text, quarter)| (0.25 * f64::from(quarter), text.into()));
        Self { marks: marks.collect(), offset: 0.0 }
    }

    /// What they show, of the quantity `name`.
    pub fn label(&self, name: &str) -> String {
        match self.offset {
            0.0 => name.into(),
            offset => format!(
                "{} {} {}",
                if name.is_empty() { "value" } else { name },
                if offset < 0.0 { '+' } else { '−' },
                shown(offset.abs())
            ),
        }
    }

    /// The same, but nothing if they have no offset.
    pub fn offset_of(&self, name: &str) -> String {
        if self.offset == 0.0 { String::new() } else { self.label(name) }
    }
}

/// `whole`·10^`power`
fn decimal(whole: i64, power: i32) -> f64 {
    format!("{whole}e{power}").parse().unwrap_or(f64::NAN)
}

fn power_of_ten(exponent: f64) -> String {
    let raised = |digit: char| {
        digit.to_digit(10).and_then(|digit| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(digit as usize)).unwrap_or('⁻')
    };
    "10".chars().chain((exponent + 0.0).to_string().chars().map(raised)).collect()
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
        Self {
            least: (least - margin).max(f64::MIN),
            greatest: (greatest + margin).min(f64::MAX),
            is_log: false,
        }
    }

    pub fn half_width(self) -> f64 {
        0.5 * self.greatest - 0.5 * self.least
    }

    /// With `share` of its width added at each end.
    pub fn padded(self, share: f64) -> Self {
        let margin: f64 = 2.0 * share * self.half_width();
        Self {
            least: (self.least - margin).max(f64::MIN),
            greatest: (self.greatest + margin).min(f64::MAX),
            ..self
        }
    }

    /// 0 at its least value and 1 at its greatest.
    pub fn share(self, value: f64) -> f64 {
        (0.5 * value - 0.5 * self.least) / self.half_width()
    }

    /// `value`, to about a thousandth of its width.
    pub fn brief(self, value: f64) -> String {
        let digits: usize = 3 + (value.abs() / self.half_width()).log10().clamp(0.0, 13.0) as usize;
        shown(format!("{value:.digits$e}").parse().unwrap_or(value))
    }

    /// At most about `most` round numbers within it, as multiples of the returned power of ten.
    fn round_numbers(self, most: usize) -> (Vec<i64>, i32) {
        let rough: f64 = (self.half_width() / (0.5 * most as f64)).max(if self.is_log { 1.0 } else { 0.0 });
        let power: i32 = rough.log10().floor() as i32;
        let stride: i64 = [1, 2, 5].into_iter().find(|&stride| decimal(stride, power) >= rough).unwrap_or(10);
        let first: i64 = (self.least / decimal(stride, power)).floor() as i64;
        let is_within = |&whole: &i64| (-1e-9..=1.0 + 1e-9).contains(&self.share(decimal(whole, power)));
        ((first..=first + most as i64 + 1).map(|count| count * stride).filter(is_within).collect(), power)
    }

    /// The scale of the values themselves, if it is logarithmic and short.
    fn without_logarithms(self) -> Option<Self> {
        (self.is_log && 2.0 * self.half_width() < FEW_DECADES)
            .then(|| Self::over([self.least, self.greatest].map(|end| 10f64.powf(end))))
    }

    /// At most about `most` of its numbers, whose values are round.
    pub fn levels(self, most: usize) -> Vec<f64> {
        if let Some(linear) = self.without_logarithms() {
            return linear.levels(most).into_iter().map(f64::log10).collect();
        }
        let (wholes, power): (Vec<i64>, i32) = self.round_numbers(most);
        wholes.into_iter().map(|whole| decimal(whole, power)).collect()
    }

    /// The same as ticks.
    pub fn ticks(self, most: usize) -> Ticks {
        if let Some(linear) = self.without_logarithms() {
            let (ticks, levels): (Ticks, Vec<f64>) = (linear.ticks(most.min(5)), self.levels(most.min(5)));
            return Ticks {
                marks: ticks
                    .marks
                    .into_iter()
                    .zip(levels)
                    .map(|((_, text), level)| (self.share(level), text))
                    .collect(),
                ..ticks
            };
        }
        let (wholes, power): (Vec<i64>, i32) = self.round_numbers(most);
        let is_far: bool =
            !self.is_log && self.least.abs().min(self.greatest.abs()) > 2.0 * FAR * self.half_width();
        let offset: i64 =
            wholes.first().filter(|_| is_far).map_or(0, |first| (first + 500).div_euclid(1000) * 1000);
        let text = |whole: i64| {
            if self.is_log {
                power_of_ten(decimal(whole, power))
            } else {
                shown(decimal(whole - offset, power))
            }
        };
        Ticks {
            marks: wholes.iter().map(|&whole| (self.share(decimal(whole, power)), text(whole))).collect(),
            offset: decimal(offset, power),
        }
    }
}
