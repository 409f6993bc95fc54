//! How each number type is written.

use std::fmt::{self, Write as _};
use std::io::Write;

use mcr::formula::{Task, TaskNumber};
use mcr::{Axis, BigInt, BigRational, Complex, Element, Interval};
#[cfg(feature = "mpfr")]
use mcr::{BigFloat, BigInterval, Scalar};
use num_traits::ToPrimitive;

use super::npy;
use super::source::Source;
use crate::failure::{Failure, Outcome};

pub trait Cell: TaskNumber + Element<Number = Self> + Default {
    /// What follows a name in the header, for each column that one number takes.
    const SUFFIXES: &[&str] = &[""];

    /// The numbers that are computed at a time.
    const BUFFER: usize = if size_of::<Self>() <= 16 { 1 << 18 } else { 1 << 13 };

    /// Its columns, with every digit that it has.
    fn write_csv(&self, row: &mut String) -> fmt::Result;

    /// Where a picture shows it, if it is real.
    fn height(&self) -> Option<f64>;

    fn point(axis: &Axis<Self>, index: usize) -> Self;

    fn write_npy(task: &Task, _: &Source<Self>, _: &mut dyn Write) -> Outcome {
        Err(Failure::input(format!("NumPy has no type that holds `{}`; write csv", task.number_type())))
    }
}

macro_rules! cells {
    ($($number:ty $([$($suffix:literal),*])?: |$this:ident, $row:ident| $csv:expr, $height:expr $(, npy $entries:expr)?;)*) => {$(
        impl Cell for $number {
            $(const SUFFIXES: &[&str] = &[$($suffix),*];)?

            fn write_csv(&self, $row: &mut String) -> fmt::Result {
                let $this: &Self = self;
                $csv
            }

            #[allow(unused_variables, reason = "a complex number has none")]
            fn height(&self) -> Option<f64> {
                let $this: &Self = self;
                $height
            }

            fn point(axis: &Axis<Self>, index: usize) -> Self {
                axis.point(index)
            }

            $(fn write_npy(task: &Task, source: &Source<Self>, out: &mut dyn Write) -> Outcome {
                npy::write(task, source, out, |$this| $entries)
            })?
        }
    )*};
}

cells! {
    f64: |value, row| write!(row, "{value:?}"), Some(*value), npy [*value];
    f32: |value, row| write!(row, "{value:?}"), value.to_f64(), npy [*value];
    i64: |value, row| write!(row, "{value}"), value.to_f64(), npy [*value];
    i128: |value, row| write!(row, "{value}"), value.to_f64();
    BigInt: |value, row| write!(row, "{value}"), value.to_f64();
    BigRational: |value, row| write!(row, "{value}"), value.to_f64();
    Complex<f64> ["_re", "_im"]: |value, row| write!(row, "{:?},{:?}", value.re, value.im), None, npy [*value];
    Interval ["_lower", "_upper"]: |value, row| write!(row, "{:?},{:?}", value.lower(), value.upper()), Some(value.midpoint()), npy [value.lower(), value.upper()];
}

#[cfg(feature = "mpfr")]
cells! {
    BigFloat: |value, row| write!(row, "{value}"), Some(value.approximate());
    // Its own text is rounded outward.
    BigInterval ["_lower", "_upper"]: |value, row| match value.to_string().trim_matches(['[', ']']).split_once(", ") {
        Some((lower, upper)) => write!(row, "{lower},{upper}"),
        None if value.is_empty() => row.write_str("inf,-inf"),
        None => row.write_str("-inf,inf"),
    }, Some(value.approximate());
}
