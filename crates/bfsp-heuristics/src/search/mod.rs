//! The improvement search: beam search and annealing, in rounds. `docs/search.md` has the method.

mod annealing;
mod beam;
mod effort;
mod lessons;
mod matching;
mod merge;
mod meter;
mod prices;
mod relaxation;
mod rounds;
mod row;
mod shop;
mod task;
#[cfg(test)]
mod tests;
mod trace;
mod traits;
mod window;

use bfsp_eval::internal::Problem;
use bfsp_model::Cost;
use rand::SeedableRng;
use rand::seq::SliceRandom;

use self::meter::{TICKS_PER_UNIT, Ticks};
use self::rounds::Rounds;
use crate::control::{Incumbent, Stop, StopReason};

type Random = rand_xoshiro::Xoshiro256PlusPlus;

/// The moves or prefixes in a vector. It is the same on every processor, and so are the results.
const LANES: usize = 16;

/// The search gains next to nothing from more memory than this.
const DEFAULT_MEMORY: usize = 256 << 20;

/// The search is stuck when it has found nothing since this share of its work was done.
const STUCK_SINCE: f64 = 0.7;

/// A challenger's life, as a share of the work so far.
const CHALLENGER_LIFE: f64 = 0.1;

/// Its shortest life, in ticks for each pair of at least so many jobs. In less it cannot catch up.
const SHORTEST_LIFE: f64 = 60_000.0;
const FEWEST_JOBS: usize = 40;

/// The most that challengers get of the work.
const CHALLENGERS_SHARE: f64 = 0.75;

/// The improvement search. It keeps its state between calls of [`Search::run`].
pub struct Search<'a> {
    problem: &'a Problem,
    threads: usize,
    seeds: Random,
    main: Rounds<'a>,
    challenger: Option<Challenger<'a>>,
    spent: Ticks,
    /// The incumbent's cost, and the ticks that were spent when it was first seen.
    latest_gain: (Cost, Ticks),
}

/// A new search from a random order. All rounds of one search stay near the outline that it found
/// first, and on a small shop that is often not the best one.
struct Challenger<'a> {
    rounds: Rounds<'a>,
    best: Incumbent<'a>,
    life: Ticks,
}

impl<'a> Search<'a> {
    /// A search with `threads` workers. One runs on the calling thread, more on the current rayon
    /// pool.
    pub fn new(problem: &'a Problem, seed: u64, threads: usize) -> Self {
        let (mut seeds, threads) = (Random::seed_from_u64(seed), threads.max(1));
        let main = Rounds::new(problem, &mut seeds, threads, DEFAULT_MEMORY);
        Self {
            problem,
            threads,
            seeds,
            main,
            challenger: None,
            spent: 0,
            latest_gain: (Cost::MAX, 0),
        }
    }

    /// Keeps the search's own tables within about this many bytes.
    #[must_use]
    pub fn memory_limit(mut self, bytes: usize) -> Self {
        self.main.memory_limit = self.main.memory_limit.min(bytes);
        self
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
            incumbent.offer(&self.problem.jobs().collect::<Vec<_>>());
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

    /// Makes a round of the challenger if there is one, or else of the main search.
    fn round(
        &mut self,
        incumbent: &mut Incumbent<'_>,
        allowed: Ticks,
        stop: &Stop<'_>,
    ) -> Result<(), StopReason> {
        if incumbent.cost() < self.latest_gain.0 {
            self.latest_gain = (incumbent.cost(), self.spent);
        }
        if self.challenger.is_none() {
            self.challenger = self.challenge(incumbent.lower_bound());
        }
        let (rounds, best) = match &mut self.challenger {
            Some(Challenger { rounds, best, .. }) => (rounds, Some(best)),
            None => (&mut self.main, None),
        };
        let before = rounds.spent;
        let outcome = match best {
            Some(best) => {
                let outcome = rounds.round(best, allowed, stop);
                if best.cost() < incumbent.cost() {
                    incumbent.offer(best.sequence().unwrap_or_default());
                }
                outcome
            }
            None => rounds.round(incumbent, allowed, stop),
        };
        self.spent += rounds.spent - before;
        self.challenger.take_if(|challenger| challenger.rounds.spent >= challenger.life);
        outcome
    }

    /// A new challenger, if the search is stuck and can afford one.
    fn challenge(&mut self, lower_bound: Cost) -> Option<Challenger<'a>> {
        let (spent, jobs) = (self.spent as f64, self.problem.job_count().max(FEWEST_JOBS) as f64);
        let life = (CHALLENGER_LIFE * spent).max(SHORTEST_LIFE * jobs * jobs);
        let is_stuck = (self.latest_gain.1 as f64) < STUCK_SINCE * spent;
        let taken = (self.spent - self.main.spent) as f64;
        if !is_stuck || taken + life > CHALLENGERS_SHARE * spent || !self.main.is_between_passes() {
            return None;
        }
        let mut order: Vec<_> = self.problem.jobs().collect();
        order.shuffle(&mut self.seeds);
        let mut best = Incumbent::silent(self.problem);
        best.offer(&order);
        best.raise_lower_bound(lower_bound);
        let mut rounds =
            Rounds::new(self.problem, &mut self.seeds, self.threads, self.main.memory_limit);
        rounds.level = self.main.level;
        Some(Challenger { rounds, best, life: life as Ticks })
    }
}
