//! The work that the benchmarks time, and the peers that they time it against.
//!
//! Every contender gets its bounds at run time, runs on one thread and writes into an existing buffer.

mod c_peer;
mod cases;
mod formulas;
mod loops;

use std::hint::black_box;
use std::time::{Duration, Instant};

pub use c_peer::CPeer;
pub use cases::{Case, Target, cases};
pub use loops::Span;

/// A way to fill the buffer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Contender {
    /// `mcr_kernel!` and `fill`, so its set-up is always included.
    Mcr,
    /// The formula as written, in Rust.
    Plain,
    /// The same loop, with the terms of each axis hoisted by hand.
    Hoisted,
    /// The formula as written, in C with libmvec.
    Libmvec,
    /// A constant.
    Fill,
}

impl Contender {
    /// All of them.
    pub const ALL: [Contender; 5] = [Self::Mcr, Self::Plain, Self::Hoisted, Self::Libmvec, Self::Fill];
}

/// The buffers and the C process.
pub struct Bench {
    out: Vec<f64>,
    tables: Vec<f64>,
    c_peer: CPeer,
}

impl Bench {
    /// Compiles and starts the C peer.
    ///
    /// # Errors
    ///
    /// If gcc or libmvec is missing.
    pub fn start() -> std::io::Result<Self> {
        Ok(Self { out: Vec::new(), tables: Vec::new(), c_peer: CPeer::start()? })
    }

    /// The time of `repeats` runs, after one to warm the caches.
    pub fn time(&mut self, case: &Case, contender: Contender, repeats: u64) -> Duration {
        self.out.resize(case.points() * case.formula.width, 0.0);
        self.tables.resize(case.axes.iter().map(|axis| 2 * axis.count).sum(), 0.0);
        let run: formulas::Run = match contender {
            Contender::Mcr => case.formula.mcr,
            Contender::Plain => case.formula.plain,
            Contender::Hoisted => case.formula.hoisted,
            Contender::Fill => |axes, _, out| out.fill(axes[0].end),
            Contender::Libmvec => return self.c_peer.run(case.formula.name, &case.axes, repeats).0,
        };
        let mut once = || run(black_box(&case.axes), &mut self.tables, black_box(&mut self.out));
        once();
        let begun: Instant = Instant::now();
        (0..repeats).for_each(|_| once());
        begun.elapsed()
    }

    /// Checks that the contenders compute one thing.
    ///
    /// # Panics
    ///
    /// If the sums of their magnitudes differ.
    pub fn check(&mut self, case: &Case) {
        let expected: f64 = self.c_peer.run(case.formula.name, &case.axes, 0).1;
        for contender in [Contender::Mcr, Contender::Plain, Contender::Hoisted] {
            self.out.fill(f64::NAN);
            self.time(case, contender, 0);
            let sum: f64 = self.out.iter().map(|value| value.abs()).sum();
            assert!(
                (sum - expected).abs() <= 1e-9 * expected,
                "{contender:?} on {}: {sum} is not {expected}",
                case.label()
            );
        }
    }
}

/// The least of some times. Other work on the machine only adds to a time, and a peer slowed by it would flatter us.
pub fn fastest(samples: Vec<f64>) -> f64 {
    samples.into_iter().fold(f64::INFINITY, f64::min)
}

/// The fewest nanoseconds that a call of each contender takes. They take turns, so that a slow spell of the machine
/// falls on all of them.
pub fn race<const N: usize>(contenders: [impl Fn(); N]) -> [f64; N] {
    const ROUNDS: usize = 41;
    const SAMPLE_NANOSECONDS: f64 = 1e6;
    let time = |contender: &dyn Fn(), repeats: usize| -> f64 {
        let begun: Instant = Instant::now();
        (0..repeats).for_each(|_| contender());
        begun.elapsed().as_nanos() as f64 / repeats as f64
    };
    let mut least: [f64; N] = contenders.each_ref().map(|contender| time(contender, 16));
    for _ in 0..ROUNDS {
        for (contender, least) in contenders.iter().zip(&mut least) {
            *least = time(contender, (SAMPLE_NANOSECONDS / *least).ceil() as usize).min(*least);
        }
    }
    least
}

/// What a row says of its target.
pub fn verdict(is_met: bool) -> &'static str {
    if is_met { "" } else { " **missed**" }
}

/// The most memory that this process has held, on Linux.
pub fn peak_megabytes() -> Option<u64> {
    let status: String = std::fs::read_to_string("/proc/self/status").ok()?;
    Some(status.split_once("VmHWM:")?.1.split_whitespace().next()?.parse::<u64>().ok()? * 1024 / 1_000_000)
}

/// The numbers that a script of `benches/python` prints. `scripts/python` installs its packages.
///
/// # Errors
///
/// If it fails.
pub fn python(packages: &[&str], script: &str, arguments: &[&str]) -> std::io::Result<Vec<f64>> {
    let folder: &str = env!("CARGO_MANIFEST_DIR");
    let mut command = std::process::Command::new(format!("{folder}/../scripts/python"));
    let output =
        command.args(packages).args(["--", &format!("{folder}/python/{script}")]).args(arguments).output()?;
    match output.status.success() {
        true => Ok(String::from_utf8_lossy(&output.stdout)
            .split_whitespace()
            .filter_map(|word| word.parse().ok())
            .collect()),
        false => Err(std::io::Error::other(String::from_utf8_lossy(&output.stderr))),
    }
}

/// The matrix with these entries, as text.
pub fn matrix_text(order: usize, mut entry: impl FnMut(usize, usize) -> String) -> String {
    let row =
        |row: usize| format!("[{}]", Vec::from_iter((0..order).map(|column| entry(row, column))).join(", "));
    format!("[{}]", Vec::from_iter((0..order).map(row)).join(", "))
}
