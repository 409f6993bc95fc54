//! The loops of one stage over one tile.

use super::tiling::Geometry;
use super::{Dimensions, Level, MAX_DIMENSIONS, advance};

/// The loops that a stage runs in one piece: along a row, over rows and over sheets of rows.
const PANEL_LOOPS: usize = 3;

/// Where a stage reads or writes, in entries from the start of a table or of the window.
#[derive(Clone, Copy)]
pub(super) struct Cursor {
    /// The table's level, or `None` for the window's values.
    pub(super) level: Option<Level>,
    pub(super) offset: usize,
    /// The distance that each loop moves it by, innermost first.
    pub(super) strides: Dimensions,
}

impl Cursor {
    #[inline]
    pub(super) fn new(level: Option<Level>, offset: usize) -> Self {
        Self { level, offset, strides: [0; MAX_DIMENSIONS] }
    }

    /// The start of one row of a panel.
    #[inline(always)]
    pub(super) fn row(&self, sheet: usize, row: usize) -> usize {
        self.offset + sheet * self.strides[2] + row * self.strides[1]
    }
}

/// Runs the three inner loops, with these counts, from these cursors.
pub(super) type Panel<'a> = &'a mut dyn FnMut([usize; PANEL_LOOPS], &[Cursor]);

/// Calls `panel` until it has covered the tile's extent on `level`, which holds each cursor's level.
///
/// The row runs along the level's fastest dimension, where a cursor moves by one entry or not at
/// all. Dimensions that every cursor runs through without a jump share one loop.
pub(super) fn for_each_panel(tile: &Geometry, level: Level, cursors: &mut [Cursor], panel: Panel<'_>) {
    let mut counts: Dimensions = [1; MAX_DIMENSIONS];
    let mut loops: usize = 0;
    // Until its last loop is known, a cursor's last stride holds its table's size so far.
    const SIZE: usize = MAX_DIMENSIONS - 1;
    for cursor in cursors.iter_mut() {
        cursor.strides[SIZE] = 1;
    }
    for dimension in (0..tile.rank).rev().filter(|dimension| level >> dimension & 1 == 1) {
        let extent: usize = tile.extent[dimension];
        if extent == 1 && loops > 0 {
            continue;
        }
        let mut joins: bool = loops > 0;
        for cursor in cursors.iter_mut() {
            let stride: usize = match cursor.level {
                None => tile.out_strides[dimension],
                Some(own) if own >> dimension & 1 == 1 => {
                    let size: usize = cursor.strides[SIZE];
                    cursor.strides[SIZE] = size * extent;
                    size
                }
                Some(_) => 0,
            };
            cursor.strides[loops] = stride;
            joins = joins && stride == cursor.strides[loops - 1] * counts[loops - 1];
        }
        if joins {
            counts[loops - 1] *= extent;
        } else {
            counts[loops] = extent;
            loops += 1;
        }
    }
    let mut index: Dimensions = [0; MAX_DIMENSIONS];
    loop {
        panel([counts[0], counts[1], counts[2]], cursors);
        let before: Dimensions = index;
        let outer = PANEL_LOOPS..loops.max(PANEL_LOOPS);
        if !advance(&mut index[outer.clone()], &[1; MAX_DIMENSIONS], &counts[outer.clone()]) {
            return;
        }
        for cursor in cursors.iter_mut() {
            for place in outer.clone() {
                cursor.offset = cursor.offset + index[place] * cursor.strides[place]
                    - before[place] * cursor.strides[place];
            }
        }
    }
}
