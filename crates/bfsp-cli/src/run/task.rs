//! The shop that a command works on, which replanning may have changed.

use std::sync::Arc;

use bfsp_bnb::{Objective, Sequence};
use bfsp_model::files::Document;

use crate::error::Error;
use crate::notice::Notice;
use crate::plan::{Baseline, EarlierPlan, Plan};
use crate::replan::kept_order;
use crate::settings::Replan;

pub struct Task {
    pub document: Arc<Document>,
    pub earlier: Option<Arc<EarlierPlan>>,
}

impl Task {
    pub fn new(
        document: &Arc<Document>,
        replan: Option<&Replan>,
        notify: impl Fn(Notice<'_>),
    ) -> Result<Self, Error> {
        let replanned = replan.map(|replan| replan.load(document, notify)).transpose()?;
        let (replanned, earlier) = replanned.unzip();
        Ok(Self { document: replanned.unwrap_or_else(|| Arc::clone(document)), earlier })
    }

    /// The orders to measure savings against. `given` is the user's start.
    pub fn baselines(&self, objective: Objective, given: Option<&Sequence>) -> Vec<Baseline> {
        let shop = self.document.instance();
        let saved = self.earlier.as_deref().map(|earlier| {
            let has_new_jobs = earlier.ranks(shop).contains(&None);
            let label = if has_new_jobs { "saved order, new jobs last" } else { "the saved order" };
            let value = bfsp_eval::schedule(shop, &kept_order(shop, earlier)).value(objective);
            Baseline::new("saved_order", label, value)
        });
        saved.into_iter().chain(Baseline::all(shop, objective, given)).collect()
    }

    /// Adds what the plan is compared with.
    pub fn finish(&self, plan: Plan, baselines: Vec<Baseline>) -> Plan {
        Plan { baselines, earlier: self.earlier.clone(), ..plan }
    }
}

pub fn check_objective(
    document: &Document,
    objective: Objective,
    notify: impl Fn(Notice<'_>),
) -> Result<(), Error> {
    objective.check(document.instance())?;
    if document.instance().has_weights() && !objective.uses_weights() {
        notify(Notice::WeightsIgnored(objective));
    }
    Ok(())
}
