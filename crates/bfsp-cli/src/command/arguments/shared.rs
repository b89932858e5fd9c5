//! The flags that several commands share.

use std::path::PathBuf;

use clap::{Args, ValueHint};

use super::input::SECOND_DAY;
use crate::internal::{TextValue, memory, work};
use crate::{Order, TimeLimit};

#[derive(Args)]
#[group(multiple = false)]
pub struct OrderArguments {
    /// An order of all jobs, frozen ones first, to evaluate or to start from; "quote" a name that holds a comma
    #[arg(long, value_name = "J3,J1,J2", allow_hyphen_values = true)]
    sequence: Option<String>,

    /// The same from a file: a list of names, or a schedule saved as .csv, .xlsx or .json
    #[arg(long, value_name = "FILE")]
    pub sequence_file: Option<PathBuf>,
}

impl OrderArguments {
    pub fn order(&self) -> Option<Order> {
        self.sequence_file.clone().map(Order::File).or(self.sequence.clone().map(Order::List))
    }
}

#[derive(Args)]
#[command(next_help_heading = SECOND_DAY)]
pub struct ReplanArguments {
    /// A plan saved as .json or .xlsx: changes are told against it, and without progress it says where the line is now
    #[arg(long, value_name = "PLAN", value_hint = ValueHint::FilePath)]
    pub replan: Option<PathBuf>,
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

    /// Also write each machine's dispatch list, as .html or .xlsx to print, or as .csv; may be repeated
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub dispatch: Vec<PathBuf>,
}

#[derive(Args)]
pub struct LimitArguments {
    /// For the whole command, in seconds, or none [default: 60, or none with --work-limit]
    #[arg(long, value_name = "SECONDS", value_parser = TimeLimit::parse)]
    #[arg(allow_negative_numbers = true, help_heading = "Limits")]
    pub time_limit: Option<TimeLimit>,

    /// A budget that repeats exactly: 1M is about a second of one core; for classic, nodes
    #[arg(long, value_name = "UNITS", value_parser = work, help_heading = "Limits")]
    pub work_limit: Option<u64>,

    /// The run's memory, such as 512M [default: half of the machine's, or 640M until the proof is in reach]
    #[arg(long, value_name = "SIZE", value_parser = memory, help_heading = "Limits")]
    pub memory_limit: Option<u64>,

    /// The number of threads [default: every core]
    #[arg(long, value_name = "N", help_heading = "Limits")]
    #[arg(value_parser = clap::value_parser!(u16).range(..=1024))]
    pub threads: Option<u16>,
}
