//! The command line. Scripts depend on these names, so they may grow but never change.

#[cfg(feature = "board")]
mod board;
mod examples;
mod input;
mod questions;
mod shared;
mod solve;
mod values;
mod what_if;

use std::path::PathBuf;

use crate::Then;
use crate::internal::TextValue;
use bfsp_bench::Scenario;
use bfsp_model::Objective;
use bfsp_model::files::Format;
use clap::{ArgAction, Parser, Subcommand};
use clap_complete::Shell;

#[cfg(feature = "board")]
pub use board::BoardArguments;
pub use input::InputArguments;
pub use questions::QuestionArguments;
use shared::OrderArguments;
pub use shared::{OutputArguments, ReplanArguments};
pub use solve::{CheckArguments, SolveArguments};
pub use what_if::WhatIfArguments;

/// Finds the best order of jobs on a production line.
///
/// Every job passes the same stages in the same order. Where no buffer has room, a finished job
/// blocks its machine until the next one is free: a blocking permutation flow shop. The line may have
/// parallel machines, buffers, changeovers, shifts and downtime.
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
    /// Plan in the browser: drag orders, solve, ask why, record progress
    #[cfg(feature = "board")]
    #[command(after_help = examples::BOARD)]
    Board(BoardArguments),
    /// Show how each sheet and column is read, and write the flags down as settings
    #[command(after_help = examples::CHECK)]
    Check(CheckArguments),
    /// Time a given order, or check a saved schedule
    #[command(after_help = examples::EVALUATE)]
    Evaluate {
        /// What to report as the value [default: tardiness, or makespan without due dates]
        #[arg(long, value_parser = values::named::<Objective>(), ignore_case = true)]
        objective: Option<Objective>,

        /// A second value to report [default: changeover-time]
        #[arg(long, value_name = "OBJECTIVE", value_parser = values::named::<Then>(), ignore_case = true)]
        then: Option<Then>,

        #[command(flatten)]
        order: OrderArguments,

        /// Time a saved JSON schedule again, and fail if any of its numbers differs
        #[arg(
            long,
            visible_alias = "check",
            value_name = "FILE",
            conflicts_with = "OrderArguments"
        )]
        schedule: Option<PathBuf>,

        #[command(flatten)]
        replan: ReplanArguments,

        #[command(flatten)]
        output: OutputArguments,

        #[command(flatten)]
        input: InputArguments,
    },
    /// Join the checkpoints of solve --part into one result
    #[command(after_help = examples::MERGE)]
    Merge {
        #[command(flatten)]
        input: InputArguments,

        /// The parts' checkpoints
        #[arg(value_name = "FILE", required = true, help_heading = None)]
        checkpoints: Vec<PathBuf>,

        #[command(flatten)]
        output: OutputArguments,
    },
    /// Rank what one more buffer place, or a faster machine, would gain
    #[command(after_help = examples::WHAT_IF)]
    WhatIf(WhatIfArguments),
    /// Say why a job is late, and what it would cost to have it on time
    #[command(after_help = examples::EXPLAIN)]
    Explain(QuestionArguments),
    /// Find the earliest finish of a job: at no other job's cost, and at all
    #[command(after_help = examples::PROMISE)]
    Promise(QuestionArguments),
    /// Write a benchmark instance as CSV
    #[command(after_help = examples::GENERATE)]
    Generate {
        /// An instance's name, such as ta001-s2 or n12m5r3-s2
        #[arg(required_unless_present_any = ["jobs", "machines"])]
        #[arg(conflicts_with_all = ["jobs", "machines", "seed"])]
        name: Option<String>,

        /// The number of jobs
        #[arg(long, value_name = "N", requires = "machines")]
        jobs: Option<usize>,

        /// The number of machines
        #[arg(long, value_name = "M", requires = "jobs")]
        machines: Option<usize>,

        /// The seed of Taillard's generator
        #[arg(long, value_name = "S", default_value_t = 1)]
        seed: u64,

        /// Add the due dates of scenario 1, 2, 3 or 4
        #[arg(long, value_name = "K", value_parser = Scenario::parse)]
        scenario: Option<Scenario>,

        /// Write to this .csv, .xlsx, .json or .txt (Reldue) file instead of stdout
        #[arg(short, long, value_name = "FILE", help_heading = "Output")]
        output: Option<PathBuf>,
    },
    /// Write a shop in another format
    #[command(after_help = examples::CONVERT)]
    Convert {
        /// The file to write: .csv, .xlsx, .json or .txt (Reldue); - is stdout
        #[arg(short, long, value_name = "FILE", help_heading = "Output")]
        output: PathBuf,

        /// The format to write, whatever the extension
        #[arg(long, value_name = "FORMAT", ignore_case = true, help_heading = "Output")]
        #[arg(value_parser = values::written_format())]
        to: Option<Format>,

        #[command(flatten)]
        replan: ReplanArguments,

        #[command(flatten)]
        input: InputArguments,
    },
    /// Write a sample workbook to start from
    #[command(after_help = examples::SAMPLE)]
    Sample {
        /// The new .xlsx or .csv file [default: orders.xlsx]
        file: Option<PathBuf>,

        /// Add families, changeovers, shifts, a holiday and a buffer; needs .xlsx
        #[arg(long)]
        line: bool,

        /// A bakery, with waits between its stages and an unattended oven; needs .xlsx
        #[arg(long, conflicts_with = "line")]
        bakery: bool,

        /// A coating line with two ovens, and a stage that some orders skip; needs .xlsx
        #[arg(long, conflicts_with_all = ["line", "bakery"])]
        ovens: bool,

        /// The same as FILE
        #[arg(short, long, value_name = "FILE", conflicts_with = "file", help_heading = "Output")]
        output: Option<PathBuf>,
    },
    /// Print a shell's completion script
    #[command(after_help = examples::COMPLETIONS)]
    Completions {
        /// The shell
        shell: Shell,
    },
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
