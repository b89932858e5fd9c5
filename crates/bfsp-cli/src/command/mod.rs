//! The command `bfsp-cli`: its arguments, signals and terminal output.
//!
//! It lies in the library so that the Python package can hold it too. Nothing else imports it.

mod advice;
mod arguments;
#[cfg(feature = "board")]
mod board;
mod checking;
mod large_numbers;
mod live_line;
mod loading;
mod outputs;
mod signals;
mod subcommands;
mod terminal;

use std::ffi::OsString;
use std::time::Instant;

use clap::{CommandFactory, FromArgMatches};

use arguments::CommandLine;

/// Runs the command, whose name comes first among the arguments, and returns its exit code.
///
/// It takes the process over: it catches signals for good, and may exit or die of one.
pub fn run_command(arguments: Vec<OsString>) -> u8 {
    let started = Instant::now();
    let matches = CommandLine::command().get_matches_from(arguments);
    let command_line = CommandLine::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    terminal::start_tracing(command_line.verbose);
    signals::survive_file_size_limit();
    let failure = subcommands::run(command_line.command, &matches, started).err();
    signals::exit(failure.map_or(0, |failure| failure.report()))
}
