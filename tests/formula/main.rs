//! Formulas that are given at run time, and the command.

#![cfg(feature = "formula")]

#[cfg(feature = "cli")]
mod command;
mod formulas;
mod labels;
mod lu;
#[cfg(feature = "openmath")]
mod openmath;
mod random;
mod reading;
mod tasks;

use std::process::Command;

use mcr::formula::Scope;

fn scope() -> Scope {
    Scope::new(["x", "y", "z"]).unwrap()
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
