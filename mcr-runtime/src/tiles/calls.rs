//! The stages that call a function.

use super::nest::Cursor;
use super::sweep::AHEAD;
use super::tile::with_cursors;
use super::tiling::Geometry;
use super::{Table, Tile};
use crate::number::Float;
use crate::simd::{InstructionSet, VectorFunction, WIDTH};

impl<F: Float> Tile<'_, F> {
    /// A vector function from `inputs` to `results`, which are later tables on the same level, or to the window if there are none.
    pub fn vector(&mut self, function: VectorFunction, inputs: &[Table], results: &[Table]) {
        if results.is_empty() {
            return self.finish_by_call(function, inputs);
        }
        if !self.tables.outdated(results[0]) {
            return;
        }
        let len: usize = self.tables.entries(results[0]).len();
        let padded: usize = len.next_multiple_of(WIDTH);
        let offsets: &[usize] = self.tables.offsets;
        for &input in inputs {
            // What an earlier tile left in the padding could send the function down its slow path.
            self.memory[offsets[input]..][len..padded].fill(F::from_f64(0.5));
        }
        let (before, after) = self.memory.split_at_mut(offsets[results[0]]);
        let (first, rest) = after.split_at_mut(padded);
        let second: &mut [F] = match results.get(1) {
            Some(&table) => &mut rest[offsets[table] - offsets[results[0]] - padded..][..padded],
            None => &mut [],
        };
        let input = |index: usize| -> &[F] {
            inputs.get(index).map_or(&[], |&table| &before[offsets[table]..][..padded])
        };
        let geometry: &Geometry = self.tables.geometry;
        // While a function runs at every point, there is time to fetch the places of those points.
        let soon: *const F = match self.tables.levels[results[0]] == geometry.full_level() {
            true => self.out.wrapping_add(geometry.out_offset * self.components),
            false => first.as_ptr(),
        };
        F::apply(self.set, function, [input(0), input(1)], [first, second], soon);
    }

    /// A vector function from `inputs`, which are on every dimension, to the window's values.
    fn finish_by_call(&mut self, function: VectorFunction, inputs: &[Table]) {
        assert!(self.components == 1 && (1..=2).contains(&inputs.len()));
        let (set, memory, out): (InstructionSet, &[F], *mut F) = (self.set, self.memory, self.out);
        let mut panel = |[len, rows, sheets]: [usize; 3], cursors: &[Cursor]| {
            for (sheet, row) in (0..sheets).flat_map(|sheet| (0..rows).map(move |row| (sheet, row))) {
                let sources: [&[F]; 2] =
                    [0, inputs.len() - 1].map(|input| &memory[cursors[input].row(sheet, row)..][..len]);
                let first: *mut F = out.wrapping_add(cursors[inputs.len()].row(sheet, row));
                // SAFETY: the last cursor runs through the tile's part of the window, which lies within `out`, and moves by one
                // along a row. A point is one entry. No other reference to the window lives during this call.
                let target: &mut [F] = unsafe { std::slice::from_raw_parts_mut(first, len) };
                let whole: usize = len - len % WIDTH;
                let (head, rest) = target.split_at_mut(whole);
                F::apply(
                    set,
                    function,
                    sources.map(|source| &source[..whole]),
                    [head, &mut []],
                    first.wrapping_byte_add(AHEAD),
                );
                if !rest.is_empty() {
                    let padded: [[F; WIDTH]; 2] =
                        sources.map(|source| std::array::from_fn(|lane| source[(whole + lane).min(len - 1)]));
                    let mut values: [F; WIDTH] = padded[0];
                    F::apply(set, function, [&padded[0], &padded[1]], [&mut values, &mut []], first);
                    rest.copy_from_slice(&values[..rest.len()]);
                }
            }
        };
        self.tables.run(
            inputs,
            inputs.len(),
            &[],
            &mut [Cursor::new(None, 0); 3][..=inputs.len()],
            &mut panel,
        );
    }

    /// A scalar function, called once for each entry of `result`.
    pub fn scalar<const I: usize>(
        &mut self,
        inputs: [Table; I],
        result: Table,
        function: impl Fn([F; I]) -> F,
    ) {
        if !self.tables.outdated(result) {
            return;
        }
        let memory: &mut [F] = self.memory;
        let mut panel = |[len, rows, sheets]: [usize; 3], cursors: &[Cursor]| {
            for sheet in 0..sheets {
                for row in 0..rows {
                    let sources: [(usize, usize); I] = std::array::from_fn(|input| {
                        (cursors[input].row(sheet, row), cursors[input].strides[0])
                    });
                    let target: usize = cursors[I].row(sheet, row);
                    for column in 0..len {
                        memory[target + column] =
                            function(sources.map(|(start, stride)| memory[start + column * stride]));
                    }
                }
            }
        };
        with_cursors::<I, 1>(I + 1, |cursors| self.tables.run(&inputs, 0, &[result], cursors, &mut panel));
    }

    /// The same for a function of any number of tables.
    pub fn scalar_of_many(&mut self, inputs: &[Table], result: Table, function: &mut dyn FnMut(&[F]) -> F) {
        if !self.tables.outdated(result) {
            return;
        }
        let (memory, mut arguments): (&mut [F], Vec<F>) = (self.memory, vec![F::zeroed(); inputs.len()]);
        let mut panel = |[len, rows, sheets]: [usize; 3], cursors: &[Cursor]| {
            for (sheet, row) in (0..sheets).flat_map(|sheet| (0..rows).map(move |row| (sheet, row))) {
                for column in 0..len {
                    for (argument, cursor) in arguments.iter_mut().zip(cursors) {
                        *argument = memory[cursor.row(sheet, row) + column * cursor.strides[0]];
                    }
                    memory[cursors[inputs.len()].row(sheet, row) + column] = function(&arguments);
                }
            }
        };
        self.tables.run(inputs, 0, &[result], &mut vec![Cursor::new(None, 0); inputs.len() + 1], &mut panel);
    }
}
