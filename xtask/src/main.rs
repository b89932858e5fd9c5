//! The project's experiments. Run them as `cargo xtask COMMAND`.

mod arguments;
mod machine;
mod report;
mod reproduce;

use clap::Parser;

/// The project's experiments.
#[derive(Parser)]
#[command(bin_name = "cargo xtask", version = machine::VERSION)]
enum Command {
    /// Runs the paper's experiment and prints its two RPD tables
    Reproduce(reproduce::Arguments),
    /// Joins the shards of an experiment and reports on the whole
    Merge(reproduce::MergeArguments),
}

fn main() -> std::process::ExitCode {
    let outcome = match Command::parse() {
        Command::Reproduce(arguments) => reproduce::run(&arguments),
        Command::Merge(arguments) => reproduce::merge(&arguments),
    };
    outcome.map(|()| std::process::ExitCode::SUCCESS).unwrap_or_else(|error| {
        report::notice(format_args!("error: {error:#}"));
        std::process::ExitCode::FAILURE
    })
}
