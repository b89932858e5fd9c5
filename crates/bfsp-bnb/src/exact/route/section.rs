//! The stations that the route bound times, and the clock on which it does so.
//!
//! The bound's arcs are the same at all times, so it cannot see a closure, unless all of its stations share
//! that and its clock stops then. A few neighbouring machines often share their nights and weekends where
//! the whole line does not. So on a line with closures the bound may take only such a *section*.
//!
//! A job reaches the section no sooner than it would alone, and passes the rest of the line no faster than
//! it would alone. Within the section, work goes on only while the clock runs. So no job is later in this
//! relaxation than on the true line.

use std::cell::Cell;
use std::cmp::Reverse;
use std::ops::Range;

use bfsp_eval::internal::{Problem, append_buffered};
use bfsp_model::{Cost, JobId, Time};

/// The most stations in a section that is not the whole line.
const MAX_WIDTH: usize = 3;

/// A section holds one of the so many machines that take longest for their loads.
const BUSIEST: usize = 8;

/// The clock runs on through all later closures, which only weakens the bound.
const MAX_STOPS: usize = 4096;

pub(super) struct Section {
    pub stations: Range<usize>,
    /// The times at which all of those stations are closed.
    stops: Vec<Stop>,
}

struct Stop {
    /// When it ends, and what the clock shows throughout.
    end: Time,
    reading: Time,
}

impl Section {
    /// The whole line, or a section that leaves more of the cost of the good sequence `guide`.
    pub fn choose(problem: &Problem, guide: &[JobId]) -> Self {
        let (line, whole) = (problem.line(), 0..problem.machine_count());
        let whole_line = Self { stations: whole.clone(), stops: Vec::new() };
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
        let end = 2 * problem.time_prefix(guide).1[whole.end - 1];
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
        let (mut section, mut now) = (Self { stations, stops: Vec::new() }, 0);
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
                section.stops.push(Stop { end: to, reading: section.reading(from) });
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
        let running = self.stops[..next].last().map_or(time, |last| last.reading + time - last.end);
        self.stops.get(next).map_or(running, |stop| running.min(stop.reading))
    }

    /// When a job can enter the section at the earliest, on its clock.
    pub fn release(&self, problem: &Problem, job: JobId) -> Time {
        let pass = |arrives, station| alone(problem, job, station, arrives);
        self.reading((0..self.stations.start).fold(problem.release(job), pass))
    }

    /// When a job is complete at the earliest, if it leaves the section at this reading or later.
    pub fn completion(&self, problem: &Problem, job: JobId, reading: Time) -> Time {
        let passed = &self.stops[..self.stops.partition_point(|stop| stop.reading < reading)];
        let time =
            passed.last().map_or(reading, |last| last.end.saturating_add(reading - last.reading));
        let pass = |arrives, station| alone(problem, job, station, arrives);
        // No job passes the horizon, and up to it no cost overflows.
        let time = time.min(problem.horizon());
        (self.stations.end..problem.machine_count()).fold(time, pass).min(problem.horizon())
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
