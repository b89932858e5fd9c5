//! The command line. Scripts depend on these names, so they may grow but never change.

mod examples;
mod input;
mod solve;
mod values;

use std::path::PathBuf;

use bfsp_bench::Scenario;
use bfsp_model::Objective;
use bfsp_model::files::Format;
use clap::{ArgAction, Args, Parser, Subcommand, ValueHint};
use clap_complete::Shell;

pub use input::InputArguments;
pub use solve::SolveArguments;

/// Finds the best order of jobs on a production line without buffers.
///
/// Every job passes the same machines in the same order, and a finished job blocks its machine
/// until the next one is free: a blocking permutation flow shop.
#[derive(Parser)]
#[command(version, after_help = examples::OVERVIEW)]
pub struct CommandLine {
    #[command(subcommand)]
    pub command: Command,

    /// Trace the run on stderr; twice for more
    #[arg(short, long, global = true, action = ArgAction::Count, help_heading = "Output")]
    pub verbose: u8,
}

#[derive(Subcommand)]
pub enum Command {
    /// Find the best order of the jobs, and print its schedule
    #[command(after_help = examples::SOLVE)]
    Solve(SolveArguments),
    /// Time a given order, or check a saved schedule
    #[command(after_help = examples::EVALUATE)]
    Evaluate(EvaluateArguments),
    /// Write a benchmark instance as CSV
    #[command(after_help = examples::GENERATE)]
    Generate(GenerateArguments),
    /// Write a shop in another format
    #[command(after_help = examples::CONVERT)]
    Convert(ConvertArguments),
    /// Write a sample workbook to start from
    #[command(after_help = examples::SAMPLE)]
    Sample(SampleArguments),
    /// Print a shell's completion script
    #[command(after_help = examples::COMPLETIONS)]
    Completions {
        /// The shell
        shell: Shell,
    },
}

#[derive(Args)]
pub struct EvaluateArguments {
    /// What to report as the value [default: tardiness, or makespan without due dates]
    #[arg(long, value_parser = values::objective(), ignore_case = true)]
    pub objective: Option<Objective>,

    #[command(flatten)]
    pub order: OrderArguments,

    /// Time a saved JSON schedule again, and fail if any of its numbers differs
    #[arg(long, visible_alias = "check", value_name = "FILE", conflicts_with = "OrderArguments")]
    pub schedule: Option<PathBuf>,

    #[command(flatten)]
    pub output: OutputArguments,

    #[command(flatten)]
    pub input: InputArguments,
}

#[derive(Args)]
#[group(multiple = false)]
pub struct OrderArguments {
    /// An order of all jobs, to evaluate or to start from; "quote" a name that holds a comma
    #[arg(long, value_name = "J3,J1,J2", allow_hyphen_values = true)]
    pub sequence: Option<String>,

    /// The same from a file: a list of names, or a schedule saved as .csv or .json
    #[arg(long, value_name = "FILE")]
    pub sequence_file: Option<PathBuf>,
}

#[derive(Args)]
#[command(next_help_heading = "Output")]
pub struct OutputArguments {
    /// Print one JSON object instead of the table
    #[arg(long)]
    pub json: bool,

    /// Also write the schedule as .html, .svg, .xlsx, .csv or .json; may be repeated
    #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub output: Vec<PathBuf>,
}

#[derive(Args)]
pub struct GenerateArguments {
    /// An instance's name, such as ta001-s2 or n12m5r3-s2
    #[arg(required_unless_present_any = ["jobs", "machines"])]
    #[arg(conflicts_with_all = ["jobs", "machines", "seed"])]
    pub name: Option<String>,

    /// The number of jobs
    #[arg(long, value_name = "N", requires = "machines")]
    pub jobs: Option<usize>,

    /// The number of machines
    #[arg(long, value_name = "M", requires = "jobs")]
    pub machines: Option<usize>,

    /// The seed of Taillard's generator
    #[arg(long, value_name = "S", default_value_t = 1)]
    pub seed: u64,

    /// Add the due dates of scenario 1, 2, 3 or 4
    #[arg(long, value_name = "K", value_parser = values::scenario)]
    pub scenario: Option<Scenario>,

    /// Write to this .csv, .xlsx, .json or .txt (Reldue) file instead of stdout
    #[arg(short, long, value_name = "FILE", help_heading = "Output")]
    pub output: Option<PathBuf>,
}

#[derive(Args)]
pub struct ConvertArguments {
    /// The file to write: .csv, .xlsx, .json or .txt (Reldue); - is stdout
    #[arg(short, long, value_name = "FILE", help_heading = "Output")]
    pub output: PathBuf,

    /// The format to write, whatever the extension
    #[arg(long, value_name = "FORMAT", ignore_case = true, help_heading = "Output")]
    #[arg(value_parser = values::one_of(
        [Format::Csv, Format::Xlsx, Format::Json, Format::Reldue].map(|to| (to.name(), to))
    ))]
    pub to: Option<Format>,

    #[command(flatten)]
    pub input: InputArguments,
}

#[derive(Args)]
pub struct SampleArguments {
    /// The new .xlsx or .csv file [default: orders.xlsx]
    pub file: Option<PathBuf>,

    /// The same as FILE
    #[arg(short, long, value_name = "FILE", conflicts_with = "file", help_heading = "Output")]
    pub output: Option<PathBuf>,
}

#[cfg(test)]
mod tests {
    use clap::CommandFactory;

    use super::*;

    #[test]
    fn every_example_in_the_help_parses() {
        CommandLine::command().debug_assert();
        let examples = include_str!("examples.rs").lines().filter_map(|line| {
            let command = line.strip_prefix("  bfsp-cli ")?;
            command.split(['>', '|', '"']).next()?.split("  ").next()
        });
        let mut count = 0;
        for example in examples {
            let words = ["bfsp-cli"].into_iter().chain(example.split_whitespace());
            assert!(CommandLine::try_parse_from(words).is_ok(), "{example}");
            count += 1;
        }
        assert!(count > 15);
    }
}
