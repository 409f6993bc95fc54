//! The terms of a complex grid that runs on floats.

/// The numbers that a plan reads to make the points of a complex axis from their indices.
///
/// Point i is (`Start` + i·`Step`)/`Divisor` for 2i < `Intervals`, then the `Middle`, and then counted back from the `End`.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs, reason = "the formula names them")]
pub enum AxisPart {
    Start,
    Step,
    End,
    Middle,
    Intervals,
    Divisor,
}

impl AxisPart {
    /// All, in the order of their parameters.
    pub const ALL: [Self; 6] =
        [Self::Start, Self::Step, Self::End, Self::Middle, Self::Intervals, Self::Divisor];
}
