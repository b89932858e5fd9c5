//! The flags of `what-if`.

use bfsp_bnb::{Method, Objective};
use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};

use super::input::InputArguments;
use super::shared::{LimitArguments, OrderArguments, ReplanArguments};
use super::values::named;
use crate::WhatIfSettings;
use crate::internal::TextValue;

#[derive(Args)]
pub struct WhatIfArguments {
    /// What to minimise, and to measure the gains in [default: tardiness]
    #[arg(long, value_parser = named::<Objective>(), ignore_case = true)]
    objective: Option<Objective>,

    /// How to solve each line
    #[arg(long, default_value = "auto", ignore_case = true)]
    #[arg(value_parser = PossibleValuesParser::new(["auto", "exact", "search"]).try_map(|name| Method::parse(&name)))]
    method: Method,

    /// Also rank one more machine at each stage, as on a line that has parallel machines
    #[arg(long)]
    more_machines: bool,

    #[command(flatten)]
    pub order: OrderArguments,

    /// Seeds the search's random choices [default: 0]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,

    #[command(flatten)]
    limits: LimitArguments,

    /// Print one JSON object instead of the table
    #[arg(long, help_heading = "Output")]
    pub json: bool,

    #[command(flatten)]
    pub replan: ReplanArguments,

    #[command(flatten)]
    pub input: InputArguments,
}

impl WhatIfArguments {
    pub fn settings(&self) -> WhatIfSettings {
        let LimitArguments { time_limit, work_limit, memory_limit, threads } = self.limits;
        WhatIfSettings::default()
            .objective(self.objective)
            .method(self.method)
            .more_machines(self.more_machines.then_some(true))
            .order(self.order.order())
            .seed(self.seed)
            .time_limit(time_limit)
            .work_limit(work_limit)
            .memory_limit(memory_limit)
            .threads(threads)
    }
}
