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

/// Calls `visit` with tiles that cover `part` of the grid `whole` exactly once.
pub(super) fn for_each_tile(
    layout: &Layout<'_>,
    whole: &[Line],
    part: &[Line],
    entry_bytes: usize,
    visit: &mut dyn FnMut(&Geometry),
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
    visit: &mut dyn FnMut(&Geometry),
) {
    (tile.start, tile.extent, tile.moved) = (*start, tile.largest, None);
    visit(tile);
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
        let mut moved: Level = 0;
        for (place, &dimension) in order.iter().enumerate() {
            moved |= Level::from(tile.start[dimension] != start[dimension] + corner[place]) << dimension;
            tile.start[dimension] = start[dimension] + corner[place];
            tile.extent[dimension] = steps[place].min(limits[place] - corner[place]);
        }
        tile.moved = Some(moved);
        visit(tile);
    }
}
