//! A header, then the coordinates and the values of each point. A name is letters, digits and `_`, so none needs quotes or
//! can be a spreadsheet's formula.

use std::io::Write;

use mcr::formula::Task;

use super::cell::Cell;
use super::source::Source;
use crate::failure::{Failure, Outcome};

/// The points of a last axis up to this long are formatted only once.
const MOST_KEPT: usize = 1 << 14;

/// The function's name, with a number for each component of a vector.
pub fn value_names(task: &Task) -> Vec<String> {
    task.vector_len().map_or(vec![task.name().into()], |len| {
        (0..len).map(|place| format!("{}_{place}", task.name())).collect()
    })
}

fn push<S: Cell>(row: &mut String, value: &S) -> Outcome {
    value.write_csv(row).map(|()| row.push(',')).map_err(Failure::work)
}

pub fn write<S: Cell>(task: &Task, source: &Source<S>, out: &mut dyn Write) -> Outcome {
    let names = task.axes().iter().cloned().chain(value_names(task));
    let header: Vec<String> =
        names.flat_map(|name| S::SUFFIXES.iter().map(move |suffix| format!("{name}{suffix}"))).collect();
    writeln!(out, "{}", header.join(","))?;
    let last: usize = source.axes.len() - 1;
    let mut kept: Vec<String> = vec![String::new(); source.axes[last].len().min(MOST_KEPT)];
    let mut row: String = String::new();
    source.for_each_run(|run| {
        row.clear();
        (0..last).try_for_each(|axis| push(&mut row, &S::point(&source.axes[axis], run.index[axis])))?;
        let shared: usize = row.len();
        for (column, index) in (run.index[last]..).take(run.components[0].len()).enumerate() {
            row.truncate(shared);
            match kept.get_mut(index).filter(|_| last > 0) {
                Some(text) if !text.is_empty() => row += text,
                slot => {
                    push(&mut row, &S::point(&source.axes[last], index))?;
                    slot.into_iter().for_each(|text| text.push_str(&row[shared..]));
                }
            }
            run.components.iter().try_for_each(|values| push(&mut row, &values[column]))?;
            row.pop();
            row.push('\n');
            out.write_all(row.as_bytes())?;
        }
        Ok(())
    })
}
