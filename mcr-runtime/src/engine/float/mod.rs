//! The engine for `f64` and `f32`: it runs a plan over a window, a tile at a time.
//!
//! A plan has a plain loop, which evaluates the formula as written, and some *variants*. A variant is a list of *stages*, each of which fills
//! the tables on one set of the grid's dimensions. The last stage has all of them, and writes the grid.
//!
//! 1. [`Forms`] chooses a variant from a `survey` of the whole grid, which also finds its `allowance` of error.
//! 2. `mirror` finds the boxes that must be computed, and the places in the window that each of them gives.
//! 3. `digits` writes the index of one axis as three digits, each a dimension of its own, so that a chain has seeds on blocks and steps on
//!    offsets.
//! 4. `tiling` cuts a box into [`Tile`]s whose tables fit the second-level cache. A tile runs the stages whose tables are out of date.
//! 5. `nest` works out the loops of a stage, which runs its *passes* on one [`Block`] of entries at a time. A pass
//!    is a call, one interpreted operation, or a macro's `fused` arithmetic. The checks are left out where a `proof` covers the tile.
//! 6. `delivery` moves a block to its places in the window, and gives the points whose error bound failed to the plain loop.
//!
//! Every table entry is a function of indices on the whole grid, so neither the window nor the
//! tiling can change a bit of the result.

mod allowance;
mod block;
mod compiled;
mod delivery;
mod digits;
mod forms;
mod fused;
mod geometry;
mod job;
mod mirror;
mod nest;
mod number;
mod proof;
mod scratch;
mod strip;
mod survey;
mod tile;
mod tiling;

pub use allowance::scale_samples;
pub use block::Block;
pub use compiled::Compiled;
pub use digits::weights;
pub use forms::{Cost, Forms, HasForms, Profile};
pub use fused::{Fused, Operands};
pub use job::{Job, Layout};
use mcr_core::plan::float::{Blocks, Level, Mirror, ProofStep, Slot};
pub use number::GridFloat;
pub use strip::Strip;
pub use survey::Survey;
pub use tile::{StageNeeds, Tile};

use crate::grid::Line;
use crate::grid::index::{MAX_AXES, advance, sample_index};

/// The index of a table in [`Layout::tables`].
pub type Table = usize;

/// The chain's axis counts as three dimensions.
const MAX_DIMENSIONS: usize = MAX_AXES + 2;

/// One number for each dimension.
type Dimensions = [usize; MAX_DIMENSIONS];

/// The dimensions of `level`, slowest first.
#[inline]
fn dimensions(mut level: Level) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let dimension: Option<usize> = (level != 0).then(|| level.trailing_zeros() as usize);
        level &= level.wrapping_sub(1);
        dimension
    })
}

/// The number of entries of a table on `level`.
#[inline]
fn table_len(level: Level, extent: &Dimensions) -> usize {
    dimensions(level).fold(1, |len, dimension| len.saturating_mul(extent[dimension]))
}

/// The box of `len` points along the last of `axes`, from the one at `indices`. Lines past their number are filler.
fn run_of(axes: &[Line], indices: &[usize; MAX_AXES], len: usize) -> [Line; MAX_AXES] {
    let last: usize = axes.len() - 1;
    std::array::from_fn(|axis| axes[axis.min(last)].part(indices[axis], if axis == last { len } else { 1 }))
}
