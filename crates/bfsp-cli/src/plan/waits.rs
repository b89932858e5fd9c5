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
    /// One for each operation of the job at a position.
    pub fn of(shop: &Instance, schedule: &Schedule, position: usize) -> Vec<Self> {
        let (timed, now) = (&schedule.jobs()[position], shop.now().unwrap_or(0));
        let (mut arrives, last) = (shop.release(timed.job()), timed.operations(shop).count() - 1);
        let of = |(step, stay): (usize, Operation)| {
            let (machine, ahead) = (stay.machine, schedule.ahead(position, &stay));
            let (rule, time) = (&shop.stage_rules()[machine], shop.times(timed.job())[machine]);
            let left = ahead
                .and_then(|it| schedule.jobs()[it].operation(shop, machine))
                .map_or(now, |it| it.departure);
            let ready = stay.changeover.map_or(left, |(_, end)| end).max(arrives).max(now);
            let could_start = match rule.max_wait.filter(|_| step < last) {
                Some(_) if ready < stay.start => rule.stay(shop.calendar(machine), ready, time).0,
                _ => stay.start,
            };
            arrives = stay.end + if step < last { rule.min_wait } else { 0 };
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
        let (job, stage) = (shop.job_name(started.job), &shop.machine_names()[started.machine]);
        let mut stays = timed.operations(shop).skip_while(|stay| stay.machine < started.machine);
        let Some(stay) = stays.next() else { continue };
        if rule.mode != Mode::Pauses && started.left > 0 && stay.end > now + started.left {
            breaches.push(format!(
                "job {job:?} is running on {stage:?} and will be paused by a closure, though that stage is {}", rule.mode
            ));
        }
        if started.left == 0
            && started.past.is_empty()
            && shop.stages()[shop.stage_of(started.machine)].has_waits()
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
    let hidden = |job: &TimedJob| {
        job.due().filter(|&due| job.tardiness() == 0 && due < job.finish())?;
        let stage = &shop.stages()[shop.stage_of(job.operations(shop).last()?.machine)];
        (stage.mode == Mode::Unattended).then(|| (shop.job_name(job.job()), stage))
    };
    let mut hidden = schedule.jobs().iter().filter_map(hidden);
    let (first, stage) = hidden.next()?;
    let others = Some(hidden.count()).filter(|&count| count > 0);
    let others = others.map(|count| format!("; so it is with {}", counted(count, "other job")));
    Some(format!(
        "job {first:?} leaves {:?} after its due date, but counts as on time since the line is closed in between{}",
        stage.name,
        others.unwrap_or_default()
    ))
}
