use bfsp_model::{Instance, JobId, Operation, Schedule, Sequence, Time, TimedJob};

use crate::transition::{append, pass};

/// Times a sequence with the plain scalar recurrence: every job moves on as early as it can.
///
/// # Panics
/// If the sequence was made for a shop with another number of jobs.
pub fn schedule(instance: &Instance, sequence: &Sequence) -> Schedule {
    assert_eq!(
        sequence.jobs().len(),
        instance.sequence_length(),
        "the sequence is for another shop"
    );
    if !instance.is_plain_line() {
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

/// The recurrence in plain time, with the shop's own calendars, buffers and state, for the first jobs
/// of a sequence. What is past shows as the present.
pub(crate) fn operations(shop: &Instance, order: &[JobId]) -> Vec<Vec<Operation>> {
    let (now, started) = (shop.now().unwrap_or(0), shop.started());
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
        let stay = |machine: usize, arrives: Time| match own {
            Some(own) if machine < own.machine => (now, now),
            Some(own) if machine == own.machine => {
                (now, shop.calendar(machine).work(now, own.left))
            }
            _ => {
                let free = changeover(machine).map_or(left(machine), |(_, end)| end);
                let enters = shop.calendar(machine).open(arrives.max(free));
                (enters, shop.calendar(machine).work(enters, shop.times(job)[machine]))
            }
        };
        let (mut row, mut enters) =
            (Vec::with_capacity(shop.machine_count()), stay(0, shop.release(job)).0);
        pass(shop.machine_count(), shop.release(job), stay, |machine, finished, enters_next| {
            // There is a place for the job once the one so many positions ahead has moved on.
            let places = shop.buffers().get(machine).and_then(|buffer| buffer.places());
            let has_place = match places.and_then(|places| position.checked_sub(places)) {
                Some(ahead) => rows.get(ahead).map_or(enters_next, |row| row[machine + 1].start),
                None => 0,
            };
            let leaves = finished.max(has_place);
            row.push(Operation::new(changeover(machine), enters, finished, leaves));
            enters = enters_next;
        });
        rows.push(row);
    }
    rows
}
