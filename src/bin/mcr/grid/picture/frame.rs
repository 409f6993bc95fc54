//! A plot's rectangle, with its axes and its colour bar.

use plotters::style::RGBColor;
use plotters::style::text_anchor::HPos;

use super::canvas::{Canvas, INK, Place, RULE};
use super::options::Aspect;
use super::scale::{Scale, Ticks};
use crate::failure::Outcome;

/// Up to this ratio of two ranges, a plane is drawn to one scale unless that is refused.
const LONGEST: f64 = 3.0;

/// The room between a plot and its colour bar, and the bar's width.
const BAR: [f64; 2] = [24.0, 22.0];

#[derive(Clone, Copy)]
pub struct Frame {
    pub left: f64,
    pub top: f64,
    pub width: f64,
    pub height: f64,
}

impl Frame {
    /// The place at these shares, rightwards and upwards.
    pub fn at(self, right: f64, up: f64) -> Place {
        [self.left + right * self.width, self.top + (1.0 - up) * self.height]
    }
}

/// The width of a plane over its height, if both have one scale.
pub fn proportions([x, y]: [Scale; 2], aspect: Option<Aspect>) -> Option<f64> {
    let ratio: f64 = x.half_width() / y.half_width();
    match aspect {
        Some(Aspect::Equal) => Some(ratio),
        Some(Aspect::Fill) => None,
        None => (1.0 / LONGEST..=LONGEST).contains(&ratio).then_some(ratio),
    }
}

impl Canvas<'_> {
    fn widest(&self, ticks: &Ticks) -> f64 {
        ticks.marks.iter().map(|(_, text)| self.width_of(text)).fold(0.0, f64::max)
    }

    /// Draws two named axes with their rules, leaving `spare` dots on the right, and returns the room between them. It has any `proportions`.
    pub fn axes(
        &self,
        [(across, x), (upward, y)]: [(&str, Scale); 2],
        spare: f64,
        proportions: Option<f64>,
    ) -> Outcome<Frame> {
        let ([width, height], top): (Place, f64) = (self.size(), if self.has_title { 66.0 } else { 36.0 });
        let (left, label): (f64, f64) = (self.widest(&y.ticks(8)) + 26.0, self.widest(&x.ticks(8)));
        let room: Place = [(width - left - spare.max(0.5 * label + 12.0)).max(40.0), height - top - 64.0];
        let sides: Place = proportions.map_or(room, |ratio| {
            [room[0].min(room[1] * ratio).max(2.0), room[1].min(room[0] / ratio).max(2.0)]
        });
        let [left, top] =
            [left + 0.5 * (room[0] - sides[0]), top + 0.5 * (room[1] - sides[1])].map(f64::round);
        let frame: Frame = Frame { left, top, width: sides[0].round(), height: sides[1].round() };
        let (x_ticks, y_ticks): (Ticks, Ticks) = (
            x.ticks(
                (frame.width / (label + 36.0)).clamp(4.0f64.min(frame.width / (label + 6.0)).max(2.0), 9.0)
                    as usize,
            ),
            y.ticks(rows_of(frame)),
        );
        for (share, text) in &x_ticks.marks {
            let [column, bottom] = frame.at(*share, 0.0);
            self.line([column, top], [column, bottom], RULE)?;
            self.line([column, bottom], [column, bottom + 5.0], INK)?;
            self.text(text, [column, bottom + 18.0], HPos::Center)?;
        }
        for (share, text) in &y_ticks.marks {
            let [_, row] = frame.at(0.0, *share);
            self.line([left, row], [left + frame.width, row], RULE)?;
            self.line([left - 5.0, row], [left, row], INK)?;
            self.text(text, [left - 9.0, row], HPos::Right)?;
        }
        self.text(
            &x_ticks.label(across),
            [left + 0.5 * frame.width, top + frame.height + 44.0],
            HPos::Center,
        )?;
        self.text(&y_ticks.label(upward), [left - 8.0, top - 18.0], HPos::Left).map(|()| frame)
    }

    /// The room that a colour bar with `ticks` takes.
    pub fn bar_room(&self, ticks: &Ticks) -> f64 {
        BAR[0] + BAR[1] + self.widest(ticks) + 26.0
    }

    /// Draws a colour bar beside `plot`, and returns its own frame.
    pub fn bar(
        &self,
        plot: Frame,
        label: &str,
        ticks: &Ticks,
        colour: impl Fn(f64) -> RGBColor,
    ) -> Outcome<Frame> {
        let bar: Frame = Frame { left: plot.left + plot.width + BAR[0], width: BAR[1], ..plot };
        self.paint(bar, |_, up| colour(up))?;
        for (share, text) in &ticks.marks {
            let [right, row] = bar.at(1.0, *share);
            self.line([right, row], [right + 5.0, row], INK)?;
            self.text(text, [right + 9.0, row], HPos::Left)?;
        }
        let left: f64 = bar.left.min(self.size()[0] - self.width_of(label) - 8.0);
        self.text(label, [left, bar.top - 18.0], HPos::Left)?;
        self.outline(bar).map(|()| bar)
    }
}

/// The ticks that fit up the side of `frame`.
pub fn rows_of(frame: Frame) -> usize {
    (frame.height / 36.0).clamp(2.0, 8.0) as usize
}
