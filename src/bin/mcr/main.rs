//! The `mcr` command.

#![forbid(unsafe_code)]

mod algebra;
mod arguments;
mod failure;
mod grid;
mod input;
mod matrices;
mod output;
mod readings;
mod task;

use std::process::ExitCode;

use arguments::{Arguments, Command};
use clap::{CommandFactory, Parser};
use failure::Outcome;

fn main() -> ExitCode {
    run(Arguments::parse().command).map_or_else(failure::Failure::report, |()| ExitCode::SUCCESS)
}

fn run(command: Command) -> Outcome {
    let text: String = match command {
        Command::Grid(options) => return grid::run(&options),
        Command::Codegen { task, output } => {
            let code: String = task.read_open()?.to_c()?;
            return output::write(output.as_deref(), |out| Ok(out.write_all(code.as_bytes())?));
        }
        Command::Explain(task) => task.read_open()?.explain(),
        Command::Diff(operands) => algebra::diff(&operands)?,
        Command::Lu(options) => matrices::lu(&options)?,
        Command::Rank(options) => matrices::rank(&options)?,
        Command::Solve(options) => matrices::solve(&options)?,
        Command::Sign(operands) => algebra::sign(&operands)?,
        Command::Digits(operands) => algebra::digits(&operands)?,
        Command::Completions { shell } => {
            let mut script: Vec<u8> = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "mcr", &mut script);
            String::from_utf8_lossy(&script).into()
        }
    };
    output::write(None, |out| Ok(writeln!(out, "{}", text.trim_end())?))
}
