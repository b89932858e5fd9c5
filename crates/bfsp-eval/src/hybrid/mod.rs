//! Plans of hybrid lines, on which jobs choose among machines and may overtake.
//!
//! `check` says which plans are valid. `dispatch` makes one of an order of entry, and `events` of any choice
//! of machines and of turns on them.

mod check;
mod dispatch;
mod events;
mod hours;
mod layout;
mod totals;

use bfsp_model::internal::Started;
use bfsp_model::{Instance, JobId, Operation, Schedule, Sequence, Time, TimedJob};

use check::Checker;
pub use check::PlanFault;
pub use dispatch::{Dispatcher, Floor};
pub use events::{Event, EventList, EventTimer};
pub use layout::Layout;
pub use totals::Totals;

/// How often a start may rise for a greatest wait while a remembered plan is timed anew. Each rise passes an
/// opening of some machine, or goes once more round a contradiction.
pub const MOST_RISES: usize = 200;

/// The plan that a sequence remembers: as it stands if it is valid, and else timed anew on the same machines and in
/// the same turns. Without one, or if the greatest waits rule those turns out, that of the dispatch rule.
pub(crate) fn schedule(shop: &Instance, sequence: &Sequence) -> Schedule {
    let (order, text) = (sequence.jobs(), |time: Time| time.to_string());
    let remembered = sequence.operations().filter(|rows| rows.len() == shop.job_count());
    if let Some(Ok(schedule)) = remembered.map(|rows| checked(shop, order, rows, [&text; 2])) {
        return schedule;
    }
    let layout = Layout::new(shop);
    let retimed = remembered.and_then(|rows| {
        let mut timer = EventTimer::new(&layout, true);
        let list = timer.list_of(order, rows);
        timer.time(&list, MOST_RISES).map(|_| timer.plan(&list).1)
    });
    let rows = retimed
        .unwrap_or_else(|| Dispatcher::new(&layout).operations(&order[shop.started().len()..]));
    valid(shop, order, &rows)
}

/// The schedule of a plan that this program has made.
///
/// # Panics
/// If it is not valid. That is a bug, and must not reach a planner.
pub fn valid(shop: &Instance, order: &[JobId], rows: &[Vec<Operation>]) -> Schedule {
    let text = |time: Time| time.to_string();
    checked(shop, order, rows, [&text; 2])
        .unwrap_or_else(|fault| panic!("a plan is not valid: {}", fault.cause))
}

/// The schedule of a plan as it stands. `order` must be a sequence of the shop, and `rows` has the operations by job.
/// Of those that are past, the shop's state counts instead. The functions word a moment and a duration.
///
/// # Errors
/// The first condition that it breaks.
pub fn checked(
    shop: &Instance,
    order: &[JobId],
    rows: &[Vec<Operation>],
    [moment, duration]: [&dyn Fn(Time) -> String; 2],
) -> Result<Schedule, PlanFault> {
    let mut rows = rows.to_vec();
    for started in shop.started() {
        let (row, current) = (&mut rows[started.job], layout::current(shop, started));
        let Some(current) = current else {
            row.clear();
            continue;
        };
        row.retain(|stay| stay.machine >= shop.machines_of(shop.stage_of(started.machine)).start);
        if let Some(stay) = row.first_mut() {
            (stay.start, stay.changeover, stay.turn) =
                (current.start, current.changeover, current.turn);
            if started.left == 0 && stay.end <= shop.now().unwrap_or(0) {
                stay.end = current.end;
            }
            if started.has_left && stay.departure <= shop.now().unwrap_or(0) {
                stay.departure = current.departure;
            }
        }
    }
    Checker { shop, order, rows: &rows, moment, duration }.check()?;
    add_changeovers(shop, order, &mut rows);
    let timed = order.iter().enumerate().map(|(position, &job)| {
        let (past, row) = (
            shop.started().get(position).map_or(&[][..], |it| &it.past),
            std::mem::take(&mut rows[job]),
        );
        let over = past.len().saturating_sub(usize::from(!row.is_empty()));
        TimedJob::with_operations(
            shop,
            job,
            if over == 0 { row } else { [&past[..over], &row].concat() },
        )
    });
    Ok(Schedule::new(shop, timed.collect()))
}

/// By how much the jobs on the line pass the greatest waits behind the operations that they are at.
pub fn excess_wait(shop: &Instance, schedule: &Schedule) -> Time {
    let excess = |(started, job): (&Started, &TimedJob)| {
        let mut stays = job.operations(shop).skip_while(|stay| stay.machine < started.machine);
        let (stay, next) = stays.next().zip(stays.next())?;
        Some((next.start - stay.end - shop.stage_rules()[stay.machine].max_wait?).max(0))
    };
    shop.started().iter().zip(schedule.jobs()).filter_map(excess).sum()
}

/// Gives each operation that has yet to start its changeover, which begins when the job ahead has left, and a turn
/// behind all that have.
fn add_changeovers(shop: &Instance, order: &[JobId], rows: &mut [Vec<Operation>]) {
    let mut free = vec![shop.now().unwrap_or(0); shop.machine_count()];
    let mut queues = vec![Vec::new(); free.len()];
    for (position, &job) in order.iter().enumerate() {
        for (step, stay) in rows[job].iter().enumerate() {
            match step == 0 && position < shop.started().len() {
                true => free[stay.machine] = free[stay.machine].max(stay.departure),
                false => queues[stay.machine].push((job, step)),
            }
        }
    }
    for (machine, mut queue) in queues.into_iter().enumerate() {
        queue.sort_by_key(|&(job, step)| {
            (rows[job][step].start, rows[job][step].departure, rows[job][step].turn)
        });
        let (calendar, mut ahead) = (shop.calendar(machine), None);
        for (turn, (job, step)) in (usize::MAX / 2..).zip(queue) {
            let (stay, time) = (&mut rows[job][step], shop.changeover_time(machine, ahead, job));
            stay.changeover = (time > 0)
                .then(|| (calendar.open(free[machine]), calendar.work(free[machine], time)));
            (stay.turn, free[machine], ahead) = (turn, stay.departure, Some(job));
        }
    }
}
