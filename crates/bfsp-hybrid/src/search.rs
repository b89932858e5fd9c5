//! Minimises one goal after the other, in rounds of growing length.
//!
//! In a round each thread anneals on its own, and the results are merged in a fixed order. Rounds are measured in
//! counted work, so a run repeats, unless it gets to the last round of a time limit: that cools by the clock.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use bfsp_eval::internal::Goal;
use bfsp_eval::internal::hybrid::{self, Dispatcher, EventTimer, Layout, Totals};
use bfsp_heuristics::internal::{Observer, Stop, TICKS_PER_UNIT};
use bfsp_heuristics::{Progress, StopReason};
use bfsp_model::{Cost, JobId, Objective, Operation, Schedule, Sequence};
use rand::{RngExt, SeedableRng};
use rayon::prelude::*;

use crate::annealing::{Aim, Pace, Random};
use crate::bound::lower_bounds;
use crate::mirrored::Mirrored;
use crate::operations::{self, Listed, event_ticks};
use crate::orders::{Order, OrderSearch};
use crate::starts;

/// The first round times so many plans, and each further one is so much longer.
const FIRST_PLANS: u64 = 100;
const GROWTH: u64 = 4;

/// The round before which less than so many times its length is left takes all of it.
const LAST_ROUND: u64 = 6;

/// No round times more plans than this times the square of the operations. Only small shops get to such rounds.
const MOST_PLANS: u64 = 200;

/// A search ends once such rounds have found nothing for so many ticks of each thread, but within these counts of them.
const STALE_TICKS: u64 = 3_000_000_000;
const STALE_ROUNDS: [u64; 2] = [2, 24];

/// The shares of what is left that go to the firm dates, and to an objective that has a second one behind it.
const FIRM_SHARE: f64 = 0.3;
const FIRST_SHARE: f64 = 0.9;

/// The share of a round that goes to single operations is this over their number, within these limits. On a small
/// shop the rule misses many plans, and on a large one it gains faster.
const FEW_OPERATIONS: f64 = 24.0;
const OPERATIONS_SHARE: [f64; 2] = [0.1, 0.75];

/// A long round may anneal the operations so many times hotter.
const MOST_HEAT: f64 = 30.0;

/// One run of the engine.
pub struct Search<'a> {
    /// The shop.
    pub layout: &'a Layout<'a>,
    /// The firm dates if there are any, the objective, and a second one if there is any.
    pub goals: &'a [Goal],
    /// A plan to begin with, beside the rules' own.
    pub start: Option<&'a Sequence>,
    /// With more than one, it runs on the current pool.
    pub threads: usize,
    /// Seeds the random choices.
    pub seed: u64,
    /// In units of work.
    pub work_limit: Option<u64>,
    /// The deadline and the cancel flag.
    pub stop: Stop<'a>,
    /// It hears of each round that improves the objective.
    pub observer: Option<&'a Observer<'a>>,
}

/// What a run has found.
pub struct Outcome {
    /// The best plan, which has passed the checker.
    pub schedule: Schedule,
    /// One for each goal.
    pub bounds: Vec<Cost>,
    /// Why it ended.
    pub reason: StopReason,
    /// In units.
    pub work: u64,
}

/// The operations by job, and the order in which the jobs that have not started enter.
#[derive(Clone)]
struct Plan {
    order: Vec<JobId>,
    rows: Vec<Vec<Operation>>,
    totals: Totals,
}

struct Run<'a> {
    search: &'a Search<'a>,
    mirrored: Option<Mirrored<'a>>,
    operations: u64,
    started: Instant,
    /// The best order under the dispatch rule, and the best plan.
    order: Order,
    best: Plan,
    spent: u64,
    random: Random,
}

impl Search<'_> {
    /// Runs it.
    pub fn run(&self) -> Outcome {
        let (shop, started) = (self.layout.shop, Instant::now());
        let weight = shop.job_ids().map(|job| shop.weight(job) as f64).sum::<f64>()
            / shop.job_count() as f64;
        let aim = Aim { goals: self.goals, own: 0, bound: 0, weight };
        let mut run = Run::new(self, aim, started);
        let (bounds, mut reason) =
            (lower_bounds(self.layout, self.goals, &self.stop), StopReason::Completed);
        for (own, &goal) in self.goals.iter().enumerate() {
            let share = match goal {
                Goal::FirmDates => FIRM_SHARE,
                _ if own + 1 < self.goals.len() => FIRST_SHARE,
                _ => 1.0,
            };
            reason =
                run.minimise(Aim { own, bound: bounds[own], ..aim }, share).err().unwrap_or(reason);
        }
        let schedule = hybrid::valid(shop, &run.sequence(), &run.best.rows);
        for (&goal, &bound) in self.goals.iter().zip(&bounds) {
            let value = goal.value(&schedule);
            assert!(
                value == run.best.totals.value(goal) && bound <= value,
                "the totals or a bound do not describe the shop"
            );
        }
        Outcome { schedule, bounds, reason, work: run.spent / TICKS_PER_UNIT }
    }
}

impl<'a> Run<'a> {
    fn new(search: &'a Search<'a>, aim: Aim, started: Instant) -> Self {
        let (layout, shop) = (search.layout, search.layout.shop);
        let waiting = |sequence: &Sequence| sequence.jobs()[shop.started().len()..].to_vec();
        let mut dispatcher = Dispatcher::new(layout);
        let orders =
            search.start.map(waiting).into_iter().chain(starts::orders(layout, search.goals));
        let orders = orders.enumerate().take_while(|it| it.0 == 0 || search.stop.check().is_ok());
        let orders = orders.map(|(_, jobs)| Order { totals: dispatcher.totals(&jobs), jobs });
        let order =
            orders.min_by_key(|order| aim.rank(&order.totals)).expect("there is a first order");
        let mut best = Plan {
            order: order.jobs.clone(),
            rows: dispatcher.operations(&order.jobs),
            totals: order.totals,
        };
        if let Some((start, rows)) = search
            .start
            .and_then(|it| Some((it, it.operations()?)))
            .filter(|it| it.1.len() == shop.job_count())
        {
            let mut timer = EventTimer::new(layout, true);
            let list = timer.list_of(start.jobs(), rows);
            if let Some(totals) = timer
                .time(&list, hybrid::MOST_RISES)
                .filter(|it| aim.rank(it) <= aim.rank(&best.totals))
            {
                let (order, rows) = timer.plan(&list);
                best = Plan { order, rows, totals };
            }
        }
        let mirrored = (search.goals[0] == Objective::Makespan.into())
            .then(|| Mirrored::new(layout))
            .flatten();
        let (operations, random) =
            (layout.operation_count() as u64, Random::seed_from_u64(search.seed));
        Self { search, mirrored, operations, started, order, best, spent: 0, random }
    }

    fn sequence(&self) -> Vec<JobId> {
        let started = self.search.layout.shop.started().iter().map(|it| it.job);
        started.chain(self.best.order.iter().copied()).collect()
    }

    /// Spends up to this share of what is left of the limits on one goal.
    fn minimise(&mut self, aim: Aim, share: f64) -> Result<(), StopReason> {
        let Search { threads, stop, work_limit, layout, .. } = *self.search;
        let end = stop.remaining().map(|left| Instant::now() + left.mul_f64(share));
        let left =
            work_limit.map(|it| it.saturating_mul(TICKS_PER_UNIT).saturating_sub(self.spent));
        let work_end = left.map(|left| self.spent.saturating_add((left as f64 * share) as u64));
        let plan_ticks = (self.operations + 4) * event_ticks(layout);
        let longest =
            plan_ticks.saturating_mul(MOST_PLANS.saturating_mul((self.operations + 4).pow(2)));
        let (mut length, mut stale, mut nanoseconds_per_tick) = (plan_ticks * FIRST_PLANS, 0, 1.0);
        let most_stale = (STALE_TICKS / longest).clamp(STALE_ROUNDS[0], STALE_ROUNDS[1]);
        self.report(aim);
        // One round is for the waits of the jobs on the line, whatever the bound says.
        let mut may_shorten_waits = self.best.totals.excess_wait > 0;
        while (!aim.is_met(&self.best.totals) || std::mem::take(&mut may_shorten_waits))
            && stale < most_stale
        {
            stop.check()?;
            let (began, is_done) = (Instant::now(), AtomicBool::new(false));
            let work = work_end.map(|it| it.saturating_sub(self.spent) / threads as u64);
            let time = end.map(|end| {
                (end.saturating_duration_since(began).as_nanos() as f64 / nanoseconds_per_tick)
                    as u64
            });
            let [work, time] = [work, time]
                .map(|left| left.filter(|&left| left < length.saturating_mul(LAST_ROUND)));
            let (ticks, limit) = match (work, time) {
                (Some(work), time) if time.is_none_or(|time| work <= time) => {
                    (work, Some(StopReason::WorkLimit))
                }
                (_, Some(time)) => (time, Some(StopReason::TimeLimit)),
                _ => (length, None),
            };
            let clock = end
                .filter(|_| limit == Some(StopReason::TimeLimit))
                .map(|end| (began, end, &is_done));
            let has_gained = self.round(aim, || Pace::new(stop, ticks, clock), &is_done);
            if let Some(limit) = limit.filter(|_| !aim.is_met(&self.best.totals)) {
                return Err(stop.check().err().unwrap_or(limit));
            }
            nanoseconds_per_tick = (began.elapsed().as_nanos() as f64 / length as f64).max(0.01);
            stale = if has_gained || length < longest { 0 } else { stale + 1 };
            length = length.saturating_mul(GROWTH).min(longest);
        }
        Ok(())
    }

    /// Returns whether the best plan is better for it.
    fn round<'p>(
        &mut self,
        aim: Aim,
        pace: impl Fn() -> Pace<'p> + Sync,
        is_done: &AtomicBool,
    ) -> bool {
        let seeds = Vec::from_iter((0..self.search.threads).map(|_| self.random.random::<u64>()));
        let task = |&seed: &u64| {
            let mut pace = pace();
            let (order, plan) = self.task(aim, &mut pace, &mut Random::seed_from_u64(seed));
            is_done.fetch_or(
                plan.as_ref().is_some_and(|it| aim.is_met(&it.totals)),
                Ordering::Relaxed,
            );
            (order, plan, pace.spent)
        };
        let results: Vec<_> = if seeds.len() == 1 {
            seeds.iter().map(task).collect()
        } else {
            seeds.par_iter().map(task).collect()
        };
        let before = aim.rank(&self.best.totals);
        for (order, plan, spent) in results {
            self.spent += spent;
            if aim.rank(&order.totals) < aim.rank(&self.order.totals) {
                self.order = order;
            }
            if let Some(plan) =
                plan.filter(|plan| aim.rank(&plan.totals) < aim.rank(&self.best.totals))
            {
                self.best = plan;
            }
        }
        let has_gained = aim.rank(&self.best.totals) < before;
        has_gained.then(|| self.report(aim));
        has_gained
    }

    /// Anneals an order, and then the operations of its plan or of the best one. Returns a plan only if it is better than that.
    fn task(&self, aim: Aim, pace: &mut Pace, random: &mut Random) -> (Order, Option<Plan>) {
        let (layout, shop) = (self.search.layout, self.search.layout.shop);
        let mut timer = EventTimer::new(layout, false);
        let list_of = |timer: &mut EventTimer, order: &[JobId], rows: &[Vec<Operation>]| {
            let sequence =
                Vec::from_iter(shop.started().iter().map(|it| it.job).chain(order.iter().copied()));
            let mut list = timer.list_of(&sequence, rows);
            let totals = timer.time(&list, hybrid::MOST_RISES)?;
            timer.sort(&mut list.events);
            Some(Listed { totals: timer.time(&list, hybrid::MOST_RISES).unwrap_or(totals), list })
        };
        // How often the round would suffice to try each pair of operations.
        let sweeps = pace.ticks as f64
            / (event_ticks(layout) * (self.operations + 4)) as f64
            / (self.operations as f64 + 4.0).powi(2);
        let share = (FEW_OPERATIONS / self.operations as f64)
            .clamp(OPERATIONS_SHARE[0], OPERATIONS_SHARE[1]);
        let (mut order, mut found) = (self.order.clone(), None);
        if let Some(mirrored) = self.mirrored.as_ref().filter(|_| aim.own == 0) {
            let (order, rows) =
                mirrored.anneal(&self.best.order, aim.bound, pace.until(1.0 - share / 2.0), random);
            found = list_of(&mut timer, &order, &rows);
        } else if aim.prior(&order.totals) <= aim.prior(&self.best.totals) || aim.own == 0 {
            order = OrderSearch::new(layout, aim).run(&order, pace.until(1.0 - share), random);
            found =
                list_of(&mut timer, &order.jobs, &Dispatcher::new(layout).operations(&order.jobs));
        }
        // A new plan gets its chance if the round is long enough to make up for a worse start.
        let is_worse = |it: &Listed| aim.rank(&it.totals) > aim.rank(&self.best.totals);
        let takes_new = sweeps > 1.0 && random.random();
        let found = found.filter(|it| takes_new || !is_worse(it));
        let Some(mut found) =
            found.or_else(|| list_of(&mut timer, &self.best.order, &self.best.rows))
        else {
            return (order, None);
        };
        if !aim.is_met(&found.totals) || found.totals.excess_wait > 0 || is_worse(&found) {
            let heat = sweeps.clamp(1.0, MOST_HEAT).powf(random.random());
            found = operations::anneal(
                (layout, &mut timer),
                &found,
                aim,
                heat,
                pace.until(1.0),
                random,
            )
            .unwrap_or(found);
        }
        let is_better = aim.rank(&found.totals) < aim.rank(&self.best.totals);
        let plan = is_better.then(|| timer.time(&found.list, hybrid::MOST_RISES)).flatten().map(
            |totals| {
                let (order, rows) = timer.plan(&found.list);
                Plan { order, rows, totals }
            },
        );
        (order, plan)
    }

    fn report(&self, aim: Aim) {
        let is_objective = aim.own == usize::from(aim.goals[0] == Goal::FirmDates);
        if let Some(observer) = self.search.observer.filter(|_| is_objective) {
            let sequence = self.sequence();
            let mut progress = Progress::new(
                self.started.elapsed(),
                self.best.totals.value(aim.goal()),
                aim.bound,
                &sequence,
            );
            progress.operations = &self.best.rows;
            observer(&progress);
        }
    }
}
