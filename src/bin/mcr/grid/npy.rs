//! NumPy's array format. The shape is the grid's, then the length of a vector, then 2 for the bounds of an interval.
//!
//! The header names this machine's byte order, so that a slab is written as it lies in memory.

use std::io::Write;

use bytemuck::Pod;
use mcr::Interval;
use mcr::formula::Task;

use super::cell::Cell;
use super::source::Source;
use crate::failure::{Failure, Outcome};

/// That of format 1.0.
const MAGIC: &[u8] = b"\x93NUMPY\x01\x00";

/// The data starts at a multiple of this.
const ALIGNMENT: usize = 64;

/// Components are interleaved this many bytes at a time, which stay in the cache until they are written.
const PIECE_BYTES: usize = 1 << 17;

/// Writes numbers that are laid out as NumPy's type `code`.
pub fn write<S: Cell + Pod>(task: &Task, source: &Source<S>, code: &str, out: &mut dyn Write) -> Outcome {
    let shape: Vec<usize> = source.shape().into_iter().chain(task.vector_len()).collect();
    out.write_all(&header::<S>(code, &shape)?)?;
    let mut piece: Vec<S> = Vec::new();
    source.for_each_slab(|_, components| match components {
        [values] => Ok(out.write_all(bytemuck::cast_slice(values))?),
        _ => interleave(components, &mut piece, |&value| value, out),
    })
}

/// Writes intervals, whose bounds are NumPy's type `code`.
pub fn write_bounds(task: &Task, source: &Source<Interval>, code: &str, out: &mut dyn Write) -> Outcome {
    let shape: Vec<usize> = source.shape().into_iter().chain(task.vector_len()).chain([2]).collect();
    out.write_all(&header::<f64>(code, &shape)?)?;
    let mut piece: Vec<[f64; 2]> = Vec::new();
    source.for_each_slab(|_, components| {
        interleave(components, &mut piece, |value| [value.lower(), value.upper()], out)
    })
}

fn header<E>(code: &str, shape: &[usize]) -> Outcome<Vec<u8>> {
    if shape.iter().try_fold(size_of::<E>() as u64, |bytes, &len| bytes.checked_mul(len as u64)).is_none() {
        return Err(Failure::input(format!("an array of shape {shape:?} is too large for any file")));
    }
    let order: char = match size_of::<E>() {
        1 => '|',
        _ if cfg!(target_endian = "big") => '>',
        _ => '<',
    };
    let sides: String = shape.iter().map(|len| format!("{len}, ")).collect();
    let fields: String =
        format!("{{'descr': '{order}{code}', 'fortran_order': False, 'shape': ({sides}), }}");
    let before: usize = MAGIC.len() + size_of::<u16>();
    let len: usize = (before + fields.len() + 1).next_multiple_of(ALIGNMENT) - before;
    let padded: String = format!("{fields:0$}\n", len - 1);
    // Eight sides of 20 digits are far from the limit of the length's field.
    Ok([MAGIC, &(len as u16).to_le_bytes(), padded.as_bytes()].concat())
}

/// Writes the `entry` of each component of each point in turn, through `piece`.
fn interleave<S, E: Pod>(
    components: &[&[S]],
    piece: &mut Vec<E>,
    entry: impl Fn(&S) -> E,
    out: &mut dyn Write,
) -> Outcome {
    let (count, points): (usize, usize) = (components.len(), components[0].len());
    let most: usize = (PIECE_BYTES / size_of::<E>() / count).max(1);
    piece.resize(most * count, E::zeroed());
    for first in (0..points).step_by(most) {
        let piece: &mut [E] = &mut piece[..most.min(points - first) * count];
        match count {
            2 => gather::<S, E, 2>(components, first, piece, &entry),
            3 => gather::<S, E, 3>(components, first, piece, &entry),
            4 => gather::<S, E, 4>(components, first, piece, &entry),
            _ => {
                for (place, values) in components.iter().enumerate() {
                    for (point, value) in piece.chunks_exact_mut(count).zip(&values[first..]) {
                        point[place] = entry(value);
                    }
                }
            }
        }
        out.write_all(bytemuck::cast_slice(piece))?;
    }
    Ok(())
}

/// Fills `piece` from the point `first` on. With the count known, the compiler stores whole vectors.
fn gather<S, E, const K: usize>(components: &[&[S]], first: usize, piece: &mut [E], entry: impl Fn(&S) -> E) {
    let points: &mut [[E; K]] = piece.as_chunks_mut().0;
    let components: [&[S]; K] = std::array::from_fn(|place| &components[place][first..][..points.len()]);
    for (index, point) in points.iter_mut().enumerate() {
        *point = std::array::from_fn(|place| entry(&components[place][index]));
    }
}
