//! How one plan differs from another, in words.

use bfsp_model::{Objective, Time, TimedJob};
use serde::{Deserialize, Serialize};

use super::carry::{as_earlier, in_ticks};
use crate::output::{in_days, objective_label};
use crate::plan::Plan;

/// Of each kind of change, so many orders are named.
const MOST_NAMED: usize = 40;

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Difference {
    /// What to know in reading the totals. It may be empty.
    #[serde(default)]
    remark: String,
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
        // Overtime on one machine makes a night count as working time, which raises a total although no job is later.
        let worked = |plan: &Plan, job: &TimedJob| {
            let finish =
                in_ticks(job.finish(), [before, plan].map(|it| it.units().ticks_per_unit()));
            in_ticks(
                plan.shop().working_time(finish),
                [plan, after].map(|it| it.units().ticks_per_unit()),
            )
        };
        let is_same_clock =
            before.schedule().jobs().iter().all(|job| worked(before, job) == worked(after, job));
        let total = |objective: Objective| {
            let [old, new] = [before, after].map(|it| it.schedule().value(objective));
            let ticks = [before, after]
                .map(|it| if objective.counts_jobs() { 1 } else { it.units().ticks_per_unit() });
            let change = new.saturating_sub(in_ticks(old, ticks));
            let is_comparable =
                is_same_clock || objective.counts_jobs() || objective == Objective::ChangeoverTime;
            let (texts, text) =
                ([before.amount(objective, old), after.amount(objective, new)], |it| {
                    after.amount(objective, it)
                });
            Total::new(
                objective_label(objective),
                texts,
                if is_comparable { change } else { 0 },
                text,
            )
        };
        let compared =
            Plan { earlier: Some(as_earlier(before, &after.document).into()), ..after.clone() };
        let groups = compared.changes().into_iter().flat_map(|it| it.groups).map(|group| Group {
            label: group.label.to_owned(),
            count: group.rows.len(),
            rows: group.rows.into_iter().take(MOST_NAMED).map(|it| [it.job, it.detail]).collect(),
        });
        let by_calendar =
            (!is_same_clock && shop.has_due_dates()).then(|| calendar_lateness(before, after));
        let remark = "The line's hours differ, and tardiness counts only those. Compare the lateness by the calendar.";
        Self {
            remark: by_calendar.as_ref().map(|_| remark.to_owned()).unwrap_or_default(),
            totals: by_calendar
                .into_iter()
                .chain([objective].into_iter().chain(usual).map(total))
                .collect(),
            groups: groups.collect(),
        }
    }
}

fn calendar_lateness(before: &Plan, after: &Plan) -> Total {
    let [old, new] = [before, after].map(|plan| {
        let late = plan.schedule().jobs().iter().filter(|job| job.tardiness() > 0);
        let sum =
            late.filter_map(|job| Some(job.finish() - job.due()?)).fold(0, Time::saturating_add);
        in_ticks(sum, [plan, after].map(|it| it.units().ticks_per_unit()))
    });
    let text = |time| in_days(after.units(), time);
    Total::new("Lateness by the calendar", [text(old), text(new)], new - old, text)
}

impl Total {
    fn new(
        label: &str,
        [before, after]: [String; 2],
        change: Time,
        text: impl Fn(Time) -> String,
    ) -> Self {
        let sign = if change < 0 { '−' } else { '+' };
        let words = if change == 0 {
            String::new()
        } else {
            format!("{sign}{}", text(change.saturating_abs()))
        };
        Self { label: label.to_owned(), before, after, change: words, is_worse: change > 0 }
    }
}
