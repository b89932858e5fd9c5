//! Times a given order.

use std::sync::Arc;

use bfsp_bnb::{Instance, Objective, Sequence};
use bfsp_model::files::Document;

use super::task::{Task, check_objective};
use crate::error::Error;
use crate::notice::Notice;
use crate::order;
use crate::plan::Plan;
use crate::settings::EvaluateSettings;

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
        let task = Task::new(document, self.replan.as_ref(), &notify)?;
        let (document, shop) = (&task.document, task.document.instance());
        let (sequence, saved_objective) = match &self.order {
            Some(given) => order::load(given, document, &notify)?,
            None => (Sequence::file_order(shop), None),
        };
        let objective = self.objective.or(saved_objective).unwrap_or(usual_objective(shop));
        check_objective(document, objective, notify)?;
        Ok(task
            .finish(Plan::timed(document, objective, &sequence), task.baselines(objective, None)))
    }
}
