//! A nest of C loops, with each value in the outermost loop that it allows.
//!
//! A value that lacks some dimension and has a later one is filled into a table before the loop over the one that it lacks.

use std::collections::{BTreeMap, HashMap, HashSet};

use mcr_runtime::engine::float::weights;
use mcr_symbolic::plan::float::{Blocks, Dataflow, Level, Value, ValueId};

use super::Text;
use super::grid::Grid;

/// A loop, whose index is `i` and its place in the nest.
#[derive(Clone, Copy)]
struct Dimension {
    /// Its bit in the dataflow's levels.
    bit: Level,
    axis: usize,
    count: usize,
    /// The points of its axis in one round.
    weight: usize,
}

pub(super) struct Nest<'a> {
    grid: &'a Grid<'a>,
    blocks: Blocks,
    /// Those with several rounds.
    dimensions: Vec<Dimension>,
    /// The values of each set of those, operands first.
    groups: BTreeMap<Level, Vec<ValueId>>,
    /// Where each table starts.
    offsets: HashMap<ValueId, usize>,
    /// The entries of all tables.
    pub(super) room: usize,
}

impl<'a> Nest<'a> {
    pub(super) fn new(grid: &'a Grid<'a>, blocks: Blocks, roots: &[ValueId]) -> Self {
        let flow: &Dataflow = grid.writer.flow;
        let mut dimensions: Vec<Dimension> = Vec::new();
        for (axis, &len) in grid.shape.iter().enumerate() {
            let [span, block, _] = weights(blocks, len);
            let digits =
                flow.digits().into_iter().zip([(len, span), (len.min(span), block), (len.min(block), 1)]);
            match axis == flow.chain_axis {
                true => dimensions.extend(digits.map(|(bit, (points, weight))| Dimension {
                    bit,
                    axis,
                    count: points.div_ceil(weight),
                    weight,
                })),
                false => {
                    dimensions.push(Dimension { bit: flow.axis_level(axis), axis, count: len, weight: 1 })
                }
            }
        }
        dimensions.retain(|dimension| dimension.count > 1);
        let mut nest: Self =
            Self { grid, blocks, dimensions, groups: BTreeMap::new(), offsets: HashMap::new(), room: 0 };
        let values: Vec<ValueId> = flow.values().reachable(roots);
        let mut shared: HashSet<ValueId> = roots.iter().copied().collect();
        for &value in &values {
            shared.extend(
                flow.operands(value)
                    .iter()
                    .filter(|&&operand| nest.loops_of(operand) != nest.loops_of(value)),
            );
        }
        for value in values {
            let loops: Level = nest.loops_of(value);
            nest.groups.entry(loops).or_default().push(value);
            if shared.contains(&value) && tabled(loops).next().is_some() {
                nest.offsets.insert(value, nest.room);
                nest.room = nest
                    .room
                    .saturating_add(tabled(loops).map(|place| nest.dimensions[place].count).product());
            }
        }
        nest
    }

    /// The loops that `value` depends on, one bit for each place.
    fn loops_of(&self, value: ValueId) -> Level {
        let level: Level = self.grid.writer.flow.level(value);
        self.dimensions
            .iter()
            .enumerate()
            .map(|(place, dimension)| Level::from(level & dimension.bit != 0) << place)
            .sum()
    }

    /// The index on `axis` that the dimensions of `level` stand for.
    fn index(&self, axis: usize, level: Level) -> String {
        let own = self
            .dimensions
            .iter()
            .enumerate()
            .filter(|(_, dimension)| dimension.axis == axis && dimension.bit & level != 0);
        sum(own.map(|(place, dimension)| (place, dimension.weight)))
    }

    /// The place of the present point in the grid.
    pub(super) fn place(&self) -> String {
        let stride = |dimension: &Dimension| {
            dimension.weight * self.grid.shape[dimension.axis + 1..].iter().product::<usize>()
        };
        sum(self.dimensions.iter().map(stride).enumerate())
    }

    fn entry(&self, value: ValueId) -> Option<String> {
        let (offset, mut stride): (usize, usize) = (*self.offsets.get(&value)?, 1);
        let terms = tabled(self.loops_of(value)).rev().map(|place| {
            let own: usize = stride;
            stride *= self.dimensions[place].count;
            (place, own)
        });
        Some(format!("tables[{offset} + {}]", sum(terms)))
    }

    /// `value`, as code outside its group reads it.
    pub(super) fn read(&self, value: ValueId) -> String {
        match self.entry(value) {
            Some(entry) if self.grid.writer.flow.is_truth(value) => format!("({entry} != 0)"),
            entry => entry.unwrap_or_else(|| self.grid.writer.name(value)),
        }
    }

    /// Defines the values that no loop changes.
    pub(super) fn constants(&self, text: &mut Text) {
        self.group(text, 0);
    }

    /// The loops. The innermost runs `first`, defines its values, and runs `last`.
    pub(super) fn loops(&self, text: &mut Text, first: Option<&str>, last: &[String]) {
        for depth in 0..=self.dimensions.len() {
            if depth == self.dimensions.len() {
                first.filter(|_| depth > 0).into_iter().for_each(|line| text.line(line));
            }
            let mut due: Vec<Level> = self
                .groups
                .keys()
                .copied()
                .filter(|&loops| loops != 0 && loops.trailing_ones() as usize == depth)
                .collect();
            due.sort_by_key(|loops| loops.count_ones());
            due.into_iter().for_each(|loops| self.group(text, loops));
            if let Some(&Dimension { axis, count, weight, .. }) = self.dimensions.get(depth) {
                let outer: Level = self.dimensions[..depth].iter().map(|dimension| dimension.bit).sum();
                let (done, len): (String, usize) = (self.index(axis, outer), self.grid.shape[axis]);
                if done == "0" || len.is_multiple_of(count * weight) {
                    text.line(format!("for (long long i{depth} = 0; i{depth} < {count}; i{depth}++) {{"));
                } else {
                    text.line(format!(
                        "const long long left{depth} = ({} - {done}) / {weight};",
                        len + weight - 1
                    ));
                    text.line(format!("for (long long i{depth} = 0; i{depth} < (left{depth} < {count} ? left{depth} : {count}); i{depth}++) {{"));
                }
            }
        }
        last.iter().for_each(|line| text.line(line));
        self.dimensions.iter().for_each(|_| text.line("}"));
    }

    fn group(&self, text: &mut Text, loops: Level) {
        let writer = self.grid.writer;
        tabled(loops).for_each(|place| {
            text.line(format!(
                "for (long long i{place} = 0; i{place} < {}; i{place}++) {{",
                self.dimensions[place].count
            ))
        });
        let operand = |operand: ValueId| {
            if self.loops_of(operand) == loops { writer.name(operand) } else { self.read(operand) }
        };
        let leaf = |leaf: &Value| self.grid.leaf(leaf, self.blocks, &|axis, level| self.index(axis, level));
        for &value in self.groups.get(&loops).into_iter().flatten() {
            writer.define(text, value, &operand, &leaf);
            self.entry(value)
                .into_iter()
                .for_each(|entry| text.line(format!("{entry} = {};", writer.name(value))));
        }
        tabled(loops).for_each(|_| text.line("}"));
    }
}

/// The places of those of `loops` that come after the first one that it lacks.
fn tabled(loops: Level) -> impl DoubleEndedIterator<Item = usize> {
    (loops.trailing_ones() as usize..Level::BITS as usize).filter(move |place| loops >> place & 1 == 1)
}

/// The sum of loop indices with these factors, as one operand.
fn sum(terms: impl Iterator<Item = (usize, usize)>) -> String {
    let terms: Vec<String> = terms
        .map(|(place, factor)| if factor == 1 { format!("i{place}") } else { format!("i{place} * {factor}") })
        .collect();
    match &terms[..] {
        [] => "0".into(),
        [term] if !term.contains('*') => term.clone(),
        _ => format!("({})", terms.join(" + ")),
    }
}
