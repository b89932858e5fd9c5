//! The exact engine: a branch-and-bound over the sets of scheduled jobs, level by level.
//!
//! [`core`] picks the jobs to prove, [`proof`] chooses tables and thresholds, a [`pass`] searches
//! below one threshold, and [`expand`] holds the inner loops.

mod bookmark;
mod core;
mod expand;
mod frontier;
mod job_set;
mod ladder;
mod memory;
mod options;
mod pair;
mod pass;
mod precedence;
mod proof;
mod rules;
mod table;
#[cfg(test)]
mod tests;
mod thresholds;

use std::ops::AddAssign;

use bfsp_eval::internal::{LaneWidth, Level, Problem};
use bfsp_heuristics::StopReason;
use bfsp_heuristics::internal::{Incumbent, Stop};

pub(crate) use self::bookmark::{Bookmark, OpenPass};
use self::core::Ending;
use self::job_set::JobSet;
pub use self::options::{ExactOptions, Pruning};

/// The most jobs that a proof can be about.
pub(crate) const MAX_JOBS: usize = JobSet::CAPACITY;

pub(crate) struct Settings<'a> {
    pub options: ExactOptions,
    /// With more than one, work runs on the current rayon pool.
    pub threads: usize,
    /// The bytes for tables and prefixes together.
    pub memory: u64,
    /// If the proof is to be saved, the most bytes of prefixes that there is time to save.
    pub saved_frontier: Option<u64>,
    pub stop: Stop<'a>,
    // The rest lets tests reach every path on small shops.
    simd: Level,
    narrowest: LaneWidth,
    max_keys: usize,
    dives: bool,
}

impl<'a> Settings<'a> {
    pub fn new(options: ExactOptions, threads: usize, memory: u64, stop: Stop<'a>) -> Self {
        Self {
            options,
            threads,
            memory,
            saved_frontier: None,
            stop,
            simd: Level::new(),
            narrowest: LaneWidth::I16,
            max_keys: MAX_JOBS,
            dives: true,
        }
    }
}

/// What a proof has done.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Tally {
    pub nodes: u64,
    /// Time as estimated from counted steps. Unlike the clock, it is the same in every run.
    nanos: u64,
}

impl Tally {
    /// The units of work, about a microsecond each.
    pub fn work(self) -> u64 {
        self.nanos / 1000
    }
}

impl AddAssign for Tally {
    fn add_assign(&mut self, other: Self) {
        self.nodes += other.nodes;
        self.nanos += other.nanos;
    }
}

/// The run that a proof is part of.
pub(crate) trait Host {
    /// The work that a proof on so many jobs can expect to get.
    fn allowance(&self, jobs: usize) -> u64;

    /// Is called every few milliseconds, and may improve the incumbent, save the proof or end it.
    fn attend(
        &mut self,
        incumbent: &mut Incumbent<'_>,
        report: &Report<'_>,
    ) -> Result<(), StopReason>;
}

#[derive(Clone, Copy)]
pub(crate) struct Report<'a> {
    /// How many jobs the proof is about.
    pub jobs: usize,
    /// The work so far.
    pub work: u64,
    /// The work that ending the proof should take at most, once that is known.
    pub forecast: Option<f64>,
    /// Saves the proof, given its incumbent.
    pub bookmark: &'a dyn Fn(&Incumbent<'_>) -> Bookmark,
}

pub(crate) enum Outcome {
    /// The incumbent is optimal.
    Proven,
    /// The proof would be about more than [`MAX_JOBS`] jobs. A better incumbent may change that.
    TooLarge,
    Stopped(StopReason, Bookmark),
}

/// Improves the incumbent, which must hold a sequence, and its lower bound until they meet.
pub(crate) fn prove(
    problem: &Problem,
    incumbent: &mut Incumbent<'_>,
    mut resumed: Option<Bookmark>,
    settings: &Settings<'_>,
    tally: &mut Tally,
    host: &mut dyn Host,
) -> Outcome {
    let mut jobs = match &resumed {
        Some(bookmark) => bookmark.core.clone(),
        None => core::choose(problem, incumbent, settings),
    };
    while !incumbent.is_optimal() {
        if jobs.len() > MAX_JOBS {
            return Outcome::TooLarge;
        }
        match core::prove(problem, &jobs, resumed.take(), incumbent, settings, tally, host) {
            Ending::Next(next) => jobs = next,
            Ending::Stopped(reason, bookmark) => return Outcome::Stopped(reason, bookmark),
        }
    }
    Outcome::Proven
}
