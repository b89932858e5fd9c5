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

use self::effort::{Effort, Plan};
use self::lessons::Lessons;
use self::merge::merge;
use self::meter::{Meter, TICKS_PER_UNIT, Ticks};
use self::shop::Shop;
use self::task::{Outcome, Task, Worker};
use crate::control::{Incumbent, Stop, StopReason};

type Random = rand_xoshiro::Xoshiro256PlusPlus;

/// The moves or prefixes in a vector. It is the same on every processor, and so are the results.
const LANES: usize = 16;

/// The search gains next to nothing from more memory than this.
const DEFAULT_MEMORY: usize = 256 << 20;

/// Re-timing more processing times than this after a stop would overrun a time limit.
const MOST_TIMES_AFTER_STOP: usize = 2_000_000;

/// The improvement search. It keeps its state between calls of [`Search::run`].
pub struct Search<'a> {
    problem: &'a Problem,
    level: Level,
    workers: Vec<Worker>,
    memory_limit: usize,
    spent: Ticks,
    /// Built by the first round, where it can be interrupted.
    state: Option<State<'a>>,
}

struct State<'a> {
    shop: Shop<'a>,
    lessons: Lessons,
    effort: Effort,
    /// The plan of the latest round.
    plan: Plan,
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
            workers: (0..threads.max(1)).map(worker).collect(),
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
        let State { shop, lessons, effort, plan } = match &mut self.state {
            Some(state) => state,
            empty => {
                let shop = Shop::new(self.problem, self.level, &mut meter)?;
                let effort = Effort::new(&shop, self.workers.len(), self.memory_limit);
                let lessons = Lessons::new(&shop, best, incumbent.cost(), &mut meter)?;
                empty.insert(State { plan: effort.plan(allowed), shop, lessons, effort })
            }
        };
        lessons.heed(best, incumbent.cost());
        let everyone = self.workers.len();
        let mut active: Vec<_> = self.workers.iter_mut().collect();
        if active.iter().any(|worker| worker.unfinished.is_some()) {
            active.retain(|worker| worker.unfinished.is_some());
        } else {
            active.truncate(if effort.is_worth_sharing(allowed) { everyone } else { 1 });
            *plan = effort.plan(allowed.div_ceil(active.len() as Ticks));
        }
        let (workers, cost, lower_bound) =
            (active.len(), incumbent.cost(), incumbent.lower_bound());
        let task = Task { shop, lessons, plan: *plan, best, lower_bound, workers };
        let share = allowed.div_ceil(workers as Ticks);
        let work = |(number, worker)| task.perform(number, worker, Meter::new(*stop, share));
        let mut outcomes: Vec<Outcome> = match workers {
            1 => active.into_iter().enumerate().map(work).collect(),
            _ => active.into_par_iter().enumerate().map(work).collect(),
        };
        let ticks: Ticks = outcomes.iter().map(|outcome| outcome.ticks).sum();
        self.spent += ticks;
        outcomes.sort_by_key(|outcome| outcome.cost);
        if let Err(reason) = stop.check() {
            let times = self.problem.job_count() * self.problem.machine_count();
            for outcome in outcomes.iter().take(MOST_TIMES_AFTER_STOP / times) {
                incumbent.offer(&outcome.sequence);
            }
            return Err(reason);
        }
        if outcomes[0].cost < cost {
            incumbent.offer(&outcomes[0].sequence);
        }
        if let Some(pass) = outcomes.iter().find_map(|outcome| outcome.pass.as_ref()) {
            effort.record_pass(plan, pass.ticks);
        }
        lessons.learn(shop, &outcomes, &mut meter)?;
        for outcome in &outcomes {
            merge(shop.problem, incumbent, &outcome.sequence, &mut meter)?;
        }
        let is_finished = self.workers.iter().all(|worker| worker.unfinished.is_none());
        effort.record_round(
            plan,
            ticks / workers as Ticks,
            is_finished.then_some(incumbent.cost() < cost),
        );
        self.spent += meter.spent();
        Ok(())
    }
}
