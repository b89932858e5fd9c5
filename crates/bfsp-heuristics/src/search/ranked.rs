//! The search for any problem. The memetic [`Search`] knows one goal with linear costs. Behind firm
//! dates it works on a stand-in with deadlines, and everything else goes to annealing with penalties.

use bfsp_eval::internal::{Problem, Properties};
use rand::{RngExt, SeedableRng};
use rayon::prelude::*;

use super::Search;
use super::annealing::{Cooling, Goals};
use super::late_jobs::rescue;
use super::parameters::{NEW_STARTS, RESCUE_FIRST, WALK_FIRST, WALK_LAST, WALK_LENGTH, WALK_SHARE};
use super::random::{Random, log_uniform};
use super::rebatching::rebatch;
use super::tours::TourSearch;
use crate::control::{Incumbent, Stop, StopReason, Stoppable, TICKS_PER_UNIT, Ticks, WorkCounter};

/// What the memetic search needs of the costs.
const MEMETIC_NEEDS: Properties =
    Properties::ONE_GOAL.union(Properties::LINEAR_ONCE_LATE).union(Properties::COST_OF_COMPLETIONS);

/// A walk has at least these ticks for each job.
const SHORTEST_WALK: Ticks = 10_000;

/// A search that keeps its state between calls of [`RankedSearch::run`].
pub struct RankedSearch<'a> {
    problem: &'a Problem,
    /// If the problem is one of tours, this does all the work.
    tours: Option<TourSearch<'a>>,
    memetic: Option<Search<'a>>,
    /// The memetic search's best sequence, if it works on a stand-in.
    stand_in: Option<Incumbent<'a>>,
    /// The share of the work that goes to annealing with penalties.
    share: f64,
    goals: Option<Goals<'a>>,
    randoms: Vec<Random>,
    spent: Ticks,
    /// The bytes for one worker's tables.
    memory: usize,
}

impl<'a> RankedSearch<'a> {
    /// Whether a problem whose one prior goal is the firm dates gains from [`Problem::with_deadlines`].
    pub fn wants_stand_in(problem: &Problem) -> bool {
        problem.has(MEMETIC_NEEDS - Properties::ONE_GOAL)
    }

    /// A search with `threads` workers, whose tables take about `memory` bytes at most.
    pub fn new(
        problem: &'a Problem,
        stand_in: Option<&'a Problem>,
        seed: u64,
        threads: usize,
        memory: usize,
    ) -> Self {
        let linear = stand_in.or(Some(problem).filter(|it| it.has(MEMETIC_NEEDS)));
        // The more jobs have a deadline, the less the beam can do.
        let with_deadline =
            |it: &Problem| it.jobs().filter(|&job| it.job_cost(job).penalty() > 0).count();
        let share = stand_in.map(|it| with_deadline(it) as f64 / it.job_count() as f64);
        let mut seeds = Random::seed_from_u64(!seed);
        Self {
            problem,
            tours: TourSearch::new(problem, seed, threads, memory),
            memetic: linear.map(|it| Search::new(it, seed, threads).memory_limit(memory)),
            stand_in: stand_in.map(Incumbent::silent),
            share: share
                .map_or(f64::from(linear.is_none()), |it| it.clamp(WALK_SHARE[0], WALK_SHARE[1])),
            goals: None,
            randoms: (0..threads.max(1)).map(|_| Random::from_rng(&mut seeds)).collect(),
            spent: 0,
            memory: memory / threads.max(1),
        }
    }

    /// The units of work spent so far.
    pub fn work_done(&self) -> u64 {
        self.spent / TICKS_PER_UNIT
            + self.memetic.as_ref().map_or(0, Search::work_done)
            + self.tours.as_ref().map_or(0, TourSearch::work_done)
    }

    /// Like [`Search::run`]. The incumbent must hold a sequence.
    pub fn run(
        &mut self,
        incumbent: &mut Incumbent<'_>,
        work: Option<u64>,
        stop: &Stop<'_>,
    ) -> StopReason {
        if let Some(tours) = &mut self.tours {
            return tours.run(incumbent, work, stop);
        } else if let (Some(memetic), None) = (&mut self.memetic, &self.stand_in) {
            return memetic.run(incumbent, work, stop);
        }
        let end = self.work_done().saturating_add(work.unwrap_or(u64::MAX));
        while !incumbent.is_optimal() && self.problem.job_count() > 1 {
            let done = self.work_done();
            if done >= end {
                return StopReason::WorkLimit;
            }
            let is_due = (self.spent / TICKS_PER_UNIT) as f64 <= self.share * done as f64;
            let outcome = match (&mut self.memetic, &mut self.stand_in) {
                (Some(memetic), Some(own)) if !is_due && !own.is_optimal() => {
                    own.offer(incumbent.sequence().unwrap_or_default());
                    let reason = memetic.run(own, Some((done / 4 + 1).min(end - done)), stop);
                    incumbent.offer(own.sequence().unwrap_or_default());
                    matches!(reason, StopReason::Completed | StopReason::WorkLimit)
                        .then_some(())
                        .ok_or(reason)
                }
                _ => self.anneal(incumbent, (end - done).saturating_mul(TICKS_PER_UNIT), stop),
            };
            if let Err(reason) = outcome
                && !incumbent.is_optimal()
            {
                return reason;
            }
        }
        StopReason::Completed
    }

    /// Each worker walks from the best sequence, or from a start that is made from it. Walks grow with the work done.
    fn anneal(
        &mut self,
        incumbent: &mut Incumbent<'_>,
        allowed: Ticks,
        stop: &Stop<'_>,
    ) -> Stoppable {
        stop.check()?;
        let start = (incumbent.goal_costs(), incumbent.sequence().unwrap_or_default().to_vec());
        let goals = &*self.goals.get_or_insert_with(|| Goals::new(self.problem, &start.1));
        let (workers, target) = (self.randoms.len() as Ticks, incumbent.lower_bound());
        let length = (WALK_LENGTH * self.spent as f64) as Ticks / workers;
        let length =
            length.max(SHORTEST_WALK * start.1.len() as Ticks).min(allowed.div_ceil(workers));
        let (problem, memory) = (self.problem, self.memory);
        let counts_jobs = problem.jobs().any(|job| problem.job_cost(job).penalty() > 0);
        let walk = |random: &mut Random| {
            let (mut best, mut counter) = (start.clone(), WorkCounter::new(stop));
            let first = log_uniform(WALK_FIRST[0], WALK_FIRST[1], random);
            let cooling = Cooling { first, last: WALK_LAST * first.sqrt(), length, target };
            let wants_new_start = random.random_bool(NEW_STARTS);
            let ending = if wants_new_start && problem.changeover_weight() > 0 {
                rebatch(goals, &mut best, (length, target), random, &mut counter)
            } else if wants_new_start && counts_jobs {
                let (order, ticks) =
                    rescue(problem, &best.1, (length * 2 / 3, memory), random, stop);
                counter.add(ticks);
                let cooling = Cooling { first: RESCUE_FIRST, length: length / 3, ..cooling };
                goals.anneal(Some(&order), &mut best, cooling, random, &mut counter).map(drop)
            } else {
                goals.anneal(None, &mut best, cooling, random, &mut counter).map(drop)
            };
            (best, counter.ticks(), ending)
        };
        let results: Vec<_> = match workers {
            1 => self.randoms.iter_mut().map(walk).collect(),
            _ => self.randoms.par_iter_mut().map(walk).collect(),
        };
        self.spent += results.iter().map(|result| result.1).sum::<Ticks>();
        if let Some(((_, best), ..)) = results.iter().min_by_key(|((costs, _), ..)| *costs) {
            incumbent.offer(best);
        }
        results.into_iter().try_for_each(|result| result.2)
    }
}
