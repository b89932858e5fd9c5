//! The flags of `solve`.

use std::path::PathBuf;
use std::time::Duration;

use bfsp_bnb::{Exploration, Initial, Method, Objective, Part};
use clap::Args;

use super::input::InputArguments;
use super::shared::{LimitArguments, OrderArguments, OutputArguments, ReplanArguments};
use super::values::named;
use crate::internal::TextValue;
use crate::{SolveSettings, Then};

#[derive(Args)]
pub struct SolveArguments {
    /// What to minimise [default: tardiness, or that of a plan's workbook]
    #[arg(long, value_parser = named::<Objective>(), ignore_case = true)]
    objective: Option<Objective>,

    /// What to minimise among the orders that are best in that [default: changeover-time]
    #[arg(long, value_name = "OBJECTIVE", value_parser = named::<Then>(), ignore_case = true)]
    then: Option<Then>,

    /// How: auto searches, then proves where it can; fpd to neh are constructive rules [default: auto]
    #[arg(long, value_parser = named::<Method>(), ignore_case = true)]
    method: Option<Method>,

    /// The only start for classic (default: fpd) or exact (default: a search)
    #[arg(long, value_name = "RULE", value_parser = named::<Initial>(), ignore_case = true)]
    #[arg(conflicts_with = "OrderArguments")]
    initial: Option<Initial>,

    #[command(flatten)]
    pub order: OrderArguments,

    #[command(flatten)]
    limits: LimitArguments,

    /// Seeds the search's random choices [default: 0]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,

    /// Save the run to this file, and resume from it if it exists
    #[arg(long, value_name = "FILE", help_heading = "Limits")]
    pub checkpoint: Option<PathBuf>,

    /// The time between two saves [default: 10]
    #[arg(long, value_name = "SECONDS", value_parser = Duration::parse, requires = "checkpoint")]
    #[arg(help_heading = "Limits")]
    checkpoint_interval: Option<Duration>,

    /// Prove only this one of N disjoint parts; merge joins their checkpoints
    #[arg(long, value_name = "I/N", value_parser = Part::parse, requires = "checkpoint")]
    #[arg(conflicts_with = "replan", help_heading = "Limits")]
    part: Option<Part>,

    /// Prune a prefix when another order of the same jobs is at least as good
    #[arg(long, help_heading = "For --method classic")]
    dominance: bool,

    /// The order in which nodes are visited [default: depth-first]
    #[arg(long, value_name = "ORDER", value_parser = named::<Exploration>(), ignore_case = true)]
    #[arg(help_heading = "For --method classic")]
    exploration: Option<Exploration>,

    #[command(flatten)]
    pub replan: ReplanArguments,

    #[command(flatten)]
    pub output: OutputArguments,

    #[command(flatten)]
    pub input: InputArguments,
}

/// It takes the flags of `solve`, so that a command can be checked as it stands.
#[derive(Args)]
#[command(mut_arg("json", |flag| flag.help("Print one JSON object instead of the text")))]
pub struct CheckArguments {
    /// Keep the flags: in a sheet Settings of a copy of INPUT, or of INPUT itself (.xlsx), or in a .csv for --settings
    #[arg(long, value_name = "FILE")]
    pub write_settings: Option<PathBuf>,

    #[command(flatten)]
    pub solve: SolveArguments,
}

impl SolveArguments {
    pub fn settings(&self) -> SolveSettings {
        let LimitArguments { time_limit, work_limit, memory_limit, threads } = self.limits;
        let mut settings = SolveSettings::default()
            .order(self.order.order())
            .time_limit(time_limit)
            .work_limit(work_limit)
            .memory_limit(memory_limit)
            .threads(threads);
        macro_rules! pass_on {
            ($($key:ident)+) => {$(settings = settings.$key(self.$key.clone());)+};
        }
        pass_on!(objective then method initial seed);
        pass_on!(checkpoint checkpoint_interval part dominance exploration);
        settings
    }
}
