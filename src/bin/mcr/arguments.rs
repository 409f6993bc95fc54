//! The command line.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};
use clap_complete::Shell;

use crate::grid::PictureOptions;
use crate::readings::Readings;

/// Evaluates, draws, differentiates and compiles formulas.
#[derive(Parser)]
#[command(
    name = "mcr",
    version,
    after_help = "\
Examples:
  mcr grid 'f(x, y) = x*exp(-x^2 - y^2); x in -2..=2 points 200; y in -2..=2 points 200' -o bump.png
  mcr diff '-x^2*sin(x)' x

Each command's --help has more. The exit status is 2 for faulty input, and 1 for any other failure."
)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Evaluate a task, and write its values or draw them
    #[command(after_help = "\
Examples:
  mcr grid 'f(x) = a*sin(x); x in 0..=pi points 5' --set a=1.5
  mcr grid 'f(x, y) = sin(x*y); x in -3..3 step 0.01; y in -3..3 step 0.01' -o waves.npy
  mcr grid 'f(x, y) = sin(x)*cos(y); x in -3..=3 points 99; y in -3..=3 points 99' --surface -o hills.png
  mcr grid 'f(u, v) = [(2 + cos(v))*cos(u), (2 + cos(v))*sin(u), sin(v)];
            u in 0..=2*pi points 99; v in 0..=2*pi points 49' -o torus.png
  mcr grid 'f(x, y, t) = sin(hypot(x, y) - t); x in -9..9 step 0.1; y in -9..9 step 0.1;
            t in 0..2*pi points 24' -o ripple.gif
  mcr grid --file task.txt --shard 3/8 -o part3.npy")]
    Grid(GridOptions),

    /// Show the chains of recurrences of a task, and its plan
    #[command(after_help = "Example:\n  mcr explain 'f(i) = 2^(i^2); i in 0..10 step 1'")]
    Explain(TaskOptions),

    /// Write a task as one C99 function, whose arguments are the parameters that are not set
    #[command(
        after_help = "Example:\n  mcr codegen 'wave(t) = a*sin(w*t); t in 0..1 points n' --set n=48000 -o wave.c"
    )]
    Codegen {
        #[command(flatten)]
        task: TaskOptions,
        /// Write to this file
        #[arg(short, long, value_name = "FILE")]
        output: Option<PathBuf>,
    },

    /// Differentiate a formula, a vector or a matrix, by each variable in turn
    #[command(
        override_usage = "mcr diff [OPTIONS] [FORMULA] <VARIABLE>...",
        after_help = "\
Examples:
  mcr diff 'x^2*sin(y)' x
  mcr diff 'exp(x*y)' x y
  mcr diff --file openmath.xml x"
    )]
    Diff(Operands),

    /// Factor a matrix of formulas as PA = LU, with labels for its long entries
    #[command(
        override_usage = "mcr lu [OPTIONS] [MATRIX]",
        after_help = "\
Examples:
  mcr lu '[[a, b], [c, d]]'
  mcr lu --json '[[3^x, 1], [3^(2*x), 3^x]]'"
    )]
    Lu(MatrixOptions),

    /// Give the rank of a matrix in every case of its parameters
    #[command(
        override_usage = "mcr rank [OPTIONS] [MATRIX]",
        after_help = "\
Examples:
  mcr rank '[[k, 1, 1], [1, k, 1], [1, 1, k]]'
  mcr rank --json '[[1, 1], [1, a]]'"
    )]
    Rank(CaseOptions),

    /// Solve a linear system in every case of its parameters
    #[command(
        override_usage = "mcr solve [OPTIONS] [MATRIX] <VECTOR>",
        after_help = "Example:\n  mcr solve '[[1, 1], [1, 1]]' '[0, -t]'"
    )]
    Solve(CaseOptions),

    /// Give the true sign of a number
    #[command(override_usage = "mcr sign [OPTIONS] [FORMULA]", hide = cfg!(not(feature = "mpfr")),
        after_help = "Example:\n  mcr sign 'sqrt(2) + sqrt(3) - sqrt(5 + 2*sqrt(6))'")]
    Sign(Operands),

    /// Give a number, correctly rounded to N significant digits
    #[command(override_usage = "mcr digits [OPTIONS] [FORMULA] <N>", hide = cfg!(not(feature = "mpfr")),
        after_help = "Example:\n  mcr digits 'exp(pi*sqrt(163))' 40")]
    Digits(Operands),

    /// Write a shell's completion script
    #[command(
        after_help = "Example:\n  mcr completions bash > ~/.local/share/bash-completion/completions/mcr"
    )]
    Completions {
        /// The shell
        shell: Shell,
    },
}

#[derive(Args)]
pub struct TaskOptions {
    /// A function and its axes, such as 'f(x) = sin(x); x in 0..1 step 0.1'. Without it, or for '-', standard input is read
    #[arg(allow_hyphen_values = true, conflicts_with = "file")]
    pub task: Option<String>,
    /// Read the task from this file
    #[arg(long, value_name = "FILE")]
    pub file: Option<PathBuf>,
    /// Give a parameter a value, which may be a formula such as pi/2
    #[arg(long, value_name = "NAME=VALUE")]
    pub set: Vec<String>,
    #[command(flatten)]
    pub readings: Readings,
}

#[derive(Args)]
pub struct GridOptions {
    #[command(flatten)]
    pub task: TaskOptions,
    /// Write to this file, which is replaced only once it is complete
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// The format [default: that of the file's extension, or csv]
    #[arg(long)]
    pub format: Option<Format>,
    /// Compute only slab K of N along the first axis, from 1. It has the bits of that part of the whole
    #[arg(long, value_name = "K/N", value_parser = shard)]
    pub shard: Option<(usize, usize)>,
    #[command(flatten, next_help_heading = "Pictures")]
    pub picture: PictureOptions,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    /// A header, then a row for each point
    Csv,
    /// An array for NumPy
    Npy,
    /// A line plot for one axis; a heat map or a surface for two
    Png,
    /// An animation along the last of three axes
    Gif,
}

#[derive(Args)]
pub struct Operands {
    /// The formula or matrix. If it is '-' or is left out, standard input is read
    #[arg(allow_hyphen_values = true, value_name = "TEXT")]
    pub first: Option<String>,
    // Each is an argument of its own, since a list that allows hyphens would swallow the options after it.
    #[arg(allow_hyphen_values = true, hide = true)]
    pub second: Option<String>,
    #[arg(hide = true)]
    pub others: Vec<String>,
    /// Read the first argument from this file, as text, CSV or OpenMath XML
    #[arg(long, value_name = "FILE")]
    pub file: Option<PathBuf>,
    /// Declare variables, in this order and before any others. Declare `e` where it is not Euler's number
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    pub vars: Vec<String>,
    #[command(flatten)]
    pub readings: Readings,
}

#[derive(Args)]
pub struct MatrixOptions {
    #[command(flatten)]
    pub operands: Operands,
    /// Print JSON
    #[arg(long)]
    pub json: bool,
}

#[derive(Args)]
pub struct CaseOptions {
    #[command(flatten)]
    pub matrix: MatrixOptions,
    /// Print the splitting tree
    #[arg(long, conflicts_with = "json")]
    pub tree: bool,
    /// Print it for Graphviz
    #[arg(long, conflicts_with_all = ["json", "tree"])]
    pub graphviz: bool,
    /// Work modulo this prime
    #[arg(long, value_name = "PRIME")]
    pub modulo: Option<u64>,
}

fn shard(text: &str) -> Result<(usize, usize), String> {
    let numbers: Option<(usize, usize)> = text
        .split_once('/')
        .and_then(|(part, parts)| part.trim().parse().ok().zip(parts.trim().parse().ok()));
    numbers
        .filter(|&(part, parts)| (1..=parts).contains(&part))
        .ok_or_else(|| "write K/N with K from 1 to N, as in 3/8".into())
}
