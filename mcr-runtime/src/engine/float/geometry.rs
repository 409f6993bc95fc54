//! Where a tile lies on the grid.

use super::digits::{Weights, weights};
use super::{Dimensions, Layout, Level, MAX_AXES, MAX_DIMENSIONS, dimensions};
use crate::grid::Line;

/// One tile: a box in the dimensions, or for a probe some values of each.
#[derive(Clone)]
pub(super) struct Geometry {
    pub(super) rank: usize,
    /// The chain's axis. Its digits are this dimension and the next two.
    chain_axis: usize,
    pub(super) weights: Weights,
    pub(super) start: Dimensions,
    pub(super) extent: Dimensions,
    /// The extent of the largest tile, by which tables are laid out.
    pub(super) largest: Dimensions,
    /// The dimensions in which this tile differs from the one before, or `None` for a new layout.
    pub(super) moved: Option<Level>,
    /// For a probe, how many values of each dimension there are for each of its own, in units of 2⁻³².
    drawn_from: Option<[u128; MAX_DIMENSIONS]>,
}

/// The indices on `axis` of a table's entries. They are evenly spaced within each run of `len` entries.
#[derive(Clone, Copy)]
pub(super) struct Runs {
    pub(super) axis: usize,
    /// The index of the first entry.
    pub(super) first: usize,
    pub(super) len: usize,
    pub(super) spacing: usize,
}

impl Geometry {
    /// The first point of `whole`.
    pub(super) fn new(layout: &Layout<'_>, whole: &[Line]) -> Self {
        assert!(layout.chain_axis < whole.len() && whole.len() <= MAX_AXES);
        Self {
            rank: whole.len() + 2,
            chain_axis: layout.chain_axis,
            weights: weights(layout.blocks, whole[layout.chain_axis].len),
            start: [0; MAX_DIMENSIONS],
            extent: [1; MAX_DIMENSIONS],
            largest: [1; MAX_DIMENSIONS],
            moved: None,
            drawn_from: None,
        }
    }

    /// At most `points` fixed points, spread over the box with this `shape` at the first corner of `whole`.
    pub(super) fn probe(layout: &Layout<'_>, whole: &[Line], shape: &[usize], points: usize) -> Self {
        let mut probe: Self = Self::new(layout, whole);
        let mut counts: Dimensions = [1; MAX_DIMENSIONS];
        for (axis, &len) in shape.iter().enumerate() {
            counts[probe.fastest_of(axis)] = len;
        }
        // Only whole spans and blocks, so that every choice of digits is a point.
        let (len, [span, block, _]) = (shape[layout.chain_axis], probe.weights);
        counts[layout.chain_axis..][..3]
            .copy_from_slice(&[len / span, len.min(span) / block, len.min(block)].map(|count| count.max(1)));
        for dimension in (0..probe.rank).rev().cycle().take(probe.rank * points.ilog2() as usize) {
            let others: usize = probe.extent.iter().product::<usize>() / probe.extent[dimension];
            probe.extent[dimension] =
                (2 * probe.extent[dimension]).min(counts[dimension]).min(points / others);
        }
        let stretches = std::array::from_fn(|dimension| {
            ((counts[dimension] as u128) << 32) / probe.extent[dimension] as u128
        });
        Self { largest: probe.extent, drawn_from: Some(stretches), ..probe }
    }

    pub(super) fn full_level(&self) -> Level {
        Level::MAX >> (MAX_DIMENSIONS - self.rank)
    }

    /// The fastest dimension of `axis`.
    pub(super) fn fastest_of(&self, axis: usize) -> usize {
        if axis < self.chain_axis { axis } else { axis + 2 }
    }

    /// The axis of `dimension`, and the points of it in one step of that.
    pub(super) fn place_of(&self, dimension: usize) -> (usize, usize) {
        match dimension.checked_sub(self.chain_axis) {
            None => (dimension, 1),
            Some(digit @ 0..3) => (self.chain_axis, self.weights[digit]),
            Some(_) => (dimension - 2, 1),
        }
    }

    /// The index on each axis of `entry` of a table on `level`. The digits that the level lacks count as zero.
    pub(super) fn indices(&self, level: Level, mut entry: usize) -> [usize; MAX_AXES] {
        let mut indices: [usize; MAX_AXES] = [0; MAX_AXES];
        for dimension in (0..self.rank).rev().filter(|dimension| level >> dimension & 1 == 1) {
            let extent: usize = self.extent[dimension];
            let step: usize;
            (step, entry) = if entry < extent { (entry, 0) } else { divided(entry, extent) };
            let (axis, weight): (usize, usize) = self.place_of(dimension);
            indices[axis] += weight * self.values(dimension)(step);
        }
        indices
    }

    /// Gives each of `cells` the `point` of such an index, from that of `entry` on. `level` lies within one axis.
    pub(super) fn write_each<F>(
        &self,
        level: Level,
        mut entry: usize,
        mut cells: &mut [F],
        point: impl Fn(usize) -> F,
    ) {
        let fastest: usize = level.ilog2() as usize;
        let ((axis, weight), extent, value) =
            (self.place_of(fastest), self.extent[fastest], self.values(fastest));
        while !cells.is_empty() {
            let first: usize = divided(entry, extent).0;
            let slower: usize = self.indices(level, entry)[axis] - weight * value(first);
            let (now, later) = cells.split_at_mut(cells.len().min(extent - first));
            now.iter_mut().zip(first..).for_each(|(cell, step)| *cell = point(slower + weight * value(step)));
            (entry, cells) = (entry + now.len(), later);
        }
    }

    pub(super) fn is_probe(&self) -> bool {
        self.drawn_from.is_some()
    }

    /// The value of `dimension` at each of its steps. A probe draws one from each equal stretch, at an irrational fraction of it, so that no
    /// period of a formula hides from them.
    #[inline]
    fn values(&self, dimension: usize) -> impl Fn(usize) -> usize {
        // By the axis, so that the chain's axis does not matter to a layout with no blocks.
        let drawn: Option<(u128, usize)> = self.drawn_from.as_ref().map(|stretches| {
            let (axis, weight): (usize, usize) = self.place_of(dimension);
            (stretches[dimension], axis + weight % 61)
        });
        let start: usize = self.start[dimension];
        move |step| match drawn {
            Some((stretch, salt)) => {
                let fraction: u32 = 0x9E37_79B9_u32.wrapping_mul((step + salt) as u32);
                ((u128::from((step as u64) << 32 | u64::from(fraction)) * stretch) >> 64) as usize
            }
            None => start + step,
        }
    }

    /// The indices of a table on `level`, if that lies within one axis.
    ///
    /// A tile is cut in its slowest digit first, so they are one even run unless a long block was cut too.
    pub(super) fn runs(&self, level: Level) -> Option<Runs> {
        let fastest: usize = level.checked_ilog2()? as usize;
        let (axis, spacing): (usize, usize) = self.place_of(fastest);
        dimensions(level).all(|dimension| self.place_of(dimension).0 == axis).then_some(())?;
        let mut run: usize = self.extent[fastest];
        for dimension in
            (level.trailing_zeros() as usize..fastest).rev().filter(|dimension| level >> dimension & 1 == 1)
        {
            if self.extent[dimension] > 1 && run * spacing != self.place_of(dimension).1 {
                break;
            }
            run *= self.extent[dimension];
        }
        Some(Runs { axis, first: self.indices(level, 0)[axis], len: run, spacing })
    }
}

/// The remainder and the quotient. Many processors divide 32 bits three times as fast as 64.
#[inline]
fn divided(entry: usize, extent: usize) -> (usize, usize) {
    match u32::try_from(entry) {
        Ok(short) => ((short % extent as u32) as usize, (short / extent as u32) as usize),
        Err(_) => (entry % extent, entry / extent),
    }
}
