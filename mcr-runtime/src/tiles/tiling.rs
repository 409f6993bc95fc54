//! Cuts a window into tiles whose tables fit the cache.

use super::blocks::{Weights, next_box};
use super::{Dimensions, Layout, Level, MAX_DIMENSIONS, advance, dimensions, table_len};
use crate::grid::Line;
use crate::simd::WIDTH;

/// All tables together stay within half of a common second-level cache.
const TABLE_BYTES: usize = 256 << 10;

/// A table over every dimension is written and read once, so it counts this many times its size,
/// which leaves room in the cache for the output that streams past.
const FULL_TABLE_WEIGHT: usize = 2;

/// Rows are not cut shorter than this while another dimension can be cut.
const LONG_ROW: usize = 512;

/// One tile: a box in the dimensions, and where its values go.
pub(super) struct Geometry {
    pub(super) rank: usize,
    /// The chain's axis. Its digits are this dimension and the next two.
    pub(super) chain_axis: usize,
    pub(super) weights: Weights,
    pub(super) start: Dimensions,
    pub(super) extent: Dimensions,
    /// The extent of the largest tile, by which tables are laid out.
    pub(super) largest: Dimensions,
    /// The dimensions in which this tile differs from the one before, or `None` for a new layout.
    pub(super) moved: Option<Level>,
    /// The place of the tile's first point in the window, and the distance between neighbours.
    pub(super) out_offset: usize,
    pub(super) out_strides: Dimensions,
}

impl Geometry {
    pub(super) fn full_level(&self) -> Level {
        Level::MAX >> (MAX_DIMENSIONS - self.rank)
    }
}

/// Calls `visit` with tiles that cover `window`, a part of `whole`, exactly once.
pub(super) fn for_each_tile(
    layout: &Layout<'_>,
    whole: &[Line],
    window: &[Line],
    scalar_bytes: usize,
    visit: &mut dyn FnMut(&Geometry),
) {
    let chain_axis: usize = layout.chain_axis;
    let weights: Weights = layout.blocks.weights(whole[chain_axis].len);
    let ones: Dimensions = [1; MAX_DIMENSIONS];
    let mut tile: Geometry = Geometry {
        rank: window.len() + 2,
        chain_axis,
        weights,
        start: ones,
        extent: ones,
        largest: ones,
        moved: None,
        out_offset: 0,
        out_strides: ones,
    };
    let (mut start, mut extent): (Dimensions, Dimensions) = (ones, ones);
    let mut stride: usize = 1;
    for (axis, line) in window.iter().enumerate().rev() {
        let dimension: usize = if axis < chain_axis { axis } else { axis + 2 };
        (start[dimension], extent[dimension], tile.out_strides[dimension]) = (line.first, line.len, stride);
        stride *= line.len;
    }
    let chain_stride: usize = tile.out_strides[chain_axis + 2];
    let Line { first, len, .. } = window[chain_axis];
    let mut done: usize = 0;
    while done < len {
        let (digits, count) = next_box(weights, first + done, first + len);
        for digit in 0..3 {
            (start[chain_axis + digit], extent[chain_axis + digit]) = digits[digit];
            // A digit that outweighs the window has one value here, so its stride is never used.
            tile.out_strides[chain_axis + digit] = weights[digit].wrapping_mul(chain_stride);
        }
        tile.largest = fit(layout.tables, extent, tile.full_level(), TABLE_BYTES / scalar_bytes);
        walk(&mut tile, layout.tables, (&start, &extent), done * chain_stride, visit);
        done += count;
    }
}

/// Halves the heaviest table until all of them have at most `capacity` entries.
fn fit(tables: &[Level], mut extent: Dimensions, full: Level, capacity: usize) -> Dimensions {
    loop {
        let weight = |level: Level| -> usize {
            table_len(level, &extent).saturating_mul(if level == full { FULL_TABLE_WEIGHT } else { 1 })
        };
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
        extent[dimension] = if half > WIDTH { half.next_multiple_of(WIDTH) } else { half };
    }
}

/// Visits the tiles of one box. The dimension whose move outdates the fewest entries moves fastest.
fn walk(
    tile: &mut Geometry,
    tables: &[Level],
    (start, extent): (&Dimensions, &Dimensions),
    out_offset: usize,
    visit: &mut dyn FnMut(&Geometry),
) {
    (tile.start, tile.extent, tile.moved, tile.out_offset) = (*start, tile.largest, None, out_offset);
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
        tile.out_offset = out_offset;
        for (place, &dimension) in order.iter().enumerate() {
            moved |= Level::from(tile.start[dimension] != start[dimension] + corner[place]) << dimension;
            tile.start[dimension] = start[dimension] + corner[place];
            tile.extent[dimension] = steps[place].min(limits[place] - corner[place]);
            tile.out_offset += corner[place] * tile.out_strides[dimension];
        }
        tile.moved = Some(moved);
        visit(tile);
    }
}
