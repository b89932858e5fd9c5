//! One line of search: rounds that all start from its best sequence, and learn from each other.

use bfsp_eval::internal::{Level, Problem};
use rand::SeedableRng;
use rayon::prelude::*;

use super::Random;
use super::effort::{Effort, Plan};
use super::lessons::Lessons;
use super::merge::merge;
use super::meter::{Meter, Ticks};
use super::shop::Shop;
use super::task::{Outcome, Task, Worker};
use crate::control::{Incumbent, Stop, StopReason};

/// Re-timing more processing times than this after a stop would overrun a time limit.
const MOST_TIMES_AFTER_STOP: usize = 2_000_000;

pub(super) struct Rounds<'a> {
    problem: &'a Problem,
    pub level: Level,
    workers: Vec<Worker>,
    pub memory_limit: usize,
    pub spent: Ticks,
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

impl<'a> Rounds<'a> {
    pub fn new(
        problem: &'a Problem,
        seeds: &mut Random,
        threads: usize,
        memory_limit: usize,
    ) -> Self {
        let worker = |_| Worker { random: Random::from_rng(seeds), unfinished: None };
        let workers = (0..threads).map(worker).collect();
        Self { problem, level: Level::new(), workers, memory_limit, spent: 0, state: None }
    }

    /// Whether no beam is holding memory.
    pub fn is_between_passes(&self) -> bool {
        self.workers.iter().all(|worker| worker.unfinished.is_none())
    }

    /// Lets the workers use one method on the same incumbent, and takes in their results in a
    /// fixed order. Nothing here depends on the clock or on which worker ends first.
    pub fn round(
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
