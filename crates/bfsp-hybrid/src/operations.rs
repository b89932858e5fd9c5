//! Anneals the single operations of a plan: their machines, and their places in the list of events.

use bfsp_eval::internal::hybrid::{Event, EventList, EventTimer, Layout, Totals};
use rand::RngExt;

use crate::annealing::{Aim, Cooling, Pace, Random, distance};

/// How often a start may rise for a greatest wait before a list counts as contradicting it. With a calendar, it may also
/// have to pass some openings.
const MOST_RISES: [usize; 2] = [4, 16];

/// See [`Cooling`].
const FIRST_TEMPERATURE: f64 = 0.03;
const LAST_TEMPERATURE: f64 = 0.007;

/// A list, with its totals.
#[derive(Clone)]
pub struct Listed {
    pub list: EventList,
    pub totals: Totals,
}

/// The ticks in which one event is timed.
pub fn event_ticks(layout: &Layout) -> u64 {
    let has_max_waits = layout.shop.stages().iter().any(|stage| stage.max_wait.is_some());
    20 * (1 + u64::from(layout.shop.has_calendar()) + u64::from(has_max_waits))
}

/// The best plan that it meets from `start` on, if that is better. `heat` is a factor on the first temperature.
pub fn anneal(
    (layout, timer): (&Layout, &mut EventTimer),
    start: &Listed,
    aim: Aim,
    heat: f64,
    pace: &mut Pace,
    random: &mut Random,
) -> Option<Listed> {
    let (most_rises, ticks) =
        (MOST_RISES[usize::from(layout.shop.has_calendar())], event_ticks(layout));
    let state = |totals: &Totals| (aim.prior(totals), aim.energy(totals));
    let (mut current, mut trial, mut best) = (start.clone(), EventList::default(), None::<Listed>);
    let mut cooling = Cooling::new([FIRST_TEMPERATURE * heat, LAST_TEMPERATURE]);
    while let Some(progress) = pace
        .charge(ticks * (1 + current.list.events.len() as u64))
        .filter(|_| !start.list.events.is_empty())
    {
        trial.events.clone_from(&current.list.events);
        trial.machines.clone_from(&current.list.machines);
        change(layout, timer, &mut trial, random);
        // Some plans are reached only by two changes at once.
        while random.random_ratio(1, 4) {
            change(layout, timer, &mut trial, random);
        }
        let Some(totals) = timer.time(&trial, most_rises) else { continue };
        if aim.rank(&totals) < aim.rank(&best.as_ref().unwrap_or(start).totals) {
            best = Some(Listed { list: trial.clone(), totals });
            if aim.is_met(&totals) && totals.excess_wait == 0 {
                break;
            }
        }
        if cooling.accepts([state(&current.totals), state(&totals)], progress, random) {
            timer.sort(&mut trial.events);
            std::mem::swap(&mut current.list, &mut trial);
            current.totals = totals;
        }
    }
    best
}

fn change(layout: &Layout, timer: &EventTimer, list: &mut EventList, random: &mut Random) {
    let (count, from) = (list.events.len(), random.random_range(0..list.events.len()));
    let (operation, is_forward) = (list.events[from].operation, random.random());
    let Some((job, stage)) = timer.open_operation(operation) else {
        return shift(&mut list.events, from, random.random_range(0..count));
    };
    // A start at the same stage, mostly one of the next few in either direction.
    let is_rival = |&at: &usize| {
        let Event { operation: other, is_leave } = list.events[at];
        !is_leave
            && other != operation
            && timer.open_operation(other).is_some_and(|it| it.1 == stage)
    };
    let machines = layout.shop.machines_of(stage);
    let reach = distance(2 * machines.len() + 4, random);
    let rival = match is_forward {
        true => (from + 1..count).filter(is_rival).take(reach).last(),
        false => (0..from).rev().filter(is_rival).take(reach).last(),
    };
    let (to, other) = (rival.unwrap_or(from), list.events[rival.unwrap_or(from)].operation);
    let choose_machine = |list: &mut EventList, random: &mut Random| {
        let machine = random.random_range(machines.clone());
        layout.time(job, machine).inspect(|_| list.machines[operation as usize] = machine as u16);
    };
    match random.random_range(0..8) {
        0 => choose_machine(list, random),
        1 => shift(&mut list.events, from, to),
        2 => {
            choose_machine(list, random);
            shift(&mut list.events, from, to);
        }
        3 => exchange(layout, timer, list, [operation, other], stage..stage + 1),
        4 => exchange(layout, timer, list, [operation, other], 0..usize::MAX),
        5 => exchange(
            layout,
            timer,
            list,
            [operation, other],
            if random.random() { 0..stage + 1 } else { stage..usize::MAX },
        ),
        6 => exchange_tails(layout, timer, list, from, list.machines[other as usize]),
        _ => shift_job(timer, &mut list.events, operation, to as isize - from as isize),
    }
}

fn shift(events: &mut [Event], from: usize, to: usize) {
    if from < to { events[from..=to].rotate_left(1) } else { events[to..=from].rotate_right(1) }
}

/// Moves all events of an operation's job by so many places.
fn shift_job(timer: &EventTimer, events: &mut [Event], operation: u32, places: isize) {
    let own = timer.siblings(operation);
    let mut found =
        Vec::from_iter((0..events.len()).filter(|&at| own.contains(&events[at].operation)));
    if places > 0 {
        found.reverse();
    }
    // Each stops short of the one that was moved before it, so they keep their order.
    for (moved, at) in found.into_iter().enumerate() {
        let limits = if places > 0 { at..=events.len() - 1 - moved } else { moved..=at };
        shift(events, at, at.saturating_add_signed(places).clamp(*limits.start(), *limits.end()));
    }
}

/// The jobs of two operations take each other's places at these stages, and each other's machines where they can.
fn exchange(
    layout: &Layout,
    timer: &EventTimer,
    list: &mut EventList,
    [one, other]: [u32; 2],
    stages: std::ops::Range<usize>,
) {
    let [own, others] = [one, other].map(|it| timer.siblings(it));
    let partner = |operation: u32| {
        let candidates = if own.contains(&operation) {
            others.clone()
        } else if others.contains(&operation) {
            own.clone()
        } else {
            return None;
        };
        let stage =
            timer.open_operation(operation).map(|it| it.1).filter(|it| stages.contains(it))?;
        candidates.into_iter().find(|&it| timer.open_operation(it).is_some_and(|it| it.1 == stage))
    };
    list.events
        .iter_mut()
        .for_each(|event| event.operation = partner(event.operation).unwrap_or(event.operation));
    for (one, other) in own.clone().filter_map(|it| Some((it, partner(it)?))) {
        if can_run(layout, timer, one, list.machines[other as usize])
            && can_run(layout, timer, other, list.machines[one as usize])
        {
            list.machines.swap(one as usize, other as usize);
        }
    }
}

/// The machine of the event at `from` and another of its stage exchange all that they start from there on.
fn exchange_tails(
    layout: &Layout,
    timer: &EventTimer,
    list: &mut EventList,
    from: usize,
    other: u16,
) {
    let own = list.machines[list.events[from].operation as usize];
    for event in list.events[from..].iter().filter(|event| !event.is_leave) {
        let machine = &mut list.machines[event.operation as usize];
        let new = if *machine == own {
            other
        } else if *machine == other {
            own
        } else {
            continue;
        };
        *machine = if can_run(layout, timer, event.operation, new) { new } else { *machine };
    }
}

fn can_run(layout: &Layout, timer: &EventTimer, operation: u32, machine: u16) -> bool {
    timer
        .open_operation(operation)
        .is_some_and(|(job, _)| layout.time(job, machine.into()).is_some())
}
