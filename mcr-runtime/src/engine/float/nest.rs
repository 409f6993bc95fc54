//! The loops of one stage over one tile.
//!
//! A table holds its entries densely, in the order of its dimensions. So one step along a dimension moves through a table by the product of its
//! faster extents, or not at all if it lacks that dimension. A [`Cursor`] holds those strides for one table or one home.
//!
//! Take a stage on (x, y, z) with extents 4, 3 and 8, which reads a table on (y, z). Its own strides are 24, 8 and 1, and the table's are 0, 8 and 1.
//! Both run from z into y without a jump, so those two become one row of 24 entries. At x the table goes back to its start, so x stays a loop of 4 rows.
//! The first two loops are the columns and rows of blocks, and any others are counted here.

use super::geometry::Geometry;
use super::mirror::Home;
use super::{Dimensions, Level, MAX_DIMENSIONS};

/// Where a stage reads or writes, in entries from the start of the tables or in points from the start of the window. Its arithmetic wraps, so a
/// stride may be negative.
#[derive(Clone, Copy)]
pub(super) struct Cursor {
    /// The place of the first entry of the two inner loops.
    pub(super) offset: usize,
    /// The distance that each loop moves it by, innermost first.
    pub(super) strides: Dimensions,
}

impl Cursor {
    /// The cursor of a table on `level`. Until [`for_each_block`] has it, its strides are those of the dimensions.
    #[inline]
    pub(super) fn of_table(tile: &Geometry, level: Level, offset: usize) -> Self {
        let (mut strides, mut size): (Dimensions, usize) = ([0; MAX_DIMENSIONS], 1);
        for dimension in (0..tile.rank).rev().filter(|dimension| level >> dimension & 1 == 1) {
            (strides[dimension], size) = (size, size * tile.extent[dimension]);
        }
        Self { offset, strides }
    }

    /// The place of an entry of the two inner loops.
    #[inline(always)]
    pub(super) fn at(&self, [column, row]: [usize; 2]) -> usize {
        self.offset
            .wrapping_add(column.wrapping_mul(self.strides[0]))
            .wrapping_add(row.wrapping_mul(self.strides[1]))
    }

    /// The same for an image of the tile in the window.
    pub(super) fn of_home(tile: &Geometry, home: &Home) -> Self {
        let mut strides: Dimensions = [0; MAX_DIMENSIONS];
        for (dimension, stride) in strides[..tile.rank].iter_mut().enumerate() {
            let (axis, weight): (usize, usize) = tile.place_of(dimension);
            *stride = home.strides[axis].wrapping_mul(weight);
        }
        Self { offset: home.place(&tile.indices(tile.full_level(), 0)), strides }
    }
}

/// Turns the strides of `cursors` into those of loops over `level`, and returns the loops' counts.
///
/// The row runs along the level's fastest dimension, where a cursor moves by one entry or not at
/// all. Dimensions that every cursor runs through without a jump share one loop.
fn join_loops(tile: &Geometry, level: Level, cursors: &mut [Cursor]) -> Dimensions {
    let (mut counts, mut firsts, mut loops): (Dimensions, Dimensions, usize) =
        ([1; MAX_DIMENSIONS], [0; MAX_DIMENSIONS], 0);
    for dimension in (0..tile.rank).rev().filter(|dimension| level >> dimension & 1 == 1) {
        let continues = |cursor: &Cursor| {
            cursor.strides[dimension] == cursor.strides[firsts[loops - 1]].wrapping_mul(counts[loops - 1])
        };
        if loops > 0 && (tile.extent[dimension] == 1 || cursors.iter().all(continues)) {
            counts[loops - 1] *= tile.extent[dimension];
        } else {
            (counts[loops], firsts[loops]) = (tile.extent[dimension], dimension);
            loops += 1;
        }
    }
    for cursor in cursors {
        cursor.strides = firsts.map(|dimension| cursor.strides[dimension]);
    }
    counts
}

/// Covers the tile's extent on `level` with blocks of at most `capacity` entries, a multiple of `grain`. `visit` gets the cursors, and the first
/// column and row and the size of each block. Long rows are cut evenly and short ones are taken together, so the entries of a block follow one another on `level`.
#[inline]
pub(super) fn for_each_block(
    tile: &Geometry,
    level: Level,
    cursors: &mut [Cursor],
    (capacity, grain): (usize, usize),
    mut visit: impl FnMut(&[Cursor], [usize; 2], [usize; 2]),
) {
    let counts: Dimensions = join_loops(tile, level, cursors);
    let (len, rows): (usize, usize) = match counts[0] <= capacity {
        true => (counts[0], (capacity as u32 / counts[0] as u32) as usize),
        false => (counts[0].div_ceil(counts[0].div_ceil(capacity)).next_multiple_of(grain), 1),
    };
    let mut index: Dimensions = [0; MAX_DIMENSIONS];
    loop {
        let mut corner: [usize; 2] = [0, 0];
        while corner[1] < counts[1] {
            visit(cursors, corner, [len.min(counts[0] - corner[0]), rows.min(counts[1] - corner[1])]);
            corner = if corner[0] + len < counts[0] {
                [corner[0] + len, corner[1]]
            } else {
                [0, corner[1] + rows]
            };
        }
        // The outer loops move like an odometer: the first that has rounds left takes one, and those before it go back.
        let Some(moving) = (2..MAX_DIMENSIONS).find(|&place| index[place] + 1 < counts[place]) else {
            return;
        };
        for cursor in cursors.iter_mut() {
            let forward: usize = cursor.offset.wrapping_add(cursor.strides[moving]);
            cursor.offset = (2..moving).fold(forward, |offset, place| {
                offset.wrapping_sub(index[place].wrapping_mul(cursor.strides[place]))
            });
        }
        index[..moving].fill(0);
        index[moving] += 1;
    }
}
