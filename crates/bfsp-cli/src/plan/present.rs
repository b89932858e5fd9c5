//! What the state of the line means for those who read a plan: when it begins, and what is past.

use std::ops::Range;

use bfsp_model::files::internal::listed;
use bfsp_model::{Instance, JobId, Schedule, State, Time};

/// A job's moments on one machine. Those that are past, and not known, are missing.
#[derive(Clone, Copy, Default)]
pub struct Stay {
    pub changeover: Option<(Time, Time)>,
    pub start: Option<Time>,
    pub end: Option<Time>,
    pub departure: Option<Time>,
}

/// The time that a plan covers. It begins at the present, or with the past that it has kept from a
/// saved plan.
pub fn span(shop: &Instance, schedule: &Schedule) -> Range<Time> {
    let started = &schedule.jobs()[..shop.started().len()];
    let steps = started.iter().flat_map(|job| job.operations(shop));
    let starts = steps.map(|step| step.changeover.map_or(step.start, |(start, _)| start));
    starts.fold(shop.now().unwrap_or(0), Time::min)..schedule.end()
}

/// The stay on a machine of the job at `position`, if it has one.
pub fn stay(shop: &Instance, schedule: &Schedule, position: usize, machine: usize) -> Option<Stay> {
    let step = schedule.jobs()[position].operation(shop, machine)?;
    let unknown = shop.started().get(position).filter(|job| !job.is_past_known);
    let [has_left, has_entered] =
        [machine + 1, machine].map(|it| unknown.is_some_and(|job| job.machine >= it));
    let has_ended =
        has_left || has_entered && unknown.is_some_and(|job| job.left == 0 && job.past.is_empty());
    Some(Stay {
        changeover: step.changeover,
        start: (!has_entered).then_some(step.start),
        end: (!has_ended).then_some(step.end),
        departure: (!has_left).then_some(step.departure),
    })
}

/// The turn on a machine of the first job that has yet to enter it.
pub fn next_turn(shop: &Instance, schedule: &Schedule, machine: usize) -> usize {
    let has_entered = |turn| {
        schedule
            .in_turn(machine, turn)
            .and_then(|it| shop.started().get(it))
            .is_some_and(|job| job.machine >= machine)
    };
    let (mut low, mut high) = (0, shop.started().len());
    while low < high {
        let middle = low.midpoint(high);
        (low, high) = if has_entered(middle) { (middle + 1, high) } else { (low, middle) };
    }
    low
}

/// What a machine is set for when it needs a changeover: a job's family, or else its name.
pub fn setting(shop: &Instance, job: JobId) -> &str {
    shop.family(job).unwrap_or(shop.job_name(job))
}

/// What a machine was set for before the job that has this turn on it, if anything.
pub fn setting_before<'a>(
    shop: &'a Instance,
    schedule: &Schedule,
    machine: usize,
    turn: usize,
) -> Option<&'a str> {
    if turn != next_turn(shop, schedule, machine) {
        return Some(setting(
            shop,
            schedule.jobs()[schedule.in_turn(machine, turn.checked_sub(1)?)?].job(),
        ));
    }
    first_setting(shop, machine)
}

/// What a machine is set for when the plan begins, if anything.
pub fn first_setting(shop: &Instance, machine: usize) -> Option<&str> {
    let (job, family) = match shop.setting(machine)? {
        State::SetFor { to, .. } => return Some(to),
        State::Done { job, family, .. } => (job, family.as_deref()),
        State::OnLine { job, .. } => (job, None),
        _ => return None,
    };
    let held = || shop.job_ids().find(|&id| shop.job_name(id) == job);
    Some(family.or_else(|| shop.family(held()?)).unwrap_or(job))
}

/// A sentence if changeovers count from settings that the progress does not tell.
pub fn guessed_settings(shop: &Instance) -> Option<String> {
    let matters =
        |&&machine: &&usize| shop.changeover_matrix().0.rows().any(|row| row[machine] > 0);
    let guess = |&machine: &usize| {
        Some(format!("{:?} for {:?}", shop.machine_names()[machine], first_setting(shop, machine)?))
    };
    let guesses = listed(shop.guessed_settings().iter().filter(matters).filter_map(guess), 6);
    (!guesses.is_empty()).then(|| {
        format!(
            "the progress does not say which job was the last on each machine, so the first changeovers take as set: {guesses}; \
             give each such machine a row with its family"
        )
    })
}

/// What the state says that a machine is set for, and the time that is left until it is.
pub fn own_setting(shop: &Instance, machine: usize) -> Option<(&str, Time)> {
    shop.state().iter().find_map(|fact| match fact {
        State::SetFor { machine: name, to, left, .. } if *name == shop.machine_names()[machine] => {
            Some((to.as_str(), *left))
        }
        _ => None,
    })
}
