//! The stations that the route bound times, and the clock on which it does so.
//!
//! The bound's arcs are the same at all times, so it cannot see a closure, unless all of its stations share
//! that and its clock stops then. A few neighbouring machines often share their nights and weekends where
//! the whole line does not. So on a line with closures the bound may take only such a *section*.
//!
//! A job reaches the section no sooner than it would alone, and passes the rest of the line no faster than
//! it would alone. Within the section, work goes on only while the clock runs. So no job is later in this
//! relaxation than on the true line.
//!
//! Unattended operations and least waits go on while the working clock stands, so on that they count for next
//! to nothing. With those, the bound instead times the whole line [`Problem::through_standstills`].

use std::cell::Cell;
use std::cmp::Reverse;
use std::ops::Range;

use bfsp_eval::internal::{Problem, append_buffered};
use bfsp_model::{Cost, JobId, Time};

/// The most stations in a section that is not the whole line.
const MAX_WIDTH: usize = 3;

/// A section holds one of the so many machines that take longest for their loads.
const BUSIEST: usize = 8;

/// The clock ignores all later closures, which only weakens the bound.
const MAX_STOPS: usize = 4096;

pub(super) struct Section {
    pub stations: Range<usize>,
    /// The times at which all of those stations are closed.
    stops: Vec<Stop>,
    /// No completion counts for more than this time. Up to it the clock is right, and no cost overflows.
    end: Time,
}

struct Stop {
    /// When it ends.
    end: Time,
    /// What the clock shows when it begins and ends. They differ only for a standstill, which takes no time.
    readings: Range<Time>,
}

impl Section {
    /// The section that suits the good sequence `guide`, and the problem that it times.
    pub fn choose(problem: &Problem, guide: &[JobId]) -> (Self, Problem) {
        let end = problem.time_prefix(guide).1[problem.machine_count() - 1].saturating_mul(2);
        match problem.through_standstills() {
            Some((relaxed, parts)) => (Self::through_standstills(&relaxed, parts, end), relaxed),
            None => (Self::in_working_time(problem, guide, end), problem.clone()),
        }
    }

    /// The whole line, on a clock that never stops.
    fn whole_line(problem: &Problem) -> Self {
        Self { stations: 0..problem.machine_count(), stops: Vec::new(), end: problem.horizon() }
    }

    /// The whole line, on a clock that runs through these parts of the standstills until the time `end`.
    fn through_standstills(
        problem: &Problem,
        standstills: impl Iterator<Item = (Time, Time)>,
        end: Time,
    ) -> Self {
        let mut section = Self::whole_line(problem);
        for (time, length) in standstills {
            // Jobs gain time in the later standstills, which this clock does not show.
            if time >= end || section.stops.len() == MAX_STOPS {
                section.end = section.end.min(time);
                break;
            }
            let reading = section.reading(time);
            section.stops.push(Stop { end: time, readings: reading..reading + length });
        }
        section
    }

    /// The whole line, or a section that leaves more of the guide's cost. Its clock stops until the time `end`.
    fn in_working_time(problem: &Problem, guide: &[JobId], end: Time) -> Self {
        let (line, whole) = (problem.line(), 0..problem.machine_count());
        let whole_line = Self::whole_line(problem);
        if whole.clone().all(|station| line.availability(station).is_none()) {
            return whole_line;
        }
        let machines = Vec::from_iter(line.machine_stations());
        let load = |station| guide.iter().map(|&job| problem.times(job)[station]).sum();
        let done =
            |&station: &usize| line.stay(station, problem.start()[station], 0, 0, load(station)).1;
        let mut busiest = machines.clone();
        busiest.sort_by_cached_key(|station| Reverse(done(station)));
        busiest.truncate(BUSIEST);
        let ranges = machines.iter().flat_map(|&first| {
            let lasts = (first..whole.end).take(MAX_WIDTH).filter(|&it| line.machine(it).is_some());
            lasts.map(move |last| first..last + 1)
        });
        let ranges = ranges.filter(|range| busiest.iter().any(|station| range.contains(station)));
        let sections = ranges.map(|stations| Self::new(problem, stations, end));
        let best = sections.chain([whole_line]).max_by_key(|section| section.cost(problem, guide));
        best.expect("the whole line is one")
    }

    /// A section whose clock stops until the time `end`.
    fn new(problem: &Problem, stations: Range<usize>, end: Time) -> Self {
        let line = problem.line();
        let machines = stations.clone().filter(|&station| line.machine(station).is_some());
        let calendars: Option<Vec<_>> =
            machines.map(|station| line.availability(station)).collect();
        let (mut section, mut now) = (Self { stations, ..Self::whole_line(problem) }, 0);
        for _ in 0..MAX_STOPS {
            let Some(calendars) = calendars.as_ref().filter(|_| now < end) else { break };
            let (mut from, mut to) = (now, Time::MAX);
            for [(open, length)] in calendars.iter().map(|it| it.outlook(now).1) {
                (from, to) = (
                    from.max(now + open),
                    to.min(if length > 0 { now + open + length } else { -1 }),
                );
            }
            // A machine never closes again.
            if to < 0 {
                break;
            }
            if from < to {
                let reading = section.reading(from);
                section.stops.push(Stop { end: to, readings: reading..reading });
            }
            now = from.max(to);
        }
        section
    }

    /// What the clock shows at a time.
    #[inline(always)]
    pub fn reading(&self, time: Time) -> Time {
        if self.stops.is_empty() {
            return time;
        }
        let next = self.stops.partition_point(|stop| stop.end <= time);
        let running =
            self.stops[..next].last().map_or(time, |last| last.readings.end + time - last.end);
        self.stops.get(next).map_or(running, |stop| running.min(stop.readings.start))
    }

    /// When a job can enter the section at the earliest, on its clock.
    pub fn release(&self, problem: &Problem, job: JobId) -> Time {
        let pass = |arrives, station| alone(problem, job, station, arrives);
        self.reading((0..self.stations.start).fold(problem.release(job), pass))
    }

    /// The first time at which the clock shows a reading, unless that is past its end.
    pub fn time(&self, reading: Time) -> Time {
        let passed =
            &self.stops[..self.stops.partition_point(|stop| stop.readings.start < reading)];
        let behind = |last: &Stop| last.end.saturating_add((reading - last.readings.end).max(0));
        passed.last().map_or(reading, behind).min(self.end)
    }

    /// When a job is complete at the earliest, if it leaves the section at this reading or later.
    pub fn completion(&self, problem: &Problem, job: JobId, reading: Time) -> Time {
        let pass = |arrives, station| alone(problem, job, station, arrives);
        (self.stations.end..problem.machine_count()).fold(self.time(reading), pass).min(self.end)
    }

    /// What a sequence costs in the relaxation.
    fn cost(&self, problem: &Problem, sequence: &[JobId]) -> Cost {
        let completions = self.completions(problem, sequence);
        let costs =
            sequence.iter().zip(&completions).map(|(&job, &it)| problem.job_cost(job).at(it));
        costs.sum::<Cost>() + problem.makespan_weight() * completions[sequence.len() - 1]
    }

    /// When each job of a sequence is complete in the relaxation.
    pub fn completions(&self, problem: &Problem, sequence: &[JobId]) -> Vec<Time> {
        let (line, first) = (problem.line(), self.stations.start);
        let start = problem.start()[self.stations.clone()].iter();
        let mut front = Vec::from_iter(start.map(|&time| self.reading(time)));
        let (mut family, mut completions) = (problem.start().family, Vec::new());
        let waits = line.waits().within(self.stations.clone());
        for &job in sequence {
            let last = std::mem::replace(&mut family, problem.family(job));
            let changeovers = line.changeovers(last, family);
            front.iter_mut().zip(first..).for_each(|(free, station)| *free += changeovers(station));
            let (release, time) = (self.release(problem, job), |k| problem.times(job)[first + k]);
            let free = Cell::from_mut(&mut front[..]).as_slice_of_cells();
            waits.hold_back(
                |it| it,
                (release, time),
                |k| free[k].get(),
                |k, held| free[k].set(held),
            );
            let blocks = |k| line.blocks()[first + k];
            let passage = append_buffered(&mut front, release, time, |_, free| free, blocks);
            completions.push(self.completion(problem, job, passage.completion));
        }
        completions
    }
}

/// When a job is finished on a station at the earliest, if it `arrives` then.
fn alone(problem: &Problem, job: JobId, station: usize, arrives: Time) -> Time {
    problem
        .line()
        .stay(station, problem.start()[station], 0, arrives, problem.times(job)[station])
        .1
}
