//! The improvement search: a memetic algorithm whose [`operators`] are beam search, simulated annealing
//! and a large neighbourhood search that recombines members of a [`population`]. It runs in [`rounds`].
//!
//! It knows one goal with linear costs; [`ranked`] serves any problem.
//!
//! `docs/search.md` explains the ideas, and [`parameters`] holds the tuned numbers.

mod annealing;
mod batching;
mod beam;
mod changeovers;
mod components;
mod guidance;
mod lanes;
mod late_jobs;
mod operators;
mod parameters;
mod population;
mod random;
mod ranked;
mod rebatching;
mod replicas;
mod rounds;
mod scaled;
mod steady;
#[cfg(test)]
mod tests;
mod timing;
mod tours;
mod window;

use bfsp_eval::internal::{Level, Problem};
use rand::SeedableRng;

pub use self::annealing::count_moves;
pub use self::components::Components;
use self::operators::Worker;
use self::random::Random;
pub use self::ranked::RankedSearch;
use self::rounds::State;
use crate::control::{Incumbent, Stop, StopReason, TICKS_PER_UNIT, Ticks};

/// The most bytes for the beams of all threads. More gain next to nothing.
const DEFAULT_MEMORY: usize = 256 << 20;

/// The improvement search. It keeps its state between calls of [`Search::run`].
pub struct Search<'a> {
    problem: &'a Problem,
    level: Level,
    components: Components,
    memory_limit: usize,
    workers: Vec<Worker>,
    /// Built by the first round, where it can be interrupted.
    state: Option<State<'a>>,
    spent: Ticks,
    /// The ticks between the rounds, and those of each round's slowest worker.
    serial: Ticks,
    slowest: Ticks,
}

impl<'a> Search<'a> {
    /// A search with `threads` workers. One runs on the calling thread, more on the current rayon
    /// pool.
    pub fn new(problem: &'a Problem, seed: u64, threads: usize) -> Self {
        let mut seeds = Random::seed_from_u64(seed);
        let worker = |_| Worker { random: Random::from_rng(&mut seeds), unfinished: None };
        Self {
            problem,
            level: Level::new(),
            components: Components::all(),
            memory_limit: DEFAULT_MEMORY,
            workers: (0..threads.max(1)).map(worker).collect(),
            state: None,
            spent: 0,
            serial: 0,
            slowest: 0,
        }
    }

    /// Keeps the search's own tables within about this many bytes.
    #[must_use]
    pub fn memory_limit(self, bytes: usize) -> Self {
        Self { memory_limit: self.memory_limit.min(bytes), ..self }
    }

    /// Leaves these components out.
    #[must_use]
    pub fn without(self, components: Components) -> Self {
        Self { components: self.components - components, ..self }
    }

    /// Improves the incumbent until it meets the lower bound, `stop` says so, or `work` more units
    /// are spent by all workers together. A unit is about a microsecond of one core.
    pub fn run(
        &mut self,
        incumbent: &mut Incumbent<'_>,
        work: Option<u64>,
        stop: &Stop<'_>,
    ) -> StopReason {
        if incumbent.sequence().is_none() {
            incumbent.offer_nearest(&self.problem.jobs().collect::<Vec<_>>());
        }
        let ticks = work.map_or(Ticks::MAX, |work| work.saturating_mul(TICKS_PER_UNIT));
        let end = self.spent.saturating_add(ticks);
        while !incumbent.is_optimal() && self.problem.job_count() > 1 {
            if self.spent >= end {
                return StopReason::WorkLimit;
            }
            let outcome = stop.check().and_then(|()| self.round(incumbent, end - self.spent, stop));
            if let Err(reason) = outcome
                && !incumbent.is_optimal()
            {
                return reason;
            }
        }
        StopReason::Completed
    }

    /// The units of work spent so far.
    pub fn work_done(&self) -> u64 {
        self.spent / TICKS_PER_UNIT
    }

    /// The units of all work, of that which one thread did between the rounds, and of the *span*:
    /// the latter and each round's slowest worker, which is what a core for each thread would take.
    pub fn work_profile(&self) -> [u64; 3] {
        [self.spent, self.serial, self.serial + self.slowest].map(|ticks| ticks / TICKS_PER_UNIT)
    }
}
