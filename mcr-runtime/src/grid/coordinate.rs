//! The points of an axis, in each number type.

use num_bigint::BigInt;
use num_complex::Complex;
use num_rational::BigRational;

use super::Line;
use super::line::Anchor;
use crate::number::Interval;
#[cfg(feature = "mpfr")]
use crate::number::{BigFloat, BigInterval};

/// The type of an axis's points.
///
/// A float's axis is its [`Line`]. Any other has *marks* of its own type: the start and the step, and if it
/// counts its second half from the end, the end and the middle. A real type that rounds may instead have
/// three whole numbers after the step: the A, H and D of the points (A + i·H)/D.
pub trait Coordinate: Clone + Send + Sync + 'static {
    /// Point `index` of the window `line`.
    fn point(line: &Line, marks: &[Self], index: usize) -> Self;

    /// The step.
    fn step(_line: &Line, marks: &[Self]) -> Self {
        marks[1].clone()
    }
}

macro_rules! from_line {
    ($($float:ty),*) => {$(
        impl Coordinate for $float {
            #[inline]
            fn point(line: &Line, _: &[Self], index: usize) -> Self {
                line.point(index) as $float
            }

            fn step(line: &Line, _: &[Self]) -> Self {
                line.step() as $float
            }
        }
    )*};
}

from_line!(f32, f64);

macro_rules! from_marks {
    ($(
        $number:ty => |$anchor:ident, $step:ident, $count:ident| $point:expr $(, or |$a:ident, $h:ident, $d:ident| $quotient:expr)?;
    )*) => {$(
        impl Coordinate for $number {
            #[inline]
            fn point(line: &Line, marks: &[Self], index: usize) -> Self {
                let (anchor, $count): (Anchor, i64) = line.anchored(index);
                $(if let [_, _, $a, $h, $d] = marks {
                    return $quotient;
                })?
                let mark: usize = match anchor {
                    Anchor::Start => 0,
                    Anchor::End => 2,
                    Anchor::Middle => 3,
                };
                let ($anchor, $step): (&Self, &Self) = (&marks[mark], &marks[1]);
                $point
            }
        }
    )*};
}

from_marks! {
    // Every point fits, so an intermediate that wraps comes back.
    i64 => |anchor, step, count| anchor.wrapping_add(step.wrapping_mul(count));
    i128 => |anchor, step, count| anchor.wrapping_add(step.wrapping_mul(count.into()));
    BigInt => |anchor, step, count| step * count + anchor;
    Interval => |anchor, step, count| step * count + anchor, or |a, h, d| (h * count + a) / d;
    BigRational => |anchor, step, count| step * BigInt::from(count) + anchor;
    Complex<f64> => |anchor, step, count| step * count as f64 + anchor, or |a, h, d| (h * count as f64 + a) / d.re;
}

#[cfg(feature = "mpfr")]
from_marks! {
    BigFloat => |anchor, step, count| step * count + anchor, or |a, h, d| (h * count + a) / d;
    BigInterval => |anchor, step, count| step * count + anchor, or |a, h, d| (h * count + a) / d;
}
