//! Orders that stay close to a plan: with one job in its best place, or with idle moves taken back.

use bfsp_eval::internal::Goal;
use bfsp_model::{Instance, JobId, Operation, Schedule, Sequence, TimedJob};

use super::cutoff::Cutoff;
use crate::plan::{EarlierJob, EarlierPlan, Slot};
use crate::replan::{Pricing, best_of, without_idle_moves};

/// The operations that one function here may time: enough for every place among 1,000 jobs on ten machines.
const MOST_OPERATIONS: usize = 10_000_000;

pub fn order_of(schedule: &Schedule) -> impl Iterator<Item = JobId> {
    schedule.jobs().iter().map(TimedJob::job)
}

/// A job, with its operations if the line is hybrid.
pub type Timed = (JobId, Vec<Operation>);

pub fn timed_order(shop: &Instance, schedule: &Schedule) -> impl Iterator<Item = Timed> {
    schedule
        .jobs()
        .iter()
        .map(|job| (job.job(), job.operations(shop).take_while(|_| shop.is_hybrid()).collect()))
}

/// The sequence nearest to a plan. If the plan lacks `job`, that comes as late as the rules allow.
pub fn sequence_near(shop: &Instance, plan: &Schedule, job: JobId) -> Sequence {
    let missing = (plan.jobs().len() < shop.sequence_length()).then_some(job);
    Sequence::nearest(shop, order_of(plan).chain(missing)).following(shop, plan)
}

/// The plan with `job` at the last of the places that are best for `goals`, of which the first matters
/// most. Other jobs give way where predecessors and pins demand it. A huge shop gets evenly spread trials,
/// and past the cutoff only the ends and the job's own place.
pub fn inserted(
    shop: &Instance,
    goals: &[Goal],
    plan: &Schedule,
    job: JobId,
    cutoff: Cutoff,
) -> Sequence {
    let Ok(own) = shop.free().binary_search(&job) else { return sequence_near(shop, plan, job) };
    let pricing = Pricing::new(shop, goals);
    let mut others = pricing.order_in(order_of(plan));
    let own_place = others.iter().position(|&other| other == own);
    others.retain(|&other| other != own);
    let stride = others.len().div_ceil((MOST_OPERATIONS / pricing.effort()).max(1)).max(1);
    let places = (1..=others.len()).rev().step_by(stride);
    let places = places.take_while(|&place| place == others.len() || !cutoff.is_past());
    let trials = places.chain([0]).chain(own_place).map(|place| {
        let order = [&others[..place], &[own], &others[place..]].concat();
        pricing.rules().map(|rules| rules.nearest(&order)).unwrap_or(order)
    });
    let best = pricing
        .sequence(&trials.min_by_key(|order| pricing.costs(order)).expect("it can go first"));
    if !shop.is_hybrid() {
        return best;
    }
    // The rule may lose what the plan has gained by its own machines and turns, so the others also keep those.
    let kept = timed_order(shop, plan).filter(|it| it.0 != job);
    best_of(
        shop,
        goals,
        [sequence_near(shop, plan, job), best.clone().with_operations(shop, kept), best],
    )
}

/// The plan with `job` where it is best for the last of `goals` alone. Each firm job that is then late
/// goes to its best place in turn, which mends a plan that has left those no slack.
pub fn pushed_in(
    shop: &Instance,
    goals: &[Goal],
    plan: &Schedule,
    job: JobId,
    cutoff: Cutoff,
) -> Sequence {
    let mut sequence = inserted(shop, &goals[goals.len() - 1..], plan, job, cutoff);
    let insertion = shop.free().len().pow(2).max(1) * shop.machine_count();
    let mut moved = Vec::new();
    while moved.len() < MOST_OPERATIONS / insertion {
        let schedule = bfsp_eval::schedule(shop, &sequence);
        let mut late = schedule.jobs().iter().filter(|it| it.tardiness() > 0).map(TimedJob::job);
        let Some(next) = late.find(|it| shop.is_firm(*it) && !moved.contains(it)) else { break };
        moved.push(next);
        sequence = inserted(shop, goals, &schedule, next, cutoff);
    }
    sequence
}

/// A sequence that is no worse than `found`, and departs from the order `saved` only where that gains.
pub fn steadied(shop: &Instance, goals: &[Goal], saved: &[JobId], found: &Sequence) -> Sequence {
    without_idle_moves(
        shop,
        goals,
        &as_earlier_plan(saved.iter().map(|&job| (job, Vec::new()))),
        found,
    )
}

/// An order in the form that replanning compares with. That needs no names and no times.
pub fn as_earlier_plan(order: impl Iterator<Item = Timed>) -> EarlierPlan {
    let job = |(position, (id, operations))| EarlierJob {
        operations,
        name: String::new(),
        id: Some(id),
        slot: Slot { position, start: 0, finish: 0, tardiness: 0 },
    };
    EarlierPlan { now: 0, jobs: order.enumerate().map(job).collect(), warnings: Vec::new() }
}
