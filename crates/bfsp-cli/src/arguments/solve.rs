//! The flags of `solve`.

use std::path::PathBuf;
use std::time::Duration;

use bfsp_bnb::{Exploration, Initial, Method, Objective};
use clap::Args;

use super::values::{self, TimeLimit};
use super::{InputArguments, OrderArguments, OutputArguments};

#[derive(Args)]
pub struct SolveArguments {
    /// What to minimise
    #[arg(long, default_value = "tardiness", value_parser = values::objective(), ignore_case = true)]
    pub objective: Objective,

    /// How: auto searches, then proves where it can; fpd to neh are constructive rules
    #[arg(long, default_value = "auto", value_parser = values::method(), ignore_case = true)]
    pub method: Method,

    /// The only start for classic (default: fpd) or exact (default: a search)
    #[arg(long, value_name = "RULE", value_parser = values::initial(), ignore_case = true)]
    #[arg(conflicts_with = "OrderArguments")]
    pub initial: Option<Initial>,

    #[command(flatten)]
    pub order: OrderArguments,

    /// For the whole command, in seconds, or none [default: 60, or none with --work-limit]
    #[arg(long, value_name = "SECONDS", value_parser = values::time_limit)]
    #[arg(allow_negative_numbers = true, help_heading = "Limits")]
    time_limit: Option<TimeLimit>,

    /// A budget that repeats exactly: 1M is about a second of one core; for classic, nodes
    #[arg(long, value_name = "UNITS", value_parser = values::work, help_heading = "Limits")]
    pub work_limit: Option<u64>,

    /// A proof's memory, such as 512M [default: half of what the machine or its cgroup allows]
    #[arg(long, value_name = "SIZE", value_parser = values::memory, help_heading = "Limits")]
    pub memory_limit: Option<u64>,

    /// The number of threads [default: every core]
    #[arg(long, value_name = "N", help_heading = "Limits")]
    #[arg(value_parser = clap::value_parser!(u16).range(..=1024))]
    pub threads: Option<u16>,

    /// Seeds the search's random choices
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub seed: u64,

    /// Save the run to this file, and resume from it if it exists
    #[arg(long, value_name = "FILE", help_heading = "Limits")]
    pub checkpoint: Option<PathBuf>,

    /// The time between two saves [default: 10]
    #[arg(long, value_name = "SECONDS", value_parser = values::seconds, requires = "checkpoint")]
    #[arg(help_heading = "Limits")]
    pub checkpoint_interval: Option<Duration>,

    /// Prune a prefix when another order of the same jobs is at least as good
    #[arg(long, help_heading = "For --method classic")]
    pub dominance: bool,

    /// The order in which nodes are visited [default: depth-first]
    #[arg(long, value_name = "ORDER", value_parser = values::exploration(), ignore_case = true)]
    #[arg(help_heading = "For --method classic")]
    pub exploration: Option<Exploration>,

    #[command(flatten)]
    pub output: OutputArguments,

    #[command(flatten)]
    pub input: InputArguments,
}

impl SolveArguments {
    /// A budget of work is meant to repeat, so no clock cuts it short unless the user sets one.
    pub fn time_limit(&self) -> Option<Duration> {
        match self.time_limit {
            Some(TimeLimit(limit)) => limit,
            None => self.work_limit.is_none().then_some(Duration::from_secs(60)),
        }
    }
}

#[cfg(test)]
mod tests {
    use clap::Parser;

    use crate::arguments::{Command, CommandLine};

    fn seconds(flags: &str) -> Option<u64> {
        let line = format!("bfsp-cli solve shop.csv {flags}");
        match CommandLine::parse_from(line.split_whitespace()).command {
            Command::Solve(solve) => solve.time_limit().map(|limit| limit.as_secs()),
            _ => unreachable!(),
        }
    }

    #[test]
    fn a_work_limit_lifts_only_the_default_time_limit() {
        assert_eq!(seconds(""), Some(60));
        assert_eq!(seconds("--time-limit none"), None);
        assert_eq!(seconds("--work-limit 5"), None);
        assert_eq!(seconds("--work-limit 5 --time-limit 3"), Some(3));
    }
}
