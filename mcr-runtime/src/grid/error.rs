use std::error::Error;
use std::fmt;
use std::ops::Range;

/// Why a grid cannot be set up or filled. Its message names the axis or the size at fault.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the fields are what the variant's message shows")]
pub enum GridError {
    /// A bound is NaN, or infinite in the grid's number type.
    #[non_exhaustive]
    Bound { axis: String, bound: f64 },
    /// A step is zero or not finite.
    #[non_exhaustive]
    Step { axis: String, step: f64 },
    /// The count after `points` is negative or not whole.
    #[non_exhaustive]
    Count { axis: String, count: f64 },
    /// An axis has more than 2⁵³ points, or more than `usize` can count.
    #[non_exhaustive]
    AxisTooLong { axis: String, points: f64 },
    /// The points of an axis are not numbers of the grid's type, or a complex step does not lead to the end.
    #[non_exhaustive]
    Points { axis: String, reason: &'static str },
    /// The precision of a big number type is not a whole number of bits from 2 to 2²⁴.
    #[non_exhaustive]
    Precision { bits: f64 },
    /// The value at this index of the whole grid does not fit its integer type.
    #[non_exhaustive]
    Overflow { index: Vec<usize> },
    /// The value at this index of the whole grid is undefined, or no number of its exact type.
    #[non_exhaustive]
    Value { index: Vec<usize>, reason: &'static str },
    /// The number of points in the grid overflows `usize`.
    #[non_exhaustive]
    SizeOverflow { shape: Vec<usize> },
    /// The memory for the grid cannot be allocated.
    #[non_exhaustive]
    Allocation { points: usize, bytes_per_point: usize },
    /// A buffer does not have one element for each point.
    #[non_exhaustive]
    BufferLength { expected: usize, found: usize },
    /// A window runs backwards or past the end of an axis.
    #[non_exhaustive]
    Window { axis: String, range: Range<usize>, len: usize },
}

impl GridError {
    pub(crate) fn too_fine(axis: &str) -> Self {
        Self::Points {
            axis: axis.into(),
            reason: "has a step below the spacing of doubles at its bounds; count from a nearer origin",
        }
    }
}

impl fmt::Display for GridError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Bound { axis, bound } => {
                write!(
                    f,
                    "axis `{axis}` has the bound {bound:?}, which is not finite in the grid's number type"
                )
            }
            Self::Step { axis, step } => {
                write!(f, "axis `{axis}` has the step {step:?}, but a step must be finite and not zero")
            }
            Self::Count { axis, count } => {
                write!(f, "axis `{axis}` asks for {count} points, but a count must be whole and not negative")
            }
            Self::AxisTooLong { axis, points } => {
                let limit: &str = if usize::BITS < 64 { "2^31 - 1" } else { "2^53" };
                write!(f, "axis `{axis}` would have {points:e} points, more than the limit of {limit}")
            }
            Self::Points { axis, reason } => write!(f, "axis `{axis}` {reason}"),
            Self::Precision { bits } => {
                write!(f, "the precision is {bits}, but must be a whole number of bits from 2 to 2^24")
            }
            Self::Overflow { index } => write!(f, "the value at {index:?} overflows the grid's type"),
            Self::Value { index, reason } => write!(f, "the value at {index:?} {reason}"),
            Self::SizeOverflow { shape } => {
                write!(f, "the size of a grid of shape {shape:?} overflows usize")
            }
            Self::Allocation { points, bytes_per_point } => write!(
                f,
                "cannot allocate a grid of {points} points of {bytes_per_point} bytes; \
                 take it in parts with `window` or `for_each_row`"
            ),
            Self::BufferLength { expected, found } => {
                write!(f, "the buffer has {found} elements, but the grid has {expected} points")
            }
            Self::Window { axis, range, len } => {
                write!(f, "the window {range:?} does not fit axis `{axis}`, which has {len} points")
            }
        }
    }
}

impl Error for GridError {}
