//! What the stages' modes and waits do to a plan.

use std::ops::Range;

use bfsp_model::files::internal::counted;
use bfsp_model::{Instance, Mode, Operation, Schedule, Time, TimedJob};

/// The spans around one operation that are due to a wait. Either may be empty.
#[derive(Clone, Debug)]
pub struct Waiting {
    /// From when the job could have started, if no greatest wait held it back, to its start.
    pub held: Range<Time>,
    /// The least wait behind it.
    pub cooling: Range<Time>,
}

impl Waiting {
    /// One for each machine, for the job at a position.
    pub fn of(shop: &Instance, schedule: &Schedule, position: usize) -> Vec<Self> {
        let (timed, now) = (&schedule.jobs()[position], shop.now().unwrap_or(0));
        let mut ahead = position.checked_sub(1).map(|it| schedule.jobs()[it].operations(shop));
        let mut arrives = shop.release(timed.job());
        let of = |(machine, stay): (usize, Operation)| {
            let (rule, time) = (&shop.stage_rules()[machine], shop.times(timed.job())[machine]);
            let left = ahead.as_mut().and_then(Iterator::next).map_or(now, |it| it.departure);
            let ready = stay.changeover.map_or(left, |(_, end)| end).max(arrives).max(now);
            let could_start = match rule.max_wait {
                Some(_) if ready < stay.start => rule.stay(shop.calendar(machine), ready, time).0,
                _ => stay.start,
            };
            arrives = stay.end + rule.min_wait;
            Self { held: could_start..stay.start, cooling: stay.end..arrives }
        };
        timed.operations(shop).enumerate().map(of).collect()
    }
}

/// A sentence for each job on the line that cannot keep to its mode or its greatest wait, since the
/// line's state wins over those; or whose wait is in doubt.
pub fn breaches(
    shop: &Instance,
    schedule: &Schedule,
    text: impl Fn(Time) -> String,
) -> Vec<String> {
    let (now, mut breaches) = (shop.now().unwrap_or(0), Vec::new());
    for (started, timed) in shop.started().iter().zip(schedule.jobs()) {
        let Some(rule) = shop.stage_rules().get(started.machine) else { continue };
        let (job, stage) = (shop.job_name(started.job), &shop.stages()[started.machine].name);
        let mut stays = timed.operations(shop).skip(started.machine);
        let Some(stay) = stays.next() else { continue };
        if rule.mode != Mode::Pauses && started.left > 0 && stay.end > now + started.left {
            breaches.push(format!(
                "job {job:?} is running on {stage:?} and will be paused by a closure, though that stage is {}", rule.mode
            ));
        }
        if started.left == 0
            && started.past.is_empty()
            && shop.stages()[started.machine].has_waits()
        {
            breaches.push(format!(
                "it is not known since when job {job:?} has been finished on {stage:?}, so its wait counts from now; give that moment in the progress's column \"finished\""
            ));
        }
        if let Some((next, most)) = stays.next().zip(rule.max_wait)
            && next.start - stay.end > most
        {
            let (wait, most) = (text(next.start - stay.end), text(most));
            breaches.push(format!(
                "job {job:?} is on the line and waits {wait} behind {stage:?}, where the greatest wait is {most}"
            ));
        }
    }
    breaches
}

/// A sentence if jobs count as on time only since they leave an unattended last stage while the line is closed.
pub fn finishes_after_hours(shop: &Instance, schedule: &Schedule) -> Option<String> {
    let stage = shop.stages().last().filter(|stage| stage.mode == Mode::Unattended)?;
    let is_hidden =
        |job: &&TimedJob| job.tardiness() == 0 && job.due().is_some_and(|due| due < job.finish());
    let mut hidden = schedule.jobs().iter().filter(is_hidden);
    let first = shop.job_name(hidden.next()?.job());
    let others = Some(hidden.count()).filter(|&count| count > 0);
    let others = others.map(|count| format!("; so it is with {}", counted(count, "other job")));
    Some(format!(
        "job {first:?} leaves {:?} after its due date, but counts as on time since the line is closed in between{}",
        stage.name,
        others.unwrap_or_default()
    ))
}
