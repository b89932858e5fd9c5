//! Plans a production line from a spreadsheet or a benchmark file.

mod advice;
mod arguments;
mod commands;
mod large_numbers;
mod live_line;
mod outputs;
mod signals;
mod terminal;

use std::process::ExitCode;
use std::time::Instant;

use clap::Parser;

fn main() -> ExitCode {
    let started = Instant::now();
    let command_line = arguments::CommandLine::parse();
    terminal::start_tracing(command_line.verbose);
    signals::survive_file_size_limit();
    let failure = commands::run(command_line.command, started).err();
    signals::exit(failure.map_or(0, |failure| failure.report()))
}
