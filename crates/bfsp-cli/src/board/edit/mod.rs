//! What a planner can change by hand. Each edit makes a new plan of the old one, or is refused whole.

pub mod fields;
pub mod hours;
pub mod order;
pub mod progress;
mod sequence;

use bfsp_model::files::Document;
use bfsp_model::{JobId, Objective};
use serde::Deserialize;

use super::carry::retimed;
use super::refusal::{Outcome, refuse};
use crate::output::objective_label;
use crate::plan::Plan;
use crate::settings::TextValue;
use fields::name;
use order::{OrderForm, Reread};

/// Jobs and machines go by their indices in the shop, and positions count from 0.
#[derive(Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Edit {
    Move { job: JobId, to: usize },
    Pin { job: JobId, on: bool },
    Firm { job: JobId, on: bool },
    Order(OrderForm),
    Cancel { job: JobId },
    AddHours(hours::HoursForm),
    RemoveHours { kind: hours::Kind, index: usize },
    Progress(progress::ProgressForm),
    Objective(String),
}

impl Edit {
    /// What was done in a few words, and the new plan.
    pub fn apply(&self, plan: &Plan, reread: Reread<'_>) -> Outcome<(String, Plan)> {
        let (shop, document) = (plan.shop(), || Document::clone(&plan.document));
        Ok(match self {
            &Self::Move { job, to } => (
                format!("Move {} to position {}", name(shop, job)?, to.saturating_add(1)),
                sequence::moved(plan, job, to)?,
            ),
            &Self::Pin { job, on } => (
                format!("{} {}", if on { "Pin" } else { "Unpin" }, name(shop, job)?),
                sequence::pinned(plan, job, on)?,
            ),
            &Self::Firm { job, on } => {
                let name = name(shop, job)?;
                if shop.due(job).is_none() {
                    return refuse(format!("{name} has no due date"));
                }
                let changed =
                    shop.to_builder().map_jobs(|id, it| if id == job { it.firm(on) } else { it });
                let label =
                    format!("Make the date of {name} {}", if on { "firm" } else { "flexible" });
                (label, retimed(plan, document().with_instance(changed.build()?))?)
            }
            Self::Order(form) => {
                let (document, job) = form.apply(plan, reread)?;
                let verb = if job < shop.job_count() { "Change" } else { "Add" };
                (format!("{verb} {}", name(document.instance(), job)?), retimed(plan, document)?)
            }
            &Self::Cancel { job } => (
                format!("Cancel {}", name(shop, job)?),
                retimed(plan, order::cancelled(plan, job)?)?,
            ),
            Self::AddHours(form) => {
                let (label, document) = form.apply(document())?;
                (label, retimed(plan, document)?)
            }
            &Self::RemoveHours { kind, index } => (
                format!("Remove {}", kind.noun()),
                retimed(plan, hours::without(document(), kind, index)?)?,
            ),
            Self::Progress(form) => {
                let next = form.apply(plan)?;
                (
                    format!(
                        "Record the progress at {}",
                        next.units().moment_text(next.shop().now().unwrap_or(0))
                    ),
                    next,
                )
            }
            Self::Objective(name) => {
                let objective = Objective::parse(name)?;
                let label = format!("Minimise {}", objective_label(objective).to_lowercase());
                let unsolved = retimed(plan, document())?;
                (label, retimed(&Plan { objective, ..unsolved }, document())?)
            }
        })
    }
}
