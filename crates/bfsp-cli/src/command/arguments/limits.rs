//! The limits that `solve` and `what-if` share.

use crate::TimeLimit;
use crate::internal::{TextValue, memory, work};
use clap::Args;

#[derive(Args)]
pub struct LimitArguments {
    /// For the whole command, in seconds, or none [default: 60, or none with --work-limit]
    #[arg(long, value_name = "SECONDS", value_parser = TimeLimit::parse)]
    #[arg(allow_negative_numbers = true, help_heading = "Limits")]
    pub time_limit: Option<TimeLimit>,

    /// A budget that repeats exactly: 1M is about a second of one core; for classic, nodes
    #[arg(long, value_name = "UNITS", value_parser = work, help_heading = "Limits")]
    pub work_limit: Option<u64>,

    /// A proof's memory, such as 512M [default: half of the machine's, or 640M until the proof is in reach]
    #[arg(long, value_name = "SIZE", value_parser = memory, help_heading = "Limits")]
    pub memory_limit: Option<u64>,

    /// The number of threads [default: every core]
    #[arg(long, value_name = "N", help_heading = "Limits")]
    #[arg(value_parser = clap::value_parser!(u16).range(..=1024))]
    pub threads: Option<u16>,
}
