//! The shop as tomorrow's planner will find it if the plan is followed.

use std::collections::{HashMap, HashSet};

use bfsp_model::files::Document;
use bfsp_model::{Instance, InstanceBuilder, JobId, State, Time};

use crate::error::Cause;
use crate::output::chart::Days;
use crate::plan::Plan;
use crate::replan::{forecast, in_sheet_order};

pub struct NextDay {
    /// Without the orders that were done before the plan began.
    pub document: Document,
    pub now: Time,
    /// In the plan's order, and the machines' settings last.
    pub state: Vec<State>,
    /// How many of its first facts are jobs that the orders no longer hold.
    pub shipped: usize,
    /// The jobs that have not started, in the plan's order.
    pub waiting: Vec<JobId>,
    /// The pinned jobs that have started, and so need no pin.
    pub unpinned: Vec<String>,
}

impl NextDay {
    /// `json` is the plan's saved schedule.
    pub fn new(plan: &Plan, json: &str) -> Result<Self, Cause> {
        let (shop, begin) = (plan.shop(), beginning(plan));
        let now = next_morning(plan, begin);
        let ids: HashMap<_, _> = shop.job_ids().map(|job| (shop.job_name(job), job)).collect();
        let mut state = expected_state(&plan.document, json, now)?;

        let jobs = plan.schedule().jobs();
        let over = jobs.iter().take(plan.started_count()).filter(|job| job.finish() < begin);
        let completed = shop.completed().iter().map(|&(job, _)| job);
        let mut gone: HashSet<_> = completed.chain(over.map(|job| job.job())).collect();
        for fact in &state {
            // A machine can be set only for a job that the shop holds.
            if let State::SetFor { to, .. } = fact
                && let Some(job) = ids.get(&**to)
            {
                gone.remove(job);
            }
        }
        let kept = Vec::from_iter(shop.job_ids().filter(|job| !gone.contains(job)));
        let started: HashSet<_> = state.iter().filter_map(|it| ids.get(job_of(it)?)).collect();
        let waiting = jobs.iter().map(|job| job.job()).filter(|job| !started.contains(job));
        let waiting = Vec::from_iter(waiting);

        // A pin keeps its distance from the end of the sequence, while jobs leave at the front.
        let is_done = |fact: &&State| matches!(fact, State::Done { .. });
        let left =
            shop.job_count() - state.iter().filter(is_done).filter(|it| is_held(it, &ids)).count();
        let pinned =
            shop.pins().iter().filter_map(|(name, at)| Some((ids.get(&**name)?, name, at)));
        let (unpinned, pins): (Vec<_>, Vec<_>) = pinned.partition(|it| started.contains(it.0));
        let pins = Vec::from_iter(pins.iter().map(|&(_, name, at)| (name, at + left - jobs.len())));
        let unpinned = unpinned.into_iter().filter(|it| !gone.contains(it.0));
        let unpinned = Vec::from_iter(unpinned.map(|(_, name, _)| name.clone()));

        let is_gone = |fact: &State| {
            is_done(&fact)
                && job_of(fact).and_then(|it| ids.get(it)).is_none_or(|it| gone.contains(it))
        };
        let next = match left {
            // No shop can be all done. New orders will come, and need the line's sheets.
            0 => with_jobs(shop, &kept, now, state.iter().filter(|it| is_gone(it))),
            _ => with_jobs(shop, &kept, now, state.iter()),
        };
        let next = pins.into_iter().fold(next, |next, (job, at)| next.pin(job, at)).build();
        let next = if kept.is_empty() { Err("every job is done")? } else { next? };

        // A row stays while the planner's own list holds the job, which may be planned again without
        // it. The last one also says what the machines are set for.
        let last_done = state.iter().filter(is_done).count();
        let mut index = 0;
        state.retain(|fact| {
            index += 1;
            !is_done(&fact) || index == last_done || is_held(fact, &ids)
        });
        let shipped = state.iter().take_while(|fact| is_gone(fact)).count();
        let document = Document::clone(&plan.document).with_instance(next);
        Ok(Self { document, now, state, shipped, waiting, unpinned })
    }
}

/// The rows of a table of progress at `now`, if the line follows this saved schedule of the shop.
pub fn expected_state(document: &Document, json: &str, now: Time) -> Result<Vec<State>, Cause> {
    let shop = document.instance();
    let ids = shop.job_ids().map(|job| (shop.job_name(job), job)).collect();
    let facts = in_sheet_order(shop, forecast(document, json, now)?);
    Ok(facts.iter().map(|fact| for_people(shop, &ids, now, fact)).collect())
}

fn job_of(fact: &State) -> Option<&str> {
    match fact {
        State::Done { job, .. } | State::OnLine { job, .. } => Some(job),
        _ => None,
    }
}

fn is_held(fact: &State, ids: &HashMap<&str, JobId>) -> bool {
    job_of(fact).is_some_and(|job| ids.contains_key(job))
}

pub fn beginning(plan: &Plan) -> Time {
    plan.shop().now().or(plan.earlier.as_ref().map(|earlier| earlier.now)).unwrap_or(0).max(0)
}

/// When the first machine opens on the next day on which it does. If it runs through midnight, that is
/// at the time of day of the line's start. Without dates there is no next day, and it is `begin`.
pub fn next_morning(plan: &Plan, begin: Time) -> Time {
    let Some(days) = Days::new(plan.units()) else { return begin };
    let calendar = plan.shop().calendar(0);
    let midnight = days.day_of(calendar.open(begin)).end;
    match calendar.open(midnight) {
        opens if opens > midnight => opens,
        _ => calendar.open(midnight - days.day_of(0).start),
    }
}

/// A fact without its past, and with a family where that outlasts a cancelled order.
fn for_people(shop: &Instance, ids: &HashMap<&str, JobId>, now: Time, fact: &State) -> State {
    let family_of = |job: &str| shop.family(*ids.get(job)?);
    match fact {
        State::Done { job, family, finish, .. } => match family.as_deref().or(family_of(job)) {
            Some(family) => State::done_as(job, family, *finish),
            None => State::done(job, *finish),
        },
        State::OnLine { job, machine, left: 0, past, .. }
            if let Some(stay) = past.last()
                && shop.stages()[shop.stage_of(stay.machine)].has_waits() =>
        {
            State::finished_on(job, machine, stay.end.min(now))
        }
        State::OnLine { job, machine, left, .. } => State::on(job, machine, *left),
        State::SetFor { machine, to, left, .. } => {
            let index = shop.machine_names().iter().position(|name| name == machine);
            let family = ids.get(&**to).zip(index).and_then(|(&job, index)| {
                shop.family(job).filter(|_| stands_for_its_family(shop, job, index))
            });
            State::set_for(machine, family.unwrap_or(to), *left)
        }
        _ => fact.clone(),
    }
}

/// Whether a machine that is set for this job is just as ready for the others of its family.
fn stands_for_its_family(shop: &Instance, job: JobId, machine: usize) -> bool {
    let named: HashSet<_> = shop.changeovers().filter_map(|row| row.from).collect();
    let mut kin = shop.job_ids().filter(|&other| shop.family(other) == shop.family(job));
    shop.job_ids().all(|other| shop.family(other) != Some(shop.job_name(job)))
        && kin.all(|other| {
            !named.contains(shop.job_name(other))
                && (other == job || shop.changeover_time(machine, Some(job), other) == 0)
        })
}

/// The shop's line with some of its jobs, in another state, and without pins.
fn with_jobs<'a>(
    shop: &Instance,
    jobs: &[JobId],
    now: Time,
    state: impl Iterator<Item = &'a State> + Clone,
) -> InstanceBuilder {
    let of_job = |&job: &JobId| [Some(shop.job_name(job)), shop.family(job)];
    let of_fact = |fact: &'a State| match fact {
        State::Done { job, family, .. } => [Some(job.as_str()), family.as_deref()],
        State::SetFor { to, .. } => [Some(to.as_str()), None],
        _ => [None; 2],
    };
    let mut names: HashSet<&str> = jobs.iter().flat_map(of_job).flatten().collect();
    state.clone().flat_map(of_fact).flatten().for_each(|name| _ = names.insert(name));
    let changeovers = shop
        .changeovers()
        .filter(|row| row.from.iter().chain([&row.to]).all(|it| names.contains(it)));
    let line = shop.line_builder().jobs(jobs.iter().map(|&job| shop.job(job).clone()));
    let line = changeovers.fold(line.frozen(shop.frozen_names()), InstanceBuilder::changeover);
    state.cloned().fold(line.now(now), InstanceBuilder::state)
}
