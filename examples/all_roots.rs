//! Finds, with proof, every point where a circle meets a wave, and every root of a function with poles.

use std::error::Error;

use mcr::{Interval, Roots, Solver, differentiate};

#[differentiate]
fn circle_and_wave(x: f64, y: f64) -> [f64; 2] {
    [x * x + y * y - 4.0, y - 2.5 * (3.0 * x).sin()]
}

#[differentiate]
fn tangent_and_line(x: f64) -> f64 {
    x.tan() - 2.0 * x
}

fn report(title: &str, roots: &Roots) {
    println!("{title}");
    for (verdict, boxes) in [("one root in", &roots.proved), ("undecided  ", &roots.undecided)] {
        for sides in boxes {
            println!(
                "  {verdict} {}",
                Vec::from_iter(sides.iter().map(|side| format!("{side:.13}"))).join(" × ")
            );
        }
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let side: Interval = Interval::new(-5.0, 5.0)?;
    report(
        "x² + y² = 4 and y = 2.5 sin 3x",
        &Solver::new().all_roots(&circle_and_wave::new(), &[side, side])?,
    );
    report(
        "tan x = 2x, whose poles stay undecided",
        &Solver::new().all_roots(&tangent_and_line::new(), &[side])?,
    );
    Ok(())
}
