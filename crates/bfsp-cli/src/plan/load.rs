//! How the machines spend their time, and how full the buffers get.

use std::cell::LazyCell;
use std::ops::{Add, Range};

use bfsp_model::{Buffer, Instance, Operation, Schedule, Time, TimedJob};

use super::present::span;

/// How one machine spends a span of working time. The parts add up to that span.
#[derive(Clone, Copy, Debug, Default)]
pub struct MachineLoad {
    pub busy: Time,
    pub changeover: Time,
    pub blocked: Time,
    pub idle: Time,
    /// The time for which this machine is closed while another is open. A job that sits on a closed
    /// machine counts only here.
    pub closed: Time,
}

impl MachineLoad {
    /// The names of the parts, in the order of [`MachineLoad::times`].
    pub const PARTS: [&str; 5] = ["busy", "changeover", "blocked", "idle", "closed"];

    /// One for each machine, in the order of the line. Each adds up to the working time in the
    /// plan's [`span`].
    pub fn all(shop: &Instance, schedule: &Schedule) -> Vec<Self> {
        let mut loads = vec![Self::default(); shop.machine_count()];
        for position in 0..schedule.jobs().len() {
            for (load, turn) in loads.iter_mut().zip(Self::turns(shop, schedule, position)) {
                *load = *load + turn;
            }
        }
        loads
    }

    /// For each machine, its time from the departure of its job before to that of the job at `position`: for its
    /// first job from the beginning of the plan, and for its last to the end. One without any counts with the last job.
    pub fn turns<'a>(
        shop: &'a Instance,
        schedule: &'a Schedule,
        position: usize,
    ) -> impl Iterator<Item = Self> {
        let (jobs, begin) = (schedule.jobs(), LazyCell::new(|| span(shop, schedule).start));
        (0..shop.machine_count()).map(move |machine| {
            let last = schedule.in_turn(machine, schedule.turns(machine).wrapping_sub(1));
            let Some(step) = jobs[position].operation(shop, machine) else {
                let is_unused = last.is_none() && position + 1 == jobs.len();
                let nothing = Operation::new(None, 0, 0, 0).on(machine);
                return if is_unused {
                    Self::around(shop, nothing, *begin..schedule.end())
                } else {
                    Self::default()
                };
            };
            let ahead =
                schedule.ahead(position, &step).and_then(|it| jobs[it].operation(shop, machine));
            let end = if last == Some(position) { schedule.end() } else { step.departure };
            Self::around(shop, step, ahead.map_or_else(|| *begin, |it| it.departure)..end)
        })
    }

    /// A machine's load over `span`, which holds this operation and no other.
    fn around(shop: &Instance, step: Operation, span: Range<Time>) -> Self {
        let calendar = shop.calendar(step.machine);
        let is_always_open = calendar.is_always_open();
        let open = |from, to| if is_always_open { to - from } else { calendar.open_time(from..to) };
        let (busy, blocked) = (open(step.start, step.end), open(step.end, step.departure));
        let changeover = step.changeover.map_or(0, |(start, end)| open(start, end));
        let open = open(span.start, span.end);
        let (idle, closed) = (open - busy - changeover - blocked, working(shop, span) - open);
        Self { busy, changeover, blocked, idle, closed }
    }

    pub fn times(self) -> [Time; 5] {
        [self.busy, self.changeover, self.blocked, self.idle, self.closed]
    }

    /// The times of the parts with these names, in the order of [`MachineLoad::PARTS`].
    pub fn parts(self, names: &[&str]) -> impl Iterator<Item = (&'static str, Time)> {
        Self::PARTS.into_iter().zip(self.times()).filter(|(name, _)| names.contains(name))
    }
}

impl Add for MachineLoad {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            busy: self.busy + other.busy,
            changeover: self.changeover + other.changeover,
            blocked: self.blocked + other.blocked,
            idle: self.idle + other.idle,
            closed: self.closed + other.closed,
        }
    }
}

/// The use of one buffer that has places.
#[derive(Clone, Debug)]
pub struct BufferLoad {
    /// The stage before it.
    pub stage: usize,
    pub size: Buffer,
    /// When each job of the sequence comes and goes; empty if it does not wait.
    pub stays: Vec<Range<Time>>,
    /// For each job, how many wait once it has come; 0 if it does not wait.
    pub queues: Vec<usize>,
    /// The spans in which jobs wait, in order, each with their number.
    pub levels: Vec<(Range<Time>, usize)>,
    /// The working time that all jobs together wait in it.
    pub buffered: Time,
    /// The most jobs that wait at once.
    pub peak: usize,
}

impl BufferLoad {
    /// The loads of the buffers, in the order of the line.
    pub fn all(shop: &Instance, schedule: &Schedule) -> Vec<Self> {
        let stays = |size: &Buffer| {
            vec![0..0; if *size == Buffer::default() { 0 } else { schedule.jobs().len() }]
        };
        let mut stays = Vec::from_iter(shop.buffers().iter().map(stays));
        for (position, job) in schedule.jobs().iter().enumerate().take_while(|_| shop.has_buffers())
        {
            for (step, stay) in job.operations(shop).zip(Self::stays_of(shop, job)) {
                if let Some(own) = stays[shop.stage_of(step.machine)].get_mut(position) {
                    *own = stay;
                }
            }
        }
        let buffers = stays.into_iter().enumerate().filter(|(_, stays)| !stays.is_empty());
        buffers.map(|(stage, stays)| Self::new(shop, stage, stays)).collect()
    }

    fn new(shop: &Instance, stage: usize, stays: Vec<Range<Time>>) -> Self {
        let waits = stays.iter().enumerate().filter(|(_, stay)| !stay.is_empty());
        let mut events = Vec::from_iter(
            waits.flat_map(|(job, it)| [(it.start, true, job), (it.end, false, job)]),
        );
        events.sort_unstable();
        let (mut queues, mut levels, mut count, mut since) =
            (vec![0; stays.len()], Vec::new(), 0, 0);
        for (time, comes, position) in events {
            levels.extend((count > 0 && since < time).then_some((since..time, count)));
            (count, since) = (if comes { count + 1 } else { count - 1 }, time);
            queues[position] = if comes { count } else { queues[position] };
        }
        let (size, peak) = (shop.buffers()[stage], queues.iter().copied().max().unwrap_or(0));
        let buffered = stays.iter().map(|stay| working(shop, stay.clone())).sum();
        Self { stage, size, stays, queues, levels, buffered, peak }
    }

    /// A job's time between each of its operations and the next.
    pub fn stays_of<'a>(
        shop: &'a Instance,
        job: &'a TimedJob,
    ) -> impl Iterator<Item = Range<Time>> {
        let next = job.operations(shop).skip(1);
        job.operations(shop).zip(next).map(|(step, next)| step.departure..next.start)
    }

    /// How many jobs wait in it at some time.
    pub fn jobs(&self) -> usize {
        self.stays.iter().filter(|stay| !stay.is_empty()).count()
    }
}

/// The working time in a span.
pub fn working(shop: &Instance, span: Range<Time>) -> Time {
    shop.working_time(span.end) - shop.working_time(span.start)
}
