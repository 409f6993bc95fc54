//! Formulas that are given at run time, and the command.

#![cfg(feature = "formula")]

mod cases;
#[cfg(feature = "cli")]
mod command;
#[cfg(feature = "cli")]
mod decimal;
mod foreign;
mod formulas;
mod labels;
mod library;
mod linear;
mod lu;
mod methods;
mod narrow;
#[cfg(feature = "openmath")]
mod openmath;
mod pairs;
mod random;
mod reading;
mod solved;
mod tasks;

use std::process::Command;

use mcr::formula::Scope;

fn scope() -> Scope {
    Scope::new(["x", "y", "z"]).unwrap()
}

/// The matrix with these entries, as text.
fn table(rows: usize, columns: usize, mut entry: impl FnMut(usize, usize) -> String) -> String {
    let row = |row| format!("[{}]", Vec::from_iter((0..columns).map(|column| entry(row, column))).join(", "));
    format!("[{}]", Vec::from_iter((0..rows).map(row)).join(", "))
}

/// Gaussian elimination over any field. It knows nothing of cases.
fn rank<T: num_traits::Num + Clone>(mut rows: Vec<Vec<T>>) -> usize {
    let mut rank = 0;
    for column in 0..rows[0].len() {
        let Some(found) = (rank..rows.len()).find(|&row| rows[row][column] != T::zero()) else { continue };
        rows.swap(rank, found);
        let (done, below) = rows.split_at_mut(rank + 1);
        for row in below {
            let factor = row[column].clone() / done[rank][column].clone();
            row.iter_mut()
                .zip(&done[rank])
                .for_each(|(entry, above)| *entry = entry.clone() - factor.clone() * above.clone());
        }
        rank += 1;
    }
    rank
}

/// The doubles that `main` leaves in `out`, when it is built with `code`.
fn run_c(code: &str, len: usize, main: &str) -> Vec<f64> {
    let folder = tempfile::tempdir().unwrap();
    let main = format!(
        "#include <stdio.h>\nstatic double out[{len} + 1];\nint main(void) {{ {main}; fwrite(out, 8, {len}, stdout); return 0; }}\n"
    );
    std::fs::write(folder.path().join("f.c"), code.to_string() + &main).unwrap();
    let built = Command::new("gcc")
        .args("-std=c99 -O1 -Wall -Wextra -pedantic -Werror f.c -o f -lm".split(' '))
        .current_dir(&folder)
        .output()
        .unwrap();
    assert!(built.status.success(), "{}", String::from_utf8_lossy(&built.stderr));
    std::fs::write(folder.path().join("f.cpp"), code).unwrap();
    let as_cpp = Command::new("gcc")
        .args("-std=c++17 -fsyntax-only -Wall -Werror f.cpp".split(' '))
        .current_dir(&folder)
        .output()
        .unwrap();
    let complaint = String::from_utf8_lossy(&as_cpp.stderr);
    assert!(as_cpp.status.success() || complaint.contains("cannot execute"), "{complaint}");
    Command::new(folder.path().join("f"))
        .output()
        .unwrap()
        .stdout
        .as_chunks()
        .0
        .iter()
        .map(|&bytes| f64::from_ne_bytes(bytes))
        .collect()
}
