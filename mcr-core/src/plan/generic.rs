//! The plan of the engine for every other number type.

use std::borrow::Cow;

use crate::program::{List, Program};

/// A name, or a fraction in decimal digits such as `-3/10`.
pub type Text = Cow<'static, str>;

/// What a task compiles to.
#[derive(Clone, Debug)]
pub struct GenericPlan {
    /// How each axis was written.
    pub axes: List<AxisKind>,
    /// The start, the end, and the step or count of each axis in turn, then any precision.
    pub constants: Tiled,
    /// The formula as written.
    pub plain: Tiled,
    /// The cheapest way to the same values, if the type has a faster arithmetic than its plain one, and the bits that its chains can lose.
    pub fast: Option<(Tiled, u32)>,
    /// Whether each component's error must be small beside its own value.
    pub relative: List<bool>,
}

/// A program whose steps each fill a table over some axes of a tile. A truth value is the number 0 or 1, so it has no logic but `Select`.
#[derive(Clone, Debug)]
pub struct Tiled<C: Clone + 'static = Text> {
    /// The program.
    pub program: Program<C>,
    /// The axis along which the steps on every axis run.
    pub row_axis: usize,
    /// The side of a tile.
    pub tile: usize,
}

/// How an axis was written.
#[derive(Clone, Debug)]
pub struct AxisKind {
    /// Its variable.
    pub name: Text,
    /// Whether it includes its end.
    pub closed: bool,
    /// Whether it has a count of points, or else a step.
    pub by_count: bool,
    /// The parameters that its numbers read.
    pub parameters: List<usize>,
}
