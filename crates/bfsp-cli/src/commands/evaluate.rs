//! `evaluate`: times an order that the user gives.

use std::path::Path;

use anyhow::Context;
use bfsp_model::files::Document;
use bfsp_model::{Objective, Sequence};

use crate::arguments::EvaluateArguments;
use crate::failure::Failure;
use crate::output::{Claims, Outputs, SavedSchedule};
use crate::plan::{Baseline, Plan};
use crate::{input, order, terminal};

pub fn run(arguments: &EvaluateArguments) -> Result<(), Failure> {
    let order_file = arguments.schedule.as_ref().or(arguments.order.sequence_file.as_ref());
    let mut claims = Claims::reading(&arguments.input.path, order_file)?;
    let outputs = Outputs::check(&arguments.output, &mut claims)?;
    let document = input::load(&arguments.input)?;
    let shop = document.instance();

    let (sequence, usual_objective) = match &arguments.schedule {
        Some(path) => check(path, &document).with_context(|| path.display().to_string())?,
        None => (
            order::load(&arguments.order, shop)?.unwrap_or_else(|| Sequence::file_order(shop)),
            if shop.has_due_dates() { Objective::Tardiness } else { Objective::Makespan },
        ),
    };
    let objective = arguments.objective.unwrap_or(usual_objective);
    input::check_objective(shop, objective)?;

    let schedule = bfsp_eval::schedule(shop, &sequence);
    let baselines = Baseline::all(shop, objective, None);
    outputs.deliver(&Plan::new(&document, objective, &schedule).against(&baselines))
}

/// The sequence and the objective of a saved schedule whose numbers all hold for this shop.
fn check(path: &Path, document: &Document) -> anyhow::Result<(Sequence, Objective)> {
    let text = order::read_text(path)?;
    let saved = SavedSchedule::parse(&text)?;
    let (sequence, objective) = (saved.sequence(document.instance())?, saved.objective()?);
    let schedule = bfsp_eval::schedule(document.instance(), &sequence);
    saved.check(&Plan::new(document, objective, &schedule))?;
    terminal::say(format_args!("{}: every time and total holds for this shop", path.display()));
    Ok((sequence, objective))
}
