//! Whether a parameter is complex, as a type. An expansion has a plan for each case, and only the one that is chosen is compiled.

use num_complex::Complex64 as Z;

use super::{Given, Operand};

/// [`OnlyReal`] or [`NotReal`].
pub trait Kind: Copy + Default {
    /// That of two parameters together.
    type Or<Other: Kind>: Kind;

    /// That of this parameter and the `other`.
    fn or<Other: Kind>(self, _other: Other) -> Self::Or<Other> {
        Default::default()
    }

    /// The result of the closure for this kind.
    fn choose<R>(self, real: impl FnOnce() -> R, complex: impl FnOnce() -> R) -> R;
}

/// The kind of a real type.
#[derive(Clone, Copy, Default)]
pub struct OnlyReal;

/// The kind of a complex type.
#[derive(Clone, Copy, Default)]
pub struct NotReal;

impl Kind for OnlyReal {
    type Or<Other: Kind> = Other;

    fn choose<R>(self, real: impl FnOnce() -> R, _: impl FnOnce() -> R) -> R {
        real()
    }
}

impl Kind for NotReal {
    type Or<Other: Kind> = Self;

    fn choose<R>(self, _: impl FnOnce() -> R, complex: impl FnOnce() -> R) -> R {
        complex()
    }
}

/// Reads `operand` for a complex grid.
pub fn read_kind<O: Operand<Z> + ?Sized>(operand: &O) -> (Given, O::Kind) {
    (operand.given(), Default::default())
}
