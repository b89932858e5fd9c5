use bfsp_model::internal::StageRule;
use bfsp_model::{Instance, JobId, Operation, Schedule, Sequence, Time, TimedJob};

use crate::transition::append;

/// Times a sequence with the plain scalar recurrence: every job moves on as early as it can.
///
/// On a [hybrid](Instance::is_hybrid) line the jobs enter in this order, and then the first that is ready goes first,
/// to the machine on which it expects to finish first. The sequence of a solution gives that solution's plan instead.
///
/// # Panics
/// If the sequence was made for a shop with another number of jobs.
pub fn schedule(instance: &Instance, sequence: &Sequence) -> Schedule {
    assert_eq!(
        sequence.jobs().len(),
        instance.sequence_length(),
        "the sequence is for another shop"
    );
    if instance.is_hybrid() {
        return crate::hybrid::schedule(instance, sequence);
    } else if !instance.is_plain_line() {
        return timed(instance, sequence.jobs(), operations(instance, sequence.jobs()));
    }
    let mut front = vec![0; instance.machine_count()];
    let timed = sequence.jobs().iter().map(|&job| {
        let start = append(&mut front, instance.times(job), instance.release(job)).start;
        TimedJob::new(instance, job, start, front.clone())
    });
    Schedule::new(instance, timed.collect())
}

/// The schedule of the first jobs of a sequence, from their [`operations`].
pub(crate) fn timed(shop: &Instance, order: &[JobId], rows: Vec<Vec<Operation>>) -> Schedule {
    let jobs = order.iter().zip(rows).enumerate();
    let jobs = jobs.map(|(position, (&job, row))| TimedJob::at_position(shop, position, job, row));
    Schedule::new(shop, jobs.collect())
}

/// The recurrence in plain time, with the shop's own calendars, buffers, stages and state, for the first jobs
/// of a sequence. What is past shows as the present.
pub(crate) fn operations(shop: &Instance, order: &[JobId]) -> Vec<Vec<Operation>> {
    let (now, started) = (shop.now().unwrap_or(0), shop.started());
    let (machines, rules) = (shop.machine_count(), shop.stage_rules());
    let has_entered =
        |position: usize, machine| started.get(position).is_some_and(|it| it.machine >= machine);
    let mut rows: Vec<Vec<Operation>> = Vec::with_capacity(order.len());
    for (position, &job) in order.iter().enumerate() {
        let (previous, own) = (position.checked_sub(1), started.get(position));
        let left = |machine: usize| previous.map_or(now, |row| rows[row][machine].departure);
        let changeover = |machine: usize| {
            // The state says what a machine is set for until the next job enters it.
            let from = previous.filter(|&row| !has_entered(row, machine)).map(|row| order[row]);
            let (calendar, left) = (shop.calendar(machine), left(machine));
            let time = shop.changeover_time(machine, from, job);
            (time > 0 && !has_entered(position, machine))
                .then(|| (calendar.open(left), calendar.work(left, time)))
        };
        let free = |machine| (changeover(machine).map_or(left(machine), |(_, end)| end), 0);
        let mut stays = Vec::from_iter((0..machines).map(free));
        let (mut first, mut arrives) = (0, shop.release(job));
        if let Some(own) = own {
            first = machines.min(own.machine + 1);
            stays[..first].fill((now, now));
            if let Some(rule) = rules.get(own.machine) {
                stays[own.machine].1 = rule.finish(shop.calendar(own.machine), now, own.left);
                arrives = now.max(own.finish(now).unwrap_or(stays[own.machine].1) + rule.min_wait);
            }
        }
        if let Some((start, _)) = stays.get_mut(first) {
            *start = arrives.max(*start);
            let step = |step| {
                (&rules[first + step], shop.calendar(first + step), shop.times(job)[first + step])
            };
            StageRule::earliest_stays(step, &mut stays[first..], Time::MAX);
        }
        let operation = |(machine, &(enters, finished)): (usize, &(Time, Time))| {
            // There is a place for the job once the one so many positions ahead has moved on.
            let places = shop.buffers().get(machine).and_then(|buffer| buffer.places());
            let moved_on = |ahead: usize| {
                rows.get(ahead).map_or(stays[machine + 1].0, |row| row[machine + 1].start)
            };
            let has_place = places.and_then(|it| position.checked_sub(it)).map_or(0, moved_on);
            Operation::new(changeover(machine), enters, finished, finished.max(has_place))
        };
        let row = stays.iter().enumerate().map(operation).collect();
        rows.push(row);
    }
    rows
}
