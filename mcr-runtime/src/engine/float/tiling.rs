//! Cuts a box into tiles whose tables fit the cache.

use super::digits::next_box;
use super::geometry::Geometry;
use super::{Dimensions, Layout, Level, MAX_DIMENSIONS, advance, dimensions, table_len};
use crate::grid::Line;
use crate::simd::WIDEST;

/// All tables together stay within half of a common second-level cache.
const TABLE_BYTES: usize = 192 << 10;

/// Rows are not cut shorter than this while another dimension can be cut.
const LONG_ROW: usize = 512;

/// A tile that declines to run is cut into at most this many, of at least [`SMALLEST_PIECE`] points.
const PIECES: usize = 16;
const SMALLEST_PIECE: usize = 1 << 15;

/// Runs a tile, and returns whether it has. With the flag set it may decline, if smaller tiles could prove its checks.
pub(super) type Visit<'a> = &'a mut dyn FnMut(&Geometry, bool) -> bool;

/// Calls `visit` with tiles that cover `part` of the grid `whole` exactly once.
pub(super) fn for_each_tile(
    layout: &Layout<'_>,
    whole: &[Line],
    part: &[Line],
    entry_bytes: usize,
    visit: Visit<'_>,
) {
    let mut tile: Geometry = Geometry::new(layout, whole);
    let (mut start, mut extent): (Dimensions, Dimensions) = (tile.start, tile.extent);
    for (axis, line) in part.iter().enumerate() {
        let dimension: usize = tile.fastest_of(axis);
        (start[dimension], extent[dimension]) = (line.first, line.len);
    }
    let Line { first, len, .. } = part[layout.chain_axis];
    let mut done: usize = 0;
    while done < len {
        let (digits, count) = next_box(tile.weights, first + done, first + len);
        for (digit, range) in digits.into_iter().enumerate() {
            (start[layout.chain_axis + digit], extent[layout.chain_axis + digit]) = range;
        }
        tile.largest = fit(layout.tables, extent, TABLE_BYTES / entry_bytes);
        walk(&mut tile, layout.tables, (&start, &extent), visit);
        done += count;
    }
}

/// Halves the heaviest table until all of them have at most `capacity` entries.
fn fit(tables: &[Level], mut extent: Dimensions, capacity: usize) -> Dimensions {
    loop {
        let weight = |level: Level| -> usize { table_len(level, &extent) };
        if tables.iter().fold(0, |sum: usize, &level| sum.saturating_add(weight(level))) <= capacity {
            return extent;
        }
        let cuttable = |level: &Level| -> bool { table_len(*level, &extent) > 1 };
        let Some(heaviest) = tables.iter().copied().filter(cuttable).max_by_key(|&level| weight(level))
        else {
            return extent;
        };
        let fastest: usize = heaviest.ilog2() as usize;
        let dimension: usize = match dimensions(heaviest).find(|&dimension| extent[dimension] > 1) {
            Some(slowest) if extent[fastest] <= 2 * LONG_ROW => slowest,
            _ => fastest,
        };
        let half: usize = extent[dimension].div_ceil(2);
        extent[dimension] = if half > WIDEST { half.next_multiple_of(WIDEST) } else { half };
    }
}

/// Visits the tiles of one box. The dimension whose move outdates the fewest entries moves fastest.
fn walk(
    tile: &mut Geometry,
    tables: &[Level],
    (start, extent): (&Dimensions, &Dimensions),
    visit: Visit<'_>,
) {
    (tile.start, tile.extent, tile.moved) = (*start, tile.largest, None);
    let mut cut: Level = whole_or_in_pieces(tile, visit);
    if tile.largest == *extent {
        return;
    }
    let outdated = |dimension: usize| -> usize {
        let touched = tables.iter().filter(|&&level| level >> dimension & 1 == 1);
        touched.map(|&level| table_len(level, &tile.largest)).sum()
    };
    let mut order: Dimensions = std::array::from_fn(|dimension| dimension);
    let costs: Dimensions = order.map(outdated);
    let order: &mut [usize] = &mut order[..tile.rank];
    order.sort_by_key(|&dimension| std::cmp::Reverse(costs[dimension]));
    let arrange = |values: &Dimensions| -> Dimensions {
        std::array::from_fn(|place| order.get(place).map_or(1, |&dimension| values[dimension]))
    };
    let (steps, limits): (Dimensions, Dimensions) = (arrange(&tile.largest), arrange(extent));
    let mut corner: Dimensions = [0; MAX_DIMENSIONS];
    while advance(&mut corner[..order.len()], &steps, &limits) {
        let mut moved: Level = cut;
        for (place, &dimension) in order.iter().enumerate() {
            moved |= Level::from(tile.start[dimension] != start[dimension] + corner[place]) << dimension;
            tile.start[dimension] = start[dimension] + corner[place];
            tile.extent[dimension] = steps[place].min(limits[place] - corner[place]);
        }
        tile.moved = Some(moved);
        cut = whole_or_in_pieces(tile, visit);
    }
}

/// Returns the dimension that it has cut, whose tables are then out of date.
fn whole_or_in_pieces(tile: &Geometry, visit: Visit<'_>) -> Level {
    let dimension: usize = tile.extent.iter().position(|&extent| extent > 1).unwrap_or(0);
    let extent: usize = tile.extent[dimension];
    let pieces: usize = (table_len(tile.full_level(), &tile.extent) / SMALLEST_PIECE).min(PIECES).min(extent);
    if visit(tile, pieces > 1) {
        return 0;
    }
    let len: usize = extent.div_ceil(pieces);
    let len: usize = if len > LONG_ROW { len.next_multiple_of(WIDEST) } else { len };
    let mut piece: Geometry = tile.clone();
    piece.moved = Some(1 << dimension);
    for first in (0..extent).step_by(len) {
        (piece.start[dimension], piece.extent[dimension]) =
            (tile.start[dimension] + first, len.min(extent - first));
        visit(&piece, false);
    }
    1 << dimension
}
