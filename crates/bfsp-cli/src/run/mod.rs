//! From settings and a shop to a plan, by solving, by merging a proof's parts or by timing a given order.

mod solve;
mod task;
mod time_share;

use std::path::Path;
use std::sync::Arc;

use bfsp_bnb::{Instance, Objective, Sequence};
use bfsp_model::files::Document;

use crate::error::Error;
use crate::input::check_calendar;
use crate::notice::Notice;
use crate::order;
use crate::plan::{Baseline, Plan};
use crate::replan::{Replanning, kept_order};
use crate::settings::{EvaluateSettings, Then};

pub use solve::{PreparedRun, check_threads};
pub use task::{Task, check_objectives};
pub use time_share::write_time;

/// What an order is measured in, unless the user says.
pub fn usual_objective(shop: &Instance) -> Objective {
    if shop.has_due_dates() { Objective::Tardiness } else { Objective::Makespan }
}

impl EvaluateSettings {
    /// Times the order.
    pub fn evaluate(
        &self,
        document: &Arc<Document>,
        notify: impl Fn(Notice<'_>),
    ) -> Result<Plan, Error> {
        let settings = self.with_stored(document)?;
        let task = Task::new(
            document,
            (settings.objective, settings.then),
            settings.replan.as_ref(),
            Replanning::plainest,
            &notify,
        )?;
        let (document, shop) = (&task.document, task.document.instance());
        let (sequence, saved_objective) = match &settings.order {
            Some(given) => order::load(given, document, &notify)?,
            None => (Sequence::file_order(shop), None),
        };
        // On a hybrid line, the saved order stands for the saved plan.
        let kept = task
            .earlier
            .as_deref()
            .filter(|_| sequence.operations().is_none())
            .map(|it| kept_order(shop, it));
        let sequence = kept.filter(|kept| kept.jobs() == sequence.jobs()).unwrap_or(sequence);
        let objective = task.objective.or(saved_objective).unwrap_or(usual_objective(shop));
        let then = Then::or_usual(task.then, shop, objective);
        check_objectives(shop, objective, then, notify)?;
        let plan = Plan::timed(document, objective, &sequence);
        check_calendar(document, plan.schedule().end())?;
        Ok(task.finish(plan, task.baselines(objective, None)))
    }
}

/// The joint plan of runs with [`SolveSettings::part`](crate::SolveSettings::part), from their
/// checkpoints. See [`bfsp_bnb::merge`].
pub fn merge(document: &Arc<Document>, checkpoints: &[impl AsRef<Path>]) -> Result<Plan, Error> {
    let solution = bfsp_bnb::merge(document.instance(), checkpoints)?;
    let baselines = Vec::from_iter(Baseline::all(document.instance(), solution.objective(), None));
    Ok(Plan { baselines, ..Plan::solved(document, solution) })
}
