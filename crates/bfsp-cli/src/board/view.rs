//! A plan, and one order of it, as the page shows them. `web/board/types.d.ts` describes the JSON.

use std::collections::BTreeSet;

use bfsp_model::files::internal::printable;
use bfsp_model::{JobId, Objective, Time};
use serde::Serialize;
use serde_json::{Value, json};

use super::edit::fields::{field, name};
use super::edit::hours;
use super::edit::order::OrderForm;
use super::refusal::{Outcome, setting};
use crate::output::{Scene, Window, beginning, in_hours, objective_label};
use crate::plan::{Plan, percent};
use crate::questions::{Link, LinkCause, chain, time_for};

/// The large parts have types of their own, which serialise many times faster than a tree of values.
#[derive(Serialize)]
pub struct PlanView {
    scene: Scene,
    /// The index in the shop of the job at each position, and its cells.
    ids: Vec<JobId>,
    cells: Vec<Vec<String>>,
    #[serde(flatten)]
    rest: Value,
}

pub fn plan(plan: &Plan, shows_closed_time: bool, selected: Option<&str>) -> PlanView {
    let (shop, units, jobs) = (plan.shop(), plan.units(), plan.schedule().jobs());
    let columns = plan.brief_columns(usize::MAX);
    let row = |position| {
        let cells = columns.iter().map(|&column| plan.cell(position, column).text(units));
        let mut cells = Vec::from_iter(cells);
        cells.insert(2, plan.marks(position));
        cells
    };
    let mut headers = Vec::from_iter(columns.iter().map(|&it| (plan.header(it), it.holds_names())));
    headers.insert(2, ("status".to_owned(), true));
    let doubts =
        plan.document.notes().iter().filter(|it| it.is_warning()).map(|it| it.worded(setting));
    let earlier = plan.earlier.iter().flat_map(|it| it.warnings.iter().cloned());
    let families =
        shop.job_ids().filter_map(|job| shop.family(job)).chain(plan.document.unused_families());
    let objectives = Objective::ALL.iter().filter(|it| it.check(shop).is_ok());
    let facts = plan.facts().into_iter().map(|it| json!({"label": it.label, "figure": it.figure, "remark": it.remark, "is_objective": it.is_objective}));
    let selected = shop.job_ids().find(|&job| Some(&*printable(shop.job_name(job))) == selected);
    PlanView {
        scene: Scene::new(plan, &Window::new(plan, shows_closed_time)),
        ids: jobs.iter().map(|it| it.job()).collect(),
        cells: (0..jobs.len()).map(row).collect(),
        rest: json!({
            "order": selected.and_then(|job| order(plan, job, shows_closed_time).ok()),
            "headers": headers,
            "facts": Value::from_iter(facts),
            "summary": Value::from_iter([plan.shop_summary()].into_iter().chain(plan.line_summary()).chain(plan.clock_summary())),
            "warnings": Value::from_iter(doubts.chain(plan.warnings()).chain(earlier)),
            "objective": plan.objective.name(),
            "objectives": Value::from_iter(objectives.map(|&it| json!([it.name(), objective_label(it)]))),
            "machines": Value::from_iter(shop.machine_names().iter().map(|it| printable(it))),
            "families": BTreeSet::from_iter(families),
            "unit": plan.unit_symbol(),
            "has_dates": units.start().is_some(),
            "has_closed_time": shop.has_calendar(),
            "span": [field(units, beginning(plan)), field(units, plan.schedule().end())],
            "hours": hours::listed(&plan.document, beginning(plan)),
        }),
    }
}

/// Its form, and the chain of events that fixes its finish.
pub fn order(plan: &Plan, job: JobId, shows_closed_time: bool) -> Outcome<Value> {
    name(plan.shop(), job)?;
    let (links, window) =
        (chain(plan.shop(), plan.schedule(), job), Window::new(plan, shows_closed_time));
    let total: Time = links.iter().map(|it| it.to - it.from).sum();
    let causes =
        LinkCause::ALL.iter().map(|&cause| (cause, time_for(&links, cause))).filter(|it| it.1 > 0);
    let cause = |(cause, time): (LinkCause, Time)| {
        json!([cause.label(), in_hours(plan.units(), time), percent(time, total)])
    };
    let runs = links.chunk_by(|one, next| one.machine == next.machine);
    let run = |run: &[Link]| {
        json!([run[0].machine, window.place(run[0].from), window.place(run[run.len() - 1].to)])
    };
    Ok(json!({
        "form": OrderForm::of(&plan.document, job),
        "causes": Value::from_iter(causes.map(cause)),
        "chain": Value::from_iter(runs.map(run)),
    }))
}
