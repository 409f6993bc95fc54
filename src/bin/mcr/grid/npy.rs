//! NumPy's array format. The shape is the grid's, then the length of a vector, then 2 for the bounds of an interval.

use std::io::Write;

use mcr::formula::Task;
use npyz::{AutoSerialize, WriteOptions, WriterBuilder};

use super::cell::Cell;
use super::source::Source;
use crate::failure::Outcome;

pub fn write<S: Cell, E: AutoSerialize, const K: usize>(
    task: &Task,
    source: &Source<S>,
    out: &mut dyn Write,
    entries: impl Fn(&S) -> [E; K],
) -> Outcome {
    let shape: Vec<u64> = source
        .shape()
        .into_iter()
        .chain(task.vector_len())
        .chain((K > 1).then_some(K))
        .map(|len| len as u64)
        .collect();
    if shape.iter().try_fold(size_of::<E>() as u64, |bytes, &len| bytes.checked_mul(len)).is_none() {
        return Err(crate::failure::Failure::input(format!(
            "an array of shape {shape:?} is too large for any file"
        )));
    }
    // The buffer spares each number a call through the pointer.
    let mut writer = WriteOptions::<E>::new()
        .default_dtype()
        .shape(&shape)
        .writer(std::io::BufWriter::new(out))
        .begin_nd()?;
    source.for_each_run(|run| {
        for column in 0..run.components[0].len() {
            run.components.iter().try_for_each(|values| writer.extend(entries(&values[column])))?;
        }
        Ok(())
    })?;
    Ok(writer.finish()?)
}
