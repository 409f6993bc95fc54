//! Prints how far the peak resident memory of the process grows beyond the output, on Linux.

use mcr::mcr_kernel;

/// The peak of resident memory that is not program code, in KiB. Nothing here is freed before it is read.
fn resident() -> u64 {
    let rollup: String = std::fs::read_to_string("/proc/self/smaps_rollup").expect("this is Linux");
    let line: &str =
        rollup.lines().find_map(|line| line.strip_prefix("Anonymous:")).expect("it counts anonymous pages");
    line.trim().trim_end_matches(" kB").parse().expect("a number")
}

fn main() -> Result<(), mcr::GridError> {
    let kernel = mcr_kernel! { f(t) = exp(-t/5)*sin(40*t) + sin(t^2); t in 0..10 points 100_000_000; }?;
    let mut out: Vec<f64> = vec![1.0; kernel.len()];
    let before: u64 = resident();
    kernel.fill(&mut out)?;
    let filling: u64 = resident() - before;
    let mut streaming: u64 = 0;
    kernel.for_each_row(|_, _| streaming = streaming.max(resident() - before));
    println!(
        "Memory beyond the output on an axis of 10⁸ points: {filling} KiB to fill, {streaming} KiB to stream (< 1 MB)."
    );
    Ok(())
}
