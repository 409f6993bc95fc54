//! No text makes a reader or the planner panic, and what is printed reads back.

#![no_main]

use mcr::formula::{Matrix, Task};

libfuzzer_sys::fuzz_target!(|text: &str| {
    match text.parse::<Matrix>() {
        Ok(matrix) if matrix.entries().iter().all(|entry| entry.length() < 300) => {
            assert_eq!(matrix.scope().parse_matrix(&matrix.to_string()).as_ref(), Ok(&matrix));
        }
        other => drop(format!("{:?}", other.map_err(|error| error.to_string()))),
    }
    if let Ok(task) = text.parse::<Task>() {
        drop((task.explain(), task.to_c()));
    }
});
