//! A header, then the coordinates and the values of each point. A name is letters, digits and `_`, so none needs quotes or
//! can be a spreadsheet's formula.

use std::io::Write;

use mcr::formula::Task;

use super::cell::Cell;
use super::source::Source;
use crate::failure::Outcome;

/// The points of a last axis up to this long are formatted only once.
const MOST_KEPT: usize = 1 << 14;

/// Rows are gathered up to this size, so that they pass the output's own buffer by.
const BATCH_BYTES: usize = 1 << 16;

/// The function's name, with a number for each component of a vector.
pub fn value_names(task: &Task) -> Vec<String> {
    task.vector_len().map_or(vec![task.name().into()], |len| {
        (0..len).map(|place| format!("{}_{place}", task.name())).collect()
    })
}

pub fn write<S: Cell>(task: &Task, source: &Source<S>, out: &mut dyn Write) -> Outcome {
    let names = task.axes().iter().cloned().chain(value_names(task));
    let header: Vec<String> =
        names.flat_map(|name| S::SUFFIXES.iter().map(move |suffix| format!("{name}{suffix}"))).collect();
    writeln!(out, "{}", header.join(","))?;
    let last: usize = source.axes.len() - 1;
    let mut kept: Vec<String> =
        vec![String::new(); if last > 0 { source.axes[last].len().min(MOST_KEPT) } else { 0 }];
    let (mut rows, mut shared): (String, String) = Default::default();
    let outcome: Outcome = source.for_each_run(|run| {
        shared.clear();
        for (axis, &index) in source.axes[..last].iter().zip(run.index) {
            axis.write_csv(index, &mut shared);
            shared.push(',');
        }
        for (column, index) in (run.index[last]..).take(run.components[0].len()).enumerate() {
            rows += &shared;
            match kept.get_mut(index) {
                Some(text) => {
                    if text.is_empty() {
                        source.axes[last].write_csv(index, text);
                    }
                    rows += text;
                }
                None => source.axes[last].write_csv(index, &mut rows),
            }
            for values in run.components {
                rows.push(',');
                values[column].write_csv(&mut rows);
            }
            rows.push('\n');
            if rows.len() >= BATCH_BYTES {
                out.write_all(rows.drain(..).as_str().as_bytes())?;
            }
        }
        Ok(())
    });
    // The rows before a faulty value are written too.
    outcome.and(out.write_all(rows.as_bytes()).map_err(Into::into))
}
