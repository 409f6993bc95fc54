//! Runs a loop plan over a window.
//!
//! A plan has a plain loop, which evaluates the formula as written, and usually a tuned form: a
//! list of stages, each of which fills tables over some of the grid's dimensions.
//!
//! 1. [`Forms`] chooses between the two, from facts about the whole grid only.
//! 2. `blocks` writes the index of one axis as three digits, each a dimension of its own, so that
//!    a chain has seeds on blocks and steps on offsets.
//! 3. `tiling` cuts the window into tiles whose tables fit the cache.
//! 4. [`Tile`] runs the stages whose tables are out of date. `nest` works out the loops of a stage,
//!    and `sweep` runs a macro's on SIMD lanes. [`Code`] is a stage that is interpreted.
//! 5. `repair` gives the points whose error bound failed to the plain loop.
//!
//! Every table entry is a function of indices on the whole grid, so neither the window nor the
//! tiling can change a bit of the result.

mod blocks;
mod calls;
mod code;
mod compiled;
mod forms;
mod job;
mod nest;
mod repair;
mod scratch;
mod strip;
mod sweep;
mod tile;
mod tiling;

pub use blocks::Blocks;
pub use code::{Code, Instruction, Operation, Slot};
pub use compiled::Compiled;
pub use forms::{Forms, Profile, Survey};
pub use job::{Job, Layout};
pub use strip::Strip;
pub use sweep::Stage;
pub use tile::Tile;

/// A set of dimensions, one bit each, with the slowest in the lowest bit.
pub type Level = u8;

/// The index of a table in [`Layout::tables`].
pub type Table = usize;

/// The most axes that a grid has.
const MAX_AXES: usize = 6;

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

/// Moves `index` on like an odometer, last place first. Returns `false` when it wraps to zero.
#[inline]
pub(crate) fn advance(index: &mut [usize], steps: &[usize], limits: &[usize]) -> bool {
    for place in (0..index.len()).rev() {
        index[place] += steps[place];
        if index[place] < limits[place] {
            return true;
        }
        index[place] = 0;
    }
    false
}

/// The index of a fixed sample on an axis of `len` points. Sample 0 is the centre, where many formulas peak. The
/// others move on by an irrational fraction of each axis, so no period of the formula hides its size.
#[inline]
pub fn sample_index(sample: usize, axis: usize, len: usize) -> usize {
    /// The fractional parts of φ, √2, √3, √7, √11 and √13, in units of 2⁻³².
    const FRACTIONS: [u32; MAX_AXES] =
        [0x9E37_79B9, 0x6A09_E667, 0xBB67_AE85, 0xA54F_F53A, 0x510E_527F, 0x9B05_688C];
    let fraction: u32 = FRACTIONS[axis].wrapping_mul(sample as u32).wrapping_add(1 << 31);
    ((u128::from(fraction) * len as u128) >> 32) as usize
}
