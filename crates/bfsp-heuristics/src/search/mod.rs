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
mod row;
mod shop;
mod task;
#[cfg(test)]
mod tests;
mod trace;
mod traits;
mod window;

use bfsp_eval::internal::{Level, Problem};
use rand::SeedableRng;
use rayon::prelude::*;

use self::effort::Effort;
use self::lessons::Lessons;
use self::merge::merge;
use self::meter::{Meter, TICKS_PER_UNIT, Ticks};
use self::shop::Shop;
use self::task::{Outcome, Task};
use crate::control::{Incumbent, Stop, StopReason};

type Random = rand_xoshiro::Xoshiro256PlusPlus;

/// The moves or prefixes in a vector. It is the same on every processor, and so are the results.
const LANES: usize = 16;

/// The search gains next to nothing from more memory than this.
const DEFAULT_MEMORY: usize = 256 << 20;

/// The improvement search. It keeps its state between calls of [`Search::run`].
pub struct Search<'a> {
    problem: &'a Problem,
    level: Level,
    /// A generator for each worker.
    randoms: Vec<Random>,
    memory_limit: usize,
    spent: Ticks,
    /// Built by the first round, where it can be interrupted.
    state: Option<State<'a>>,
}

struct State<'a> {
    shop: Shop<'a>,
    lessons: Lessons,
    effort: Effort,
}

impl<'a> Search<'a> {
    /// A search with `threads` workers. One runs on the calling thread, more on the current rayon
    /// pool.
    pub fn new(problem: &'a Problem, seed: u64, threads: usize) -> Self {
        let mut seeds = Random::seed_from_u64(seed);
        Self {
            problem,
            level: Level::new(),
            randoms: (0..threads.max(1)).map(|_| Random::from_rng(&mut seeds)).collect(),
            memory_limit: DEFAULT_MEMORY,
            spent: 0,
            state: None,
        }
    }

    /// Keeps the search's own tables within about this many bytes.
    #[must_use]
    pub fn memory_limit(mut self, bytes: usize) -> Self {
        self.memory_limit = self.memory_limit.min(bytes);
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

    /// Lets the workers use one method on the same incumbent, and takes in their results in a
    /// fixed order. Nothing here depends on the clock or on which worker ends first.
    fn round(
        &mut self,
        incumbent: &mut Incumbent<'_>,
        allowed: Ticks,
        stop: &Stop<'_>,
    ) -> Result<(), StopReason> {
        let mut meter = Meter::new(*stop, Ticks::MAX);
        let best = incumbent.sequence().unwrap_or_default();
        let State { shop, lessons, effort } = match &mut self.state {
            Some(state) => state,
            empty => {
                let shop = Shop::new(self.problem, self.level, &mut meter)?;
                let effort = Effort::new(&shop, self.randoms.len(), self.memory_limit);
                empty.insert(State {
                    lessons: Lessons::new(&shop, best, incumbent.cost(), &mut meter)?,
                    shop,
                    effort,
                })
            }
        };
        lessons.heed(best, incumbent.cost());
        let workers = if effort.is_worth_sharing(allowed) { self.randoms.len() } else { 1 };
        let allowed = allowed.div_ceil(workers as Ticks);
        let plan = effort.plan(allowed);
        let (cost, lower_bound) = (incumbent.cost(), incumbent.lower_bound());
        let task = Task { shop, lessons, plan, best, lower_bound, workers };
        let work = |(worker, random)| task.perform(worker, random, Meter::new(*stop, allowed));
        let mut outcomes: Vec<Outcome> = match workers {
            1 => vec![work((0, &mut self.randoms[0]))],
            _ => self.randoms.par_iter_mut().enumerate().map(work).collect(),
        };
        let ticks: Ticks = outcomes.iter().map(|outcome| outcome.ticks).sum();
        self.spent += ticks;
        outcomes.sort_by_key(|outcome| outcome.cost);
        if outcomes[0].cost < cost {
            incumbent.offer(&outcomes[0].sequence);
        }
        stop.check()?;
        if let Some(pass) = &outcomes[0].pass {
            effort.record_pass(&plan, pass.ticks);
        }
        lessons.learn(shop, &outcomes, &mut meter)?;
        for outcome in &outcomes {
            merge(shop.problem, incumbent, &outcome.sequence, &mut meter)?;
        }
        effort.record_round(&plan, ticks / workers as Ticks, incumbent.cost() < cost);
        self.spent += meter.spent();
        Ok(())
    }
}
