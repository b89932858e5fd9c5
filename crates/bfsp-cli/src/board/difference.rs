//! How one plan differs from another, in words.

use bfsp_model::Objective;
use serde::{Deserialize, Serialize};

use super::carry::{as_earlier, in_ticks};
use crate::output::objective_label;
use crate::plan::Plan;

/// Of each kind of change, so many orders are named.
const MOST_NAMED: usize = 40;

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Difference {
    totals: Vec<Total>,
    groups: Vec<Group>,
}

#[derive(Clone, Serialize, Deserialize)]
struct Total {
    label: String,
    before: String,
    after: String,
    /// With its sign. It is empty if there is none.
    change: String,
    is_worse: bool,
}

#[derive(Clone, Serialize, Deserialize)]
struct Group {
    label: String,
    count: usize,
    /// Each order, and what became of it.
    rows: Vec<[String; 2]>,
}

impl Difference {
    /// There is none to tell between plans that count from other starts or in other units.
    pub fn between(before: &Plan, after: &Plan) -> Self {
        let axis = |plan: &Plan| (plan.units().start(), plan.units().unit());
        if axis(before) != axis(after) {
            return Self::default();
        }
        let (shop, objective) = (after.shop(), after.objective);
        let usual = [
            (shop.has_due_dates(), Objective::LateJobs),
            (shop.has_due_dates(), Objective::Tardiness),
            (shop.has_changeovers(), Objective::ChangeoverTime),
            (true, Objective::Makespan),
        ];
        let usual = usual.into_iter().filter(|it| it.0 && it.1 != objective).map(|it| it.1);
        let total = |objective: Objective| {
            let [old, new] = [before, after].map(|it| it.schedule().value(objective));
            let ticks = [before, after]
                .map(|it| if objective.counts_jobs() { 1 } else { it.units().ticks_per_unit() });
            let change = new.saturating_sub(in_ticks(old, ticks));
            let size = after.amount(objective, change.saturating_abs());
            Total {
                label: objective_label(objective).to_owned(),
                before: before.amount(objective, old),
                after: after.amount(objective, new),
                change: match change {
                    0 => String::new(),
                    ..0 => format!("−{size}"),
                    _ => format!("+{size}"),
                },
                is_worse: change > 0,
            }
        };
        let compared =
            Plan { earlier: Some(as_earlier(before, &after.document).into()), ..after.clone() };
        let groups = compared.changes().into_iter().flat_map(|it| it.groups).map(|group| Group {
            label: group.label.to_owned(),
            count: group.rows.len(),
            rows: group.rows.into_iter().take(MOST_NAMED).map(|it| [it.job, it.detail]).collect(),
        });
        Self {
            totals: [objective].into_iter().chain(usual).map(total).collect(),
            groups: groups.collect(),
        }
    }
}
