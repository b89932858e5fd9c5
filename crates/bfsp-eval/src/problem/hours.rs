//! Times a job under modes and waits on a line with a calendar.
//!
//! Waits and unattended operations go on while the whole line is closed, so a job is timed in plain time.
//! But every changeover and every operation starts while its machine is open. So all moments of one
//! standstill are alike to the next job, and fronts lose nothing on the clock of the working time.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

use bfsp_model::internal::{Calendar, Openings, StageRule};
use bfsp_model::{Instance, JobId, Mode, Time};

use super::availability::Availability;

#[derive(Debug)]
pub(super) struct Hours {
    working: Open,
    machines: Vec<Open>,
    rules: Vec<StageRule>,
    /// A row for each job of the shop.
    times: Vec<Time>,
}

/// When something is open in plain time, unless it always is.
#[derive(Clone, Debug)]
struct Open(Option<Arc<Availability>>);

impl Openings for Open {
    #[inline]
    fn window(&self, time: Time) -> Range<Time> {
        self.0.as_ref().map_or(time..Time::MAX, |open| open.window(time))
    }

    #[inline]
    fn work(&self, time: Time, duration: Time) -> Time {
        self.0.as_ref().map_or(time + duration, |open| open.work(time, duration))
    }
}

impl Hours {
    /// `None` unless the shop has both a calendar and modes or waits.
    pub fn new(shop: &Instance) -> Option<Self> {
        if !shop.has_stage_rules() || !shop.has_calendar() {
            return None;
        }
        let (mut known, plain, horizon) = (HashMap::new(), Calendar::always_open(), shop.horizon());
        let mut open = |calendar| {
            let new = || Open(Availability::new(calendar, &plain, horizon).map(Arc::new));
            known.entry(calendar).or_insert_with(new).clone()
        };
        Some(Self {
            working: open(shop.working_calendar()),
            machines: (0..shop.machine_count()).map(|it| open(shop.calendar(it))).collect(),
            rules: shop.stage_rules().to_vec(),
            times: shop.job_ids().flat_map(|job| shop.times(job)).copied().collect(),
        })
    }

    /// Whether a machine's operations run while it is closed.
    pub fn runs_closed(&self, machine: usize) -> bool {
        self.rules[machine].mode == Mode::Unattended
    }

    /// Whether the working clock ever stands.
    pub fn has_standstills(&self) -> bool {
        self.working.0.is_some()
    }

    /// Whether a machine's operations may run even then. They then take as little as one unit on that clock.
    pub fn runs_off_the_clock(&self, machine: usize) -> bool {
        self.runs_closed(machine) && self.has_standstills()
    }

    /// The standstills behind the first opening: when each comes in working time, and how long it lasts.
    pub fn standstills(&self) -> impl Iterator<Item = (Time, Time)> {
        self.working.0.iter().flat_map(|working| working.closures())
    }

    /// The true waits behind each machine but the last.
    pub fn waits(&self) -> impl Iterator<Item = (Time, Option<Time>)> {
        self.rules[..self.rules.len() - 1].iter().map(|rule| (rule.min_wait, rule.max_wait))
    }

    /// How much of a standstill one of the shop's jobs can use: for an unattended operation, and the least wait.
    pub fn usable_standstill(&self, job: JobId) -> Time {
        let stages = self.rules.iter().zip(self.times(job));
        let usable = |(rule, &time): (&StageRule, &Time)| {
            rule.min_wait + if rule.mode == Mode::Unattended { time } else { 0 }
        };
        stages.map(usable).max().unwrap_or(0)
    }

    /// The true times of one of the shop's jobs.
    pub fn times(&self, job: JobId) -> &[Time] {
        &self.times[job * self.rules.len()..][..self.rules.len()]
    }

    /// Replaces when the job before has left each machine, and the changeover there, by when this one enters
    /// it and is finished. All moments are in working time.
    #[inline]
    pub fn time(&self, job: JobId, release: Time, stays: &mut [(Time, Time)]) {
        let working = self.working.0.as_deref();
        let plain = |reading| working.map_or(reading, |it| it.moment(reading));
        for (stay, open) in stays.iter_mut().zip(&self.machines) {
            stay.0 = open.work(plain(stay.0), stay.1);
        }
        if release > 0 {
            stays[0].0 = stays[0].0.max(plain(release));
        }
        let times = self.times(job);
        let step = |machine: usize| (&self.rules[machine], &self.machines[machine], times[machine]);
        StageRule::earliest_stays(step, stays, Time::MAX);
        if let Some(working) = working {
            stays.iter_mut().for_each(|it| *it = (working.clock(it.0), working.clock(it.1)));
        }
    }
}
