//! What each command does.

mod evaluate;
mod sample;
mod shop_files;
mod solve;

use std::process::ExitCode;
use std::time::Instant;

use clap::CommandFactory;
use clap_complete::Shell;

use crate::arguments::{Command, CommandLine};
use crate::failure::Failure;
use crate::terminal;

/// `started` is when the process began, which is where the time limit counts from.
pub fn run(command: &Command, started: Instant) -> Result<ExitCode, Failure> {
    match command {
        Command::Solve(arguments) => return solve::run(arguments, started),
        Command::Evaluate(arguments) => evaluate::run(arguments)?,
        Command::Generate(arguments) => shop_files::generate(arguments)?,
        Command::Convert(arguments) => shop_files::convert(arguments)?,
        Command::Sample(arguments) => sample::run(arguments)?,
        Command::Completions { shell } => completions(*shell)?,
    }
    Ok(ExitCode::SUCCESS)
}

fn completions(shell: Shell) -> Result<(), Failure> {
    // The generator panics if its writer fails, so it writes to memory.
    let mut script = Vec::new();
    clap_complete::generate(
        shell,
        &mut CommandLine::command(),
        env!("CARGO_BIN_NAME"),
        &mut script,
    );
    terminal::print(|stdout| stdout.write_all(&script))
}
