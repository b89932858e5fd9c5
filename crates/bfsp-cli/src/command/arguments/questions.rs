//! The flags of `explain` and `promise`.

use std::path::PathBuf;

use bfsp_bnb::Objective;
use clap::{Args, ValueHint};

use super::input::InputArguments;
use super::shared::{LimitArguments, OutputArguments, ReplanArguments};
use super::values::named;
use crate::{QuestionSettings, Then};

#[derive(Args)]
#[command(mut_arg("time_limit", |flag| flag.help(TIME_LIMIT)))]
#[command(mut_arg("output", |flag| flag.help(OUTPUT)))]
pub struct QuestionArguments {
    /// The plan to ask about, saved as .json or .xlsx [default: the shop is solved first]
    #[arg(long, value_name = "PLAN", value_hint = ValueHint::FilePath, conflicts_with = "replan")]
    pub schedule: Option<PathBuf>,

    /// What to minimise, and to measure the cost in [default: the plan's, or tardiness]
    #[arg(long, value_parser = named::<Objective>(), ignore_case = true)]
    objective: Option<Objective>,

    /// What to minimise among the best plans [default: the plan's, or changeover-time]
    #[arg(long, value_name = "OBJECTIVE", value_parser = named::<Then>(), ignore_case = true)]
    then: Option<Then>,

    /// Seeds the search's random choices [default: 0]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,

    #[command(flatten)]
    limits: LimitArguments,

    #[command(flatten)]
    pub output: OutputArguments,

    #[command(flatten)]
    pub replan: ReplanArguments,

    #[command(flatten)]
    pub input: InputArguments,

    /// The job's name, as the input has it
    #[arg(help_heading = None)]
    pub job: String,
}

const TIME_LIMIT: &str =
    "For the whole command, in seconds, or none [default: 1.5, or none with --work-limit]";
const OUTPUT: &str =
    "Also write the plan that is proposed as .html, .svg, .xlsx, .csv or .json; may be repeated";

impl QuestionArguments {
    pub fn settings(&self) -> QuestionSettings {
        let LimitArguments { time_limit, work_limit, memory_limit, threads } = self.limits;
        QuestionSettings::default()
            .objective(self.objective)
            .then(self.then)
            .seed(self.seed)
            .time_limit(time_limit)
            .work_limit(work_limit)
            .memory_limit(memory_limit)
            .threads(threads)
    }
}
