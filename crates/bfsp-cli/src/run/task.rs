//! The shop that a command works on, which replanning may have changed.

use std::sync::Arc;

use bfsp_bnb::{Instance, Objective, Sequence};
use bfsp_model::files::Document;

use crate::error::Error;
use crate::notice::Notice;
use crate::plan::{Baseline, EarlierPlan, Plan};
use crate::replan::{Replanning, kept_order};
use crate::settings::{Replan, Then};

pub struct Task {
    pub document: Arc<Document>,
    pub earlier: Option<Arc<EarlierPlan>>,
    /// The objectives that the user gave, or that a saved plan hands on.
    pub objective: Option<Objective>,
    pub then: Option<Then>,
    former_jobs: Vec<String>,
}

impl Task {
    /// `shop_of` takes the shop that is left to plan in the form that the command needs.
    pub fn new(
        document: &Arc<Document>,
        (objective, then): (Option<Objective>, Option<Then>),
        replan: Option<&Replan>,
        shop_of: fn(&Replanning) -> Arc<Document>,
        notify: impl Fn(Notice<'_>),
    ) -> Result<Self, Error> {
        let (earlier, former_jobs) = (None, Vec::new());
        let mut task =
            Self { document: Arc::clone(document), earlier, objective, then, former_jobs };
        let Some(replan) = replan else { return Ok(task) };
        let saved_objectives = match replan.load(document, &notify) {
            Ok(replanning) => {
                (task.document, task.former_jobs) = (shop_of(&replanning), replanning.former_jobs);
                task.earlier = Some(replanning.earlier.into());
                replanning.objectives
            }
            // The user has not asked for this plan, and the progress says all that is needed.
            Err(Error::SavedPlan(plan, cause))
                if replan.is_implied && !document.instance().state().is_empty() =>
            {
                let how = format!("no changes are told against the plan in it, since {cause}");
                notify(Notice::HistoryDiffers(&plan, &how));
                replan.saved_objectives()
            }
            Err(error) => return Err(error),
        };
        if let Some(saved) = saved_objectives {
            (task.objective, task.then) = replan.objectives(saved, (objective, then), notify);
        }
        Ok(task)
    }

    /// The orders to measure savings against. `given` is the user's start.
    pub fn baselines(&self, objective: Objective, given: Option<&Sequence>) -> Vec<Baseline> {
        let shop = self.document.instance();
        let saved = self.earlier.as_deref().map(|earlier| {
            let has_new_jobs = earlier.ranks(shop).contains(&None);
            let label = if has_new_jobs { "saved order, new jobs last" } else { "the saved order" };
            Baseline::new(("saved_order", label), shop, objective, &kept_order(shop, earlier))
        });
        saved.into_iter().chain(Baseline::all(shop, objective, given)).collect()
    }

    /// Adds what the plan is compared with.
    pub fn finish(&self, plan: Plan, baselines: Vec<Baseline>) -> Plan {
        let (earlier, former_jobs) = (self.earlier.clone(), self.former_jobs.clone());
        Plan { then: self.then, baselines, earlier, former_jobs, ..plan }
    }
}

/// Refuses an objective, first or second, that means nothing for the shop.
pub fn check_objectives(
    shop: &Instance,
    objective: Objective,
    then: Option<Objective>,
    notify: impl Fn(Notice<'_>),
) -> Result<(), Error> {
    let mut objectives = [objective].into_iter().chain(then);
    objectives.clone().try_for_each(|objective| objective.check(shop))?;
    if shop.has_weights() && !objectives.any(Objective::uses_weights) {
        notify(Notice::WeightsIgnored(objective));
    }
    Ok(())
}
