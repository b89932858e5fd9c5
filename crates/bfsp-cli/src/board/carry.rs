//! Carries a plan over to a shop that has changed, and may now count in finer ticks.

use std::collections::HashMap;
use std::sync::Arc;

use bfsp_eval::internal::Goal;
use bfsp_model::files::Document;
use bfsp_model::{Operation, Sequence, Time, TimedJob};

use super::refusal::Outcome;
use crate::input::check_calendar;
use crate::output::PlanFormat;
use crate::plan::{EarlierJob, EarlierPlan, Plan, Slot};
use crate::replan::with_new_jobs_inserted;

/// A time in other ticks, of which so many make a unit. It is exact if those are finer.
pub fn in_ticks(time: Time, [from, to]: [Time; 2]) -> Time {
    let scaled = i128::from(time) * i128::from(to) / i128::from(from);
    scaled.clamp(Time::MIN.into(), Time::MAX.into()) as Time
}

/// The plan as one that the next plan of `document` replaces.
pub fn as_earlier(plan: &Plan, document: &Document) -> EarlierPlan {
    let shop = plan.shop();
    let job = |(position, job): (usize, &TimedJob)| EarlierJob {
        name: plan.job_name(job).to_owned(),
        id: None,
        slot: Slot {
            position,
            start: job.start(),
            finish: job.finish(),
            tardiness: job.tardiness(),
        },
        operations: job.operations(shop).take_while(|_| shop.is_hybrid()).collect(),
    };
    let jobs = plan.schedule().jobs().iter().enumerate().map(job).collect();
    let earlier =
        rebased(EarlierPlan { now: 0, jobs, warnings: Vec::new() }, &plan.document, document);
    EarlierPlan { now: document.instance().now().unwrap_or(0), ..earlier }
}

fn rebased(mut earlier: EarlierPlan, from: &Document, to: &Document) -> EarlierPlan {
    let (shop, ticks) = (to.instance(), [from, to].map(|it| it.units().ticks_per_unit()));
    let ids: HashMap<_, _> = shop.job_ids().map(|job| (shop.job_name(job), job)).collect();
    earlier.now = in_ticks(earlier.now, ticks);
    for EarlierJob { name, id, slot, operations } in &mut earlier.jobs {
        *id = ids.get(&**name).copied();
        let stays = operations
            .iter_mut()
            .flat_map(|Operation { start, end, departure, .. }| [start, end, departure]);
        for time in
            [&mut slot.start, &mut slot.finish, &mut slot.tardiness].into_iter().chain(stays)
        {
            *time = in_ticks(*time, ticks);
        }
    }
    earlier
}

/// What the plan minimises, from the goal that matters most.
pub fn goals(plan: &Plan, document: &Document) -> Vec<Goal> {
    let firm = document.instance().has_firm_dates().then_some(Goal::FirmDates);
    firm.into_iter()
        .chain([plan.objective].into_iter().chain(plan.then_objective()).map(Goal::from))
        .collect()
}

/// The plan's order on a changed shop, with each new job where it costs least.
pub fn retimed(plan: &Plan, document: Document) -> Outcome<Plan> {
    adopted(plan, document, plan)
}

/// The same with the order of another plan.
pub fn adopted(plan: &Plan, document: Document, order: &Plan) -> Outcome<Plan> {
    check_objectives(plan, &document)?;
    let (goals, earlier) = (goals(plan, &document), as_earlier(order, &document));
    let sequence = with_new_jobs_inserted(document.instance(), &goals, &earlier);
    timed(plan, &document.into(), &sequence)
}

/// The plan that follows `plan`. It keeps the objectives, and the plan of the day before to tell changes against.
pub fn timed(plan: &Plan, document: &Arc<Document>, sequence: &Sequence) -> Outcome<Plan> {
    let next = Plan::timed(document, plan.objective, sequence);
    check_calendar(document, next.schedule().end())?;
    Ok(following(plan, next))
}

pub fn following(plan: &Plan, next: Plan) -> Plan {
    let earlier = plan
        .earlier
        .as_deref()
        .map(|it| rebased(it.clone(), &plan.document, &next.document).into());
    Plan { then: plan.then, earlier, former_jobs: plan.former_jobs.clone(), ..next }
}

fn check_objectives(plan: &Plan, document: &Document) -> Outcome<()> {
    let mut objectives = [plan.objective].into_iter().chain(plan.then.and_then(|it| it.0));
    Ok(objectives.try_for_each(|it| it.check(document.instance()))?)
}

pub fn written(plan: &Plan, format: PlanFormat) -> Outcome<Vec<u8>> {
    let mut bytes = Vec::new();
    plan.write(format, &mut bytes)?;
    Ok(bytes)
}

/// The plan as a saved schedule.
pub fn json(plan: &Plan) -> Outcome<String> {
    Ok(String::from_utf8_lossy(&written(plan, PlanFormat::Json)?).into_owned())
}
