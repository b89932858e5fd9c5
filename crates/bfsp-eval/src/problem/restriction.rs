//! From one problem to another: fewer jobs, other buffers or another clock.

use std::sync::Arc;

use bfsp_model::{Buffer, JobId, Time};

use super::Problem;
use super::line::{LONGEST_SHORT_BUFFER, Stages, StationLine, effective_buffers};
use crate::properties::Properties;

impl Problem {
    /// The problem of only these jobs, numbered in the order given. Its costs are in the same units.
    /// It has no long buffers, so its fronts' times and family tell all. It keeps the rules on the
    /// order only if no job is left out.
    pub fn restricted_to(&self, jobs: &[JobId]) -> Self {
        let buffers = effective_buffers(&self.line.buffers, self.past.jobs.len() + jobs.len());
        let rules = self.rules.as_ref().filter(|_| jobs.len() == self.job_count());
        let rules = rules.map(|rules| Arc::new(rules.among(jobs, 0)));
        self.on_line(self.line.with_buffers(buffers, usize::MAX), jobs).with_rules(rules)
    }

    /// How many more stations than this problem a [restriction](Problem::restricted_to) to so many
    /// jobs has at most.
    pub fn added_stations(&self, jobs: usize) -> usize {
        let places = self.line.long_buffers().iter().map(|buffer| buffer.places);
        places.filter(|&places| places + 1 < self.past.jobs.len() + jobs).sum()
    }

    /// A relaxation: every buffer of more than so many places is unlimited. Returns it with the
    /// station here of each of its own.
    pub fn with_buffers_unlimited_over(&self, places: usize) -> (Self, Vec<usize>) {
        let is_kept = |buffer: &Buffer| buffer.places().is_some_and(|own| own <= places);
        let buffers =
            self.line.buffers.iter().map(|it| if is_kept(it) { *it } else { Buffer::Unlimited });
        let line = self.line.with_buffers(buffers.collect(), usize::MAX);
        let (ours, mut stations) = (Vec::from_iter(self.line.machine_stations()), Vec::new());
        for station in 0..line.stations() {
            stations.push(
                line.machine(station).map_or_else(|| stations[station - 1] + 1, |it| ours[it]),
            );
        }
        (self.on_line(line, &Vec::from_iter(self.jobs())), stations)
    }

    /// A relaxation for a line whose operations or waits go on while the working clock stands: the line with
    /// its true times and waits, that never closes. It needs another clock, which also runs through the first
    /// part of each standstill. Returns it with those parts: when each comes in working time, and its length.
    ///
    /// Every operation starts in working time. So from one start to the next, a job uses a standstill for at
    /// most one unattended operation and one least wait. A part is as long as the longest such pair, or else the
    /// whole standstill. So starts that lie far enough apart in plain time do so on that clock too. It never
    /// runs faster than plain time, so the greatest waits hold as well.
    pub fn through_standstills(&self) -> Option<(Self, impl Iterator<Item = (Time, Time)>)> {
        let hours = self.line.stages.hours.as_deref().filter(|it| it.has_standstills())?;
        let usable = self.shop_jobs.iter().map(|&job| hours.usable_standstill(job)).max();
        let usable = usable.filter(|&time| time > 0)?;
        let line = StationLine::new(
            self.line.buffers.clone(),
            vec![None; self.line.closures.len()],
            Arc::clone(&self.line.changeovers),
            Stages { waits: hours.waits().collect(), hours: None },
            if self.line.long_buffers().is_empty() { usize::MAX } else { LONGEST_SHORT_BUFFER },
        );
        let times = self.shop_jobs.iter().flat_map(|&job| line.spread(hours.times(job))).collect();
        let parts = hours.standstills().map(move |(time, length)| (time, length.min(usable)));
        Some((Self { line, times, ..self.clone() }.with_properties(), parts))
    }

    /// The problem on the line read backwards, where the reverse of each order has its makespan.
    /// It is `None` for other objectives, and where time has a direction: with release dates, frozen
    /// jobs, closures, changeovers, waits or rules on the order.
    pub fn mirrored(&self) -> Option<Self> {
        let is_at_rest = self.past.is_empty()
            && self.has(Properties::ANY_ORDER)
            && self.start.iter().chain(&self.releases).all(|&time| time == 0);
        let is_symmetric = self.has(
            Properties::VECTOR_TIMING
                | Properties::SEQUENCE_INDEPENDENT
                | Properties::STARTS_ON_ARRIVAL,
        );
        let is_makespan =
            self.makespan_weight() > 0 && self.costs.jobs.iter().all(|it| it.is_free());
        if !is_makespan || !is_at_rest || !is_symmetric {
            return None;
        }
        let buffers = self.line.buffers.iter().rev().copied().collect();
        let line = self.line.with_buffers(buffers, LONGEST_SHORT_BUFFER);
        let mut times = Vec::with_capacity(self.times.len());
        for job in self.jobs() {
            times.extend(line.spread(&Vec::from_iter(self.machine_times(job).into_iter().rev())));
        }
        Some(Self { start: line.empty_front(), line, times, ..self.clone() })
    }

    /// Some of the jobs, in any order behind the frozen ones, on a line of the same machines.
    pub(super) fn on_line(&self, line: StationLine, jobs: &[JobId]) -> Self {
        let start = self.past.front(&line, self.epoch);
        let mut times = Vec::with_capacity(jobs.len() * line.stations());
        jobs.iter().for_each(|&job| times.extend(line.spread(&self.machine_times(job))));
        let release =
            |&job: &JobId| Some(self.release(job)).filter(|&it| it > start[0]).unwrap_or(0);
        let releases: Vec<Time> = jobs.iter().map(release).collect();
        let families: Vec<_> = jobs.iter().map(|&job| self.family(job)).collect();
        let horizon = match line.has_vector_timing() {
            true => line.horizon(start[start.len() - 1], &times, &releases, &families),
            false => self.horizon,
        };
        Self {
            line,
            start,
            past: Arc::clone(&self.past),
            shop_jobs: jobs.iter().map(|&job| self.shop_job(job)).collect(),
            times,
            costs: self.costs.of(jobs, horizon),
            prior: self.prior.iter().map(|costs| costs.of(jobs, horizon)).collect(),
            tie_break: self.tie_break.as_ref().map(|costs| costs.of(jobs, horizon)),
            rules: None,
            releases,
            families,
            horizon,
            ..*self
        }
        .with_properties()
    }

    pub(super) fn machine_times(&self, job: JobId) -> Vec<Time> {
        self.line.machine_stations().map(|station| self.times(job)[station]).collect()
    }
}
