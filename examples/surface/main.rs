//! Evaluates a surface, times it beside the plain loop, and draws it.
//!
//! `cargo run --release --example surface [picture.png]`

mod picture;

use std::error::Error;
use std::hint::black_box;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use mcr::{Grid, mcr_kernel};

const FORMULA: &str = "exp(-(x^2 + y^2)/4) * cos(2*x*y + 3*x)";

fn main() -> Result<(), Box<dyn Error>> {
    let path: PathBuf = std::env::args_os().nth(1).map_or("surface.png".into(), PathBuf::from);
    let count: usize = black_box(1000);
    let kernel = mcr_kernel! {
        f(x, y) = exp(-(x^2 + y^2)/4) * cos(2*x*y + 3*x);
        x in -4..=4 points count;
        y in -4..=4 points count;
    }?;

    let mut grid: Grid<f64, 2> = kernel.to_grid();
    let tuned: Duration =
        fastest(|| kernel.fill(grid.as_mut_slice()).expect("the grid has the kernel's size"));

    let [xs, ys]: [Vec<f64>; 2] = [0, 1].map(|axis| kernel.axis(axis).points().collect());
    let mut expected: Vec<f64> = vec![0.0; kernel.len()];
    let plain: Duration = fastest(|| {
        for (row, &x) in expected.chunks_exact_mut(count).zip(black_box(&xs)) {
            for (value, &y) in row.iter_mut().zip(&ys) {
                *value = (-(x * x + y * y) / 4.0).exp() * (2.0 * x * y + 3.0 * x).cos();
            }
        }
    });

    let difference: f64 =
        grid.as_slice().iter().zip(&expected).map(|(a, b)| (a - b).abs()).fold(0.0, f64::max);
    println!("{FORMULA} on {count} × {count} points, one thread");
    println!("  plain loop {:8.3} ms", plain.as_secs_f64() * 1e3);
    println!(
        "  mcr        {:8.3} ms, {:.1} times as fast",
        tuned.as_secs_f64() * 1e3,
        plain.div_duration_f64(tuned)
    );
    println!("  largest difference: {:.1} ε", difference / f64::EPSILON);
    if cfg!(debug_assertions) {
        println!("  These are debug times. Run with --release for the real ones.");
    }

    picture::write_heat_map(&grid, FORMULA, &path)
        .map_err(|error| format!("cannot write {}: {error}", path.display()))?;
    println!("wrote {}", path.display());
    Ok(())
}

fn fastest(mut work: impl FnMut()) -> Duration {
    let once = |_| -> Duration {
        let begun: Instant = Instant::now();
        work();
        begun.elapsed()
    };
    (0..7).map(once).min().unwrap_or_default()
}
