//! The C loops, in a process of their own that times itself.

use std::io::{self, BufRead, BufReader, Write};
use std::path::PathBuf;
use std::process::{Child, ChildStdout, Command, Stdio};
use std::time::Duration;

use crate::Span;

/// The running process.
pub struct CPeer {
    child: Child,
    answers: BufReader<ChildStdout>,
}

impl CPeer {
    /// Compiles and starts it. With `MCR_NO_AVX512` set, it does without those instructions, as `mcr` then does.
    ///
    /// # Errors
    ///
    /// If gcc or libmvec is missing.
    pub fn start() -> io::Result<Self> {
        let program: PathBuf = std::env::current_exe()?.with_file_name("c-peer");
        let mut gcc: Command = Command::new("gcc");
        gcc.args([
            "-O3",
            "-ffast-math",
            "-march=native",
            "-fno-strict-aliasing",
            concat!(env!("CARGO_MANIFEST_DIR"), "/peer.c"),
        ]);
        if cfg!(target_arch = "x86_64") {
            let is_narrow: bool = std::env::var_os("MCR_NO_AVX512").is_some();
            gcc.arg(if is_narrow { "-mno-avx512f" } else { "-mprefer-vector-width=512" });
        }
        if !gcc.args(["-lmvec", "-lm", "-o"]).arg(&program).status().is_ok_and(|status| status.success()) {
            return Err(io::Error::other("the benchmarks need gcc and glibc's libmvec"));
        }
        let mut child: Child = Command::new(program).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
        let answers: BufReader<ChildStdout> = BufReader::new(child.stdout.take().expect("stdout is piped"));
        Ok(Self { child, answers })
    }

    /// The time of `repeats` runs of the loop `name`, and the sum of the magnitudes of the values.
    ///
    /// # Panics
    ///
    /// If it has no such loop.
    pub fn run(&mut self, name: &str, axes: &[Span; 3], repeats: u64) -> (Duration, f64) {
        let axes: String =
            axes.map(|axis| format!("{:e} {:e} {}", axis.start, axis.end, axis.count)).join(" ");
        let request: String = format!("{name} {repeats} {axes}\n");
        let mut answer: String = String::new();
        let stdin = self.child.stdin.as_mut().expect("stdin is piped");
        stdin
            .write_all(request.as_bytes())
            .and_then(|()| self.answers.read_line(&mut answer))
            .expect("the C peer runs");
        let (nanoseconds, sum) = answer.trim().split_once(' ').expect("the C peer knows the formula");
        (Duration::from_nanos(nanoseconds.parse().expect("a time")), sum.parse().expect("a sum"))
    }
}

impl Drop for CPeer {
    fn drop(&mut self) {
        // Waiting closes its input, at the end of which it exits.
        let _ = self.child.wait();
    }
}
