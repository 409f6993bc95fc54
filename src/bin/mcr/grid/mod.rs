//! `mcr grid`.

mod cell;
mod csv;
mod decimal;
mod npy;
mod picture;
mod points;
mod source;

use std::io::{self, IsTerminal};
use std::path::Path;

use cell::Cell;
use clap::ValueEnum;
use mcr::formula::{Task, TaskType};
use mcr::{BigInt, BigRational, Complex, Interval};
pub use picture::PictureOptions;
use source::Source;

use crate::arguments::{Format, GridOptions};
use crate::failure::{Failure, Outcome};
use crate::output;

pub fn run(options: &GridOptions) -> Outcome {
    let (format, task): (Format, Task) = (format(options)?, options.task.read_closed()?);
    let write = match task.output_type() {
        TaskType::F64 => write::<f64, f64>,
        TaskType::F32 if task.number_type() != TaskType::F32 => write::<f64, f32>,
        TaskType::F32 => write::<f32, f32>,
        TaskType::U8 => write::<f64, u8>,
        TaskType::U16 => write::<f64, u16>,
        TaskType::I16 => write::<f64, i16>,
        TaskType::ComplexF32 => write::<Complex<f64>, Complex<f32>>,
        TaskType::Complex => write::<Complex<f64>, Complex<f64>>,
        TaskType::I64 => write::<i64, i64>,
        TaskType::I128 => write::<i128, i128>,
        TaskType::BigInt => write::<BigInt, BigInt>,
        TaskType::BigRational => write::<BigRational, BigRational>,
        TaskType::Interval => write::<Interval, Interval>,
        #[cfg(feature = "mpfr")]
        TaskType::BigFloat => write::<mcr::BigFloat, mcr::BigFloat>,
        #[cfg(feature = "mpfr")]
        TaskType::BigInterval => write::<mcr::BigInterval, mcr::BigInterval>,
        other => {
            return Err(Failure::work(format!(
                "`{other}` needs the feature `mpfr`: install with `--features cli,mpfr`"
            )));
        }
    };
    write(&task, format, options)
}

fn is_on_terminal(options: &GridOptions) -> bool {
    options.output.as_deref().is_none_or(|path| path == Path::new("-")) && io::stdout().is_terminal()
}

fn format(options: &GridOptions) -> Outcome<Format> {
    let extension =
        options.output.as_deref().and_then(Path::extension).map(|extension| extension.to_string_lossy());
    let format: Format = match (options.format, extension) {
        (Some(format), _) => format,
        (None, Some(extension)) if extension != "txt" => Format::from_str(&extension, true)
            .map_err(|_| Failure::input(format!("the extension {extension:?} is none of csv, npy, png and gif; name a format with --format")))?,
        _ => Format::Csv,
    };
    let is_picture: bool = matches!(format, Format::Png | Format::Gif);
    if let Some(flag) = options.picture.some_flag().filter(|_| !is_picture) {
        return Err(Failure::input(format!("{flag} is for a picture: add `-o plot.png`")));
    }
    Err(Failure::input(match options.shard {
        Some(_) if is_picture => "a shard is for data: write it as csv or npy",
        _ if format != Format::Csv && is_on_terminal(options) => {
            "this format is not for a terminal: name a file with -o"
        }
        _ => return Ok(format),
    }))
}

/// Writes a task that works in `Wide` and holds `S`.
fn write<Wide: Cell<Number: Cell>, S: Cell>(task: &Task, format: Format, options: &GridOptions) -> Outcome {
    let source: Source<S> =
        Source::new::<Wide>(task, options.shard.unwrap_or((1, 1)), !is_on_terminal(options))?;
    output::write(options.output.as_deref(), |out| match format {
        Format::Csv => csv::write(task, &source, out),
        Format::Npy => S::write_npy(task, &source, out),
        Format::Png | Format::Gif => picture::write(task, &source, format, &options.picture, out),
    })
}
