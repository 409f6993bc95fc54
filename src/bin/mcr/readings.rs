//! The flags that choose another reading of a text, and the warnings that name them.

use clap::Args;
use mcr::formula::{Reading, warnings};

use crate::failure::warn;

const HEADING: &str = "Other readings";

#[derive(Args)]
pub struct Readings {
    /// Read `7 // 2` as 3, and not as 7 and a comment
    #[arg(long, help_heading = HEADING)]
    floor_division: bool,
    /// Read `eˣ` as a power, and not as a name
    #[arg(long, help_heading = HEADING)]
    raised_letters: bool,
    /// Read `[1 -1]` as two entries, and numbers between tabs or on lines of their own as a table
    #[arg(long, help_heading = HEADING)]
    spaced_entries: bool,
    /// Read `I` as the imaginary unit. If the text has none, read `i` so, or else `j`
    #[arg(long, help_heading = HEADING)]
    imaginary_unit: bool,
    /// Read `E` as Euler's number
    #[arg(long, help_heading = HEADING)]
    euler_number: bool,
    /// Read `LOG` with the base 10, and `ATAN2` with x first
    #[arg(long, help_heading = HEADING)]
    spreadsheet: bool,
}

impl Readings {
    /// `text` in the chosen readings. It warns of the others, but not of a name that `is_declared`.
    pub fn apply(&self, text: &str, is_declared: &dyn Fn(&str) -> bool) -> String {
        // A table's cells come first, since the others add commas and spaces.
        let flags: [(Reading, &str, bool); 6] = [
            (Reading::SpacedEntries, "spaced-entries", self.spaced_entries),
            (Reading::FloorDivision, "floor-division", self.floor_division),
            (Reading::RaisedLetters, "raised-letters", self.raised_letters),
            (Reading::ImaginaryUnit, "imaginary-unit", self.imaginary_unit),
            (Reading::EulerNumber, "euler-number", self.euler_number),
            (Reading::Spreadsheet, "spreadsheet", self.spreadsheet),
        ];
        for warning in
            warnings(text).iter().filter(|warning| !warning.variable.as_deref().is_some_and(is_declared))
        {
            if let Some((_, flag, false)) = flags.iter().find(|(reading, ..)| *reading == warning.reading) {
                warn(format_args!("{warning}, or add --{flag}"));
            }
        }
        flags
            .iter()
            .filter(|(.., is_chosen)| *is_chosen)
            .fold(text.into(), |text, (reading, ..)| reading.apply(&text))
    }
}
