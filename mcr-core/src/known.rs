//! Rust's methods that an exact sign reads as formulas.

/// The last method of such a call.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "each is the method of its name")]
pub enum KnownMethod {
    Pow,
    Dot,
    PerpDot,
    Perp,
    LengthSquared,
    NormSquared,
    DistanceSquared,
}
