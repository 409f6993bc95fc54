//! How each number type is written.

use std::fmt::{self, Write as _};
use std::io::Write;

use mcr::formula::{Task, TaskNumber};
#[cfg(feature = "mpfr")]
use mcr::{BigFloat, BigInterval, Scalar};
use mcr::{BigInt, BigRational, Complex, Element, Interval};
use num_traits::ToPrimitive;

use super::source::Source;
use super::{decimal, npy};
use crate::failure::{Failure, Outcome};

pub trait Cell: Element<Number: TaskNumber> + Default {
    /// What follows a name in the header, for each column that one number takes.
    const SUFFIXES: &[&str] = &[""];

    /// The numbers that are computed at a time.
    const BUFFER: usize = if size_of::<Self>() <= 16 { 1 << 18 } else { 1 << 13 };

    /// Its columns, with every digit that it has.
    fn write_csv(&self, row: &mut String);

    /// The number that a picture shows for it.
    fn roughly(&self) -> Complex<f64>;

    fn write_npy(task: &Task, _: &Source<Self>, _: &mut dyn Write) -> Outcome {
        Err(Failure::input(format!("NumPy has no type that holds `{}`; write csv", task.number_type())))
    }
}

fn push_integer(row: &mut String, value: impl itoa::Integer) {
    row.push_str(itoa::Buffer::new().format(value));
}

fn push_pair<F: zmij::Float + Into<f64> + fmt::Debug>(row: &mut String, first: F, second: F) {
    decimal::push(row, first);
    row.push(',');
    decimal::push(row, second);
}

fn push_display(row: &mut String, value: impl fmt::Display) {
    // A string takes any text.
    let _ = write!(row, "{value}");
}

macro_rules! cells {
    ($($number:ty $([$($suffix:literal),*])?: |$this:ident, $row:ident| $csv:expr, $number_shown:expr $(, npy $write:ident $code:literal)?;)*) => {$(
        impl Cell for $number {
            $(const SUFFIXES: &[&str] = &[$($suffix),*];)?

            fn write_csv(&self, $row: &mut String) {
                let $this: &Self = self;
                $csv
            }

            fn roughly(&self) -> Complex<f64> {
                let $this: &Self = self;
                $number_shown.map_or(f64::NAN.into(), Complex::from)
            }

            $(fn write_npy(task: &Task, source: &Source<Self>, out: &mut dyn Write) -> Outcome {
                npy::$write(task, source, $code, out)
            })?
        }
    )*};
}

cells! {
    f64: |value, row| decimal::push(row, *value), Some(*value), npy write "f8";
    f32: |value, row| decimal::push(row, *value), value.to_f64(), npy write "f4";
    u8: |value, row| push_integer(row, *value), value.to_f64(), npy write "u1";
    u16: |value, row| push_integer(row, *value), value.to_f64(), npy write "u2";
    i16: |value, row| push_integer(row, *value), value.to_f64(), npy write "i2";
    i64: |value, row| push_integer(row, *value), value.to_f64(), npy write "i8";
    i128: |value, row| push_integer(row, *value), value.to_f64();
    BigInt: |value, row| push_display(row, value), value.to_f64();
    BigRational: |value, row| push_display(row, value), value.to_f64();
    Complex<f64> ["_re", "_im"]: |value, row| push_pair(row, value.re, value.im), Some(*value), npy write "c16";
    Complex<f32> ["_re", "_im"]: |value, row| push_pair(row, value.re, value.im), Some(Complex::new(f64::from(value.re), value.im.into())), npy write "c8";
    Interval ["_lower", "_upper"]: |value, row| push_pair(row, value.lower(), value.upper()), Some(value.midpoint()), npy write_bounds "f8";
}

#[cfg(feature = "mpfr")]
cells! {
    BigFloat: |value, row| push_display(row, value), Some(value.approximate());
    // Its own text is rounded outward.
    BigInterval ["_lower", "_upper"]: |value, row| match value.to_string().trim_matches(['[', ']']).split_once(", ") {
        Some((lower, upper)) => row.extend([lower, ",", upper]),
        None if value.is_empty() => row.push_str("inf,-inf"),
        None => row.push_str("-inf,inf"),
    }, Some(value.approximate());
}
