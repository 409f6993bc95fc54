//! Times what follows the formula: a new grid's memory, and the command's npy and CSV.
//!
//! The command is the `mcr` beside this program, or the one that the argument names.

use std::error::Error;
use std::fs::File;
use std::hint::black_box;
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

use mcr::{Grid, mcr_grid};
use mcr_benches::{fastest, python, verdict};

type Outcome<T = ()> = Result<T, Box<dyn Error>>;

const COLUMNS: usize = 2500;

/// The fewest nanoseconds a point that `work` takes on a grid of so many `rows`.
fn time(rows: usize, work: impl Fn() -> Outcome) -> Outcome<f64> {
    let once = |_| {
        let begun: Instant = Instant::now();
        work().map(|()| begun.elapsed().as_nanos() as f64 / (rows * COLUMNS) as f64)
    };
    Ok(fastest((0..7).map(once).collect::<Outcome<_>>()?))
}

fn task_1(rows: usize) -> Grid<f64, 2> {
    mcr_grid! { f(x, y) = sin(x + y); x in -1..=1 points rows; y in -1..=1 points COLUMNS; }
}

/// The time of the whole process, on one thread.
fn command(program: &Path, formula: &str, rows: usize, format: &str) -> Outcome<f64> {
    let task: String =
        format!("f(x, y) = {formula}; x in -1..=1 points {rows}; y in -1..=1 points {COLUMNS}");
    time(rows, || {
        let arguments: [&str; 6] = ["grid", &task, "--format", format, "-o", "/dev/null"];
        let status = Command::new(program).args(arguments).env("RAYON_NUM_THREADS", "1").status()?;
        if status.success() { Ok(()) } else { Err(format!("the command failed on {task}").into()) }
    })
}

/// The same CSV by the standard library, with each coordinate formatted once.
fn csv_by_std(rows: usize) -> Outcome {
    let (grid, mut out) = (task_1(rows), BufWriter::with_capacity(1 << 16, File::create("/dev/null")?));
    let [xs, ys]: [Vec<String>; 2] =
        [0, 1].map(|axis| grid.axis(axis).points().map(|point| format!("{point:?},")).collect());
    for (x, row) in xs.iter().zip(grid.as_slice().chunks(COLUMNS)) {
        for (y, value) in ys.iter().zip(row) {
            out.write_all(x.as_bytes())?;
            out.write_all(y.as_bytes())?;
            writeln!(out, "{value:?}")?;
        }
    }
    Ok(out.flush()?)
}

fn row(label: &str, ours: f64, (peer, theirs): (&str, f64), (target, is_met): (&str, bool)) {
    println!(
        "| {label} | {ours:.2} | {peer} | {theirs:.2} | {:.2} | {target}{} |",
        ours / theirs,
        verdict(is_met)
    );
}

fn main() -> Outcome {
    let program: PathBuf = match std::env::args_os().nth(1) {
        Some(path) => path.into(),
        None => std::env::current_exe()?.with_file_name("mcr"),
    };
    println!("| Output, in ns a point | Ours | Peer | Its time | Ratio | Target |");
    println!("|---|--:|---|--:|--:|---|");
    let rows: usize = 10_000_000 / COLUMNS;
    let full: (&str, f64) = ("`numpy.full`", 100.0 * python(&["numpy"], "full.py", &["10000000"])?[0]);
    let ours: f64 = time(rows, || {
        black_box(task_1(black_box(rows)));
        Ok(())
    })?;
    row("`mcr_grid!`, 10⁷ points", ours, full, ("≤ 1.3 ×", ours <= 1.3 * full.1));
    for formula in
        ["sin(x + y)", "sin(x + y); into f32", "127*sin(x + y) + 128; into u8", "[x, y, sin(x + y)]"]
    {
        let ours: f64 = command(&program, formula, 10 * rows, "npy")?;
        row(&format!("npy of `{formula}`, 10⁸ points"), ours, full, ("≤ 1.5 ns", ours <= 1.5));
    }
    let by_std: f64 = time(rows / 5, || csv_by_std(rows / 5))?;
    let ours: f64 = command(&program, "sin(x + y)", rows / 5, "csv")?;
    row("CSV of `sin(x + y)`, 2·10⁶ rows", ours, ("`{:?}`", by_std), ("≤ 0.5 ×", ours <= 0.5 * by_std));
    Ok(())
}
