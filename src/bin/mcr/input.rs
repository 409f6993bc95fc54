//! Text from an argument, a file or standard input.

use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::Path;

use crate::arguments::Operands;
use crate::failure::{Failure, Outcome};

/// The library's limit, in the widest encoding.
const MOST_BYTES: u64 = 64 << 20;

/// `what` names the text in messages.
pub fn read(what: &str, argument: Option<&str>, file: Option<&Path>) -> Outcome<String> {
    let mut bytes: Vec<u8> = Vec::new();
    let mut take = |source: &mut dyn Read| source.take(MOST_BYTES + 1).read_to_end(&mut bytes);
    match (argument, file) {
        (Some(text), _) if is_file_name(text) => {
            return Err(Failure::input(format!(
                "{text:?} is no {what}; to read a file, write --file before it"
            )));
        }
        (Some(text), _) if text != "-" => return Ok(text.into()),
        (_, Some(path)) if path != Path::new("-") => File::open(path)
            .and_then(|mut file| take(&mut file))
            .map_err(|error| Failure::input(format!("cannot read {path:?}: {error}")))?,
        (None, None) if io::stdin().is_terminal() => {
            return Err(Failure::input(format!(
                "give the {what} as an argument, with --file, or on standard input"
            )));
        }
        _ => take(&mut io::stdin())
            .map_err(|error| Failure::input(format!("cannot read standard input: {error}")))?,
    };
    match bytes.len() as u64 {
        0 => Err(Failure::input(format!(
            "the {what} is missing: give it as an argument, with --file, or on standard input"
        ))),
        1..=MOST_BYTES => Ok(decode(&bytes)),
        _ => Err(Failure::input(format!("the {what} is past the limit of {MOST_BYTES} bytes"))),
    }
}

/// No formula ends in a dot and letters, but for a constant such as `np.pi`.
fn is_file_name(text: &str) -> bool {
    ![".pi", ".PI", ".e", ".E", ".tau", ".I", ".j"].iter().any(|end| text.ends_with(end))
        && !text.contains(['#', ';', '\n', ' '])
        && text
            .rsplit_once('.')
            .is_some_and(|(_, end)| !end.is_empty() && end.chars().all(|letter| letter.is_ascii_alphabetic()))
        && !text.contains("..")
}

/// UTF-8, or UTF-16 or UTF-32 by a byte-order mark or by the zero bytes that ASCII has in them. What is invalid becomes
/// U+FFFD, which is an error outside a comment.
fn decode(bytes: &[u8]) -> String {
    let zero_at: Option<usize> = bytes.iter().position(|&byte| byte == 0);
    let (width, is_big): (usize, bool) = match bytes {
        [0xff, 0xfe, 0, 0, ..] | [_, 0, 0, 0, ..] => (4, false),
        [0, 0, ..] => (4, true),
        [0xff, 0xfe, ..] => (2, false),
        [0xfe, 0xff, ..] => (2, true),
        _ => match zero_at.filter(|&at| at < 16) {
            Some(at) => (2, at % 2 == 0),
            None => return String::from_utf8_lossy(bytes).into(),
        },
    };
    let units = bytes.chunks(width).map(|unit| match unit.len() {
        len if len < width => u32::from(char::REPLACEMENT_CHARACTER),
        _ if is_big => unit.iter().fold(0, |value, &byte| value << 8 | u32::from(byte)),
        _ => unit.iter().rfold(0, |value, &byte| value << 8 | u32::from(byte)),
    });
    match width {
        2 => String::from_utf16_lossy(&Vec::from_iter(units.map(|unit| unit as u16))),
        _ => units.map(|unit| char::from_u32(unit).unwrap_or(char::REPLACEMENT_CHARACTER)).collect(),
    }
}

impl Operands {
    /// `text` in the readings that were chosen.
    pub fn as_meant(&self, text: &str) -> String {
        self.readings.apply(text, &|name| self.declares(name))
    }

    /// The text called `what`, and the arguments after it, which are called `rest` and number from `least` to `most`.
    pub fn split(&self, what: &str, rest: &str, [least, most]: [usize; 2]) -> Outcome<(String, Vec<&str>)> {
        let mut words: Vec<&str> =
            self.first.iter().chain(&self.second).chain(&self.others).map(String::as_str).collect();
        let first: Option<&str> = (self.file.is_none() && words.len() > least).then(|| words.remove(0));
        match words.get(most) {
            Some(extra) if extra.starts_with("--") => {
                Err(Failure::input(format!("this command has no option {extra:?}")))
            }
            Some(extra) => {
                Err(Failure::input(format!("{extra:?} is one argument too many; put the {what} in quotes")))
            }
            None if words.len() < least => Err(Failure::input(format!("the {rest} is missing"))),
            None => {
                let aside = |failure: Failure| match failure {
                    Failure::Input(message) if least > 0 && self.file.is_none() => {
                        Failure::Input(format!("the last argument is taken as the {rest}, so {message}"))
                    }
                    other => other,
                };
                Ok((self.as_meant(&read(what, first, self.file.as_deref()).map_err(aside)?), words))
            }
        }
    }
}
