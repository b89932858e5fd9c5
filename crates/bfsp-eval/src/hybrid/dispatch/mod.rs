//! The dispatch rule, which makes a plan of an order of entry.
//!
//! Jobs enter in that order, and then the first that is ready goes first. Each takes the machine on which it
//! expects to finish first. It chooses at once for all stages that greatest waits tie together.
//!
//! A job is moved on only when a later one needs its machine or is ready after it. So no queue of events is
//! needed, and the state between two entries is small enough to copy.

mod floor;
mod runs;

use std::cmp::Reverse;
use std::ops::Range;

use bfsp_model::{JobId, Operation, Time};

use super::hours::Hours;
use super::layout::Layout;
use super::totals::Totals;
pub use floor::Floor;
use floor::{Exit, Machine};

/// Takes down what the rule decides.
pub trait Log {
    /// A job starts an operation. A machine's come in their order.
    fn start(&mut self, job: JobId, machine: usize, stay: (Time, Time));
    /// A job leaves a machine for the buffer or its next stage.
    fn leave(&mut self, job: JobId, machine: usize, time: Time);
}

impl Log for () {
    #[inline(always)]
    fn start(&mut self, _: JobId, _: usize, _: (Time, Time)) {}
    #[inline(always)]
    fn leave(&mut self, _: JobId, _: usize, _: Time) {}
}

/// Each job's operations, and how many all have.
struct Rows(Vec<Vec<Operation>>, usize);

impl Log for Rows {
    fn start(&mut self, job: JobId, machine: usize, (start, end): (Time, Time)) {
        let mut stay = Operation::new(None, start, end, end).on(machine);
        (stay.turn, self.1) = (self.1, self.1 + 1);
        self.0[job].push(stay);
    }

    fn leave(&mut self, job: JobId, machine: usize, time: Time) {
        self.0[job]
            .iter_mut()
            .filter(|it| it.machine == machine)
            .for_each(|it| it.departure = time);
    }
}

/// Applies the rule, on one thread.
pub struct Dispatcher<'a> {
    layout: &'a Layout<'a>,
    hours: Vec<Hours<'a>>,
    /// The machines that are chosen for the runs of tied stages in progress, innermost last.
    chosen: Vec<usize>,
    stays: Vec<(Time, Time)>,
}

// A parameter `open` is the first stage that a job may be moved to. Machines before it are in the middle of a move.
impl<'a> Dispatcher<'a> {
    /// One for this shop.
    pub fn new(layout: &'a Layout<'a>) -> Self {
        Self { layout, hours: Hours::all(layout.shop), chosen: Vec::new(), stays: Vec::new() }
    }

    /// By job, the operations that are not past. `order` has the jobs that have not started.
    pub fn operations(&mut self, order: &[JobId]) -> Vec<Vec<Operation>> {
        let mut rows = Rows(vec![Vec::new(); self.layout.shop.job_count()], 0);
        self.layout.on_line().for_each(|(started, stay)| rows.0[started.job].push(stay));
        let mut floor = self.begin(&mut rows);
        self.finish(&mut floor, order, &mut rows);
        rows.0
    }

    /// The totals of such an order.
    pub fn totals(&mut self, order: &[JobId]) -> Totals {
        let mut floor = self.begin(&mut ());
        self.finish(&mut floor, order, &mut ())
    }

    /// The line before any job enters. Of the jobs on it, those in a buffer or with a greatest wait have gone on.
    pub fn begin(&mut self, log: &mut impl Log) -> Floor {
        let (layout, now) = (self.layout, self.layout.now);
        let empty = Machine {
            free: now,
            family: layout.first_family(),
            job: 0,
            next: 0,
            ready: Time::MAX,
            deadline: Time::MAX,
        };
        let (machines, exits, places) = (vec![empty; self.hours.len()], Vec::new(), Vec::new());
        let mut floor = Floor { machines, exits, places, entry: now, totals: layout.past };
        for stage in &layout.stages {
            let first_place = floor.places.len();
            floor.exits.push(Exit { cleared: now, first_place, next_place: first_place });
            floor.places.resize(first_place + stage.places.unwrap_or(0), now);
        }
        let mut urgent = Vec::new();
        for (started, stay) in layout.on_line() {
            let (job, index) = (started.job, layout.shop.stage_of(stay.machine));
            let (stage, free) = (&layout.stages[index], stay.departure.max(now));
            let Some(next) = layout.next_stage(job, index + 1) else {
                floor.machines[stay.machine].free = floor.machines[stay.machine].free.max(free);
                layout.finish(&mut floor.totals, job, stay.departure);
                continue;
            };
            let (ready, deadline) = (
                now.max(stay.end + stage.min_wait),
                stage.max_wait.map_or(Time::MAX, |it| stay.end + it),
            );
            let held =
                Machine { free, job: job as u32, next: next as u32, ready, deadline, ..empty };
            let mut place = None;
            if !started.has_left {
                floor.machines[stay.machine] = held;
            } else if stage.places.is_some() {
                place = Some(floor.take_place(layout, index, Time::MAX));
            }
            if started.has_left || stage.max_wait.is_some() {
                urgent.push((
                    (Reverse(index), !started.has_left, ready),
                    stay.machine,
                    held,
                    place,
                ));
            }
        }
        urgent.sort_by_key(|it| it.0);
        for ((Reverse(stage), is_on_machine, _), machine, held, place) in urgent {
            if !is_on_machine {
                let start = self.place(&mut floor, held, stage + 1, log);
                place.inspect(|&place| floor.places[place] = start);
            } else if floor.machines[machine].ready != Time::MAX
                && floor.machines[machine].job == held.job
            {
                self.move_on(&mut floor, machine, 0, log);
            }
        }
        floor
    }

    /// Lets the next job enter.
    #[inline]
    pub fn enter(&mut self, floor: &mut Floor, job: JobId, log: &mut impl Log) {
        let next = self.layout.next_stage(job, 0).expect("a job can use some machine") as u32;
        let ready = floor.entry.max(self.layout.shop.release(job));
        floor.entry = self.place(
            floor,
            Machine { job: job as u32, next, ready, deadline: Time::MAX, ..floor.machines[0] },
            0,
            log,
        );
    }

    /// Lets these jobs enter, and all jobs finish.
    pub fn finish(&mut self, floor: &mut Floor, jobs: &[JobId], log: &mut impl Log) -> Totals {
        jobs.iter().for_each(|&job| self.enter(floor, job, log));
        for stage in &self.layout.stages {
            self.serve(floor, stage.machines.clone(), Time::MAX, 0, log);
        }
        floor.totals.mean_end = self.layout.mean_end(floor.machines.iter().map(|it| it.free));
        floor.totals
    }

    /// Moves on the jobs on these machines that are ready before a moment, the earliest first.
    #[inline(always)]
    fn serve(
        &mut self,
        floor: &mut Floor,
        machines: Range<usize>,
        before: Time,
        open: usize,
        log: &mut impl Log,
    ) {
        loop {
            let mut first = (before, usize::MAX);
            for (index, machine) in machines.clone().zip(&floor.machines[machines.clone()]) {
                let is_first = (machine.ready < first.0) & (machine.next as usize >= open);
                first = if is_first { (machine.ready, index) } else { first };
            }
            if first.1 == usize::MAX {
                return;
            }
            self.move_on(floor, first.1, open, log);
        }
    }

    fn move_on(&mut self, floor: &mut Floor, machine: usize, open: usize, log: &mut impl Log) {
        let (held, stage) = (floor.machines[machine], self.layout.stage_of[machine]);
        floor.machines[machine].ready = Time::MAX;
        let start = self.place(floor, held, open.max(stage + 1), log);
        let left = floor.leave(self.layout, stage, held.free, start);
        floor.machines[machine].free = left;
        log.leave(held.job as JobId, machine, left);
    }

    /// Starts the job that is `held` at its next stage, and at those that are tied to that. Returns the first start.
    #[inline(always)]
    fn place(&mut self, floor: &mut Floor, held: Machine, open: usize, log: &mut impl Log) -> Time {
        let (layout, job, stage) = (self.layout, held.job as JobId, held.next as usize);
        let start = if layout.stages[stage].max_wait.is_some()
            && layout.next_stage(job, stage + 1).is_some()
        {
            self.place_run(floor, held, open, log)
        } else {
            let machine = self.choose(floor, job, (stage, held.ready), open, log);
            let stay = self.clear(floor, job, machine, held.ready, log);
            self.occupy(floor, job, machine, stay, log);
            stay.0
        };
        floor.totals.excess_wait += start.saturating_sub(held.deadline).max(0);
        start
    }

    #[inline(always)]
    fn choose(
        &mut self,
        floor: &mut Floor,
        job: JobId,
        (index, ready): (usize, Time),
        open: usize,
        log: &mut impl Log,
    ) -> usize {
        let (layout, stage) = (self.layout, &self.layout.stages[index]);
        // A job that skips stages may get here from any earlier one.
        let first = if layout.has_skips { 0 } else { stage.machines.start };
        self.serve(floor, first..stage.machines.end, ready, open, log);
        if stage.machines.len() == 1 {
            return stage.machines.start;
        }
        let (mut best, cleared) = ((Time::MAX, Time::MAX, 0), floor.exits[index].cleared);
        for (index, machine) in stage.machines.clone().zip(&floor.machines[stage.machines.clone()])
        {
            let Some(time) = layout.time(job, index) else { continue };
            let leaves = if stage.places == Some(0) { machine.ready } else { machine.free };
            let free = if machine.ready == Time::MAX { machine.free } else { leaves.max(cleared) };
            let changeover = layout.changeover(index, machine.family, job);
            let end = self.hours[index].stay(free, changeover, ready, time).1;
            let is_better = (end < best.0) | (end == best.0) & (changeover < best.1);
            best = if is_better { (end, changeover, index) } else { best };
        }
        best.2
    }

    /// Moves a machine's job on, behind those of its stage that are ready earlier. Returns the next job's earliest stay.
    #[inline(always)]
    fn clear(
        &mut self,
        floor: &mut Floor,
        job: JobId,
        machine: usize,
        ready: Time,
        log: &mut impl Log,
    ) -> (Time, Time) {
        let (layout, stage) = (self.layout, self.layout.stage_of[machine]);
        if floor.machines[machine].ready != Time::MAX {
            self.serve(
                floor,
                layout.stages[stage].machines.clone(),
                floor.machines[machine].ready,
                stage + 1,
                log,
            );
            // Those may have moved it already, if they skip stages.
            if floor.machines[machine].ready != Time::MAX {
                self.move_on(floor, machine, 0, log);
            }
        }
        let Machine { free, family, .. } = floor.machines[machine];
        let time = layout.time(job, machine).expect("the job can pass");
        self.hours[machine].stay(free, layout.changeover(machine, family, job), ready, time)
    }

    #[inline(always)]
    fn occupy(
        &self,
        floor: &mut Floor,
        job: JobId,
        index: usize,
        stay: (Time, Time),
        log: &mut impl Log,
    ) {
        let (layout, stage, machine) =
            (self.layout, self.layout.stage_of[index], &mut floor.machines[index]);
        floor.totals.changeovers += layout.changeover(index, machine.family, job);
        (machine.free, machine.family, machine.deadline) =
            (stay.1, layout.families[job], Time::MAX);
        log.start(job, index, stay);
        match layout.next_stage(job, stage + 1) {
            Some(next) => {
                (machine.job, machine.next, machine.ready) =
                    (job as u32, next as u32, stay.1 + layout.stages[stage].min_wait)
            }
            None => layout.finish(&mut floor.totals, job, stay.1),
        }
    }
}
